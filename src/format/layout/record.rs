//! One layout as a shape: its parts end to end.

use std::rc::Rc;

use super::{
    Number,
    run::{Run, blank_bytes},
};
use crate::{
    bytes::{Put, Reader, Result, Span, bail, error},
    codec::json::Json,
    format::unreal::List,
    tree::{Exporter, GAP, Name, Node, Shape, ShapeRef, Traits, Value, Writer},
};

pub enum Part {
    Field(Field),
    /// Bytes that must be there, and are no child.
    Constant(Span),
    /// A property list, whose properties are children of the record itself.
    Properties,
}

pub struct Field {
    pub name: &'static str,
    pub shape: ShapeRef,
    pub end: End,
}

/// How the end of a field is found.
pub enum End {
    /// Its shape knows.
    Own,
    /// It is a number that holds the length of a later field.
    Counter(Number),
    /// Its length is in the part at this index.
    Counted(Rc<Run>, usize),
    /// So many bytes before the end of the data.
    Leaving(usize),
    /// At this offset from the record's start.
    At(usize),
}

pub struct Record {
    pub label: String,
    pub parts: Vec<Part>,
    pub width: Option<usize>,
    /// The shape of [`Part::Properties`]. With none, that part fits nothing.
    pub list: Option<ShapeRef>,
}

impl Record {
    fn fields(&self) -> impl Iterator<Item = &Field> {
        self.parts.iter().filter_map(|part| match part {
            Part::Field(field) => Some(field),
            _ => None,
        })
    }

    fn list(&self) -> Result<&List> {
        let list = self.list.as_ref().and_then(|list| list.downcast());
        list.ok_or_else(|| error!(Unsupported, "only an Unreal save has properties"))
    }

    /// Steps over the parts, and if given the bytes as a span, makes their nodes.
    fn scan(&self, reader: &mut Reader, span: Option<&Span>, nodes: &mut Vec<Node>) -> Result<()> {
        let origin = reader.position();
        let mut counts = Vec::new();
        for (index, part) in self.parts.iter().enumerate() {
            let start = reader.position();
            match (part, span) {
                (Part::Constant(bytes), _) => reader.expect(bytes, "a value")?,
                (Part::Properties, Some(span)) => self.list()?.read_into(reader, span, nodes)?,
                (Part::Properties, None) => self.list()?.skip(reader)?,
                (Part::Field(field), _) => {
                    match &field.end {
                        End::Own => field.shape.skip(reader)?,
                        End::Counter(number) => {
                            counts.resize(index + 1, 0);
                            counts[index] = number.read_count(reader)?;
                        }
                        End::Counted(run, by) => run.skip_content(counts[*by], reader)?,
                        End::Leaving(tail) => {
                            reader.take(reader.rest().len().saturating_sub(*tail))?;
                        }
                        End::At(offset) => {
                            let Some(gap) = offset.checked_sub(start - origin) else {
                                bail!(Corrupt, "the fields before offset {offset} pass it");
                            };
                            reader.take(gap)?;
                        }
                    }
                    if let Some(span) = span {
                        let (name, bytes) = (Name::Fixed(field.name), start..reader.position());
                        nodes.push(Node::stored(name, field.shape.clone(), span.cut(bytes)));
                    }
                }
            }
        }
        Ok(())
    }

    /// The properties among the children, and the node of each part that is a field.
    fn sort(&self, value: &Value) -> Result<(Vec<Node>, Vec<Option<Node>>)> {
        let is_field = |node: &Node| matches!(node.name, Name::Fixed(_));
        let (fields, properties): (Vec<_>, _) = value.expect_children()?.iter().partition(is_field);
        let mut fields = fields.into_iter();
        let node_of = |part: &Part| match part {
            Part::Field(_) => fields.next(),
            _ => None,
        };
        Ok((properties, self.parts.iter().map(node_of).collect()))
    }

    /// Gives each stored length the value that its list, bytes or text has now.
    fn update_counters(&self, nodes: &mut [Option<Node>]) -> Result<()> {
        let mut lengths = vec![None; nodes.len()];
        for (index, part) in self.parts.iter().enumerate() {
            let (Part::Field(field), Some(node)) = (part, &nodes[index]) else {
                continue;
            };
            let End::Counted(run, by) = &field.end else {
                continue;
            };
            let Part::Field(Field {
                name,
                shape,
                end: End::Counter(number),
            }) = &self.parts[*by]
            else {
                continue;
            };
            let length = run.length_of(&node.open()?.value)?;
            if *lengths[*by].get_or_insert(length) != length {
                bail!(
                    InvalidValue,
                    "{name} is the length of {} and of another field, so they must be equally long",
                    field.name
                );
            }
            let bytes = number.count_bytes(length)?;
            if nodes[*by].as_ref().and_then(Node::span).map(|it| &**it) != Some(&bytes) {
                nodes[*by] = Some(Node::stored(Name::Fixed(name), shape.clone(), bytes.into()));
            }
        }
        Ok(())
    }
}

impl Shape for Record {
    fn content(&self) -> Option<&ShapeRef> {
        self.list.as_ref()
    }

    fn label(&self) -> String {
        self.label.clone()
    }

    fn width(&self) -> Option<usize> {
        self.width
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        match self.width {
            Some(width) => reader.take(width).map(drop),
            None => self.scan(reader, None, &mut Vec::new()),
        }
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        let mut nodes = Vec::with_capacity(self.parts.len());
        self.scan(&mut reader, Some(span), &mut nodes)?;
        reader.finish().map(|()| Value::Fields(nodes.into()))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let origin = out.position();
        let children = value.expect_children()?;
        let is_field = |node: &Node| matches!(node.name, Name::Fixed(_));
        let mut fields = children.iter().filter(is_field);
        for part in &self.parts {
            match part {
                Part::Constant(bytes) => out.put(bytes),
                Part::Properties => {
                    let properties = Vec::from_iter(children.iter().filter(|it| !is_field(it)));
                    self.list()?.write(&Value::Fields(properties.into()), out)?;
                }
                Part::Field(field) => {
                    out.node(&fields.next().ok_or_else(Value::wrong_kind)?)?;
                    if let End::At(offset) = field.end
                        && out.position() - origin != offset
                    {
                        bail!(
                            InvalidValue,
                            "a field lies at offset {offset}, so what comes before it must keep \
                             its length"
                        );
                    }
                }
            }
        }
        Ok(())
    }

    /// Plain members could not give the properties' types, nor tell two gaps apart.
    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        if self.list.is_none() && self.fields().all(|field| field.name != GAP) {
            return document.value(value);
        }
        document.raw("{\"packed\": ");
        document.base64(&Writer::collect(|out| self.write(value, out))?)?;
        document.raw("}");
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        let names: Vec<_> = self.fields().map(|field| field.name).collect();
        if let Some(packed) = json.get("packed").filter(|_| !names.contains(&"packed")) {
            json.allow_keys(&["packed"])?;
            return self.read(&Value::import_bytes(packed)?.into());
        }
        json.allow_keys(&names)?;
        let mut nodes = Vec::new();
        for Field { name, shape, .. } in self.fields() {
            let value = shape.import(json.require(name)?);
            let value = value.map_err(|error| error.inside(name))?;
            nodes.push(Node::owned(Name::Fixed(name), shape.clone(), value));
        }
        self.settle(Value::Fields(nodes.into()))
    }

    fn blank(&self) -> Result<Value> {
        let mut bytes = Vec::new();
        for part in &self.parts {
            match part {
                Part::Constant(constant) => bytes.put(constant),
                Part::Properties => bytes.put(&blank_bytes(self.list()?)?),
                Part::Field(Field {
                    end: End::At(offset),
                    ..
                }) => bytes.resize(*offset, 0),
                Part::Field(field) => bytes.put(&blank_bytes(&*field.shape)?),
            }
        }
        self.read(&bytes.into())
    }

    fn settle(&self, value: Value) -> Result<Value> {
        if self.list.is_none() && self.fields().all(|field| matches!(field.end, End::Own)) {
            return Ok(value);
        }
        let (properties, mut fields) = self.sort(&value)?;
        self.update_counters(&mut fields)?;
        let mut nodes = Vec::new();
        for (part, field) in self.parts.iter().zip(fields) {
            nodes.extend(field);
            if let Part::Properties = part {
                let settled = (self.list()?).settle(Value::Fields(properties.clone().into()))?;
                nodes.extend(settled.expect_children()?.iter());
            }
        }
        let value = Value::Fields(nodes.into());
        if self.fields().any(|field| matches!(field.end, End::At(_))) {
            Writer::collect(|out| self.write(&value, out))?;
        }
        Ok(value)
    }
}

/// A field that must have one value for its layout to fit.
pub struct Constant {
    pub content: ShapeRef,
    pub bytes: Span,
}

impl Shape for Constant {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn traits(&self) -> Traits {
        Traits {
            locked: Some("the lens's layout fits only with this value"),
            ..self.content.traits()
        }
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        reader.expect(&self.bytes, "a value")
    }

    fn blank(&self) -> Result<Value> {
        self.content.read(&self.bytes)
    }

    fn settle(&self, value: Value) -> Result<Value> {
        if Writer::collect(|out| self.write(&value, out))? != *self.bytes {
            bail!(
                ReadOnly,
                "the lens's layout fits only with the value that is there"
            );
        }
        Ok(value)
    }

    fn import(&self, json: Json) -> Result<Value> {
        self.settle(self.content.import(json)?)
    }
}
