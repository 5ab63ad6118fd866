//! Unreal saves beyond plain GVAS: what lies around a list, and what lies inside a byte array.

mod byml;
mod chains;
mod embedded_json;
mod every_format;
mod json_dialects;
mod limits;
mod other_saves;
mod real;
mod sections;
mod structs;
mod warnings;

use std::io::Read;

use base64::{Engine as _, prelude::BASE64_STANDARD};
use flate2::bufread::{GzDecoder, ZlibDecoder};
use savelens::{Code, Save};
use serde_json::json;

use crate::{
    generator::{
        self,
        containers::{
            archive,
            wrappers::{Wrappers, crc32, database, packed_database},
        },
        sized,
        unreal::{Engine, list, string},
        word,
    },
    join,
    support::*,
};

const E: Engine = Engine::Classic;
const LONGER: &str = "A good deal longer than Ann";

/// Each fixture that has a string `Name`, and the path of the list that holds it.
const NAMED: [(&str, &str); 22] = [
    ("trailer-crc32", ""),
    ("trailer-size", ""),
    ("trailer-md5", ""),
    ("prefix-and-crc32", ""),
    ("prefix-sha1", ""),
    ("list-then-records", ""),
    ("other-magic", "/Profile"),
    ("no-magic", ""),
    ("no-class", "/Settings"),
    ("counted-list", ""),
    ("counted-save", ""),
    ("compressed-body", ""),
    ("archive-gzip", ""),
    ("archive-lz4", ""),
    ("zlib", ""),
    ("gzip", ""),
    ("several", "/Camp Act1"),
    ("several-plain", "/Save#2"),
    ("nested-save", "/Data"),
    ("nested-list", "/Data"),
    ("nested-counted", "/Data"),
    ("nested-zlib", "/Data"),
];

fn path_of(kind: &str) -> String {
    format!("wrappers/{kind}.sav")
}

/// The content and the length of the zlib or gzip stream that starts `bytes`, by another library.
pub fn inflated(bytes: &[u8], is_gzip: bool) -> Option<(Vec<u8>, usize)> {
    let mut rest = bytes;
    let mut content = Vec::new();
    if is_gzip {
        GzDecoder::new(&mut rest).read_to_end(&mut content).ok()?
    } else {
        ZlibDecoder::new(&mut rest).read_to_end(&mut content).ok()?
    };
    Some((content, bytes.len() - rest.len()))
}

/// Asserts that `file` is what the generator makes with this name. Compressors differ, so the
/// generator takes each stream from `file`, once another library has read the right data from it.
#[track_caller]
fn assert_is_generated(file: &[u8], kind: &str, name: &str) {
    let stream_of = |data: &[u8], is_gzip| {
        let holds_data = |start: usize| {
            let (content, length) = inflated(&file[start..], is_gzip)?;
            if content != data {
                return None;
            }
            Some(file[start..start + length].to_vec())
        };
        (0..file.len()).find_map(holds_data).unwrap_or_default()
    };
    let wrappers = Wrappers {
        name,
        zlib: &|data| stream_of(data, false),
        gzip: &|data| stream_of(data, true),
    };
    let mut all = wrappers.all().into_iter();
    let (_, expected) = all.find(|(path, _)| *path == path_of(kind)).unwrap();
    assert!(file == expected, "{kind}");
}

#[test]
fn sizes_and_sums_follow_an_edit() {
    for (kind, list) in NAMED {
        let mut save = open(&path_of(kind));
        assert_eq!(get(&save, &format!("{list}/Health")), 80.0, "{kind}");
        assert!(!save.info().damaged, "{kind}");
        save.set(&format!("{list}/Name"), &json!(LONGER).to_string())
            .unwrap();
        let saved = save.save().unwrap();
        assert_is_generated(&saved.bytes, kind, LONGER);
        // Only that one has fields of the game's own that remain unexplained.
        let is_doubtful = matches!(kind, "list-then-records" | "several");
        assert_eq!(!saved.warnings.is_empty(), is_doubtful, "{kind}");
    }
}

#[test]
fn they_follow_an_edit_of_the_document() {
    for (kind, _) in NAMED {
        let document = savelens::parse(&fixture(&path_of(kind))).unwrap();
        let edited = document.replacen("\"Ann\"", &json!(LONGER).to_string(), 1);
        assert_is_generated(&savelens::write(edited.as_bytes()).unwrap(), kind, LONGER);
    }
}

#[test]
fn they_follow_a_payload_that_is_packed_again() {
    for (kind, list) in NAMED {
        let mut save = open(&path_of(kind));
        save.set(&format!("{list}/Name"), &json!(LONGER).to_string())
            .unwrap();
        let packed = savelens::pack(save.original(), save.payload().unwrap()).unwrap();
        assert_is_generated(&packed, kind, LONGER);

        let mut imported = open(&path_of(kind));
        imported.import_payload(save.payload().unwrap()).unwrap();
        assert_is_generated(&imported.to_bytes().unwrap(), kind, LONGER);
    }
    // Another tool has changed a letter, and left the checksum as it was.
    let original = fixture("wrappers/trailer-crc32.sav");
    let mut payload = original.clone();
    let at = payload.windows(3).position(|text| text == b"Ann").unwrap();
    payload[at..at + 3].copy_from_slice(b"Bob");
    let packed = savelens::pack(original, payload).unwrap();
    assert_is_generated(&packed, "trailer-crc32", "Bob");
}

#[test]
fn a_number_that_matches_by_chance_is_left_alone() {
    let save = E.save("Save", &[E.str("Name", "Ann")]);
    let list_bytes = list(&[E.str("Name", "Ann")]).len();
    let counters: Vec<u8> = [7, 8, 9, 10, 11, list_bytes, 12, 13, 14, 15, 16, 17]
        .into_iter()
        .flat_map(word)
        .collect();
    let object = join![list(&[E.str("Name", "Ann")]), word(0)];
    let level = E.int("Level", object.len() as i32);
    let mut prefixed = Save::open(join![word(4), word(8), save, counters]).unwrap();
    prefixed.set("/Name", "\"Longer\"").unwrap();
    let saved = prefixed.save().unwrap();
    assert!(saved.bytes.starts_with(&join![word(4), word(8)]) && saved.bytes.ends_with(&counters));
    assert!(saved.warnings[0].contains("48 bytes after the properties"));

    let mut nested = Save::open(E.save("Save", &[E.bytes("Data", &object), level])).unwrap();
    nested.set("/Data/Name", "\"Longer\"").unwrap();
    assert_eq!(get(&reopen(&nested), "/Level"), object.len());
}

#[test]
fn what_looks_like_a_checksum_and_matches_nothing_is_warned_of() {
    let save = E.save("Save", &[E.int("Gold", 5)]);
    let named = [
        E.int("Gold", 5),
        E.tag("Crc32", "UInt32", word(0xB789_ABCD)),
    ];
    let cases = [
        (join![save, crc32(b"something else")], "4 bytes after the"),
        (E.save("Save", &named), "Crc32 looks like a checksum"),
    ];
    for (file, words) in cases {
        let mut save = Save::open(file).unwrap();
        save.set("/Gold", "6").unwrap();
        let warnings = save.save().unwrap().warnings;
        assert!(warnings[0].contains(words), "{warnings:?}");
    }
    let harmless = E.save("Save", &[E.int("HasHelmet", 1)]);
    assert_eq!(Save::open(harmless).unwrap().info().cautions, [""; 0]);
}

#[test]
fn what_the_writer_works_out_cannot_be_set() {
    let mut sealed = open("wrappers/trailer-crc32.sav");
    refused(
        sealed.set_bytes("/$trailer", &[0; 8]),
        Code::ReadOnly,
        "worked out",
    );
    let mut nested = open("wrappers/nested-zlib.sav");
    refused(
        nested.set("/UnpackedSize", "1"),
        Code::ReadOnly,
        "worked out",
    );
    let before = get(&nested, "/UnpackedSize").as_u64().unwrap();
    nested.set("/Data/Name", "\"Anne\"").unwrap();
    assert_eq!(get(&nested, "/UnpackedSize"), before + 1);
}

#[test]
fn lists_among_records_take_only_edits_that_keep_their_length() {
    for kind in ["records", "lz4-records"] {
        let mut save = open(&path_of(kind));
        assert_eq!(get(&save, "/Door_7/Name"), "Gate");
        assert!(
            save.row("/Hero_0")
                .unwrap()
                .note
                .unwrap()
                .contains("keep the length")
        );
        let longer = save.set("/Hero_0/Name", "\"Anne\"");
        refused(longer, Code::Unsupported, "keep the length");
        refused(save.remove("/Hero_0/Gold"), Code::Unsupported, "");
        refused(save.remove("/Door_7"), Code::Unsupported, "");
        let zeros = vec![0; save.bytes("/Hero_0/$before").unwrap().len()];
        refused(
            save.set_bytes("/Hero_0/$before", &zeros),
            Code::ReadOnly,
            "",
        );
        save.set("/Hero_0/Name", "\"Eve\"").unwrap();
        assert_is_generated(&save.to_bytes().unwrap(), kind, "Eve");

        let document = savelens::parse(save.original()).unwrap();
        let with = |name: &str| savelens::write(document.replace("Ann", name).as_bytes());
        assert_is_generated(&with("Eve").unwrap(), kind, "Eve");
        refused(with("Anne"), Code::Unsupported, "keep the length");
    }
    let mut save = open("wrappers/lz4-records.sav");
    save.set("/$suffix/List/Gold", "6").unwrap();
    assert_eq!(changed_paths(&save), ["/$suffix/List/Gold"]);
    let mut save = open("wrappers/list-then-records.sav");
    let longer = save.set("/$trailer/Hero_0/Name", "\"Anne\"");
    refused(longer, Code::Unsupported, "keep the length");
}

#[test]
fn check_says_how_much_is_understood() {
    let bytes = E.bytes("Picture", &[9; 300]);
    let file = join![E.save("Save", &[bytes]), [1; 1000]];
    let save = Save::open(&file[..]).unwrap();
    let check = save.check().unwrap();
    assert_eq!((check.undecoded_bytes, check.opaque_bytes), (1004, 300));
    assert_eq!(check.total_bytes, file.len());
    assert_eq!(check.understood_bytes, file.len() - 1304);
    assert!(!save.info().damaged && save.info().warnings[0].message.contains("opens in part"));

    let records = open("wrappers/records.sav");
    let gaps = ["/Hero_0/$before", "/Door_7/$before", "/$after"];
    let own: usize = gaps
        .map(|path| records.bytes(path).unwrap().len())
        .iter()
        .sum();
    assert_eq!(records.check().unwrap().undecoded_bytes, own);
    assert_eq!(records.info().undecoded_bytes, own);

    let check = open("wrappers/database.sav").check().unwrap();
    assert_eq!((check.undecoded_bytes, check.opaque_bytes), (0, 1024));
}

#[test]
fn a_guess_is_marked_and_plausible_and_another_can_be_chosen() {
    let mut save = open("wrappers/guesses.sav");
    assert_eq!(get(&save, "/Kills/Wolf"), json!({"x": 12, "y": 0, "z": -1}));
    assert_eq!(get(&save, "/Places/Camp/y"), -20.0);
    assert!(save.row("/Kills").unwrap().guessed && save.row("/Kills/Wolf").unwrap().guessed);
    assert!(!save.row("/Kills/0/key").unwrap().guessed);
    assert_eq!(save.check().unwrap().guessed_values, 2);

    let readings = save.readings("/Places/0/value").unwrap();
    let other = readings.iter().find(|reading| !reading.current).unwrap();
    save.read_as("/Places", &other.layout).unwrap();
    assert_eq!(get(&save, "/Places/Camp/x"), 1.5f32.to_bits());
    assert_eq!(save.to_bytes().unwrap(), save.original());
    save.set("/Places/Camp/z", &2.0f32.to_bits().to_string())
        .unwrap();
    assert_eq!(get(&reopen(&save), "/Places/Camp/z"), 2.0);
    refused(
        save.read_as("/Places", "usual to guid"),
        Code::InvalidValue,
        "that fit",
    );
}

#[test]
fn a_misspelt_type_costs_only_its_own_value() {
    let mut save = open("wrappers/misspelt-type.sav");
    let warnings = save.check().unwrap().warnings;
    assert_eq!(warnings[0].path.as_deref(), Some("/B"));
    assert_eq!(get(&save, "/C"), 2);
    save.set("/C", "3").unwrap();
    assert_eq!(changed_paths(&save), ["/C"]);
}

/// The first release gave up at the misspelt type, and its documents hold the rest as bytes.
#[test]
fn a_document_whose_rest_can_be_read_today_still_gives_its_save() {
    let save = open("wrappers/misspelt-type.sav");
    let rest = &save.original()[save.span("/B").unwrap().unwrap().start..];
    let mut document: serde_json::Value = serde_json::from_str(&save.to_json().unwrap()).unwrap();
    let root = document["root"].as_array_mut().unwrap();
    root.truncate(2);
    root.push(json!({"name": "$rest", "value": {"raw": BASE64_STANDARD.encode(rest)}}));
    let written = savelens::write(document.to_string().as_bytes()).unwrap();
    assert_eq!(written, save.original());
}

#[test]
fn a_database_is_exported_and_replaced_through_its_wrappers() {
    let mut save = open("wrappers/database.sav");
    assert_eq!(save.row("/Image").unwrap().type_name, "SQLite database");
    assert_eq!(save.bytes("/Image").unwrap(), database(2, 7));
    refused(
        save.set_bytes("/Image", b"text"),
        Code::InvalidValue,
        "SQLite",
    );
    let cut = &database(3, 8)[..1000];
    refused(save.set_bytes("/Image", cut), Code::InvalidValue, "cut off");

    save.set_bytes("/Image", &database(3, 8)).unwrap();
    let image = E.bytes("Image", &packed_database(&database(3, 8)));
    let expected = E.save("/Script/Sample.Save", &[E.int("Gold", 5), image]);
    assert!(save.to_bytes().unwrap() == expected);
    assert!(savelens::write(save.to_json().unwrap().as_bytes()).unwrap() == expected);
}

#[test]
fn the_bytes_of_an_array_that_opens_can_still_be_read_and_replaced() {
    let mut save = open("wrappers/nested-zlib.sav");
    let (content, _) = inflated(&save.bytes("/Data").unwrap(), false).unwrap();
    assert_eq!(get(&save, "/UnpackedSize"), content.len());
    let other = join![list(&[E.int("Other", 1)]), word(0)];
    save.set_bytes("/Data", &generator::zlib(&other)).unwrap();
    assert_eq!(get(&reopen(&save), "/Data"), json!({"Other": 1}));
    assert_eq!(get(&reopen(&save), "/UnpackedSize"), other.len());
}

#[test]
fn a_save_that_is_known_by_its_properties_keeps_one() {
    let mut save = open("wrappers/other-magic.sav");
    refused(save.remove("/Profile"), Code::Unsupported, "keep one");
}

#[test]
fn a_narrow_zlib_window_is_kept() {
    let mut file = generator::zlib(&E.save("Save", &[E.int("Gold", 5)]));
    file[..2].copy_from_slice(&[0x48, 0x89]);
    let mut save = Save::open(file).unwrap();
    save.set("/Gold", "6").unwrap();
    assert_eq!(save.to_bytes().unwrap()[0], 0x48);
}

#[test]
fn what_stays_closed_is_named_truly() {
    let mut random = fastrand::Rng::with_seed(2);
    let noise: Vec<u8> = std::iter::repeat_with(|| random.u8(..))
        .take(60_000)
        .collect();
    let header = join![E.versions(), string("Profile")];
    let own_data = join![E.save("World", &[]), [1, 2, 3, 4].repeat(100)];
    let gunfire = |body: &[u8]| join![word(0), word(body.len() + 8), body];
    let names = join![
        word(5),
        word(1),
        word(517),
        string("/Game/Profile"),
        string("IntProperty")
    ];
    let image = archive(&sized(&[7; 100]), Some(3), 1 << 17, generator::zlib);
    let stray_list = join![noise, list(&[E.int("Gold", 5)]), noise];
    let cases = [
        (join![header, sized(&noise)], "sound header"),
        (join![header, sized(&[1, 2, 3])], "game's own form"),
        (join![b"OWN!", generator::zlib(&own_data)], "is sound"),
        (
            generator::zlib(&[1, 2, 3, 4].repeat(100)),
            "format of the game's own",
        ),
        (gunfire(&names), "Gunfire"),
        (join![word(0), word(112), word(9), image], "Gunfire"),
        (join![b"SAVE", sized(b"INFO\0\0\0\0")], "SPUD"),
        (
            join![[1, 0, 0, 0], string("Persistent_Level"), [0; 9]],
            "readable text",
        ),
        (stray_list, "in the clear"),
    ];
    for (file, words) in cases {
        let said = Save::open(file).err().expect(words).to_string();
        assert!(said.contains(words) && !said.contains("damaged"), "{said}");
        assert!(
            words == "sound header" || !said.contains("encrypted"),
            "{said}"
        );
    }
}
