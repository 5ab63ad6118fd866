//! A GVAS save: a header and an object, in whatever container it came in.

use std::rc::Rc;

use memchr::memmem;

use super::{
    dialect::Dialect,
    header::{self, Found, HEADER, Layout},
    list::Object,
    string::Raw,
};
use crate::{
    bytes::{Reader, Result, Span, error},
    codec::json::Json,
    format::{
        Format, Loaded, Parsed,
        container::{Container, Unpacked, dayton},
    },
    tree::{Exporter, Name, Node, Shape, ShapeRef, Value, Warning, Writer},
};

pub const MAGIC: &[u8] = b"GVAS";
/// How long a game's prefix before the magic may be.
const MAX_PREFIX: usize = 1024;

/// Where the magic is. Four letters can occur by chance, so after a prefix small version numbers must follow.
pub fn find_magic(bytes: &[u8]) -> Option<usize> {
    let has_versions =
        |at: usize| matches!(bytes[at + MAGIC.len()..], [_, _, 0, 0, _, _, 0, 0, ..]);
    memmem::find_iter(&bytes[..bytes.len().min(MAX_PREFIX + MAGIC.len())], MAGIC)
        .find(|&at| at == 0 || has_versions(at))
}

/// Whether `bytes` are a class name and then a whole list, as the very first UE4 saves were.
pub fn is_headerless(bytes: &[u8]) -> bool {
    let mut reader = Reader::new(bytes);
    let is_list = |dialect: &Dialect, rest| Object::probe(rest, dialect).1;
    Raw::read(&mut reader).is_ok_and(|class| class.bytes.len() > 1)
        && Dialect::ue4_27()
            .with_alternatives()
            .iter()
            .any(|dialect| is_list(dialect, reader.rest()))
}

/// Unpacks a State of Decay 2 save, if `file` is one.
pub fn unpack_dayton(file: &Span) -> Option<Result<Unpacked>> {
    header::find_dayton(file).map(|found| dayton::unpack(file, found.end))
}

struct Gvas {
    container: Container,
    dialect: Dialect,
    root: Rc<Root>,
}

/// Reads the save that `file` unpacked to.
pub fn load(
    file: &Span,
    Unpacked {
        container, payload, ..
    }: Unpacked,
) -> Result<Loaded> {
    let outer = matches!(container, Container::Dayton { .. })
        .then(|| header::find_dayton(file))
        .flatten();
    let is_outside = outer.is_some();
    let Found {
        layout,
        dialect,
        end,
    } = outer.map_or_else(|| Layout::find(&payload, find_magic(&payload)), Ok)?;
    let (header, body) = if is_outside {
        (file[..end].to_vec().into(), payload.clone())
    } else {
        (payload.cut(0..end), payload.tail(end))
    };
    let gvas = Gvas::new(container, layout, dialect);
    let mut nodes = vec![Node::stored(
        Name::Fixed(HEADER),
        gvas.root.header.clone(),
        header,
    )];
    gvas.root.object.read_into(&body, &mut nodes)?;
    let short_trailer = nodes
        .last()
        .filter(|last| last.name == Name::Fixed("$trailer"))
        .and_then(Node::span)
        .filter(|span| span.len() < 4);
    let warning = short_trailer.map(|span| {
        Warning::new(format!(
            "the save may be cut off: {} closing bytes are missing",
            4 - span.len()
        ))
    });
    let root = Node::owned(Name::None, gvas.root.clone(), Value::Fields(nodes.into()));
    Ok(Loaded {
        warnings: warning.into_iter().collect(),
        ..Loaded::new(gvas, root, payload)
    })
}

pub fn import(document: Json) -> Result<Parsed> {
    let gvas = Gvas::new(
        document.setting("container")?,
        document.setting("header")?,
        document.setting("dialect")?,
    );
    let root = Node::owned(
        Name::None,
        gvas.root.clone(),
        gvas.root.import(document.require("root")?)?,
    );
    Ok(Parsed::new(gvas, root))
}

impl Gvas {
    fn new(container: Container, layout: Layout, dialect: Dialect) -> Self {
        let object = Rc::new(Object::new("Save", dialect));
        let has_header = !matches!(container, Container::Dayton { .. });
        let root = Rc::new(Root {
            layout,
            header: layout.shape(),
            content: object.clone(),
            object,
            has_header,
        });
        Self {
            container,
            dialect,
            root,
        }
    }
}

impl Format for Gvas {
    fn id(&self) -> &'static str {
        "gvas"
    }

    fn container(&self) -> String {
        self.container.name()
    }

    fn pack(&self, root: &Node, payload: Vec<u8>) -> Result<Vec<u8>> {
        let mut header = Writer::default();
        if !self.root.has_header {
            self.root.write_header(&root.open()?.value, &mut header)?;
            self.root.layout.complete(&mut header.bytes, None);
        }
        self.container.pack(header.bytes, payload)
    }

    fn with_payload(&self, _: &Node, payload: &Span) -> Result<Node> {
        Ok(load(payload, Unpacked::plain(payload))?.parsed.root)
    }

    fn payload_loader(&self) -> Option<fn(Span) -> Result<Loaded>> {
        self.root
            .has_header
            .then_some(|payload| load(&payload, Unpacked::plain(&payload)))
    }

    fn describe(&self, document: &mut Exporter) {
        document.serde_key("container", &self.container);
        document.serde_key("header", &self.root.layout);
        document.serde_key("dialect", &self.dialect);
    }

    fn cautions(&self) -> Vec<String> {
        let layout = &self.root.layout;
        let prefix = (layout.prefix_bytes > 0)
            .then(|| format!("{} bytes before the GVAS header", layout.prefix_bytes));
        let fields = layout
            .has_unexplained_fields()
            .then(|| "header fields".to_owned());
        let parts = [prefix, fields, self.container.unexplained()]
            .into_iter()
            .flatten();
        parts.map(|part| format!("The game adds {part} of its own, which may hold a size or a checksum. They are written back unchanged, so the game might reject an edited save. Keep the original.")).collect()
    }
}

struct Root {
    layout: Layout,
    header: ShapeRef,
    object: Rc<Object>,
    content: ShapeRef,
    /// Whether the header is part of the payload.
    has_header: bool,
}

impl Root {
    /// Returns where a game's length field went.
    fn write_header(&self, value: &Value, out: &mut Writer) -> Result<Option<usize>> {
        let header = value
            .expect_children()?
            .iter()
            .find(|node| node.name == Name::Fixed(HEADER));
        let header =
            header.ok_or_else(|| error!(InvalidValue, "the entry \"{HEADER}\" is missing"))?;
        let mut length_at = None;
        for field in header.open()?.value.expect_children()?.iter() {
            if field.name == Name::Fixed("length") {
                length_at = Some(out.position());
            }
            out.node(&field)?;
        }
        Ok(length_at)
    }
}

impl Shape for Root {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        if !self.has_header {
            return self.object.write(value, out);
        }
        let length_at = self.write_header(value, out)?;
        self.object.write(value, out)?;
        self.layout.complete(&mut out.bytes, length_at);
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        Value::import_entries(json, |entry| match entry.get("name") {
            Some(name) if entry.get("type").is_none() && name.string()? == HEADER => {
                entry.allow_keys(&["name", "value"])?;
                Ok(Node::owned(
                    Name::Fixed(HEADER),
                    self.header.clone(),
                    self.header.import(entry.require("value")?)?,
                ))
            }
            _ => self.object.import_entry(entry),
        })
    }
}
