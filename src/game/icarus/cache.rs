//! A cache of a save's actors. A world has thousands, and an edit changes a few, so the others keep
//! what was decoded and worked out from them.
//!
//! An actor is kept while its node and its index are the same. Its places then belong to an older
//! root, but have the same paths and values, and edits go by path.

use std::cell::{OnceCell, RefCell};

use super::{
    items::{Containers, Slot},
    prelude::*,
};

/// What follows from one record alone. Each part is worked out when it is first asked for.
#[derive(Default)]
pub struct Derived {
    pub is_unread: OnceCell<bool>,
    /// Whether it keeps the rules that concern no other record.
    pub is_sound: OnceCell<bool>,
    pub slots: OnceCell<Vec<Slot>>,
    /// The container that it carries, if it is an item on the ground.
    pub link: OnceCell<Option<i64>>,
    pub whitelist: OnceCell<Option<Place>>,
    pub containers: OnceCell<Rc<Containers>>,
}

#[derive(Clone, Default)]
pub struct ActorCache(Rc<RefCell<Vec<Option<Actor>>>>);

impl ActorCache {
    /// The same as `actor::all`.
    pub fn actors(&self, root: &Place) -> Vec<Actor> {
        let mut known = self.0.borrow_mut();
        let mut old = std::mem::take(&mut *known).into_iter();
        for entry in actor::entries(root) {
            let is_same = |actor: &Actor| actor.entry.node().is_shared_with(entry.node());
            let kept = old.next().flatten().filter(is_same);
            known.push(kept.or_else(|| Actor::of(entry)));
        }
        known.iter().flatten().cloned().collect()
    }
}
