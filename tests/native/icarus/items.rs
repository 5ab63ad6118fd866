//! Inventories, and the containers that items carry.

use super::*;

fn manager(save: &Save) -> Value {
    values(save, "IcarusContainerManager").remove(0)
}

/// Checks, apart from the game's rules, that both lists have the same slots in the same order.
/// Gives the containers' indexes.
#[track_caller]
fn container_indexes(save: &Save) -> Value {
    let manager = manager(save);
    let containers = &manager["SavedInventoryContainers"];
    let slots = each(&each(containers, "InventorySaveData"), "Slots");
    assert_eq!(slots, each(&manager["SavedInventories"], "Slots"));
    each(containers, "InventoryIndex")
}

#[test]
fn every_filled_slot_is_listed_once_with_its_owner() {
    let save = open(RIVERSIDE);
    let line = |row: &savelens::TableRow| {
        format!(
            "{}, {}: {}",
            row.cells[3].value, row.cells[4].value, row.title
        )
    };
    let lines: Vec<_> = save.table("@items").unwrap().iter().map(line).collect();
    let first = [
        "Pathfinder, Hotbar: Iron Pickaxe",
        "Pathfinder, Hotbar: Inaris \"Dias\" Axe",
        "Pathfinder, Backpack: Fiber",
        "Pathfinder, Backpack: Small Pouch",
        "Pathfinder, In Small Pouch: Rope",
        "Pathfinder, In Small Pouch: Longbow",
        "Pathfinder, In Longbow: Bone Arrow",
        "Pathfinder, Backpack: Bone Arrow",
        "Pathfinder, Worn: Xigo S5 Envirosuit",
    ];
    assert_eq!(lines[..first.len()], first);
    for other in [
        "Boulder, In Seeding Cart: Seed",
        "Grave of Trapper, Storage: Gold Ore",
        "Crafting Bench, Bench: Stick",
    ] {
        assert!(lines.iter().any(|line| line == other), "{other}");
    }
    assert_eq!(lines.len(), 23);
}

#[test]
fn an_item_in_a_container_changes_in_both_copies() {
    let mut save = open(RIVERSIDE);
    let warnings = save.set("@items/Rope/stack", "101").unwrap();
    assert!(warnings[0].contains("from 1 to 100"), "{warnings:?}");
    assert_eq!(changed_paths(&save).len(), 2);
    refused(
        save.set("@items/Rope/stack", "-1"),
        Code::InvalidValue,
        "cannot be negative",
    );
    assert_eq!(
        report(&mut save, "@items/repair", None),
        "Repaired 3 of 4 items"
    );
    assert_eq!(get(&save, "@items/Longbow/durability"), 7500);
    save.run("@items/Rope/remove", None).unwrap();
    assert_eq!(container_indexes(&sound(&save)), json!([0, 1, 2, 4]));
}

#[test]
fn the_copies_are_matched_by_content_where_their_order_differs() {
    let mut save = open(RIVERSIDE);
    let copies = format!(
        "{}/SavedInventories",
        records(&save, "IcarusContainerManager")[0]
    );
    let shuffle =
        json!([{ "op": "move", "from": format!("{copies}/1"), "path": format!("{copies}/-") }]);
    save.apply_json(shuffle.to_string()).unwrap();
    let mut save = sound(&save);
    save.set("@items/Rope/stack", "50").unwrap();
    assert_eq!(
        get(&save, &format!("{copies}/3/Slots/0/DynamicData/0/Value")),
        50
    );
    save.run("@items/Pouch_Generic/remove", None).unwrap();
    assert_eq!(container_indexes(&sound(&save)), json!([0, 4]));
}

#[test]
fn a_repair_never_lowers_durability() {
    let mut save = open(RIVERSIDE);
    save.set("@items/Metal_Pickaxe/durability", "50000")
        .unwrap();
    refused(
        save.run("@items/Metal_Pickaxe/repair", None),
        Code::Unsupported,
        "does not apply",
    );
    save.run("@items/repair", None).unwrap();
    assert_eq!(get(&save, "@items/Metal_Pickaxe/durability"), 50_000);
}

#[test]
fn a_container_goes_with_its_last_item() {
    let mut save = open(RIVERSIDE);
    // One real world has two items that share a container.
    let pickaxe = &save.table("@items").unwrap()[0].path;
    save.set(&format!("{pickaxe}/DynamicData/2/Value"), "1")
        .unwrap();
    save.remove("@items/Pouch_Generic").unwrap();
    assert_eq!(container_indexes(&save), json!([0, 1, 2, 4]));
    save.remove("@items/Metal_Pickaxe").unwrap();
    assert_eq!(container_indexes(&sound(&save)), json!([0, 4]));
}

#[test]
fn a_new_item_takes_a_free_slot_and_a_container_of_its_own() {
    let mut save = open(RIVERSIDE);
    assert_eq!(
        report(&mut save, "@items/add", Some("Iron Pickaxe")),
        "Added Iron Pickaxe to Pathfinder"
    );
    save.run("@players/0/items/add", Some("Wood_Bow")).unwrap();
    save.run("@players/0/items/add", Some("Meta_Axe_Inaris_Alpha"))
        .unwrap();
    let save = sound(&save);
    let slots = &values(&save, "PlayerState")[0]["SavedInventories"][1]["Slots"];
    assert_eq!(each(slots, "Location"), json!([0, 1, 2, 3, 4, 5]));
    assert_eq!(
        each(&slots[1]["DynamicData"], "Value"),
        json!([1, 40_000, 5])
    );
    assert_eq!(slots[1]["AdditionalStats"][0]["Name"], "ToolType_Enum");
    assert_eq!(each(&slots[4]["DynamicData"], "Value"), json!([1, 5000, 6]));
    assert_eq!(
        [&slots[5]["ItemGuid"], &slots[5]["ItemOwnerLookupId"]],
        [&json!(""), &json!(-1)]
    );
    assert_eq!(container_indexes(&save), json!([0, 1, 2, 4, 5, 6]));
    assert_eq!(manager(&save)["NumInventories"], 7);
}

#[test]
fn nothing_is_put_where_there_may_be_no_slot() {
    let mut save = open(RIVERSIDE);
    let add = "@storage/Small Wood Crate/items/add";
    for _ in 2..10 {
        save.run(add, Some("Stone")).unwrap();
    }
    refused(
        save.run(add, Some("Stone")),
        Code::Unsupported,
        "no empty slot",
    );
    refused(
        save.run("@mounts/1/items/add", Some("Stone")),
        Code::Unsupported,
        "no empty slot",
    );
    refused(
        save.run("@items/add", Some("Player_Fist")),
        Code::InvalidValue,
        "name the item",
    );
}

/// The new prospect has neither stone nor a spear, so both are made from nothing.
#[test]
#[ignore = "needs the corpus"]
fn a_new_item_has_the_bytes_of_one_that_the_game_wrote() {
    let mut save = real("new").unwrap();
    let played = real("utf16").unwrap();
    save.run("@items/add", Some("Stone")).unwrap();
    let rows = [&save, &played].map(|save| save.row_details("@items/Stone").unwrap().fields);
    let [ours, theirs] = rows.map(|fields| {
        let path = fields[0].cell.path.clone().unwrap();
        path.strip_suffix("/ItemStaticData").unwrap().to_owned()
    });
    for path in ["Location", "DynamicData/0/Value"] {
        let value = played.get(&format!("{theirs}/{path}")).unwrap();
        save.set(&format!("{ours}/{path}"), &value).unwrap();
    }
    assert!(save.bytes(&ours).unwrap() == played.bytes(&theirs).unwrap());

    save.run("@items/add", Some("Metal_Spear")).unwrap();
    let [ours, theirs] =
        [&save, &played].map(|save| records(save, "IcarusContainerManager").remove(0));
    save.set(
        &format!("{ours}/SavedInventoryContainers/16/InventoryIndex"),
        "22",
    )
    .unwrap();
    for list in ["SavedInventoryContainers", "SavedInventories"] {
        let new = save.bytes(&format!("{ours}/{list}/16")).unwrap();
        assert!(
            new == played.bytes(&format!("{theirs}/{list}/22")).unwrap(),
            "{list}"
        );
    }
}

/// The figures are those of a separate parser.
#[test]
#[ignore = "needs the corpus"]
fn a_real_world_is_listed_and_repaired_whole() {
    let mut save = real("utf16").unwrap();
    assert_eq!(save.table_head("@items").unwrap().count, 175);
    assert_eq!(
        report(&mut save, "@items/repair", None),
        "Repaired 42 of 57 items"
    );
    assert_eq!(
        report(&mut save, "@repair-buildings", None),
        "Repaired 25 of 67 building pieces"
    );
    container_indexes(&sound(&save));
}

/// Decoded records are kept from one edit to the next, and must never be stale.
#[test]
fn an_edited_world_shows_what_it_does_when_opened_again() {
    let mut save = open(RIVERSIDE);
    let rows = |save: &Save| format!("{:?}", save.table("@items").unwrap());
    let original = rows(&save);
    let edits = json!([
        { "op": "replace", "path": "@items/Rope/stack", "value": 3 },
        { "op": "run", "path": "@items/add", "value": "Pouch_Generic" },
        { "op": "remove", "path": format!("{WORLD}/StateRecorderBlobs/0") },
        { "op": "run", "path": "@mounts/0/clone" },
        { "op": "replace", "path": "@players/1/name", "value": "Scout" },
        { "op": "run", "path": "@players/0/remove" },
    ]);
    for edit in edits.as_array().unwrap() {
        save.apply_json(json!([edit]).to_string()).unwrap();
        let again = reopen(&save);
        assert_eq!(rows(&save), rows(&again), "{edit}");
        assert_eq!(broken_rules(&save), broken_rules(&again), "{edit}");
    }
    while save.undo() {}
    assert_eq!(rows(&save), original);
}
