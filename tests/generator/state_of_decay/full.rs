//! A community with something of everything, and an account with a legacy pool.

use super::{
    E, file,
    items::{BANDAGES, BLADE, FUEL_CAN, Item, Library, PISTOL, RIFLE, RUCKSACK, class, slot},
    people::{Fate, Person, person, survivors},
};
use crate::{
    generator::{
        unreal::{floats, list, string},
        word,
    },
    join,
};

const MAP: u8 = 1;
const OUTPOST_SITE: u8 = 10;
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

fn guid(name: &str, byte: u8) -> Vec<u8> {
    E.tag(name, "Struct:Guid", [byte; 16])
}

fn structs(name: &str, own: &str, rows: impl IntoIterator<Item = Vec<Vec<u8>>>) -> Vec<u8> {
    E.array(
        name,
        &format!("Struct:{own}"),
        rows.into_iter().map(|row| list(&row)),
    )
}

fn scouted(level: &str) -> Vec<u8> {
    E.member("ScoutedLevel", &format!("EScoutedLevel::{level}"))
}

fn vehicles() -> Vec<u8> {
    let mut library = Library::default();
    let mut vehicle = |model: usize, at, level, fuel, load: &[Item]| {
        let (panels, slots) = [(20, 6), (24, 4), (22, 4)][model];
        vec![
            E.int("VehicleClassIndex", model as i32),
            E.transform("Transform", at),
            E.float("FuelRatio", fuel),
            E.float("EngineHealthRatio", fuel.max(0.7)),
            E.float("FrameHealthRatio", 1.0),
            E.float("GasTankHealthRatio", 1.0),
            E.array("ZoneHealthRatios", "Float", vec![floats(&[fuel]); panels]),
            library.inventory("Inventory", load, slots),
            scouted(level),
        ]
    };
    let fleet = [
        vehicle(
            0,
            [-12e3, 31e3],
            "Scouted",
            0.25,
            &[FUEL_CAN, PISTOL, RUCKSACK],
        ),
        vehicle(1, [-9e3, 33e3], "Advanced", 1.0, &[BANDAGES]),
        vehicle(2, [95e3, -70e3], "Hidden", 0.0, &[]),
        vehicle(1, [-110e3, -88e3], "Revealed", 0.5, &[]),
    ];
    let models = [
        "Truck_Classic_Basic/Vehicle_Truck_Classic_Basic_grey",
        "Sedan_Old_Basic/Vehicle_Sedan_Old_Basic_green",
        "Muscle_Basic/Vehicle_Muscle_Basic_blue",
    ];
    let models = models.map(|asset| class("Art/Driveables", asset));
    let properties = [
        E.array("VehicleClasses", "AssetObject", models),
        structs("VehicleSaves", "MapVehicleSave", fleet),
        library.property("ItemLibrary"),
    ];
    E.object("VehicleCollection", "MapVehicleSaveCollection", &properties)
}

/// The third enclave has no attitude yet.
fn enclaves() -> Vec<u8> {
    let mut library = Library::default();
    let mut enclave = |id, name, people: &[Person], stock: &[Item]| {
        vec![
            E.int("ID", id),
            E.text("DisplayName", name),
            survivors("SurvivorSaves", people, &mut library),
            library.inventory("Inventory", stock, stock.len()),
            E.int("Influence", 200 * id),
            E.bool("bDisplayOnMap", true),
            E.bool("bDisbandsOnAnyRecruit", false),
            E.bool("bHideRecruitability", false),
        ]
    };
    let stranger = |id, name| person(id, name, "Stranger");
    let all = [
        enclave(
            2,
            "Traders",
            &[stranger(21, "Merchant"), stranger(22, "Porter")],
            &[RIFLE, RUCKSACK],
        ),
        enclave(3, "Raiders", &[stranger(23, "Lookout")], &[BANDAGES]),
        enclave(5, "Newcomers", &[stranger(24, "Hiker")], &[]),
    ];
    let attitude = |id, attitude| {
        join![
            word(id),
            string(&format!("EEnclaveRelationship::{attitude}"))
        ]
    };
    let entries = E.keyed(
        "Entries",
        "Map",
        &[attitude(2, "Friendly"), attitude(3, "Hostile")],
    );
    let properties = [
        structs("EnclaveSaves", "EnclaveSave", all),
        library.property("ItemLibrary"),
        E.keyed(
            "EnclaveRelationships",
            "Map",
            &[join![word(1), list(&[entries])]],
        ),
    ];
    E.object("EnclaveCollection", "MapEnclaveSaveCollection", &properties)
}

fn plague() -> Vec<u8> {
    let heart = |at, state, awareness| {
        vec![
            E.vector("Location", at),
            E.float("Health", 130.0),
            E.member("PlagueNodeState", &format!("EPlagueNodeState::{state}")),
            E.float("PlagueNodeAwareness", awareness),
        ]
    };
    let living = [
        heart([60e3, 85e3], "Awakened", 1.1),
        heart([120e3, -20e3], "Dormant", 0.0),
        heart([-70e3, -115e3], "Dormant", 0.0),
    ];
    let dead = [[-45e3, 10e3], [15e3, -30e3]].map(|at| vec![E.transform("NodeTransform", at)]);
    let hearts = [
        structs("PlagueNodes", "PlagueNodeSave", living),
        structs("DeadPlagueNodeSaves", "DeadPlagueNodeSave", dead),
    ];
    let infestation = |at, severity| {
        vec![
            E.vector("Location", at),
            E.int("ActiveZombies", 6 + 2 * severity),
            E.int("ActiveScreamers", 1 + severity),
            E.int("SeverityIndex", severity),
        ]
    };
    let infestations = [infestation([42e3, 66e3], 2), infestation([20e3, 52e3], 0)];
    let infestations = [structs("InfestationSaves", "InfestationSave", infestations)];
    let goal = E.object(
        "LongTermGoal",
        "LongTermGoalMapSave",
        &[E.int("MaxPlagueNodes", 5)],
    );
    join![
        E.object("PlagueNodeCollection", "PlagueNodesSaveCollection", &hearts),
        E.object(
            "InfestationCollection",
            "MapInfestationSaveCollection",
            &infestations
        ),
        E.object("StoryMapSave", "StoryMapSave", &[goal]),
    ]
}

fn mission_id(series: &str, mission: &str) -> Vec<Vec<u8>> {
    vec![E.name("AssetName", series), E.name("MissionName", mission)]
}

fn map() -> Vec<Vec<u8>> {
    let mut library = Library::default();
    let dropped = [vec![
        slot("item", library.add(BLADE)),
        E.transform("Transform", [-60e3, 48e3]),
    ]];
    let dropped = [
        library.property("ItemLibrary"),
        structs("DroppedItems", "DroppedItemSave", dropped),
    ];
    let site = |id, level, outpost| {
        vec![
            guid("Guid", id),
            scouted(level),
            E.name("OutpostId", outpost),
        ]
    };
    let sites = [
        site(OUTPOST_SITE, "Advanced", "Outpost1"),
        site(11, "Hidden", "None"),
        site(12, "Revealed", "None"),
    ];
    let step = |step: u8| {
        let along = f32::from(step);
        E.reals(&[-10e3 + 2e3 * along, 30e3 - 40.0 * along * along, 0.0])
    };
    let sliders = ["MapScenarioID", "CommunityScenarioID", "CombatScenarioID"];
    let sliders = sliders.map(|slider| E.name(slider, "DifficultyNormal"));
    let mission = E.object(
        "MissionId",
        "MissionId",
        &mission_id("Discoveries", "Discovery_Overlook"),
    );
    vec![
        guid("MapInstanceId", MAP),
        E.object(
            "DroppedItemCollection",
            "MapDroppedItemSaveCollection",
            &dropped,
        ),
        vehicles(),
        enclaves(),
        E.object(
            "SiteCollection",
            "MapSiteSaveCollection",
            &[structs("MapSiteSaves", "MapSiteSave", sites)],
        ),
        plague(),
        E.array("PlayerBreadcrumbs", "Struct:Vector", (0..20).map(step)),
        structs("LooseMissionSaves", "LooseMissionSave", [vec![mission]]),
        E.object(
            "ChallengeScenarioConfigSave",
            "ChallengeScenarioConfigSave",
            &sliders,
        ),
    ]
}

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
