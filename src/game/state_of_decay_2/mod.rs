//! State of Decay 2: community saves, Heartland ones among them, and SaveUser.sav.
//!
//! | Modules | Job |
//! |---|---|
//! | `names`, `world` | The game's texts, and its maps |
//! | `item`, `library`, `holder`, `inventory`, `equipment` | Items, and the slots that hold them |
//! | `people`, `facts`, `skills`, `traits`, `health` | What a survivor is made of |
//! | `roster`, `transfer` | Survivors who come and go |
//! | `sources` | What each section is read from |
//! | `catalogues`, `map`, `rules` | As in every game |
//! | The others | A section each |

mod account;
mod base;
mod catalogues;
mod community;
mod enclaves;
mod equipment;
mod facts;
mod health;
mod holder;
mod inventory;
mod item;
mod library;
mod map;
mod missions;
mod names;
mod people;
mod plague;
mod roster;
mod rules;
mod skills;
mod sources;
mod survivors;
mod traits;
mod transfer;
mod vehicles;
mod world;

use super::{Game, GameInfo, Location, Sources, Summary, class_name, date_of_ticks, prelude::*};

pub const GAME: Game = Game {
    info: GameInfo {
        id: "state-of-decay-2",
        title: "State of Decay 2",
        locations: &[
            Location {
                platform: "Steam, Epic",
                path: r"%LOCALAPPDATA%\StateOfDecay2\Saved",
            },
            Location {
                platform: "Game Pass",
                path: r"%LOCALAPPDATA%\Packages\Microsoft.Dayton_8wekyb3d8bbwe\SystemAppData\wgs",
            },
        ],
        cloud: "Saves sync through the Xbox network. Quit the game and go offline before you swap \
                files, then keep the local copy if asked.",
        evidence: "Checked on four real Game Pass saves of one player. Nothing was loaded in the \
                   game.",
        samples: &["state-of-decay-2/full/SaveGame_Vanilla_0.sav"],
    },
    recognises: |root| class_name(root).starts_with("DaytonSave"),
    describe,
    check_rules: rules::check_all,
    summary: |root| Summary {
        title: root.text("CommunityDisplayName"),
        date: date_of_ticks(root.at("DateLastSaved")),
        is_minor: !has_community(root) && !kit::is_unread(root, ENCLAVE),
        ..Summary::default()
    },
    ..Game::BLANK
};

const ENCLAVE: &str = "CommunitySave/Enclave";

/// An empty slot has a `CommunitySave` too.
fn has_community(root: &Place) -> bool {
    root.at(ENCLAVE).is_some()
}

fn describe(sources: &Sources, game: &mut Description) {
    if class_name(&sources.root) == "DaytonSaveUser" {
        account::describe(game);
    } else if has_community(&sources.root) {
        community::describe(game);
        survivors::describe(game, "Survivors");
        roster::describe(game);
        inventory::describe_locker(game);
        vehicles::describe(game);
        base::describe(game);
        enclaves::describe(game);
        plague::describe(game);
        missions::describe(game);
        game.axes.metres = Some(0.01);
        game.map(map::layers);
    } else {
        let note = if kit::is_unread(&sources.root, ENCLAVE) {
            "The community in this save could not be read."
        } else {
            "This slot is empty: it holds no community. Try another SaveGame file."
        };
        return game.section("status", "Community").note(note);
    }
    sources::describe(game);
    catalogues::describe(game);
}
