//! What holds for every animal in the real saves.

use super::cloning::whitelist_of;
use crate::game::icarus::prelude::*;

pub fn check_record(actor: &Actor, findings: &mut Findings) {
    if actor.kind == MOUNT {
        let mount = Mount(actor.clone());
        for check in [check_copies, check_species, check_talents] {
            check(&mount, &mount.name(), findings);
        }
    }
}

pub fn check_links(actors: &[Actor], findings: &mut Findings) {
    let mut ids = FxHashSet::default();
    for actor in actors.iter().filter(|actor| actor.kind == MOUNT) {
        if actor.id().is_some_and(|id| !ids.insert(id)) {
            let name = Mount(actor.clone()).name();
            let advice = "Remove it, and clone the other in its place.";
            let message = format!("{name} has the id of another animal. {advice}");
            findings.add("mount-id", &actor.entry, message);
        }
    }
    check_troughs(actors, &ids, findings);
}

fn check_copies(mount: &Mount, name: &str, findings: &mut Findings) {
    let Actor { entry, record, .. } = &mount.0;
    if let (Some(listed), Some(own)) = (entry.at("MountName"), record.text("MountName"))
        && listed.plain() != Some(own.as_str().into())
    {
        let message = format!("The station lists {name} under another name.");
        findings.add_with_value("mount-name", &listed, message, own);
    }
    let (Some(earned), Some(_)) = (mount.earned_level(), mount.species()) else {
        return;
    };
    let (earned, mut wrong_level, mut fix) = (earned as f64, None, Vec::new());
    for copy in mount.stored_levels() {
        // Our curve is not proven to the point, so a level that is one off passes.
        if let (Some(stored), Some(path)) = (copy.value.number(), copy.path)
            && (stored - earned).abs() > 1.0
        {
            wrong_level = Some(stored);
            fix.push(Edit::replace(path, earned));
        }
    }
    if let Some(stored) = wrong_level {
        let message = format!(
            "{name} is stored as level {stored}, but its species and experience make it {earned}."
        );
        findings.add_with_fix("mount-level", record, message, fix);
    }
}

fn check_species(mount: &Mount, name: &str, findings: &mut Findings) {
    let Some(species) = mount.species() else {
        return;
    };
    let (class, record) = (mount.0.class(), &mount.0.record);
    if !species.text("class").eq_ignore_ascii_case(&class)
        && let Some(other) = SPECIES.records().find(|other| other.text("class") == class)
    {
        let (one, other) = (species.text("name"), other.text("name"));
        let message = format!(
            "{name} has the behaviour of one species ({one}) and the body of another ({other})."
        );
        findings.add("mount-species", record, message);
    }
    if let (Some(count), Some(place)) = (species.number("coats"), record.at("Variation"))
        && let Some(coat) = place.number("").filter(|coat| *coat >= count)
    {
        let message = format!("{name} has coat {coat}, which its species lacks.");
        findings.add_with_value("mount-coat", &place, message, 0.0);
    }
}

fn check_talents(mount: &Mount, name: &str, findings: &mut Findings) {
    let Some(talents) = mount.talents() else {
        return;
    };
    talents.check_rules(name, findings);
    let spent = mount.points_spent();
    if let (Some(points), Some(_)) = (mount.points(), mount.species())
        && spent > points
    {
        let message =
            format!("{name} has spent {spent} talent points, but its level gives {points}.");
        findings.add("talent-points", &talents.place, message);
    }
}

fn check_troughs(actors: &[Actor], mounts: &FxHashSet<i64>, findings: &mut Findings) {
    // Livestock may have recorders of its own, so any actor's id passes.
    let exists = |id: &i64| mounts.contains(id) || actors.iter().any(|one| one.id() == Some(*id));
    for whitelist in actors.iter().filter_map(whitelist_of) {
        let is_lost = |entry: &Place| !kit::whole(entry, "").as_ref().is_some_and(exists);
        let remove = |entry: Place| Edit::Remove { path: entry.path() };
        let mut fix: Vec<_> = whitelist.iter().filter(is_lost).map(remove).collect();
        fix.reverse();
        if !fix.is_empty() {
            let message = "A trough is kept for an animal that is not in this prospect.";
            findings.add_with_fix("trough-link", whitelist, message, fix);
        }
    }
}
