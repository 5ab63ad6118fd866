//! The compressed wrappers of Unreal saves. A save is written back in the one it came in.
//!
//! Palworld's, State of Decay 2's and the Oodle ones fill their file. A chunked archive or a lone
//! stream may have bytes of the game's own before and after it. Those are kept, and the sizes and
//! checksums among them follow the data.

mod archive;
pub mod bare_oodle;
pub mod blocks;
mod find;
pub mod gothic;
mod original_blocks;
pub mod palworld;
pub mod return_to_moria;
mod several;
pub mod state_of_decay_2;
pub mod stream;

pub use archive::{declared_size, has_big_endian_unreal_3, refuse_big_endian};
pub use find::{anywhere, starts_packed, unpack_nested};
use serde::{Deserialize, Serialize};

use self::{
    archive::Archive, original_blocks::OriginalBlocks, palworld::Palworld, several::Several,
    stream::Stream,
};
use super::{Base64, checksum::Checksums, unreal::KnownSave};
use crate::{
    bytes::{Code, Error, Result, Span, bail, error, limits},
    codec::oodle,
};

/// No more than this around the compressed data is a magic, sizes and a checksum, and no data.
const FEW_FIELDS: usize = 64;
const SMALLEST_BLOCK: u64 = 256;
const LARGEST_BLOCK: u64 = 1 << 30;

#[derive(Clone, Serialize, Deserialize)]
#[serde(
    rename_all = "kebab-case",
    rename_all_fields = "camelCase",
    deny_unknown_fields
)]
pub enum Container {
    None,
    /// One bare Oodle stream.
    Oodle,
    /// A 16-byte header, then size-prefixed Oodle streams.
    Blocks {
        block_size: u32,
        #[serde(skip)]
        original: OriginalBlocks,
    },
    Archive(Archive),
    Palworld(Palworld),
    /// State of Decay 2: an LZ4 block between the header and a footer.
    #[serde(rename = "dayton")]
    StateOfDecay2 {
        footer: Base64,
    },
    Stream(Stream),
    Several(Several),
}

pub struct Unpacked {
    pub container: Container,
    pub payload: Span,
    /// Why the payload stops short, if it does.
    pub damage: Option<Error>,
    /// How many bytes around the compressed data may hold a size or a checksum that was not found.
    pub doubtful_bytes: usize,
    /// What the payload holds, where one game's container knows that, so that nothing is guessed.
    pub known: Option<KnownSave>,
    /// Whether every size before the compressed data is known, so that a list there may grow.
    pub is_prefix_understood: bool,
}

/// What lies around the compressed data, where the tree holds that and the container does not.
#[derive(Default)]
pub struct Outside {
    pub before: Vec<u8>,
    pub after: Vec<u8>,
}

/// The bytes of a game's own around an archive or a stream.
pub struct Surround<'a> {
    pub prefix: &'a mut Vec<u8>,
    pub suffix: &'a mut Vec<u8>,
    checksums: &'a mut Checksums,
}

impl Unpacked {
    /// A file that is its own payload.
    pub fn plain(file: &Span) -> Self {
        Self {
            container: Container::None,
            payload: file.clone(),
            damage: None,
            doubtful_bytes: 0,
            known: None,
            is_prefix_understood: false,
        }
    }

    /// Keeps what came out before any damage. With nothing to show, damage is an error.
    fn new(container: Container, payload: Vec<u8>, outcome: Result<()>) -> Result<Self> {
        match outcome {
            Err(error) if payload.is_empty() || error.code() == Code::Limit => Err(error),
            outcome => Ok(Self {
                container,
                payload: Span::payload(payload),
                damage: outcome.err(),
                doubtful_bytes: 0,
                known: None,
                is_prefix_understood: false,
            }),
        }
    }

    fn keeping_blocks(mut self, file: &Span) -> Self {
        self.container.keep_blocks(file, &self.payload);
        self
    }

    pub fn whole(self) -> Result<Span> {
        match self.damage {
            Some(damage) => Err(damage),
            None => Ok(self.payload),
        }
    }
}

impl Container {
    pub fn name(&self) -> String {
        match self {
            Self::None => "none".into(),
            Self::Oodle => "oodle".into(),
            Self::Blocks { .. } => "oodle-blocks".into(),
            Self::Archive(archive) => archive.name(),
            Self::Palworld(palworld) => palworld.name(),
            Self::StateOfDecay2 { .. } => "lz4".into(),
            Self::Stream(stream) => stream.name(),
            Self::Several(several) => several.name(),
        }
    }

    /// Whether the save's header always stands before the compressed data.
    pub fn is_after_header(&self) -> bool {
        matches!(self, Self::StateOfDecay2 { .. })
    }

    /// Why an intact file cannot be written.
    pub fn read_only(&self) -> Option<&'static str> {
        match self {
            Self::Palworld(palworld) => palworld.read_only(),
            _ => None,
        }
    }

    /// What of the container's own fields may hold a size or a checksum that was not recognised.
    pub fn doubt(&self) -> Option<&'static str> {
        match self {
            Self::Palworld(palworld) if palworld.has_unexplained_fields() => {
                Some("Xbox header fields")
            }
            _ => None,
        }
    }

    pub fn surround(&mut self) -> Option<Surround<'_>> {
        match self {
            Self::Archive(Archive {
                prefix,
                suffix,
                checksums,
                ..
            })
            | Self::Stream(Stream {
                prefix,
                suffix,
                checksums,
                ..
            }) => Some(Surround {
                prefix: &mut prefix.0,
                suffix: &mut suffix.0,
                checksums,
            }),
            _ => None,
        }
    }

    /// Lets `pack` copy from `file` the blocks whose part of `payload` has not changed.
    fn keep_blocks(&mut self, file: &Span, payload: &Span) {
        if let Self::Archive(Archive { original, .. }) | Self::Blocks { original, .. } = self {
            original.set_spans(file, payload);
        }
    }

    /// Makes the parts keep the sizes that they have, for a payload that is not read as saves.
    pub fn fix_part_sizes(&mut self) {
        if let Self::Several(several) = self {
            let sizes = several.originals.iter().map(|part| part.content.len());
            several.fixed_sizes = sizes.collect();
        }
    }

    pub fn has_sections(&self) -> bool {
        matches!(self, Self::Several(several) if !several.holds_saves())
    }

    /// The size of each part of a payload that is not several saves.
    pub fn part_sizes(&self, payload_bytes: usize) -> Result<Vec<usize>> {
        let sizes = match self {
            Self::Several(several) if !several.holds_saves() => &several.fixed_sizes,
            _ => return Ok(vec![payload_bytes]),
        };
        let total = (sizes.iter()).fold(0_usize, |sum, size| sum.saturating_add(*size));
        if total != payload_bytes {
            bail!(
                InvalidValue,
                "the payload of this file is {} sections that must keep their sizes, so it must \
                 have {total} bytes, not {payload_bytes}",
                sizes.len()
            );
        }
        Ok(sizes.clone())
    }

    /// What somebody who takes the payload for the whole save should know.
    pub fn unpacking_warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Self::Several(several) = self {
            let sizes = several.originals().iter().map(|part| part.content.len());
            let sizes: Vec<String> = sizes.map(|size| size.to_string()).collect();
            warnings.push(format!(
                "the file has {} parts that are compressed separately; they are given end to end, \
                 and have {} bytes",
                sizes.len(),
                sizes.join(", ")
            ));
        }
        let outside = self.bytes_outside();
        if outside > FEW_FIELDS {
            warnings.push(format!(
                "{outside} bytes of the file lie outside its compressed data, and are left out; \
                 `pack` puts them back"
            ));
        }
        warnings
    }

    fn bytes_outside(&self) -> usize {
        match self {
            Self::Archive(Archive { prefix, suffix, .. })
            | Self::Stream(Stream { prefix, suffix, .. }) => prefix.0.len() + suffix.0.len(),
            Self::Several(several) => several.parts.iter().map(Self::bytes_outside).sum(),
            _ => 0,
        }
    }

    /// The whole file. `sizes` divides the payload of a file that holds several saves.
    pub fn pack(&self, payload: Vec<u8>, outside: &Outside, sizes: &[usize]) -> Result<Vec<u8>> {
        match self {
            Self::None => Ok(payload),
            Self::Oodle => Ok(oodle::compress(&payload)),
            Self::Blocks {
                block_size,
                original,
            } => Ok(blocks::pack(
                &payload,
                block_bytes((*block_size).into())?,
                original,
            )),
            Self::Archive(archive) => archive.pack(&payload, outside),
            Self::Palworld(palworld) => palworld.pack(&payload),
            Self::StateOfDecay2 { footer } => {
                Ok(state_of_decay_2::pack(&outside.before, &payload, &footer.0))
            }
            Self::Stream(stream) => stream.pack(&payload, outside),
            Self::Several(several) => several.pack(&payload, sizes),
        }
    }

    /// The payload of a file that this container wrote, read with no search and no guess.
    /// `start` is the length of what came before the container's own bytes.
    pub fn unpack_again(&self, file: &Span, start: usize, sizes: &[usize]) -> Result<Span> {
        let other_kind = || error!(Corrupt, "it is not in the container that it came in");
        let mut payload = Vec::new();
        match self {
            Self::None => return Ok(file.clone()),
            Self::Blocks { .. } => return blocks::unpack(file).ok_or_else(other_kind)??.whole(),
            Self::Palworld(_) => return palworld::unpack(file).ok_or_else(other_kind)??.whole(),
            Self::StateOfDecay2 { .. } => return state_of_decay_2::read(file, start)?.whole(),
            Self::Oodle => oodle::decompress(file, Some(sizes.iter().sum()), &mut payload)?,
            Self::Several(several) => several.read_again(file, sizes, &mut payload)?,
            Self::Archive(_) | Self::Stream(_) => {
                self.read_again(file, start, sizes.iter().sum(), &mut payload)?;
            }
        }
        Ok(Span::payload(payload))
    }

    /// Appends the content of an archive or a stream whose prefix is at `start`. Returns its end.
    fn read_again(
        &self,
        file: &[u8],
        start: usize,
        size: usize,
        payload: &mut Vec<u8>,
    ) -> Result<usize> {
        limits::reserve(payload, size)?;
        match self {
            Self::Archive(archive) => archive.read_again(file, start, payload),
            Self::Stream(stream) => stream.read_again(file, start, size, payload),
            _ => bail!(InvalidValue, "a part must be an archive or a stream"),
        }
    }
}

/// Tiny blocks would turn a small file into a great deal of work.
fn block_bytes(declared: u64) -> Result<usize> {
    if !(SMALLEST_BLOCK..=LARGEST_BLOCK).contains(&declared) {
        bail!(
            Corrupt,
            "a block size of {declared} bytes is not a possible one"
        );
    }
    Ok(declared as usize)
}

/// Fails unless exactly the declared number of bytes came out.
fn check_size(found: usize, declared: usize) -> Result<()> {
    if found != declared {
        bail!(
            Corrupt,
            "the data unpacks to {found} bytes, not the declared {declared}"
        );
    }
    Ok(())
}
