//! A small Palworld co-op world: the host Ada and her guest Bram, with their files, pals, a guild
//! and a base. It is made as the game wrote it at its launch, and as version 1.0 does.

mod characters;
mod items;
mod places;

use super::{
    Fixture, containers,
    unreal::{Engine, counted, list, string},
    word,
};
use crate::join;

const UE: Engine = Engine::Classic;

type Guid = [u8; 16];

const NIL: Guid = [0; 16];
const HOST: Guid = guid([0, 0, 0, 1]);
const GUEST: Guid = guid([0x5EED_B0A7, 0, 0, 0]);
const GUILD: Guid = id(0x6000);
const BASE: Guid = id(0x6001);
/// The character container of the base's pals.
const WORKERS: Guid = id(0x6002);
const CHEST: Guid = id(0x6003);

/// The custom versions that arrays of bytes state. With the first, they have four bytes of padding.
const PADDED: Guid = guid([0xDE00_0B38, 0xCED7_4949, 0x992D_DF97, 0x69C3_C1C0]);
const CHARACTER_VERSION: Guid = guid([0x0FFC_F66C, 0x1190_4899, 0xB160_9CF8, 0x4A46_475E]);
const GUILD_VERSION: Guid = guid([0x7F38_47E4, 0x5EC8_4E9A, 0x84E8_A69A, 0xAD16_BC39]);
const MODEL_VERSION: Guid = guid([0x636F_6BC2, 0xD5C4_4ED9, 0x993A_C408, 0x419E_8B62]);
const SLOT_VERSION: Guid = guid([0x12EA_B47E, 0xFF5A_1B9A, 0xBC71_AA71, 0x0ED6_33DF]);
const WEAPON_VERSION: Guid = guid([0x37D1_E55C, 0x5E21_4929, 0x93B5_5ADC, 0xE344_59E1]);

const fn guid([a, b, c, d]: [u32; 4]) -> Guid {
    ((d as u128) << 96 | (c as u128) << 64 | (b as u128) << 32 | a as u128).to_le_bytes()
}

/// `0000NNNN-5a5a-4b4b-8c8c-7d7d6e6e9f9f`.
const fn id(number: u32) -> Guid {
    guid([number, 0x5A5A_4B4B, 0x8C8C_7D7D, 0x6E6E_9F9F])
}

fn guid_property(name: &str, value: Guid) -> Vec<u8> {
    UE.tag(name, "Struct:Guid", value)
}

fn container_id(name: &str, value: Guid) -> Vec<u8> {
    UE.object(name, "PalContainerId", &[guid_property("ID", value)])
}

fn character_key(uid: Guid, instance: Guid) -> [Vec<u8>; 3] {
    [
        guid_property("PlayerUId", uid),
        guid_property("InstanceId", instance),
        UE.str("DebugName", ""),
    ]
}

fn struct_map(name: &str, entries: &[Vec<u8>]) -> Vec<u8> {
    UE.keyed(name, "Map Struct Struct", entries)
}

fn doubles(numbers: &[f64]) -> Vec<u8> {
    let bytes = numbers.iter().flat_map(|number| number.to_le_bytes());
    bytes.collect()
}

fn vector(name: &str, [x, y]: [f64; 2]) -> Vec<u8> {
    UE.tag(name, "Struct:Vector", doubles(&[x, y, 0.0]))
}

#[derive(Clone, Copy, PartialEq)]
enum Version {
    Launch,
    Latest,
}

impl Version {
    fn pick<T>(self, at_launch: T, latest: T) -> T {
        match self {
            Self::Launch => at_launch,
            Self::Latest => latest,
        }
    }

    /// What the game did not write at its launch.
    fn later(self, bytes: impl AsRef<[u8]>) -> Vec<u8> {
        self.pick(Vec::new(), bytes.as_ref().into())
    }

    fn pad(self) -> Vec<u8> {
        self.later(word(0))
    }

    /// The property `RawData`, with the versions that say how it is laid out.
    fn raw(self, bytes: &[u8], versions: &[(Guid, usize)]) -> Vec<u8> {
        let versions = versions.iter().chain(&[(PADDED, 1)]);
        let versions: Vec<_> = versions.map(|(id, at)| join![id, word(*at)]).collect();
        join![
            UE.bytes("RawData", bytes),
            self.later(UE.bytes("CustomVersionData", &counted(&versions)))
        ]
    }

    fn file(self, class: &str, properties: &[Vec<u8>]) -> Vec<u8> {
        let payload = join![
            b"GVAS",
            [3, 522, 1008].map(word).concat(),
            [5, 1, 1].map(u16::to_le_bytes).concat(),
            word(0),
            string("++UE5+Release-5.1"),
            word(3),
            word(0),
            string(&format!("/Script/Pal.{class}")),
            list(properties),
            word(0)
        ];
        let zlib = match class {
            "PalWorldSaveGame" => b"PlZ2",
            _ => b"PlZ1",
        };
        containers::palworld(&payload, self.pick(zlib, b"PlM1"))
    }

    fn dated_file(self, class: &str, data: Vec<u8>) -> Vec<u8> {
        self.file(class, &[UE.int("Version", 100), UE.date("Timestamp"), data])
    }

    fn level(self) -> Vec<u8> {
        let parts = [
            self.characters(),
            self.map_objects(),
            self.later(self.last_used_times()),
            self.later(self.work()),
            self.bases(),
            self.item_containers(),
            self.dynamic_items(),
            self.character_containers(),
            self.groups(),
        ];
        let world = UE.object("worldSaveData", "PalWorldSaveData", &parts);
        self.dated_file("PalWorldSaveGame", world)
    }

    fn level_meta(self) -> Vec<u8> {
        let parts = [
            UE.str("WorldName", "Sample Isles"),
            UE.str("HostPlayerName", "Ada"),
            UE.int("HostPlayerLevel", 12),
            UE.int("InGameDay", 9),
        ];
        let data = UE.object("SaveData", "PalWorldBaseInfoSaveData", &parts);
        self.dated_file("PalWorldBaseInfoSaveGame", data)
    }
}

pub fn fixtures() -> Vec<Fixture> {
    use characters::{ADA, BRAM};
    let (early, latest) = (Version::Launch, Version::Latest);
    vec![
        ("palworld/early/Level.sav", early.level()),
        ("palworld/early/LevelMeta.sav", early.level_meta()),
        (
            "palworld/early/Players/00000000000000000000000000000001.sav",
            early.player_file(&ADA),
        ),
        (
            "palworld/early/Players/5EEDB0A7000000000000000000000000.sav",
            early.player_file(&BRAM),
        ),
        ("palworld/latest/Level.sav", latest.level()),
        ("palworld/latest/LevelMeta.sav", latest.level_meta()),
        (
            "palworld/latest/Players/00000000000000000000000000000001.sav",
            latest.player_file(&ADA),
        ),
        (
            "palworld/latest/Players/00000000000000000000000000000001_dps.sav",
            latest.dimensional_storage(),
        ),
        (
            "palworld/latest/Players/5EEDB0A7000000000000000000000000.sav",
            latest.player_file(&BRAM),
        ),
    ]
}
