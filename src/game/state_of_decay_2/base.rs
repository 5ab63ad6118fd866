//! The base's facilities and outposts, and the radio.

use super::{
    item::name_of,
    names::readable,
    properties::{self, member, places, text},
};
use crate::{
    bytes::{Result, counted},
    game::{Action, Cell, Column, Description, Display, TableOf, tidy},
    tree::{Draft, Place},
};

pub const FACILITIES: &str = "CommunitySave/BaseSave/FacilitySlotSaves/FacilitySlotSaves/*";
const COMMANDS: &str = "RadioSave/Availability/*";
const STATE: &str = "FacilityState";
const COOLDOWN: &str = "CurrentCooldown";
const ONLY_COMPLETED: &str = "Every facility in the real saves' bases is completed.";

pub fn facility_name(slot: &Place) -> String {
    let name = tidy(&text(slot, "facility"));
    // What is built in starts with the name of its base.
    match name.split_once("Built In ").or(name.split_once("Builtin ")) {
        Some((_, own)) => own.into(),
        None => readable(&name, &["Heartland DLC", "Simple Upgraded"]),
    }
}

fn complete_all(root: &Place, draft: &mut Draft) -> Result<()> {
    let all = places(root, FACILITIES);
    let mut completed = 0;
    for slot in &all {
        let is_unfinished = matches!(member(slot, STATE).as_str(), "Building" | "Damaged");
        if is_unfinished {
            properties::set(draft, slot, STATE, "EFacilityState::Completed")?;
            completed += 1;
        }
    }
    draft.reports.push(format!(
        "Finished or repaired {completed} of {}",
        counted(all.len(), "facility")
    ));
    Ok(())
}

fn facilities() -> TableOf<Place, Place> {
    let mut table = TableOf::of_places("facilities", "Facilities and outposts", |root| {
        Some(places(root, FACILITIES))
    });
    table.key(|slot| text(slot, "ID"));
    table.column(Column::text("facility", "Facility"), |slot| {
        Cell::at(slot, "facility")
            .read_only()
            .named(facility_name(slot))
    });
    table.detail(Column::text("slot", "Slot"), |slot| {
        Cell::at(slot, "ID")
            .read_only()
            .named(tidy(&text(slot, "ID")))
    });
    // The other states come with work in progress, which a setting alone would not start.
    let states = ["Completed", "Damaged"];
    table.column(
        Column::members("state", "State", "EFacilityState::", &states).guess(ONLY_COMPLETED),
        |slot| Cell::at(slot, STATE).named(member(slot, STATE)),
    );
    table.column(Column::text("mod", "Mod"), |slot| {
        match slot.text("ModItems/0") {
            Some(class) => Cell::fixed(name_of(&class)),
            None => Cell::default(),
        }
    });
    table.action(
        Action::new("complete", "Finish and repair all").guess(ONLY_COMPLETED),
        |root, _, draft| complete_all(root, draft),
    );
    table
}

pub fn reset_radio(root: &Place, draft: &mut Draft) -> Result<()> {
    let mut reset = 0;
    for command in places(root, COMMANDS) {
        if command
            .number(COOLDOWN)
            .is_some_and(|seconds| seconds != 0.0)
        {
            properties::set(draft, &command, COOLDOWN, 0.0)?;
            reset += 1;
        }
    }
    draft
        .reports
        .push(format!("Radio cooldowns reset: {reset}"));
    Ok(())
}

fn radio() -> TableOf<Place, Place> {
    let mut table = TableOf::of_places("radio", "Radio", |root| Some(places(root, COMMANDS)));
    table.key(|command| text(command, "CommandID"));
    table.column(Column::text("command", "Command"), |command| {
        Cell::at(command, "CommandID")
            .read_only()
            .named(tidy(&text(command, "CommandID")))
    });
    table.column(
        Column::number("cooldown", "Cooldown").display(Display::Duration),
        |command| Cell::float(command, COOLDOWN),
    );
    table.column(
        Column::number("charges", "Charges")
            .usual(0.0, 99.0)
            .guess("No command in the real saves has any."),
        |command| Cell::int(command, "ExpendableCharges"),
    );
    table.action(Action::new("reset", "Reset cooldowns"), |root, _, draft| {
        reset_radio(root, draft)
    });
    table
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("base", "Base");
    section.table(facilities());
    section.table(radio());
}
