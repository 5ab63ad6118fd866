//! The community, its map and the account.

use super::*;

#[test]
fn an_empty_slot_says_so_and_offers_nothing() {
    let made = Save::open(crate::generator::state_of_decay::empty_slot()).unwrap();
    for mut save in [Some(made), real("state-of-decay-2/SaveGame_Vanilla_1.sav")]
        .into_iter()
        .flatten()
    {
        let overview = save.overview();
        assert!(overview.notes[0].contains("empty") && overview.tables.is_empty());
        refused(save.set("@food", "1"), Code::NotFound, "slot is empty");
        assert!(save.report().unwrap().contains("slot is empty"));
    }
}

#[test]
fn revealing_the_map_shows_hidden_vehicles() {
    let mut save = open(FULL);
    assert_eq!(
        run(&mut save, "@reveal", ""),
        "Sites scouted: 2. Vehicles revealed: 1"
    );
    let levels = column(
        &written(&save),
        &format!("{MAP}/VehicleCollection/VehicleSaves"),
        "ScoutedLevel",
    );
    let expected = ["Scouted", "Advanced", "Revealed", "Revealed"];
    assert_eq!(
        levels,
        json!(expected.map(|level| format!("EScoutedLevel::{level}")))
    );
}

#[test]
fn time_days_and_difficulty_are_in_the_players_units() {
    let mut save = open(FULL);
    assert_eq!(get(&save, "@time"), 9 * 60 + 30);
    assert!(set(&mut save, "@time", 12 * 60)[0].contains("guess"));
    refused(save.set("@time", "1440"), Code::InvalidValue, "0 to 1439");
    set(&mut save, "@days", 4);
    set(&mut save, "@action-difficulty", "Lethal");
    let again = written(&save);
    assert_eq!(get(&again, "/TimeOfDay/TimeOfDay"), 1200.0);
    assert_eq!(
        get(&again, "/CommunitySave/DaysSurvivedOnHardOrNightmare"),
        4
    );
    let sliders = get(&again, &format!("{MAP}/ChallengeScenarioConfigSave"));
    assert_eq!(
        [&sliders["CombatScenarioID"], &sliders["MapScenarioID"]],
        ["DifficultyNightmare2", "DifficultyNormal"]
    );
}

#[test]
fn an_attitude_is_stored_under_the_enclaves_id_even_where_there_was_none() {
    let relationships = format!("{MAP}/EnclaveCollection/EnclaveRelationships");
    let mut save = open(FULL);
    set(&mut save, "@enclaves/Raiders/attitude", "Neutral");
    set(&mut save, "@enclaves/Newcomers/attitude", "Hostile");
    let entry =
        |id, attitude| json!({"key": id, "value": format!("EEnclaveRelationship::{attitude}")});
    let expected = [
        entry(2, "Friendly"),
        entry(3, "Neutral"),
        entry(5, "Hostile"),
    ];
    assert_eq!(
        get(&written(&save), &relationships),
        json!([{"key": 1, "value": {"Entries": expected}}])
    );
    save.remove(&relationships).unwrap();
    assert_eq!(
        run(&mut save, "@enclaves/ally", ""),
        "Made allies of 3 of 3 enclaves"
    );
    let expected = [2, 3, 5].map(|id| entry(id, "Allied"));
    assert_eq!(
        get(&written(&save), &relationships),
        json!([{"key": 1, "value": {"Entries": expected}}])
    );
    if let Some(mut campaign) = real(CAMPAIGN) {
        run(&mut campaign, "@enclaves/ally", "");
        let attitudes = column(&written(&campaign), "@enclaves", "attitude");
        assert_eq!(attitudes, json!(vec!["EEnclaveRelationship::Allied"; 14]));
    }
}

#[test]
fn a_heart_is_weakened_or_put_to_sleep_and_never_removed() {
    let mut save = open(FULL);
    assert_eq!(
        run(&mut save, "@hearts/weaken", ""),
        "Weakened 3 of 3 plague hearts"
    );
    refused(save.remove("@hearts/0"), Code::Unsupported, "no safe way");
    assert_eq!(
        run(&mut save, "@infestations/clear", ""),
        "Infestations cleared: 2"
    );
    let again = written(&save);
    assert_eq!(
        [
            column(&again, "@hearts", "health"),
            get(&again, "@infestations")
        ],
        [json!([1, 1, 1]), json!([])]
    );
    for mut save in [Some(save), real(CAMPAIGN)].into_iter().flatten() {
        assert!(run(&mut save, "@hearts/sleep", "").starts_with("Put 1 of"));
        let hearts = rows(
            &written(&save),
            &format!("{MAP}/PlagueNodeCollection/PlagueNodes"),
        );
        for property in [
            "PlagueNodeState",
            "PlagueNodeAwareness",
            "AllTriggeringEvents",
        ] {
            assert_eq!(hearts[0][property], hearts[1][property], "{property}");
        }
    }
}

#[test]
fn a_vehicle_takes_another_models_sizes_and_is_parked_clear_of_the_others() {
    let mut save = open(FULL);
    set(&mut save, "@vehicles/0/model", "Muscle Basic blue");
    run(&mut save, "@vehicles/2/bring", "");
    run(&mut save, "@vehicles/3/bring", "");
    let again = written(&save);
    let fleet = rows(&again, &format!("{MAP}/VehicleCollection/VehicleSaves"));
    assert_eq!(
        [
            get(&again, "@vehicles/0/kind"),
            get(&again, "@vehicles/0/load")
        ],
        ["Vehicle Muscle Basic blue", "3 of 4"]
    );
    assert_eq!(fleet[0]["ZoneHealthRatios"], json!(vec![1.0; 22]));
    let trail = rows(&again, &format!("{MAP}/PlayerBreadcrumbs"));
    assert_eq!(
        [
            &fleet[2]["Transform"]["Translation"],
            &fleet[3]["Transform"]["Translation"]
        ],
        [&trail[19], &trail[18]]
    );
    assert_eq!(fleet[2]["ScoutedLevel"], "EScoutedLevel::Revealed");
}

#[test]
fn facilities_radio_and_missions_are_edited() {
    let mut save = open(FULL);
    assert_eq!(
        run(&mut save, "@facilities/complete", ""),
        "Finished or repaired 1 of 3 facilities"
    );
    assert_eq!(
        run(&mut save, "@radio/reset", ""),
        "Radio cooldowns reset: 1"
    );
    assert_eq!(
        run(&mut save, "@missions/0/remove", ""),
        "Removed Discovery Overlook"
    );
    save.remove("@completed-missions/0").unwrap();
    let again = written(&save);
    assert_eq!(
        get(&again, "@facilities/Large_1/state"),
        "EFacilityState::Completed"
    );
    assert_eq!(column(&again, "@radio", "cooldown"), json!([0, 0]));
    assert_eq!(
        column(&again, "@completed-missions", "mission"),
        json!(["Ambient_BountyHunt"])
    );
}

#[test]
fn a_preset_is_one_step_and_lowers_nothing() {
    let mut save = open(FULL);
    set(&mut save, "@food", 500);
    let report = run(&mut save, "@preset", "everything");
    assert!(
        report.starts_with("Cured 1 of 4 survivors; Repaired 8 of 9 weapons"),
        "{report}"
    );
    let again = written(&save);
    let values = [
        "@food",
        "@meds",
        "@influence",
        "@vehicles/0/fuel",
        "@skills/0/level",
    ];
    assert_eq!(
        json!(values.map(|id| get(&again, id))),
        json!([500, 100, 9999, 100, 7])
    );
    assert_eq!(save.changes().len(), 2);
}

#[test]
fn unlocked_boons_are_like_earned_ones() {
    for mut save in [
        Some(open(FULL_USER)),
        Some(open("state-of-decay-2/SaveUser.sav")),
        real(USER),
    ]
    .into_iter()
    .flatten()
    {
        let earned = rows(&save, "@boons");
        assert_eq!(
            run(&mut save, "@boons/unlock", ""),
            format!("Unlocked {} of 20 boons", 20 - earned.len())
        );
        let again = written(&save);
        assert_eq!(rows(&again, "@boons")[..earned.len()], earned);
        assert_eq!(
            types_of(&again, "/LegacySave/LegacyBoons/19"),
            types_of(&again, "/LegacySave/LegacyBoons/0")
        );
    }
}

/// Each layer with how many features it has. Every feature's row must be about its node.
fn drawn(save: &Save) -> Vec<String> {
    let layers = save.layers();
    for feature in layers.iter().flat_map(|layer| &layer.features) {
        if let Some((table, index)) = feature.row.as_ref().and_then(|row| row.rsplit_once('/')) {
            assert_eq!(
                save.table(table).unwrap()[index.parse::<usize>().unwrap()].path,
                feature.path
            );
        }
    }
    layers
        .iter()
        .map(|layer| format!("{} {}", layer.label, layer.features.len()))
        .collect()
}

#[test]
fn the_map_shows_what_has_a_position() {
    let save = open(FULL);
    let expected = [
        "Vehicles 4",
        "Plague hearts 5",
        "Infestations 2",
        "Dropped items 1",
        "The fallen 1",
        "Your trail 1",
        "End of your trail 1",
    ];
    assert_eq!(drawn(&save), expected);
    assert!(
        save.layers()[0].features[0]
            .keywords
            .as_ref()
            .unwrap()
            .contains(&"P220-45".into())
    );
    if let Some(campaign) = real(CAMPAIGN) {
        let expected = [
            "Vehicles 9",
            "Plague hearts 30",
            "Infestations 1",
            "Dropped items 13",
            "The fallen 5",
            "Your trail 1",
            "End of your trail 1",
        ];
        assert_eq!(drawn(&campaign), expected);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn heartland_has_everything_but_difficulty() {
    let mut save = real(HEARTLAND).unwrap();
    assert!(save.section("status").unwrap().notes[0].contains("Heartland"));
    refused(
        save.set("@map-difficulty", "\"Green\""),
        Code::NotFound,
        "no such field",
    );
    run(&mut save, "@preset", "everything");
    run(&mut save, "@survivors/0/duplicate", "");
    let again = written(&save);
    let counts = [
        "@survivors",
        "@locker",
        "@vehicles",
        "@enclaves",
        "@facilities",
        "@infestations",
    ];
    assert_eq!(
        counts.map(|table| again.table_head(table).unwrap().count),
        [8, 124, 24, 6, 28, 5]
    );
}
