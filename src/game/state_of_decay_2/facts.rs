//! What is known of skills, traits and bodies.

use super::{
    names::readable,
    people,
    properties::{self, List, member, property, text},
};
use crate::{
    game::{DataTable, data_table, tidy},
    tree::Place,
};

pub static SKILLS: DataTable = data_table!("state-of-decay-2/skills.tsv");
pub static TRAITS: DataTable = data_table!("state-of-decay-2/traits.tsv");

/// Every living survivor has these skills, which the trait `Default` grants.
pub const CORE_SKILLS: [&str; 4] = ["Cardio", "Wits", "Fighting", "Shooting"];
pub const DEFAULT_TRAIT: &str = "Default";
pub const TOP_LEVEL: f64 = 7.0;
/// The name that stands for no name.
pub const NONE: &str = "None";
const HEARTLAND: &str = "HL_";
const UNKNOWN_BUFFS: &str = "?";
/// The largest 32-bit float, which the game stores for a buff that has its usual strength.
const NO_OVERRIDE: f64 = 3.402_823_5e38;

pub fn skill_id(row: &Place) -> String {
    text(row, "SkillResourceID")
}

pub fn trait_id(row: &Place) -> String {
    text(row, "TraitResourceID")
}

pub fn find_skill(survivor: &Place, id: &str) -> Option<Place> {
    survivor
        .each("Skills")
        .find(|row| skill_id(row).eq_ignore_ascii_case(id))
}

pub fn find_trait(survivor: &Place, id: &str) -> Option<Place> {
    survivor
        .each("Traits")
        .find(|row| trait_id(row).eq_ignore_ascii_case(id))
}

pub fn is_core(skill: &str) -> bool {
    CORE_SKILLS
        .iter()
        .any(|core| core.eq_ignore_ascii_case(skill))
}

/// The skill that this one specialises. Its id is `Base_Special`.
pub fn base_of(skill: &str) -> Option<&'static str> {
    let (base, _) = skill.trim_start_matches(HEARTLAND).split_once('_')?;
    Some(SKILLS.find(base)?.id())
}

pub fn specialisation_of(survivor: &Place, base: &str) -> Option<Place> {
    let is_of_base = |known: &str| known.eq_ignore_ascii_case(base);
    survivor
        .each("Skills")
        .find(|row| base_of(&skill_id(row)).is_some_and(is_of_base))
}

/// An unknown skill that specialises none may be a quirk, which has one level.
pub fn top_level(skill: &str) -> Option<f64> {
    match SKILLS.find(skill) {
        Some(known) => known.number("top"),
        None => base_of(skill).and(Some(TOP_LEVEL)),
    }
}

/// `Marathon` for `Cardio_Marathon`, as the game shows a specialisation in place of its base.
pub fn skill_name(skill: &str) -> String {
    let mut own = skill.trim_start_matches(HEARTLAND);
    if let (Some(_), Some((_, special))) = (base_of(skill), own.split_once('_')) {
        own = special;
    }
    if skill.starts_with(HEARTLAND) {
        format!("{} (Heartland)", tidy(own))
    } else {
        tidy(own)
    }
}

pub fn trait_name(id: &str) -> String {
    match TRAITS.find(id) {
        Some(known) if !known.text("name").is_empty() => known.text("name").into(),
        _ => readable(id, &[]),
    }
}

pub fn skills_granted_by(id: &str) -> Vec<&'static str> {
    match TRAITS.find(id) {
        Some(known) => known.text("skills").split_terminator(',').collect(),
        None => Vec::new(),
    }
}

/// In every real save, injuries and no other traits are spelt in lower case.
pub fn is_injury(id: &str) -> bool {
    !id.is_empty() && !id.bytes().any(|byte| byte.is_ascii_uppercase())
}

pub fn is_ailment(id: &str) -> bool {
    matches!(id, "Sickness" | "BloodPlague") || is_injury(id)
}

/// Whether every survivor must have this trait, or one of its family.
pub fn is_built_in(id: &str) -> bool {
    id.eq_ignore_ascii_case(DEFAULT_TRAIT) || id.to_ascii_lowercase().starts_with("descriptor_")
}

/// Whether it is the game's bookkeeping, and not something that a player knows as a trait.
pub fn is_hidden(id: &str) -> bool {
    is_built_in(id) || id.starts_with("Filler")
}

/// One effect of a trait.
pub struct Buff {
    pub id: String,
    pub stat: String,
}

impl PartialEq for Buff {
    fn eq(&self, other: &Self) -> bool {
        self.id.eq_ignore_ascii_case(&other.id) && self.stat.eq_ignore_ascii_case(&other.stat)
    }
}

pub fn buff_list() -> List {
    List::of_structs("CharacterBuffRecords", "TraitCharacterBuffSave")
}

/// The elements of `buff_list`.
pub fn buff_records(buffs: &[Buff]) -> Vec<String> {
    let record = |buff: &Buff| {
        let stat = format!("ECharacterStatType::{}", buff.stat);
        properties::list(&[
            properties::name("BuffResourceID", &buff.id),
            property("StatType", "ByteProperty(ECharacterStatType)", stat),
            property("BuffDeltaOverride", "FloatProperty", NO_OVERRIDE),
        ])
    };
    buffs.iter().map(record).collect()
}

pub fn stored_buffs(row: &Place) -> Vec<Buff> {
    let buff = |record: Place| Buff {
        id: text(&record, "BuffResourceID"),
        stat: member(&record, "StatType"),
    };
    row.each("CharacterBuffRecords").map(buff).collect()
}

pub fn listed_buffs(id: &str) -> Option<Vec<Buff>> {
    let listed = TRAITS.find(id)?.text("buffs");
    if listed == UNKNOWN_BUFFS {
        return None;
    }
    let buff = |(id, stat): (&str, &str)| Buff {
        id: id.into(),
        stat: stat.into(),
    };
    Some(
        listed
            .split(',')
            .filter_map(|pair| pair.split_once(':'))
            .map(buff)
            .collect(),
    )
}

/// A trait's buffs depend on it alone, so anyone alive who has it shows those that the table lacks.
pub fn buffs_of(root: &Place, id: &str) -> Option<Vec<Buff>> {
    listed_buffs(id).or_else(|| {
        let everyone = people::everyone(root);
        let mut living = everyone
            .iter()
            .filter(|survivor| !survivor.is_true("bIsDead"));
        Some(stored_buffs(
            &living.find_map(|survivor| find_trait(survivor, id))?,
        ))
    })
}

/// What buffs do, as far as their ids say.
pub fn effects(buffs: &[Buff]) -> String {
    let names: Vec<_> = buffs
        .iter()
        .map(|buff| tidy(&buff.id).to_lowercase())
        .collect();
    names.join(", ")
}

pub fn trait_list() -> List {
    List::of_structs("Traits", "SurvivorTraitSave")
}

/// An element of `trait_list`.
pub fn trait_record(id: &str, buffs: &[Buff]) -> String {
    let buffs = buff_list().with(&buff_records(buffs));
    properties::list(&[properties::name("TraitResourceID", id), buffs])
}

/// What a `HumanDefinition` says of `IsMale`.
pub fn is_male_body(body: &str) -> Option<bool> {
    if body.starts_with("HumanMale") {
        Some(true)
    } else if body.starts_with("HumanFemale") {
        Some(false)
    } else {
        None
    }
}
