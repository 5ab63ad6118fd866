//! The rules of item libraries.

use super::super::{
    equipment::worn_in,
    item::{Category, NOTHING},
    library::{Library, Slots, Stored, position_in},
};
use crate::{
    game::Findings,
    tree::{Edit, Place, join},
};

pub fn check(root: &Place, findings: &mut Findings) {
    for library in Library::all(root) {
        let Some(place) = library.place() else {
            continue;
        };
        let unmatched = library.unmatched_lists();
        for category in &unmatched {
            let message = format!(
                "The list of items and the list of their order differ in length for the category \
                 {}, so slots show the wrong items.",
                category.label()
            );
            findings.add("item-lists", &place, message);
        }
        // What is where is then anyone's guess.
        if !unmatched.is_empty() {
            continue;
        }
        let slots = library.slots();
        for slot in &slots.found {
            check_slot(&library, slot, findings);
        }
        check_holders(&library, &slots, findings);
        let mods = library.classes(Category::RangedWeaponMod).len();
        for item in library.items() {
            check_item(item, mods, findings);
        }
    }
}

fn check_slot(library: &Library, slot: &Place, findings: &mut Findings) {
    let Some(position) = position_in(slot) else {
        return;
    };
    if position >= library.positions().len() {
        let fix = vec![Edit::replace(join(&slot.path(), "Index"), NOTHING)];
        findings.add_with_fix(
            "item-exists",
            slot,
            "A slot holds an item that is not there.",
            fix,
        );
    }
    let wanted = match worn_in(slot) {
        Some(worn) => worn.category,
        None if slot.node().name.as_str() == Some("AmmoItemInstance") => Category::Ammo,
        None => return,
    };
    if let Some(item) = library.at(position).filter(|item| item.category != wanted) {
        let message = format!(
            "{} is in a slot for the category {}.",
            item.name(),
            wanted.label()
        );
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
    let is_listed = |index: Place| {
        let index = index.plain().and_then(|plain| plain.number());
        index.is_some_and(|index| (0.0..mod_classes as f64).contains(&index))
    };
    if item.class.is_empty() {
        findings.add(
            "item-class",
            instance,
            "An item is of a kind that the save does not list.",
        );
    } else if !instance.each("ModClassIndices").all(is_listed) {
        let message = format!("{} has a mod that the save does not list.", item.name());
        findings.add("item-class", instance, message);
    }
    if let (Some(durability), Some(full)) = (instance.number("Durability"), item.full_durability())
        && durability > full
    {
        let message = format!(
            "{} has durability {durability}, of at most {full}.",
            item.name()
        );
        let fix = vec![Edit::replace(join(&instance.path(), "Durability"), full)];
        findings.add_with_fix("durability", instance, message, fix);
    }
}
