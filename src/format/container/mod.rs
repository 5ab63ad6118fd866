//! The compressed wrappers of Unreal saves. A save is written back in the one it came in.

mod archive;
mod blocks;
pub mod dayton;
pub mod palworld;

use serde::{Deserialize, Serialize};

use super::{Base64, unreal};
use crate::{
    bytes::{Code, Error, Result, Span, bail},
    codec::oodle,
};

#[derive(Serialize, Deserialize)]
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
    },
    Archive(archive::Archive),
    Palworld(palworld::Palworld),
    /// State of Decay 2: an LZ4 block between the header and a footer.
    Dayton {
        footer: Base64,
    },
}

pub struct Unpacked {
    pub container: Container,
    pub payload: Span,
    /// Why the payload stops short, if it does.
    pub damage: Option<Error>,
}

impl Unpacked {
    /// A file that is its own payload.
    pub fn plain(file: &Span) -> Self {
        Self {
            container: Container::None,
            payload: file.clone(),
            damage: None,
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
            }),
        }
    }
}

/// Unpacks `file` if it is an Unreal save or one of their containers. Only a bare stream can use `size`.
pub fn unpack(file: &Span, size: Option<usize>) -> Option<Result<Unpacked>> {
    let magic = unreal::find_magic(file);
    let plain = || Ok(Unpacked::plain(file));
    if magic == Some(0) {
        return Some(unreal::unpack_dayton(file).unwrap_or_else(plain));
    }
    // Compressed data opens with its first bytes as they are, so a container goes before a later magic.
    let is_stream = oodle::looks_like_stream(file);
    palworld::unpack(file)
        .filter(|outcome| outcome.is_ok() || !is_stream || palworld::is_certain(file))
        .or_else(|| blocks::unpack(file))
        .or_else(|| is_stream.then(|| unpack_stream(file, size)))
        .or_else(|| archive::unpack(file, magic))
        .or_else(|| (magic.is_some() || unreal::is_headerless(file)).then(plain))
}

fn unpack_stream(file: &[u8], size: Option<usize>) -> Result<Unpacked> {
    let mut payload = Vec::new();
    let mut outcome = oodle::decompress(file, size, &mut payload);
    // A closing fill block does not tell its size. In a GVAS it can only be the last of five closing zeros.
    let zeros = payload
        .iter()
        .rev()
        .take(5)
        .take_while(|&&byte| byte == 0)
        .count();
    if outcome
        .as_ref()
        .is_err_and(|error| error.code() == Code::Unsupported)
        && oodle::closing_fill(file) == Some(0)
        && payload.starts_with(unreal::MAGIC)
        && payload[..payload.len() - zeros].ends_with(b"None")
    {
        payload.resize(payload.len() + 5 - zeros, 0);
        outcome = Ok(());
    }
    Unpacked::new(Container::Oodle, payload, outcome)
}

impl Container {
    pub fn name(&self) -> String {
        match self {
            Self::None => "none".into(),
            Self::Oodle => "oodle".into(),
            Self::Blocks { .. } => "oodle-blocks".into(),
            Self::Archive(archive) => archive.name(),
            Self::Palworld(palworld) => palworld.name(),
            Self::Dayton { .. } => "lz4".into(),
        }
    }

    /// What the container holds that is kept without being understood.
    pub fn unexplained(&self) -> Option<String> {
        match self {
            Self::Archive(archive) => archive.unexplained(),
            Self::Palworld(palworld) => palworld.unexplained(),
            _ => None,
        }
    }

    /// `header` is for the one container that keeps the GVAS header outside.
    pub fn pack(&self, header: Vec<u8>, payload: Vec<u8>) -> Result<Vec<u8>> {
        match self {
            Self::None => Ok(payload),
            Self::Oodle => Ok(oodle::compress(&payload)),
            Self::Blocks { block_size } => {
                Ok(blocks::pack(&payload, block_bytes((*block_size).into())?))
            }
            Self::Archive(archive) => archive.pack(&payload),
            Self::Palworld(palworld) => Ok(palworld.pack(&payload)),
            Self::Dayton { footer } => Ok(dayton::pack(header, &payload, &footer.0)),
        }
    }
}

/// Tiny blocks would turn a small file into a great deal of work.
fn block_bytes(declared: u64) -> Result<usize> {
    if !(256..=1 << 30).contains(&declared) {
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
