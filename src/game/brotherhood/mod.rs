//! Assassin's Creed Brotherhood: a .SAV file is one story, and OPTIONS has what all of them share.

mod ezio;
mod options;
mod progress;
mod recruits;
mod training;

use super::{Game, GameInfo, Location, Sources, Summary, date_of_unix, prelude::*};
use crate::format::scimitar;

const STORY: &str = "AssassinSaveGameData";
/// The game's builds are 351759 and 378003. Revelations, which has the same files, is 527016.
const FIRST_LATER_BUILD: f64 = 450_000.0;
const NO_BUILD: f64 = u32::MAX as f64;

pub const GAME: Game = Game {
    info: GameInfo {
        id: "brotherhood",
        title: "Assassin's Creed Brotherhood",
        locations: &[
            Location {
                platform: "Steam and disc",
                path: r"%USERPROFILE%\Saved Games\Assassin's Creed Brotherhood\SAVES",
            },
            Location {
                platform: "Ubisoft Connect, whose .save files may not open",
                path: r"%PROGRAMFILES(X86)%\Ubisoft\Ubisoft Game Launcher\savegames",
            },
        ],
        cloud: "Costumes, rewards and achievements are in the file OPTIONS, beside the stories. \
                Turn off cloud save synchronisation in Ubisoft Connect's settings before you swap \
                files.",
        evidence: "Checked on 21 real PC files, each written back byte for byte. Nothing was \
                   loaded in the game.",
        samples: &["brotherhood/rome/ACBROTHERHOODSAVEGAME0.SAV"],
    },
    format: &crate::format::SCIMITAR,
    recognises,
    describe,
    check_rules,
    summary,
    ..Game::BLANK
};

/// Revelations has fields of the same names with other meanings, so it must not pass for this game.
fn recognises(root: &Place) -> bool {
    match root.number("SaveGame/CodeChangelist") {
        Some(build) if build != NO_BUILD => build < FIRST_LATER_BUILD,
        _ => !scimitar::has_later_type(root),
    }
}

fn summary(root: &Place) -> Summary {
    let seconds = root.number("SaveGame/SaveGameDate");
    let title = match root.at(options::PROFILE) {
        Some(_) => Some("Options: costumes, rewards and achievements".into()),
        None => root.text("SaveGame/SaveGameName"),
    };
    Summary {
        title,
        date: seconds.and_then(|seconds| date_of_unix(seconds as i64)),
        ..Summary::default()
    }
}

fn describe(sources: &Sources, game: &mut Description) {
    if sources.root.at(STORY).is_none() {
        return options::describe(game);
    }
    ezio::describe(game);
    recruits::describe(game);
    progress::describe(game);
}

fn check_rules(root: &Place, findings: &mut Findings) {
    ezio::check(root, findings);
    recruits::check(root, findings);
    progress::check(root, findings);
}

/// A place below the story's root object.
fn in_story(root: &Place, path: &str) -> Option<Place> {
    root.at(STORY)?.at(path)
}
