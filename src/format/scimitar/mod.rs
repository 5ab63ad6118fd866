//! The saves of Ubisoft's Scimitar engine, as Assassin's Creed Brotherhood writes them.
//!
//! Everything is little-endian. A file is the number 22 and a magic, then frames to its end. A
//! frame is a length and that many bytes: a version and a tag, except in the first frame, and then
//! a blob. A frame with no blob, such as the one byte that closes OPTIONS, is kept as it is.
//!
//! A blob is a stream cut into chunks of 32 KiB, each compressed alone and given a checksum. The
//! stream is one object: the hash of its class, and two lists of properties. A property is its
//! size, the hashes of its name and class, a type word and a value, which may be further objects.
//! Hashes are the CRC-32 of a name. Nothing holds an offset, so only sizes follow an edit.

mod blob;
mod object;
mod property;
mod string;
mod types;

use std::{ops::Range, rc::Rc};

use self::{blob::Blob, object::Object};
pub use self::{
    object::blank_object,
    property::{blank_property, has_later_type},
};
use super::{
    Base64, Format, Loaded, Parsed,
    salvage::{REST, import_rest, rest_node},
};
use crate::{
    bytes::{Code, Put, Reader, Result, Span, bail, error, limits, u32_at},
    codec::{crc32, json::Json},
    tree::{Exporter, Name, Names, Node, Shape, ShapeRef, Value, Warning, Writer, shapes},
};

const MAGIC: &[u8] = &[22, 0, 0, 0, 0xAC, 0xDB, 0xFE, 0];
const CONSOLE_MAGIC: &[u8] = &[0, 0, 0, 22, 0, 0xFE, 0xDB, 0xAC];
/// A PlayStation file starts with a big-endian length and a checksum.
const PLAYSTATION_PREFIX: usize = 8;
/// A frame that holds no object.
const OPAQUE: &str = "$frame";

fn names() -> Names {
    let mut names = Names::hashed_with(crc32);
    for name in include_str!("names.txt").lines() {
        names.learn(name);
    }
    names
}

fn console(file: &[u8]) -> Option<&'static str> {
    let is_at = |at: usize| {
        file.get(at..)
            .is_some_and(|rest| rest.starts_with(CONSOLE_MAGIC))
    };
    if is_at(0) {
        return Some("an Xbox 360");
    }
    // The length's first byte tells it from a container with these bytes inside.
    if is_at(PLAYSTATION_PREFIX) && file[0] == 0 {
        return Some("a PlayStation 3");
    }
    None
}

pub fn recognises(file: &[u8]) -> bool {
    file.starts_with(MAGIC) || console(file).is_some()
}

pub fn load(file: &Span) -> Result<Loaded> {
    match console(file) {
        Some(console) => Err(error!(
            Unsupported,
            "this is {console} save of Assassin's Creed Brotherhood; only PC saves are supported"
        )),
        None => read_frames(file),
    }
}

fn class_of(stream: &[u8]) -> Name {
    Name::Hash(u32_at(stream, object::CLASS_AT).unwrap_or(0))
}

/// A frame as it was found.
struct Unpacked<'a> {
    bytes: &'a [u8],
    blob: Option<Blob>,
    /// Where its stream lies in the payload.
    stream: Range<usize>,
}

impl<'a> Unpacked<'a> {
    fn read(
        reader: &mut Reader<'a>,
        payload: &mut Vec<u8>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let start = payload.len();
        let bytes = reader.sized()?;
        let blob = Blob::unpack(bytes, payload, warnings)?;
        Ok(Self {
            bytes,
            blob,
            stream: start..payload.len(),
        })
    }

    fn into_node(self, payload: &Span) -> Node {
        let Some(blob) = self.blob else {
            let bytes = self.bytes.to_vec().into();
            return Node::stored(Name::Fixed(OPAQUE), shapes::Blob::Rest.shape(), bytes);
        };
        let stream = payload.cut(self.stream);
        let class = class_of(&stream);
        Node::stored(class, Frame::shape(blob, Some(stream.clone())), stream)
    }
}

fn read_frames(file: &[u8]) -> Result<Loaded> {
    let (mut payload, mut warnings, mut frames) = (Vec::new(), Vec::new(), Vec::new());
    let mut reader = Reader::starting_at(file, MAGIC.len());
    let mut rest = None;
    while rest.is_none() && (frames.is_empty() || !reader.rest().is_empty()) {
        limits::check_fields(frames.len() + 1)?;
        let (unread, start, warned) = (reader.rest(), payload.len(), warnings.len());
        let cause = match Unpacked::read(&mut reader, &mut payload, &mut warnings) {
            Ok(frame) => {
                frames.push(frame);
                continue;
            }
            Err(cause) => cause,
        };
        if frames.is_empty() || matches!(cause.code(), Code::Limit | Code::Unsupported) {
            return Err(cause);
        }
        payload.truncate(start);
        warnings.truncate(warned);
        rest = Some(rest_node(unread.to_vec().into(), cause));
    }
    let payload = Span::payload(payload);
    let frames = frames.into_iter().map(|frame| frame.into_node(&payload));
    let nodes: Vec<Node> = frames.chain(rest).collect();
    let loaded = Loaded::new(
        Scimitar,
        Node::owned(Name::None, Rc::new(Frames), Value::Fields(nodes.into())),
        payload,
    );

    Ok(Loaded {
        parsed: Parsed {
            names: names(),
            ..loaded.parsed
        },
        warnings,
        ..loaded
    })
}

pub fn import(document: Json) -> Result<Parsed> {
    let root = Node::owned(
        Name::None,
        Rc::new(Frames),
        Frames.import(document.require("root")?)?,
    );
    Ok(Parsed {
        names: names(),
        ..Parsed::new(Scimitar, root)
    })
}

struct Scimitar;

impl Format for Scimitar {
    fn id(&self) -> &'static str {
        "scimitar"
    }

    fn container(&self) -> String {
        "lzss".into()
    }

    fn pack(&self, root: &Node, _: Vec<u8>) -> Result<Vec<u8>> {
        let mut out = Writer::default();
        out.put(MAGIC);
        for node in root.open()?.value.expect_children()?.iter() {
            match node.shape.downcast::<Frame>() {
                Some(frame) => {
                    let stream = Writer::collect(|out| out.node(&node))?;
                    let original = frame.original.as_deref().unwrap_or_default();
                    out.sized(|out| frame.blob.pack(&stream, original, &mut out.bytes))?;
                }
                None if node.name == Name::Fixed(REST) => out.node(&node)?,
                None => out.sized(|out| out.node(&node))?,
            }
        }
        Ok(out.bytes)
    }

    /// Each object says how long it is, so the payload can be cut up again.
    fn with_payload(&self, root: &Node, payload: &Span) -> Result<Node> {
        let mut reader = payload.reader();
        let mut nodes = Vec::new();
        for old in root.open()?.value.expect_children()?.iter() {
            if old.shape.downcast::<Frame>().is_none() {
                nodes.push(old);
                continue;
            }
            let start = reader.position();
            Object.skip(&mut reader)?;
            let stream = payload.cut(start..reader.position());
            if class_of(&stream) != old.name {
                bail!(
                    InvalidValue,
                    "its objects are not of the classes that this file holds"
                );
            }
            nodes.push(Node::stored(old.name, old.shape, stream));
        }
        reader.finish()?;
        Ok(Node::owned(
            Name::None,
            root.shape.clone(),
            Value::Fields(nodes.into()),
        ))
    }
}

/// The root. Its payload is the frames' objects, end to end.
struct Frames;

impl Shape for Frames {
    fn label(&self) -> String {
        "Save".into()
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let frames = value.expect_children()?;
        // What could not be unpacked is in no payload, and yet is part of the save.
        if let Some(rest) = frames.named(REST) {
            out.tally.outside += Writer::collect(|out| out.node(&rest))?.len();
            out.tally.undecoded += 1;
        }
        out.nested(|out| object::write_hashed(frames, out))
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        document.entries(value.expect_children()?)
    }

    fn import(&self, json: Json) -> Result<Value> {
        Value::import_entries(json, |entry| {
            entry.allow_keys(&["name", "prefix", "version", "chunkSize", "value"])?;
            let (name, value) = (entry.require("name")?, entry.require("value")?);
            let (name, shape) = match &*name.string()? {
                REST => return import_rest(entry),
                OPAQUE => (Name::Fixed(OPAQUE), shapes::Blob::Rest.shape()),
                _ => {
                    let prefix: Base64 = entry.setting("prefix")?;
                    let blob = Blob::new(
                        prefix.0,
                        entry.setting("version")?,
                        entry.setting("chunkSize")?,
                    );
                    (
                        Name::Hash(Names::import_hash(crc32, name)?),
                        Frame::shape(blob, None),
                    )
                }
            };
            let value = Value::import_raw(value).unwrap_or_else(|| shape.import(value))?;
            Ok(Node::owned(name, shape, value))
        })
    }
}

struct Frame {
    blob: Blob,
    /// The stream as it was read, to tell which chunks can be reused.
    original: Option<Span>,
    object: ShapeRef,
}

impl Frame {
    fn shape(blob: Blob, original: Option<Span>) -> ShapeRef {
        Rc::new(Self {
            blob,
            original,
            object: Rc::new(Object),
        })
    }
}

impl Shape for Frame {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.object)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        Ok(self
            .object
            .read(span)
            .unwrap_or_else(|cause| Value::undecoded(span.clone(), cause)))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.raw_or(value, |out| self.object.write(value, out))
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        document.name(name);
        document.serde_key("prefix", &Base64(self.blob.prefix.clone()));
        document.serde_key("version", &self.blob.version);
        document.serde_key("chunkSize", &self.blob.chunk_size);
    }
}
