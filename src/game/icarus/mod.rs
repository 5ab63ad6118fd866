//! Icarus: prospects (worlds), the animals at the station, and the files of an account.
//!
//! | Module | Job |
//! |---|---|
//! | `actor` | The records of a world |
//! | `prospect` | Its settings, players, missions and map |
//! | `items` | Its inventories, and the containers that items carry |
//! | `mounts` | Tamed animals, in a world or in `Mounts.json` |
//! | `account` | The profile, the characters, the stash and the smaller files |
//! | `facts`, `lists`, `talents` | What those share |

mod account;
mod actor;
mod facts;
mod items;
mod lists;
mod mounts;
mod prospect;
mod talents;

use super::{Description, Findings, Game, GameInfo, Location, Sources, Summary, date_of_ticks};
use crate::{format::json::IcarusFile, tree::Place};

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
    let marks = |child: &Place| {
        let key = child.node().name.as_str().unwrap_or_default();
        IcarusFile::with_key(key) == Some(file)
    };
    root.iter().find(marks)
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
    let actors = actor::all(root);
    mounts::check_rules(root, &actors, findings);
    if is_prospect(root) {
        prospect::check_rules(root, &actors, findings);
        items::check_rules(&actors, findings);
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
