//! Telling which row of one state of a save is which row of another. Rows have no identity of
//! their own, so they go by what they hold.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{RowAt, Sheet, TableAt, cached};
use crate::{
    bytes::Result,
    game::{Field, TableRow},
    tree::Plain,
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

    /// It is the same row if it holds the same, or if the table is as long and either it or all the
    /// rows around it are where they were.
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
            && (has_stayed(own.index)
                || (0..count).all(|index| index == own.index || has_stayed(index)))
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
        let Ok(count) = self.with_table(id, |table| table.len()) else {
            let old = original.row_details(&old_id).unwrap_or_default();
            return Ok(changed_fields(
                self.row_details(id)?.fields,
                id,
                &old.fields,
                &old_id,
            ));
        };
        self.changed_in_rows(original, id, &Vec::from_iter(0..count))
    }

    /// The ids of the cells of some rows of a table that differ from those of `original`.
    pub fn changed_in_rows(
        &self,
        original: &Self,
        id: &str,
        indexes: &[usize],
    ) -> Result<Vec<String>> {
        let old_id = self.id_in(original, id).unwrap_or_default();
        self.with_table(id, |table| {
            let compare = |old: Option<&TableAt>| {
                let mut ids = Vec::new();
                for row in table.pick(indexes) {
                    let old_row = old.and_then(|old| self.counterpart(&row, original, old));
                    ids.extend(changed_cells(&row, old_row.as_ref()));
                }
                ids
            };
            let with_old = original.with_table(&old_id, |old| compare(Some(old)));
            with_old.unwrap_or_else(|_| compare(None))
        })
    }

    /// The row of `old` that `row` was. Most are where they were, counted from the start or from
    /// the end, and the whole table is read only for one that is not.
    fn counterpart<'a>(
        &self,
        row: &RowAt,
        original: &Self,
        old: &TableAt<'a>,
    ) -> Option<RowAt<'a>> {
        let from_end = (old.len() + row.index).checked_sub(row.table.len());
        let indexes: Vec<_> = [Some(row.index), from_end].into_iter().flatten().collect();
        let values = values_of(row);
        if let Some(same) = old.pick(&indexes).find(|old| values_of(old) == values) {
            return Some(same);
        }
        if old.len() == row.table.len() {
            let in_its_place = old.row(row.index);
            let is_one_edit = differences(&values, &values_of(&in_its_place)) == 1;
            if is_one_edit && self.title(row) == original.title(&in_its_place) {
                return Some(in_its_place);
            }
        }
        let match_all = || counterparts(&self.rows_of(&row.table), &original.rows_of(old)).into();
        let old_indexes = cached(&self.caches.old_indexes, &row.table.id, match_all);
        Some(old.row(old_indexes[row.index]?))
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
            let index_in = |old: &TableAt| Some(self.counterpart(row, original, old)?.index);
            let old_index = original.with_table(&old_id, index_in).ok()??;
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

fn values_of(row: &RowAt) -> Vec<Plain> {
    let fields = row.table.form.row.fields.iter();
    fields
        .map(|field| (field.bind)(&*row.subject).value)
        .collect()
}

fn differences(values: &[Plain], others: &[Plain]) -> usize {
    values
        .iter()
        .zip(others)
        .filter(|(one, other)| one != other)
        .count()
}

/// The ids of the cells of `row` that `old` lacks, or has with another value.
fn changed_cells(row: &RowAt, old: Option<&RowAt>) -> Vec<String> {
    let old_values = old.map(values_of).unwrap_or_default();
    let mut ids = Vec::new();
    for (position, field) in row.table.form.row.fields.iter().enumerate() {
        let cell = (field.bind)(&*row.subject);
        if cell.exists() && old_values.get(position) != Some(&cell.value) {
            ids.push(format!("{}/{}", row.id(), field.column.id));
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
