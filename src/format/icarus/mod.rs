//! Icarus saves: JSON text with Unreal property lists inside it.
//!
//! Every value keeps the white space around it and its own spelling, so the text is the same, byte for
//! byte, outside the values that were edited.

mod binary;
mod entry;
mod read;
mod slot;

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use self::slot::Slot;
use super::{
    Format, Loaded, Parsed,
    unreal::{Dialect, Object},
};
use crate::{
    bytes::{Put, Result, Span, bail},
    codec::{
        json::{Document, Json},
        text::{self, Encoding, Form},
    },
    tree::{Exporter, Node, ShapeRef, Writer},
};

/// The shapes of the property lists in one file.
struct Lists {
    record: ShapeRef,
    world: ShapeRef,
}

impl Lists {
    fn new() -> Rc<Self> {
        let record = Object::new("Record", Dialect::ue4_27());
        Rc::new(Self {
            world: Rc::new(record.bare("World")),
            record: Rc::new(record),
        })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Icarus {
    form: Form,
    /// The game writes ASCII for as long as it can, and then UTF-16.
    ascii: bool,
    #[serde(skip)]
    is_stale: bool,
}

pub fn recognises(file: &[u8]) -> bool {
    let opening = &file[..file.len().min(256) & !1];
    // With a comment or the like before the object, the file is still owed its syntax error.
    let has_key =
        |text: &[u8]| memchr::memmem::find(text, b"\":").is_some() && text.contains(&b'{');
    let is_object = |text: &[u8]| text.trim_ascii_start().starts_with(b"{") || has_key(text);
    Form::of(file)
        .decode(opening)
        .is_ok_and(|text| is_object(&text))
        && super::diagnose::is_text(opening)
}

pub fn load(file: &Span) -> Result<Loaded> {
    let (form, text) = text::decode_checked(file)?;
    let document = Document::parse(&text)?;
    let has = |key| document.root().get(key).is_some();
    if has("savelens") {
        bail!(
            Document,
            "this is a JSON document that Savelens exported, not a save; `from-json` or `write` makes a save of it"
        );
    }
    if !(has("SavedMounts")
        || has("ProspectBlob")
        || has("Characters.json")
        || has("MetaResources"))
    {
        bail!(
            Unrecognised,
            "this is JSON text, but not an Icarus mounts, prospect, characters or profile file"
        );
    }
    let found = read::read(&text, document.root(), &Lists::new())?;
    let format = Icarus {
        form,
        ascii: file.is_ascii() && form.encoding == Encoding::Utf8,
        is_stale: found.is_stale,
    };
    let payload = found.payload.unwrap_or_else(|| file.clone());
    Ok(Loaded {
        warnings: found.warnings,
        loss: found.loss,
        ..Loaded::new(format, found.root, payload)
    })
}

pub fn import(document: Json) -> Result<Parsed> {
    let format: Icarus = document.setting("text")?;
    Ok(Parsed::new(
        format,
        entry::import_root(document.require("root")?, &Lists::new())?,
    ))
}

/// Writes the property lists at and below `node`. Returns whether there were any.
fn write_lists(node: &Node, out: &mut Writer) -> Result<bool> {
    node.peek(|shape, value| {
        if let Some(list) = shape.downcast::<Slot>().and_then(Slot::list) {
            return out
                .raw_or(value, |out| list.write(value, out))
                .map(|()| true);
        }
        let mut found = false;
        if let Some(children) = value.children() {
            out.nested(|out| {
                children.try_each(|child| write_lists(child, out).map(|any| found |= any))
            })?;
        }
        Ok(found)
    })
}

impl Format for Icarus {
    fn id(&self) -> &'static str {
        "icarus"
    }

    fn container(&self) -> String {
        "json".into()
    }

    fn write_payload(&self, root: &Node, out: &mut Writer) -> Result<()> {
        if !write_lists(root, out)? {
            out.put(&self.pack(root, Vec::new())?);
        }
        Ok(())
    }

    fn pack(&self, root: &Node, _: Vec<u8>) -> Result<Vec<u8>> {
        let text = Writer::collect(|out| out.node(root))?;
        let form = if self.ascii && !text.is_ascii() {
            Form {
                encoding: Encoding::Utf16Le,
                bom: true,
            }
        } else {
            self.form
        };
        Ok(form.encode(&text))
    }

    fn needs_repair(&self) -> bool {
        self.is_stale
    }

    fn has_root_entry(&self) -> bool {
        true
    }

    fn describe(&self, document: &mut Exporter) {
        document.serde_key("text", self);
    }
}
