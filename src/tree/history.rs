//! The undo history: a linked list of steps, with undo and redo stacks.
//!
//! A step is its list of edits. The trees that steps made are kept only for the latest few and at
//! long intervals; any other is made again from the nearest one before it.
//!
//! A step's operations go by index, and a decoded array has other children than its bytes have. So
//! each step is made again in the [`View`] that it was made in, and its tree is kept in that view.

use std::{
    cell::{OnceCell, RefCell},
    collections::VecDeque,
    rc::{Rc, Weak},
};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::{
    Change, Draft, Edit, Node, Tree, View,
    draft::{AppliedEdit, stable_paths},
    operation::Action,
};
use crate::bytes::Result;

/// How many of the trees that were last in use are kept.
const RECENT_TREES: usize = 64;
/// Every so many steps a tree is kept for good, which bounds the work of an undo.
const KEPT_INTERVAL: usize = 256;

/// One undo step: an edit with everything that is linked to it.
#[derive(Clone, Debug, Serialize)]
pub struct Step {
    /// What the user did: a path, a field's label or an action's.
    pub label: String,
    /// The values that changed.
    pub changes: Vec<Change>,
}

/// One undo step: an edit with everything that is linked to it.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(
    all(test, not(target_arch = "wasm32")),
    derive(ts_rs::TS),
    ts(rename = "Step")
)]
#[non_exhaustive]
pub struct ReportedStep {
    /// What the user did: a path, a field's label or an action's.
    pub label: String,
    /// The values that changed.
    pub changes: Vec<Change>,
    /// What named fields and actions did, in a player's words.
    pub reports: Vec<String>,
    /// The warnings that the step gave when it was made.
    pub warnings: Vec<String>,
}

/// The save after some steps.
pub(super) struct State {
    /// Only the original has none.
    before: Option<Rc<State>>,
    pub step: ReportedStep,
    pub done: Box<[AppliedEdit]>,
    pub view: View,
    /// How many steps lead here.
    depth: usize,
    copied: usize,
    root: RefCell<Option<Node>>,
    stable_paths: OnceCell<Vec<String>>,
}

impl State {
    /// A draft of the step after this state, whose tree is `tree`.
    pub fn draft(&self, tree: &Tree) -> Draft {
        let mut draft = Draft::new(tree);
        draft.copied = self.copied;
        draft
    }
}

/// A long chain of states would overflow the stack if each dropped the one before it.
impl Drop for State {
    fn drop(&mut self) {
        let mut before = self.before.take();
        while let Some(mut state) = before.and_then(Rc::into_inner) {
            before = state.before.take();
        }
    }
}

pub struct History {
    /// The original, as the format read it.
    as_read: Node,
    view: View,
    /// The original and the current root, both in `view`.
    original: Node,
    root: Node,
    current: Rc<State>,
    undo: Vec<Rc<State>>,
    redo: Vec<Rc<State>>,
    recent: RefCell<VecDeque<Weak<State>>>,
}

impl History {
    pub fn new(root: Node) -> Self {
        let current = Rc::new(State {
            before: None,
            step: ReportedStep::new(String::new(), Vec::new(), Vec::new()),
            done: Box::default(),
            view: View::default(),
            depth: 0,
            copied: 0,
            root: RefCell::new(Some(root.clone())),
            stable_paths: OnceCell::new(),
        });
        Self {
            as_read: root.clone(),
            view: View::default(),
            original: root.clone(),
            root,
            current,
            undo: Vec::new(),
            redo: Vec::new(),
            recent: RefCell::default(),
        }
    }

    pub fn root(&self) -> &Node {
        &self.root
    }

    pub fn original(&self) -> &Node {
        &self.original
    }

    pub fn view(&self) -> &View {
        &self.view
    }

    /// Shows every state in another view from now on.
    pub fn set_view(&mut self, view: View) -> Result<()> {
        let root = view.convert(&self.root_of(&self.current)?, &self.current.view)?;
        self.original = view.show(&self.as_read)?;
        (self.root, self.view) = (root, view);
        Ok(())
    }

    pub fn is_edited(&self) -> bool {
        self.current.depth > 0
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self) -> bool {
        let Some(Ok(left)) = self.undo.last().cloned().map(|state| self.enter(state)) else {
            return false;
        };
        self.undo.pop();
        self.redo.push(left);
        true
    }

    pub fn redo(&mut self) -> bool {
        let Some(Ok(left)) = self.redo.last().cloned().map(|state| self.enter(state)) else {
            return false;
        };
        self.redo.pop();
        self.undo.push(left);
        true
    }

    /// A draft of the next step, where `tree` is the current one.
    pub fn draft(&self, tree: &Tree) -> Draft {
        self.current.draft(tree)
    }

    /// Makes a draft the current state, unless it changed nothing.
    pub fn commit(&mut self, label: String, draft: Draft) -> Result<()> {
        if draft.changes.is_empty() {
            return Ok(());
        }
        self.go_on_to(self.state_after(&self.current, label, draft))
    }

    /// The steps from the original to the current state.
    pub fn steps(&self) -> Vec<ReportedStep> {
        let made = self.chain().into_iter().skip(1);
        made.map(|state| state.step.clone()).collect()
    }

    /// The edits of all those steps.
    pub fn edits(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        for state in self.chain() {
            edits.extend(state.done.iter().map(|done| done.edit.clone()));
        }
        edits
    }

    /// Calls `visit` with each edit and the tree that it was made on. `tree` is any of this save.
    pub fn each_edit(
        &self,
        tree: &Tree,
        visit: &mut dyn FnMut(&Tree, &Edit) -> Result<()>,
    ) -> Result<()> {
        let mut tree = tree.in_view(self.as_read.clone(), &View::default());
        for state in self.chain() {
            tree = tree.seen_through(&state.view)?;
            for done in &state.done {
                visit(&tree, &done.edit)?;
                for operation in &done.operations {
                    tree = tree.with_root(operation.redo(tree.root().node())?);
                }
            }
        }
        Ok(())
    }

    /// For each step, the stable paths of its first changes. `tree` is any tree of this save.
    pub fn stable_paths(&self, tree: &Tree) -> Result<Vec<Vec<String>>> {
        let mut all = Vec::new();
        for pair in self.chain().windows(2) {
            let (before, state) = (&pair[0], &pair[1]);
            let paths = match state.stable_paths.get() {
                Some(known) => known,
                None => {
                    let before = self.tree_of(before, tree)?.seen_through(&state.view)?;
                    let paths = stable_paths(&before, &state.done, &state.step.changes)?;
                    state.stable_paths.get_or_init(|| paths)
                }
            };
            all.push(paths.clone());
        }
        Ok(all)
    }

    /// The warnings of the steps, each once.
    pub fn warnings(&self) -> Vec<String> {
        let (chain, mut seen) = (self.chain(), FxHashSet::default());
        let warnings = chain.iter().flat_map(|state| &state.step.warnings);
        warnings
            .filter(|text| seen.insert(*text))
            .cloned()
            .collect()
    }

    /// This history with `change` made to the root of every state, so that undo and redo go on
    /// working. The change must leave each node that an edit reached at its index.
    pub fn map_roots(&self, change: &ChangeRoot) -> Result<Self> {
        let mut mapped = Self::new(change(&self.as_read)?);
        let mut copies = StateCopies {
            change,
            original: mapped.current.clone(),
            made: FxHashMap::default(),
        };
        for state in &self.undo {
            mapped.undo.push(copies.of(state)?);
        }
        for state in &self.redo {
            mapped.redo.push(copies.of(state)?);
        }
        mapped.set_view(self.view.clone())?;
        mapped.enter(copies.of(&self.current)?)?;
        Ok(mapped)
    }

    /// The states from the original to the current one.
    pub(super) fn chain(&self) -> Vec<Rc<State>> {
        let backwards = std::iter::successors(Some(&self.current), |state| state.before.as_ref());
        let mut chain: Vec<_> = backwards.cloned().collect();
        chain.reverse();
        chain
    }

    pub(super) fn state_after(&self, before: &Rc<State>, label: String, draft: Draft) -> Rc<State> {
        debug_assert!(draft.operations.is_empty(), "an edit was not finished");
        let state = Rc::new(State {
            before: Some(before.clone()),
            step: ReportedStep {
                warnings: draft.warnings,
                ..ReportedStep::new(label, draft.changes, draft.reports)
            },
            done: draft.done.into(),
            view: draft.tree.view().clone(),
            depth: before.depth + 1,
            copied: draft.copied,
            root: RefCell::new(None),
            stable_paths: OnceCell::new(),
        });
        self.keep(&state, draft.tree.root().node().clone());
        state
    }

    /// Moves to a new state, as one undo step.
    pub(super) fn go_on_to(&mut self, state: Rc<State>) -> Result<()> {
        let left = self.enter(state)?;
        self.undo.push(left);
        self.redo.clear();
        Ok(())
    }

    /// Makes `state` the current one, and returns the one that was.
    fn enter(&mut self, state: Rc<State>) -> Result<Rc<State>> {
        self.root = self.view.convert(&self.root_of(&state)?, &state.view)?;
        Ok(std::mem::replace(&mut self.current, state))
    }

    /// The tree of a state, in that state's view. `tree` is any tree of this save.
    pub(super) fn tree_of(&self, state: &Rc<State>, tree: &Tree) -> Result<Tree> {
        Ok(tree.in_view(self.root_of(state)?, &state.view))
    }

    fn root_of(&self, state: &Rc<State>) -> Result<Node> {
        let mut root = self.as_read.clone();
        let mut to_redo = Vec::new();
        for state in std::iter::successors(Some(state), |state| state.before.as_ref()) {
            if let Some(kept) = &*state.root.borrow() {
                root = kept.clone();
                break;
            }
            to_redo.push(state);
        }
        for state in to_redo.into_iter().rev() {
            if let Some(before) = &state.before {
                root = state.view.convert(&root, &before.view)?;
            }
            for operation in state.done.iter().flat_map(|done| &done.operations) {
                root = operation.redo(&root)?;
            }
            self.keep(state, root.clone());
        }
        Ok(root)
    }

    /// Gives `state` its tree, and lets go of the oldest one among the recent.
    fn keep(&self, state: &Rc<State>, root: Node) {
        state.root.replace(Some(root));
        if state.depth.is_multiple_of(KEPT_INTERVAL) {
            return;
        }
        let mut recent = self.recent.borrow_mut();
        recent.push_back(Rc::downgrade(state));
        if recent.len() > RECENT_TREES
            && let Some(oldest) = recent.pop_front().and_then(|state| state.upgrade())
        {
            oldest.root.take();
        }
    }
}

pub type ChangeRoot<'a> = dyn Fn(&Node) -> Result<Node> + 'a;

/// Copies of states for another original. They have no trees yet.
struct StateCopies<'a> {
    change: &'a ChangeRoot<'a>,
    original: Rc<State>,
    made: FxHashMap<*const State, Rc<State>>,
}

impl StateCopies<'_> {
    fn of(&mut self, state: &Rc<State>) -> Result<Rc<State>> {
        let mut copy = self.original.clone();
        let mut to_copy = Vec::new();
        for state in std::iter::successors(Some(state), |state| state.before.as_ref()) {
            if let Some(made) = self.made.get(&Rc::as_ptr(state)) {
                copy = made.clone();
                break;
            }
            if state.depth > 0 {
                to_copy.push(state);
            }
        }
        for state in to_copy.into_iter().rev() {
            let mut done = state.done.clone();
            for operation in done.iter_mut().flat_map(|done| &mut done.operations) {
                if let ([], Action::Replace(root)) = (&*operation.indexes, &mut operation.action) {
                    *root = state.view.show(&(self.change)(root)?)?;
                }
            }
            copy = Rc::new(State {
                before: Some(copy),
                step: state.step.clone(),
                done,
                view: state.view.clone(),
                depth: state.depth,
                copied: state.copied,
                root: RefCell::new(None),
                stable_paths: OnceCell::new(),
            });
            self.made.insert(Rc::as_ptr(state), copy.clone());
        }
        Ok(copy)
    }
}

impl ReportedStep {
    pub(crate) fn new(label: String, mut changes: Vec<Change>, mut reports: Vec<String>) -> Self {
        // Most steps have one change, and there may be tens of thousands of them.
        changes.shrink_to_fit();
        reports.shrink_to_fit();
        Self {
            label,
            changes,
            reports,
            warnings: Vec::new(),
        }
    }
}
