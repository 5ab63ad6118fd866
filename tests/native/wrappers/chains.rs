//! Chains of wrappers around a document, and files that are opened as bytes.

#[path = "../../generator/chains.rs"]
pub mod made;

use base64::{Engine as _, prelude::BASE64_STANDARD};
use savelens::{Code, Options, Save};
use serde_json::json;

use self::made::*;
use super::inflated;
use crate::{
    generator::{containers::sections::unreal_3, sized, utf16, word, zlib},
    join,
    mutate::mutate,
    support::*,
};

/// Long enough for a count of one byte to need two.
fn long_name() -> String {
    "Anneliese ".repeat(12)
}

fn renamed(file: &[u8]) -> Vec<u8> {
    let mut save = Save::open(file).unwrap();
    save.set("/name", &json!(long_name()).to_string()).unwrap();
    let saved = save.save().unwrap();
    assert!(saved.warnings.is_empty(), "{:?}", saved.warnings);
    saved.bytes
}

pub fn as_bytes(file: &[u8]) -> Save {
    let mut options = Options::default();
    options.as_bytes = true;
    Save::open_with(file, &options).unwrap()
}

fn through_document(file: &[u8]) -> Vec<u8> {
    savelens::write(savelens::parse(file).unwrap().as_bytes()).unwrap()
}

#[test]
fn the_fixtures_are_what_the_generator_makes() {
    for (name, bytes) in made::fixtures() {
        if std::env::var_os("UPDATE_FIXTURES").is_some() {
            std::fs::create_dir_all(fixture_path("chains")).unwrap();
            std::fs::write(fixture_path(&name), &bytes).unwrap();
        }
        assert!(fixture(&name) == bytes, "{name} is out of date");
    }
}

#[test]
fn each_chain_is_named_unpacked_and_packed() {
    for (chain, file) in [exact("Ann"), compressed("Ann")].concat() {
        let save = Save::open(&file[..]).unwrap_or_else(|error| panic!("{chain}: {error}"));
        assert_eq!(
            (save.info().format, &*save.info().container),
            ("json", chain)
        );
        assert_eq!(savelens::unpack(&file[..]).unwrap(), text("Ann"), "{chain}");
        let packed = savelens::pack(&file[..], text("Bo")).unwrap();
        assert_eq!(get(&Save::open(packed).unwrap(), "/name"), "Bo");
        let again = Save::open(through_document(&file)).unwrap();
        assert_eq!(again.info().container, chain);
    }
}

#[test]
fn counts_checksums_and_padding_follow_an_edit() {
    for ((chain, file), (_, expected)) in exact("Ann").into_iter().zip(exact(&long_name())) {
        assert!(renamed(&file) == expected, "{chain}");
        assert!(through_document(&file) == file, "{chain}");
    }
    let mut tiny = Save::open(sized(br#"{"a":1}"#)).unwrap();
    tiny.set("/a", "1000").unwrap();
    assert_eq!(tiny.to_bytes().unwrap(), sized(br#"{"a":1000}"#));
}

#[test]
fn compressed_layers_keep_their_headers_and_their_sizes_follow() {
    let expected = text(&long_name());
    let files: Vec<_> = compressed("Ann")
        .into_iter()
        .map(|(_, file)| file)
        .collect();
    let gzip = renamed(&files[0]);
    assert_eq!(gzip[..20], files[0][..20]);
    assert_eq!(inflated(&gzip, true), Some((expected.clone(), gzip.len())));

    let characters = String::from_utf8(renamed(&files[2])).unwrap();
    let bytes: Vec<u8> = characters
        .chars()
        .map(|character| character as u8)
        .collect();
    assert_eq!(inflated(&bytes, false).unwrap().0, expected);

    let inner = BASE64_STANDARD.decode(&renamed(&files[4])[11..]).unwrap();
    assert_eq!(
        inner[8..16],
        join![word(expected.len()), word(inner.len() - 16)]
    );
    assert_eq!(inflated(&inner[16..], false).unwrap().0, expected);
}

#[test]
fn lz_string_is_written_as_its_own_package_writes_it() {
    // From compressToBase64 of lz-string 1.5.0.
    let (old, new) = (
        "N4Ig5g9gNgJiBcACAjAJgKwAYA0iQDsBDAWwFME8BBffEAXyA===",
        "N4Ig5g9gNgJiBcACAjAJgKwAYA0iQDsBDAWwFME8AtCAa8UGMlQXg3AAPcUPY/ZAF8g=",
    );
    let mut save = Save::open(old).unwrap();
    assert_eq!(save.info().container, "lzstring");
    assert_eq!(get(&save, "/name"), "Ann");
    save.set("/name", r#""Zoë 剣😀 aaaaaaaa""#).unwrap();
    assert_eq!(save.to_bytes().unwrap(), new.as_bytes());
}

#[test]
fn utf_16_and_unreal_saves_open_inside_a_chain() {
    let wide = Save::open(named_gzip(&utf16(r#"{"gold": 5}"#))).unwrap();
    assert_eq!(get(&wide, "/gold"), 5);
    let mut save = Save::open(base64(&fixture("unreal/ue5.sav"))).unwrap();
    save.set("/Player/Gold", "7").unwrap();
    let plain = BASE64_STANDARD.decode(save.to_bytes().unwrap()).unwrap();
    assert_eq!(get(&Save::open(plain).unwrap(), "/Player/Gold"), 7);
}

#[test]
fn several_documents_and_utf_16_text_are_edited_in_place() {
    let name = r#"{"like": "JSON"} 剣😀"#.repeat(4);
    let paths = ["/0/name", "/Save/Name", "/Save/Name"];
    let files = others("Ann").into_iter().zip(others(&name));
    for (((chain, file), (_, expected)), path) in files.zip(paths) {
        let mut save = Save::open(&file[..]).unwrap();
        assert_eq!(save.info().container, chain);
        save.set(path, &json!(name).to_string()).unwrap();
        let saved = save.save().unwrap();
        assert!(
            saved.bytes == expected && saved.warnings.is_empty(),
            "{chain}"
        );
        assert!(through_document(&file) == file, "{chain}");
    }
    let settings = utf16("\u{FEFF}\r\n[.ShellClassInfo]\r\nIconResource=a.ico,0\r\n");
    assert!(Save::open(settings).is_err());
    let cut_off = utf16("<?xml version=\"1.0\"?><Save><Gold>5");
    refused(Save::open(cut_off), Code::Truncated, "inside utf-16");
}

#[test]
fn a_later_document_is_edited_and_none_comes_or_goes() {
    let file = |keys: &str| {
        let strings = [b"v2", &text("Ann")[..], keys.as_bytes(), b"end"];
        padded(strings.map(counted).concat(), 256)
    };
    let mut save = Save::open(file("{}")).unwrap();
    save.insert("/1/jump", Some("7")).unwrap();
    refused(save.remove("/0"), Code::InvalidValue, "reads 2 documents");
    refused(save.duplicate("/1"), Code::InvalidValue, "reads 2");
    assert_eq!(save.to_bytes().unwrap(), file(r#"{"jump":7}"#));
}

#[test]
fn a_zip_opens_as_the_bytes_of_its_members() {
    let file = |content: &[u8]| {
        let (a, b, c) = (&content[..10], &content[10..110], &content[110..]);
        zip(&[("a.dat", a), ("b.dat", b), ("empty/", &[]), ("c.dat", c)])
    };
    let (mut content, original) = (vec![7; 300], file(&[7; 300]));
    refused(Save::open(&original[..]), Code::Unrecognised, "as bytes");
    let mut save = as_bytes(&original);
    assert_eq!(save.info().container, "zip");
    assert!(
        save.info().warnings[0]
            .message
            .ends_with("c.dat from byte 110")
    );
    assert!(save.bytes("").unwrap() == content);

    // With only the stored member changed, no byte depends on the compressor.
    save.set("/$u8@3", "1").unwrap();
    content[3] = 1;
    assert!(save.to_bytes().unwrap() == file(&content));
    for at in [50, 108, 200] {
        save.set(&format!("/$u32@{at}"), "305419896").unwrap();
        content[at..at + 4].copy_from_slice(&0x1234_5678_u32.to_le_bytes());
        assert!(as_bytes(&save.to_bytes().unwrap()).bytes("").unwrap() == content);
    }
    let remade = savelens::write(save.to_json().unwrap().as_bytes()).unwrap();
    assert!(remade == save.to_bytes().unwrap());

    let mut damaged = original.clone();
    damaged[36] ^= 1;
    assert_eq!(as_bytes(&damaged).info().container, "none");
}

#[test]
fn an_edit_that_does_not_fit_a_padded_file_is_refused_at_once() {
    let mut save = Save::open(padded(text("Ann"), 128)).unwrap();
    refused(
        save.set("/name", &json!(long_name()).to_string()),
        Code::Limit,
        "fixed size",
    );
    assert!(!save.info().edited);
}

#[test]
fn what_is_not_explained_is_kept_with_a_caution() {
    for (before, after) in [
        (&b""[..], &b"0badc0de"[..]),
        (b"", b"\x91\xFE\x03"),
        (b"\x91\xFE\x03\x77", b""),
    ] {
        let mut save = Save::open(join![before, text("Ann"), after]).unwrap();
        save.set("/name", r#""Bo""#).unwrap();
        let saved = save.save().unwrap();
        assert_eq!(saved.bytes, join![before, text("Bo"), after]);
        assert!(saved.warnings[0].contains("may hold a size or a checksum"));
    }
}

#[test]
fn broken_documents_and_ordinary_files_are_not_taken_for_chains() {
    for file in [
        &br#"{"a": {"b": 1}"#[..],
        br#"{"a": {"b": 1}}, "c": 2}"#,
        b"{\"a\": 1}\n{\"a\": 2}\n",
        b"// notes\n{\"a\": 1}",
        b"function nothing() {}\n",
        b"12:00 INFO {\"a\": 1}\n12:01 INFO the game was saved\n",
        b"SGVsbG8sIHRoaXMgaXMgbm8gc2F2ZSBhdCBhbGwu",
    ] {
        assert!(Save::open(file).is_err(), "{}", file.escape_ascii());
    }
    let long = named_gzip(&text(&format!("{:?}", Vec::from_iter(0..500))));
    refused(
        Save::open(&long[..long.len() / 2]),
        Code::Truncated,
        "cut off",
    );
    refused(
        Save::open(base64(br#"{"gold": 5,, "a": 1}"#)),
        Code::Syntax,
        "inside base64",
    );
    let mut deep = text("Ann");
    for depth in 1..=7 {
        deep = base64(&deep);
        assert_eq!(
            Save::open(&deep[..]).is_ok(),
            depth <= savelens::limits::WRAPPERS
        );
    }
}

#[test]
fn damaged_chains_cause_no_panic() {
    let mut random = fastrand::Rng::with_seed(5);
    let lz_string = "N4Ig5g9gNgJiBcACAjAJgKwAYA0iQDsBDAWwFME8AtCAa8UGMlQXg3AAPcUPY/ZAF8g=";
    let fixtures = made::fixtures().into_iter().map(|(_, file)| file);
    for file in fixtures.chain([lz_string.into()]) {
        for _ in 0..100 {
            let damaged = mutate(&file, &mut random);
            if let Ok(save) = Save::open(&damaged[..]) {
                assert!(save.to_bytes().unwrap() == damaged);
                assert_ne!(save.check().unwrap().identical, Some(false));
            }
            assert_eq!(as_bytes(&damaged).info().format, "bytes");
        }
    }
}

#[test]
fn any_file_opens_as_bytes_and_keeps_its_length_and_its_compression() {
    let data: Vec<u8> = (0..900_u32).map(|number| (number % 7) as u8).collect();
    refused(
        Save::open(&data[..]),
        Code::Unrecognised,
        "can still be opened as bytes",
    );
    for (container, file) in [
        ("none", data.clone()),
        ("tail 3 > zlib", join![zlib(&data), [0x91, 0xFE, 3]]),
        (
            "several-chunked-ue3-zlib",
            unreal_3(&[&data[..300], &data[300..]]),
        ),
        ("palworld-plz", fixture("containers/palworld-plz.sav")),
        ("several-chunked-v1-zlib", fixture("wrappers/several.sav")),
        ("> lz4", fixture("state-of-decay-2/SaveUser.sav")),
    ] {
        let mut save = as_bytes(&file);
        assert!(save.info().container.ends_with(container), "{container}");
        assert!(save.info().cautions[0].contains("may keep a checksum"));
        let mut bytes = save.bytes("").unwrap();
        assert!(save.set_bytes("", &bytes[1..]).is_err());
        bytes[20] ^= 1;
        save.set_bytes("", &bytes).unwrap();
        let written = save.to_bytes().unwrap();
        assert!(
            as_bytes(&written).bytes("").unwrap() == bytes,
            "{container}"
        );
        let mut document = Vec::new();
        save.write_json(&mut document).unwrap();
        let remade = savelens::write(&document).unwrap();
        assert!(as_bytes(&remade).bytes("").unwrap() == bytes, "{container}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn real_chains_open_and_real_files_are_named() {
    let real = |name: &str| crate::shared::corpus(&format!("other/{name}"));
    for (name, chain, is_exact) in [
        ("yooka-laylee-lair-profile.dat", "gzip", false),
        (
            "dont-starve-profile",
            "prefix 11 > base64 > prefix 16 > zlib",
            false,
        ),
        ("rupuauto-file1.rmmzsave", "bytes-as-utf-8 > zlib", false),
        ("maze-file1.rmmzsave", "bytes-as-utf-8 > zlib", false),
        ("dodecadragons-export.txt", "base64", true),
        ("gardens-between-saveFile", "padding > counted", true),
        ("just-shapes-and-beats-SaveData", "counted", true),
        ("fe-savedata1", "padding > counted > md5", true),
        ("skytime-MySaveData", "padding > prefix 4 > counted", true),
        ("touryst-save.bin", "prefix 9", true),
        ("cuphead-slot.sav", "padding", true),
        ("paper-mario-origami-king-data00.bin", "crc32", true),
        ("escape-from-them-2-file1.rpgsave", "lzstring", true),
        ("episode-one-file1.rpgsave", "lzstring", true),
    ] {
        let file = real(name);
        let info = Save::open(&file[..])
            .unwrap_or_else(|error| panic!("{name}: {error}"))
            .info();
        assert!(
            info.container.ends_with(chain),
            "{name}: {}",
            info.container
        );
        assert!(
            info.cautions.is_empty() && info.warnings.is_empty(),
            "{name}"
        );
        // A document holds no layer's bytes, so this makes each of them afresh.
        assert!(through_document(&file) == file || !is_exact, "{name}");
    }
    for (name, text) in [
        ("arcaea-arcaea.db", "SQLite"),
        ("kana-practice-1-1-LT1.save", "Ren'Py"),
        ("brawlout-PlayerProgress", "will not help"),
        (
            "bloodstained-curse-of-the-moon-GameData.bin",
            "will not help",
        ),
        ("pokemon-red.sav", "can still be opened as bytes"),
    ] {
        refused(Save::open(real(name)), Code::Unrecognised, text);
    }
    let juarez = as_bytes(&real("call-of-juarez-gunslinger-autosave.sav"));
    assert_eq!(juarez.info().container, "tail 361 > gzip");
}

#[test]
fn base64_in_lines_is_broken_into_lines_again() {
    let json = json!({ "name": "Ann", "notes": long_name() }).to_string();
    for ending in ["\n", "\r\n"] {
        let digits = BASE64_STANDARD.encode(&json);
        let lines = Vec::from_iter(digits.as_bytes().chunks(76));
        let file = join![lines.join(ending.as_bytes()), ending];
        assert_eq!(through_document(&file), file);
        let written = String::from_utf8(renamed(&file)).unwrap();
        let lines = Vec::from_iter(written.strip_suffix(ending).unwrap().split(ending));
        assert!(lines[..lines.len() - 1].iter().all(|line| line.len() == 76));
        let json = BASE64_STANDARD.decode(lines.concat()).unwrap();
        let json: serde_json::Value = serde_json::from_slice(&json).unwrap();
        assert_eq!(json["name"], long_name());
    }
}

#[test]
fn a_count_of_16_bits_follows_its_text() {
    let counted = |text: &str| join![(text.len() as u16).to_be_bytes(), text];
    let file = counted(r#"{"name":"Ann"}"#);
    let longer = json!({ "name": long_name() }).to_string();
    assert_eq!(renamed(&file), counted(&longer));
    let too_long = json!("a".repeat(1 << 16)).to_string();
    let outcome = Save::open(file).unwrap().set("/name", &too_long);
    refused(outcome, Code::Limit, "room for 65535");
}

#[test]
fn hex_digits_are_no_list_of_names_and_braces_by_chance_no_save() {
    refused(Save::open("3c3f".repeat(100)), Code::Unrecognised, "text");
    let by_chance = BASE64_STANDARD.encode(join![b"{}", [0xF7; 40]]);
    assert!(Save::open(by_chance).is_err());
}
