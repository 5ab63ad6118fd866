//! A GameDataList: the game's own description of every flag, by hash.
//!
//! It is a BYML file whose `Data` has a list of records for each type. A record has a flag's hash,
//! its default, when it is reset and which file it is saved in, but never its name. Two types are
//! in no save: a Struct groups other flags, and a BoolExp is worked out from them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::{Expression, Term};
use crate::{
    bytes::{Result, error},
    codec::murmur3,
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
const GRID_SQUARES: u64 = 80;
const KEY_TYPE: &str = "Bool64bitKey";
/// The key of a map object's equipment is the object's own with this bit flipped.
const EQUIPMENT_BIT: u64 = 1;
const DROPS_BIT: u64 = 2;

pub struct Catalog {
    /// Flags by their 32-bit hash, and the key list's members by their 64-bit key.
    flags: FxHashMap<u64, Entry>,
    keys: FxHashMap<u64, Entry>,
    data: Place,
}

/// A Struct.
#[derive(Clone)]
pub struct Group {
    pub hash: u32,
    pub members: Vec<Member>,
}

#[derive(Clone, Copy)]
pub struct Member {
    /// The hash of the member's own name.
    pub name: u32,
    /// The hash of the flag or the Struct that it is.
    pub flag: u32,
}

/// The listed keys that differ from one key in the bits of equipment and drops.
#[derive(Clone, Copy, Default)]
struct Relatives {
    by_equipment: Option<u64>,
    by_drops: Option<u64>,
    by_both: Option<u64>,
}

/// One flag's record.
#[derive(Clone)]
pub struct Entry {
    list: Place,
    index: usize,
    relatives: Relatives,
}

fn bits(place: &Place) -> Option<u64> {
    match place.opened().ok()?.value {
        Value::UnsignedLong(number) => Some(number),
        Value::Long(number) => Some(number as u64),
        Value::Int(number) => Some((number as u32).into()),
        _ => None,
    }
}

fn hash_at(record: &Place, path: &str) -> Option<u32> {
    Some(bits(&record.at(path)?)? as u32)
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
            data: data.clone(),
        };
        // A Struct has its members' hashes under another meaning.
        for list in data.iter().filter(|list| list.step() != "Struct") {
            let entries = if list.step() == KEY_TYPE {
                &mut catalog.keys
            } else {
                &mut catalog.flags
            };
            for (index, record) in list.iter().enumerate() {
                if let Some(hash) = record.at("Hash").as_ref().and_then(bits) {
                    let (list, relatives) = (list.clone(), Relatives::default());
                    entries.insert(
                        hash,
                        Entry {
                            list,
                            index,
                            relatives,
                        },
                    );
                }
            }
        }
        catalog.relate_keys();
        Ok(catalog)
    }

    fn relate_keys(&mut self) {
        let listed: FxHashSet<u64> = self.keys.keys().copied().collect();
        for (key, entry) in &mut self.keys {
            let flipped = |bits: u64| listed.get(&(key ^ bits)).copied();
            entry.relatives = Relatives {
                by_equipment: flipped(EQUIPMENT_BIT),
                by_drops: flipped(DROPS_BIT),
                by_both: flipped(EQUIPMENT_BIT | DROPS_BIT),
            };
        }
    }

    pub fn groups(&self) -> Vec<Group> {
        let member = |record: Place| {
            Some(Member {
                name: hash_at(&record, "Hash")?,
                flag: hash_at(&record, "Value")?,
            })
        };
        let group = |record: Place| {
            let members = record.each("DefaultValue").filter_map(member).collect();
            Some(Group {
                hash: hash_at(&record, "Hash")?,
                members,
            })
        };
        self.data.each("Struct").filter_map(group).collect()
    }

    pub fn expressions(&self) -> Vec<Expression> {
        let term = |numbers: Place| {
            Some(Term {
                operation: bits(&numbers.child(0)?)?,
                operand: hash_at(&numbers, "1"),
                index: hash_at(&numbers, "2"),
            })
        };
        let expression = |record: Place| {
            let terms = record.each("Values").filter_map(term).collect();
            Some(Expression {
                hash: hash_at(&record, "Hash")?,
                terms,
            })
        };
        self.data.each("BoolExp").filter_map(expression).collect()
    }

    pub fn len(&self) -> usize {
        self.flags.len() + self.keys.len()
    }

    /// Teaches `names` every enum value.
    pub fn teach(&self, names: &mut Names) {
        let enums = self
            .flags
            .values()
            .filter(|entry| entry.list.step().starts_with("Enum"));
        for name in enums.flat_map(Entry::choices) {
            names.learn(&name);
        }
    }

    /// The record of the flag that `place` is or lies in, or of the key that it is.
    pub fn entry(&self, place: &Place) -> Option<&Entry> {
        let (parent, _) = place.parent()?;
        match place.node().name {
            Name::Hash(hash) => self.flags.get(&hash.into()),
            _ if parent.node().shape.label() == KEY_TYPE => self.keys.get(&bits(place)?),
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

    /// The hashes of an enum's values, in the game's order.
    pub fn choice_hashes(&self) -> Vec<u32> {
        let hash = |name: &String| Names::hash_with(murmur3, name);
        match self.field("Values") {
            Some(values) => values
                .iter()
                .filter_map(|value| Some(bits(&value)? as u32))
                .collect(),
            None => self.choices().iter().map(hash).collect(),
        }
    }

    /// How many bytes a blob may have.
    pub fn capacity(&self) -> Option<usize> {
        self.number("DefaultValue")
            .filter(|_| self.list.step().starts_with("Binary"))
            .map(|capacity| capacity as usize)
    }

    fn resets(&self) -> Option<String> {
        let mask = self.number("ResetTypeValue")?;
        let mut rules = Vec::new();
        for (bit, rule) in RESETS.into_iter().enumerate() {
            if mask >> bit & 1 == 1 {
                rules.push(rule);
            }
        }
        Some(if rules.is_empty() {
            "never".into()
        } else {
            rules.join("; ")
        })
    }

    fn file(&self) -> Option<String> {
        let index = self.number("SaveFileIndex")?;
        Some(
            FILES
                .get(index as usize)
                .copied()
                .unwrap_or("not saved")
                .into(),
        )
    }

    /// The squares are counted from 1, west to east and then north to south.
    fn square(&self) -> Option<String> {
        let number = self
            .number("ExtraByte")
            .filter(|number| (1..=GRID_SQUARES).contains(number))?;
        let (row, column) = ((number - 1) / GRID_COLUMNS, (number - 1) % GRID_COLUMNS);
        Some(format!("{}{}", char::from(b'A' + column as u8), row + 1))
    }

    /// Only a group of three shows which key is the object's own.
    fn role(&self) -> Option<String> {
        let Relatives {
            by_equipment,
            by_drops,
            by_both,
        } = self.relatives;
        Some(match (by_equipment, by_drops, by_both) {
            (Some(equipment), Some(drops), None) => {
                format!("an object, whose equipment has the key {equipment} and its drops {drops}")
            }
            (Some(object), None, Some(_)) => format!("the equipment of the object {object}"),
            (None, Some(object), Some(_)) => format!("the drops of the object {object}"),
            (Some(other), None, None) => {
                format!("an object or its equipment; the other is {other}")
            }
            (None, Some(other), None) => format!("an object or its drops; the other is {other}"),
            _ => return None,
        })
    }

    /// The record in words, as (subject, text).
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let facts = [
            ("Resets", self.resets()),
            ("Saved in", self.file()),
            ("No-revival grid square", self.square()),
            ("Stands for", self.role()),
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

    /// The default of `place`, which is this entry's flag or a part of it, as JSON for `set`.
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
