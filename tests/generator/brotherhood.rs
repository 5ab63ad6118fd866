//! Made-up Assassin's Creed Brotherhood files. Ezio's purse is not the first.

pub mod rome;

use super::{sized, unreal::counted, utf16, word};
use crate::join;

/// The type numbers.
const BOOL: u16 = 0x00;
const U8: u16 = 0x03;
const I32: u16 = 0x06;
const U32: u16 = 0x07;
const U64: u16 = 0x09;
const ASSET: u16 = 0x12;
const POINTER: u16 = 0x14;
const BASE_POINTER: u16 = 0x15;
const OBJECT: u16 = 0x16;
const FIXED_ARRAY: u16 = 0x17;
const ENUM: u16 = 0x19;
const STRING: u16 = 0x1A;
const WIDE_STRING: u16 = 0x1B;
const ARRAY: u16 = 0x1D;

fn hash(name: &str) -> [u8; 4] {
    let hash = match name.strip_prefix("0x") {
        Some(hex) => u32::from_str_radix(hex, 16).unwrap(),
        None => crc32fast::hash(name.as_bytes()),
    };
    hash.to_le_bytes()
}

fn property(name: &str, class: &str, ty: u16, value: impl AsRef<[u8]>) -> Vec<u8> {
    sized(&join![
        hash(name),
        hash(class),
        [0, 0],
        ty.to_le_bytes(),
        [0x0B],
        value
    ])
}

fn number(name: &str, value: usize) -> Vec<u8> {
    property(name, "", U32, word(value))
}

fn truth(name: &str, value: bool) -> Vec<u8> {
    property(name, "", BOOL, [u8::from(value)])
}

fn member(name: &str, number: usize, member: &str) -> Vec<u8> {
    property(name, name, ENUM, join![word(number), hash(member)])
}

fn object_with(class: &str, properties: &[Vec<u8>], dynamic: &[u8]) -> Vec<u8> {
    join![
        [0; 10],
        hash(class),
        sized(&join![sized(&properties.concat()), sized(dynamic)])
    ]
}

fn object(class: &str, properties: &[Vec<u8>]) -> Vec<u8> {
    object_with(class, properties, &[])
}

fn child(name: &str, properties: &[Vec<u8>]) -> Vec<u8> {
    property(name, name, OBJECT, object(name, properties))
}

fn array(name: &str, element: u16, items: &[Vec<u8>]) -> Vec<u8> {
    property(name, "", ARRAY | element << 7, join![[1], counted(items)])
}

fn frame(prefix: &[usize], stream: &[u8]) -> Vec<u8> {
    let chunk = |plain: &[u8]| {
        let packed = savelens::lzss::compress(plain);
        let (low, high) = packed.iter().fold((0, 0), |(low, high), &byte| {
            (
                (low + usize::from(byte)) % 65521,
                (high + low + usize::from(byte)) % 65521,
            )
        });
        join![
            [1],
            word(packed.len()),
            word(plain.len()),
            word(high << 16 | low),
            packed
        ]
    };
    let prefix: Vec<u8> = prefix.iter().copied().flat_map(word).collect();
    let chunks: Vec<u8> = stream.chunks(0x8000).flat_map(chunk).collect();
    sized(&join![
        prefix,
        word(stream.len()),
        [0x33, 0xAA, 0xFB, 0x57, 0x99, 0xFA, 0x04, 0x10, 1, 0, 2],
        word(0x8000),
        chunks
    ])
}

fn file(name: &str, frames: &[Vec<u8>]) -> Vec<u8> {
    let name = [
        truth("IsOptions", name == "Options"),
        property(
            "SaveGameName",
            "",
            STRING,
            join![sized(name.as_bytes()), [0]],
        ),
    ];
    let summary = object(
        "SaveGame",
        &[
            name.concat(),
            number("TimePlayed", 36_000),
            number("SaveGameDate", 1_765_000_000),
        ],
    );
    join![
        word(22),
        word(0x00FE_DBAC),
        frame(&[], &summary),
        frames.concat()
    ]
}

fn progress(name: &str, florins: usize) -> Vec<u8> {
    let character = |id, name, florins| {
        let pouches = [
            (1, "Money", florins),
            (7, "HealthObject", 5),
            (5, "SmokeBomb", 3),
            (8, "Knives", 10),
            (10, "GunBullet", 6),
        ];
        let pouch = |(category, name, count)| {
            join![
                [0],
                object(
                    "InventoryItemContainer",
                    &[
                        member("Category", category, &format!("InvItem_{name}")),
                        number("CurrentItemCount", count)
                    ]
                )
            ]
        };
        let inventory = child(
            "PlayerInventorySpecification",
            &[array(
                "InventoryContainerList",
                BASE_POINTER,
                &pouches.map(pouch),
            )],
        );
        object(
            "PlayerCharacterData",
            &[member("PlayerCharacter", id, name), inventory],
        )
    };
    let characters = [
        character(6, "PlayerCharacter_ACR_EzioUltimate", 53_724),
        character(5, "PlayerCharacter_ACR_EzioRome", florins),
    ];
    child(
        name,
        &[
            array("PlayerCharacterData", OBJECT, &characters),
            truth("UnlockFacebook1", false),
            truth("UnlockFacebook2", false),
        ],
    )
}

pub fn story() -> Vec<u8> {
    let recruit = |id| {
        object(
            "TraineeSettingsSaveData",
            &["TraineeUniqueID", "Level", "XP", "UpgradePoints", "Health"]
                .into_iter()
                .zip([id, id + 1, 40 * id, 1, 60])
                .map(|(name, value)| number(name, value))
                .collect::<Vec<_>>(),
        )
    };
    let missions: Vec<_> = (0..700)
        .map(|mission| {
            object(
                "MissionSaveData",
                &[
                    property("Mission", "Mission", ASSET, word(mission * 7919)),
                    truth("Completed", mission % 3 == 0),
                ],
            )
        })
        .collect();
    let properties = [
        array("NarrativeMissionHistory", OBJECT, &missions),
        child("GameStatsSaveData", &[number("TimePlayed", 36_000)]),
        child(
            "TraineesGuildManagerSaveData",
            &[array(
                "AliveTraineeSettings",
                OBJECT,
                &[1, 2, 3].map(recruit),
            )],
        ),
        progress("PlayerProgSaveData", 18_500),
        progress("SnapshotPlayerProgSaveData", 17_000),
        array("Contracts", POINTER, &[vec![3], join![[2], word(0)]]),
        sized(&join![
            hash("Landmarks"),
            hash(""),
            [2, 0],
            (FIXED_ARRAY | U8 << 7).to_le_bytes(),
            [0x0B],
            word(2),
            [7, 9]
        ]),
        property("Resistance", "", 0x0142, [0xFF]),
        property(
            "FacebookUID",
            "",
            WIDE_STRING,
            join![word(2), utf16("né"), [0, 0]],
        ),
        property("0x12345678", "", 0x0C, [1; 12]),
    ];
    let dynamic = sized(&join![word(0), hash("IsCheckpoint"), word(0), [0; 5], [1]]);
    file(
        "Desmond",
        &[frame(
            &[1, 0x00CA_FE00],
            &object_with("AssassinSaveGameData", &properties, &dynamic),
        )],
    )
}

pub fn options() -> Vec<u8> {
    let global = object(
        "AssassinGlobalProfileData",
        &[child(
            "PlayerOptionsSaveData",
            &[number("0x9c81bb39", 5), truth("Skin02Unlocked", false)],
        )],
    );
    let single = object(
        "AssassinSingleProfileData",
        &[
            truth("GunCapacityUnlocked", false),
            property("AchievementsCompleted", "", U64, (1u64 << 52).to_le_bytes()),
        ],
    );
    file(
        "Options",
        &[
            frame(&[3, 0x11FA_CE11], &global),
            frame(&[0, 0x21EF_FE22], &single),
            sized(&[0x54]),
        ],
    )
}

pub fn fixtures() -> Vec<super::Fixture> {
    vec![
        ("brotherhood/ACBROTHERHOODSAVEGAME0.SAV", story()),
        ("brotherhood/OPTIONS", options()),
        ("brotherhood/rome/ACBROTHERHOODSAVEGAME0.SAV", rome::story()),
    ]
}
