//! What the game's classes and the reports of real saves say must hold. No real save confirms it.

use super::{
    buildings,
    descriptor::{LISTED_SLOTS, SLOT, is_listed},
    is_descriptor,
    land::{BUILDINGS, HOLDINGS, LORDS, Land, holds, is_centre_of, is_player, lord_name},
    resources::{NODE, NODES, PARTS, RICH_NODE, RICH_PART},
    stock::{OWNERS, STACKS},
};
use crate::{game::Findings, tree::Place};

pub fn check(root: &Place, findings: &mut Findings) {
    if is_descriptor(root) {
        return check_slot(root, findings);
    }
    check_lords(root, findings);
    for building in root.each(BUILDINGS) {
        let (stacks, owners) = (building.each(STACKS).count(), building.each(OWNERS).count());
        if owners > 0 && owners != stacks {
            let name = buildings::name(&building);
            let message = format!("{name} has {stacks} stacks of goods, but owners for {owners}.");
            findings.add("goods-owners", &building, message);
        }
    }
    for node in root.each(NODES) {
        let differs = |part: Place| {
            part.at(RICH_PART).is_some() && part.is_true(RICH_PART) != node.is_true(RICH_NODE)
        };
        if node.at(RICH_NODE).is_some() && node.each(PARTS).any(differs) {
            let kind = NODE.kind_of(&node);
            findings.add(
                "rich-node",
                &node,
                format!("A node of {kind} is rich only in part."),
            );
        }
    }
}

fn check_slot(descriptor: &Place, findings: &mut Findings) {
    if let (Some(place), Some(slot)) = (descriptor.at(SLOT), descriptor.text(SLOT))
        && !is_listed(&slot)
    {
        let message = format!("The load menu will not list {slot}; it lists {LISTED_SLOTS}.");
        findings.add("listed-slot", &place, message);
    }
}

fn check_lords(root: &Place, findings: &mut Findings) {
    let Some(list) = root.at(LORDS).filter(|list| list.children().is_some()) else {
        return;
    };
    let lords: Vec<_> = list.iter().collect();
    let players = lords.iter().filter(|lord| is_player(lord)).count();
    if players != 1 {
        let message = format!("{players} lords are the player's, and the game needs one.");
        findings.add("one-player", &list, message);
    }
    let land = Land::of(root);
    for lord in &lords {
        for held in lord.each(HOLDINGS) {
            if !land
                .regions
                .iter()
                .any(|region| is_centre_of(&region.place, &held))
            {
                let message = format!("{} holds a region that is not there.", lord_name(lord));
                findings.add("region-exists", &held, message);
            }
        }
    }
    for region in &land.regions {
        if lords
            .iter()
            .filter(|lord| holds(lord, &region.place))
            .count()
            > 1
        {
            let message = format!("{} is held by more than one lord.", region.name());
            findings.add("one-holder", &region.place, message);
        }
    }
}
