//! A structural diff of two trees. Equal spans are skipped without being decoded.

use std::rc::Rc;

use serde::Serialize;

use super::{
    GAP, Hint, Name, Node, Opened, Place, Value, Writer,
    align::{self, Pair},
    changed_fields, preview,
};
use crate::bytes::{Result, error, hex};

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

impl ChangeKind {
    /// The stable path of a node that changed in this way.
    pub(super) fn stable_path(self, place: &Place) -> String {
        place
            .identify(self != Self::Changed, &Default::default())
            .path
    }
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
    Differ::run(old, new, limit, Purpose::Comparing)
}

/// [`diff`], with the stable path of each difference.
pub fn diff_with_stable_paths(
    old: &Place,
    new: &Place,
    limit: usize,
) -> Result<Vec<(Change, String)>> {
    let mut differ = Differ::new(limit, Purpose::Comparing);
    differ.stable_paths = Some(Vec::new());
    if limit > 0 {
        differ.compare(old, new)?;
    }
    let paths = differ.stable_paths.unwrap_or_default();
    Ok(differ.changes.into_iter().zip(paths).collect())
}

/// Whether `diff` would find nothing.
pub fn is_same(old: &Place, new: &Place) -> Result<bool> {
    Ok(has_same_bytes(old.node(), new.node()) || diff(old, new, 1)?.is_empty())
}

/// Fails unless `reopened` holds what `edited` does.
pub fn verify(edited: &Place, reopened: &Place) -> Result<()> {
    let Some(change) = Differ::run(edited, reopened, 1, Purpose::Verifying)?.pop() else {
        return Ok(());
    };
    let [old, new] = [change.old, change.new].map(|side| side.unwrap_or_else(|| "nothing".into()));
    let cause = format!("the written file reads back as {new} where the save has {old}");
    Err(error!(Verification, "{cause}").below(&change.path))
}

/// Whether two properties are stored as different types. Other nodes have their type from above.
pub fn differs_in_type(old: &Place, new: &Place) -> bool {
    let (Ok(a), Ok(b)) = (old.opened(), new.opened()) else {
        return false;
    };
    matches!(old.node().name, Name::Text(_) | Name::Hash(_))
        && !Rc::ptr_eq(&a.shape, &b.shape)
        && a.shape.type_name() != b.shape.type_name()
}

fn has_same_bytes(old: &Node, new: &Node) -> bool {
    let is_typed_apart = || {
        matches!(old.name, Name::Text(_) | Name::Hash(_))
            && !Rc::ptr_eq(&old.shape, &new.shape)
            && old.shape.type_name() != new.shape.type_name()
    };
    old.is_shared_with(new) || (old.same_span(new) && !is_typed_apart())
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// Two saves, whose lists are aligned.
    Comparing,
    /// A save and what its file opens as, which must agree element for element.
    Verifying,
}

struct Differ {
    changes: Vec<Change>,
    /// One for each change, if they are wanted.
    stable_paths: Option<Vec<String>>,
    limit: usize,
    purpose: Purpose,
}

impl Differ {
    fn new(limit: usize, purpose: Purpose) -> Self {
        Self {
            changes: Vec::new(),
            stable_paths: None,
            limit,
            purpose,
        }
    }

    fn run(old: &Place, new: &Place, limit: usize, purpose: Purpose) -> Result<Vec<Change>> {
        let mut differ = Self::new(limit, purpose);
        if limit > 0 {
            differ.compare(old, new)?;
        }
        Ok(differ.changes)
    }

    fn report(&mut self, kind: ChangeKind, place: &Place, sides: [Option<String>; 2]) {
        let [old, new] = sides;
        if let Some(paths) = &mut self.stable_paths {
            paths.push(kind.stable_path(place));
        }
        let path = place.path();
        self.changes.push(Change {
            kind,
            path,
            old,
            new,
        });
    }

    fn compare(&mut self, old: &Place, new: &Place) -> Result<()> {
        let (a, b) = (old.opened()?, new.opened()?);
        if self.purpose == Purpose::Comparing && differs_in_type(old, new) {
            let typed = |place: &Place, opened: &Opened| {
                Some(format!("{} ({})", preview(place), opened.shape.label()))
            };
            self.report(ChangeKind::Changed, old, [typed(old, a), typed(new, b)]);
            return Ok(());
        }
        if a.value.same_leaf(&b.value) || a.shape.traits().computed {
            return Ok(());
        }
        if self.compare_bytes(old, new) || self.compare_embedded(old, new)? {
            return Ok(());
        }
        let pairs = match (self.purpose, &a.value, &b.value) {
            (Purpose::Verifying, Value::Items(a), Value::Items(b)) => {
                Some(align::by_position(a, b))
            }
            (Purpose::Verifying, Value::Fields(a), Value::Fields(b)) => Some(align::by_name(a, b)),
            _ => align::align(old, new),
        };
        let before = self.changes.len();
        match pairs {
            Some(pairs) => self.compare_children(old, new, &pairs)?,
            None => self.report(
                ChangeKind::Changed,
                old,
                [old, new].map(|side| Some(preview(side))),
            ),
        }
        if self.purpose == Purpose::Verifying
            && self.changes.len() > before
            && is_excused(old, new)?
        {
            self.changes.truncate(before);
        }
        Ok(())
    }

    /// Reports plain bytes by the fields that differ, and returns whether it did. That is for a
    /// file of bytes, for what a layout steps over, and for a blob with few such fields where
    /// stable paths are wanted.
    fn compare_bytes(&mut self, old: &Place, new: &Place) -> bool {
        const MOST_IN_A_BLOB: usize = 64;
        let is_whole = old.parent().is_none() || old.node().name == Name::Fixed(GAP);
        let is_file = is_whole && self.purpose == Purpose::Comparing;
        if !is_file && (self.stable_paths.is_none() || old.is_list()) {
            return false;
        }
        let room = self.limit - self.changes.len();
        let fields = changed_fields(old, new, if is_file { room } else { MOST_IN_A_BLOB + 1 });
        let Some(fields) = fields.filter(|fields| is_file || fields.len() <= MOST_IN_A_BLOB) else {
            return false;
        };
        for changed in fields.iter().take(room) {
            if let [Some(old), Some(new)] = [old, new].map(|side| side.byte_field(changed.field)) {
                let remark = if changed.is_likely_checksum {
                    " (likely a checksum)"
                } else {
                    ""
                };
                let sides = [
                    Some(field_preview(&old)),
                    Some(field_preview(&new) + remark),
                ];
                self.report(ChangeKind::Changed, &old, sides);
            }
        }
        true
    }

    /// Where stable paths are wanted, reports two strings of JSON by the values that differ in
    /// them. Returns whether there were any.
    fn compare_embedded(&mut self, old: &Place, new: &Place) -> Result<bool> {
        let before = self.changes.len();
        if self.stable_paths.is_some()
            && let (Some(old), Some(new)) = (old.embedded(), new.embedded())
        {
            self.compare(&old, &new)?;
        }
        Ok(self.changes.len() > before)
    }

    fn compare_children(&mut self, old: &Place, new: &Place, pairs: &[Pair]) -> Result<()> {
        let old_children = old.opened()?.value.expect_children()?;
        let new_children = new.opened()?.value.expect_children()?;
        let mut agreed = None;
        for &pair in pairs {
            if self.changes.len() >= self.limit {
                break;
            }
            match pair {
                Pair::Both { old: from, new: to } => {
                    let (Some(a), Some(b)) = (old_children.get(from), new_children.get(to)) else {
                        continue;
                    };
                    if self.can_skip(&a, &b, agreed.as_ref()) {
                        continue;
                    }
                    let before = self.changes.len();
                    let sides = [old.adopt(from, a, None), new.adopt(to, b, None)];
                    self.compare(&sides[0], &sides[1])?;
                    if self.changes.len() == before {
                        agreed = Some(sides);
                    }
                }
                Pair::Removed { old: index } => {
                    if let Some(gone) = old.child(index) {
                        self.report(ChangeKind::Removed, &gone, [Some(preview(&gone)), None]);
                    }
                }
                Pair::Added { new: index } => {
                    if let Some(added) = new.child(index) {
                        self.report(ChangeKind::Added, &added, [None, Some(preview(&added))]);
                    }
                }
            }
        }
        Ok(())
    }

    /// `agreed` is the last pair of siblings that was found to be the same.
    fn can_skip(&self, old: &Node, new: &Node, agreed: Option<&[Place; 2]>) -> bool {
        if agreed.is_some_and(|[a, b]| old.repeats(a.node()) && new.same_span(b.node())) {
            return true;
        }
        match self.purpose {
            Purpose::Comparing => has_same_bytes(old, new),
            Purpose::Verifying => old.same_span(new),
        }
    }
}

/// A run of bytes is given by its first ones, since its length is the same on both sides.
fn field_preview(field: &Place) -> String {
    const SHOWN_BYTES: usize = 16;
    match field.opened().map(|opened| &opened.value) {
        Ok(Value::Bytes(run)) if run.len() > SHOWN_BYTES => hex(&run[..SHOWN_BYTES], " ") + " …",
        Ok(Value::Bytes(run)) => hex(run, " "),
        _ => preview(field),
    }
}

/// Whether a value may read back otherwise than it was written, with no harm done.
fn is_excused(edited: &Place, reopened: &Place) -> Result<bool> {
    let Opened { shape, value } = edited.opened()?;
    let traits = shape.traits();
    if let (Value::Bytes(own), Value::Bytes(theirs)) = (value, &reopened.opened()?.value)
        && traits.has_checksums
    {
        return Ok(own.len() == theirs.len());
    }
    // Bytes that were given as bytes may well decode, and a guess may go another way. Either only
    // has to be there.
    let may_read_otherwise =
        matches!(value, Value::Undecoded(..)) || traits.hint == Some(Hint::Bytes) || traits.guessed;
    Ok(may_read_otherwise && encoding(edited)? == encoding(reopened)?)
}

fn encoding(place: &Place) -> Result<Vec<u8>> {
    Writer::collect(|out| out.node(place.node()))
}
