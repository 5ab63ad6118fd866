//! Lookups, lazy tables, and the parts of a lens that only some files or versions have.

use savelens::{Code, Control, Save};
use serde_json::{Value, json};

use super::{SAVE, attach};
use crate::support::*;

const LINKED: &[u8] = include_bytes!("linked.json");

fn with_lens(mut save: Save) -> Save {
    save.attach(LINKED).unwrap();
    save
}

fn json_save(value: &Value) -> Save {
    Save::open(value.to_string().into_bytes()).unwrap()
}

fn town() -> Save {
    let slot = |item, count| json!({ "Item": item, "Count": count });
    with_lens(json_save(&json!({
        "Player": {},
        "People": [
            { "Id": "ghost", "Name": "Boo", "Kind": "Ghost" },
            {
                "Id": "ada", "Name": "Ada", "House": 7, "Friend": "gone",
                "Skills": ["Sail", "Sail"], "Known": ["Row"],
            },
            { "Id": "nameless" },
            { "Id": "nobody", "Name": "Nobody" },
            { "OldId": "bo", "Name": "Bo", "House": 9, "Friend": "ada" },
        ],
        "Houses": [
            { "Deed": { "Id": 3 }, "Box": "a" },
            {
                "Deed": { "Id": 7 }, "Box": "b", "East": 1250, "North": 40,
                "Signs": [{ "Of": "bo", "Text": "Bo" }, { "Of": "ada", "Text": "Ada" }],
            },
        ],
        "Boxes": [
            { "Id": "a", "Slots": [slot("Coal", 1)] },
            { "Id": "b", "Slots": [slot("Rope", 3), slot("None", 0), slot("SilverKey", 1)] },
        ],
    })))
}

fn town_with_diary() -> Save {
    let mut save = town();
    let diary = json!({ "Of": "ada", "Seen": ["Cave"], "Years": [{}, { "Toll": true }] });
    let bytes = diary.to_string().into_bytes();
    save.attach_file("People/ada.json", bytes).unwrap();
    save
}

#[test]
fn rows_are_left_out_by_a_path_a_selector_or_a_value() {
    let save = town();
    assert_eq!(column(&save, "@people", "name"), json!(["Ada", "Bo"]));
    assert_eq!(get(&save, "@people/bo/name"), "Bo");
}

#[test]
fn a_lookup_leads_to_columns_copies_and_tables() {
    let mut save = town();
    assert_eq!(get(&save, "@people/ada/goods"), "Hemp rope, Silver Key");
    save.set("@people/ada/items/Rope/count", "5").unwrap();
    save.set("@people/ada/name", r#""Eve""#).unwrap();
    save.set("@people/ada/x", "30").unwrap();
    let expected = [
        "/People/1/Name",
        "/Houses/1/East",
        "/Houses/1/Signs/1/Text",
        "/Boxes/1/Slots/0/Count",
    ];
    let mut changed = changed_paths(&save);
    changed.sort_by_key(|path| expected.iter().position(|known| known == path));
    assert_eq!(changed, expected);
    assert_eq!(get(&save, "/Houses/1/East"), 1300);

    save.set("/Houses/1/Box", r#""a""#).unwrap();
    assert_eq!(get(&save, "@people/ada/goods"), "Coal");
}

#[test]
fn a_lookup_that_finds_nothing_hides_what_starts_there_and_says_why() {
    let save = town();
    let details = save.row_details("@people/bo").unwrap();
    assert_eq!(details.notes, ["Has no house."]);
    assert!(details.tables.is_empty() && details.counters.is_empty());
    refused(save.get("@people/bo/items"), Code::NotFound, "Has no house");
    assert!(save.row_details("@people/ada").unwrap().notes.is_empty());
    assert!(save.lenses()[0].lacks.is_empty(), "{:?}", save.lenses());
}

#[test]
fn a_row_has_checklists_in_another_file_and_layers_for_them() {
    let mut save = town_with_diary();
    let done = |save: &Save, id| column(save, &format!("@people/ada/{id}"), "done");
    assert_eq!(done(&save, "deeds"), json!([false, true]));
    save.set("@people/ada/travels/Mill/done", "true").unwrap();
    assert_eq!(get(&save, "/$files/*/data/Seen"), json!([["Cave", "Mill"]]));

    let layers = save.layers();
    let labels: Vec<_> = layers.iter().map(|layer| &*layer.label).collect();
    assert_eq!(labels, ["people", "Travels of Ada"]);
    assert_eq!(layers[0].features[0].points, [[25.0, -4.0]]);
    assert_eq!(layers[1].features[0].done, Some(true));
    let counters = save.row_details("@people/ada").unwrap().counters;
    assert_eq!(counters[0].layer.as_deref(), Some("Travels of Ada"));
}

#[test]
fn what_is_not_strict_is_no_warning_and_a_new_row_brings_its_copies() {
    let mut save = town();
    assert!(save.problems().is_empty(), "{:?}", save.problems());
    let add = "@people/ada/skills/add";
    refused(save.run(add, Some("Sail")), Code::InvalidValue, "already");
    save.run(add, Some("Row")).unwrap();
    save.run(add, Some("Dive")).unwrap();
    assert_eq!(get(&save, "/People/1/Known"), json!(["Row", "Dive"]));
}

#[test]
fn when_chooses_sections_fields_copies_and_omitted_types() {
    let labels = |save: &Save| Vec::from_iter(save.sections().into_iter().map(|it| it.label));
    assert_eq!(labels(&town()), ["town", "All values"]);
    let mut old = with_lens(open(SAVE));
    assert_eq!(labels(&old), ["alone", "All values"]);
    assert!(old.lenses()[0].lacks.is_empty(), "{:?}", old.lenses());

    let mut new = open(SAVE);
    let copy = json!([{ "op": "copy", "from": "/Player/Name", "path": "/Journal" }]);
    new.apply_json(copy.to_string()).unwrap();
    let mut new = with_lens(reopen(&new));
    for (save, luck, level, type_name) in [(&mut old, 0, 14, "Int"), (&mut new, 1, 20, "Byte")] {
        assert_eq!(get(save, "@luck"), luck);
        save.set("@luck", "7").unwrap();
        save.set("@gold", "20").unwrap();
        let saved = reopen(save);
        assert_eq!(saved.row("/Player/Luck").unwrap().type_name, type_name);
        assert_eq!(get(&saved, "/Player/Level"), level);
    }
}

#[test]
fn a_lens_may_be_for_several_classes() {
    let classes = |classes| json!({ "match": { "class": classes } });
    attach(&mut open(SAVE), classes(["Other", "AdventureSave"])).unwrap();
    let refusal = attach(&mut open(SAVE), classes(["One", "Other"]));
    refused(refusal, Code::InvalidValue, "of the class One or Other");
}

#[test]
fn a_lazy_table_may_be_long_but_not_wide_and_takes_its_controls_from_the_lens() {
    let mut save = open(SAVE);
    save.set_bytes("/Explored", &vec![9; 600_000]).unwrap();
    let table = |id: usize, columns: usize| {
        let column = |id: usize| json!({ "id": format!("c{id}"), "path": "", "usual": [0, 9] });
        let columns: Vec<_> = (0..columns).map(column).collect();
        json!({ "id": format!("t{id}"), "rows": "/Explored", "lazy": true, "columns": columns })
    };
    attach(&mut save, json!({ "tables": [table(0, 1)] })).unwrap();
    assert_eq!(get(&save, "@t0/599999/c0"), 9);
    let head = save.table_head("@t0").unwrap();
    assert_eq!(head.columns[0].control, Control::Number);

    let tables: Vec<_> = (0..5).map(|id| table(id, 50)).collect();
    let refusal = attach(&mut save, json!({ "tables": tables }));
    refused(refusal, Code::Limit, "250 columns in lazy tables");
}

#[test]
fn a_mistake_in_a_lookup_is_named() {
    let lens = |lookups: Value, path| {
        let columns = json!([{ "id": "a", "path": path }]);
        let table = json!({ "id": "t", "rows": "/Player", "lookups": lookups, "columns": columns });
        json!({ "tables": [table] })
    };
    let lookup = |path: &str, list| json!({ "path": path, "in": list, "by": "/Id" });
    let mut save = open(SAVE);
    let item = json!({ "item": lookup("/Name", "/Player/Inventry") });
    let refusal = attach(&mut save, lens(item.clone(), "{itme}/Count"));
    refused(refusal, Code::InvalidValue, "did you mean \"item\"");
    attach(&mut save, lens(item, "{item}/Count")).unwrap();
    assert_eq!(save.lenses()[0].lacks[0].place, "/tables/0/lookups/item/in");

    let mut chain = json!({ "l0": lookup("/Name", "/Quests") });
    for step in 1..9 {
        chain[format!("l{step}")] = lookup(&format!("{{l{}}}/Id", step - 1), "/Quests");
    }
    refused(attach(&mut save, lens(chain, "")), Code::Limit, "9 lookups");
}
