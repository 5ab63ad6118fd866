//! Selective undo: reverts one step by replaying the later edits without it.
//!
//! An index may lead to another element once an earlier step is gone. So the old history and the
//! new one are replayed side by side, and each later edit must hit the same node in both.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{
    Draft, Edit, History, Place, Tree,
    draft::AppliedEdit,
    history::State,
    operation::{Action, Operation},
};
use crate::bytes::{Error, Result, bail, error};

/// What a revert needs from those who know the game and the format.
pub trait Editor {
    fn perform(&self, draft: &mut Draft, edit: &Edit) -> Result<()>;

    /// The checks on a whole step.
    fn check(&self, draft: &Draft) -> Result<()>;

    /// Whether the id of a named field or an action means the same thing in both trees.
    fn is_same_target(&self, id: &str, one: &Tree, other: &Tree) -> bool;

    /// The nodes of the rows that such an id leads through.
    fn row_nodes(&self, id: &str, tree: &Tree) -> Vec<Place>;
}

/// The outcome of a revert, which has yet to be made the current state.
pub struct Reverted(Rc<State>);

impl History {
    /// Works out the save without step `index`. `tree` is any tree of this save.
    pub fn without(&self, index: usize, tree: &Tree, editor: &dyn Editor) -> Result<Reverted> {
        let chain = self.chain();
        let Some([base, dropped, later @ ..]) = chain.get(index..) else {
            let count = chain.len() - 1;
            bail!(NotFound, "there is no change {index} among the {count}");
        };
        let mut state = base.clone();
        let mut replay = Replay {
            editor,
            old_tree: self.tree_of(base, tree)?.seen_through(&dropped.view)?,
            old: PositionLog::default(),
            new: PositionLog::default(),
            serial: 0,
        };
        for done in &dropped.done {
            replay.advance_old(done)?;
        }
        for (step, number) in later.iter().zip(index + 1..) {
            let label = &step.step.label;
            // An edit's path means what it did in the view that it was made in.
            replay.old_tree = replay.old_tree.seen_through(&step.view)?;
            let seen = self.tree_of(&state, tree)?.seen_through(&step.view)?;
            let draft = replay
                .step(state.draft(&seen), &step.done)
                .map_err(|error| refusal(number, label, &error))?;
            if !draft.changes.is_empty() {
                state = self.state_after(&state, label.clone(), draft);
            }
        }
        Ok(Reverted(state))
    }

    /// Makes a revert the current state. This can be undone in turn.
    pub fn commit_revert(&mut self, reverted: Reverted) -> Result<()> {
        self.go_on_to(reverted.0)
    }
}

fn refusal(number: usize, label: &str, reason: &Error) -> Error {
    error!(
        Unsupported,
        "a later change ({label}) builds on this one; revert that first. Without this one, \
         step {number} would fail: {}",
        reason.cause()
    )
}

struct Replay<'a> {
    editor: &'a dyn Editor,
    /// The save as it was before the edit in hand.
    old_tree: Tree,
    old: PositionLog,
    new: PositionLog,
    /// The number of the edit in hand.
    serial: usize,
}

impl Replay<'_> {
    fn step(&mut self, mut draft: Draft, edits: &[AppliedEdit]) -> Result<Draft> {
        for done in edits {
            if !self.hits_the_same(&done.edit, &draft.tree) {
                bail!(Unsupported, "{} would be something else", done.edit.path());
            }
            self.editor.perform(&mut draft, &done.edit)?;
            self.new
                .follow(draft.finish_edit(done.edit.clone()), self.serial);
            self.advance_old(done)?;
        }
        self.editor.check(&draft)?;
        Ok(draft)
    }

    fn advance_old(&mut self, done: &AppliedEdit) -> Result<()> {
        for operation in &done.operations {
            let root = operation.redo(self.old_tree.root().node())?;
            self.old_tree = self.old_tree.with_root(root);
        }
        self.old.follow(done, self.serial);
        self.serial += 1;
        Ok(())
    }

    fn hits_the_same(&self, edit: &Edit, new_tree: &Tree) -> bool {
        match edit.without_omissions() {
            Edit::Add { path, .. } => self.is_same_gap(path, new_tree),
            Edit::Copy { from, path } | Edit::Move { from, path } => {
                self.is_same_node(from, new_tree) && self.is_same_gap(path, new_tree)
            }
            _ => self.is_same_node(edit.path(), new_tree),
        }
    }

    fn is_same_node(&self, path: &str, new_tree: &Tree) -> bool {
        if path.starts_with('@') {
            return self.editor.is_same_target(path, &self.old_tree, new_tree)
                || self.has_same_rows(path, new_tree);
        }
        match (self.old_tree.resolve(path), new_tree.resolve(path)) {
            (Ok(old), Ok(new)) => self.is_same(&old, &new),
            // The edit itself says best what is missing.
            (_, Err(_)) => true,
            (Err(_), Ok(_)) => false,
        }
    }

    /// Whether an id leads through the same structs, whatever they and their neighbours now hold.
    /// A row that is spread over parallel arrays has no such node, and goes by its content alone.
    fn has_same_rows(&self, id: &str, new_tree: &Tree) -> bool {
        let [old, new] = [&self.old_tree, new_tree].map(|tree| self.editor.row_nodes(id, tree));
        let is_struct = |row: &Place| row.parent().is_some() && row.len() > 0;
        let is_same_row = |(old, new): (&Place, &Place)| {
            is_struct(old) && old.is_element() && self.is_same(old, new)
        };
        !old.is_empty() && old.len() == new.len() && old.iter().zip(&new).all(is_same_row)
    }

    fn is_same(&self, old: &Place, new: &Place) -> bool {
        self.old.identity(&old.index_path()) == self.new.identity(&new.index_path())
    }

    /// Whether something added at `path` gets the same parent, and at least one same neighbour.
    fn is_same_gap(&self, path: &str, new_tree: &Tree) -> bool {
        let Some((parent, step)) = path.rsplit_once('/').filter(|_| !path.starts_with('@')) else {
            return self.is_same_node(path, new_tree);
        };
        let (Ok(old), Ok(new)) = (self.old_tree.resolve(parent), new_tree.resolve(parent)) else {
            return true;
        };
        if !self.is_same(&old, &new) {
            return false;
        }
        match step.parse::<usize>() {
            Ok(index @ 1..) if old.is_list() => {
                let is_same_at = |index| match (old.child(index), new.child(index)) {
                    (Some(old), Some(new)) => self.is_same(&old, &new),
                    (old, new) => old.is_none() && new.is_none(),
                };
                is_same_at(index - 1) || is_same_at(index)
            }
            _ if old.is_list() && (step == "0" || step == "-") => true,
            _ => self.is_same_node(path, new_tree),
        }
    }
}

/// Where a child came from, which stays the same while its index changes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    /// It was at this index when its parent was first met.
    Old { index: u32 },
    /// It was the `nth` that an edit put into this list.
    Inserted { serial: usize, nth: usize },
    /// It was at this index after an edit had rewritten the list.
    Rewritten { serial: usize, index: u32 },
}

#[derive(Clone, Copy)]
enum Event {
    Inserted { index: u32, origin: Origin },
    Removed { index: u32 },
    Rewritten { serial: usize },
}

impl Event {
    fn inserted(&self) -> Option<Origin> {
        match self {
            Self::Inserted { origin, .. } => Some(*origin),
            _ => None,
        }
    }
}

/// What has happened to the positions in each list, in one of the two histories.
#[derive(Default)]
struct PositionLog(FxHashMap<Vec<Origin>, Vec<Event>>);

impl PositionLog {
    /// What the node at `indexes` is: the origin of each node on the way to it.
    fn identity(&self, indexes: &[u32]) -> Vec<Origin> {
        let mut identity = Vec::with_capacity(indexes.len());
        for &index in indexes {
            let events = self.0.get(&identity).map(Vec::as_slice);
            identity.push(origin(events.unwrap_or_default(), index));
        }
        identity
    }

    fn events(&mut self, list: &[u32]) -> &mut Vec<Event> {
        let identity = self.identity(list);
        self.0.entry(identity).or_default()
    }

    fn follow(&mut self, done: &AppliedEdit, serial: usize) {
        let is_action = !matches!(done.edit.without_omissions(), Edit::Replace { .. });
        for operation in &done.operations {
            self.follow_operation(operation, serial, is_action);
            for list in &operation.rewritten {
                self.events(list).push(Event::Rewritten { serial });
            }
        }
    }

    fn follow_operation(&mut self, operation: &Operation, serial: usize, is_action: bool) {
        let Some((&index, list)) = operation.indexes.split_last() else {
            return;
        };
        match operation.action {
            Action::Insert(_) => {
                let events = self.events(list);
                let nth = match events.iter().rev().find_map(Event::inserted) {
                    Some(Origin::Inserted { serial: last, nth }) if last == serial => nth + 1,
                    _ => 0,
                };
                let origin = Origin::Inserted { serial, nth };
                events.push(Event::Inserted { index, origin });
            }
            Action::Remove => self.events(list).push(Event::Removed { index }),
            // An action moves things within an array of fixed length by setting its elements.
            Action::Replace(_) if is_action && operation.is_element => {
                self.events(list).push(Event::Rewritten { serial });
            }
            Action::Replace(_) | Action::Overwrite(..) => {}
        }
    }
}

/// Follows the child that is at `index` now back through `events`.
fn origin(events: &[Event], mut index: u32) -> Origin {
    for event in events.iter().rev() {
        match *event {
            Event::Inserted { index: at, origin } if at == index => return origin,
            Event::Inserted { index: at, .. } => index -= u32::from(at < index),
            Event::Removed { index: at } => index += u32::from(at <= index),
            Event::Rewritten { serial } => return Origin::Rewritten { serial, index },
        }
    }
    Origin::Old { index }
}
