//! Items and horses.

use savelens::{Code, Save};
use serde_json::{Value, json};

use super::*;

/// One slot of every array whose name starts with `prefix`.
fn slot_of(save: &Save, prefix: &str, slot: usize) -> Value {
    let mut values = serde_json::Map::new();
    for row in save.children("", 0, usize::MAX).unwrap() {
        if let Some(array) = row.name.strip_prefix(prefix) {
            values.insert(array.into(), get(save, &format!("{}/{slot}", row.path)));
        }
    }
    assert!(values.len() > 1);
    values.into()
}

#[test]
fn items_keep_their_parallel_arrays_and_flags_in_step() {
    let mut save = open(PROGRESS);
    save.run("@weapons/0/remove", None).unwrap();
    save.run("@meals/0/remove", None).unwrap();
    save.run("@materials/add", Some("Item_Fruit_B")).unwrap();
    assert!(save.run("@materials/add", Some("Item_Typo")).unwrap()[0].contains("spelling"));
    refused(
        save.run("@materials/add", Some("Item_More")),
        Code::InvalidValue,
        "slots are in use",
    );
    let again = reopen(&save);
    let checks = [
        (
            "/Pouch.Weapon.Content.Life",
            json!([31, 45, -1, -1, -1, -1, -1, -1]),
        ),
        ("/Pouch.Weapon.Content.Name/0", json!("Weapon_Spear_002")),
        ("/Pouch.Weapon.EquipIndex/0", json!(1)),
        ("/IsGet.Weapon_Sword_001", json!(true)),
        ("/Pouch.Food.Content.MaterialName/0", json!("Item_Ore_A")),
        ("/Pouch.Food.Content.MaterialName/5", json!("")),
        ("@materials/2", json!({"item": "Item_Fruit_B", "count": 1})),
        ("/IsGet.Item_Fruit_B", json!(true)),
        ("/IsGetAnyway.Item_Fruit_B", json!(true)),
    ];
    for (path, value) in checks {
        assert_eq!(get(&again, path), value, "{path}");
    }
    assert_eq!(save.changes().len(), 4);
}

#[test]
fn a_new_weapon_or_shield_has_its_own_durability_and_was_never_fused() {
    let mut save = open(SLOT);
    assert_eq!(
        run(&mut save, "@shields/add", Some("hylian shield")),
        ["Added Hylian Shield"]
    );
    assert!(save.run("@weapons/add", Some("Master Sword")).unwrap()[0].contains("guess"));
    assert_values(
        &save,
        json!({
            "@shields/2/item": "Weapon_Shield_030",
            "@shields/2/durability": 800,
            "/IsGet.Weapon_Shield_030": true,
            "@weapons/5/durability": 40,
            "/Pouch.Weapon.Content.RecordExtraLife/5": -1,
            "/Pouch.Weapon.Content.ExtraLife/5": 0,
            "/PlayerStatus.MasterSwordGetNum": 2,
        }),
    );
    set(&mut save, "@shields/0/item", "Hylian Shield");
    assert_eq!(get(&save, "@shields/0/durability"), 800);
}

#[test]
fn fusing_gives_the_bonus_once() {
    let mut save = open(SLOT);
    let state = |save: &Save| {
        ["ExtraLife", "RecordExtraLife", "Combined.Life"]
            .map(|array| get(save, &format!("/Pouch.Weapon.Content.{array}/0")))
    };
    set(&mut save, "@weapons/0/fused", "Rocket");
    assert_eq!(state(&save), [25, 25, 90]);
    set(&mut save, "@weapons/0/fuse-bonus", 6);
    set(&mut save, "@weapons/0/fused", "");
    assert_eq!(state(&save), [0, 6, 0]);
    set(
        &mut save,
        "@weapons/0/fused",
        "SpObj_WindGenerator_Capsule_A_01",
    );
    assert_eq!(state(&save), [6, 6, 54_000]);
    assert_eq!(get(&save, "@weapons/0/fused"), "SpObj_WindGenerator_A_01");
    set(&mut save, "@shields/1/fused", "Hylian Shield");
    assert_values(
        &save,
        json!({"@shields/1/fused-durability": 800, "/Pouch.Shield.Content.ExtraLife/1": 0}),
    );
}

#[test]
fn repair_unbreakable_and_pristine_say_what_they_did() {
    let mut save = open(SLOT);
    assert_eq!(
        run(&mut save, "@weapons/repair", None),
        ["Repaired 4 of 5 weapons"]
    );
    assert_eq!(
        column(&save, "@weapons", "durability"),
        column(&save, "@weapons", "full-durability")
    );
    assert_values(
        &save,
        json!({
            "@weapons/3/durability": 35,
            "@weapons/1/fuse-bonus": 25,
            "/Pouch.Weapon.Content.ExtraLife/1": 25,
        }),
    );
    set(&mut save, "@weapons/3/fuse-bonus", 0);
    assert_eq!(
        run(&mut save, "@weapons/repair", None),
        ["Repaired 1 of 5 weapons"]
    );
    run(&mut save, "@weapons/1/pristine", None);
    assert_values(
        &save,
        json!({"@weapons/1/item": "Weapon_Sword_001", "@weapons/1/durability": 20}),
    );
    run(&mut save, "@weapons/unbreakable", None);
    assert_values(
        &save,
        json!({"@weapons/0/modifier": "DurabilityUpPlus", "@weapons/0/durability": 2_100_000_020}),
    );
    set(&mut save, "@weapons/0/modifier", "Critical Hit");
    assert_values(
        &save,
        json!({"@weapons/0/modifier-value": 0, "@weapons/0/durability": 20}),
    );
    run(&mut save, "@weapons/unlock-pristine", None);
    assert_values(
        &save,
        json!({
            "/EquipmentDeathCount.Weapon_Sword_106": 1,
            "/EquipmentDeathCount.Weapon_Sword_001": 0,
        }),
    );
}

#[test]
fn what_no_real_save_holds_is_refused_and_what_one_holds_draws_no_warning() {
    let mut save = open(SLOT);
    for sword in ["Weapon_Sword_001", "Master Sword"] {
        refused(
            save.run("@materials/add", Some(sword)),
            Code::InvalidValue,
            "among the weapons",
        );
    }
    set(&mut save, "@armour/3/item", "Trousers of the Sky");
    set(&mut save, "@meals/1/ingredient-2", "Apple");
    set(&mut save, "@meals/1/ingredient-3", "Apple");
    for (id, json, cause) in [
        (
            "@materials/0/item",
            r#""Weapon_Sword_001""#,
            "among the weapons",
        ),
        ("@materials/0/item", r#""Item_Ore_A""#, "already there"),
        ("@weapons/0/modifier", r#""Clear""#, "Attack Up"),
        ("@weapons/0/modifier", r#""GuardUp""#, "Attack Up"),
        ("@key-items/1/item", r#""Obj_AutoBuilder""#, "an ability"),
        ("@weapon-slots", "4", "5 weapons need as many slots"),
        ("@meals/0/count", "2", "does not stack"),
        ("@meals/0/ingredient-1", r#""""#, "at least one ingredient"),
        ("@meals/0/ingredient-3", r#""Apple""#, "no gaps"),
        ("@meals/1/ingredient-2", r#""""#, "no gaps"),
        ("@weapons/0/fused", r#""Master Sword""#, "cannot be fused"),
        (
            "@key-items/1/item",
            r#""Obj_SageSoulPlus_Rito""#,
            "other vow",
        ),
        ("@armour/3/dye", r#""Red""#, "cannot be dyed"),
        ("@materials/0/count", "0", "cannot be 0"),
        ("@weapons/0/durability", "0", "cannot be 0"),
        ("@horses/0/strength", "0", "cannot be 0"),
        ("@horses/0/name", r#"" ""#, "cannot be empty"),
        ("@meals/0/price", "-1", "negative"),
        ("@meals/0/seconds", "-2", "less than -1"),
        ("@meals/0/seconds", "-1", "at least a second"),
        ("@weapons/3/fused-durability", "-1", "from 1 to"),
        ("@pony-points", "-1", "negative"),
        ("@horses/0/coat", r#""brown""#, "a colour"),
    ] {
        refused(save.set(id, json), Code::InvalidValue, cause);
    }
    assert!(set(&mut save, "@key-items/MinusRupee_00/count", 1192).is_empty());
    assert!(set(&mut save, "@horses/0/strength", 80).is_empty());
    assert!(set(&mut save, "@materials/0/count", 1000)[0].contains("999"));
}

#[test]
fn every_index_follows_a_removal() {
    let mut save = open(SLOT);
    for row in ["@horses/0", "@materials/0", "@armour/1"] {
        save.remove(row).unwrap();
    }
    assert_values(
        &save,
        json!({
            "/OutsideOwnedHorseIndex": 0,
            "/MaterialShortCut.PouchIndex": 1,
            "/Pouch.Armor.EquipIndexes.Head/0": 0,
            "/Pouch.Armor.EquipIndexes.Upper/0": -1,
            "/Pouch.Armor.EquipIndexes.Bottom/0": 1,
            "@horses/0/name": "Saffron",
        }),
    );
    save.remove("@horses/0").unwrap();
    set(&mut save, "/MaterialShortCut.Category", "SpecialParts");
    save.remove("@materials/0").unwrap();
    assert_values(
        &save,
        json!({"/OutsideOwnedHorseIndex": -1, "/MaterialShortCut.PouchIndex": 1}),
    );
}

#[test]
#[ignore = "needs the corpus"]
fn a_freed_slot_is_like_one_that_the_game_never_used() {
    let mut save = real("v110-late").unwrap();
    let unedited = real("v110-late").unwrap();
    for (table, prefix, never_used) in [
        ("@weapons", "Pouch.Weapon.Content.", 39),
        ("@shields", "Pouch.Shield.Content.", 39),
        ("@materials", "Pouch.Material.Content.", 509),
        ("@horses", "OwnedHorseList.", 9),
    ] {
        let last = save.table(table).unwrap().len() - 1;
        save.remove(&format!("{table}/0")).unwrap();
        assert_eq!(
            slot_of(&save, prefix, last),
            slot_of(&save, prefix, never_used)
        );
        assert_eq!(
            slot_of(&save, prefix, last - 1),
            slot_of(&unedited, prefix, last)
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn added_arrows_and_key_items_are_as_in_a_real_save() {
    let mut save = real("v100-no-keys").unwrap();
    let model = real("v110-mid").unwrap();
    run(&mut save, "@arrows/add", Some("Arrow"));
    assert_eq!(
        get(&save, "/Pouch.Arrow.EquipIndex"),
        get(&model, "/Pouch.Arrow.EquipIndex")
    );
    for (id, flag) in [
        ("Obj_SubstituteCloth_12", "/OwnedParasailPattern.Pattern12"),
        (
            "GameRomHorseSaddle_03",
            "/OwnedCustomizableHorseTack_Saddle.GameRomHorseSaddle_03",
        ),
        (
            "GameRomHorseReins_01",
            "/OwnedCustomizableHorseTack_Reins.GameRomHorseReins_01",
        ),
        ("Obj_SageSoul_Zora", "/PlayerStatus.Companion.Water.IsGet"),
    ] {
        assert_eq!(get(&save, flag), false);
        run(&mut save, "@key-items/add", Some(id));
        for path in [flag, &format!("@key-items/{id}"), &format!("/IsGet.{id}")] {
            assert_eq!(get(&save, path), get(&model, path), "{path}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_new_giant_horse_is_a_real_one_but_for_its_name() {
    let mut save = real("v100-early").unwrap();
    let model = real("autobuilds").unwrap();
    for (slot, (kind, real_slot)) in [("Giant White Stallion", 3), ("Giant Horse", 5)]
        .into_iter()
        .enumerate()
    {
        run(&mut save, "@horses/add", Some(kind));
        let mut expected = slot_of(&model, "OwnedHorseList.", real_slot);
        expected["Name"] = json!("Horse");
        assert_eq!(slot_of(&save, "OwnedHorseList.", slot), expected);
    }
    refused(
        save.set("@horses/0/saddle", r#""Royal Saddle""#),
        Code::ReadOnly,
        "only shown",
    );
}

#[test]
fn a_horse_takes_colours_and_tack_by_name() {
    let mut save = open(SLOT);
    set(&mut save, "@horses/0/coat", "#0a80ff");
    set(&mut save, "@horses/0/saddle", "Royal Saddle");
    assert_values(
        &save,
        json!({
            "/OwnedHorseList.Body.PrimaryColor.Red/0": 10,
            "/OwnedHorseList.Body.PrimaryColor.Blue/0": 255,
            "/OwnedHorseList.Saddle/0": "GameRomHorseSaddle_02",
            "/OwnedCustomizableHorseTack_Saddle.GameRomHorseSaddle_02": true,
        }),
    );
}

#[test]
fn a_new_meal_has_nothing_of_an_old_one_and_an_effect_has_a_level() {
    let mut save = open(SLOT);
    set(&mut save, "/Pouch.Food.Content.Effect.Type/3", "AttackUp");
    run(&mut save, "@meals/add", Some("Elixir"));
    assert_values(
        &save,
        json!({"@meals/3/effect": "None", "@meals/3/ingredient-3": ""}),
    );
    set(&mut save, "@meals/3/effect", "Speed Up");
    assert_values(
        &save,
        json!({"@meals/3/effect": "AllSpeed", "@meals/3/level": 1, "@meals/3/seconds": 300}),
    );
    run(&mut save, "@meals/add", Some("Item_Roast_03"));
    assert_eq!(column(&save, "@meals", "count"), json!([1, 1, 5, 1]));
}

#[test]
fn armour_is_upgraded_by_its_id_alone_and_is_not_worn_on_the_wrong_part() {
    let mut save = open(SLOT);
    assert_eq!(
        run(&mut save, "@armour/0/upgrade", None),
        ["Upgraded to Hylian Hood ★★"]
    );
    assert_eq!(changed_paths(&save), ["/Pouch.Armor.Content.Name/0"]);
    assert_eq!(
        run(&mut save, "@armour/upgrade-fully", None),
        ["Fully upgraded 3 of 4 pieces"]
    );
    assert_eq!(
        get(&save, "@armour/0"),
        json!({"item": "Armor_015_Head", "dye": "Crimson"})
    );
    set(&mut save, "@armour/0/item", "Glide Shirt ★★");
    assert_values(
        &save,
        json!({"/Pouch.Armor.EquipIndexes.Head/0": -1, "/IsGet.Armor_1006_Upper": true}),
    );
}

#[test]
fn an_item_is_duplicated_exported_and_imported_whole() {
    for table in [
        "@weapons", "@bows", "@shields", "@armour", "@meals", "@horses",
    ] {
        let mut save = open(SLOT);
        let original = format!("{table}/1");
        save.duplicate(&original).unwrap();
        let file = save.download(&format!("{original}/export")).unwrap();
        run(
            &mut save,
            &format!("{table}/import"),
            Some(&base64(&file.bytes)),
        );
        let rows = get(&save, table);
        let [.., duplicated, imported] = &rows.as_array().unwrap()[..] else {
            panic!()
        };
        assert_eq!([duplicated, imported], [&rows[1], &rows[1]]);
        assert_eq!(broken_rules(&save), [""; 0]);
    }
}

#[test]
fn an_items_file_cannot_bring_in_what_the_table_refuses() {
    let mut save = open(SLOT);
    let roast = save.download("@meals/2/export").unwrap();
    let file = |more: &str| {
        base64(
            format!(r#"{{"savelensItem": 1, "pouch": "bows", "item": "Weapon_Bow_001"{more}}}"#)
                .as_bytes(),
        )
    };
    for (table, file, cause) in [
        (
            "@bows",
            file(r#", "modifier": "Clear""#),
            "not among the choices",
        ),
        ("@bows", file(r#", "durability": -5"#), "negative"),
        ("@shields", file(""), "from the bows"),
        ("@meals", base64(&roast.bytes), "already there"),
        ("@bows", base64(b"{}"), "not an item"),
        ("@bows", String::new(), "not an item"),
    ] {
        refused(
            save.run(&format!("{table}/import"), Some(&file)),
            Code::InvalidValue,
            cause,
        );
    }
    assert!(save.changes().is_empty());
}

#[test]
fn there_is_only_one_master_sword() {
    let mut save = open(SLOT);
    set(&mut save, "@weapons/0/item", "Master Sword");
    let file = base64(&save.download("@weapons/0/export").unwrap().bytes);
    for second in [
        save.run("@weapons/add", Some("Master Sword")),
        save.run("@weapons/0/duplicate", None),
        save.run("@weapons/import", Some(&file)),
        save.set("@weapons/1/item", r#""Master Sword""#),
    ] {
        refused(second, Code::InvalidValue, "only one Master Sword");
    }
    set(
        &mut save,
        "/Pouch.Weapon.Content.Name/2",
        "Weapon_Sword_070",
    );
    assert_eq!(broken_rules(&save), ["master-sword"]);
}

#[test]
fn an_unknown_item_stays_among_the_warnings_until_it_is_removed() {
    let mut save = open(SLOT);
    run(&mut save, "@materials/add", Some("Item_Typo"));
    assert_eq!(broken_rules(&reopen(&save)), ["unknown-item"]);
    save.remove("@materials/Item_Typo").unwrap();
    assert_eq!(broken_rules(&save), [""; 0]);
}

#[test]
#[ignore = "needs the corpus"]
fn every_item_of_a_real_save_can_be_imported_as_it_was() {
    let mut save = real("gloom").unwrap();
    for table in ["@weapons", "@shields", "@meals", "@horses"] {
        let rows = get(&save, table);
        for _ in rows.as_array().unwrap() {
            let file = save.download(&format!("{table}/0/export")).unwrap();
            save.remove(&format!("{table}/0")).unwrap();
            run(
                &mut save,
                &format!("{table}/import"),
                Some(&base64(&file.bytes)),
            );
        }
        assert_eq!(get(&save, table), rows);
    }
}
