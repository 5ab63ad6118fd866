//! The value of a field or of a table's cell: what is shown, and the function that sets it.
//!
//! A cell is made for one state of the save. Its constructors say where the value is, and its other
//! methods wrap the setter, to convert units or to keep linked values in step.
//!
//! Games call these methods in hundreds of places, so they are not inlined, and a generic one only
//! converts its argument. That keeps the wasm module small.

use std::{fmt, rc::Rc};

use serde::Serialize;

use super::{
    Choice,
    kit::{self, Fields},
};
use crate::{
    bytes::{Result, bail, error},
    tree::{Draft, Place, Plain, Value, shapes::exact_float},
};

type Setter = Rc<dyn Fn(&mut Draft, &Plain) -> Result<()>>;

/// A converted number is shown to this many parts of a unit, so that 0.7 shows as 70 per cent and
/// not as 69.99999999999999.
const SHOWN_PARTS: f64 = 1e3;
/// How far arithmetic may leave a converted number from the whole one that was meant.
const ROUNDING_ERROR: f64 = 1e-6;

/// The value of a field, or of one cell of a table.
#[derive(Clone, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Cell {
    /// The value in the player's units, or null if the save does not have it.
    pub value: Plain,
    /// The node that holds it, or the one that would. It is for looking: only the cell's id edits
    /// the value together with all that is linked to it.
    pub path: Option<String>,
    /// Whether it can be set.
    pub editable: bool,
    /// What the game calls the value, where that is not the value itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
    pub name: Option<String>,
    /// The usual range of this cell, in place of its column's.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
    pub limits: Option<(f64, f64)>,
    /// The choices to offer for this cell, in place of its column's.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
    pub options: Option<Vec<Choice>>,
    /// What else the user should know about this cell.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
    pub remark: Option<String>,
    /// The whole text, where the value is a shortened list. Filters and exports go by it.
    #[serde(skip)]
    pub(crate) full_text: Option<String>,
    #[serde(skip)]
    setter: Option<Setter>,
    /// Whether it is stored as a 32-bit float, which takes no number that it would round.
    #[serde(skip)]
    is_single: bool,
}

impl Default for Cell {
    fn default() -> Self {
        Self::of_value(Plain::Null)
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.value.fmt(f)
    }
}

/// Where a value is.
impl Cell {
    /// A value that is only shown, unless `setting` says how to set it.
    pub(crate) fn fixed(value: impl Into<Plain>) -> Self {
        Self::of_value(value.into())
    }

    #[inline(never)]
    fn of_value(value: Plain) -> Self {
        Self {
            value,
            path: None,
            editable: false,
            name: None,
            limits: None,
            options: None,
            remark: None,
            full_text: None,
            setter: None,
            is_single: false,
        }
    }

    /// As `fixed`, for a value that the save may not have.
    pub(crate) fn maybe(value: Option<impl Into<Plain>>) -> Self {
        Self::of_value(value.map_or(Plain::Null, Into::into))
    }

    /// The value of a node, if the save has it.
    pub(crate) fn of(place: impl Into<Option<Place>>) -> Self {
        Self::of_node(place.into())
    }

    fn of_node(place: Option<Place>) -> Self {
        let Some(place) = place else {
            return Self::default();
        };
        let Some(value) = place.wording().plain() else {
            return Self::default();
        };
        let is_single = place
            .opened()
            .is_ok_and(|opened| matches!(opened.value, Value::Float(_)));
        let cell = Self {
            is_single,
            ..Self::fixed(value).shown_at(&place)
        };
        cell.setting(move |draft, value| match *value {
            Plain::Number(number) if is_single => {
                let float = exact_float(number).map_err(|error| error.below(&place.path()))?;
                kit::replace(draft, &place, f64::from(float))
            }
            _ => draft.set_plain(&place.path(), value.clone()),
        })
    }

    pub(crate) fn at(parent: &Place, path: &str) -> Self {
        Self::of(parent.at(path))
    }

    /// An Unreal property, which the engine leaves out when it is at its default. Setting it then
    /// inserts it.
    pub(crate) fn property(parent: &Place, name: &str, type_name: &str) -> Self {
        let default: Plain = match type_name {
            "BoolProperty" => false.into(),
            "StrProperty" => "".into(),
            "NameProperty" => "None".into(),
            "Int64Property" | "UInt64Property" => "0".into(),
            _ => 0.0.into(),
        };
        Self::property_or(parent, name, type_name, default)
    }

    /// As `property`, where the class has a default of its own.
    pub(crate) fn property_or(parent: &Place, name: &str, type_name: &str, default: Plain) -> Self {
        if let Some(place) = parent.at(name) {
            return Self::of(place);
        }
        // It may lie in what could not be read, so it is not known to be at its default.
        if kit::is_unread(parent, name) {
            return Self::default();
        }
        let is_single = type_name == "FloatProperty";
        let cell = Self {
            is_single,
            ..Self::fixed(default).shown_at(parent)
        };
        let (parent, name, type_name) = (parent.clone(), name.to_owned(), type_name.to_owned());
        cell.setting(move |draft, value| {
            let value = match value {
                Plain::Number(number) if is_single => f64::from(exact_float(*number)?).into(),
                _ => value.clone(),
            };
            let property = Fields::new().property(&name, &type_name, value);
            kit::put(draft, &parent, property)
        })
    }

    /// An `IntProperty` at a path, which is 0 if only its last step is left out.
    pub(crate) fn int(parent: &Place, path: &str) -> Self {
        Self::property_at(parent, path, "IntProperty")
    }

    /// As `int`, for a `FloatProperty`.
    pub(crate) fn float(parent: &Place, path: &str) -> Self {
        Self::property_at(parent, path, "FloatProperty")
    }

    fn property_at(parent: &Place, path: &str, type_name: &str) -> Self {
        let (owner, name) = path.rsplit_once('/').unwrap_or(("", path));
        let property = |owner: Place| Self::property(&owner, name, type_name);
        parent.at(owner).map(property).unwrap_or_default()
    }
}

/// How it is shown.
impl Cell {
    /// The node to show in the tree. This does not change what setting the cell does.
    #[inline(never)]
    pub(crate) fn shown_at(mut self, place: &Place) -> Self {
        self.path = Some(place.path());
        self
    }

    #[inline(never)]
    pub(crate) fn named(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    #[inline(never)]
    pub(crate) fn limits(mut self, least: f64, greatest: f64) -> Self {
        self.limits = Some((least, greatest));
        self
    }

    /// The (stored, shown) pairs to offer. The column's own choices are still taken.
    pub(crate) fn options<V: Into<Plain>, L: Into<String>>(
        mut self,
        options: impl IntoIterator<Item = (V, L)>,
    ) -> Self {
        self.options = Some(Choice::list(options));
        self
    }

    #[inline(never)]
    pub(crate) fn remark(mut self, remark: impl Into<String>) -> Self {
        self.remark = Some(remark.into());
        self
    }

    /// Shows a number in units of `unit` stored ones.
    #[inline(never)]
    pub(crate) fn in_units_of(self, unit: f64) -> Self {
        if unit == 1.0 {
            self
        } else {
            self.converted(unit, 0.0)
        }
    }

    /// Shows a number on another scale, where `stored = shown * unit + zero`.
    pub(crate) fn converted(self, unit: f64, zero: f64) -> Self {
        let Some(stored) = self.value.number() else {
            return self;
        };
        let shown = ((stored - zero) / unit * SHOWN_PARTS).round() / SHOWN_PARTS;
        // Adding zero turns -0 into 0.
        let cell = Self {
            value: (shown + 0.0).into(),
            ..self
        };
        let Some(set_stored) = cell.setter.clone() else {
            return cell;
        };
        let is_single = cell.is_single;
        cell.setting(move |draft, value| {
            let number = expect_number(value)?;
            let mut exact = number * unit + zero;
            if number == shown {
                exact = stored;
            } else if (exact - exact.round()).abs() < ROUNDING_ERROR {
                exact = exact.round();
            }
            if is_single {
                exact = f64::from(exact as f32);
            }
            set_stored(draft, &exact.into())
        })
    }
}

/// What setting it does.
impl Cell {
    /// Replaces how the value is set.
    pub(crate) fn setting(self, set: impl Fn(&mut Draft, &Plain) -> Result<()> + 'static) -> Self {
        self.with_setter(Rc::new(set))
    }

    /// Also does `more` whenever the value is set. If that fails, nothing is changed.
    pub(crate) fn also(self, more: impl Fn(&mut Draft, &Plain) -> Result<()> + 'static) -> Self {
        self.followed_by(Rc::new(more))
    }

    /// As `also`, but only when the value is another than it was.
    pub(crate) fn on_change(
        self,
        more: impl Fn(&mut Draft, &Plain) -> Result<()> + 'static,
    ) -> Self {
        let more = self.unless_still(Rc::new(more));
        self.followed_by(more)
    }

    /// As `setting`, but setting the value that it has does nothing.
    pub(crate) fn changing(self, set: impl Fn(&mut Draft, &Plain) -> Result<()> + 'static) -> Self {
        let set = self.unless_still(Rc::new(set));
        self.with_setter(set)
    }

    #[inline(never)]
    fn with_setter(mut self, set: Setter) -> Self {
        self.editable = true;
        self.setter = Some(set);
        self
    }

    #[inline(never)]
    fn followed_by(self, more: Setter) -> Self {
        let Some(first) = self.setter.clone() else {
            return self;
        };
        self.setting(move |draft, value| {
            first(draft, value)?;
            more(draft, value)
        })
    }

    #[inline(never)]
    fn unless_still(&self, set: Setter) -> Setter {
        let old = self.value.clone();
        Rc::new(move |draft, value| {
            if *value == old {
                return Ok(());
            }
            set(draft, value)
        })
    }

    /// Sets a number that is lower than `least`, and says whether it was.
    pub(crate) fn raise_to(&self, draft: &mut Draft, least: f64) -> Result<bool> {
        let is_lower = self.editable && self.value.number().is_some_and(|now| now < least);
        if is_lower {
            self.set(draft, &least.into())?;
        }
        Ok(is_lower)
    }

    /// Keeps a second copy in step, if the save has it.
    #[inline(never)]
    pub(crate) fn mirrored(self, copy: Self) -> Self {
        self.also(move |draft, value| copy.set_if_there(draft, value))
    }

    #[inline(never)]
    pub(crate) fn read_only(mut self) -> Self {
        self.editable = false;
        self.setter = None;
        self
    }

    /// Whether the save has the value, or can be given it.
    pub(crate) fn exists(&self) -> bool {
        self.editable || self.value != Plain::Null
    }

    pub(crate) fn set_if_there(&self, draft: &mut Draft, value: &Plain) -> Result<()> {
        if self.editable {
            self.set(draft, value)
        } else {
            Ok(())
        }
    }

    pub(crate) fn set(&self, draft: &mut Draft, value: &Plain) -> Result<()> {
        match &self.setter {
            Some(set) => set(draft, value),
            None if self.exists() => bail!(ReadOnly, "this value is only shown"),
            None => bail!(ReadOnly, "this save does not have this value"),
        }
    }
}

pub fn expect_number(value: &Plain) -> Result<f64> {
    value
        .number()
        .ok_or_else(|| error!(InvalidValue, "expected a number, found {}", value.to_json()))
}
