//! A description as the sheet reads it. A form is what is shown about one subject: the whole save,
//! or a row. Games build forms through the typed builders of `description`, and here the types
//! are gone, so that one sheet serves every game.
//!
//! A generic builder is compiled once for each closure that a game gives it, so it only boxes that
//! closure, and leaves the rest to a function that is not inlined.

use std::{
    any::{Any, TypeId},
    rc::Rc,
};

use super::{Action, Cell, Column, Counter, Download, Feature, Layer, Picture, Structural};
use crate::{
    bytes::Result,
    tree::{Draft, Edit, Place},
};

pub type Subject = Rc<dyn Any>;
/// Reads something about a subject.
pub type Getter<T> = Box<dyn Fn(&dyn Any) -> T>;
/// Takes the subject and the user's input.
pub type Editor = Box<dyn Fn(&dyn Any, &str, &mut Draft) -> Result<()>>;
/// Makes an edit as if the user had asked for it.
pub type Perform<'a> = &'a dyn Fn(&mut Draft, &Edit) -> Result<()>;
/// An `Editor` that makes its changes as edits.
pub type Script = Box<dyn Fn(&dyn Any, &str, &mut Draft, Perform) -> Result<()>>;

#[derive(Default)]
pub struct Form {
    /// These two are a section's. A form with no id is on no page.
    pub id: String,
    pub label: String,
    /// Why a section's source could not be read, if it could not.
    pub why_unread: Option<Getter<Option<String>>>,
    pub notes: Vec<Getter<Vec<String>>>,
    pub fields: Vec<FieldForm>,
    pub found_fields: Vec<FoundFields>,
    pub tables: Vec<TableForm>,
    pub actions: Vec<ActionForm>,
    pub counters: Vec<Getter<Vec<Counter>>>,
    pub counters_over: Vec<CounterOver>,
    pub pictures: Vec<Getter<Option<Picture>>>,
    pub drawing: Option<Getter<Vec<Layer>>>,
    /// The heading of the fields that are added next.
    pub group: String,
}

pub struct FieldForm {
    pub group: String,
    pub column: Column,
    pub bind: Getter<Cell>,
}

/// Fields whose ids depend on the save.
pub struct FoundFields {
    pub group: String,
    /// One that is not shown is only a second id for a value that is.
    pub is_shown: bool,
    pub find: Getter<Vec<(Column, Cell)>>,
}

/// A counter that adds up the checklists of some tables.
pub struct CounterOver {
    pub label: String,
    pub tables: Vec<String>,
}

/// The rows of a table in one state of a save. A row is made when it is asked for.
pub struct Rows {
    pub count: usize,
    /// Takes an index below `count`.
    pub make: Box<dyn Fn(usize) -> Subject>,
}

pub struct Checklist {
    /// The label of its counter.
    pub label: String,
    /// `None` for a row that does not count.
    pub is_done: Getter<Option<bool>>,
}

/// A layer of the map with a feature for each row of a table.
pub struct TableLayer {
    /// The layer without its features.
    pub head: Layer,
    pub feature: Getter<Feature>,
}

pub struct TableForm {
    pub id: String,
    pub label: String,
    /// The type of the pair of its owner and its row.
    pub subjects: TypeId,
    /// `None` if the save has no such table.
    pub rows: Getter<Option<Rows>>,
    pub title: Option<Getter<String>>,
    pub key: Option<Getter<String>>,
    pub path: Option<Getter<String>>,
    /// Whether a key that repeats is a problem.
    pub has_unique_keys: bool,
    /// Whether a number in an id is a row's key, so that an index needs its mark.
    pub has_numbers_as_keys: bool,
    /// These two are those of `Table`.
    pub tree_edits: Vec<Structural>,
    pub label_steps: Vec<String>,
    pub checklist: Option<Checklist>,
    pub layer: Option<TableLayer>,
    /// Their subject is the table's owner.
    pub actions: Vec<ActionForm>,
    pub row: Form,
}

pub struct ActionForm {
    pub action: Action,
    pub condition: Option<Getter<bool>>,
    pub effect: Effect,
}

pub enum Effect {
    Edit(Editor),
    /// A lens's action.
    Script(Script),
    /// An action that runs the row action with its id on each row that it applies to. It holds
    /// what a row is called, such as `weapon`.
    OnEachRow(&'static str),
    Download(Getter<Result<Download>>),
}

#[inline(never)]
fn typed<S: 'static>(subject: &dyn Any) -> &S {
    subject
        .downcast_ref()
        .expect("the builders bind a form only to its own type of subject")
}

pub fn getter<S: 'static, T>(get: impl Fn(&S) -> T + 'static) -> Getter<T> {
    Box::new(move |subject| get(typed(subject)))
}

pub fn cell_getter<S: 'static, C: IntoCell>(bind: impl Fn(&S) -> C + 'static) -> Getter<Cell> {
    Box::new(move |subject| bind(typed(subject)).into_cell())
}

/// What the binding of a field or a column may give: a cell, a node to edit, a value that is only
/// shown, or an `Option` of those.
pub trait IntoCell {
    fn into_cell(self) -> Cell;
}

impl IntoCell for Cell {
    fn into_cell(self) -> Cell {
        self
    }
}

impl IntoCell for Place {
    fn into_cell(self) -> Cell {
        Cell::of(Some(self))
    }
}

impl IntoCell for usize {
    fn into_cell(self) -> Cell {
        Cell::fixed(self as f64)
    }
}

impl<C: IntoCell> IntoCell for Option<C> {
    fn into_cell(self) -> Cell {
        self.map(C::into_cell).unwrap_or_default()
    }
}

macro_rules! shown_as_they_are {
    ($($type:ty),+) => {$(
        impl IntoCell for $type {
            fn into_cell(self) -> Cell {
                Cell::fixed(self)
            }
        }
    )+};
}

shown_as_they_are!(String, &str, f64, bool);

impl TableForm {
    #[inline(never)]
    pub fn new(id: &str, label: &str, subjects: TypeId, rows: Getter<Option<Rows>>) -> Self {
        Self {
            id: id.into(),
            label: label.into(),
            subjects,
            rows,
            title: None,
            key: None,
            path: None,
            has_unique_keys: false,
            has_numbers_as_keys: false,
            tree_edits: Vec::new(),
            label_steps: Vec::new(),
            checklist: None,
            layer: None,
            actions: Vec::new(),
            row: Form::default(),
        }
    }
}

impl Rows {
    pub fn of<Row: 'static>(rows: Vec<Row>) -> Self {
        let subjects = rows.into_iter().map(|row| Rc::new(row) as Subject);
        Self::of_subjects(subjects.collect())
    }

    #[inline(never)]
    fn of_subjects(subjects: Vec<Subject>) -> Self {
        Self {
            count: subjects.len(),
            make: Box::new(move |index| subjects[index].clone()),
        }
    }
}

impl ActionForm {
    #[inline(never)]
    fn new(action: Action, effect: Effect) -> Self {
        Self {
            action,
            condition: None,
            effect,
        }
    }

    pub fn script<S: 'static>(
        action: Action,
        run: impl Fn(&S, &str, &mut Draft, Perform) -> Result<()> + 'static,
    ) -> Self {
        let script: Script = Box::new(move |subject, input, draft, perform| {
            run(typed(subject), input, draft, perform)
        });
        Self::new(action, Effect::Script(script))
    }

    pub fn edit<S: 'static>(
        action: Action,
        run: impl Fn(&S, &str, &mut Draft) -> Result<()> + 'static,
    ) -> Self {
        let editor: Editor =
            Box::new(move |subject, input, draft| run(typed(subject), input, draft));
        Self::new(action, Effect::Edit(editor))
    }

    pub fn download<S: 'static>(
        mut action: Action,
        make: impl Fn(&S) -> Result<Download> + 'static,
    ) -> Self {
        action.download = true;
        Self::new(action, Effect::Download(getter(make)))
    }

    pub fn only_if<S: 'static>(self, applies: impl Fn(&S) -> bool + 'static) -> Self {
        self.with_condition(getter(applies))
    }

    #[inline(never)]
    fn with_condition(mut self, condition: Getter<bool>) -> Self {
        self.condition = Some(condition);
        self
    }

    pub fn applies_to(&self, subject: &dyn Any) -> bool {
        self.condition
            .as_ref()
            .is_none_or(|applies| applies(subject))
    }
}

impl Form {
    /// Whether one of its own fields or tables has this id.
    pub fn has_value(&self, id: &str) -> bool {
        let fields = self.fields.iter().map(|field| &field.column.id);
        let tables = self.tables.iter().map(|table| &table.id);
        fields
            .chain(tables)
            .any(|known| known.eq_ignore_ascii_case(id))
    }

    /// Whether it has a table with this id, also in the rows of another.
    pub fn has_table(&self, id: &str) -> bool {
        let mut tables = self.tables.iter();
        tables.any(|table| table.id == id || table.row.has_table(id))
    }

    pub fn add_field(&mut self, column: Column, mut bind: Getter<Cell>) {
        if column.is_read_only {
            bind = Box::new(move |subject| bind(subject).read_only());
        }
        self.fields.push(FieldForm {
            group: self.group.clone(),
            column,
            bind,
        });
    }

    #[inline(never)]
    pub fn add_detail(&mut self, mut column: Column, bind: Getter<Cell>) {
        column.detail = true;
        self.add_field(column, bind);
    }

    pub fn add_found_fields(&mut self, is_shown: bool, find: Getter<Vec<(Column, Cell)>>) {
        self.found_fields.push(FoundFields {
            group: self.group.clone(),
            is_shown,
            find,
        });
    }
}
