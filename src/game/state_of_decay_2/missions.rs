//! Story arcs and missions.

use super::{
    names::full_name,
    people,
    properties::{places, root_of, text},
    world,
};
use crate::{
    game::{Action, Cell, Column, Description, TableOf, tidy},
    tree::Place,
};

pub const ARCS: &str = "StorySave/ArcManagerSave/ActiveArcs/*";
const OPEN_MISSIONS: &str = "LooseMissionSaves/*";
const ARC_CAST: [&str; 2] = [
    "SurvivorID",
    "CastingCollectionSave/CharacterCastingSaves/*/CharacterId",
];
/// Where a map names survivors who have a part in something.
const MAP_CAST: [&str; 3] = [
    "LooseMissionSaves/*/CastingSaves/*/Sponsor/CharacterId",
    "FateMapSave/FateDecks/*/ActiveCastingCollections/*/Sponsor/CharacterId",
    "boonsbanes/CollectionCastingSaves/*/value/CharacterCastingSaves/*/CharacterId",
];
const DROPPED: &str = "Its record is removed. No real save shows what the game makes of that.";

pub fn arc_name(arc: &Place) -> String {
    tidy(text(arc, "ArcName").trim_start_matches("Arc_"))
}

fn names_id(owner: &Place, patterns: &[&str], id: f64) -> bool {
    let mut named = patterns.iter().flat_map(|pattern| places(owner, pattern));
    named.any(|place| place.plain().and_then(|plain| plain.number()) == Some(id))
}

/// The story or mission that a survivor has a part in.
pub fn that_needs(root: &Place, id: f64) -> Option<String> {
    if let Some(arc) = places(root, ARCS)
        .iter()
        .find(|arc| names_id(arc, &ARC_CAST, id))
    {
        return Some(format!("the story {}", arc_name(arc)));
    }
    let maps = places(root, world::MAPS);
    maps.iter().find(|map| names_id(map, &MAP_CAST, id))?;
    Some("a mission".into())
}

fn id_cell(row: &Place, path: &str) -> Cell {
    Cell::at(row, path)
        .read_only()
        .named(tidy(&text(row, path)))
}

fn removable(table: &mut TableOf<Place, Place>, label: &str, name_of: fn(&Place) -> String) {
    table.row_action(
        Action::new("remove", label).guess(DROPPED),
        move |row, _, draft| {
            draft.reports.push(format!("Removed {}", name_of(row)));
            draft.remove(&row.path())
        },
    );
}

fn stories() -> TableOf<Place, Place> {
    let mut table = TableOf::of_places("stories", "Stories under way", |root| {
        Some(places(root, ARCS))
    });
    table.column(Column::text("story", "Story"), |arc| {
        id_cell(arc, "ArcName").named(arc_name(arc))
    });
    table.column(Column::text("survivor", "About"), |arc| {
        let survivor = arc
            .number("SurvivorID")
            .and_then(|id| people::with_id(&root_of(arc), id));
        Cell::fixed(survivor.as_ref().map(full_name).unwrap_or_default())
    });
    table.column(Column::number("done", "Missions done"), |arc| {
        Cell::fixed(arc.each("CompletedArcMissions").count() as f64)
    });
    removable(&mut table, "Abandon", arc_name);
    table
}

fn open_missions() -> TableOf<Place, Place> {
    let mut table = TableOf::of_places("missions", "Open missions and discoveries", |root| {
        Some(world::at_home(root, OPEN_MISSIONS))
    });
    table.column(Column::text("mission", "Mission"), |row| {
        id_cell(row, "MissionId/MissionName")
    });
    table.detail(Column::text("series", "Series"), |row| {
        id_cell(row, "MissionId/AssetName")
    });
    removable(&mut table, "Abandon", |row| {
        tidy(&text(row, "MissionId/MissionName"))
    });
    table
}

fn completed_missions() -> TableOf<Place, Place> {
    let mut table = TableOf::of_places("completed-missions", "Completed missions", |root| {
        Some(places(root, "StorySave/CompletedMissions/*"))
    });
    table.column(Column::text("mission", "Mission"), |row| {
        id_cell(row, "MissionName")
    });
    table.column(Column::text("series", "Series"), |row| {
        id_cell(row, "AssetName")
    });
    removable(&mut table, "Forget", |row| tidy(&text(row, "MissionName")));
    table
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("missions", "Missions");
    section.table(stories());
    section.table(open_missions());
    section.table(completed_missions());
}
