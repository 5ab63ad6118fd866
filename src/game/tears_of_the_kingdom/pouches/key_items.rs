//! Key items. Fabrics, tack, the travel medallion and the sages' vows work only with a second flag.

use super::{
    Pouch, Slot, facts, horses, obtained_flag, set_flag, set_obtained,
    stacks::{self, COUNT, STACKS},
};
use crate::game::prelude::*;

pub const MEDALLION: &str = "Obj_WarpDLC";
const WARPING: &str = "Obj_Warp";

pub static KEY_ITEMS: Pouch = Pouch {
    id: "key-items",
    label: "Key items",
    single: "a key item",
    kind: "KeyItem",
    family: "Pouch.KeyItem.Content",
    settle,
    check_slot,
    ..STACKS
};

pub struct Sage {
    pub id: &'static str,
    pub label: &'static str,
    /// As in the ids of the vows.
    people: &'static str,
    /// As in the names of the flags.
    element: &'static str,
}

pub const SAGES: [Sage; 5] = [
    Sage::new(["tulin", "Tulin", "Rito", "Wind"]),
    Sage::new(["yunobo", "Yunobo", "Goron", "Fire"]),
    Sage::new(["sidon", "Sidon", "Zora", "Water"]),
    Sage::new(["riju", "Riju", "Gerudo", "Electric"]),
    Sage::new(["mineru", "Mineru", "Zonau", "Soul"]),
];

impl Sage {
    const fn new([id, label, people, element]: [&'static str; 4]) -> Self {
        Self {
            id,
            label,
            people,
            element,
        }
    }

    fn of_vow(id: &str) -> Option<&'static Self> {
        let is_theirs = |sage: &&Self| id == sage.vow() || id == sage.solemn_vow();
        SAGES.iter().find(is_theirs)
    }

    pub fn vow(&self) -> String {
        format!("Obj_SageSoul_{}", self.people)
    }

    pub fn solemn_vow(&self) -> String {
        format!("Obj_SageSoulPlus_{}", self.people)
    }

    pub fn flag(&self, name: &str) -> String {
        format!("PlayerStatus.Companion.{}.{name}", self.element)
    }

    pub fn vow_in(&self, root: &Place) -> Option<Slot> {
        let solemn = KEY_ITEMS.find(root, &self.solemn_vow());
        solemn.or_else(|| KEY_ITEMS.find(root, &self.vow()))
    }
}

/// The slot with the other vow of the sage whose vow `id` is.
pub fn other_vow(root: &Place, id: &str) -> Option<Slot> {
    let held = Sage::of_vow(id)?.vow_in(root);
    held.filter(|slot| slot.item() != id)
}

/// What the paraglider calls a fabric.
pub fn pattern_of(id: &str) -> Option<String> {
    match id.strip_prefix("Obj_SubstituteCloth_")? {
        "Default" => Some("Default".into()),
        number => Some(format!("Pattern{number}")),
    }
}

pub fn fabric_flag(pattern: &str) -> String {
    format!("OwnedParasailPattern.{pattern}")
}

/// The flag that is true in every real save that has this item.
fn second_flag(id: &str) -> Option<String> {
    if id == MEDALLION {
        return Some(obtained_flag(WARPING));
    }
    let fabric = pattern_of(id).map(|pattern| fabric_flag(&pattern));
    let sage = Sage::of_vow(id).map(|sage| sage.flag("IsGet"));
    fabric.or(horses::tack_flag(id)).or(sage)
}

fn settle(slot: &Slot, _: &str, draft: &mut Draft) -> Result<()> {
    stacks::settle_count(slot, draft)?;
    if slot.item() == MEDALLION {
        set_obtained(draft, WARPING, true)?;
    }
    second_flag(&slot.item()).map_or(Ok(()), |flag| set_flag(draft, &flag, true))
}

/// Follows an item's leaving. A sage goes with the vow. Fabrics and tack stay owned, as they do
/// once they are handed in.
pub fn release(id: &str, draft: &mut Draft) -> Result<()> {
    if let Some(sage) = Sage::of_vow(id)
        && sage.vow_in(draft.tree.root()).is_none()
    {
        set_flag(draft, &sage.flag("IsGet"), false)?;
        set_flag(draft, &sage.flag("IsSummon"), false)?;
    }
    Ok(())
}

/// Adds or removes an item, unless that is already so.
pub fn set_held(id: &str, is_held: bool, draft: &mut Draft) -> Result<()> {
    let root = kit::root(draft);
    match KEY_ITEMS.find(&root, id) {
        None if is_held && KEY_ITEMS.ids(&root).is_some() => KEY_ITEMS.add(id, draft).map(drop),
        Some(slot) if !is_held => slot.remove(draft),
        _ => Ok(()),
    }
}

pub fn count_of(id: &str, root: &Place) -> f64 {
    let slot = KEY_ITEMS.find(root, id);
    slot.and_then(|slot| slot.number(COUNT)).unwrap_or(0.0)
}

/// Gives Link more of a counted item, and says how many he got.
pub fn give(id: &str, count: f64, draft: &mut Draft) -> Result<()> {
    let root = kit::root(draft);
    let given = match KEY_ITEMS.find(&root, id) {
        Some(slot) => stacks::raise(&slot, count, draft)?,
        None if KEY_ITEMS.ids(&root).is_none() => return Ok(()),
        None => 1.0 + stacks::raise(&KEY_ITEMS.add(id, draft)?, count - 1.0, draft)?,
    };
    report!(draft, "Added {given} × {}", facts::name_of(id));
    Ok(())
}

fn check_slot(slot: &Slot, findings: &mut Findings) {
    stacks::check_count(slot, findings);
    if let Some(flag) = second_flag(&slot.item()).filter(|flag| !slot.root.is_true(flag)) {
        let fault = "is carried but not marked as owned, so it may not work";
        slot.report_with_fix(findings, "key-item-flag", slot.root.at(&flag), fault, true);
    }
}

pub fn check_sages(root: &Place, findings: &mut Findings) {
    for sage in &SAGES {
        if let Some(flag) = KEY_ITEMS.ids(root).and(root.at(&sage.flag("IsGet")))
            && flag.is_true("")
            && sage.vow_in(root).is_none()
        {
            let message = format!("{} follows Link, who does not have the vow.", sage.label);
            let fix = vec![Edit::run("@key-items/add", Some(&sage.vow()))];
            findings.add_with_fix("sage-vow", &flag, message, fix);
        }
    }
}
