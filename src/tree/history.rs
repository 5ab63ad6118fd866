//! Undo, redo, and taking back one edit among many.

use serde::Serialize;

use super::{
    Change, Draft, Node, Tree,
    draft::{Action, Operation},
};
use crate::bytes::{Result, bail};

/// One undo step: an edit with everything that is linked to it.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
pub struct Step {
    /// What the user did: a path, a field's label or an action's.
    pub label: String,
    /// The values that changed.
    pub changes: Vec<Change>,
    /// What named fields and actions did, in a player's words.
    pub reports: Vec<String>,
}

struct State {
    root: Node,
    /// The state that this one was made from, and how. Only the original has none.
    made: Option<(usize, Step, Vec<Operation>)>,
}

/// Every state that the save has been in. States share all but the nodes on an edit's path.
pub struct History {
    states: Vec<State>,
    current: usize,
    undo: Vec<usize>,
    redo: Vec<usize>,
}

impl History {
    pub fn new(root: Node) -> Self {
        Self {
            states: vec![State { root, made: None }],
            current: 0,
            undo: Vec::new(),
            redo: Vec::new(),
        }
    }

    pub fn root(&self) -> &Node {
        &self.states[self.current].root
    }

    pub fn is_edited(&self) -> bool {
        self.current != 0
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self) -> bool {
        self.undo
            .pop()
            .map(|state| self.redo.push(std::mem::replace(&mut self.current, state)))
            .is_some()
    }

    pub fn redo(&mut self) -> bool {
        self.redo
            .pop()
            .map(|state| self.undo.push(std::mem::replace(&mut self.current, state)))
            .is_some()
    }

    /// Makes a draft the current state, unless it changed nothing.
    pub fn commit(&mut self, label: String, draft: Draft) {
        if !draft.operations.is_empty() {
            let state = self.add(self.current, label, draft);
            self.move_to(state);
        }
    }

    /// The steps from the original to the current state.
    pub fn steps(&self) -> Vec<Step> {
        self.chain()
            .into_iter()
            .map(|(_, step, _)| step.clone())
            .collect()
    }

    /// Takes back one of `steps` by applying the later ones without it. This can be undone in turn.
    pub fn revert(&mut self, index: usize, tree: &Tree) -> Result<()> {
        let chain = self.chain();
        let Some(([.., (base, _, dropped)], later)) =
            chain.split_at_checked(index.saturating_add(1))
        else {
            bail!(
                NotFound,
                "there is no change {index} among the {}",
                chain.len()
            );
        };
        let depends =
            |operation: &Operation| dropped.iter().any(|dropped| builds_on(operation, dropped));
        if let Some((_, step, _)) = later
            .iter()
            .find(|(_, _, operations)| operations.iter().any(depends))
        {
            bail!(
                Unsupported,
                "a later change ({}) builds on this one; revert that first",
                step.label
            );
        }
        let mut state = *base;
        let later: Vec<_> = later
            .iter()
            .map(|(_, step, operations)| (step.label.clone(), operations.clone()))
            .collect();
        for (label, operations) in later {
            let mut draft = Draft::new(&tree.with_root(self.states[state].root.clone()));
            for Operation {
                parent,
                path,
                action,
                ..
            } in operations
            {
                match action {
                    Action::Replace(node) => draft.replace(&draft.tree.resolve(&path)?, node),
                    Action::Insert(index, node) => {
                        draft.insert_node(&draft.tree.resolve(&parent)?, index, node)
                    }
                    Action::Remove => draft.remove(&path),
                }?;
            }
            state = self.add(state, label, draft);
        }
        self.move_to(state);
        Ok(())
    }

    fn chain(&self) -> Vec<&(usize, Step, Vec<Operation>)> {
        let made = |state: usize| self.states[state].made.as_ref();
        let mut chain: Vec<_> =
            std::iter::successors(made(self.current), |(from, ..)| made(*from)).collect();
        chain.reverse();
        chain
    }

    fn add(&mut self, from: usize, label: String, draft: Draft) -> usize {
        let made = Some((
            from,
            Step {
                label,
                changes: draft.changes,
                reports: draft.reports,
            },
            draft.operations,
        ));
        self.states.push(State {
            root: draft.tree.root().node().clone(),
            made,
        });
        self.states.len() - 1
    }

    fn move_to(&mut self, state: usize) {
        self.undo.push(std::mem::replace(&mut self.current, state));
        self.redo.clear();
    }
}

/// Whether `later` could land elsewhere, or bring the edit back, if `earlier` had not happened.
fn builds_on(later: &Operation, earlier: &Operation) -> bool {
    let is_below = |path: &str, above: &str| {
        path.strip_prefix(above)
            .is_some_and(|rest| rest.starts_with(['/', '#']))
    };
    let both_replace = matches!(
        (&later.action, &earlier.action),
        (Action::Replace(_), Action::Replace(_))
    );
    (earlier.shifts && is_below(&later.path, &earlier.parent))
        || is_below(&later.path, &earlier.path)
        || (matches!(later.action, Action::Replace(_)) && is_below(&earlier.path, &later.path))
        || (later.path == earlier.path && !both_replace && !later.shifts)
}
