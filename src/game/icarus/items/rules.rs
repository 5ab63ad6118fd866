//! What holds for every inventory and container in the real saves.

use super::containers::{Containers, links};
use crate::game::icarus::prelude::*;

pub fn check_record(actor: &Actor, findings: &mut Findings) {
    if actor.is_scenery() {
        return;
    }
    let mut used = FxHashSet::default();
    for slot in actor.slots() {
        let inventory = slot.place.owner().map(kit::position);
        let location = kit::whole(&slot.place, "Location");
        if location.is_some() && !used.insert((inventory, location)) {
            let message = format!("{} is in a slot that another item fills.", slot.name());
            findings.add("slot-location", &slot.place, message);
        }
    }
}

pub fn check_links(actors: &[Actor], findings: &mut Findings) {
    let Some(containers) = Containers::among(actors) else {
        return;
    };
    check_indexes(&containers, findings);
    check_copies(&containers, findings);
    for (index, item) in links(actors) {
        if containers.find(Some(index)).is_none() {
            let id = item.text("ItemStaticData");
            let name = item_name(&id.unwrap_or_else(|| kit::text(&item, "StaticItemDataRowName")));
            let message = format!("The container that {name} carries is not in the prospect.");
            findings.add("container-link", &item, message);
        }
    }
}

fn check_indexes(Containers { manager, list, .. }: &Containers, findings: &mut Findings) {
    let keyed = list
        .iter()
        .map(|own| (own.index.to_string(), own.entry.clone()));
    let message = |index: &str| format!("Two containers have the number {index}.");
    findings.add_repeats("container-index", keyed, message);
    let highest = list.iter().map(|container| container.index).max();
    if let (Some(highest), Some(count)) = (highest, manager.at("NumInventories"))
        && kit::whole(manager, "NumInventories") <= Some(highest)
    {
        let message = "The next container that the game makes would get a number that is in use.";
        findings.add_with_value("container-count", &count, message, (highest + 1) as f64);
    }
}

fn check_copies(containers: &Containers, findings: &mut Findings) {
    let message = "The prospect stores each container twice, and the two copies of one differ.";
    let uncopied = containers.list.iter().filter(|own| own.copy.is_none());
    let mut places: Vec<_> = uncopied.map(|container| &container.entry).collect();
    if places.is_empty() {
        places.extend(&containers.strays);
    }
    for place in places.into_iter().filter(|_| containers.has_copies()) {
        findings.add("container-copies", place, message);
    }
}
