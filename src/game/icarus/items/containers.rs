//! The inventories that items carry: a pouch's contents, a weapon's ammunition, an attachment.
//!
//! An item links to one by its index. One record, the manager, has them all, and has their slots
//! twice: in `SavedInventoryContainers` with the index, and in its own `SavedInventories` without.
//! The second list is usually in the order of the first, but not in every real world.

use rustc_hash::{FxHashMap, FxHashSet};

use super::slot::{CONTAINER, link_of, stored_slots, value_of};
use crate::{
    bytes::{Result, bail},
    game::icarus::{
        actor::{self, Actor},
        lists::{self, Properties, whole},
    },
    tree::{Draft, Place},
};

pub const MANAGER: &str = "IcarusContainerManager";
const LIST: &str = "SavedInventoryContainers";
const SLOTS: &str = "InventorySaveData/Slots";
/// Ends the copying of a container that holds itself.
const MOST_COPIES: usize = 100;

#[derive(Clone)]
pub struct Container {
    pub index: i64,
    pub entry: Place,
    pub slots: Place,
    /// The element of the second list that has the same slots.
    pub copy: Option<Place>,
}

pub struct Containers {
    pub manager: Place,
    pub list: Vec<Container>,
    /// The elements of the second list that repeat no container.
    pub strays: Vec<Place>,
    positions: FxHashMap<i64, usize>,
}

fn content(slots: Option<Place>) -> Option<Vec<u8>> {
    slots?.bytes().ok()
}

impl Containers {
    pub fn of(root: &Place) -> Option<Self> {
        Some(Self::in_manager(actor::manager(root, MANAGER)?))
    }

    pub fn in_manager(manager: Place) -> Self {
        let mut copies: Vec<_> = manager.each("SavedInventories").map(Some).collect();
        let mut list = Vec::new();
        let mut positions = FxHashMap::default();
        for (position, entry) in manager.each(LIST).enumerate() {
            let (Some(index), Some(slots)) = (whole(&entry, "InventoryIndex"), entry.at(SLOTS))
            else {
                continue;
            };
            let is_its_copy = |copy: &mut Place| content(copy.at("Slots")) == slots.bytes().ok();
            let copy = copies
                .get_mut(position)
                .and_then(|copy| copy.take_if(is_its_copy));
            positions.entry(index).or_insert(list.len());
            list.push(Container {
                index,
                entry,
                slots,
                copy,
            });
        }

        let mut unclaimed: FxHashMap<_, Vec<Place>> = FxHashMap::default();
        for copy in copies.into_iter().flatten() {
            unclaimed
                .entry(content(copy.at("Slots")))
                .or_default()
                .push(copy);
        }
        for container in list.iter_mut().filter(|container| container.copy.is_none()) {
            container.copy = unclaimed
                .get_mut(&container.slots.bytes().ok())
                .and_then(Vec::pop);
        }
        let strays = unclaimed.into_values().flatten().collect();
        Self {
            manager,
            list,
            strays,
            positions,
        }
    }

    pub fn find(&self, index: i64) -> Option<&Container> {
        self.list.get(*self.positions.get(&index)?)
    }

    /// Whether this world keeps the second list at all.
    pub fn has_copies(&self) -> bool {
        let copies = self.manager.each("SavedInventories").count();
        copies > 0 || self.list.is_empty()
    }

    /// Takes the next index, which counts up and is never used again.
    fn claim_index(&self, draft: &mut Draft) -> Result<i64> {
        let counted = whole(&self.manager, "NumInventories").unwrap_or(0);
        let after_last = self.list.iter().map(|container| container.index + 1);
        let index = after_last.fold(counted, i64::max);
        lists::set_at(&self.manager, "NumInventories", (index + 1) as f64, draft)?;
        Ok(index)
    }

    /// Adds an empty container of a kind such as `Axe_Attachment`, and gives its index.
    pub fn add_empty(&self, kind: &str, draft: &mut Draft) -> Result<Option<i64>> {
        const UNNAMED: i64 = -1;
        const GENERAL: i64 = 1;
        const AMMUNITION: i64 = 10;
        let Some(list) = self.manager.at(LIST) else {
            return Ok(None);
        };
        let empty = |id| {
            let inventory = Properties::default().list("Slots", "InventorySlotSaveData", &[]);
            inventory.int("InventoryID", id)
        };
        let index = self.claim_index(draft)?;
        // In real saves only bags tick.
        let is_bag = kind.contains("Pouch") || kind.contains("Bag");
        let entry = Properties::default()
            .int("InventoryIndex", index)
            .name("InventoryInfo", kind)
            .inner("InventorySaveData", "InventorySaveData", &empty(UNNAMED))
            .bool("bInventoryWantsTick", is_bag);
        lists::append(&list, entry.element_of(&list)?, draft)?;
        if let Some(copies) = self.manager.at("SavedInventories")
            && self.has_copies()
        {
            let id = if kind == "Weapon_AmmoSlot" {
                AMMUNITION
            } else {
                GENERAL
            };
            lists::append(&copies, empty(id).element_of(&copies)?, draft)?;
        }
        Ok(Some(index))
    }
}

/// Every item in the world that could carry a container: the slots, and what lies on the ground.
pub fn carriers(actors: &[Actor]) -> Vec<Place> {
    let mut items = Vec::new();
    for actor in actors {
        items.push(actor.record.clone());
        items.extend(stored_slots(&actor.record));
        if actor.kind == MANAGER {
            items.extend(actor.record.each(LIST).flat_map(|entry| entry.each(SLOTS)));
        }
    }
    items
}

/// Removes those of these containers that nothing links to, and then those inside them.
pub fn release(mut indexes: Vec<i64>, draft: &mut Draft) -> Result<()> {
    while !indexes.is_empty() {
        let root = draft.tree.root().clone();
        let actors = actor::all(&root);
        actor::require_read(&actors)?;
        let Some(containers) = Containers::of(&root) else {
            break;
        };
        let carriers = carriers(&actors);
        let linked: FxHashSet<i64> = carriers.iter().filter_map(link_of).collect();
        let mut elements = Vec::new();
        let mut inner = Vec::new();
        for container in &containers.list {
            if indexes.contains(&container.index) && !linked.contains(&container.index) {
                inner.extend(container.slots.iter().filter_map(|slot| link_of(&slot)));
                elements.push(container.entry.clone());
                elements.extend(container.copy.clone());
            }
        }
        lists::remove_all(elements, draft)?;
        indexes = inner;
    }
    Ok(())
}

/// Removes records, and the containers of their items.
pub fn remove_actors(actors: &[Actor], draft: &mut Draft) -> Result<()> {
    let links = carriers(actors).iter().filter_map(link_of).collect();
    lists::remove_all(
        actors.iter().map(|actor| actor.entry.clone()).collect(),
        draft,
    )?;
    release(links, draft)
}

/// Makes a slot that was just copied an item of its own: not the workshop's, and with a copy of
/// its container.
pub fn make_distinct(slot: &Place, draft: &mut Draft) -> Result<()> {
    let mut waiting = vec![slot.clone()];
    let mut copied = Vec::new();
    while let Some(slot) = waiting.pop() {
        disown(&slot, draft)?;
        let (Some(index), Some(containers)) = (link_of(&slot), Containers::of(draft.tree.root()))
        else {
            continue;
        };
        let Some(original) = containers.find(index) else {
            set_link(&slot, None, draft)?;
            continue;
        };
        if copied.len() == MOST_COPIES {
            bail!(
                Unsupported,
                "this item holds too many containers, or itself"
            );
        }
        let new = copy_container(&containers, original, draft)?;
        set_link(&slot, Some(new.index), draft)?;
        waiting.extend(new.slots.iter());
        copied.push(new);
    }
    // Only now is what is in each container final.
    for Container { slots, copy, .. } in copied {
        if let Some(repeated) = copy.and_then(|copy| copy.at("Slots")) {
            let node = lists::afresh(&slots, draft)?.node().clone();
            draft.replace(&lists::afresh(&repeated, draft)?, node)?;
        }
    }
    Ok(())
}

fn copy_container(all: &Containers, original: &Container, draft: &mut Draft) -> Result<Container> {
    let index = all.claim_index(draft)?;
    let entry = append_copy(&original.entry, draft)?;
    lists::set_at(&entry, "InventoryIndex", index as f64, draft)?;
    let copy = match &original.copy {
        Some(copy) => Some(append_copy(copy, draft)?),
        None => None,
    };
    let slots = draft.tree.resolve(&format!("{}/{SLOTS}", entry.path()))?;
    Ok(Container {
        index,
        entry,
        slots,
        copy,
    })
}

fn append_copy(element: &Place, draft: &mut Draft) -> Result<Place> {
    let Some((list, _)) = element.parent() else {
        bail!(NotFound, "the container is in no list");
    };
    lists::append(list, element.node().clone(), draft)
}

/// Gear from the workshop has an id, by which it returns to its owner's stash.
pub fn disown(slot: &Place, draft: &mut Draft) -> Result<()> {
    const NO_OWNER: f64 = -1.0;
    lists::set_at(slot, "ItemGuid", "", draft)?;
    lists::set_at(slot, "ItemOwnerLookupId", NO_OWNER, draft)
}

/// Points an item that has a link at another container, or takes its link away.
pub fn set_link(slot: &Place, index: Option<i64>, draft: &mut Draft) -> Result<()> {
    let Some(value) = value_of(slot, CONTAINER) else {
        return Ok(());
    };
    match (index, value.parent()) {
        (Some(index), _) => draft.set_plain(&value.path(), index as f64),
        (None, Some((pair, _))) => draft.remove(&pair.path()),
        (None, None) => Ok(()),
    }
}
