//! Patches that are made from one save and applied to another.

mod tags;

use savelens::{Code, Edit, Save};
use serde_json::{Value, json};

use crate::{
    generator::unreal::{Engine, list},
    support::*,
};

const ADVENTURE: &str = "unreal/ue5.sav";

fn edited(mut save: Save, edits: Value) -> Save {
    save.apply_json(edits.to_string()).unwrap();
    save
}

fn json_save(value: &Value) -> Save {
    Save::open(value.to_string().into_bytes()).unwrap()
}

/// The patches that Changes and Compare export for an edited save, as text.
fn both_patches(save: &Save) -> [String; 2] {
    let compared = Save::open(save.original()).unwrap().patch_to(&reopen(save));
    [save.portable_edits(), compared]
        .map(|patch| Edit::list_to_json(&patch.unwrap().with_omissions))
}

/// Each edit's operation and path.
fn outline(patch: &str) -> Vec<String> {
    let edits: Vec<Value> = serde_json::from_str(patch).unwrap();
    let line = |edit: &Value| {
        [&edit["op"], &edit["path"]]
            .map(|it| it.as_str().unwrap())
            .join(" ")
    };
    edits.iter().map(line).collect()
}

#[test]
fn a_patch_names_elements_by_identity_and_entries_by_key() {
    let edits = json!([
        {"op": "replace", "path": "/Player/Gold", "value": 5},
        {"op": "replace", "path": "/Player/Inventory/3/Count", "value": 6},
        {"op": "remove", "path": "/Player/Inventory/2"},
        {"op": "replace", "path": "/Quests/1/value", "value": 7},
        {"op": "remove", "path": "/Quests/0"},
        {"op": "add", "path": "/Quests/-", "value": {"key": "4", "value": 2}},
        {"op": "remove", "path": "/VisitedPlaces/1"},
        {"op": "add", "path": "/VisitedPlaces/-", "value": "Cave"},
    ]);
    let save = edited(open(ADVENTURE), edits.clone());
    assert_eq!(serde_json::to_value(save.edits()).unwrap(), edits);
    for patch in both_patches(&save) {
        let expected = [
            "replace /Player/Gold",
            "replace /Player/Inventory/[Id=HealingHerb]/Count",
            "remove /Player/Inventory/[Id=SilverKey]",
            "replace /Quests/MendTheMill",
            "remove /Quests/FindTheFerry",
            "add /Quests/=4",
            "remove /VisitedPlaces/=OldMill",
            "add /VisitedPlaces/=Cave",
        ];
        assert_eq!(outline(&patch), expected);

        // This one lacks what the patch sets and removes, and has what it adds.
        let mut third = reopen(&edited(
            open(ADVENTURE),
            json!([
                {"op": "remove", "path": "/Player/Gold"},
                {"op": "remove", "path": "/Player/Inventory/0"},
                {"op": "remove", "path": "/Player/Inventory/2/Count"},
                {"op": "replace", "path": "/Quests", "value": [{"key": "4", "value": 9}]},
                {"op": "replace", "path": "/VisitedPlaces", "value": ["Cave"]},
            ]),
        ));
        third.apply_json(&patch).unwrap();
        let third = reopen(&third);
        assert_eq!(
            third.row("/Player/Gold").unwrap().type_name,
            save.row("/Player/Gold").unwrap().type_name
        );
        assert_eq!(get(&third, "/Player/Gold"), 5);
        assert_eq!(get(&third, "/Player/Inventory/*/Count"), json!([3, 6]));
        assert_eq!(get(&third, "/Quests/*/value"), json!([2, 7]));
        assert_eq!(get(&third, "/VisitedPlaces"), json!(["Cave"]));
    }
}

#[test]
fn an_entry_added_in_the_middle_keeps_its_place_and_still_goes_by_key() {
    let mut save = open(ADVENTURE);
    save.insert("/Quests/1", Some(r#"{"key": "New", "value": 5}"#))
        .unwrap();
    for patch in both_patches(&save) {
        let mut same = open(ADVENTURE);
        same.apply_json(&patch).unwrap();
        assert!(same.to_bytes().unwrap() == save.to_bytes().unwrap());
        for quests in ["[]", r#"[{"key": "New", "value": 1}]"#] {
            let mut third = open(ADVENTURE);
            third.set("/Quests", quests).unwrap();
            third.apply_json(&patch).unwrap();
            assert_eq!(get(&third, "/Quests"), json!([{"key": "New", "value": 5}]));
        }
    }
}

#[test]
fn omitted_parents_are_added_but_not_to_another_games_save() {
    for e in [Engine::Classic, Engine::Complete] {
        let money = |amount| e.int("Money_12_9F3A456789ABCDEF0123456789ABCDEF", amount);
        let file = |amount| e.save("Game", &[e.object("Purse", "Purse", &[money(amount)])]);
        let mut save = Save::open(file(1)).unwrap();
        save.set("/Purse/Money", "2").unwrap();
        for patch in both_patches(&save) {
            assert_eq!(outline(&patch), ["replace /Purse/Money"]);
            let mut third = Save::open(e.save("Game", &[])).unwrap();
            third.apply_json(&patch).unwrap();
            assert_eq!(third.to_bytes().unwrap(), file(2));
            crate::history::assert_replays(&third);
            let mut stranger = Save::open(e.save("Other", &[])).unwrap();
            refused(stranger.apply_json(&patch), Code::NotFound, "/Purse");
        }
    }
}

#[test]
fn an_omitted_vector_is_not_made_up() {
    let mut save = open(ADVENTURE);
    save.set("/Player/Position/x", "1").unwrap();
    let mut third = open(ADVENTURE);
    third.remove("/Player/Position").unwrap();
    for patch in both_patches(&save) {
        refused(third.apply_json(&patch), Code::NotFound, "/Player/Position");
    }
}

#[test]
fn what_identifies_an_element() {
    let cases = [
        (
            json!([{"n": 1, "itemId": 7}, {"n": 2, "itemId": 8}]),
            "[itemId=8]",
        ),
        (
            json!([{"name": "a", "id": 1}, {"name": "b", "id": 2}]),
            "[id=2]",
        ),
        (
            json!([{"name": "a", "id": 1}, {"name": "b/c", "id": 1}]),
            "[name=b~1c]",
        ),
        (
            json!([{"item": {"id": "a"}}, {"item": {"id": "b"}}]),
            "[item.id=b]",
        ),
        (json!([{"id": "-"}, {"id": "b"}, {"id": "-"}]), "[id=b]"),
        (
            json!([{"code": 7, "n": 1}, {"code": 8, "n": 1}]),
            "[code=8]",
        ),
        (json!([{"count": 1}, {"count": 2}]), "1"),
        (json!([{"id": "a"}, {"id": "A"}]), "1"),
        (
            json!([{"id": 1, "tint": "red"}, {"id": 1, "tint": "blue"}]),
            "1",
        ),
        (
            json!([{"tint": "red"}, {"tint": "blue"}, {"tint": "red"}]),
            "1",
        ),
    ];
    for (list, step) in cases {
        let details = json_save(&list).details("/1").unwrap();
        assert_eq!(details.stable_path, format!("/{step}"), "{list}");
    }
    let save = open(ADVENTURE);
    let details = |path| save.details(path).unwrap();
    assert_eq!(details("/Player/Inventory").key_member.unwrap(), "Id");
    assert_eq!(details("/Explored").key_member, None);
    for path in [
        "/Player/Inventory/1/Id",
        "/Explored/1/$bit2",
        "/VisitedPlaces/0",
    ] {
        assert_eq!(details(path).stable_path, path);
    }
}

#[test]
fn an_element_that_nothing_identifies_is_tested() {
    let stack = |id, count| json!({"id": id, "count": count, "wear": 0});
    let stacks = [stack("ore", 1), stack("ore", 2), stack("ore", 3)];
    let mut save = json_save(&json!(stacks));
    save.set("/1/wear", "9").unwrap();
    for patch in both_patches(&save) {
        assert_eq!(outline(&patch), ["test /1", "replace /1/wear"]);
        let shifted = json_save(&json!(stacks[1..])).apply_json(&patch);
        refused(shifted, Code::TestFailed, "not for this save");
    }
}

#[test]
fn an_element_is_not_named_by_the_id_that_the_patch_gave_it() {
    let mut save = json_save(&json!([{"id": "a", "n": 1}, {"id": "b", "n": 1}]));
    save.set("/1/id", r#""c""#).unwrap();
    save.set("/1/n", "2").unwrap();
    for patch in both_patches(&save) {
        assert_eq!(
            outline(&patch),
            ["test /1", "replace /1/id", "replace /1/n"]
        );
    }
}

#[test]
fn elements_that_moved_and_changed_are_paired_by_identity() {
    let e = Engine::Complete;
    let file = |ids: [i32; 3], stock| {
        let item = |id| list(&[e.int("ID", id), e.int("Stock", stock)]);
        Save::open(e.save("Game", &[e.array("Items", "Struct:Item", ids.map(item))])).unwrap()
    };
    let patch = file([1, 2, 3], 5).patch_to(&file([2, 3, 4], 6)).unwrap();
    let expected = [
        "replace /Items/[ID=2]/Stock",
        "replace /Items/[ID=3]/Stock",
        "remove /Items/[ID=1]",
        "add /Items/-",
    ];
    assert_eq!(outline(&Edit::list_to_json(&patch.edits)), expected);
}

#[test]
fn previews_steps_and_comparisons_name_the_item() {
    let mut save = open(ADVENTURE);
    let edits = [
        Edit::replace("/Player/Inventory/1/Count", 9.0),
        Edit::remove("/Player/Inventory/0"),
    ];
    let expected = [
        "/Player/Inventory/[Id=Rope]/Count",
        "/Player/Inventory/[Id=Lantern]",
    ];
    assert_eq!(save.preview(&edits).unwrap().stable_paths, expected);
    for edit in edits {
        save.apply(&[edit]).unwrap();
    }
    assert_eq!(save.stable_paths().unwrap().concat(), expected);
    let compared = open(ADVENTURE).compare(&save, 9).unwrap();
    let paths: Vec<_> = compared.iter().rev().map(|(_, path)| path).collect();
    assert_eq!(paths, expected);
}

#[test]
fn a_games_row_goes_by_its_key() {
    const PROGRESS: &str = "tears-of-the-kingdom/progress.sav";
    let mut save = open(PROGRESS);
    let item = get(&save, "@materials/1/item");
    save.set("@materials/1/count", "77").unwrap();
    for patch in both_patches(&save) {
        let mut other = open(PROGRESS);
        other.remove("@materials/0").unwrap();
        let mut other = reopen(&other);
        other.apply_json(&patch).unwrap();
        assert_eq!(get(&other, "@materials/0/item"), item);
        assert_eq!(
            changed_paths(&other),
            ["/Pouch.Material.Content.StockNum/0"]
        );
    }
}

#[test]
fn a_damaged_save_gives_no_patch() {
    let whole = fixture(ADVENTURE);
    let cut = Save::open(&whole[..whole.len() - 100]).unwrap();
    refused(open(ADVENTURE).patch_to(&cut), Code::Corrupt, "second");
    refused(cut.patch_to(&open(ADVENTURE)), Code::Corrupt, "first");

    let e = Engine::Complete;
    let file = |gold: &[u8]| Save::open(e.save("Game", &[e.tag("Gold", "Int", gold)])).unwrap();
    let patch = file(&[1, 0, 0, 0]).patch_to(&file(&[1, 0])).unwrap();
    assert_eq!(patch.edits, []);
    assert!(patch.warnings[0].contains("cannot be read"), "{patch:?}");
}

#[test]
#[ignore = "needs the corpus"]
fn a_patch_of_a_real_save_hits_the_same_item_in_another() {
    let file = corpus("unreal-wild/ue4.23_bravelydefault2-savegamedata0.sav");
    let mut save = Save::open(&file[..]).unwrap();
    save.set("/Inventory/Items/6/Stock", "7").unwrap();
    for patch in both_patches(&save) {
        let mut other = Save::open(&file[..]).unwrap();
        other.remove("/Inventory/Items/2").unwrap();
        let mut other = reopen(&other);
        let preview = other.preview(&Edit::parse_list(patch.as_bytes()).unwrap());
        assert_eq!(
            preview.unwrap().stable_paths,
            ["/Inventory/Items/[ID=102340]/Stock"]
        );
        other.apply_json(&patch).unwrap();
        assert_eq!(changed_paths(&other), ["/Inventory/Items/5/Stock"]);
    }
}

#[test]
fn a_patch_has_the_released_kinds_of_edit() {
    let mut richer = open(ADVENTURE);
    richer.set("/Player/Gold", "1").unwrap();
    let patch = open(ADVENTURE).patch_to(&richer).unwrap();
    assert!(matches!(patch.edits[..], [Edit::Replace { .. }]));
    assert!(matches!(patch.with_omissions[..], [Edit::Omissible(_)]));
}
