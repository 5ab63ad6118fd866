//! A prospect: one world, with everyone and everything in it. Its JSON has the settings in
//! `ProspectInfo`, and the world in `ProspectBlob`.

mod base;
mod map;
mod missions;
mod moving;
mod players;
pub mod roster;
mod rules;
mod settings;
mod world;

pub use roster::{CharacterId, Roster};
pub use rules::check_rules;

use super::{actor, items, mounts};
use crate::game::prelude::*;

pub fn describe(root: &Place, game: &mut Description) {
    // First, since it is the one section that reads no record.
    settings::describe(root, game);
    players::describe(game);
    actor::section(game, "items", "Items", |actor| !actor.is_scenery()).table(items::all_items());
    base::describe(game);
    mounts::describe(game);
    missions::describe(game);
    world::describe(game);
    game.axes.metres = Some(1.0);
    game.map(map::layers);
}
