//! The rules of item libraries.

use super::super::item::{AMMO, GUN_MOD, MODS, NOTHING};
use super::super::library::{Library, STACK, Slots, Stored, position_in};
use super::{super::equipment::worn_in, set_below};
use crate::game::prelude::*;

pub fn check(root: &Place, findings: &mut Findings) {
    for library in Library::all(root) {
        let unmatched = library.unmatched_lists();
        for category in &unmatched {
            let message = format!(
                "The list of items and the list of their order differ in length for the category \
                 {}, so slots show the wrong items.",
                category.label
            );
            let place = library.place().unwrap_or(library.owner.clone());
            findings.add("item-lists", &place, message);
        }
        // Where they differ, what is where is anyone's guess.
        if unmatched.is_empty() {
            let slots = Slots::below(&library.owner);
            for slot in &slots.found {
                check_slot(&library, slot, findings);
            }
            check_holders(&library, &slots, findings);
            let mods = library.classes(GUN_MOD).len();
            for item in library.items() {
                check_item(item, mods, findings);
            }
        }
    }
}

fn check_slot(library: &Library, slot: &Place, findings: &mut Findings) {
    if position_in(slot).is_some_and(|position| position >= library.positions().len()) {
        let message = "A slot holds an item that is not there.";
        let fix = set_below(slot, "Index", NOTHING.into());
        findings.add_with_fix("item-exists", slot, message, fix);
    }
    let is_gun = slot.node().name.as_str() == Some("AmmoItemInstance");
    // Only a gun's rounds can run out and stay.
    if let Some(item) = library.in_slot(slot).filter(|_| !is_gun)
        && item.instance.number(STACK).is_some_and(|count| count < 1.0)
    {
        let message = format!("A stack of {} holds nothing.", item.name());
        findings.add("stack", &item.instance, message);
    }
    let wanted = match worn_in(slot) {
        Some(worn) => worn.category,
        None if is_gun => AMMO,
        None => return,
    };
    if let Some(item) = library.in_slot(slot).filter(|item| item.category != wanted) {
        let (name, category) = (item.name(), wanted.label);
        let message = format!("{name} is in a slot for the category {category}.");
        findings.add("item-fits", slot, message);
    }
}

fn check_holders(library: &Library, slots: &Slots, findings: &mut Findings) {
    let holders = slots.holders();
    for item in library.items() {
        let message = match holders.get(&item.position) {
            Some(1) => continue,
            None if slots.may_be_more => continue,
            None => format!("{} is in no slot, so nobody can reach it.", item.name()),
            Some(count) => format!("{} is in {count} slots at once.", item.name()),
        };
        findings.add("item-held-once", &item.instance, message);
    }
}

fn check_item(item: &Stored, mod_classes: usize, findings: &mut Findings) {
    let instance = &item.instance;
    let is_listed = |at: Place| kit::index(&at, "").is_some_and(|at| at < mod_classes);
    if item.class.is_empty() {
        let message = "An item is of a kind that the save does not list.";
        findings.add("item-class", instance, message);
    } else if !MODS.elements(instance).all(is_listed) {
        let message = format!("{} has a mod that the save does not list.", item.name());
        findings.add("item-class", instance, message);
    }
    let durability = kit::number(instance, "Durability");
    if let Some(full) = item.full_durability().filter(|full| durability > *full) {
        let name = item.name();
        let message = format!("{name} has durability {durability}, of at most {full}.");
        let fix = set_below(instance, "Durability", full.into());
        findings.add_with_fix("durability", instance, message, fix);
    }
}
