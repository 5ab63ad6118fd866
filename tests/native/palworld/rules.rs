//! Each rule is broken by a raw edit, and none by a real save.

use super::*;

#[test]
fn a_raw_edit_breaks_its_rule() {
    let pal = format!("{CHARACTERS}/2/value/RawData/SaveParameter");
    let guild = "/worldSaveData/GroupSaveDataMap/1/value/RawData";
    let bag = "/worldSaveData/ItemContainerSaveData/0/value/Slots";
    let file = "/$files/Players~100000000000000000000000000000001.sav/data/SaveData";
    let uid = format!("\"{NEWCOMER}\"");
    let mut save = world(LATEST);
    assert_sound(&save);
    for (rule, path, value) in [
        ("pal-slot", format!("{pal}/SlotId/SlotIndex"), "3"),
        ("level", format!("{pal}/Level"), "30"),
        ("guild-handle", format!("{guild}/Handles/3/PlayerUId"), &uid),
        ("guild-member", format!("{guild}/Members/1/PlayerUId"), &uid),
        ("member-name", format!("{guild}/Members/1/Name"), "\"Bo\""),
        ("slot-index", format!("{bag}/1/RawData/SlotIndex"), "0"),
        ("slot-index", format!("{bag}/2/RawData/SlotIndex"), "8"),
        ("item-count", format!("{bag}/1/RawData/Count"), "0"),
        ("item-state", format!("{bag}/1/RawData/DynamicId"), &uid),
        ("player-file", format!("{file}/PlayerUId"), &uid),
        (
            "effigies",
            format!("{file}/RecordData/RelicPossessNum"),
            "9",
        ),
    ] {
        save.set(&path, value).unwrap();
        let mut broken: Vec<_> = save.problems().iter().map(|problem| problem.rule).collect();
        // The lens has rules of its own.
        broken.retain(|rule| *rule != "reference");
        assert_eq!(broken, [rule], "{path}");
        save.undo();
    }
}

#[test]
#[ignore = "needs the corpus"]
fn no_real_save_breaks_a_rule() {
    let listed = manifest("unreal/ue5.1_palworld-").into_iter();
    let mut names: Vec<_> = listed.map(|listed| listed.name).collect();
    names.retain(|name| name.contains("-level") || name.contains("-player"));
    names.extend(REAL_WORLDS.map(String::from));
    assert!(names.len() >= 10);
    for name in names {
        let problems = world(&name).problems();
        assert!(problems.is_empty(), "{name}: {problems:?}");
    }
}

#[test]
fn a_patch_warns_of_a_rule_that_only_its_second_save_breaks() {
    let mut broken = world(LATEST);
    let count = "/worldSaveData/ItemContainerSaveData/0/value/Slots/1/RawData/Count";
    broken.set(count, "0").unwrap();
    let patch = world(LATEST).patch_to(&broken).unwrap();
    assert!(patch.warnings[0].contains("may carry into others"));
    assert!(broken.patch_to(&world(LATEST)).unwrap().warnings.is_empty());
}
