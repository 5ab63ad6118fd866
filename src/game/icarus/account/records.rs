//! The smaller files: loadouts, the prospects that a character is in, accolades and the bestiary.

use super::{amount, stash};
use crate::{
    bytes::{Result, bail, counted},
    format::json::IcarusFile,
    game::{
        Action, Cell, Column, Description, TableOf,
        icarus::{content, lists},
        tidy,
    },
    tree::{Draft, Place},
};

fn prospect_cell(entry: &Place) -> Cell {
    match entry.at("AssociatedProspect/ProspectID") {
        Some(name) => Cell::of(Some(name)).read_only(),
        None => Cell::fixed("An unknown prospect").shown_at(entry),
    }
}

/// The row of one of the game's tables that a handle points at.
fn row_cell(entry: &Place, handle: &str) -> Cell {
    let cell = Cell::at(entry, &format!("{handle}/RowName")).read_only();
    if !cell.exists() {
        return cell;
    }
    let name = tidy(&cell.value.to_string());
    cell.named(name)
}

pub fn describe_loadouts(game: &mut Description) {
    let mut table = TableOf::at("loadouts", "Loadouts", "Loadouts");
    table.column(Column::text("prospect", "Prospect"), prospect_cell);
    table.column(Column::number("slot", "Character slot"), |loadout| {
        Cell::at(loadout, "ChrSlot").read_only()
    });
    table.column(
        Column::text("envirosuit", "Envirosuit"),
        |loadout| match loadout.at("EnviroSuit") {
            Some(suit) => Cell::fixed(stash::name_of(&suit)).shown_at(&suit),
            None => Cell::default(),
        },
    );
    let insured = Column::toggle("insured", "Insured")
        .note("Insured gear can be claimed back from a prospect whose host is away.");
    table.column(insured, |loadout| Cell::at(loadout, "bInsured"));
    table.table(stash::item_table("items", "Items", "MetaItems"));
    table.action(Action::new("insure-all", "Insure all"), |root, _, draft| {
        let total = counted(root.each("Loadouts").count(), "loadout");
        let lacks_it =
            |loadout: &Place| loadout.at("bInsured").is_some() && !loadout.is_true("bInsured");
        let uninsured: Vec<_> = root.each("Loadouts").filter(lacks_it).collect();
        for loadout in &uninsured {
            lists::set_at(loadout, "bInsured", true, draft)?;
        }
        draft
            .reports
            .push(format!("Insured {} of {total}", uninsured.len()));
        Ok(())
    });
    game.section("loadouts", "Loadouts").table(table);
}

pub fn describe_prospects(game: &mut Description) {
    let mut table =
        TableOf::of_places("prospects", "Prospects that this character is in", |root| {
            Some(
                content(root, IcarusFile::AssociatedProspects)?
                    .iter()
                    .collect(),
            )
        });
    table.column(Column::text("prospect", "Prospect"), prospect_cell);
    let free = Action::new("remove", "Free the character")
        .note("For a character that is stuck in a world that is gone. The world is not changed.");
    table.row_action(free, |entry, _, draft| {
        let name = prospect_cell(entry).value;
        draft
            .reports
            .push(format!("Freed the character from {name}"));
        draft.remove(&entry.path())
    });
    game.section("prospects", "Prospects").table(table);
}

const ACCOLADES: &str = "CompletedAccolades";

pub fn describe_accolades(game: &mut Description) {
    let mut table = TableOf::at("accolades", "Accolades", ACCOLADES);
    table.column(Column::text("accolade", "Accolade"), |entry| {
        row_cell(entry, "Accolade")
    });
    table.column(Column::text("completed", "Completed"), |entry| {
        Cell::at(entry, "TimeCompleted").read_only()
    });
    table.column(Column::text("prospect", "Prospect"), |entry| {
        Cell::at(entry, "ProspectID").read_only()
    });
    let add = Action::new("add", "Add an accolade")
        .asks("The accolade's id")
        .guess("No list of accolades was available, so the id is not checked.");
    table.action(add, |root, id, draft| {
        add_like_last(root, ACCOLADES, "Accolade", id, draft)?;
        Ok(())
    });
    table.row_action(Action::new("remove", "Remove"), |entry, _, draft| {
        let name = row_cell(entry, "Accolade").name.unwrap_or_default();
        draft.reports.push(format!("Removed {name}"));
        draft.remove(&entry.path())
    });
    game.section("accolades", "Accolades").table(table);
}

pub fn describe_bestiary(game: &mut Description) {
    let mut animals = bestiary_table("bestiary", "Animals", "BestiaryTracking");
    let add = Action::new("add", "Add an animal")
        .asks("The id of the animal's group")
        .guess("No list of the bestiary's groups was available, so the id is not checked.");
    animals.action(add, |root, id, draft| {
        let entry = add_like_last(root, "BestiaryTracking", "BestiaryGroup", id, draft)?;
        lists::set_at(&entry, "NumPoints", 0.0, draft)
    });
    let mut section = game.section("bestiary", "Bestiary");
    section.table(animals);
    section.table(bestiary_table("fish", "Fish", "FishTracking"));
}

/// What a fish's entry calls its handle is not known, so the first one is taken.
fn bestiary_table(id: &str, label: &str, list: &str) -> TableOf<Place, Place> {
    let mut table = TableOf::at(id, label, list);
    table.column(Column::text("name", "Name"), |entry| {
        match entry.iter().find(|member| member.at("RowName").is_some()) {
            Some(handle) => row_cell(entry, &handle.step()),
            None => Cell::default(),
        }
    });
    table.column(amount("points", "Points"), |entry| {
        Cell::at(entry, "NumPoints")
    });
    table
}

/// Appends a copy of a list's last entry, whose handle points at the row `id`.
fn add_like_last(
    root: &Place,
    list: &str,
    handle: &str,
    id: &str,
    draft: &mut Draft,
) -> Result<Place> {
    let (id, key) = (id.trim(), format!("{handle}/RowName"));
    if id.is_empty() {
        bail!(InvalidValue, "give the id to add");
    }
    if lists::named(root, list, &key, id).is_some() {
        bail!(InvalidValue, "{id} is already listed");
    }
    let model = root
        .each(list)
        .filter(|entry| entry.at(&key).is_some())
        .last();
    let (Some(list), Some(model)) = (root.at(list), model) else {
        bail!(
            Unsupported,
            "the list is empty, so nothing shows how the game writes an entry"
        );
    };
    let entry = lists::append(&list, model.node().clone(), draft)?;
    lists::set_at(&entry, &key, id, draft)?;
    draft.reports.push(format!("Added {}", tidy(id)));
    Ok(entry)
}
