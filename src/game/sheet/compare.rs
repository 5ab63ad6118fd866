//! Telling which row of one state of a save is which row of another. Rows have no identity of
//! their own, so they go by what they hold.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{RowAt, Sheet};
use crate::{
    bytes::Result,
    game::{Field, TableRow},
};

impl Sheet {
    /// Whether `id` leads through the same rows here as in `other`. When in doubt it does not.
    pub fn same_target(&self, other: &Self, id: &str) -> bool {
        let (own, theirs) = (self.locate(id).0.trail, other.locate(id).0.trail);
        own.len() == theirs.len()
            && own
                .iter()
                .zip(&theirs)
                .all(|(own, theirs)| self.is_same_row(own, other, theirs))
    }

    /// It is the same row if it holds the same, or if all the rows around it are where they were.
    fn is_same_row(&self, own: &RowAt, other: &Self, theirs: &RowAt) -> bool {
        if content(&self.table_row(own)) == content(&other.table_row(theirs)) {
            return true;
        }
        let has_stayed = |index| {
            let at = |row: &RowAt, sheet: &Self| sheet.title(&row.table.row(index));
            at(own, self) == at(theirs, other)
        };
        let count = own.table.len();
        own.index == theirs.index
            && count == theirs.table.len()
            && (0..count)
                .filter(|index| *index != own.index)
                .all(has_stayed)
    }

    /// The ids of the cells of a table, a row or a section that differ from those of `original`.
    pub fn changed(&self, original: &Self, id: &str) -> Result<Vec<String>> {
        if !id.starts_with(['@', '/']) {
            let old = original.section(id).unwrap_or_default();
            return Ok(changed_fields(
                self.section(id)?.fields,
                "",
                &old.fields,
                "",
            ));
        }
        let old_id = self.id_in(original, id).unwrap_or_default();
        let Ok(table) = self.table_head(id) else {
            let old = original.row_details(&old_id).unwrap_or_default();
            return Ok(changed_fields(
                self.row_details(id)?.fields,
                id,
                &old.fields,
                &old_id,
            ));
        };
        let (rows, old_rows) = (self.rows(id)?, original.rows(&old_id).unwrap_or_default());
        let mut ids = Vec::new();
        for (index, old_index) in counterparts(&rows, &old_rows).into_iter().enumerate() {
            for (position, cell) in rows[index].cells.iter().enumerate() {
                let old = old_index.and_then(|old| old_rows[old].cells.get(position));
                if cell.exists() && old.is_none_or(|old| old.value != cell.value) {
                    ids.push(format!("{id}/{index}/{}", table.columns[position].id));
                }
            }
        }
        Ok(ids)
    }

    /// What `id` was in `original`, unless it leads through a new row.
    fn id_in(&self, original: &Self, id: &str) -> Option<String> {
        if id.starts_with('/') {
            return Some(id.into());
        }
        let (scope, rest) = self.locate(id);
        let mut old_id = String::from("@");
        for row in &scope.trail {
            old_id.push_str(&row.table.form.id);
            let old_rows = original.rows(&old_id).ok()?;
            let old_index = counterparts(&self.rows_of(&row.table), &old_rows)[row.index]?;
            old_id.push_str(&format!("/{old_index}/"));
        }
        Some(format!("{old_id}{rest}").trim_end_matches('/').into())
    }
}

/// The ids of the fields that `old` lacks, or has with another value.
fn changed_fields(
    fields: Vec<Field>,
    prefix: &str,
    old: &[Field],
    old_prefix: &str,
) -> Vec<String> {
    let mut old_values = FxHashMap::default();
    for field in old {
        old_values.insert(field.column.id.strip_prefix(old_prefix), &field.cell.value);
    }
    let mut ids = Vec::new();
    for field in &fields {
        if old_values.get(&field.column.id.strip_prefix(prefix)) != Some(&&field.cell.value) {
            ids.push(field.column.id.clone());
        }
    }
    ids
}

fn content(row: &TableRow) -> String {
    let values: Vec<_> = row.cells.iter().map(|cell| cell.value.to_json()).collect();
    values.join(",")
}

/// For each row, the old row that it was: one that holds the same, or else one with the same
/// title, or else the one that stood in its place.
fn counterparts(rows: &[TableRow], old_rows: &[TableRow]) -> Vec<Option<usize>> {
    let likenesses: [fn(usize, &TableRow) -> String; 3] = [
        |_, row| content(row),
        |_, row| row.title.clone(),
        |index, _| index.to_string(),
    ];
    let mut found = vec![None; rows.len()];
    let mut is_taken = vec![false; old_rows.len()];
    for likeness in likenesses {
        let mut free = FxHashMap::<String, VecDeque<usize>>::default();
        for (index, row) in old_rows.iter().enumerate() {
            if !is_taken[index] {
                free.entry(likeness(index, row))
                    .or_default()
                    .push_back(index);
            }
        }
        for (index, row) in rows.iter().enumerate() {
            if found[index].is_none()
                && let Some(alike) = free.get_mut(&likeness(index, row))
                && let Some(old_index) = alike.pop_front()
            {
                found[index] = Some(old_index);
                is_taken[old_index] = true;
            }
        }
    }
    found
}
