//! Columns that refer to the rows of another table by their keys, and the two rules that follow
//! from a description: such a reference leads to a row, and a unique key does not repeat.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Scope, Sheet, TableAt, show::row_path};
use crate::{
    game::{
        Catalogue, CatalogueEntry, Findings,
        form::{FieldForm, Form, TableForm},
    },
    tree::Plain,
};

/// A lens's lookups can give every row the same long list, and checking that must still end.
const MOST_CHECKED_ROWS: usize = 1_000_000;

impl Sheet {
    /// The rows of the table with this `@` id, under their keys and titles.
    pub(super) fn catalogue_of_rows(&self, id: &str) -> Option<Rc<Catalogue>> {
        if let Some(known) = self.caches.catalogues.borrow().get(id) {
            return Some(known.clone());
        }
        let table = self.table_in(&self.top(&self.description.forms), id.strip_prefix('@')?)?;
        let mut head = Catalogue::default();
        head.id = id.into();
        head.label = table.form.label.clone();
        let keep = |catalogue: Catalogue| {
            let catalogue = Rc::new(catalogue);
            self.caches
                .catalogues
                .borrow_mut()
                .insert(id.into(), catalogue.clone());
            catalogue
        };
        // A title may be a reference that leads back here, and must then find something.
        keep(head.clone());
        let mut entries = Vec::new();
        for row in table.iter() {
            let key = row.key().unwrap_or_else(|| row.index.to_string());
            let mut entry = CatalogueEntry::new(key, &self.title(&row));
            entry.decoration = self.decoration(&row);
            entries.push(entry);
        }
        Some(keep(head.filled_with(entries)))
    }

    /// Checks the description's own rules, and then those two.
    pub fn check_rules(&self, findings: &mut Findings) {
        for check in &self.description.rules {
            check(self.root(), findings);
        }
        let mut rows_left = MOST_CHECKED_ROWS;
        self.check_scope(&self.top(&self.description.forms), &mut rows_left, findings);
    }

    fn check_scope(&self, scope: &Scope, rows_left: &mut usize, findings: &mut Findings) {
        if *rows_left == 0 {
            return;
        }
        for form in scope.forms {
            for field in form
                .fields
                .iter()
                .filter(|field| target_of(field).is_some())
            {
                self.check_reference(scope, field, findings);
            }
            let tables = form.tables.iter().filter(|table| has_rules(table));
            for table in tables {
                let Some(table) = self.bind_table(scope, form, table) else {
                    continue;
                };
                *rows_left = rows_left.saturating_sub(table.len());
                if *rows_left == 0 {
                    return;
                }
                if table.form.has_unique_keys {
                    self.check_keys(&table, findings);
                }
                for row in table.iter().filter(|_| has_rules_in(&table.form.row)) {
                    self.check_scope(&scope.enter(row), rows_left, findings);
                }
            }
        }
    }

    fn check_reference(&self, scope: &Scope, field: &FieldForm, findings: &mut Findings) {
        let (column, cell) = (&field.column, (field.bind)(&*scope.subject));
        let is_for_none = cell.value == Plain::Null
            || cell.value == Plain::from("")
            || column
                .choices
                .iter()
                .any(|choice| choice.value == cell.value);
        let rows = target_of(field).and_then(|table| self.catalogue_of_rows(table));
        if is_for_none
            || rows
                .as_ref()
                .is_some_and(|rows| rows.entry(&cell.value).is_some())
        {
            return;
        }
        let (label, value) = (self.label_in(scope, None, &column.label), &cell.value);
        let message = match rows {
            Some(rows) => format!("{label} is {value}, which is not in {}.", rows.label),
            None => format!("{label} is {value}, and this save lacks the list that it refers to."),
        };
        findings.add_at("reference", cell.path.unwrap_or_default(), message);
    }

    fn check_keys(&self, table: &TableAt, findings: &mut Findings) {
        let mut seen = FxHashSet::default();
        for row in table.iter() {
            let key = row.key().unwrap_or_default();
            if !key.is_empty() && !seen.insert(key.to_ascii_lowercase()) {
                let message = format!("{} has {key} more than once.", table.form.label);
                findings.add_at("repeated-key", row_path(&row), message);
            }
        }
    }
}

/// The id of the table in which a field must find a row.
fn target_of(field: &FieldForm) -> Option<&str> {
    field
        .column
        .catalogue
        .as_deref()
        .filter(|id| id.starts_with('@') && !field.column.may_lead_nowhere)
}

fn has_rules(table: &TableForm) -> bool {
    table.has_unique_keys || has_rules_in(&table.row)
}

fn has_rules_in(form: &Form) -> bool {
    form.fields.iter().any(|field| target_of(field).is_some()) || form.tables.iter().any(has_rules)
}
