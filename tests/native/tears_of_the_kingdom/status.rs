//! Link, his abilities and quests, and the small files.

use savelens::{Code, Save};
use serde_json::json;

use super::*;

#[test]
fn fields_are_in_players_units_and_leftovers_stay() {
    let mut save = open(PROGRESS);
    assert_eq!(
        json!(
            [
                "@rupees",
                "@hearts",
                "@life",
                "@stamina",
                "@battery",
                "@y",
                "@height",
                "@horses/0/bond"
            ]
            .map(|id| get(&save, id))
        ),
        json!([1337, 7, 5.5, 1.4, 6, -420, 25, 70])
    );
    assert_eq!(get(&save, "/0xa77921d7"), 1337);
    for (id, value) in [("@hearts", "20"), ("@stamina", "2.2"), ("@y", "100.1")] {
        assert!(save.set(id, value).unwrap().is_empty());
    }
    assert!(save.set("@rupees", "1000000").unwrap()[0].contains("999999"));
    refused(
        save.set("@hearts", "3.1"),
        Code::InvalidValue,
        "whole number",
    );
    let again = reopen(&save);
    assert_eq!(
        json!(
            ["MaxLife", "Life", "MaxStamina", "SavePos/z"]
                .map(|name| get(&again, &format!("/PlayerStatus.{name}")))
        ),
        json!([80, 80, 2200.0, -100.1])
    );
    let has = |text: &[u8]| {
        again
            .original()
            .windows(text.len())
            .any(|window| window == text)
    };
    assert!(has(b"MainField\0ld text") && has(b"old leftover keys"));
}

#[test]
fn the_small_files_show_their_picture_and_path() {
    let caption = open("tears-of-the-kingdom/caption.sav");
    assert_eq!(
        [get(&caption, "@date"), get(&caption, "@place")],
        ["2025-12-14 18:30:05", "SampleHill"]
    );
    assert!(
        caption
            .bytes(&caption.overview().pictures[0].path)
            .unwrap()
            .starts_with(&[0xFF, 0xD8])
    );
    let layers = open("tears-of-the-kingdom/footprint.sav").layers();
    assert_eq!(
        layers
            .iter()
            .filter(|layer| !layer.is_names)
            .map(|layer| layer.features.iter().map(|walk| walk.points.len()).sum())
            .collect::<Vec<usize>>(),
        [400, 200, 200]
    );
    assert!(
        layers[1].features[0].points[0][0] < -300.0 && layers[1].features[0].points[0][1] > 200.0
    );
}

#[test]
fn a_caption_names_its_place_and_has_no_date_without_a_clock() {
    let mut caption = open("tears-of-the-kingdom/slot_00/caption.sav");
    assert_eq!(caption.summary().title.unwrap(), "Lookout Landing");
    set(&mut caption, "/CaptionData.Date.Year", 1970);
    assert_eq!(reopen(&caption).summary().date, None);
    assert!(caption.summary().is_minor && !open(SLOT).summary().is_minor);
}

#[test]
fn hearts_and_gloom_never_pass_the_containers() {
    for mut save in [Some(open(SLOT)), real("gloom")].into_iter().flatten() {
        assert_ne!(get(&save, "@gloom"), 0);
        set(&mut save, "@hearts", 10);
        assert_values(
            &save,
            json!({"/PlayerStatus.BreakLife": 0, "/PlayerStatus.Life": 40}),
        );
        set(&mut save, "@gloom", 4);
        assert_eq!(get(&save, "@life"), 6);
        set(&mut save, "@life", 9);
        assert_eq!(get(&save, "@gloom"), 1);
        refused(
            save.set("@life", "11"),
            Code::InvalidValue,
            "10 heart containers",
        );
    }
}

#[test]
fn inside_a_shrine_link_has_its_name_and_no_coordinates() {
    let mut made_up = open(SLOT);
    set(&mut made_up, "/Sequence_CurrentBanc", "Dungeon022");
    for save in [Some(made_up), real("in-a-shrine")].into_iter().flatten() {
        let shrine = get(&save, "@shrines/Dungeon022/name");
        assert_eq!(get(&save, "@place"), shrine);
        assert!(save.overview().notes[0].contains(shrine.as_str().unwrap()));
        assert!(save.get("@x").is_err());
        assert_eq!(get(&save, "@shrines/Dungeon022/distance"), 0);
    }
}

#[test]
fn abilities_are_flagged_and_listed_as_in_a_real_save() {
    let list = "/Pouch.SpecialPower.Content.Name";
    let mut save = open(SLOT);
    set(&mut save, "@abilities/ultrahand", false);
    assert_values(
        &save,
        json!({
            "/Pouch.SpecialPower.Content.Name/0": "Obj_OneTouchBond",
            "/Pouch.SpecialPower.Content.Name/4": "",
            "/PlayerStatus.CurrentSpecialPower": "None",
        }),
    );
    let (Some(mut save), Some(late)) = (real("v100-no-keys"), real("v110-late")) else {
        return;
    };
    for ability in [
        "autobuild",
        "recall",
        "ultrahand",
        "ascend",
        "fuse",
        "camera",
    ] {
        set(&mut save, &format!("@abilities/{ability}"), true);
    }
    for path in [
        list,
        "/Pouch.SpecialPower.ValidNum",
        "@key-items/Obj_Camera",
    ] {
        assert_eq!(get(&save, path), get(&late, path), "{path}");
    }
}

#[test]
fn a_sage_comes_and_goes_with_one_vow() {
    let mut save = open(SLOT);
    let vows = |save: &Save| {
        get(save, "/Pouch.KeyItem.Content.Name")
            .to_string()
            .matches("Soul")
            .count()
    };
    assert!(set(&mut save, "@sages/sidon", "Vow")[0].contains("guess"));
    set(&mut save, "@sages/tulin", "Solemn vow");
    assert_eq!(vows(&save), 2);
    assert_values(
        &save,
        json!({
            "@key-items/0/item": "Obj_SageSoulPlus_Rito",
            "/PlayerStatus.Companion.Water.IsGet": true,
        }),
    );
    save.remove("@key-items/0").unwrap();
    assert_values(
        &save,
        json!({
            "/PlayerStatus.Companion.Wind.IsGet": false,
            "/PlayerStatus.Companion.Wind.IsSummon": false,
        }),
    );
}

#[test]
fn a_fabric_is_chosen_by_name_and_becomes_owned() {
    let mut save = open(SLOT);
    set(&mut save, "@fabric", "Korok Fabric");
    assert_values(
        &save,
        json!({
            "/PlayerStatus.ParasailPattern": "Pattern14",
            "/OwnedParasailPattern.Pattern14": true,
        }),
    );
}

#[test]
fn a_fabric_of_a_later_version_is_taken_only_by_a_save_that_has_it() {
    let mut save = open(SLOT);
    set(&mut save, "@fabric", "Pattern57");
    let Some(mut older) = real("v110-late") else {
        return;
    };
    refused(
        older.set("@fabric", r#""Pattern57""#),
        Code::InvalidValue,
        "Korok Fabric",
    );
}

#[test]
fn a_quest_shows_its_step_and_takes_only_its_own() {
    let mut save = open(SLOT);
    assert!(set(&mut save, "@quests/AisyaRescue/step", "Step1a")[0].contains("guess"));
    let details = save.row_details("@quests/AisyaRescue").unwrap();
    assert_eq!(details.title, "The Missing Owner");
    assert_eq!(
        details.fields[2].cell.name.as_deref(),
        Some("Step 2 of 3 (Step1a)")
    );
    refused(
        save.set("@quests/AisyaRescue/step", "\"SellAmbers\""),
        Code::InvalidValue,
        "Step 3 of 3",
    );
}

#[test]
fn a_quest_that_waits_for_its_first_talk_is_not_started() {
    let mut save = open(SLOT);
    set(&mut save, "@quests/AisyaRescue/step", "Ready");
    assert_eq!(get(&save, "@quests/AisyaRescue/status"), "Not started");
    let Some(prologue) = real("v100-no-keys") else {
        return;
    };
    let statuses = column(&prologue, "@quests", "status");
    let statuses = statuses.as_array().unwrap();
    assert!(
        statuses
            .iter()
            .filter(|status| **status == "Not started")
            .count()
            >= 290
    );
}

#[test]
fn link_is_on_the_level_of_the_island_or_summit_that_he_stands_on() {
    let mut save = open(SLOT);
    for (place, [x, y, z], level) in [
        ("Dragonhead Island", [1350, 560, 3300], "Sky"),
        ("the jungle below it", [1350, 150, 3300], "Surface"),
        ("Courage Island", [-2380, 720, -810], "Sky"),
        ("Death Mountain", [2380, 925, -2590], "Surface"),
    ] {
        set(
            &mut save,
            "/PlayerStatus.SavePos",
            json!({"x": x, "y": y, "z": z}),
        );
        assert_eq!(save.layers()[0].features[0].level, Some(level), "{place}");
    }
}
