//! Rewrites edits so that they hit the same things in another save.
//!
//! An edit is made with positions, which hold in one state of one save. Here each path is given by
//! identity instead, and a position that has to stay gets a `test` before it.

use rustc_hash::FxHashSet;

use super::game_rows::GameRows;
use crate::{
    bytes::Result,
    save::{Save, edit::is_named},
    tree::{Draft, Edit, Exporter, Place, Tree, Value, join},
};

/// An element with up to this many values, and bytes in any one, is tested whole.
const SMALL_VALUES: usize = 16;
const SMALL_BYTES: usize = 256;

/// A patch in the making.
pub struct Portable<'a> {
    pub edits: Vec<Edit>,
    /// The elements that go by position and were tested, until an edit may have moved them. They
    /// stay by position: a new id that the patch gave one may be another element's elsewhere.
    tested: FxHashSet<String>,
    rows: GameRows<'a>,
}

/// What an edit does with the node that a path leads to.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Reads it, or adds to it.
    Source,
    Replaced,
    Removed,
}

impl<'a> Portable<'a> {
    pub fn new(save: &'a Save) -> Self {
        Self {
            edits: Vec::new(),
            tested: FxHashSet::default(),
            rows: GameRows::new(save),
        }
    }

    /// Appends an edit that can be made on `tree`.
    pub fn push(&mut self, tree: &Tree, edit: &Edit) -> Result<()> {
        let (given, edit) = (edit, edit.without_omissions());
        if is_named(edit.path()) || edit.source().is_some_and(is_named) {
            self.edits.extend(self.rows.rewrite(tree, edit));
            self.tested.clear();
            return Ok(());
        }
        self.rows.invalidate();
        let (reached, rest) = tree.root().follow(edit.path());
        let rewritten = match edit {
            // This save lacks what the edit is for, so only the edit knows its type.
            _ if matches!(given, Edit::Omissible(_)) && !rest.is_empty() => {
                given.with_path(self.name(&reached, Role::Source)? + rest)
            }
            Edit::Replace { path, .. } => self.rewrite(tree, edit, path, Role::Replaced)?,
            Edit::Remove { path } => self.rewrite(tree, edit, path, Role::Removed)?,
            Edit::Add { path, .. } => self.rewrite_add(tree, edit, path)?,
            Edit::Copy { from, path } => Edit::Copy {
                from: self.name(&tree.resolve(from)?, Role::Source)?,
                path: self.name_gap(tree, path)?,
            },
            Edit::Move { from, path } => self.rewrite_move(tree, from, path)?,
            _ => edit.with_path(reached.identify(false, &self.tested).path + rest),
        };
        if !matches!(edit, Edit::Replace { .. } | Edit::Test { .. }) {
            self.tested.clear();
        }
        self.edits.push(rewritten);
        Ok(())
    }

    /// Takes back all but the first `count` edits.
    pub fn truncate(&mut self, count: usize) {
        self.edits.truncate(count);
        self.tested.clear();
    }

    fn rewrite(&mut self, tree: &Tree, edit: &Edit, path: &str, role: Role) -> Result<Edit> {
        let (place, rest) = tree.root().follow(path);
        if !rest.is_empty() {
            // From a wildcard on, the path is as portable as it can be.
            return Ok(edit.with_path(self.name(&place, Role::Source)? + rest));
        }
        if let Edit::Replace {
            value, form: None, ..
        } = edit
            && place.is_element()
            && place.children().is_none()
            && let Some(edit) = self.rows.cell_edit(tree, &place, value)
        {
            return Ok(edit);
        }
        let target = match role {
            Role::Removed => tree.resolve_member(path)?,
            _ => place,
        };
        let edit = edit.with_path(self.name(&target, role)?);
        Ok(edit.allowing_omission(&target))
    }

    fn rewrite_add(&mut self, tree: &Tree, edit: &Edit, path: &str) -> Result<Edit> {
        let Ok((parent, _)) = tree.resolve_parent(path) else {
            return Ok(edit.clone());
        };
        let edit = edit.with_path(self.name_gap(tree, path)?);
        // One in the middle keeps its position, so that the patch makes the very same file.
        let by_key = edit.by_key(&parent).filter(|_| edit.path().ends_with("/-"));
        let edit = by_key.unwrap_or(edit);
        Ok(edit.allowing_omission(&parent))
    }

    /// The target of a move is looked up once the value has left its place.
    fn rewrite_move(&mut self, tree: &Tree, from: &str, path: &str) -> Result<Edit> {
        let mut after = Draft::new(tree);
        after.remove(from)?;
        let from = self.name(&tree.resolve(from)?, Role::Source)?;
        let count = self.edits.len();
        let mut target = self.name_gap(&after.tree, path)?;
        // A test of that state has no place in the list, so a path that needs one stays.
        if self.edits.len() > count {
            self.truncate(count);
            target = path.into();
        }
        Ok(Edit::Move { from, path: target })
    }

    /// The path of an insertion. The end of a list is `-`, or XML's `Item#-`, however long it is.
    fn name_gap(&mut self, tree: &Tree, path: &str) -> Result<String> {
        let Ok((parent, step)) = tree.resolve_parent(path) else {
            return Ok(path.into());
        };
        let is_end = parent.is_list() && step.parse() == Ok(parent.len());
        let step = match step.split_once('#') {
            Some((tag, _)) if parent.repeats_names() && parent.field(&step).is_none() => {
                format!("{tag}#-")
            }
            _ if is_end => "-".into(),
            _ => step,
        };
        Ok(join(&self.name(&parent, Role::Source)?, &step))
    }

    /// The stable path of `target`, after the tests that its positions need.
    fn name(&mut self, target: &Place, role: Role) -> Result<String> {
        let named = target.identify(role == Role::Removed, &self.tested);
        let mut is_covered = named.by_position.is_empty();
        for (path, element) in &named.by_position {
            let is_new = self.tested.insert(element.path());
            if is_covered {
                continue;
            }
            is_covered = is_small(element, &mut { SMALL_VALUES });
            if is_new && is_covered {
                self.expect(path, element)?;
            } else if let Some(member) = element.telling_member().filter(|_| is_new) {
                let below = &member.path()[element.path().len()..];
                self.expect(&format!("{path}{below}"), &member)?;
            }
        }
        let is_leaf = role == Role::Replaced && target.children().is_none();
        if !is_covered && (is_leaf || role == Role::Removed) {
            self.expect(&named.path, target)?;
        }
        Ok(named.path)
    }

    fn expect(&mut self, path: &str, place: &Place) -> Result<()> {
        let test = Edit::test(path, &Exporter::compact_text(place)?);
        if self.edits.last() != Some(&test) {
            self.edits.push(test);
        }
        Ok(())
    }
}

/// Whether `place` has few values in all. `budget` is how many more it may have.
fn is_small(place: &Place, budget: &mut usize) -> bool {
    let Some(left) = budget.checked_sub(1) else {
        return false;
    };
    *budget = left;
    match place.opened().map(|opened| &opened.value) {
        Ok(Value::Bytes(bytes) | Value::Undecoded(bytes, _)) => bytes.len() <= SMALL_BYTES,
        Ok(_) => place.iter().all(|child| is_small(&child, budget)),
        Err(_) => false,
    }
}
