//! Setting a named field or a cell, after checking the value against its column.

use super::{Bound, Scope, Sheet};
use crate::{
    bytes::{Error, Result, bail, error},
    game::{Cell, Choice, Control, expect_number, member_name},
    tree::{Draft, Plain},
};

impl Sheet {
    /// `Weapons, Master Sword: Durability`.
    pub(super) fn label_in(&self, scope: &Scope, table: Option<&str>, own: &str) -> String {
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
        if let Some(why) = &bound.unread {
            return Err(error!(ReadOnly, "{why}").below(id));
        }
        let value = self
            .accept(&bound, value, &mut draft.warnings)
            .map_err(|error| at_id(error, id))?;
        let Bound { column, cell, .. } = bound;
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
            let guess = column.guess.or(column.lens_text.get("guess"));
            warn_of_guess(&column.label, guess, draft);
        }
        cell.set(draft, &value).map_err(|error| at_id(error, id))
    }

    /// The value to store for what the user gave, who may give a thing by its name.
    fn accept(&self, bound: &Bound, given: Plain, warnings: &mut Vec<String>) -> Result<Plain> {
        let Bound { column, cell, .. } = bound;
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
        let catalogue = column.catalogue.as_ref().map(|id| self.catalogue(id));
        let value = match catalogue.transpose()? {
            Some(_) if column.choices.iter().any(|choice| choice.value == given) => given,
            Some(catalogue) => {
                let mut id = catalogue.id_for(given, warnings)?;
                // The key of a row is text, whatever refers to it.
                if let (Plain::Number(_), Ok(number)) = (&cell.value, id.to_string().parse::<f64>())
                {
                    id = number.into();
                }
                if catalogue.entry(&id).is_none() {
                    column.validate(cell, &id)?;
                }
                id
            }
            None => {
                column.validate(cell, &given)?;
                given
            }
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
}

/// The value of the choice that is given by its value or its label. A stored value goes first,
/// since one choice's label can be another's value.
pub(super) fn choose(choices: &[Choice], given: &Plain) -> Result<Plain> {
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

pub(super) fn warn_of_guess(label: &str, guess: Option<&str>, draft: &mut Draft) {
    let Some(why) = guess else { return };
    let warning = format!("{label} is a guess. {why}");
    if !draft.warnings.contains(&warning) {
        draft.warnings.push(warning);
    }
}

/// Says which id failed, unless the error already names a node.
pub(super) fn at_id(error: Error, id: &str) -> Error {
    if error.path().is_some() {
        error
    } else {
        error.below(id)
    }
}
