//! A chain of wrappers around a document of any format: compression, base64, LZString, UTF-16,
//! counted strings, a prefix, a checksum and padding, in any order.
//!
//! ```text
//! KLEI     1D AQAAABAAAA…    prefix 11 > base64 > prefix 16 > zlib > JSON
//! ```
//!
//! A chain is looked for only in a file that no format takes as it is. Writing goes from the
//! document outwards, and the written file is searched again and compared.

mod documents;
mod json;
mod layer;
mod margins;
mod search;
mod zip;

pub use json::read_start as read_json_start;

use self::{layer::Layer, margins::Margins, search::Search, zip::Zip};
use super::{Format, Loaded, Needs, Parsed, WritePayload, caution_of_doubt, diagnose, raw};
use crate::{
    bytes::{Result, Span, error, limits},
    codec::json::Json,
    tree::{Exporter, Node, Place, Warning, Writer},
};

/// The key of the JSON document.
pub const KEY: &str = "wrappers";
/// More than this after the data is no checksum, and may be data that is not shown.
const LONG_TAIL: usize = 64;

#[derive(Default)]
struct Chain {
    /// The outermost first.
    layers: Vec<Layer>,
    doubts: Vec<String>,
    unexplained_bytes: usize,
}

impl Chain {
    fn inside(mut self, margins: Margins) -> Self {
        self.layers.splice(0..0, margins.layers);
        self.doubts.extend(margins.doubts);
        self.unexplained_bytes += margins.unexplained_tail.len();
        self
    }

    fn around(self, mut loaded: Loaded) -> Loaded {
        if self.unexplained_bytes > LONG_TAIL {
            loaded.warnings.push(Warning::new(format!(
                "{} bytes after the data are not understood. They are not shown, and are kept as \
                 they are",
                self.unexplained_bytes
            )));
        }
        loaded.parsed = self.around_parsed(loaded.parsed);
        loaded
    }

    fn around_parsed(self, mut parsed: Parsed) -> Parsed {
        if !self.layers.is_empty() {
            let inner = parsed.format;
            parsed.format = Box::new(Wrapped { chain: self, inner });
        }
        parsed
    }
}

fn name_of(layers: &[&Layer]) -> String {
    let names: Vec<String> = layers.iter().map(|layer| layer.name()).collect();
    names.join(" > ")
}

/// Opens a file whose document lies in wrappers, if it is one.
pub fn load(file: &Span) -> Option<Result<Loaded>> {
    if diagnose::is_other_kind(file) {
        return None;
    }
    let mut search = Search::new();
    let found = search.within(file, &[]);
    let found = search.outcome(found.filter(|(chain, _)| !chain.layers.is_empty()))?;
    Some(found.map(|(chain, loaded)| chain.around(loaded)))
}

/// Opens any file as bytes, after undoing the compression that is known and whole.
pub fn load_as_bytes(file: &Span, needs: &Needs) -> Loaded {
    let mut chain = Chain::default();
    let mut content = file.clone();
    if let Ok(zip) = Zip::read(file)
        && let Ok(content) = zip.content(limits::PAYLOAD_BYTES)
    {
        let file = super::Base64(file.to_vec());
        chain.layers.push(Layer::Zip { file });
        return chain.around(Loaded {
            warnings: vec![Warning::new(zip.listing())],
            ..raw::load(Span::payload(content))
        });
    }
    let mut read_only = None;
    for _ in 0..limits::WRAPPERS {
        let Some(peeled) = layer::compressed(&content, limits::PAYLOAD_BYTES) else {
            break;
        };
        let Ok(length) = peeled.length else { break };
        let outer = Chain::default().inside(Margins::of(&content, 0..length, None));
        chain.layers.extend(outer.layers);
        chain.layers.push(peeled.layer);
        chain.doubts.extend(outer.doubts);
        chain.unexplained_bytes += outer.unexplained_bytes;
        content = Span::payload(peeled.content);
    }
    if chain.layers.is_empty()
        && let Some(mut unpacked) = super::whole_container(file, needs)
    {
        if let Some(known) = unpacked
            .known
            .filter(|known| !known.outer_header.is_empty())
        {
            chain.layers.push(Layer::Surround {
                prefix: super::Base64(known.outer_header),
                suffix: super::Base64::default(),
                checksums: Default::default(),
            });
        }
        read_only = unpacked.container.read_only();
        unpacked.container.fix_part_sizes();
        chain.layers.push(Layer::Container(unpacked.container));
        content = unpacked.payload;
    }
    chain.around(Loaded {
        read_only,
        ..raw::load(content)
    })
}

/// Puts the wrappers that a document lists around its tree.
pub fn import(document: Json, parsed: Parsed) -> Result<Parsed> {
    /// Each wrapper may have padding, a checksum, and bytes on either side of that.
    const MOST_LAYERS: usize = 5 * (limits::WRAPPERS + 1);
    let layers: Vec<Layer> = document.option(KEY)?.unwrap_or_default();
    if layers.len() > MOST_LAYERS {
        return Err(error!(Limit, "there are over {MOST_LAYERS} of them").inside(KEY));
    }
    let chain = Chain {
        layers,
        ..Chain::default()
    };
    Ok(chain.around_parsed(parsed))
}

struct Wrapped {
    chain: Chain,
    inner: Box<dyn Format>,
}

impl Format for Wrapped {
    fn id(&self) -> &'static str {
        self.inner.id()
    }

    fn container(&self) -> String {
        name_of(&Vec::from_iter(&self.chain.layers))
    }

    fn write_payload(&self, root: &Node, out: &mut Writer) -> Result<()> {
        self.inner.write_payload(root, out)
    }

    fn pack(&self, root: &Node, payload: Vec<u8>) -> Result<Vec<u8>> {
        let mut bytes = self.inner.pack(root, payload)?;
        let mut unwrapped = Vec::new();
        for layer in self.chain.layers.iter().rev() {
            let wrapped = layer.wrap(&bytes, &unwrapped)?;
            limits::check_payload(wrapped.len() as u64)?;
            unwrapped = std::mem::replace(&mut bytes, wrapped);
        }
        Ok(bytes)
    }

    fn check_fits(&self, root: &Node) -> Result<()> {
        if self.chain.layers.iter().any(Layer::can_refuse) {
            self.pack(root, Writer::collect(|out| self.write_payload(root, out))?)?;
        }
        Ok(())
    }

    fn with_payload(&self, root: &Node, payload: &Span) -> Result<Node> {
        match (self.row().read_start)(payload).transpose()? {
            Some((loaded, length)) if length == payload.len() => Ok(loaded.parsed.root),
            _ => self.inner.with_payload(root, payload),
        }
    }

    fn reopen(&self, _: &Node, file: &Span, payload_bytes: usize) -> Option<Result<Loaded>> {
        if self.id() == raw::ID {
            let needs = Needs {
                size: Some(payload_bytes),
                ..Needs::default()
            };
            return Some(Ok(load_as_bytes(file, &needs)));
        }
        // With its last accented letter gone, Latin-1 is plain ASCII.
        if matches!(self.chain.layers[..], [Layer::Latin1]) && file.is_ascii() {
            return None;
        }
        Some(load(file).unwrap_or_else(|| Err(error!(Corrupt, "its wrappers are not found"))))
    }

    fn reread(&self, root: &Node, write: &WritePayload) -> Option<Result<Loaded>> {
        self.inner.reread(root, write)
    }

    fn describe(&self, document: &mut Exporter) {
        document.serde_key(KEY, &self.chain.layers);
        self.inner.describe(document);
    }

    fn has_root_entry(&self) -> bool {
        self.inner.has_root_entry()
    }

    fn needs_repair(&self) -> bool {
        self.inner.needs_repair()
    }

    fn is_damaged(&self) -> bool {
        self.inner.is_damaged()
    }

    fn embedded_saves(&self, root: &Place) -> Vec<Place> {
        self.inner.embedded_saves(root)
    }

    fn cautions(&self) -> Vec<String> {
        let mut cautions = self.inner.cautions();
        cautions.extend(
            self.chain
                .doubts
                .iter()
                .map(|doubt| caution_of_doubt(doubt)),
        );
        cautions
    }

    fn undecoded_bytes(&self) -> usize {
        self.inner.undecoded_bytes()
    }
}
