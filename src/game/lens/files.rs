//! A lens's `files`: the other files of a world, which are edited together with the save.

use super::{
    Lens, limits,
    object::{self, Object},
};
use crate::{bytes::Result, codec::json::Json, game::FilePattern, tree::Place};

pub struct LensFiles {
    files: FilePattern,
    /// A path that the save must have.
    when: String,
}

impl LensFiles {
    pub fn read(json: Json) -> Result<Self> {
        let object = Object::new(json, &["pattern", "label", "why", "has", "when"])?;
        let pattern = object.required("pattern", |json| {
            let pattern = object::text(json)?;
            FilePattern::check(&pattern).map(|()| pattern)
        })?;
        let label = object.optional("label", object::text)?;
        Ok(Self {
            files: FilePattern {
                label: label.unwrap_or_else(|| pattern.clone()),
                why: object.optional("why", object::text)?.unwrap_or_default(),
                pattern,
                has: object.list("has", limits::ALTERNATIVES, object::path)?,
                lens: None,
            },
            when: object.optional("when", object::path)?.unwrap_or_default(),
        })
    }
}

impl Lens {
    /// The files that belong with the save whose root this is.
    pub fn files(&self, root: &Place) -> Vec<FilePattern> {
        let mut patterns = Vec::new();
        for wanted in self.files.iter().filter(|it| root.at(&it.when).is_some()) {
            patterns.push(FilePattern {
                lens: Some(self.id.clone()),
                ..wanted.files.clone()
            });
        }
        patterns
    }
}
