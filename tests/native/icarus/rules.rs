//! Each rule, broken by a raw edit. The model test shows that the real saves break none.

use super::*;

#[derive(PartialEq, Debug)]
enum Fix {
    Offered,
    None,
}

/// Asserts that just this rule is broken, and that its fix mends it.
#[track_caller]
fn assert_broken(mut save: Save, rule: &str, expected: Fix) {
    assert_eq!(broken_rules(&save), [rule]);
    let problem = save.problems().remove(0);
    assert!(problem.is_new);
    let Some(fix) = problem.fix else {
        return assert_eq!(expected, Fix::None);
    };
    assert_eq!(expected, Fix::Offered);
    save.apply(&fix).unwrap();
    sound(&save);
}

fn after_set(mut save: Save, path: &str, json: &str) -> Save {
    save.set(path, json).unwrap();
    save
}

/// The prospect, with a value of the first record of a kind set.
fn with(kind: &str, path: &str, json: &str) -> Save {
    let save = open(RIVERSIDE);
    let path = format!("{}/{path}", records(&save, kind)[0]);
    after_set(save, &path, json)
}

#[test]
fn the_fixtures_break_none() {
    for (name, file) in crate::generator::icarus::fixtures() {
        assert_eq!(broken_rules(&Save::open(file).unwrap()), [""; 0], "{name}");
    }
}

#[test]
fn of_animals() {
    let animal = |path, json| with("IcarusMountCharacter", path, json);
    let at_station = |path, json| after_set(open(MOUNTS), path, json);
    let twin = at_station(
        "/SavedMounts/1/RecorderBlob/BinaryData/IcarusActorGUID",
        "500",
    );
    assert_broken(twin, "mount-id", Fix::None);
    assert_broken(
        at_station("/SavedMounts/0/MountName", "\"Other\""),
        "mount-name",
        Fix::Offered,
    );
    assert_broken(
        at_station("/SavedMounts/0/MountLevel", "3"),
        "mount-level",
        Fix::Offered,
    );
    assert_broken(animal("Experience", "80000"), "mount-level", Fix::Offered);
    assert_broken(
        animal("AISetupRowName", "\"Mount_Moa\""),
        "mount-species",
        Fix::None,
    );
    assert_broken(animal("Variation", "8"), "mount-coat", Fix::Offered);
}

#[test]
fn of_talents() {
    let animal = |path, json| with("IcarusMountCharacter", path, json);
    assert_broken(
        animal("Talents/1/TalentRank", "4"),
        "talent-rank",
        Fix::Offered,
    );
    let twice = animal(
        "Talents/1/TalentRowName",
        "\"creature_base_stamina_buffalo\"",
    );
    assert_broken(twice, "talent-once", Fix::None);
    let mut young = animal("Experience", "0");
    young
        .apply(young.problems()[0].fix.as_ref().unwrap())
        .unwrap();
    assert_broken(young, "talent-points", Fix::None);
    let character = after_set(
        account("Characters"),
        "/Characters.json/0/Talents/0/Rank",
        "2",
    );
    assert_broken(character, "talent-rank", Fix::Offered);
}

#[test]
fn of_troughs() {
    let path = "TameInteractableRecord/WhitelistedActors";
    assert_broken(
        with("Deployable", path, "[500, 77, 501]"),
        "trough-link",
        Fix::Offered,
    );
}

#[test]
fn of_items() {
    let manager = |path, json| with("IcarusContainerManager", path, json);
    let chest = with("Deployable", "SavedInventories/0/Slots/1/Location", "0");
    assert_broken(chest, "slot-location", Fix::None);
    let pickaxe = with(
        "PlayerState",
        "SavedInventories/0/Slots/0/DynamicData/2/Value",
        "3",
    );
    assert_broken(pickaxe, "container-link", Fix::None);
    assert_broken(
        manager("NumInventories", "4"),
        "container-count",
        Fix::Offered,
    );
    let stack = manager("SavedInventories/1/Slots/0/DynamicData/0/Value", "99");
    assert_broken(stack, "container-copies", Fix::None);
    let mut twice = open(RIVERSIDE);
    let record = records(&twice, "IcarusContainerManager").remove(0);
    for list in ["SavedInventoryContainers", "SavedInventories"] {
        twice.duplicate(&format!("{record}/{list}/0")).unwrap();
    }
    assert_broken(twice, "container-index", Fix::None);
}

#[test]
fn of_the_prospect() {
    for (path, json) in [
        ("Difficulty", "\"Hard\""),
        ("CustomSettings/1/SettingValue", "1"),
    ] {
        let save = after_set(open(RIVERSIDE), &format!("/ProspectInfo/{path}"), json);
        assert_broken(save, "settings-agree", Fix::Offered);
    }
    let mut unlisted = open(RIVERSIDE);
    unlisted
        .remove("/ProspectInfo/AssociatedMembers/1")
        .unwrap();
    assert_broken(unlisted, "player-listed", Fix::None);
    assert_broken(
        with("PlayerState", "Location/x", "5"),
        "player-position",
        Fix::None,
    );
    assert_broken(
        with("Player", "AssignedDropshipUID", "77"),
        "dropship-link",
        Fix::None,
    );
    let piece = "BuildingGridRecord/BuildingTypes/0/BuildingInstances/0/HealthPercentage";
    assert_broken(
        with("BuildingGrid", piece, "250"),
        "building-health",
        Fix::Offered,
    );
}

#[test]
fn of_the_account() {
    for (file, element, rule) in [
        ("Profile", "/MetaResources/0", "currency-once"),
        ("Profile", "/Talents/0", "talent-once"),
        ("Characters", "/Characters.json/1", "character-slot"),
        ("MetaInventory", "/Items/0", "stash-id"),
    ] {
        let mut save = account(file);
        save.duplicate(element).unwrap();
        assert_broken(save, rule, Fix::None);
    }
}
