//! Several saves end to end, such as a game's checkpoints. None can be added or removed.

use std::rc::Rc;

use super::{Content, Part, Root};
use crate::{
    bytes::{Reader, Result, Span, bail},
    codec::json::Json,
    format::{
        checksum::Checksums,
        unreal::schema::{Owner, Shared},
    },
    tree::{Exporter, Name, Node, Shape, ShapeRef, Value, Writer},
};

pub struct Several {
    parts: Vec<Part>,
    shapes: Vec<ShapeRef>,
    checksums: Checksums,
    _owner: Option<Rc<Owner>>,
}

impl Several {
    pub fn new(
        parts: &[Part],
        checksums: &Checksums,
        shared: &Rc<Shared>,
        owner: Option<Rc<Owner>>,
    ) -> Self {
        let shape = |part: &Part| Rc::new(Root::new(part.plan.clone(), shared, None)) as ShapeRef;
        Self {
            parts: parts.into(),
            shapes: parts.iter().map(shape).collect(),
            checksums: checksums.clone(),
            _owner: owner,
        }
    }

    pub fn content_plan(&self) -> Content {
        Content::Several {
            parts: self.parts.clone(),
            checksums: self.checksums.clone(),
        }
    }

    /// How many bytes of `payload` each save has.
    pub fn sizes(&self, payload: &[u8]) -> Result<Vec<usize>> {
        let mut reader = Reader::new(payload);
        let mut sizes = Vec::new();
        for shape in &self.shapes {
            let start = reader.position();
            shape.skip(&mut reader)?;
            sizes.push(reader.position() - start);
        }
        reader.finish()?;
        Ok(sizes)
    }

    fn name(&self, index: usize) -> Name {
        Name::Text(self.parts[index].name.as_str().into())
    }
}

impl Shape for Several {
    fn label(&self) -> String {
        format!("{} saves", self.parts.len())
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut nodes = Vec::new();
        let mut start = 0;
        for (index, size) in self.sizes(span)?.into_iter().enumerate() {
            let save = span.part(start..start + size);
            nodes.push(Node::stored(
                self.name(index),
                self.shapes[index].clone(),
                save,
            ));
            start += size;
        }
        Ok(Value::Fields(nodes.into()))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let start = out.position();
        out.children(value.expect_children()?)?;
        self.checksums.apply(&mut out.bytes[start..], 0, &[])
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        document.entries(value.expect_children()?)
    }

    fn import(&self, json: Json) -> Result<Value> {
        let count = json.items()?.count();
        if count != self.parts.len() {
            bail!(
                InvalidValue,
                "this file holds {} saves, not {count}",
                self.parts.len()
            );
        }
        let mut nodes = Vec::new();
        for (index, entry) in json.items()?.enumerate() {
            let shape = &self.shapes[index];
            entry.allow_keys(&["name", "value"])?;
            let value = shape
                .import(entry.require("value")?)
                .map_err(|error| error.inside(&self.parts[index].name))?;
            nodes.push(Node::owned(self.name(index), shape.clone(), value));
        }
        Ok(Value::Fields(nodes.into()))
    }
}
