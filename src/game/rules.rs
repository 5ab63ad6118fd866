//! Rules: what holds in every save of a game that was examined. They are checked apart from the
//! edits, so they catch the mistakes of actions, raw edits and hand-edited documents alike.

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::tree::{Edit, Place, Plain};

/// A badly broken save must not bury the page, or the terminal, in one rule's problems.
const MOST_OF_ONE_RULE: usize = 1000;

/// A broken rule.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Problem {
    /// The rule's id.
    pub rule: &'static str,
    /// The node that breaks it.
    pub path: String,
    /// What is wrong, in a player's words.
    pub message: String,
    /// Edits that mend it, if there is a sure way.
    pub fix: Option<Vec<Edit>>,
    /// Whether the save did not have it when it was opened.
    pub is_new: bool,
    #[serde(skip)]
    pub(crate) only_if_new: bool,
}

/// Where a game's rules report.
#[derive(Default)]
pub struct Findings {
    problems: Vec<Problem>,
}

impl Findings {
    pub fn add(&mut self, rule: &'static str, place: &Place, message: impl Into<String>) {
        self.push(rule, place.path(), message.into(), None);
    }

    /// A problem that is listed only if the edits brought it: for what is merely unknown to us.
    pub fn add_if_new(&mut self, rule: &'static str, place: &Place, message: impl Into<String>) {
        self.add(rule, place, message);
        if let Some(added) = self.problems.last_mut().filter(|last| last.rule == rule) {
            added.only_if_new = true;
        }
    }

    pub(super) fn add_at(&mut self, rule: &'static str, path: String, message: String) {
        self.push(rule, path, message, None);
    }

    pub fn add_with_fix(
        &mut self,
        rule: &'static str,
        place: &Place,
        message: impl Into<String>,
        fix: Vec<Edit>,
    ) {
        self.push(rule, place.path(), message.into(), Some(fix));
    }

    /// A problem that is mended by setting the node to `right`.
    pub fn add_with_value(
        &mut self,
        rule: &'static str,
        place: &Place,
        message: impl Into<String>,
        right: impl Into<Plain>,
    ) {
        let fix = vec![Edit::replace(place.path(), right)];
        self.push(rule, place.path(), message.into(), Some(fix));
    }

    /// A problem at each node whose key an earlier one has. `message` is given the key.
    pub fn add_repeats(
        &mut self,
        rule: &'static str,
        keyed: impl IntoIterator<Item = (String, Place)>,
        message: impl Fn(&str) -> String,
    ) {
        let mut seen = FxHashSet::default();
        for (key, place) in keyed {
            if let Some(key) = seen.replace(key) {
                self.push(rule, place.path(), message(&key), None);
            }
        }
    }

    fn push(&mut self, rule: &'static str, path: String, message: String, fix: Option<Vec<Edit>>) {
        let so_far = self
            .problems
            .iter()
            .filter(|problem| problem.rule == rule)
            .count();
        if so_far < MOST_OF_ONE_RULE {
            self.problems.push(Problem {
                rule,
                path,
                message,
                fix,
                is_new: false,
                only_if_new: false,
            });
        }
    }

    pub fn into_problems(self) -> Vec<Problem> {
        self.problems
    }
}

/// Marks the problems that are not among `original`. An edit can move an old problem to another
/// path or change a number in its message, so either may differ, but not both.
pub fn mark_new(problems: &mut [Problem], original: &[Problem]) {
    let tests: [fn(&Problem, &Problem) -> bool; 3] = [
        |old, new| old.path == new.path && old.message == new.message,
        |old, new| old.message == new.message,
        |old, new| old.path == new.path,
    ];
    let mut unmatched: Vec<&Problem> = original.iter().collect();
    for problem in problems.iter_mut() {
        problem.is_new = true;
    }
    for is_same in tests {
        for problem in problems.iter_mut().filter(|problem| problem.is_new) {
            let is_its_twin = |old: &&Problem| old.rule == problem.rule && is_same(old, problem);
            if let Some(position) = unmatched.iter().position(is_its_twin) {
                unmatched.swap_remove(position);
                problem.is_new = false;
            }
        }
    }
}
