//! A file of several parts, each compressed on its own after a few bytes of the game's own, such
//! as a name and two sizes. The payload is the parts end to end. They are either whole saves, or
//! sections of one save in the game's own form.

use serde::{Deserialize, Serialize};

use super::{Container, Outside};
use crate::{
    bytes::{Put, Reader, Result, Span, bail},
    format::checksum::Checksums,
};

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Several {
    pub(super) parts: Vec<Container>,
    /// The unpacked size of each section. Nothing in the payload tells where one ends, so these
    /// cannot change. Whole saves have none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) fixed_sizes: Vec<usize>,
    /// Those that cover the whole file. Each part has its own.
    #[serde(rename = "seals")]
    pub(super) checksums: Checksums,
    /// The parts as they were opened, so that only an edited one is compressed again.
    #[serde(skip)]
    pub(super) originals: Vec<Original>,
}

#[derive(Clone)]
pub struct Original {
    pub stored: Span,
    pub content: Span,
    /// The bytes of the game's own before the compressed data.
    pub prefix: Span,
}

impl Several {
    pub fn name(&self) -> String {
        let first = self.parts.first().map(Container::name);
        format!("several-{}", first.unwrap_or_default())
    }

    pub fn originals(&self) -> &[Original] {
        &self.originals
    }

    pub fn holds_saves(&self) -> bool {
        self.fixed_sizes.is_empty()
    }

    fn check_count(&self, sizes: &[usize]) -> Result<()> {
        if sizes.len() != self.parts.len() {
            bail!(
                InvalidValue,
                "this file holds {} saves, not {}",
                self.parts.len(),
                sizes.len()
            );
        }
        Ok(())
    }

    pub(super) fn pack(&self, payload: &[u8], sizes: &[usize]) -> Result<Vec<u8>> {
        self.check_count(sizes)?;
        let mut contents = Reader::new(payload);
        let mut file = Vec::new();
        for (index, part) in self.parts.iter().enumerate() {
            let content = contents.take(sizes[index])?;
            match self.originals.get(index) {
                Some(original) if *original.content == *content => file.put(&original.stored),
                _ => file.put(&part.pack(content.to_vec(), &Outside::default(), &[])?),
            }
        }
        self.checksums.apply(&mut file, 0, &[])?;
        Ok(file)
    }

    pub(super) fn read_again(&self, file: &[u8], sizes: &[usize], out: &mut Vec<u8>) -> Result<()> {
        self.check_count(sizes)?;
        let mut start = 0;
        for (part, &size) in self.parts.iter().zip(sizes) {
            start = part.read_again(file, start, size, out)?;
        }
        Ok(())
    }
}
