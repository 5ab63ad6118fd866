//! A game's fields, tables and actions for one state of a save, and the `@` ids that reach them.

use std::{cell::LazyCell, rc::Rc};

use super::{Action, Cell, Column, Control, Field, Overview, Table, TableRow, cell::expect_number};
use crate::{
    bytes::{Error, Result, bail, error},
    codec::json::quoted,
    tree::{Draft, Place, Plain},
};

/// Takes the draft, the row that the action is on, and the user's text.
type Runner = Rc<dyn Fn(&mut Draft, usize, &str) -> Result<()>>;

/// Made when first asked for, so that the fields, and each edit, do not wait for thousands of cells.
type Rows = LazyCell<Vec<TableRow>, Box<dyn FnOnce() -> Vec<TableRow>>>;

#[derive(Default)]
pub struct Sheet {
    pub overview: Overview,
    group: String,
    rows: Vec<Rows>,
    /// By id. A row's action has `*` for the row.
    runners: Vec<(String, String, Runner)>,
}

/// For games.
impl Sheet {
    pub(super) fn note(&mut self, note: impl Into<String>) {
        self.overview.notes.push(note.into());
    }

    /// The heading of the fields that follow.
    pub(super) fn group(&mut self, title: &str) {
        self.group = title.into();
    }

    /// Adds a field, unless the save does not have its value.
    pub(super) fn field(&mut self, column: Column, cell: Cell) {
        if cell.value != Plain::Null {
            self.overview.fields.push(Field {
                group: self.group.clone(),
                column: Column {
                    id: format!("@{}", column.id),
                    ..column
                },
                cell,
            });
        }
    }

    pub(super) fn table(
        &mut self,
        id: &str,
        label: &str,
        columns: Vec<Column>,
        rows: impl Iterator<Item = Place>,
        mut cells: impl FnMut(&Place) -> Vec<Cell> + 'static,
    ) {
        let places: Vec<_> = rows.collect();
        self.overview.tables.push(Table {
            id: format!("@{id}"),
            label: label.into(),
            columns,
            count: places.len(),
            ..Table::default()
        });
        let row = move |place: Place| TableRow {
            path: place.path(),
            cells: cells(&place),
        };
        self.rows.push(LazyCell::new(Box::new(|| {
            places.into_iter().map(row).collect()
        })));
    }

    pub(super) fn action(
        &mut self,
        id: &str,
        label: &str,
        run: impl Fn(&mut Draft) -> Result<()> + 'static,
    ) {
        self.overview.actions.push(Action {
            id: format!("@{id}"),
            label: label.into(),
            prompt: None,
        });
        self.runners.push((
            format!("@{id}"),
            label.into(),
            Rc::new(move |draft, _, _| run(draft)),
        ));
    }

    /// An action on the latest table, which asks the user for text.
    pub(super) fn table_action(
        &mut self,
        id: &str,
        label: &str,
        prompt: &'static str,
        run: impl Fn(&mut Draft, &str) -> Result<()> + 'static,
    ) {
        let Some(table) = self.overview.tables.last_mut() else {
            return;
        };
        table.actions.push(Action {
            id: id.into(),
            label: label.into(),
            prompt: Some(prompt),
        });
        self.runners.push((
            format!("{}/{id}", table.id),
            format!("{}: {label}", table.label),
            Rc::new(move |draft, _, input| run(draft, input)),
        ));
    }

    /// An action on each row of the latest table.
    pub(super) fn row_action(
        &mut self,
        id: &str,
        label: &str,
        run: impl Fn(&mut Draft, usize) -> Result<()> + 'static,
    ) {
        let Some(table) = self.overview.tables.last_mut() else {
            return;
        };
        table.row_actions.push(Action {
            id: id.into(),
            label: label.into(),
            prompt: None,
        });
        self.runners.push((
            format!("{}/*/{id}", table.id),
            format!("{}: {label}", table.label),
            Rc::new(move |draft, row, _| run(draft, row)),
        ));
    }
}

/// For the save.
impl Sheet {
    pub fn rows(&self, id: &str) -> Result<&[TableRow]> {
        self.find_table(id)
            .map(|(_, rows)| rows)
            .ok_or_else(|| self.unknown(id))
    }

    fn tables(&self) -> impl Iterator<Item = (&Table, &Rows)> {
        self.overview.tables.iter().zip(&self.rows)
    }

    fn find_table(&self, id: &str) -> Option<(&Table, &[TableRow])> {
        self.tables()
            .find(|(table, _)| table.id == id)
            .map(|(table, rows)| (table, rows.as_slice()))
    }

    /// Every cell of every table, with its table, row and column.
    fn cells(&self) -> impl Iterator<Item = (&Table, usize, &Column, &Cell)> {
        self.tables().flat_map(|(table, rows)| {
            let cells = rows.iter().enumerate().flat_map(|(index, row)| {
                table
                    .columns
                    .iter()
                    .zip(&row.cells)
                    .map(move |pair| (index, pair))
            });
            cells.map(move |(index, (column, cell))| (table, index, column, cell))
        })
    }

    pub fn all_fields(&self) -> Vec<Field> {
        let cells = self
            .cells()
            .filter(|(.., cell)| cell.value != Plain::Null)
            .map(|(table, row, column, cell)| Field {
                group: table.label.clone(),
                column: Column {
                    id: format!("{}/{row}/{}", table.id, column.id),
                    ..column.clone()
                },
                cell: cell.clone(),
            });
        self.overview.fields.iter().cloned().chain(cells).collect()
    }

    /// The table and row that `@table/row` means.
    fn row(&self, id: &str) -> Option<(&Table, usize, &TableRow)> {
        let (table, index) = id.split_once('/')?;
        let (table, rows) = self.find_table(table)?;
        let index = index.parse().ok()?;
        Some((table, index, rows.get(index)?))
    }

    /// What `id` means, with a label for it.
    fn find(&self, id: &str) -> Result<(String, &Column, &Cell)> {
        let is_id = |known: &str| known.eq_ignore_ascii_case(id);
        let field = self
            .overview
            .fields
            .iter()
            .find(|field| is_id(&field.column.id));
        let in_table = || {
            let (row, column) = id.rsplit_once('/')?;
            let (table, index, row) = self.row(row)?;
            table
                .columns
                .iter()
                .zip(&row.cells)
                .find(|(known, _)| known.id == column)
                .map(|(column, cell)| (table, index, column, cell))
        };
        let by_alias = || {
            self.cells()
                .find(|(.., cell)| cell.alias.as_deref().is_some_and(is_id))
        };
        if let Some(Field { column, cell, .. }) = field {
            return Ok((column.label.clone(), column, cell));
        }
        let (table, row, column, cell) = in_table()
            .or_else(by_alias)
            .ok_or_else(|| self.unknown(id))?;
        Ok((
            format!("{}, row {}: {}", table.label, row + 1, column.label),
            column,
            cell,
        ))
    }

    fn unknown(&self, id: &str) -> Error {
        let fields = self.overview.fields.iter().map(|field| &*field.column.id);
        let known: Vec<_> = fields
            .chain(self.overview.tables.iter().map(|table| &*table.id))
            .collect();
        match known.len() {
            0 => error!(NotFound, "this save has no named fields"),
            _ => error!(
                NotFound,
                "this save has no such field; it has {}",
                known.join(", ")
            ),
        }
        .below(id)
    }

    pub fn label_of(&self, id: &str) -> Result<String> {
        self.find(id).map(|(label, ..)| label)
    }

    pub fn path_of(&self, id: &str) -> Result<String> {
        let own =
            || {
                self.find(id)?.2.path.clone().ok_or_else(|| {
                    error!(NotFound, "this field is not stored in one place").below(id)
                })
            };
        self.row(id)
            .map_or_else(own, |(.., row)| Ok(row.path.clone()))
    }

    /// A field's value as JSON; or a row as an object, or a table as an array of those.
    pub fn get(&self, id: &str) -> Result<String> {
        let object = |members: Vec<(&str, &Cell)>| {
            let members: Vec<_> = members
                .iter()
                .map(|(key, cell)| format!("{}: {}", quoted(key), cell.value.to_json()))
                .collect();
            format!("{{{}}}", members.join(", "))
        };
        let row_object = |table: &Table, row: &TableRow| {
            object(
                table
                    .columns
                    .iter()
                    .map(|column| &*column.id)
                    .zip(&row.cells)
                    .collect(),
            )
        };
        if let Some((table, rows)) = self.find_table(id) {
            return Ok(format!(
                "[{}]",
                rows.iter()
                    .map(|row| row_object(table, row))
                    .collect::<Vec<_>>()
                    .join(",\n ")
            ));
        }
        if let Some((table, _, row)) = self.row(id) {
            return Ok(row_object(table, row));
        }
        self.find(id)
            .map(|(.., cell)| cell.value.to_json())
            .or_else(|error| {
                let fields = self
                    .overview
                    .fields
                    .iter()
                    .map(|field| (&*field.column.id, &field.cell));
                let named = fields.chain(
                    self.cells()
                        .filter_map(|(.., cell)| Some((cell.alias.as_deref()?, cell))),
                );
                let below: Vec<_> = named
                    .filter_map(|(name, cell)| {
                        Some((name.strip_prefix(id)?.strip_prefix('/')?, cell))
                    })
                    .collect();
                if below.is_empty() {
                    Err(error)
                } else {
                    Ok(object(below))
                }
            })
    }

    pub fn set(&self, id: &str, value: Plain, draft: &mut Draft) -> Result<()> {
        let (_, column, cell) = self.find(id)?;
        let value = column
            .accept(value, &mut draft.warnings)
            .map_err(|error| error.below(id))?;
        cell.set(draft, &value).map_err(|error| {
            if error.path().is_none() {
                error.below(id)
            } else {
                error
            }
        })
    }

    fn runner(&self, id: &str) -> Result<(&str, usize, &Runner)> {
        let id = format!("@{}", id.trim_start_matches('@'));
        let on_row = id.rsplit_once('/').and_then(|(row, action)| {
            self.row(row)
                .map(|(table, index, _)| (format!("{}/*/{action}", table.id), index))
        });
        let (wanted, row) = on_row.unwrap_or((id.replace('*', ""), 0));
        let found = self
            .runners
            .iter()
            .find(|(known, ..)| *known == wanted)
            .map(|(_, label, run)| (&**label, row, run));
        found.ok_or_else(|| {
            let known: Vec<_> = self
                .runners
                .iter()
                .map(|(known, ..)| known.replace('*', "N"))
                .collect();
            error!(
                NotFound,
                "this save has no such action; it has {}",
                if known.is_empty() {
                    "none".into()
                } else {
                    known.join(", ")
                }
            )
            .below(&id)
        })
    }

    pub fn action_label(&self, id: &str) -> Result<String> {
        self.runner(id).map(|(label, ..)| label.into())
    }

    pub fn run(&self, id: &str, input: &str, draft: &mut Draft) -> Result<()> {
        let (_, row, run) = self.runner(id)?;
        run(draft, row, input)
    }
}

impl Column {
    /// The value to store for what the user gave. A choice may be given by its label.
    fn accept(&self, value: Plain, warnings: &mut Vec<String>) -> Result<Plain> {
        match (self.control, &value) {
            (Control::Number, _) => {
                let number = expect_number(&value)?;
                if let Some((least, greatest)) = self
                    .usual
                    .filter(|(least, greatest)| !(*least..=*greatest).contains(&number))
                {
                    let [least, greatest] = [least, greatest].map(Plain::Number);
                    warnings.push(format!(
                        "{} is usually from {least} to {greatest}. The game may not expect {value}.",
                        self.label
                    ));
                }
            }
            (Control::Toggle, Plain::Bool(_)) | (Control::Text, Plain::Text(_)) => {}
            (Control::Toggle, _) => bail!(
                InvalidValue,
                "expected true or false, found {}",
                value.to_json()
            ),
            (Control::Text, _) => bail!(InvalidValue, "expected text, found {value}"),
            (Control::Choice, _) => {
                let given = value.to_string();
                if let Some(choice) = self.choices.iter().find(|choice| {
                    choice.value == value || choice.label.eq_ignore_ascii_case(&given)
                }) {
                    return Ok(choice.value.clone());
                }
                let labels: Vec<_> = self.choices.iter().map(|choice| &*choice.label).collect();
                bail!(
                    InvalidValue,
                    "{given} is invalid here; expected one of {}",
                    labels.join(", ")
                );
            }
        }
        Ok(value)
    }
}
