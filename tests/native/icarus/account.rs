//! The files of an account.

use super::*;

#[test]
fn currencies_and_characters_are_named() {
    for (name, id, old, new) in [
        ("icarus/Profile.json", "@exotic-red", ":12}", ":99}"),
        ("icarus/Characters.json", "@characters/0/xp", "52000", "99"),
    ] {
        let mut save = open(name);
        save.set(id, "99").unwrap();
        assert_eq!(
            save.to_bytes().unwrap(),
            text(name).replace(old, new).as_bytes()
        );
    }
    assert_eq!(
        get(
            &open("icarus/Characters.json"),
            "/Characters.json/0/CharacterName"
        ),
        "Prospector"
    );
}

/// The written file, as another parser reads it.
fn parsed(save: &Save) -> Value {
    serde_json::from_slice(&sound(save).to_bytes().unwrap()).unwrap()
}

#[test]
fn a_currency_that_was_never_earned_gets_one_row() {
    let mut save = Save::open(r#"{"UserID":"0","MetaResources":[]}"#).unwrap();
    assert_eq!(get(&save, "@credits"), 0);
    assert_eq!(save.fields()[0].column.label, "Ren");
    refused(
        save.set("@credits", "1.5"),
        Code::InvalidValue,
        "whole number",
    );
    save.set("@credits", "5").unwrap();
    save.set("@credits", "700").unwrap();
    let expected = r#"{"UserID":"0","MetaResources":[{"MetaRow":"Credits","Count":700}]}"#;
    assert_eq!(save.to_bytes().unwrap(), expected.as_bytes());
}

#[test]
fn a_new_row_is_laid_out_as_its_neighbours_are() {
    let mut save = account("Profile");
    save.set("@biomass", "3").unwrap();
    let last = "\"Count\": 6\r\n\t\t}";
    let row = ",\r\n\t\t{\r\n\t\t\t\"MetaRow\": \"Biomass\",\r\n\t\t\t\"Count\": 3\r\n\t\t}";
    let expected = text("icarus/account/Profile.json").replace(last, &format!("{last}{row}"));
    assert_eq!(save.to_bytes().unwrap(), expected.as_bytes());
}

#[test]
fn the_profile_unlocks_the_workshop_missions_and_flags() {
    let mut save = account("Profile");
    save.set("@workshop/Workshop_Seed_Pumpkin/unlocked", "true")
        .unwrap();
    save.set("@workshop/Workshop_Seed_Berry/unlocked", "false")
        .unwrap();
    save.run("@flags/add", Some("9")).unwrap();
    refused(
        save.run("@flags/add", Some("9")),
        Code::InvalidValue,
        "already",
    );
    let file = parsed(&save);
    let names = json!(["Prospect_OLY_Canyon_Expedition", "Workshop_Seed_Pumpkin"]);
    assert_eq!(each(&file["Talents"], "RowName"), names);
    assert_eq!(file["UnlockedFlags"], json!([1, 5, 9]));

    let said = report(&mut save, "@max-everything", None);
    assert!(
        said.contains("Unlocked 309 of 310 workshop items"),
        "{said}"
    );
    assert_eq!(
        each(&parsed(&save)["MetaResources"], "Count"),
        json!(vec![999_999; 8])
    );
    assert_eq!(
        report(&mut save, "@workshop/reset", None),
        "Reset 310 workshop items"
    );
    assert_eq!(get(&save, "@missions/GH_RG_A/unlocked"), true);
}

#[test]
fn a_character_is_revived_and_taught() {
    let mut save = account("Characters");
    assert_eq!(get(&save, "@characters/0/level"), 52);
    assert_eq!(
        report(&mut save, "@characters/Drifter/revive", None),
        "Revived Drifter"
    );
    let rank = "@characters/1/talents/Fishing_Minigame_Speed/rank";
    refused(save.set(rank, "3"), Code::InvalidValue, "0 to 2");
    save.set(rank, "2").unwrap();
    save.set("@characters/1/blueprints/Stone_Axe/unlocked", "true")
        .unwrap();
    let file = parsed(&save);
    let drifter: Value =
        serde_json::from_str(file["Characters.json"][1].as_str().unwrap()).unwrap();
    assert_eq!(
        [&drifter["IsDead"], &drifter["IsAbandoned"]],
        [false, false]
    );
    let talents = json!([
        { "RowName": "Fishing_Minigame_Speed", "Rank": 2 },
        { "RowName": "Stone_Axe", "Rank": 1 },
    ]);
    assert_eq!(drifter["Talents"], talents);

    save.run("@characters/0/max-everything", None).unwrap();
    let save = sound(&save);
    assert_eq!(get(&save, "@characters/0/level"), 60);
    assert_eq!(
        save.row("/Characters.json/0/Talents").unwrap().count,
        280 + 28 + 696
    );
}

#[test]
fn the_stash_is_repaired_added_to_and_taken_from() {
    let mut save = account("MetaInventory");
    assert_eq!(
        report(&mut save, "@stash/repair", None),
        "Repaired 1 of 2 items"
    );
    save.run("@stash/add", Some("Mass Dampener Module"))
        .unwrap();
    save.run("@stash/add", Some("Meta_Axe_Inaris_Alpha"))
        .unwrap();
    save.remove("@stash/1").unwrap();
    assert_eq!(
        column(&save, "@stash", "durability"),
        json!([500_000, null, null, 60_000])
    );
    let items = &parsed(&save)["Items"];
    let mut like_the_suit = items[1].clone();
    like_the_suit["ItemStaticData"]["RowName"] = "Meta_Module_Movement".into();
    like_the_suit["DatabaseGUID"] = items[2]["DatabaseGUID"].clone();
    assert_eq!(items[2], like_the_suit);
    let guid = items[2]["DatabaseGUID"].as_str().unwrap();
    assert!(guid.len() == 32 && u128::from_str_radix(guid, 16).is_ok());

    let mut empty = Save::open(r#"{"InventoryID":"Stash","Items":[]}"#).unwrap();
    empty.run("@stash/add", Some("Meta_Pickaxe")).unwrap();
    assert_eq!(get(&sound(&empty), "@stash/0/durability"), 500_000);
}

#[test]
fn gear_in_a_prospect_returns_to_the_stash_once() {
    let mut save = account("MetaInventory");
    save.attach(&fixture(RIVERSIDE)).unwrap();
    assert_eq!(column(&save, "@trapped", "owner"), json!(["Pathfinder"]));
    save.run("@trapped/0/return", None).unwrap();
    assert_eq!(get(&save, "@trapped/0/in-stash"), true);
    save.run("@trapped/return-all", None).unwrap();
    let items = &parsed(&save)["Items"];
    assert_eq!(items.as_array().unwrap().len(), 4);
    assert_eq!(items[3]["DatabaseGUID"], format!("{:032}", 9));
    assert_eq!(
        each(&items[3]["ItemDynamicData"], "Value"),
        json!([1, 41_000])
    );
}

#[test]
fn gear_leaves_a_prospect_that_is_attached_by_name() {
    let mut save = account("MetaInventory");
    let name = "Prospects/Riverside.json";
    assert!(save.wants_file("MetaInventory.json", name));
    save.attach_file(name, fixture(RIVERSIDE)).unwrap();
    let warnings = save.run("@trapped/0/return", None).unwrap();
    assert!(!warnings.iter().any(|text| text.contains("not changed")));

    let saved = save.save().unwrap();
    let mut stash = savelens::Save::open(saved.bytes).unwrap();
    assert_eq!(parsed(&stash)["Items"].as_array().unwrap().len(), 4);
    let prospect = savelens::Save::open(saved.files[0].bytes.clone()).unwrap();
    assert_eq!(prospect.problems().len(), 0);
    stash.attach(prospect.original()).unwrap();
    assert_eq!(get(&stash, "@trapped"), json!([]));

    let changes = &save.changes()[0].changes;
    let removed = &changes.last().unwrap().path;
    assert!(removed.starts_with("/$files/Prospects~1Riverside.json/data/"));
    assert!(save.undo() && save.save().unwrap().files.is_empty());
    assert!(save.redo());
    assert_eq!(save.save().unwrap().files[0].bytes, saved.files[0].bytes);
}

#[test]
fn loadouts_are_insured_and_a_stuck_character_is_freed() {
    let mut save = account("Loadouts");
    assert_eq!(
        report(&mut save, "@loadouts/insure-all", None),
        "Insured 1 of 1 loadout"
    );
    save.run("@loadouts/0/items/0/repair", None).unwrap();
    let loadout = &parsed(&save)["Loadouts"][0];
    assert_eq!(loadout["bInsured"], true);
    assert_eq!(
        loadout["MetaItems"][0]["ItemDynamicData"][1]["Value"],
        500_000
    );

    let mut save = account("AssociatedProspects_Slot_0");
    let said = report(&mut save, "@prospects/1/remove", None);
    assert_eq!(said, "Freed the character from Lost Valley");
    assert_eq!(
        column(&sound(&save), "@prospects", "prospect"),
        json!(["Riverside"])
    );
}

#[test]
fn accolades_and_the_bestiary_are_edited() {
    let mut save = account("Accolades");
    save.run("@accolades/add", Some("Another")).unwrap();
    refused(
        save.run("@accolades/add", Some("another")),
        Code::InvalidValue,
        "already",
    );
    save.remove("@accolades/0").unwrap();
    assert_eq!(
        parsed(&save)["CompletedAccolades"][0]["Accolade"]["RowName"],
        "Another"
    );

    let mut save = account("BestiaryData");
    save.set("@bestiary/1/points", "500").unwrap();
    save.run("@bestiary/add", Some("Wolf")).unwrap();
    assert_eq!(
        each(&parsed(&save)["BestiaryTracking"], "NumPoints"),
        json!([120, 500, 0])
    );
}

#[test]
fn an_unlock_that_the_table_lacks_is_filed_by_its_prefix() {
    let ids = [
        "Prospect_OLY_Forest_Exploration",
        "Workshop_New",
        "GH_New",
        "Mystery",
    ];
    let talents = ids.map(|id| json!({ "RowName": id, "Rank": 1 }));
    let mut save =
        Save::open(json!({ "MetaResources": [], "Talents": talents }).to_string()).unwrap();
    let unlocked = |save: &Save, table: &str| -> Vec<String> {
        let rows = save.table(table).unwrap().into_iter();
        rows.filter(|row| row.cells[2].value == true.into())
            .map(|row| row.title)
            .collect()
    };
    assert_eq!(unlocked(&save, "@missions"), ["ARGOS", "GH New"]);
    assert_eq!(unlocked(&save, "@workshop"), ["Workshop New"]);
    assert_eq!(unlocked(&save, "@other-unlocks"), ["Mystery"]);
    assert_eq!(
        report(&mut save, "@missions/reset", None),
        "Reset 2 missions"
    );
    assert_eq!(
        each(&parsed(&save)["Talents"], "RowName"),
        json!(["Workshop_New", "Mystery"])
    );
}

#[test]
#[ignore = "needs the corpus"]
fn a_real_account_reads_as_its_text_says() {
    for (file, id, value) in [
        ("Profile", "@refund", json!(30)),
        ("Profile", "@credits", json!(0)),
        (
            "Profile",
            "@missions/Prospect_OLY_Forest_Exploration/unlocked",
            json!(true),
        ),
        ("Characters", "@characters/ANA/xp", json!(96_100)),
        (
            "Characters",
            "@characters/0/blueprints/Stone_Knife/unlocked",
            json!(true),
        ),
        (
            "Loadout/Loadouts",
            "@loadouts/0/prospect",
            json!("Ana Open"),
        ),
        (
            "AssociatedProspects_Slot_0",
            "@prospects/0/prospect",
            json!("Ana Open"),
        ),
        (
            "Accolades",
            "@accolades/0/accolade",
            json!("TutorialCompleted"),
        ),
        ("BestiaryData", "@bestiary/1/points", json!(44)),
        ("MetaInventory", "@stash", json!([])),
    ] {
        let save = real_account(file).unwrap();
        assert_eq!(get(&save, id), value, "{id}");
        assert_eq!(broken_rules(&save), [""; 0], "{file}");
    }
}

#[test]
fn the_first_item_of_a_stash_has_the_keys_of_a_real_item() {
    let mut save = Save::open(r#"{"InventoryID":"Stash","Items":[]}"#).unwrap();
    save.run("@stash/add", Some("Envirosuit_Tier2")).unwrap();
    let mut item = parsed(&save)["Items"][0].clone();
    assert_eq!(item.as_object().unwrap().len(), 7);

    let Some(loadouts) = real_account("Loadout/Loadouts") else {
        return;
    };
    item["ItemStaticData"]["RowName"] = "None".into();
    item["ItemDynamicData"] = json!([]);
    item["DatabaseGUID"] = "".into();
    assert_eq!(
        item.to_string(),
        parsed(&loadouts)["Loadouts"][0]["EnviroSuit"].to_string()
    );
}
