//! A tree, and the JSON Pointers that lead into it.

use std::{cell::RefCell, rc::Rc};

use rustc_hash::FxHashMap;

use super::{
    Hint, Names, Node, Place,
    keys::{KEY_MARK, Keyed},
};
use crate::bytes::{Result, error};

/// Enough for every open branch of a view, and few enough to hold little memory.
const REMEMBERED_PATHS: usize = 512;

/// One state of a save.
pub struct Tree {
    root: Place,
    /// Opening a large array costs a scan, which paging through it must not repeat.
    recent: RefCell<FxHashMap<String, Place>>,
}

impl Clone for Tree {
    fn clone(&self) -> Self {
        Self {
            root: self.root.clone(),
            recent: RefCell::default(),
        }
    }
}

impl Tree {
    pub fn new(root: Node, names: Rc<Names>) -> Self {
        Self {
            root: Place::new_root(root, names),
            recent: RefCell::default(),
        }
    }

    pub fn root(&self) -> &Place {
        &self.root
    }

    pub fn with_root(&self, root: Node) -> Self {
        Self {
            root: self.root.with_node(root),
            recent: RefCell::default(),
        }
    }

    /// Follows a JSON Pointer. `/` alone is taken for the root.
    pub fn resolve(&self, path: &str) -> Result<Place> {
        if !path.is_empty() && !path.starts_with('/') {
            return Err(
                error!(NotFound, "a path starts with / and a named field with @").below(path),
            );
        }
        let mut recent = self.recent.borrow_mut();
        if recent.len() > REMEMBERED_PATHS {
            recent.clear();
        }
        let (mut place, mut end) = (self.root.clone(), 0);
        for step in path.split('/').skip(1) {
            end += 1 + step.len();
            if let Some(known) = recent.get(&path[..end]) {
                place = known.clone();
                continue;
            }
            place = match place.find(&unescape(step)) {
                Err(_) if path == "/" => break,
                found => found.map_err(|error| error.below(&path[..end]))?,
            };
            recent.insert(path[..end].into(), place.clone());
        }
        Ok(place)
    }

    /// The parent that `path` names, and the last step, which need not exist.
    pub fn resolve_parent(&self, path: &str) -> Result<(Place, String)> {
        let Some((parent, step)) = path.rsplit_once('/') else {
            return Err(error!(NotFound, "the path must name a child, as in /list/0").below(path));
        };
        Ok((self.resolve(parent)?, unescape(step)))
    }

    /// As `resolve`, but a key that ends the path leads to its whole entry, and not to the value.
    pub fn resolve_member(&self, path: &str) -> Result<Place> {
        let place = self.resolve(path)?;
        let Some((entry, _)) = place.parent() else {
            return Ok(place);
        };
        let (named_parent, _) = self.resolve_parent(path)?;
        if named_parent.outwards().count() < entry.outwards().count() {
            return Ok(entry.clone());
        }
        Ok(place)
    }

    /// The warning for a path with a step that is taken as an index, though it is also a key.
    pub fn ambiguity(&self, path: &str) -> Option<String> {
        for (end, _) in path.match_indices('/') {
            let step = path[end + 1..].split('/').next()?;
            let Ok(index) = step.parse::<usize>() else {
                continue;
            };
            let map = self.resolve(&path[..end]).ok()?;
            if map.hint() == Some(Hint::Map)
                && let Some(keyed) = Keyed::Map.find(map.children()?, step)
                && keyed != index
            {
                let map = &path[..end];
                return Some(format!(
                    "{map}/{step} is the entry at position {step}, which is not the one with the \
                     key {step}. For that one, write {map}/{KEY_MARK}{step}."
                ));
            }
        }
        None
    }
}

/// `path` with one more step.
pub fn join(path: &str, step: &str) -> String {
    format!("{path}/{}", step.replace('~', "~0").replace('/', "~1"))
}

fn unescape(step: &str) -> String {
    step.replace("~1", "/").replace("~0", "~")
}
