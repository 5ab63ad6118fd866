//! A lens's fields, and the columns of its tables and checklists, which have the same keys.

use std::{borrow::Cow, rc::Rc, slice};

use super::{
    Lens,
    check::Lacks,
    limits,
    matching::is_one_of,
    names::Names,
    object::{self, Object},
    omitted::{self, Leaf, OmittedTypes},
    read::{Reader, UniqueIds},
    source::{Lookup, Source, each_at, split_at_wildcard},
    tick::{self, Tick},
    when::{self, When},
};
use crate::{
    bytes::{Result, bail},
    codec::json::{Json, Kind},
    game::{
        Cell, Column, Control, Description, Display, expect_number,
        general::{control_of, display_of},
        kit,
    },
    tree::{Place, Plain, join},
};

const KEYS: &[&str] = &[
    "id", "label", "path", "group", "copies", "usual", "unit", "scale", "levels", "display",
    "names", "refers", "none", "omitted", "note", "guess", "readonly", "zero", "strict",
];
const TICK_KEYS: &[&str] = &[
    "id", "label", "group", "copies", "omitted", "note", "guess", "readonly",
];
const DISPLAYS: [(&str, Display); 4] = [
    ("duration", Display::Duration),
    ("time-of-day", Display::TimeOfDay),
    ("colour", Display::Colour),
    ("id", Display::Id),
];

/// In place of a path: a row's own name in its object, or its index in its list.
pub const OWN_NAME: &str = "$name";

pub struct LensField {
    pub id: String,
    pub label: String,
    pub section: usize,
    pub group: Option<String>,
    /// The first that a row has is used.
    sources: Vec<Source>,
    when: When,
    /// Set if it is a tick box, whose `done` is then its path.
    pub tick: Option<Rc<Tick>>,
    copies: Vec<Copied>,
    usual: Option<(f64, f64)>,
    /// How many stored units make one that is shown.
    scale: f64,
    /// The stored number that is shown as 0.
    zero: f64,
    /// The least stored number of each level, if it is shown as a level.
    levels: Rc<[f64]>,
    display: Option<Display>,
    pub names: Option<Names>,
    /// The id of the table whose row it names.
    reference: Option<String>,
    /// The values that stand for no row, or that a list leaves out.
    none: Vec<Plain>,
    /// Whether a reference that leads nowhere breaks a rule.
    is_strict: bool,
    /// The first that holds for a row is used.
    omitted: Vec<Omitted>,
    unit: Option<String>,
    note: Option<String>,
    guess: Option<String>,
    is_read_only: bool,
    is_detail: bool,
    types: Rc<OmittedTypes>,
}

/// What a value is when the save leaves it out.
pub struct Omitted {
    /// A map's entry needs none.
    pub type_name: Option<String>,
    value: Plain,
    when: When,
}

/// A place that is set with a field.
struct Copied {
    source: Source,
    scale: f64,
    when: When,
}

/// What a field's path starts from: the root or a row, with what `{id}` stands for there.
#[derive(Clone)]
pub struct Owner {
    pub place: Place,
    pub id: String,
}

impl Owner {
    pub fn of(place: &Place) -> Self {
        Self {
            place: place.clone(),
            id: String::new(),
        }
    }
}

/// A path with `id` in the place of `{id}`.
pub fn fill<'a>(path: &'a str, id: &str, from: &Place) -> Cow<'a, str> {
    fill_in(path, "{id}", id, from)
}

pub fn fill_in<'a>(path: &'a str, mark: &str, id: &str, from: &Place) -> Cow<'a, str> {
    let Some((before, after)) = path.split_once(mark) else {
        return path.into();
    };
    let escaped = &join("", id)[1..];
    // In a map, a number alone would be a position, and `*` or `[a=b]` would not be a key.
    let is_key = before.strip_suffix('/').is_some_and(|map| {
        (after.is_empty() || after.starts_with('/')) && from.at(map).is_some_and(|map| map.is_map())
    });
    let after = after.replace(mark, escaped);
    match is_key {
        true => format!("{before}={escaped}{after}").into(),
        false => format!("{before}{escaped}{after}").into(),
    }
}

/// The value at a path, which may be `OWN_NAME`.
pub fn value_at(from: &Place, path: &str) -> Option<Plain> {
    if path != OWN_NAME {
        return from.at(path)?.wording().plain();
    }
    Some(match from.parent()? {
        (_, index) if from.is_element() => (index as f64).into(),
        _ => from.label().into(),
    })
}

impl LensField {
    /// A field that is in no table.
    pub fn read(json: Json, ids: &mut UniqueIds, reader: &Reader) -> Result<Rc<Self>> {
        Self::read_with(json, "section", ids, &[], reader)
    }

    pub fn read_columns(
        table: Object,
        ids: &mut UniqueIds,
        lookups: &[Rc<Lookup>],
        reader: &Reader,
    ) -> Result<Vec<Rc<Self>>> {
        table.list("columns", limits::COLUMNS, |json| {
            Self::read_with(json, "detail", ids, lookups, reader)
        })
    }

    /// `own_key` is the one key by which a field differs from a column.
    fn read_with(
        json: Json,
        own_key: &str,
        ids: &mut UniqueIds,
        lookups: &[Rc<Lookup>],
        reader: &Reader,
    ) -> Result<Rc<Self>> {
        let keys = match json.get("done") {
            Some(_) => [TICK_KEYS, tick::KEYS, when::KEYS, &[own_key]].concat(),
            None => [KEYS, when::KEYS, &[own_key, "done"]].concat(),
        };
        let object = Object::new(json, &keys)?;
        let id = ids.take_from(object)?;
        Self::from_object(object, object.label(&id)?, id, lookups, reader)
    }

    pub fn from_object(
        object: Object,
        label: String,
        id: String,
        lookups: &[Rc<Lookup>],
        reader: &Reader,
    ) -> Result<Rc<Self>> {
        let omitted = object.one_or_more("omitted", read_omitted)?;
        let type_name = omitted.first().and_then(|first| first.type_name.clone());
        let tick = match object.has("done") {
            true => Some(Rc::new(Tick::read(object, type_name, &reader.types)?)),
            false => None,
        };
        let sources = match &tick {
            Some(tick) => vec![Source::of(&tick.path)],
            None => object.required("path", |json| Source::read_several(json, lookups))?,
        };
        let is_list = split_at_wildcard(&sources[0].path).is_some();
        Ok(Rc::new(Self {
            id,
            label,
            section: reader.section(object)?,
            group: object.optional("group", object::text)?,
            sources,
            when: When::read(object)?,
            tick,
            copies: object.list("copies", limits::ALTERNATIVES, |json| {
                read_copy(json, lookups)
            })?,
            usual: object.optional("usual", object::range)?,
            scale: object.optional("scale", read_scale)?.unwrap_or(1.0),
            zero: object.optional("zero", object::number)?.unwrap_or(0.0),
            levels: object.optional("levels", read_levels)?.unwrap_or_default(),
            display: object.optional("display", read_display)?,
            names: object.optional("names", |json| reader.names(json))?,
            reference: read_reference(object, is_list, reader)?,
            none: object.optional("none", object::values)?.unwrap_or_default(),
            is_strict: object.flag_or("strict", true)?,
            omitted,
            unit: object.optional("unit", object::text)?,
            note: object.optional("note", object::text)?,
            guess: object.optional("guess", object::text)?,
            is_read_only: object.flag("readonly")?,
            is_detail: object.flag("detail")?,
            types: reader.types.clone(),
        }))
    }

    /// The first of its paths.
    pub fn path(&self) -> &str {
        &self.sources[0].path
    }

    pub fn applies_to(&self, row: &Place) -> bool {
        self.when.holds(row)
    }

    pub fn omitted_in(&self, row: &Place) -> Option<&Omitted> {
        self.omitted.iter().find(|omitted| omitted.when.holds(row))
    }

    pub fn cell(&self, row: &Place, id: &str) -> Cell {
        if !self.applies_to(row) {
            return Cell::default();
        }
        let mut cell = match &self.tick {
            Some(tick) => tick.cell(row, id),
            None => self.first_cell(row, id),
        };
        if self.is_read_only {
            return cell.read_only();
        }
        for copy in &self.copies {
            if self.tick.is_none() && copy.when.holds(row) {
                let stored = self.stored(row, &copy.source, id);
                cell = cell.mirrored(self.converted(stored, copy.scale));
            }
        }
        cell
    }

    fn first_cell(&self, row: &Place, id: &str) -> Cell {
        let mut cell = Cell::default();
        for source in &self.sources {
            cell = self.stored(row, source, id);
            if cell.exists() {
                break;
            }
        }
        self.converted(cell, 1.0)
    }

    /// `factor` is a copy's scale.
    fn converted(&self, cell: Cell, factor: f64) -> Cell {
        let (scale, zero) = (self.scale * factor, self.zero * factor);
        let cell = match scale == 1.0 && zero == 0.0 {
            true if self.levels.is_empty() => return cell,
            true => as_number(cell),
            false => as_number(cell).converted(scale, zero),
        };
        as_level(cell, &self.levels)
    }

    fn stored(&self, row: &Place, source: &Source, id: &str) -> Cell {
        let Some(from) = source.start(row) else {
            return Cell::default();
        };
        if source.path == OWN_NAME {
            return Cell::maybe(value_at(&from, OWN_NAME));
        }
        let path = fill(&source.path, id, &from);
        let (nearest, rest) = from.follow(&path);
        match self.omitted_in(row) {
            omitted if rest.is_empty() => Self::present(&nearest, omitted),
            _ if split_at_wildcard(&path).is_some() => self.list(&from, &path).shown_at(&nearest),
            Some(omitted) => self.absent(&nearest, rest, omitted).shown_at(&nearest),
            None => Cell::default().shown_at(&nearest),
        }
    }

    /// The names of all that a wildcard finds. One that repeats the one before is left out.
    fn list(&self, from: &Place, path: &str) -> Cell {
        let mut names = Vec::new();
        for place in each_at(from, path) {
            let value = value_at(&place, "").filter(|value| !is_one_of(value, &self.none));
            names.extend(value.map(|value| self.name_of(&value)));
        }
        names.dedup();
        Cell::list(&names)
    }

    fn name_of(&self, value: &Plain) -> String {
        match &self.names {
            Some(names) => names.name_of(&value.to_string()),
            None => value.to_string(),
        }
    }

    fn present(place: &Place, omitted: Option<&Omitted>) -> Cell {
        let cell = Cell::of(place.clone());
        if place.node().shape.traits().computed {
            return cell.read_only();
        }
        // A map's entry that stands for its default is left out again.
        let untyped = omitted.filter(|omitted| omitted.type_name.is_none());
        let entry = untyped.and_then(|_| tick::member_of_list(place));
        let (Some(omitted), Some(entry), false) = (untyped, entry, place.is_element()) else {
            return cell;
        };
        let (default, stored) = (omitted.value.clone(), cell.clone());
        cell.changing(move |draft, value| match *value == default {
            true => kit::remove(draft, &entry),
            false => stored.set(draft, value),
        })
    }

    /// `from` is the nearest place that the save has, and `path` what it lacks from there.
    fn absent(&self, from: &Place, path: &str, omitted: &Omitted) -> Cell {
        // A type is that of a property, and is no reason to add the element that would have it.
        let lacks_element = omitted.type_name.is_some() && from.is_list();
        if lacks_element || !self.types.can_reach(from, path, true) {
            return Cell::default();
        }
        let (types, from, path) = (self.types.clone(), from.clone(), path.to_owned());
        let (default, type_name) = (omitted.value.clone(), omitted.type_name.clone());
        Cell::fixed(default.clone()).setting(move |draft, value| {
            if type_name.is_none() && *value == default {
                return Ok(());
            }
            let leaf = Leaf {
                type_name: type_name.as_deref(),
                value: Some(value),
            };
            types.create(draft, &from, &path, leaf).map(drop)
        })
    }

    pub fn exists_in(&self, owners: &[Owner]) -> bool {
        owners
            .iter()
            .any(|owner| self.cell(&owner.place, &owner.id).exists())
    }

    /// What a cell shows, for naming its row.
    pub fn text_in(&self, row: &Place) -> String {
        self.name_of(&self.cell(row, "").value)
    }

    /// The control follows from the first of `owners` that has the value, or else from the lens
    /// alone. `scope` is where the ids of its catalogues start.
    pub fn column(&self, scope: &str, owners: &[Owner], game: &mut Description) -> Column {
        let node_in = |owner: &Owner| {
            self.sources.iter().find_map(|source| {
                let from = source.start(&owner.place)?;
                from.at(&fill(&source.path, &owner.id, &from))
            })
        };
        let node = owners
            .iter()
            .find_map(node_in)
            .filter(|_| self.tick.is_none());
        let mut cells = owners
            .iter()
            .map(|owner| self.cell(&owner.place, &owner.id));
        let example = match (cells.find(Cell::exists), self.omitted.first()) {
            (None, Some(omitted)) => omitted.value.clone(),
            (cell, _) => cell.unwrap_or_default().value,
        };
        let control = node.as_ref().and_then(control_of).unwrap_or(match example {
            _ if self.tick.is_some() => Control::Toggle,
            Plain::Bool(_) => Control::Toggle,
            Plain::Number(_) => Control::Number,
            _ if self.usual.is_some() || self.scale != 1.0 => Control::Number,
            _ => Control::Text,
        });
        let is_as_stored = self.scale == 1.0 && self.unit.is_none();
        let mut column = Column::new(&self.id, &self.label, control);
        if let Some(unit) = &self.unit {
            column = column.unit(unit.clone());
        }
        if let Some(note) = &self.note {
            column = column.note(note.clone());
        }
        if let Some(why) = &self.guess {
            column = column.guess(why.clone());
        }
        column.usual = self.usual;
        column.detail = self.is_detail;
        column.display = self
            .display
            .or_else(|| display_of(node.as_ref().filter(|_| is_as_stored)?));
        column.may_lead_nowhere = !self.is_strict;
        if node.is_none() && split_at_wildcard(self.path()).is_some() {
            return column;
        }
        if let Some(table) = &self.reference {
            return column.reference(table, &self.none);
        }
        let Some(names) = &self.names else {
            return column;
        };
        let id = format!("{scope}/{}", self.id);
        names.add_catalogue(&id, &self.label, example, game);
        column.catalogue(&id)
    }

    /// Adds a field that is in no table.
    pub fn describe(self: &Rc<Self>, lens: &Lens, opened: &Place, game: &mut Description) {
        let owner = Owner::of(opened);
        let owners = slice::from_ref(&owner);
        let column = self.column(&lens.id, owners, game);
        let mut section = lens.section(self.section, self.exists_in(owners), game);
        if let Some(group) = &self.group {
            section.group(group);
        }
        let field = self.clone();
        section.field(column, move |root| field.cell(root, ""));
    }

    /// `place` is where it stands in the lens.
    pub fn check(&self, place: &str, owners: &[Owner], lacks: &mut Lacks) {
        let rows = owners.iter().map(|owner| owner.place.clone());
        let rows: Vec<_> = rows.filter(|row| self.applies_to(row)).collect();
        let (path, mut places) = (self.path(), self.sources[0].starts(&rows));
        if self.sources[0].is_looked_up() {
            // That a bag has none of one item is no fault of the lens.
            places.retain(|from| !from.follow(path).0.is_list());
        }
        let common = tick::before_id(path);
        let key = if self.tick.is_some() { "done" } else { "path" };
        let place = format!("{place}/{key}");
        // A list may be empty, or left out.
        let list = match (split_at_wildcard(&common), &self.tick) {
            (Some((list, _)), _) => Some(list),
            (None, Some(_)) if common == path => Some(path.rsplit_once('/').unwrap_or_default().0),
            (None, Some(_)) => Some(&*common),
            (None, None) => None,
        };
        if let Some(list) = list {
            if !(places.iter()).any(|from| self.types.can_reach(from, list, false)) {
                lacks.check_path(place, list, &places);
            }
        } else if !self.exists_in(owners) {
            if common == path && places.iter().any(|from| from.at(path).is_some()) {
                let message = format!("{path} is a struct or a list, and not one value");
                lacks.add(place, message);
            } else {
                lacks.check_path(place, &common, &places);
            }
        }
    }
}

/// A 64-bit integer, such as a Timespan, is text so that it keeps every digit. To be scaled it must
/// be a number.
fn as_number(cell: Cell) -> Cell {
    let Plain::Text(text) = &cell.value else {
        return cell;
    };
    let Ok(whole) = text.parse::<i128>() else {
        return cell;
    };
    let mut number = cell.clone();
    number.value = (whole as f64).into();
    if !cell.editable {
        return number;
    }
    number.changing(move |draft, value| {
        let whole = expect_number(value)?.round() as i128;
        cell.set(draft, &whole.to_string().into())
    })
}

/// Shows how many of `levels` a number has reached. Setting a level gives its least number.
fn as_level(cell: Cell, levels: &Rc<[f64]>) -> Cell {
    let Some(stored) = cell.value.number().filter(|_| !levels.is_empty()) else {
        return cell;
    };
    let mut level = cell.clone();
    level.value = (levels.partition_point(|least| *least <= stored) as f64).into();
    if !cell.editable {
        return level;
    }
    let levels = levels.clone();
    level.changing(move |draft, value| {
        let (level, first) = (expect_number(value)?, usize::from(levels[0] <= 0.0));
        if level.fract() != 0.0 || level < first as f64 || level > levels.len() as f64 {
            let last = levels.len();
            bail!(
                InvalidValue,
                "a level is a whole number from {first} to {last}"
            );
        }
        let least = (level as usize)
            .checked_sub(1)
            .map_or(0.0, |index| levels[index]);
        cell.set(draft, &least.into())
    })
}

fn read_reference(field: Object, is_list: bool, reader: &Reader) -> Result<Option<String>> {
    let ids = reader.table_ids.iter().map(String::as_str);
    let table = field.optional("refers", |json| object::one_of(json, "table", ids))?;
    match table {
        Some(_) if field.has("names") => {
            bail!(InvalidValue, "give \"names\" or \"refers\", and not both")
        }
        None if field.has("none") && !is_list => bail!(
            InvalidValue,
            "\"none\" goes only with \"refers\", or with a path that has *"
        ),
        _ => Ok(table.map(|table| reader.table_ids[table].clone())),
    }
}

fn read_copy(json: Json, lookups: &[Rc<Lookup>]) -> Result<Copied> {
    if json.kind() != Kind::Object {
        return Ok(Copied {
            source: Source::read(json, lookups)?,
            scale: 1.0,
            when: When::default(),
        });
    }
    let copy = Object::new(json, &[&["path", "scale"], when::KEYS].concat())?;
    Ok(Copied {
        source: copy.required("path", |json| Source::read(json, lookups))?,
        scale: copy.optional("scale", read_scale)?.unwrap_or(1.0),
        when: When::read(copy)?,
    })
}

fn read_scale(json: Json) -> Result<f64> {
    let scale = object::number(json)?;
    if !scale.is_normal() {
        bail!(
            InvalidValue,
            "the scale is how many stored units make a shown one, so it cannot be 0"
        );
    }
    Ok(scale)
}

fn read_levels(json: Json) -> Result<Rc<[f64]>> {
    let levels = object::list(json, limits::LEVELS, object::number)?;
    if levels.is_empty() || !levels.is_sorted_by(|lower, higher| lower < higher) {
        bail!(
            InvalidValue,
            "expected what each level takes, in rising order, as in [0, 100, 250]"
        );
    }
    Ok(levels.into())
}

fn read_display(json: Json) -> Result<Display> {
    let position = object::one_of(json, "display", DISPLAYS.iter().map(|(name, _)| *name))?;
    Ok(DISPLAYS[position].1)
}

fn read_omitted(json: Json) -> Result<Omitted> {
    let omitted = Object::new(json, &[&["type", "value"], when::KEYS].concat())?;
    let type_name = omitted.optional("type", omitted::read_value_type)?;
    let value = match (omitted.optional("value", Plain::import)?, &type_name) {
        (Some(value), _) => value,
        (None, Some(type_name)) => omitted::default_of(type_name),
        (None, None) => bail!(InvalidValue, "it needs a \"type\", a \"value\" or both"),
    };
    Ok(Omitted {
        type_name,
        value,
        when: When::read(omitted)?,
    })
}
