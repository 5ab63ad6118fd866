//! The checks on an edit that need more than the edited node. A GameData file's limits come from
//! the game or from a GameDataList, and a Scimitar object takes its name from a value within it.
//! All other guards are in the shapes and in the draft.

use super::{
    Format,
    gamedata::{self, catalog::Catalog},
};
use crate::{
    bytes::{Order, Result, error},
    tree::{Draft, Name, Names, Place, Tree, Value, Writer},
};

/// A format's guards. Each refuses with an error.
pub struct Guards {
    /// After an edit by a path, which no game has vetted.
    pub raw_edit: fn(&PendingEdit) -> Result<()>,
    /// After every edit.
    pub edit: fn(&PendingEdit) -> Result<()>,
    /// After all the edits of one step.
    pub draft: fn(&dyn Format, &Draft) -> Result<()>,
}

/// An edit that has been made in a draft, and not yet accepted.
pub struct PendingEdit<'a> {
    pub before: &'a Tree,
    pub draft: &'a Draft,
    /// Where this edit's changes start among the draft's.
    pub first_change: usize,
    pub names: &'a Names,
    pub catalog: Option<&'a Catalog>,
    /// How many bytes the game allows a blob, by its name.
    pub capacities: &'a [(&'a str, usize)],
}

impl Guards {
    pub const NONE: Self = Self {
        raw_edit: |_| Ok(()),
        edit: |_| Ok(()),
        draft: |_, _| Ok(()),
    };
}

pub const GAMEDATA: Guards = Guards {
    raw_edit: check_choices,
    edit: check_blobs,
    draft: check_room,
};

pub const SCIMITAR: Guards = Guards {
    raw_edit: check_classes,
    ..Guards::NONE
};

/// Refuses a member that the GameDataList does not give an enum, unless the flag had it before.
fn check_choices(edit: &PendingEdit) -> Result<()> {
    let Some(catalog) = edit.catalog else {
        return Ok(());
    };
    for flag in changed_flags(edit.draft, edit.first_change) {
        let choices = catalog.entry(&flag).map(|entry| entry.choices());
        let Some(choices) = choices.filter(|choices| !choices.is_empty()) else {
            continue;
        };
        let mut allowed: Vec<u32> = choices
            .iter()
            .filter_map(|choice| edit.names.hash_of(choice))
            .collect();
        if let Some(old) = edit.before.root().field(&flag.step()) {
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
fn check_blobs(edit: &PendingEdit) -> Result<()> {
    for flag in changed_flags(edit.draft, edit.first_change) {
        if gamedata::holds_blobs(&flag) {
            gamedata::check_blobs(&flag, capacity(edit, &flag))
                .map_err(|error| error.below(&flag.path()))?;
        }
    }
    Ok(())
}

/// The file's size is fixed, and it is kinder to say so now than on saving.
fn check_room(format: &dyn Format, draft: &Draft) -> Result<()> {
    if !changed_flags(draft, 0).iter().any(gamedata::may_grow) {
        return Ok(());
    }
    format.write_payload(draft.tree.root().node(), &mut Writer::default())
}

/// A top-level object of a Scimitar file goes by its class, and would be lost under another.
fn check_classes(edit: &PendingEdit) -> Result<()> {
    for object in edit.draft.tree.root().iter() {
        let old = edit.before.root().field(&object.step());
        if let (Some(old), Some(new)) = (old.and_then(|old| old.at("$class")), object.at("$class"))
            && symbol(&old) != symbol(&new)
        {
            let cause = "the file knows this object by its class, so that cannot be changed";
            return Err(error!(ReadOnly, "{cause}").below(&new.path()));
        }
    }
    Ok(())
}

fn capacity(edit: &PendingEdit, flag: &Place) -> Option<usize> {
    if let Some(catalog) = edit.catalog
        && let Some(listed) = catalog.entry(flag).and_then(|entry| entry.capacity())
    {
        return Some(listed);
    }
    let is_this_flag =
        |name: &str| edit.names.hash_of(name).map(Name::Hash).as_ref() == Some(&flag.node().name);
    let (_, bytes) = edit
        .capacities
        .iter()
        .find(|(name, _)| is_this_flag(name))?;
    Some(*bytes)
}

/// The flags that the draft's changes touched, from the change at `first` on.
fn changed_flags(draft: &Draft, first: usize) -> Vec<Place> {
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
