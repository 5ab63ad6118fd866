//! Filtering, sorting and paging a table. Rows go by their indexes, and only those that a question
//! needs are read.

use std::cmp::Ordering;

use super::{RowAt, Sheet, TableAt, cached};
use crate::{
    bytes::{Order, Result, error},
    game::{
        Control, Sort, TableOffers, TableQuery, TableRow,
        form::FieldForm,
        matching::{Filter, fold, haystack, natural_order},
    },
    tree::Plain,
};

/// What a row is sorted by. Blanks come first, then numbers, then text.
enum SortKey {
    Blank,
    Number(f64),
    Text(String),
}

impl SortKey {
    fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Number(one), Self::Number(other)) => one.total_cmp(other),
            (Self::Text(one), Self::Text(other)) => natural_order(one, other),
            (Self::Blank, Self::Blank) => Ordering::Equal,
            (Self::Blank, _) | (_, Self::Text(_)) => Ordering::Less,
            _ => Ordering::Greater,
        }
    }
}

impl Sheet {
    pub fn order(&self, id: &str, query: &TableQuery) -> Result<Vec<u32>> {
        self.with_table(id, |table| {
            let count = table.len() as u32;
            let mut indexes = match &query.among {
                Some(among) => among
                    .iter()
                    .copied()
                    .filter(|index| *index < count)
                    .collect(),
                None => Vec::from_iter(0..count),
            };
            let filter = Filter::new(query.filter.as_deref().unwrap_or_default());
            if !filter.is_empty() {
                let read = || table.iter().map(|row| self.text_of(&row)).collect();
                let texts = cached(&self.caches.row_texts, &table.id, read);
                indexes.retain(|index| filter.matches(&texts[*index as usize]));
            }
            match &query.sort {
                Some(sort) => self.sorted(table, indexes, sort),
                None => Ok(indexes),
            }
        })?
    }

    /// What a row is found by: its names and its ids, also those that only its details show.
    fn text_of(&self, row: &RowAt) -> String {
        let mut parts = vec![self.title(row)];
        for field in &row.table.form.row.fields {
            let cell = self.with_name(&field.column, (field.bind)(&*row.subject));
            if field.column.display.is_some() {
                parts.push(field.column.show(&cell));
            }
            parts.extend(cell.name);
            match (cell.full_text, cell.value) {
                (Some(whole), _) => parts.push(whole),
                (None, Plain::Null | Plain::Bool(_)) => {}
                (None, value) => parts.push(value.to_string()),
            }
        }
        haystack(&parts.join("\n"))
    }

    fn sorted(&self, table: &TableAt, indexes: Vec<u32>, sort: &Sort) -> Result<Vec<u32>> {
        let find = |id: &String| {
            let mut fields = table.form.row.fields.iter();
            let missing = || error!(NotFound, "this table has no column {id}").below(&table.id);
            fields
                .find(|field| field.column.id == *id)
                .ok_or_else(missing)
        };
        let field = sort.column.as_ref().map(find).transpose()?;
        let keyed = |index: u32| (self.sort_key(&table.row(index as usize), field), index);
        let mut keys: Vec<_> = indexes.into_iter().map(keyed).collect();
        keys.order_by(|(one, _), (other, _)| {
            if sort.descending {
                other.compare(one)
            } else {
                one.compare(other)
            }
        });
        Ok(keys.into_iter().map(|(_, index)| index).collect())
    }

    fn sort_key(&self, row: &RowAt, field: Option<&FieldForm>) -> SortKey {
        let Some(FieldForm { column, bind, .. }) = field else {
            return SortKey::Text(fold(&self.title(row)));
        };
        let cell = self.with_name(column, bind(&*row.subject));
        match (cell.name, cell.value) {
            (Some(name), _) => SortKey::Text(fold(&name)),
            (None, Plain::Null) => SortKey::Blank,
            (None, Plain::Bool(truth)) => SortKey::Number(f64::from(truth)),
            (None, Plain::Number(number)) => SortKey::Number(number),
            (None, Plain::Text(text)) => match text.parse() {
                Ok(number) if column.control == Control::Number => SortKey::Number(number),
                _ => SortKey::Text(fold(&text)),
            },
        }
    }

    /// An index that the table lacks gives no row.
    pub fn rows_at(&self, id: &str, indexes: &[usize]) -> Result<Vec<TableRow>> {
        self.with_table(id, |table| {
            table
                .pick(indexes)
                .map(|row| self.table_row(&row))
                .collect()
        })
    }

    pub fn offers(&self, id: &str, indexes: &[usize]) -> Result<TableOffers> {
        self.with_table(id, |table| {
            let mut offers = TableOffers::default();
            if table.unread.is_some() {
                return offers;
            }
            for known in &table.form.row.actions {
                if table
                    .pick(indexes)
                    .any(|row| known.applies_to(&*row.subject))
                {
                    offers.actions.push(known.action.id.clone());
                }
            }
            for field in &table.form.row.fields {
                if table
                    .pick(indexes)
                    .any(|row| (field.bind)(&*row.subject).editable)
                {
                    offers.columns.push(field.column.id.clone());
                }
            }
            offers
        })
    }
}
