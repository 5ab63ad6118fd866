//! Story arcs and missions. Each names the survivors who have a part in it by their ids.

use super::names::{full_name, id_cell};
use super::{people, world};
use crate::game::prelude::*;

pub const ARCS: &str = "StorySave/ArcManagerSave/ActiveArcs/*";
const COMPLETED: &str = "StorySave/CompletedMissions/*";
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

pub fn arc_name(arc: &Place) -> String {
    tidy(kit::text(arc, "ArcName").trim_start_matches("Arc_"))
}

/// The story or mission that a survivor has a part in.
pub fn that_needs(root: &Place, id: f64) -> Option<String> {
    let casts = |owner: &Place, paths: &[&str]| {
        let mut ids = paths.iter().flat_map(|path| owner.all(path));
        ids.any(|named| named.number("") == Some(id))
    };
    if let Some(arc) = root.all(ARCS).iter().find(|arc| casts(arc, &ARC_CAST)) {
        return Some(format!("the story {}", arc_name(arc)));
    }
    let maps = root.all(world::MAPS);
    maps.iter().find(|map| casts(map, &MAP_CAST))?;
    Some("a mission".into())
}

/// A table whose rows are removed by a button with the label `remove`.
fn removable(
    id: &str,
    label: &str,
    remove: &str,
    rows: fn(&Place) -> Vec<Place>,
) -> TableOf<Place, Place> {
    let mut table = TableOf::of_places(id, label, rows);
    let action = Action::new("remove", remove)
        .reports("Removed")
        .guess("Its record is removed. No real save shows what the game makes of that.");
    table.row_action(action, |row, _, draft| kit::remove(draft, row));
    table
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("missions", "Missions");
    let mission = || Column::text("mission", "Mission");
    let series = || Column::text("series", "Series");

    let label = "Stories under way";
    let mut stories = removable("stories", label, "Abandon", |root| root.all(ARCS));
    stories.column(Column::text("story", "Story"), |arc| {
        id_cell(arc, "ArcName").named(arc_name(arc))
    });
    stories.column(Column::text("survivor", "About"), |arc| {
        let id = arc.number("SurvivorID");
        let survivor = id.and_then(|id| people::with_id(&kit::root_of(arc), id));
        survivor.as_ref().map(full_name).unwrap_or_default()
    });
    let done = Column::count("done", "Missions done");
    stories.column(done, |arc| arc.each("CompletedArcMissions").count());
    section.table(stories);

    let rows = |root: &Place| world::at_home(root, "LooseMissionSaves/*");
    let mut open = removable("missions", "Open missions and discoveries", "Abandon", rows);
    open.column(mission(), |row| id_cell(row, "MissionId/MissionName"));
    open.detail(series(), |row| id_cell(row, "MissionId/AssetName"));
    section.table(open);

    let rows = |root: &Place| root.all(COMPLETED);
    let mut completed = removable("completed-missions", "Completed missions", "Forget", rows);
    completed.column(mission(), |row| id_cell(row, "MissionName"));
    completed.column(series(), |row| id_cell(row, "AssetName"));
    section.table(completed);
}
