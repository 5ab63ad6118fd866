//! A lens's checklists: a row for each entry of a list of names, whether or not the save has it.
//! Each is a table with a tick box, a counter, and a layer of the map if its entries have places.

use std::rc::Rc;

use super::{
    action::{self, LensAction},
    check::Lacks,
    field::{LensField, Owner},
    limits,
    names::{Entry, Names},
    object::Object,
    read::{Reader, UniqueIds},
    table::SAMPLED_ROWS,
    tick,
};
use crate::{
    bytes::{Result, error},
    codec::json::Json,
    game::{Cell, Column, Control, Description, Feature, Layer, TableOf},
    tree::Place,
};

const KEYS: &[&str] = &[
    "id",
    "label",
    "section",
    "of",
    "copies",
    "omitted",
    "note",
    "guess",
    "readonly",
    "columns",
    "actions",
    "rowActions",
];
/// The ids of the columns that every checklist has.
const OWN_COLUMNS: [&str; 3] = ["name", "group", "done"];

pub struct LensChecklist {
    pub id: String,
    label: String,
    pub section: usize,
    names: Names,
    y_sign: f32,
    done: Rc<LensField>,
    /// Their paths start at the root, and may have `{id}`.
    columns: Vec<Rc<LensField>>,
    actions: Vec<Rc<LensAction>>,
    row_actions: Vec<Rc<LensAction>>,
}

pub struct Row {
    root: Place,
    entry: Rc<Entry>,
}

impl LensChecklist {
    pub fn read(json: Json, ids: &mut UniqueIds, reader: &Reader) -> Result<Rc<Self>> {
        let checklist = Object::new(json, &[KEYS, tick::KEYS].concat())?;
        let id = ids.take_from(checklist)?;
        json.require("done")?;
        let done = LensField::from_object(checklist, "Done".into(), "done".into(), reader)?;
        if !done.path.contains("{id}") {
            let cause = "the path needs {id}, which stands for each entry's key";
            return Err(error!(InvalidValue, "{cause}").inside("done"));
        }
        let mut column_ids = UniqueIds::of(OWN_COLUMNS.into_iter());
        let actions = |key| action::read_list(checklist, key, &mut UniqueIds::default(), reader);
        Ok(Rc::new(Self {
            label: checklist.label(&id)?,
            id,
            section: reader.section(checklist)?,
            names: checklist.required("of", |json| reader.names(json))?,
            y_sign: reader.y_sign,
            done,
            columns: checklist.list("columns", limits::COLUMNS, |json| {
                LensField::read(json, "detail", &mut column_ids, reader)
            })?,
            actions: actions("actions")?,
            row_actions: actions("rowActions")?,
        }))
    }

    pub fn cells(&self) -> usize {
        self.names.len() * (OWN_COLUMNS.len() + self.columns.len())
    }

    fn sample(&self, root: &Place) -> Vec<Owner> {
        let owner = |entry: &Rc<Entry>| Owner {
            place: root.clone(),
            id: entry.id.clone(),
        };
        self.names.entries().take(SAMPLED_ROWS).map(owner).collect()
    }

    pub fn describe(
        &self,
        lens_id: &str,
        opened: &Place,
        game: &mut Description,
    ) -> TableOf<Place, Row> {
        let (scope, sample) = (format!("{}/{}", lens_id, self.id), self.sample(opened));
        let names = self.names.clone();
        let mut table = TableOf::new(&self.id, &self.label, move |root: &Place| {
            let row = |entry: &Rc<Entry>| Row {
                root: root.clone(),
                entry: entry.clone(),
            };
            Some(names.entries().map(row).collect())
        });
        table.key(|row| row.entry.id.clone());
        let shown = |id, label| Column::new(id, label, Control::Text);
        table.column(shown("name", "Name"), |row| row.entry.name.clone());
        if self.names.entries().any(|entry| entry.group.is_some()) {
            table.column(shown("group", "Group"), |row| {
                Cell::maybe(row.entry.group.clone())
            });
        }
        for field in [self.done.clone()].into_iter().chain(self.columns.clone()) {
            let column = field.column(&scope, &sample, game);
            table.column(column, move |row| field.cell(&row.root, &row.entry.id));
        }
        let tick = self.done.tick.clone();
        table.checklist(&self.label, move |row| {
            Some(tick.as_ref()?.is_done(&row.root, &row.entry.id))
        });
        if self.names.entries().any(|entry| entry.position.is_some()) {
            let y_sign = self.y_sign;
            table.on_map(Layer::new(&self.label, []), move |row| {
                feature_of(&row.entry, y_sign)
            });
        }
        for action in self.actions.clone() {
            table.script(
                action.describe(&scope, game),
                move |root, input, draft, perform| action.run(root, "", input, draft, perform),
            );
        }
        for action in self.row_actions.clone() {
            let shown = action.describe(&format!("{scope}/row"), game);
            table.row_script(shown, move |row, input, draft, perform| {
                action.run(&row.root, &row.entry.id, input, draft, perform)
            });
        }
        self.names.decorate(&self.id, game);
        table
    }

    /// `place` is where it stands in the lens.
    pub fn check(&self, place: &str, root: &Place, lacks: &mut Lacks) {
        let sample = self.sample(root);
        self.done.check(place, &sample, lacks);
        for (index, column) in self.columns.iter().enumerate() {
            column.check(&format!("{place}/columns/{index}"), &sample, lacks);
        }
    }
}

fn feature_of(entry: &Entry, y_sign: f32) -> Feature {
    let feature = Feature::at(entry.position.map(|[x, y]| [x, y * y_sign]))
        .fact("Group", entry.group.clone());
    match &entry.level {
        Some(level) => feature.level(level.clone()),
        None => feature,
    }
}
