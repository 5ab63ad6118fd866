//! Each rule holds in real saves, and a raw edit that breaks it is caught.

use super::*;

#[test]
fn every_rule_holds_in_the_fixtures_and_in_real_saves() {
    let fixtures = [COMMUNITY, FULL, FULL_USER].map(open);
    for save in fixtures
        .into_iter()
        .chain([CAMPAIGN, HEARTLAND, USER].into_iter().filter_map(real))
    {
        written(&save);
    }
}

enum Fix {
    Sure,
    None,
}

/// Makes a raw edit, which must break this rule and no other. A fix must leave no problem.
#[track_caller]
fn breaks_in(file: &str, rule: &str, fix: Fix, edit: Value) {
    let mut save = open(file);
    save.apply_json(json!([edit]).to_string()).unwrap();
    let problems = save.problems();
    let mut broken: Vec<_> = problems.iter().map(|problem| problem.rule).collect();
    broken.dedup();
    assert_eq!(broken, [rule]);
    assert!(
        save.save()
            .unwrap()
            .warnings
            .join(" ")
            .contains(&problems[0].message)
    );
    match fix {
        Fix::None => assert!(problems[0].fix.is_none()),
        Fix::Sure => {
            save.apply(problems[0].fix.as_ref().unwrap()).unwrap();
            written(&save);
        }
    }
}

#[track_caller]
fn breaks(rule: &str, fix: Fix, edit: Value) {
    breaks_in(FULL, rule, fix, edit);
}

fn replace(parent: &str, path: &str, value: impl Into<Value>) -> Value {
    json!({"op": "replace", "path": format!("{parent}/{path}"), "value": value.into()})
}

fn remove(parent: &str, path: &str) -> Value {
    json!({"op": "remove", "path": format!("{parent}/{path}")})
}

fn copy(parent: &str, list: &str, index: usize) -> Value {
    let list = format!("{parent}/{list}");
    json!({"op": "copy", "from": format!("{list}/{index}"), "path": format!("{list}/-")})
}

#[test]
fn the_rules_of_items_catch_raw_edits() {
    breaks(
        "item-lists",
        Fix::None,
        remove(LIBRARY, "AmmoItemInstances/0"),
    );
    breaks(
        "item-exists",
        Fix::Sure,
        replace(MEMBERS, "3/Inventory/Slots/0/Index", 999),
    );
    breaks(
        "item-held-once",
        Fix::None,
        remove(ENCLAVE, "Inventory/Slots/0"),
    );
    breaks(
        "item-held-once",
        Fix::None,
        copy(ENCLAVE, "Inventory/Slots", 0),
    );
    breaks(
        "item-held-once",
        Fix::None,
        remove(MAP, "VehicleCollection/VehicleSaves/0"),
    );
    breaks(
        "item-class",
        Fix::None,
        replace(LIBRARY, "AmmoItemInstances/0/ClassIndex", 99),
    );
    breaks(
        "stack",
        Fix::None,
        replace(LIBRARY, "ConsumableItemInstances/0/StackInfo/StackCount", 0),
    );
    let first_mod = "RangedWeaponItemInstances/0/ModClassIndices/0";
    breaks("item-class", Fix::None, replace(LIBRARY, first_mod, 99));
    breaks(
        "durability",
        Fix::Sure,
        replace(LIBRARY, "MeleeWeaponItemInstances/0/Durability", 9999),
    );
    let knife = get(
        &open(FULL),
        &format!("{MEMBERS}/3/Equipment/CloseCombatItem"),
    );
    let swapped = json!({"CloseCombatItem": {"Index": -1}, "SidearmItem": knife});
    breaks(
        "item-fits",
        Fix::None,
        replace(MEMBERS, "3/Equipment", swapped),
    );
}

#[test]
fn the_rules_of_survivors_catch_raw_edits() {
    breaks("health", Fix::None, replace(MEMBERS, "3/CurrentHealth", 0));
    breaks("survivor-id", Fix::None, replace(MEMBERS, "3/ID", 12));
    breaks_in(
        FULL_USER,
        "next-survivor-id",
        Fix::Sure,
        replace("", "NextAvailableSurvivorID", 4),
    );
    breaks("survivor-exists", Fix::None, replace(MEMBERS, "0/ID", 99));
    breaks("survivor-exists", Fix::None, replace(MEMBERS, "2/ID", 99));
    breaks(
        "one-leader",
        Fix::None,
        replace(MEMBERS, "1/StandingLevel", "Leader"),
    );
    breaks(
        "living-or-gone",
        Fix::Sure,
        replace(MEMBERS, "1/bIsDead", true),
    );
    breaks(
        "living-or-gone",
        Fix::Sure,
        replace(ENCLAVE, "DeadSurvivors/0/Survivor/bIsDead", false),
    );
    breaks("core-skills", Fix::None, remove(MEMBERS, "0/Skills/0"));
    breaks("skill-once", Fix::None, copy(MEMBERS, "0/Skills", 0));
    breaks(
        "skill-once",
        Fix::None,
        replace(MEMBERS, "1/Skills/6/SkillResourceID", "Wits_Scouting"),
    );
    breaks(
        "specialisation",
        Fix::Sure,
        replace(MEMBERS, "0/Skills/1/CurrentLevel", 3),
    );
    breaks("specialisation", Fix::None, remove(MEMBERS, "1/Skills/5"));
    breaks("skill-trait", Fix::Sure, remove(MEMBERS, "1/Traits/7"));
    breaks("trait-once", Fix::None, copy(MEMBERS, "0/Traits", 5));
    let another = "Cardio_Hindered_ShortBreath";
    breaks(
        "trait-buffs",
        Fix::Sure,
        replace(MEMBERS, "0/Traits/5/TraitResourceID", another),
    );
    breaks(
        "descriptors",
        Fix::None,
        replace(MEMBERS, "0/AgeRange", "Old"),
    );
    breaks(
        "descriptors",
        Fix::None,
        replace(MEMBERS, "0/Philosophy2", "Prudent"),
    );
    breaks("body", Fix::None, replace(MEMBERS, "0/IsMale", true));
}

#[test]
fn the_rules_of_the_world_catch_raw_edits() {
    breaks(
        "community-name",
        Fix::None,
        replace(ENCLAVE, "DisplayName", "Elsewhere"),
    );
    breaks(
        "hard-days",
        Fix::Sure,
        replace("/CommunitySave", "DaysSurvived", 2),
    );
    let facilities = "/CommunitySave/BaseSave/FacilitySlotSaves/FacilitySlotSaves";
    breaks("facility-mods", Fix::None, remove(facilities, "0/Mods/0"));
    breaks(
        "outpost-site",
        Fix::None,
        remove(MAP, "SiteCollection/MapSiteSaves/0"),
    );
    breaks(
        "vehicle-model",
        Fix::None,
        remove(MAP, "VehicleCollection/VehicleClasses/2"),
    );
    breaks(
        "enclave-id",
        Fix::None,
        replace(MAP, "EnclaveCollection/EnclaveSaves/1/ID", 2),
    );
    breaks(
        "heart-count",
        Fix::None,
        remove(MAP, "PlagueNodeCollection/PlagueNodes/0"),
    );
    breaks_in(
        FULL_USER,
        "boon-once",
        Fix::None,
        copy("/LegacySave", "LegacyBoons", 0),
    );
}
