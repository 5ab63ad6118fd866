//! A byte array that holds a save, a counted list or an SQLite database, compressed or not.
//!
//! It is unpacked when it is first opened, and packed again only if it was edited.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{
    detect,
    header::{self, MAGIC},
    layout::Layout,
    outline::{Body, Content},
    schema::Schema,
};
use crate::{
    bytes::{Code, Put, Result, Span, bail, error, limits, u32_at},
    codec::json::Json,
    format::{
        Base64,
        container::{self, Container, Outside},
        table::ARRAY_DECODERS,
    },
    tree::{Exporter, Hint, Shape, ShapeRef, Traits, Value, Writer},
};

/// The key of a document's entry that says how the array is laid out.
pub const KEY: &str = "nested";
pub const SQLITE: &[u8] = b"SQLite format 3\0";
const COUNT: usize = 4;
/// A few counts, or a game's magic and a size, may come before what an array holds.
const STARTS: [usize; 3] = [0, 4, 8];
/// Up to this size, a document shows what a compressed array holds. A larger one would swell the
/// document many times over, and is given as it is stored.
const SHOWN_IN_DOCUMENTS: usize = 1 << 16;

/// One thing that a byte array may hold.
pub struct ArrayDecoder {
    /// What an array that is neither compressed nor counted must start with, after up to two words.
    magic: &'static [u8],
    /// The shape of the array's content, if it is this thing.
    decode: fn(content: &[u8], was_packed: bool, &Schema) -> Option<ShapeRef>,
}

pub const DATABASE: ArrayDecoder = ArrayDecoder {
    magic: SQLITE,
    decode: |content, _, _| Some(Rc::new(Database::of(content)?)),
};

/// A whole save, or a list after its count.
pub const INNER_SAVE: ArrayDecoder = ArrayDecoder {
    magic: MAGIC,
    decode: |content, was_packed, schema| {
        Some(content_of(content, was_packed, schema)?.shape(&schema.shared, None))
    },
};

/// The compressed arrays of one save. Each is unpacked once, and all count towards one limit.
pub struct Unpacking {
    room: Cell<usize>,
    /// By the address of the array, which the entry keeps alive.
    tried: RefCell<FxHashMap<*const u8, Tried>>,
}

struct Tried {
    _stored: Span,
    outcome: Result<Option<Rc<Nested>>>,
}

impl Unpacking {
    pub fn with_room(room: usize) -> Self {
        Self {
            room: Cell::new(room),
            tried: RefCell::default(),
        }
    }

    pub fn forget(&self) {
        self.tried.take();
    }
}

/// An array as it was opened, and what it unpacked to.
pub struct Original {
    pub stored: Span,
    pub content: Span,
}

/// How a document describes a nested save.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    container: Container,
    content: Content,
    /// Another compressor gives other bytes, so these are written while the content is unchanged.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    stored: Option<Base64>,
}

pub struct Nested {
    container: Container,
    inner: ShapeRef,
    original: Option<Original>,
}

/// Whether an array is worth a closer look. Every byte array is asked, so this has to be quick.
#[inline]
fn may_hold_save(bytes: &[u8]) -> bool {
    let has_magic = |start: usize| {
        let rest = bytes.get(start..).unwrap_or_default();
        (ARRAY_DECODERS.iter()).any(|decoder| rest.starts_with(decoder.magic))
    };
    let is_counted = u32_at(bytes, 0).is_some_and(|count| count as usize == bytes.len() - COUNT);
    is_counted || STARTS.into_iter().any(has_magic)
}

/// What the byte array whose count and bytes are `value` opens as, if anything. The error is that
/// of a limit.
#[inline]
pub fn open(value: &Span, schema: &Rc<Schema>) -> Result<Option<(Layout, Value)>> {
    let Some(bytes) = value.get(COUNT..) else {
        return Ok(None);
    };
    let packed_start = container::starts_packed(bytes);
    if (packed_start.is_none() && !may_hold_save(bytes))
        || u32_at(value, 0) != Some(bytes.len() as u32)
    {
        return Ok(None);
    }
    let stored = value.part(COUNT..value.len());
    let mut nested = None;
    if let Some(start) = packed_start {
        nested = unpack(&stored, start, schema)?;
    }
    if nested.is_none() && may_hold_save(&stored) {
        nested = Nested::of(Container::None, stored.clone(), stored, schema);
    }
    let Some(nested) = nested else {
        return Ok(None);
    };
    let Some(Ok(value)) = nested.original().map(|own| nested.inner.read(&own.content)) else {
        return Ok(None);
    };
    Ok(Some((nested.layout(), value)))
}

fn unpack(stored: &Span, start: usize, schema: &Rc<Schema>) -> Result<Option<Rc<Nested>>> {
    if schema.shared.is_exporting() && stored.len() > SHOWN_IN_DOCUMENTS {
        return Ok(None);
    }
    let Unpacking { room, tried } = &schema.shared.unpacking;
    if let Some(known) = tried.borrow().get(&stored.as_ptr()) {
        return known.outcome.clone();
    }
    let attempt = container::unpack_nested(stored, start, room.get());
    room.set(room.get().saturating_sub(attempt.work));
    let outcome = match attempt.outcome {
        Ok(unpacked) => Ok(Nested::of(
            unpacked.container,
            stored.clone(),
            unpacked.payload,
            schema,
        )),
        Err(error) if error.code() == Code::Limit => Err(error!(
            Limit,
            "the byte arrays of this save unpack to more than the limit of {} MiB in all, or to \
             more than there is memory for",
            limits::NESTED_BYTES >> 20
        )),
        // Most such arrays only start as compressed data does, by chance.
        Err(_) if attempt.work == 0 => return Ok(None),
        Err(_) => Ok(None),
    };
    let entry = Tried {
        _stored: stored.clone(),
        outcome: outcome.clone(),
    };
    tried.borrow_mut().insert(stored.as_ptr(), entry);
    outcome
}

/// The length that the bytes of an array unpack to, if they are compressed.
pub fn unpacked_length(bytes: &[u8]) -> Option<usize> {
    let start = container::starts_packed(bytes)?;
    let attempt = container::unpack_nested(bytes, start, limits::NESTED_BYTES);
    Some(attempt.outcome.ok()?.payload.len())
}

impl Nested {
    fn of(
        container: Container,
        stored: Span,
        content: Span,
        schema: &Rc<Schema>,
    ) -> Option<Rc<Self>> {
        let is_packed = !matches!(container, Container::None);
        let decode = |decoder: &ArrayDecoder| (decoder.decode)(&content, is_packed, schema);
        let inner = ARRAY_DECODERS.iter().find_map(decode)?;
        Some(Rc::new(Self {
            container,
            inner,
            original: Some(Original { stored, content }),
        }))
    }

    pub fn imported(settings: Settings, schema: &Rc<Schema>) -> Result<Rc<Self>> {
        let mut original = None;
        if let Some(Base64(stored)) = settings.stored {
            let stored = Span::from(stored);
            let Some(start) = container::starts_packed(&stored) else {
                bail!(InvalidValue, "\"stored\" is not compressed data");
            };
            let room = &schema.shared.unpacking.room;
            let attempt = container::unpack_nested(&stored, start, room.get());
            room.set(room.get().saturating_sub(attempt.work));
            let content = attempt.outcome?.payload;
            original = Some(Original { stored, content });
        }
        Ok(Rc::new(Self {
            container: settings.container,
            inner: settings.content.shape(&schema.shared, None),
            original,
        }))
    }

    pub fn layout(self: &Rc<Self>) -> Layout {
        let label = match (self.is_database(), self.is_packed()) {
            (true, _) => "SQLite database".into(),
            (_, true) => format!("Array<Byte>, {}", self.container.name()),
            _ => "Array<Byte>".into(),
        };
        Layout {
            label: Some(label),
            ..Layout::usual(self.clone())
        }
    }

    pub fn original(&self) -> Option<&Original> {
        self.original.as_ref()
    }

    pub fn is_database(&self) -> bool {
        self.inner.downcast::<Database>().is_some()
    }

    fn is_packed(&self) -> bool {
        !matches!(self.container, Container::None)
    }

    /// What a document says of this array, unless it gives the array as it is stored.
    pub fn settings(&self) -> Option<Settings> {
        let mut stored = None;
        if self.is_packed()
            && let Some(original) = self.original()
        {
            if original.stored.len() > SHOWN_IN_DOCUMENTS {
                return None;
            }
            stored = Some(Base64(original.stored.to_vec()));
        }
        Some(Settings {
            container: self.container.clone(),
            content: Content::of(&self.inner)?,
            stored,
        })
    }

    /// What the array holds, before any compression.
    pub fn content_bytes(&self, value: &Value) -> Result<Vec<u8>> {
        Writer::collect(|out| self.inner.write(value, out))
    }

    fn write_packed(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let mut content = out.fork();
        if let Some(original) = self.original() {
            limits::reserve(&mut content.bytes, original.content.len())?;
        }
        self.inner.write(value, &mut content)?;
        out.tally.add(content.tally);
        out.tally.outside += content.position();
        let start = out.position();
        match self.original() {
            Some(original) if *original.content == *content.bytes => out.put(&original.stored),
            _ => out.put(
                &self
                    .container
                    .pack(content.bytes, &Outside::default(), &[])?,
            ),
        }
        out.tally.packed += out.position() - start;
        Ok(())
    }
}

/// What unpacked or counted bytes hold. Bytes that were not compressed have given no other sign of
/// holding anything, so they have to be one whole list.
fn content_of(bytes: &[u8], is_packed: bool, schema: &Schema) -> Option<Content> {
    let found = header::find(bytes, schema.dialect);
    let is_whole = matches!(&found, Some(Ok(found)) if found.list.end.is_some());
    if !is_whole && !is_packed {
        return None;
    }
    let content = detect::structure(bytes, schema.dialect).ok()??.content;
    let is_one_list = matches!(&content, Content::One(plan) if plan.body == Body::List);
    if is_one_list && !is_whole {
        return None;
    }
    Some(content)
}

impl Shape for Nested {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.inner)
    }

    fn traits(&self) -> Traits {
        Traits {
            hint: Some(Hint::Bytes),
            ..self.inner.traits()
        }
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.sized(|out| {
            if self.is_packed() {
                self.write_packed(value, out)
            } else {
                self.inner.write(value, out)
            }
        })
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        if self.settings().is_some() {
            return self.inner.export(value, document);
        }
        let array = Writer::collect(|out| self.write(value, out))?;
        document.raw("{\"packed\": ");
        document.base64(&array[COUNT..])?;
        document.raw("}");
        Ok(())
    }
}

/// An SQLite file, after as many counts of its bytes as the game's writer left. It is not read.
struct Database {
    counts: usize,
}

impl Database {
    fn of(bytes: &[u8]) -> Option<Self> {
        for (counts, start) in STARTS.into_iter().enumerate() {
            if bytes.get(start..)?.starts_with(SQLITE) {
                return Some(Self { counts });
            }
            if u32_at(bytes, start)? as usize != bytes.len() - start - COUNT {
                break;
            }
        }
        None
    }
}

/// Refuses what no SQLite library would open: a file is a whole number of pages.
pub fn check_database(file: &[u8]) -> Result<()> {
    const PAGE_SIZE_AT: usize = 16;
    const SMALLEST_PAGE: usize = 512;
    if !file.starts_with(SQLITE) {
        bail!(InvalidValue, "expected an SQLite database");
    }
    let page_size = match file.get(PAGE_SIZE_AT..) {
        // The largest size does not fit the field, and is stored as 1.
        Some([0, 1, ..]) => 1 << 16,
        Some(&[high, low, ..]) => usize::from(u16::from_be_bytes([high, low])),
        _ => 0,
    };
    if page_size < SMALLEST_PAGE || !file.len().is_multiple_of(page_size) {
        bail!(
            InvalidValue,
            "this SQLite database is cut off: {} bytes are no whole number of its pages",
            file.len()
        );
    }
    Ok(())
}

impl Shape for Database {
    fn traits(&self) -> Traits {
        Traits {
            note: Some(
                "this is an SQLite database: export its bytes, edit it with any SQLite tool, and \
                 put it back in the same way",
            ),
            ..Traits::default()
        }
    }

    fn read(&self, span: &Span) -> Result<Value> {
        Ok(Value::Bytes(span.part(COUNT * self.counts..span.len())))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let Value::Bytes(file) = value else {
            return Err(Value::wrong_kind());
        };
        limits::reserve(&mut out.bytes, COUNT * self.counts + file.len())?;
        for inner_counts in (0..self.counts).rev() {
            out.put_u32(COUNT * inner_counts + file.len());
        }
        out.put(file);
        out.tally.opaque += file.len();
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        let file = Value::import_bytes(json)?;
        check_database(&file)?;
        Ok(Value::Bytes(file.into()))
    }
}
