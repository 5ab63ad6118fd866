//! The text around an Icarus file's values.

use super::*;
use crate::{generator::utf16, join};

#[test]
fn the_text_is_kept_outside_an_edit_in_every_form() {
    let parsed: Value = serde_json::from_str(&text(MOUNTS)).unwrap();
    let odd = text(MOUNTS)
        .replace("\"noguid\"", "\"no\\u0067uid\\/\" ")
        .replace("\"MountLevel\": 25", "\"Mount\\u004cevel\" :\t2.50e1");
    for layout in [
        text(MOUNTS),
        parsed.to_string(),
        serde_json::to_string_pretty(&parsed).unwrap() + "\n",
        odd,
    ] {
        let encodings: [fn(&str) -> Vec<u8>; 5] = [
            |text| text.into(),
            |text| join!["\u{FEFF}", text],
            |text| utf16(&format!("\u{FEFF}{text}")),
            utf16,
            |text| {
                format!("\u{FEFF}{text}")
                    .encode_utf16()
                    .flat_map(u16::to_be_bytes)
                    .collect()
            },
        ];
        for encode in encodings {
            let mut save = Save::open(encode(&layout)).unwrap();
            assert!(
                savelens::write(save.to_json().unwrap().as_bytes()).unwrap() == encode(&layout)
            );
            save.set("/SavedMounts/1/MountType", "\"Emu\"").unwrap();
            assert!(save.to_bytes().unwrap() == encode(&layout.replace("\"Moa\"", "\"Emu\"")));
        }
    }
    refused(
        Save::open(text(MOUNTS).replacen("\"noguid\",", "\"noguid\"", 1)),
        Code::Syntax,
        "line 5, column 4",
    );
    refused(
        Save::open(join![text(MOUNTS)[..60], [0xE2], text(MOUNTS)[60..]]),
        Code::Syntax,
        "neither UTF-8 nor UTF-16",
    );
}

#[test]
fn a_name_that_is_not_ascii_switches_the_file_to_utf16() {
    let mut save = open(MOUNTS);
    save.set("@mounts/0/name", "\"mâle alpha\"").unwrap();
    assert!(
        save.to_bytes()
            .unwrap()
            .starts_with(&utf16("\u{FEFF}{\r\n\t\"SavedMounts\""))
    );
    assert_eq!(
        changed_paths(&save),
        [
            "/SavedMounts/0/RecorderBlob/BinaryData/MountName",
            "/SavedMounts/0/MountName"
        ]
    );
}

#[test]
fn a_stale_hash_warns_and_saving_repairs_it() {
    let hash = get(&open(PROSPECT), "/ProspectBlob/Hash");
    let stale = text(PROSPECT).replace(hash.as_str().unwrap(), &"0".repeat(40));
    let save = Save::open(stale.clone()).unwrap();
    assert_eq!(
        save.info().warnings[0].path.as_deref(),
        Some("/ProspectBlob/Hash")
    );
    assert_eq!(
        [save.to_bytes().unwrap(), save.save().unwrap().bytes],
        [stale.into_bytes(), fixture(PROSPECT)]
    );
}

#[test]
fn a_record_that_is_not_plain_bytes_warns_and_is_kept() {
    let file = br#"{"SavedMounts": [{"RecorderBlob": {"BinaryData": [5.0, "0", null]}}]}"#;
    let save = Save::open(file.to_vec()).unwrap();
    assert_eq!(
        save.info().warnings[0].path.as_deref(),
        Some("/SavedMounts/0/RecorderBlob/BinaryData")
    );
    assert_eq!(save.to_bytes().unwrap(), file);
}

#[test]
fn text_before_the_object_is_a_syntax_error() {
    for before in ["// my mounts\n", "```json\n"] {
        let file = before.to_owned() + &text(MOUNTS);
        refused(
            Save::open(file.into_bytes()).map(drop),
            Code::Syntax,
            "line 1, column 1",
        );
    }
}

#[test]
fn recognition_depends_neither_on_the_script_nor_on_where_a_sample_ends() {
    for letter in ["世", "я", "é", "😀"] {
        for count in [42, 43, 44, 85, 86, 1400, 5000] {
            let name = letter.repeat(count);
            let file = text(PROSPECT).replace("Sample", &name);
            for bytes in [file.clone().into_bytes(), utf16(&file)] {
                let save = Save::open(bytes).unwrap();
                assert_eq!(save.summary().title, Some(name.clone()));
            }
        }
    }
    let padded = " \r\n".repeat(3000) + &text(PROSPECT);
    assert_eq!(Save::open(padded).unwrap().info().game, Some("icarus"));
}

#[test]
fn an_unreadable_character_warns_and_is_kept() {
    let file = text("icarus/account/Characters.json").replace(r#"\"Drifter\","#, r#"\"Drifter\""#);
    let mut save = Save::open(file.clone()).unwrap();
    let warning = &save.info().warnings[0];
    assert_eq!(warning.path.as_deref(), Some("/Characters.json/1"));
    assert!(warning.message.contains("expected a comma"), "{warning:?}");
    assert_eq!(get(&save, "@characters/1/name"), "An unreadable entry");
    save.set("@characters/0/xp", "7").unwrap();
    assert_eq!(
        save.to_bytes().unwrap(),
        file.replace("4200000", "7").as_bytes()
    );
}

#[test]
fn an_edited_payload_goes_back_into_its_file() {
    for name in [MOUNTS, RIVERSIDE] {
        let mut save = open(name);
        save.set("@mounts/1/owner", "\"A much longer name\"")
            .unwrap();
        let edited = save.to_bytes().unwrap();
        let payload = savelens::unpack(edited.clone()).unwrap();
        assert!(savelens::pack(fixture(name), payload).unwrap() == edited);
    }
    let payload = savelens::unpack(fixture(MOUNTS)).unwrap();
    let longer = savelens::pack(fixture(MOUNTS), join![payload, [0; 3]]);
    refused(longer, Code::InvalidValue, "3 bytes are left");
    assert!(savelens::pack(fixture(MOUNTS), &payload[..payload.len() - 9]).is_err());
}
