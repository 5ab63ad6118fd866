//! How a game describes itself: sections of fields, tables and actions, with catalogues and a map.
//!
//! A save is described once, when it is first asked about. What the description holds are
//! bindings: functions from the root, or from a row, to a value. They are called on the save as it
//! is at that moment, and only for what is asked, so they must not capture a `Place`.

mod extend;
mod table;

use std::{cell::OnceCell, rc::Rc};

use rustc_hash::FxHashMap;
pub use table::{TableOf, change_each};

use super::{
    Action, Axes, Catalogue, CatalogueEntry, Cell, Column, Counter, Decoration, Download, Findings,
    Layer, Picture,
    form::{ActionForm, CounterOver, Form, IntoCell, Perform, TableForm, cell_getter, getter},
};
use crate::{
    bytes::{Order, Result},
    format::gamedata::catalog::Catalog,
    tree::{Draft, Place},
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
type Rule = Box<dyn Fn(&Place, &mut Findings)>;

#[derive(Default)]
pub struct Description {
    /// Whether a built-in game made it, and not only lenses.
    pub is_of_game: bool,
    /// The measures of its map.
    pub axes: Axes,
    pub(super) forms: Vec<Form>,
    pub(super) catalogues: Vec<CatalogueForm>,
    pub(super) maps: Vec<FromRoot<Vec<Layer>>>,
    pub(super) rules: Vec<Rule>,
    /// By the id of a table or a catalogue, and then by a thing's key or name in lower case.
    decorations: FxHashMap<String, FxHashMap<String, Decoration>>,
    /// Set while a lens's action runs, so that it cannot start another.
    pub(super) is_in_script: std::cell::Cell<bool>,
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

    /// Gives the save a map, or more layers on it. An empty layer is left out.
    pub fn map(&mut self, layers: impl Fn(&Place) -> Vec<Layer> + 'static) {
        self.maps.push(Box::new(layers));
    }

    /// Rules beside `Game::check_rules`, for a game whose rules share state with its bindings.
    pub fn rules(&mut self, check: impl Fn(&Place, &mut Findings) + 'static) {
        self.rules.push(Box::new(check));
    }

    pub fn has_map(&self) -> bool {
        let mut tables = self.forms.iter().flat_map(|form| &form.tables);
        let has_layer = |table: &TableForm| table.layer.is_some();
        !self.maps.is_empty()
            || tables.any(|table| has_layer(table) || table.row.tables.iter().any(has_layer))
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
        self.forms.iter().any(|form| form.has_value(id))
    }

    /// Whether a table at any depth, or a catalogue, has this id.
    pub(super) fn has_table_or_catalogue(&self, id: &str) -> bool {
        self.catalogues.iter().any(|known| known.head.id == id)
            || self.forms.iter().any(|form| form.has_table(id))
    }

    /// Gives links and icons to the things of a table or a catalogue. `things` go by their keys or
    /// their names, in lower case.
    pub(super) fn decorate(&mut self, target: &str, things: FxHashMap<String, Decoration>) {
        let known = self.decorations.entry(target.into()).or_default();
        known.extend(things);
    }

    pub(super) fn has_decorations(&self) -> bool {
        !self.decorations.is_empty()
    }

    pub(super) fn is_decorated(&self, target: &str) -> bool {
        self.decorations.contains_key(target)
    }

    pub(super) fn decoration(&self, target: &str, key: &str, name: &str) -> Option<&Decoration> {
        let things = self.decorations.get(target)?;
        let find = |word: &str| things.get(&word.to_lowercase());
        find(key).or_else(|| find(name))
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
    #[inline(never)]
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

    /// `why_unread` gives a sentence while the section's source could not be read. The section then
    /// says it first, has no counters or empty tables, and refuses every edit and action.
    pub fn requires(&mut self, why_unread: impl Fn(&Place) -> Option<String> + 'static) {
        self.0.why_unread = Some(getter(why_unread));
    }

    /// A field, which is left out while the save does not have its value.
    pub fn field<C: IntoCell>(&mut self, column: Column, bind: impl Fn(&Place) -> C + 'static) {
        self.0.add_field(column, cell_getter(bind));
    }

    /// A field for the value at a path below the root.
    #[inline(never)]
    pub fn field_at(&mut self, column: Column, path: &str) {
        let path = path.to_owned();
        self.field(column, move |root| Cell::at(root, &path));
    }

    /// Fields whose ids come from the save.
    pub fn found_fields(&mut self, find: impl Fn(&Place) -> Vec<(Column, Cell)> + 'static) {
        self.0.add_found_fields(true, getter(find));
    }

    pub fn table<Row: 'static>(&mut self, table: TableOf<Place, Row>) {
        self.0.tables.push(table.into_form());
    }

    /// `run` takes the root and the user's input. It says what it did in `draft.reports`.
    pub fn action(
        &mut self,
        action: Action,
        run: impl Fn(&Place, &str, &mut Draft) -> Result<()> + 'static,
    ) {
        self.0.actions.push(ActionForm::edit(action, run));
    }

    /// A lens's action, which makes ordinary edits with the function that it is given.
    pub(super) fn script(
        &mut self,
        action: Action,
        run: impl Fn(&Place, &str, &mut Draft, Perform) -> Result<()> + 'static,
    ) {
        self.0.actions.push(ActionForm::script(action, run));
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

    /// One counter for the checklists of some tables, by their ids, from any section. The counter
    /// of a single table is then shown here, and not in the table's own section.
    pub fn counter_over<'id>(&mut self, label: &str, tables: impl IntoIterator<Item = &'id str>) {
        self.0.counters_over.push(CounterOver {
            label: label.into(),
            tables: tables.into_iter().map(String::from).collect(),
        });
    }

    pub fn picture(&mut self, find: impl Fn(&Place) -> Option<Picture> + 'static) {
        self.0.pictures.push(getter(find));
    }
}
