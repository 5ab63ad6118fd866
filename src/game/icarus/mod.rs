//! Icarus: prospects (worlds), the animals at the station, and the files of an account. Each file
//! is JSON, in which a world and an animal are Unreal property lists.
//!
//! | Module | Job |
//! |---|---|
//! | `actor`, `cache`, `position` | The records of a world, and where they stand |
//! | `prospect` | Its settings, players, missions and map |
//! | `items` | Its inventories, and the containers that items carry |
//! | `mounts` | Tamed animals, in a world or in `Mounts.json` |
//! | `account` | The profile, the characters, the stash and the smaller files |
//! | `facts`, `talents`, `prelude` | What those share |
mod account;
mod actor;
mod cache;
mod facts;
mod items;
mod mounts;
mod position;
mod prelude;
mod prospect;
mod talents;

use self::prelude::*;
use super::{Game, GameInfo, Location, Sources, Summary, date_of_ticks};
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
    format: &crate::format::ICARUS,
    recognises: |_| true,
    describe,
    check_rules: account::check_rules,
    summary,
    files: account::files,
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
    let (root, cache) = (&sources.root, ActorCache::default());
    if is_prospect(root) {
        prospect::describe(root, &cache, game);
    } else if content(root, IcarusFile::Mounts).is_some() {
        mounts::describe(&cache, game);
        game.section("mounts", "Mounts")
            .note("Animals that are out in a world are in its prospect, not here.");
    }
    account::describe(sources, game);
    facts::add_item_catalogue(game);
    game.rules(move |root, findings| check_actors(root, &cache.actors(root), findings));
}

fn check_actors(root: &Place, actors: &[Actor], findings: &mut Findings) {
    let roster = Roster::among(root, actors);
    let check_alone = |actor: &Actor, findings: &mut Findings| {
        mounts::check_record(actor, findings);
        prospect::check_record(actor, &roster, findings);
        items::check_record(actor, findings);
    };
    for actor in actors {
        let is_sound = actor.derived.is_sound.get_or_init(|| {
            let mut own = Findings::default();
            check_alone(actor, &mut own);
            own.into_problems().is_empty()
        });
        if !is_sound {
            check_alone(actor, findings);
        }
    }
    mounts::check_links(actors, findings);
    prospect::check_links(root, actors, &roster, findings);
    items::check_links(actors, findings);
}

fn summary(root: &Place) -> Summary {
    Summary {
        title: root.text("ProspectInfo/ProspectID"),
        date: date_of_ticks(root.at(&format!("{WORLD}/LastSavedDateTime"))),
        is_minor: !is_prospect(root),
        ..Summary::default()
    }
}
