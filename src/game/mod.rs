//! Games, as descriptions over the tree. A new game is one module here and one line in `GAMES`.
//!
//! | Module | Job |
//! |---|---|
//! | `description`, `cell` | How a game says what it has, and where each value is |
//! | `prelude` | The names that most of a game's files use |
//! | `catalogue`, `data` | Names and numbers from outside the save |
//! | `rules` | What must stay in step |
//! | `lens` | A description from a JSON file |
//! | `extension` | Rust that adds linked edits and rules to a shipped lens |
//! | `sheet` | A description bound to a save, and its `@` ids |
//! | `model` | What the page and the command line are told |

mod brotherhood;
mod catalogue;
mod cell;
mod data;
mod dates;
mod description;
pub mod export;
pub mod extension;
#[cfg(all(feature = "fetched-data", target_arch = "wasm32"))]
pub mod fetched;
mod file_pattern;
mod form;
mod general;
mod icarus;
pub(crate) mod kit;
pub mod lens;
mod manor_lords;
mod matching;
mod model;
mod palworld;
mod prelude;
pub mod rules;
mod sheet;
mod state_of_decay_2;
mod tears_of_the_kingdom;

use catalogue::tidy;
pub use catalogue::{Catalogue, CatalogueEntry};
pub use cell::Cell;
use cell::expect_number;
use data::DataTable;
use dates::{date_of_ticks, date_of_unix};
pub use description::{Description, Sources};
use description::{SectionOf, TableOf};
pub use file_pattern::FilePattern;
pub use model::*;
use rules::Findings;
pub use sheet::Sheet;

use crate::{
    bytes::Result,
    format::{FormatRow, GVAS},
    tree::{Draft, Names, Place},
};

const GAMES: &[&Game] = &[
    &manor_lords::GAME,
    &state_of_decay_2::GAME,
    &icarus::GAME,
    &brotherhood::GAME,
    &tears_of_the_kingdom::GAME,
];

/// Each function is given the root of the tree.
pub struct Game {
    pub info: GameInfo,
    pub format: &'static FormatRow,
    /// It may not use a data file, which the page fetches only once it knows the game.
    pub recognises: fn(&Place) -> bool,
    pub describe: fn(&Sources, &mut Description),
    pub check_rules: fn(&Place, &mut Findings),
    pub summary: fn(&Place) -> Summary,
    /// For a format that stores names as hashes.
    pub teach_names: fn(&Place, &mut Names),
    /// How many bytes a named blob may have.
    pub capacities: &'static [(&'static str, usize)],
    pub partner: Option<Partner>,
    /// The other files that are edited together with this one.
    pub files: fn(&Place) -> Vec<FilePattern>,
    /// If a second save, whose root comes second, adds to this one's view: what to tell the user.
    /// That save is only read, and `describe` finds it among its sources.
    pub reads_beside: fn(&Place, &Place) -> Option<&'static str>,
}

/// A second file that records the size of the save's payload.
pub struct Partner {
    pub title: &'static str,
    /// What to tell a user who has not attached it.
    pub why: &'static str,
    pub is_needed: fn(&Place) -> bool,
    pub file_name: fn(&str) -> String,
    /// The rest are given the partner's root.
    pub recognises: fn(&Place) -> bool,
    pub payload_bytes: fn(&Place) -> Option<usize>,
    pub update: fn(&Place, usize, &mut Draft) -> Result<()>,
    /// Makes it describe a save that is written under this file name.
    pub follow_name: fn(&Place, &str, &mut Draft) -> Result<()>,
}

impl Game {
    /// A game with nothing, for filling in the parts that a real one does not have.
    const BLANK: Self = Self {
        info: GameInfo {
            id: "",
            title: "",
            locations: &[],
            cloud: "",
            evidence: "",
            samples: &[],
        },
        format: &GVAS,
        recognises: |_| false,
        describe: |_, _| {},
        check_rules: |_, _| {},
        summary: |_| Summary::default(),
        teach_names: |_, _| {},
        capacities: &[],
        partner: None,
        files: |_| Vec::new(),
        reads_beside: |_, _| None,
    };
}

pub fn recognise(format: &FormatRow, root: &Place) -> Result<Option<&'static Game>> {
    let is_its_game = |game: &&Game| game.format == format && (game.recognises)(root);
    let game = GAMES.iter().copied().find(is_its_game);
    match game {
        Some(game) if data::load(game.info.id, game.info.title)? => Ok(Some(game)),
        _ => Ok(None),
    }
}

/// The games that have named fields.
pub fn games() -> Vec<GameInfo> {
    GAMES.iter().map(|game| game.info.clone()).collect()
}

/// The last part of an Unreal save's class path.
fn class_name(root: &Place) -> String {
    let class = root.text("$header/className").unwrap_or_default();
    class.rsplit(['.', '/']).next().unwrap_or_default().into()
}

/// `Hero` for `EStanding::Hero`.
fn member_name(qualified: &str) -> &str {
    qualified.rsplit("::").next().unwrap_or(qualified)
}
