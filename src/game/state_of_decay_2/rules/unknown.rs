//! Items, skills and traits that the data files lack. Those files know only a part of the game, so
//! an id is a problem only if an edit brought it.

use rustc_hash::FxHashSet;

use super::super::facts::{SKILLS, TRAITS, is_built_in};
use super::super::{item, library::Library, people, skills, traits};
use crate::game::prelude::*;

pub fn check(root: &Place, findings: &mut Findings) {
    let mut seen = FxHashSet::default();
    let mut add = |rule, place: &Place, id: String, is_known: fn(&str) -> bool| {
        if !is_known(&id) && seen.insert(id.to_lowercase()) {
            let message = format!("{id} is not a known id, so the game may not know it either.");
            findings.add_if_new(rule, place, message);
        }
    };
    for library in Library::all(root) {
        let lists = item::CATEGORIES.map(|category| library.each(&category.classes()));
        for class in lists.into_iter().flatten() {
            let is_known = |class: &str| item::facts_of(class).is_some();
            add("unknown-item", &class, kit::text(&class, ""), is_known);
        }
    }
    for survivor in people::everyone(root) {
        for row in survivor.each("Skills") {
            let is_known = |id: &str| SKILLS.find(id).is_some();
            add("unknown-skill", &row, skills::id(&row), is_known);
        }
        for row in survivor.each("Traits") {
            let is_known = |id: &str| TRAITS.find(id).is_some() || is_built_in(id);
            add("unknown-trait", &row, traits::id(&row), is_known);
        }
    }
}
