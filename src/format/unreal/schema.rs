//! The tags met so far in one save, each with the shapes that it leads to.

use std::{
    cell::{OnceCell, RefCell},
    hash::Hasher,
    rc::Rc,
};

use rustc_hash::{FxHashMap, FxHasher};

use super::{
    dialect::Dialect,
    layout::Layout,
    property::{Property, Tagged},
    tag::Scanned,
};
use crate::bytes::Result;

/// Real saves have a few thousand different tags. Past this many, the old ones are forgotten.
const REMEMBERED_TAGS: usize = 1 << 14;

pub struct Schema {
    pub dialect: Dialect,
    /// The shapes of text, which refer to themselves and so must be kept alive here.
    pub texts: OnceCell<Vec<Layout>>,
    stored: RefCell<FxHashMap<u64, Rc<Tagged>>>,
    /// By the text of a document's entry, less its value.
    imported: RefCell<FxHashMap<Vec<u8>, Rc<Property>>>,
}

/// Remembered shapes point back at their schema. This breaks the cycle when the save is closed.
pub struct Owner(pub Rc<Schema>);

impl Owner {
    pub fn new(dialect: Dialect) -> Self {
        Self(Rc::new(Schema {
            dialect,
            texts: OnceCell::new(),
            stored: RefCell::default(),
            imported: RefCell::default(),
        }))
    }
}

impl Drop for Owner {
    fn drop(&mut self) {
        drop((self.0.stored.take(), self.0.imported.take()));
    }
}

impl Schema {
    pub fn tagged(self: &Rc<Self>, scanned: &Scanned) -> Result<Rc<Tagged>> {
        let mut hasher = FxHasher::default();
        hasher.write(&scanned.bytes[..scanned.size_at]);
        hasher.write(&scanned.bytes[scanned.size_at + 4..]);
        let hash = hasher.finish();
        let mut stored = self.stored.borrow_mut();
        if let Some(known) = stored
            .get(&hash)
            .filter(|known| known.head().starts(scanned.bytes))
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
