//! JSON within a string, and the step `$json`.

use savelens::{Code, Edit, Save};
use serde_json::{Value, json};

use super::every_format::paths_found;
use crate::{history::assert_replays, support::*};

fn inner(gold: u32) -> String {
    let flags = json!({ "door": "a\"b" }).to_string();
    let items = r#"[{"id": "rope", "count": 1.50}]"#;
    format!(
        r#" {{"gold": {gold}, "items": {items}, "flags": {}}} "#,
        json!(flags)
    )
}

fn outer(inner: &str) -> String {
    format!(r#"{{"motto": "{{0}}", "data": {}}}"#, json!(inner))
}

fn made(gold: u32) -> Save {
    Save::open(outer(&inner(gold))).unwrap()
}

fn written(save: &Save) -> String {
    String::from_utf8(save.to_bytes().unwrap()).unwrap()
}

#[test]
fn the_string_still_reads_as_a_string() {
    let save = made(786);
    assert_eq!(get(&save, ""), json!({"motto": "{0}", "data": inner(786)}));
    let rows = save.children("", 0, 9).unwrap();
    let rows: Vec<_> = rows.iter().map(|row| (row.count, row.holds_json)).collect();
    assert_eq!(rows, [(0, false), (0, true)]);
    let document: Value = serde_json::from_str(&save.to_json().unwrap()).unwrap();
    let entry = &document["root"]["value"][1];
    assert_eq!([&entry["type"], &entry["value"]], ["string", &inner(786)]);
    assert_eq!(save.diff(&made(5), 9).unwrap()[0].path, "/data");
    refused(save.get("/motto/$json"), Code::NotFound, "nothing below");
    refused(save.get("/data/silver"), Code::NotFound, "$json");
}

#[test]
fn an_edit_within_it_changes_only_that_value() {
    let mut save = made(786);
    assert_eq!(get(&save, "/data/$json/items/*/count"), json!([1.5]));
    assert_eq!(get(&save, "/data/flags/door"), "a\"b");
    save.set("/data/$json/gold", "9").unwrap();
    assert_eq!(save.changes()[0].changes[0].path, "/data/$json/gold");
    assert_eq!(written(&save), outer(&inner(9)));

    save.set("/data/$json/flags/$json/door", r#""c\"d""#)
        .unwrap();
    save.duplicate("/data/$json/items/[id=rope]").unwrap();
    save.remove("/data/$json/items/0/id").unwrap();
    save.revert(0).unwrap();
    let expected = inner(786).replace(r#"a\\\"b"#, r#"c\\\"d"#);
    let expected = expected.replace("[{", r#"[{ "count": 1.50},{"#);
    assert_eq!(written(&save), outer(&expected));
    assert_replays(&save);

    refused(save.set("/data/gold", "true"), Code::InvalidValue, "true");
    refused(save.remove("/data/$json"), Code::Unsupported, "cannot be");
    save.set("/data", r#""plain""#).unwrap();
    assert!(save.get("/data/$json").is_err());
}

#[test]
fn search_compare_and_patches_go_into_it() {
    let (first, second) = (made(786), made(9));
    assert_eq!(
        paths_found(first.search("786")),
        ["/data", "/data/$json/gold"]
    );
    assert_eq!(first.compare(&second, 9).unwrap()[0].1, "/data/$json/gold");

    let other = |gold| outer(&inner(gold).replace("rope", "lamp"));
    let mut third = Save::open(other(1)).unwrap();
    third
        .apply(&first.patch_to(&second).unwrap().edits)
        .unwrap();
    assert_eq!(written(&third), other(9));

    // No edit of a value gives another spelling, so the string is given whole.
    let respelt = Save::open(outer(&inner(9).replace("1.50", "1.5"))).unwrap();
    let edits = first.patch_to(&respelt).unwrap().edits;
    assert_eq!(Vec::from_iter(edits.iter().map(Edit::path)), ["/data"]);
}

#[test]
fn the_generic_overview_shows_its_values() {
    let view = made(786).section("$values").unwrap();
    let paths = Vec::from_iter(view.fields.into_iter().filter_map(|field| field.cell.path));
    let within = ["gold", "flags/$json/door", "flags"].map(|path| format!("/data/$json/{path}"));
    assert_eq!(paths[..2], ["/motto", "/data"]);
    assert_eq!(paths[2..], within);
    assert_eq!(view.tables[0].count, 1);
}

#[test]
fn half_of_a_surrogate_pair_is_not_lost_to_an_edit() {
    let mut save = Save::open(r#"{"data": "{\"gold\": 1, \"name\": \"\ud800\"}"}"#).unwrap();
    refused(save.set("/data/$json/gold", "2"), Code::NotFound, "below");
}

#[test]
fn the_strings_of_other_formats_hold_it_too() {
    for (name, path) in [
        ("serialisers/farm.xml", "/Farm/Name"),
        ("serialisers/slot.ini", "/map/scale"),
        ("serialisers/save.nrbf", "/Name"),
    ] {
        let mut save = open(name);
        save.set(path, &json!(r#"{"a":"<"}"#).to_string()).unwrap();
        let mut save = reopen(&save);
        save.set(&format!("{path}/$json/a"), r#""&&""#).unwrap();
        assert_eq!(get(&reopen(&save), path), r#"{"a":"&&"}"#, "{name}");
    }
}
