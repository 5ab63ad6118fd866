//! A game's value, and how setting it changes the tree.

use std::{fmt, rc::Rc};

use serde::Serialize;

use crate::{
    bytes::{Result, error},
    codec::json::Document,
    tree::{Draft, Place, Plain, Value, join},
};

type Setter = Rc<dyn Fn(&mut Draft, &Plain) -> Result<()>>;

/// The value of a field, or of one cell of a table.
#[derive(Clone, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Cell {
    /// The value in the player's units, or null if the save does not have it.
    pub value: Plain,
    /// The node that holds it, or the one that would.
    pub path: Option<String>,
    /// Whether it can be set.
    pub editable: bool,
    #[serde(skip)]
    pub(super) setter: Option<Setter>,
    /// A second id, for a cell that has a natural name of its own.
    #[serde(skip)]
    pub(super) alias: Option<String>,
}

impl Default for Cell {
    fn default() -> Self {
        Self::fixed(Plain::Null)
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl Cell {
    /// A value that is only shown.
    pub(super) fn fixed(value: impl Into<Plain>) -> Self {
        Self {
            value: value.into(),
            path: None,
            editable: false,
            setter: None,
            alias: None,
        }
    }

    /// The value of a node, if the save has it.
    pub(super) fn of(place: Option<Place>) -> Self {
        let Some((value, path)) =
            place.and_then(|place| Some((place.wording().plain()?, place.path())))
        else {
            return Self::default();
        };
        Self {
            path: Some(path.clone()),
            ..Self::fixed(value)
        }
        .setting(move |draft, value| draft.set_plain(&path, value.clone()))
    }

    pub(super) fn at(parent: &Place, path: &str) -> Self {
        Self::of(parent.at(path))
    }

    /// An Unreal property, which the engine leaves out when it is at its default. Setting it then inserts it.
    pub(super) fn property(parent: &Place, name: &'static str, ty: &'static str) -> Self {
        if let Some(place) = parent.at(name) {
            return Self::of(Some(place));
        }
        let default: Plain = match ty {
            "BoolProperty" => false.into(),
            "StrProperty" => "".into(),
            _ => 0.0.into(),
        };
        let path = join(&parent.path(), name);
        Self {
            path: Some(parent.path()),
            ..Self::fixed(default)
        }
        .setting(move |draft, value| {
            let entry = format!("{{\"type\": \"{ty}\", \"value\": {}}}", value.to_json());
            draft.insert(&path, Some(Document::parse(entry.as_bytes())?.root()))
        })
    }

    pub(super) fn int(parent: &Place, name: &'static str) -> Self {
        Self::property(parent, name, "IntProperty")
    }

    pub(super) fn float(parent: &Place, name: &'static str) -> Self {
        Self::property(parent, name, "FloatProperty")
    }

    /// Replaces how the value is set.
    pub(super) fn setting(self, set: impl Fn(&mut Draft, &Plain) -> Result<()> + 'static) -> Self {
        Self {
            editable: true,
            setter: Some(Rc::new(set)),
            ..self
        }
    }

    /// Also does `more` whenever the value is set.
    pub(super) fn then(self, more: impl Fn(&mut Draft, &Plain) -> Result<()> + 'static) -> Self {
        let Some(first) = self.setter.clone() else {
            return self;
        };
        self.setting(move |draft, value| first(draft, value).and_then(|()| more(draft, value)))
    }

    /// Keeps a second copy in step, if the save has it.
    pub(super) fn mirrored(self, copy: Self) -> Self {
        self.then(move |draft, value| copy.set_if_there(draft, value))
    }

    /// Shows a number in units of `unit` stored ones.
    pub(super) fn in_units_of(self, unit: f64) -> Self {
        if unit == 1.0 {
            self
        } else {
            self.converted(unit, 0.0)
        }
    }

    /// Shows a number on another scale, where `stored = shown * unit + zero`.
    pub(super) fn converted(self, unit: f64, zero: f64) -> Self {
        let (Some(stored), Some(path)) = (self.value.number(), self.path.clone()) else {
            return self;
        };
        // Rounded, so that a stored 0.7 shows as 70 and not as 69.99999999999999.
        let shown = ((stored - zero) / unit * 1e3).round() / 1e3;
        Self {
            value: shown.into(),
            ..self
        }
        .setting(move |draft, value| {
            let number = expect_number(value)?;
            let is_float = matches!(draft.tree.resolve(&path)?.opened()?.value, Value::Float(_));
            let exact = if number == shown {
                stored
            } else {
                number * unit + zero
            };
            draft.set_plain(
                &path,
                if is_float {
                    f64::from(exact as f32)
                } else {
                    exact
                },
            )
        })
    }

    /// One bit of an integer, as a truth value.
    pub(super) fn bit(place: Option<Place>, bit: u32) -> Self {
        let cell = Self::of(place);
        let (Ok(bits), Some(path)) = (cell.value.to_string().parse::<u64>(), cell.path.clone())
        else {
            return Self::default();
        };
        let is_wide = matches!(cell.value, Plain::Text(_));
        Self {
            value: (bits >> bit & 1 == 1).into(),
            ..cell
        }
        .setting(move |draft, value| {
            let bits = if *value == Plain::Bool(true) {
                bits | 1 << bit
            } else {
                bits & !(1 << bit)
            };
            draft.set_plain(
                &path,
                if is_wide {
                    bits.to_string().into()
                } else {
                    Plain::Number(bits as f64)
                },
            )
        })
    }

    pub(super) fn read_only(self) -> Self {
        Self {
            editable: false,
            setter: None,
            ..self
        }
    }

    pub(super) fn set_if_there(&self, draft: &mut Draft, value: &Plain) -> Result<()> {
        if self.editable {
            self.set(draft, value)
        } else {
            Ok(())
        }
    }

    pub(super) fn set(&self, draft: &mut Draft, value: &Plain) -> Result<()> {
        let why = if self.value == Plain::Null {
            "this save does not have this value"
        } else {
            "this value is only shown"
        };
        self.setter
            .as_ref()
            .ok_or_else(|| error!(ReadOnly, "{why}"))?(draft, value)
    }
}

pub(super) fn expect_number(value: &Plain) -> Result<f64> {
    value
        .number()
        .ok_or_else(|| error!(InvalidValue, "expected a number, found {}", value.to_json()))
}
