//! Sequence alignment for a diff: pairs the children of one node with those of another.
//!
//! Named children go by name, and the entries of maps and sets by key. In a plain list, or XML's
//! repeated tags, the elements with equal bytes are found first. What lies between those is paired
//! off by the member that identifies it, or else by likeness, and the rest was added or removed.

use std::{
    collections::VecDeque,
    hash::{BuildHasher, Hash},
    ops::Range,
};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{
    Children, Name, Node, Place, Value, Writer,
    children::Run,
    keys::Keyed,
    subsequence::{Gap, MOST_COMPARISONS, gaps},
};
use crate::bytes::{Order, Span};

/// The most pairs that are listed for one node. Nobody reads so many, and they take memory.
const MOST_PAIRS: usize = 1 << 22;

/// A child that is not known to be the same on both sides, by its indices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pair {
    Both { old: usize, new: usize },
    Removed { old: usize },
    Added { new: usize },
}

/// The pairs of two nodes' children, or `None` if the nodes are not both structs or both lists.
pub fn align(old: &Place, new: &Place) -> Option<Vec<Pair>> {
    let opened = old.opened().ok()?;
    Some(match (&opened.value, &new.opened().ok()?.value) {
        (Value::Fields(old_tags), Value::Fields(new_tags))
            if old.repeats_names() && (has_list(old_tags) || has_list(new_tags)) =>
        {
            of_one_name(by_content(old, new)?, old_tags, new_tags)
        }
        (Value::Fields(old), Value::Fields(new)) => by_name(old, new),
        (Value::Items(old_items), Value::Items(new_items)) => match Keyed::of(old) {
            Some(keyed) => by_key(
                old_items.iter().map(|entry| keyed.identity(&entry)),
                new_items.iter().map(|entry| keyed.identity(&entry)),
            ),
            None if opened.shape.traits().resizable => by_content(old, new)?,
            None => by_position(old_items, new_items),
        },
        _ => return None,
    })
}

fn has_list(tags: &Children) -> bool {
    tags.names()
        .zip(tags.names().skip(1))
        .any(|(one, next)| one == next)
}

/// Parts the pairs whose names differ.
fn of_one_name(pairs: Vec<Pair>, old_tags: &Children, new_tags: &Children) -> Vec<Pair> {
    let name = |tags: &Children, index| tags.get(index).map(|tag| tag.name);
    let mut parted = Vec::new();
    for pair in pairs {
        match pair {
            Pair::Both { old, new } if name(old_tags, old) != name(new_tags, new) => {
                parted.extend([Pair::Removed { old }, Pair::Added { new }]);
            }
            _ => parted.push(pair),
        }
    }
    parted
}

pub fn by_name(old: &Children, new: &Children) -> Vec<Pair> {
    if old.names().eq(new.names()) {
        return in_step(0..old.len(), 0..new.len());
    }
    by_key::<&Name>(old.names(), new.names())
}

pub fn by_position(old: &Children, new: &Children) -> Vec<Pair> {
    let common = old.len().min(new.len());
    let mut pairs = Vec::new();
    let mut first = 0;
    for run in old.runs() {
        let indices = first..common.min(first + run.len());
        first += run.len();
        let mut add = |index| {
            if pairs.len() < MOST_PAIRS {
                pairs.push(Pair::Both {
                    old: index,
                    new: index,
                });
            }
        };
        match (run, packed_numbers(new)) {
            // A million numbers are compared without making a node of each.
            (
                Run::Packed {
                    bytes,
                    is_plain: true,
                    ..
                },
                Some((theirs, width)),
            ) if old.plain_width() == Some(width) => {
                for (index, own) in indices.zip(bytes.chunks_exact(width)) {
                    if *own != theirs[index * width..][..width] {
                        add(index);
                    }
                }
            }
            _ => {
                for index in indices {
                    if !old
                        .get(index)
                        .zip(new.get(index))
                        .is_some_and(|(a, b)| a.same_span(&b))
                    {
                        add(index);
                    }
                }
            }
        }
    }
    pairs.extend(in_step(common..old.len(), common..new.len()));
    pairs
}

/// The bytes of an unedited array of plain data, and the width of its elements.
fn packed_numbers(list: &Children) -> Option<(&[u8], usize)> {
    match list.runs().next()? {
        Run::Packed {
            bytes,
            is_plain: true,
            range,
            ..
        } if range.len() == list.len() => Some((bytes, list.plain_width()?)),
        _ => None,
    }
}

/// Pairs the first with the first and so on, until one side runs out.
fn in_step(old: Range<usize>, new: Range<usize>) -> Vec<Pair> {
    let common = old.len().min(new.len());
    let both = old
        .clone()
        .zip(new.clone())
        .map(|(old, new)| Pair::Both { old, new });
    let removed = old.skip(common).map(|old| Pair::Removed { old });
    let added = new.skip(common).map(|new| Pair::Added { new });
    both.chain(removed).chain(added).take(MOST_PAIRS).collect()
}

fn by_key<Key: Hash + Eq>(
    old: impl Iterator<Item = Key>,
    new: impl Iterator<Item = Key>,
) -> Vec<Pair> {
    let mut unmatched = FxHashMap::<Key, VecDeque<usize>>::default();
    for (index, key) in new.enumerate() {
        unmatched.entry(key).or_default().push_back(index);
    }
    let mut pairs = Vec::new();
    for (old, key) in old.enumerate() {
        pairs.push(
            match unmatched.get_mut(&key).and_then(VecDeque::pop_front) {
                Some(new) => Pair::Both { old, new },
                None => Pair::Removed { old },
            },
        );
    }
    let mut added: Vec<usize> = unmatched.into_values().flatten().collect();
    added.order();
    pairs.extend(added.into_iter().map(|new| Pair::Added { new }));
    pairs
}

fn by_content(old_list: &Place, new_list: &Place) -> Option<Vec<Pair>> {
    let (old, new) = (old_list.children()?, new_list.children()?);
    // Numbers of one count are a grid or a table, where the position is the meaning.
    let is_grid = old.len() == new.len() && old.plain_width().is_some();
    if is_grid || old.len().max(new.len()) > MOST_PAIRS {
        return Some(by_position(old, new));
    }
    let old_bytes: Vec<_> = old.iter().map(|element| Encoding::of(&element)).collect();
    let new_bytes: Vec<_> = new.iter().map(|element| Encoding::of(&element)).collect();
    let mut pairs = Vec::new();
    let gaps = gaps(&old_bytes, &new_bytes);
    let key = match &gaps[..] {
        [] => None,
        [only] if only.old.len().max(only.new.len()) <= 1 => None,
        _ => old_list.key_member(),
    };
    for gap in gaps {
        pairs.extend(match &key {
            Some(member) => by_member(old_list, new_list, member, gap)?,
            None => by_likeness(old, new, gap),
        });
    }
    if old.len() == new.len() && key.is_none() {
        // Among many equal elements, one that was edited can pass for one that moved.
        let differing = (0..old.len()).filter(|&index| old_bytes[index] != new_bytes[index]);
        if differing.clone().count() <= pairs.len() {
            pairs = differing
                .map(|index| Pair::Both {
                    old: index,
                    new: index,
                })
                .collect();
        }
    }
    Some(pairs)
}

/// Pairs the elements of a gap that have the same value in `member`, keeping order.
fn by_member(old: &Place, new: &Place, member: &str, gap: Gap) -> Option<Vec<Pair>> {
    let [old_keys, new_keys] = [(old, &gap.old), (new, &gap.new)].map(|(list, range)| {
        let key = |index| list.child(index)?.selector_value(member, false);
        range.clone().map(key).collect::<Vec<_>>()
    });
    let mut pairs = Vec::new();
    let (mut old_end, mut new_end) = (gap.old.start, gap.new.start);
    for unmatched in gaps(&old_keys, &new_keys) {
        let unmatched = Gap {
            old: gap.old.start + unmatched.old.start..gap.old.start + unmatched.old.end,
            new: gap.new.start + unmatched.new.start..gap.new.start + unmatched.new.end,
        };
        pairs.extend(in_step(
            old_end..unmatched.old.start,
            new_end..unmatched.new.start,
        ));
        (old_end, new_end) = (unmatched.old.end, unmatched.new.end);
        pairs.extend(by_likeness(old.children()?, new.children()?, unmatched));
    }
    pairs.extend(in_step(old_end..gap.old.end, new_end..gap.new.end));
    Some(pairs)
}

/// A node's bytes, behind a hash that settles nearly every comparison.
#[derive(PartialEq)]
struct Encoding {
    hash: u64,
    bytes: Span,
}

impl Encoding {
    fn of(node: &Node) -> Self {
        let bytes = match node.span() {
            Some(span) => span.clone(),
            None => Writer::collect(|out| out.node(node))
                .unwrap_or_default()
                .into(),
        };
        Self {
            hash: FxBuildHasher.hash_one(&*bytes),
            bytes,
        }
    }
}

/// Pairs each element on the shorter side of a gap with the likest on the longer, keeping order.
fn by_likeness(old: &Children, new: &Children, gap: Gap) -> Vec<Pair> {
    /// About how many comparisons the likeness of two elements takes.
    const COST: usize = 16;
    let (count, spare) = (
        gap.old.len().min(gap.new.len()),
        gap.old.len().abs_diff(gap.new.len()),
    );
    let is_too_large = count.saturating_mul(spare + 1) > MOST_COMPARISONS / COST;
    if count == 0 || spare == 0 || is_too_large || old.plain_width().is_some() {
        return in_step(gap.old, gap.new);
    }
    let [old_parts, new_parts] = [(old, &gap.old), (new, &gap.new)].map(|(list, range)| {
        let elements = range.clone().filter_map(|index| list.get(index));
        elements.map(|element| parts(&element)).collect::<Vec<_>>()
    });
    let has_shrunk = gap.old.len() > gap.new.len();
    let partners = if has_shrunk {
        likest(&new_parts, &old_parts)
    } else {
        likest(&old_parts, &new_parts)
    };
    let mut pairs = Vec::new();
    let (mut old, mut new) = (gap.old.start, gap.new.start);
    for is_paired in partners {
        pairs.push(match (is_paired, has_shrunk) {
            (true, _) => Pair::Both { old, new },
            (false, true) => Pair::Removed { old },
            (false, false) => Pair::Added { new },
        });
        old += usize::from(is_paired || has_shrunk);
        new += usize::from(is_paired || !has_shrunk);
    }
    pairs
}

/// The sorted hashes of an element's children.
fn parts(element: &Node) -> Vec<u64> {
    let Some(children) = element
        .open()
        .ok()
        .and_then(|opened| opened.value.children().cloned())
    else {
        return Vec::new();
    };
    let hash = |child: Node| FxBuildHasher.hash_one((&child.name, Encoding::of(&child).hash));
    let mut parts: Vec<_> = children.iter().map(hash).collect();
    parts.order();
    parts
}

/// Which elements of `long` to pair with those of `short`, so that most parts are shared.
fn likest(short: &[Vec<u64>], long: &[Vec<u64>]) -> Vec<bool> {
    let spare = long.len() - short.len();
    // `best[paired][skipped]` is the most that the rest can share after so many of each.
    let mut best = vec![vec![0; spare + 1]; short.len() + 1];
    let by_pairing = |best: &[Vec<usize>], paired: usize, skipped: usize| {
        let other = &long[paired + skipped];
        let shared = short[paired]
            .iter()
            .filter(|part| other.binary_search(part).is_ok());
        shared.count() + best[paired + 1][skipped]
    };
    for paired in (0..short.len()).rev() {
        for skipped in (0..=spare).rev() {
            let by_skipping = best[paired].get(skipped + 1).copied().unwrap_or_default();
            best[paired][skipped] = by_pairing(&best, paired, skipped).max(by_skipping);
        }
    }
    let (mut paired, mut choices) = (0, Vec::with_capacity(long.len()));
    for index in 0..long.len() {
        let skipped = index - paired;
        let pairs =
            paired < short.len() && by_pairing(&best, paired, skipped) == best[paired][skipped];
        paired += usize::from(pairs);
        choices.push(pairs);
    }
    choices
}
