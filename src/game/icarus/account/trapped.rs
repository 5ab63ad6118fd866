//! Workshop gear that is stuck in an attached prospect, and its way back to the stash. Gear keeps
//! its GUID in a prospect, which tells whether the stash has it. A prospect that was attached by
//! name loses the gear in the same step; one that is only read beside the stash does not.

use std::slice;

use super::stash::{self, NEW_ITEM_GUESS, NewItem};
use crate::{
    format::json::IcarusFile,
    game::{FilePattern, Sources, icarus::prelude::*},
    tree::mount,
};

pub fn files(root: &Place) -> Vec<FilePattern> {
    let prospects = content(root, IcarusFile::Stash).map(|_| FilePattern {
        pattern: "Prospects/*.json".into(),
        label: "the prospects".into(),
        why: String::new(),
        has: vec!["/ProspectBlob".into()],
        lens: None,
    });
    prospects.into_iter().collect()
}

pub fn reads_beside(root: &Place, other: &Place) -> Option<&'static str> {
    let message = "The workshop gear in that prospect is listed, and can return to the stash.";
    (content(root, IcarusFile::Stash).is_some() && is_prospect(other)).then_some(message)
}

#[derive(Clone)]
struct Gear {
    item: NewItem,
    owner: String,
    prospect: String,
    /// Which of the attached files has it, unless its prospect is only read.
    file: Option<usize>,
    is_in_stash: bool,
}

fn slots_in(prospect: &Place) -> Vec<items::Slot> {
    items::all_slots(prospect, &actor::in_world(prospect))
}

fn guid_of(slot: &items::Slot) -> Option<String> {
    let guid = slot.place.text("ItemGuid").filter(|id| !id.is_empty());
    guid.map(|guid| guid.to_ascii_uppercase())
}

fn gear_in(prospect: &Place, file: Option<usize>) -> impl Iterator<Item = Gear> {
    slots_in(prospect).into_iter().filter_map(move |slot| {
        let guid = guid_of(&slot)?;
        let item = NewItem {
            id: slot.id.clone(),
            guid,
            stack: slot.stack().value.number().unwrap_or(1.0),
            durability: slot.durability().value.number(),
        };
        Some(Gear {
            item,
            owner: slot.owner,
            prospect: kit::text(prospect, "ProspectInfo/ProspectID"),
            file,
            is_in_stash: false,
        })
    })
}

pub fn describe(sources: &Sources, game: &mut Description) {
    let mut prospects = Vec::from_iter(sources.beside.iter().map(|root| (root.clone(), None)));
    for (index, (_, root)) in mount::files(&sources.root).into_iter().enumerate() {
        if is_prospect(&root) {
            prospects.push((root, Some(index)));
        }
    }
    let mut section = game.section("stash", "Stash");
    if prospects.is_empty() {
        section.note("To get back gear that is stuck in a prospect, add that prospect's file.");
        return;
    }
    let is_unread = |(root, _): &(Place, _)| {
        actor::why_unread(root).is_some() || actor::require_read(actor::all(root)).is_err()
    };
    if prospects.iter().any(is_unread) {
        section.note("An attached prospect could not be read whole, so gear may be missing here.");
    }
    let gear = prospects
        .iter()
        .flat_map(|(root, file)| gear_in(root, *file));
    let gear: Rc<[Gear]> = gear.collect();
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
    let (before, first_report) = (guids.len(), draft.reports.len());
    let mut is_left_behind = false;
    for Gear { item, file, .. } in gear {
        if guids.contains(&item.guid) {
            continue;
        }
        item.add(draft)?;
        guids.push(item.guid.clone());
        let attached = mount::files(draft.tree.root());
        match file.and_then(|index| attached.get(index)) {
            Some((_, prospect)) => draft.within(prospect, &mut |draft| take_out(draft, item))?,
            None => is_left_behind = true,
        }
    }
    // Only the first reports are shown, and the others say what left each prospect.
    let returned = counted(guids.len() - before, "item");
    let summary = format!("Returned {returned} to the stash");
    draft.reports.insert(first_report, summary);
    if is_left_behind {
        let warning = "The prospect is not changed. If it will be played again, open it and \
                       remove the gear there, or two items will have one id.";
        draft.warn(warning.into());
    }
    Ok(())
}

/// The draft's root is the prospect's.
fn take_out(draft: &mut Draft, item: &NewItem) -> Result<()> {
    let slots = slots_in(draft.tree.root());
    let is_it = |slot: &&items::Slot| guid_of(slot).as_ref() == Some(&item.guid);
    let Some(slot) = slots.iter().find(is_it) else {
        return Ok(());
    };
    report!(draft, "Removed {} from {}", slot.name(), slot.owner);
    if slot.link.is_some() {
        draft.warn(format!(
            "What was inside {} is not returned with it.",
            slot.name()
        ));
    }
    slot.remove(draft)
}
