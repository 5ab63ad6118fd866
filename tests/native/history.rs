//! Edits as data: apply, edits and revert.

use savelens::{Code, Edit, Save};
use serde_json::{Value, json};

use crate::{generator::utf16, support::*};

const ADVENTURE: &str = "unreal/ue5.sav";

fn apply(save: &mut Save, edits: Value) -> savelens::Result<Vec<String>> {
    save.apply_json(edits.to_string())
}

/// Asserts that the edits make the same file of the original: through either of their texts, and
/// rewritten for other saves.
#[track_caller]
pub fn assert_replays(save: &Save) {
    let edits = save.edits();
    for text in [
        serde_json::to_string(&edits).unwrap(),
        Edit::list_to_json(&edits),
        Edit::list_to_json(&save.portable_edits().unwrap().with_omissions),
    ] {
        let mut again = Save::open(save.original()).unwrap();
        again
            .apply_json(&text)
            .unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert!(
            again.to_bytes().unwrap() == save.to_bytes().unwrap(),
            "{text}"
        );
    }
}

#[test]
fn a_patch_has_every_operation_and_is_one_step() {
    let mut save = open(ADVENTURE);
    let places = get(&save, "/VisitedPlaces");
    let edits = json!([
        {"op": "test", "path": "/Player/Gold", "value": 1250.0},
        {"op": "test", "path": "/Player", "value": get(&save, "/Player"), "comment": "ignored"},
        {"op": "replace", "path": "/Player/Gold", "value": 9},
        {"op": "add", "path": "/Player/Level", "value": 4},
        {"op": "add", "path": "/VisitedPlaces/-", "value": "Lighthouse"},
        {"op": "move", "from": "/VisitedPlaces/0", "path": "/VisitedPlaces/3"},
        {"op": "add", "path": "/Quests/New", "value": 3},
        {"op": "move", "from": "/Quests/New", "path": "/Quests/Renamed"},
        {"op": "remove", "path": "/Quests/FindTheFerry"},
        {"op": "copy", "from": "/Player/Gold", "path": "/Player/Savings"},
        {"op": "copy", "from": "/Player/Gold", "path": "/Player/Inventory/0/Count"},
        {"op": "copy", "from": "/Player/Inventory/0", "path": "/Player/Inventory/-"},
    ]);
    assert_eq!(apply(&mut save, edits).unwrap(), [""; 0]);
    let again = reopen(&save);
    assert_eq!(
        get(&again, "/VisitedPlaces"),
        json!([places[1], places[2], "Lighthouse", places[0]])
    );
    assert_eq!(
        column(&again, "/Quests", "key"),
        json!(["MendTheMill", "Renamed"])
    );
    for (path, value) in [
        ("/Player/Level", 4),
        ("/Player/Savings", 9),
        ("/Player/Inventory/4/Count", 9),
    ] {
        assert_eq!(get(&again, path), value, "{path}");
    }
    assert_replays(&save);
    assert_eq!(save.changes().len(), 1);
    assert!(save.undo() && !save.info().edited && save.edits().is_empty());
}

#[test]
fn a_failed_edit_is_named_and_undoes_the_ones_before_it() {
    let mut save = open(ADVENTURE);
    let first = json!({"op": "replace", "path": "/Player/Gold", "value": 1});
    let cases = [
        (
            json!({"op": "test", "path": "/Player/Gold", "value": 1250}),
            Code::TestFailed,
        ),
        (
            json!({"op": "test", "path": "/Player/Gold", "value": "1"}),
            Code::TestFailed,
        ),
        (
            json!({"op": "test", "path": "/Player", "value": {"Gold": 1}}),
            Code::TestFailed,
        ),
        (
            json!({"op": "test", "path": "/Nothing", "value": 1}),
            Code::TestFailed,
        ),
        (
            json!({"op": "test", "path": "@gold", "value": 1}),
            Code::TestFailed,
        ),
        (
            json!({"op": "replace", "path": "/Nothing", "value": 1}),
            Code::NotFound,
        ),
        (
            json!({"op": "replace", "path": "/Player/Gold"}),
            Code::InvalidValue,
        ),
        (
            json!({"op": "move", "from": "/Player", "path": "/Player/Twin"}),
            Code::InvalidValue,
        ),
        (
            json!({"op": "set", "path": "/Player/Gold", "value": 1}),
            Code::InvalidValue,
        ),
        (json!({"op": "run", "path": "@nothing"}), Code::NotFound),
    ];
    for (second, code) in cases {
        let error = apply(&mut save, json!([first, second])).unwrap_err();
        assert_eq!((error.code(), error.edit()), (code, Some(1)), "{error}");
        assert!(error.to_string().starts_with("edit 2: "), "{error}");
    }
    refused(
        apply(&mut save, first),
        Code::InvalidValue,
        "a list of edits",
    );
    assert!(!save.info().edited);
    assert_eq!(save.set("/Nothing", "1").unwrap_err().edit(), None);
}

#[test]
fn each_edit_of_a_patch_sees_the_game_as_the_last_one_left_it() {
    let mut save = open("tears-of-the-kingdom/progress.sav");
    let names = column(&save, "@materials", "item");
    let edits = json!([
        {"op": "test", "path": "@rupees", "value": 1337},
        {"op": "replace", "path": "@rupees", "value": 9999},
        {"op": "remove", "path": "@materials/0"},
        {"op": "test", "path": "@materials/0/item", "value": names[1]},
        {"op": "copy", "from": "@materials/0/count", "path": "@rupees"},
    ]);
    apply(&mut save, edits).unwrap();
    assert_eq!(get(&save, "@rupees"), get(&save, "@materials/0/count"));
    assert_replays(&save);
}

#[test]
fn a_patch_is_read_as_editors_save_it() {
    let text = "[\r\n{\"op\": \"replace\", \"path\": \"/SlotName\", \"value\": \"Žďár\"}\r\n]\r\n";
    let marked = format!("\u{FEFF}{text}");
    for file in [marked.clone().into_bytes(), utf16(text), utf16(&marked)] {
        let mut save = open(ADVENTURE);
        save.apply_json(file).unwrap();
        assert_eq!(get(&save, "/SlotName"), "Žďár");
    }
}

#[test]
fn a_preview_tells_what_would_change_and_changes_nothing() {
    let mut save = open(ADVENTURE);
    let edits = [Edit::replace("/Player/Gold", 5.0)];
    let preview = save.preview(&edits).unwrap();
    assert!(!save.info().edited);
    save.apply(&edits).unwrap();
    assert_eq!(preview.changes.len(), 1);
    assert_eq!(preview.changes, save.changes()[0].changes);
}

#[test]
fn every_kind_of_call_is_among_the_edits() {
    let mut save = open(ADVENTURE);
    save.set_typed("/SlotName", "bare words").unwrap();
    save.set_bytes("/Explored", &[1, 2, 3]).unwrap();
    save.duplicate("/Player/Inventory/1").unwrap();
    save.duplicate("/Quests/FindTheFerry").unwrap();
    save.insert("/VisitedPlaces/1", None).unwrap();
    let gold = save.export_node("/Player/Gold").unwrap();
    let as_float = gold.replace("IntProperty", "FloatProperty");
    save.import_node("/Player/Gold", &utf16(&as_float)).unwrap();
    let whole = save.to_json().unwrap().replace("bare words", "other words");
    save.import_node("", whole.as_bytes()).unwrap();
    assert_eq!(save.edits().len(), 7);
    assert_replays(&save);
}

/// Makes each edit a step, reverts the first, and compares with a save that never had it.
#[track_caller]
fn assert_reverts(name: &str, edits: &[Edit]) {
    let (mut save, mut expected) = (open(name), open(name));
    for edit in edits {
        save.apply(std::slice::from_ref(edit)).unwrap();
    }
    assert_eq!(save.changes().len(), edits.len());
    save.revert(0).unwrap();
    expected.apply(&edits[1..]).unwrap();
    assert!(save.to_bytes().unwrap() == expected.to_bytes().unwrap());
    assert_replays(&save);
}

#[track_caller]
fn assert_refuses_to_revert(name: &str, edits: &[Edit]) {
    let mut save = open(name);
    for edit in edits {
        save.apply(std::slice::from_ref(edit)).unwrap();
    }
    let last = save.changes().pop().unwrap().label;
    refused(save.revert(0), Code::Unsupported, &last);
    assert_eq!(save.edits(), edits);
}

#[test]
fn a_revert_keeps_the_later_steps_that_still_hit_the_same_thing() {
    let count = |index| Edit::replace(format!("/Player/Inventory/{index}/Count"), 77.0);
    let append = |name| Edit::add("/VisitedPlaces/-", name);
    let by_key = Edit::replace("/Quests/MendTheMill", 9.0);
    let purse = Edit::replace_json("/Player", r#"{"Gold": 1}"#);
    for edits in [
        [Edit::remove("/Player/Inventory/2"), count(1)],
        [Edit::add_blank("/Player/Inventory/-"), count(3)],
        [append("\"A\""), append("\"B\"")],
        [Edit::remove("/Quests/FindTheFerry"), by_key],
        [purse, count(0)],
        [count(0), Edit::remove("/Player/Inventory/0")],
        [
            Edit::replace("/Player/Gold", 1.0),
            Edit::replace("/Player/Gold", 1250.0),
        ],
    ] {
        assert_reverts(ADVENTURE, &edits);
    }
}

#[test]
fn a_revert_is_refused_where_a_later_step_would_hit_something_else() {
    let count = |index| Edit::replace(format!("/Player/Inventory/{index}/Count"), 77.0);
    let remove = || Edit::remove("/Player/Inventory/0");
    let mut reversed = get(&open(ADVENTURE), "/Player/Inventory");
    reversed.as_array_mut().unwrap().reverse();
    let gold = || Edit::replace("/Player/Gold", 1.0);
    let [one, two] = [0, 1].map(|index| format!("/Player/Inventory/{index}"));
    for edits in [
        [remove(), count(0)],
        [remove(), remove()],
        [remove(), Edit::add_blank("/Player/Inventory/2")],
        [
            Edit::Move {
                from: one,
                path: two,
            },
            count(1),
        ],
        [
            Edit::replace_json("/Player/Inventory", &reversed.to_string()),
            count(0),
        ],
        [
            Edit::add("/Quests/New", "1"),
            Edit::replace("/Quests/New", 2.0),
        ],
        [
            Edit::remove("/Quests/FindTheFerry"),
            Edit::add("/Quests/FindTheFerry", "7"),
        ],
    ] {
        assert_refuses_to_revert(ADVENTURE, &edits);
    }
    let mut save = open(ADVENTURE);
    save.apply(&[gold()]).unwrap();
    save.apply_as("The fix", &[Edit::test("/Player/Gold", "1"), remove()])
        .unwrap();
    refused(save.revert(0), Code::Unsupported, "The fix");
    refused(save.revert(2), Code::NotFound, "among the 2");
}

#[test]
fn a_revert_runs_the_later_actions_of_a_game_again() {
    let name = "tears-of-the-kingdom/progress.sav";
    let add = |item| Edit::run("@materials/add", Some(item));
    let remove = || Edit::run("@materials/0/remove", None);
    assert_reverts(name, &[add("Item_Ore_E"), add("Item_Ore_F")]);
    assert_refuses_to_revert(name, &[remove(), remove()]);
    let raw = Edit::replace("/Pouch.Material.Content.StockNum/0", 123.0);
    assert_refuses_to_revert(name, &[remove(), raw]);
}

#[test]
fn a_revert_keeps_a_later_edit_of_a_row_whose_neighbours_it_changes() {
    let lens = json!({
        "lens": 1, "id": "bag", "title": "Bag", "match": { "class": "AdventureSave" },
        "tables": [{
            "id": "bag", "rows": "/Player/Inventory",
            "columns": [{ "id": "item", "path": "/Id" }, { "id": "count", "path": "/Count" }],
        }],
    });
    let mut save = open(ADVENTURE);
    save.attach(lens.to_string().as_bytes()).unwrap();
    let rename = Edit::replace("/Player/Inventory/*/Id", "Junk");
    save.apply(&[rename, Edit::remove("/Player/Inventory/3")])
        .unwrap();
    save.set("@bag/2/count", "50").unwrap();
    save.revert(0).unwrap();
    assert_eq!(changed_paths(&save), ["/Player/Inventory/2/Count"]);

    save.remove("/Player/Inventory/0").unwrap();
    save.set("@bag/0/count", "60").unwrap();
    refused(save.revert(1), Code::Unsupported, "something else");
}

#[test]
fn a_json_save_follows_rfc_6902() {
    let text = r#"{"gold": 10, "code": "10", "list": [1, 2], "pet": {"name": "Rex", "age": 3}}"#;
    let mut save = Save::open(text.as_bytes()).unwrap();
    for path in ["/list/01", "/list/+1"] {
        refused(save.get(path), Code::NotFound, "leading zero");
        refused(save.insert(path, Some("5")), Code::NotFound, "position");
    }
    let failures = [
        ("/code", "10", r#"expect 10 here, and it has "10""#),
        ("/gold", r#""10""#, r#"expect "10" here, and it has 10"#),
        ("/pet", r#"{"Name": "Rex", "age": 3}"#, "an object"),
    ];
    for (path, value, text) in failures {
        refused(
            save.apply(&[Edit::test(path, value)]),
            Code::TestFailed,
            text,
        );
    }
    let edits = json!([
        {"op": "add", "path": "/Gold", "value": 1},
        {"op": "copy", "from": "/gold", "path": "/GOLD"},
        {"op": "add", "path": "/pet", "value": {"name": "Tom"}},
        {"op": "add", "path": "/code", "value": [10]},
    ]);
    apply(&mut save, edits).unwrap();
    assert_eq!(
        serde_json::from_slice::<Value>(&save.to_bytes().unwrap()).unwrap(),
        json!({
            "gold": 10, "code": [10], "list": [1, 2], "pet": {"name": "Tom"}, "Gold": 1, "GOLD": 10,
        })
    );
}

#[test]
fn undo_and_redo_reach_the_states_whose_trees_were_let_go() {
    let mut save = open("unreal/every-type-ue5.sav");
    let mut sums = vec![sha256(&save.bytes("/Many").unwrap())];
    for step in 0..700 {
        let path = format!("/Many/{}", step * 3);
        match step % 3 {
            0 => save.set(&path, "-1"),
            1 => save.insert(&path, Some("-2")),
            _ => save.remove(&path),
        }
        .unwrap();
        sums.push(sha256(&save.bytes("/Many").unwrap()));
    }
    for sum in sums.iter().rev().skip(1) {
        assert!(save.undo() && sha256(&save.bytes("/Many").unwrap()) == *sum);
    }
    for sum in &sums[1..] {
        assert!(save.redo() && sha256(&save.bytes("/Many").unwrap()) == *sum);
    }
}

#[test]
fn copies_cannot_make_a_save_of_any_size() {
    let mut save = open(ADVENTURE);
    save.set_bytes("/Explored", &vec![1; 100_000]).unwrap();
    let copy = |path: String| Edit::Copy {
        from: "/Player".into(),
        path,
    };
    let seed = Edit::Copy {
        from: "/Explored".into(),
        path: "/Player/Explored".into(),
    };
    save.apply(&[seed]).unwrap();
    let doubling: Vec<_> = (0..200).map(|n| copy(format!("/Player/Copy{n}"))).collect();
    refused(save.preview(&doubling), Code::Limit, "copies");
    let mut one_by_one = doubling.chunks(1).map(|edit| save.apply(edit));
    refused(
        one_by_one.find(Result::is_err).unwrap(),
        Code::Limit,
        "copies",
    );
}
