//! Weapons, bows and shields: their durability and modifiers.

use super::{ITEM, Pouch, PouchTable, Slot, SlotColumn, copying_actions, facts, fusion, set_flag};
use crate::game::prelude::*;

const LIFE: &str = "Life";
const MODIFIER: &str = "Effect.Type";
const STRENGTH: &str = "Effect.Value";
/// For an item that no data file has.
const USUAL_DURABILITY: f64 = 20.0;
const UNBREAKABLE_MODIFIER: &str = "DurabilityUpPlus";
const UNBREAKABLE_STRENGTH: f64 = 2_100_000_000.0;
pub const MASTER_SWORD: &str = "Weapon_Sword_070";
const MASTER_SWORD_STAGE: &str = "PlayerStatus.MasterSwordGetNum";
const MASTER_SWORD_WON: f64 = 2.0;
const MASTER_SWORD_GUESS: &str = "The Master Sword is now marked as won, as in every real save \
                                  that has it. That this keeps it from vanishing is a guess.";

const EQUIPMENT: Pouch = Pouch {
    settle,
    columns,
    actions,
    check_slot,
    ..Pouch::BLANK
};

pub static WEAPONS: Pouch = Pouch {
    id: "weapons",
    label: "Weapons",
    single: "a weapon",
    kind: "Weapon",
    family: "Pouch.Weapon.Content",
    indices: &["Pouch.Weapon.EquipIndex/0"],
    size: Some("Pouch.Weapon.ValidNum/0"),
    actions: weapon_actions,
    ..EQUIPMENT
};

pub static BOWS: Pouch = Pouch {
    id: "bows",
    label: "Bows",
    single: "a bow",
    kind: "Bow",
    family: "Pouch.Bow.Content",
    indices: &["Pouch.Bow.EquipIndex/0"],
    size: Some("Pouch.Bow.ValidNum/0"),
    ..EQUIPMENT
};

pub static SHIELDS: Pouch = Pouch {
    id: "shields",
    label: "Shields",
    single: "a shield",
    kind: "Shield",
    family: "Pouch.Shield.Content",
    indices: &["Pouch.Shield.EquipIndex/0"],
    size: Some("Pouch.Shield.ValidNum/0"),
    ..EQUIPMENT
};

/// The durability of a new one with this slot's modifier, if the item is a known one.
fn full_durability(slot: &Slot) -> Option<f64> {
    let mut full = facts::item_number(&slot.item(), "durability")?;
    if slot
        .text(MODIFIER)
        .is_some_and(|it| it.starts_with("DurabilityUp"))
    {
        full += slot.number(STRENGTH).unwrap_or(0.0).max(0.0);
    }
    Some(full.min(i32::MAX.into()))
}

fn is_unwon_master_sword(slot: &Slot) -> bool {
    let stage = slot.root.number(MASTER_SWORD_STAGE);
    slot.item() == MASTER_SWORD && stage.is_some_and(|stage| stage < MASTER_SWORD_WON)
}

fn settle(slot: &Slot, before: &str, draft: &mut Draft) -> Result<()> {
    if before.is_empty() {
        slot.set(draft, STRENGTH, 0.0)?;
    }
    let full = full_durability(slot).unwrap_or(USUAL_DURABILITY);
    slot.set(draft, LIFE, full)?;
    if is_unwon_master_sword(slot) {
        set_flag(draft, MASTER_SWORD_STAGE, MASTER_SWORD_WON)?;
        draft.warn(MASTER_SWORD_GUESS.into());
    }
    fusion::settle(slot, draft)
}

fn columns(pouch: &'static Pouch) -> Vec<SlotColumn> {
    let durability = Column::number("durability", "Durability").positive();
    let full = Column::number("full-durability", "Full");
    let modifier = facts::choice_column("modifier", "Modifier", pouch.kind);
    // Real items with no modifier have -1 or 0.
    let strength = Column::number("modifier-value", "Modifier value").at_least(-1.0);
    let mut columns = vec![
        pouch.item_column(),
        SlotColumn::new(LIFE, durability, |slot| match full_durability(slot) {
            Some(full) => slot.cell(LIFE).limits(1.0, full),
            None => slot.cell(LIFE),
        }),
        SlotColumn::new(LIFE, full, |slot| Cell::maybe(full_durability(slot))),
        SlotColumn::new(MODIFIER, modifier, |slot| {
            slot.linked_cell(MODIFIER, follow_modifier)
        }),
        SlotColumn::new(STRENGTH, strength, strength_cell).detail(),
    ];
    if pouch.id != BOWS.id {
        columns.extend(fusion::columns());
    }
    columns
}

/// The usual values for a slot's modifier, if it has a strength.
fn strengths(slot: &Slot) -> Option<(f64, f64)> {
    let modifier = facts::choice(slot.pouch().kind, &slot.text(MODIFIER)?)?;
    modifier.number("least").zip(modifier.number("greatest"))
}

fn strength_cell(slot: &Slot) -> Cell {
    let (least, greatest) = strengths(slot).unwrap_or((-1.0, 0.0));
    let cell = slot.linked_cell(STRENGTH, follow_durability);
    cell.limits(least, greatest)
}

fn follow_modifier(before: &Slot, slot: &Slot, draft: &mut Draft) -> Result<()> {
    let (least, greatest) = strengths(slot).unwrap_or_default();
    let strength = slot.number(STRENGTH).unwrap_or(least);
    slot.set(draft, STRENGTH, strength.clamp(least, greatest))?;
    follow_durability(before, &slot.current(draft), draft)
}

/// An undamaged item stays so when its modifier changes, and no item is left better than new.
fn follow_durability(before: &Slot, slot: &Slot, draft: &mut Draft) -> Result<()> {
    if let (Some(old), Some(new)) = (full_durability(before), full_durability(slot))
        && old != new
        && slot
            .number(LIFE)
            .is_some_and(|life| life >= old || life > new)
    {
        slot.set(draft, LIFE, new)?;
    }
    Ok(())
}

/// Each array whose durability is worn, with what it holds when new.
fn worn(slot: &Slot) -> Vec<(&'static str, f64)> {
    let mut parts = fusion::full_values(slot);
    parts.extend(full_durability(slot).map(|full| (LIFE, full)));
    parts.retain(|(array, full)| slot.number(array).is_some_and(|left| left < *full));
    parts
}

fn repair(slot: &Slot, _: &str, draft: &mut Draft) -> Result<()> {
    let renew = |(array, full)| slot.set(draft, array, full);
    worn(slot).into_iter().try_for_each(renew)
}

fn can_break(slot: &Slot) -> bool {
    slot.number(STRENGTH)
        .is_some_and(|it| it < UNBREAKABLE_STRENGTH)
}

/// The game is said to cut back a durability that no modifier accounts for.
fn make_unbreakable(slot: &Slot, _: &str, draft: &mut Draft) -> Result<()> {
    slot.set(draft, MODIFIER, UNBREAKABLE_MODIFIER)?;
    slot.set(draft, STRENGTH, UNBREAKABLE_STRENGTH)?;
    let full = full_durability(&slot.current(draft));
    slot.set(draft, LIFE, full.unwrap_or(UNBREAKABLE_STRENGTH))
}

fn actions(pouch: &'static Pouch, table: &mut PouchTable) {
    let noun = pouch.id.trim_end_matches('s');
    let action = Action::new("repair", "Repair").reports("Repaired");
    table.row_action_if(action, |slot| !worn(slot).is_empty(), repair);
    table.also_for_all("Repair all", noun);
    let action = Action::new("unbreakable", "Make unbreakable")
        .note("This takes the place of the modifier, with a vast Durability Up.")
        .reports("Made unbreakable:");
    table.row_action_if(action, can_break, make_unbreakable);
    table.also_for_all("Make all unbreakable", noun);
    copying_actions(pouch, table);
}

fn weapon_actions(pouch: &'static Pouch, table: &mut PouchTable) {
    actions(pouch, table);
    let action = Action::new("pristine", "Make pristine").reports("Made pristine:");
    table.row_action_if(action, Slot::has_upgrade, |slot, _, draft| {
        let pristine = facts::upgrade_of(&slot.item()).unwrap_or_default();
        slot.current(draft).change_item(pristine, draft)
    });
    table.also_for_all("Make all pristine", "weapon");
    let action = Action::new("unlock-pristine", "Unlock pristine weapons")
        .note("A pristine weapon appears in the Depths once its decayed form has been broken.");
    table.action(action, unlock_pristine);
}

fn unlock_pristine(root: &Place, _: &str, draft: &mut Draft) -> Result<()> {
    let mut unlocked = 0;
    for decayed in facts::items_of(WEAPONS.kind).filter(|it| !it.text("upgrade").is_empty()) {
        let broken = Cell::at(root, &format!("EquipmentDeathCount.{}", decayed.id()));
        unlocked += usize::from(broken.raise_to(draft, 1.0)?);
    }
    let weapons = counted(unlocked, "pristine weapon");
    report!(draft, "Unlocked {weapons} in the Depths");
    Ok(())
}

fn check_slot(slot: &Slot, findings: &mut Findings) {
    slot.check_choice(findings, MODIFIER, "modifier");
    fusion::check(slot, findings);
    if is_unwon_master_sword(slot) {
        let fault = "is carried but not marked as won, and may vanish";
        slot.report(findings, "master-sword", ITEM, fault);
    }
    if slot.item() == MASTER_SWORD
        && let Some(first) = WEAPONS.find(&slot.root, MASTER_SWORD)
        && first.index < slot.index
    {
        slot.report(findings, "master-sword", ITEM, "is carried twice");
    }
}
