//! Finding a child of a long list by its name or key, without a scan.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::{Children, Name, Node};

/// Sums up what a child is looked up by. Children that differ may share a fingerprint.
pub type Fingerprint = fn(&Node) -> u32;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    fingerprint: u32,
    index: u32,
}

/// The children of one list, sorted by fingerprint.
#[derive(Clone)]
pub struct Lookup {
    pub fingerprint: Fingerprint,
    entries: Vec<Entry>,
}

impl Lookup {
    pub fn new(children: &Children, fingerprint: Fingerprint) -> Self {
        let mut entries = Vec::with_capacity(children.len());
        for (child, index) in children.iter().zip(0..) {
            let fingerprint = fingerprint(&child);
            entries.push(Entry { fingerprint, index });
        }
        entries.sort_unstable();
        Self {
            fingerprint,
            entries,
        }
    }

    /// The indices of the children with this fingerprint, in order.
    pub fn find(&self, wanted: u32) -> Vec<usize> {
        let first = self
            .entries
            .partition_point(|entry| entry.fingerprint < wanted);
        self.entries[first..]
            .iter()
            .take_while(|entry| entry.fingerprint == wanted)
            .map(|entry| entry.index as usize)
            .collect()
    }

    pub fn remove(&mut self, index: usize) {
        let index = index as u32;
        self.entries.retain(|entry| entry.index != index);
        for entry in &mut self.entries {
            entry.index -= u32::from(entry.index > index);
        }
    }

    pub fn insert(&mut self, index: usize, child: &Node) {
        let new = Entry {
            fingerprint: (self.fingerprint)(child),
            index: index as u32,
        };
        if index < self.entries.len() {
            for entry in &mut self.entries {
                entry.index += u32::from(entry.index >= new.index);
            }
        }
        let position = self.entries.partition_point(|entry| *entry < new);
        self.entries.insert(position, new);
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

pub fn name_fingerprint(name: &Name) -> u32 {
    match name {
        Name::Hash(hash) => *hash,
        _ => text_fingerprint(name.as_str().unwrap_or_default().as_bytes()),
    }
}
