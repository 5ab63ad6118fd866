//! What the engine could not read is refused on every route.

use savelens::{Code, Save};
use serde_json::{Value, json};

use crate::{
    generator::{
        unreal::{Engine, list, string},
        word,
    },
    join,
    support::*,
};

/// What `write` makes of a fixture's document once `change` has had its root.
fn written(name: &str, change: impl FnOnce(&mut Vec<Value>)) -> savelens::Result<Vec<u8>> {
    let mut document: Value = serde_json::from_str(&open(name).to_json().unwrap()).unwrap();
    change(document["root"].as_array_mut().unwrap());
    savelens::write(document.to_string().as_bytes())
}

/// Asserts that a property is refused as a new one, inside an imported struct and in a document.
#[track_caller]
fn refused_on_every_route(entry: Value, words: &str) {
    for name in ["unreal/ue4.sav", "unreal/ue5.sav"] {
        let mut save = open(name);
        let path = format!("/{}", entry["name"].as_str().unwrap());
        refused(
            save.insert(&path, Some(&entry.to_string())),
            Code::InvalidValue,
            words,
        );

        let mut node: Value = serde_json::from_str(&save.export_node("/Player").unwrap()).unwrap();
        node["node"]["value"]
            .as_array_mut()
            .unwrap()
            .push(entry.clone());
        let imported = save.import_node("/Player", node.to_string().as_bytes());
        refused(imported, Code::InvalidValue, words);

        refused(
            written(name, |root| root.push(entry.clone())),
            Code::InvalidValue,
            words,
        );
        assert!(!save.info().edited);
    }
}

#[test]
fn a_string_with_a_nul() {
    refused_on_every_route(
        json!({"name": "New", "type": "StrProperty", "value": "a\0b"}),
        "NUL",
    );
    let in_array = json!({"name": "New", "type": "ArrayProperty(NameProperty)", "value": ["\0"]});
    refused_on_every_route(in_array, "NUL");
    let raw = json!({"name": "New", "type": "StrProperty", "value": {"raw": "BAAAAGEAYgA="}});
    refused_on_every_route(raw, "NUL");
    let mut save = open("unreal/ue5.sav");
    refused(
        save.set("/SlotName", r#""a\u0000b""#),
        Code::InvalidValue,
        "NUL",
    );
}

#[test]
fn an_integer_of_one_byte() {
    let entry = json!({"name": "New", "type": "IntProperty", "value": {"raw": "AQ=="}});
    refused_on_every_route(entry, "no value of the type IntProperty");
}

#[test]
fn a_name_that_ends_the_list_or_is_no_name() {
    for name in ["None", "none", "NONE"] {
        let entry = json!({"name": name, "type": "IntProperty", "value": 1});
        refused_on_every_route(entry, "cannot be called None");
    }
    let entry = json!({"name": "a\0b", "type": "IntProperty", "value": 1});
    refused_on_every_route(entry, "control character");
}

#[test]
fn a_save_that_already_has_such_values_survives() {
    let e = Engine::Classic;
    let odd = [
        e.int("Gold", 5),
        e.tag("Text", "Str", join![word(4), b"a\0b\0"]),
        e.tag("Short", "Int", [1]),
        e.int("none", 1),
        e.tag("Mode", "Enum:EMode", string("EOld::2")),
    ];
    let file = e.save("Save", &odd);
    let document = savelens::parse(&file).unwrap();
    assert_eq!(savelens::write(document.as_bytes()).unwrap(), file);
    let mut save = Save::open(file).unwrap();
    refused(
        save.set_bytes("/Short", &[1, 2]),
        Code::InvalidValue,
        "no value",
    );
    save.set_bytes("/Short", &word(7)).unwrap();
    assert_eq!(get(&reopen(&save), "/Short"), 7);
}

#[test]
fn an_enum_takes_only_a_member_of_its_own_type() {
    for name in ["unreal/ue4.sav", "unreal/ue5.sav"] {
        let mut save = open(name);
        for typed in [
            "2",
            "-1",
            "1.5",
            "ERarity::Rare",
            "EDifficulty::",
            "\"\"",
            "two words",
        ] {
            refused(save.set_typed("/Difficulty", typed), Code::InvalidValue, "");
        }
        save.set_typed("/Difficulty", "Easy").unwrap();
        assert_eq!(get(&reopen(&save), "/Difficulty"), "EDifficulty::Easy");

        let foreign = written(name, |root| {
            let entry = root.iter_mut().find(|entry| entry["name"] == "Difficulty");
            entry.unwrap()["value"] = "ERarity::Rare".into();
        });
        refused(foreign, Code::InvalidValue, "a member of EDifficulty");
    }
}

#[test]
fn what_decides_the_layout_is_read_only() {
    let mut save = open("unreal/ue5.sav");
    let fields = [
        "saveGameVersion",
        "packageVersionUE4",
        "packageVersionUE5",
        "engineMajor",
        "customVersionFormat",
        "customVersions/0/version",
        "control",
    ];
    for field in fields {
        let outcome = save.set(&format!("/$header/{field}"), "2");
        refused(outcome, Code::ReadOnly, "how the rest of the save is read");
    }
    refused(
        save.remove("/$header/customVersions/0"),
        Code::Unsupported,
        "",
    );
    refused(
        save.set("/$header", r#"{"saveGameVersion": 2}"#),
        Code::ReadOnly,
        "",
    );
    let header = save
        .export_node("/$header")
        .unwrap()
        .replace("1013", "1009");
    refused(
        save.import_node("/$header", header.as_bytes()),
        Code::ReadOnly,
        "",
    );
    save.set("/$header/branch", "\"Another\"").unwrap();
    assert_eq!(changed_paths(&save), ["/$header/branch"]);

    let as_ue5 = written("unreal/ue4.sav", |root| {
        root[0]["value"]["saveGameVersion"] = 3.into()
    });
    refused(as_ue5, Code::ReadOnly, "other fields");
}

#[test]
fn a_header_that_a_game_numbers_in_its_own_way_survives() {
    let mut file = fixture("unreal/ue4.sav");
    file[4] = 3;
    let document = savelens::parse(&file).unwrap();
    assert_eq!(savelens::write(document.as_bytes()).unwrap(), file);
}

/// A fresh search for the header would take the game's own fields for the start of the list.
#[test]
fn a_written_file_is_verified_as_the_original_was_read() {
    let e = Engine::Classic;
    let list = list(&[e.int("Gold", 5)]);
    let file = join![e.versions(), string("Save"), [0xEE; 9], list, word(0)];
    let mut save = Save::open(&file[..]).unwrap();
    save.set_bytes("/$header/extra", &string("None")).unwrap();
    let expected = join![e.versions(), string("Save"), string("None"), list, word(0)];
    assert_eq!(save.to_bytes().unwrap(), expected);
}
