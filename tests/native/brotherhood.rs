mod recruits;

use savelens::{Code, Save};
use serde_json::{Value, json};

use crate::{generator::brotherhood::rome, join, support::*};

const STORY: &str = "brotherhood/ACBROTHERHOODSAVEGAME0.SAV";
const ROME: &str = "brotherhood/rome/ACBROTHERHOODSAVEGAME0.SAV";
const GUILD: &str = "/AssassinSaveGameData/TraineesGuildManagerSaveData";
const PROGRESS: &str = "/AssassinSaveGameData/PlayerProgSaveData";

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_matches_its_expected_values() {
    let paths = [
        ("TimePlayed", "/SaveGame/TimePlayed"),
        ("SaveGameDate", "/SaveGame/SaveGameDate"),
        ("IsOptions", "/SaveGame/IsOptions"),
        ("florins_EzioRome", "@florins"),
        ("florins_EzioRome_snapshot", "@snapshot-florins"),
        ("UnlockFacebook1", "@venetian-cape"),
        ("UnlockFacebook2", "@medici-cape"),
        ("Kills", "/AssassinSaveGameData/GameStatsSaveData/Kills"),
        (
            "costume_bits_9c81bb39",
            "/AssassinGlobalProfileData/PlayerOptionsSaveData/0x9c81bb39",
        ),
        ("GunCapacityUnlocked", "@rewards/gun-capacity"),
    ];
    for (save, expected) in expectations("brotherhood") {
        let values = &expected["values"];
        assert_eq!(get(&save, "/SaveGame/SaveGameName"), expected["name"]);
        for (key, path) in paths.iter().filter(|(key, _)| !values[key].is_null()) {
            assert_like(&get(&save, path), &values[key], key);
        }
        assert!(save.problems().is_empty());
        for section in expected["sections"].as_array().unwrap() {
            assert_eq!(
                sha256(
                    &save
                        .bytes(&format!("/{}", section["root_class"].as_str().unwrap()))
                        .unwrap()
                ),
                section["sha256"]
            );
        }
        match values["AchievementsCompleted"].as_str() {
            Some(bits) => {
                let earned = column(&save, "@achievements", "earned")
                    .as_array()
                    .unwrap()
                    .iter()
                    .filter(|earned| **earned == true)
                    .count();
                assert_eq!(
                    earned as u32,
                    u64::from_str_radix(&bits[2..], 16).unwrap().count_ones()
                );
            }
            None => assert_eq!(save.table("@recruits").unwrap().len(), values["recruits"]),
        }
    }
}

#[test]
fn florins_are_ezios_in_rome_and_the_snapshot_is_left() {
    let mut save = open(STORY);
    assert_eq!(
        [get(&save, "@florins"), get(&save, "@snapshot-florins")],
        [18_500, 17_000]
    );
    save.set("@florins", "999999").unwrap();
    assert_eq!(
        changed_paths(&save),
        [format!(
            "{PROGRESS}/PlayerCharacterData/1/PlayerInventorySpecification/\
             InventoryContainerList/0/CurrentItemCount"
        )]
    );
    refused(
        save.set("@florins", "-1"),
        Code::InvalidValue,
        "cannot be negative",
    );
    save.set("@name", "\"Ezio Auditore\"").unwrap();
    save.set("@play-time", "60").unwrap();
    assert_eq!(
        [
            get(&reopen(&save), "/SaveGame/SaveGameName"),
            get(
                &reopen(&save),
                "/AssassinSaveGameData/GameStatsSaveData/TimePlayed"
            )
        ],
        [json!("Ezio Auditore"), json!(60)]
    );
}

#[test]
fn an_enums_number_and_name_change_together() {
    let (mut save, path) = (
        open(STORY),
        format!("{PROGRESS}/PlayerCharacterData/0/PlayerCharacter"),
    );
    save.set(&format!("{path}/number"), "5").unwrap();
    assert_eq!(
        get(&reopen(&save), &path),
        json!({"number": 5, "name": "PlayerCharacter_ACR_EzioRome"})
    );
    for half in ["77", r#"{"number": 6}"#] {
        refused(save.set(&path, half), Code::InvalidValue, "set both");
    }
}

#[test]
fn options_are_bits_and_truth_values() {
    let mut save = open("brotherhood/OPTIONS");
    save.set("@costumes/raiden", "true").unwrap();
    save.set("@achievements/0/earned", "true").unwrap();
    let again = reopen(&save);
    assert_eq!(
        get(
            &again,
            "/AssassinGlobalProfileData/PlayerOptionsSaveData/0x9c81bb39"
        ),
        37
    );
    assert_eq!(
        get(&again, "/AssassinSingleProfileData/AchievementsCompleted"),
        ((1u64 << 52) + 1).to_string()
    );
    assert!(again.original().ends_with(&[1, 0, 0, 0, 0x54]));
}

#[test]
fn a_bad_checksum_warns_and_a_console_save_is_named() {
    let mut file = fixture(STORY);
    file[0x28] ^= 1;
    let save = Save::open(file).unwrap();
    assert!(
        save.info().warnings[0].message.contains("checksum") && get(&save, "@name") == "Desmond"
    );
    let console = [0, 0, 0, 22, 0, 0xFE, 0xDB, 0xAC, 0, 0, 0, 0];
    refused(Save::open(console), Code::Unsupported, "Xbox 360");
    refused(
        Save::open(join![[0, 0, 9, 9, 1, 2, 3, 4], console]),
        Code::Unsupported,
        "PlayStation 3",
    );
}

fn real(name: &str) -> Option<Save> {
    if !has_corpus() {
        return None;
    }
    Some(Save::open(corpus(&format!("brotherhood/{name}"))).unwrap())
}

fn values<const COUNT: usize>(save: &Save, object: &str, names: [&str; COUNT]) -> Value {
    names
        .iter()
        .map(|name| get(save, &format!("{object}/{name}")))
        .collect()
}

fn path_of(save: &Save, id: &str) -> String {
    let field = save
        .fields()
        .into_iter()
        .find(|field| field.column.id == id);
    field.unwrap().cell.path.unwrap()
}

#[test]
fn knives_are_a_list_that_is_built_as_the_game_builds_it() {
    let mut save = open(ROME);
    assert!(save.set("@knives", "10").unwrap().is_empty());
    assert!(save.set("@knives", "11").unwrap()[0].contains("from 0 to 10"));
    assert!(save.set("@parachutes", "1").unwrap()[0].contains("from 0 to 0"));
    refused(
        save.set("@knives", "1e9"),
        Code::InvalidValue,
        "from 0 to 999",
    );
    save.set("@knives", "2").unwrap();
    assert_eq!(get(&reopen(&save), "@knives"), 2);

    let (Some(mut empty), Some(full)) = (real("b2.SAV"), real("d1.SAV")) else {
        return;
    };
    assert_eq!([get(&empty, "@knives"), get(&full, "@knives")], [0, 10]);
    empty.set("@knives", "10").unwrap();
    let [ours, theirs] =
        [reopen(&empty), full].map(|save| save.export_node(&path_of(&save, "@knives")).unwrap());
    assert_eq!(ours, theirs);
}

#[test]
fn repaired_armour_is_as_in_a_save_from_after_a_repair() {
    let mut save = open(ROME);
    refused(
        save.set("@health", "53"),
        Code::InvalidValue,
        "from 1 to 52",
    );
    save.run("@repair-armour", None).unwrap();
    assert_eq!(
        save.steps()[0].reports,
        ["Repaired 2 of 3 pieces of armour"]
    );
    assert_eq!(
        [get(&save, "@health"), get(&save, "@broken-health")],
        [48, 0]
    );

    let (Some(mut broken), Some(whole)) = (real("b6.SAV"), real("b4.SAV")) else {
        return;
    };
    broken.run("@repair-armour", None).unwrap();
    let armour = path_of(&whole, "@health").replace("Life", "ArmorStates");
    // The second piece is one that Ezio no longer wears, and that the smith left alone.
    assert_eq!(
        values(&broken, &armour, ["0", "2", "3", "4"]),
        values(&whole, &armour, ["0", "2", "3", "4"])
    );
    assert_eq!(get(&broken, "@health"), get(&broken, "@max-health"));
}

#[test]
fn a_raw_edit_breaks_each_rule_and_its_fix_mends_it() {
    let ezio = format!("{PROGRESS}/PlayerCharacterData/1");
    let knives = format!("{ezio}/PlayerInventorySpecification/InventoryContainerList/3");
    let recruit = format!("{GUILD}/AliveTraineeSettings/1");
    let mission = "/AssassinSaveGameData/SideMissionHistory/GroupSaveData/0/MissionSaveData/0";
    for (rule, object, json, has_fix) in [
        ("health", &*ezio, r#"{"Life": 56}"#, true),
        ("broken-armour", &ezio, r#"{"BrokenHealth": 0}"#, true),
        ("knife-count", &knives, r#"{"CurrentItemCount": 5}"#, true),
        ("recruit-level", &recruit, r#"{"Level": 11}"#, false),
        ("recruit-skill", &recruit, r#"{"Skill": 100}"#, true),
        ("recruit-points", &recruit, r#"{"UpgradePoints": 9}"#, true),
        ("recruit-health", &recruit, r#"{"Health": 200}"#, true),
        (
            "recruit-ability",
            &recruit,
            r#"{"ComboAttackAbility": false}"#,
            true,
        ),
        ("recruit-id", &recruit, r#"{"TraineeUniqueID": 0}"#, false),
        ("recruit-id", &recruit, r#"{"TraineeUniqueID": 4}"#, false),
        (
            "recruit-counts",
            GUILD,
            r#"{"TrackingCummulativeTraineesRecruited": 9}"#,
            true,
        ),
        (
            "recruit-counts",
            GUILD,
            r#"{"UsedFemaleTraineeNamesOasisIDs": []}"#,
            false,
        ),
        (
            "synchronisation",
            mission,
            r#"{"HighestSynchronization": 75}"#,
            false,
        ),
    ] {
        let mut save = open(ROME);
        save.set(object, json).unwrap();
        let [problem] = &save.problems()[..] else {
            panic!("{json}")
        };
        assert_eq!((problem.rule, problem.fix.is_some()), (rule, has_fix));
        if let Some(fix) = &problem.fix {
            save.apply(fix).unwrap();
            assert!(save.problems().is_empty(), "{json}");
        }
    }
}

#[test]
fn only_finished_memories_are_synchronised() {
    let mut save = open(ROME);
    refused(
        save.set("@missions/0/synchronisation", "100"),
        Code::ReadOnly,
        "only shown",
    );
    save.run("@missions/synchronise", None).unwrap();
    let counter = save.overview().counters.remove(0);
    assert_eq!((counter.done, counter.missing.len()), (22, 0));
    assert_eq!(get(&save, "@bank"), 6200);
}

#[test]
#[ignore = "needs the corpus"]
fn only_an_early_save_has_the_note_on_its_purse() {
    for (name, is_early) in [("c1.SAV", true), ("c2.SAV", false)] {
        let save = real(name).unwrap();
        assert_eq!(
            save.overview()
                .notes
                .iter()
                .any(|note| note.contains("purse")),
            is_early
        );
        assert_eq!(save.get("@opening-florins").is_ok(), is_early);
    }
}

#[test]
fn achievements_have_their_names() {
    let mut save = open("brotherhood/OPTIONS");
    assert_eq!(get(&save, "@achievements/52/name"), "Easy Come, Easy Go");
    save.run("@achievements/earn", None).unwrap();
    let bits = get(&save, "/AssassinSingleProfileData/AchievementsCompleted");
    assert_eq!(bits, ((1u64 << 53) - 1).to_string());

    save.set("@achievements/52/earned", "false").unwrap();
    save.run("@achievements/earn", None).unwrap();
    assert_eq!(save.steps()[2].reports, ["Earned 1 achievement"]);
}

#[test]
fn a_revelations_save_is_a_tree_with_one_warning() {
    for build in [527_016, u32::MAX as usize] {
        let save = Save::open(rome::later_game(build)).unwrap();
        assert!(save.info().game.is_none() && save.get("@venetian-cape").is_err());
        assert_eq!(get(&save, &format!("{PROGRESS}/UnlockFacebook1")), false);
        let check = save.check().unwrap();
        assert_eq!((check.identical, check.warnings.len()), (Some(true), 1));
        assert!(check.warnings[0].message.contains("Revelations"));
    }
    let mut save = open(ROME);
    save.set("/SaveGame/CodeChangelist", &u32::MAX.to_string())
        .unwrap();
    assert_eq!(get(&reopen(&save), "@florins"), 18_500);
}

#[test]
fn an_edited_payload_is_packed_into_the_original() {
    for name in [ROME, "brotherhood/OPTIONS"] {
        let mut save = open(name);
        save.set("/SaveGame/SaveGameName", "\"A longer name\"")
            .unwrap();
        let edited = save.to_bytes().unwrap();
        let payload = savelens::unpack(&edited[..]).unwrap();
        assert!(savelens::pack(fixture(name), &payload[..]).unwrap() == edited);
        for wrong in [&payload[..payload.len() - 1], &join![payload, [0]]] {
            assert!(savelens::pack(fixture(name), wrong).is_err());
        }
    }
}

#[test]
fn ammunition_is_filled_to_each_pouchs_size_and_never_lowered() {
    let mut save = open(ROME);
    save.set("@medicine", "40").unwrap();
    assert!(save.run("@fill-ammunition", None).unwrap().is_empty());
    let counts = ["@knives", "@medicine", "@parachutes"].map(|id| get(&reopen(&save), id));
    assert_eq!(counts, [10, 40, 0]);
    let Some(mut real) = real("b2.SAV") else {
        return;
    };
    real.run("@fill-ammunition", None).unwrap();
    assert!(get(&real, "@knives") != 0 && real.problems().is_empty());
}

#[test]
fn a_story_points_to_options_which_is_listed_among_the_saves() {
    let notes = open(ROME).overview().notes;
    assert!(notes.iter().any(|note| note.contains("OPTIONS")));
    let summary = open("brotherhood/OPTIONS").summary();
    assert!(!summary.is_minor && summary.title.unwrap().contains("costumes"));
}

#[test]
fn a_ubisoft_connect_save_is_named_as_one() {
    let mut name = crate::generator::utf16("AC2[0]-tm_2023");
    name.resize(512, 0);
    let short = join![[4, 2, 0, 0, 0, 0, 0, 0], name, [7; 64]];
    let long = join![[0x24, 2, 0, 0], [0; 36], name, [7; 64]];
    for file in [short, long] {
        let cause = "Ubisoft Connect save named \"AC2[0]-tm_2023\"";
        refused(Save::open(file), Code::Unsupported, cause);
    }
}
