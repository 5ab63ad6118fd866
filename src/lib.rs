//! Reads, edits and writes game saves: any Unreal GVAS save, Manor Lords, State of Decay 2, Icarus,
//! Assassin's Creed Brotherhood and Tears of the Kingdom.
//!
//! [`Save`] opens a file lazily and edits it by path:
//!
//! ```
//! let file = std::fs::read("fixtures/manor-lords/saveGame_0.sav")?;
//! let mut save = savelens::Save::open(file)?;
//! save.set("@treasury", "9000")?;
//! let edited = savelens::Save::open(save.to_bytes()?)?;
//! assert_eq!(edited.get("/savedLords/1/treasury")?, "9000");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`parse`] and [`write()`] go through a JSON document that loses nothing:
//!
//! ```
//! let file = std::fs::read("fixtures/unreal/ue5.sav")?;
//! let document = savelens::parse(&file)?;
//! assert_eq!(savelens::write(document.as_bytes())?, file);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![deny(missing_docs)]

mod bytes;
mod codec;
mod format;
mod game;
mod save;
pub mod store;
mod tree;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod typescript;
#[cfg(target_os = "unknown")]
pub mod wasm;

pub use bytes::{Code, Error, Result, limits};
pub use codec::json::JsonText;
pub use game::{
    Action, Axes, Catalogue, CatalogueEntry, Cell, Choice, Column, Control, Counter, Decoration,
    Display, Download, Feature, Field, GameInfo, Icon, Layer, Link, Location, Overview, Picture,
    Raster, ReadValue, Readout, Section, Sort, Structural, Summary, Table, TableOffers, TableQuery,
    TableRow,
    export::TextFormat,
    games,
    lens::{Lack, LensReport},
    rules::Problem,
};
pub use save::*;
pub use tree::{
    Change, ChangeKind, Edit, Found, Hint, Kind, Plain, ReportedStep, Row, Search, Step, ValueForm,
    Warning,
};

#[cfg(doctest)]
#[doc = include_str!("../docs/api.md")]
struct ExamplesInTheDocs;

/// Oodle streams: Kraken, Mermaid and Selkie are read, and Kraken is written.
pub mod oodle {
    pub use crate::codec::oodle::compress;

    /// Decodes one stream. Its `size` is needed only if it ends in a fill block.
    pub fn decompress(stream: &[u8], size: Option<usize>) -> crate::Result<Vec<u8>> {
        let mut data = Vec::new();
        crate::codec::oodle::decompress(stream, size, &mut data)?;
        Ok(data)
    }
}

/// The LZSS codec of Assassin's Creed Brotherhood, whose bitstream is LZO2A.
pub mod lzss {
    pub use crate::codec::lzss::compress;

    /// Decodes one chunk that holds `size` bytes.
    pub fn decompress(chunk: &[u8], size: usize) -> crate::Result<Vec<u8>> {
        let mut data = Vec::new();
        let size = crate::limits::check_payload(size as u64)?;
        crate::codec::lzss::decompress(chunk, size, &mut data)?;
        Ok(data)
    }
}
