//! The shape of one JSON value: its type, its spelling and the white space around it.

use std::rc::Rc;

use super::{
    binary::{Blob, CHECKS, Numbers},
    element, entry,
    icarus::Lists,
    literal, odin,
};
use crate::{
    bytes::{Result, bail},
    codec::json::{self, Json},
    tree::{
        Children, Exporter, Name, Node, Shape, ShapeRef, Text, Traits, Value, Writer,
        shapes::{Scalar, import_integer},
    },
};

const WORD_IS_KEPT: &str = "this is no JSON value but a word of the game's own, so it is read-only";
const INTEGERS: (i64, u64) = (i64::MIN, i64::MAX as u64);

#[derive(Clone, Default)]
pub struct Spacing {
    pub before: String,
    /// How the key was spelt, where quoting the node's name would differ. Most slots have none, so
    /// that the members of an object can share them. It is empty for a member with no key.
    pub key: Option<Vec<u8>>,
    /// What stands between the key and the value.
    pub colon: String,
    pub after: String,
    /// Before the closing bracket of an array or object.
    pub closing: String,
}

impl Spacing {
    pub fn has_no_key(&self) -> bool {
        self.key.as_ref().is_some_and(Vec::is_empty)
    }
}

#[derive(Clone)]
pub enum Content {
    Null,
    Bool,
    Integer,
    Number,
    String,
    /// A value without quotes that JSON does not have, such as `NaN` or a reference.
    Word,
    Array,
    Object,
    /// A string whose text is a JSON object.
    Embedded,
    Record(Numbers),
    World(Option<Blob>),
    /// A hash or length of the world beside it.
    Check,
}

#[derive(Clone)]
pub struct Slot {
    pub spacing: Spacing,
    pub content: Content,
    /// How the value was spelt, where writing it afresh would differ. It holds until the value
    /// changes.
    pub spelling: Option<Vec<u8>>,
    /// The keys of an Icarus file's root are what makes it one, so none comes or goes.
    pub has_fixed_keys: bool,
    /// Only an Icarus file has them.
    pub lists: Option<Rc<Lists>>,
}

impl Content {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool => "bool",
            Self::Integer => "integer",
            Self::Number => "number",
            Self::String => "string",
            Self::Word => "word",
            Self::Array => "array",
            Self::Object => "object",
            Self::Embedded => "json string",
            Self::Record(_) => "record",
            Self::World(_) => "world",
            Self::Check => "computed",
        }
    }
}

impl Slot {
    /// The shape of the property list that this slot holds, if it does.
    pub fn list(&self) -> Option<&ShapeRef> {
        match self.content {
            Content::Record(_) => Some(&self.lists.as_ref()?.record),
            Content::World(_) => Some(&self.lists.as_ref()?.world),
            _ => None,
        }
    }

    /// The white space before the last of `siblings`, for a new one to follow.
    pub fn space_before_last(siblings: &Children) -> Option<String> {
        let last = siblings.get(siblings.len().checked_sub(1)?)?;
        Some(last.shape.downcast::<Slot>()?.spacing.before.clone())
    }
}

impl Shape for Slot {
    fn content(&self) -> Option<&ShapeRef> {
        self.list()
    }

    fn label(&self) -> String {
        self.content.name().into()
    }

    /// JSON has one kind of number.
    fn type_name(&self) -> String {
        match self.content {
            Content::Integer => Content::Number.name().into(),
            _ => self.label(),
        }
    }

    fn traits(&self) -> Traits {
        if let Some(list) = self.list() {
            return list.traits();
        }
        let mut traits = Traits {
            strict_steps: self.lists.is_none(),
            ..Traits::default()
        };
        match self.content {
            Content::Array => traits.resizable = !self.has_fixed_keys,
            Content::Object => {
                traits.resizable = !self.has_fixed_keys;
                traits.child_types = &["string", "integer", "number", "bool"];
            }
            Content::Integer => traits.range = Some(INTEGERS),
            Content::Check => traits.computed = true,
            Content::Word => traits.locked = Some(WORD_IS_KEPT),
            _ => {}
        }
        traits
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        self.write_text(value, out)
    }

    fn write_name(&self, name: &Name, out: &mut Writer) {
        self.write_opening(name, out);
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        entry::describe(self, name, document);
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        match (&self.content, value.children()) {
            (Content::Check, _) => document.value(&Value::Null),
            (_, Some(children)) => document.entries(children),
            _ => document.value(value),
        }
    }

    fn import(&self, json: Json) -> Result<Value> {
        let value = match &self.content {
            Content::Record(_) | Content::World(_) => {
                return self.list().ok_or_else(Value::wrong_kind)?.import(json);
            }
            Content::Array => return entry::import_children(json, false, &self.lists),
            Content::Object | Content::Embedded => {
                return entry::import_children(json, true, &self.lists);
            }
            Content::Check => Value::Null,
            Content::Null if json.kind() == json::Kind::Null => Value::Null,
            Content::Null => return Err(json.mismatch("null")),
            Content::Bool => Scalar::Bool8.import(json)?,
            Content::Integer => literal::integer_value(import_integer(json, INTEGERS)? as i64),
            Content::Number => Scalar::F64.import(json)?,
            Content::String | Content::Word => Value::Text(Text::new(json.string()?)),
        };
        // Refuses what JSON cannot spell.
        self.literal(&value)?;
        Ok(value)
    }

    fn blank(&self) -> Result<Value> {
        Ok(match self.content {
            Content::Bool => Value::Bool(0),
            Content::Integer => Value::Int(0),
            Content::Number => Value::Double(0.0),
            Content::String => Value::Text(Text::new("")),
            Content::Array => Value::Items(Vec::new().into()),
            Content::Null | Content::Check => Value::Null,
            _ => Value::Fields(Vec::new().into()),
        })
    }

    fn new_item(&self, siblings: &Children) -> Result<Node> {
        let Some(last) = siblings.get(siblings.len().saturating_sub(1)) else {
            bail!(
                Unsupported,
                "this array is empty, so nothing shows what belongs in it; give the new value"
            );
        };
        Ok(last)
    }

    /// In an Icarus file a sibling shows which keys the game expects, so it goes first.
    fn item_from(&self, siblings: &Children, json: Json) -> Option<Result<Node>> {
        let follows_sibling = self.lists.is_some() && !siblings.is_empty();
        if !matches!(self.content, Content::Array) || follows_sibling {
            return None;
        }
        Some(element::child(self, siblings, None, json))
    }

    /// A null can become anything. So can a whole number become a fraction, unless the game is
    /// Icarus, whose numbers we know to have types.
    fn retyped(&self, json: Json) -> Option<Result<Node>> {
        let is_new_type = match self.content {
            Content::Null => json.kind() != json::Kind::Null,
            Content::Integer if self.lists.is_none() => {
                let (_, value) = literal::read(json.raw());
                matches!(value, Value::Double(number) if number.fract().abs() > 0.0)
            }
            _ => false,
        };
        if !is_new_type {
            return None;
        }
        Some(element::spaced(json, Name::None, &self.spacing, self))
    }

    fn read_embedded(&self, text: &str) -> Option<Node> {
        super::read_embedded(text)
    }

    fn new_field(&self, siblings: &Children, name: &str, json: Json) -> Result<Node> {
        if let Some(list) = self.list() {
            return list.new_field(siblings, name, json);
        }
        if !entry::is_entry(json) {
            return element::child(self, siblings, Some(name), json);
        }
        let before = Self::space_before_last(siblings).unwrap_or_default();
        entry::import(json, entry::Key::Given(name), &before, &self.lists)
    }

    fn settle(&self, value: Value) -> Result<Value> {
        // Only Icarus has a world, and the scan would make each edit of a wide object slow.
        if self.lists.is_none() {
            return Ok(match &value {
                Value::Fields(members) => odin::settle(members)?.map_or(value, Value::Fields),
                _ => value,
            });
        }
        let is_check = |child: &Node| child.shape.traits().computed;
        let has_world = |child: &Node| {
            child
                .shape
                .downcast::<Slot>()
                .is_some_and(|slot| matches!(slot.content, Content::World(_)))
        };
        if let (Content::Object, Some(children)) = (&self.content, value.children())
            && children.iter().any(|child| is_check(&child))
            && !children.iter().any(|child| has_world(&child))
        {
            bail!(
                InvalidValue,
                "{} are worked out from BinaryBlob, which must stay",
                CHECKS.join(", ")
            );
        }
        Ok(value)
    }
}
