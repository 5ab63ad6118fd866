//! Training, adding and copying recruits.

use super::*;

#[test]
fn a_recruits_level_brings_skill_points_and_abilities() {
    let mut save = open(ROME);
    let recruit = format!("{GUILD}/AliveTraineeSettings/0");
    let state = |save: &Save| {
        let names = [
            "Skill",
            "XP",
            "UpgradePoints",
            "Health",
            "GunAbility",
            "CounterKillAbility",
            "CounterDodgeAbility",
        ];
        values(save, &recruit, names)
    };
    assert!(save.set("@recruits/0/level", "9").unwrap().is_empty());
    assert_eq!(state(&save), json!([2780, 2522, 4, 75, true, true, true]));
    save.set("@recruits/0/level", "10").unwrap();
    assert_eq!(state(&save), json!([3505, 3500, 1, 135, true, true, true]));
    save.set("@recruits/0/level", "3").unwrap();
    assert_eq!(state(&save), json!([235, 30, 0, 75, false, false, false]));
    refused(
        save.set("@recruits/0/weapons", "2"),
        Code::InvalidValue,
        "raise the level",
    );
    refused(
        save.set("@recruits/0/level", "11"),
        Code::InvalidValue,
        "from 1 to 10",
    );
    assert!(save.set("@recruits/0/level", "6").unwrap()[0].contains("guess"));
    save.run("@recruits/train", None).unwrap();
    assert_eq!(state(&save), json!([2780, 3500, 0, 120, true, true, true]));
    assert_eq!(column(&save, "@recruits", "level"), json!([9, 9, 9]));
}

#[test]
#[ignore = "needs the corpus"]
fn a_trained_recruit_is_as_the_game_trained_the_same_one() {
    let mut before = real("b3.SAV").unwrap();
    let after = real("b5.SAV").unwrap();
    for column in ["level", "weapons", "armour", "experience"] {
        let id = format!("@recruits/0/{column}");
        before.set(&id, &after.get(&id).unwrap()).unwrap();
    }
    let recruit = format!("{GUILD}/AliveTraineeSettings/0");
    assert_eq!(get(&before, &recruit), get(&after, &recruit));
}

#[test]
fn a_new_or_copied_recruit_has_an_id_and_a_name_of_its_own() {
    let mut save = open(ROME);
    save.duplicate("@recruits/0").unwrap();
    save.run("@recruits/add", None).unwrap();
    let again = reopen(&save);
    assert_eq!(column(&again, "@recruits", "id"), json!([0, 2, 3, 4, 5]));
    assert_eq!(column(&again, "@recruits", "level"), json!([5, 3, 1, 5, 1]));
    assert_eq!(
        values(
            &again,
            GUILD,
            ["TraineeUniqueIDCounter", "UsedMaleTraineeNamesOasisIDs"]
        ),
        json!([6, [315_770, 315_772, 315_775, 295_891, 295_892]])
    );
    assert_eq!(get(&again, "@statistics/recruited-assassins"), 6);
    for _ in 5..12 {
        save.run("@recruits/add", None).unwrap();
    }
    refused(
        save.run("@recruits/add", None),
        Code::InvalidValue,
        "room for 12",
    );
    assert!(save.problems().is_empty());
    save.duplicate(&format!("{GUILD}/AliveTraineeSettings/0"))
        .unwrap();
    let rules: Vec<_> = save.problems().iter().map(|problem| problem.rule).collect();
    assert_eq!(rules, ["recruit-limit", "recruit-id"]);
}

#[test]
#[ignore = "needs the corpus"]
fn a_first_recruit_has_the_bytes_of_a_real_one() {
    let mut save = real("b1.SAV").unwrap();
    let model = real("d1.SAV").unwrap();
    assert!(save.run("@recruits/add", None).unwrap()[0].contains("guess"));
    let recruit = format!("{GUILD}/AliveTraineeSettings/0");
    for own in ["TraineeUniqueID", "NameOasisLineID", "IsMale", "HeadIndex"] {
        let path = format!("{recruit}/{own}");
        save.set(&path, &model.get(&path).unwrap()).unwrap();
    }
    assert!(reopen(&save).bytes(&recruit).unwrap() == model.bytes(&recruit).unwrap());
}
