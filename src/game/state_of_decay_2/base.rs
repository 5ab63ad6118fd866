//! The base's facilities and outposts, and the radio's commands.

use super::item::names_of;
use super::names::{id_cell, readable};
use crate::game::prelude::*;

pub const FACILITIES: &str = "CommunitySave/BaseSave/FacilitySlotSaves/FacilitySlotSaves/*";
const COMMANDS: &str = "RadioSave/Availability/*";
const STATE: &str = "FacilityState";
const COOLDOWN: &str = "CurrentCooldown";
/// In seconds. No real save shows a cooldown, but none is taken to be longer.
const DAY: f64 = 86_400.0;
const ONLY_COMPLETED: &str = "Every facility in the real saves' bases is completed.";

pub fn facility_name(slot: &Place) -> String {
    let name = tidy(&kit::text(slot, "facility"));
    // What is built in starts with the name of its base.
    match name.split_once("Built In ").or(name.split_once("Builtin ")) {
        Some((_, own)) => own.into(),
        None => readable(&name, &["Heartland DLC", "Simple Upgraded"]),
    }
}

fn complete_all(root: &Place, draft: &mut Draft) -> Result<()> {
    change_each(
        draft,
        ("Finished or repaired", "facility"),
        &root.all(FACILITIES),
        |slot| matches!(&*kit::member(slot, STATE), "Building" | "Damaged"),
        |slot, draft| kit::set(draft, slot, STATE, "Completed"),
    )
}

fn facilities() -> TableOf<Place, Place> {
    let rows = |root: &Place| root.all(FACILITIES);
    let mut table = TableOf::of_places("facilities", "Facilities and outposts", rows);
    table.key(|slot| kit::text(slot, "ID"));
    table.column(Column::text("facility", "Facility"), |slot| {
        id_cell(slot, "facility").named(facility_name(slot))
    });
    table.detail(Column::text("slot", "Slot"), |slot| id_cell(slot, "ID"));
    // The other states come with work in progress, which a setting alone would not start.
    let states = ["Completed", "Damaged"];
    table.column(
        Column::members("state", "State", "EFacilityState::", &states).guess(ONLY_COMPLETED),
        |slot| Cell::at(slot, STATE).named(kit::member(slot, STATE)),
    );
    table.column(Column::text("mod", "Mod"), |slot| {
        names_of(slot.each("ModItems").map(|class| kit::text(&class, "")))
    });
    let complete = Action::new("complete", "Finish and repair all").guess(ONLY_COMPLETED);
    table.action(complete, |root, _, draft| complete_all(root, draft));
    table
}

pub fn reset_radio(root: &Place, draft: &mut Draft) -> Result<()> {
    let mut waiting = root.all(COMMANDS);
    waiting.retain(|command| kit::number(command, COOLDOWN) != 0.0);
    report!(draft, "Radio cooldowns reset: {}", waiting.len());
    let reset = |command| kit::set(draft, command, COOLDOWN, 0.0);
    waiting.iter().try_for_each(reset)
}

fn radio() -> TableOf<Place, Place> {
    let mut table = TableOf::of_places("radio", "Radio", |root: &Place| root.all(COMMANDS));
    table.key(|row| kit::text(row, "CommandID"));
    let command = Column::text("command", "Command");
    table.column(command, |row| id_cell(row, "CommandID"));
    let cooldown = Column::number("cooldown", "Cooldown").display(Display::Duration);
    table.column(cooldown.usual(0.0, DAY), |row| Cell::float(row, COOLDOWN));
    let charges = Column::count("charges", "Charges").usual(0.0, 99.0);
    let charges = charges.guess("No command in the real saves has any.");
    table.column(charges, |row| Cell::int(row, "ExpendableCharges"));
    let reset = Action::new("reset", "Reset cooldowns");
    table.action(reset, |root, _, draft| reset_radio(root, draft));
    table
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("base", "Base");
    section.table(facilities());
    section.table(radio());
}
