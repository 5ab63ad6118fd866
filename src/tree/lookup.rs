//! Indexes, which find a child of a long list by its name, its key or a member without a scan.
//!
//! An index maps a fingerprint (a 32-bit hash) to the slots of the children that may have it. A
//! child's slot is its position when the index was built, so an edit renumbers nothing: a removal
//! is noted, and a position is its slot less the removals before it. Callers check each candidate.

use std::{collections::VecDeque, hash::Hasher, rc::Rc};

use rustc_hash::{FxHashMap, FxHasher};

use super::{Children, Name, Names, Node, Place, keys::Keyed, member_name};

/// What an index finds children by.
#[derive(Clone)]
pub enum LookupKey {
    Name,
    ShortName,
    /// Whether the name is a [`Name::Fixed`]. All that are have the fingerprint 0.
    Fixed,
    /// The key of a map's entry, or a set's member.
    Entry(Keyed),
    /// The value that a selector compares. `names` spell those that are stored as hashes.
    Member {
        member: Rc<str>,
        in_map: bool,
        names: Rc<Names>,
    },
}

impl LookupKey {
    pub fn fingerprint(&self, child: &Node) -> Option<u32> {
        Some(match self {
            Self::Name => name_fingerprint(&child.name),
            Self::ShortName => text_fingerprint(child.shape.short_name()?.as_bytes()),
            Self::Fixed => matches!(child.name, Name::Fixed(_)).then_some(0)?,
            Self::Entry(keyed) => text_fingerprint(&keyed.identity(child)),
            Self::Member {
                member,
                in_map,
                names,
            } => {
                let child = Place::new_root(child.clone(), names.clone());
                value_fingerprint(&child.selector_value(member, *in_map)?.to_string())
            }
        })
    }

    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (
                Self::Member { member, names, .. },
                Self::Member {
                    member: other_member,
                    names: other_names,
                    ..
                },
            ) => member == other_member && Rc::ptr_eq(names, other_names),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

/// An index of the children of one list.
#[derive(Clone)]
pub struct Lookup {
    pub key: LookupKey,
    /// Sorted. Each has a fingerprint in its high half, and a slot in its low half.
    built: Vec<u64>,
    /// The slots of children that were added or changed since, sorted, by fingerprint.
    edited: FxHashMap<u32, Vec<u32>>,
    /// The slots of children that were removed, sorted.
    removed: VecDeque<u32>,
    slots: u32,
}

impl Lookup {
    pub fn new(children: &Children, key: LookupKey) -> Self {
        let mut built = Vec::new();
        for (child, slot) in children.iter().zip(0..) {
            if let Some(fingerprint) = key.fingerprint(&child) {
                built.push(u64::from(fingerprint) << 32 | slot);
            }
        }
        built.sort_unstable();
        Self {
            key,
            built,
            edited: FxHashMap::default(),
            removed: VecDeque::new(),
            slots: children.len() as u32,
        }
    }

    /// The first position, at `from` or after, of a child that may have this fingerprint.
    pub fn next(&self, wanted: u32, from: usize) -> Option<usize> {
        let first_slot = (from + self.removed_before(from)) as u32;
        let position = |slot: u32| Some(slot as usize - self.removed.binary_search(&slot).err()?);
        let least = u64::from(wanted) << 32 | u64::from(first_slot);
        let built = self.built[self.built.partition_point(|entry| *entry < least)..]
            .iter()
            .take_while(|entry| (*entry >> 32) as u32 == wanted)
            .find_map(|entry| position(*entry as u32));
        let edited = self.edited.get(&wanted).and_then(|slots| {
            let later = &slots[slots.partition_point(|slot| *slot < first_slot)..];
            later.iter().copied().find_map(position)
        });
        built.into_iter().chain(edited).min()
    }

    /// Follows an edit at `index`, which took out a child if `removes`, and put in `new`.
    pub fn splice(&mut self, index: usize, removes: bool, new: Option<&Node>) {
        let removed_before = self.removed_before(index);
        let slot = (index + removed_before) as u32;
        let Some(new) = new else {
            if removes {
                self.removed.insert(removed_before, slot);
            }
            return;
        };
        if !removes {
            self.make_room(slot);
        }
        if let Some(fingerprint) = self.key.fingerprint(new) {
            let slots = self.edited.entry(fingerprint).or_default();
            if let Err(position) = slots.binary_search(&slot) {
                slots.insert(position, slot);
            }
        }
    }

    /// How many of the removed children came before the one that is at `index` now.
    fn removed_before(&self, index: usize) -> usize {
        let (mut low, mut high) = (0, self.removed.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.removed[middle] as usize - middle <= index {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    /// Frees `slot` for a new child. Only at the end of the list is that quick.
    fn make_room(&mut self, slot: u32) {
        if slot < self.slots {
            for entry in &mut self.built {
                *entry += u64::from(*entry as u32 >= slot);
            }
            for other in self.edited.values_mut().flatten().chain(&mut self.removed) {
                *other += u32::from(*other >= slot);
            }
        }
        self.slots += 1;
    }
}

/// The same for texts that differ only in the case of ASCII letters.
pub fn text_fingerprint(text: &[u8]) -> u32 {
    let mut hasher = FxHasher::default();
    for byte in text {
        hasher.write_u8(byte.to_ascii_lowercase());
    }
    hasher.finish() as u32
}

/// The same for an enum's member with and without its type's name.
pub fn value_fingerprint(value: &str) -> u32 {
    text_fingerprint(member_name(value).as_bytes())
}

pub fn name_fingerprint(name: &Name) -> u32 {
    match name {
        Name::Hash(hash) => *hash,
        _ => text_fingerprint(name.as_str().unwrap_or_default().as_bytes()),
    }
}
