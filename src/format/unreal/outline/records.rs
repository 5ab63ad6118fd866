//! A game's own records, with ordinary property lists among them.
//!
//! Each list is shown under a name from the strings before it, and keeps those bytes as `$before`.
//! Nothing is known of the records, which may hold sizes and absolute offsets, so every list has to
//! keep its length. Where the bytes between the lists are understood, as the words that close
//! further objects are, the lists may grow.

use std::rc::Rc;

use super::{Counted, counted_as, kept_bytes};
use crate::{
    bytes::{Reader, Result, Span, bail, limits},
    codec::json::Json,
    format::unreal::{
        entry,
        header::is_part,
        list::List,
        scan,
        schema::{Owner, Schema},
    },
    tree::{Children, Exporter, Name, Node, Shape, ShapeRef, Traits, Value, Writer},
};

const BEFORE: &str = "$before";
const AFTER: &str = "$after";
pub const SAME_LENGTH: &str = "these lists lie among the game's own records, which may hold sizes \
                               and offsets that are not known, so only edits that keep the length \
                               are allowed: numbers, true or false, and text of the same length";

/// `size` is the length that a part has to keep, here and below, or `None` if it may grow.
fn traits(size: Option<usize>) -> Traits {
    Traits {
        note: size.and(Some(SAME_LENGTH)),
        ..Traits::default()
    }
}

fn gap(name: &'static str, bytes: Span, size: Option<usize>) -> Node {
    let counted = match size {
        Some(_) => Counted::Undecoded,
        None => Counted::Understood,
    };
    let shape = counted_as(counted, kept_bytes(bytes.len()));
    Node::stored(Name::Fixed(name), shape, bytes)
}

fn import_gap(entry: Json, name: &'static str, size: Option<usize>) -> Result<Node> {
    entry.allow_keys(&["name", "value"])?;
    let bytes = Value::import_bytes(entry.require("value")?)?;
    Ok(gap(name, bytes.into(), size))
}

fn describe(name: &Name, size: Option<usize>, document: &mut Exporter) {
    document.name(name);
    if let Some(size) = size {
        document.serde_key("bytes", &size);
    }
}

/// A list is found by its properties, and needs the bytes that part it from the one before.
fn check_findable(children: &Children) -> Result<()> {
    if children.len() < 2 || children.names().next() != Some(&Name::Fixed(BEFORE)) {
        bail!(
            Unsupported,
            "this list has to keep its {BEFORE} and at least one property"
        );
    }
    Ok(())
}

fn check_length(shape: &dyn Shape, value: &Value, wanted: usize) -> Result<()> {
    let size = Writer::collect(|out| shape.write(value, out))?.len();
    if size != wanted {
        bail!(
            Unsupported,
            "this would make {size} bytes of {wanted}; {SAME_LENGTH}"
        );
    }
    Ok(())
}

pub struct Records {
    schema: Rc<Schema>,
    list: Rc<List>,
    size: Option<usize>,
    _owner: Option<Rc<Owner>>,
}

impl Records {
    pub fn new(schema: &Rc<Schema>, size: Option<usize>, owner: Option<Rc<Owner>>) -> Self {
        Self {
            schema: schema.clone(),
            list: Rc::new(List::new("List", schema)),
            size,
            _owner: owner,
        }
    }

    fn record(&self, before_bytes: usize, size: usize) -> Rc<Record> {
        Rc::new(Record {
            content: self.list.clone(),
            list: self.list.clone(),
            before_bytes,
            size: self.size.and(Some(size)),
        })
    }

    pub fn read_into(&self, span: &Span, nodes: &mut Vec<Node>) -> Result<()> {
        let mut start = 0;
        for list in scan::lists(span, &self.schema.dialect) {
            limits::check_fields(nodes.len() + 1)?;
            let name = Name::Text(scan::label(&span[start..list.start]).into());
            let record = self.record(list.start - start, list.end - start);
            nodes.push(Node::stored(name, record, span.part(start..list.end)));
            start = list.end;
        }
        if start < span.len() {
            nodes.push(gap(AFTER, span.part(start..span.len()), self.size));
        }
        Ok(())
    }

    pub fn import_entry(&self, entry: Json) -> Result<Node> {
        if is_part(entry, AFTER) && entry.get("bytes").is_none() {
            return import_gap(entry, AFTER, self.size);
        }
        entry.allow_keys(&["name", "bytes", "value"])?;
        let name = Name::Text(entry.require("name")?.string()?.into());
        // Only a stored record needs to know where its list starts.
        let record = match self.size {
            Some(_) => self.record(0, entry.setting("bytes")?),
            None => self.record(0, 0),
        };
        let value = record.import(entry.require("value")?)?;
        Ok(Node::owned(name, record, value))
    }

    /// Records that are one part of a save, from their entry.
    pub fn import_part(
        entry: Json,
        name: &'static str,
        schema: &Rc<Schema>,
        may_grow: bool,
    ) -> Result<Node> {
        entry.allow_keys(&["name", "bytes", "value"])?;
        let size = if may_grow {
            None
        } else {
            Some(entry.setting("bytes")?)
        };
        let records = Rc::new(Self::new(schema, size, None));
        let value = records.import(entry.require("value")?)?;
        Ok(Node::owned(Name::Fixed(name), records, value))
    }

    fn check_total(&self, children: &Children) -> Result<()> {
        let Some(wanted) = self.size else {
            if children.names().last() != Some(&Name::Fixed(AFTER)) {
                bail!(InvalidValue, "the entry \"{AFTER}\" is missing");
            }
            return Ok(());
        };
        let mut total = 0usize;
        for node in children.iter().filter(is_own) {
            let size = match node.shape.downcast::<Record>() {
                Some(record) => record.size.unwrap_or_default(),
                None => Writer::collect(|out| out.node(&node))?.len(),
            };
            total = total.saturating_add(size);
        }
        if total != wanted {
            bail!(
                Unsupported,
                "this would make {total} bytes of {wanted}; {SAME_LENGTH}"
            );
        }
        Ok(())
    }
}

/// As the body of a save, the records stand beside parts that are their owner's to write.
fn is_own(node: &Node) -> bool {
    !matches!(node.name, Name::Fixed(name) if name != AFTER)
}

impl Shape for Records {
    fn label(&self) -> String {
        match self.size {
            Some(_) => "The game's own records".into(),
            None => "Property lists".into(),
        }
    }

    fn traits(&self) -> Traits {
        traits(self.size)
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        let size = self.size.unwrap_or(reader.rest().len());
        reader.take(size).map(drop)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut nodes = Vec::new();
        self.read_into(span, &mut nodes)?;
        Ok(Value::Fields(nodes.into()))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let children = value.expect_children()?;
        self.check_total(children)?;
        out.nested(|out| {
            children.try_each(|node| if is_own(node) { out.node(node) } else { Ok(()) })
        })
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        describe(name, self.size, document);
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        document.entries(value.expect_children()?)
    }

    fn import(&self, json: Json) -> Result<Value> {
        let value = Value::import_entries(json, |entry| self.import_entry(entry))?;
        self.check_total(value.expect_children()?)?;
        Ok(value)
    }
}

/// One list, after the bytes that lie between it and the list before.
struct Record {
    list: Rc<List>,
    content: ShapeRef,
    before_bytes: usize,
    size: Option<usize>,
}

impl Shape for Record {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn traits(&self) -> Traits {
        match self.size {
            Some(_) => traits(self.size),
            None => self.list.traits(),
        }
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        let mut nodes = Vec::new();
        if !reader.take(self.before_bytes)?.is_empty() {
            nodes.push(gap(BEFORE, span.part(0..self.before_bytes), self.size));
        }
        self.list.read_into(&mut reader, span, &mut nodes)?;
        reader.finish()?;
        Ok(Value::Fields(nodes.into()))
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        describe(name, self.size, document);
    }

    fn import(&self, json: Json) -> Result<Value> {
        let value = Value::import_entries(json, |entry| {
            if is_part(entry, BEFORE) {
                import_gap(entry, BEFORE, self.size)
            } else {
                entry::import(entry, None, self.list.schema())
            }
        })?;
        self.settle(value)
    }

    fn settle(&self, value: Value) -> Result<Value> {
        let value = self.list.settle(value)?;
        match self.size {
            Some(size) => check_length(self, &value, size)?,
            None => check_findable(value.expect_children()?)?,
        }
        Ok(value)
    }
}
