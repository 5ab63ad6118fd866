//! What a game tells the page and the command line. They draw it without knowing the game.
//!
//! The builder methods are not inlined: each would copy its whole struct field by field at every
//! call, and the wasm module has hundreds of calls.

mod action;
mod column;
mod decoration;
mod game_info;
mod lens_text;
mod map;
mod overview;
mod query;
mod readout;
mod validation;

pub use action::{Action, Download};
pub use column::{Choice, Column, Control, Display, Field};
pub use decoration::{Decoration, Icon};
pub use game_info::{GameInfo, Location, Summary};
pub use map::{Axes, Feature, Layer, Raster};
pub use overview::{Counter, Link, Overview, Picture, Section, Structural, Table, TableRow};
pub use query::{Sort, TableOffers, TableQuery};
pub use readout::{ReadValue, Readout};
