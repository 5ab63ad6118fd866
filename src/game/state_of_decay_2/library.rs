//! Item libraries.
//!
//! A library has, for each category, a list of classes and a list of instances, and one list
//! `ItemOrder` of categories. A slot is a struct that holds only `Index`: -1, or a position in
//! `ItemOrder`. The category at that position, and its rank among those of the same category, pick
//! the instance. A library serves the slots below the struct that owns it, and each position is in
//! exactly one slot. So removing an item renumbers every slot that points past it.

use std::{cell::OnceCell, collections::BTreeSet, rc::Rc};

use rustc_hash::FxHashMap;

use super::{
    item::{Category, Item, name_of},
    properties::{self, List, current, document_of, index, places},
};
use crate::{
    bytes::{Result, bail},
    codec::json::quoted,
    game::{Cell, member_name},
    tree::{Draft, Place, Value},
};

const LIBRARY: &str = "ItemLibrary";
const LEGACY_LIBRARY: &str = "SurvivorItemLibrary";
pub const AMMO: &str = "AmmoItemInstance/Index";
pub const STACK: &str = "StackInfo/StackCount";
/// Most of a survivor's values are in these lists, which hold no slots.
const WITHOUT_SLOTS: [&str; 3] = ["Traits", "Skills", "ItemOrder"];

/// The paths of all libraries. The owner of each is its parent.
const LIBRARIES: [&str; 9] = [
    "CommunitySave/ItemLibrary",
    "LegacySave/SurvivorItemLibrary",
    "MapSaveCollection/MapSaves/*/VehicleCollection/ItemLibrary",
    "MapSaveCollection/MapSaves/*/EnclaveCollection/ItemLibrary",
    "MapSaveCollection/MapSaves/*/DroppedItemCollection/ItemLibrary",
    "MapSaveCollection/MapSaves/*/SupplyDropCollection/ItemLibrary",
    "MapSaveCollection/MapSaves/*/ContainerCollection/ContainerContentsItemLibrary",
    "MapSaveCollection/MapSaves/*/PlagueNodeCollection/DeadPlagueNodeItemLibrary",
    "StorySave/ArcManagerSave/ActiveArcs/*/CastingCollectionSave/PersonaItemLibrary",
];

/// A library in one state of the save. It need not exist yet.
#[derive(Clone)]
pub struct Library {
    owner: Place,
    name: &'static str,
    items: Rc<OnceCell<Vec<Option<Stored>>>>,
}

/// An item in a library.
#[derive(Clone)]
pub struct Stored {
    pub position: usize,
    pub category: Category,
    /// Empty if the instance names no class.
    pub class: String,
    pub instance: Place,
}

/// The slots below a place.
#[derive(Default)]
pub struct Slots {
    pub found: Vec<Place>,
    /// Whether there are bytes that were not decoded, in which more could lie.
    pub may_be_more: bool,
}

impl Slots {
    pub fn below(place: &Place) -> Self {
        let mut slots = Self::default();
        slots.search(place);
        slots
    }

    fn search(&mut self, place: &Place) {
        let name = place.node().name.as_str().unwrap_or_default();
        if WITHOUT_SLOTS.contains(&name) {
            return;
        }
        match place.opened().map(|opened| &opened.value) {
            Ok(Value::Fields(fields)) if fields.len() == 1 && place.at("Index").is_some() => {
                self.found.push(place.clone());
            }
            Ok(Value::Items(items)) if items.plain_width().is_some() => {}
            Ok(Value::Undecoded(..)) | Err(_) => self.may_be_more = true,
            Ok(_) => {
                for child in place.iter() {
                    self.search(&child);
                }
            }
        }
    }

    /// How many slots hold each position.
    pub fn holders(&self) -> FxHashMap<usize, usize> {
        let mut holders = FxHashMap::default();
        for position in self.found.iter().filter_map(position_in) {
            *holders.entry(position).or_default() += 1;
        }
        holders
    }
}

pub fn position_in(slot: &Place) -> Option<usize> {
    index(slot, "Index")
}

impl Stored {
    pub fn name(&self) -> String {
        if self.class.is_empty() {
            "Unknown".into()
        } else {
            name_of(&self.class)
        }
    }

    /// The durability of the weapon when it is whole.
    pub fn full_durability(&self) -> Option<f64> {
        self.instance.number("PreviousMaxDurability")
    }

    pub fn is_worn_down(&self) -> bool {
        match (self.instance.number("Durability"), self.full_durability()) {
            (Some(durability), Some(full)) => durability < full,
            _ => false,
        }
    }

    pub fn repair(&self, draft: &mut Draft) -> Result<()> {
        match self.full_durability() {
            Some(full) => properties::set(draft, &self.instance, "Durability", full),
            None => Ok(()),
        }
    }
}

/// Reading.
impl Library {
    /// The library of a community, or of a map's vehicles, enclaves or dropped items.
    pub fn of(owner: &Place) -> Self {
        Self::named(owner, LIBRARY)
    }

    pub fn of_legacy(owner: &Place) -> Self {
        Self::named(owner, LEGACY_LIBRARY)
    }

    fn named(owner: &Place, name: &'static str) -> Self {
        Self {
            owner: owner.clone(),
            name,
            items: Rc::default(),
        }
    }

    /// Every library that the save has.
    pub fn all(root: &Place) -> Vec<Self> {
        let mut all = Vec::new();
        for (owners, name) in LIBRARIES.iter().filter_map(|path| path.rsplit_once('/')) {
            let owners = places(root, owners);
            let libraries = owners.iter().map(|owner| Self::named(owner, name));
            all.extend(libraries.filter(|library| library.place().is_some()));
        }
        all
    }

    pub fn place(&self) -> Option<Place> {
        self.owner.at(self.name)
    }

    pub fn slots(&self) -> Slots {
        Slots::below(&self.owner)
    }

    pub fn classes(&self, category: Category) -> Vec<String> {
        let classes = self
            .owner
            .each(&format!("{}/{}", self.name, category.classes()));
        classes
            .map(|class| class.plain().unwrap_or_default().to_string())
            .collect()
    }

    /// The category at each position, where it is a known one.
    pub fn order(&self) -> Vec<Option<Category>> {
        let category = |entry: Place| Category::with_id(member_name(&entry.plain()?.to_string()));
        self.owner
            .each(&format!("{}/ItemOrder", self.name))
            .map(category)
            .collect()
    }

    /// The item at each position, where it has an instance.
    pub fn positions(&self) -> &[Option<Stored>] {
        self.items.get_or_init(|| {
            let order = self.order();
            let mut items = vec![None; order.len()];
            for category in Category::ALL {
                let classes = self.classes(category);
                let positions = (0..order.len()).filter(|&at| order[at] == Some(category));
                let list = format!("{}/{}", self.name, category.instances());
                for (position, instance) in positions.zip(self.owner.each(&list)) {
                    let class = index(&instance, "ClassIndex").and_then(|at| classes.get(at));
                    items[position] = Some(Stored {
                        position,
                        category,
                        class: class.cloned().unwrap_or_default(),
                        instance,
                    });
                }
            }
            items
        })
    }

    pub fn items(&self) -> impl Iterator<Item = &Stored> {
        self.positions().iter().flatten()
    }

    pub fn at(&self, position: usize) -> Option<&Stored> {
        self.positions().get(position)?.as_ref()
    }

    pub fn in_slot(&self, slot: &Place) -> Option<&Stored> {
        self.at(position_in(slot)?)
    }

    pub fn loaded_in(&self, gun: &Stored) -> Option<&Stored> {
        let rounds = self.at(index(&gun.instance, AMMO)?)?;
        Some(rounds).filter(|rounds| rounds.category == Category::Ammo)
    }

    pub fn mods_of(&self, gun: &Stored) -> Vec<String> {
        let indices: Vec<Place> = gun.instance.each("ModClassIndices").collect();
        if indices.is_empty() {
            return Vec::new();
        }
        let classes = self.classes(Category::RangedWeaponMod);
        let class = |at: &Place| classes.get(usize::try_from(at.plain()?.number()? as i64).ok()?);
        indices.iter().filter_map(class).cloned().collect()
    }

    /// A copy that any library can take.
    pub fn copy_of(&self, stored: &Stored) -> Result<Item> {
        let mut item = Item {
            category: stored.category,
            class: stored.class.clone(),
            instance: document_of(&stored.instance)?,
            count: stored.instance.number(STACK).unwrap_or(1.0),
            mods: self.mods_of(stored),
            ammo: None,
        };
        if stored.category == Category::RangedWeapon
            && let Some(rounds) = self.loaded_in(stored)
        {
            item.ammo = Some(Box::new(self.copy_of(rounds)?));
        }
        Ok(item)
    }
}

/// Editing. These read the draft, so they may follow other edits.
impl Library {
    pub fn current(&self, draft: &Draft) -> Result<Self> {
        Ok(Self::named(&current(draft, &self.owner)?, self.name))
    }

    /// Adds an item and gives its position, which the caller must put in a slot.
    pub fn add(&self, draft: &mut Draft, item: &Item) -> Result<usize> {
        self.current(draft)?.require_matching_lists()?;
        let library = properties::ensure_struct(draft, &self.owner, self.name, "ItemLibrarySave")?;
        let category = item.category;
        let class = self.class_index(draft, &library, category, &item.class)?;
        let type_name = format!("{}ItemInstanceSave", category.id());
        let instances = List::of_structs(&category.instances(), &type_name);
        let instance = instances.push(draft, &library, &item.instance)?;
        Cell::int(&instance, "ClassIndex").set(draft, &class.into())?;
        let member = quoted(&format!("EItemTypeIndex::{}", category.id()));
        let entry = List::of_members("ItemOrder").push(draft, &library, &member)?;
        if category == Category::RangedWeapon {
            self.fit_gun(draft, &library, &instance, item)?;
        }
        Ok(entry
            .parent()
            .map(|(_, position)| position)
            .unwrap_or_default())
    }

    /// Gives a new gun its mods, and its rounds at the next position, where the game puts them.
    fn fit_gun(&self, draft: &mut Draft, library: &Place, gun: &Place, item: &Item) -> Result<()> {
        let mut mods = Vec::new();
        for class in &item.mods {
            let index = self.class_index(draft, library, Category::RangedWeaponMod, class)?;
            mods.push(index.to_string());
        }
        List::of("ModClassIndices", "IntProperty").replace(draft, gun, &mods)?;
        let rounds = match &item.ammo {
            Some(ammo) if gun.at(AMMO).is_some() => self.add(draft, ammo)? as f64,
            _ => super::item::NOTHING,
        };
        properties::set(draft, gun, AMMO, rounds)
    }

    fn class_index(
        &self,
        draft: &mut Draft,
        library: &Place,
        category: Category,
        class: &str,
    ) -> Result<f64> {
        let classes = self.current(draft)?.classes(category);
        if let Some(index) = classes
            .iter()
            .position(|known| known.eq_ignore_ascii_case(class))
        {
            return Ok(index as f64);
        }
        List::of(&category.classes(), "AssetObjectProperty").push(
            draft,
            library,
            &quoted(class),
        )?;
        Ok(classes.len() as f64)
    }

    /// Deletes the items whose slots the caller has emptied, with the rounds in them. Their classes
    /// stay, as they do in the game.
    pub fn delete(&self, draft: &mut Draft, positions: &[usize]) -> Result<()> {
        let library = self.current(draft)?;
        library.require_matching_lists()?;
        let slots = library.slots();
        let holders = slots.holders();
        let mut deleted = BTreeSet::new();
        for item in positions
            .iter()
            .filter_map(|&position| library.at(position))
        {
            if holders.contains_key(&item.position) {
                continue;
            }
            deleted.insert(item.position);
            let rounds = library.loaded_in(item);
            if let Some(rounds) = rounds.filter(|rounds| holders[&rounds.position] == 1) {
                deleted.insert(rounds.position);
            }
        }
        let is_accounted_for = |at: usize| holders.contains_key(&at) || deleted.contains(&at);
        if slots.may_be_more && !(0..library.positions().len()).all(is_accounted_for) {
            bail!(
                Unsupported,
                "some items are held in a part of the save that could not be read, so none can \
                 safely be removed"
            );
        }
        for slot in &slots.found {
            let Some(position) = position_in(slot) else {
                continue;
            };
            let earlier = deleted.range(..position).count();
            if earlier > 0 {
                properties::set(draft, slot, "Index", (position - earlier) as f64)?;
            }
        }
        let order = format!("{}/{}/ItemOrder", self.owner.path(), self.name);
        for item in deleted
            .iter()
            .rev()
            .filter_map(|&position| library.at(position))
        {
            draft.remove(&item.instance.path())?;
            draft.remove(&format!("{order}/{}", item.position))?;
        }
        Ok(())
    }

    /// The categories that have more or fewer instances than positions.
    pub fn unmatched_lists(&self) -> Vec<Category> {
        let order = self.order();
        let is_unmatched = |category: &Category| {
            let listed = order.iter().filter(|entry| **entry == Some(*category));
            let instances = self
                .owner
                .at(&format!("{}/{}", self.name, category.instances()));
            listed.count() != instances.as_ref().map(Place::len).unwrap_or_default()
        };
        Category::ALL.into_iter().filter(is_unmatched).collect()
    }

    fn require_matching_lists(&self) -> Result<()> {
        if !self.unmatched_lists().is_empty() {
            bail!(
                Unsupported,
                "the lists of items in this save do not match, so an edit would swap items"
            );
        }
        Ok(())
    }
}
