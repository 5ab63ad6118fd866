//! Reading a pouch, and adding, changing and removing its items.

use super::{
    ITEMS, NO_INDEX, POUCHES, Pouch, Slot, equipment::MASTER_SWORD, facts, horses, key_items,
    meals::MEALS, set_flag, slots, stacks,
};
use crate::{
    game::{prelude::*, tears_of_the_kingdom::abilities},
    tree::{Node, Value},
};

/// The item that was last picked from the quick menu, and the pouch that it is in.
const SHORTCUT: &str = "MaterialShortCut.PouchIndex";
const SHORTCUT_POUCH: &str = "MaterialShortCut.Category";

/// The flag which says that Link has ever had a thing.
pub fn obtained_flag(id: &str) -> String {
    format!("IsGet.{id}")
}

pub fn obtained_flags(id: &str) -> [String; 2] {
    [obtained_flag(id), format!("IsGetAnyway.{id}")]
}

pub fn set_obtained(draft: &mut Draft, id: &str, is_obtained: bool) -> Result<()> {
    let set = |flag: &String| set_flag(draft, flag, is_obtained);
    obtained_flags(id).iter().try_for_each(set)
}

/// Every edit of a cell lists the used slots again, so this does not decode the id.
fn is_used(id: &Node) -> bool {
    match id.span() {
        Some(bytes) => bytes.first().is_some_and(|first| *first != 0),
        None => id
            .open()
            .is_ok_and(|opened| matches!(opened.value, Value::Text(text) if !text.utf8.is_empty())),
    }
}

pub fn check_spelling(id: &str) -> Result<()> {
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    if id.is_empty() || !id.bytes().all(is_allowed) {
        bail!(
            InvalidValue,
            "expected a known name, or an id of letters, digits and underscores, such as \
             Weapon_Sword_001"
        );
    }
    Ok(())
}

impl Pouch {
    pub(super) fn array(&self, root: &Place, array: &str) -> Option<Place> {
        root.at(&format!("{}.{array}", self.family))
    }

    /// `None` if the save has no such pouch.
    pub fn ids(&self, root: &Place) -> Option<Place> {
        self.array(root, self.id_array)
    }

    /// The used slots.
    pub(super) fn slots(&self, root: &Place) -> Vec<Slot> {
        let ids = self.ids(root);
        let ids = ids.iter().filter_map(Place::children);
        let ids = ids.flat_map(|ids| ids.iter().enumerate());
        let slot = |(index, id)| is_used(&id).then(|| Slot::new(root, self.family, index));
        ids.filter_map(slot).collect()
    }

    pub(super) fn find(&self, root: &Place, id: &str) -> Option<Slot> {
        self.slots(root).into_iter().find(|slot| slot.item() == id)
    }

    /// Each array holds two pouches, and real saves use only the first. The stable is one list.
    pub(super) fn capacity(&self, root: &Place) -> usize {
        let length = self.ids(root).map_or(0, |ids| ids.len());
        if self.is_stable() { length } else { length / 2 }
    }

    /// The flags that point into this pouch.
    pub(super) fn index_flags(&self, root: &Place) -> Vec<Place> {
        let mut paths = self.indices.to_vec();
        let shortcut_pouch = root.text(SHORTCUT_POUCH);
        if shortcut_pouch.as_deref().unwrap_or(stacks::MATERIALS.kind) == self.kind {
            paths.push(SHORTCUT);
        }
        paths.into_iter().filter_map(|path| root.at(path)).collect()
    }

    /// Where a known item belongs, if that is not this pouch.
    pub(super) fn proper_pouch(&self, id: &str) -> Option<&'static Pouch> {
        let kind = ITEMS.find(id)?.text("pouch");
        let is_proper = |other: &&Pouch| other.kind == kind && kind != self.kind;
        POUCHES.into_iter().find(is_proper)
    }

    fn check_id(&self, given: &str) -> Result<()> {
        let is_named = |item: &Record| item.text("name").eq_ignore_ascii_case(given);
        let named = ITEMS.records().find(is_named).filter(|_| !given.is_empty());
        let id = named.map_or(given, |item| item.id());
        if let Some(proper) = self.proper_pouch(id) {
            let (name, theirs, ours) = (facts::name_of(id), proper.things(), self.things());
            bail!(
                InvalidValue,
                "{name} belongs among the {theirs}, not the {ours}"
            );
        }
        if abilities::is_ability(given) {
            bail!(InvalidValue, "{given} is an ability, which is in no pouch");
        }
        check_spelling(given)
    }

    /// The first free slot, cleared of any old item's values.
    fn take_free_slot(&self, draft: &mut Draft) -> Result<Slot> {
        let root = kit::root(draft);
        let (capacity, used) = (self.capacity(&root), self.slots(&root));
        let allowed = self.size.and_then(|flag| root.number(flag));
        let size = allowed.map_or(capacity, |allowed| capacity.min(allowed as usize));
        let is_free = |index: &usize| used.iter().all(|slot| slot.index != *index);
        let Some(index) = (0..size).find(is_free) else {
            let or_enlarge = if size < capacity {
                " or enlarge the pouch"
            } else {
                ""
            };
            bail!(
                InvalidValue,
                "all {size} slots are in use; remove something{or_enlarge} first"
            );
        };
        let slot = Slot::new(&root, self.family, index);
        slot.clear(draft)?;
        Ok(slot)
    }

    /// Returns the slot that has the item afterwards. Roasted food joins its stack, and a sage's
    /// vow takes the place of that sage's other vow.
    pub(super) fn add(&self, id: &str, draft: &mut Draft) -> Result<Slot> {
        self.check_id(id)?;
        let root = kit::root(draft);
        let joins = self.id == MEALS.id && (self.stacks)(id);
        if let Some(stack) = self.find(&root, id).filter(|_| joins) {
            stacks::raise(&stack, 1.0, draft)?;
            return Ok(stack.current(draft));
        }
        let slot = match key_items::other_vow(&root, id) {
            Some(vow) => vow,
            None => self.take_free_slot(draft)?,
        };
        slot.change_item(id, draft)?;
        Ok(slot.current(draft))
    }
}

/// For the slots of a pouch.
impl Slot {
    pub(super) fn pouch(&self) -> &'static Pouch {
        let own = POUCHES.into_iter().find(|it| it.family == self.family);
        own.expect("only a pouch's slot is taken for an item")
    }

    pub fn item(&self) -> String {
        self.text(self.pouch().id_array).unwrap_or_default()
    }

    pub(super) fn name(&self) -> String {
        if self.pouch().is_stable() {
            horses::name_of(self)
        } else {
            facts::name_of(&self.item())
        }
    }

    pub(super) fn has_upgrade(&self) -> bool {
        facts::upgrade_of(&self.item()).is_some()
    }

    pub(super) fn item_cell(&self) -> Cell {
        let slot = self.clone();
        let cell = self.cell(self.pouch().id_array);
        cell.changing(move |draft, id| slot.change_item(&id.to_string(), draft))
    }

    fn clear(&self, draft: &mut Draft) -> Result<()> {
        for array in slots::arrays_of(self.family) {
            for element in self.elements(array) {
                slots::set_spelt(draft, &element, array.text("unused"))?;
            }
        }
        Ok(())
    }

    /// Refuses an item that must not lie in this slot beside what the others hold.
    fn check_is_alone(&self, id: &str) -> Result<()> {
        let name = facts::name_of(id);
        let is_held = self.pouch().find(&self.root, id).is_some();
        if is_held && (self.pouch().stacks)(id) {
            bail!(InvalidValue, "{name} is already there; change its count");
        }
        if is_held && id == MASTER_SWORD {
            bail!(InvalidValue, "there is only one {name}, and Link has it");
        }
        if key_items::other_vow(&self.root, id).is_some_and(|vow| vow.index != self.index) {
            bail!(
                InvalidValue,
                "Link has this sage's other vow; change that one"
            );
        }
        Ok(())
    }

    pub(super) fn change_item(&self, id: &str, draft: &mut Draft) -> Result<()> {
        let (pouch, before) = (self.pouch(), self.item());
        pouch.check_id(id)?;
        self.check_is_alone(id)?;
        self.set(draft, pouch.id_array, id)?;
        if ITEMS.find(id).is_some() && self.root.at(&obtained_flag(id)).is_none() {
            draft.warn(format!(
                "The save has no flag for {}, so this version of the game may not know it.",
                facts::name_of(id)
            ));
        }
        set_obtained(draft, id, true)?;
        (pouch.settle)(&self.current(draft), &before, draft)?;
        key_items::release(&before, draft)
    }

    pub(super) fn duplicate(&self, draft: &mut Draft) -> Result<()> {
        let copy = self.pouch().take_free_slot(draft)?;
        copy.check_is_alone(&self.item())?;
        for array in slots::arrays_of(self.family).filter(|it| it.text("personal").is_empty()) {
            for (own, target) in self.elements(array).iter().zip(copy.elements(array)) {
                kit::replace(draft, &target, own.plain().unwrap_or_default())?;
            }
        }
        Ok(())
    }

    /// Moves the later items up, as the game does. `IsGet` means "has ever had", so it stays.
    pub(super) fn remove(&self, draft: &mut Draft) -> Result<()> {
        let (pouch, root) = (self.pouch(), &self.root);
        let (capacity, slots) = (pouch.capacity(root), pouch.slots(root));
        let is_fellow = |other: &&Self| (other.index < capacity) == (self.index < capacity);
        let last = slots.iter().rfind(is_fellow).unwrap_or(self);
        for array in slots::arrays_of(self.family) {
            self.move_behind(last, array, draft)?;
        }
        last.clear(draft)?;
        for flag in pouch.index_flags(root) {
            match kit::index(&flag, "").filter(|index| *index <= last.index) {
                Some(index) if index == self.index => kit::replace(draft, &flag, NO_INDEX)?,
                Some(index) if index > self.index => kit::replace(draft, &flag, index - 1)?,
                _ => {}
            }
        }
        key_items::release(&self.item(), draft)
    }

    /// Moves this slot's elements of one array behind those of the slot `last`.
    fn move_behind(&self, last: &Self, array: Record, draft: &mut Draft) -> Result<()> {
        let Some(flag) = draft.tree.root().at(&slots::flag_of(array)) else {
            return Ok(());
        };
        let mut elements: Vec<Node> = flag.opened()?.value.expect_children()?.iter().collect();
        let width = slots::width_of(array);
        let Some(moved) = elements.get_mut(self.index * width..(last.index + 1) * width) else {
            bail!(
                InvalidValue,
                "the arrays of this pouch differ in length; mend that first"
            );
        };
        if last.index == self.index {
            return Ok(());
        }
        moved.rotate_left(width);
        kit::rearrange(draft, &flag, elements)
    }
}
