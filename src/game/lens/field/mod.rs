//! A lens's fields, and the columns of its tables and checklists, which have the same keys.
//! `read` reads one from the lens, and `cell` finds and sets its value in a save.

mod cell;
mod read;

use std::{borrow::Cow, rc::Rc, slice};

use super::{
    Lens,
    check::Lacks,
    names::Names,
    omitted::OmittedTypes,
    source::{Source, split_at_wildcard},
    tick::{self, Tick},
    when::When,
};
use crate::{
    game::{
        Cell, Column, Control, Description, Display,
        general::{control_of, display_of},
    },
    tree::{Place, Plain, join},
};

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
