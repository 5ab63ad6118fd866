//! The builder of a table: its rows, columns and actions, and its checklist and map layer.

use std::{any::TypeId, marker::PhantomData, rc::Rc};

use crate::{
    bytes::{Result, counted},
    game::{
        Action, Cell, Column, Download, Feature, Layer, Structural,
        form::{
            ActionForm, Checklist, Effect, Getter, IntoCell, Perform, Rows, TableForm, TableLayer,
            cell_getter, getter,
        },
    },
    tree::{Draft, Place},
};

/// A table being described. `Owner` is the root, or the row that the table is in.
///
/// Three actions have a meaning beyond their button: `add` also serves `insert`, a row's `remove`
/// serves `remove`, and its `duplicate` or `clone` serves `duplicate`.
pub struct TableOf<Owner, Row> {
    pub(super) form: TableForm,
    pub(super) types: PhantomData<fn(&Owner) -> Row>,
}

impl<Owner: 'static, Row: AsRef<Place> + 'static> TableOf<Owner, Row> {
    /// A table whose rows are nodes, or have one each.
    pub fn of_places<List: Into<Option<Vec<Row>>>>(
        id: &str,
        label: &str,
        rows: impl Fn(&Owner) -> List + 'static,
    ) -> Self {
        let mut table = Self::new(id, label, move |owner| rows(owner).into());
        table.path(|row| row.as_ref().path());
        table
    }

    /// A column for the value at a path below the row's node.
    #[inline(never)]
    pub fn column_at(&mut self, column: Column, path: &str) {
        let path = path.to_owned();
        self.column(column, move |row| Cell::at(row.as_ref(), &path));
    }

    /// As `column_at`, for the row's details alone.
    #[inline(never)]
    pub fn detail_at(&mut self, mut column: Column, path: &str) {
        column.detail = true;
        self.column_at(column, path);
    }

    /// Gives each row the action `remove`, for a node that nothing else refers to.
    pub fn removable(&mut self) {
        let remove = Action::new("remove", "Remove").reports("Removed");
        self.row_action(remove, |row, _, draft| draft.remove(&row.as_ref().path()));
    }
}

impl AsRef<Place> for Place {
    fn as_ref(&self) -> &Place {
        self
    }
}

impl<Owner: 'static> TableOf<Owner, Place> {
    /// A table of the elements of a list. Only those that are asked for are read.
    pub fn of_list(
        id: &str,
        label: &str,
        list: impl Fn(&Owner) -> Option<Place> + 'static,
    ) -> Self {
        let mut table = Self::with_rows(id, label, getter(move |owner| list(owner).map(elements)));
        table.path(Place::path);
        table
    }
}

fn elements(list: Place) -> Rows {
    Rows {
        count: list.len(),
        make: Box::new(move |index| {
            Rc::new(
                list.child(index)
                    .expect("a list has each child below its length"),
            )
        }),
    }
}

impl TableOf<Place, Place> {
    /// A table of the elements of the list at a path below its owner.
    pub fn at(id: &str, label: &str, list: &str) -> Self {
        let list = list.to_owned();
        Self::of_list(id, label, move |owner| owner.at(&list))
    }
}

impl<Owner: 'static, Row: 'static> TableOf<Owner, Row> {
    /// `rows` gives `None` if the save has no such table. Every edit of a cell calls it again.
    pub fn new(id: &str, label: &str, rows: impl Fn(&Owner) -> Option<Vec<Row>> + 'static) -> Self {
        Self::with_rows(id, label, getter(move |owner| rows(owner).map(Rows::of)))
    }

    /// Leaves the table out while it has no rows.
    pub fn unless_empty(mut self) -> Self {
        let rows = self.form.rows;
        self.form.rows = Box::new(move |owner| rows(owner).filter(|rows| rows.count > 0));
        self
    }

    fn with_rows(id: &str, label: &str, rows: Getter<Option<Rows>>) -> Self {
        Self {
            form: TableForm::new(id, label, TypeId::of::<(Owner, Row)>(), rows),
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

    /// As `key`, where two rows with one key are a problem.
    pub fn unique_key(&mut self, key: impl Fn(&Row) -> String + 'static) {
        self.key(key);
        self.form.has_unique_keys = true;
    }

    /// Makes a number in an id a row's key, as in `@badges/5/done`. An index is then spelt `#1`.
    pub(in crate::game) fn numbers_are_keys(&mut self) {
        self.form.has_numbers_as_keys = true;
    }

    /// For a table whose ids are pointers: the names on the way to its list, and the edits of the
    /// tree that the list takes.
    pub(in crate::game) fn in_tree(&mut self, label_steps: Vec<String>, edits: &[Structural]) {
        self.form.label_steps = label_steps;
        self.form.tree_edits = edits.into();
    }

    /// The node to show for a row, if not that of its first cell. Nothing is edited through it.
    pub fn path(&mut self, path: impl Fn(&Row) -> String + 'static) {
        self.form.path = Some(getter(path));
    }

    /// The heading, in a row's details, of the columns that follow.
    #[inline(never)]
    pub fn group(&mut self, title: &str) {
        self.form.row.group = title.into();
    }

    /// One of the few columns that the table shows.
    pub fn column<C: IntoCell>(&mut self, column: Column, bind: impl Fn(&Row) -> C + 'static) {
        self.form.row.add_field(column, cell_getter(bind));
    }

    /// A column that only a row's details show.
    pub fn detail<C: IntoCell>(&mut self, column: Column, bind: impl Fn(&Row) -> C + 'static) {
        self.form.row.add_detail(column, cell_getter(bind));
    }

    /// Makes the table a checklist: its section gets a counter with this label, and its features on
    /// the map show what is done. `is_done` gives `None` for a row that does not count. The user
    /// ticks a row in the column `done`, if there is one that can be set.
    pub fn checklist(&mut self, label: &str, is_done: impl Fn(&Row) -> Option<bool> + 'static) {
        self.form.checklist = Some(Checklist {
            label: label.into(),
            is_done: getter(is_done),
        });
    }

    /// Puts a section's table on the map, as `layer` with a feature for each row.
    pub fn on_map(&mut self, layer: Layer, feature: impl Fn(&Row) -> Feature + 'static) {
        self.form.layer = Some(TableLayer {
            head: layer,
            feature: getter(feature),
        });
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

    /// Offers the row action that was added last for the whole table too. It runs on each row that
    /// it applies to, so it must not move rows, and reports as in `Repaired 3 of 19 weapons`.
    #[inline(never)]
    pub fn also_for_all(&mut self, label: &str, noun: &'static str) {
        let for_all = self.form.row.actions.last().map(|on_row| ActionForm {
            action: Action {
                label: label.into(),
                ..on_row.action.clone()
            },
            condition: None,
            effect: Effect::OnEachRow(noun),
        });
        self.form.actions.extend(for_all);
    }

    /// A lens's action on the whole table.
    pub(in crate::game) fn script(
        &mut self,
        action: Action,
        run: impl Fn(&Owner, &str, &mut Draft, Perform) -> Result<()> + 'static,
    ) {
        self.form.actions.push(ActionForm::script(action, run));
    }

    /// A lens's action on a row.
    pub(in crate::game) fn row_script(
        &mut self,
        action: Action,
        run: impl Fn(&Row, &str, &mut Draft, Perform) -> Result<()> + 'static,
    ) {
        self.form.row.actions.push(ActionForm::script(action, run));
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

    pub(in crate::game) fn into_form(self) -> TableForm {
        self.form
    }
}

/// Changes each of `things` that it `applies` to, and reports as in `Repaired 3 of 19 weapons`.
pub fn change_each<Thing>(
    draft: &mut Draft,
    (done, noun): (&str, &str),
    things: &[Thing],
    applies: impl Fn(&Thing) -> bool,
    change: impl Fn(&Thing, &mut Draft) -> Result<()>,
) -> Result<()> {
    let mut changed = 0;
    for thing in things.iter().filter(|thing| applies(thing)) {
        change(thing, draft)?;
        changed += 1;
    }
    let all = counted(things.len(), noun);
    draft.reports.push(format!("{done} {changed} of {all}"));
    Ok(())
}
