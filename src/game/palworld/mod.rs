//! Palworld: the edits that change several linked values, and the rules. The layouts, tables and
//! names are in `lenses/palworld.json`, which this extends.
//!
//! | Module | Job |
//! |---|---|
//! | `world` | Finding characters, containers, guilds and the players' files |
//! | `levels`, `health` | Level with experience; healing |
//! | `pals`, `items` | Adding and removing them |
//! | `effigies` | The counts that follow the effigies found |
//! | `moving` | Giving a player another uid |
//! | `rules` | What holds in every real world |

mod effigies;
mod health;
mod items;
mod levels;
mod moving;
mod pals;
mod rules;
mod world;

use super::{Summary, class_name, date_of_ticks, extension::Extension, prelude::*};

pub const EXTENSION: Extension = Extension {
    id: "palworld",
    title: "Palworld",
    describe,
    summary,
};

fn describe(game: &mut Description) {
    levels::describe(game);
    game.extend_table("pals", health::describe);
    pals::describe(game);
    items::describe(game);
    effigies::describe(game);
    game.extend_table("players", moving::describe);
    game.rules(rules::check);
}

fn summary(root: &Place) -> Summary {
    Summary {
        title: root.text("SaveData/WorldName"),
        date: date_of_ticks(root.at("Timestamp")),
        is_minor: class_name(root) != "PalWorldSaveGame",
        ..Summary::default()
    }
}
