//! What the kit makes is compared, byte for byte, with what the JSON document's importer makes.

use std::rc::Rc;

use super::*;
use crate::{
    bytes::Result,
    codec::json::Document,
    format,
    tree::{Draft, Place, Tree, Writer},
};

fn draft_of(file: Vec<u8>) -> Draft {
    let parsed = format::load(&file.into(), &Default::default())
        .unwrap()
        .parsed;
    Draft::new(&Tree::new(parsed.root, Rc::new(parsed.names)))
}

fn fixture(name: &str) -> Draft {
    draft_of(std::fs::read(format!("{}/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap())
}

fn bytes_at(draft: &Draft, path: &str) -> Vec<u8> {
    Writer::collect(|out| out.node(draft.tree.resolve(path).unwrap().node())).unwrap()
}

/// Checks that `edit` gives the root the property `Made` that `entry` describes.
fn assert_makes(name: &str, entry: &str, edit: impl Fn(&mut Draft, &Place) -> Result<Place>) {
    let (mut made, mut imported) = (fixture(name), fixture(name));
    let root = root(&made);
    edit(&mut made, &root).unwrap();
    let entry = Document::parse(entry.as_bytes()).unwrap();
    imported.insert("/Made", Some(entry.root())).unwrap();
    assert_eq!(bytes_at(&made, "/Made"), bytes_at(&imported, "/Made"));
}

#[test]
fn structs_go_into_a_list_that_was_left_out() {
    let row = r#"[
        {"name": "Id", "type": "NameProperty", "value": "Rope"},
        {"name": "Held", "type": "BoolProperty", "value": true},
        {"name": "Wear", "type": "FloatProperty", "value": 160526.625}
    ]"#;
    for (name, struct_name) in [
        ("unreal/ue4.sav", "Item"),
        ("unreal/every-type-ue5.sav", "Item(/Script/Sample)"),
        ("state-of-decay-2/SaveUser.sav", "Item"),
    ] {
        let entry = format!(
            r#"{{"type": "ArrayProperty(StructProperty({struct_name}))", "value": [{row}, {row}]}}"#
        );
        assert_makes(name, &entry, |draft, root| {
            let list = List::of_structs("Made", struct_name);
            let item = Fields::new().name("Id", "Rope").bool("Held", true);
            let first = list.push(draft, root, item.float("Wear", 160_526.626))?;
            list.push(draft, root, &first)
        });
    }
}

#[test]
fn a_map_takes_an_entry_but_no_key_twice() {
    const MAP: List = List::typed("Made", "MapProperty(NameProperty, IntProperty)");
    let entry = r#"{"type": "MapProperty(NameProperty, IntProperty)",
                    "value": [{"key": "Rope", "value": 3}]}"#;
    assert_makes("unreal/ue4.sav", entry, |draft, root| {
        let added = MAP.push(draft, root, Fields::entry("Rope", 3));
        assert!(MAP.push(draft, root, Fields::entry("Rope", 4)).is_err());
        added
    });
}

#[test]
fn a_value_takes_the_type_of_its_node_or_is_refused() {
    let mut draft = fixture("unreal/every-type-ue5.sav");
    let old = root(&draft);
    set(&mut draft, &old, "Float", 0.1).unwrap();
    set(&mut draft, &old, "NotInThisVersion", 1).unwrap();
    assert!(set(&mut draft, &old, "Int8", 128).is_err());
    assert!(set(&mut draft, &old, "Int", 0.5).is_err());
    assert!(set(&mut draft, &old, "Float", 1e39).is_err());
    assert!(set(&mut draft, &old, "Wide", "a\0b").is_err());
    assert!(draft.changes().is_empty());
    set(&mut draft, &old, "UInt64", u64::MAX - 1).unwrap();
    set(&mut draft, &old, "Enum", "Fast").unwrap();
    assert_eq!(text(&root(&draft), "UInt64"), "18446744073709551614");
    assert_eq!(text(&root(&draft), "Enum"), "EMode::Fast");
}

#[test]
fn a_json_object_is_laid_out_like_its_neighbours() {
    let mut draft = draft_of(b"{\n\t\"Rows\": [\n\t\t1\n\t]\n}".into());
    let rows = root(&draft).at("Rows").unwrap();
    let row = Fields::new().with("Id", "A\"").with("Tags", New::EMPTY);
    push(&mut draft, &rows, row.with("At", vec![0.5.into()])).unwrap();
    let expected = "{\n\t\"Rows\": [\n\t\t1,\n\t\t{\n\t\t\t\"Id\": \"A\\\"\",\n\t\t\t\"Tags\": [],\
                    \n\t\t\t\"At\": [\n\t\t\t\t0.5\n\t\t\t]\n\t\t}\n\t]\n}";
    assert_eq!(String::from_utf8(bytes_at(&draft, "")).unwrap(), expected);
}

#[test]
fn a_game_data_key_takes_its_sorted_place() {
    let mut draft = fixture("tears-of-the-kingdom/slot_00/progress.sav");
    let keys = root(&draft).at("Game").unwrap();
    push(&mut draft, &keys, 7_u64).unwrap();
    assert_eq!(text(&root(&draft), "Game/0"), "7");
}

#[test]
fn a_scimitar_object_is_made_or_copied() {
    const LIST: &str = "/AssassinSaveGameData/TraineesGuildManagerSaveData/AliveTraineeSettings";
    let mut draft = fixture("brotherhood/rome/ACBROTHERHOODSAVEGAME0.SAV");
    let list = draft.tree.resolve(LIST).unwrap();
    let object = Fields::of_class("Item").scimitar("Count", "u32", "", 3);
    let made = push(
        &mut draft,
        &list,
        object.scimitar("Of", "asset", "Entity", 9),
    )
    .unwrap();
    let copy = push(&mut draft, &list, &made).unwrap();
    let entries = br#"[[{"name": "$class", "value": "Item"},
        {"name": "Count", "type": "u32", "value": 3},
        {"name": "Of", "type": "asset", "class": "Entity", "value": 9}]]"#;
    let entries = Document::parse(entries).unwrap();
    let imported = list.opened().unwrap().shape.import(entries.root()).unwrap();
    let expected = Writer::collect(|out| out.children(imported.expect_children()?)).unwrap();
    assert_eq!(bytes_at(&draft, &made.path()), expected);
    assert_eq!(bytes_at(&draft, &copy.path()), expected);
}
