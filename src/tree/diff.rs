//! What differs between two trees. Equal spans are skipped unopened.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Children, Hint, Name, Node, Place, Value, Writer, children::Run, preview};
use crate::bytes::{Result, error};

/// How a value differs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs)]
pub enum ChangeKind {
    Added,
    Removed,
    Changed,
}

/// One value that differs, with both sides in short for people to read.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
pub struct Change {
    /// How it differs.
    pub kind: ChangeKind,
    /// The path on the old side, or on the new side for something added.
    pub path: String,
    /// The old value, unless it was added.
    pub old: Option<String>,
    /// The new value, unless it was removed.
    pub new: Option<String>,
}

/// The first `limit` differences.
pub fn diff(old: &Place, new: &Place, limit: usize) -> Result<Vec<Change>> {
    let mut differ = Differ {
        changes: Vec::new(),
        limit,
        verifying: false,
    };
    differ.compare(old, new)?;
    Ok(differ.changes)
}

/// Fails unless `reopened` holds what `edited` does.
pub fn verify(edited: &Place, reopened: &Place) -> Result<()> {
    let mut differ = Differ {
        changes: Vec::new(),
        limit: 1,
        verifying: true,
    };
    differ.compare(edited, reopened)?;
    differ
        .changes
        .pop()
        .map_or(Ok(()), |Change { path, old, new, .. }| {
            let [old, new] = [old, new].map(|side| side.unwrap_or_else(|| "nothing".into()));
            Err(error!(
                Verification,
                "the written file reads back as {new} where the save has {old}"
            )
            .below(&path))
        })
}

/// What tells a map's entry or a set's member from its siblings.
pub(super) fn identity(hint: Option<Hint>, node: &Node) -> Result<Option<Vec<u8>>> {
    let key = match hint {
        Some(Hint::Set) => Some(node.clone()),
        Some(Hint::Map) => node
            .open()?
            .value
            .children()
            .and_then(|entry| entry.named("key")),
        _ => None,
    };
    key.map(|key| Writer::collect(|out| out.node(&key)))
        .transpose()
}

struct Differ {
    changes: Vec<Change>,
    limit: usize,
    verifying: bool,
}

impl Differ {
    fn is_full(&self) -> bool {
        self.changes.len() >= self.limit
    }

    fn report(&mut self, old: Option<&Place>, new: Option<&Place>) {
        let (kind, place) = match (old, new) {
            _ if self.is_full() => return,
            (Some(old), Some(_)) => (ChangeKind::Changed, old),
            (Some(old), None) => (ChangeKind::Removed, old),
            (None, Some(new)) => (ChangeKind::Added, new),
            (None, None) => return,
        };
        self.changes.push(Change {
            kind,
            path: place.path(),
            old: old.map(preview),
            new: new.map(preview),
        });
    }

    fn compare(&mut self, old: &Place, new: &Place) -> Result<()> {
        let (a, b) = (old.opened()?, new.opened()?);
        let traits = a.shape.traits();
        if traits.computed || a.value.same_leaf(&b.value) {
            return Ok(());
        }
        if let (Value::Bytes(a), Value::Bytes(b)) = (&a.value, &b.value)
            && self.verifying
            && traits.sealed
            && a.len() == b.len()
        {
            return Ok(());
        }
        let before = self.changes.len();
        match (&a.value, &b.value) {
            (Value::Fields(a), Value::Fields(b)) if a.names().eq(b.names()) => {
                self.in_order([old, new], [a, b])?
            }
            (Value::Fields(a), Value::Fields(b)) => {
                let keys =
                    [a, b].map(|side| side.names().map(|name| Key::Name(name.clone())).collect());
                self.by_key([old, new], keys)?;
            }
            (Value::Items(a), Value::Items(b))
                if matches!(traits.hint, Some(Hint::Map | Hint::Set)) && !self.verifying =>
            {
                let key = |node| Ok(Key::Bytes(identity(traits.hint, &node)?));
                self.by_key(
                    [old, new],
                    [
                        a.iter().map(key).collect::<Result<_>>()?,
                        b.iter().map(key).collect::<Result<_>>()?,
                    ],
                )?;
            }
            (Value::Items(a), Value::Items(b)) => self.in_order([old, new], [a, b])?,
            _ => self.report(Some(old), Some(new)),
        }
        // Bytes that were given as bytes may well decode when read back. They only have to be there.
        let given_as_bytes = matches!(a.value, Value::Undecoded(..))
            || traits.hint == Some(Hint::Bytes)
            || traits.guessed;
        if self.verifying
            && given_as_bytes
            && self.changes.len() > before
            && encoding(old)? == encoding(new)?
        {
            self.changes.truncate(before);
        }
        Ok(())
    }

    /// Pairs children by position, after setting aside a common end, so that one insertion shows as one.
    fn in_order(&mut self, [old, new]: [&Place; 2], [a, b]: [&Children; 2]) -> Result<()> {
        let (mut end_a, mut end_b) = (a.len(), b.len());
        let start = equal_start(a, b);
        let is_equal = |at_a: usize, at_b: usize| match (old.child(at_a), new.child(at_b)) {
            (Some(a), Some(b)) => {
                a.node().same_span(b.node()) || diff(&a, &b, 1).is_ok_and(|found| found.is_empty())
            }
            _ => false,
        };
        while end_a != end_b
            && end_a.min(end_b) > start
            && !self.verifying
            && is_equal(end_a - 1, end_b - 1)
        {
            (end_a, end_b) = (end_a - 1, end_b - 1);
        }
        for index in start..end_a.max(end_b) {
            if self.is_full() {
                break;
            }
            match (
                a.get(index).filter(|_| index < end_a),
                b.get(index).filter(|_| index < end_b),
            ) {
                (Some(a), Some(b)) if a.same_span(&b) => {}
                (a, b) => self.pair(
                    a.map(|a| old.adopt(index, a, None)),
                    b.map(|b| new.adopt(index, b, None)),
                )?,
            }
        }
        Ok(())
    }

    fn by_key(
        &mut self,
        [old, new]: [&Place; 2],
        [old_keys, new_keys]: [Vec<Key>; 2],
    ) -> Result<()> {
        let mut unmatched = FxHashMap::<Key, VecDeque<usize>>::default();
        new_keys
            .into_iter()
            .enumerate()
            .for_each(|(index, key)| unmatched.entry(key).or_default().push_back(index));
        for (child, key) in old.iter().zip(old_keys) {
            let partner = unmatched.get_mut(&key).and_then(VecDeque::pop_front);
            self.pair(Some(child), partner.and_then(|index| new.child(index)))?;
        }
        let mut added: Vec<usize> = unmatched.into_values().flatten().collect();
        added.sort_unstable();
        added
            .into_iter()
            .try_for_each(|index| self.pair(None, new.child(index)))
    }

    fn pair(&mut self, old: Option<Place>, new: Option<Place>) -> Result<()> {
        match (&old, &new) {
            (Some(a), Some(b)) if self.is_full() || a.node().same_span(b.node()) => {}
            (Some(a), Some(b)) => self.compare(a, b)?,
            _ => self.report(old.as_ref(), new.as_ref()),
        }
        Ok(())
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Name(Name),
    Bytes(Option<Vec<u8>>),
}

fn encoding(place: &Place) -> Result<Vec<u8>> {
    Writer::collect(|out| out.node(place.node()))
}

/// How many leading elements two packed arrays share, found without making a node of each.
fn equal_start(a: &Children, b: &Children) -> usize {
    match (a.runs().next(), b.runs().next(), a.plain_width()) {
        (Some(Run::Packed { bytes: x, .. }), Some(Run::Packed { bytes: y, .. }), Some(width))
            if b.plain_width() == Some(width) =>
        {
            crate::codec::common_prefix(x, y) / width
        }
        _ => 0,
    }
}
