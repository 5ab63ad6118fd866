//! The map of the full community.

use super::{
    E,
    items::{BANDAGES, BLADE, FUEL_CAN, Item, Library, PISTOL, RIFLE, RUCKSACK, class, slot},
    people::{Person, person, survivors},
};
use crate::{
    generator::{
        unreal::{floats, list, string},
        word,
    },
    join,
};

/// Each is the byte that its GUID repeats.
pub const MAP: u8 = 1;
pub const OUTPOST_SITE: u8 = 10;

pub fn guid(name: &str, byte: u8) -> Vec<u8> {
    E.tag(name, "Struct:Guid", [byte; 16])
}

pub fn structs(name: &str, own: &str, rows: impl IntoIterator<Item = Vec<Vec<u8>>>) -> Vec<u8> {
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

pub fn mission_id(series: &str, mission: &str) -> Vec<Vec<u8>> {
    vec![E.name("AssetName", series), E.name("MissionName", mission)]
}

pub fn map() -> Vec<Vec<u8>> {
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
