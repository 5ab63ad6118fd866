//! Armour. Each star of a piece is another id, which ends in the part of the body that it covers.

use super::{Array, Binding, ITEM, Pouch, PouchTable, Slot, Treatment, copying_actions};
use crate::{
    bytes::{Result, bail},
    game::{
        Action, Findings,
        tears_of_the_kingdom::{
            facts::{self, ITEMS, NONE},
            flags::{self, NO_INDEX},
        },
    },
    tree::Draft,
};

const DYE: Array = Array::choice("Content.ColorVariation");

struct Part {
    /// How the ids of its pieces end.
    suffix: &'static str,
    /// The flag with the slot of the piece that is worn.
    worn: &'static str,
}

const PARTS: [Part; 3] = [
    Part {
        suffix: "_Head",
        worn: "Pouch.Armor.EquipIndexes.Head/0",
    },
    Part {
        suffix: "_Upper",
        worn: "Pouch.Armor.EquipIndexes.Upper/0",
    },
    Part {
        suffix: "_Lower",
        worn: "Pouch.Armor.EquipIndexes.Bottom/0",
    },
];

pub static ARMOUR: Pouch = Pouch {
    id: "armour",
    label: "Armour",
    single: "armour",
    kind: "Armor",
    prefix: "Pouch.Armor",
    arrays: &[ITEM, DYE],
    indices: &[PARTS[0].worn, PARTS[1].worn, PARTS[2].worn],
    settle,
    columns,
    actions,
    check_slot,
    ..Pouch::BLANK
};

/// A piece that no data file has may well be dyeable.
fn is_dyeable(slot: &Slot) -> bool {
    ITEMS
        .find(&slot.item())
        .is_none_or(|piece| !piece.text("dyeable").is_empty())
}

/// The parts that wear this slot, though its piece is for another part.
fn wrongly_worn(slot: &Slot) -> impl Iterator<Item = &'static Part> {
    PARTS.iter().filter(|part| {
        slot.contents.root().number(part.worn) == Some(slot.index as f64)
            && !slot.item().contains(part.suffix)
    })
}

fn settle(slot: &Slot, _: &str, draft: &mut Draft) -> Result<()> {
    for part in wrongly_worn(slot) {
        flags::set(draft, part.worn, NO_INDEX)?;
    }
    if !is_dyeable(slot) {
        slot.set(draft, DYE, NONE)?;
    }
    // Whoever has an upgraded piece once had the plain one, whose flag is the one the game sets.
    let Some(piece) = ITEMS.find(&slot.item()) else {
        return Ok(());
    };
    let mut pieces = facts::items_of(ARMOUR.kind);
    match pieces
        .find(|plain| plain.text("name") == piece.text("name") && plain.text("stars") == "0")
    {
        Some(plain) => flags::set_obtained(draft, plain.id(), true),
        None => Ok(()),
    }
}

fn columns(pouch: &'static Pouch) -> Vec<Binding> {
    let dye = Binding::new(DYE, facts::choice_column("dye", "Dye", "Dye"), |slot| {
        let cell = slot.linked_cell(DYE, check_dye);
        if is_dyeable(slot) {
            cell
        } else {
            cell.options([(NONE, "Cannot be dyed")])
        }
    });
    vec![Binding::item(pouch), dye]
}

fn check_dye(before: &Slot, draft: &mut Draft) -> Result<()> {
    if !is_dyeable(before) && before.now(draft)?.text(DYE).is_some_and(|dye| dye != NONE) {
        bail!(InvalidValue, "{} cannot be dyed", before.name());
    }
    Ok(())
}

fn can_be_upgraded(slot: &Slot) -> bool {
    facts::upgrade_of(&slot.item()).is_some()
}

/// In real saves an upgrade changes the id and no flag.
fn upgrade(slot: &Slot, stars: usize, draft: &mut Draft) -> Result<()> {
    let first = facts::upgrade_of(&slot.item());
    match std::iter::successors(first, |id| facts::upgrade_of(id))
        .take(stars)
        .last()
    {
        Some(id) => slot.set(draft, ITEM, id),
        None => Ok(()),
    }
}

static UPGRADE_FULLY: Treatment = Treatment {
    id: "upgrade-fully",
    label: "Upgrade fully",
    label_for_all: "Upgrade all fully",
    done: "Fully upgraded",
    note: None,
    applies: can_be_upgraded,
    apply: |slot, draft| upgrade(slot, usize::MAX, draft),
};

fn actions(pouch: &'static Pouch, table: &mut PouchTable) {
    table.row_action_if(
        Action::new("upgrade", "Upgrade"),
        can_be_upgraded,
        |slot, _, draft| {
            upgrade(slot, 1, draft)?;
            let name = slot.now(draft)?.name();
            draft.reports.push(format!("Upgraded to {name}"));
            Ok(())
        },
    );
    UPGRADE_FULLY.offer(pouch, table);
    copying_actions(pouch, table);
}

fn check_slot(slot: &Slot, findings: &mut Findings) {
    slot.check_choice(findings, DYE, "dye");
    for part in wrongly_worn(slot) {
        let place = slot.contents.root().at(part.worn);
        let fault = "is worn on the wrong part of the body";
        slot.report_with_fix(findings, "armour-part", place, fault, NO_INDEX);
    }
}
