//! The guards that need more than the tree. A GameData file's limits come from the game or from an
//! attached GameDataList, and a Scimitar object takes its name from a value within it.
//! All other guards are in the shapes and in the draft.

use super::Save;
use crate::{
    bytes::{Order, Result, error},
    format::gamedata,
    tree::{Draft, Name, Place, Tree, Value, Writer},
};

impl Save {
    /// Refuses a member that the GameDataList does not give an enum, unless the flag had it before.
    pub(super) fn check_choices(&self, before: &Tree, draft: &Draft, first: usize) -> Result<()> {
        let Some(catalog) = &self.companions.catalog else {
            return Ok(());
        };
        for flag in self.changed_flags(draft, first) {
            let choices = catalog.entry(&flag).map(|entry| entry.choices());
            let Some(choices) = choices.filter(|choices| !choices.is_empty()) else {
                continue;
            };
            let mut allowed: Vec<u32> = choices
                .iter()
                .filter_map(|choice| self.names.hash_of(choice))
                .collect();
            if let Some(old) = before.root().field(&flag.step()) {
                allowed.extend(elements(&old).iter().filter_map(symbol));
            }
            for element in elements(&flag) {
                if symbol(&element).is_some_and(|hash| !allowed.contains(&hash)) {
                    let error = error!(InvalidValue, "expected one of {}", choices.join(", "));
                    return Err(error.below(&element.path()));
                }
            }
        }
        Ok(())
    }

    /// Refuses a blob that is larger than the game has room for.
    pub(super) fn check_blobs(&self, draft: &Draft, first: usize) -> Result<()> {
        for flag in self.changed_flags(draft, first) {
            if gamedata::holds_blobs(&flag) {
                gamedata::check_blobs(&flag, self.capacity(&flag))
                    .map_err(|error| error.below(&flag.path()))?;
            }
        }
        Ok(())
    }

    /// The file's size is fixed, and it is kinder to say so now than on saving.
    pub(super) fn check_room(&self, draft: &Draft) -> Result<()> {
        if !self.changed_flags(draft, 0).iter().any(gamedata::may_grow) {
            return Ok(());
        }
        self.format
            .write_payload(draft.tree.root().node(), &mut Writer::default())
    }

    /// A top-level object of a Scimitar file goes by its class, and would be lost under another.
    pub(super) fn check_classes(&self, before: &Tree, draft: &Draft) -> Result<()> {
        if self.format.id() != "scimitar" {
            return Ok(());
        }
        for object in draft.tree.root().iter() {
            let old = before.root().field(&object.step());
            if let (Some(old), Some(new)) =
                (old.and_then(|old| old.at("$class")), object.at("$class"))
                && symbol(&old) != symbol(&new)
            {
                let cause = "the file knows this object by its class, so that cannot be changed";
                return Err(error!(ReadOnly, "{cause}").below(&new.path()));
            }
        }
        Ok(())
    }

    fn capacity(&self, flag: &Place) -> Option<usize> {
        if let Some(catalog) = &self.companions.catalog
            && let Some(listed) = catalog.entry(flag).and_then(|entry| entry.capacity())
        {
            return Some(listed);
        }
        let is_this_flag = |name: &str| {
            self.names.hash_of(name).map(Name::Hash).as_ref() == Some(&flag.node().name)
        };
        let mut known = self.game?.capacities.iter();
        let (_, bytes) = known.find(|(name, _)| is_this_flag(name))?;
        Some(*bytes)
    }

    /// The flags that the draft's changes touched, from the change at `first` on.
    fn changed_flags(&self, draft: &Draft, first: usize) -> Vec<Place> {
        if self.format.id() != "gamedata" {
            return Vec::new();
        }
        let mut steps = Vec::new();
        for change in &draft.changes()[first..] {
            match change.path.split('/').nth(1) {
                Some(step) => steps.push(step),
                None => return draft.tree.root().iter().collect(),
            }
        }
        steps.order();
        steps.dedup();
        steps
            .into_iter()
            .filter_map(|step| draft.tree.resolve(&format!("/{step}")).ok())
            .collect()
    }
}

/// The elements of an array flag, or the flag itself.
fn elements(flag: &Place) -> Vec<Place> {
    if flag.is_list() {
        flag.iter().collect()
    } else {
        vec![flag.clone()]
    }
}

fn symbol(place: &Place) -> Option<u32> {
    match place.opened().ok()?.value {
        Value::Symbol(hash) => Some(hash),
        _ => None,
    }
}
