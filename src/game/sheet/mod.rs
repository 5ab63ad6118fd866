//! A game's description bound to one state of a save, and the `@` ids that reach into it.
//!
//! An id names a field, a table or an action, after any number of `table/row/` steps:
//! `@rupees`, `@mounts/0/name`, `@survivors/2/skills/add`.

mod actions;
mod checklists;
mod compare;
mod edit;
mod ids;
mod query;
mod read;
mod references;
mod show;

use std::{cell::RefCell, rc::Rc, slice};

use rustc_hash::FxHashMap;

use super::{
    Catalogue, Cell, Column, Description, TableRow,
    form::{Form, Rows, Subject, TableForm},
};
use crate::{
    bytes::{Error, Result, error},
    tree::{Place, Tree},
};

type Cache<T> = RefCell<FxHashMap<String, T>>;

/// `make` may use the cache too.
fn cached<T: Clone>(cache: &Cache<T>, id: &str, make: impl FnOnce() -> T) -> T {
    if let Some(known) = cache.borrow().get(id) {
        return known.clone();
    }
    let made = make();
    cache.borrow_mut().insert(id.into(), made.clone());
    made
}

/// Making one costs nothing: rows and cells are bound when they are asked for.
#[derive(Clone)]
pub struct Sheet {
    description: Rc<Description>,
    tree: Tree,
    caches: Rc<Caches>,
}

/// What has been read of one state of a save, by id. The clones of a sheet share it.
#[derive(Default)]
struct Caches {
    rows: Cache<Option<Rc<Rows>>>,
    shown_rows: Cache<Rc<[TableRow]>>,
    /// By a table's id, or that and a column's: the first row for each key or value in lower case.
    positions: Cache<Rc<FxHashMap<String, usize>>>,
    /// For each row, the text that a filter looks in.
    row_texts: Cache<Rc<[String]>>,
    /// For each row, its index in the save as it was opened.
    old_indexes: Cache<Rc<[Option<usize>]>>,
    catalogues: Cache<Rc<Catalogue>>,
}

/// The whole save, or one row, with the forms that describe it.
#[derive(Clone)]
struct Scope<'a> {
    forms: &'a [Form],
    subject: Subject,
    /// What the ids in it start with.
    prefix: String,
    /// The rows that lead to it, outermost first.
    trail: Vec<RowAt<'a>>,
}

/// A table that this save has.
#[derive(Clone)]
struct TableAt<'a> {
    form: &'a TableForm,
    id: String,
    rows: Rc<Rows>,
    /// Why its section could not be read whole, if it could not.
    unread: Option<String>,
}

#[derive(Clone)]
struct RowAt<'a> {
    table: TableAt<'a>,
    index: usize,
    subject: Subject,
}

/// A value with its meaning.
struct Bound {
    column: Column,
    cell: Cell,
    unread: Option<String>,
}

impl<'a> Scope<'a> {
    /// Why the section that one of its forms is in could not be read, if it could not.
    fn unread(&self, form: &Form) -> Option<String> {
        match self.trail.first() {
            Some(row) => row.table.unread.clone(),
            None => form.why_unread.as_ref()?(&*self.subject),
        }
    }

    /// The scope of one row of one of this scope's tables.
    fn enter(&self, row: RowAt<'a>) -> Self {
        let mut trail = self.trail.clone();
        trail.push(row.clone());
        Self {
            forms: slice::from_ref(&row.table.form.row),
            subject: row.subject.clone(),
            prefix: format!("{}/", row.id()),
            trail,
        }
    }
}

impl<'a> TableAt<'a> {
    fn len(&self) -> usize {
        self.rows.count
    }

    fn index_mark(&self) -> &'static str {
        if self.form.has_numbers_as_keys {
            "#"
        } else {
            ""
        }
    }

    fn row(&self, index: usize) -> RowAt<'a> {
        RowAt {
            table: self.clone(),
            index,
            subject: (self.rows.make)(index),
        }
    }

    /// The rows at those of `indexes` that it has.
    fn pick(&self, indexes: &[usize]) -> impl Iterator<Item = RowAt<'a>> {
        let indexes = indexes.iter().filter(|index| **index < self.len());
        indexes.map(|index| self.row(*index))
    }

    fn iter(&self) -> impl Iterator<Item = RowAt<'a>> {
        (0..self.len()).map(|index| self.row(index))
    }
}

impl RowAt<'_> {
    /// `None` unless it counts towards a checklist.
    fn is_done(&self) -> Option<bool> {
        (self.table.form.checklist.as_ref()?.is_done)(&*self.subject)
    }

    fn key(&self) -> Option<String> {
        Some(self.table.form.key.as_ref()?(&*self.subject))
    }

    /// The step that finds it by its index.
    fn step(&self) -> String {
        format!("{}{}", self.table.index_mark(), self.index)
    }

    fn id(&self) -> String {
        format!("{}/{}", self.table.id, self.step())
    }
}

impl Sheet {
    pub fn new(description: Rc<Description>, tree: &Tree) -> Self {
        Self {
            description,
            tree: tree.with_root(tree.root().node().clone()),
            caches: Rc::default(),
        }
    }

    fn root(&self) -> &Place {
        self.tree.root()
    }

    fn top<'a>(&self, forms: &'a [Form]) -> Scope<'a> {
        Scope {
            forms,
            subject: Rc::new(self.root().clone()),
            prefix: "@".into(),
            trail: Vec::new(),
        }
    }

    fn table_in<'a>(&self, scope: &Scope<'a>, name: &str) -> Option<TableAt<'a>> {
        scope.forms.iter().find_map(|owner| {
            let form = owner.tables.iter().find(|form| form.id == name)?;
            self.bind_table(scope, owner, form)
        })
    }

    fn tables_in<'a>(&self, scope: &Scope<'a>) -> Vec<TableAt<'a>> {
        let mut tables = Vec::new();
        for owner in scope.forms {
            let bind = |form| self.bind_table(scope, owner, form);
            tables.extend(owner.tables.iter().filter_map(bind));
        }
        tables
    }

    fn bind_table<'a>(
        &self,
        scope: &Scope<'a>,
        owner: &Form,
        form: &'a TableForm,
    ) -> Option<TableAt<'a>> {
        let id = format!("{}{}", scope.prefix, form.id);
        let find_rows = || (form.rows)(&*scope.subject).map(Rc::new);
        let rows = cached(&self.caches.rows, &id, find_rows)?;
        let unread = scope.unread(owner);
        // That no row was read does not mean that the save has none.
        if unread.is_some() && rows.count == 0 {
            return None;
        }
        Some(TableAt {
            form,
            id,
            rows,
            unread,
        })
    }

    /// A row has all its columns, but the whole save only the fields that have a value.
    fn field_in(&self, scope: &Scope, name: &str) -> Option<Bound> {
        let is_wanted = |column: &Column| column.id.eq_ignore_ascii_case(name);
        let bound = |form, column, cell| Bound {
            column,
            cell,
            unread: scope.unread(form),
        };
        for form in scope.forms {
            for field in form.fields.iter().filter(|field| is_wanted(&field.column)) {
                let cell = (field.bind)(&*scope.subject);
                if cell.exists() || !scope.trail.is_empty() {
                    return Some(bound(form, field.column.clone(), cell));
                }
            }
        }
        scope.forms.iter().find_map(|form| {
            let lists = form.found_fields.iter();
            let mut found = lists.flat_map(|fields| (fields.find)(&*scope.subject));
            let (column, cell) = found.find(|(column, cell)| is_wanted(column) && cell.exists())?;
            Some(bound(form, column, cell))
        })
    }

    /// The field or cell that `id` means, and the scope that it is in.
    fn field(&self, id: &str) -> Result<(Scope<'_>, Bound)> {
        let (scope, name) = self.locate(id);
        match self.field_in(&scope, name) {
            Some(bound) => Ok((scope, bound)),
            None => Err(self.unknown(id)),
        }
    }

    /// The error for an id that means nothing, which says what there is in its place.
    fn unknown(&self, id: &str) -> Error {
        let (scope, rest) = self.locate(id);
        let first_step = rest.split('/').next().unwrap_or_default();
        let error = if let Some(why) = self.why_absent(&scope, first_step) {
            error!(NotFound, "{why}")
        } else if rest.is_empty() && !scope.trail.is_empty() {
            error!(NotFound, "this is a whole row; name one of its columns")
        } else if let Some(table) = self.table_in(&scope, first_step) {
            if rest == first_step {
                error!(NotFound, "this is a whole table; name a row and a column")
            } else {
                error!(NotFound, "there is no such row among the {}", table.len())
            }
        } else {
            let fields = self
                .fields_in(&scope)
                .into_iter()
                .map(|field| field.column.id);
            let tables = self.tables_in(&scope).into_iter().map(|table| table.id);
            let known: Vec<_> = fields.chain(tables).collect();
            if known.is_empty() {
                match self.overview().notes.first() {
                    Some(why) => error!(NotFound, "this save has no named fields. {why}"),
                    None => error!(NotFound, "this save has no named fields"),
                }
            } else {
                error!(
                    NotFound,
                    "this save has no such field; it has {}",
                    known.join(", ")
                )
            }
        };
        error.below(id)
    }

    /// If a field or a table is described and missing because its source was not read: why.
    fn why_absent(&self, scope: &Scope, name: &str) -> Option<String> {
        let form = scope.forms.iter().find(|form| form.has_value(name))?;
        // The notes of a lens's row say what its lookups did not find.
        let is_table_of_lens = !self.description.is_of_game && form.has_table(name);
        let why = scope.unread(form).or_else(|| {
            let notes = form
                .notes
                .iter()
                .filter(|_| is_table_of_lens && !scope.trail.is_empty());
            notes.flat_map(|notes| notes(&*scope.subject)).next()
        })?;
        self.table_in(scope, name).is_none().then_some(why)
    }

    /// A catalogue of the description, or the rows of a table by its `@` id.
    pub fn catalogue(&self, id: &str) -> Result<Rc<Catalogue>> {
        let mut forms = self.description.catalogues.iter();
        let Some(form) = forms.find(|form| form.head.id == id) else {
            let missing = || error!(NotFound, "this save has no such catalogue").below(id);
            return self.catalogue_of_rows(id).ok_or_else(missing);
        };
        let make = || {
            let mut entries = (form.entries)(self.root());
            for entry in entries
                .iter_mut()
                .filter(|_| self.description.is_decorated(id))
            {
                let found = self
                    .description
                    .decoration(id, &entry.id.to_string(), &entry.name);
                if let Some(found) = found {
                    entry.decoration = found.clone();
                }
            }
            Rc::new(form.head.filled_with(entries))
        };
        Ok(match &form.kept {
            Some(kept) => kept.get_or_init(make).clone(),
            None => cached(&self.caches.catalogues, id, make),
        })
    }
}
