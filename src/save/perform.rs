//! Dispatches an [`Edit`] and runs the guards. Every click, call, patch and revert ends here.
//!
//! An edit on a pointer goes to the tree. An edit on an `@` id goes to the game, and never to the
//! node that the id is shown from: only the game knows what must change with it.

use super::{Save, edit::is_named};
use crate::{
    bytes::{Code, Result, bail, error},
    codec::json::{Document, Json, JsonText, Kind, quoted},
    game::{Sheet, Structural},
    tree::{self, Draft, Edit, Editor, Place, Plain, Tree, ValueForm},
};

impl Editor for Save {
    fn perform(&self, draft: &mut Draft, edit: &Edit) -> Result<()> {
        if let Edit::Omissible(omissible) = edit {
            return match draft.prepare(omissible)? {
                Some(edit) => self.perform(draft, &edit),
                None => Ok(()),
            };
        }
        warn_of_ambiguity(draft, edit);
        let Some(mut paths) = self.expand(draft, edit)? else {
            return self.perform_one(draft, edit);
        };
        match edit {
            Edit::Test { path, value } if paths.is_empty() => {
                return test_failed(path, parse(value, path)?.root(), "nothing");
            }
            _ if paths.is_empty() => draft.warn(format!("Nothing matches {}.", edit.path())),
            // Last first, so that the positions of those still to come stay as they are.
            Edit::Remove { .. } | Edit::Run { .. } => paths.reverse(),
            _ => {}
        }
        let mut edits = paths.into_iter().map(|path| edit.with_path(path));
        let make = |draft: &mut Draft, edit: &Edit| self.perform_one(draft, edit);
        if is_named(edit.path()) && matches!(edit, Edit::Replace { .. } | Edit::Run { .. }) {
            let edits: Vec<_> = edits.collect();
            return self.perform_each(draft, &edits, &make).map(drop);
        }
        edits.try_for_each(|edit| make(draft, &edit))
    }

    fn check(&self, draft: &Draft) -> Result<()> {
        self.guard_draft(draft)
    }

    fn is_same_target(&self, id: &str, one: &Tree, other: &Tree) -> bool {
        self.sheet_of(one).same_target(&self.sheet_of(other), id)
    }

    fn row_nodes(&self, id: &str, tree: &Tree) -> Vec<Place> {
        let sheet = self.sheet_of(tree);
        let ends = id.match_indices('/').map(|(end, _)| end).chain([id.len()]);
        // An id has a table and a row by turns, so every second step ends a row's id.
        let rows = ends.skip(1).step_by(2).map(|end| &id[..end]);
        rows.filter_map(|row| tree.resolve(&sheet.path_of(row).ok()?).ok())
            .collect()
    }
}

impl Save {
    /// The paths that the wildcards of an edit stand for, or `None` if it has none.
    fn expand(&self, draft: &mut Draft, edit: &Edit) -> Result<Option<Vec<String>>> {
        if matches!(edit, Edit::Add { .. }) || edit.source().is_some() {
            return Ok(None);
        }
        if is_named(edit.path()) && edit.path().contains("/*") {
            return Ok(self.sheet_of(&draft.tree).expand(edit.path()));
        }
        let mut matches = match draft.tree.expand(edit.path()) {
            Ok(Some(matches)) => matches,
            Ok(None) => return Ok(None),
            // A test fails in its own way on what is not there.
            Err(error) if error.code() == Code::NotFound && matches!(edit, Edit::Test { .. }) => {
                return Ok(Some(Vec::new()));
            }
            Err(error) => return Err(error),
        };
        match (edit, &matches.missing[..]) {
            (_, []) => {}
            (Edit::Test { .. }, _) => matches.found.append(&mut matches.missing),
            (_, [only]) => draft.warn(format!("{only} does not exist, and was left out.")),
            (_, [first, others @ ..]) => draft.warn(format!(
                "{first} and {} more do not exist, and were left out.",
                others.len()
            )),
        }
        Ok(Some(matches.found))
    }

    fn perform_one(&self, draft: &mut Draft, edit: &Edit) -> Result<()> {
        let is_for_the_game = matches!(edit, Edit::Run { .. })
            || is_named(edit.path())
            || edit.source().is_some_and(is_named);
        let before = draft.tree.clone();
        let first_change = draft.changes().len();
        if is_for_the_game {
            self.perform_named(&self.sheet_of(&before), draft, edit)?;
        } else {
            self.perform_raw(draft, edit)?;
            self.guard_raw_edit(&before, draft, first_change)?;
        }
        self.guard_edit(&before, draft, first_change)
    }

    fn perform_raw(&self, draft: &mut Draft, edit: &Edit) -> Result<()> {
        match edit {
            Edit::Test { path, value } => test_node(&draft.tree, path, parse(value, path)?.root()),
            Edit::Replace { path, value, form } => match form {
                None => draft.set(path, Document::parse(&compact(value, path)?)?.root()),
                Some(ValueForm::Document) => self.import_document(draft, path, value),
                Some(ValueForm::Blank) => {
                    Err(error!(InvalidValue, "only an add can be blank").below(path))
                }
            },
            Edit::Add { path, value, form } => match form {
                None => draft.add(path, Document::parse(&compact(value, path)?)?.root()),
                Some(ValueForm::Document) => self.add_document(draft, path, value),
                Some(ValueForm::Blank) => draft.insert(path, None),
            },
            Edit::Remove { path } => draft.remove(path),
            Edit::Move { from, path } => draft.relocate(from, path),
            Edit::Copy { from, path } => draft.copy(from, path),
            Edit::Run { path, .. } => Err(error!(NotFound, "there is no such action").below(path)),
            Edit::Omissible(_) => self.perform(draft, edit),
        }
    }

    fn perform_named(&self, sheet: &Sheet, draft: &mut Draft, edit: &Edit) -> Result<()> {
        match edit {
            Edit::Test { path, value } => test_named(sheet, path, parse(value, path)?.root()),
            Edit::Replace {
                path,
                form: Some(_),
                ..
            }
            | Edit::Add {
                path,
                form: Some(ValueForm::Document),
                ..
            } => self.refuse_named(path),
            Edit::Replace { path, value, .. } => set_named(sheet, draft, path, value),
            Edit::Add { path, value, .. } if sheet.label_of(path).is_ok() => {
                set_named(sheet, draft, path, value)
            }
            Edit::Add { path, value, .. } => {
                let action = sheet.action_for(path, Structural::Insert)?;
                let input =
                    input_of(parse(value, path)?.root()).map_err(|error| error.below(path))?;
                sheet.run(&action, &input, draft, self)
            }
            Edit::Remove { path } => {
                let action = sheet.action_for(path, Structural::Remove)?;
                sheet.run(&action, "", draft, self)
            }
            Edit::Copy { from, path } => self.copy_named(sheet, draft, from, path),
            Edit::Move { from, .. } => {
                Err(error!(Unsupported, "a game's fields and rows cannot be moved").below(from))
            }
            Edit::Run { path, value } => {
                sheet.run(path, value.as_deref().unwrap_or_default(), draft, self)
            }
            Edit::Omissible(_) => self.perform(draft, edit),
        }
    }

    /// Copies a field's value to or from a pointer or another field, or a row within its table.
    fn copy_named(&self, sheet: &Sheet, draft: &mut Draft, from: &str, path: &str) -> Result<()> {
        if is_named(from) && sheet.label_of(from).is_err() {
            let action = sheet.action_for(from, Structural::Duplicate)?;
            let table_of = |id| str::rsplit_once(id, '/').unwrap_or_default().0;
            if table_of(from) != table_of(path) {
                let cause = "a row can only be copied within its own table";
                return Err(error!(Unsupported, "{cause}").below(path));
            }
            return sheet.run(&action, "", draft, self);
        }
        let value = if is_named(from) {
            sheet.get(from)?
        } else {
            tree::Exporter::plain_text(&draft.tree.resolve(from)?)?
        };
        self.perform(draft, &Edit::add(path, &value))
    }

    /// What an edit is called among the steps.
    pub(super) fn label_of(&self, edit: &Edit) -> String {
        let (edit, path) = (edit.without_omissions(), edit.path());
        let action_label = |structural| {
            let action = self.sheet().action_for(path, structural)?;
            self.sheet().action_label(&action)
        };
        let label = match edit {
            Edit::Replace { form: Some(_), .. } if path.is_empty() => {
                Ok("Import into the save".into())
            }
            Edit::Replace { form: Some(_), .. } => Ok(format!("Import into {path}")),
            Edit::Copy { from, .. } | Edit::Move { from, .. } => Ok(from.clone()),
            _ if !is_named(path) => Ok(path.into()),
            Edit::Run { .. } => self.sheet().action_label(path),
            Edit::Add { .. } => action_label(Structural::Insert),
            Edit::Remove { .. } => action_label(Structural::Remove),
            _ => self.sheet().label_of(path),
        };
        label.unwrap_or_else(|_| path.into())
    }
}

fn warn_of_ambiguity(draft: &mut Draft, edit: &Edit) {
    // The last step of an insertion is a gap between entries, which no key could mean.
    let meant = match edit {
        Edit::Add { path, .. } | Edit::Copy { path, .. } | Edit::Move { path, .. } => {
            path.rsplit_once('/').unwrap_or_default().0
        }
        _ => edit.path(),
    };
    for path in edit.source().into_iter().chain([meant]) {
        if let Some(warning) = draft.tree.ambiguity(path).filter(|_| !is_named(path)) {
            draft.warn(warning);
        }
    }
}

fn parse<'a>(value: &'a JsonText, path: &str) -> Result<Document<'a>> {
    value.parse().map_err(|error| error.below(path))
}

fn compact(value: &JsonText, path: &str) -> Result<Vec<u8>> {
    value.compact().map_err(|error| error.below(path))
}

fn set_named(sheet: &Sheet, draft: &mut Draft, id: &str, value: &JsonText) -> Result<()> {
    let value = Plain::import(parse(value, id)?.root()).map_err(|error| error.below(id))?;
    sheet.set(id, value, draft)
}

/// The input of a table's action for adding a row.
fn input_of(json: Json) -> Result<String> {
    match json.kind() {
        Kind::Null => Ok(String::new()),
        Kind::Array | Kind::Object => bail!(
            InvalidValue,
            "the game makes the new row, so give only what its action asks for, as text"
        ),
        _ => Ok(Plain::import(json)?.to_string()),
    }
}

fn test_node(tree: &Tree, path: &str, wanted: Json) -> Result<()> {
    match tree.resolve(path) {
        Ok(place) if place.holds(wanted) => Ok(()),
        Ok(place) => test_failed(path, wanted, &in_short(&place)),
        Err(error) if error.code() == Code::NotFound => test_failed(path, wanted, "nothing"),
        Err(error) => Err(error),
    }
}

/// A value for a message. Text has its quotes, or `"10"` would read as the number.
fn in_short(place: &Place) -> String {
    match place.wording().plain() {
        Some(Plain::Text(_)) => quoted(&tree::preview(place)),
        _ => tree::preview(place),
    }
}

fn test_named(sheet: &Sheet, id: &str, wanted: Json) -> Result<()> {
    let found = match sheet.get(id) {
        Err(error) if error.code() == Code::NotFound => return test_failed(id, wanted, "nothing"),
        found => found?,
    };
    let found = Document::parse(found.as_bytes())?;
    if found.root().means_the_same_as(wanted) {
        return Ok(());
    }
    test_failed(id, wanted, &found.root().in_short())
}

fn test_failed(path: &str, wanted: Json, found: &str) -> Result<()> {
    let wanted = wanted.in_short();
    Err(error!(
        TestFailed,
        "these edits are not for this save: they expect {wanted} here, and it has {found}"
    )
    .below(path))
}
