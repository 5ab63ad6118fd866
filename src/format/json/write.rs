//! Writes the tree back as text.

use super::{
    binary::Blob,
    literal,
    slot::{Content, Slot},
};
use crate::{
    bytes::{Put, Result},
    codec::json::{self, Kind},
    tree::{Children, Name, Value, Writer},
};

impl Slot {
    /// Writes the value and the white space after it.
    pub(super) fn write_text(&self, value: &Value, out: &mut Writer) -> Result<()> {
        match &self.content {
            Content::Array => self.write_children(value.expect_children()?, b"[]", out)?,
            Content::Object => self.write_children(value.expect_children()?, b"{}", out)?,
            Content::Embedded => {
                let mut inner = out.fork();
                self.write_children(value.expect_children()?, b"{}", &mut inner)?;
                out.put(&self.embedded_literal(&inner.bytes));
            }
            Content::Record(numbers) => numbers.write(&self.list_bytes(value)?, &mut out.bytes),
            Content::World(original) => {
                out.put(&Blob::of(self.list_bytes(value)?, original.as_ref()).literal);
            }
            _ => out.put(&self.literal(value)?),
        }
        out.put(self.spacing.after.as_bytes());
        Ok(())
    }

    /// Writes what comes before the value: white space, and a member's key.
    pub(super) fn write_opening(&self, name: &Name, out: &mut Writer) {
        out.put(self.spacing.before.as_bytes());
        let (Name::Text(name), false) = (name, self.spacing.has_no_key()) else {
            return;
        };
        match &self.spacing.key {
            Some(key) => out.put(key),
            None => json::quote(name.as_bytes(), &mut out.bytes),
        }
        out.put(self.spacing.colon.as_bytes());
    }

    /// As `write_text`, for a value that is already spelt.
    fn write_spelt(&self, literal: &[u8], out: &mut Writer) {
        out.put(literal);
        out.put(self.spacing.after.as_bytes());
    }

    fn write_children(
        &self,
        children: &Children,
        [opening, closing]: &[u8; 2],
        out: &mut Writer,
    ) -> Result<()> {
        // The world's hash and lengths come before it in the text, so it is packed first.
        let world = packed_world(children)?;
        out.put(&[*opening]);
        for (index, child) in children.iter().enumerate() {
            if index > 0 {
                out.put(b",");
            }
            let slot = child.shape.downcast::<Slot>();
            let slot = slot.ok_or_else(Value::wrong_kind)?;
            slot.write_opening(&child.name, out);
            match (&slot.content, &world) {
                (Content::World(_), Some(world)) => slot.write_spelt(&world.literal, out),
                (Content::Check, Some(world)) => {
                    let check = world.check(child.name.as_str().unwrap_or_default());
                    slot.write_spelt(check.as_bytes(), out);
                }
                _ => {
                    let value = child.open()?.value;
                    out.nested(|out| slot.write_text(&value, out))?;
                }
            }
        }
        out.put(self.spacing.closing.as_bytes());
        out.put(&[*closing]);
        Ok(())
    }

    pub(super) fn list_bytes(&self, value: &Value) -> Result<Vec<u8>> {
        let list = self.list().ok_or_else(Value::wrong_kind)?;
        Writer::collect(|out| out.raw_or(value, |out| list.write(value, out)))
    }

    /// The old spelling, for as long as it says this value.
    pub(super) fn literal(&self, value: &Value) -> Result<Vec<u8>> {
        if let Some(spelling) = &self.spelling {
            let (_, spelt) = literal::read(spelling);
            if spelt.same_leaf(value) {
                return Ok(spelling.clone());
            }
        }
        literal::spell(value)
    }

    /// The string that holds `inner`. Its old spelling serves while it holds the same, white space
    /// at its ends aside.
    fn embedded_literal(&self, inner: &[u8]) -> Vec<u8> {
        if let Some(old) = &self.spelling
            && Kind::of(old) == Kind::String
            && json::unescape(old).0.trim_ascii().as_bytes() == inner
        {
            return old.clone();
        }
        let mut literal = Vec::new();
        json::quote(inner, &mut literal);
        literal
    }
}

/// The world among `children`, compressed.
fn packed_world(children: &Children) -> Result<Option<Blob>> {
    for child in children.iter() {
        if let Some(slot) = child.shape.downcast::<Slot>()
            && let Content::World(original) = &slot.content
        {
            let data = slot.list_bytes(&child.open()?.value)?;
            return Ok(Some(Blob::of(data, original.as_ref())));
        }
    }
    Ok(None)
}
