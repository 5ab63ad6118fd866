//! Equality of a node and a JSON value, for the `test` of a patch.

use super::{Place, Plain, Value};
use crate::codec::json::{Json, Kind};

impl Place {
    /// Whether `get` would give `json` here, or a spelling that `set` takes for the same value.
    pub fn holds(&self, json: Json) -> bool {
        let Ok(opened) = self.opened() else {
            return false;
        };
        match (&opened.value, json.kind()) {
            (Value::Fields(fields), Kind::Object) => {
                let Ok(members) = json.members() else {
                    return false;
                };
                let members: Vec<_> = members.collect();
                members.len() == fields.len()
                    && json.refuse_repeated_keys().is_ok()
                    && members.into_iter().all(|(key, member)| {
                        let field = key.string().ok().and_then(|key| self.namesake(&key));
                        field.is_some_and(|field| field.holds(member))
                    })
            }
            (Value::Fields(_), Kind::String) => {
                let wording = self.wording();
                wording.children().is_none() && wording.holds(json)
            }
            (Value::Items(items), Kind::Array) => json.items().is_ok_and(|given| {
                given.clone().count() == items.len()
                    && self.iter().zip(given).all(|(item, json)| item.holds(json))
            }),
            (Value::Fields(_) | Value::Items(_), _) => false,
            (Value::Undecoded(..), _) => {
                matches!(Value::import_raw(json), Some(Ok(raw)) if raw.same_leaf(&opened.value))
            }
            // Only an integer that a double cannot hold is spelt as text.
            (Value::Int(_), Kind::String) => false,
            (Value::Null, kind) => kind == Kind::Null,
            (value, _) => {
                Plain::import(json).is_ok_and(|given| Some(given) == self.plain())
                    || (opened.shape.import(json)).is_ok_and(|given| {
                        !opened.shape.traits().computed && given.same_leaf(value)
                    })
            }
        }
    }
}
