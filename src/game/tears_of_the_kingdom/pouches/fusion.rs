//! What is fused to a weapon or a shield.
//!
//! A weapon gains extra durability once, when it is first fused. `BONUS_RECORD` remembers what is
//! left of that, and `BONUS` is a copy of it while something is fused, and otherwise 0.

use super::{
    ITEMS, Slot, SlotColumn,
    contents::check_spelling,
    equipment::MASTER_SWORD,
    facts::{self, OBJECTS},
};
use crate::game::prelude::*;

const FUSED: &str = "Combined.Name";
const FUSED_LIFE: &str = "Combined.Life";
const BONUS: &str = "ExtraLife";
const BONUS_RECORD: &str = "RecordExtraLife";
const CATALOGUE: &str = "fusable";
const NEVER_FUSED: f64 = -1.0;
const USUAL_BONUS: f64 = 25.0;
const DEVICE_DURABILITY: f64 = 54_000.0;
const GEM_DURABILITY: f64 = 100.0;
/// A device has this in its id only while it is in the pouch.
const CAPSULE: &str = "_Capsule";

pub fn describe_catalogue(game: &mut Description) {
    game.catalogue(CATALOGUE, "Things to fuse", &["Kind"], || {
        let mut entries = Vec::new();
        for kind in ["Material", "Weapon", "Bow", "Shield"] {
            entries.extend(facts::items_of(kind).map(|item| facts::entry_of(item).fact(kind)));
        }
        for object in OBJECTS.records() {
            let kind = if is_device(object.id()) {
                "Zonai device"
            } else {
                "Object"
            };
            entries.push(facts::object_entry(object).fact(kind));
        }
        let nothing = CatalogueEntry::new("", "Nothing").fact("");
        [vec![nothing], facts::by_name(entries)].concat()
    });
}

fn is_device(id: &str) -> bool {
    id.starts_with("SpObj_")
}

fn is_gem(id: &str) -> bool {
    matches!(
        id.strip_prefix("Item_Ore_"),
        Some("A" | "B" | "C" | "D" | "E" | "F")
    )
}

fn fused(slot: &Slot) -> Option<String> {
    slot.text(FUSED).filter(|id| !id.is_empty())
}

fn known_bonus(slot: &Slot) -> Option<f64> {
    facts::item_number(&slot.item(), "fuse-bonus")
}

fn full_bonus(slot: &Slot) -> f64 {
    known_bonus(slot).unwrap_or(USUAL_BONUS)
}

/// What a thing has when it is newly fused. Horns and rocks do not wear, and have 0.
fn durability_of(id: &str) -> f64 {
    let known = ITEMS.find(id).or(OBJECTS.find(id));
    match known.and_then(|thing| thing.number("durability")) {
        Some(durability) => durability,
        None if is_device(id) => DEVICE_DURABILITY,
        None if is_gem(id) => GEM_DURABILITY,
        None => 0.0,
    }
}

pub fn columns() -> [SlotColumn; 3] {
    let thing = Column::text("fused", "Fused with").catalogue(CATALOGUE);
    let thing_cell = |slot: &Slot| slot.linked_cell(FUSED, follow_fused);
    // Real things that do not wear have -1 or 0.
    let life = Column::number("fused-durability", "Fused durability").at_least(-1.0);
    let bonus = Column::number("fuse-bonus", "Durability from fusing")
        .note("A weapon gains this once, when it is first fused.");
    [
        SlotColumn::new(FUSED, thing.optional(), thing_cell).under("Fusion"),
        SlotColumn::new(FUSED_LIFE, life, life_cell).detail(),
        SlotColumn::new(BONUS_RECORD, bonus, bonus_cell).detail(),
    ]
}

fn life_cell(slot: &Slot) -> Cell {
    let full = durability_of(&fused(slot).unwrap_or_default());
    let least = if full > 0.0 { 1.0 } else { -1.0 };
    let cell = slot.cell(FUSED_LIFE).limits(least, full);
    cell.on_change(move |_, life| {
        kit::expect_whole(life, least as i64..=i32::MAX.into(), "").map(drop)
    })
}

fn follow_fused(_: &Slot, slot: &Slot, draft: &mut Draft) -> Result<()> {
    let id = fused(slot).unwrap_or_default().replace(CAPSULE, "");
    if !id.is_empty() {
        check_spelling(&id)?;
    }
    let pouch = ITEMS.find(&id).map(|item| item.text("pouch"));
    if id == MASTER_SWORD || matches!(pouch, Some("Armor" | "KeyItem")) {
        bail!(InvalidValue, "{} cannot be fused", facts::name_of(&id));
    }
    slot.set(draft, FUSED_LIFE, durability_of(&id))?;
    slot.set(draft, FUSED, id)?;
    settle(&slot.current(draft), draft)
}

/// Brings the bonus in step with the weapon and with what is fused to it.
pub fn settle(slot: &Slot, draft: &mut Draft) -> Result<()> {
    match fused(slot).and(slot.number(BONUS_RECORD)) {
        Some(..0.0) => set_bonus(slot, full_bonus(slot), draft),
        Some(left) => set_bonus(slot, left.min(full_bonus(slot)), draft),
        None => slot.set(draft, BONUS, 0.0),
    }
}

fn set_bonus(slot: &Slot, bonus: f64, draft: &mut Draft) -> Result<()> {
    slot.set(draft, BONUS_RECORD, bonus)?;
    slot.set(draft, BONUS, bonus)
}

fn bonus_cell(slot: &Slot) -> Cell {
    let record = Cell::of(fused(slot).and(slot.at(BONUS_RECORD)));
    let record = record.limits(0.0, full_bonus(slot));
    record.mirrored(slot.cell(BONUS))
}

/// The arrays that wear while something is fused, with what each holds when new. Blows take from a
/// weapon's bonus before its own durability.
pub fn full_values(slot: &Slot) -> Vec<(&'static str, f64)> {
    let mut values = Vec::new();
    if let Some(id) = fused(slot) {
        if slot.number(FUSED_LIFE) > Some(0.0) {
            values.push((FUSED_LIFE, durability_of(&id)));
        }
        if let Some(bonus) = slot.at(BONUS_RECORD).and(known_bonus(slot)) {
            values.extend([(BONUS_RECORD, bonus), (BONUS, bonus)]);
        }
    }
    values
}

pub fn check(slot: &Slot, findings: &mut Findings) {
    let (Some(place), Some(bonus)) = (slot.at(BONUS), slot.number(BONUS)) else {
        return;
    };
    let Some(record) = fused(slot).and(slot.at(BONUS_RECORD)) else {
        if bonus > 0.0 {
            let fault = "has durability from fusing, which only a fused weapon has";
            slot.report_with_fix(findings, "fuse-bonus", Some(place), fault, 0.0);
        }
        return;
    };
    let recorded = record.number("").filter(|left| *left != NEVER_FUSED);
    if recorded != Some(bonus) {
        let (name, right) = (slot.name(), recorded.unwrap_or(full_bonus(slot)));
        let message = format!("{name} is fused, but its two counts of extra durability differ.");
        let fix = [&place, &record].map(|count| Edit::replace(count.path(), right));
        findings.add_with_fix("fuse-bonus", &place, message, fix.into());
    }
}
