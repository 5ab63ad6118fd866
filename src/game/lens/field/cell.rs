//! A field's value in one row of a save, in the player's units, with the way to set it.

use std::rc::Rc;

use super::{LensField, OWN_NAME, Omitted, fill, value_at};
use crate::{
    bytes::bail,
    game::{
        Cell, expect_number, kit,
        lens::{
            matching::is_one_of,
            omitted::Leaf,
            source::{Source, each_at, split_at_wildcard},
            tick,
        },
    },
    tree::{Place, Plain},
};

impl LensField {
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

    pub(super) fn name_of(&self, value: &Plain) -> String {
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
