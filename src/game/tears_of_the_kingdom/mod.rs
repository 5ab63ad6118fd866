//! The Legend of Zelda: Tears of the Kingdom.
//!
//! A save slot has four files, of which progress.sav is the game itself: some 30,700 flags in one
//! flat list. Anything with several parts, such as a weapon or a horse, is a slot of parallel
//! arrays. Each module keeps its rules beside its edits.

mod abilities;
mod autobuild;
mod blueprint;
mod caption;
mod completion;
mod facts;
mod footprint;
mod game_data;
mod markers;
mod names;
mod pouches;
mod quests;
mod slots;
mod status;
mod world;

use super::{Game, GameInfo, Location, Sources, Summary, prelude::*};

/// The list of 64-bit keys, each of which marks an object in the world.
const KEYS: &str = "Game";

/// One of the game's five files.
struct FileKind {
    /// The last entry of a file is named for it.
    last_entry: &'static str,
    /// Other games use the container, and may have an "Option" file of their own.
    own_flag: &'static str,
}

const PROGRESS: FileKind = FileKind {
    last_entry: KEYS,
    own_flag: "PlayerStatus.CurrentRupee",
};
const CAPTION: FileKind = FileKind {
    last_entry: "Caption",
    own_flag: caption::SCREENSHOT,
};
const FOOTPRINT: FileKind = FileKind {
    last_entry: "Footprint",
    own_flag: footprint::TRACK,
};
const OPTION: FileKind = FileKind {
    last_entry: "Option",
    own_flag: "OptionData.IsUseGyro",
};
const RELATED: FileKind = FileKind {
    last_entry: "DirectFileSaveRelated",
    own_flag: "DirectFileSaveRelated",
};

impl FileKind {
    fn is(&self, root: &Place) -> bool {
        root.at(self.last_entry).is_some() && root.at(self.own_flag).is_some()
    }
}

pub const GAME: Game = Game {
    info: GameInfo {
        id: "tears-of-the-kingdom",
        title: "Tears of the Kingdom",
        locations: &[Location {
            platform: "A save backup from your Switch",
            path: "slot_00/progress.sav",
        }],
        cloud: "Open the whole backup folder to see which of its six slots is the newest. Turn off \
                automatic save-data download before you restore it.",
        evidence: "Checked on 12 real files of two game versions, each written back byte for byte. \
                   Nothing was loaded in the game.",
        samples: &[
            "tears-of-the-kingdom/slot_00/progress.sav",
            "tears-of-the-kingdom/slot_00/caption.sav",
            "tears-of-the-kingdom/slot_00/footprint.sav",
        ],
    },
    format: &crate::format::GAMEDATA,
    recognises,
    describe,
    check_rules,
    summary,
    teach_names: names::teach,
    capacities: &[
        (caption::SCREENSHOT, 10_240),
        (autobuild::BLOBS, blueprint::BYTES),
        ("FigureInfo.Body", 17_304),
        ("FigureInfo.Header", 104),
    ],
    reads_beside,
    ..Game::BLANK
};

fn recognises(root: &Place) -> bool {
    let kinds = [PROGRESS, CAPTION, FOOTPRINT, OPTION, RELATED];
    kinds.iter().any(|kind| kind.is(root))
}

fn summary(root: &Place) -> Summary {
    Summary {
        title: caption::place_name(root),
        date: caption::date(root),
        thumbnail: root.at(caption::SCREENSHOT).map(|picture| picture.path()),
        is_caption: CAPTION.is(root),
        is_minor: !PROGRESS.is(root),
        is_companion: FOOTPRINT.is(root),
    }
}

fn reads_beside(root: &Place, other: &Place) -> Option<&'static str> {
    let fits = PROGRESS.is(root) && FOOTPRINT.is(other);
    fits.then_some("The map now shows the path that Link has walked.")
}

fn check_rules(root: &Place, findings: &mut Findings) {
    if PROGRESS.is(root) {
        status::check(root, findings);
        pouches::check(root, findings);
        abilities::check(root, findings);
        completion::check(root, findings);
        markers::check(root, findings);
        autobuild::check(root, findings);
    }
}

/// Versions and mods differ in which flags they have, so a missing one is passed over.
fn set_flag(draft: &mut Draft, flag: &str, value: impl Into<New>) -> Result<()> {
    kit::set(draft, &kit::root(draft), flag, value)
}

fn describe(sources: &Sources, game: &mut Description) {
    let root = &sources.root;
    if PROGRESS.is(root) {
        world::describe_map(game);
        status::describe(game);
        pouches::describe(root, game);
        abilities::describe(root, game);
        quests::describe(root, game);
        completion::describe(game);
        markers::describe(root, game);
        autobuild::describe(root, game);
        if let Some(walked) = sources.beside.first() {
            footprint::describe_beside(walked.clone(), game);
        }
    } else if CAPTION.is(root) {
        caption::describe(game);
    } else if FOOTPRINT.is(root) {
        footprint::describe(game);
        world::describe_map(game);
    }
    if let Some(list) = &sources.game_data {
        game_data::describe(list, game);
    }
}
