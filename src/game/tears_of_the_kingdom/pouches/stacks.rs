//! Things that are counted: arrows, materials and Zonai devices, and the counts of other pouches.

use super::{Array, Binding, Contents, ITEM, Pouch, PouchTable, Slot, key_items, meals};
use crate::{
    bytes::{Result, bail, counted},
    game::{
        Action, Cell, Column, Findings, expect_number,
        tears_of_the_kingdom::{
            facts,
            flags::{self, NO_INDEX},
        },
    },
    tree::Draft,
};

pub const COUNT: Array = Array::number("Content.StockNum");
const USE_ORDER: Array = Array::number("Content.UseOrder");
const ARROW_IN_USE: &str = "Pouch.Arrow.EquipIndex/0";
const USUAL_LIMIT: f64 = 999.0;
/// The limit and the count of an item that is not counted.
const UNCOUNTED: f64 = -1.0;

pub const STACKS: Pouch = Pouch {
    arrays: &[ITEM, COUNT],
    stacks: |_| true,
    settle: |slot, _, draft| settle_count(slot, draft),
    columns: |pouch| vec![Binding::item(pouch), count_column()],
    check_slot: check_count,
    ..Pouch::BLANK
};

pub static ARROWS: Pouch = Pouch {
    id: "arrows",
    label: "Arrows",
    single: "arrows",
    kind: "Arrow",
    prefix: "Pouch.Arrow",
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
    prefix: "Pouch.Material",
    arrays: &[ITEM, COUNT, Array::number("Content.GetOrder"), USE_ORDER],
    indices: &["Pouch.Material.EquipIndex/0"],
    actions: offer_filling,
    ..STACKS
};

pub static DEVICES: Pouch = Pouch {
    id: "devices",
    label: "Zonai devices",
    single: "a device",
    kind: "SpecialParts",
    prefix: "Pouch.SpecialParts",
    arrays: &[ITEM, COUNT, USE_ORDER],
    indices: &["Pouch.SpecialParts.EquipIndex/0"],
    actions: offer_filling,
    ..STACKS
};

/// The most that one slot holds of an item.
pub fn limit_of(id: &str) -> f64 {
    facts::item_number(id, "stack").unwrap_or(USUAL_LIMIT)
}

pub fn count_column() -> Binding {
    Binding::new(
        COUNT,
        Column::number("count", "Count").usual(1.0, USUAL_LIMIT),
        count_cell,
    )
}

fn count_cell(slot: &Slot) -> Cell {
    let limit = limit_of(&slot.item());
    if limit == UNCOUNTED {
        return slot.cell(COUNT).read_only().named("not counted");
    }
    slot.cell(COUNT).limits(1.0, limit).also(move |_, count| {
        let count = expect_number(count)?;
        if count < 0.0 {
            bail!(
                InvalidValue,
                "a count cannot be negative; remove the item instead"
            );
        }
        if limit == 1.0 && count != 1.0 {
            bail!(
                InvalidValue,
                "a cooked dish does not stack; duplicate it instead"
            );
        }
        Ok(())
    })
}

pub fn settle_count(slot: &Slot, draft: &mut Draft) -> Result<()> {
    let limit = limit_of(&slot.item());
    let count = slot.number(COUNT).unwrap_or(1.0).max(1.0);
    slot.set(draft, COUNT, count.min(limit))
}

fn settle_arrows(slot: &Slot, _: &str, draft: &mut Draft) -> Result<()> {
    settle_count(slot, draft)?;
    if slot.index == 0 {
        flags::set(draft, ARROW_IN_USE, 0.0)?;
    }
    Ok(())
}

/// Adds to a count as far as its limit allows, and returns how many were added.
pub fn raise(slot: &Slot, more: f64, draft: &mut Draft) -> Result<f64> {
    let count = slot.number(COUNT).unwrap_or(0.0).max(0.0);
    let added = more.min(limit_of(&slot.item()) - count).max(0.0);
    slot.set(draft, COUNT, count + added)?;
    Ok(added)
}

/// Adds an item to the slot of its like, where it does not take a slot of its own: roasted food
/// joins its stack, and a sage's vow takes the place of that sage's other vow.
pub fn join(contents: &Contents, id: &str, draft: &mut Draft) -> Result<Option<Slot>> {
    let pouch = contents.pouch();
    if pouch.id == meals::MEALS.id
        && (pouch.stacks)(id)
        && let Some(slot) = contents.find(id)
    {
        raise(&slot, 1.0, draft)?;
        return Ok(Some(slot));
    }
    if let Some(slot) = key_items::other_vow(contents, id) {
        slot.change_item(id, draft)?;
        return Ok(Some(slot));
    }
    Ok(None)
}

fn offer_filling(pouch: &'static Pouch, table: &mut PouchTable) {
    let action = Action::new("fill", "Raise all counts").asks("Up to how many? 999 if left empty");
    table.action(action, move |root, typed, draft| {
        let wanted = match typed.trim().parse::<u32>() {
            Ok(count) => f64::from(count),
            Err(_) if typed.trim().is_empty() => USUAL_LIMIT,
            Err(_) => bail!(InvalidValue, "expected a whole number, found {typed}"),
        };
        let slots = Contents::require(pouch, root)?.slots();
        let mut raised = 0;
        for slot in &slots {
            let lacking = wanted - slot.number(COUNT).unwrap_or(wanted);
            if lacking > 0.0 && raise(slot, lacking, draft)? > 0.0 {
                raised += 1;
            }
        }
        draft.reports.push(format!(
            "Raised {raised} of {}",
            counted(slots.len(), "count")
        ));
        Ok(())
    });
}

pub fn check_count(slot: &Slot, findings: &mut Findings) {
    let (Some(count), Some(limit)) = (
        slot.number(COUNT),
        facts::item_number(&slot.item(), "stack"),
    ) else {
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
    slot.report_with_fix(findings, "item-count", slot.place(COUNT), fault, right);
}

fn check_arrows(slot: &Slot, findings: &mut Findings) {
    check_count(slot, findings);
    let root = slot.contents.root();
    if slot.index == 0 && root.number(ARROW_IN_USE) == Some(NO_INDEX) {
        let fault = "is carried but not equipped, so bows may not shoot";
        slot.report_with_fix(
            findings,
            "arrows-equipped",
            root.at(ARROW_IN_USE),
            fault,
            0.0,
        );
    }
}
