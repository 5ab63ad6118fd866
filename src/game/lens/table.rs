//! A lens's tables: a list of the save with columns, inner tables, actions and a way to add a row.

use std::rc::Rc;

use super::{
    action::{self, Input, LensAction},
    check::Lacks,
    field::{LensField, Owner, value_at},
    limits,
    matching::is_one_of,
    object::{self, Object},
    omitted::{Leaf, OmittedTypes},
    read::{Reader, UniqueIds},
};
use crate::{
    bytes::{Result, bail},
    codec::json::Json,
    game::{Action, Description, TableOf, form::Perform, kit},
    tree::{Draft, Place, Plain},
};

const KEYS: &[&str] = &[
    "id",
    "label",
    "rows",
    "except",
    "key",
    "unique",
    "columns",
    "tables",
    "resizable",
    "add",
    "actions",
    "rowActions",
];
/// The engine leaves defaults out, so the first row may not show a column's type.
pub const SAMPLED_ROWS: usize = 200;

/// A list in the save, without the rows that are of no interest.
pub struct Rows {
    pub path: String,
    except: Option<Condition>,
    types: Rc<OmittedTypes>,
}

/// Holds for a row whose value at `path` is one of `values`.
pub struct Condition {
    pub path: String,
    values: Vec<Plain>,
}

pub struct LensTable {
    pub id: String,
    label: String,
    pub section: usize,
    pub rows: Rows,
    /// The path of what finds a row in place of its index.
    key: Option<String>,
    /// Whether a key that repeats breaks a rule.
    is_unique: bool,
    columns: Vec<Rc<LensField>>,
    tables: Vec<Rc<LensTable>>,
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
}

impl Condition {
    pub fn read(json: Json) -> Result<Self> {
        let condition = Object::new(json, &["path", "is"])?;
        Ok(Self {
            path: condition
                .optional("path", object::path_or_name)?
                .unwrap_or_default(),
            values: condition.required("is", object::values)?,
        })
    }

    pub fn holds_for(&self, row: &Place) -> bool {
        value_at(row, &self.path).is_some_and(|value| is_one_of(&value, &self.values))
    }
}

impl Rows {
    pub fn read(object: Object, reader: &Reader) -> Result<Self> {
        Ok(Self {
            path: object.required("rows", object::path)?,
            except: object.optional("except", Condition::read)?,
            types: reader.types.clone(),
        })
    }

    fn has_wildcard(&self) -> bool {
        self.path.contains("/*")
    }

    /// Whether `owner` has the list, or has only left it out.
    pub fn are_in(&self, owner: &Place) -> bool {
        let before_wildcard = self.path.split("/*").next().unwrap_or_default();
        let (reached, rest) = owner.follow(before_wildcard);
        rest.is_empty() || (!reached.is_list() && self.types.can_reach(&reached, rest, false))
    }

    /// What a wildcard finds are rows. A path that leads to no list is one row, such as the player.
    pub fn in_save(&self, owner: &Place) -> Option<Vec<Place>> {
        let mut rows = match owner.at(&self.path) {
            Some(list) if list.is_list() => list.iter().collect(),
            Some(row) => return Some(vec![row]),
            None if self.are_in(owner) => owner.all(&self.path),
            None => return None,
        };
        if let Some(except) = &self.except {
            rows.retain(|row| !except.holds_for(row));
        }
        Some(rows)
    }

    /// How many there are, with those that are left out.
    pub fn most_in(&self, owner: &Place) -> usize {
        match owner.at(&self.path) {
            Some(list) => list.len(),
            None => owner.all(&self.path).len(),
        }
    }

    /// The first rows of some owners.
    pub fn sample(&self, owners: &[Place]) -> Vec<Place> {
        let rows_of = |owner: &Place| match (owner.at(&self.path), &self.except) {
            (Some(list), None) if list.is_list() => list.iter().take(SAMPLED_ROWS).collect(),
            _ => self.in_save(owner).unwrap_or_default(),
        };
        owners.iter().flat_map(rows_of).take(SAMPLED_ROWS).collect()
    }

    pub fn check(&self, place: &str, owners: &[Place], lacks: &mut Lacks) {
        if !owners.iter().any(|owner| self.are_in(owner)) {
            lacks.check_path(format!("{place}/rows"), &self.path, owners);
        }
    }
}

impl LensTable {
    /// `depth` counts the tables that it is in.
    pub fn read(
        json: Json,
        depth: usize,
        ids: &mut UniqueIds,
        reader: &Reader,
    ) -> Result<Rc<Self>> {
        if depth >= limits::TABLE_DEPTH {
            bail!(Limit, "tables may be {} deep", limits::TABLE_DEPTH);
        }
        let own_keys: &[&str] = if depth == 0 { &["section"] } else { &[] };
        let table = Object::new(json, &[KEYS, own_keys].concat())?;
        let id = ids.take_from(table)?;
        let mut inner_ids = UniqueIds::default();
        let columns = table.list("columns", limits::COLUMNS, |json| {
            LensField::read(json, "detail", &mut inner_ids, reader)
        })?;
        if columns.is_empty() {
            bail!(InvalidValue, "a table needs at least one of \"columns\"");
        }
        let key = table.optional("key", object::path_or_name)?;
        let key_column = columns
            .iter()
            .find(|column| Some(&column.path) == key.as_ref());
        let add = table.optional("add", |json| NewRow::read(json, key_column, reader))?;
        let mut action_ids = UniqueIds::of(add.iter().map(|_| "add"));
        let is_resizable = table.flag("resizable")?;
        let own_row_actions = ["duplicate", "remove"].into_iter().filter(|_| is_resizable);
        Ok(Rc::new(Self {
            label: table.label(&id)?,
            id,
            section: reader.section(table)?,
            rows: Rows::read(table, reader)?,
            key,
            is_unique: !table.has("unique") || table.flag("unique")?,
            tables: table.list("tables", limits::INNER_TABLES, |json| {
                Self::read(json, depth + 1, &mut inner_ids, reader)
            })?,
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
        let width = self.columns.len() + self.tables.len();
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

    /// What finds a row: its key, or else its index.
    fn key_of(&self, row: &Place) -> Option<Plain> {
        value_at(row, self.key.as_deref().unwrap_or(super::field::OWN_NAME))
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
        if self.key.is_some() {
            let own = self.clone();
            let key = move |row: &Place| own.key_text(row);
            if self.is_unique {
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
        let has_list = |owner: &Place| owner.at(&self.rows.path).is_some_and(|list| list.is_list());
        let is_plain = self.rows.except.is_none() && !self.rows.has_wildcard();
        if is_plain && matches!(owners, [only] if only.parent().is_none() && has_list(only)) {
            return TableOf::at(&self.id, &self.label, &self.rows.path);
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
        let key = self.key.as_deref().filter(|_| add.action.input.is_some());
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
        let list = types.create(draft, owner, &self.rows.path, Leaf::default())?;
        let row = match key {
            Some(key) => types.add_row(draft, &list, key, id)?,
            None => {
                draft.insert(&format!("{}/-", list.path()), None)?;
                kit::current(draft, &list)?.find(&list.len().to_string())?
            }
        };
        for (path, value) in &add.values {
            let column = self.columns.iter().find(|column| column.path == *path);
            let leaf = Leaf {
                type_name: column.and_then(|column| column.omitted.as_ref()?.type_name.as_deref()),
                value: Some(value),
            };
            types.create(draft, &row, path, leaf)?;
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
        if let Some(key) = &self.key {
            lacks.check_path(format!("{place}/key"), key, &rows);
        }
        let sample: Vec<_> = rows.iter().map(Owner::of).collect();
        for (index, column) in self.columns.iter().enumerate() {
            column.check(&format!("{place}/columns/{index}"), &sample, lacks);
        }
        for (index, inner) in self.tables.iter().enumerate() {
            inner.check(&format!("{place}/tables/{index}"), &rows, lacks);
        }
    }
}

impl NewRow {
    /// It picks from the names of the column that shows the key, unless it has its own.
    fn read(json: Json, key_column: Option<&Rc<LensField>>, reader: &Reader) -> Result<Self> {
        let add = Object::new(
            json,
            &["label", "names", "values", "edits", "note", "guess"],
        )?;
        if add.has("values") && add.has("edits") {
            bail!(InvalidValue, "give \"values\" or \"edits\", and not both");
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
        })
    }
}
