//! What a program reads by id.

use super::{Bound, RowAt, Scope, Sheet, show::row_path};
use crate::{
    bytes::{Result, error},
    codec::json::quoted,
    game::{Cell, Column, Field, ReadValue, form::Form},
    tree::Plain,
};

impl Sheet {
    /// A field's value as JSON; or a row as an object, or a table as an array of those. Fields
    /// whose ids start alike, such as `@costumes/…`, are an object too.
    pub fn get(&self, id: &str) -> Result<String> {
        let (scope, rest) = self.locate(id);
        if let (Some(row), "") = (scope.trail.last(), rest) {
            return Ok(row_object(row));
        }
        if let Some(table) = self.table_in(&scope, rest) {
            let rows: Vec<_> = table.iter().map(|row| row_object(&row)).collect();
            return Ok(format!("[{}]", rows.join(",\n ")));
        }
        if let Some(bound) = self.field_in(&scope, rest) {
            return Ok(bound.cell.value.to_json());
        }
        let members = fields_below(&scope, rest);
        if members.is_empty() {
            Err(self.unknown(id))
        } else {
            Ok(object(&members))
        }
    }

    /// A field, a cell or a checklist with its column, as an article shows it.
    pub fn read(&self, id: &str) -> Option<(ReadValue, Column)> {
        let (scope, rest) = self.locate(id);
        let (mut value, column, cell) = match self.field_in(&scope, rest) {
            Some(Bound { column, cell, .. }) => {
                (ReadValue::of_json(cell.value.to_json()), column, cell)
            }
            None => {
                let table = self.table_in(&scope, rest)?;
                let counter = self.count(&table.form.checklist.as_ref()?.label, &[table]);
                let total = counter.done + counter.missing.len();
                let mut value = ReadValue::of_json(self.get(id).ok()?);
                value.done = counter.done == total;
                let count = Cell::fixed(format!("{} of {total}", counter.done));
                (value, Column::text(rest, &counter.label), count)
            }
        };
        let outermost = scope.trail.first().map_or(rest, |row| &row.table.form.id);
        let shows_it = |form: &&Form| !form.id.is_empty() && form.has_value(outermost);
        let section = self.description.forms.iter().find(shows_it);
        value.section = section.map(|form| form.id.clone());
        value.row = scope.trail.last().map(RowAt::id);
        value.path = cell.path.clone();
        value.cell = Some(self.with_name(&column, cell));
        Some((value, column))
    }

    /// Whether the row that `id` names is done, if its checklist counts it.
    pub fn is_row_done(&self, id: &str) -> Option<bool> {
        match self.locate(id) {
            (scope, "") => scope.trail.last()?.is_done(),
            _ => None,
        }
    }

    /// The fields, and a field for each cell of the outermost tables.
    pub fn all_fields(&self) -> Vec<Field> {
        let top = self.top(&self.description.forms);
        let mut fields = self.fields_in(&top);
        for table in self.tables_in(&top) {
            for row in table.iter() {
                for field in &table.form.row.fields {
                    let cell = (field.bind)(&*row.subject);
                    if cell.exists() {
                        let id = format!("{}/{}", row.id(), field.column.id);
                        fields.push(self.field_of(&table.form.label, id, &field.column, cell));
                    }
                }
            }
        }
        fields
    }

    /// The node to look at for a field or a row. It may hold more than that, or only a part of it.
    pub fn path_of(&self, id: &str) -> Result<String> {
        let (scope, rest) = self.locate(id);
        if let (Some(row), "") = (scope.trail.last(), rest) {
            return Ok(row_path(row));
        }
        let (_, bound) = self.field(id)?;
        let nowhere = || error!(NotFound, "this field is not stored in one place").below(id);
        bound.cell.path.ok_or_else(nowhere)
    }
}

/// The fields whose ids go on after `start/`, by the rest of their ids.
fn fields_below(scope: &Scope, start: &str) -> Vec<(String, Plain)> {
    let start = format!("{start}/");
    let mut members = Vec::new();
    for form in scope.forms {
        for field in &form.fields {
            if let Some(name) = field.column.id.strip_prefix(&start) {
                members.push((name.to_owned(), (field.bind)(&*scope.subject).value));
            }
        }
        for (column, cell) in form
            .found_fields
            .iter()
            .flat_map(|found| (found.find)(&*scope.subject))
        {
            if let Some(name) = column.id.strip_prefix(&start) {
                members.push((name.to_owned(), cell.value));
            }
        }
    }
    if scope.trail.is_empty() {
        members.retain(|(_, value)| *value != Plain::Null);
    }
    members
}

fn row_object(row: &RowAt) -> String {
    let fields = row.table.form.row.fields.iter();
    let cells = fields.map(|field| (field.column.id.clone(), (field.bind)(&*row.subject).value));
    object(&cells.collect::<Vec<_>>())
}

fn object(members: &[(String, Plain)]) -> String {
    let member = |(key, value): &(String, Plain)| format!("{}: {}", quoted(key), value.to_json());
    format!(
        "{{{}}}",
        members.iter().map(member).collect::<Vec<_>>().join(", ")
    )
}
