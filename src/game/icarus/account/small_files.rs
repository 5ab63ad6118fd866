//! Loadouts, the prospects that a character is in, accolades and the bestiary: each a list of
//! objects. An object names a row of one of the game's tables by a handle, `{"RowName": …}`.

use super::{amount, stash};
use crate::{format::json::IcarusFile, game::icarus::prelude::*};

const ACCOLADES: &str = "CompletedAccolades";
const ANIMALS: &str = "BestiaryTracking";

fn prospect_cell(entry: &Place) -> Cell {
    match entry.at("AssociatedProspect/ProspectID") {
        Some(name) => Cell::of(name).read_only(),
        None => Cell::fixed("An unknown prospect").shown_at(entry),
    }
}

/// The row that an entry's first handle points at. What a fish calls its handle is not known.
fn handle_cell(entry: &Place) -> Option<Cell> {
    let cell = Cell::of(entry.iter().find_map(|member| member.at("RowName"))?);
    let name = tidy(&cell.value.to_string());
    Some(cell.read_only().named(name))
}

pub fn describe_loadouts(game: &mut Description) {
    let mut table = TableOf::at("loadouts", "Loadouts", "Loadouts");
    table.column(Column::text("prospect", "Prospect"), prospect_cell);
    let slot = Column::number("slot", "Character slot").read_only();
    table.column_at(slot, "ChrSlot");
    table.column(Column::text("envirosuit", "Envirosuit"), |loadout| {
        let suit = loadout.at("EnviroSuit")?;
        Some(Cell::fixed(stash::name_of(&suit)).shown_at(&suit))
    });
    let insured = Column::toggle("insured", "Insured")
        .note("Insured gear can be claimed back from a prospect whose host is away.");
    table.column_at(insured, "bInsured");
    table.table(stash::item_table("items", "Items", "MetaItems"));
    table.action(Action::new("insure-all", "Insure all"), |root, _, draft| {
        let loadouts = root.all("Loadouts/*");
        let lacks_it = |row: &Place| Cell::at(row, "bInsured").value == false.into();
        let insure = |row: &Place, draft: &mut Draft| kit::set(draft, row, "bInsured", true);
        change_each(draft, ("Insured", "loadout"), &loadouts, lacks_it, insure)
    });
    game.section("loadouts", "Loadouts").table(table);
}

pub fn describe_prospects(game: &mut Description) {
    let list = |root: &Place| content(root, IcarusFile::AssociatedProspects);
    let mut table = TableOf::of_list("prospects", "Prospects that this character is in", list);
    table.column(Column::text("prospect", "Prospect"), prospect_cell);
    let free = Action::new("remove", "Free the character")
        .note("For a character that is stuck in a world that is gone. The world is not changed.")
        .reports("Freed the character from");
    table.row_action(free, |entry, _, draft| kit::remove(draft, entry));
    game.section("prospects", "Prospects").table(table);
}

pub fn describe_accolades(game: &mut Description) {
    let mut table = TableOf::at("accolades", "Accolades", ACCOLADES);
    table.column(Column::text("accolade", "Accolade"), handle_cell);
    let shown = |id, label| Column::text(id, label).read_only();
    table.column_at(shown("completed", "Completed"), "TimeCompleted");
    table.column_at(shown("prospect", "Prospect"), "ProspectID");
    let add = Action::new("add", "Add an accolade")
        .asks("The accolade's id")
        .guess("No list of accolades was available, so the id is not checked.");
    table.action(add, |root, id, draft| {
        add_like_last(draft, root, ACCOLADES, "Accolade/RowName", id).map(drop)
    });
    table.removable();
    game.section("accolades", "Accolades").table(table);
}

pub fn describe_bestiary(game: &mut Description) {
    let table = |id, label, list| {
        let mut table = TableOf::at(id, label, list);
        table.column(Column::text("name", "Name"), handle_cell);
        table.column_at(amount("points", "Points"), "NumPoints");
        table
    };
    let mut animals = table("bestiary", "Animals", ANIMALS);
    let add = Action::new("add", "Add an animal")
        .asks("The id of the animal's group")
        .guess("No list of the bestiary's groups was available, so the id is not checked.");
    animals.action(add, |root, id, draft| {
        let entry = add_like_last(draft, root, ANIMALS, "BestiaryGroup/RowName", id)?;
        kit::set(draft, &entry, "NumPoints", 0)
    });
    let mut section = game.section("bestiary", "Bestiary");
    section.table(animals);
    section.table(table("fish", "Fish", "FishTracking"));
}

/// Appends a copy of a list's last entry, with `id` at the path `key`.
fn add_like_last(
    draft: &mut Draft,
    root: &Place,
    list: &str,
    key: &str,
    id: &str,
) -> Result<Place> {
    let id = id.trim();
    if id.is_empty() {
        bail!(InvalidValue, "give the id to add");
    }
    if kit::named(root, list, key, id).is_some() {
        bail!(InvalidValue, "{id} is already listed");
    }
    let models = root.each(list).filter(|entry| entry.at(key).is_some());
    let (Some(list), Some(model)) = (root.at(list), models.last()) else {
        bail!(Unsupported, "the list has no entry to model a new one on");
    };
    let entry = kit::push(draft, &list, &model)?;
    kit::set(draft, &entry, key, id)?;
    report!(draft, "Added {}", tidy(id));
    Ok(entry)
}
