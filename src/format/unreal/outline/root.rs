//! One save: a header, and then a list or a game's own records.

use std::rc::Rc;

use super::{Body, Counted, Plan, Records, counted_as, kept_bytes, locked, records::SAME_LENGTH};
use crate::{
    bytes::{Put, Reader, Result, Span, bail},
    codec::json::Json,
    format::{
        container::Outside,
        salvage::REST,
        unreal::{
            detect::is_leftover,
            header::{self, HEADER, header_of, import_part, is_part},
            object::{NO_GUID, Object, TRAILER},
            scan::SHORT_TRAILER,
            schema::{Owner, Schema, Shared},
        },
    },
    tree::{Exporter, Name, Node, Shape, ShapeRef, Value, Writer, shapes::Blob},
};

/// A game's own records before and after the compressed data, where lists lie among them.
const PREFIX: &str = "$prefix";
const SUFFIX: &str = "$suffix";
const COUNT: usize = 4;

pub struct Root {
    plan: Plan,
    schema: Rc<Schema>,
    header: ShapeRef,
    inside: Inside,
    /// `inside`, as a shape.
    content: ShapeRef,
}

enum Inside {
    Object(Rc<Object>),
    Records(Rc<Records>),
}

impl Root {
    pub fn new(plan: Plan, shared: &Rc<Shared>, owner: Option<Rc<Owner>>) -> Self {
        let schema = shared.schema(plan.dialect);
        let has_checksums = !plan.is_ordinary() || plan.opening.is_some();
        let mut header = plan.header.shape(has_checksums);
        let (inside, content): (Inside, ShapeRef) = if let Body::Records(size) = plan.body {
            // The records may hold offsets that count from the start of the header.
            header = locked(SAME_LENGTH, header);
            let records = Rc::new(Records::new(&schema, Some(size), owner));
            (Inside::Records(records.clone()), records)
        } else {
            let object = Rc::new(Object::of_save(&schema, trailer(&plan, &schema), owner));
            (Inside::Object(object.clone()), object)
        };
        Self {
            plan,
            schema,
            header,
            inside,
            content,
        }
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    fn has_header_inside(&self) -> bool {
        self.plan.opening.is_none() && !self.plan.header.is_empty()
    }

    /// Whether nothing else in the payload would show it to be a save.
    pub fn is_known_by_properties(&self) -> bool {
        let Plan {
            header, opening, ..
        } = &self.plan;
        let is_bare_body = opening.is_some() && !self.plan.dialect.text.is_state_of_decay_2;
        is_bare_body || header.is_bare() || header.has_other_magic()
    }

    /// Steps over all that comes before the list.
    fn skip_opening(&self, reader: &mut Reader) -> Result<()> {
        let Some(opening) = self.plan.opening else {
            return self.header.skip(reader);
        };
        if opening.count {
            reader.take(COUNT)?;
        }
        if opening.control_byte {
            reader.expect(&[0], "the control byte")?;
        }
        Ok(())
    }

    /// The save of `payload`, with the parts of it that lie around the compressed data.
    pub fn read_with(&self, payload: &Span, outside: Outside) -> Result<Value> {
        let mut nodes = Vec::new();
        let mut reader = payload.reader();
        self.skip_opening(&mut reader)?;
        let header = |span| Node::stored(Name::Fixed(HEADER), self.header.clone(), span);
        if self.plan.opening.is_some() {
            nodes.push(header(outside.before.into()));
        } else {
            nodes.extend(self.outer_records(PREFIX, outside.before));
        }
        if self.has_header_inside() {
            nodes.push(header(
                payload.cut(payload.range().start..reader.position()),
            ));
        }
        let body = payload.tail(reader.position());
        match &self.inside {
            Inside::Object(object) => object.read_into(&body, &mut nodes)?,
            Inside::Records(records) => records.read_into(&body, &mut nodes)?,
        }
        nodes.extend(self.outer_records(SUFFIX, outside.after));
        Ok(Value::Fields(nodes.into()))
    }

    fn may_grow(&self, part: &str) -> bool {
        part == PREFIX && self.plan.is_prefix_understood
    }

    fn outer_records(&self, name: &'static str, bytes: Vec<u8>) -> Option<Node> {
        if bytes.is_empty() {
            return None;
        }
        let size = (!self.may_grow(name)).then_some(bytes.len());
        let shape = Rc::new(Records::new(&self.schema, size, None));
        Some(Node::stored(Name::Fixed(name), shape, bytes.into()))
    }

    /// Writes the parts that lie around the compressed data. `out` gives the mode, and gets their
    /// tally.
    pub fn write_outside(&self, value: &Value, out: &mut Writer) -> Result<Outside> {
        let mut before = out.fork();
        let mut after = out.fork();
        if self.plan.opening.is_some() {
            self.write_header(value, &mut before)?;
            self.plan.header.complete(&mut before.bytes, None);
        }
        value.expect_children()?.try_each(|node| match node.name {
            Name::Fixed(PREFIX) => before.node(node),
            Name::Fixed(SUFFIX) => after.node(node),
            _ => Ok(()),
        })?;
        for part in [&before, &after] {
            out.tally.add(part.tally);
            out.tally.outside += part.position();
        }
        Ok(Outside {
            before: before.bytes,
            after: after.bytes,
        })
    }

    /// Returns where a game's length field went.
    fn write_header(&self, value: &Value, out: &mut Writer) -> Result<Option<usize>> {
        let mut length_at = None;
        let opaque = out.tally.opaque;
        for field in header_of(value)?.open()?.value.expect_children()?.iter() {
            if header::is_length_field(&field) {
                length_at = Some(out.position());
            }
            out.node(&field)?;
        }
        // The magic and a game's few fields are no data.
        out.tally.opaque = opaque;
        Ok(length_at)
    }

    /// Checksums are placed by their distance from the end, so the end has to be as long as it was.
    fn check_trailer(&self, value: &Value) -> Result<()> {
        let Some(wanted) = self.plan.trailer_bytes else {
            return Ok(());
        };
        let mut names = value.expect_children()?.names();
        if wanted != NO_GUID.len() && !names.any(|name| *name == Name::Fixed(TRAILER)) {
            bail!(InvalidValue, "the entry \"{TRAILER}\" is missing");
        }
        Ok(())
    }

    fn import_entry(&self, entry: Json) -> Result<Node> {
        if is_part(entry, HEADER) {
            let node = import_part(entry, HEADER, &self.header)?;
            self.plan.header.check_imported(&node.open()?.value)?;
            return Ok(node);
        }
        for name in [PREFIX, SUFFIX] {
            if is_part(entry, name) {
                return Records::import_part(entry, name, &self.schema, self.may_grow(name));
            }
        }
        match &self.inside {
            Inside::Object(_)
                if self.plan.body == Body::ListThenRecords && is_part(entry, TRAILER) =>
            {
                Records::import_part(entry, TRAILER, &self.schema, false)
            }
            Inside::Object(object) => object.import_entry(entry),
            Inside::Records(records) => records.import_entry(entry),
        }
    }
}

fn trailer(plan: &Plan, schema: &Rc<Schema>) -> ShapeRef {
    match (plan.body, plan.trailer_bytes) {
        (Body::ListThenRecords, Some(size)) => Rc::new(Records::new(schema, Some(size), None)),
        (Body::ListThenKeyProfiles(profiles), _) => profiles.shape(schema),
        (Body::ListThenObjects, _) => Rc::new(Records::new(schema, None, None)),
        (_, Some(size)) => Rc::new(Trailer(kept_bytes(size))),
        _ => Rc::new(Trailer(Blob::Rest.shape())),
    }
}

/// What follows a save's list. A long one is data that is not understood, unless it is left over.
struct Trailer(ShapeRef);

impl Shape for Trailer {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.0)
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        match value {
            Value::Bytes(bytes)
                if bytes.len() > NO_GUID.len() + SHORT_TRAILER && !is_leftover(bytes) =>
            {
                counted_as(Counted::Undecoded, self.0.clone()).write(value, out)
            }
            _ => self.0.write(value, out),
        }
    }
}

impl Shape for Root {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn label(&self) -> String {
        "Save".into()
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        self.skip_opening(reader)?;
        match &self.inside {
            Inside::Object(object) => object.skip_list(reader)?,
            Inside::Records(records) => return records.skip(reader),
        }
        reader.take(self.plan.trailer_bytes.unwrap_or(NO_GUID.len()))?;
        Ok(())
    }

    fn read(&self, span: &Span) -> Result<Value> {
        self.read_with(span, Outside::default())
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        self.check_trailer(value)?;
        let start = out.position();
        let mut length_at = None;
        if self.has_header_inside() {
            length_at = self.write_header(value, out)?.map(|at| at - start);
        }
        let opening = self.plan.opening.unwrap_or_default();
        if opening.count {
            out.put_u32(0);
        }
        if opening.control_byte {
            out.put(&[0]);
        }
        let body_start = out.position() - start;
        self.content.write(value, out)?;
        if opening.count {
            out.patch_u32(start, out.position() - start - COUNT);
        }
        let save = &mut out.bytes[start..];
        if self.has_header_inside() {
            self.plan.header.complete(save, length_at);
        }
        self.plan.checksums.apply(save, body_start, &[])
    }

    fn settle(&self, value: Value) -> Result<Value> {
        let is_property = |name: &Name| matches!(name, Name::Text(_) | Name::Fixed(REST));
        if self.is_known_by_properties() && !value.expect_children()?.names().any(is_property) {
            bail!(
                Unsupported,
                "a save of this kind is recognised by its properties, so it has to keep one"
            );
        }
        self.content.settle(value)
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        let entries = || document.entries(value.expect_children()?);
        self.schema.shared.while_exporting(entries)
    }

    fn import(&self, json: Json) -> Result<Value> {
        self.settle(Value::import_entries(json, |entry| {
            self.import_entry(entry)
        })?)
    }
}
