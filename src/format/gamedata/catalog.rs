//! A GameDataList: the game's own description of every flag, by hash.

use rustc_hash::FxHashMap;

use crate::{
    bytes::{Result, error},
    tree::{Exporter, Name, Names, Place, Value},
};

const RESETS: [&str; 10] = [
    "to the stored value when an area loads",
    "at midnight",
    "when the options are reset",
    "with a Blood Moon",
    "when a save is loaded or a new game begins",
    "on some new days (the rule is not known)",
    "at start-up (the rule is not known)",
    "at midnight on the days that Zonai devices respawn",
    "when materials respawn",
    "not even by a new game",
];
const FILES: [&str; 7] = [
    "progress.sav",
    "option.sav",
    "caption.sav",
    "file 3",
    "file 4",
    "footprint.sav",
    "direct_file_save_related.sav",
];
const GRID_COLUMNS: u64 = 10;

pub struct Catalog {
    /// Flags by their 32-bit hash, and the key list's members by their 64-bit key.
    flags: FxHashMap<u64, Entry>,
    keys: FxHashMap<u64, Entry>,
}

/// One flag's record.
#[derive(Clone)]
pub struct Entry {
    list: Place,
    index: usize,
}

fn bits(place: &Place) -> Option<u64> {
    match place.opened().ok()?.value {
        Value::UnsignedLong(number) => Some(number),
        Value::Long(number) => Some(number as u64),
        Value::Int(number) => Some((number as u32).into()),
        _ => None,
    }
}

impl Catalog {
    /// Reads the root of a BYML file.
    pub fn read(root: &Place) -> Result<Self> {
        let data = root.at("Data").ok_or_else(|| {
            error!(
                InvalidValue,
                "this BYML file is not a GameDataList: it has no Data"
            )
        })?;
        let mut catalog = Self {
            flags: FxHashMap::default(),
            keys: FxHashMap::default(),
        };
        // A Struct has its members' hashes under another meaning, and is never saved.
        for list in data.iter().filter(|list| list.step() != "Struct") {
            let entries = if list.step() == "Bool64bitKey" {
                &mut catalog.keys
            } else {
                &mut catalog.flags
            };
            for (index, record) in list.iter().enumerate() {
                entries.extend(record.at("Hash").as_ref().and_then(bits).map(|hash| {
                    (
                        hash,
                        Entry {
                            list: list.clone(),
                            index,
                        },
                    )
                }));
            }
        }
        Ok(catalog)
    }

    pub fn len(&self) -> usize {
        self.flags.len() + self.keys.len()
    }

    /// Teaches `names` every enum value.
    pub fn teach(&self, names: &mut Names) {
        self.flags
            .values()
            .filter(|entry| entry.list.step().starts_with("Enum"))
            .flat_map(Entry::choices)
            .for_each(|name| names.learn(&name));
    }

    /// The record of the flag that `place` is or lies in, or of the key that it is.
    pub fn entry(&self, place: &Place) -> Option<&Entry> {
        let (parent, _) = place.parent()?;
        match place.node().name {
            Name::Hash(hash) => self.flags.get(&hash.into()),
            _ if parent.node().shape.label() == "Bool64bitKey" => self.keys.get(&bits(place)?),
            _ => self.entry(parent),
        }
    }
}

impl Entry {
    fn field(&self, name: &str) -> Option<Place> {
        self.list.child(self.index)?.at(name)
    }

    fn number(&self, name: &str) -> Option<u64> {
        bits(&self.field(name)?)
    }

    pub fn choices(&self) -> Vec<String> {
        self.field("RawValues")
            .iter()
            .flat_map(Place::iter)
            .filter_map(|name| Some(name.plain()?.to_string()))
            .collect()
    }

    /// How many bytes a blob may have.
    pub fn capacity(&self) -> Option<usize> {
        self.number("DefaultValue")
            .filter(|_| self.list.step().starts_with("Binary"))
            .map(|capacity| capacity as usize)
    }

    /// The record in words, as (subject, text).
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let resets = self.number("ResetTypeValue").map(|mask| {
            let rules: Vec<_> = RESETS
                .iter()
                .enumerate()
                .filter(|(bit, _)| mask >> bit & 1 == 1)
                .map(|(_, rule)| *rule)
                .collect();
            if rules.is_empty() {
                "never".into()
            } else {
                rules.join("; ")
            }
        });
        let file = self.number("SaveFileIndex").map(|index| {
            FILES
                .get(index as usize)
                .unwrap_or(&"not saved")
                .to_string()
        });
        let square = self
            .number("ExtraByte")
            .filter(|square| (1..=80).contains(square))
            .map(|square| {
                format!(
                    "{}{}",
                    char::from(b'A' + ((square - 1) % GRID_COLUMNS) as u8),
                    (square - 1) / GRID_COLUMNS + 1
                )
            });
        let facts = [
            ("Resets", resets),
            ("Saved in", file),
            ("No-revival grid square", square),
            (
                "Capacity",
                self.capacity().map(|bytes| format!("{bytes} bytes")),
            ),
        ];
        facts
            .into_iter()
            .filter_map(|(subject, text)| Some((subject, text?)))
            .collect()
    }

    /// The default of `place`, which is this entry's flag or a part of it, as JSON that `set` takes.
    pub fn default_of(&self, place: &Place) -> Option<String> {
        let mut default = self.field("DefaultValue")?;
        let kind = self.list.step();
        let same_for_all = match &*kind {
            "Enum" | "EnumArray" => Some(crate::codec::json::quoted(
                &place.names().spell_hash(bits(&default)? as u32),
            )),
            "Binary" | "BinaryArray" => Some("\"\"".to_owned()),
            _ => None,
        };
        if let Some(single) = same_for_all {
            return Some(if place.children().is_some() {
                format!("[{}]", vec![single; place.len()].join(", "))
            } else {
                single
            });
        }
        for step in place.path().split('/').skip(2) {
            default = default.at(step)?;
        }
        let mut json = Vec::new();
        Exporter::run(&mut json, place.names(), false, |json| {
            json.node(default.node())
        })
        .ok()?;
        String::from_utf8(json).ok()
    }
}
