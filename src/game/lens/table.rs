//! A lens's tables: a list of the save with columns, inner tables, actions and a way to add a row.

use std::rc::Rc;

use super::{
    action::{self, Input, LensAction},
    check::Lacks,
    checklist::LensChecklist,
    field::{LensField, OWN_NAME, Owner, fill, value_at},
    limits,
    object::{self, Object},
    omitted::Leaf,
    read::{Reader, UniqueIds},
    rows::{self, Rows, SAMPLED_ROWS},
    source::{Lookup, Source},
};
use crate::{
    bytes::{Result, bail},
    codec::json::Json,
    game::{Action, Description, Feature, Layer, TableOf, form::Perform, kit},
    tree::{Draft, Place, Plain},
};

const KEYS: &[&str] = &[
    "id",
    "label",
    "key",
    "unique",
    "strict",
    "lookups",
    "columns",
    "tables",
    "checklists",
    "resizable",
    "add",
    "actions",
    "rowActions",
];
/// Those of a table that is in no other.
const OUTERMOST_KEYS: &[&str] = &["section", "lazy", "position"];

pub struct LensTable {
    pub id: String,
    label: String,
    pub section: usize,
    pub rows: Rows,
    /// Whether it is described from the lens alone, so that no row is read until it is shown.
    pub is_lazy: bool,
    /// What finds a row in place of its index, if anything does: the first of these that it has.
    key: Vec<Source>,
    /// Whether `add` refuses a key that it has.
    is_unique: bool,
    /// Whether a unique key that repeats breaks a rule.
    is_strict: bool,
    lookups: Vec<Rc<Lookup>>,
    columns: Vec<Rc<LensField>>,
    tables: Vec<Rc<LensTable>>,
    checklists: Vec<Rc<LensChecklist>>,
    /// The columns that are x and y on the map.
    position: Option<[Rc<LensField>; 2]>,
    y_sign: f32,
    is_resizable: bool,
    add: Option<NewRow>,
    actions: Vec<Rc<LensAction>>,
    row_actions: Vec<Rc<LensAction>>,
}

/// A table's `add`.
struct NewRow {
    /// With no edits of its own, it adds a blank row with the picked key.
    action: Rc<LensAction>,
    /// What to set in the new row, by path.
    values: Vec<(String, Plain)>,
    /// Paths from the list's owner, with `{id}` for the key, that are added if they are missing.
    copies: Vec<String>,
}

impl LensTable {
    /// `depth` counts the tables that it is in, and `outer` are the lookups of the nearest.
    pub fn read(
        json: Json,
        depth: usize,
        outer: &[Rc<Lookup>],
        ids: &mut UniqueIds,
        reader: &Reader,
    ) -> Result<Rc<Self>> {
        if depth >= limits::TABLE_DEPTH {
            bail!(Limit, "tables may be {} deep", limits::TABLE_DEPTH);
        }
        let own_keys = if depth == 0 { OUTERMOST_KEYS } else { &[] };
        let table = Object::new(json, &[KEYS, rows::KEYS, own_keys].concat())?;
        let id = ids.take_from(table)?;
        let lookups = table.optional("lookups", Lookup::read_all)?;
        let lookups = lookups.unwrap_or_default();
        let mut inner_ids = UniqueIds::default();
        let columns = LensField::read_columns(table, &mut inner_ids, &lookups, reader)?;
        if columns.is_empty() {
            bail!(InvalidValue, "a table needs at least one of \"columns\"");
        }
        let key = table.optional("key", |json| Source::read_several(json, &[]))?;
        let key = key.unwrap_or_default();
        let key_column = columns
            .iter()
            .find(|column| key.first().is_some_and(|key| key.path == column.path()));
        let add = table.optional("add", |json| NewRow::read(json, key_column, reader))?;
        let mut action_ids = UniqueIds::of(add.iter().map(|_| "add"));
        let is_resizable = table.flag("resizable")?;
        let own_row_actions = ["duplicate", "remove"].into_iter().filter(|_| is_resizable);
        Ok(Rc::new(Self {
            label: table.label(&id)?,
            id,
            section: reader.section(table)?,
            rows: Rows::read(table, outer, reader)?,
            is_lazy: table.flag("lazy")?,
            key,
            is_unique: table.flag_or("unique", true)?,
            is_strict: table.flag_or("strict", true)?,
            tables: table.list("tables", limits::INNER_TABLES, |json| {
                Self::read(json, depth + 1, &lookups, &mut inner_ids, reader)
            })?,
            checklists: table.list("checklists", limits::INNER_TABLES, |json| {
                LensChecklist::read(json, &mut inner_ids, Some(&lookups), reader)
            })?,
            position: table.optional("position", |json| read_position(json, &columns))?,
            y_sign: reader.y_sign,
            lookups,
            columns,
            is_resizable,
            add,
            actions: action::read_list(table, "actions", &mut action_ids, reader)?,
            row_actions: action::read_list(
                table,
                "rowActions",
                &mut UniqueIds::of(own_row_actions),
                reader,
            )?,
        }))
    }

    /// Adds to `cells`, and stops soon after the limit.
    pub fn count_cells(&self, owner: &Place, cells: &mut usize) {
        let listed: usize = self.checklists.iter().map(|list| list.cells()).sum();
        let width = self.columns.len() + self.tables.len() + listed;
        *cells = cells.saturating_add(self.rows.most_in(owner).saturating_mul(width));
        for inner in &self.tables {
            if *cells > limits::CELLS {
                return;
            }
            for row in self.rows.in_save(owner).unwrap_or_default() {
                inner.count_cells(&row, cells);
            }
        }
    }

    /// The columns that each of its rows has.
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// What finds a row: its key, or else its index.
    fn key_of(&self, row: &Place) -> Option<Plain> {
        if self.key.is_empty() {
            return value_at(row, OWN_NAME);
        }
        self.key.iter().find_map(|key| key.value(row))
    }

    fn key_text(&self, row: &Place) -> String {
        self.key_of(row)
            .map(|key| key.to_string())
            .unwrap_or_default()
    }

    fn title_of(&self, row: &Place) -> String {
        self.columns[0].text_in(row)
    }

    /// `owners` are some of those that have it: the root, or rows of an outer table.
    pub fn describe(
        self: &Rc<Self>,
        scope: &str,
        owners: &[Place],
        game: &mut Description,
    ) -> TableOf<Place, Place> {
        let scope = format!("{scope}/{}", self.id);
        let owners = if self.is_lazy { &[] } else { owners };
        let rows = self.rows.sample(owners);
        let sample: Vec<_> = rows.iter().map(Owner::of).collect();
        let is_whole_sample = (1..SAMPLED_ROWS).contains(&rows.len());
        let mut table = self.blank_table(owners);
        for field in self.columns.iter().cloned() {
            if is_whole_sample && !field.exists_in(&sample) {
                continue;
            }
            table.group(field.group.as_deref().unwrap_or_default());
            let column = field.column(&scope, &sample, game);
            table.column(column, move |row| field.cell(row, ""));
        }
        for inner in &self.tables {
            table.table(inner.describe(&scope, &rows, game));
        }
        for checklist in &self.checklists {
            table.table(checklist.describe(&scope, &rows, game));
        }
        let lookups = self.lookups.clone();
        table.row_notes(move |row| lookups.iter().filter_map(|it| it.note_for(row)).collect());
        if let Some([x, y]) = self.position.clone() {
            let y_sign = self.y_sign;
            table.on_map(Layer::new(&self.label, []), move |row| {
                let [x, y] = [&x, &y].map(|axis| axis.cell(row, "").value.number());
                Feature::at(x.zip(y).map(|(x, y)| [x as f32, y as f32 * y_sign]))
            });
        }
        if !self.key.is_empty() {
            let own = self.clone();
            let key = move |row: &Place| own.key_text(row);
            if self.is_unique && self.is_strict {
                table.unique_key(key);
            } else {
                table.key(key);
            }
        }
        self.describe_actions(&mut table, &scope, game);
        table
    }

    /// A plain list is read only as far as it is shown.
    fn blank_table(self: &Rc<Self>, owners: &[Place]) -> TableOf<Place, Place> {
        if self.rows.are_whole_list(owners) {
            return TableOf::at(&self.id, &self.label, &self.rows.source.path);
        }
        let own = self.clone();
        TableOf::of_places(&self.id, &self.label, move |owner| own.rows.in_save(owner))
    }

    fn describe_actions(
        self: &Rc<Self>,
        table: &mut TableOf<Place, Place>,
        scope: &str,
        game: &mut Description,
    ) {
        if let Some(add) = &self.add {
            let own = self.clone();
            table.script(
                add.action.describe(scope, game),
                move |owner, id, draft, perform| own.add_row(owner, id, draft, perform),
            );
        }
        for action in self.actions.clone() {
            table.script(
                action.describe(scope, game),
                move |owner, input, draft, perform| action.run(owner, "", input, draft, perform),
            );
        }
        for action in self.row_actions.clone() {
            let (own, shown) = (self.clone(), action.describe(&format!("{scope}/row"), game));
            table.row_script(shown, move |row, input, draft, perform| {
                action.run(row, &own.key_text(row), input, draft, perform)
            });
        }
        if self.is_resizable {
            table.row_action(Action::new("duplicate", "Duplicate"), |row, _, draft| {
                draft.duplicate(&row.path())
            });
            table.removable();
        }
    }

    fn add_row(&self, owner: &Place, id: &str, draft: &mut Draft, perform: Perform) -> Result<()> {
        let Some(add) = &self.add else { return Ok(()) };
        let key = self.key.first().filter(|_| add.action.input.is_some());
        if key.is_some() && self.is_unique {
            let rows = self.rows.in_save(owner).unwrap_or_default();
            let has_it = |row: &&Place| self.key_of(row).is_some_and(|key| key.is_spelt(id));
            if let Some(row) = rows.iter().find(has_it) {
                let (label, title) = (&self.label, self.title_of(row));
                bail!(InvalidValue, "{label} has {title} already");
            }
        }
        if add.action.has_edits() {
            return add.action.run(owner, "", id, draft, perform);
        }
        let types = &self.rows.types;
        let source = &self.rows.source;
        let start = source.start(owner).unwrap_or_else(|| owner.clone());
        let list = types.create(draft, &start, &source.path, Leaf::default())?;
        let row = match key {
            Some(key) => types.add_row(draft, &list, &key.path, id)?,
            None => {
                draft.insert(&format!("{}/-", list.path()), None)?;
                kit::current(draft, &list)?.find(&list.len().to_string())?
            }
        };
        for (path, value) in &add.values {
            let column = self.columns.iter().find(|column| column.path() == path);
            let leaf = Leaf {
                type_name: column.and_then(|column| column.omitted_in(&row)?.type_name.as_deref()),
                value: Some(value),
            };
            types.create(draft, &row, path, leaf)?;
        }
        for copy in &add.copies {
            types.create(draft, &start, &fill(copy, id, &start), Leaf::default())?;
        }
        if key.is_some() {
            let title = self.title_of(&kit::current(draft, &row)?);
            draft.reports.push(format!("{}: added {title}", self.label));
        }
        Ok(())
    }

    /// `place` is where it stands in the lens.
    pub fn check(&self, place: &str, owners: &[Place], lacks: &mut Lacks) {
        self.rows.check(place, owners, lacks);
        let rows = self.rows.sample(owners);
        if let Some(key) = self.key.first()
            && rows.iter().all(|row| self.key_of(row).is_none())
        {
            key.check(format!("{place}/key"), &rows, lacks);
        }
        for lookup in &self.lookups {
            lookup.check(place, &rows, &self.rows.types, lacks);
        }
        let sample: Vec<_> = rows.iter().map(Owner::of).collect();
        for (index, column) in self.columns.iter().enumerate() {
            column.check(&format!("{place}/columns/{index}"), &sample, lacks);
        }
        for (index, inner) in self.tables.iter().enumerate() {
            inner.check(&format!("{place}/tables/{index}"), &rows, lacks);
        }
        for (index, checklist) in self.checklists.iter().enumerate() {
            checklist.check(&format!("{place}/checklists/{index}"), &rows, lacks);
        }
    }
}

fn read_position(json: Json, columns: &[Rc<LensField>]) -> Result<[Rc<LensField>; 2]> {
    let ids = columns.iter().map(|column| &*column.id);
    match json.map_items(|json| object::one_of(json, "column", ids.clone()))?[..] {
        [x, y] => Ok([columns[x].clone(), columns[y].clone()]),
        _ => bail!(InvalidValue, "expected the ids of two columns, x and y"),
    }
}

impl NewRow {
    /// It picks from the names of the column that shows the key, unless it has its own.
    fn read(json: Json, key_column: Option<&Rc<LensField>>, reader: &Reader) -> Result<Self> {
        let add = Object::new(
            json,
            &[
                "label", "names", "values", "copies", "edits", "note", "guess",
            ],
        )?;
        for key in ["values", "copies"] {
            if add.has(key) && add.has("edits") {
                bail!(InvalidValue, "give \"{key}\" or \"edits\", and not both");
            }
        }
        let names = add.optional("names", |json| reader.names(json))?;
        if names.is_some() && key_column.is_none() && !add.has("edits") {
            bail!(
                InvalidValue,
                "to pick a new row by name, a table needs a \"key\" and a column for it"
            );
        }
        let names = names.or_else(|| key_column?.names.clone());
        let prompt = key_column
            .map_or("Which", |column| &column.label)
            .to_owned();
        let input = match names.filter(|names| names.len() > 0) {
            Some(names) => Some(Input::Name(prompt, names)),
            None => key_column.map(|_| Input::Text(prompt)),
        };
        let read_values = |json| {
            object::members(json, limits::COLUMNS, |path, value| {
                Ok((object::path(path)?, Plain::import(value)?))
            })
        };
        Ok(Self {
            action: LensAction::from_object(add, "add".into(), input, reader)?,
            values: add.optional("values", read_values)?.unwrap_or_default(),
            copies: add.list("copies", limits::ALTERNATIVES, object::path)?,
        })
    }
}
