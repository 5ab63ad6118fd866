//! What a game tells the page and the command line. They draw it without knowing the game.

mod action;
mod column;
mod game_info;
mod map;
mod overview;
mod validation;

pub use action::{Action, Download};
pub use column::{Choice, Column, Control, Display, Field};
pub use game_info::{GameInfo, Location, Summary};
pub use map::{Axes, Feature, Layer, Raster};
pub use overview::{Counter, Link, Overview, Picture, Section, Table, TableRow};
