//! The way from a struct to a value below it.

use std::cell::RefCell;

use crate::{
    game::tidy,
    tree::{Place, join},
};

#[derive(Clone, Default)]
pub struct Route {
    pub(super) steps: Vec<String>,
    pub(super) labels: Vec<String>,
}

impl Route {
    pub(super) fn to(&self, child: &Place) -> Self {
        let mut route = self.clone();
        let step = child.step();
        route.labels.push(label_of(child, &step));
        route.steps.push(step);
        route
    }

    pub(super) fn id(&self) -> String {
        let pointer = self
            .steps
            .iter()
            .fold(String::new(), |path, step| join(&path, step));
        pointer.strip_prefix('/').unwrap_or_default().into()
    }
}

/// A property's name for people: `Max Health` for `MaxHealth_12_9F3A…`.
pub fn label_of(place: &Place, step: &str) -> String {
    let mut label = tidy(place.node().shape.short_name().unwrap_or(step));
    if let Some(first) = label.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    label
}

/// Follows routes, and keeps the places on the last one. Neighbouring columns share most of their
/// route, and each would otherwise decode the structs on it again.
#[derive(Default)]
pub struct Walker {
    last: RefCell<Vec<(String, Place)>>,
}

impl Walker {
    pub fn follow(&self, route: &Route, from: &Place) -> Option<Place> {
        let mut last = self.last.borrow_mut();
        let mut place = from.clone();
        for (depth, step) in route.steps.iter().enumerate() {
            let is_kept = last
                .get(depth)
                .is_some_and(|(known, child)| known == step && child.is_child_of(&place));
            if !is_kept {
                let child = place.field(step)?;
                last.truncate(depth);
                last.push((step.clone(), child));
            }
            place = last[depth].1.clone();
        }
        Some(place)
    }
}
