//! Link's abilities, the sages who follow him, and the paraglider's fabric.

use super::{
    facts::{self, NONE},
    flags,
    pouches::{
        Contents,
        key_items::{self, KEY_ITEMS, SAGES, Sage, fabric_flag},
    },
};
use crate::{
    bytes::{Order, Result},
    game::{Cell, Column, Control, Description, Findings, SectionOf},
    tree::{Draft, Edit, Place},
};

const LIST: &str = "Pouch.SpecialPower.Content.Name";
const LIST_SIZE: &str = "Pouch.SpecialPower.ValidNum/0";
const IN_HAND: &str = "PlayerStatus.CurrentSpecialPower";
const FABRIC: &str = "PlayerStatus.ParasailPattern";
const CAMERA: &str = "Obj_Camera";
const AMIIBO: &str = "Obj_AmiiboItem";
const VOW_GUESS: &str = "Whether a sage works before their temple is done is not known.";

struct Ability {
    id: &'static str,
    label: &'static str,
    item: &'static str,
    /// What `IN_HAND` calls it.
    power: &'static str,
}

/// In the order in which the game lists them.
const ABILITIES: [Ability; 5] = [
    Ability {
        id: "ultrahand",
        label: "Ultrahand",
        item: "Obj_UltraHand",
        power: "UltraHand",
    },
    Ability {
        id: "fuse",
        label: "Fuse",
        item: "Obj_OneTouchBond",
        power: "OneTouchBond",
    },
    Ability {
        id: "ascend",
        label: "Ascend",
        item: "Obj_Tooreroof",
        power: "CeilingClipper",
    },
    Ability {
        id: "recall",
        label: "Recall",
        item: "Obj_ReverseRecorder",
        power: "ReverseRecorder",
    },
    Ability {
        id: "autobuild",
        label: "Autobuild",
        item: "Obj_AutoBuilder",
        power: "AutoBuilder",
    },
];

pub fn is_ability(id: &str) -> bool {
    ABILITIES.iter().any(|ability| ability.item == id)
}

fn owned_flag(item: &str) -> String {
    format!("IsGet.{item}")
}

pub fn describe(root: &Place, game: &mut Description) {
    if root.at(LIST).is_none() {
        return;
    }
    let mut section = game.section("abilities", "Abilities");
    for ability in &ABILITIES {
        let column = Column::toggle(&format!("abilities/{}", ability.id), ability.label);
        section.field(column, move |root| {
            Cell::at(root, &owned_flag(ability.item)).also(move |draft, value| {
                set_owned(ability.item, ability.power, flags::is_true(value), draft)?;
                write_list(draft)
            })
        });
    }
    section.field(Column::toggle("abilities/camera", "Camera"), |root| {
        Cell::at(root, &owned_flag(CAMERA)).also(|draft, value| {
            set_owned(CAMERA, "SheikahCamera", flags::is_true(value), draft)?;
            key_items::set_held(CAMERA, flags::is_true(value), draft)
        })
    });
    section.field(Column::toggle("abilities/amiibo", "amiibo"), |root| {
        Cell::at(root, &owned_flag(AMIIBO))
            .also(|draft, value| set_owned(AMIIBO, "Amiibo", flags::is_true(value), draft))
    });
    sages(&mut section);
    fabric(&mut section);
}

fn set_owned(item: &str, power: &str, is_owned: bool, draft: &mut Draft) -> Result<()> {
    flags::set_obtained(draft, item, is_owned)?;
    if !is_owned && flags::now(draft).text(IN_HAND).as_deref() == Some(power) {
        flags::set(draft, IN_HAND, NONE)?;
    }
    Ok(())
}

/// An ability is owned only if it is both flagged and listed.
fn write_list(draft: &mut Draft) -> Result<()> {
    let root = flags::now(draft);
    let items = ABILITIES.iter().map(|ability| ability.item);
    let owned: Vec<&str> = items
        .filter(|item| root.is_true(&owned_flag(item)))
        .collect();
    for slot in 0..ABILITIES.len() {
        flags::set(
            draft,
            &format!("{LIST}/{slot}"),
            owned.get(slot).copied().unwrap_or_default(),
        )?;
    }
    let size = if owned.is_empty() { 0 } else { ABILITIES.len() };
    flags::set(draft, LIST_SIZE, size as f64)
}

fn sages(section: &mut SectionOf) {
    section.group("Sages");
    for sage in &SAGES {
        let choices = [
            (String::new(), "No vow"),
            (sage.vow(), "Vow"),
            (sage.solemn_vow(), "Solemn vow"),
        ];
        let column = Column::choice(&format!("sages/{}", sage.id), sage.label, choices);
        section.field(column.guess(VOW_GUESS), move |root| vow_cell(sage, root));
    }
}

fn vow_cell(sage: &'static Sage, root: &Place) -> Cell {
    let (Some(flag), Some(pouch)) = (root.at(&sage.flag()), Contents::of(&KEY_ITEMS, root)) else {
        return Cell::default();
    };
    let held = sage
        .vow_in(&pouch)
        .map(|slot| slot.item())
        .unwrap_or_default();
    Cell::fixed(held)
        .shown_at(&flag)
        .setting(move |draft, vow| {
            let vow = vow.to_string();
            if !vow.is_empty() {
                return key_items::set_held(&vow, true, draft);
            }
            key_items::set_held(&sage.vow(), false, draft)?;
            key_items::set_held(&sage.solemn_vow(), false, draft)
        })
}

fn fabric(section: &mut SectionOf) {
    section.group("Paraglider");
    let mut fabrics = Vec::new();
    for item in facts::items_of(KEY_ITEMS.kind) {
        if let Some(pattern) = key_items::pattern_of(item.id()) {
            fabrics.push((pattern, facts::entry_of(item).name));
        }
    }
    fabrics.order_by(|(_, one), (_, other)| one.cmp(other));
    section.field(
        Column::new("fabric", "Fabric", Control::Choice),
        move |root| {
            // Later versions of the game have more fabrics, and a flag for each.
            let is_in_game =
                |(pattern, _): &(String, String)| root.at(&fabric_flag(pattern)).is_some();
            Cell::at(root, FABRIC)
                .options(fabrics.iter().filter(|fabric| is_in_game(fabric)).cloned())
                .also(|draft, pattern| flags::set(draft, &fabric_flag(&pattern.to_string()), true))
        },
    );
}

pub fn check(root: &Place, findings: &mut Findings) {
    let Some(list) = root.at(LIST) else { return };
    let listed: Vec<String> = list
        .iter()
        .filter_map(|slot| Some(slot.plain()?.to_string()))
        .collect();
    for ability in &ABILITIES {
        let Some(flag) = root.at(&owned_flag(ability.item)) else {
            continue;
        };
        let is_listed = listed.iter().any(|item| item == ability.item);
        if root.is_true(&owned_flag(ability.item)) != is_listed {
            let message = format!(
                "{} is only half owned: its flag and the list of abilities disagree.",
                ability.label
            );
            let fix = Edit::replace(format!("@abilities/{}", ability.id), true);
            findings.add_with_fix("ability", &flag, message, vec![fix]);
        }
    }
    let size = ABILITIES.len() as f64;
    if let Some(place) = root.at(LIST_SIZE)
        && listed.iter().any(|item| !item.is_empty())
        && root.number(LIST_SIZE).is_some_and(|stored| stored < size)
    {
        let fix = vec![Edit::replace(place.path(), size)];
        findings.add_with_fix(
            "ability",
            &place,
            "The list of abilities is too short for them.",
            fix,
        );
    }
}
