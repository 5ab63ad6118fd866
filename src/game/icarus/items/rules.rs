//! What holds for every inventory and container in the real saves.

use rustc_hash::FxHashSet;

use super::{
    containers::{Containers, carriers},
    slot::link_of,
};
use crate::game::{
    icarus::{
        actor::{Actor, INVENTORIES},
        facts::item_name,
    },
    prelude::*,
};

pub fn check_rules(root: &Place, actors: &[Actor], findings: &mut Findings) {
    let actors = actors.iter().filter(|actor| !actor.is_scenery());
    for inventory in actors
        .clone()
        .flat_map(|actor| actor.record.each(INVENTORIES))
    {
        let mut used = FxHashSet::default();
        for slot in inventory.each("Slots") {
            if kit::whole(&slot, "Location").is_some_and(|location| !used.insert(location)) {
                let message = format!("{} is in a slot that another item fills.", name_of(&slot));
                findings.add("slot-location", &slot, message);
            }
        }
    }
    let Some(containers) = Containers::of(root) else {
        return;
    };
    check_indexes(&containers, findings);
    check_copies(&containers, findings);
    for item in actors.flat_map(carriers) {
        if link_of(&item).is_some() && containers.linked_from(&item).is_none() {
            let name = name_of(&item);
            let message = format!("The container that {name} carries is not in the prospect.");
            findings.add("container-link", &item, message);
        }
    }
}

fn name_of(item: &Place) -> String {
    let id = item.text("ItemStaticData");
    item_name(&id.unwrap_or_else(|| kit::text(item, "StaticItemDataRowName")))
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
