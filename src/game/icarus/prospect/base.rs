//! What players have built and placed.

use super::moving;
use crate::{
    bytes::{Result, counted},
    game::{
        Action, Cell, Column, Description, TableOf,
        icarus::{
            actor::{self, Actor, Piece},
            facts,
            items::{self, DURABILITY, Holder},
            lists,
        },
    },
    tree::{Draft, Place},
};

pub const HEALTH: &str = "HealthPercentage";
pub const FULL_HEALTH: f64 = 100.0;

pub fn describe(game: &mut Description) {
    let mut section = actor::section(game, "base", "Base", |actor| {
        actor.kind == "BuildingGrid" || !actor.is_scenery()
    });
    section.group("Buildings");
    section.field(Column::number("building-pieces", "Pieces"), |root| {
        actor::why_unread(root)
            .is_none()
            .then(|| pieces(root).len())
    });
    section.field(Column::number("damaged-pieces", "Damaged"), |root| {
        let damaged = pieces(root).into_iter().filter(is_damaged);
        actor::why_unread(root).is_none().then(|| damaged.count())
    });
    let buildings = Action::new("repair-buildings", "Repair all buildings");
    section.action(buildings, |root, _, draft| repair_buildings(root, draft));
    let objects = Action::new("repair-objects", "Repair all benches and furniture");
    section.action(objects, |root, _, draft| repair_objects(root, draft));

    let mut storage = TableOf::new("storage", "Chests and benches", |root| {
        Some(items::storage(root))
    });
    add_holder_columns(&mut storage);
    section.table(storage);
}

pub fn add_holder_columns(table: &mut TableOf<Place, Holder>) {
    table.path(|holder| holder.actor.record.path());
    table.key(|holder| holder.name.clone());
    table.column(Column::text("name", "Name"), |holder| {
        Cell::fixed(holder.name.as_str())
    });
    table.column(Column::text("contents", "Holds"), contents_cell);
    table.column(Column::text("position", "Position"), |holder| {
        moving::position_cell(Some(&holder.actor))
    });
    table.table(items::table_of(|holder: &Holder| Some(holder.clone())));
}

fn contents_cell(holder: &Holder) -> Cell {
    let mut names = Vec::new();
    for slot in items::stored_slots(&holder.actor.record) {
        let name = facts::item_name(&slot.text("ItemStaticData").unwrap_or_default());
        if !names.contains(&name) {
            names.push(name);
        }
    }
    if names.is_empty() {
        return Cell::fixed("Nothing");
    }
    Cell::list(&names)
}

fn pieces(root: &Place) -> Vec<Piece> {
    let grids = actor::of_kind(root, "BuildingGrid");
    grids.iter().flat_map(Actor::pieces).collect()
}

fn is_damaged(piece: &Piece) -> bool {
    piece
        .place
        .number(HEALTH)
        .is_some_and(|health| health < FULL_HEALTH)
}

fn repair_buildings(root: &Place, draft: &mut Draft) -> Result<()> {
    let pieces = pieces(root);
    let damaged: Vec<_> = pieces.iter().filter(|piece| is_damaged(piece)).collect();
    for piece in &damaged {
        lists::set_at(&piece.place, HEALTH, FULL_HEALTH, draft)?;
    }
    let total = counted(pieces.len(), "building piece");
    draft
        .reports
        .push(format!("Repaired {} of {total}", damaged.len()));
    Ok(())
}

fn repair_objects(root: &Place, draft: &mut Draft) -> Result<()> {
    let (mut repaired, mut total) = (0, 0);
    for actor in actor::all(root) {
        let wear = Cell::of(items::value_of(&actor.record, DURABILITY));
        let full = facts::full_durability(&actor.text("StaticItemDataRowName"));
        let (Some(left), Some(full)) = (wear.value.number(), full) else {
            continue;
        };
        total += 1;
        if left < full {
            wear.set(draft, &full.into())?;
            repaired += 1;
        }
    }
    let total = counted(total, "placed object");
    draft
        .reports
        .push(format!("Repaired {repaired} of {total}"));
    Ok(())
}
