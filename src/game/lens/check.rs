//! The report for a lens's author: what the lens names, and this save lacks.

use std::slice;

use serde::Serialize;

use super::{
    Lens,
    field::{OWN_NAME, Owner},
    object,
};
use crate::{
    game::Description,
    tree::{Place, steps},
};

/// An attached lens, and how it fits the save.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LensReport {
    /// The lens's id.
    pub id: &'static str,
    /// The name to show.
    pub title: String,
    /// What its author says that it was checked on.
    pub evidence: Option<String>,
    /// What it names and cannot show, in this save.
    pub lacks: Vec<Lack>,
}

/// Something of a lens that is hidden in this save.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Lack {
    /// Where it stands in the lens, as a JSON Pointer.
    pub place: String,
    /// Why it is hidden.
    pub message: String,
}

#[derive(Default)]
pub struct Lacks(Vec<Lack>);

impl Lens {
    /// `earlier` is the description that the lens adds to.
    pub fn report(&self, root: &Place, earlier: &Description) -> LensReport {
        let mut lacks = Lacks::default();
        let is_shown = |section: usize| self.shows(section, root);
        for (index, field) in self.fields.iter().enumerate() {
            if !is_shown(field.section) {
                continue;
            }
            let place = format!("/fields/{index}");
            lacks.check_id(&place, &field.id, earlier.has_value(&field.id));
            field.check(&place, &[Owner::of(root)], &mut lacks);
        }
        for (index, table) in self.tables.iter().enumerate() {
            if !is_shown(table.section) {
                continue;
            }
            let place = format!("/tables/{index}");
            lacks.check_id(&place, &table.id, earlier.has_value(&table.id));
            table.check(&place, slice::from_ref(root), &mut lacks);
        }
        for (index, checklist) in self.checklists.iter().enumerate() {
            if !is_shown(checklist.section) {
                continue;
            }
            let place = format!("/checklists/{index}");
            lacks.check_id(&place, &checklist.id, earlier.has_value(&checklist.id));
            checklist.check(&place, slice::from_ref(root), &mut lacks);
        }
        for (index, action) in self.actions.iter().enumerate() {
            let place = format!("/actions/{index}");
            lacks.check_id(&place, &action.id, earlier.has_action(&action.id));
        }
        for (key, listings) in [("counters", &self.counters), ("map", &self.layers)] {
            for (index, listing) in listings.iter().enumerate() {
                listing.check(&format!("/{key}/{index}"), root, &mut lacks);
            }
        }
        for (target, _) in &self.decorations {
            if !earlier.has_table_or_catalogue(target) {
                let message = format!("the game has no table or catalogue \"{target}\"");
                lacks.add(crate::tree::join("/decorate", target), message);
            }
        }
        LensReport {
            id: self.game_id(),
            title: self.title.clone(),
            evidence: self.evidence.clone(),
            lacks: lacks.0,
        }
    }
}

impl Lacks {
    pub fn add(&mut self, place: String, message: String) {
        self.0.push(Lack { place, message });
    }

    fn check_id(&mut self, place: &str, id: &str, is_taken: bool) {
        if is_taken {
            let message = format!("the game or another lens already has @{id}");
            self.add(format!("{place}/id"), message);
        }
    }

    /// Says where `path` stops, unless one of `owners` has it.
    pub fn check_path(&mut self, place: String, path: &str, owners: &[Place]) {
        if path == OWN_NAME || owners.iter().any(|owner| owner.at(path).is_some()) {
            return;
        }
        let Some((reached, rest)) = owners.first().map(|first| first.follow(path)) else {
            return;
        };
        let step = steps(rest).next().unwrap_or_default();
        let advice = if reached.is_list() {
            format!("no element of the {} is \"{step}\"", reached.len())
        } else {
            let names: Vec<String> = reached.iter().map(|child| child.label()).collect();
            let advice = object::advice(&step, names.iter().map(String::as_str));
            format!("nothing is called \"{step}\"; {advice}")
        };
        self.add(place, format!("this save lacks {path}: {advice}"));
    }
}
