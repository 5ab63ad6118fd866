//! Reading a pouch, and adding, changing and removing its items.

use std::{cell::OnceCell, rc::Rc};

use super::{Array, POUCHES, Pouch, equipment::MASTER_SWORD, horses, key_items, stacks};
use crate::{
    bytes::{Result, bail, error},
    game::{
        Cell,
        tears_of_the_kingdom::{
            abilities,
            facts::{self, ITEMS},
            flags::{self, NO_INDEX},
        },
    },
    tree::{Draft, Node, Place, Plain, Value},
};

/// The item that was last picked from the quick menu, and the pouch that it is in.
const SHORTCUT: &str = "MaterialShortCut.PouchIndex";
const SHORTCUT_POUCH: &str = "MaterialShortCut.Category";

/// One pouch in one state of the save.
#[derive(Clone)]
pub struct Contents(Rc<Opened>);

struct Opened {
    pouch: &'static Pouch,
    root: Place,
    ids: Place,
    /// In the order of the pouch's arrays. Most edits need only one of them.
    arrays: Vec<OnceCell<Option<Place>>>,
}

/// A used slot.
#[derive(Clone)]
pub struct Slot {
    pub(super) contents: Contents,
    pub(super) index: usize,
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
    if id.is_empty()
        || !id
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    {
        bail!(
            InvalidValue,
            "expected a known name, or an id of letters, digits and underscores, such as \
             Weapon_Sword_001"
        );
    }
    Ok(())
}

impl Pouch {
    /// The pouch that a known item belongs in, if that is not this one.
    pub(super) fn proper_pouch(&self, id: &str) -> Option<&'static Pouch> {
        let kind = ITEMS.find(id)?.text("pouch");
        POUCHES
            .into_iter()
            .find(|other| other.kind == kind && kind != self.kind)
    }

    fn check_id(&self, given: &str) -> Result<()> {
        let named = ITEMS
            .records()
            .find(|item| item.text("name").eq_ignore_ascii_case(given));
        let id = match named {
            Some(item) if !given.is_empty() => item.id(),
            _ => given,
        };
        if let Some(proper) = self.proper_pouch(id) {
            bail!(
                InvalidValue,
                "{} belongs among the {}, not the {}",
                facts::name_of(id),
                proper.label.to_lowercase(),
                self.label.to_lowercase()
            );
        }
        if abilities::is_ability(given) {
            bail!(InvalidValue, "{given} is an ability, which is in no pouch");
        }
        check_spelling(given)
    }
}

impl Contents {
    pub fn of(pouch: &'static Pouch, root: &Place) -> Option<Self> {
        Some(Self(Rc::new(Opened {
            pouch,
            root: root.clone(),
            ids: root.at(&pouch.flag(pouch.arrays[0].name))?,
            arrays: vec![OnceCell::new(); pouch.arrays.len()],
        })))
    }

    pub fn require(pouch: &'static Pouch, root: &Place) -> Result<Self> {
        Self::of(pouch, root)
            .ok_or_else(|| error!(NotFound, "this save has no {}", pouch.label.to_lowercase()))
    }

    pub(super) fn pouch(&self) -> &'static Pouch {
        self.0.pouch
    }

    pub(super) fn root(&self) -> &Place {
        &self.0.root
    }

    fn array(&self, array: Array) -> Option<&Place> {
        let Opened {
            pouch,
            root,
            arrays,
            ..
        } = &*self.0;
        let position = pouch
            .arrays
            .iter()
            .position(|known| known.name == array.name)?;
        arrays[position]
            .get_or_init(|| root.at(&pouch.flag(array.name)))
            .as_ref()
    }

    fn slot(&self, index: usize) -> Slot {
        Slot {
            contents: self.clone(),
            index,
        }
    }

    pub fn slots(&self) -> Vec<Slot> {
        let Some(ids) = self.0.ids.children() else {
            return Vec::new();
        };
        let used = ids.iter().enumerate().filter(|(_, id)| is_used(id));
        used.map(|(index, _)| self.slot(index)).collect()
    }

    pub fn find(&self, id: &str) -> Option<Slot> {
        self.slots().into_iter().find(|slot| slot.item() == id)
    }

    /// Each array holds two pouches, and real saves use only the first. The stable is one list.
    pub(super) fn first_pouch(&self) -> usize {
        let length = self.0.ids.len();
        if self.pouch().is_stable() {
            length
        } else {
            length / 2
        }
    }

    /// The flags that point into this pouch.
    pub(super) fn indices(&self) -> Vec<Place> {
        let (pouch, root) = (self.pouch(), self.root());
        let mut paths = pouch.indices.to_vec();
        let shortcut_pouch = root.text(SHORTCUT_POUCH);
        if shortcut_pouch.as_deref().unwrap_or(stacks::MATERIALS.kind) == pouch.kind {
            paths.push(SHORTCUT);
        }
        paths.into_iter().filter_map(|path| root.at(path)).collect()
    }

    fn free_slot(&self) -> Result<Slot> {
        let mut size = self.first_pouch();
        if let Some(allowed) = self.pouch().size.and_then(|flag| self.root().number(flag)) {
            size = size.min(allowed as usize);
        }
        let used = self.slots();
        let is_free = |index: &usize| used.iter().all(|slot| slot.index != *index);
        match (0..size).find(is_free) {
            Some(index) => Ok(self.slot(index)),
            None if size < self.first_pouch() => bail!(
                InvalidValue,
                "all {size} slots are in use; remove something or enlarge the pouch first"
            ),
            None => bail!(
                InvalidValue,
                "all {size} slots are in use; remove something first"
            ),
        }
    }

    /// Returns the slot that has the item afterwards.
    pub fn add(&self, id: &str, draft: &mut Draft) -> Result<Slot> {
        self.pouch().check_id(id)?;
        if let Some(slot) = stacks::join(self, id, draft)? {
            return slot.now(draft);
        }
        let slot = self.free_slot()?;
        // An unused slot may still have an old item's values.
        slot.clear(draft)?;
        slot.change_item(id, draft)?;
        slot.now(draft)
    }
}

/// Reading, from the state that the slot was found in.
impl Slot {
    pub(super) fn pouch(&self) -> &'static Pouch {
        self.contents.pouch()
    }

    /// The same slot after the edits so far.
    pub(super) fn now(&self, draft: &Draft) -> Result<Self> {
        Ok(Contents::require(self.pouch(), draft.tree.root())?.slot(self.index))
    }

    pub(super) fn part(&self, array: Array, part: usize) -> Option<Place> {
        self.contents
            .array(array)?
            .child(self.index * array.each + part)
    }

    pub(super) fn place(&self, array: Array) -> Option<Place> {
        self.part(array, 0)
    }

    pub(super) fn number(&self, array: Array) -> Option<f64> {
        self.place(array)?.plain()?.number()
    }

    pub(super) fn text(&self, array: Array) -> Option<String> {
        Some(self.place(array)?.plain()?.to_string())
    }

    pub(super) fn cell(&self, array: Array) -> Cell {
        Cell::of(self.place(array))
    }

    /// A cell that also does `more`, which is given the slot as it was before.
    pub(super) fn linked_cell(
        &self,
        array: Array,
        more: fn(&Self, &mut Draft) -> Result<()>,
    ) -> Cell {
        let before = self.clone();
        self.cell(array).also(move |draft, _| more(&before, draft))
    }

    pub(super) fn item_cell(&self) -> Cell {
        let slot = self.clone();
        Cell::of(self.contents.0.ids.child(self.index))
            .setting(move |draft, id| slot.change_item(&id.to_string(), draft))
    }

    pub fn item(&self) -> String {
        let id = self
            .contents
            .0
            .ids
            .child(self.index)
            .and_then(|id| id.plain());
        id.map(|id| id.to_string()).unwrap_or_default()
    }

    pub(super) fn name(&self) -> String {
        if self.pouch().is_stable() {
            horses::name_of(self)
        } else {
            facts::name_of(&self.item())
        }
    }
}

/// Editing.
impl Slot {
    pub(super) fn set(
        &self,
        draft: &mut Draft,
        array: Array,
        value: impl Into<Plain>,
    ) -> Result<()> {
        match self.place(array) {
            Some(place) => draft.set_plain(&place.path(), value),
            None => Ok(()),
        }
    }

    fn clear(&self, draft: &mut Draft) -> Result<()> {
        for &array in self.pouch().arrays {
            for element in (0..array.each).filter_map(|part| self.part(array, part)) {
                draft.set_json(&element.path(), array.unused)?;
            }
        }
        Ok(())
    }

    /// Refuses an item that must not lie in this slot beside what the others hold.
    fn check_is_alone(&self, id: &str) -> Result<()> {
        let (name, is_held) = (facts::name_of(id), self.contents.find(id).is_some());
        if is_held && (self.pouch().stacks)(id) {
            bail!(InvalidValue, "{name} is already there; change its count");
        }
        if is_held && id == MASTER_SWORD {
            bail!(InvalidValue, "there is only one {name}, and Link has it");
        }
        if key_items::other_vow(&self.contents, id).is_some_and(|vow| vow.index != self.index) {
            bail!(
                InvalidValue,
                "Link has this sage's other vow; change that one"
            );
        }
        Ok(())
    }

    pub(super) fn change_item(&self, id: &str, draft: &mut Draft) -> Result<()> {
        let (pouch, before) = (self.pouch(), self.item());
        if before == id && !id.is_empty() {
            return Ok(());
        }
        pouch.check_id(id)?;
        self.check_is_alone(id)?;
        self.set(draft, pouch.arrays[0], id)?;
        let [has_had, _] = flags::obtained(id);
        if ITEMS.find(id).is_some() && self.contents.root().at(&has_had).is_none() {
            draft.warnings.push(format!(
                "The save has no flag for {}, so this version of the game may not know it.",
                facts::name_of(id)
            ));
        }
        flags::set_obtained(draft, id, true)?;
        (pouch.settle)(&self.now(draft)?, &before, draft)?;
        (pouch.release)(&before, draft)
    }

    pub(super) fn duplicate(&self, draft: &mut Draft) -> Result<()> {
        let copy = self.contents.free_slot()?;
        copy.check_is_alone(&self.item())?;
        copy.clear(draft)?;
        for &array in self.pouch().arrays {
            if horses::is_personal(array) {
                continue;
            }
            for part in 0..array.each {
                let value = self.part(array, part).and_then(|element| element.plain());
                if let (Some(value), Some(target)) = (value, copy.part(array, part)) {
                    draft.set_plain(&target.path(), value)?;
                }
            }
        }
        Ok(())
    }

    /// Moves the later items up, as the game does. `IsGet` means "has ever had", so it stays.
    pub fn remove(&self, draft: &mut Draft) -> Result<()> {
        let contents = &self.contents;
        let is_in_first = |slot: &Self| slot.index < contents.first_pouch();
        let mut fellows = contents.slots();
        fellows.retain(|other| is_in_first(other) == is_in_first(self));
        let last = fellows.last().unwrap_or(self);
        for &array in self.pouch().arrays {
            self.close_gap(array, last.index, draft)?;
        }
        last.clear(draft)?;
        for place in contents.indices() {
            let index = place
                .plain()
                .and_then(|index| index.number())
                .unwrap_or(NO_INDEX);
            if index == self.index as f64 {
                draft.set_plain(&place.path(), NO_INDEX)?;
            } else if index > self.index as f64 && index <= last.index as f64 {
                draft.set_plain(&place.path(), index - 1.0)?;
            }
        }
        (self.pouch().release)(&self.item(), draft)
    }

    /// Moves this slot's elements of one array behind those of the slot `last`.
    fn close_gap(&self, array: Array, last: usize, draft: &mut Draft) -> Result<()> {
        let Some(flag) = draft.tree.root().at(&self.pouch().flag(array.name)) else {
            return Ok(());
        };
        let mut elements: Vec<Node> = flag.opened()?.value.expect_children()?.iter().collect();
        let Some(moved) = elements.get_mut(self.index * array.each..(last + 1) * array.each) else {
            bail!(
                InvalidValue,
                "the arrays of this pouch differ in length; mend that first"
            );
        };
        if last == self.index {
            return Ok(());
        }
        moved.rotate_left(array.each);
        let Node { name, shape, .. } = flag.node().clone();
        draft.replace(
            &flag,
            Node::owned(name, shape, Value::Items(elements.into())),
        )
    }
}
