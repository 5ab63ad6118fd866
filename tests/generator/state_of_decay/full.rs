//! A community with something of everything, and an account with a legacy pool.

use super::{
    E, file,
    items::{BANDAGES, BLADE, FUEL_CAN, Item, Library, PISTOL, RIFLE, class},
    map::{MAP, OUTPOST_SITE, guid, map, mission_id, structs},
    people::{Fate, Person, person, survivors},
};

const CHEMIST: [&str; 3] = [
    "Chemistry",
    "Chemistry_Career_ChemistryProfessor",
    "Chemistry_Munitions",
];

const MEMBERS: [Person; 4] = [
    Person {
        is_armed: true,
        ..person(11, "Scout", "Leader")
    },
    Person {
        nickname: Some("{[Character.Gender:m|f|x]Doc|Patch|Stitch}"),
        fate: Fate::Ill,
        trade: Some(CHEMIST),
        is_armed: true,
        ..person(12, "Medic", "Hero")
    },
    Person {
        trade: Some(["Lichenology", "Lichenology_FromConsumable", ""]),
        ..person(13, "Cook", "Citizen")
    },
    person(14, "Driver", "Recruit"),
];

fn base() -> Vec<u8> {
    let facility = |id, kind, state, site, mods: &[&str]| {
        vec![
            E.name("ID", id),
            E.tag("facility", "AssetObject", class("Facilities", kind)),
            E.member("FacilityState", &format!("EFacilityState::{state}")),
            guid("SiteGuid", site),
            E.array(
                "ModItems",
                "AssetObject",
                mods.iter().map(|asset| class("Items", asset)),
            ),
            E.array(
                "Mods",
                "AssetObject",
                mods.iter().map(|asset| class("Facilities", asset)),
            ),
        ]
    };
    let fridge = "FacilityModItems/FacilityMod_Generic_Minifridge";
    let slots = [
        facility("Small_Indoor_1", "Kitchen", "Completed", 0, &[fridge]),
        facility("Large_1", "AutoShop", "Damaged", 0, &[]),
        facility("Outpost1", "FoodOutpost", "Completed", OUTPOST_SITE, &[]),
    ];
    let slots = [structs("FacilitySlotSaves", "FacilitySlotSave", slots)];
    let slots = E.object("FacilitySlotSaves", "FacilitySlotSaveCollection", &slots);
    E.object("BaseSave", "BaseSave", &[slots])
}

/// The dead one has not been looted.
fn enclave(library: &mut Library) -> Vec<u8> {
    let locker = [
        Item::Stack("Ammo", "Ammo/Ammo_22", 150),
        BLADE,
        RIFLE,
        Item::Stack("Ammo", "Ammo/Ammo_45", 30),
        BANDAGES,
        PISTOL,
        FUEL_CAN,
    ];
    let dead = Person {
        fate: Fate::Dead,
        trade: Some(CHEMIST),
        ..person(7, "Founder", "Leader")
    };
    let dead = vec![
        E.object("Survivor", "SurvivorSave", &dead.properties(library)),
        guid("ZombieMapInstanceId", MAP),
        E.transform("ZombieTransform", [55e3, 78e3]),
        library.inventory("DeadBodyInventory", &[BANDAGES, PISTOL], 2),
    ];
    let departed = Person {
        fate: Fate::Departed,
        ..person(8, "Drifter", "Citizen")
    };
    let departed = vec![E.object("Survivor", "SurvivorSave", &departed.properties(library))];
    let properties = [
        E.int("ID", 1),
        E.text("DisplayName", "Sample Haven"),
        library.inventory("Inventory", &locker, locker.len()),
        survivors("SurvivorSaves", &MEMBERS, library),
        structs("DeadSurvivors", "DeadSurvivorSave", [dead]),
        structs("DepartedSurvivors", "DepartedSurvivorSave", [departed]),
        E.int("SpokespersonID", -1),
    ];
    E.object("Enclave", "EnclaveSave", &properties)
}

fn story() -> Vec<u8> {
    let arc = vec![
        E.int("SurvivorID", 13),
        E.name("ArcName", "Arc_Personal_FindComic"),
    ];
    let done = [
        mission_id("Tutorial", "Claim_A_Base"),
        mission_id("Ambient", "Ambient_BountyHunt"),
    ];
    let properties = [
        E.object(
            "ArcManagerSave",
            "ArcManagerSave",
            &[structs("ActiveArcs", "ArcSave", [arc])],
        ),
        structs("CompletedMissions", "MissionId", done),
    ];
    E.object("StorySave", "StoryDirectorSave", &properties)
}

fn radio() -> Vec<u8> {
    let command = |id, cooldown| {
        vec![
            E.name("CommandID", id),
            E.int("ExpendableCharges", 0),
            E.float("CurrentCooldown", cooldown),
        ]
    };
    let commands = [
        command("AmmoSupplyDrop", 1800.0),
        command("ArtilleryStrike", 0.0),
    ];
    let commands = structs("Availability", "RadioCommandAvailabilitySave", commands);
    E.object("RadioSave", "RadioSave", &[commands])
}

pub fn community() -> Vec<u8> {
    let mut library = Library::default();
    let amounts = [12.0, 25.0, 8.0, 1480.5, 19.0, 14.0, 240.0]
        .into_iter()
        .enumerate();
    let resource = |(slot, amount)| E.float(&format!("CommunityResources[{slot}]"), amount);
    let community = [
        E.object("HomeMap", "MapInstanceSave", &[guid("MapInstanceId", MAP)]),
        enclave(&mut library),
        base(),
        library.property("ItemLibrary"),
        amounts.flat_map(resource).collect(),
        E.int("LastPlayedSurvivorID", 11),
        E.tag("PlayTime", "Double", 113_400f64.to_le_bytes()),
        E.int("DaysSurvived", 23),
        E.int("DaysSurvivedOnHardOrNightmare", 9),
    ];
    let maps = [structs("MapSaves", "MapSave", [map()])];
    let properties = [
        guid("ID", 2),
        E.text("CommunityDisplayName", "Sample Haven"),
        E.date("DateLastSaved"),
        E.object("MapSaveCollection", "MapSaveCollection", &maps),
        E.object("CommunitySave", "CommunitySave", &community),
        radio(),
        story(),
        E.object("TimeOfDay", "TimeOfDaySave", &[E.float("TimeOfDay", 950.0)]),
    ];
    file("DaytonSaveGame", &properties)
}

pub fn user() -> Vec<u8> {
    let mut library = Library::default();
    let veteran = Person {
        trade: Some(CHEMIST),
        is_armed: true,
        ..person(3, "Veteran", "Leader")
    };
    let boon = |difficulty| {
        vec![
            E.name("LeaderTypeName", "Builder"),
            E.bool("IsNew", true),
            E.int("CompletionCount", 1),
            E.name("EarnedScenarioID", difficulty),
        ]
    };
    let legacy = [
        structs(
            "LegacyBoons",
            "LegacyBoonSave",
            ["DifficultyNormal", "DifficultyEasy"].map(boon),
        ),
        survivors(
            "LegacySurvivors",
            &[veteran, person(4, "Gardener", "Citizen")],
            &mut library,
        ),
        library.property("SurvivorItemLibrary"),
        E.int("LegacySequenceId", 1),
    ];
    let properties = [
        E.int("NextAvailableSurvivorID", 25),
        E.date("DateLastSaved"),
        E.object("LegacySave", "LegacySave", &legacy),
        E.object(
            "AccountResources",
            "AccountResourcesSave",
            &[E.float("Prestige", 640.0)],
        ),
    ];
    file("DaytonSaveUser", &properties)
}
