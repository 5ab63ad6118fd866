//! Icarus: mounts, prospects, characters and the profile.

mod levels;
mod mounts;

use super::{
    Cell, Column, Description, Game, GameInfo, Location, Sources, Summary, TableOf, date_of_ticks,
};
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

fn describe(sources: &Sources, game: &mut Description) {
    let root = &sources.root;
    if root.at(WORLD).is_some() {
        prospect(game);
    }
    if mounts::list(root).is_some() {
        mounts::describe(game);
    }
    if root.at("MetaResources").is_some() {
        game.section("currencies", "Currencies")
            .found_fields(|root| root.each("MetaResources").map(currency).collect());
    }
    if root.at("Characters.json").is_some() {
        let points = |id, label| Column::number(id, label).usual(0.0, i32::MAX.into());
        let mut table = TableOf::at("characters", "Characters", "Characters.json");
        table.column(Column::text("name", "Name"), |character| {
            Cell::at(character, "CharacterName")
        });
        table.column(points("xp", "XP"), |character| Cell::at(character, "XP"));
        table.column(points("xp-debt", "XP debt"), |character| {
            Cell::at(character, "XP_Debt")
        });
        table.column(Column::toggle("dead", "Dead"), |character| {
            Cell::at(character, "IsDead")
        });
        table.column(Column::toggle("abandoned", "Abandoned"), |character| {
            Cell::at(character, "IsAbandoned")
        });
        game.section("characters", "Characters").table(table);
    }
}

fn currency(row: Place) -> (Column, Cell) {
    let name = row.text("MetaRow").unwrap_or_default();
    let column = Column::number(
        &name.to_ascii_lowercase().replace('_', "-"),
        &name.replace('_', " "),
    );
    (column.usual(0.0, i32::MAX.into()), Cell::at(&row, "Count"))
}

/// The settings are stored twice: in the text, and in the world.
fn both(root: &Place, name: &str) -> Cell {
    let path = format!("ProspectInfo/{name}");
    Cell::at(root, &path).mirrored(Cell::at(root, &format!("{WORLD}/{path}")))
}

fn prospect(game: &mut Description) {
    let mut section = game.section("prospect", "Prospect");
    section.field(
        Column::members(
            "difficulty",
            "Difficulty",
            "",
            &["Easy", "Medium", "Hard", "Extreme"],
        ),
        |root| both(root, "Difficulty"),
    );
    section.field(Column::toggle("hardcore", "No respawns"), |root| {
        both(root, "NoRespawns")
    });
    section.field(Column::number("drop-point", "Drop point"), |root| {
        both(root, "SelectedDropPoint")
    });
}
