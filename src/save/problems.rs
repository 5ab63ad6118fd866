//! Checking a save against its game's rules.

use super::Save;
use crate::{
    game::rules::{self, Findings, Problem},
    tree::Tree,
};

impl Save {
    /// The rules of the game that the save breaks. A rule is what holds in every save that was
    /// examined: evidence, and no proof that the game accepts a file.
    pub fn problems(&self) -> Vec<Problem> {
        let mut problems = self.problems_in(&self.tree);
        if self.history.is_edited() && !problems.is_empty() {
            let original = &self.described.original_problems;
            let original = original.get_or_init(|| self.problems_in(&self.original_tree()));
            rules::mark_new(&mut problems, original);
        }
        problems.retain(|problem| problem.is_new || !problem.only_if_new);
        problems
    }

    /// The problems that the edits have brought.
    pub(super) fn new_problems(&self) -> Vec<Problem> {
        if !self.history.is_edited() {
            return Vec::new();
        }
        self.problems()
            .into_iter()
            .filter(|problem| problem.is_new)
            .collect()
    }

    pub(super) fn problems_in(&self, tree: &Tree) -> Vec<Problem> {
        let mut findings = Findings::default();
        if let Some(game) = self.game {
            (game.check_rules)(tree.root(), &mut findings);
        }
        self.sheet_of(tree).check_rules(&mut findings);
        findings.into_problems()
    }
}
