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

pub use rules::{check_links, check_record};

use crate::game::icarus::prelude::*;

pub fn describe(root: &Place, cache: &ActorCache, game: &mut Description) {
    // First, since it is the one section that reads no record.
    settings::describe(root, game);
    players::describe(cache, game);
    let mut section = game.section("items", "Items");
    actor::note_unread(&mut section, cache, |actor| !actor.is_scenery());
    section.table(items::all_items(cache.clone()));
    base::describe(cache, game);
    mounts::describe(cache, game);
    missions::describe(cache, game);
    world::describe(cache, game);
    game.axes.metres = Some(1.0);
    game.map(map::layers);
}
