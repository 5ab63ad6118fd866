//! Changing an open save. Each call is one undo step, and changes nothing if it fails.
//!
//! Every call here only puts its arguments into an [`Edit`]. `perform.rs` does the rest.

use serde::Serialize;

use super::Save;
use crate::{
    bytes::{Code, Error, Result, error},
    codec::json::quoted,
    game::{
        Structural,
        rules::{self, Problem},
    },
    tree::{self, Change, Draft, Edit, Editor, Exporter, ReportedStep, Step},
};

/// What a list of edits would do.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Preview {
    /// The values that would change.
    pub changes: Vec<Change>,
    /// The [stable path](crate::Details::stable_path) of each of the first 256 changes.
    pub stable_paths: Vec<String>,
    /// What named fields and actions would do, in a player's words.
    pub reports: Vec<String>,
    /// What [`Save::apply`] would return.
    pub warnings: Vec<String>,
    /// The game's rules that would be broken, and are not now.
    pub problems: Vec<Problem>,
}

impl Save {
    /// Makes a list of edits as one undo step, and returns any warnings. If one fails, none is
    /// made, and [`Error::edit`] says which it was.
    pub fn apply(&mut self, edits: &[Edit]) -> Result<Vec<String>> {
        let draft = self.draft_of(edits)?;
        let mut changing = edits
            .iter()
            .filter(|edit| !matches!(edit, Edit::Test { .. }));
        let label = match (changing.next(), changing.count()) {
            (Some(only), 0) => self.label_of(only),
            (_, others) => format!("{} edits", others + 1),
        };
        self.commit(label, draft)
    }

    /// [`Save::apply`], with the label that the step gets among [`Save::changes`].
    pub fn apply_as(&mut self, label: &str, edits: &[Edit]) -> Result<Vec<String>> {
        let draft = self.draft_of(edits)?;
        self.commit(label.into(), draft)
    }

    /// [`Save::apply`] for the text of a patch, as [`Edit::parse_list`] reads it.
    pub fn apply_json(&mut self, patch: impl AsRef<[u8]>) -> Result<Vec<String>> {
        self.apply(&Edit::parse_list(patch.as_ref())?)
    }

    /// What [`Save::apply`] would do, or how it would fail. The save stays as it is.
    pub fn preview(&self, edits: &[Edit]) -> Result<Preview> {
        let draft = self.draft_of(edits)?;
        let mut problems = self.problems_in(&draft.tree);
        rules::mark_new(&mut problems, &self.problems_in(&self.tree));
        problems.retain(|problem| problem.is_new);
        Ok(Preview {
            problems,
            changes: draft.changes().to_vec(),
            stable_paths: draft.stable_paths(&self.tree)?,
            reports: draft.reports,
            warnings: draft.warnings,
        })
    }

    /// Everything applied so far. Applied to the original, it gives the same file.
    pub fn edits(&self) -> Vec<Edit> {
        self.history.edits()
    }

    /// Sets the value at `path` from JSON, and returns any warnings. An object sets the fields that
    /// it names and leaves the others.
    pub fn set(&mut self, path: &str, json: &str) -> Result<Vec<String>> {
        self.make(Edit::replace_json(path, json))
    }

    /// [`Save::set`] for what a person typed: JSON, or else a bare word for text or an enum.
    pub fn set_typed(&mut self, path: &str, typed: &str) -> Result<Vec<String>> {
        let as_json = match self.set(path, typed) {
            Ok(warnings) => return Ok(warnings),
            Err(error) => error,
        };
        let is_json = as_json.code() != Code::Syntax;
        if is_json && typed.trim_start().starts_with(['"', '[', '{']) {
            return Err(as_json);
        }
        match self.set(path, &quoted(typed)) {
            Err(_) if is_json => Err(as_json),
            as_text => as_text,
        }
    }

    /// Replaces the content of a blob, an array of plain data, or undecoded bytes.
    pub fn set_bytes(&mut self, path: &str, bytes: &[u8]) -> Result<Vec<String>> {
        self.check_writable()?;
        self.refuse_named(path)?;
        let json = tree::bytes_as_json(&self.tree.resolve(path)?, bytes)?;
        self.set(path, &json)
    }

    /// Adds an element before the index that ends `path` (`-` appends), a map's entry under that
    /// key, or a property of that name. An element's `json` is its value; a property's is
    /// `{"type": …, "value": …}`. On a game's table, `@table/-` runs the game's own action.
    pub fn insert(&mut self, path: &str, json: Option<&str>) -> Result<Vec<String>> {
        self.check_writable()?;
        if is_named(path) {
            self.sheet().action_for(path, Structural::Insert)?;
        } else if !path.is_empty() && Draft::new(&self.tree).occupant(path)?.is_some() {
            let cause = "a property of this name, or an entry with this key, is already there";
            return Err(error!(InvalidValue, "{cause}").below(path));
        } else {
            self.tree.resolve_parent(path)?;
        }
        self.make(match json {
            Some(json) => Edit::add(path, json),
            None => Edit::add_blank(path),
        })
    }

    /// Inserts a copy of an element after it. On a game's row, it runs the game's own action.
    pub fn duplicate(&mut self, path: &str) -> Result<Vec<String>> {
        self.check_writable()?;
        if is_named(path) {
            let action = self.sheet().action_for(path, Structural::Duplicate)?;
            return self.run(&action, None);
        }
        let element = self.tree.resolve_member(path)?;
        self.make(Edit::Copy {
            from: element.path(),
            path: tree::path_after(&element)?,
        })
    }

    /// Removes an element, a map entry, a set member or a property. On a game's row, it runs the
    /// game's own action.
    pub fn remove(&mut self, path: &str) -> Result<Vec<String>> {
        self.make(Edit::remove(path))
    }

    /// Sets a flag to the default that an attached GameDataList gives.
    pub fn reset(&mut self, path: &str) -> Result<Vec<String>> {
        let Some(default) = self.details(path)?.default else {
            let cause = "no default is known; attach the game's GameDataList";
            return Err(error!(NeedsCompanion, "{cause}").below(path));
        };
        // A named field can take the flag's default only if it shows the flag as it is.
        if is_named(path) && self.get(path)? != Exporter::plain_text(&self.place(path)?)? {
            self.refuse_named(path)?;
        }
        self.set(path, &default)
    }

    /// Runs one of the game's actions, such as `@cure` or `@mounts/0/clone`.
    pub fn run(&mut self, action: &str, input: Option<&str>) -> Result<Vec<String>> {
        self.make(Edit::run(action, input))
    }

    /// The steps so far, oldest first.
    pub fn changes(&self) -> Vec<Step> {
        let without_reports = |step: ReportedStep| Step {
            label: step.label,
            changes: step.changes,
        };
        self.steps().into_iter().map(without_reports).collect()
    }

    /// [`Save::changes`], with what each step did in a player's words.
    pub fn steps(&self) -> Vec<ReportedStep> {
        self.history.steps()
    }

    /// For each of [`Save::changes`], the [stable paths](crate::Details::stable_path) that the
    /// first 256 of its values had when it was made.
    pub fn stable_paths(&self) -> Result<Vec<Vec<String>>> {
        self.history.stable_paths(&self.tree)
    }

    /// The warnings that the steps so far gave, each once.
    pub fn edit_warnings(&self) -> Vec<String> {
        self.history.warnings()
    }

    /// Makes the save what it would be if one of [`Save::changes`] had never been made. If a later
    /// step would then hit something else, it refuses and names that step.
    pub fn revert(&mut self, index: usize) -> Result<()> {
        let reverted = self.history.without(index, &self.tree, self)?;
        self.history.commit_revert(reverted)?;
        self.refresh();
        Ok(())
    }

    /// Takes back the last step. Returns whether there was one.
    pub fn undo(&mut self) -> bool {
        let has_moved = self.history.undo();
        if has_moved {
            self.refresh();
        }
        has_moved
    }

    /// Applies the last undone step again. Returns whether there was one.
    pub fn redo(&mut self) -> bool {
        let has_moved = self.history.redo();
        if has_moved {
            self.refresh();
        }
        has_moved
    }

    /// One edit as a step of its own.
    pub(super) fn make(&mut self, edit: Edit) -> Result<Vec<String>> {
        let draft = self.draft_of(std::slice::from_ref(&edit));
        self.commit(self.label_of(&edit), draft.map_err(Error::alone)?)
    }

    pub(super) fn draft_of(&self, edits: &[Edit]) -> Result<Draft> {
        self.check_writable()?;
        let mut draft = self.history.draft(&self.tree);
        for (index, edit) in edits.iter().enumerate() {
            self.perform(&mut draft, edit)
                .map_err(|error| error.in_edit(index))?;
            draft.finish_edit(edit.clone());
        }
        Editor::check(self, &draft).map_err(|error| error.in_edit(edits.len() - 1))?;
        Ok(draft)
    }

    pub(super) fn commit(&mut self, label: String, draft: Draft) -> Result<Vec<String>> {
        let warnings = draft.warnings.clone();
        self.history.commit(label, draft)?;
        self.refresh();
        Ok(warnings)
    }

    /// Bytes and documents go straight to a node, and so past whatever the game keeps in step.
    pub(super) fn refuse_named(&self, path: &str) -> Result<()> {
        if !is_named(path) {
            return Ok(());
        }
        let pointer = self.place(path)?.path();
        Err(error!(
            Unsupported,
            "this edit would go past the game's own checks, so it takes a pointer and not a name; \
             the value lies at {pointer}"
        )
        .below(path))
    }
}

/// Whether a path is the id of a game's field, row or action.
pub(super) fn is_named(path: &str) -> bool {
    path.starts_with('@')
}
