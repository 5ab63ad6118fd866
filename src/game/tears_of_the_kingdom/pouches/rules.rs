//! What holds in every pouch.

use super::{Array, Contents, POUCHES, Slot};
use crate::{
    game::{
        Findings,
        tears_of_the_kingdom::{
            facts::{self, ITEMS},
            flags::{self, NO_INDEX},
            rules::{Parallel, check_lengths},
        },
    },
    tree::{Edit, Place, Plain},
};

pub fn check(root: &Place, findings: &mut Findings) {
    for pouch in POUCHES {
        let parallel = |array: &Array| Parallel {
            flag: pouch.flag(array.name),
            each: array.each,
        };
        let arrays: Vec<_> = pouch.arrays.iter().map(parallel).collect();
        check_lengths(root, pouch.label, &arrays, findings);
        let Some(contents) = Contents::of(pouch, root) else {
            continue;
        };
        let slots = contents.slots();
        check_order(&contents, &slots, findings);
        check_size(&contents, slots.len(), findings);
        check_indices(&contents, &slots, findings);
        for slot in &slots {
            if let Some(proper) = pouch.proper_pouch(&slot.item()) {
                let fault = format!(
                    "is among the {}, but belongs among the {}",
                    pouch.label.to_lowercase(),
                    proper.label.to_lowercase()
                );
                slot.report(findings, "wrong-pouch", pouch.arrays[0], &fault);
            }
            // The items of a mod or a later version have flags of their own.
            let [has_had, _] = flags::obtained(&slot.item());
            if !pouch.is_stable()
                && ITEMS.find(&slot.item()).is_none()
                && root.at(&has_had).is_none()
            {
                let fault =
                    "is no known item and has no flag in the save, so the game may not know it";
                slot.report(findings, "unknown-item", pouch.arrays[0], fault);
            }
            (pouch.check_slot)(slot, findings);
        }
    }
    super::key_items::check_sages(root, findings);
}

fn check_order(contents: &Contents, slots: &[Slot], findings: &mut Findings) {
    let in_first = slots
        .iter()
        .filter(|slot| slot.index < contents.first_pouch());
    if let Some((_, slot)) = in_first.enumerate().find(|(row, slot)| *row != slot.index) {
        let fault = "comes after an empty slot, where the game may not look for it";
        slot.report(findings, "pouch-gap", contents.pouch().arrays[0], fault);
    }
}

fn check_size(contents: &Contents, count: usize, findings: &mut Findings) {
    let Some(place) = contents
        .pouch()
        .size
        .and_then(|flag| contents.root().at(flag))
    else {
        return;
    };
    if let Some(Plain::Number(size)) = place.plain()
        && size < count as f64
    {
        let things = contents.pouch().label.to_lowercase();
        let message = format!("There are {count} {things}, and only {size} slots for them.");
        let fix = vec![Edit::replace(place.path(), count as f64)];
        findings.add_with_fix("pouch-size", &place, message, fix);
    }
}

fn check_indices(contents: &Contents, slots: &[Slot], findings: &mut Findings) {
    for place in contents.indices() {
        if let Some(Plain::Number(index)) = place.plain()
            && index != NO_INDEX
            && slots.iter().all(|slot| slot.index as f64 != index)
        {
            let message = format!(
                "{}: the one in use is an empty slot.",
                contents.pouch().label
            );
            let fix = vec![Edit::replace(place.path(), NO_INDEX)];
            findings.add_with_fix("slot-index", &place, message, fix);
        }
    }
}

/// Each `fault` follows the item's name in a sentence.
impl Slot {
    pub(super) fn report(
        &self,
        findings: &mut Findings,
        rule: &'static str,
        array: Array,
        fault: &str,
    ) {
        if let Some(place) = self.place(array) {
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
            let fix = vec![Edit::replace(place.path(), right)];
            findings.add_with_fix(rule, &place, format!("{} {fault}.", self.name()), fix);
        }
    }

    /// Reports a value that the enum does not have. The enum is named as in enums.tsv.
    pub(super) fn check_choice(&self, findings: &mut Findings, array: Array, enumeration: &str) {
        if let Some(value) = self.text(array)
            && !facts::is_value_of(enumeration, &value)
        {
            let fault = format!("has the {enumeration} {value}, which the game does not have");
            self.report_with_fix(
                findings,
                "unknown-value",
                self.place(array),
                &fault,
                facts::NONE,
            );
        }
    }
}
