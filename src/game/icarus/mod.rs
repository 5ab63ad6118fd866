//! Icarus: mounts, prospects, characters and the profile.

mod levels;
mod mounts;

use super::{Cell, Column, Game, GameInfo, Location, Sheet, Summary, date_of_ticks};
use crate::tree::Place;

const WORLD: &str = "ProspectBlob/BinaryBlob";

pub const GAME: Game = Game {
    info: GameInfo {
        id: "icarus",
        title: "Icarus",
        locations: &[Location {
            platform: "Steam",
            path: r"%LOCALAPPDATA%\Icarus\Saved\PlayerData",
        }],
        cloud: "Steam Cloud can undo an edit. Turn it off for the game, or swap files while the game sits at its main menu.",
        evidence: "Checked on three real prospects and the mounts in them. No game-written Mounts.json, Characters.json or Profile.json was available, and nothing was loaded in the game.",
        samples: &["icarus/Mounts.json"],
    },
    format: "icarus",
    recognises: |_| true,
    describe,
    summary: |root| Summary {
        title: root.text("ProspectInfo/ProspectID"),
        date: date_of_ticks(root.at(&format!("{WORLD}/LastSavedDateTime"))),
        ..Summary::default()
    },
    ..Game::BLANK
};

fn describe(root: &Place, sheet: &mut Sheet) {
    if let Some(world) = root.at(WORLD) {
        prospect(root, &world, sheet);
    }
    mounts::describe(root, sheet);
    sheet.group("Currencies");
    for currency in root.each("MetaResources") {
        let name = currency.text("MetaRow").unwrap_or_default();
        let column = Column::number(
            &name.to_ascii_lowercase().replace('_', "-"),
            &name.replace('_', " "),
        )
        .usual(0.0, i32::MAX.into());
        sheet.field(column, Cell::at(&currency, "Count"));
    }
    if let Some(characters) = root.at("Characters.json") {
        let points = |id, label| Column::number(id, label).usual(0.0, i32::MAX.into());
        let columns = vec![
            Column::text("name", "Name"),
            points("xp", "XP"),
            points("xp-debt", "XP debt"),
            Column::toggle("dead", "Dead"),
            Column::toggle("abandoned", "Abandoned"),
        ];
        sheet.table(
            "characters",
            "Characters",
            columns,
            characters.iter(),
            |character| {
                ["CharacterName", "XP", "XP_Debt", "IsDead", "IsAbandoned"]
                    .map(|name| Cell::at(character, name))
                    .into()
            },
        );
    }
}

/// The settings are stored twice: in the text, and in the world.
fn prospect(root: &Place, world: &Place, sheet: &mut Sheet) {
    let both = |name: &str| {
        let path = format!("ProspectInfo/{name}");
        Cell::at(root, &path).mirrored(Cell::at(world, &path))
    };
    sheet.group("Prospect");
    sheet.field(
        Column::members(
            "difficulty",
            "Difficulty",
            "",
            &["Easy", "Medium", "Hard", "Extreme"],
        ),
        both("Difficulty"),
    );
    sheet.field(
        Column::toggle("hardcore", "No respawns"),
        both("NoRespawns"),
    );
    sheet.field(
        Column::number("drop-point", "Drop point"),
        both("SelectedDropPoint"),
    );
}
