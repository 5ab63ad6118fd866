//! Things that are counted: arrows, materials and Zonai devices, and the counts of other pouches.

use super::{NO_INDEX, Pouch, PouchTable, Slot, SlotColumn, facts, set_flag};
use crate::game::prelude::*;

pub const COUNT: &str = "StockNum";
const ARROW_IN_USE: &str = "Pouch.Arrow.EquipIndex/0";
const USUAL_LIMIT: f64 = 999.0;
/// The limit and the count of an item that is not counted.
const UNCOUNTED: f64 = -1.0;

pub const STACKS: Pouch = Pouch {
    stacks: |_| true,
    settle: |slot, _, draft| settle_count(slot, draft),
    columns: |pouch| vec![pouch.item_column(), count_column()],
    check_slot: check_count,
    ..Pouch::BLANK
};

pub static ARROWS: Pouch = Pouch {
    id: "arrows",
    label: "Arrows",
    single: "arrows",
    kind: "Arrow",
    family: "Pouch.Arrow.Content",
    indices: &[ARROW_IN_USE],
    settle: settle_arrows,
    check_slot: check_arrows,
    ..STACKS
};

pub static MATERIALS: Pouch = Pouch {
    id: "materials",
    label: "Materials",
    single: "a material",
    kind: "Material",
    family: "Pouch.Material.Content",
    indices: &["Pouch.Material.EquipIndex/0"],
    actions: offer_filling,
    ..STACKS
};

pub static DEVICES: Pouch = Pouch {
    id: "devices",
    label: "Zonai devices",
    single: "a device",
    kind: "SpecialParts",
    family: "Pouch.SpecialParts.Content",
    indices: &["Pouch.SpecialParts.EquipIndex/0"],
    actions: offer_filling,
    ..STACKS
};

/// The most that a slot holds of its item.
fn limit_of(slot: &Slot) -> f64 {
    facts::item_number(&slot.item(), "stack").unwrap_or(USUAL_LIMIT)
}

pub fn count_column() -> SlotColumn {
    let column = Column::number("count", "Count").usual(1.0, USUAL_LIMIT);
    SlotColumn::new(COUNT, column, |slot| match limit_of(slot) {
        UNCOUNTED => slot.cell(COUNT).read_only().named("not counted"),
        limit => slot.linked_cell(COUNT, check_stacking).limits(1.0, limit),
    })
}

fn check_stacking(_: &Slot, slot: &Slot, _: &mut Draft) -> Result<()> {
    if limit_of(slot) == 1.0 && slot.number(COUNT) != Some(1.0) {
        bail!(
            InvalidValue,
            "a cooked dish does not stack; duplicate it instead"
        );
    }
    Ok(())
}

pub fn settle_count(slot: &Slot, draft: &mut Draft) -> Result<()> {
    let count = slot.number(COUNT).unwrap_or(1.0).max(1.0);
    slot.set(draft, COUNT, count.min(limit_of(slot)))
}

fn settle_arrows(slot: &Slot, _: &str, draft: &mut Draft) -> Result<()> {
    if slot.index == 0 {
        set_flag(draft, ARROW_IN_USE, 0.0)?;
    }
    settle_count(slot, draft)
}

/// Adds to a count as far as its limit allows, and returns how many were added.
pub fn raise(slot: &Slot, more: f64, draft: &mut Draft) -> Result<f64> {
    let count = slot.number(COUNT).unwrap_or(0.0).max(0.0);
    let added = more.min(limit_of(slot) - count).max(0.0);
    slot.set(draft, COUNT, count + added)?;
    Ok(added)
}

fn offer_filling(pouch: &'static Pouch, table: &mut PouchTable) {
    let action = Action::new("fill", "Raise all counts").asks_count("Up to how many?", 0, u32::MAX);
    table.action(action.if_empty(USUAL_LIMIT), |root, typed, draft| {
        let wanted = |slot: &Slot| limit_of(slot).min(typed.parse().unwrap_or(0.0));
        let is_lower = |slot: &Slot| slot.number(COUNT).is_some_and(|it| it < wanted(slot));
        let fill = |slot: &Slot, draft: &mut Draft| slot.set(draft, COUNT, wanted(slot));
        change_each(
            draft,
            ("Raised", "count"),
            &pouch.slots(root),
            is_lower,
            fill,
        )
    });
}

pub fn check_count(slot: &Slot, findings: &mut Findings) {
    let limit = facts::item_number(&slot.item(), "stack");
    let Some((count, limit)) = slot.number(COUNT).zip(limit) else {
        return;
    };
    // A real save has a towing harness with a count of 0.
    let (fault, right) = if limit == UNCOUNTED && count > 0.0 {
        ("has a count, though the game does not count it", UNCOUNTED)
    } else if limit == 1.0 && count != 1.0 {
        ("is a cooked dish, which always has a count of 1", 1.0)
    } else if limit != UNCOUNTED && count < 0.0 {
        ("has no count, though the game counts it", 1.0)
    } else {
        return;
    };
    slot.report_with_fix(findings, "item-count", slot.at(COUNT), fault, right);
}

fn check_arrows(slot: &Slot, findings: &mut Findings) {
    check_count(slot, findings);
    if slot.index == 0 && slot.root.number(ARROW_IN_USE) == Some(NO_INDEX) {
        let fault = "is carried but not equipped, so bows may not shoot";
        let flag = slot.root.at(ARROW_IN_USE);
        slot.report_with_fix(findings, "arrows-equipped", flag, fault, 0.0);
    }
}
