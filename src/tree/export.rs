//! The JSON serialiser: the lossless form of the document, and the plain form of `get`.

use std::io::{self, Write};

use super::{Children, Name, Names, Node, Place, Tree, Value, Writer, shapes::spell_float};
use crate::{
    bytes::{Put, Result, error, limits},
    codec::{self, json},
};

/// Longer arrays of plain data are packed as base64. Shorter ones stay editable by hand.
const UNPACKED_ELEMENTS: usize = 1024;
const UNPACKED_BYTES: usize = 16;
const FIELDS_ON_A_LINE: usize = 6;
/// The elements of an array go on one line if they are no wider than this.
const WIDEST_NUMBER: usize = 8;
const FLUSH_AT: usize = 1 << 16;

/// Streams JSON text to a sink.
pub struct Exporter<'a> {
    out: Vec<u8>,
    sink: &'a mut dyn Write,
    pub names: &'a Names,
    /// The document's form, which loses nothing, and not the plain one.
    exact: bool,
    depth: usize,
}

impl<'a> Exporter<'a> {
    pub fn run(
        sink: &'a mut dyn Write,
        names: &'a Names,
        exact: bool,
        export: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut exporter = Self {
            out: Vec::new(),
            sink,
            names,
            exact,
            depth: 0,
        };
        export(&mut exporter)?;
        exporter.flush()
    }

    /// The value at `place` as plain JSON.
    pub fn plain_text(place: &Place) -> Result<String> {
        collect_text(|sink| Exporter::run(sink, place.names(), false, |to| to.node(place.node())))
    }

    /// [`Exporter::plain_text`] on one line.
    pub fn compact_text(place: &Place) -> Result<String> {
        let text = Self::plain_text(place)?;
        // JSON has line breaks and tabs only between its tokens.
        Ok(text.replace(",\n", ", ").replace(['\n', '\t'], ""))
    }

    /// The entry of the node at `place`, without its value.
    pub fn description(place: &Place) -> Result<String> {
        let shape = &place.opened()?.shape;
        let describe = |to: &mut Exporter| {
            shape.describe(&place.node().name, to);
            Ok(())
        };
        let keys = collect_text(|sink| Exporter::run(sink, place.names(), true, describe))?;
        Ok(format!("{{{keys}}}"))
    }

    /// The values at `paths` as a plain JSON array.
    pub fn plain_list(tree: &Tree, paths: &[String]) -> Result<String> {
        let mut nodes = Vec::with_capacity(paths.len());
        for path in paths {
            nodes.push(tree.resolve(path)?.node().clone());
        }
        let (names, nodes) = (tree.root().names(), nodes.into());
        collect_text(|sink| Exporter::run(sink, names, false, |to| to.items(&nodes)))
    }

    /// The node at `place` as an entry of the document, with its name and type.
    pub fn entry_text(place: &Place) -> Result<String> {
        collect_text(|sink| Exporter::run(sink, place.names(), true, |to| to.entry(place.node())))
    }

    fn flush(&mut self) -> Result<()> {
        self.sink
            .write_all(&self.out)
            .map_err(|cause| error!(Limit, "the JSON could not be written: {cause}"))?;
        self.out.clear();
        Ok(())
    }

    /// Appends text that is JSON already.
    #[inline]
    pub fn raw(&mut self, json: &str) {
        self.out.put(json.as_bytes());
    }

    pub fn string(&mut self, text: &str) {
        json::quote(text.as_bytes(), &mut self.out);
    }

    /// Appends `, "key": `. The document's own keys each start a line.
    pub fn key(&mut self, key: &str) {
        self.raw(if self.depth == 0 { ",\n" } else { ", " });
        self.string(key);
        self.raw(": ");
    }

    pub fn text_key(&mut self, key: &str, text: &str) {
        self.key(key);
        self.string(text);
    }

    pub fn serde_key(&mut self, key: &str, value: &impl serde::Serialize) {
        self.key(key);
        serde_json::to_writer(&mut self.out, value).expect("plain data always serialises");
    }

    pub fn name(&mut self, name: &Name) {
        self.raw("\"name\": ");
        self.string(&self.names.spell(name));
    }

    pub fn base64(&mut self, bytes: &[u8]) -> Result<()> {
        self.raw("\"");
        for part in bytes.chunks(3 * FLUSH_AT) {
            self.raw(&codec::to_base64(part));
            self.flush_if_full()?;
        }
        self.raw("\"");
        Ok(())
    }

    #[inline]
    pub fn node(&mut self, node: &Node) -> Result<()> {
        node.peek(|shape, value| match value {
            Value::Undecoded(..) => self.value(value),
            _ if self.exact => shape.export(value, self),
            _ => self.value(value),
        })
    }

    /// A node with its name and type.
    pub fn entry(&mut self, node: &Node) -> Result<()> {
        node.peek(|shape, value| {
            self.raw("{");
            shape.describe(&node.name, self);
            self.raw(", \"value\": ");
            if let Value::Undecoded(..) = value {
                self.value(value)?
            } else {
                shape.export(value, self)?
            }
            self.raw("}");
            Ok(())
        })
    }

    /// Children as an array of entries, which keeps their order and any repeated names.
    pub fn entries(&mut self, children: &Children) -> Result<()> {
        self.sequence(["[", "]"], true, children, Self::entry)
    }

    /// A value in the form that needs no knowledge of its shape.
    pub fn value(&mut self, value: &Value) -> Result<()> {
        match *value {
            Value::Null => self.raw("null"),
            Value::Bool(stored @ 2..) if self.exact => {
                self.raw(&format!("{{\"stored\": {stored}}}"))
            }
            Value::Bool(stored) => self.raw(if stored == 0 { "false" } else { "true" }),
            Value::Int(number) => self.raw(itoa::Buffer::new().format(number)),
            Value::Long(number) => self.string(itoa::Buffer::new().format(number)),
            Value::UnsignedLong(number) => self.string(itoa::Buffer::new().format(number)),
            Value::Float(float) => self.float(value, float),
            Value::Double(double) => self.float(value, double),
            Value::Text(ref text) => match text.stored.as_ref().filter(|_| self.exact) {
                None => json::quote(&text.utf8, &mut self.out),
                Some(stored) => {
                    self.raw("{\"text\": ");
                    json::quote(&text.utf8, &mut self.out);
                    self.wrapped_bytes(", \"stored\": ", stored)?;
                }
            },
            Value::Symbol(hash) => self.string(&self.names.spell_hash(hash)),
            Value::Bytes(ref bytes) => self.base64(bytes)?,
            Value::Undecoded(ref bytes, _) => self.wrapped_bytes("{\"raw\": ", bytes)?,
            Value::Items(ref children) => self.items(children)?,
            Value::Fields(ref children) => self.fields(children)?,
        }
        Ok(())
    }

    fn float(&mut self, value: &Value, number: impl zmij::Float) {
        match spell_float(value) {
            Some(special) => self.string(&special),
            None => self.raw(zmij::Buffer::new().format_finite(number)),
        }
    }

    fn wrapped_bytes(&mut self, opening: &str, bytes: &[u8]) -> Result<()> {
        self.raw(opening);
        self.base64(bytes)?;
        self.raw("}");
        Ok(())
    }

    fn items(&mut self, children: &Children) -> Result<()> {
        let width = children.plain_width();
        let most = if width == Some(1) {
            UNPACKED_BYTES
        } else {
            UNPACKED_ELEMENTS
        };
        if self.exact && width.is_some() && children.len() > most {
            return self.wrapped_bytes(
                "{\"packed\": ",
                &Writer::collect(|out| out.children(children))?,
            );
        }
        self.sequence(
            ["[", "]"],
            width.is_none_or(|width| width > WIDEST_NUMBER),
            children,
            Self::node,
        )
    }

    fn fields(&mut self, children: &Children) -> Result<()> {
        // A format's own fields never repeat. Only the plain form has a save's names as keys.
        let mut steps = self.names.steps(children);
        self.sequence(
            ["{", "}"],
            !self.exact || children.len() > FIELDS_ON_A_LINE,
            children,
            |json, node| {
                if json.exact {
                    json.string(&json.names.spell(&node.name));
                } else {
                    json.string(&steps.next().unwrap_or_default());
                }
                json.raw(": ");
                json.node(node)
            },
        )
    }

    #[inline]
    fn sequence(
        &mut self,
        [open, close]: [&str; 2],
        on_lines: bool,
        children: &Children,
        mut export: impl FnMut(&mut Self, &Node) -> Result<()>,
    ) -> Result<()> {
        self.raw(open);
        self.depth += 1;
        limits::check_nesting(self.depth)?;
        let mut is_first = true;
        children.try_each(|node| {
            if !std::mem::take(&mut is_first) {
                self.raw(if on_lines { "," } else { ", " });
            }
            if on_lines {
                self.new_line();
            }
            export(self, node)?;
            self.flush_if_full()
        })?;
        self.depth -= 1;
        if on_lines && !is_first {
            self.new_line();
        }
        self.raw(close);
        Ok(())
    }

    #[inline]
    fn new_line(&mut self) {
        self.out.push(b'\n');
        self.out.resize(self.out.len() + self.depth, b'\t');
    }

    #[inline]
    fn flush_if_full(&mut self) -> Result<()> {
        if self.out.len() >= FLUSH_AT {
            self.flush()
        } else {
            Ok(())
        }
    }
}

/// Gathers JSON text in memory, up to the limit on a document.
pub fn collect_text(export: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<String> {
    struct Limited(Vec<u8>);

    impl Write for Limited {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            if self.0.len() + bytes.len() > limits::DOCUMENT_BYTES
                || self.0.try_reserve(bytes.len()).is_err()
            {
                return Err(io::Error::other(
                    "it is over the limit of 1 GiB, or of the memory there is",
                ));
            }
            self.0.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let mut text = Limited(Vec::new());
    export(&mut text)?;
    String::from_utf8(text.0).map_err(|_| error!(Corrupt, "the JSON is not valid UTF-8"))
}
