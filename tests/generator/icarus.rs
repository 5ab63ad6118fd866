//! Made-up Icarus files, laid out as the game lays out its text.

mod account;
mod parts;
mod people;
mod text;
mod world;

use base64::Engine as _;
use sha1::Digest;

use self::text::{laid_out, object, quoted};
use super::{
    unreal::{Engine, list},
    word, zlib,
};
use crate::join;

const E: Engine = Engine::Classic;
const CLASS: &str = "/Script/Icarus.IcarusMountCharacterRecorderComponent";
const GENES: [&str; 7] = [
    "Vitality",
    "Endurance",
    "Muscle",
    "Agility",
    "Toughness",
    "Hardiness",
    "Utility",
];

struct Animal {
    name: &'static str,
    kind: &'static str,
    setup: &'static str,
    experience: i32,
    level: i32,
    sex: i32,
}

const ANIMALS: [Animal; 3] = [
    Animal {
        name: "Boulder",
        kind: "Buffalo",
        setup: "Mount_Buffalo",
        experience: 80_000,
        level: 25,
        sex: 1,
    },
    Animal {
        name: "Dash",
        kind: "Moa",
        setup: "Mount_Moa",
        experience: 28_000,
        level: 15,
        sex: 2,
    },
    Animal {
        name: "Shadow",
        kind: "Wolf",
        setup: "Tamed_Forest_Wolf",
        experience: 27_000,
        level: 10,
        sex: 0,
    },
];

fn record(index: usize) -> Vec<u8> {
    let Animal {
        name,
        kind,
        setup,
        experience,
        level,
        sex,
    } = ANIMALS[index];
    let genes = GENES.map(|gene| {
        list(&[
            E.name("GeneticValueName", gene),
            E.int("Value", gene.len() as i32 - index as i32),
        ])
    });
    let talent = list(&[
        E.str("TalentRowName", &format!("Creature_Base_Stamina_{kind}")),
        E.int("TalentRank", 2),
    ]);
    let object = format!("BP_{setup}_C_{}", 2_147_000_000 + index);
    let properties = [
        E.str("MountName", name),
        E.str("OwnerName", "Prospector"),
        E.member(
            "CombatBehaviourState",
            "EMountCombatBehaviourState::DoNotEngage",
        ),
        E.member(
            "MovementBehaviourState",
            "EMountMovementBehaviourState::Follow",
        ),
        E.member(
            "ConsumptionBehaviourState",
            "EMountConsumptionBehaviourState::Any",
        ),
        E.array("Talents", "Struct:Talent", [talent]),
        E.int("Experience", experience),
        E.array("Genetics", "Struct:Gene", genes),
        E.int("Sex", sex),
        E.int("Variation", 1),
        E.bool("bHasGeneratedGenetics", false),
        E.name("Lineage", "Wild"),
        ["FoodLevel", "WaterLevel", "OxygenLevel", "Stamina"]
            .map(|vital| E.int(vital, 300))
            .concat(),
        E.name("AISetupRowName", setup),
        E.object(
            "CharacterRecord",
            "CharacterRecord",
            &[E.int("CurrentHealth", 1500)],
        ),
        E.transform("ActorTransform", [10.0, 20.0]),
        E.int("IcarusActorGUID", 500 + index as i32),
        E.name("ObjectFName", &object),
        E.array(
            "IntVariables",
            "Struct:IntVariable",
            [list(&[
                E.name("VariableName", "LastLevelAchieved"),
                E.int("iVariable", level),
            ])],
        ),
        E.name("ActorClassName", &format!("BP_{setup}_C")),
        E.str(
            "ActorPathName",
            &format!("/Game/Maps/Terrain.Terrain:PersistentLevel.{object}"),
        ),
    ];
    join![list(&properties), word(0)]
}

pub fn mounts() -> String {
    // The bytes stand on one line, so they go in after the rest is laid out.
    const BYTES: &str = "BYTES";
    let mount = |index: usize| {
        let animal = &ANIMALS[index];
        let blob = object(&[
            ("ComponentClassName", &quoted(CLASS)),
            ("BinaryData", &BYTES),
        ]);
        object(&[
            ("DatabaseGUID", &quoted("noguid")),
            ("RecorderBlob", &blob),
            ("MountName", &quoted(animal.name)),
            ("MountLevel", &animal.level),
            ("MountType", &quoted(animal.kind)),
            ("MountIconName", &quoted(&(500 + index).to_string())),
        ])
    };
    let mounts = text::array((0..ANIMALS.len()).map(mount));
    let mut file = laid_out(&object(&[("SavedMounts", &mounts)]));
    for index in 0..ANIMALS.len() {
        let numbers: Vec<_> = record(index).iter().map(u8::to_string).collect();
        file = file.replacen(BYTES, &format!("[ {} ]", numbers.join(", ")), 1);
    }
    file
}

/// A prospect's `ProspectBlob`, as compact JSON.
pub fn world_blob(world: &[u8]) -> String {
    let packed = zlib(world);
    let digest = sha1::Sha1::digest(world);
    let hash: String = digest.iter().map(|byte| format!("{byte:02x}")).collect();
    let base64 = base64::engine::general_purpose::STANDARD.encode(&packed);
    object(&[
        ("Key", &quoted("actors")),
        ("Hash", &quoted(&hash)),
        ("TotalLength", &packed.len()),
        ("DataLength", &packed.len()),
        ("UncompressedLength", &world.len()),
        ("BinaryBlob", &quoted(&base64)),
    ])
}

pub fn prospect() -> String {
    let entry = |class: &str, record: Vec<u8>| {
        list(&[
            E.str("ComponentClassName", class),
            E.bytes("BinaryData", &record),
        ])
    };
    let rock = entry(
        "/Script/Icarus.RockRecorderComponent",
        join![list(&[E.int("IcarusActorGUID", 900)]), word(0)],
    );
    let world = list(&[
        E.array(
            "StateRecorderBlobs",
            "Struct:StateRecorderBlob",
            [rock, entry(CLASS, record(0)), entry(CLASS, record(1))],
        ),
        E.object(
            "ProspectInfo",
            "ProspectInfo",
            &[
                E.member("Difficulty", "EMissionDifficulty::Medium"),
                E.bool("NoRespawns", false),
            ],
        ),
        E.date("LastSavedDateTime"),
    ]);
    let info = object(&[
        ("ProspectID", &quoted("Sample")),
        ("Difficulty", &quoted("Medium")),
        ("NoRespawns", &false),
        ("Scale", &"1.50"),
        ("CustomSettings", &"[]"),
    ]);
    let file = object(&[
        ("ProspectInfo", &info),
        ("ProspectBlob", &world_blob(&world)),
    ]);
    laid_out(&file).replace("\r\n", "\n")
}

pub fn characters() -> String {
    let character = laid_out(&object(&[
        ("CharacterName", &quoted("Prospector")),
        ("XP", &52_000),
        ("XP_Debt", &0),
        ("IsDead", &false),
        ("IsAbandoned", &false),
    ]));
    laid_out(&object(&[(
        "Characters.json",
        &text::array([quoted(&character)]),
    )]))
}

pub fn profile() -> String {
    let currencies = r#"[{"MetaRow":"Credits","Count":350},{"MetaRow":"Exotic_Red","Count":12}]"#;
    object(&[
        ("UserID", &quoted("0")),
        ("MetaResources", &currencies),
        ("UnlockedFlags", &"[1,5]"),
        ("DataVersion", &4),
    ])
}

/// The JSON save of no known game, with the spellings that a careless rewrite would change.
const OTHER_GAME: &str = r#"{
  "version": 3,
  "player": { "name": "Wanderer", "gold": 1250, "speed": 1.50, "seed": 9007199254740993 },
  "inventory": [
    { "id": "lantern", "count": 1 },
    { "id": "caf\u00e9 beans", "count": 12 }
  ],
  "visited": [],
  "companion": null
}
"#;

pub fn fixtures() -> Vec<super::Fixture> {
    let mut files = vec![
        ("icarus/Mounts.json", mounts()),
        ("icarus/Prospect.json", prospect()),
        ("icarus/Characters.json", characters()),
        ("icarus/Profile.json", profile()),
        ("icarus/account/Riverside.json", world::prospect()),
        ("json/save.json", OTHER_GAME.into()),
    ];
    files.extend(account::fixtures());
    let as_bytes = |(name, text): (&'static str, String)| (name, text.into_bytes());
    files.into_iter().map(as_bytes).collect()
}
