//! The check for a lens's author: what the lens names, and this save lacks.

use serde::Serialize;

use super::{Lens, LensField, Rows, describe::SAMPLED_ROWS, object};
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
struct Lacks(Vec<Lack>);

impl Lens {
    /// `earlier` is the description that the lens adds to.
    pub fn report(&self, root: &Place, earlier: &Description) -> LensReport {
        let mut lacks = Lacks::default();
        for (index, field) in self.fields.iter().enumerate() {
            let place = format!("/fields/{index}");
            lacks.check_id(&place, &field.id, earlier.has_value(&field.id));
            lacks.check_field(&place, field, std::slice::from_ref(root));
        }
        for (index, table) in self.tables.iter().enumerate() {
            let place = format!("/tables/{index}");
            lacks.check_id(&place, &table.id, earlier.has_value(&table.id));
            let rows = lacks.check_rows(&place, &table.rows, root);
            lacks.check_path(format!("{place}/key"), table.key.as_ref(), &rows);
            for (index, column) in table.columns.iter().enumerate() {
                lacks.check_field(&format!("{place}/columns/{index}"), column, &rows);
            }
        }
        for (index, action) in self.actions.iter().enumerate() {
            lacks.check_id(
                &format!("/actions/{index}"),
                &action.id,
                earlier.has_action(&action.id),
            );
        }
        for (key, listings) in [("counters", &self.counters), ("map", &self.layers)] {
            for (index, listing) in listings.iter().enumerate() {
                let place = format!("/{key}/{index}");
                let rows = lacks.check_rows(&place, &listing.rows, root);
                lacks.check_path(format!("{place}/name"), listing.name.as_ref(), &rows);
                let done = listing.done.as_ref().map(|done| &done.path);
                lacks.check_path(format!("{place}/done/path"), done, &rows);
                for (axis, path) in ["x", "y"].iter().zip(listing.position.iter().flatten()) {
                    lacks.check_path(format!("{place}/{axis}"), Some(path), &rows);
                }
            }
        }
        LensReport {
            id: self.id,
            title: self.title.clone(),
            evidence: self.evidence.clone(),
            lacks: lacks.0,
        }
    }
}

impl Lacks {
    fn check_id(&mut self, place: &str, id: &str, is_taken: bool) {
        if is_taken {
            let message = format!("the game or another lens already has @{id}");
            self.0.push(Lack {
                place: format!("{place}/id"),
                message,
            });
        }
    }

    /// Returns the first rows.
    fn check_rows(&mut self, place: &str, rows: &Rows, root: &Place) -> Vec<Place> {
        self.check_path(
            format!("{place}/rows"),
            Some(&rows.list),
            std::slice::from_ref(root),
        );
        let mut rows = rows.in_save(root).unwrap_or_default();
        rows.truncate(SAMPLED_ROWS);
        rows
    }

    fn check_field(&mut self, place: &str, field: &LensField, owners: &[Place]) {
        if owners.iter().any(|owner| field.cell(owner).exists()) {
            return;
        }
        let place = format!("{place}/path");
        if owners.iter().any(|owner| owner.at(&field.path).is_some()) {
            let message = format!("{} is a struct or a list, and not one value", field.path);
            self.0.push(Lack { place, message });
        } else {
            self.check_path(place, Some(&field.path), owners);
        }
    }

    fn check_path(&mut self, place: String, path: Option<&String>, owners: &[Place]) {
        let (Some(path), Some(first)) = (path, owners.first()) else {
            return;
        };
        if owners.iter().any(|owner| owner.at(path).is_some()) {
            return;
        }
        let (reached, rest) = first.follow(path);
        let step = steps(rest).next().unwrap_or_default();
        let advice = if reached.is_list() {
            format!("no element of the {} is \"{step}\"", reached.len())
        } else {
            let names: Vec<String> = reached.iter().map(|child| child.label()).collect();
            let advice = object::advice(&step, names.iter().map(String::as_str));
            format!("nothing is called \"{step}\"; {advice}")
        };
        self.0.push(Lack {
            place,
            message: format!("this save lacks {path}: {advice}"),
        });
    }
}
