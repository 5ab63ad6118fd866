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

use super::{Game, GameInfo, Location, Sources, Summary, class_name, date_of_ticks, prelude::*};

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
    let sources = &[land::LORDS, "day", "Year", "daysUntilNextRaid"];
    let mut section = section(game, "status", "Status", sources);
    let up_to = |greatest, id, label| Column::count(id, label).usual(0.0, greatest);
    let of_player = |name| move |root: &Place| Some(Cell::int(&land::player(root)?, name));
    section.group("Your lord");
    // A lord may be in debt.
    let treasury = up_to(1e6, "treasury", "Treasury").signed();
    section.field(treasury, of_player("treasury"));
    section.field(up_to(1e6, "influence", "Influence"), of_player("influence"));
    section.field(up_to(1e6, "favour", "King's favour"), of_player("favour"));
    let int = |name| move |root: &Place| Cell::int(root, name);
    section.group("Time");
    section.field(up_to(365.0, "day", "Day of the year"), int("day"));
    let year = up_to(9999.0, "year", "Year").display(Display::Id);
    section.field(year.at_least(0.0), int("Year"));
    let raid = up_to(3650.0, "days-to-raid", "Next raid in").unit("days");
    section.field(raid, int("daysUntilNextRaid"));
    let export = Action::new("short-json", "Export JSON without the grids")
        .note("It is for reading, and cannot be turned back into a save.");
    section.download(export, export::without_grids);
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
        let outcome = "so this is not complete and cannot be changed";
        Some(format!("The save's {name} could not be read, {outcome}."))
    });
    section
}

/// An enum's member. The engine leaves out the first one.
fn member_or(parent: &Place, name: &str, first: &str) -> String {
    let stored = parent.at(name).map(|_| kit::member(parent, name));
    stored.unwrap_or_else(|| first.into())
}

/// A member of one of the game's enums, by its number, as it is spelt there but for spaces.
fn spelling(members: &'static DataTable, id: i64) -> String {
    match members.find(&id.to_string()) {
        Some(known) => known.text("member").replace('_', " "),
        None => format!("Unknown ({id})"),
    }
}

fn custom_name(thing: &impl AsRef<Place>) -> Cell {
    Cell::property(thing.as_ref(), "CustomName", "StrProperty")
}

fn name_or(thing: &Place, default: String) -> String {
    let name = thing.text("CustomName").filter(|name| !name.is_empty());
    name.unwrap_or(default)
}
