//! What players have built and placed: the pieces of building grids, chests and benches.

use super::moving;
use crate::game::icarus::prelude::*;

pub const GRID: &str = "BuildingGrid";
pub const HEALTH: &str = "HealthPercentage";
pub const FULL_HEALTH: f64 = 100.0;

pub fn describe(cache: &ActorCache, game: &mut Description) {
    let shows = |actor: &Actor| actor.kind == GRID || !actor.is_scenery();
    let mut section = game.section("base", "Base");
    actor::note_unread(&mut section, cache, shows);
    section.group("Buildings");
    section.field(Column::number("building-pieces", "Pieces"), |root| {
        Some(pieces(root)?.len())
    });
    section.field(Column::number("damaged-pieces", "Damaged"), |root| {
        Some(pieces(root)?.into_iter().filter(is_damaged).count())
    });
    let buildings = Action::new("repair-buildings", "Repair all buildings");
    section.action(buildings, |root, _, draft| {
        let (pieces, words) = (
            pieces(root).unwrap_or_default(),
            ("Repaired", "building piece"),
        );
        let repair = |piece: &Place, draft: &mut Draft| kit::set(draft, piece, HEALTH, FULL_HEALTH);
        change_each(draft, words, &pieces, is_damaged, repair)
    });
    let objects = Action::new("repair-objects", "Repair all benches and furniture");
    section.action(objects, |root, _, draft| {
        items::repair_all(draft, "placed object", actor::all(root).collect())
    });
    let storage = |root: &Place| items::storage(root, &actor::in_world(root));
    section.table(holder_table("storage", "Chests and benches", storage));
}

pub fn holder_table(
    id: &str,
    label: &str,
    rows: fn(&Place) -> Vec<Holder>,
) -> TableOf<Place, Holder> {
    let mut table = TableOf::of_places(id, label, rows);
    table.key(|holder: &Holder| holder.name.clone());
    table.column(Column::text("name", "Name"), |holder| holder.name.clone());
    table.column(Column::text("contents", "Holds"), contents_cell);
    table.column(moving::column(), |holder| {
        moving::whereabouts(&holder.actor)
    });
    table.table(items::table_of(|holder: &Holder| Some(holder.clone())));
    table
}

fn contents_cell(holder: &Holder) -> Cell {
    let mut names = Vec::new();
    for slot in holder.actor.slots() {
        let name = slot.name();
        if !names.contains(&name) {
            names.push(name);
        }
    }
    if names.is_empty() {
        return Cell::fixed("Nothing");
    }
    Cell::list(&names)
}

/// `None` if the world could not be read.
fn pieces(root: &Place) -> Option<Vec<Place>> {
    let pieces = actor::of_kind(root, GRID).flat_map(|grid| grid.pieces());
    actor::why_unread(root).is_none().then(|| pieces.collect())
}

fn is_damaged(piece: &Place) -> bool {
    piece.number(HEALTH).is_some_and(|now| now < FULL_HEALTH)
}
