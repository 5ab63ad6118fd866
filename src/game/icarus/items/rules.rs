//! What holds for every inventory in the real saves.

use rustc_hash::FxHashSet;

use super::{
    containers::{Containers, MANAGER, carriers},
    slot::link_of,
};
use crate::{
    game::{
        Findings,
        icarus::{actor::Actor, facts::item_name, lists::whole},
    },
    tree::{Edit, Place},
};

pub fn check_rules(actors: &[Actor], findings: &mut Findings) {
    for actor in actors {
        for inventory in actor.record.each("SavedInventories") {
            check_locations(&inventory, findings);
        }
    }
    let Some(manager) = actors.iter().find(|actor| actor.kind == MANAGER) else {
        return;
    };
    let containers = Containers::in_manager(manager.record.clone());
    check_indexes(&containers, findings);
    check_copies(&containers, findings);
    for item in carriers(actors) {
        if link_of(&item).is_some_and(|index| containers.find(index).is_none()) {
            let name = name_of(&item);
            let message = format!("The container that {name} carries is not in the prospect.");
            findings.add("container-link", &item, message);
        }
    }
}

fn name_of(item: &Place) -> String {
    let id = item
        .text("ItemStaticData")
        .or_else(|| item.text("StaticItemDataRowName"));
    item_name(&id.unwrap_or_default())
}

fn check_locations(inventory: &Place, findings: &mut Findings) {
    let mut used = FxHashSet::default();
    for slot in inventory.each("Slots") {
        if let Some(location) = whole(&slot, "Location")
            && !used.insert(location)
        {
            let message = format!("{} is in a slot that another item fills.", name_of(&slot));
            findings.add("slot-location", &slot, message);
        }
    }
}

fn check_indexes(containers: &Containers, findings: &mut Findings) {
    let mut used = FxHashSet::default();
    for container in &containers.list {
        if !used.insert(container.index) {
            let message = format!("Two containers have the number {}.", container.index);
            findings.add("container-index", &container.entry, message);
        }
    }
    let manager = &containers.manager;
    if let (Some(&highest), Some(count)) = (used.iter().max(), manager.at("NumInventories"))
        && whole(manager, "NumInventories") <= Some(highest)
    {
        let message = "The next container that the game makes would get a number that is in use.";
        let fix = vec![Edit::replace(count.path(), (highest + 1) as f64)];
        findings.add_with_fix("container-count", &count, message, fix);
    }
}

fn check_copies(containers: &Containers, findings: &mut Findings) {
    if !containers.has_copies() {
        return;
    }
    let message = "The prospect stores each container twice, and the two copies of one differ.";
    let uncopied = containers
        .list
        .iter()
        .filter(|container| container.copy.is_none());
    let mut places: Vec<_> = uncopied.map(|container| &container.entry).collect();
    if places.is_empty() {
        places.extend(&containers.strays);
    }
    for place in places {
        findings.add("container-copies", place, message);
    }
}
