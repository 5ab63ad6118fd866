//! [`Draft`], a transaction: it gathers edits, and has no effect until it is committed.
//!
//! Every change to a tree ends in [`Draft::commit`], so the guards that stand there hold for all
//! routes. The ways to ask for a change are in `set.rs` and `structure.rs`.

use super::{
    Change, ChangeKind, Edit, Name, Node, Opened, Place, Tree, Value, Writer, assign,
    keys::Keyed,
    operation::{Action, IndexPath, Operation, each_replaced},
    preview,
};
use crate::bytes::{Result, bail, error};

/// An edit as it was asked for, and what it came down to.
#[derive(Clone)]
pub struct AppliedEdit {
    pub edit: Edit,
    pub(super) operations: Box<[Operation]>,
}

#[derive(Clone)]
pub struct Draft {
    pub tree: Tree,
    /// What has been done for the edit in hand.
    pub(super) operations: Vec<Operation>,
    pub(super) done: Vec<AppliedEdit>,
    pub(super) changes: Vec<Change>,
    /// What all copies so far have cost, in earlier steps too. See `structure.rs`.
    pub(super) copied: usize,
    /// What the user should know about edits that were accepted.
    pub warnings: Vec<String>,
    /// What the edits did, in a player's words.
    pub reports: Vec<String>,
}

impl Draft {
    pub fn new(from: &Tree) -> Self {
        Self {
            tree: from.clone(),
            operations: Vec::new(),
            done: Vec::new(),
            changes: Vec::new(),
            copied: 0,
            warnings: Vec::new(),
            reports: Vec::new(),
        }
    }

    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// The stable paths of the first changes, where `before` is the tree that this began from.
    pub fn stable_paths(&self, before: &Tree) -> Result<Vec<String>> {
        stable_paths(before, &self.done, &self.changes)
    }

    /// Records that all that was done since the last call was done for `edit`.
    pub fn finish_edit(&mut self, edit: Edit) -> &AppliedEdit {
        let operations = std::mem::take(&mut self.operations).into();
        self.done.push(AppliedEdit { edit, operations });
        &self.done[self.done.len() - 1]
    }

    /// Makes `change` with `inner`, the root of an attached file, as the root of the draft.
    pub fn within(
        &mut self,
        inner: &Place,
        change: &mut dyn FnMut(&mut Draft) -> Result<()>,
    ) -> Result<()> {
        let (prefix, indexes) = (inner.path(), inner.index_path());
        let mut draft = Draft::new(&self.tree.with_root(inner.node().clone()));
        change(&mut draft).map_err(|error| error.below(&prefix))?;
        let from_root = |below: &[u32]| -> IndexPath { [&indexes, below].concat().into() };
        for mut operation in draft.operations {
            operation.indexes = from_root(&operation.indexes);
            for list in &mut operation.rewritten {
                *list = from_root(list);
            }
            self.tree = self
                .tree
                .with_root(operation.redo(self.tree.root().node())?);
            self.operations.push(operation);
        }
        for mut change in draft.changes {
            change.path.insert_str(0, &prefix);
            self.changes.push(change);
        }
        self.warnings.extend(draft.warnings);
        self.reports.extend(draft.reports);
        Ok(())
    }

    pub fn warn(&mut self, warning: String) {
        if self.warnings.last() != Some(&warning) {
            self.warnings.push(warning);
        }
    }

    pub fn replace(&mut self, place: &Place, node: Node) -> Result<()> {
        if let (Some(range), Some((holder, _))) = (place.bit_range(), place.parent()) {
            return self.set_bits(holder, range, &node.open()?.value);
        }
        let new = place.with_node(node.clone());
        if let (Some(field), Some((holder, _))) = (place.as_byte_field(), place.parent()) {
            self.overwrite(
                holder,
                field.offset,
                &Writer::collect(|out| out.node(&node))?,
            )?;
            self.record(ChangeKind::Changed, Some(place), Some(&new));
            return Ok(());
        }
        if let Some(reason) = place.opened()?.shape.traits().locked
            && place.bytes()? != new.bytes()?
        {
            return Err(error!(ReadOnly, "{reason}").below(&place.path()));
        }
        let mut rewritten = Vec::new();
        each_replaced(Some(place), &new, &mut |old, new| {
            check_replacement(old, new).map_err(|error| error.below(&new.path()))?;
            if old.is_some_and(|old| has_lost_its_order(old, new)) {
                rewritten.push(new.index_path());
            }
            Ok(())
        })?;
        self.commit(place, Action::Replace(node), rewritten)?;
        self.record(ChangeKind::Changed, Some(place), Some(&new));
        Ok(())
    }

    /// Writes over some of the bytes of `holder`. No byte moves, so offsets keep their meaning.
    fn overwrite(&mut self, holder: &Place, offset: usize, bytes: &[u8]) -> Result<()> {
        if let Some(node) = holder.decoded_with(offset, bytes) {
            let node = node.map_err(|error| error.below(&holder.path()))?;
            return self.commit(holder, Action::Replace(node), vec![holder.index_path()]);
        }
        let value = holder.opened()?.with_bytes_at(offset, bytes)?;
        let node = holder.node().with_value(value)?;
        assign::check_is_settable(&holder.opened()?.shape)
            .and_then(|()| check_replacement(Some(holder), &holder.with_node(node)))
            .map_err(|error| error.below(&holder.path()))?;
        self.commit(holder, Action::Overwrite(offset, bytes.into()), Vec::new())
    }

    pub fn insert_node(&mut self, parent: &Place, index: usize, node: Node) -> Result<()> {
        let siblings = parent
            .resizable_children()
            .map_err(|error| error.below(&parent.path()))?;
        let new = parent.adopt(index.min(siblings.len()), node.clone(), None);
        // What is new in an element was checked as it was laid over the sibling that it began as.
        if node.name != Name::None {
            each_replaced(None, &new, &mut |old, new| {
                check_replacement(old, new).map_err(|error| error.below(&new.path()))
            })?;
        }
        self.commit(&new, Action::Insert(node), Vec::new())?;
        self.record(ChangeKind::Added, None, Some(&new));
        Ok(())
    }

    pub(super) fn remove_node(&mut self, place: &Place) -> Result<()> {
        self.commit(place, Action::Remove, Vec::new())?;
        self.record(ChangeKind::Removed, Some(place), None);
        Ok(())
    }

    /// Does `action` at `target`, and makes each node from there to the root an owned one.
    fn commit(
        &mut self,
        target: &Place,
        action: Action,
        mut rewritten: Vec<IndexPath>,
    ) -> Result<()> {
        // The place keeps its path for the record. Later its list has handed its index of names on,
        // and would build another for each edit.
        target.path();
        let action = self.tree.view().show_action(target, action)?;
        let is_removal = matches!(action, Action::Remove);
        for place in target.outwards().skip(usize::from(!is_removal)) {
            if let Some(reason) = place.opened()?.shape.traits().locked {
                return Err(error!(ReadOnly, "{reason}").below(&target.path()));
            }
        }
        let (mut place, mut step) = (target, action.clone());
        while let Some((parent, index)) = place.parent() {
            if place.is_embedded() {
                let string = parent.node().with_embedded(&step.on_root(place.node())?);
                step = Action::Replace(string.map_err(|error| error.below(&parent.path()))?);
                place = parent;
                continue;
            }
            check_key(parent, index, &step).map_err(|error| error.below(&place.path()))?;
            let Opened { shape, value } = parent.opened()?;
            let children = step.on(value.expect_children()?, index)?;
            let settled = shape
                .settle(value.with_children(children.clone()))
                .map_err(|error| error.below(&parent.path()))?;
            if matches!(&settled, Value::Items(items) if !items.is_shared_with(&children)) {
                rewritten.push(parent.index_path());
            }
            let name = parent.node().name.clone();
            step = Action::Replace(Node::owned(name, shape.clone(), settled));
            place = parent;
        }
        let root = step.on_root(place.node())?;
        self.operations.push(Operation {
            indexes: target.index_path(),
            action,
            is_element: target.node().name == Name::None,
            rewritten: rewritten.into(),
        });
        self.tree = self.tree.with_root(root);
        Ok(())
    }

    fn record(&mut self, kind: ChangeKind, old: Option<&Place>, new: Option<&Place>) {
        self.changes.push(Change {
            kind,
            path: old.or(new).map(Place::path).unwrap_or_default(),
            old: old.map(preview),
            new: new.map(preview),
        });
    }
}

/// The stable path of each of the first `changes`, which `edits` made of `before`. Finding one can
/// cost an index of a list, so it is done on demand, by making the edits again.
pub(super) fn stable_paths(
    before: &Tree,
    edits: &[AppliedEdit],
    changes: &[Change],
) -> Result<Vec<String>> {
    const MOST_PATHS: usize = 256;
    let (mut tree, mut paths) = (before.clone(), Vec::new());
    let operations = edits.iter().flat_map(|done| &done.operations);
    for (operation, change) in operations.zip(changes).take(MOST_PATHS) {
        let after = tree.with_root(operation.redo(tree.root().node())?);
        let place = match change.kind {
            // A list that was put in order has the new element at another position.
            ChangeKind::Added if !operation.rewritten.is_empty() => None,
            ChangeKind::Added => after.root().at(&change.path),
            _ => tree.root().at(&change.path),
        };
        paths.push(match place {
            Some(place) => change.kind.stable_path(&place),
            None => change.path.clone(),
        });
        tree = after;
    }
    Ok(paths)
}

/// Refuses to give a map or a set a key that it has. A repeat that the file came with may stay.
fn check_key(list: &Place, index: usize, action: &Action) -> Result<()> {
    let (Some(keyed), Some(entries)) = (Keyed::of(list), list.children()) else {
        return Ok(());
    };
    let (new, old) = match action {
        Action::Replace(new) => (new, entries.get(index)),
        Action::Insert(new) => (new, None),
        Action::Remove | Action::Overwrite(..) => return Ok(()),
    };
    let keeps_its_key = old.is_some_and(|old| keyed.identity(&old) == keyed.identity(new));
    if !keeps_its_key && keyed.is_taken(entries, new) {
        return Err(keyed.repeat_error(new));
    }
    Ok(())
}

/// The guards on one part of a value that is given whole.
pub(super) fn check_replacement(old: Option<&Place>, new: &Place) -> Result<()> {
    if let (Some(keyed), Some(entries)) = (Keyed::of(new), new.children()) {
        let old = old.filter(|old| Keyed::of(old) == Some(keyed));
        if let Some(entry) = keyed.new_repeat(old.and_then(Place::children), entries) {
            return Err(keyed.repeat_error(&entry));
        }
    }
    let Some(old) = old else {
        return Ok(());
    };
    let Opened { shape, value } = old.opened()?;
    let new_value = &new.opened()?.value;
    if let Some(reason) = shape.traits().locked
        && has_changed(old, new, shape.traits().has_checksums)?
    {
        bail!(ReadOnly, "{reason}");
    }
    if let (Value::Items(old), Value::Items(new)) = (value, new_value)
        && !shape.traits().resizable
    {
        assign::check_length(old, new.len())?;
    }
    check_unread_part(old, Some(new))?;
    if let Value::Fields(fields) = value
        && let Some(last) = old.child(fields.len().wrapping_sub(1))
        && last.node().is_required()
    {
        check_unread_part(&last, new.field(&last.step()).as_ref())?;
    }
    shape.check_change(value, new_value)
}

/// The writer fills in parts of such a value, so in a whole that is given anew they may differ.
fn has_changed(old: &Place, new: &Place, has_checksums: bool) -> Result<bool> {
    let (old, new) = (old.bytes()?, new.bytes()?);
    Ok(if has_checksums {
        old.len() != new.len()
    } else {
        old != new
    })
}

/// The unreadable remainder of a damaged save cannot be removed, and so cannot be cut either.
fn check_unread_part(old: &Place, new: Option<&Place>) -> Result<()> {
    let Value::Undecoded(unread, _) = &old.opened()?.value else {
        return Ok(());
    };
    let kept = match new {
        Some(new) => new.bytes()?.len(),
        None => 0,
    };
    if old.node().is_required() && kept < unread.len() {
        bail!(
            InvalidValue,
            "{} holds {} bytes that could not be read, and this would keep only {kept} of them",
            old.step(),
            unread.len()
        );
    }
    Ok(())
}

/// Whether an index into `old` may mean something else in `new`.
fn has_lost_its_order(old: &Place, new: &Place) -> bool {
    match (old.opened().map(|opened| &opened.value), new.children()) {
        (Ok(Value::Fields(old)), Some(new)) => !old.names().eq(new.names()),
        (Ok(Value::Items(_)), _) => true,
        _ => false,
    }
}
