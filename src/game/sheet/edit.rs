//! Setting a named field and running an action.

use super::{Bound, Scope, Sheet};
use crate::{
    bytes::{Error, Result, bail, error},
    game::{
        Action, Cell, Choice, Control, Download, expect_number,
        form::{ActionForm, Effect},
        lens, member_name,
    },
    tree::{Draft, Edit, Editor, Plain},
};

/// An edit that adds or removes something.
#[derive(Clone, Copy)]
pub enum Structural {
    Insert,
    Duplicate,
    Remove,
}

/// An action, with the scope whose subject it is given.
struct Runnable<'a> {
    scope: Scope<'a>,
    form: &'a ActionForm,
    label: String,
}

impl Sheet {
    /// `Weapons, Master Sword: Durability`.
    fn label_in(&self, scope: &Scope, table: Option<&str>, own: &str) -> String {
        let outermost = scope.trail.first().map(|row| row.table.form.label.clone());
        let titles = scope.trail.iter().map(|row| self.title(row));
        let context: Vec<_> = outermost
            .into_iter()
            .chain(titles)
            .chain(table.map(String::from))
            .collect();
        if context.is_empty() {
            own.into()
        } else {
            format!("{}: {own}", context.join(", "))
        }
    }

    pub fn label_of(&self, id: &str) -> Result<String> {
        let (scope, bound) = self.field(id)?;
        Ok(self.label_in(&scope, None, &bound.column.label))
    }

    pub fn set(&self, id: &str, value: Plain, draft: &mut Draft) -> Result<()> {
        let (scope, bound) = self.field(id)?;
        let value = self
            .accept(&bound, value, &mut draft.warnings)
            .map_err(|error| at_id(error, id))?;
        let Bound { column, cell } = bound;
        if value != cell.value {
            let mut new = Cell::fixed(value.clone());
            new.options = cell.options.clone();
            let [old, new] =
                [cell.clone(), new].map(|cell| column.show(&self.with_name(&column, cell)));
            let [old, new] = [old, new].map(|text| {
                if text.is_empty() {
                    "nothing".into()
                } else {
                    text
                }
            });
            let label = self.label_in(&scope, None, &column.label);
            draft.reports.push(format!("{label}: {old} → {new}"));
            warn_of_guess(&column.label, column.guess, draft);
        }
        cell.set(draft, &value).map_err(|error| at_id(error, id))
    }

    /// The value to store for what the user gave, who may give a thing by its name.
    fn accept(&self, bound: &Bound, given: Plain, warnings: &mut Vec<String>) -> Result<Plain> {
        let Bound { column, cell } = bound;
        if given == cell.value || !cell.editable {
            return Ok(given);
        }
        let text = given.to_string();
        if let Some(spelling) = column
            .spellings
            .iter()
            .find(|known| known.label.eq_ignore_ascii_case(&text))
        {
            return Ok(spelling.value.clone());
        }
        let value = match &column.catalogue {
            Some(id) => self.catalogue(id)?.id_for(given, warnings)?,
            None => given,
        };
        match (column.control, &value) {
            // A 64-bit integer is text, which the tree checks.
            (Control::Number, Plain::Text(_)) if matches!(cell.value, Plain::Text(_)) => {}
            (Control::Number, _) => {
                let number = expect_number(&value)?;
                if let Some((least, greatest)) = cell.limits.or(column.usual)
                    && !(least..=greatest).contains(&number)
                {
                    let [least, greatest] = [least, greatest].map(Plain::Number);
                    warnings.push(format!(
                        "{} is usually from {least} to {greatest}. The game may not expect \
                         {value}.",
                        column.label
                    ));
                }
            }
            (Control::Toggle, Plain::Bool(_)) | (Control::Text, Plain::Text(_)) => {}
            (Control::Toggle, _) => {
                bail!(
                    InvalidValue,
                    "expected true or false, found {}",
                    value.to_json()
                )
            }
            // A lens cannot know the type of a column that had no rows.
            (Control::Text, _) if matches!(cell.value, Plain::Number(_) | Plain::Bool(_)) => {}
            (Control::Text, _) => bail!(InvalidValue, "expected text, found {value}"),
            (Control::Choice, _) => {
                let offered = cell.options.as_ref().unwrap_or(&column.choices);
                return choose(offered, &value)
                    .or_else(|refusal| choose(&column.choices, &value).or(Err(refusal)));
            }
        }
        Ok(value)
    }

    fn runnable(&self, id: &str) -> Result<Runnable<'_>> {
        let (scope, rest) = self.locate(id);
        let found = match rest.split_once('/') {
            Some((table, name)) if self.table_in(&scope, table).is_some() => {
                let table = scope.tables().find(|form| form.id == table);
                let mut actions = table.into_iter().flat_map(|table| &table.actions);
                let action = actions.find(|known| known.action.id == name);
                action.map(|action| (action, table.map(|table| &*table.label)))
            }
            _ => {
                let mut actions = scope.forms.iter().flat_map(|form| &form.actions);
                actions
                    .find(|known| known.action.id == rest)
                    .map(|action| (action, None))
            }
        };
        let Some((form, table)) = found else {
            let known = self.action_ids(&scope);
            let known = if known.is_empty() {
                "none".into()
            } else {
                known.join(", ")
            };
            let id = format!("@{}", id.trim_start_matches('@'));
            return Err(
                error!(NotFound, "this save has no such action; it has {known}").below(&id),
            );
        };
        let label = self.label_in(&scope, table, &form.action.label);
        if !form.applies_to(&*scope.subject) {
            return Err(error!(Unsupported, "{label} does not apply here").below(id));
        }
        Ok(Runnable { scope, form, label })
    }

    fn action_ids(&self, scope: &Scope) -> Vec<String> {
        let mut ids = Vec::new();
        for known in scope.forms.iter().flat_map(|form| &form.actions) {
            ids.push(format!("{}{}", scope.prefix, known.action.id));
        }
        for table in self.tables_in(scope) {
            for known in &table.form.actions {
                ids.push(format!("{}/{}", table.id, known.action.id));
            }
            for known in &table.form.row.actions {
                ids.push(format!("{}/N/{}", table.id, known.action.id));
            }
        }
        ids
    }

    pub fn action(&self, id: &str) -> Result<Action> {
        Ok(self.runnable(id)?.form.action.clone())
    }

    pub fn action_label(&self, id: &str) -> Result<String> {
        Ok(self.runnable(id)?.label)
    }

    /// A lens's action is a list of edits, which `editor` makes.
    pub fn run(&self, id: &str, input: &str, draft: &mut Draft, editor: &dyn Editor) -> Result<()> {
        let Runnable { scope, form, label } = self.runnable(id)?;
        let action = &form.action;
        let input = self
            .accept_input(action, input, &mut draft.warnings)
            .map_err(|error| at_id(error, id))?;
        let reports_before = draft.reports.len();
        match &form.effect {
            Effect::Edit(run) => run(&*scope.subject, &input, draft)?,
            Effect::Edits(edits) => {
                for edit in edits.iter() {
                    self.refuse_nested(edit).map_err(|error| error.below(id))?;
                    editor.perform(draft, &lens::with_pointers(edit, draft.tree.root()))?;
                }
            }
            Effect::Download(_) => {
                return Err(error!(
                    Unsupported,
                    "this changes nothing and gives a file; download it"
                )
                .below(id));
            }
        }
        if draft.reports.len() == reports_before {
            draft.reports.push(label);
        }
        warn_of_guess(&action.label, action.guess, draft);
        Ok(())
    }

    /// Actions that ran each other could go on for ever.
    fn refuse_nested(&self, edit: &Edit) -> Result<()> {
        if let Edit::Run { path, .. } = edit
            && let Effect::Edits(_) = self.runnable(path)?.form.effect
        {
            bail!(
                Unsupported,
                "a lens's action cannot run {path}, which is a lens's too"
            );
        }
        Ok(())
    }

    fn accept_input(
        &self,
        action: &Action,
        input: &str,
        warnings: &mut Vec<String>,
    ) -> Result<String> {
        let given = Plain::from(input.trim());
        if let Some(id) = &action.catalogue {
            return Ok(self.catalogue(id)?.id_for(given, warnings)?.to_string());
        }
        if action.choices.is_empty() {
            return Ok(input.into());
        }
        Ok(choose(&action.choices, &given)?.to_string())
    }

    pub fn download(&self, id: &str) -> Result<Download> {
        let Runnable { scope, form, .. } = self.runnable(id)?;
        match &form.effect {
            Effect::Download(make) => make(&*scope.subject),
            Effect::Edit(_) | Effect::Edits(_) => {
                Err(error!(Unsupported, "this action gives no file; run it").below(id))
            }
        }
    }

    /// The id of the action that makes a structural edit on `id`. Only the game knows what goes
    /// with a row, so with no such action the edit is refused, and never made on the row's node.
    pub fn action_for(&self, id: &str, edit: Structural) -> Result<String> {
        let (scope, rest) = self.locate(id);
        let is_row = rest.is_empty() && !scope.trail.is_empty();
        let table = self.table_in(&scope, rest.strip_suffix("/-").unwrap_or(rest));
        if !is_row && table.is_none() {
            self.field(id)?;
        }
        let (names, done): (&[&str], _) = match edit {
            Structural::Insert => (&["add"], "added"),
            Structural::Duplicate => (&["duplicate", "clone"], "duplicated"),
            Structural::Remove => (&["remove"], "removed"),
        };
        let (actions, prefix) = match (edit, scope.trail.last(), table) {
            (Structural::Insert, _, Some(table)) => (&table.form.actions, format!("{}/", table.id)),
            (Structural::Insert, ..) => {
                let error = error!(
                    Unsupported,
                    "the game chooses where a new row goes; add it at @table/-"
                );
                return Err(error.below(id));
            }
            (_, Some(row), _) if is_row => (&row.table.form.row.actions, scope.prefix.clone()),
            _ => return Err(error!(Unsupported, "only a row of a table can be {done}").below(id)),
        };
        match actions
            .iter()
            .find(|known| names.contains(&&*known.action.id))
        {
            Some(known) => Ok(format!("{prefix}{}", known.action.id)),
            None => Err(error!(
                Unsupported,
                "no safe way is known for a row of this table to be {done}"
            )
            .below(id)),
        }
    }
}

/// The value of the choice that is given by its value or its label. A stored value goes first,
/// since one choice's label can be another's value.
fn choose(choices: &[Choice], given: &Plain) -> Result<Plain> {
    let text = given.to_string();
    let by_value = choices
        .iter()
        .find(|choice| choice.value.to_string() == text);
    let by_label = || {
        choices
            .iter()
            .find(|choice| choice.label.eq_ignore_ascii_case(&text))
    };
    let by_member = || {
        let is_its_member =
            |choice: &&Choice| member_name(&choice.value.to_string()).eq_ignore_ascii_case(&text);
        choices.iter().find(is_its_member)
    };
    if let Some(choice) = by_value.or_else(by_label).or_else(by_member) {
        return Ok(choice.value.clone());
    }
    let labels: Vec<_> = choices.iter().map(|choice| &*choice.label).collect();
    bail!(
        InvalidValue,
        "{text} is invalid here; expected one of {}",
        labels.join(", ")
    )
}

fn warn_of_guess(label: &str, guess: Option<&str>, draft: &mut Draft) {
    let Some(why) = guess else { return };
    let warning = format!("{label} is a guess. {why}");
    if !draft.warnings.contains(&warning) {
        draft.warnings.push(warning);
    }
}

/// Says which id failed, unless the error already names a node.
fn at_id(error: Error, id: &str) -> Error {
    if error.path().is_some() {
        error
    } else {
        error.below(id)
    }
}
