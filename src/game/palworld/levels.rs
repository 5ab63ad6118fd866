//! A character's level and experience, each of which follows the other.

use super::world;
use crate::game::prelude::*;

static EXPERIENCE: DataTable = data_table!("palworld/experience.tsv");

pub fn describe(game: &mut Description) {
    for table in ["pals", "players", "storage", "dimensional"] {
        game.wrap_cells(&format!("{table}/level"), |row, cell| {
            linked(row, cell, follow_level)
        });
        game.wrap_cells(&format!("{table}/exp"), |row, cell| {
            linked(row, cell, follow_experience)
        });
    }
}

fn linked(row: Option<&Place>, cell: Cell, follow: fn(&mut Draft, &Place) -> Result<()>) -> Cell {
    let Some(row) = row.cloned() else { return cell };
    cell.on_change(move |draft, _| follow(draft, &kit::current(draft, &row)?))
}

pub fn level(parameters: &Place) -> usize {
    kit::index(parameters, "Level").unwrap_or(1)
}

fn experience(parameters: &Place) -> f64 {
    // A 64-bit integer is read as text.
    kit::text(parameters, "Exp").parse().unwrap_or_default()
}

/// The experience with which each of a character's levels starts. Version 1.0 gave players a new
/// curve, and marks those that it has moved to it.
fn curve(character: &Place, parameters: &Place) -> impl Iterator<Item = f64> + use<> {
    let has_roles = || world::guild_of(character).is_some_and(|own| own.field("Roles").is_some());
    let heading = if !world::is_player(parameters) {
        "pal"
    } else if kit::number(parameters, "ExpTableMigrationVersion") > 0.0 || has_roles() {
        "player"
    } else {
        "early-player"
    };
    (EXPERIENCE.records()).map_while(move |record| record.number(heading))
}

pub fn level_by_experience(character: &Place, parameters: &Place) -> usize {
    let experience = experience(parameters);
    let reached = curve(character, parameters).take_while(|start| *start <= experience);
    reached.count().max(1)
}

fn follow_level(draft: &mut Draft, character: &Place) -> Result<()> {
    let parameters = world::parameters(character)?;
    let index = (kit::whole(&parameters, "Level").unwrap_or(1) as usize).wrapping_sub(1);
    let Some(start) = curve(character, &parameters).nth(index) else {
        let levels = curve(character, &parameters).count();
        bail!(
            InvalidValue,
            "expected a level from 1 to {levels}, since the experience of no other is known"
        );
    };
    let type_name = match world::is_early(character) {
        true => "IntProperty",
        false => "Int64Property",
    };
    let experience = Fields::new().property("Exp", type_name, start);
    kit::put(draft, &parameters, experience)
}

fn follow_experience(draft: &mut Draft, character: &Place) -> Result<()> {
    let parameters = world::parameters(character)?;
    if experience(&parameters) < 0.0 {
        bail!(InvalidValue, "experience cannot be negative");
    }
    let reached = level_by_experience(character, &parameters);
    if reached == level(&parameters) {
        return Ok(());
    }
    let type_name = match world::is_early(character) {
        true => "IntProperty",
        false => "ByteProperty(None)",
    };
    report!(draft, "That is level {reached}");
    let level = Fields::new().property("Level", type_name, reached);
    kit::put(draft, &parameters, level)
}
