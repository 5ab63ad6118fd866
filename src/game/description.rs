//! How a game describes itself: sections of fields, tables and actions, with catalogues and a map.
//!
//! A save is described once, when it is first asked about. What the description holds are
//! bindings: functions from the root, or from a row, to a value. They are called on the save as it
//! is at that moment, and only for what is asked, so they must not capture a `Place`.

use std::{cell::OnceCell, marker::PhantomData, rc::Rc};

use super::{
    Action, Catalogue, CatalogueEntry, Cell, Column, Counter, Download, Layer, Picture,
    form::{ActionForm, Effect, Form, Subject, TableForm, getter},
};
use crate::{
    bytes::{Order, Result},
    format::gamedata::catalog::Catalog,
    tree::{Draft, Edit, Place},
};

/// What a game is described from.
pub struct Sources {
    /// The save as it was opened: for telling which of the game's files it is, not for its values.
    pub root: Place,
    /// The roots of attached saves that `Game::reads_beside` took.
    pub beside: Vec<Place>,
    /// An attached GameDataList.
    pub game_data: Option<Rc<Catalog>>,
}

type FromRoot<T> = Box<dyn Fn(&Place) -> T>;

#[derive(Default)]
pub struct Description {
    /// Whether a built-in game made it, and not only lenses.
    pub is_of_game: bool,
    pub(super) forms: Vec<Form>,
    pub(super) catalogues: Vec<CatalogueForm>,
    pub(super) maps: Vec<FromRoot<Vec<Layer>>>,
}

pub struct CatalogueForm {
    /// The catalogue without its entries.
    pub head: Catalogue,
    pub entries: FromRoot<Vec<CatalogueEntry>>,
    /// Keeps one that no edit changes.
    pub kept: Option<OnceCell<Rc<Catalogue>>>,
}

impl Description {
    /// Starts a section, or goes on with the one that has this id. They are shown in this order.
    pub fn section(&mut self, id: &str, label: &str) -> SectionOf<'_> {
        if !self.forms.iter().any(|form| form.id == id) {
            self.forms.push(Form {
                id: id.into(),
                label: label.into(),
                ..Form::default()
            });
        }
        let position = self
            .forms
            .iter()
            .position(|form| form.id == id)
            .unwrap_or_default();
        let form = &mut self.forms[position];
        form.group = label.into();
        SectionOf(form)
    }

    /// For ids that programs use, and that a section shows in a better way.
    pub fn unlisted(&mut self) -> SectionOf<'_> {
        self.section("", "")
    }

    /// A catalogue that no edit changes. `facts` are the headings of its entries' facts.
    pub fn catalogue(
        &mut self,
        id: &str,
        label: &str,
        facts: &[&str],
        entries: impl Fn() -> Vec<CatalogueEntry> + 'static,
    ) {
        self.catalogue_of_save(id, label, facts, move |_| entries());
        if let Some(added) = self.catalogues.last_mut() {
            added.kept = Some(OnceCell::new());
        }
    }

    /// A catalogue of things in the save, such as its players.
    pub fn catalogue_of_save(
        &mut self,
        id: &str,
        label: &str,
        facts: &[&str],
        entries: impl Fn(&Place) -> Vec<CatalogueEntry> + 'static,
    ) {
        let mut head = Catalogue::default();
        head.id = id.into();
        head.label = label.into();
        head.facts = facts.iter().map(|&heading| heading.into()).collect();
        self.catalogues.push(CatalogueForm {
            head,
            entries: Box::new(entries),
            kept: None,
        });
    }

    /// Gives the save a map, or more layers on it.
    pub fn map(&mut self, layers: impl Fn(&Place) -> Vec<Layer> + 'static) {
        self.maps.push(Box::new(layers));
    }

    pub fn has_map(&self) -> bool {
        !self.maps.is_empty()
    }
}

/// For a lens, which adds to what is there.
impl Description {
    pub(super) fn has_section(&self, id: &str) -> bool {
        self.forms.iter().any(|form| form.id == id)
    }

    pub(super) fn move_section_last(&mut self, id: &str) {
        self.forms.order_by_key(|form| form.id == id);
    }

    /// Whether a field or a table has this id.
    pub(super) fn has_value(&self, id: &str) -> bool {
        let fields = self
            .forms
            .iter()
            .flat_map(|form| &form.fields)
            .map(|field| &field.column.id);
        let tables = self
            .forms
            .iter()
            .flat_map(|form| &form.tables)
            .map(|table| &table.id);
        fields
            .chain(tables)
            .any(|known| known.eq_ignore_ascii_case(id))
    }

    pub(super) fn has_action(&self, id: &str) -> bool {
        let mut actions = self.forms.iter().flat_map(|form| &form.actions);
        actions.any(|known| known.action.id == id)
    }
}

/// A section being described. Its bindings are given the root.
pub struct SectionOf<'a>(pub(super) &'a mut Form);

impl SectionOf<'_> {
    /// The heading of the fields that follow.
    pub fn group(&mut self, title: &str) {
        self.0.group = title.into();
    }

    /// What the user should know first.
    pub fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        self.notes(move |_| vec![note.clone()]);
    }

    pub fn notes(&mut self, notes: impl Fn(&Place) -> Vec<String> + 'static) {
        self.0.notes.push(getter(notes));
    }

    /// A field, which is left out while the save does not have its value.
    pub fn field(&mut self, column: Column, bind: impl Fn(&Place) -> Cell + 'static) {
        self.0.add_field(column, getter(bind));
    }

    /// Fields whose ids come from the save.
    pub fn found_fields(&mut self, find: impl Fn(&Place) -> Vec<(Column, Cell)> + 'static) {
        self.0.add_found_fields(true, getter(find));
    }

    pub fn table<Row>(&mut self, table: TableOf<Place, Row>) {
        self.0.tables.push(table.form);
    }

    /// `run` takes the root and the user's input. It says what it did in `draft.reports`.
    pub fn action(
        &mut self,
        action: Action,
        run: impl Fn(&Place, &str, &mut Draft) -> Result<()> + 'static,
    ) {
        self.0.actions.push(ActionForm::edit(action, run));
    }

    pub(super) fn action_of_edits(&mut self, action: Action, edits: Rc<[Edit]>) {
        self.0.actions.push(ActionForm {
            action,
            condition: None,
            effect: Effect::Edits(edits),
        });
    }

    /// An action that is offered only while `applies`.
    pub fn action_if(
        &mut self,
        action: Action,
        applies: impl Fn(&Place) -> bool + 'static,
        run: impl Fn(&Place, &str, &mut Draft) -> Result<()> + 'static,
    ) {
        self.0
            .actions
            .push(ActionForm::edit(action, run).only_if(applies));
    }

    pub fn download(
        &mut self,
        action: Action,
        make: impl Fn(&Place) -> Result<Download> + 'static,
    ) {
        self.0.actions.push(ActionForm::download(action, make));
    }

    pub fn counters(&mut self, count: impl Fn(&Place) -> Vec<Counter> + 'static) {
        self.0.counters.push(getter(count));
    }

    pub fn picture(&mut self, find: impl Fn(&Place) -> Option<Picture> + 'static) {
        self.0.pictures.push(getter(find));
    }
}

/// A table being described. `Owner` is the root, or the row that the table is in.
///
/// Three actions have a meaning beyond their button: `add` also serves `insert`, a row's `remove`
/// serves `remove`, and its `duplicate` or `clone` serves `duplicate`.
pub struct TableOf<Owner, Row> {
    form: TableForm,
    types: PhantomData<fn(&Owner) -> Row>,
}

impl<Owner: 'static> TableOf<Owner, Place> {
    /// A table whose rows are nodes.
    pub fn of_places(
        id: &str,
        label: &str,
        rows: impl Fn(&Owner) -> Option<Vec<Place>> + 'static,
    ) -> Self {
        let mut table = Self::new(id, label, rows);
        table.path(Place::path);
        table
    }
}

impl TableOf<Place, Place> {
    /// A table of the elements of the list at a path below its owner.
    pub fn at(id: &str, label: &str, list: &str) -> Self {
        let list = list.to_owned();
        Self::of_places(id, label, move |owner| {
            Some(owner.at(&list)?.iter().collect())
        })
    }
}

impl<Owner: 'static, Row: 'static> TableOf<Owner, Row> {
    /// `rows` gives `None` if the save has no such table. Every edit of a cell calls it again.
    pub fn new(id: &str, label: &str, rows: impl Fn(&Owner) -> Option<Vec<Row>> + 'static) -> Self {
        let subjects = move |owner: &Owner| {
            let subject = |row| Rc::new(row) as Subject;
            Some(rows(owner)?.into_iter().map(subject).collect())
        };
        let form = TableForm {
            id: id.into(),
            label: label.into(),
            rows: getter(subjects),
            title: None,
            key: None,
            path: None,
            actions: Vec::new(),
            row: Form::default(),
        };
        Self {
            form,
            types: PhantomData,
        }
    }

    /// What to call a row, if not what its first column shows.
    pub fn title(&mut self, title: impl Fn(&Row) -> String + 'static) {
        self.form.title = Some(getter(title));
    }

    /// A name that finds a row in place of its index, as in `@materials/Item_Fruit_A/count`.
    pub fn key(&mut self, key: impl Fn(&Row) -> String + 'static) {
        self.form.key = Some(getter(key));
    }

    /// The node to show for a row, if not that of its first cell. Nothing is edited through it.
    pub fn path(&mut self, path: impl Fn(&Row) -> String + 'static) {
        self.form.path = Some(getter(path));
    }

    /// The heading, in a row's details, of the columns that follow.
    pub fn group(&mut self, title: &str) {
        self.form.row.group = title.into();
    }

    /// One of the few columns that the table shows.
    pub fn column(&mut self, column: Column, bind: impl Fn(&Row) -> Cell + 'static) {
        self.form.row.add_field(column, getter(bind));
    }

    /// A column that only a row's details show.
    pub fn detail(&mut self, column: Column, bind: impl Fn(&Row) -> Cell + 'static) {
        self.column(
            Column {
                detail: true,
                ..column
            },
            bind,
        );
    }

    /// Further ids below a row, such as `genetics/Muscle`, for values that are shown elsewhere.
    pub fn aliases(&mut self, find: impl Fn(&Row) -> Vec<(Column, Cell)> + 'static) {
        self.form.row.add_found_fields(false, getter(find));
    }

    /// A table in each row's details.
    pub fn table<Inner>(&mut self, table: TableOf<Row, Inner>) {
        self.form.row.tables.push(table.form);
    }

    pub fn row_notes(&mut self, notes: impl Fn(&Row) -> Vec<String> + 'static) {
        self.form.row.notes.push(getter(notes));
    }

    /// A sketch in each row's details.
    pub fn drawing(&mut self, draw: impl Fn(&Row) -> Vec<Layer> + 'static) {
        self.form.row.drawing = Some(getter(draw));
    }

    /// An action on the whole table. `run` takes the owner and the user's input.
    pub fn action(
        &mut self,
        action: Action,
        run: impl Fn(&Owner, &str, &mut Draft) -> Result<()> + 'static,
    ) {
        self.form.actions.push(ActionForm::edit(action, run));
    }

    pub fn row_action(
        &mut self,
        action: Action,
        run: impl Fn(&Row, &str, &mut Draft) -> Result<()> + 'static,
    ) {
        self.form.row.actions.push(ActionForm::edit(action, run));
    }

    /// An action that is offered only on the rows that it `applies` to.
    pub fn row_action_if(
        &mut self,
        action: Action,
        applies: impl Fn(&Row) -> bool + 'static,
        run: impl Fn(&Row, &str, &mut Draft) -> Result<()> + 'static,
    ) {
        self.form
            .row
            .actions
            .push(ActionForm::edit(action, run).only_if(applies));
    }

    pub fn row_download(
        &mut self,
        action: Action,
        make: impl Fn(&Row) -> Result<Download> + 'static,
    ) {
        self.form
            .row
            .actions
            .push(ActionForm::download(action, make));
    }

    pub(super) fn into_form(self) -> TableForm {
        self.form
    }
}
