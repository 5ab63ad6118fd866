//! A made-up save from the middle of the story, with all that the named fields read, and one that
//! passes for a Revelations save.

use super::*;

const KNIFE: usize = 2_949_969_651;
const REVELATIONS_TYPE: u16 = 28;

fn byte(name: &str, value: usize) -> Vec<u8> {
    property(name, "", U8, [value as u8])
}

fn asset(name: &str, class: &str, id: usize) -> Vec<u8> {
    property(name, class, ASSET, word(id))
}

fn file_of(build: usize, properties: &[Vec<u8>]) -> Vec<u8> {
    let summary = [
        number("CodeChangelist", build),
        truth("IsOptions", false),
        property("SaveGameName", "", STRING, join![sized(b"Desmond"), [0]]),
        number("TimePlayed", 36_000),
        number("PlayerGlobalSynch", 34),
        number("SaveGameDate", 1_765_000_000),
    ];
    join![
        word(22),
        word(0x00FE_DBAC),
        frame(&[], &object("SaveGame", &summary)),
        frame(
            &[1, 0x00CA_FE00],
            &object("AssassinSaveGameData", properties)
        )
    ]
}

fn container(category: usize, name: &str, level: usize, count: usize) -> Vec<u8> {
    let knife = [
        asset("Item", "InventoryItemSettings", KNIFE),
        asset("Entity", "Entity", 0),
    ];
    let knife = join![[0], object("PhysicalInventoryItem", &knife)];
    let knives = if name == "Knives" { count } else { 0 };
    let properties = [
        member("Category", category, &format!("InvItem_{name}")),
        number("CurrentContainerLevel", level),
        number("CurrentItemCount", count - knives),
        array("ItemList", POINTER, &vec![knife; knives]),
    ];
    join![[0], object("InventoryItemContainer", &properties)]
}

fn character(id: usize, name: &str, florins: usize) -> Vec<u8> {
    let containers = [
        container(1, "Money", 0, florins),
        container(5, "SmokeBomb", 1, 3),
        container(7, "HealthObject", 1, 5),
        container(8, "Knives", 2, 7),
        container(10, "GunBullet", 2, 6),
        container(11, "Poison", 1, 4),
        container(20, "Crossbow", 1, 12),
        container(23, "Parachutes", 0, 0),
    ];
    let armour = [(772_364_316, 0), (772_364_300, 410), (772_364_279, 350)].map(|(piece, left)| {
        let piece = asset("InventoryItemSettings", "InventoryItemSettings", piece);
        object("ArmorState", &[piece, number("Resistance", left)])
    });
    let inventory = [array("InventoryContainerList", BASE_POINTER, &containers)];
    let properties = [
        member("PlayerCharacter", id, name),
        child("PlayerInventorySpecification", &inventory),
        array("ArmorStates", OBJECT, &armour),
        number("Life", 44),
        number("MaxLife", 56),
        number("BrokenHealth", 4),
    ];
    object("PlayerCharacterData", &properties)
}

fn progress(name: &str, florins: usize) -> Vec<u8> {
    let characters = [
        character(6, "PlayerCharacter_ACR_EzioUltimate", 53_724),
        character(5, "PlayerCharacter_ACR_EzioRome", florins),
    ];
    let properties = [
        array("PlayerCharacterData", OBJECT, &characters),
        truth("UnlockFacebook1", false),
        truth("UnlockFacebook2", false),
    ];
    child(name, &properties)
}

struct Recruit {
    id: usize,
    name: usize,
    level: usize,
    skill: usize,
    experience: usize,
    weapons: usize,
    armour: usize,
}

const RECRUITS: [Recruit; 3] = [
    Recruit {
        id: 0,
        name: 315_770,
        level: 5,
        skill: 605,
        experience: 210,
        weapons: 3,
        armour: 1,
    },
    Recruit {
        id: 2,
        name: 315_772,
        level: 3,
        skill: 235,
        experience: 40,
        weapons: 1,
        armour: 0,
    },
    Recruit {
        id: 3,
        name: 315_775,
        level: 1,
        skill: 100,
        experience: 4,
        weapons: 0,
        armour: 0,
    },
];

fn recruit(recruit: Recruit) -> Vec<u8> {
    let Recruit {
        level,
        weapons,
        armour,
        ..
    } = recruit;
    let mut properties = vec![
        number("TraineeUniqueID", recruit.id),
        property("NameOasisLineID", "", I32, word(recruit.name)),
        byte("Level", level),
        number("Skill", recruit.skill),
        number("XP", recruit.experience),
        number("UpgradePoints", level - 1 - weapons - armour),
        number("Health", 60 + 15 * armour),
        truth("IsMale", true),
        asset("CurrentContractAssignment", "ContractAssignment", 0),
        truth("CounterDodgeAbility", weapons >= 3),
        truth("CounterKillAbility", false),
        truth("ComboAttackAbility", weapons >= 1),
        truth("SpecialAttackAbility", false),
        truth("GunAbility", level >= 5),
        truth("ThrowSmokeBombAbility", false),
    ];
    for number in 1..=5 {
        properties.push(truth(
            &format!("WeaponU{number}Proficiency"),
            number <= weapons,
        ));
        properties.push(truth(
            &format!("ArmorU{number}Proficiency"),
            number <= armour,
        ));
    }
    object("TraineeSettingsSaveData", &properties)
}

fn guild() -> Vec<u8> {
    let names = RECRUITS.map(|recruit| word(recruit.name).to_vec());
    let properties = [
        number("TraineeUniqueIDCounter", 4),
        number("TrackingCummulativeTraineesRecruited", 4),
        array("UsedMaleTraineeNamesOasisIDs", I32, &names),
        array(
            "UsedFemaleTraineeNamesOasisIDs",
            I32,
            &[word(315_757).into()],
        ),
        array("AliveTraineeSettings", OBJECT, &RECRUITS.map(recruit)),
    ];
    child("TraineesGuildManagerSaveData", &properties)
}

fn history(name: &str, groups: usize) -> Vec<u8> {
    let mission = |id: usize| {
        let reached = [100, 100, 50, 100, 0][id % 5];
        let properties = [
            asset("Mission", "Mission", 7919 * id),
            number("HighestSynchronization", reached),
        ];
        object("MissionSaveData", &properties)
    };
    let group = |number: usize| {
        let missions: Vec<_> = (4 * number..4 * number + 4).map(mission).collect();
        object(
            "MissionGroupSaveData",
            &[array("MissionSaveData", OBJECT, &missions)],
        )
    };
    let groups: Vec<_> = (1..=groups).map(group).collect();
    child(name, &[array("GroupSaveData", OBJECT, &groups)])
}

pub fn story() -> Vec<u8> {
    let statistics = [
        number("TimePlayed", 36_000),
        number("Kills", 612),
        number("AirAssassinations", 31),
        number("DeathOccurrences", 9),
        number("TotalMoneyEarned", 90_400),
        number("TotalMoneySpent", 71_900),
        number("DistanceOnGround", 48_200),
        number("DistanceHorse", 20_750),
        number("RecruitedAssassins", 4),
        number("DeadAssassins", 1),
    ];
    let properties = [
        history("NarrativeMissionHistory", 5),
        history("SideMissionHistory", 2),
        child("GameStatsSaveData", &statistics),
        guild(),
        progress("PlayerProgSaveData", 18_500),
        progress("SnapshotPlayerProgSaveData", 17_000),
        child(
            "WorldUpgradeSaveData",
            &[number("CurrentGoldChestAmount", 6200)],
        ),
    ];
    file_of(378_003, &properties)
}

/// The names of Brotherhood, with three values of a type that it does not have.
pub fn later_game(build: usize) -> Vec<u8> {
    let later = |name| property(name, "", REVELATIONS_TYPE, [1, 2, 3, 4, 5]);
    let properties = [
        progress("PlayerProgSaveData", 500),
        later("World"),
        child(
            "GameStatsSaveData",
            &[later("Mission"), array("Entity", REVELATIONS_TYPE, &[])],
        ),
    ];
    file_of(build, &properties)
}
