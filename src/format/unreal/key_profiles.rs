//! The key bindings that Enhanced Input keeps after the properties of its user settings.
//!
//! After the word that closes the object come a version, and a count of profiles. A profile is its
//! class, its name and its changed bindings, with its id first in version 1 and last in version 2.
//! Then each profile has an object of its own, closed by the string `ObjectEnd`. Nothing holds a
//! size. Games subclass the settings, so they are known by this shape alone.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{
    dialect::Dialect,
    list::List,
    object::NO_GUID,
    outline::locked,
    schema::{Owner, Schema},
    string::{Str, string_field},
};
use crate::{
    bytes::{Put, Reader, Result, Span, bail, u32_at},
    codec::json::Json,
    tree::{
        Children, Shape, ShapeRef, Traits, Value, Writer,
        shapes::{Array, Field, Record, Scalar::*},
    },
};

const OBJECT_END: &[u8] = b"ObjectEnd\0";
const VERSION_AT: usize = 4;
const COUNT_AT: usize = 8;
const FIXED: &str = "this is part of the layout of the key profiles, so it is read-only";

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct KeyProfiles {
    version: u32,
    count: usize,
}

impl KeyProfiles {
    /// The key profiles that fill `trailer`, if they do.
    pub fn detect(trailer: &[u8], dialect: Dialect) -> Option<Self> {
        if !trailer.starts_with(NO_GUID) || !trailer.ends_with(OBJECT_END) {
            return None;
        }
        let profiles = Self {
            version: u32_at(trailer, VERSION_AT).filter(|version| matches!(version, 1 | 2))?,
            count: u32_at(trailer, COUNT_AT)? as usize,
        };
        let owner = Owner::new(0);
        let mut reader = Reader::new(trailer);
        let shape = profiles.shape(&owner.shared().schema(dialect));
        shape.skip(&mut reader).ok()?;
        reader.rest().is_empty().then_some(profiles)
    }

    pub fn shape(self, schema: &Rc<Schema>) -> ShapeRef {
        let fixed = |name, shape| Field::new(name, locked(FIXED, shape));
        let mut binding = Vec::from(["action", "key", "deviceClass", "device"].map(string_field));
        binding.extend([
            Field::scalar("deviceType", U8),
            Field::scalar("features", I32),
            Field::scalar("slot", U8),
        ]);
        let bindings = Array::of(Record::shape("Binding", None, binding));
        let mut profile = vec![
            string_field("className"),
            string_field("objectName"),
            Field::new("bindings", bindings.shape()),
        ];
        let id_at = if self.version == 1 { 0 } else { profile.len() };
        profile.insert(id_at, string_field("id"));

        let mut object = vec![
            Field::new("properties", List::shape("Properties", schema)),
            fixed("hasGuid", Bool32.shape()),
            fixed("end", Str::Terminated.shape()),
        ];
        if schema.dialect.has_control_byte() {
            object.insert(0, fixed("control", U8.shape()));
        }
        let each = |label, fields, is_counted| -> ShapeRef {
            let element = Record::shape(label, None, fields);
            Rc::new(OnePerProfile {
                array: Array::of(element.clone()).shape(),
                element,
                count: self.count,
                is_counted,
            })
        };
        let fields = vec![
            fixed("hasGuid", Bool32.shape()),
            fixed("version", U32.shape()),
            Field::new("profiles", each("Profile", profile, true)),
            Field::new("objects", each("Object", object, false)),
        ];
        Record::shape("Key profiles", None, fields)
    }
}

/// A list of a fixed length. The two lists share one count, which stands before the first.
struct OnePerProfile {
    element: ShapeRef,
    array: ShapeRef,
    count: usize,
    is_counted: bool,
}

impl OnePerProfile {
    fn skip_count(&self, reader: &mut Reader) -> Result<()> {
        if self.is_counted {
            reader.size()?;
        }
        Ok(())
    }
}

impl Shape for OnePerProfile {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.array)
    }

    fn traits(&self) -> Traits {
        Traits::default()
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        self.skip_count(reader)?;
        (0..self.count).try_for_each(|_| self.element.skip(reader))
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        self.skip_count(&mut reader)?;
        let children = Children::read(&self.element, self.count, &mut reader, span)?;
        reader.finish()?;
        Ok(Value::Items(children))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        if self.is_counted {
            out.put_u32(self.count);
        }
        out.children(value.expect_children()?)
    }

    fn import(&self, json: Json) -> Result<Value> {
        if json.items()?.count() != self.count {
            bail!(InvalidValue, "key profiles cannot be added or removed");
        }
        self.array.import(json)
    }
}
