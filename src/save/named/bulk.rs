//! One edit on many rows. A row that refuses it is left as it was, and a warning names it.

use crate::{
    bytes::{Code, Error, Result, counted},
    game::Sheet,
    save::{Save, edit::is_named},
    tree::{Draft, Edit, Editor},
};

/// How many of the rows that were left a warning names.
const MOST_NAMED: usize = 20;
const UNDONE: &str = "setting a later row would take the value away again";

/// Makes one edit of a list in a draft.
type Make<'a> = &'a dyn Fn(&mut Draft, &Edit) -> Result<()>;

/// The name of a row that was left as it was, and why.
type Left = (String, String);

impl Save {
    /// Makes those of a list of edits that can be made, as one undo step. A warning names the rows
    /// that were left, and the step's label counts the others: `Set Dye: 5 of 6 rows`. It fails
    /// only if no edit can be made.
    pub fn apply_each(&mut self, label: &str, edits: &[Edit]) -> Result<Vec<String>> {
        let mut draft = self.draft_of(&[])?;
        let made = self.perform_each(&mut draft, edits, &|draft, edit| {
            self.perform(draft, edit)?;
            draft.finish_edit(edit.clone());
            Ok(())
        })?;
        Editor::check(self, &draft)?;
        let rows = counted(edits.len(), "row");
        let label = if made < edits.len() {
            format!("{label}: {made} of {rows}")
        } else {
            format!("{label}: {rows}")
        };
        self.commit(label, draft)
    }

    /// Gives how many of `edits` were made. An action that does not apply to its row is passed over
    /// without a warning.
    pub(in crate::save) fn perform_each(
        &self,
        draft: &mut Draft,
        edits: &[Edit],
        make: Make,
    ) -> Result<usize> {
        let sheet = self.sheet_of(&draft.tree);
        let mut edits: Vec<_> = edits.iter().collect();
        let applies = |edit: &&Edit| match edit {
            Edit::Run { path, .. } => !sheet.is_inapplicable(path),
            _ => true,
        };
        edits.retain(applies);
        let mut whole = draft.clone();
        if edits.iter().all(|edit| make(&mut whole, edit).is_ok()) && self.are_alike(&whole, &edits)
        {
            *draft = whole;
            return Ok(edits.len());
        }
        let (kept, left) = self.sift(draft, &sheet, &edits)?;
        for edit in &kept {
            make(draft, edit)?;
        }
        if !left.is_empty() {
            draft.warnings.push(left_warning(&left));
        }
        Ok(kept.len())
    }

    /// Whether the cells that were set hold one value, so that no edit has undone another.
    fn are_alike(&self, draft: &Draft, edits: &[&Edit]) -> bool {
        let sheet = self.sheet_of(&draft.tree);
        let mut values = edits.iter().filter_map(|edit| set_cell(&sheet, edit));
        let first = values.next();
        values.all(|(_, value)| first.as_ref().is_some_and(|(_, first)| *first == value))
    }

    /// Tries each edit in turn, and parts those that succeed and last from the others.
    fn sift<'a>(
        &self,
        draft: &Draft,
        before: &Sheet,
        edits: &[&'a Edit],
    ) -> Result<(Vec<&'a Edit>, Vec<Left>)> {
        let name_of = |edit: &Edit| before.row_title(edit.path()).unwrap_or(edit.path().into());
        let mut tree = draft.tree.clone();
        let (mut made, mut left) = (Vec::new(), Vec::new());
        let mut first_error: Option<Error> = None;
        for &edit in edits {
            let mut trial = self.history.draft(&tree);
            match self
                .perform(&mut trial, edit)
                .and_then(|()| Editor::check(self, &trial))
            {
                Ok(()) => {
                    tree = trial.tree;
                    made.push((edit, set_cell(&self.sheet_of(&tree), edit)));
                }
                Err(error) if error.code() == Code::Limit => return Err(error),
                Err(error) => {
                    left.push((name_of(edit), error.cause().into()));
                    first_error.get_or_insert(error);
                }
            }
        }
        if let (Some(error), true) = (first_error, made.is_empty()) {
            return Err(error);
        }
        let after = self.sheet_of(&tree);
        let mut kept = Vec::new();
        for (edit, once) in made {
            match (once, set_cell(&after, edit)) {
                (Some(once), Some(now)) if once.0 == now.0 && once.1 != now.1 => {
                    left.push((name_of(edit), UNDONE.into()));
                }
                _ => kept.push(edit),
            }
        }
        Ok((kept, left))
    }
}

/// The label and the JSON of the game's cell that an edit sets, if it sets one.
fn set_cell(sheet: &Sheet, edit: &Edit) -> Option<(String, String)> {
    match edit {
        Edit::Replace { path, .. } if is_named(path) => {
            Some((sheet.label_of(path).ok()?, sheet.get(path).ok()?))
        }
        _ => None,
    }
}

/// `Left unchanged: Cap, Hood (it cannot be dyed); Mask (another cause).`
fn left_warning(left: &[Left]) -> String {
    let named = &left[..left.len().min(MOST_NAMED)];
    let mut parts = Vec::new();
    for group in named.chunk_by(|one, other| one.1 == other.1) {
        let names: Vec<_> = group.iter().map(|(name, _)| name.as_str()).collect();
        parts.push(format!(
            "{} ({})",
            names.join(", "),
            group[0].1.trim_end_matches('.')
        ));
    }
    if named.len() < left.len() {
        parts.push(format!("and {} more", left.len() - named.len()));
    }
    format!("Left unchanged: {}.", parts.join("; "))
}
