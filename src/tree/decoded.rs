//! [`Decoded`]: a byte array that has children, because a layout fits its bytes.
//!
//! Its format still writes it, and has it in documents, as the byte array that it is.

use std::{ops::Range, rc::Rc};

use super::{
    Children, Exporter, Hint, Name, Node, Opened, Place, Shape, ShapeRef, Traits, Value, Writer,
    byte_field::ByteField, shapes::Scalar,
};
use crate::{
    bytes::{Error, Result, Span, bail},
    codec::json::Json,
};

/// How a format stores one run of plain bytes.
#[derive(Clone)]
pub struct Holder {
    pub shape: ShapeRef,
    pub form: ByteForm,
    /// The length that they must keep, where what lies around them may depend on it.
    pub length: Option<usize>,
    /// What the format itself opens these bytes as.
    pub open: fn(&Holder, Span) -> Result<Opened>,
}

/// The kind of value that a holder's shape writes.
#[derive(Clone)]
pub enum ByteForm {
    Elements,
    Blob,
    Undecoded(Rc<Error>),
}

impl Holder {
    /// The bytes of a blob or of an undecoded value, with a holder that keeps their length.
    pub fn of_blob(Opened { shape, value }: Opened) -> Option<(Span, Self)> {
        let (bytes, form) = match value {
            Value::Bytes(bytes) => (bytes, ByteForm::Blob),
            Value::Undecoded(bytes, cause) => (bytes, ByteForm::Undecoded(cause)),
            _ => return None,
        };
        let holder = Self {
            shape,
            form,
            length: Some(bytes.len()),
            open: Self::plain,
        };
        Some((bytes, holder))
    }

    fn plain(&self, bytes: Span) -> Result<Opened> {
        let value = match &self.form {
            ByteForm::Elements => {
                let (byte, mut reader) = (Scalar::U8.shape(), bytes.reader());
                Value::Items(Children::read(&byte, bytes.len(), &mut reader, &bytes)?)
            }
            ByteForm::Blob => Value::Bytes(bytes),
            ByteForm::Undecoded(cause) => Value::Undecoded(bytes, cause.clone()),
        };
        let shape = self.shape.clone();
        Ok(Opened { shape, value })
    }

    fn check_length(&self, length: usize) -> Result<()> {
        match self.length {
            Some(kept) if kept != length => bail!(
                InvalidValue,
                "this would make {length} bytes of {kept}, and the bytes after them cannot move"
            ),
            _ => Ok(()),
        }
    }
}

/// The name of bytes that a layout steps over, and of a field that it gives no name.
pub const GAP: &str = "$gap";

pub struct Decoded {
    holder: Holder,
    layout: ShapeRef,
}

impl Decoded {
    /// Fails unless `layout` uses up `bytes` exactly.
    pub fn open(holder: &Holder, layout: &ShapeRef, bytes: &Span) -> Result<Opened> {
        let value = layout.read(bytes)?;
        let shape = Rc::new(Self {
            holder: holder.clone(),
            layout: layout.clone(),
        });
        Ok(Opened { shape, value })
    }

    /// The array as it opens with no layout.
    pub fn undecoded(&self, value: &Value) -> Result<Opened> {
        (self.holder.open)(&self.holder, self.bytes(value)?.into())
    }

    fn bytes(&self, value: &Value) -> Result<Vec<u8>> {
        Writer::collect(|out| self.layout.write(value, out))
    }

    fn with_other(&self, bytes: Span) -> Result<Opened> {
        self.holder.check_length(bytes.len())?;
        Self::open(&self.holder, &self.layout, &bytes)
            .or_else(|_| (self.holder.open)(&self.holder, bytes))
    }
}

/// Offsets and indexes lead into a decoded array as they do with no layout, so that pins and
/// patches that were made without one keep their meaning.
impl Place {
    pub(super) fn decoded_bytes(&self) -> Option<Vec<u8>> {
        let Opened { shape, value } = self.opened().ok()?;
        shape.downcast::<Decoded>()?.bytes(value).ok()
    }

    /// Where a decoded array's bytes lie in the payload, if they are unedited. They end its node.
    pub fn decoded_range(&self) -> Option<Range<usize>> {
        let end = self.range()?.end;
        Some(end.checked_sub(self.decoded_bytes()?.len())?..end)
    }

    pub(super) fn decoded_byte(&self, step: &str) -> Option<Place> {
        self.opened().ok()?.shape.downcast::<Decoded>()?;
        self.byte_field(ByteField::number(Scalar::U8, step.parse().ok()?))
    }

    /// This node with `new` written over its bytes at `offset`, if it is a decoded array.
    pub(super) fn decoded_with(&self, offset: usize, new: &[u8]) -> Option<Result<Node>> {
        let mut bytes = self.decoded_bytes()?;
        bytes[offset..][..new.len()].copy_from_slice(new);
        let opened = self.opened().ok()?.shape.with_bytes(&bytes)?;
        Some(opened.map(|it| Node::owned(self.node().name.clone(), it.shape, it.value)))
    }
}

impl Shape for Decoded {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.layout)
    }

    fn label(&self) -> String {
        format!("{}, {}", self.holder.shape.label(), self.layout.label())
    }

    fn type_name(&self) -> String {
        self.holder.shape.type_name()
    }

    fn traits(&self) -> Traits {
        let Traits { locked, note, .. } = self.holder.shape.traits();
        Traits {
            hint: Some(Hint::Bytes),
            locked,
            note,
            ..self.layout.traits()
        }
    }

    fn short_name(&self) -> Option<&str> {
        self.holder.shape.short_name()
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let mut content = out.fork();
        self.layout.write(value, &mut content)?;
        // The holder would count all these bytes as not understood.
        let mut tally = out.tally;
        tally.add(content.tally);
        let plain = self.holder.plain(content.bytes.into())?;
        plain.shape.write(&plain.value, out)?;
        out.tally = tally;
        Ok(())
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        self.holder.shape.describe(name, document);
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        match self.holder.plain(self.bytes(value)?.into())? {
            Opened {
                value: value @ Value::Undecoded(..),
                ..
            } => document.value(&value),
            Opened { shape, value } => shape.export(&value, document),
        }
    }

    fn import(&self, json: Json) -> Result<Value> {
        let plain = Value::import_raw(json).unwrap_or_else(|| self.holder.shape.import(json))?;
        let bytes = match plain {
            Value::Bytes(bytes) | Value::Undecoded(bytes, _) => bytes,
            _ => Writer::collect(|out| out.children(plain.expect_children()?))?.into(),
        };
        let unfit = |error: Error| error.context("these bytes do not fit the layout");
        self.layout.read(&bytes).map_err(unfit)
    }

    fn stored_bytes(&self, value: &Value) -> Option<Result<Vec<u8>>> {
        Some(self.bytes(value))
    }

    fn with_bytes(&self, bytes: &[u8]) -> Option<Result<Opened>> {
        Some(self.with_other(bytes.to_vec().into()))
    }

    fn settle(&self, value: Value) -> Result<Value> {
        let value = self.layout.settle(value)?;
        if self.holder.length.is_some() {
            self.holder.check_length(self.bytes(&value)?.len())?;
        }
        Ok(value)
    }
}
