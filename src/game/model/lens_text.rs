//! Notes, units and the like that a lens gives, for fields whose released type is `&'static str`.
//!
//! Our wasm module lives long and reads lenses again and again, so there the text is owned by the
//! column, action or feature, and freed with it. It is serialised after the empty field, under the
//! same key. A Rust program reads the field itself, so there the text has to be interned.

use std::{
    borrow::Cow,
    collections::BTreeSet,
    sync::{Mutex, PoisonError},
};

use serde::{Serialize, Serializer};

const IS_OUR_MODULE: bool = cfg!(all(feature = "fetched-data", target_arch = "wasm32"));

/// A game's `&'static str`, or a lens's `String`.
pub type Text = Cow<'static, str>;

/// Texts by the names of their fields.
#[derive(Clone, Debug, Default)]
pub(crate) struct LensText(Vec<(&'static str, String)>);

impl LensText {
    /// Takes the text of a field, and gives what the field itself is to hold.
    pub fn hold(&mut self, field: &'static str, text: Text) -> Option<&'static str> {
        match text {
            Cow::Borrowed(text) => Some(text),
            Cow::Owned(text) => {
                let interned = if IS_OUR_MODULE { None } else { intern(&text) };
                if interned.is_none() {
                    self.0.push((field, text));
                }
                interned
            }
        }
    }

    pub fn get(&self, field: &str) -> Option<&str> {
        let (_, text) = self.0.iter().rfind(|(name, _)| *name == field)?;
        Some(text)
    }
}

impl Serialize for LensText {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(field, text)| (field, text)))
    }
}

/// Gives a text the static lifetime. Each is kept once, until the program ends or 16 MiB are kept.
pub fn intern(text: &str) -> Option<&'static str> {
    const MOST_BYTES: usize = 16 << 20;
    /// The texts, and their total length.
    static POOL: Mutex<(BTreeSet<&str>, usize)> = Mutex::new((BTreeSet::new(), 0));

    let (texts, bytes) = &mut *POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if !texts.contains(text) && *bytes + text.len() <= MOST_BYTES {
        *bytes += text.len();
        texts.insert(String::from(text).leak());
    }
    texts.get(text).copied()
}
