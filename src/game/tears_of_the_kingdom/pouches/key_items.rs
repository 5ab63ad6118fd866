//! Key items. Fabrics, tack, the travel medallion and the sages' vows work only with a second flag.

use super::{
    Contents, Pouch, Slot,
    stacks::{self, STACKS},
};
use crate::{
    bytes::Result,
    game::{
        Findings,
        tears_of_the_kingdom::{facts, flags},
    },
    tree::{Draft, Edit, Place},
};

const FABRIC_PREFIX: &str = "Obj_SubstituteCloth_";
pub const MEDALLION: &str = "Obj_WarpDLC";
const WARPING: &str = "Obj_Warp";

pub static KEY_ITEMS: Pouch = Pouch {
    id: "key-items",
    label: "Key items",
    single: "a key item",
    kind: "KeyItem",
    prefix: "Pouch.KeyItem",
    settle,
    release,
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
    Sage {
        id: "tulin",
        label: "Tulin",
        people: "Rito",
        element: "Wind",
    },
    Sage {
        id: "yunobo",
        label: "Yunobo",
        people: "Goron",
        element: "Fire",
    },
    Sage {
        id: "sidon",
        label: "Sidon",
        people: "Zora",
        element: "Water",
    },
    Sage {
        id: "riju",
        label: "Riju",
        people: "Gerudo",
        element: "Electric",
    },
    Sage {
        id: "mineru",
        label: "Mineru",
        people: "Zonau",
        element: "Soul",
    },
];

impl Sage {
    fn of_vow(id: &str) -> Option<&'static Self> {
        let people = id
            .strip_prefix("Obj_SageSoul_")
            .or(id.strip_prefix("Obj_SageSoulPlus_"))?;
        SAGES.iter().find(|sage| sage.people == people)
    }

    pub fn vow(&self) -> String {
        format!("Obj_SageSoul_{}", self.people)
    }

    pub fn solemn_vow(&self) -> String {
        format!("Obj_SageSoulPlus_{}", self.people)
    }

    pub fn flag(&self) -> String {
        format!("PlayerStatus.Companion.{}.IsGet", self.element)
    }

    pub fn vow_in(&self, pouch: &Contents) -> Option<Slot> {
        pouch
            .find(&self.solemn_vow())
            .or_else(|| pouch.find(&self.vow()))
    }
}

/// The slot with the other vow of the sage whose vow `id` is.
pub(super) fn other_vow(pouch: &Contents, id: &str) -> Option<Slot> {
    Sage::of_vow(id)?
        .vow_in(pouch)
        .filter(|slot| slot.item() != id)
}

/// What the paraglider calls a fabric.
pub fn pattern_of(id: &str) -> Option<String> {
    match id.strip_prefix(FABRIC_PREFIX)? {
        "Default" => Some("Default".into()),
        number => Some(format!("Pattern{number}")),
    }
}

pub fn fabric_flag(pattern: &str) -> String {
    format!("OwnedParasailPattern.{pattern}")
}

/// The flag that is true in every real save that has this item.
fn second_flag(id: &str) -> Option<String> {
    if let Some(pattern) = pattern_of(id) {
        return Some(fabric_flag(&pattern));
    }
    if id.starts_with("GameRomHorseSaddle_") {
        return Some(format!("OwnedCustomizableHorseTack_Saddle.{id}"));
    }
    if id.starts_with("GameRomHorseReins_") {
        return Some(format!("OwnedCustomizableHorseTack_Reins.{id}"));
    }
    if id == MEDALLION {
        return Some(format!("IsGet.{WARPING}"));
    }
    Some(Sage::of_vow(id)?.flag())
}

fn settle(slot: &Slot, _: &str, draft: &mut Draft) -> Result<()> {
    let id = slot.item();
    stacks::settle_count(slot, draft)?;
    if id == MEDALLION {
        flags::set_obtained(draft, WARPING, true)?;
    }
    match second_flag(&id) {
        Some(flag) => flags::set(draft, &flag, true),
        None => Ok(()),
    }
}

/// A sage leaves with the vow. Fabrics and tack stay owned, as they do once they are handed in.
fn release(id: &str, draft: &mut Draft) -> Result<()> {
    let Some(sage) = Sage::of_vow(id) else {
        return Ok(());
    };
    if sage
        .vow_in(&Contents::require(&KEY_ITEMS, draft.tree.root())?)
        .is_none()
    {
        flags::set(draft, &sage.flag(), false)?;
        flags::set(
            draft,
            &format!("PlayerStatus.Companion.{}.IsSummon", sage.element),
            false,
        )?;
    }
    Ok(())
}

/// Adds or removes an item, unless that is already so.
pub fn set_held(id: &str, is_held: bool, draft: &mut Draft) -> Result<()> {
    let Some(pouch) = Contents::of(&KEY_ITEMS, draft.tree.root()) else {
        return Ok(());
    };
    match pouch.find(id) {
        None if is_held => pouch.add(id, draft).map(drop),
        Some(slot) if !is_held => slot.remove(draft),
        _ => Ok(()),
    }
}

pub fn count_of(id: &str, root: &Place) -> Option<f64> {
    Contents::of(&KEY_ITEMS, root)?
        .find(id)?
        .number(stacks::COUNT)
}

/// Gives Link more of a counted item, and says how many he got.
pub fn give(id: &str, count: usize, draft: &mut Draft) -> Result<()> {
    let Some(pouch) = Contents::of(&KEY_ITEMS, draft.tree.root()) else {
        return Ok(());
    };
    let given = match pouch.find(id) {
        Some(slot) => stacks::raise(&slot, count as f64, draft)?,
        None => 1.0 + stacks::raise(&pouch.add(id, draft)?, count as f64 - 1.0, draft)?,
    };
    draft
        .reports
        .push(format!("Added {given} × {}", facts::name_of(id)));
    Ok(())
}

fn check_slot(slot: &Slot, findings: &mut Findings) {
    stacks::check_count(slot, findings);
    let root = slot.contents.root();
    if let Some(flag) = second_flag(&slot.item())
        && !root.is_true(&flag)
    {
        let fault = "is carried but not marked as owned, so it may not work";
        slot.report_with_fix(findings, "key-item-flag", root.at(&flag), fault, true);
    }
}

pub(super) fn check_sages(root: &Place, findings: &mut Findings) {
    let Some(pouch) = Contents::of(&KEY_ITEMS, root) else {
        return;
    };
    for sage in SAGES.iter().filter(|sage| root.is_true(&sage.flag())) {
        if let (Some(flag), None) = (root.at(&sage.flag()), sage.vow_in(&pouch)) {
            let message = format!("{} follows Link, who does not have the vow.", sage.label);
            let fix = vec![Edit::run("@key-items/add", Some(&sage.vow()))];
            findings.add_with_fix("sage-vow", &flag, message, fix);
        }
    }
}
