//! A lens's `rows`: a list of the save, without the elements that `only` and `except` leave out.

use std::{ptr, rc::Rc};

use super::{
    check::Lacks,
    field::value_at,
    matching::is_one_of,
    object::{self, Object},
    omitted::OmittedTypes,
    read::Reader,
    source::{Lookup, Source},
};
use crate::{
    bytes::{Result, bail},
    codec::json::{Json, Kind},
    game::kit,
    tree::{PathStep, Place, Plain},
};

pub const KEYS: &[&str] = &["rows", "only", "except"];
/// The engine leaves defaults out, so the first row may not show a column's type.
pub const SAMPLED_ROWS: usize = 200;

pub struct Rows {
    pub source: Source,
    /// A path that a row must have.
    only: Option<String>,
    except: Vec<Exception>,
    pub types: Rc<OmittedTypes>,
}

enum Exception {
    Condition(Condition),
    /// A step such as `[Kind=Ore]`. It uses the list's index, which all its tables share.
    Selector(String),
}

/// Holds for a row whose value at `path` is one of `values`.
pub struct Condition {
    pub path: String,
    values: Vec<Plain>,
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

impl Exception {
    fn read(json: Json) -> Result<Self> {
        if json.kind() != Kind::String {
            return Condition::read(json).map(Self::Condition);
        }
        let step = object::text(json)?;
        if !matches!(PathStep::parse(&step), PathStep::First(_)) {
            bail!(InvalidValue, "expected a selector, as in \"[Kind=Ore]\"");
        }
        Ok(Self::Selector(step))
    }

    /// The rows that it does not leave out.
    fn apply(&self, mut rows: Vec<Place>) -> Vec<Place> {
        let step = match self {
            Self::Selector(step) => step,
            Self::Condition(condition) => {
                rows.retain(|row| !condition.holds_for(row));
                return rows;
            }
        };
        let PathStep::First(selector) = PathStep::parse(step) else {
            return rows;
        };
        let mut kept = Vec::new();
        for siblings in rows.chunk_by(are_siblings) {
            let lists = siblings[0].parent().into_iter();
            let selected = lists.flat_map(|(list, _)| list.selected(selector));
            let left_out: Vec<_> = selected.map(|row| kit::position(&row)).collect();
            let is_kept = |row: &&Place| left_out.binary_search(&kit::position(row)).is_err();
            kept.extend(siblings.iter().filter(is_kept).cloned());
        }
        kept
    }
}

fn are_siblings(one: &Place, other: &Place) -> bool {
    let parents = one.parent().zip(other.parent());
    parents.is_some_and(|((one, _), (other, _))| ptr::eq(one.node(), other.node()))
}

impl Rows {
    /// `lookups` are those of the table that the list is in.
    pub fn read(object: Object, lookups: &[Rc<Lookup>], reader: &Reader) -> Result<Self> {
        Ok(Self {
            source: object.required("rows", |json| Source::read(json, lookups))?,
            only: object.optional("only", object::path)?,
            except: object.one_or_more("except", Exception::read)?,
            types: reader.types.clone(),
        })
    }

    fn is_filtered(&self) -> bool {
        self.only.is_some() || !self.except.is_empty()
    }

    /// Whether they are all the elements of one list of the root, which is among `owners`.
    pub fn are_whole_list(&self, owners: &[Place]) -> bool {
        let has_list = |root: &Place| self.source.place(root).is_some_and(|list| list.is_list());
        let is_plain = !self.is_filtered() && !self.source.path.contains("/*");
        is_plain && matches!(owners, [only] if only.parent().is_none() && has_list(only))
    }

    /// Whether `owner` has the list, or has only left it out.
    pub fn are_in(&self, owner: &Place) -> bool {
        let Some(start) = self.source.start(owner) else {
            return false;
        };
        let before_wildcard = self.source.path.split("/*").next().unwrap_or_default();
        let (reached, rest) = start.follow(before_wildcard);
        rest.is_empty() || (!reached.is_list() && self.types.can_reach(&reached, rest, false))
    }

    /// What a wildcard finds are rows. A path that leads to no list is one row, such as the player.
    pub fn in_save(&self, owner: &Place) -> Option<Vec<Place>> {
        let (start, path) = (self.source.start(owner)?, &self.source.path);
        let mut rows = match start.at(path) {
            Some(list) if list.is_list() => list.iter().collect(),
            Some(row) => return Some(vec![row]),
            None if self.are_in(owner) => start.all(path),
            None => return None,
        };
        for exception in &self.except {
            rows = exception.apply(rows);
        }
        if let Some(only) = &self.only {
            rows.retain(|row| row.at(only).is_some());
        }
        Some(rows)
    }

    /// How many there are, with those that are left out.
    pub fn most_in(&self, owner: &Place) -> usize {
        let Some(start) = self.source.start(owner) else {
            return 0;
        };
        match start.at(&self.source.path) {
            Some(list) => list.len(),
            None => start.all(&self.source.path).len(),
        }
    }

    /// The first rows of some owners.
    pub fn sample(&self, owners: &[Place]) -> Vec<Place> {
        let rows_of = |owner: &Place| match self.source.place(owner) {
            Some(list) if list.is_list() && !self.is_filtered() => {
                list.iter().take(SAMPLED_ROWS).collect()
            }
            _ => self.in_save(owner).unwrap_or_default(),
        };
        owners.iter().flat_map(rows_of).take(SAMPLED_ROWS).collect()
    }

    pub fn check(&self, place: &str, owners: &[Place], lacks: &mut Lacks) {
        if !owners.iter().any(|owner| self.are_in(owner)) {
            self.source.check(format!("{place}/rows"), owners, lacks);
        }
    }
}
