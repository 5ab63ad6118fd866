//! The rules of survivors.

use super::super::{
    facts::{
        self, CORE_SKILLS, NONE, TOP_LEVEL, find_skill, find_trait, skill_id, skill_name, trait_id,
        trait_name,
    },
    missions::{ARCS, arc_name},
    names::full_name,
    people::{self, DEAD, DEPARTED, MEMBERS},
    properties::{places, text},
    roster::CHOSEN,
    traits::{AGE, OUTLOOK, PRONOUN},
    transfer::{FIRST_OWN_ID, NEXT_ID},
};
use crate::{
    bytes::Order,
    codec::json::JsonText,
    game::Findings,
    tree::{Edit, Place, ValueForm, join},
};

pub fn check(root: &Place, findings: &mut Findings) {
    check_ids(root, findings);
    check_flags(root, findings);
    for extra in people::leaders(root).iter().skip(1) {
        let message = format!(
            "{} is a second leader, and a community has one.",
            full_name(extra)
        );
        findings.add("one-leader", extra, message);
    }
    for survivor in people::everyone(root) {
        check_skills(&survivor, findings);
        check_traits(&survivor, findings);
        check_description(&survivor, findings);
    }
}

fn check_ids(root: &Place, findings: &mut Findings) {
    let mut ids = Vec::new();
    for survivor in people::own(root) {
        let Some(id) = survivor.number("ID") else {
            continue;
        };
        if ids.contains(&id) {
            let message = format!("{} has the id of another survivor.", full_name(&survivor));
            findings.add("survivor-id", &survivor, message);
        }
        ids.push(id);
    }
    let counted = ids.iter().copied().filter(|id| *id < FIRST_OWN_ID);
    if let (Some(counter), Some(largest)) = (root.at(NEXT_ID), counted.reduce(f64::max))
        && root.number(NEXT_ID).is_some_and(|next| next <= largest)
    {
        let message = "The next survivor that the game makes may get an id that is taken.";
        let fix = vec![Edit::replace(counter.path(), largest + 1.0)];
        findings.add_with_fix("next-survivor-id", &counter, message, fix);
    }
    let is_missing = |id: f64| id >= 0.0 && people::with_id(root, id).is_none();
    for path in CHOSEN {
        if let Some(chosen) = root
            .at(path)
            .filter(|_| root.number(path).is_some_and(is_missing))
        {
            let message = "The survivor who was last played, or who speaks for the community, is \
                           not in the save.";
            findings.add("survivor-exists", &chosen, message);
        }
    }
    for arc in places(root, ARCS) {
        if arc.number("SurvivorID").is_some_and(is_missing) {
            let message = format!("The story {} is about nobody in the save.", arc_name(&arc));
            findings.add("survivor-exists", &arc, message);
        }
    }
}

/// Which list a survivor is in, and their own flags, say the same.
fn check_flags(root: &Place, findings: &mut Findings) {
    let mut expect = |list: &str, flag: &str, wanted: bool, fault: &str| {
        for survivor in places(root, list) {
            if let Some(stored) = survivor
                .at(flag)
                .filter(|_| survivor.is_true(flag) != wanted)
            {
                let message = format!("{} {fault}.", full_name(&survivor));
                let fix = vec![Edit::replace(stored.path(), wanted)];
                findings.add_with_fix("living-or-gone", &stored, message, fix);
            }
        }
    };
    expect(
        MEMBERS,
        "bIsDead",
        false,
        "is among the living, but marked as dead",
    );
    expect(
        MEMBERS,
        "bIsDeparted",
        false,
        "is in the community, but marked as departed",
    );
    expect(
        DEAD,
        "bIsDead",
        true,
        "is among the dead, but not marked as dead",
    );
    expect(
        DEPARTED,
        "bIsDeparted",
        true,
        "is among the departed, but not marked so",
    );
}

/// The dead keep no skills and no buffs.
fn is_known_alive(survivor: &Place) -> bool {
    let is_in_record_of_death = survivor
        .owner()
        .is_some_and(|list| list.node().name.as_str() == Some("DeadSurvivors"));
    survivor.at("bIsDead").is_some() && !survivor.is_true("bIsDead") && !is_in_record_of_death
}

fn check_skills(survivor: &Place, findings: &mut Findings) {
    let who = full_name(survivor);
    let (mut ids, mut specialised) = (Vec::new(), Vec::new());
    for row in survivor.each("Skills") {
        let id = skill_id(&row);
        if ids.contains(&id.to_lowercase()) {
            findings.add(
                "skill-once",
                &row,
                format!("{who} has {} twice.", skill_name(&id)),
            );
        } else if let Some(base) = facts::base_of(&id) {
            if specialised.contains(&base) {
                findings.add(
                    "skill-once",
                    &row,
                    format!("{who} has specialised {base} twice."),
                );
            }
            specialised.push(base);
            check_base(survivor, &row, base, findings);
        }
        ids.push(id.to_lowercase());
        if let Some(granter) = row
            .text("GrantingTraitID")
            .filter(|granter| granter != NONE)
            && find_trait(survivor, &granter).is_none()
        {
            let message = format!("{who} has {} from a trait that is gone.", skill_name(&id));
            let fix = vec![Edit::replace(join(&row.path(), "GrantingTraitID"), NONE)];
            findings.add_with_fix("skill-trait", &row, message, fix);
        }
    }
    for core in CORE_SKILLS {
        if is_known_alive(survivor) && !ids.contains(&core.to_lowercase()) {
            findings.add(
                "core-skills",
                survivor,
                format!("{who} lacks the skill {core}."),
            );
        }
    }
}

fn check_base(survivor: &Place, special: &Place, base: &str, findings: &mut Findings) {
    let message = || {
        let (who, name) = (full_name(survivor), skill_name(&skill_id(special)));
        format!("{who} has {name} without {base} at level {TOP_LEVEL}.")
    };
    let level = find_skill(survivor, base).and_then(|row| row.at("CurrentLevel"));
    match level {
        Some(level) if level.plain() == Some(TOP_LEVEL.into()) => {}
        Some(level) => {
            let fix = vec![Edit::replace(level.path(), TOP_LEVEL)];
            findings.add_with_fix("specialisation", special, message(), fix);
        }
        None => findings.add("specialisation", special, message()),
    }
}

fn check_traits(survivor: &Place, findings: &mut Findings) {
    let (who, is_alive) = (full_name(survivor), is_known_alive(survivor));
    let mut ids = Vec::new();
    for row in survivor.each("Traits") {
        let id = trait_id(&row);
        if ids.contains(&id) {
            findings.add(
                "trait-once",
                &row,
                format!("{who} has {} twice.", trait_name(&id)),
            );
        }
        if let (true, Some(stored)) = (is_alive, row.at("CharacterBuffRecords"))
            && let Some(buffs) = facts::listed_buffs(&id)
            && buffs != facts::stored_buffs(&row)
        {
            let message = format!("{who}'s trait {} has another's effects.", trait_name(&id));
            let node = facts::buff_list().with(&facts::buff_records(&buffs));
            let fix = Edit::Replace {
                path: stored.path(),
                value: JsonText::new(&format!(r#"{{"savelens": 1, "node": {node}}}"#)),
                form: Some(ValueForm::Document),
            };
            if facts::is_injury(&id) {
                // How bad an injury is cannot be known.
                findings.add("trait-buffs", &row, message);
            } else {
                findings.add_with_fix("trait-buffs", &row, message, vec![fix]);
            }
        }
        ids.push(id);
    }
}

fn check_description(survivor: &Place, findings: &mut Findings) {
    let who = full_name(survivor);
    for descriptor in [&AGE, &PRONOUN, &OUTLOOK] {
        let mut wanted = descriptor.wanted(survivor);
        let mut found: Vec<_> = descriptor.rows(survivor).iter().map(trait_id).collect();
        wanted.order();
        found.order();
        if !wanted.is_empty() && !found.is_empty() && wanted != found {
            let message = format!("{who}'s traits give another {}.", descriptor.label);
            findings.add("descriptors", survivor, message);
        }
    }
    if let (Some(flag), Some(is_male)) = (
        survivor.at("IsMale"),
        facts::is_male_body(&text(survivor, "HumanDefinition")),
    ) && survivor.is_true("IsMale") != is_male
    {
        findings.add(
            "body",
            &flag,
            format!("{who}'s body is of another sex than the save says."),
        );
    }
}
