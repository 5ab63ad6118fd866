//! Games, as data over the tree. A new game is one module here and one line in `GAMES`.

mod brotherhood;
mod cell;
mod icarus;
mod manor_lords;
mod model;
mod sheet;
mod state_of_decay_2;
mod tears_of_the_kingdom;

use std::fmt::Write;

pub use cell::Cell;
pub use model::*;
pub use sheet::Sheet;

use crate::{
    bytes::Result,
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
    pub format: &'static str,
    pub recognises: fn(&Place) -> bool,
    pub describe: fn(&Place, &mut Sheet),
    pub summary: fn(&Place) -> Summary,
    /// Asked on opening, so it must be quicker than `layers`.
    pub has_map: fn(&Place) -> bool,
    pub layers: fn(&Place) -> Vec<Layer>,
    /// For a format that stores names as hashes.
    pub teach_names: fn(&Place, &mut Names),
    /// How many bytes a named blob may have.
    pub capacities: &'static [(&'static str, usize)],
    pub partner: Option<Partner>,
}

/// A second file that records the size of the save's payload.
pub struct Partner {
    pub title: &'static str,
    /// What to tell a user who has not attached it.
    pub why: &'static str,
    pub is_needed: fn(&Place) -> bool,
    pub file_name: fn(&str) -> String,
    /// These three are given the partner's root.
    pub recognises: fn(&Place) -> bool,
    pub payload_bytes: fn(&Place) -> Option<usize>,
    pub update: fn(&Place, usize, &mut Draft) -> Result<()>,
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
        format: "gvas",
        recognises: |_| false,
        describe: |_, _| {},
        summary: |_| Summary::default(),
        has_map: |_| false,
        layers: |_| Vec::new(),
        teach_names: |_, _| {},
        capacities: &[],
        partner: None,
    };
}

pub fn recognise(format: &str, root: &Place) -> Option<&'static Game> {
    GAMES
        .iter()
        .copied()
        .find(|game| game.format == format && (game.recognises)(root))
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

/// An Unreal DateTime as a date and time.
fn date_of_ticks(place: Option<Place>) -> Option<String> {
    const UNIX_EPOCH: i64 = 62_135_596_800;
    date_of_unix(place?.opened().ok()?.value.integer()? / 10_000_000 - UNIX_EPOCH)
}

/// `2024-01-31 18:05:00`, for a time after 1970.
fn date_of_unix(seconds: i64) -> Option<String> {
    let is_leap = |year: i64| year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let (mut days, time) = Some((seconds / 86_400, seconds % 86_400)).filter(|_| seconds > 0)?;
    let mut spend = |length: i64| (days >= length).then(|| days -= length).is_none();
    let year = (1970..10_000).find(|&year| spend(365 + i64::from(is_leap(year))))?;
    let month = [
        31,
        28 + i64::from(is_leap(year)),
        31,
        30,
        31,
        30,
        31,
        31,
        30,
        31,
        30,
        31,
    ]
    .into_iter()
    .position(spend)?;
    let mut date = format!("{year}-{:02}-{:02} ", month + 1, days + 1);
    write!(
        date,
        "{:02}:{:02}:{:02}",
        time / 3600,
        time / 60 % 60,
        time % 60
    )
    .ok()
    .map(|()| date)
}

#[cfg(test)]
mod tests {
    #[test]
    fn dates_count_leap_days() {
        assert_eq!(
            super::date_of_unix(1_709_251_199).unwrap(),
            "2024-02-29 23:59:59"
        );
        assert_eq!(
            super::date_of_unix(1_709_251_200).unwrap(),
            "2024-03-01 00:00:00"
        );
        assert_eq!(super::date_of_unix(0), None);
    }
}
