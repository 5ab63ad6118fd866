//! A lens's checklists: a row for each entry of a list of names, whether or not the save has it.
//! Each is a table with a tick box, a counter, and a layer of the map if its entries have places.

use std::rc::Rc;

use super::{
    action::{self, LensAction},
    check::Lacks,
    field::{LensField, Owner},
    names::{Entry, Names},
    object::Object,
    read::{Reader, UniqueIds},
    rows::SAMPLED_ROWS,
    source::{Lookup, Source},
    tick, when,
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
    "of",
    "from",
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
    /// Where all its paths start.
    from: Source,
    names: Names,
    y_sign: f32,
    done: Rc<LensField>,
    /// Their paths may have `{id}`.
    columns: Vec<Rc<LensField>>,
    actions: Vec<Rc<LensAction>>,
    row_actions: Vec<Rc<LensAction>>,
}

pub struct Row {
    start: Place,
    entry: Rc<Entry>,
}

impl LensChecklist {
    /// `lookups` are those of the table that it is in, if it is in one.
    pub fn read(
        json: Json,
        ids: &mut UniqueIds,
        lookups: Option<&[Rc<Lookup>]>,
        reader: &Reader,
    ) -> Result<Rc<Self>> {
        let own_keys: &[&str] = if lookups.is_none() { &["section"] } else { &[] };
        let checklist = Object::new(json, &[KEYS, tick::KEYS, when::KEYS, own_keys].concat())?;
        let id = ids.take_from(checklist)?;
        json.require("done")?;
        let done = LensField::from_object(checklist, "Done".into(), "done".into(), &[], reader)?;
        if !done.path().contains("{id}") {
            let cause = "the path needs {id}, which stands for each entry's key";
            return Err(error!(InvalidValue, "{cause}").inside("done"));
        }
        let from = checklist.optional("from", |json| {
            Source::read(json, lookups.unwrap_or_default())
        })?;
        let mut column_ids = UniqueIds::of(OWN_COLUMNS.into_iter());
        let actions = |key| action::read_list(checklist, key, &mut UniqueIds::default(), reader);
        Ok(Rc::new(Self {
            label: checklist.label(&id)?,
            id,
            section: reader.section(checklist)?,
            from: from.unwrap_or_default(),
            names: checklist.required("of", |json| reader.names(json))?,
            y_sign: reader.y_sign,
            done,
            columns: LensField::read_columns(checklist, &mut column_ids, &[], reader)?,
            actions: actions("actions")?,
            row_actions: actions("rowActions")?,
        }))
    }

    pub fn cells(&self) -> usize {
        self.names.len() * (OWN_COLUMNS.len() + self.columns.len())
    }

    /// Where its paths start for the root or a row, if that has the checklist.
    pub fn start(&self, owner: &Place) -> Option<Place> {
        let start = self.from.place(owner)?;
        self.done.applies_to(&start).then_some(start)
    }

    fn sample(&self, owners: &[Place]) -> Vec<Owner> {
        let Some(start) = owners.iter().find_map(|owner| self.start(owner)) else {
            return Vec::new();
        };
        let owner = |entry: &Rc<Entry>| Owner {
            place: start.clone(),
            id: entry.id.clone(),
        };
        self.names.entries().take(SAMPLED_ROWS).map(owner).collect()
    }

    /// `owners` are some of those that have it: the root, or rows of a table.
    pub fn describe(
        self: &Rc<Self>,
        scope: &str,
        owners: &[Place],
        game: &mut Description,
    ) -> TableOf<Place, Row> {
        let (scope, sample) = (format!("{scope}/{}", self.id), self.sample(owners));
        let own = self.clone();
        let mut table = TableOf::new(&self.id, &self.label, move |owner: &Place| {
            let start = own.start(owner)?;
            let row = |entry: &Rc<Entry>| Row {
                start: start.clone(),
                entry: entry.clone(),
            };
            Some(own.names.entries().map(row).collect())
        });
        table.key(|row| row.entry.id.clone());
        if (self.names.entries()).any(|entry| entry.id.parse::<u32>().is_ok()) {
            table.numbers_are_keys();
        }
        let shown = |id, label| Column::new(id, label, Control::Text);
        table.column(shown("name", "Name"), |row| row.entry.name.clone());
        if self.names.entries().any(|entry| entry.group.is_some()) {
            table.column(shown("group", "Group"), |row| {
                Cell::maybe(row.entry.group.clone())
            });
        }
        for field in [self.done.clone()].into_iter().chain(self.columns.clone()) {
            let column = field.column(&scope, &sample, game);
            table.column(column, move |row| field.cell(&row.start, &row.entry.id));
        }
        let tick = self.done.tick.clone();
        table.checklist(&self.label, move |row| {
            Some(tick.as_ref()?.is_done(&row.start, &row.entry.id))
        });
        if self.names.entries().any(|entry| entry.position.is_some()) {
            let y_sign = self.y_sign;
            table.on_map(Layer::new(&self.label, []), move |row| {
                feature_of(&row.entry, y_sign)
            });
        }
        for action in self.actions.clone() {
            let (own, shown) = (self.clone(), action.describe(&scope, game));
            table.script(shown, move |owner, input, draft, perform| {
                let start = own.start(owner).unwrap_or_else(|| owner.clone());
                action.run(&start, "", input, draft, perform)
            });
        }
        for action in self.row_actions.clone() {
            let shown = action.describe(&format!("{scope}/row"), game);
            table.row_script(shown, move |row, input, draft, perform| {
                action.run(&row.start, &row.entry.id, input, draft, perform)
            });
        }
        self.names.decorate(&self.id, game);
        table
    }

    /// `place` is where it stands in the lens.
    pub fn check(&self, place: &str, owners: &[Place], lacks: &mut Lacks) {
        self.from.check(format!("{place}/from"), owners, lacks);
        let sample = self.sample(owners);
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
