//! What holds in every pouch.

use super::{ITEMS, NO_INDEX, NONE, POUCHES, Pouch, Slot, facts, key_items, obtained_flag, slots};
use crate::game::prelude::*;

pub fn check(root: &Place, findings: &mut Findings) {
    for pouch in POUCHES {
        slots::check_lengths(root, pouch.label, pouch.family, findings);
        if pouch.ids(root).is_some() {
            let slots = pouch.slots(root);
            check_layout(pouch, root, &slots, findings);
            for slot in &slots {
                check_item(pouch, slot, findings);
                (pouch.check_slot)(slot, findings);
            }
        }
    }
    key_items::check_sages(root, findings);
}

fn check_layout(pouch: &Pouch, root: &Place, slots: &[Slot], findings: &mut Findings) {
    let capacity = pouch.capacity(root);
    let is_astray = |(row, slot): &(usize, &Slot)| *row != slot.index && slot.index < capacity;
    if let Some((_, slot)) = slots.iter().enumerate().find(is_astray) {
        let fault = "comes after an empty slot, where the game may not look for it";
        slot.report(findings, "pouch-gap", pouch.id_array, fault);
    }
    let (count, things) = (slots.len() as f64, pouch.things());
    if let Some(flag) = pouch.size.and_then(|flag| root.at(flag))
        && let Some(size) = flag.number("").filter(|size| *size < count)
    {
        let message = format!("There are {count} {things}, and only {size} slots for them.");
        findings.add_with_value("pouch-size", &flag, message, count);
    }
    for flag in pouch.index_flags(root) {
        let index = kit::number(&flag, "");
        if index != NO_INDEX && slots.iter().all(|slot| slot.index as f64 != index) {
            let message = format!("{}: the one in use is an empty slot.", pouch.label);
            findings.add_with_value("slot-index", &flag, message, NO_INDEX);
        }
    }
}

fn check_item(pouch: &Pouch, slot: &Slot, findings: &mut Findings) {
    let id = slot.item();
    if let Some(proper) = pouch.proper_pouch(&id) {
        let (ours, theirs) = (pouch.things(), proper.things());
        let fault = format!("is among the {ours}, but belongs among the {theirs}");
        slot.report(findings, "wrong-pouch", pouch.id_array, &fault);
    }
    // The items of a mod or a later version have flags of their own.
    let is_known = ITEMS.find(&id).is_some() || slot.root.at(&obtained_flag(&id)).is_some();
    if !is_known && !pouch.is_stable() {
        let fault = "is no known item and has no flag in the save, so the game may not know it";
        slot.report(findings, "unknown-item", pouch.id_array, fault);
    }
}

/// Each `fault` follows the item's name in a sentence.
impl Slot {
    pub(super) fn report(
        &self,
        findings: &mut Findings,
        rule: &'static str,
        array: &str,
        fault: &str,
    ) {
        if let Some(place) = self.at(array) {
            findings.add(rule, &place, format!("{} {fault}.", self.name()));
        }
    }

    /// A problem that is mended by giving `place` the value `right`.
    pub(super) fn report_with_fix(
        &self,
        findings: &mut Findings,
        rule: &'static str,
        place: Option<Place>,
        fault: &str,
        right: impl Into<Plain>,
    ) {
        if let Some(place) = place {
            findings.add_with_value(rule, &place, format!("{} {fault}.", self.name()), right);
        }
    }

    /// Reports a value that the enum does not have. The enum is named as in enums.tsv.
    pub(super) fn check_choice(&self, findings: &mut Findings, array: &str, enumeration: &str) {
        if let Some(value) = self.text(array)
            && facts::values_of(enumeration).all(|known| known != value)
        {
            let fault = format!("has the {enumeration} {value}, which the game does not have");
            self.report_with_fix(findings, "unknown-value", self.at(array), &fault, NONE);
        }
    }
}
