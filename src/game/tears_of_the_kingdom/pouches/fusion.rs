//! What is fused to a weapon or a shield.
//!
//! A weapon gains extra durability once, when it is first fused. `BONUS_RECORD` remembers what is
//! left of that, and `BONUS` is a copy of it while something is fused, and otherwise 0.

use super::{Array, Binding, Slot, contents::check_spelling, equipment::MASTER_SWORD};
use crate::{
    bytes::{Order, Result, bail},
    game::{
        CatalogueEntry, Cell, Column, Findings, expect_number,
        tears_of_the_kingdom::facts::{self, ITEMS, OBJECTS},
    },
    tree::{Draft, Edit},
};

pub const FUSED: Array = Array::text("Content.Combined.Name");
pub const FUSED_LIFE: Array = Array::number("Content.Combined.Life");
pub const BONUS: Array = Array::number("Content.ExtraLife");
pub const BONUS_RECORD: Array = Array::number("Content.RecordExtraLife");
pub const CATALOGUE: &str = "fusable";
const NEVER_FUSED: f64 = -1.0;
const USUAL_BONUS: f64 = 25.0;
const DEVICE_DURABILITY: f64 = 54_000.0;
const GEM_DURABILITY: f64 = 100.0;
const GEMS: [&str; 6] = [
    "Item_Ore_A",
    "Item_Ore_B",
    "Item_Ore_C",
    "Item_Ore_D",
    "Item_Ore_E",
    "Item_Ore_F",
];
/// A device has this in its id only while it is in the pouch.
const CAPSULE: &str = "_Capsule";

pub fn catalogue() -> Vec<CatalogueEntry> {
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
    entries.order_by(|a, b| a.name.cmp(&b.name));
    entries.insert(0, CatalogueEntry::new("", "Nothing").fact(""));
    entries
}

fn is_device(id: &str) -> bool {
    id.starts_with("SpObj_")
}

fn fused(slot: &Slot) -> Option<String> {
    slot.text(FUSED).filter(|id| !id.is_empty())
}

fn full_bonus(slot: &Slot) -> f64 {
    facts::item_number(&slot.item(), "fuse-bonus").unwrap_or(USUAL_BONUS)
}

/// What a thing has when it is newly fused. Horns and rocks do not wear, and have 0.
fn durability_of(id: &str) -> f64 {
    let known = ITEMS.find(id).or(OBJECTS.find(id));
    match known.and_then(|thing| thing.number("durability")) {
        Some(durability) => durability,
        None if is_device(id) => DEVICE_DURABILITY,
        None if GEMS.contains(&id) => GEM_DURABILITY,
        None => 0.0,
    }
}

pub fn columns() -> Vec<Binding> {
    let thing = Column::text("fused", "Fused with").catalogue(CATALOGUE);
    let life = Column::number("fused-durability", "Fused durability");
    let bonus = Column::number("fuse-bonus", "Durability from fusing")
        .note("A weapon gains this once, when it is first fused.");
    vec![
        Binding::new(FUSED, thing, |slot| slot.linked_cell(FUSED, follow_fused)).under("Fusion"),
        Binding::plain(FUSED_LIFE, life).detail(),
        Binding::new(BONUS_RECORD, bonus, bonus_cell).detail(),
    ]
}

fn follow_fused(before: &Slot, draft: &mut Draft) -> Result<()> {
    let slot = before.now(draft)?;
    if fused(&slot) == fused(before) {
        return Ok(());
    }
    let id = fused(&slot).unwrap_or_default().replace(CAPSULE, "");
    if !id.is_empty() {
        check_spelling(&id)?;
    }
    if id == MASTER_SWORD
        || ITEMS
            .find(&id)
            .is_some_and(|item| ["Armor", "KeyItem"].contains(&item.text("pouch")))
    {
        bail!(InvalidValue, "{} cannot be fused", facts::name_of(&id));
    }
    slot.set(draft, FUSED_LIFE, durability_of(&id))?;
    slot.set(draft, FUSED, id)?;
    settle(&slot.now(draft)?, draft)
}

/// Brings the bonus in step with the weapon and with what is fused to it.
pub fn settle(slot: &Slot, draft: &mut Draft) -> Result<()> {
    let (Some(record), Some(_)) = (slot.number(BONUS_RECORD), fused(slot)) else {
        return slot.set(draft, BONUS, 0.0);
    };
    let full = full_bonus(slot);
    set_bonus(
        slot,
        if record < 0.0 { full } else { record.min(full) },
        draft,
    )
}

fn set_bonus(slot: &Slot, bonus: f64, draft: &mut Draft) -> Result<()> {
    slot.set(draft, BONUS_RECORD, bonus)?;
    slot.set(draft, BONUS, bonus)
}

fn bonus_cell(slot: &Slot) -> Cell {
    if fused(slot).is_none() {
        return Cell::default();
    }
    let weapon = slot.clone();
    slot.cell(BONUS_RECORD)
        .limits(0.0, full_bonus(slot))
        .setting(move |draft, bonus| {
            let bonus = expect_number(bonus)?;
            if bonus < 0.0 {
                bail!(InvalidValue, "this cannot be negative");
            }
            set_bonus(&weapon, bonus, draft)
        })
}

/// What the fused thing has when new, if it has worn.
fn worn_thing(slot: &Slot) -> Option<f64> {
    let (full, life) = (durability_of(&fused(slot)?), slot.number(FUSED_LIFE)?);
    (life > 0.0 && life < full).then_some(full)
}

/// The whole bonus of a fused weapon, if it has used some. Blows take from that first.
fn worn_bonus(slot: &Slot) -> Option<f64> {
    let full = fused(slot).and(facts::item_number(&slot.item(), "fuse-bonus"))?;
    (slot.number(BONUS_RECORD)? < full).then_some(full)
}

pub fn is_damaged(slot: &Slot) -> bool {
    worn_thing(slot).or(worn_bonus(slot)).is_some()
}

pub fn repair(slot: &Slot, draft: &mut Draft) -> Result<()> {
    if let Some(full) = worn_thing(slot) {
        slot.set(draft, FUSED_LIFE, full)?;
    }
    worn_bonus(slot).map_or(Ok(()), |full| set_bonus(slot, full, draft))
}

pub fn check(slot: &Slot, findings: &mut Findings) {
    let (Some(place), Some(bonus)) = (slot.place(BONUS), slot.number(BONUS)) else {
        return;
    };
    let record = slot.place(BONUS_RECORD).filter(|_| fused(slot).is_some());
    let Some(record) = record else {
        if bonus > 0.0 {
            let fault = "has durability from fusing, which only a fused weapon has";
            slot.report_with_fix(findings, "fuse-bonus", Some(place), fault, 0.0);
        }
        return;
    };
    let recorded = slot.number(BONUS_RECORD).unwrap_or(NEVER_FUSED);
    let right = if recorded == NEVER_FUSED {
        full_bonus(slot)
    } else {
        recorded
    };
    if bonus != right || recorded != right {
        let message = format!(
            "{} is fused, but its two counts of extra durability differ.",
            slot.name()
        );
        let fix = vec![
            Edit::replace(place.path(), right),
            Edit::replace(record.path(), right),
        ];
        findings.add_with_fix("fuse-bonus", &place, message, fix);
    }
}
