//! Armour. Each star of a piece is another id, which ends in the part of the body that it covers.

use std::iter::successors;

use super::{
    ITEM, ITEMS, NO_INDEX, NONE, Pouch, PouchTable, Slot, SlotColumn, copying_actions, facts,
    set_flag, set_obtained,
};
use crate::game::prelude::*;

const DYE: &str = "ColorVariation";
/// How the ids of each part's pieces end, in the order of the flags with the slots that are worn.
const PARTS: [&str; 3] = ["_Head", "_Upper", "_Lower"];

pub static ARMOUR: Pouch = Pouch {
    id: "armour",
    label: "Armour",
    single: "armour",
    kind: "Armor",
    family: "Pouch.Armor.Content",
    indices: &[
        "Pouch.Armor.EquipIndexes.Head/0",
        "Pouch.Armor.EquipIndexes.Upper/0",
        "Pouch.Armor.EquipIndexes.Bottom/0",
    ],
    settle,
    columns: |pouch| vec![pouch.item_column(), dye_column()],
    actions,
    check_slot,
    ..Pouch::BLANK
};

/// A piece that no data file has may well be dyeable.
fn is_dyeable(slot: &Slot) -> bool {
    let piece = ITEMS.find(&slot.item());
    piece.is_none_or(|piece| !piece.text("dyeable").is_empty())
}

/// The flags of the parts that wear this slot, though its piece is for another part.
fn wrongly_worn(slot: &Slot) -> impl Iterator<Item = &'static str> {
    let is_wrong = |(worn, part): &(&&str, &str)| {
        slot.root.number(worn) == Some(slot.index as f64) && !slot.item().contains(part)
    };
    let parts = ARMOUR.indices.iter().zip(PARTS);
    parts.filter(is_wrong).map(|(worn, _)| *worn)
}

fn settle(slot: &Slot, _: &str, draft: &mut Draft) -> Result<()> {
    for worn in wrongly_worn(slot) {
        set_flag(draft, worn, NO_INDEX)?;
    }
    if !is_dyeable(slot) {
        slot.set(draft, DYE, NONE)?;
    }
    // Whoever has an upgraded piece once had the plain one, whose flag is the one the game sets.
    let name = ITEMS.find(&slot.item()).map(|piece| piece.text("name"));
    let is_plain = |piece: &Record| Some(piece.text("name")) == name && piece.text("stars") == "0";
    match facts::items_of(ARMOUR.kind).find(is_plain) {
        Some(plain) => set_obtained(draft, plain.id(), true),
        None => Ok(()),
    }
}

fn dye_column() -> SlotColumn {
    SlotColumn::new(DYE, facts::choice_column("dye", "Dye", "Dye"), |slot| {
        if is_dyeable(slot) {
            return slot.cell(DYE);
        }
        let cell = slot.linked_cell(DYE, |_, piece, _| match piece.text(DYE).as_deref() {
            Some(NONE) => Ok(()),
            _ => bail!(InvalidValue, "{} cannot be dyed", piece.name()),
        });
        cell.options([(NONE, "Cannot be dyed")])
    })
}

/// In real saves an upgrade changes the id and no flag.
fn upgrade(slot: &Slot, stars: usize, draft: &mut Draft) -> Result<()> {
    let better = successors(facts::upgrade_of(&slot.item()), |id| facts::upgrade_of(id));
    let best = better.take(stars).last();
    best.map_or(Ok(()), |id| slot.set(draft, ITEM, id))
}

fn actions(pouch: &'static Pouch, table: &mut PouchTable) {
    let once = Action::new("upgrade", "Upgrade");
    table.row_action_if(once, Slot::has_upgrade, |slot, _, draft| {
        upgrade(slot, 1, draft)?;
        report!(draft, "Upgraded to {}", slot.current(draft).name());
        Ok(())
    });
    let fully = Action::new("upgrade-fully", "Upgrade fully").reports("Fully upgraded");
    table.row_action_if(fully, Slot::has_upgrade, |slot, _, draft| {
        upgrade(slot, usize::MAX, draft)
    });
    table.also_for_all("Upgrade all fully", "piece");
    copying_actions(pouch, table);
}

fn check_slot(slot: &Slot, findings: &mut Findings) {
    slot.check_choice(findings, DYE, "dye");
    for worn in wrongly_worn(slot) {
        let fault = "is worn on the wrong part of the body";
        slot.report_with_fix(findings, "armour-part", slot.root.at(worn), fault, NO_INDEX);
    }
}
