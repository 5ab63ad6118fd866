//! Game Pass stores, laid out as the Xbox app leaves them after a sync.

use std::collections::BTreeMap;

use crate::{
    generator::{containers, manor_lords, samples, state_of_decay, unreal::Engine, utf16, word},
    join,
};

/// Files by their paths below a folder.
pub type Files = BTreeMap<String, Vec<u8>>;

/// A made-up account, and a game's id.
pub const ACCOUNT_FOLDER: &str = "000900000ABCDEF0_00000000000000000000000012345678";
pub const PALWORLD_WORLD: &str = "0123456789ABCDEF0123456789ABCDEF";
/// 2024-03-01 12:00:00 UTC, in 100 ns ticks since 1601.
pub const NOON: u64 = 133_537_680_000_000_000;
pub const TICKS_PER_MINUTE: u64 = 600_000_000;
const BLOB_NAME_BYTES: usize = 128;

pub struct Store {
    pub package: &'static str,
    pub flags: usize,
    pub modified: u64,
    pub containers: Vec<Container>,
}

pub struct Container {
    pub name: String,
    pub generation: u8,
    pub state: usize,
    pub modified: u64,
    pub blobs: Vec<Blob>,
}

pub struct Blob {
    pub name: String,
    pub content: Vec<u8>,
    /// Whether the cloud knows it by another GUID, as it does while an upload is pending.
    pub is_pending: bool,
}

impl Container {
    pub fn of(name: &str, blobs: &[(&str, &[u8])]) -> Self {
        let blob = |&(name, content): &(&str, &[u8])| Blob {
            name: name.into(),
            content: content.into(),
            is_pending: false,
        };
        Self {
            name: name.into(),
            generation: 7,
            state: 1,
            modified: NOON,
            blobs: blobs.iter().map(blob).collect(),
        }
    }

    pub fn single(name: &str, content: &[u8]) -> Self {
        Self::of(name, &[("Data", content)])
    }
}

fn text(text: &str) -> Vec<u8> {
    join![word(text.encode_utf16().count()), utf16(text)]
}

/// The bytes 0 to 13, which tell whether the right ones are swapped, and then two that differ.
fn guid(container: usize, thing: usize) -> Vec<u8> {
    (0..14).chain([container as u8, thing as u8]).collect()
}

fn guid_name(container: usize, thing: usize) -> String {
    format!("030201000504070608090A0B0C0D{container:02X}{thing:02X}")
}

pub fn container_folder(container: usize) -> String {
    guid_name(container, 0xF0)
}

pub fn blob_path(container: usize, blob: usize) -> String {
    let folder = container_folder(container);
    format!("{folder}/{}", guid_name(container, blob))
}

/// Where the cloud's copy of a pending blob would lie.
pub fn cloud_blob_path(container: usize, blob: usize) -> String {
    blob_path(container, 0x80 + blob)
}

impl Store {
    pub fn of(package: &'static str, containers: Vec<Container>) -> Self {
        Self {
            package,
            flags: 3,
            modified: NOON + 1234,
            containers,
        }
    }

    pub fn files(&self) -> Files {
        let mut files = Files::new();
        let mut index = join![
            word(14),
            word(self.containers.len()),
            text(""),
            text(&format!("{}!Game", self.package)),
            self.modified.to_le_bytes(),
            word(self.flags),
            text("00010203-0405-0607-0809-0a0b0c0d0e0f"),
            0x1000_0000_u64.to_le_bytes()
        ];
        for (number, container) in self.containers.iter().enumerate() {
            let mut listing = join![word(4), word(container.blobs.len())];
            let mut size = 0;
            for (position, blob) in container.blobs.iter().enumerate() {
                let mut name = utf16(&blob.name);
                name.resize(BLOB_NAME_BYTES, 0);
                let in_cloud = position + if blob.is_pending { 0x80 } else { 0 };
                listing.extend(join![name, guid(number, in_cloud), guid(number, position)]);
                files.insert(blob_path(number, position), blob.content.clone());
                size += blob.content.len() as u64;
            }
            let folder = container_folder(number);
            files.insert(
                format!("{folder}/container.{}", container.generation),
                listing,
            );
            index.extend(join![
                text(&container.name),
                text("Shown name"),
                text("\"0x8DC39E6F3F1A000\""),
                [container.generation],
                word(container.state),
                guid(number, 0xF0),
                container.modified.to_le_bytes(),
                [0; 8],
                size.to_le_bytes()
            ]);
        }
        files.insert("containers.index".into(), index);
        files
    }
}

pub fn state_of_decay() -> Store {
    let blobs: [(&str, &[u8]); 2] = [
        (
            "Release/v2/SaveGame_Vanilla_0",
            &state_of_decay::community(),
        ),
        ("Release/v2/SaveUser", &state_of_decay::user()),
    ];
    let container = Container::of("UE4DefaultSaveGameContainer", &blobs);
    Store::of("Microsoft.Dayton_8wekyb3d8bbwe", vec![container])
}

pub fn manor_lords() -> Store {
    let world = manor_lords::world(0);
    let containers = vec![
        Container::single("saveGame_0", &savelens::oodle::compress(&world)),
        Container::single("saveGame_0_descr", &manor_lords::descriptor(world.len())),
        Container::single("rtsSettings", b"\x01\x02 settings of no known format"),
    ];
    Store::of("HoodedHorse.ManorLords_znaey1dw2bdpr", containers)
}

pub fn palworld_save() -> Vec<u8> {
    containers::palworld(&samples::adventure(Engine::Classic), b"PlZ1")
}

/// A world in three parts, listed out of order, beside a stale one and a backup.
pub fn palworld() -> Store {
    let save = palworld_save();
    let parts: Vec<Vec<u8>> = (save.chunks(save.len().div_ceil(3)))
        .map(|data| join![word(1), word(3), b"CNK0", data])
        .collect();
    let of_world = |name: &str, content: &[u8]| {
        Container::single(&format!("{PALWORLD_WORLD}-{name}"), content)
    };
    let containers = vec![
        of_world("Level-03", &parts[2]),
        of_world("Level-01", &parts[0]),
        of_world("Level-02", &parts[1]),
        of_world("Level", &save),
        of_world("Slot1-LevelMeta", &save),
        of_world("Players-00000000000000000000000000000001", &save),
    ];
    Store::of("PocketpairInc.Palworld_ad4psfrxyesvt", containers)
}

/// The files of `fixtures/game-pass/`.
pub fn fixtures() -> Files {
    let stores = [
        ("state-of-decay-2", state_of_decay()),
        ("manor-lords", manor_lords()),
        ("palworld", palworld()),
    ];
    let mut all = Files::new();
    for (game, store) in stores {
        for (path, content) in store.files() {
            all.insert(format!("game-pass/{game}/{path}"), content);
        }
    }
    all
}
