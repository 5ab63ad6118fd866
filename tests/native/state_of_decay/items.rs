//! Items, checked by a reader of libraries that shares nothing with the crate's.

use super::*;

const TRUNKS: &str = "/MapSaveCollection/MapSaves/0/VehicleCollection";
const RIFLE: &str = "Hunter's Model 70";

/// A value in which each slot is replaced by its item. `used` gathers the positions.
fn resolved(value: &Value, library: &Value, used: &mut Vec<usize>) -> Value {
    match value {
        Value::Array(parts) => parts
            .iter()
            .map(|part| resolved(part, library, used))
            .collect(),
        Value::Object(fields) if fields.len() == 1 && fields.contains_key("Index") => {
            match fields["Index"].as_u64() {
                Some(position) => item_at(position as usize, library, used),
                None => Value::Null,
            }
        }
        Value::Object(fields) => {
            let outside = fields
                .iter()
                .filter(|(name, _)| !name.ends_with("ItemLibrary"));
            outside
                .map(|(name, part)| (name.clone(), resolved(part, library, used)))
                .collect()
        }
        _ => value.clone(),
    }
}

fn item_at(position: usize, library: &Value, used: &mut Vec<usize>) -> Value {
    used.push(position);
    let order = library["ItemOrder"].as_array().unwrap();
    let rank = order[..position]
        .iter()
        .filter(|other| **other == order[position])
        .count();
    let category = order[position]
        .as_str()
        .unwrap()
        .trim_start_matches("EItemTypeIndex::");
    let mut item = resolved(
        &library[format!("{category}ItemInstances")][rank],
        library,
        used,
    );
    let class = |list: &str, index: &Value| library[list][index.as_u64().unwrap() as usize].clone();
    item["ClassIndex"] = class(&format!("{category}ItemClasses"), &item["ClassIndex"]);
    if let Some(mods) = item["ModClassIndices"].as_array() {
        item["ModClassIndices"] = mods
            .iter()
            .map(|index| class("RangedWeaponModItemClasses", index))
            .collect();
    }
    item
}

/// The owner of a library with its items in their slots. Each position must be in exactly one.
#[track_caller]
pub fn with_items(save: &Save, owner: &str) -> Value {
    let owner = get(save, owner);
    let library = owner
        .get("ItemLibrary")
        .unwrap_or(&owner["SurvivorItemLibrary"]);
    let mut used = Vec::new();
    let whole = resolved(&owner, library, &mut used);
    used.sort();
    assert_eq!(
        used,
        (0..library["ItemOrder"].as_array().unwrap().len()).collect::<Vec<_>>()
    );
    whole
}

fn locker(community: &mut Value) -> &mut Vec<Value> {
    community["Enclave"]["Inventory"]["Slots"]
        .as_array_mut()
        .unwrap()
}

fn titles(save: &Save, table: &str) -> Vec<String> {
    save.table(table)
        .unwrap()
        .into_iter()
        .map(|row| row.title)
        .collect()
}

#[test]
fn removing_an_item_changes_no_other() {
    for mut save in [Some(open(FULL)), real(CAMPAIGN)].into_iter().flatten() {
        let mut expected = with_items(&save, "/CommunitySave");
        let is_gun = |item: &Value| item.get("AmmoItemInstance").is_some();
        let gun = locker(&mut expected).iter().position(is_gun).unwrap();
        for row in [gun, 0] {
            save.remove(&format!("@locker/{row}")).unwrap();
            locker(&mut expected).remove(row);
        }
        assert!(with_items(&written(&save), "/CommunitySave") == expected);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_new_item_of_each_category_is_stored_as_the_game_stores_one() {
    let campaign = real(CAMPAIGN).unwrap();
    let mut save = open(FULL);
    let catalogue = save.catalogue("items").unwrap().entries;
    let categories = [
        ("Ammunition", "Ammo"),
        ("Backpack", "Backpack"),
        ("Close combat", "CloseCombat"),
        ("Consumable", "Consumable"),
        ("Facility mod", "FacilityMod"),
        ("Melee weapon", "MeleeWeapon"),
        ("Miscellaneous", "Miscellaneous"),
        ("Ranged weapon", "RangedWeapon"),
        ("Weapon mod", "RangedWeaponMod"),
    ];
    for (label, category) in categories {
        let entry = catalogue
            .iter()
            .rfind(|entry| entry.facts[0] == label)
            .unwrap();
        run(&mut save, "@locker/add", &entry.id.to_string());
        let (again, list) = (written(&save), format!("{LIBRARY}/{category}ItemInstances"));
        let added = format!("{list}/{}", rows(&again, &list).len() - 1);
        assert_eq!(
            types_of(&again, &added),
            types_of(&campaign, &format!("{list}/0"))
        );
        assert_eq!(
            again.row(&list).unwrap().type_name,
            campaign.row(&list).unwrap().type_name
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_new_gun_is_like_the_real_one_of_its_class() {
    let mut save = real(CAMPAIGN).unwrap();
    let before = locker(&mut with_items(&save, "/CommunitySave")).clone();
    let guns: Vec<_> = before
        .iter()
        .filter(|item| item.get("FireModeIndex").is_some())
        .collect();
    for gun in guns.iter().step_by(20) {
        run(
            &mut save,
            "@locker/add",
            gun["ClassIndex"].as_str().unwrap(),
        );
    }
    let after = locker(&mut with_items(&written(&save), "/CommunitySave")).split_off(before.len());
    assert!(after.len() > 3);
    for (new, gun) in after.iter().zip(guns.iter().step_by(20)) {
        assert_eq!(new["Durability"], gun["PreviousMaxDurability"]);
        assert_eq!(new["PreviousMaxDurability"], gun["PreviousMaxDurability"]);
        assert_eq!(
            new["AmmoItemInstance"]["ClassIndex"],
            gun["AmmoItemInstance"]["ClassIndex"]
        );
    }
}

#[test]
fn the_locker_keeps_one_stack_of_a_thing_and_no_rucksack() {
    let mut save = open(FULL);
    assert_eq!(
        run(&mut save, "@locker/add", ".22 cal round"),
        "Added .22 cal round"
    );
    assert_eq!(get(&save, "@locker/Ammo_22/stack"), 151);
    run(&mut save, "@locker/add", RIFLE);
    assert_eq!(titles(&save, "@locker")[7..], [RIFLE]);
    assert_eq!(get(&save, "@locker/7/mods"), "Hunting Rifle Scope");
    refused(
        save.run("@locker/add", Some("Premium Fuel Resource Item")),
        Code::InvalidValue,
        "trunk",
    );
    refused(
        save.run("@locker/add", Some("Lightsaber")),
        Code::InvalidValue,
        "no item is called",
    );
    let unknown_gun = "/Game/Items/RangedWeapons/New.New_C";
    refused(
        save.run("@locker/add", Some(unknown_gun)),
        Code::Unsupported,
        "durability",
    );
    let warnings = save
        .run("@locker/add", Some("/Game/Items/Consumables/New.New_C"))
        .unwrap();
    assert!(warnings[0].contains("not among the known"));
    assert_eq!(get(&written(&save), "@locker/8/category"), "Consumable");
}

#[test]
#[ignore = "needs the corpus"]
fn an_empty_or_absent_library_takes_its_first_item() {
    let campaign = real(CAMPAIGN).unwrap();
    let mut emptied = open(FULL);
    for vehicle in [0, 0, 0, 1] {
        run(
            &mut emptied,
            &format!("@vehicles/{vehicle}/trunk/0/remove"),
            "",
        );
    }
    let mut without = written(&emptied);
    without.remove(&format!("{TRUNKS}/ItemLibrary")).unwrap();
    for mut save in [written(&emptied), written(&without)] {
        run(&mut save, "@vehicles/2/trunk/add", RIFLE);
        let (again, order) = (written(&save), format!("{TRUNKS}/ItemLibrary/ItemOrder"));
        assert_eq!(titles(&again, "@vehicles/2/trunk"), [RIFLE]);
        assert_eq!(
            get(&again, &order),
            json!(["EItemTypeIndex::RangedWeapon", "EItemTypeIndex::Ammo"])
        );
        assert_eq!(types_of(&again, &order), types_of(&campaign, &order));
    }
}

#[test]
fn an_item_goes_from_a_trunk_to_the_locker_whole() {
    let mut save = open(FULL);
    let gun = with_items(&save, TRUNKS)["VehicleSaves"][0]["Inventory"]["Slots"][1].clone();
    assert_eq!(
        run(&mut save, "@vehicles/0/trunk/1/store", ""),
        "Moved P220-45 to the locker"
    );
    let again = written(&save);
    assert_eq!(
        locker(&mut with_items(&again, "/CommunitySave")).last(),
        Some(&gun)
    );
    assert_eq!(get(&again, "@vehicles/0/load"), "2 of 6");
    for _ in 0..3 {
        run(&mut save, "@vehicles/1/trunk/0/duplicate", "");
    }
    refused(
        save.run("@vehicles/1/trunk/add", Some(RIFLE)),
        Code::InvalidValue,
        "4 slots are full",
    );
}

#[test]
fn equipment_is_replaced_and_the_bag_follows_the_backpack() {
    let mut save = open(FULL);
    let slots = |save: &Save| rows(save, &format!("{MEMBERS}/0/Inventory/Slots")).len();
    set(&mut save, "@survivors/0/ranged", RIFLE);
    set(&mut save, "@survivors/0/sidearm", "Nothing");
    set(&mut save, "@survivors/0/backpack", "Large Backpack 01");
    assert_eq!(slots(&save), 10);
    let worn =
        &with_items(&written(&save), "/CommunitySave")["Enclave"]["SurvivorSaves"][0]["Equipment"];
    assert_eq!(worn["RangedItem"]["Durability"], 750);
    assert_eq!(worn["SidearmItem"], Value::Null);
    let bandage = json!("/Game/Items/Consumables/Bandage.Bandage_C").to_string();
    refused(
        save.set("@survivors/0/melee", &bandage),
        Code::InvalidValue,
        "not of the category Melee weapon",
    );
    run(&mut save, "@survivors/0/items/add", RIFLE);
    run(&mut save, "@survivors/0/items/add", RIFLE);
    refused(
        save.remove("@survivors/0/items/0"),
        Code::InvalidValue,
        "room for 2",
    );
    save.undo();
    save.remove("@survivors/0/items/0").unwrap();
    assert_eq!(slots(&written(&save)), 2);
}

#[test]
#[ignore = "needs the corpus"]
fn real_survivors_have_as_many_slots_as_we_give_their_backpacks() {
    let legacy = real(USER).unwrap();
    let mut save = open(FULL);
    for (index, backpack) in column(&legacy, "@survivors", "backpack")
        .as_array()
        .unwrap()
        .iter()
        .enumerate()
    {
        set(&mut save, "@survivors/3/backpack", backpack.clone());
        let ours = rows(&save, &format!("{MEMBERS}/3/Inventory/Slots")).len();
        let theirs = rows(
            &legacy,
            &format!("/LegacySave/LegacySurvivors/{index}/Inventory/Slots"),
        );
        assert!((ours..=ours + 1).contains(&theirs.len()), "{backpack}");
    }
}

#[test]
fn weapons_are_repaired_up_to_their_stored_maximum() {
    let mut save = open(FULL);
    refused(
        save.set("@locker/5/durability", "461"),
        Code::InvalidValue,
        "at most 460",
    );
    assert_eq!(
        run(&mut save, "@locker/repair", ""),
        "Repaired 2 of 3 weapons"
    );
    assert_eq!(
        run(&mut save, "@repair-weapons", ""),
        "Repaired 6 of 9 weapons"
    );
    assert_eq!(get(&written(&save), "@vehicles/0/trunk/1/durability"), 460);
    for mut save in [CAMPAIGN, USER].into_iter().filter_map(real) {
        let library = if save.get(LIBRARY).is_ok() {
            LIBRARY
        } else {
            "/LegacySave/SurvivorItemLibrary"
        };
        let guns = format!("{library}/RangedWeaponItemInstances");
        let full = column(&save, &guns, "PreviousMaxDurability");
        assert_ne!(column(&save, &guns, "Durability"), full);
        run(&mut save, "@repair-weapons", "");
        assert_eq!(column(&written(&save), &guns, "Durability"), full);
    }
}

#[test]
fn any_mix_of_item_edits_leaves_each_position_in_one_slot() {
    let mut random = fastrand::Rng::with_seed(15);
    let mut save = open(FULL);
    let classes = save.catalogue("items").unwrap().entries;
    let bags = [
        "@locker",
        "@survivors/0/items",
        "@survivors/1/items",
        "@vehicles/0/trunk",
        "@enclaves/0/stock",
    ];
    let mut made = 0;
    for _ in 0..150 {
        let bag = random.choice(bags).unwrap();
        let row = random.usize(..save.table(bag).unwrap().len().max(1));
        let outcome = match random
            .choice(["add", "add", "remove", "store", "duplicate"])
            .unwrap()
        {
            "add" => save.run(
                &format!("{bag}/add"),
                Some(&random.choice(&classes).unwrap().id.to_string()),
            ),
            action => save.run(&format!("{bag}/{row}/{action}"), None),
        };
        made += usize::from(outcome.is_ok());
    }
    assert!(made > 80, "only {made} edits were made");
    let again = written(&save);
    for owner in [
        "/CommunitySave",
        TRUNKS,
        &format!("{MAP}/EnclaveCollection"),
    ] {
        with_items(&again, owner);
    }
}

#[test]
fn a_library_whose_lists_differ_is_not_edited() {
    let mut save = open(FULL);
    save.remove(&format!("{LIBRARY}/AmmoItemInstances/0"))
        .unwrap();
    refused(
        save.run("@locker/add", Some(RIFLE)),
        Code::Unsupported,
        "do not match",
    );
    refused(save.remove("@locker/0"), Code::Unsupported, "do not match");
}

#[test]
fn every_item_has_a_readable_name_of_its_own() {
    let entries = open(FULL).catalogue("items").unwrap().entries;
    let mut names: Vec<_> = entries.iter().map(|entry| entry.name.as_str()).collect();
    assert!(names.contains(&"Garden Fertilizer") && names.contains(&"Pipe bomb throwable"));
    names.sort();
    let shared: Vec<_> = names.windows(2).filter(|pair| pair[0] == pair[1]).collect();
    assert_eq!((entries.len(), shared), (530, Vec::new()));
}
