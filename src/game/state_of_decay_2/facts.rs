//! What is known of skills, traits and bodies: from the data files, and from how ids are spelt.

use super::names::readable;
use crate::game::prelude::*;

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

/// Whether an id names nothing.
pub fn is_none(id: &str) -> bool {
    id.is_empty() || id.eq_ignore_ascii_case(NONE)
}

pub fn is_core(skill: &str) -> bool {
    let is_it = |core: &&str| core.eq_ignore_ascii_case(skill);
    CORE_SKILLS.iter().any(is_it)
}

/// The skill that this one specialises. Its id is `Base_Special`.
pub fn base_of(skill: &str) -> Option<&'static str> {
    let (base, _) = skill.trim_start_matches(HEARTLAND).split_once('_')?;
    Some(SKILLS.find(base)?.id())
}

/// An unknown skill that specialises none may be a quirk, which has one level.
pub fn top_level(skill: &str) -> Option<f64> {
    match SKILLS.find(skill) {
        Some(known) => known.number("top"),
        None => base_of(skill).and(Some(TOP_LEVEL)),
    }
}

pub fn is_quirk(skill: &str) -> bool {
    top_level(skill) == Some(1.0)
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

/// The trait that the game gives with a skill that was learnt from a book.
pub fn book_of(skill: &str) -> Option<&'static str> {
    Some(TRAITS.find(&format!("{skill}_FromConsumable"))?.id())
}

/// What the table says of a trait under a heading, or the empty text.
pub fn trait_fact(id: &str, heading: &str) -> &'static str {
    TRAITS.find(id).map_or("", |known| known.text(heading))
}

pub fn trait_name(id: &str) -> String {
    match trait_fact(id, "name") {
        "" => readable(id, &[]),
        name => name.into(),
    }
}

pub fn skills_granted_by(id: &str) -> impl Iterator<Item = &'static str> + use<> {
    trait_fact(id, "skills").split_terminator(',')
}

/// In every real save, injuries and no other traits are spelt in lower case.
pub fn is_injury(id: &str) -> bool {
    !id.is_empty() && !id.bytes().any(|byte| byte.is_ascii_uppercase())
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

pub fn listed_buffs(id: &str) -> Option<Vec<Buff>> {
    let listed = TRAITS.find(id)?.text("buffs");
    let pairs = listed.split(',').filter_map(|pair| pair.split_once(':'));
    let buffs = pairs.map(|(id, stat)| Buff {
        id: id.into(),
        stat: stat.into(),
    });
    (listed != UNKNOWN_BUFFS).then(|| buffs.collect())
}

/// What buffs do, as far as their ids say.
pub fn effects(buffs: &[Buff]) -> String {
    let names: Vec<_> = buffs.iter().map(|buff| tidy(&buff.id)).collect();
    names.join(", ").to_lowercase()
}

/// What a `HumanDefinition` says of `IsMale`.
pub fn is_male_body(body: &str) -> Option<bool> {
    let is_male = body.starts_with("HumanMale");
    (is_male || body.starts_with("HumanFemale")).then_some(is_male)
}
