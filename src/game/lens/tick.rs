//! Tick boxes: a `done` path read as yes or no, and what ticking it changes.
//!
//! A path that ends at a member of a list, as `=Harbour` and `[Id=Rope]` do, is done if the member
//! is there. One that ends at a value is done if that is not false or 0, or is one of `is`.

use std::rc::Rc;

use super::{
    field::fill,
    limits,
    matching::is_one_of,
    object::{self, Object},
    omitted::{Leaf, OmittedTypes},
    source::each_at,
};
use crate::{
    bytes::{Result, bail},
    game::{Cell, Control, general::control_of, kit},
    tree::{Draft, Place, Plain, steps},
};

pub const KEYS: &[&str] = &["done", "is", "reset", "also"];

pub struct Tick {
    pub path: String,
    /// The values that mean done. The first is the one that ticking sets.
    values: Vec<Plain>,
    /// What unticking sets, where that is not false or 0.
    reset: Option<Plain>,
    /// Paths that count as done too, and are never changed.
    also: Vec<String>,
    /// Paths that are ticked with it. Unticking removes the member that `{id}` finds in each.
    copies: Vec<String>,
    /// The type of the value, where the save leaves it out.
    type_name: Option<String>,
    types: Rc<OmittedTypes>,
}

impl Tick {
    pub fn read(
        object: Object,
        type_name: Option<String>,
        types: &Rc<OmittedTypes>,
    ) -> Result<Self> {
        Ok(Self {
            path: object.required("done", object::path)?,
            values: object.optional("is", object::values)?.unwrap_or_default(),
            reset: object.optional("reset", Plain::import)?,
            also: object.list("also", limits::ALTERNATIVES, object::path)?,
            copies: object.list("copies", limits::ALTERNATIVES, object::path)?,
            type_name,
            types: types.clone(),
        })
    }

    pub fn is_done(&self, from: &Place, id: &str) -> bool {
        holds(from, &fill(&self.path, id, from), &self.values) || self.is_fixed(from, id)
    }

    fn is_fixed(&self, from: &Place, id: &str) -> bool {
        let mut paths = self.also.iter();
        paths.any(|path| holds(from, &fill(path, id, from), &self.values))
    }

    pub fn cell(self: &Rc<Self>, from: &Place, id: &str) -> Cell {
        let (nearest, _) = from.follow(&fill(&self.path, id, from));
        let (tick, from, id) = (self.clone(), from.clone(), id.to_owned());
        let cell = Cell::fixed(self.is_done(&from, &id)).shown_at(&nearest);
        cell.setting(move |draft, value| {
            let from = kit::current(draft, &from)?;
            match (kit::is_true(value), tick.is_done(&from, &id)) {
                (true, false) => tick.tick(draft, &from, &id),
                (false, true) => tick.untick(draft, &from, &id),
                _ => Ok(()),
            }
        })
    }

    fn tick(&self, draft: &mut Draft, from: &Place, id: &str) -> Result<()> {
        self.make_done(draft, from, &fill(&self.path, id, from), &self.values)?;
        for copy in &self.copies {
            self.make_done(draft, from, &fill(copy, id, from), &[])?;
        }
        Ok(())
    }

    fn make_done(
        &self,
        draft: &mut Draft,
        from: &Place,
        path: &str,
        values: &[Plain],
    ) -> Result<()> {
        let is_member = ends_at_member(from, path);
        let (nearest, rest) = kit::current(draft, from)?.follow(path);
        let value = match values.first() {
            _ if is_member => None,
            Some(first) => Some(as_stored(first, &nearest)),
            // A map's new entry has the map's own type.
            None if rest.is_empty() || nearest.is_list() => None,
            None if self.type_name.is_some() => None,
            None => new_flag(&nearest),
        };
        // A flag that Unreal leaves out is nearly always a false one.
        let usual_type = (values.is_empty() && value.is_none()).then_some("BoolProperty");
        let leaf = Leaf {
            type_name: self.type_name.as_deref().or(usual_type),
            value: value.as_ref(),
        };
        let place = self.types.create(draft, from, path, leaf)?;
        if is_member || value.is_some() {
            return Ok(());
        }
        match control_of(&place) {
            Some(Control::Number) => draft.set_plain(&place.path(), 1.0),
            // Text and structs are done by being there.
            _ if means_done(&place, values) => Ok(()),
            _ => draft.set_plain(&place.path(), true),
        }
    }

    fn untick(&self, draft: &mut Draft, from: &Place, id: &str) -> Result<()> {
        if self.is_fixed(from, id) {
            bail!(
                Unsupported,
                "the save records this in a way that the lens cannot undo"
            );
        }
        self.make_undone(draft, from, &fill(&self.path, id, from), &self.values)?;
        for copy in &self.copies {
            let found_by_id = fill(up_to_id(copy), id, from);
            let now = kit::current(draft, from)?;
            match now.at(&found_by_id).as_ref().and_then(member_of_list) {
                Some(member) => kit::remove(draft, &member)?,
                None => self.make_undone(draft, from, &fill(copy, id, from), &[])?,
            }
        }
        Ok(())
    }

    fn make_undone(
        &self,
        draft: &mut Draft,
        from: &Place,
        path: &str,
        values: &[Plain],
    ) -> Result<()> {
        let now = kit::current(draft, from)?;
        if ends_at_member(&now, path) {
            // An array may have a member more than once.
            while let Some(member) = kit::current(draft, from)?.at(path) {
                kit::remove(draft, &member)?;
            }
            return Ok(());
        }
        let Some(place) = now.at(path) else {
            return Ok(());
        };
        let undone = match (&self.reset, control_of(&place)) {
            (Some(reset), _) => Some(as_stored(reset, &place)),
            (None, Some(Control::Toggle)) => Some(is_one_of(&false.into(), values).into()),
            (None, Some(Control::Number)) => Some(0.0.into()),
            _ => None,
        };
        match (
            undone.filter(|value| !is_one_of(value, values)),
            member_of_list(&place),
        ) {
            (Some(value), _) => kit::replace(draft, &place, value),
            (None, Some(entry)) if !place.is_element() => kit::remove(draft, &entry),
            _ => bail!(
                Unsupported,
                "the lens does not say, with \"reset\", what this holds when it is not done"
            ),
        }
    }
}

/// A value of the lens as `place` takes it: for anything but text, `0x10` is a number.
fn as_stored(written: &Plain, place: &Place) -> Plain {
    match object::hex(written) {
        Some(number) if control_of(place) != Some(Control::Text) => (number as f64).into(),
        _ => written.clone(),
    }
}

/// What a flag that `owner` lacks is added as, in a format that gives it no type: 1 among numbers.
fn new_flag(owner: &Place) -> Option<Plain> {
    if owner.opened().ok()?.shape.traits().omits_defaults {
        return None;
    }
    let controls = owner.iter().filter_map(|flag| control_of(&flag));
    let mut flags = controls.filter(|kind| matches!(kind, Control::Number | Control::Toggle));
    Some(match flags.next() {
        Some(Control::Number) => 1.0.into(),
        _ => true.into(),
    })
}

fn holds(from: &Place, path: &str, values: &[Plain]) -> bool {
    let is_done = |place: &Place| ends_at_member(from, path) || means_done(place, values);
    each_at(from, path).iter().any(is_done)
}

fn means_done(place: &Place, values: &[Plain]) -> bool {
    match place.wording().plain() {
        None => values.is_empty(),
        Some(value) if !values.is_empty() => is_one_of(&value, values),
        Some(Plain::Null | Plain::Bool(false)) => false,
        // A 64-bit integer is text.
        Some(value) => control_of(place) != Some(Control::Number) || !value.is_spelt("0"),
    }
}

/// Whether the last step asks for a member of a list, and not for the value of a map's key.
fn ends_at_member(from: &Place, path: &str) -> bool {
    let (list, step) = path.rsplit_once('/').unwrap_or_default();
    let is_map = || from.at(list).is_some_and(|list| list.is_map());
    step.starts_with('[') || (step.starts_with('=') && !is_map())
}

/// The element of a list that `place` is, or the entry of a map that it is the value of.
pub fn member_of_list(place: &Place) -> Option<Place> {
    let (parent, _) = place.parent()?;
    if parent.parent().is_some_and(|(list, _)| list.is_map()) {
        return Some(parent.clone());
    }
    parent.is_list().then(|| place.clone())
}

/// A path as far as the end of the step that has `{id}`.
fn up_to_id(path: &str) -> &str {
    let Some(start) = path.find("{id}") else {
        return path;
    };
    let after = path[start..].find('/');
    after.map_or(path, |length| &path[..start + length])
}

/// The steps before the one that has `{id}`, which are the same for every entry.
pub fn before_id(path: &str) -> String {
    let fixed = steps(path).take_while(|step| !step.contains("{id}"));
    fixed.fold(String::new(), |path, step| crate::tree::join(&path, &step))
}
