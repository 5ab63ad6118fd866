//! Workshop gear that is stuck in a prospect, and its way back to the stash.

use std::rc::Rc;

use super::stash::{self, NEW_ITEM_GUESS, NewItem};
use crate::{
    bytes::{Result, counted},
    format::json::IcarusFile,
    game::{
        Action, Cell, Column, Description, Sources, TableOf,
        icarus::{
            actor, content, facts, is_prospect,
            items::{Contents, DURABILITY, STACK},
        },
    },
    tree::{Draft, Place},
};

pub fn reads_beside(root: &Place, other: &Place) -> Option<&'static str> {
    if content(root, IcarusFile::Stash).is_some() && is_prospect(other) {
        return Some("The workshop gear in that prospect is listed, and can return to the stash.");
    }
    None
}

/// Gear keeps its GUID in a prospect, which tells whether the stash has it.
#[derive(Clone)]
struct Gear {
    item: NewItem,
    owner: String,
    prospect: String,
    is_in_stash: bool,
}

fn gear_in(prospect: &Place) -> Vec<Gear> {
    let mut gear = Vec::new();
    for slot in Contents::everything(prospect) {
        let guid = slot.place.text("ItemGuid").unwrap_or_default();
        if guid.is_empty() {
            continue;
        }
        let item = NewItem {
            id: slot.item.clone(),
            guid: guid.to_ascii_uppercase(),
            stack: slot.cell(STACK).value.number().unwrap_or(1.0) as i64,
            durability: slot.cell(DURABILITY).value.number(),
        };
        gear.push(Gear {
            item,
            owner: slot.owner,
            prospect: prospect.text("ProspectInfo/ProspectID").unwrap_or_default(),
            is_in_stash: false,
        });
    }
    gear
}

pub fn describe(sources: &Sources, game: &mut Description) {
    let mut section = game.section("stash", "Stash");
    if sources.beside.is_empty() {
        section.note("To get back gear that is stuck in a prospect, add that prospect's file.");
        return;
    }
    let is_unread = |prospect: &Place| {
        actor::why_unread(prospect).is_some() || actor::require_read(&actor::all(prospect)).is_err()
    };
    if sources.beside.iter().any(is_unread) {
        section.note(
            "An attached prospect could not be read whole, so gear in it may be missing here.",
        );
    }
    let gear: Rc<[Gear]> = sources.beside.iter().flat_map(gear_in).collect();
    let all_gear = gear.clone();
    let mut table = TableOf::new("trapped", "Workshop gear in prospects", move |root| {
        let guids = stash::guids(root);
        let row = |gear: &Gear| Gear {
            is_in_stash: guids.contains(&gear.item.guid),
            ..gear.clone()
        };
        Some(gear.iter().map(row).collect())
    });
    table.column(Column::text("item", "Item"), |gear: &Gear| {
        Cell::fixed(gear.item.id.as_str()).named(facts::item_name(&gear.item.id))
    });
    table.column(Column::text("owner", "Held by"), |gear| {
        Cell::fixed(gear.owner.as_str())
    });
    table.column(Column::text("prospect", "Prospect"), |gear| {
        Cell::fixed(gear.prospect.as_str())
    });
    table.column(Column::toggle("in-stash", "In the stash"), |gear| {
        Cell::fixed(gear.is_in_stash)
    });
    let one = Action::new("return", "Return").guess(NEW_ITEM_GUESS);
    table.row_action_if(
        one,
        |gear| !gear.is_in_stash,
        |gear, _, draft| bring_back(std::slice::from_ref(gear), draft),
    );
    let all = Action::new("return-all", "Return all").note("This takes other players' gear too.");
    table.action(all.guess(NEW_ITEM_GUESS), move |_, _, draft| {
        bring_back(&all_gear, draft)
    });
    section.table(table);
}

fn bring_back(gear: &[Gear], draft: &mut Draft) -> Result<()> {
    let mut guids = stash::guids(draft.tree.root());
    let mut returned = 0;
    for Gear { item, .. } in gear {
        if !guids.contains(&item.guid) {
            item.add(draft)?;
            guids.push(item.guid.clone());
            returned += 1;
        }
    }
    draft.reports.push(format!(
        "Returned {} to the stash",
        counted(returned, "item")
    ));
    if returned > 0 {
        let warning = "The prospect is not changed. If it will be played again, open it and \
                       remove the gear there, or two items will have one id.";
        draft.warnings.push(warning.into());
    }
    Ok(())
}
