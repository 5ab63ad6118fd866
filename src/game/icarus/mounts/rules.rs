//! What holds for every animal in the real saves.

use rustc_hash::FxHashSet;

use super::{KIND, Mount, herd::WHITELIST};
use crate::{
    game::{
        Findings,
        icarus::{actor::Actor, facts::SPECIES, lists::whole},
    },
    tree::{Edit, Place},
};

pub fn check_rules(root: &Place, actors: &[Actor], findings: &mut Findings) {
    let in_world = actors.iter().filter(|actor| actor.kind == KIND).cloned();
    let at_station = root.each("SavedMounts").filter_map(Actor::of);
    let mut ids = FxHashSet::default();
    for actor in in_world.chain(at_station) {
        let mount = Mount { actor };
        if let Some(id) = mount.actor.id()
            && !ids.insert(id)
        {
            let message = format!(
                "{} has the id of another animal. Remove it, and clone the other in its place.",
                mount.name()
            );
            findings.add("mount-id", &mount.actor.entry, message);
        }
        check_name(&mount, findings);
        check_level(&mount, findings);
        check_species(&mount, findings);
        check_coat(&mount, findings);
        check_talents(&mount, findings);
    }
    check_troughs(actors, &ids, findings);
}

fn check_name(mount: &Mount, findings: &mut Findings) {
    let (Some(listed), Some(name)) = (
        mount.actor.entry.at("MountName"),
        mount.record().text("MountName"),
    ) else {
        return;
    };
    if listed.plain() != Some(name.as_str().into()) {
        let message = format!("The station lists {name} under another name.");
        let fix = vec![Edit::replace(listed.path(), name)];
        findings.add_with_fix("mount-name", &listed, message, fix);
    }
}

/// Our curve is not proven to the point, so a level that is one off passes.
fn check_level(mount: &Mount, findings: &mut Findings) {
    let (Some(earned), Some(_)) = (mount.earned_level(), mount.species()) else {
        return;
    };
    let mut fix = Vec::new();
    let mut wrong_level = None;
    for copy in mount.stored_levels() {
        if let (Some(stored), Some(path)) = (copy.value.number(), copy.path)
            && (stored - earned as f64).abs() > 1.0
        {
            wrong_level = Some(stored);
            fix.push(Edit::replace(path, earned as f64));
        }
    }
    if let Some(stored) = wrong_level {
        let message = format!(
            "{} is stored as level {stored}, but its species and experience make it {earned}.",
            mount.name()
        );
        findings.add_with_fix("mount-level", mount.record(), message, fix);
    }
}

fn check_species(mount: &Mount, findings: &mut Findings) {
    let class = mount.actor.class();
    if let Some(species) = mount.species()
        && !species.text("class").eq_ignore_ascii_case(&class)
        && let Some(other) = SPECIES.records().find(|other| other.text("class") == class)
    {
        let message = format!(
            "{} has the behaviour of one species ({}) and the body of another ({}).",
            mount.name(),
            species.text("name"),
            other.text("name")
        );
        findings.add("mount-species", mount.record(), message);
    }
}

fn check_coat(mount: &Mount, findings: &mut Findings) {
    let (Some(count), Some(coat)) = (mount.coat_count(), whole(mount.record(), "Variation")) else {
        return;
    };
    if let Some(place) = mount.record().at("Variation")
        && coat >= count as i64
    {
        let message = format!("{} has coat {coat}, which its species lacks.", mount.name());
        let fix = vec![Edit::replace(place.path(), 0.0)];
        findings.add_with_fix("mount-coat", &place, message, fix);
    }
}

fn check_talents(mount: &Mount, findings: &mut Findings) {
    let Some(talents) = mount.talents() else {
        return;
    };
    talents.check_rules(&mount.name(), findings);
    let spent = talents.points_spent();
    if let (Some(points), Some(_)) = (mount.points(), mount.species())
        && spent > points
    {
        let message = format!(
            "{} has spent {spent} talent points, but its level gives {points}.",
            mount.name()
        );
        findings.add("talent-points", talents.place(), message);
    }
}

fn check_troughs(actors: &[Actor], mounts: &FxHashSet<i64>, findings: &mut Findings) {
    // Livestock may have recorders of its own, so any actor's id passes.
    let others: FxHashSet<i64> = actors.iter().filter_map(Actor::id).collect();
    for whitelist in actors.iter().filter_map(|actor| actor.record.at(WHITELIST)) {
        let ids = whitelist.iter().filter_map(|entry| entry.plain()?.number());
        let kept: Vec<i64> = ids
            .map(|id| id as i64)
            .filter(|id| mounts.contains(id) || others.contains(id))
            .collect();
        if kept.len() < whitelist.len() {
            let message = "A trough is kept for an animal that is not in this prospect.";
            let fix = vec![Edit::replace_json(whitelist.path(), &format!("{kept:?}"))];
            findings.add_with_fix("trough-link", &whitelist, message, fix);
        }
    }
}
