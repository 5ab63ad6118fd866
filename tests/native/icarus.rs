use savelens::{Code, Save};
use serde_json::{Value, json};

use crate::{generator::utf16, join, support::*};

const MOUNTS: &str = "icarus/Mounts.json";
const PROSPECT: &str = "icarus/Prospect.json";

fn text(name: &str) -> String {
    String::from_utf8(fixture(name)).unwrap()
}

#[test]
fn the_corpus_matches_its_expected_values() {
    for (mut save, expected) in expectations("icarus") {
        let mounts = expected
            .as_array()
            .or(expected["mounts"].as_array())
            .unwrap();
        assert_eq!(save.table("@mounts").unwrap().len(), mounts.len());
        let columns = [
            ("name", "MountName"),
            ("level", "MountLevel"),
            ("level", "LastLevelAchieved"),
            ("experience", "Experience"),
            ("sex", "Sex"),
            ("lineage", "Lineage"),
            ("species", "AISetupRowName"),
        ];
        for (index, mount) in mounts.iter().enumerate() {
            for (column, key) in columns.iter().filter(|(_, key)| !mount[key].is_null()) {
                assert_eq!(get(&save, &format!("@mounts/{index}/{column}")), mount[key]);
            }
            // Our curve gives the level that the game stored, so this changes nothing.
            let experience = format!("@mounts/{index}/experience");
            save.set(&experience, &save.get(&experience).unwrap())
                .unwrap();
        }
        assert!(!save.info().edited);
        if expected.is_object() {
            let world = "/ProspectBlob/BinaryBlob";
            assert_eq!(
                save.row(&format!("{world}/StateRecorderBlobs"))
                    .unwrap()
                    .count,
                expected["records"]
            );
            let found = [
                "@difficulty",
                "/ProspectInfo/ElapsedTime",
                &format!("{world}/ProspectInfo/ElapsedTime"),
            ]
            .map(|path| get(&save, path));
            assert_eq!(
                found,
                ["Difficulty", "json_ElapsedTime", "blob_ElapsedTime"]
                    .map(|key| expected[key].clone())
            );
        }
    }
}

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
fn linked_values_change_together() {
    for (name, record) in [
        (MOUNTS, "/SavedMounts/1/RecorderBlob/BinaryData"),
        (
            PROSPECT,
            "/ProspectBlob/BinaryBlob/StateRecorderBlobs/2/BinaryData",
        ),
    ] {
        let mut save = open(name);
        save.set("@mounts/1/level", "30").unwrap();
        save.set("@mounts/1/sex", "\"female\"").unwrap();
        save.set("@mounts/1/genetics/Muscle", "10").unwrap();
        save.set("@mounts/1/talents/Creature_Base_Stamina_Moa", "4")
            .unwrap();
        save.set_typed("@mounts/1/movement", "IdleLying").unwrap();
        let found = get(&reopen(&save), record);
        assert!((140_000..155_000).contains(&found["Experience"].as_i64().unwrap()));
        let values = [
            "/IntVariables/0/iVariable",
            "/Sex",
            "/Genetics/2/Value",
            "/bHasGeneratedGenetics",
            "/Talents/0/TalentRank",
            "/MovementBehaviourState",
        ];
        assert_eq!(
            json!(values.map(|path| found.pointer(path))),
            json!([
                30,
                1,
                10,
                true,
                4,
                "EMountMovementBehaviourState::IdleLying"
            ])
        );
        save.set("@mounts/1/experience", "440000").unwrap();
        assert_eq!(
            (get(&save, "@mounts/1/level"), save.changes().len()),
            (json!(40), 6)
        );
        refused(
            save.set("@mounts/1/sex", "0"),
            Code::InvalidValue,
            "female, male",
        );
        refused(
            save.set("@mounts/1/level", "51"),
            Code::InvalidValue,
            "from 0 to 50",
        );
    }
    let mut save = open(MOUNTS);
    assert!(save.overview().notes[0].contains("Shadow is 0, which is invalid"));
    save.set("@mounts/2/level", "20").unwrap();
    save.set_typed("@mounts/0/species", "Tusker").unwrap();
    assert_eq!(get(&save, "/SavedMounts/2/MountLevel"), 20);
    assert_eq!(
        get(&save, "/SavedMounts/0/RecorderBlob/BinaryData/ObjectFName"),
        "BP_Mount_Tusker_C_2147000000"
    );
}

#[test]
fn a_clone_gets_ids_of_its_own() {
    let mut save = open(MOUNTS);
    save.run("@mounts/0/clone", None).unwrap();
    save.run("@mounts/1/remove", None).unwrap();
    let again = reopen(&save);
    assert_eq!(
        [
            column(&again, "@mounts", "id"),
            column(&again, "/SavedMounts", "MountIconName")
        ],
        [json!([500, 502, 503]), json!(["500", "502", "503"])]
    );
    assert!(
        again
            .get("/SavedMounts/2/RecorderBlob/BinaryData/ActorPathName")
            .unwrap()
            .ends_with("Level.BP_Mount_Buffalo_C_2147000003\"")
    );
    let mut prospect = open(PROSPECT);
    prospect.run("@mounts/0/clone", None).unwrap();
    assert_eq!(
        column(&reopen(&prospect), "@mounts", "id"),
        json!([500, 501, 901])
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
fn currencies_and_characters_are_named() {
    for (name, id, old, new) in [
        ("icarus/Profile.json", "@exotic-red", ":12}", ":99}"),
        ("icarus/Characters.json", "@characters/0/xp", "52000", "99"),
    ] {
        let mut save = open(name);
        save.set(id, "99").unwrap();
        assert_eq!(
            save.to_bytes().unwrap(),
            text(name).replace(old, new).as_bytes()
        );
    }
    assert_eq!(
        get(
            &open("icarus/Characters.json"),
            "/Characters.json/0/CharacterName"
        ),
        "Prospector"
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
