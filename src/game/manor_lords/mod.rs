//! Manor Lords: a world, and the descriptor that the load menu reads.
//!
//! No real save was available, so nothing here depends on a field's presence, place or case.

mod buildings;
mod descriptor;
mod export;
mod goods;
mod land;
mod map;
mod people;
mod regions;
mod resources;
mod rules;
mod stock;

use super::{
    Action, Cell, Column, Description, Display, Game, GameInfo, Location, SectionOf, Sources,
    Summary, TableOf, class_name, date_of_ticks, kit, member_name,
};
use crate::tree::Place;

pub const GAME: Game = Game {
    info: GameInfo {
        id: "manor-lords",
        title: "Manor Lords",
        locations: &[
            Location {
                platform: "Steam, GOG, Epic",
                path: r"%LOCALAPPDATA%\ManorLords\Saved\SaveGames",
            },
            Location {
                platform: "Game Pass",
                path: concat!(
                    r"%LOCALAPPDATA%\Packages\HoodedHorse.ManorLords_znaey1dw2bdpr",
                    r"\SystemAppData\wgs"
                ),
            },
        ],
        cloud: "Quit the game and turn off cloud saves for it while you swap files, or the old \
                save may come back.",
        evidence: "No real Manor Lords save was available. Support rests on the game's class \
                   definitions and on synthetic saves, and nothing was loaded in the game.",
        samples: &[
            "manor-lords/full/saveGame_0.sav",
            "manor-lords/full/saveGame_0_descr.sav",
        ],
    },
    recognises: |root| is_world(root) || is_descriptor(root),
    describe,
    check_rules: rules::check,
    summary: |root| Summary {
        title: root.text("saveName"),
        date: date_of_ticks(root.at("date")),
        is_caption: is_descriptor(root),
        ..Summary::default()
    },
    partner: Some(descriptor::PARTNER),
    ..Game::BLANK
};

fn is_world(root: &Place) -> bool {
    class_name(root).eq_ignore_ascii_case("MLSaveGame")
}

fn is_descriptor(root: &Place) -> bool {
    class_name(root).eq_ignore_ascii_case("MLSaveGameDescr")
}

fn describe(sources: &Sources, game: &mut Description) {
    if is_descriptor(&sources.root) {
        return descriptor::describe(game);
    }
    status(game);
    regions::describe(game);
    goods::describe(game);
    buildings::describe(game);
    resources::describe(game);
    people::describe(game);
    game.axes.metres = Some(0.01);
    game.map(map::layers);
}

fn status(game: &mut Description) {
    let mut section = section(
        game,
        "status",
        "Status",
        &[land::LORDS, "day", "Year", "daysUntilNextRaid"],
    );
    section.group("Your lord");
    let mut of_player = |property: &'static str, column: Column| {
        section.field(column, move |root| match land::player(root) {
            Some(player) => Cell::int(&player, property),
            None => Cell::default(),
        });
    };
    let amount = |id, label| Column::count(id, label).usual(0.0, 1e6);
    // A lord may be in debt.
    of_player("treasury", amount("treasury", "Treasury").signed());
    of_player("influence", amount("influence", "Influence"));
    of_player("favour", amount("favour", "King's favour"));
    section.group("Time");
    section.field(
        Column::number("day", "Day of the year").usual(0.0, 365.0),
        |root| Cell::int(root, "day"),
    );
    section.field(
        Column::number("year", "Year")
            .display(Display::Id)
            .at_least(0.0)
            .usual(0.0, 9999.0),
        |root| Cell::int(root, "Year"),
    );
    section.field(
        Column::number("days-to-raid", "Next raid in")
            .unit("days")
            .usual(0.0, 3650.0),
        |root| Cell::int(root, "daysUntilNextRaid"),
    );
    section.download(
        Action::new("short-json", "Export JSON without the grids")
            .note("It is for reading, and cannot be turned back into a save."),
        export::without_grids,
    );
}

/// A section that is shown from these fields of the world, and says if one could not be read.
fn section<'a>(
    game: &'a mut Description,
    id: &str,
    label: &str,
    sources: &'static [&str],
) -> SectionOf<'a> {
    let mut section = game.section(id, label);
    section.requires(move |root| {
        let name = sources.iter().find(|name| kit::is_unread(root, name))?;
        Some(format!(
            "The save's {name} could not be read, so this is not complete and cannot be changed."
        ))
    });
    section
}

/// A table of one of the world's lists, which the engine leaves out when it is empty.
fn list(id: &str, label: &str, name: &'static str) -> TableOf<Place, Place> {
    TableOf::of_places(id, label, move |root: &Place| {
        Some(root.each(name).collect())
    })
}

/// An enum's member. The engine leaves out the first one.
fn member_or(parent: &Place, name: &str, first: &str) -> String {
    match parent.text(name) {
        Some(qualified) => member_name(&qualified).into(),
        None => first.into(),
    }
}

fn custom_name(place: &Place) -> Cell {
    Cell::property(place, "CustomName", "StrProperty")
}
