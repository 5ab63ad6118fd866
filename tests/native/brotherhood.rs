use savelens::{Code, Save};
use serde_json::json;

use crate::{join, support::*};

const STORY: &str = "brotherhood/ACBROTHERHOODSAVEGAME0.SAV";
const PROGRESS: &str = "/AssassinSaveGameData/PlayerProgSaveData";

#[test]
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
        paths
            .iter()
            .filter(|(key, _)| !values[key].is_null())
            .for_each(|(key, path)| assert_like(&get(&save, path), &values[key], key));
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
            "{PROGRESS}/PlayerCharacterData/1/PlayerInventorySpecification/InventoryContainerList/0/CurrentItemCount"
        )]
    );
    refused(
        save.set("@florins", "-1"),
        Code::InvalidValue,
        "from 0 to 4294967295",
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
    refused(save.set(&path, "77"), Code::InvalidValue, "set both");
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
