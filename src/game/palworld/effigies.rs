//! The counts that follow a player's effigies. Version 1.0 has flags and points for each kind,
//! repeats the Lifmunks' where they used to be, and counts all the flags. The lens sets the flags.

use super::world;
use crate::game::prelude::*;

const RECORDS: &str = "SaveData/RecordData";
const BY_KIND: &str = "RelicObtainForInstanceFlagByType";
const FOUND: &str = "RelicBonusExpTableIndex";
const LIFMUNK: &str = "EPalRelicType::CapturePower";
const LIFMUNK_POINTS: &str = "RelicPossessNum";
const POINTS: List = List::typed(
    "RelicPossessNumMap",
    "MapProperty(EnumProperty, IntProperty)",
);

pub fn describe(game: &mut Description) {
    for id in ["effigies/done", "effigy-points"] {
        game.wrap_cells(id, keeping_counts);
        game.wrap_cells(&format!("players/{id}"), keeping_counts);
    }
}

fn keeping_counts(_: Option<&Place>, cell: Cell) -> Cell {
    if !cell.editable {
        return cell;
    }
    cell.clone().changing(move |draft, value| {
        let before = world::files(&kit::root(draft));
        cell.set(draft, value)?;
        for (old, new) in before.iter().zip(world::files(&kit::root(draft))) {
            if !old.node().is_shared_with(new.node())
                && let Some(records) = records_by_kind(&new)
            {
                follow(draft, &records)?;
            }
        }
        Ok(())
    })
}

fn records_by_kind(file: &Place) -> Option<Place> {
    file.at(RECORDS).filter(|own| own.field(BY_KIND).is_some())
}

/// How many flags are set in the maps at a path.
fn count(records: &Place, maps: &str) -> usize {
    let flags = records.all(&format!("{maps}/*/value"));
    flags.iter().filter(|flag| flag.is_true("")).count()
}

fn all_found(records: &Place) -> usize {
    count(records, &format!("{BY_KIND}/*/Flags"))
}

fn repeated_points(records: &Place) -> Option<Place> {
    records.field(POINTS.name)?.at(LIFMUNK)
}

fn follow(draft: &mut Draft, records: &Place) -> Result<()> {
    let unspent = kit::number(records, LIFMUNK_POINTS);
    match repeated_points(records) {
        Some(points) => kit::replace(draft, &points, unspent)?,
        None if unspent == 0.0 => {}
        None => drop(POINTS.push(draft, records, Fields::entry(LIFMUNK, unspent))?),
    }
    kit::put(draft, records, Fields::new().int(FOUND, all_found(records)))
}

pub fn check(file: &Place, findings: &mut Findings) {
    let Some(records) = records_by_kind(file) else {
        return;
    };
    let lifmunks = count(&records, &format!("{BY_KIND}/[Type={LIFMUNK}]/Flags"));
    let unspent = repeated_points(&records).map_or(0.0, |points| kit::number(&points, ""));
    if lifmunks != count(&records, "RelicObtainForInstanceFlag")
        || all_found(&records) != kit::index(&records, FOUND).unwrap_or_default()
        || unspent != kit::number(&records, LIFMUNK_POINTS)
    {
        let message = "A player's effigies are stored twice, and the two do not agree.";
        findings.add("effigies", &records, message);
    }
}
