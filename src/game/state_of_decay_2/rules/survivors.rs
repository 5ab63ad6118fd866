//! The rules of survivors.

use super::super::facts::{self, CORE_SKILLS, NONE, TOP_LEVEL, skill_name, trait_name};
use super::super::people::{self, DEAD, DEPARTED, MEMBERS};
use super::super::traits::{self, AGE, BUFFS, OUTLOOK, PRONOUN};
use super::super::transfer::{FIRST_OWN_ID, NEXT_ID};
use super::super::{missions, names::full_name, roster::CHOSEN, skills};
use crate::game::prelude::*;

pub fn check(root: &Place, findings: &mut Findings) {
    check_ids(root, findings);
    check_flags(root, findings);
    for extra in people::leaders(root).iter().skip(1) {
        let who = full_name(extra);
        let message = format!("{who} is a second leader, and a community has one.");
        findings.add("one-leader", extra, message);
    }
    for survivor in people::everyone(root) {
        let who = full_name(&survivor);
        if is_known_alive(&survivor)
            && let Some(health) = survivor.at("CurrentHealth")
            && kit::number(&health, "") <= 0.0
        {
            findings.add(
                "health",
                &health,
                format!("{who} is alive, but has no health."),
            );
        }
        check_skills(&survivor, &who, findings);
        check_traits(&survivor, &who, findings);
        check_description(&survivor, &who, findings);
    }
}

fn check_ids(root: &Place, findings: &mut Findings) {
    let mut ids = Vec::new();
    for survivor in people::own(root) {
        let id = survivor.number("ID");
        if id.is_some_and(|id| ids.contains(&id)) {
            let message = format!("{} has the id of another survivor.", full_name(&survivor));
            findings.add("survivor-id", &survivor, message);
        }
        ids.extend(id);
    }
    let counted = ids.into_iter().filter(|id| *id < FIRST_OWN_ID);
    if let (Some(counter), Some(largest)) = (root.at(NEXT_ID), counted.reduce(f64::max))
        && kit::number(root, NEXT_ID) <= largest
    {
        let message = "The next survivor that the game makes may get an id that is taken.";
        findings.add_with_value("next-survivor-id", &counter, message, largest + 1.0);
    }
    let names_nobody = |owner: &Place, path: &str| {
        let id = owner.number(path).filter(|id| *id >= 0.0);
        id.is_some_and(|id| people::with_id(root, id).is_none())
    };
    for chosen in CHOSEN.iter().filter_map(|path| root.at(path)) {
        if names_nobody(&chosen, "") {
            let message = "The survivor who was last played, or who speaks for the community, is \
                           not in the save.";
            findings.add("survivor-exists", &chosen, message);
        }
    }
    for arc in root.all(missions::ARCS) {
        if names_nobody(&arc, "SurvivorID") {
            let story = missions::arc_name(&arc);
            let message = format!("The story {story} is about nobody in the save.");
            findings.add("survivor-exists", &arc, message);
        }
    }
}

/// Which list a survivor is in, and their own flags, say the same.
fn check_flags(root: &Place, findings: &mut Findings) {
    let mut expect = |list: &str, flag: &str, wanted: bool, fault: &str| {
        for survivor in root.all(list) {
            if let Some(stored) = survivor.at(flag).filter(|flag| flag.is_true("") != wanted) {
                let message = format!("{} is {fault}.", full_name(&survivor));
                findings.add_with_value("living-or-gone", &stored, message, wanted);
            }
        }
    };
    let fault = "among the living, but marked as dead";
    expect(MEMBERS, "bIsDead", false, fault);
    let fault = "in the community, but marked as departed";
    expect(MEMBERS, "bIsDeparted", false, fault);
    let fault = "among the dead, but not marked as dead";
    expect(DEAD, "bIsDead", true, fault);
    let fault = "among the departed, but not marked so";
    expect(DEPARTED, "bIsDeparted", true, fault);
}

/// The dead keep no skills and no buffs.
fn is_known_alive(survivor: &Place) -> bool {
    let list = survivor.owner().and_then(|list| list.node().name.as_str());
    list != Some("DeadSurvivors") && survivor.at("bIsDead").is_some_and(|flag| !flag.is_true(""))
}

fn check_skills(survivor: &Place, who: &str, findings: &mut Findings) {
    let (mut ids, mut specialised) = (Vec::new(), Vec::new());
    for row in survivor.each("Skills") {
        let id = skills::id(&row);
        let name = skill_name(&id);
        if ids.contains(&id.to_lowercase()) {
            findings.add("skill-once", &row, format!("{who} has {name} twice."));
        } else if let Some(base) = facts::base_of(&id) {
            if specialised.contains(&base) {
                let message = format!("{who} has specialised {base} twice.");
                findings.add("skill-once", &row, message);
            }
            specialised.push(base);
            let message = format!("{who} has {name} without {base} at level {TOP_LEVEL}.");
            check_base(skills::find(survivor, base), &row, message, findings);
        }
        ids.push(id.to_lowercase());
        let granter = kit::text(&row, skills::GRANTER);
        if !facts::is_none(&granter) && traits::find(survivor, &granter).is_none() {
            let message = format!("{who} has {name} from a trait that is gone.");
            let fix = super::set_below(&row, skills::GRANTER, NONE.into());
            findings.add_with_fix("skill-trait", &row, message, fix);
        }
    }
    for core in CORE_SKILLS {
        if !ids.contains(&core.to_lowercase()) && is_known_alive(survivor) {
            let message = format!("{who} lacks the skill {core}.");
            findings.add("core-skills", survivor, message);
        }
    }
}

fn check_base(base: Option<Place>, special: &Place, message: String, findings: &mut Findings) {
    match base.and_then(|row| row.at(skills::LEVEL)) {
        Some(level) if level.number("") == Some(TOP_LEVEL) => {}
        Some(level) => {
            let fix = vec![Edit::replace(level.path(), TOP_LEVEL)];
            findings.add_with_fix("specialisation", special, message, fix);
        }
        None => findings.add("specialisation", special, message),
    }
}

fn check_traits(survivor: &Place, who: &str, findings: &mut Findings) {
    let rows = survivor.each("Traits").map(|row| (traits::id(&row), row));
    let rows: Vec<_> = rows.collect();
    let twice = |id: &str| format!("{who} has {} twice.", trait_name(id));
    findings.add_repeats("trait-once", rows.clone(), twice);
    if !is_known_alive(survivor) {
        return;
    }
    for (id, row) in rows {
        if row.at(BUFFS.name).is_some()
            && let Some(buffs) = facts::listed_buffs(&id)
            && buffs != traits::stored_buffs(&row)
        {
            let message = format!("{who}'s trait {} has another's effects.", trait_name(&id));
            match BUFFS.replacement(&row, traits::buff_records(&buffs)) {
                // How bad an injury is cannot be known.
                Ok(fix) if !facts::is_injury(&id) => {
                    findings.add_with_fix("trait-buffs", &row, message, vec![fix]);
                }
                _ => findings.add("trait-buffs", &row, message),
            }
        }
    }
}

fn check_description(survivor: &Place, who: &str, findings: &mut Findings) {
    for descriptor in [&AGE, &PRONOUN, &OUTLOOK] {
        let mut wanted = descriptor.wanted(survivor);
        let mut found: Vec<_> = descriptor.rows(survivor).iter().map(traits::id).collect();
        wanted.order();
        found.order();
        if !wanted.is_empty() && !found.is_empty() && wanted != found {
            let message = format!("{who}'s traits give another {}.", descriptor.label);
            findings.add("descriptors", survivor, message);
        }
    }
    if let Some(is_male) = facts::is_male_body(&kit::text(survivor, "HumanDefinition"))
        && let Some(flag) = survivor.at("IsMale")
        && flag.is_true("") != is_male
    {
        let message = format!("{who}'s body is of another sex than the save says.");
        findings.add("body", &flag, message);
    }
}
