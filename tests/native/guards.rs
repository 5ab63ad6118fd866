//! The guards that hold for every format, by whichever route an edit comes.

use savelens::{Code, Edit, Save};
use serde_json::json;

use crate::{
    generator::unreal::{Engine, list},
    support::*,
};

const ADVENTURE: &str = "unreal/ue5.sav";
const LORDS: &str = "manor-lords/saveGame_0.sav";

/// The adventure with one more property, written by way of its document, which keeps any repeats.
fn with_property(entry: serde_json::Value) -> Save {
    let mut document: serde_json::Value =
        serde_json::from_str(&open(ADVENTURE).to_json().unwrap()).unwrap();
    document["root"].as_array_mut().unwrap().insert(1, entry);
    Save::open(savelens::write(document.to_string().as_bytes()).unwrap()).unwrap()
}

fn with_levels(keys: &[i32]) -> Save {
    let entries: Vec<_> = keys
        .iter()
        .map(|key| json!({"key": key, "value": key * 10}))
        .collect();
    with_property(json!({
        "name": "Levels", "type": "MapProperty(IntProperty, IntProperty)", "value": entries
    }))
}

#[test]
fn no_route_repeats_a_key() {
    let mut save = open(ADVENTURE);
    let twice = json!([{"key": "A", "value": 1}, {"key": "A", "value": 2}]);
    let repeating = |path| {
        save.export_node(path)
            .unwrap()
            .replace("MendTheMill", "FindTheFerry")
    };
    let (quests, root) = (repeating("/Quests"), repeating(""));
    let whole = save
        .to_json()
        .unwrap()
        .replace("MendTheMill", "FindTheFerry");
    let property = json!({"type": "MapProperty(NameProperty, IntProperty)", "value": twice});
    let place = save.get("/VisitedPlaces/0").unwrap();
    let outcomes = [
        save.set("/Quests/1/key", "\"FindTheFerry\""),
        save.set("/Quests/1/key", "\"findtheferry\""),
        save.set("/Quests/1", r#"{"key": "FindTheFerry"}"#),
        save.set("/Quests", &twice.to_string()),
        save.set("", &json!({"Quests": twice}).to_string()),
        save.set("/VisitedPlaces/1", &place),
        save.insert("/VisitedPlaces/-", Some(&place)),
        save.insert("/Quests/-", Some(r#"{"key": "FindTheFerry", "value": 1}"#)),
        save.insert("/More", Some(&property.to_string())),
        save.import_node("/Quests", quests.as_bytes()),
        save.import_node("", root.as_bytes()),
        save.import_node("", whole.as_bytes()),
    ];
    for outcome in outcomes {
        refused(outcome, Code::InvalidValue, "twice");
    }
    assert!(!save.info().edited);
}

#[test]
fn a_copied_entry_gets_a_key_of_its_own() {
    let mut save = with_levels(&[1, 2]);
    assert!(save.duplicate("/Levels/0").unwrap()[0].contains("the key \"3\""));
    save.duplicate("/Quests/FindTheFerry").unwrap();
    let again = reopen(&save);
    assert_eq!(column(&again, "/Levels", "key"), json!([1, 3, 2]));
    assert_eq!(
        get(&again, "/Quests/FindTheFerry_2"),
        get(&again, "/Quests/FindTheFerry")
    );
}

#[test]
fn a_repeat_that_the_file_came_with_stays_editable() {
    let mut save = with_levels(&[4, 4]);
    save.set("/Levels/1/value", "5").unwrap();
    let whole = save.to_json().unwrap().replace("1250", "1");
    save.import_node("", whole.as_bytes()).unwrap();
    refused(
        save.insert("/Levels/-", Some(r#"{"key": 4}"#)),
        Code::InvalidValue,
        "twice",
    );
    assert_eq!(column(&reopen(&save), "/Levels", "value"), json!([40, 5]));
}

#[test]
fn an_index_stays_an_index_and_a_key_has_its_own_spelling() {
    let mut save = with_levels(&[1, 4]);
    assert_eq!(get(&save, "/Levels/=4"), 40);
    refused(save.get("/Levels/4"), Code::NotFound, "write =4");
    assert_eq!(save.set("/Levels/0/value", "11").unwrap(), [""; 0]);
    assert!(save.remove("/Levels/1").unwrap()[0].contains("/Levels/=1"));
    assert_eq!(column(&save, "/Levels", "key"), json!([1]));
    save.insert("/Levels/=7", Some("70")).unwrap();
    refused(
        save.insert("/Levels/=7", Some("71")),
        Code::InvalidValue,
        "already there",
    );
    assert_eq!(save.remove("/Levels/=1").unwrap(), [""; 0]);
    assert_eq!(
        get(&reopen(&save), "/Levels"),
        json!([{"key": 7, "value": 70}])
    );
    save.remove("/VisitedPlaces/=Harbour").unwrap();
    refused(
        save.remove("/Levels/0/value"),
        Code::Unsupported,
        "requires",
    );
}

#[test]
fn keys_are_found_in_a_long_map_as_it_changes() {
    let keys: Vec<_> = (0..200).collect();
    let mut save = with_levels(&keys);
    for key in 0..100 {
        save.remove(&format!("/Levels/={}", 2 * key)).unwrap();
        let entry = json!({"key": 1000 + key, "value": key}).to_string();
        save.insert("/Levels/50", Some(&entry)).unwrap();
    }
    for key in 0..100 {
        assert_eq!(
            get(&save, &format!("/Levels/={}", 2 * key + 1)),
            20 * key + 10
        );
        assert_eq!(get(&save, &format!("/Levels/={}", 1000 + key)), key);
        refused(
            save.get(&format!("/Levels/={}", 2 * key)),
            Code::NotFound,
            "no such",
        );
    }
}

#[test]
fn an_array_that_is_set_whole_holds_just_what_was_set() {
    let lords = get(&open(LORDS), "/savedLords");
    let reversed = json!([lords[2], lords[1], lords[0], lords[1]]);
    for value in [json!([lords[1]]), reversed] {
        let mut save = open(LORDS);
        save.set("/savedLords", &value.to_string()).unwrap();
        assert_eq!(get(&reopen(&save), "/savedLords"), value);
    }
    let mut save = open(LORDS);
    refused(
        save.set("/savedLords", "[{}]"),
        Code::InvalidValue,
        "give every field",
    );
    save.insert("/savedLords/-", Some(&lords[1].to_string()))
        .unwrap();
    assert_eq!(get(&save, "/savedLords/3"), lords[1]);
}

#[test]
fn a_structural_edit_on_a_name_never_reaches_the_node_behind_it() {
    let mut save = open(LORDS);
    let node = save.export_node("@treasury").unwrap();
    let moved = Edit::Move {
        from: "@treasury".into(),
        path: "/Treasury".into(),
    };
    let outcomes = [
        save.remove("@favour"),
        save.remove("@treasury"),
        save.duplicate("@favour"),
        save.insert("@favour", Some("1")),
        save.set_bytes("@treasury", &[0; 4]),
        save.import_node("@treasury", node.as_bytes()),
        save.apply(&[moved]),
    ];
    for outcome in outcomes {
        refused(outcome, Code::Unsupported, "@");
    }

    let [mut by_name, mut by_action] = [(); 2].map(|()| open("icarus/Mounts.json"));
    by_name.duplicate("@mounts/0").unwrap();
    by_action.run("@mounts/0/clone", None).unwrap();
    assert!(by_name.to_bytes().unwrap() == by_action.to_bytes().unwrap());
}

#[test]
fn no_route_drops_the_unreadable_rest_of_a_damaged_save() {
    let whole = fixture(ADVENTURE);
    let mut save = Save::open(&whole[..whole.len() - 40]).unwrap();
    let rest = save.bytes("/$rest").unwrap();
    let outcomes = [
        save.set("/$rest", r#"{"raw": ""}"#),
        save.set("", r#"{"$rest": {"raw": ""}}"#),
        save.set_bytes("/$rest", &rest[1..]),
        save.remove("/$rest"),
        save.import_node("", savelens::parse(&whole).unwrap().as_bytes()),
    ];
    for outcome in outcomes {
        outcome.unwrap_err();
    }
    save.insert("/Added", Some(r#"{"type": "IntProperty", "value": 1}"#))
        .unwrap();
    assert!(save.to_bytes().unwrap().ends_with(&rest));
}

#[test]
fn an_array_of_fixed_length_keeps_it_by_every_route() {
    let mut save = open("tears-of-the-kingdom/progress.sav");
    let path = "/Pouch.Weapon.Content.Life";
    let mut document: serde_json::Value = serde_json::from_str(&save.to_json().unwrap()).unwrap();
    let flags = document["root"].as_array_mut().unwrap();
    let flag = flags
        .iter_mut()
        .find(|flag| flag["name"] == path[1..])
        .unwrap();
    flag["value"].as_array_mut().unwrap().pop();
    let node = json!({"savelens": 1, "node": flag}).to_string();
    let outcomes = [
        save.set(path, "[1]"),
        save.set_bytes(path, &[0; 4]),
        save.import_node(path, node.as_bytes()),
        save.import_node("", document.to_string().as_bytes()),
    ];
    for outcome in outcomes {
        refused(outcome, Code::InvalidValue, "always has");
    }
}

#[test]
fn a_diff_aligns_a_list_even_where_every_element_has_changed() {
    let e = Engine::Classic;
    let army = |ids: &[i32], day: i32, wounded: i32| {
        let unit = |&id: &i32| {
            let health = if id == wounded { 1 } else { 100 };
            list(&[e.int("Id", id), e.int("Day", day), e.int("Health", health)])
        };
        let units = e.array(
            "Units",
            "Struct:Unit",
            ids.iter().map(unit).collect::<Vec<_>>(),
        );
        Save::open(e.save("Class", &[units])).unwrap()
    };
    let all: Vec<_> = (0..3000).collect();
    let fewer: Vec<_> = (0..3000).filter(|&id| id != 5).collect();
    let paths = |other: Save| {
        let changes = army(&all, 1, -1)
            .diff(&other, usize::MAX)
            .unwrap()
            .into_iter();
        changes
            .map(|change| change.path)
            .filter(|path| !path.ends_with("Day"))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        paths(army(&fewer, 1, 2900)),
        ["/Units/5", "/Units/2900/Health"]
    );
    assert_eq!(paths(army(&fewer, 1, 6)), ["/Units/5", "/Units/6/Health"]);
    assert_eq!(
        paths(army(&fewer, 2, 2900)),
        ["/Units/5", "/Units/2900/Health"]
    );
}

#[test]
fn a_diff_reports_a_change_of_type() {
    let [signed, unsigned] = ["IntProperty", "UInt32Property"]
        .map(|kind| with_property(json!({"name": "Seed", "type": kind, "value": 5})));
    let changes = signed.diff(&unsigned, 9).unwrap();
    let sides: Vec<_> = changes
        .iter()
        .flat_map(|change| [&change.old, &change.new])
        .collect();
    assert_eq!(json!(sides), json!(["5 (Int)", "5 (UInt32)"]));
}

#[test]
fn a_file_that_would_not_open_again_is_withheld_and_its_edit_is_kept() {
    let mut save = open("json/save.json");
    // With this key it would be taken for an exported document.
    save.insert("/savelens", Some("1")).unwrap();
    refused(save.to_bytes(), Code::Verification, "does not open again");
    assert_eq!(get(&save, "/savelens"), 1);
}

#[test]
fn an_emptied_struct_is_not_taken_for_the_string_that_ends_it() {
    for file in [ADVENTURE, "unreal/ue4.sav"] {
        let mut save = open(file);
        while let Some(property) = save.children("/Player", 0, 1).unwrap().pop() {
            save.remove(&property.path).unwrap();
        }
        assert_eq!(get(&reopen(&save), "/Player"), json!({}), "{file}");
    }
}
