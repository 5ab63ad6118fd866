//! What a checklist's tick finds and writes, by the kind of key and the format.

use savelens::Save;
use serde_json::{Value, json};

use crate::{generator::nrbf, support::*};

/// `file` with the checklist `@list`, whose entries have these keys.
fn listing(file: impl Into<Vec<u8>>, keys: &[&str], mut checklist: Value) -> Save {
    let mut save = Save::open(file).unwrap();
    let names = keys.iter().map(|key| (key.to_string(), json!("")));
    (checklist["id"], checklist["of"]) = (json!("list"), Value::Object(names.collect()));
    let lens = json!({
        "lens": 1, "id": "own", "match": { "size": save.info().payload_bytes },
        "checklists": [checklist],
    });
    save.attach(lens.to_string().as_bytes()).unwrap();
    save
}

fn text_of(save: &Save) -> String {
    String::from_utf8(save.to_bytes().unwrap()).unwrap()
}

fn badges() -> Save {
    let bits = json!({ "done": "/Badges/$bit{id}" });
    listing(r#"{"Badges":2}"#, &["1", "2", "5"], bits)
}

#[test]
fn a_number_is_an_entrys_key_and_no_position() {
    let mut save = badges();
    assert_eq!(get(&save, "@list/1/done"), true);
    assert!(save.get("@list/0/done").is_err());
    save.set("@list/5/done", "true").unwrap();
    assert_eq!(get(&save, "/Badges"), 0b100010);
    assert_eq!(get(&save, "@list/*/done"), json!([true, false, true]));
    assert_eq!(get(&save, "@list/=5/done"), true);
    assert_eq!(save.changed("@list").unwrap(), ["@list/#2/done"]);
    assert_eq!(get(&save, "@list/#2/done"), true);
    assert_eq!(save.table_head("@list").unwrap().index_mark, "#");
    save.set("@list/*/done", "true").unwrap();
    assert_eq!(get(&save, "/Badges"), 0b100110);

    let mut other = badges();
    other.apply(&save.portable_edits().unwrap().edits).unwrap();
    assert_eq!(get(&other, "/Badges"), 0b100110);
}

#[test]
fn a_mark_on_a_row_or_a_wildcard_is_done_only_if_all_of_it_is() {
    let mut save = badges();
    let done = |save: &Save| {
        let values = save
            .read_many(&["@list/1", "@list/2", "@list/*/done"])
            .values;
        Vec::from_iter(values.into_iter().map(|value| value.unwrap().done))
    };
    assert_eq!(done(&save), [true, false, false]);
    save.set("/Badges", "255").unwrap();
    assert_eq!(done(&save), [true, true, true]);
}

#[test]
fn a_new_flag_is_of_the_kind_of_those_beside_it() {
    for (before, done, after) in [
        (r#"{"f":{"a":4}}"#, "/f/{id}", r#"{"f":{"a":4,"b":1}}"#),
        (
            r#"{"f":{"a":false}}"#,
            "/f/{id}",
            r#"{"f":{"a":false,"b":true}}"#,
        ),
        (r#"{"f":{"b":null}}"#, "/f/{id}", r#"{"f":{"b":true}}"#),
        ("[f]\na=7", "/f/{id}", "[f]\na=7\nb=1"),
        ("<f><s>a</s></f>", "/f/={id}", "<f><s>a</s><s>b</s></f>"),
        (
            "<f><s k=\"a\"/></f>",
            "/f/[@k={id}]",
            "<f><s k=\"a\"/><s k=\"b\"></s></f>",
        ),
    ] {
        let mut save = listing(before, &["a", "b"], json!({ "done": done }));
        assert_eq!(get(&save, "@list/b/done"), false, "{before}");
        save.set("@list/b/done", "true").unwrap();
        assert_eq!(text_of(&save), after);
        assert_eq!(get(&save, "@list/b/done"), true, "{before}");
        save.set("@list/b/done", "false").unwrap();
        assert_eq!(get(&save, "@list/b/done"), false, "{before}");
    }
}

#[test]
fn a_new_entry_of_a_dictionary_is_one_and_no_copy_of_the_last() {
    let mut file = Save::open(nrbf::save()).unwrap();
    file.set("/Kills/*/value", "306").unwrap();
    let kills = json!({ "done": "/Kills/{id}" });
    let mut save = listing(file.to_bytes().unwrap(), &["Zed"], kills);
    save.set("@list/Zed/done", "true").unwrap();
    assert_eq!(get(&reopen(&save), "/Kills/Zed"), 1);
}

#[test]
fn a_flag_is_added_to_a_compound_of_tags() {
    let file = b"\x0A\0\0\x01\0\x04Seen\x01\x01\0\x04Told\0\0";
    let mut save = listing(file, &["Met"], json!({ "done": "/{id}" }));
    save.set("@list/Met/done", "true").unwrap();
    assert_eq!(get(&reopen(&save), "/Met"), 1);
}

#[test]
fn a_number_may_be_spelt_in_hex() {
    let states = json!({ "done": "/f/{id}", "is": "0x10", "reset": "0x02" });
    let mut save = listing(r#"{"f":{"a":16,"b":0}}"#, &["a", "b"], states);
    assert_eq!(get(&save, "@list/*/done"), json!([true, false]));
    save.set("@list/a/done", "false").unwrap();
    save.set("@list/b/done", "true").unwrap();
    assert_eq!(text_of(&save), r#"{"f":{"a":2,"b":16}}"#);
    assert_eq!(get(&save, "/f/b/$bit0x4"), true);
}

#[test]
fn a_match_takes_hex_wildcards_and_long_numbers() {
    let file = r#"{"Magic":255,"At":639012852000000001,"Bag":[{"Id":"Hook"},{"Id":"Rope"}]}"#;
    let fits = |values: &str| {
        let lens = format!(r#"{{"lens":1,"id":"own","match":{{"values":{{{values}}}}}}}"#);
        Save::open(file).unwrap().attach(lens.as_bytes()).is_ok()
    };
    assert!(fits(
        r#""/Magic":"0xFF","/At":639012852000000001,"/Bag/*/Id":"Rope""#
    ));
    assert!(!fits(r#""/Magic":"0xFE""#) && !fits(r#""/Bag/*/Id":"Lamp""#));
}
