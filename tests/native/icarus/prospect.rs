//! A prospect's settings, players, missions and map.

use super::*;

#[test]
fn a_setting_changes_in_the_text_and_in_the_world() {
    let mut save = open(RIVERSIDE);
    for (id, typed, path, stored) in [
        ("@name", "Hilltop", "ProspectID", json!("Hilltop")),
        ("@insurance", "true", "Insurance", json!(true)),
        ("@drop-point", "Arctic", "SelectedDropPoint", json!(2)),
        ("@drop-point", "7", "SelectedDropPoint", json!(7)),
        (
            "@no-spiders",
            "true",
            "CustomSettings/1/SettingValue",
            json!(1),
        ),
        ("@owner-id", "765", "ClaimedAccountID", json!("765")),
        (
            "@players/2/name",
            "Scout",
            "AssociatedMembers/2/CharacterName",
            json!("Scout"),
        ),
    ] {
        save.set_typed(id, typed).unwrap();
        for copy in ["", WORLD] {
            assert_eq!(
                get(&save, &format!("{copy}/ProspectInfo/{path}")),
                stored,
                "{id}"
            );
        }
    }
    save.set_typed("@privacy", "Private").unwrap();
    assert_eq!(
        get(&sound(&save), &format!("{WORLD}/LobbyPrivacy")),
        "ELobbyPrivacy::Private"
    );
    refused(
        save.set("@name", "\"a/b\""),
        Code::InvalidValue,
        "also the file's",
    );
}

#[test]
fn a_time_limit_is_removed_from_both_copies() {
    let mut save = open(RIVERSIDE);
    refused(
        save.run("@never-expire", None),
        Code::Unsupported,
        "does not apply",
    );
    for copy in ["", WORLD] {
        save.set(&format!("{copy}/ProspectInfo/ExpireTime"), "1800000000")
            .unwrap();
    }
    save.run("@never-expire", None).unwrap();
    assert_eq!(changed_paths(&save), [""; 0]);
}

#[test]
fn extreme_is_offered_only_for_an_outpost() {
    let mut save = open(RIVERSIDE);
    assert_eq!(offered(&save, "@difficulty"), ["Easy", "Medium", "Hard"]);
    let warnings = save.set_typed("@difficulty", "Extreme").unwrap();
    assert!(warnings[0].contains("only for outposts"), "{warnings:?}");
    save.undo();
    save.set_typed(&format!("{WORLD}/ProspectMapName"), "Outpost_004")
        .unwrap();
    assert_eq!(offered(&save, "@difficulty").len(), 4);
    assert_eq!(save.set_typed("@difficulty", "Extreme").unwrap(), [""; 0]);

    // Its ProspectDTKey starts with `Outpost`, though it is an open world.
    let Some(mut save) = real("utf16") else {
        return;
    };
    assert_eq!(save.set_typed("@difficulty", "Extreme").unwrap().len(), 1);
}

#[test]
fn the_dead_are_revived_with_the_health_of_a_respawn() {
    let mut save = open(RIVERSIDE);
    refused(
        save.run("@players/0/revive", None),
        Code::Unsupported,
        "does not apply",
    );
    assert_eq!(
        report(&mut save, "@players/Trapper/revive", None),
        "Revived Trapper"
    );
    let state = &records(&save, "PlayerState")[1];
    assert_eq!(
        changed_paths(&save),
        ["bIsAlive", "Health"].map(|name| format!("{state}/{name}"))
    );
    assert_eq!(get(&save, "@players/1/health"), 100);
    refused(
        save.set("@players/1/health", "0"),
        Code::InvalidValue,
        "less than 1",
    );
    refused(
        save.set("@players/1/alive", "false"),
        Code::ReadOnly,
        "only shown",
    );
    save.run("@players/1/refresh", None).unwrap();
    assert_eq!(get(&save, &format!("{state}/OxygenLevel")), 300);
}

#[test]
fn a_player_or_a_grave_moves_to_a_known_place_in_both_copies() {
    let mut save = open(RIVERSIDE);
    let warnings = save
        .run("@players/1/move", Some("Bed of Pathfinder"))
        .unwrap();
    assert!(warnings[0].contains("guess"), "{warnings:?}");
    save.run("@graves/0/move", Some("Bed of Pathfinder"))
        .unwrap();
    let save = sound(&save);
    let above_bed = json!({ "x": -106_800.0, "y": -184_900.0, "z": -2400.25 });
    let (state, grave) = (
        &values(&save, "PlayerState")[1],
        &values(&save, "Gravestone")[0],
    );
    for position in [
        &state["Location"],
        &state["ActorTransform"]["Translation"],
        &grave["GravestoneData"]["LootBagPosition"],
        &grave["ActorTransform"]["Translation"],
    ] {
        assert_like(position, &above_bed, "position");
    }
    let nowhere = open(RIVERSIDE).run("@players/1/move", Some("The moon"));
    refused(nowhere, Code::InvalidValue, "choose a bed");
}

#[test]
fn a_removed_character_is_in_no_record_or_list() {
    let mut save = open(RIVERSIDE);
    let warnings = save.remove("@players/0").unwrap();
    assert!(warnings[0].contains("still owns"), "{warnings:?}");
    let save = sound(&save);
    assert_eq!(
        column(&save, "@players", "name"),
        json!(["Trapper", "Surveyor"])
    );
    for kind in ["PlayerState", "Player", "Rocket", "DynamicRocketSpawn"] {
        assert_eq!(records(&save, kind).len(), 2, "{kind}");
    }
    assert!(!save.get("").unwrap().contains("Pathfinder"));
    assert_eq!(get(&save, "@mounts/0/owner-id"), "");
    let containers = &values(&save, "IcarusContainerManager")[0]["SavedInventoryContainers"];
    assert_eq!(each(containers, "InventoryIndex"), json!([4]));
}

/// This character's `AssignedDropshipSpawnUID` is the id of a mining rail, and its account has
/// another character.
#[test]
#[ignore = "needs the corpus"]
fn removing_a_real_character_takes_nothing_of_anothers() {
    let mut save = real("mounts").unwrap();
    let list = format!("{WORLD}/StateRecorderBlobs");
    let before = save.row(&list).unwrap().count;
    let said = report(&mut save, "@players/4/remove", None);
    assert!(!said.contains("unclaimed"), "{said}");
    assert_eq!(save.row(&list).unwrap().count, before - 3);
    assert_eq!(broken_rules(&save), [""; 0]);
}

#[test]
fn buildings_and_placed_objects_are_repaired() {
    let mut save = open(RIVERSIDE);
    assert_eq!(
        report(&mut save, "@repair-buildings", None),
        "Repaired 3 of 12 building pieces"
    );
    assert_eq!(
        report(&mut save, "@repair-objects", None),
        "Repaired 1 of 7 placed objects"
    );
    let save = sound(&save);
    let grid = &values(&save, "BuildingGrid")[0]["BuildingGridRecord"];
    let pieces = &grid["BuildingTypes"][0]["BuildingInstances"];
    assert_eq!(each(pieces, "HealthPercentage"), json!(vec![100; 12]));
    assert_eq!(
        values(&save, "Deployable")[0]["DynamicData"][0]["Value"],
        500
    );
}

#[test]
fn only_a_mission_that_is_over_leaves_the_history() {
    let mut save = open(RIVERSIDE);
    refused(
        save.remove("@missions/2"),
        Code::Unsupported,
        "does not apply",
    );
    refused(
        save.set_typed("@missions/2/status", "Completed"),
        Code::ReadOnly,
        "only shown",
    );
    refused(
        save.set("@missions/0/status", "0"),
        Code::InvalidValue,
        "Completed",
    );
    assert_eq!(
        report(&mut save, "@missions/1/remove", None),
        "Removed POTSHOT from the history"
    );
    assert_eq!(column(&sound(&save), "@missions", "status"), json!([1, 0]));
}

#[test]
fn a_restarted_mission_has_the_variables_of_a_fresh_one() {
    let mut save = open(RIVERSIDE);
    assert_eq!(
        report(&mut save, "@restart-mission", None),
        "Restarted ARGOS"
    );
    let variable = &values(&save, "IcarusQuest")[0]["VariableRecords"][0];
    let found = json!(["bVariable", "fVariable", "iVariable"].map(|key| &variable[key]));
    assert_like(&found, &json!([false, 0, 0]), "variables");

    // That prospect's mission has only just begun.
    let Some(mut save) = real("new") else { return };
    save.run("@restart-mission", None).unwrap();
    assert!(!save.info().edited);
}

#[test]
fn what_no_real_save_shows_is_called_a_guess() {
    let mut save = open(RIVERSIDE);
    let outcomes = [
        save.set("@time-of-day", "360"),
        save.set("@meteor-shower", "94000"),
        save.run("@exotics/1/refill", None),
        save.run("@items/add", Some("Stone")),
        save.run("@mounts/0/clone", None),
    ];
    for warnings in outcomes.map(Result::unwrap) {
        assert!(warnings.concat().contains("is a guess"), "{warnings:?}");
    }
    assert_eq!(
        column(&sound(&save), "@exotics", "remaining"),
        json!([245, 250])
    );
}

#[test]
fn the_map_has_a_layer_an_ore_and_finds_the_holders_of_an_item() {
    let save = open(RIVERSIDE);
    let layers = save.layers();
    let count = |label: &str| {
        let layer = layers.iter().find(|layer| layer.label == label).unwrap();
        layer.features.len()
    };
    let labels = [
        "Players",
        "Mounts",
        "Buildings",
        "Exotics",
        "Bosses",
        "Caves",
        "Gold",
    ];
    assert_eq!(labels.map(count), [3, 3, 1, 2, 2, 5, 6]);

    let features = layers.iter().flat_map(|layer| &layer.features);
    let mut holders = Vec::new();
    for feature in features {
        if feature
            .keywords
            .iter()
            .flatten()
            .any(|word| word == "Gold Ore")
        {
            let row = save.row_details(feature.row.as_ref().unwrap()).unwrap();
            assert_eq!(row.title, feature.label);
            holders.push(row.title);
        }
    }
    assert_eq!(holders, ["Grave of Trapper", "Small Wood Crate"]);
}

#[test]
#[ignore = "needs the corpus"]
fn every_deposit_of_a_real_world_is_on_the_map() {
    let save = real("new").unwrap();
    let layers = save.layers();
    let is_deposit =
        |layer: &&savelens::Layer| layer.group == Some("Deep ore") || layer.label == "Exotics";
    let drawn: usize = layers
        .iter()
        .filter(is_deposit)
        .map(|layer| layer.features.len())
        .sum();
    let stored = ["ResourceDeposit", "ResourceDepositIce"].map(|kind| records(&save, kind).len());
    assert_eq!(drawn, stored.iter().sum::<usize>());
}

#[test]
fn a_player_who_has_left_keeps_a_name_and_is_no_destination() {
    let mut save = open(RIVERSIDE);
    let places = |save: &Save| save.catalogue("places").unwrap().entries.len();
    let before = places(&save);
    for copy in ["", WORLD] {
        save.remove(&format!("{copy}/ProspectInfo/AssociatedMembers/2"))
            .unwrap();
    }
    let save = sound(&save);
    assert_eq!(
        column(&save, "@players", "left"),
        json!([false, false, true])
    );
    assert_eq!(get(&save, "@players/2/name"), "Surveyor");
    assert_eq!(places(&save), before - 2, "its body and its dropship");
}

#[test]
#[ignore = "needs the corpus"]
fn a_real_finished_mission_breaks_no_rule() {
    let mut save = real_account("Prospects/0B49767E46DA03CB290A5EAB8F788D77").unwrap();
    assert_eq!(broken_rules(&save), [""; 0]);
    assert_eq!(get(&save, "@players/ANA/left"), true);
    let mission = save.section("missions").unwrap().fields.remove(0);
    assert_eq!(mission.cell.name.unwrap(), "ARGOS (complete)");
    save.set_typed("@players/0/name", "Bea").unwrap();
    assert_eq!(
        values(&save, "PlayerHistory")[0]["SavedHistoryData"][0]["CachedCharacterName"],
        "Bea"
    );
}

/// 160526.625 lies halfway between its two shortest spellings.
#[test]
fn a_move_and_a_clone_take_any_float() {
    let mut save = open(RIVERSIDE);
    for kind in ["Bed", "IcarusMountCharacter"] {
        let position = format!("{}/ActorTransform/Translation", records(&save, kind)[0]);
        save.set(&format!("{position}/y"), "160526.625").unwrap();
    }
    save.run("@players/1/move", Some("Bed of Pathfinder"))
        .unwrap();
    save.run("@mounts/0/clone", None).unwrap();
    let (moved, clone) = (
        &records(&save, "PlayerState")[1],
        &records(&save, "IcarusMountCharacter")[3],
    );
    for record in [moved, clone] {
        let stored = save
            .bytes(&format!("{record}/ActorTransform/Translation/y"))
            .unwrap();
        assert_eq!(stored, (1_284_213_f32 / 8.0).to_le_bytes());
    }
}

#[test]
fn an_owner_is_a_steam_id_or_nobody() {
    let mut save = open(RIVERSIDE);
    for id in ["@owner-id", "@mounts/0/owner-id"] {
        refused(save.set_typed(id, "abc"), Code::InvalidValue, "only digits");
        assert!(save.set(id, "\"765\"").unwrap()[0].contains("17 digits"));
        assert_eq!(save.set(id, "\"76561190000000003\"").unwrap(), [""; 0]);
        assert_eq!(save.set(id, "\"\"").unwrap(), [""; 0]);
    }
}

#[test]
fn an_export_names_all_that_a_chest_holds() {
    let mut save = open(RIVERSIDE);
    for item in ["Charcoal", "Sulfur", "Leather"] {
        save.run("@storage/Small Wood Crate/items/add", Some(item))
            .unwrap();
    }
    let shown = get(&save, "@storage/Small Wood Crate/contents");
    assert!(shown.as_str().unwrap().ends_with(" more"), "{shown}");
    let csv = save
        .export_table("@storage", savelens::TextFormat::Csv)
        .unwrap();
    assert!(
        ["Charcoal", "Sulfur", "Leather"]
            .iter()
            .all(|item| csv.contains(item)),
        "{csv}"
    );
}
