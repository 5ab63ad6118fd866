//! Link's abilities, the sages who follow him, and the paraglider's fabric.

use super::{
    facts::{self, NONE},
    pouches::{
        key_items::{self, KEY_ITEMS, SAGES, Sage, fabric_flag},
        obtained_flag, set_obtained,
    },
    set_flag,
};
use crate::game::{Control, prelude::*};

const LIST: &str = "Pouch.SpecialPower.Content.Name";
const LIST_SIZE: &str = "Pouch.SpecialPower.ValidNum/0";
const IN_HAND: &str = "PlayerStatus.CurrentSpecialPower";
const FABRIC: &str = "PlayerStatus.ParasailPattern";
const CAMERA: &str = "Obj_Camera";
const VOW_GUESS: &str = "Whether a sage works before their temple is done is not known.";

/// Each is an id, a label, an item, and what `IN_HAND` calls it.
const POWERS: [[&str; 4]; 7] = [
    ["ultrahand", "Ultrahand", "Obj_UltraHand", "UltraHand"],
    ["fuse", "Fuse", "Obj_OneTouchBond", "OneTouchBond"],
    ["ascend", "Ascend", "Obj_Tooreroof", "CeilingClipper"],
    ["recall", "Recall", "Obj_ReverseRecorder", "ReverseRecorder"],
    ["autobuild", "Autobuild", "Obj_AutoBuilder", "AutoBuilder"],
    ["camera", "Camera", CAMERA, "SheikahCamera"],
    ["amiibo", "amiibo", "Obj_AmiiboItem", "Amiibo"],
];
/// The first five are owned only if they are both flagged and in `LIST`, in this order.
const LISTED: &[[&str; 4]] = POWERS.split_at(5).0;

pub fn is_ability(id: &str) -> bool {
    LISTED.iter().any(|[_, _, item, _]| *item == id)
}

pub fn describe(root: &Place, game: &mut Description) {
    if root.at(LIST).is_none() {
        return;
    }
    let mut section = game.section("abilities", "Abilities");
    for [id, label, item, power] in POWERS {
        let column = Column::toggle(&format!("abilities/{id}"), label);
        section.field(column, move |root| {
            let owned = Cell::at(root, &obtained_flag(item));
            owned.also(move |draft, value| set_owned(item, power, kit::is_true(value), draft))
        });
    }
    section.group("Sages");
    for sage in &SAGES {
        let vows = [String::new(), sage.vow(), sage.solemn_vow()];
        let choices = vows.into_iter().zip(["No vow", "Vow", "Solemn vow"]);
        let column = Column::choice(&format!("sages/{}", sage.id), sage.label, choices);
        section.field(column.guess(VOW_GUESS), move |root| vow_cell(sage, root));
    }
    section.group("Paraglider");
    section.field(
        Column::new("fabric", "Fabric", Control::Choice),
        fabric_cell,
    );
}

fn set_owned(item: &str, power: &str, is_owned: bool, draft: &mut Draft) -> Result<()> {
    set_obtained(draft, item, is_owned)?;
    if !is_owned && kit::text(draft.tree.root(), IN_HAND) == power {
        set_flag(draft, IN_HAND, NONE)?;
    }
    match item {
        CAMERA => key_items::set_held(CAMERA, is_owned, draft),
        _ if is_ability(item) => write_list(draft),
        _ => Ok(()),
    }
}

fn write_list(draft: &mut Draft) -> Result<()> {
    let mut owned: Vec<&str> = LISTED.iter().map(|[_, _, item, _]| *item).collect();
    owned.retain(|item| draft.tree.root().is_true(&obtained_flag(item)));
    let size = if owned.is_empty() { 0 } else { LISTED.len() };
    owned.resize(LISTED.len(), "");
    for (slot, item) in owned.into_iter().enumerate() {
        set_flag(draft, &format!("{LIST}/{slot}"), item)?;
    }
    set_flag(draft, LIST_SIZE, size)
}

fn vow_cell(sage: &'static Sage, root: &Place) -> Option<Cell> {
    let flag = KEY_ITEMS.ids(root).and(root.at(&sage.flag("IsGet")))?;
    let held = sage.vow_in(root).map(|slot| slot.item());
    let cell = Cell::fixed(held.unwrap_or_default()).shown_at(&flag);
    Some(cell.setting(move |draft, vow| match &*vow.to_string() {
        "" => {
            key_items::set_held(&sage.vow(), false, draft)?;
            key_items::set_held(&sage.solemn_vow(), false, draft)
        }
        vow => key_items::set_held(vow, true, draft),
    }))
}

fn fabric_cell(root: &Place) -> Cell {
    let mut fabrics = Vec::new();
    for item in facts::items_of(KEY_ITEMS.kind) {
        // Later versions of the game have more fabrics, and a flag for each.
        if let Some(pattern) = key_items::pattern_of(item.id())
            && root.at(&fabric_flag(&pattern)).is_some()
        {
            fabrics.push((pattern, facts::entry_of(item).name));
        }
    }
    fabrics.order_by(|(_, one), (_, other)| one.cmp(other));
    let cell = Cell::at(root, FABRIC).options(fabrics);
    cell.also(|draft, pattern| set_flag(draft, &fabric_flag(&pattern.to_string()), true))
}

pub fn check(root: &Place, findings: &mut Findings) {
    let Some(list) = root.at(LIST) else { return };
    let listed: Vec<String> = list.iter().map(|slot| kit::text(&slot, "")).collect();
    for [id, label, item, _] in LISTED {
        if let Some(flag) = root.at(&obtained_flag(item))
            && flag.is_true("") != listed.iter().any(|listed| listed == item)
        {
            let message =
                format!("{label} is only half owned: its flag and the list of abilities disagree.");
            let fix = Edit::replace(format!("@abilities/{id}"), true);
            findings.add_with_fix("ability", &flag, message, vec![fix]);
        }
    }
    if let Some(size) = root.at(LIST_SIZE)
        && listed.iter().any(|item| !item.is_empty())
        && kit::number(root, LIST_SIZE) < LISTED.len() as f64
    {
        let message = "The list of abilities is too short for them.";
        findings.add_with_value("ability", &size, message, LISTED.len() as f64);
    }
}
