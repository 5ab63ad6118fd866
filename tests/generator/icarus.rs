//! Made-up Icarus files, laid out as the game lays out its text.

use base64::Engine as _;
use sha1::Digest;

use super::{
    unreal::{Engine, list},
    word, zlib,
};
use crate::join;

const E: Engine = Engine::Classic;
const CLASS: &str = "/Script/Icarus.IcarusMountCharacterRecorderComponent";
/// Name, type, set-up, experience, level, sex.
type Animal = (&'static str, &'static str, &'static str, i32, i32, i32);
const ANIMALS: [Animal; 3] = [
    ("Boulder", "Buffalo", "Mount_Buffalo", 80_000, 25, 1),
    ("Dash", "Moa", "Mount_Moa", 28_000, 15, 2),
    ("Shadow", "Wolf", "Tamed_Forest_Wolf", 27_000, 10, 0),
];

fn record(index: usize) -> Vec<u8> {
    let (name, kind, setup, experience, level, sex) = ANIMALS[index];
    let genes = [
        "Vitality",
        "Endurance",
        "Muscle",
        "Agility",
        "Toughness",
        "Hardiness",
        "Utility",
    ];
    let genes = genes.map(|gene| {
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
    let mount = |index: usize| {
        let (name, kind, _, _, level, _) = ANIMALS[index];
        let data = record(index)
            .iter()
            .map(u8::to_string)
            .collect::<Vec<_>>()
            .join(", ");
        let blob = format!(
            "{{\n\t\t\t\t\"ComponentClassName\": \"{CLASS}\",\n\t\t\t\t\"BinaryData\": [ {data} ]\n\t\t\t}}"
        );
        let keys = format!(
            "\"MountName\": \"{name}\",\n\t\t\t\"MountLevel\": {level},\n\t\t\t\"MountType\": \"{kind}\",\n\t\t\t\"MountIconName\": \"{}\"",
            500 + index
        );
        format!(
            "\t\t{{\n\t\t\t\"DatabaseGUID\": \"noguid\",\n\t\t\t\"RecorderBlob\":\n\t\t\t{blob},\n\t\t\t{keys}\n\t\t}}"
        )
    };
    format!(
        "{{\n\t\"SavedMounts\": [\n{}\n\t]\n}}",
        [0, 1, 2].map(mount).join(",\n")
    )
    .replace('\n', "\r\n")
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
    let packed = zlib(&world);
    let hash: String = sha1::Sha1::digest(&world)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect();
    let (size, text) = (
        packed.len(),
        base64::engine::general_purpose::STANDARD.encode(&packed),
    );
    let info = "\"ProspectID\": \"Sample\",\n\t\t\"Difficulty\": \"Medium\",\n\t\t\"NoRespawns\": false,\n\t\t\"Scale\": 1.50,\n\t\t\"CustomSettings\": []";
    let lengths = format!(
        "\"TotalLength\": {size},\n\t\t\"DataLength\": {size},\n\t\t\"UncompressedLength\": {}",
        world.len()
    );
    let blob = format!(
        "\"Key\": \"actors\",\n\t\t\"Hash\": \"{hash}\",\n\t\t{lengths},\n\t\t\"BinaryBlob\": \"{text}\""
    );
    format!(
        "{{\n\t\"ProspectInfo\":\n\t{{\n\t\t{info}\n\t}},\n\t\"ProspectBlob\":\n\t{{\n\t\t{blob}\n\t}}\n}}"
    )
}

pub fn characters() -> String {
    let character = "{\r\n\t\"CharacterName\": \"Prospector\",\r\n\t\"XP\": 52000,\r\n\t\"XP_Debt\": 0,\r\n\t\"IsDead\": false,\r\n\t\"IsAbandoned\": false\r\n}";
    format!(
        "{{\r\n\t\"Characters.json\": [\r\n\t\t{}\r\n\t]\r\n}}",
        serde_json::to_string(character).unwrap()
    )
}

pub fn profile() -> String {
    r#"{"UserID":"0","MetaResources":[{"MetaRow":"Credits","Count":350},{"MetaRow":"Exotic_Red","Count":12}],"UnlockedFlags":[1,5],"DataVersion":4}"#.into()
}

pub fn fixtures() -> Vec<super::Fixture> {
    vec![
        ("icarus/Mounts.json", mounts().into()),
        ("icarus/Prospect.json", prospect().into()),
        ("icarus/Characters.json", characters().into()),
        ("icarus/Profile.json", profile().into()),
    ]
}
