//! Weapons, bows and shields: their durability and modifiers.

use super::{
    Array, Binding, ITEM, Pouch, PouchTable, Slot, Treatment, copying_actions,
    fusion::{self, BONUS, BONUS_RECORD, FUSED, FUSED_LIFE},
};
use crate::{
    bytes::{Result, counted},
    game::{
        Action, Cell, Column, Findings,
        tears_of_the_kingdom::{facts, flags},
    },
    tree::{Draft, Place},
};

const LIFE: Array = Array::number("Content.Life");
const MODIFIER: Array = Array::choice("Content.Effect.Type");
const STRENGTH: Array = Array::number("Content.Effect.Value");
/// For an item that no data file has.
const USUAL_DURABILITY: f64 = 20.0;
const UNBREAKABLE_MODIFIER: &str = "DurabilityUpPlus";
const UNBREAKABLE_STRENGTH: f64 = 2_100_000_000.0;
pub const MASTER_SWORD: &str = "Weapon_Sword_070";
const MASTER_SWORD_STAGE: &str = "PlayerStatus.MasterSwordGetNum";
const MASTER_SWORD_WON: f64 = 2.0;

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
    prefix: "Pouch.Weapon",
    arrays: &[
        ITEM,
        LIFE,
        MODIFIER,
        STRENGTH,
        FUSED,
        FUSED_LIFE,
        BONUS,
        BONUS_RECORD,
    ],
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
    prefix: "Pouch.Bow",
    arrays: &[ITEM, LIFE, MODIFIER, STRENGTH],
    indices: &["Pouch.Bow.EquipIndex/0"],
    size: Some("Pouch.Bow.ValidNum/0"),
    ..EQUIPMENT
};

pub static SHIELDS: Pouch = Pouch {
    id: "shields",
    label: "Shields",
    single: "a shield",
    kind: "Shield",
    prefix: "Pouch.Shield",
    arrays: &[ITEM, LIFE, MODIFIER, STRENGTH, FUSED, FUSED_LIFE, BONUS],
    indices: &["Pouch.Shield.EquipIndex/0"],
    size: Some("Pouch.Shield.ValidNum/0"),
    ..EQUIPMENT
};

fn base_durability(slot: &Slot) -> Option<f64> {
    facts::item_number(&slot.item(), "durability")
}

/// The durability of a new one with this slot's modifier, if the item is a known one.
fn full_durability(slot: &Slot) -> Option<f64> {
    let mut full = base_durability(slot)?;
    if slot
        .text(MODIFIER)
        .is_some_and(|modifier| modifier.starts_with("DurabilityUp"))
    {
        full += slot.number(STRENGTH).unwrap_or(0.0).max(0.0);
    }
    Some(full.min(i32::MAX.into()))
}

fn settle(slot: &Slot, before: &str, draft: &mut Draft) -> Result<()> {
    if before.is_empty() {
        slot.set(draft, STRENGTH, 0.0)?;
    }
    slot.set(
        draft,
        LIFE,
        full_durability(slot).unwrap_or(USUAL_DURABILITY),
    )?;
    fusion::settle(slot, draft)?;
    let stage = slot.contents.root().number(MASTER_SWORD_STAGE);
    if slot.item() == MASTER_SWORD && stage.is_some_and(|stage| stage < MASTER_SWORD_WON) {
        flags::set(draft, MASTER_SWORD_STAGE, MASTER_SWORD_WON)?;
        draft.warnings.push(
            "The Master Sword is now marked as won, as in every real save that has it. That this \
             keeps it from vanishing is a guess."
                .into(),
        );
    }
    Ok(())
}

fn columns(pouch: &'static Pouch) -> Vec<Binding> {
    let modifier = facts::choice_column("modifier", "Modifier", pouch.kind);
    let strength = Column::number("modifier-value", "Modifier value");
    let mut columns = vec![
        Binding::item(pouch),
        Binding::new(
            LIFE,
            Column::number("durability", "Durability"),
            durability_cell,
        ),
        Binding::new(LIFE, Column::number("full-durability", "Full"), |slot| {
            full_durability(slot).map(Cell::fixed).unwrap_or_default()
        }),
        Binding::new(MODIFIER, modifier, |slot| {
            slot.linked_cell(MODIFIER, follow_modifier)
        }),
        Binding::new(STRENGTH, strength, strength_cell).detail(),
    ];
    if pouch.id != BOWS.id {
        columns.extend(fusion::columns());
    }
    columns
}

fn durability_cell(slot: &Slot) -> Cell {
    match full_durability(slot) {
        Some(full) => slot.cell(LIFE).limits(1.0, full),
        None => slot.cell(LIFE),
    }
}

/// The usual values for a slot's modifier, if it has a strength.
fn strengths(slot: &Slot) -> Option<(f64, f64)> {
    let modifier = facts::choice(slot.pouch().kind, &slot.text(MODIFIER)?)?;
    Some((modifier.number("least")?, modifier.number("greatest")?))
}

fn strength_cell(slot: &Slot) -> Cell {
    let (least, greatest) = strengths(slot).unwrap_or((-1.0, 0.0));
    slot.linked_cell(STRENGTH, follow_durability)
        .limits(least, greatest)
}

fn follow_modifier(before: &Slot, draft: &mut Draft) -> Result<()> {
    let slot = before.now(draft)?;
    if slot.text(MODIFIER) == before.text(MODIFIER) {
        return Ok(());
    }
    let strength = match strengths(&slot) {
        Some((least, greatest)) => slot
            .number(STRENGTH)
            .unwrap_or(least)
            .clamp(least, greatest),
        None => 0.0,
    };
    slot.set(draft, STRENGTH, strength)?;
    follow_durability(before, draft)
}

/// An undamaged item stays so when its modifier changes, and no item is left better than new.
fn follow_durability(before: &Slot, draft: &mut Draft) -> Result<()> {
    let slot = before.now(draft)?;
    let (Some(old), Some(new), Some(life)) = (
        full_durability(before),
        full_durability(&slot),
        slot.number(LIFE),
    ) else {
        return Ok(());
    };
    if old != new && (life >= old || life > new) {
        slot.set(draft, LIFE, new)?;
    }
    Ok(())
}

static REPAIR: Treatment = Treatment {
    id: "repair",
    label: "Repair",
    label_for_all: "Repair all",
    done: "Repaired",
    note: None,
    applies: |slot| is_damaged(slot) || fusion::is_damaged(slot),
    apply: repair,
};

fn is_damaged(slot: &Slot) -> bool {
    matches!((slot.number(LIFE), full_durability(slot)), (Some(life), Some(full)) if life < full)
}

fn repair(slot: &Slot, draft: &mut Draft) -> Result<()> {
    if is_damaged(slot) {
        slot.set(
            draft,
            LIFE,
            full_durability(slot).unwrap_or(USUAL_DURABILITY),
        )?;
    }
    fusion::repair(slot, draft)
}

static UNBREAKABLE: Treatment = Treatment {
    id: "unbreakable",
    label: "Make unbreakable",
    label_for_all: "Make all unbreakable",
    done: "Made unbreakable:",
    note: Some("This takes the place of the modifier, with a vast Durability Up."),
    applies: |slot| {
        slot.number(STRENGTH)
            .is_some_and(|strength| strength < UNBREAKABLE_STRENGTH)
    },
    apply: make_unbreakable,
};

/// The game is said to cut back a durability that no modifier accounts for.
fn make_unbreakable(slot: &Slot, draft: &mut Draft) -> Result<()> {
    slot.set(draft, MODIFIER, UNBREAKABLE_MODIFIER)?;
    slot.set(draft, STRENGTH, UNBREAKABLE_STRENGTH)?;
    slot.set(
        draft,
        LIFE,
        UNBREAKABLE_STRENGTH + base_durability(slot).unwrap_or(0.0),
    )
}

static PRISTINE: Treatment = Treatment {
    id: "pristine",
    label: "Make pristine",
    label_for_all: "Make all pristine",
    done: "Made pristine:",
    note: None,
    applies: |slot| facts::upgrade_of(&slot.item()).is_some(),
    apply: |slot, draft| match facts::upgrade_of(&slot.item()) {
        Some(pristine) => slot.now(draft)?.change_item(pristine, draft),
        None => Ok(()),
    },
};

fn actions(pouch: &'static Pouch, table: &mut PouchTable) {
    REPAIR.offer(pouch, table);
    UNBREAKABLE.offer(pouch, table);
    copying_actions(pouch, table);
}

fn weapon_actions(pouch: &'static Pouch, table: &mut PouchTable) {
    actions(pouch, table);
    PRISTINE.offer(pouch, table);
    let unlock = Action::new("unlock-pristine", "Unlock pristine weapons")
        .note("A pristine weapon appears in the Depths once its decayed form has been broken.");
    table.action(unlock, |root, _, draft| unlock_pristine(root, draft));
}

fn unlock_pristine(root: &Place, draft: &mut Draft) -> Result<()> {
    let mut unlocked = 0;
    for weapon in facts::items_of(WEAPONS.kind) {
        let broken = format!("EquipmentDeathCount.{}", weapon.id());
        if !weapon.text("upgrade").is_empty()
            && root.number(&broken).is_some_and(|times| times < 1.0)
        {
            flags::set(draft, &broken, 1.0)?;
            unlocked += 1;
        }
    }
    draft.reports.push(format!(
        "Unlocked {} in the Depths",
        counted(unlocked, "pristine weapon")
    ));
    Ok(())
}

fn check_slot(slot: &Slot, findings: &mut Findings) {
    slot.check_choice(findings, MODIFIER, "modifier");
    fusion::check(slot, findings);
    let stage = slot.contents.root().number(MASTER_SWORD_STAGE);
    if stage.is_some_and(|stage| stage < MASTER_SWORD_WON) && slot.item() == MASTER_SWORD {
        let fault = "is carried but not marked as won, and may vanish";
        slot.report(findings, "master-sword", ITEM, fault);
    }
    let is_earlier = |first: Slot| first.index < slot.index;
    if slot.item() == MASTER_SWORD && slot.contents.find(MASTER_SWORD).is_some_and(is_earlier) {
        slot.report(findings, "master-sword", ITEM, "is carried twice");
    }
}
