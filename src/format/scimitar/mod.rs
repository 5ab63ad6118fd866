//! The saves of Ubisoft's Scimitar engine, as Assassin's Creed Brotherhood writes them: frames that
//! each hold one compressed object.

mod blob;
mod object;
mod property;
mod string;

use std::rc::Rc;

use self::{blob::Blob, object::Object};
use super::{
    Base64, Format, Loaded, Parsed,
    salvage::{REST, import_rest, rest_node},
};
use crate::{
    bytes::{Code, Put, Reader, Result, Span, error, limits, u32_at},
    codec::{crc32, json::Json},
    tree::{Exporter, Name, Names, Node, Shape, ShapeRef, Value, Writer, shapes},
};

const MAGIC: &[u8] = &[22, 0, 0, 0, 0xAC, 0xDB, 0xFE, 0];
const CONSOLE_MAGIC: &[u8] = &[0, 0, 0, 22, 0, 0xFE, 0xDB, 0xAC];
/// A frame that holds no object.
const OPAQUE: &str = "$frame";

fn names() -> Names {
    let mut names = Names::hashed_with(crc32);
    include_str!("names.txt")
        .lines()
        .for_each(|name| names.learn(name));
    names
}

fn console(file: &[u8]) -> Option<&'static str> {
    let is_at = |at: usize| {
        file.get(at..)
            .is_some_and(|rest| rest.starts_with(CONSOLE_MAGIC))
    };
    // The PlayStation puts a big-endian length first, which tells it from a container with these bytes inside.
    if is_at(0) {
        Some("an Xbox 360")
    } else {
        (is_at(8) && file[0] == 0).then_some("a PlayStation 3")
    }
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

fn read_frames(file: &[u8]) -> Result<Loaded> {
    let (mut payload, mut warnings, mut frames) = (Vec::new(), Vec::new(), Vec::new());
    let mut reader = Reader::starting_at(file, MAGIC.len());
    let mut rest = None;
    while rest.is_none() && (frames.is_empty() || !reader.rest().is_empty()) {
        limits::check_fields(frames.len() + 1)?;
        let (unread, start) = (reader.rest(), payload.len());
        match reader
            .sized()
            .and_then(|frame| Ok((frame, Blob::unpack(frame, &mut payload, &mut warnings)?)))
        {
            Ok((frame, blob)) => frames.push((frame, blob, start..payload.len())),
            Err(error)
                if frames.is_empty() || matches!(error.code(), Code::Limit | Code::Unsupported) =>
            {
                return Err(error);
            }
            Err(cause) => {
                payload.truncate(start);
                rest = Some(rest_node(unread.to_vec().into(), cause));
            }
        }
    }
    let payload = Span::payload(payload);
    let node = |(frame, blob, range): (&[u8], Option<Blob>, _)| match blob {
        Some(blob) => {
            let stream = payload.cut(range);
            let class = Name::Hash(u32_at(&stream, object::CLASS_AT).unwrap_or(0));
            Node::stored(class, Frame::shape(blob, Some(stream.clone())), stream)
        }
        None => Node::stored(
            Name::Fixed(OPAQUE),
            shapes::Blob::Rest.shape(),
            frame.to_vec().into(),
        ),
    };
    let nodes: Vec<Node> = frames.into_iter().map(node).chain(rest).collect();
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
        Writer::collect(|out| {
            out.put(MAGIC);
            root.open()?.value.expect_children()?.try_each(|node| {
                match node.shape.downcast::<Frame>() {
                    Some(frame) => out.sized(|out| {
                        let stream = Writer::collect(|out| out.node(node))?;
                        frame.blob.pack(
                            &stream,
                            frame.original.as_deref().unwrap_or_default(),
                            &mut out.bytes,
                        )
                    }),
                    None if node.name == Name::Fixed(REST) => out.node(node),
                    None => out.sized(|out| out.node(node)),
                }
            })
        })
    }
}

/// The root. Its payload is the frames' objects, end to end.
struct Frames;

impl Shape for Frames {
    fn label(&self) -> String {
        "Save".into()
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let write = |out: &mut Writer, node: &Node| {
            if matches!(node.name, Name::Hash(_)) {
                out.node(node)
            } else {
                Ok(())
            }
        };
        out.nested(|out| value.expect_children()?.try_each(|node| write(out, node)))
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
