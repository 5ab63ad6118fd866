//! `when` and `unless`: parts of a lens that only some files or versions of a game have.

use super::{
    object::{self, Object},
    source::each_at,
};
use crate::{bytes::Result, tree::Place};

pub const KEYS: &[&str] = &["when", "unless"];

/// With no paths it always holds.
#[derive(Default)]
pub struct When {
    /// The save must have one of these.
    any: Vec<String>,
    /// It must have none of these.
    none: Vec<String>,
}

impl When {
    pub fn read(object: Object) -> Result<Self> {
        Ok(Self {
            any: object.one_or_more("when", object::path)?,
            none: object.one_or_more("unless", object::path)?,
        })
    }

    pub fn holds(&self, from: &Place) -> bool {
        let has = |path: &String| !each_at(from, path).is_empty();
        (self.any.is_empty() || self.any.iter().any(has)) && !self.none.iter().any(has)
    }
}
