//! A struct with a fixed schema: its fields lie end to end, with no names or tags in the file.

use std::rc::Rc;

use super::Scalar;
use crate::{
    bytes::{Reader, Result, Span, bail, error},
    codec::json::Json,
    tree::{Exporter, Hint, Name, Node, Shape, ShapeRef, Traits, Value, Writer},
};

/// Named fields in a fixed order. A field may be present only for some values of an earlier one.
pub struct Record {
    label: String,
    hint: Option<Hint>,
    fields: Vec<Field>,
    width: Option<usize>,
    has_computed: bool,
    /// The fields that others depend on.
    deciders: Vec<&'static str>,
}

#[derive(Clone)]
pub struct Field {
    name: &'static str,
    shape: ShapeRef,
    condition: Option<Condition>,
    known: Option<fn(i64) -> bool>,
}

#[derive(Clone, Copy)]
struct Condition {
    decider: &'static str,
    holds: fn(i64) -> bool,
}

impl Field {
    pub fn new(name: &'static str, shape: ShapeRef) -> Self {
        Self {
            name,
            shape,
            condition: None,
            known: None,
        }
    }

    pub fn scalar(name: &'static str, scalar: Scalar) -> Self {
        Self::new(name, scalar.shape())
    }

    /// Present only if the latest field called `decider` is there and `holds` for its value.
    pub fn when(self, decider: &'static str, holds: fn(i64) -> bool) -> Self {
        Self {
            condition: Some(Condition { decider, holds }),
            ..self
        }
    }

    /// Makes any other value of a deciding field an error, since nobody knows what would follow it.
    pub fn only(self, known: fn(i64) -> bool) -> Self {
        Self {
            known: Some(known),
            ..self
        }
    }
}

impl Record {
    pub fn shape(label: impl Into<String>, hint: Option<Hint>, fields: Vec<Field>) -> ShapeRef {
        let is_plain = |field: &Field| field.condition.is_none() && field.known.is_none();
        let width = fields
            .iter()
            .map(|field| field.shape.width().filter(|_| is_plain(field)))
            .sum();
        let conditions = fields
            .iter()
            .filter_map(|field| field.condition.map(|condition| condition.decider));
        let deciders = conditions
            .chain(
                fields
                    .iter()
                    .filter(|field| field.known.is_some())
                    .map(|field| field.name),
            )
            .collect();
        let has_computed = fields.iter().any(|field| field.shape.traits().computed);
        Rc::new(Self {
            label: label.into(),
            hint,
            fields,
            width,
            has_computed,
            deciders,
        })
    }

    /// Numbers of one type that belong together.
    pub fn vector(label: impl Into<String>, scalar: Scalar, names: &[&'static str]) -> ShapeRef {
        Self::shape(
            label,
            Some(Hint::Vector),
            names
                .iter()
                .map(|name| Field::scalar(name, scalar))
                .collect(),
        )
    }

    /// Calls `visit` for each field that is present. For a deciding field it must return the value.
    #[inline]
    fn each_present(
        &self,
        mut visit: impl FnMut(&Field, bool) -> Result<Option<i64>>,
    ) -> Result<()> {
        let mut decided: Vec<(&str, i64)> = Vec::new();
        for field in &self.fields {
            let value_of = |decider: &str| {
                decided
                    .iter()
                    .rfind(|(name, _)| *name == decider)
                    .map(|(_, value)| *value)
            };
            if field
                .condition
                .is_some_and(|Condition { decider, holds }| !value_of(decider).is_some_and(holds))
            {
                continue;
            }
            let decides = self.deciders.contains(&field.name);
            if let Some(value) = visit(field, decides)?.filter(|_| decides) {
                if field.known.is_some_and(|known| !known(value)) {
                    bail!(
                        Unsupported,
                        "{} {value} of {} is not a known one",
                        field.name,
                        self.label
                    );
                }
                decided.push((field.name, value));
            }
        }
        Ok(())
    }

    /// Steps over the fields, and reports where each one starts.
    #[inline]
    fn scan(&self, reader: &mut Reader, mut found: impl FnMut(&Field, usize, usize)) -> Result<()> {
        self.each_present(|field, decides| {
            let start = reader.position();
            field.shape.skip(reader)?;
            found(field, start, reader.position());
            if !decides {
                return Ok(None);
            }
            let value = field.shape.read(&reader.since(start).to_vec().into());
            Ok(value.ok().and_then(|value| value.integer()))
        })
    }

    /// Builds the fields from `make`, which gives each one's node.
    fn build(&self, mut make: impl FnMut(&Field) -> Result<Node>) -> Result<Vec<Node>> {
        let mut nodes = Vec::new();
        self.each_present(|field, decides| {
            let node = make(field)?;
            let value = if decides {
                node.open()?.value.integer()
            } else {
                None
            };
            nodes.push(node);
            Ok(value)
        })?;
        Ok(nodes)
    }
}

impl Field {
    fn node(&self, value: Value) -> Node {
        Node::owned(Name::Fixed(self.name), self.shape.clone(), value)
    }

    fn blank(&self) -> Result<Node> {
        Ok(self.node(self.shape.blank()?))
    }
}

impl Shape for Record {
    fn label(&self) -> String {
        self.label.clone()
    }

    fn traits(&self) -> Traits {
        Traits {
            hint: self.hint,
            ..Traits::default()
        }
    }

    fn width(&self) -> Option<usize> {
        self.width
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        match self.width {
            Some(width) => reader.take(width).map(drop),
            None => reader.nested(|reader| self.scan(reader, |_, _, _| {})),
        }
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        let mut nodes = Vec::with_capacity(self.fields.len().min(6));
        self.scan(&mut reader, |field, start, end| {
            nodes.push(Node::stored(
                Name::Fixed(field.name),
                field.shape.clone(),
                span.cut(start..end),
            ));
        })?;
        reader.finish().map(|()| Value::Fields(nodes.into()))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.children(value.expect_children()?)
    }

    /// Computed fields are left out, so that nobody is tempted to maintain them.
    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        if !self.has_computed {
            return document.value(value);
        }
        let given: Vec<_> = value
            .expect_children()?
            .iter()
            .filter(|field| !field.shape.traits().computed)
            .collect();
        document.value(&Value::Fields(given.into()))
    }

    fn import(&self, json: Json) -> Result<Value> {
        json.members().map(drop)?;
        let nodes = self.build(|field| match json.get(field.name) {
            _ if field.shape.traits().computed => field.blank(),
            Some(member) => field
                .shape
                .import(member)
                .map(|value| field.node(value))
                .map_err(|error| error.inside(field.name)),
            None => Err(error!(
                InvalidValue,
                "the key \"{}\" is missing", field.name
            )),
        })?;
        json.allow_keys(
            &nodes
                .iter()
                .filter_map(|node| node.name.as_str())
                .collect::<Vec<_>>(),
        )?;
        Ok(Value::Fields(nodes.into()))
    }

    fn blank(&self) -> Result<Value> {
        Ok(Value::Fields(self.build(Field::blank)?.into()))
    }

    /// Adds and drops fields as the edited one decides.
    fn settle(&self, value: Value) -> Result<Value> {
        if self.deciders.is_empty() {
            return Ok(value);
        }
        let old = value.expect_children()?;
        let kept_or_blank = |field: &Field| match old.named(field.name) {
            Some(node) if node.shape.label() == field.shape.label() => Ok(node),
            _ => field.blank(),
        };
        Ok(Value::Fields(self.build(kept_or_blank)?.into()))
    }
}
