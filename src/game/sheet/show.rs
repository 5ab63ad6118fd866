//! What the page draws: sections, tables and a row's details.

use std::{rc::Rc, slice};

use super::{RowAt, Scope, Sheet, TableAt, cached};
use crate::{
    bytes::{Result, error},
    game::{
        Action, Cell, Column, Decoration, Field, Overview, Section, Table, TableRow,
        form::{ActionForm, Form},
        general,
    },
    tree::Plain,
};

impl Sheet {
    /// With no built-in game, the last section is made from the save itself.
    pub fn sections(&self) -> Vec<Section> {
        let listed = self
            .description
            .forms
            .iter()
            .filter(|form| !form.id.is_empty());
        let section = |form: &Form| Section {
            id: form.id.clone(),
            label: form.label.clone(),
        };
        let mut sections: Vec<_> = listed.map(section).collect();
        if sections.is_empty() || !self.description.is_of_game {
            sections.push(Section {
                id: general::SECTION.into(),
                label: general::LABEL.into(),
            });
        }
        sections
    }

    pub fn section(&self, id: &str) -> Result<Overview> {
        if id == general::SECTION {
            return self.node_details("");
        }
        let Some(form) = self.description.forms.iter().find(|form| form.id == id) else {
            return Err(error!(NotFound, "this save has no such section").below(id));
        };
        let overview = self.overview_of(&self.top(slice::from_ref(form)));
        Ok(Overview {
            title: form.label.clone(),
            ..overview
        })
    }

    /// All the game's sections at once.
    pub fn overview(&self) -> Overview {
        self.overview_of(&self.top(&self.description.forms))
    }

    pub fn row_details(&self, id: &str) -> Result<Overview> {
        if id.starts_with('/') {
            return self.node_details(id);
        }
        let (scope, rest) = self.locate(id);
        match scope.trail.last() {
            Some(row) if rest.is_empty() => Ok(Overview {
                title: self.title(row),
                decoration: self.decoration(row),
                ..self.overview_of(&scope)
            }),
            _ => Err(error!(NotFound, "this save has no such row").below(id)),
        }
    }

    /// The details of any struct, with pointers for ids.
    fn node_details(&self, path: &str) -> Result<Overview> {
        let place = self.tree.resolve(path)?;
        let form = general::form(&place);
        let scope = Scope {
            forms: slice::from_ref(&form),
            prefix: format!("{}/", place.path()),
            subject: Rc::new(place),
            trail: Vec::new(),
        };
        Ok(Overview {
            title: form.label.clone(),
            ..self.overview_of(&scope)
        })
    }

    /// Calls `visit` with one of the game's tables, or with any list of structs by its pointer.
    pub(super) fn with_table<T>(&self, id: &str, visit: impl FnOnce(&TableAt) -> T) -> Result<T> {
        if !id.starts_with('/') {
            let (scope, name) = self.locate(id);
            let table = self
                .table_in(&scope, name)
                .ok_or_else(|| self.unknown(id))?;
            return Ok(visit(&table));
        }
        let list = self.tree.resolve(id)?;
        let Some(form) = general::table(&list, Default::default()) else {
            return Err(
                error!(Unsupported, "only a map or a list of structs is a table").below(id),
            );
        };
        let rows = (form.rows)(&list).ok_or_else(|| self.unknown(id))?.into();
        Ok(visit(&TableAt {
            form: &form,
            id: id.into(),
            rows,
            unread: None,
        }))
    }

    pub fn table_head(&self, id: &str) -> Result<Table> {
        self.with_table(id, head)
    }

    pub fn rows(&self, id: &str) -> Result<Rc<[TableRow]>> {
        self.with_table(id, |table| self.rows_of(table))
    }

    pub(super) fn rows_of(&self, table: &TableAt) -> Rc<[TableRow]> {
        let read = || table.iter().map(|row| self.table_row(&row)).collect();
        cached(&self.caches.shown_rows, &table.id, read)
    }

    pub(super) fn table_row(&self, row: &RowAt) -> TableRow {
        let (form, subject) = (row.table.form, &*row.subject);
        let is_locked = row.table.unread.is_some();
        let mut cells = Vec::new();
        for field in &form.row.fields {
            let cell = self.with_name(&field.column, (field.bind)(subject));
            cells.push(if is_locked { cell.read_only() } else { cell });
        }
        let actions = form.row.actions.iter();
        let actions = actions.filter(|known| !is_locked && known.applies_to(subject));
        let name = self.name_of(row);
        TableRow {
            path: row_path(row),
            cells,
            is_untitled: name.is_none(),
            title: name.unwrap_or_else(|| numbered(row)),
            decoration: self.decoration(row),
            actions: actions.map(|known| known.action.id.clone()).collect(),
        }
    }

    /// A row's own link and icon, or else those of the first thing in it that a catalogue names.
    pub(super) fn decoration(&self, row: &RowAt) -> Decoration {
        let (form, description) = (row.table.form, &self.description);
        if description.is_decorated(&form.id) {
            let key = row.key().unwrap_or_default();
            if let Some(own) = description.decoration(&form.id, &key, &self.title(row)) {
                return own.clone();
            }
        }
        let of_thing = || {
            let mut fields = form.row.fields.iter();
            let field = fields.find(|field| field.column.catalogue.is_some())?;
            let id = field.column.catalogue.as_ref()?;
            let thing = (field.bind)(&*row.subject).value;
            Some(self.catalogue(id).ok()?.entry(&thing)?.decoration.clone())
        };
        of_thing().unwrap_or_default()
    }

    pub(super) fn title(&self, row: &RowAt) -> String {
        self.name_of(row).unwrap_or_else(|| numbered(row))
    }

    fn name_of(&self, row: &RowAt) -> Option<String> {
        let (form, subject) = (row.table.form, &*row.subject);
        let title = match (&form.title, form.row.fields.first()) {
            (Some(title_of), _) => title_of(subject),
            (None, Some(first)) => first
                .column
                .show(&self.with_name(&first.column, (first.bind)(subject))),
            (None, None) => String::new(),
        };
        Some(title).filter(|title| !title.is_empty())
    }

    /// The cell with the name that its column's choices or catalogue give its value.
    pub(super) fn with_name(&self, column: &Column, cell: Cell) -> Cell {
        if cell.name.is_some() || cell.value == Plain::Null {
            return cell;
        }
        let mut choices = cell.options.iter().flatten().chain(&column.choices);
        if let Some(choice) = choices.find(|choice| choice.value == cell.value) {
            let label = choice.label.clone();
            return cell.named(label);
        }
        match column.catalogue.as_deref().map(|id| self.catalogue(id)) {
            Some(Ok(catalogue)) => {
                let name = catalogue.name_of(&cell.value);
                cell.named(name)
            }
            _ => cell,
        }
    }

    pub(super) fn field_of(&self, group: &str, id: String, column: &Column, cell: Cell) -> Field {
        let cell = self.with_name(column, cell);
        let column = Column {
            id,
            usual: cell.limits.or(column.usual),
            ..column.clone()
        };
        Field {
            group: group.into(),
            column,
            cell,
        }
    }

    /// The fields that are shown in a scope, and that have a value.
    pub(super) fn fields_in(&self, scope: &Scope) -> Vec<Field> {
        let mut fields = Vec::new();
        for form in scope.forms {
            let is_locked = scope.unread(form).is_some();
            let mut add = |group: &str, column: &Column, cell: Cell| {
                let cell = if is_locked { cell.read_only() } else { cell };
                if cell.exists() {
                    let id = format!("{}{}", scope.prefix, column.id);
                    fields.push(self.field_of(group, id, column, cell));
                }
            };
            for field in &form.fields {
                add(&field.group, &field.column, (field.bind)(&*scope.subject));
            }
            for found in form.found_fields.iter().filter(|found| found.is_shown) {
                for (column, cell) in (found.find)(&*scope.subject) {
                    add(&found.group, &column, cell);
                }
            }
        }
        fields
    }

    fn overview_of(&self, scope: &Scope) -> Overview {
        let subject = &*scope.subject;
        let mut overview = Overview {
            fields: self.fields_in(scope),
            tables: self.tables_in(scope).iter().map(head).collect(),
            ..Overview::default()
        };
        for form in scope.forms {
            let unread = scope.unread(form);
            let is_read = unread.is_none();
            let unsaid = unread.filter(|why| !overview.notes.contains(why));
            overview.notes.extend(unsaid);
            let notes = form.notes.iter().flat_map(|notes| notes(subject));
            overview.notes.extend(notes);
            let pictures = form.pictures.iter().filter_map(|find| find(subject));
            overview.pictures.extend(pictures);
            let drawing = form.drawing.iter().flat_map(|draw| draw(subject));
            overview.drawing.extend(drawing);
            if !is_read {
                continue;
            }
            overview.counters.extend(self.counters_of(scope, form));
            let actions = form.actions.iter();
            for known in actions.filter(|known| known.applies_to(subject)) {
                let id = format!("{}{}", scope.prefix, known.action.id);
                overview.actions.push(Action {
                    id,
                    ..known.action.clone()
                });
            }
        }
        overview
    }
}

fn numbered(row: &RowAt) -> String {
    format!("Row {}", row.index + 1)
}

/// The node that a row is about.
pub(super) fn row_path(row: &RowAt) -> String {
    let (form, subject) = (row.table.form, &*row.subject);
    if let Some(path_of) = &form.path {
        return path_of(subject);
    }
    let mut fields = form.row.fields.iter();
    let first = fields.find_map(|field| (field.bind)(subject).path);
    first.unwrap_or_default()
}

fn head(table: &TableAt) -> Table {
    let actions = |forms: &[ActionForm]| match table.unread {
        Some(_) => Vec::new(),
        None => forms.iter().map(|known| known.action.clone()).collect(),
    };
    let form = table.form;
    let fields = form.row.fields.iter();
    Table {
        id: table.id.clone(),
        label: form.label.clone(),
        columns: fields.map(|field| field.column.clone()).collect(),
        count: table.len(),
        index_mark: table.index_mark(),
        actions: actions(&form.actions),
        row_actions: actions(&form.row.actions),
        is_checklist: form.checklist.is_some()
            && form
                .row
                .fields
                .iter()
                .any(|field| field.column.id == "done"),
        tree_edits: form.tree_edits.clone(),
        label_steps: form.label_steps.clone(),
    }
}
