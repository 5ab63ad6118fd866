//! Goods, bulk edits, the short export and the rules.

use super::*;

/// Runs an action, and gives what it says that it did.
#[track_caller]
fn run(save: &mut Save, id: &str, input: Option<&str>) -> String {
    save.run(id, input).unwrap();
    assert!(reopen(save).problems().is_empty());
    save.steps().pop().unwrap().reports.join("; ")
}

fn rows(save: &Save, path: &str) -> Vec<Value> {
    get(save, path).as_array().unwrap().clone()
}

/// The amount of a good in the buildings that the generator put in a region: it fills its three
/// settled regions in turn.
fn stored(save: &Save, settled: usize, good: u64) -> u64 {
    let buildings = rows(save, "/savedBuildings").into_iter().enumerate();
    let own = buildings.filter(|(index, _)| index % 5 % 3 == settled);
    let stacks = own.flat_map(|(_, building)| building["Inventory"].as_array().unwrap().clone());
    stacks
        .filter(|stack| stack["Type"] == good)
        .map(|stack| stack["amt"].as_u64().unwrap())
        .sum()
}

const PLANKS: u64 = 17;

#[test]
fn a_region_has_its_buildings_and_the_totals_of_their_goods() {
    let save = open(FULL);
    let counts = (0..6).map(|region| rows(&save, &format!("@regions/{region}/buildings")).len());
    assert_eq!(counts.collect::<Vec<_>>(), [12, 0, 24, 0, 24, 0]);
    assert_eq!(
        get(&save, "@regions/Mühlbach/goods/Planks/amount"),
        stored(&save, 0, PLANKS)
    );
    let own = stored(&save, 0, PLANKS) + stored(&save, 1, PLANKS);
    assert_eq!(get(&save, "@totals/Planks/amount"), own);
}

#[test]
fn a_total_is_spread_over_the_players_buildings_alone() {
    let mut save = open(FULL);
    let barons = stored(&save, 2, PLANKS);
    for total in [5000, 40, 0] {
        save.set("@totals/Planks/amount", &total.to_string())
            .unwrap();
        let again = reopen(&save);
        assert_eq!(stored(&again, 0, PLANKS) + stored(&again, 1, PLANKS), total);
        assert_eq!(stored(&again, 2, PLANKS), barons);
    }
    refused(
        save.set("@totals/Planks/amount", "-1"),
        Code::InvalidValue,
        "cannot be negative",
    );
    assert_eq!(
        run(&mut save, "@totals/top-up", Some("900")),
        "Raised 5 of 5 goods to 900"
    );
    assert_eq!(column(&save, "@totals", "amount"), json!(vec![900; 5]));
    refused(
        save.run("@totals/top-up", Some("lots")),
        Code::InvalidValue,
        "whole number",
    );
}

#[test]
fn a_new_stack_is_stored_as_the_others_and_has_its_owner() {
    let mut save = open(FULL);
    assert_eq!(
        run(&mut save, "@totals/add", Some("Iron ore")),
        "Added 1 Iron ore to Storehouse Lv1"
    );
    let building = get(&reopen(&save), "/savedBuildings/1");
    assert_eq!(building["Inventory"][1], json!({"Type": 14, "amt": 1}));
    assert_eq!(
        building["inventoryBelongLocations"][1],
        building["transf"]["Translation"]
    );
    run(&mut save, "@buildings/1/stock/Iron ore/remove", None);
    assert_eq!(changed_paths(&save), [""; 0]);
    refused(
        save.run("@totals/add", Some("Gunpowder")),
        Code::InvalidValue,
        "no good is called",
    );

    let mut sparse = open(WORLD);
    sparse.remove("/savedBuildings/0/Inventory").unwrap();
    run(&mut sparse, "@buildings/0/stock/add", Some("Timber"));
    assert_eq!(
        get(&reopen(&sparse), "/savedBuildings/0/Inventory"),
        json!([{"Type": 16, "amt": 1}])
    );
}

#[test]
fn bulk_edits_reach_only_what_is_the_players() {
    let mut save = open(FULL);
    assert_eq!(
        run(&mut save, "@regions/please", None),
        "Regions at full approval and order: 2"
    );
    assert_eq!(
        column(&save, "@regions", "approval"),
        json!([50, 54, 100, 62, 100, 70])
    );
    assert_eq!(
        run(&mut save, "@units/heal", None),
        "Healed 6 of your 27 people and animals"
    );
    assert_eq!(
        [
            get(&save, "@units/4/health"),
            get(&save, "@units/14/health")
        ],
        [100, 60]
    );
    assert_eq!(
        run(&mut save, "@buildings/put-out", None),
        "Fires put out: 1"
    );
    let before = rows(&save, "@nodes");
    run(&mut save, "@nodes/enrich", None);
    run(&mut save, "@nodes/refill", None);
    let mut own = 0;
    for (old, new) in before.iter().zip(rows(&save, "@nodes")) {
        if new["region"] == "Mühlbach" || new["region"] == "Grünfeld" {
            assert_eq!([&new["rich"], &new["amount"]], [&json!(true), &json!(200)]);
            own += 1;
        } else {
            assert_eq!(*old, new);
        }
    }
    assert!(own > 0);
    save.set("@nodes/0/amount", "750").unwrap();
    assert_eq!(get(&save, "/savedResourceNodes/0/maxResourceCount"), 750);
}

#[test]
fn the_short_export_has_all_but_the_grids() {
    let save = open(FULL);
    let file = save.download("@short-json").unwrap();
    let mut expected = get(&save, "");
    expected
        .as_object_mut()
        .unwrap()
        .remove("fertilityGridQuantized")
        .unwrap();
    expected["$omitted"] = json!(["fertilityGridQuantized"]);
    assert!(serde_json::from_slice::<Value>(&file.bytes).unwrap() == expected);
    assert_eq!(file.name, "Sample village.json");
}

#[test]
fn the_descriptors_slot_follows_a_name_that_the_menu_lists() {
    let mut save = open(WORLD);
    save.attach(&fixture(DESCRIPTOR)).unwrap();
    let slot_for = |name| {
        get(
            &Save::open(save.save_as(name).unwrap().partner.unwrap()).unwrap(),
            "@slot",
        )
    };
    let names = [
        "saveGame_149.sav",
        "quicksave.sav",
        "saveGame_150.sav",
        "copy.sav",
    ];
    assert_eq!(
        names.map(slot_for),
        ["saveGame_149", "quicksave", "saveGame_0", "saveGame_0"]
    );
    refused(
        open(DESCRIPTOR).set("@slot", "\"mine\""),
        Code::InvalidValue,
        "lists only",
    );
}

#[track_caller]
fn breaks(file: &str, rule: &str, edit: Value) {
    let mut save = open(file);
    assert!(save.problems().is_empty());
    save.apply_json(json!([edit]).to_string()).unwrap();
    let broken: Vec<_> = save.problems().iter().map(|problem| problem.rule).collect();
    assert_eq!(broken, [rule]);
}

#[test]
fn each_rule_catches_a_raw_edit() {
    let remove = |path| json!({"op": "remove", "path": path});
    let replace = |path, value: Value| json!({"op": "replace", "path": path, "value": value});
    breaks(FULL, "one-player", remove("/savedLords/1"));
    breaks(
        FULL,
        "one-player",
        replace("/savedLords/0/isAI", json!(false)),
    );
    breaks(FULL, "region-exists", remove("/savedRegions/4"));
    let players = get(&open(FULL), "/savedRegions/4/Center");
    breaks(
        FULL,
        "one-holder",
        replace("/savedLords/0/commandedRegionLocations/0", players),
    );
    breaks(
        FULL,
        "goods-owners",
        remove("/savedBuildings/2/Inventory/0"),
    );
    breaks(
        FULL,
        "rich-node",
        replace("/savedResourceNodes/0/bRichNode", json!(false)),
    );
    breaks(
        DESCRIPTOR,
        "listed-slot",
        replace("/saveSlot", json!("mine")),
    );
}

#[test]
fn what_a_cut_world_lacks_is_not_shown_as_empty() {
    let payload = savelens::unpack(fixture(FULL)).unwrap();
    let units = payload
        .windows(10)
        .position(|name| name == b"savedUnits")
        .unwrap();
    let mut save = Save::open(&payload[..units + 200]).unwrap();
    let section = save.section("units").unwrap();
    assert!(section.notes[0].contains("savedUnits could not be read") && section.tables.is_empty());
    assert!(
        save.run("@units/heal", None)
            .unwrap_err()
            .to_string()
            .contains("could not be read")
    );
    assert_eq!(save.section("buildings").unwrap().tables[0].count, 60);
}
