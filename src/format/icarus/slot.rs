//! One JSON value with its key and the white space around it.

use std::rc::Rc;

use super::{
    Lists,
    binary::{Blob, CHECKS, Numbers},
    entry,
};
use crate::{
    bytes::{Put, Result, Span, bail, error},
    codec::json::{self, Json},
    tree::{
        Children, Exporter, Name, Node, Plain, Shape, ShapeRef, Text, Traits, Value, Writer,
        shapes::{Scalar, import_integer},
    },
};

/// Larger integers are given as text, which a double would round.
const EXACT_INTEGERS: u64 = 1 << 53;

#[derive(Clone, Default)]
pub struct Spacing {
    pub before: String,
    /// The key as it was spelt, and what stands between it and the value.
    pub key: Option<Vec<u8>>,
    pub colon: String,
    pub after: String,
    /// Before the closing bracket of an array or object.
    pub closing: String,
}

#[derive(Clone)]
pub enum Content {
    Null,
    Bool,
    Integer,
    Number,
    String,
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
    /// How the value was spelt, where writing it afresh would differ. It holds until the value changes.
    pub spelling: Option<Vec<u8>>,
    /// The root's keys are what makes the file an Icarus save, so none comes or goes.
    pub is_root: bool,
    pub lists: Rc<Lists>,
}

impl Content {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool => "bool",
            Self::Integer => "integer",
            Self::Number => "number",
            Self::String => "string",
            Self::Array => "array",
            Self::Object => "object",
            Self::Embedded => "json string",
            Self::Record(_) => "record",
            Self::World(_) => "world",
            Self::Check => "computed",
        }
    }
}

/// The value of a JSON literal that is no array or object.
pub fn literal_value(literal: &[u8]) -> (Content, Value) {
    let text = str::from_utf8(literal).unwrap_or_default();
    let integer = text
        .parse::<i64>()
        .ok()
        .filter(|integer| integer.unsigned_abs() <= EXACT_INTEGERS && text != "-0");
    match json::Kind::of(literal) {
        json::Kind::String => (
            Content::String,
            Value::Text(Text::new(json::unescape(literal).0)),
        ),
        json::Kind::Bool => (Content::Bool, Value::Bool((text == "true").into())),
        json::Kind::Number => match (integer, text.parse()) {
            (Some(integer), _) => (Content::Integer, Value::Int(integer)),
            (_, Ok(long)) if text != "-0" => (Content::Integer, Value::Long(long)),
            _ => (
                Content::Number,
                Value::Double(text.parse().unwrap_or_default()),
            ),
        },
        _ => (Content::Null, Value::Null),
    }
}

/// How a value is spelt when written afresh.
pub fn spell(value: &Value) -> Result<Vec<u8>> {
    Ok(match *value {
        Value::Text(ref text) => json::quoted(&text.as_str()),
        Value::Bool(truth) => (truth != 0).to_string(),
        Value::Int(integer) | Value::Long(integer) => integer.to_string(),
        Value::Double(number) if number.is_finite() => {
            zmij::Buffer::new().format_finite(number).into()
        }
        Value::Null => Plain::Null.to_string(),
        _ => bail!(InvalidValue, "JSON text has no NaN or infinity"),
    }
    .into_bytes())
}

impl Slot {
    /// The shape of the property list that this slot holds, if it does.
    pub fn list(&self) -> Option<&ShapeRef> {
        match self.content {
            Content::Record(_) => Some(&self.lists.record),
            Content::World(_) => Some(&self.lists.world),
            _ => None,
        }
    }

    fn list_bytes(&self, value: &Value) -> Result<Vec<u8>> {
        Writer::collect(|out| {
            out.raw_or(value, |out| {
                self.list().ok_or_else(Value::wrong_kind)?.write(value, out)
            })
        })
    }

    fn literal(&self, value: &Value) -> Result<Vec<u8>> {
        let kept = self
            .spelling
            .as_ref()
            .filter(|spelling| literal_value(spelling).1.same_leaf(value));
        kept.map_or_else(|| spell(value), |kept| Ok(kept.clone()))
    }

    /// The string that holds `inner`. Its old spelling serves while it holds the same, white space at its ends aside.
    fn embedded_literal(&self, inner: &[u8]) -> Vec<u8> {
        let old = self
            .spelling
            .as_ref()
            .filter(|old| json::Kind::of(old) == json::Kind::String);
        old.filter(|old| json::unescape(old).0.trim_ascii().as_bytes() == inner)
            .cloned()
            .unwrap_or_else(|| {
                let mut literal = Vec::new();
                json::quote(inner, &mut literal);
                literal
            })
    }

    fn write_around(
        &self,
        out: &mut Writer,
        value: impl FnOnce(&mut Writer) -> Result<()>,
    ) -> Result<()> {
        let Spacing {
            before,
            key,
            colon,
            after,
            ..
        } = &self.spacing;
        out.put(before.as_bytes());
        if let Some(key) = key {
            out.put(key);
            out.put(colon.as_bytes());
        }
        value(out).map(|()| out.put(after.as_bytes()))
    }

    fn write_children(
        &self,
        children: &Children,
        brackets: &[u8; 2],
        out: &mut Writer,
    ) -> Result<()> {
        let slots = children
            .iter()
            .map(|child| child.open())
            .collect::<Result<Vec<_>>>()?;
        let slots = slots.iter().map(|child| {
            Ok((
                child
                    .shape
                    .downcast::<Slot>()
                    .ok_or_else(Value::wrong_kind)?,
                &child.value,
            ))
        });
        let slots = slots.collect::<Result<Vec<_>>>()?;
        // The world's hash and lengths come before it in the text, so it is packed first.
        let mut worlds = slots
            .iter()
            .filter_map(|(slot, value)| match &slot.content {
                Content::World(original) => Some(
                    slot.list_bytes(value)
                        .map(|data| Blob::of(data, original.as_ref())),
                ),
                _ => None,
            });
        let world = worlds.next().transpose()?;
        out.put(&brackets[..1]);
        for (index, ((slot, value), name)) in slots.iter().zip(children.names()).enumerate() {
            out.put(if index == 0 { b"" } else { b"," });
            let literal: Span = match (&slot.content, &world) {
                (Content::World(_), Some(world)) => world.literal.clone(),
                (Content::Check, Some(world)) => world
                    .check(name.as_str().unwrap_or_default())
                    .into_bytes()
                    .into(),
                _ => {
                    out.nested(|out| slot.write(value, out))?;
                    continue;
                }
            };
            slot.write_around(out, |out| {
                out.put(&literal);
                Ok(())
            })?;
        }
        out.put(self.spacing.closing.as_bytes());
        out.put(&brackets[1..]);
        Ok(())
    }
}

impl Shape for Slot {
    fn content(&self) -> Option<&ShapeRef> {
        self.list()
    }

    fn label(&self) -> String {
        self.content.name().into()
    }

    fn traits(&self) -> Traits {
        self.list().map(|list| list.traits()).unwrap_or(Traits {
            resizable: !self.is_root && matches!(self.content, Content::Array | Content::Object),
            computed: matches!(self.content, Content::Check),
            range: matches!(self.content, Content::Integer).then_some((i64::MIN, i64::MAX as u64)),
            child_types: if matches!(self.content, Content::Object) {
                &["string", "integer", "number", "bool"]
            } else {
                &[]
            },
            hint: None,
        })
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        self.write_around(out, |out| {
            match &self.content {
                Content::Array => self.write_children(value.expect_children()?, b"[]", out)?,
                Content::Object => self.write_children(value.expect_children()?, b"{}", out)?,
                Content::Embedded => {
                    let mut inner = out.fork();
                    self.write_children(value.expect_children()?, b"{}", &mut inner)?;
                    out.put(&self.embedded_literal(&inner.bytes));
                }
                Content::Record(numbers) => numbers.write(&self.list_bytes(value)?, &mut out.bytes),
                Content::World(original) => {
                    out.put(&Blob::of(self.list_bytes(value)?, original.as_ref()).literal)
                }
                _ => out.put(&self.literal(value)?),
            }
            Ok(())
        })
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
            Content::Integer => {
                literal_value(
                    import_integer(json, (i64::MIN, i64::MAX as u64))?
                        .to_string()
                        .as_bytes(),
                )
                .1
            }
            Content::Number => Scalar::F64.import(json)?,
            Content::String => Value::Text(Text::new(json.string()?)),
        };
        self.literal(&value).map(|_| value)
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
        let last = siblings.get(siblings.len().wrapping_sub(1));
        last.ok_or_else(|| {
            error!(
                Unsupported,
                "this array is empty, so nothing shows what belongs in it; import the node as JSON"
            )
        })
    }

    fn new_field(&self, siblings: &Children, name: &str, json: Json) -> Result<Node> {
        if let Some(list) = self.list() {
            return list.new_field(siblings, name, json);
        }
        let last = siblings.get(siblings.len().wrapping_sub(1));
        let before = last
            .as_ref()
            .and_then(|last| last.shape.downcast::<Slot>())
            .map_or("", |last| &last.spacing.before);
        entry::import(json, entry::Key::Given(name), before, &self.lists)
    }

    fn settle(&self, value: Value) -> Result<Value> {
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
