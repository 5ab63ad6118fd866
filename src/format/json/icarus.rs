//! Which files are Icarus's, and the property lists that they hold.

use std::{ops::Range, rc::Rc};

use rustc_hash::FxHashMap;

use super::binary::Numbers;
use crate::{
    bytes::{Code, Error, Result, Span},
    codec::{self, json::Json},
    format::unreal::{Dialect, Object},
    tree::{ShapeRef, Value, Warning},
};

/// The files of one account.
#[derive(Clone, Copy, PartialEq)]
pub enum IcarusFile {
    Prospect,
    Mounts,
    Characters,
    Profile,
    Stash,
    Loadouts,
    AssociatedProspects,
    Accolades,
    Bestiary,
}

impl IcarusFile {
    /// The file that has this key at its root.
    pub fn with_key(key: &str) -> Option<Self> {
        Some(match key {
            "ProspectBlob" => Self::Prospect,
            "SavedMounts" => Self::Mounts,
            "Characters.json" => Self::Characters,
            "MetaResources" => Self::Profile,
            "InventoryID" => Self::Stash,
            "Loadouts" => Self::Loadouts,
            "CompletedAccolades" => Self::Accolades,
            "BestiaryTracking" | "FishTracking" => Self::Bestiary,
            _ if key.starts_with("AssociatedProspects_Slot_") => Self::AssociatedProspects,
            _ => return None,
        })
    }

    /// Whether the key leads to strings that each hold a JSON object.
    pub(super) fn embeds_objects(key: &str) -> bool {
        matches!(
            Self::with_key(key),
            Some(Self::Characters | Self::AssociatedProspects)
        )
    }
}

pub fn recognises(root: Json) -> bool {
    let Ok(members) = root.members() else {
        return false;
    };
    let keys: Vec<_> = members.filter_map(|(key, _)| key.string().ok()).collect();
    // Other games have inventories and loadouts too, so what is in the list decides.
    let lists = |list: &str, marks: &[&str], own_keys: usize| {
        let Some(Ok(mut items)) = root.get(list).map(Json::items) else {
            return false;
        };
        match items.next() {
            Some(first) => marks.iter().any(|mark| first.get(mark).is_some()),
            None => keys.len() == own_keys,
        }
    };
    keys.iter().any(|key| match IcarusFile::with_key(key) {
        Some(IcarusFile::Stash) => lists("Items", &["ItemStaticData"], 2),
        Some(IcarusFile::Loadouts) => lists("Loadouts", &["EnviroSuit", "MetaItems"], 1),
        other => other.is_some(),
    })
}

/// The shapes of the property lists in one file.
pub struct Lists {
    pub record: ShapeRef,
    pub world: ShapeRef,
}

impl Lists {
    pub fn of_file(is_icarus: bool) -> Option<Rc<Self>> {
        if !is_icarus {
            return None;
        }
        let record = Object::new("Record", Dialect::ue4_27());
        Some(Rc::new(Self {
            world: Rc::new(record.bare("World")),
            record: Rc::new(record),
        }))
    }
}

/// How a property list is spelt in the text.
pub enum Spelling {
    Record(Numbers),
    World { packed_size: usize },
}

pub struct Binary {
    pub spelling: Spelling,
    pub in_payload: Range<usize>,
}

/// A file's property lists.
#[derive(Default)]
pub struct Binaries {
    /// All of them, end to end. `None` if there is none.
    pub payload: Option<Span>,
    /// By where each starts in the text.
    pub found: FxHashMap<usize, Binary>,
    pub warnings: Vec<Warning>,
    /// Why the world's end is missing.
    pub loss: Option<Error>,
}

impl Binaries {
    pub fn gather(text: &[u8], root: Json) -> Result<Self> {
        let mut binaries = Self::default();
        let mut payload = Vec::new();
        if let Some(Ok(mounts)) = root.get("SavedMounts").map(Json::items) {
            for (index, mount) in mounts.enumerate() {
                binaries.add_mount(text, index, mount, &mut payload);
            }
        }
        if let Some(holder) = root.get("ProspectBlob") {
            binaries.add_world(holder, &mut payload)?;
        }
        if !binaries.found.is_empty() {
            binaries.payload = Some(Span::payload(payload));
        }
        Ok(binaries)
    }

    fn add_mount(&mut self, text: &[u8], index: usize, mount: Json, payload: &mut Vec<u8>) {
        let holder = mount.get("RecorderBlob");
        let Some(array) = holder.and_then(|holder| holder.get("BinaryData")) else {
            return;
        };
        let Some((bytes, spacing)) = Numbers::read(text, array) else {
            let message = "this mount's record cannot be read, because its BinaryData is not a \
                           list of plain numbers from 0 to 255";
            self.warnings.push(Warning {
                path: Some(format!("/SavedMounts/{index}/RecorderBlob/BinaryData")),
                ..Warning::new(message.to_string())
            });
            return;
        };
        let binary = Binary {
            spelling: Spelling::Record(spacing),
            in_payload: payload.len()..payload.len() + bytes.len(),
        };
        self.found.insert(array.range().start, binary);
        payload.extend(bytes);
    }

    fn add_world(&mut self, holder: Json, payload: &mut Vec<u8>) -> Result<()> {
        let Some(blob) = holder.get("BinaryBlob") else {
            return Ok(());
        };
        let in_blob = |error: Error| error.below("/ProspectBlob/BinaryBlob");
        let packed = Value::import_bytes(blob).map_err(in_blob)?;
        let declared = holder.option("UncompressedLength").ok().flatten();
        let start = payload.len();
        if let Err(error) = codec::inflate(&packed, declared.unwrap_or(0), payload) {
            if payload.len() == start || error.code() == Code::Limit {
                return Err(in_blob(error));
            }
            self.loss = Some(in_blob(error));
        }
        let binary = Binary {
            spelling: Spelling::World {
                packed_size: packed.len(),
            },
            in_payload: start..payload.len(),
        };
        self.found.insert(blob.range().start, binary);
        Ok(())
    }
}
