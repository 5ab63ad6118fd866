//! A made-up State of Decay 2 community, which has no slot for meds, and its SaveUser.sav. These
//! two hold little, so they show that any value may be missing. Those in `full` are laid out as
//! real saves are.

mod full;
mod items;
mod map;
mod people;

use super::{
    unreal::{Engine, base_text, counted, floats, list, string},
    word,
};
use crate::join;

const E: Engine = Engine::Old;

fn file(class: &str, properties: &[Vec<u8>]) -> Vec<u8> {
    let payload = join![list(properties), word(0)];
    let block = lz4_flex::block::compress(&payload);
    join![
        E.versions(),
        word(562_731),
        string(class),
        word(3),
        word(block.len()),
        word(payload.len()),
        block,
        (1..=40).collect::<Vec<u8>>()
    ]
}

fn survivor(first: &str, standing: &str, plague: f32) -> Vec<u8> {
    let styled = join![
        word(1),
        [11, 160],
        base_text(first),
        counted(&[join![string("Gender"), [4], base_text("x")]]),
        [0, 0, 1, 0, 0xFF, 0, 0, 0, 0]
    ];
    let skill = |(name, level)| {
        list(&[
            E.name("SkillResourceID", name),
            E.int("CurrentLevel", level),
            E.float("CurrentXP", 0.0),
        ])
    };
    let traits = [
        "Default",
        "Sickness_Before_NeverSick",
        "bruising",
        "BloodPlague",
    ]
    .into_iter()
    .take(if plague > 0.0 { 4 } else { 2 });
    list(&[
        E.text("FirstName", first),
        E.text("LastName", "Sample"),
        E.tag(
            "NickName",
            "Text",
            join![word(1), [10], string("en"), styled, base_text(first)],
        ),
        E.member("StandingLevel", &format!("ECharacterStanding::{standing}")),
        E.float("CurrentHealth", 120.0),
        E.float("CurrentStamina", 110.0),
        E.float("FatigueCounter", plague / 4.0),
        E.float("PlagueTimer", plague),
        E.array(
            "Skills",
            "Struct:SkillSave",
            [("Cardio", 4), ("Wits", 7)].map(skill),
        ),
        E.array(
            "Traits",
            "Struct:TraitSave",
            traits.map(|name| list(&[E.name("TraitResourceID", name)])),
        ),
    ])
}

fn library() -> Vec<u8> {
    let stack = |class, count| {
        list(&[
            E.object("StackInfo", "StackInfo", &[E.int("StackCount", count)]),
            E.int("ClassIndex", class),
        ])
    };
    let classes = |name, paths: &[&str]| {
        E.array(
            name,
            "AssetObject",
            paths
                .iter()
                .map(|path| string(&format!("/Game/Items/{path}.{path}_C"))),
        )
    };
    E.object(
        "ItemLibrary",
        "ItemLibrary",
        &[
            classes("AmmoItemClasses", &["Ammo_9mm", "Ammo_22"]),
            classes("MeleeWeaponItemClasses", &["Machete"]),
            E.array(
                "AmmoItemInstances",
                "Struct:AmmoInstance",
                [stack(0, 30), stack(1, 150)],
            ),
            E.array(
                "MeleeWeaponItemInstances",
                "Struct:MeleeInstance",
                [list(&[E.int("Durability", 180), E.int("ClassIndex", 0)])],
            ),
            E.array(
                "ItemOrder",
                "Byte",
                ["Ammo", "MeleeWeapon", "Ammo"]
                    .map(|kind| string(&format!("EItemTypeIndex::{kind}"))),
            ),
        ],
    )
}

fn map() -> Vec<u8> {
    let ratios = [
        ("FuelRatio", 0.25),
        ("EngineHealthRatio", 0.7),
        ("FrameHealthRatio", 1.0),
        ("GasTankHealthRatio", 0.5),
    ]
    .map(|(name, ratio)| E.float(name, ratio));
    let vehicle = list(&[
        E.int("VehicleClassIndex", 0),
        ratios.concat(),
        E.array(
            "ZoneHealthRatios",
            "Float",
            [floats(&[0.5]), floats(&[0.0])],
        ),
    ]);
    let vehicles = [
        E.array(
            "VehicleClasses",
            "AssetObject",
            [string("/Game/Vehicles/Pickup.Pickup_C")],
        ),
        E.array("VehicleSaves", "Struct:VehicleSave", [vehicle]),
    ];
    let sites = ["Hidden", "Revealed", "Advanced"]
        .map(|level| list(&[E.member("ScoutedLevel", &format!("EScoutedLevel::{level}"))]));
    list(&[
        E.object("VehicleCollection", "Vehicles", &vehicles),
        E.object(
            "SiteCollection",
            "Sites",
            &[E.array("MapSiteSaves", "Struct:SiteSave", sites)],
        ),
    ])
}

pub fn community() -> Vec<u8> {
    let slots = [2, -1, 1, 0].map(|index| list(&[E.int("Index", index)]));
    let enclave = [
        E.text("DisplayName", "Sample Haven"),
        E.array(
            "SurvivorSaves",
            "Struct:SurvivorSave",
            [
                survivor("Scout", "Leader", 0.0),
                survivor("Medic", "Hero", 80.0),
                survivor("Cook", "Citizen", 0.0),
            ],
        ),
        E.object(
            "Inventory",
            "Inventory",
            &[E.array("Slots", "Struct:Slot", slots)],
        ),
        E.int("Influence", 100),
    ];
    let resources = [
        (0, 12.0),
        (1, 25.0),
        (2, 8.0),
        (3, 1480.5),
        (4, 19.0),
        (6, 240.0),
    ]
    .map(|(slot, amount)| E.float(&format!("CommunityResources[{slot}]"), amount));
    let community = [
        E.object("Enclave", "EnclaveSave", &enclave),
        library(),
        resources.concat(),
        E.int("DaysSurvived", 23),
        E.keyed(
            "CommunityMetCharacterIds",
            "Set",
            &[word(0).into(), word(8).into()],
        ),
        E.keyed(
            "BuffOccurrences",
            "Map",
            &[join![string("Rested"), word(2)]],
        ),
        E.keyed(
            "NeverSeenBefore",
            "Map",
            &[join![string("Key"), list(&[E.int("Value", 1)])]],
        ),
    ];
    file(
        "DaytonSaveGame",
        &[
            E.text("CommunityDisplayName", "Sample Haven"),
            E.date("DateLastSaved"),
            E.object(
                "MapSaveCollection",
                "Maps",
                &[E.array("MapSaves", "Struct:MapSave", [map()])],
            ),
            E.object("CommunitySave", "CommunitySave", &community),
        ],
    )
}

/// A slot that was never played, or whose community was deleted.
pub fn empty_slot() -> Vec<u8> {
    let maps = E.array("HistoricalMaps", "Name", []);
    file(
        "DaytonSaveGame",
        &[E.object("CommunitySave", "CommunitySave", &[maps])],
    )
}

pub fn user() -> Vec<u8> {
    file(
        "DaytonSaveUser",
        &[
            E.date("DateLastSaved"),
            E.object("AccountResources", "Account", &[E.float("Prestige", 640.0)]),
        ],
    )
}

pub fn fixtures() -> Vec<super::Fixture> {
    vec![
        ("state-of-decay-2/SaveGame_Vanilla_0.sav", community()),
        ("state-of-decay-2/SaveUser.sav", user()),
        (
            "state-of-decay-2/full/SaveGame_Vanilla_0.sav",
            full::community(),
        ),
        ("state-of-decay-2/full/SaveUser.sav", full::user()),
    ]
}
