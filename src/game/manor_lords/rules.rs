//! What the game's classes and the reports of real saves say must hold. No real save confirms it.

use super::{
    buildings::{self, OWNERS, STACKS},
    descriptor::{LISTED_SLOTS, SLOT, is_listed},
    is_descriptor,
    land::{self, BUILDINGS, HOLDINGS, LORDS, REGIONS},
    resources::{NODES, PARTS, RICH_NODE, RICH_PART},
};
use crate::game::prelude::*;

pub fn check(root: &Place, findings: &mut Findings) {
    let slot = kit::text(root, SLOT);
    if let Some(place) = root
        .at(SLOT)
        .filter(|_| is_descriptor(root) && !is_listed(&slot))
    {
        let message = format!("The load menu will not list {slot}; it lists {LISTED_SLOTS}.");
        findings.add("listed-slot", &place, message);
    }
    if let Some(lords) = root.at(LORDS).filter(Place::is_list) {
        check_lords(root, &lords, findings);
    }
    for building in root.each(BUILDINGS) {
        let stacks = STACKS.elements(&building).count();
        let owners = building.each(OWNERS).count();
        if owners > 0 && owners != stacks {
            let name = buildings::name(&building);
            let message = format!("{name} has {stacks} stacks of goods, but owners for {owners}.");
            findings.add("goods-owners", &building, message);
        }
    }
    for node in root.each(NODES.list) {
        let differs = |part: Place| {
            part.at(RICH_PART).is_some() && part.is_true(RICH_PART) != node.is_true(RICH_NODE)
        };
        if node.at(RICH_NODE).is_some() && node.each(PARTS).any(differs) {
            let message = format!("A node of {} is rich only in part.", NODES.kind_of(&node));
            findings.add("rich-node", &node, message);
        }
    }
}

fn check_lords(root: &Place, lords: &Place, findings: &mut Findings) {
    let players = lords.iter().filter(land::is_player).count();
    if players != 1 {
        let message = format!("{players} lords are the player's, and the game needs one.");
        findings.add("one-player", lords, message);
    }
    // Regions that could not be read are not missing.
    for lord in lords.iter().filter(|_| !kit::is_unread(root, REGIONS)) {
        let name = land::lord_name(&lord);
        for held in lord.each(HOLDINGS) {
            if !root
                .each(REGIONS)
                .any(|one| land::is_centre_of(&one, &held))
            {
                let message = format!("{name} holds a region that is not there.");
                findings.add("region-exists", &held, message);
            }
        }
    }
    for region in root.each(REGIONS) {
        if land::lords_of(&region).count() > 1 {
            let name = land::region_name(&region);
            let message = format!("{name} is held by more than one lord.");
            findings.add("one-holder", &region, message);
        }
    }
}
