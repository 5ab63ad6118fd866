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

/// No real world has an empty one of these.
const NEVER_BLANK: [&str; 6] = [
    "pals/species",
    "storage/species",
    "dimensional/species",
    "players/name",
    "guilds/name",
    "world-name",
];

fn describe(game: &mut Description) {
    levels::describe(game);
    game.extend_table("pals", health::describe);
    pals::describe(game);
    items::describe(game);
    effigies::describe(game);
    game.extend_table("players", moving::describe);
    for path in NEVER_BLANK {
        game.wrap_cells(path, never_blank);
    }
    game.rules(rules::check);
}

fn never_blank(_: Option<&Place>, cell: Cell) -> Cell {
    cell.on_change(|_, value| match value.to_string().trim() {
        "" => bail!(InvalidValue, "this cannot be blank"),
        _ => Ok(()),
    })
}

fn summary(root: &Place) -> Summary {
    Summary {
        title: (world::files(root).iter()).find_map(|file| file.text("SaveData/WorldName")),
        date: date_of_ticks(root.at("Timestamp")),
        is_minor: class_name(root) != "PalWorldSaveGame",
        ..Summary::default()
    }
}
