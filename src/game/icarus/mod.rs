//! Icarus: prospects (worlds), the animals at the station, and the files of an account. Each file
//! is JSON, in which a world and an animal are Unreal property lists.
//!
//! | Module | Job |
//! |---|---|
//! | `actor`, `position` | The records of a world, and where they stand |
//! | `prospect` | Its settings, players, missions and map |
//! | `items` | Its inventories, and the containers that items carry |
//! | `mounts` | Tamed animals, in a world or in `Mounts.json` |
//! | `account` | The profile, the characters, the stash and the smaller files |
//! | `facts`, `talents` | What those share |
mod account;
mod actor;
mod facts;
mod items;
mod mounts;
mod position;
mod prospect;
mod talents;

use super::{Game, GameInfo, Location, Sources, Summary, date_of_ticks, prelude::*};
use crate::format::json::IcarusFile;

const WORLD: &str = "ProspectBlob/BinaryBlob";

pub const GAME: Game = Game {
    info: GameInfo {
        id: "icarus",
        title: "Icarus",
        locations: &[Location {
            platform: "Steam",
            path: r"%LOCALAPPDATA%\Icarus\Saved\PlayerData",
        }],
        cloud: "Steam Cloud can undo an edit. Turn it off for the game, or swap files while the \
                game sits at its main menu.",
        evidence: "Checked on four real prospects, the mounts in them, and one real account's \
                   files. No game-written Mounts.json, or stash with an item in it, was \
                   available, and nothing was loaded in the game.",
        samples: &[
            "icarus/account/Riverside.json",
            "icarus/Mounts.json",
            "icarus/account/Characters.json",
            "icarus/account/Profile.json",
            "icarus/account/MetaInventory.json",
            "icarus/account/Loadouts.json",
            "icarus/account/AssociatedProspects_Slot_0.json",
            "icarus/account/Accolades.json",
            "icarus/account/BestiaryData.json",
        ],
    },
    format: "icarus",
    recognises: |_| true,
    describe,
    check_rules,
    summary,
    reads_beside: account::reads_beside,
    ..Game::BLANK
};

/// The child of the root that makes it this file, if it is.
fn content(root: &Place, file: IcarusFile) -> Option<Place> {
    root.iter()
        .find(|child| IcarusFile::with_key(&child.step()) == Some(file))
}

fn is_prospect(root: &Place) -> bool {
    root.at(WORLD).is_some()
}

fn describe(sources: &Sources, game: &mut Description) {
    let root = &sources.root;
    if is_prospect(root) {
        prospect::describe(root, game);
    } else if content(root, IcarusFile::Mounts).is_some() {
        mounts::describe(game);
        game.section("mounts", "Mounts")
            .note("Animals that are out in a world are in its prospect, not here.");
    }
    account::describe(sources, game);
    facts::add_item_catalogue(game);
}

fn check_rules(root: &Place, findings: &mut Findings) {
    let actors: Vec<_> = actor::all(root).collect();
    mounts::check_rules(&actors, findings);
    if is_prospect(root) {
        prospect::check_rules(root, &actors, findings);
        items::check_rules(root, &actors, findings);
    }
    account::check_rules(root, findings);
}

fn summary(root: &Place) -> Summary {
    Summary {
        title: root.text("ProspectInfo/ProspectID"),
        date: date_of_ticks(root.at(&format!("{WORLD}/LastSavedDateTime"))),
        is_minor: !is_prospect(root),
        ..Summary::default()
    }
}
