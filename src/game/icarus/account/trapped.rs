//! Workshop gear that is stuck in an attached prospect, and its way back to the stash. Gear keeps
//! its GUID in a prospect, which tells whether the stash has it.

use std::slice;

use super::stash::{self, NEW_ITEM_GUESS, NewItem};
use crate::{format::json::IcarusFile, game::icarus::prelude::*};

pub fn reads_beside(root: &Place, other: &Place) -> Option<&'static str> {
    let message = "The workshop gear in that prospect is listed, and can return to the stash.";
    (content(root, IcarusFile::Stash).is_some() && is_prospect(other)).then_some(message)
}

#[derive(Clone)]
struct Gear {
    item: NewItem,
    owner: String,
    prospect: String,
    is_in_stash: bool,
}

fn gear_in(prospect: &Place) -> impl Iterator<Item = Gear> {
    let slots = items::all_slots(prospect, &actor::in_world(prospect));
    slots.into_iter().filter_map(|slot| {
        let guid = slot.place.text("ItemGuid").filter(|id| !id.is_empty())?;
        let item = NewItem {
            id: slot.id.clone(),
            guid: guid.to_ascii_uppercase(),
            stack: slot.stack().value.number().unwrap_or(1.0),
            durability: slot.durability().value.number(),
        };
        Some(Gear {
            item,
            owner: slot.owner,
            prospect: kit::text(prospect, "ProspectInfo/ProspectID"),
            is_in_stash: false,
        })
    })
}

pub fn describe(prospects: &[Place], game: &mut Description) {
    let mut section = game.section("stash", "Stash");
    if prospects.is_empty() {
        section.note("To get back gear that is stuck in a prospect, add that prospect's file.");
        return;
    }
    let is_unread = |root: &Place| {
        actor::why_unread(root).is_some() || actor::require_read(actor::all(root)).is_err()
    };
    if prospects.iter().any(is_unread) {
        section.note("An attached prospect could not be read whole, so gear may be missing here.");
    }
    let gear: Rc<[Gear]> = prospects.iter().flat_map(gear_in).collect();
    let all_gear = gear.clone();
    let mut table = TableOf::new("trapped", "Workshop gear in prospects", move |root| {
        let (guids, mut rows) = (stash::guids(root), gear.to_vec());
        for row in &mut rows {
            row.is_in_stash = guids.contains(&row.item.guid);
        }
        Some(rows)
    });
    table.column(Column::text("item", "Item"), |gear: &Gear| {
        Cell::fixed(gear.item.id.as_str()).named(item_name(&gear.item.id))
    });
    table.column(Column::text("owner", "Held by"), |gear| gear.owner.clone());
    let prospect = Column::text("prospect", "Prospect");
    table.column(prospect, |gear| gear.prospect.clone());
    let in_stash = Column::toggle("in-stash", "In the stash");
    table.column(in_stash, |gear| gear.is_in_stash);
    let one = Action::new("return", "Return").guess(NEW_ITEM_GUESS);
    let is_away = |gear: &Gear| !gear.is_in_stash;
    table.row_action_if(one, is_away, |gear, _, draft| {
        bring_back(draft, slice::from_ref(gear))
    });
    let all = Action::new("return-all", "Return all").note("This takes other players' gear too.");
    let all = all.guess(NEW_ITEM_GUESS);
    table.action(all, move |_, _, draft| bring_back(draft, &all_gear));
    section.table(table);
}

fn bring_back(draft: &mut Draft, gear: &[Gear]) -> Result<()> {
    let mut guids = stash::guids(draft.tree.root());
    let before = guids.len();
    for Gear { item, .. } in gear {
        if !guids.contains(&item.guid) {
            item.add(draft)?;
            guids.push(item.guid.clone());
        }
    }
    let returned = guids.len() - before;
    report!(draft, "Returned {} to the stash", counted(returned, "item"));
    if returned > 0 {
        let warning = "The prospect is not changed. If it will be played again, open it and \
                       remove the gear there, or two items will have one id.";
        draft.warn(warning.into());
    }
    Ok(())
}
