//! The caches of one open save: each distinct tag with the shapes that it leads to, and the byte
//! arrays that were unpacked.

use std::{
    cell::{Cell, OnceCell, RefCell},
    hash::Hasher,
    rc::Rc,
};

use rustc_hash::{FxHashMap, FxHasher};

use super::{
    dialect::Dialect,
    layout::Layout,
    nested::Unpacking,
    property::{Property, Tagged},
    tag::{SIZE_BYTES, Scanned},
};
use crate::bytes::{Result, limits};

/// Real saves have a few thousand different tags. Past this many, the old ones are forgotten.
const REMEMBERED_TAGS: usize = 1 << 14;

/// What the lists of one file share, whatever their dialect.
pub struct Shared {
    schemas: RefCell<Vec<Rc<Schema>>>,
    pub unpacking: Unpacking,
    /// Whether any list has a value that may follow a byte array. Few saves do.
    pub has_linked_integers: Cell<bool>,
    is_exporting: Cell<bool>,
}

/// Remembered shapes point back at their schema. This breaks the cycles when the save is closed.
pub struct Owner(Rc<Shared>);

impl Owner {
    pub fn new(payload_bytes: usize) -> Self {
        let room = limits::PAYLOAD_BYTES.saturating_sub(payload_bytes);
        Self(Rc::new(Shared {
            schemas: RefCell::default(),
            unpacking: Unpacking::with_room(room.min(limits::NESTED_BYTES)),
            has_linked_integers: Cell::new(false),
            is_exporting: Cell::new(false),
        }))
    }

    pub fn shared(&self) -> Rc<Shared> {
        self.0.clone()
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        self.0.unpacking.forget();
        for schema in self.0.schemas.take() {
            schema.stored.take();
            schema.imported.take();
        }
    }
}

impl Shared {
    pub fn schema(self: &Rc<Self>, dialect: Dialect) -> Rc<Schema> {
        let mut schemas = self.schemas.borrow_mut();
        if let Some(known) = schemas.iter().find(|known| known.dialect == dialect) {
            return known.clone();
        }
        let schema = Rc::new(Schema {
            dialect,
            shared: self.clone(),
            texts: OnceCell::new(),
            stored: RefCell::default(),
            imported: RefCell::default(),
        });
        schemas.push(schema.clone());
        schema
    }

    /// A document holds a large compressed array as it is stored, so it need not be unpacked.
    pub fn while_exporting(&self, export: impl FnOnce() -> Result<()>) -> Result<()> {
        let was_exporting = self.is_exporting.replace(true);
        let outcome = export();
        self.is_exporting.set(was_exporting);
        outcome
    }

    pub fn is_exporting(&self) -> bool {
        self.is_exporting.get()
    }
}

/// The lists of one dialect.
pub struct Schema {
    pub dialect: Dialect,
    pub shared: Rc<Shared>,
    /// The shapes of text, which refer to themselves and so must be kept alive here.
    pub texts: OnceCell<Vec<Layout>>,
    stored: RefCell<FxHashMap<u64, Rc<Tagged>>>,
    /// By the text of a document's entry, less its value.
    imported: RefCell<FxHashMap<Vec<u8>, Rc<Property>>>,
}

impl Schema {
    pub fn tagged(self: &Rc<Self>, scanned: &Scanned) -> Result<Rc<Tagged>> {
        let mut hasher = FxHasher::default();
        hasher.write(&scanned.bytes[..scanned.size_at]);
        hasher.write(&scanned.bytes[scanned.size_at + SIZE_BYTES..]);
        let hash = hasher.finish();
        let mut stored = self.stored.borrow_mut();
        if let Some(known) = stored.get(&hash)
            && known.head().starts(scanned.bytes)
        {
            return Ok(known.clone());
        }
        if stored.len() >= REMEMBERED_TAGS {
            stored.clear();
        }
        let tagged = Rc::new(Tagged::new(scanned.head(), self)?);
        stored.insert(hash, tagged.clone());
        Ok(tagged)
    }

    pub fn imported(
        &self,
        key: Vec<u8>,
        make: impl FnOnce() -> Result<Rc<Property>>,
    ) -> Result<Rc<Property>> {
        if let Some(known) = self.imported.borrow().get(&key) {
            return Ok(known.clone());
        }
        let property = make()?;
        let mut imported = self.imported.borrow_mut();
        if imported.len() >= REMEMBERED_TAGS {
            imported.clear();
        }
        imported.insert(key, property.clone());
        Ok(property)
    }
}
