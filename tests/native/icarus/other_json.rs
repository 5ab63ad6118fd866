//! JSON saves of games that we do not know.

use super::*;
use crate::generator::utf16;

const SAVE: &str = "json/save.json";

fn written(save: &Save) -> String {
    String::from_utf8(save.to_bytes().unwrap()).unwrap()
}

#[test]
fn any_object_or_array_opens_with_no_game_and_survives_its_document() {
    let files = [
        text(SAVE),
        "[1, 2.50, -0, 1e999, \"\\ud800\"]".into(),
        "\u{FEFF}[{\"a\":1,\"a\":2}]".into(),
        "{}".into(),
        "{\"名前\": \"勇者\"}".into(),
        r#"{"lens": 50, "op": "add", "path": "north"}"#.into(),
        r#"{"InventoryID": 3, "Items": [{"id": 1}], "Loadouts": [{"gun": 2}]}"#.into(),
        r#"{"a": {"Hash": "x", "BinaryBlob": "AAAA"}}"#.into(),
    ];
    for file in files {
        for bytes in [file.clone().into_bytes(), utf16(&file)] {
            let save = Save::open(bytes.clone()).unwrap();
            assert_eq!((save.info().format, save.info().game), ("json", None));
            let document = save.to_json().unwrap();
            assert!(
                savelens::write(document.as_bytes()).unwrap() == bytes,
                "{file}"
            );
        }
    }
}

#[test]
fn only_the_edited_values_change_and_the_encoding_stays() {
    let mut save = open(SAVE);
    assert_eq!(get(&save, "/player/seed"), "9007199254740993");
    save.set("/player/gold", "99").unwrap();
    save.set("/player/name", "\"Zoë\"").unwrap();
    let expected = text(SAVE).replace("1250", "99").replace("Wanderer", "Zoë");
    assert_eq!(written(&save), expected);
}

#[test]
fn new_values_are_what_was_given() {
    let mut save = open(SAVE);
    let edits = json!([
        { "op": "add", "path": "/visited/-", "value": "Harbour" },
        { "op": "add", "path": "/inventory/0", "value": { "id": "map", "marks": [1, 2] } },
        { "op": "add", "path": "/pet", "value": { "type": "cat", "value": 3 } },
        { "op": "replace", "path": "/companion", "value": { "name": "Fox" } },
        { "op": "replace", "path": "/player/gold", "value": 12.5 },
        { "op": "remove", "path": "/version" },
    ]);
    save.apply_json(edits.to_string()).unwrap();
    save.insert("/level", Some(r#"{"type": "integer", "value": 4}"#))
        .unwrap();

    let mut expected: Value = serde_json::from_str(&text(SAVE)).unwrap();
    expected["visited"] = json!(["Harbour"]);
    let inventory = expected["inventory"].as_array_mut().unwrap();
    inventory.insert(0, edits[1]["value"].clone());
    expected["pet"] = edits[2]["value"].clone();
    expected["companion"] = edits[3]["value"].clone();
    expected["player"]["gold"] = json!(12.5);
    expected["level"] = json!(4);
    expected.as_object_mut().unwrap().remove("version");
    assert_eq!(
        serde_json::from_str::<Value>(&written(&save)).unwrap(),
        expected
    );
    refused(
        save.set("/player/speed", "\"fast\""),
        Code::InvalidValue,
        "fast",
    );
}

#[test]
fn our_own_json_is_not_taken_for_a_save() {
    let document = open(SAVE).to_json().unwrap();
    refused(Save::open(document), Code::Document, "exported");
    let lens = r#"{"lens":1,"id":"a","match":{"has":["/player"]}}"#;
    refused(Save::open(lens), Code::Companion, "lens");
    let patch = r#"[{"op":"remove","path":"/version"}]"#;
    refused(Save::open(patch), Code::Companion, "edits");
}

#[test]
fn broken_json_says_where_and_other_text_is_not_called_json() {
    refused(Save::open(&text(SAVE)[..40]), Code::Syntax, "cut off");
    refused(
        Save::open("[{\"a\": 1},]"),
        Code::Syntax,
        "line 1, column 11",
    );
    let log = "[12:00] The game has started\n";
    refused(Save::open(log), Code::Unrecognised, "text file");
}
