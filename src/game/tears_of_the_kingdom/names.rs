//! The flag names that need no list: the well-known ones, numbered families, and those that follow
//! from the save's own strings.

use rustc_hash::FxHashSet;

use super::{FILE_KINDS, pouches, progress};
use crate::tree::{Name, Names, Place, Value};

const KNOWN: &str = include_str!("../data/tears-of-the-kingdom-names.txt");

pub fn teach(root: &Place, names: &mut Names) {
    KNOWN
        .lines()
        .chain(FILE_KINDS)
        .for_each(|name| names.learn(name));
    let flags = root.children().into_iter().flat_map(|flags| flags.names());
    let flags: FxHashSet<u32> = flags
        .filter_map(|name| {
            if let Name::Hash(hash) = name {
                Some(*hash)
            } else {
                None
            }
        })
        .collect();
    let derived = strings(root)
        .into_iter()
        .flat_map(|actor| pouches::obtained_flags(&actor));
    for name in pouches::flag_names()
        .chain(progress::flag_names())
        .chain(derived)
    {
        if names
            .hash_of(&name)
            .is_some_and(|hash| flags.contains(&hash))
        {
            names.learn(&name);
        }
    }
}

fn strings(root: &Place) -> FxHashSet<String> {
    let holders = root.iter().filter(|flag| {
        flag.node().span().is_some_and(|span| span.len() >= 32)
            && flag.node().shape.label().starts_with("String")
    });
    let values = holders.flat_map(|flag| flag.iter().chain([flag]));
    let is_used = |slot: &Place| {
        slot.node()
            .span()
            .is_some_and(|span| span.first() != Some(&0))
    };
    values
        .filter(is_used)
        .filter_map(|slot| {
            if let Value::Text(text) = &slot.opened().ok()?.value {
                Some(text.as_str().into())
            } else {
                None
            }
        })
        .collect()
}
