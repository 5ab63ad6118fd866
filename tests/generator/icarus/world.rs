//! A made-up prospect that has one of everything: three players (one of them dead), their base and
//! animals, deposits, bosses and a running mission.

use super::{
    super::unreal::{list, string},
    E,
    parts::*,
    people::{ANIMALS, PEOPLE, Person, animal, history, player, tool},
    text::{array, laid_out, object, quoted},
    world_blob,
};
use crate::join;

pub const PROSPECT_NAME: &str = "Riverside";
const SETTINGS: [(&str, i32); 3] = [
    ("SettingsVersion", 1),
    ("Arachnophobia", 0),
    ("PrebuiltCleanup", 0),
];

/// The pouch holds a bow, which holds arrows. Index 3 is a gap, as real saves have.
fn container_manager() -> Bytes {
    let arrows = stack("Bone_Arrow", 1).stat("ProjectileType_Enum", 3);
    let in_pouch = vec![(0, stack("Rope", 12)), (1, tool("Longbow", 3100, 2))];
    let containers = [
        (0, "Pickaxe_Attachment", Vec::new()),
        (1, "Pouch_Generic", in_pouch),
        (2, "Bow_Ammo_Attachment", vec![(0, arrows)]),
        (4, "Plough_Attachment", vec![(0, stack("Seed", 40))]),
    ];
    let (mut listed, mut repeated) = (Vec::new(), Vec::new());
    for (index, kind, items) in containers {
        let data = "InventorySaveData";
        listed.push(list(&[
            E.int("InventoryIndex", index),
            E.name("InventoryInfo", kind),
            E.object(data, data, &[inventory(-1, &items)]),
            E.bool("bInventoryWantsTick", kind == "Pouch_Generic"),
        ]));
        repeated.push(inventory(1, &items));
    }
    let element = "Struct:SavedInventoryContainerData";
    let properties = [
        E.int("NumInventories", 5),
        E.array("SavedInventoryContainers", element, listed),
        inventories(repeated),
        actor("InventoryContainerManager", 10, [0, 0]),
    ];
    entry("IcarusContainerManager", &properties)
}

fn deployable(id: i32, properties: Bytes, inventory: Bytes) -> Bytes {
    let spot = near_base(3 * (id % 10), 4);
    let place = actor("BP_Deployable_C", id, spot);
    entry("Deployable", &[properties, inventories([inventory]), place])
}

fn base() -> Vec<Bytes> {
    let berries = stack("Berry", 30).with(SPOIL_TIME, 410);
    let supplies = [
        (0, stack("Wood", 100).with(FUEL, 150_000)),
        (1, stack("Stone", 64)),
        (3, stack("Metal_Ore", 50)),
        (4, berries.stat("FoodType_Enum", 1)),
    ];
    let valuables = [(0, stack("Gold_Ore", 7)), (1, stack("Refined_Metal", 20))];
    let sticks = [(0, stack("Stick", 12))];
    let sleepers = [string(PEOPLE[0].steam_id)];
    let bed = [
        E.array("PlayerUIDArrayRecord", "Str", sleepers),
        placed("Bed_Bedroll", 100, &[]),
        actor("BP_Bedroll_C", 210, near_base(2, 1)),
    ];
    let sign = [
        E.text("SignTextRecord", "Stables"),
        placed("Raw_Wood_Sign", 100, &[]),
        actor("BP_Sign_C", 211, near_base(-16, 2)),
    ];
    let objects = [
        (
            placed("Wood_Crate_Medium", 320, &[]),
            inventory(1, &supplies),
        ),
        (
            placed("Wood_Crate_Small", 250, &[]),
            inventory(1, &valuables),
        ),
        (placed("Crafting_Bench", 500, &[]), inventory(6, &sticks)),
        (
            placed("Food_Trough_T4", 2000, &[500, 501]),
            inventory(1, &[]),
        ),
        (
            placed("Water_Trough_T4", 2000, &[502, 500]),
            inventory(1, &[]),
        ),
    ];
    let mut entries = vec![building(), entry("Bed", &bed), entry("Sign", &sign)];
    for (id, (properties, inventory)) in (200..).zip(objects) {
        entries.push(deployable(id, properties, inventory));
    }
    entries
}

/// Its pieces have the highest ids of the world, as in real saves.
fn building() -> Bytes {
    let piece = |index: i32| {
        let health = if index % 4 == 1 { 40 + index } else { 100 };
        list(&[
            transform("Transform", near_base(3 * (index % 4), 3 * (index / 4))),
            E.int("IcarusUID", 9000 + index),
            E.int("HealthPercentage", health),
        ])
    };
    let floors = list(&[
        E.name("BuildableRowName", "Wood_Floor"),
        E.array(
            "BuildingInstances",
            "Struct:BuildingInfo",
            (0..12).map(piece),
        ),
    ]);
    let types = [E.array("BuildingTypes", "Struct:DatabaseBuildingData", [floors])];
    let grid = E.object("BuildingGridRecord", "BuildingGridSaveData", &types);
    entry("BuildingGrid", &[grid, actor("BP_Grid_Base_C", 220, BASE)])
}

/// Spreads things over the map, with no pattern to see.
fn scattered(id: i32) -> Spot {
    [id * id * 37 % 7001 - 3500, id * id * 101 % 6997 - 3500]
}

fn deposit(id: i32, class: &str, resource: &str, remaining: i32) -> Bytes {
    let properties = [
        E.int("ResourceRemaining", remaining),
        E.name("ResourceDTKey", resource),
        actor(class, id, scattered(id)),
    ];
    entry("ResourceDeposit", &properties)
}

fn terrain() -> Vec<Bytes> {
    let ores = ["Iron", "Copper", "Gold", "Platinum", "Titanium", "Coal"];
    let mut entries = Vec::new();
    for (id, ore) in (1000..1036).zip(ores.iter().cycle()) {
        let cave = if id % 5 == 0 { "_Cave" } else { "" };
        let class = format!("BP_Deep_Mining_Ore_Deposit{cave}_C");
        entries.push(deposit(id, &class, ore, -1));
    }
    entries.push(deposit(1100, "BP_MetaDeposit_Conifer_C", "Exotic", 245));
    entries.push(deposit(1101, "BP_MetaDeposit_Arctic_C", "Exotic", 0));
    for id in 1200..1205 {
        let place = actor("BP_CaveEntrance_C", id, scattered(id));
        entries.push(entry("CaveEntrance", &[place]));
    }
    let geyser = actor("BP_EnzymeGeyser_C", 1300, scattered(1300));
    entries.push(entry("EnzymeGeyser", &[geyser]));

    let boss = |(id, is_killed)| {
        let spawn = transform("InitialSpawnTransform", scattered(id));
        list(&[spawn, E.bool("bHasBeenKilled", is_killed)])
    };
    let bosses = [(1400, false), (1401, true)].map(boss);
    let names = ["Sandworm", "AlphaWolf"].map(string);
    let properties = [
        E.array(
            "RecordedWorldBossData",
            "Struct:SpawnedWorldBossData",
            bosses,
        ),
        E.array("RecordedWorldBossTableNames", "Name", names),
    ];
    entries.push(entry("WorldBossManager", &properties));
    entries
}

fn missions() -> Vec<Bytes> {
    let mission = |(id, status, end)| {
        let end = E.int("MissionEndTime", end);
        list(&[E.str("Mission", id), E.int("Status", status), end])
    };
    let history = [
        ("OLY_Open_World", 1, 18_509),
        ("OLY_Forest_Range", 2, 21_303),
        ("OLY_Forest_Exploration", 0, -1),
    ];
    let clock = [
        E.float("TimeOfDay", 852.5),
        E.int("LevelTimeElapsedSec", 93_600),
    ];
    let state = [
        E.object("GameModeRecord", "GameModeRecord", &clock),
        E.array(
            "MissionHistory",
            "Struct:MissionHistoryRecord",
            history.map(mission),
        ),
        E.int("NextMeteorShowerTime", 97_200),
    ];
    let manager = [
        E.name("FactionMissionName", "OLY_Forest_Exploration"),
        E.bool("bMissionComplete", false),
    ];
    let variable = list(&[
        E.str("VariableName", "Count"),
        E.bool("bVariable", true),
        E.float("fVariable", 0.5),
        E.int("iVariable", 3),
    ]);
    let quest = [
        E.name("QuestName", "OLY_Forest_Exploration"),
        E.array("VariableRecords", "Struct:QuestVariableRecord", [variable]),
    ];
    let stage = list(&[E.str("RowName", "GH_RG_A"), E.int("Rank", 1)]);
    let hunts = E.array("WorldTalentRecords", "Struct:WorldTalentRecord", [stage]);
    vec![
        entry("GameModeState", &state),
        entry("IcarusQuestManager", &manager),
        entry("IcarusQuest", &quest),
        entry("WorldTalentManager", &[hunts]),
    ]
}

fn settings_in_world() -> Bytes {
    let member = |person: &Person| {
        list(&[
            E.str("AccountName", person.name),
            E.str("CharacterName", person.name),
            E.str("UserID", person.steam_id),
            E.int("ChrSlot", 0),
        ])
    };
    let setting = |(id, value)| list(&[E.str("SettingRowName", id), E.int("SettingValue", value)]);
    let members = PEOPLE.iter().map(member);
    let properties = [
        E.str("ProspectID", PROSPECT_NAME),
        E.str("ClaimedAccountID", PEOPLE[0].steam_id),
        E.int("ClaimedAccountCharacter", 0),
        E.tag("ExpireTime", "Int64", (-1i64).to_le_bytes()),
        E.array("AssociatedMembers", "Struct:AssociatedMemberInfo", members),
        E.member("Difficulty", "EMissionDifficulty::Medium"),
        E.bool("Insurance", false),
        E.bool("NoRespawns", false),
        E.int("ElapsedTime", 93_540),
        E.int("SelectedDropPoint", 12),
        E.array(
            "CustomSettings",
            "Struct:CustomGameSetting",
            SETTINGS.map(setting),
        ),
    ];
    join![
        E.member("LobbyPrivacy", "ELobbyPrivacy::FriendsOnly"),
        E.object("ProspectInfo", "ProspectInfo", &properties),
        E.str("ProspectMapName", "Terrain_016"),
        E.date("LastSavedDateTime")
    ]
}

fn settings_in_text() -> String {
    let member = |person: &Person| {
        object(&[
            ("AccountName", &quoted(person.name)),
            ("CharacterName", &quoted(person.name)),
            ("UserID", &quoted(person.steam_id)),
            ("ChrSlot", &0),
        ])
    };
    let setting =
        |(id, value)| object(&[("SettingRowName", &quoted(id)), ("SettingValue", &value)]);
    object(&[
        ("ProspectID", &quoted(PROSPECT_NAME)),
        ("ClaimedAccountID", &quoted(PEOPLE[0].steam_id)),
        ("ClaimedAccountCharacter", &0),
        ("ExpireTime", &-1),
        ("AssociatedMembers", &array(PEOPLE.iter().map(member))),
        ("Difficulty", &quoted("Medium")),
        ("Insurance", &false),
        ("NoRespawns", &false),
        ("ElapsedTime", &93_600),
        ("SelectedDropPoint", &12),
        ("CustomSettings", &array(SETTINGS.map(setting))),
    ])
}

pub fn prospect() -> String {
    let mut entries = vec![container_manager(), history()];
    entries.extend((0..PEOPLE.len()).flat_map(player));
    entries.extend((0..ANIMALS.len()).map(animal));
    entries.extend([base(), missions(), terrain()].concat());
    let records = E.array("StateRecorderBlobs", "Struct:StateRecorderBlob", entries);
    let world = list(&[records, settings_in_world()]);
    laid_out(&object(&[
        ("ProspectInfo", &settings_in_text()),
        ("ProspectBlob", &world_blob(&world)),
    ]))
}
