//! Finding an action by its id, checking its input, and running it.

use super::{
    Scope, Sheet, TableAt,
    edit::{at_id, choose, warn_of_guess},
};
use crate::{
    bytes::{Result, bail, counted, error},
    game::{
        Action, Control, Download, Structural,
        form::{ActionForm, Effect},
    },
    tree::{Draft, Edit, Editor, Plain},
};

/// An action, with the scope whose subject it is given.
struct Runnable<'a> {
    scope: Scope<'a>,
    /// For an action on a whole table.
    table: Option<TableAt<'a>>,
    form: &'a ActionForm,
    label: String,
}

impl Sheet {
    fn runnable(&self, id: &str) -> Result<Runnable<'_>> {
        let (scope, rest) = self.locate(id);
        let (first_step, name) = rest.split_once('/').unwrap_or_default();
        let table = self.table_in(&scope, first_step);
        let found = match &table {
            Some(table) => find(&table.form.actions, name).map(|form| (form, table.unread.clone())),
            None => scope
                .forms
                .iter()
                .find_map(|owner| Some((find(&owner.actions, rest)?, scope.unread(owner)))),
        };
        let Some((form, unread)) = found else {
            let id = format!("@{}", id.trim_start_matches('@'));
            if let Some(why) = self.why_absent(&scope, first_step) {
                return Err(error!(ReadOnly, "{why}").below(&id));
            }
            if table.is_some() && name.contains('/') {
                return Err(self.unknown(&id));
            }
            let mut known = self.action_ids(&scope).join(", ");
            if known.is_empty() {
                known = "none".into();
            }
            return Err(
                error!(NotFound, "this save has no such action; it has {known}").below(&id),
            );
        };
        if let Some(why) = unread {
            return Err(error!(ReadOnly, "{why}").below(id));
        }
        let table_label = table.as_ref().map(|table| &*table.form.label);
        let label = self.label_in(&scope, table_label, &form.action.label);
        if !form.applies_to(&*scope.subject) {
            return Err(error!(Unsupported, "{label} does not apply here").below(id));
        }
        Ok(Runnable {
            scope,
            table,
            form,
            label,
        })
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

    /// Whether `id` is an action of a row that it does not apply to.
    pub fn is_inapplicable(&self, id: &str) -> bool {
        let (scope, rest) = self.locate(id);
        let mut actions = scope
            .forms
            .iter()
            .filter_map(|form| find(&form.actions, rest));
        actions.any(|known| !known.applies_to(&*scope.subject))
    }

    pub fn action(&self, id: &str) -> Result<Action> {
        Ok(self.runnable(id)?.form.action.clone())
    }

    pub fn action_label(&self, id: &str) -> Result<String> {
        Ok(self.runnable(id)?.label)
    }

    /// A lens's action makes ordinary edits, which go through `editor`.
    pub fn run(&self, id: &str, input: &str, draft: &mut Draft, editor: &dyn Editor) -> Result<()> {
        let runnable = self.runnable(id)?;
        let Runnable { scope, form, .. } = &runnable;
        let action = &form.action;
        let input = self
            .accept_input(action, input, &mut draft.warnings)
            .map_err(|error| at_id(error, id))?;
        let reports_before = draft.reports.len();
        if let (Some(done), Some(row), None) = (action.done, scope.trail.last(), &runnable.table) {
            draft.reports.push(format!("{done} {}", self.title(row)));
        }
        match (&form.effect, &runnable.table) {
            (Effect::Edit(run), _) => run(&*scope.subject, &input, draft)?,
            (Effect::Script(script), _) => {
                // Actions that ran each other could go on for ever.
                if self.description.is_in_script.replace(true) {
                    bail!(
                        Unsupported,
                        "a lens's action cannot run {id}, which is a lens's too"
                    );
                }
                let perform = |draft: &mut Draft, edit: &Edit| editor.perform(draft, edit);
                let outcome = script(&*scope.subject, &input, draft, &perform);
                self.description.is_in_script.set(false);
                outcome.map_err(|error| at_id(error, id))?;
            }
            (Effect::OnEachRow(noun), Some(table)) => {
                run_on_each_row(table, action, noun, &input, draft)?;
            }
            _ => {
                let cause = "this changes nothing and gives a file; download it";
                return Err(error!(Unsupported, "{cause}").below(id));
            }
        }
        if draft.reports.len() == reports_before {
            draft.reports.push(runnable.label);
        }
        let guess = action.guess.or(action.lens_text.get("guess"));
        warn_of_guess(&action.label, guess, draft);
        Ok(())
    }

    /// The input to give an action for what the user gave, who may give a thing by its name.
    fn accept_input(
        &self,
        action: &Action,
        input: &str,
        warnings: &mut Vec<String>,
    ) -> Result<String> {
        let input = match &action.if_empty {
            Some(default) if input.trim().is_empty() => default,
            _ => input,
        };
        let given = Plain::from(input.trim());
        if let Some(id) = &action.catalogue {
            let catalogue = self.catalogue(id)?;
            let picked = catalogue.id_for(given, warnings)?;
            if input.trim().is_empty() && catalogue.entry(&picked).is_none() {
                let things = catalogue.label.to_lowercase();
                bail!(InvalidValue, "expected one of the {things}, found nothing");
            }
            return Ok(picked.to_string());
        }
        if !action.choices.is_empty() {
            return Ok(choose(&action.choices, &given)?.to_string());
        }
        if action.control == Control::Number {
            return accept_number(input.trim(), action.allowed);
        }
        Ok(input.into())
    }

    pub fn download(&self, id: &str) -> Result<Download> {
        let Runnable { scope, form, .. } = self.runnable(id)?;
        match &form.effect {
            Effect::Download(make) => make(&*scope.subject),
            _ => Err(error!(Unsupported, "this action gives no file; run it").below(id)),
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

fn find<'a>(actions: &'a [ActionForm], id: &str) -> Option<&'a ActionForm> {
    actions.iter().find(|known| known.action.id == id)
}

/// Runs the row action that has the id of `action` wherever it applies.
fn run_on_each_row(
    table: &TableAt,
    action: &Action,
    noun: &str,
    input: &str,
    draft: &mut Draft,
) -> Result<()> {
    let first_report = draft.reports.len();
    let mut changed = 0;
    if let Some(on_row) = find(&table.form.row.actions, &action.id)
        && let Effect::Edit(run) = &on_row.effect
    {
        for row in table.iter().filter(|row| on_row.applies_to(&*row.subject)) {
            run(&*row.subject, input, draft)?;
            changed += 1;
        }
    }
    let (done, all) = (action.done.unwrap_or("Changed"), counted(table.len(), noun));
    let report = format!("{done} {changed} of {all}");
    draft.reports.insert(first_report, report);
    Ok(())
}

/// `allowed` is the range of an input that must be whole.
fn accept_number(input: &str, allowed: Option<(f64, f64)>) -> Result<String> {
    let number = input
        .parse::<f64>()
        .ok()
        .filter(|number| number.is_finite());
    let found = if input.is_empty() { "nothing" } else { input };
    match (number, allowed) {
        // The text is kept, since a 64-bit integer has more digits than `number`.
        (Some(_), None) if input.parse::<i128>().is_ok() => {
            Ok(input.trim_start_matches('+').into())
        }
        (Some(number), None) => Ok(Plain::Number(number).to_string()),
        (None, None) => bail!(InvalidValue, "expected a number, found {found}"),
        (Some(number), Some((least, greatest)))
            if number.fract() == 0.0 && (least..=greatest).contains(&number) =>
        {
            Ok((number as u64).to_string())
        }
        (_, Some((least, greatest))) => bail!(
            InvalidValue,
            "expected a whole number from {least} to {greatest}, found {found}"
        ),
    }
}
