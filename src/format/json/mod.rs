//! Saves that are JSON text: those of Icarus, and any other.
//!
//! A file is one object or array, in UTF-8 or UTF-16, with or without a byte-order mark. Every
//! value keeps the white space around it and its own spelling, so the text stays the same, byte
//! for byte, outside the values that were edited.
//!
//! Games' departures from JSON are read too: keys without quotes, `NaN`, and what `odin` lists.
//!
//! Icarus puts three more things in its text, which open as what they hold:
//!
//! - `Mounts.json` has each animal as `BinaryData`, an array of numbers from 0 to 255. Those bytes
//!   are an Unreal 4.27 property list with no header, followed by four zero bytes.
//! - A prospect has its world as `BinaryBlob`, base64 of a zlib stream of such a list, with
//!   nothing after it. Beside it stand `Hash` (the SHA-1 of the list), `TotalLength` and
//!   `DataLength` (both the stream's length) and `UncompressedLength`.
//! - `Characters.json` and `AssociatedProspects_Slot_N.json` have one key, the file's own name.
//!   It leads to an array of strings, each of which holds a JSON object.

mod binary;
mod element;
mod entry;
mod icarus;
mod literal;
pub mod odin;
mod payload;
mod read;
mod recognise;
mod slot;
mod write;

pub use element::blank_child;
pub use icarus::IcarusFile;
pub(super) use literal::integer_value;
pub use recognise::recognises;
use serde::{Deserialize, Serialize};

use self::icarus::{Binaries, Lists};
use super::{Format, Loaded, Parsed};
use crate::{
    bytes::{Put, Result, Span, bail},
    codec::{
        json::{Document, Json},
        text::{self, Encoding, Form},
    },
    tree::{Exporter, Node, Place, Writer},
};

/// How the characters are stored.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Characters {
    form: Form,
    /// Icarus writes ASCII for as long as it can, and then UTF-16.
    ascii: bool,
}

struct JsonFile {
    characters: Characters,
    is_icarus: bool,
    has_stale_checks: bool,
}

pub fn load(file: &Span) -> Result<Loaded> {
    let (form, text) = text::decode_checked(file)?;
    let document = Document::parse_as(&text, odin::grammar_of(&text))?;
    let root = document.root();
    recognise::refuse_our_own(root)?;

    let is_icarus = icarus::recognises(root);
    let mut binaries = Binaries::default();
    if is_icarus {
        // That game reads strict JSON alone, so a departure from it is owed its syntax error.
        if document.has_departures {
            Document::parse(&text)?;
        }
        binaries = Binaries::gather(&text, root)?;
    }
    let tree = read::read(&text, root, &binaries, is_icarus)?;
    let format = JsonFile {
        characters: Characters {
            form,
            ascii: is_icarus && file.is_ascii() && form.encoding == Encoding::Utf8,
        },
        is_icarus,
        has_stale_checks: tree.has_stale_checks && binaries.loss.is_none(),
    };
    let mut warnings = binaries.warnings;
    // The hash and lengths of a world whose end is lost are not stale: the data is damaged.
    if binaries.loss.is_none() {
        warnings.extend(tree.warnings);
    }
    let payload = binaries.payload.unwrap_or_else(|| file.clone());
    Ok(Loaded {
        warnings,
        loss: binaries.loss,
        ..Loaded::new(format, tree.root, payload)
    })
}

/// The tree of the JSON within a string, if `text` is an object or an array.
pub(super) fn read_embedded(text: &str) -> Option<Node> {
    let document = Document::parse(text.as_bytes()).ok()?;
    let found = read::read(
        text.as_bytes(),
        document.root(),
        &Binaries::default(),
        false,
    );
    Some(found.ok()?.root)
}

/// Reads a document whose format is `icarus` or `json`.
pub fn import(document: Json) -> Result<Parsed> {
    let format = JsonFile {
        characters: document.setting("text")?,
        is_icarus: document.require("format")?.string()? == "icarus",
        has_stale_checks: false,
    };
    let lists = Lists::of_file(format.is_icarus);
    let root = entry::import_root(document.require("root")?, &lists)?;
    Ok(Parsed::new(format, root))
}

impl Format for JsonFile {
    fn id(&self) -> &'static str {
        if self.is_icarus { "icarus" } else { "json" }
    }

    fn container(&self) -> String {
        let name = if self.is_icarus { "json" } else { "none" };
        name.into()
    }

    /// The payload is the property lists, end to end, or the whole file if it has none.
    fn write_payload(&self, root: &Node, out: &mut Writer) -> Result<()> {
        let has_lists = self.is_icarus && payload::write(root, out)?;
        if !has_lists {
            out.put(&self.pack(root, Vec::new())?);
        }
        Ok(())
    }

    fn pack(&self, root: &Node, _: Vec<u8>) -> Result<Vec<u8>> {
        let text = Writer::collect(|out| out.named_node(root))?;
        let mut form = self.characters.form;
        if self.characters.ascii && !text.is_ascii() {
            form = Form {
                encoding: Encoding::Utf16Le,
                bom: true,
            };
        }
        Ok(form.encode(&text))
    }

    fn with_payload(&self, root: &Node, payload: &Span) -> Result<Node> {
        if !self.is_icarus || !payload::write(root, &mut Writer::new(0, false)?)? {
            bail!(Unsupported, "this file is its own payload");
        }
        payload::replace(root, payload)
    }

    fn needs_repair(&self) -> bool {
        self.has_stale_checks
    }

    fn embedded_saves(&self, root: &Place) -> Vec<Place> {
        if !self.is_icarus {
            return Vec::new();
        }
        let mut saves = root.all("SavedMounts/*/RecorderBlob/BinaryData");
        saves.extend(root.at("ProspectBlob/BinaryBlob"));
        saves
    }

    fn has_root_entry(&self) -> bool {
        true
    }

    fn describe(&self, document: &mut Exporter) {
        document.serde_key("text", &self.characters);
    }
}
