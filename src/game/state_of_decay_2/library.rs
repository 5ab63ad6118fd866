//! Item libraries.
//!
//! A library has, for each category, a list of classes and a list of instances, and one list
//! `ItemOrder` of categories. A slot is a struct that holds only `Index`: -1, or a position in
//! `ItemOrder`. The category at that position, and its rank among those of the same category, pick
//! the instance. A library serves the slots below the struct that owns it, and each position is in
//! exactly one slot. So removing an item renumbers every slot that points past it.

use std::{cell::OnceCell, collections::BTreeSet, rc::Rc};

use rustc_hash::FxHashMap;

use super::item::{self, CATEGORIES, Category, GUN, GUN_MOD, Item, MODS, NOTHING};
use crate::{game::prelude::*, tree::Value};

const ORDER: List = List::of_members("ItemOrder");
const ROUNDS: &str = "AmmoItemInstance/Index";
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
    pub owner: Place,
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
            Ok(Value::Fields(fields)) if fields.len() == 1 && place.field("Index").is_some() => {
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
    kit::index(slot, "Index")
}

/// The positions that the slots below a place hold.
pub fn positions_below(place: &Place) -> Vec<usize> {
    let slots = Slots::below(place).found;
    slots.iter().filter_map(position_in).collect()
}

impl Stored {
    pub fn name(&self) -> String {
        item::name_of(&self.class)
    }

    /// The durability of the weapon when it is whole.
    pub fn full_durability(&self) -> Option<f64> {
        self.instance.number("PreviousMaxDurability")
    }

    pub fn is_worn_down(&self) -> bool {
        let durability = self.instance.number("Durability");
        durability.is_some() && durability < self.full_durability()
    }

    /// Only for one that `is_worn_down`.
    pub fn repair(&self, draft: &mut Draft) -> Result<()> {
        let full = self.full_durability().unwrap_or_default();
        kit::set(draft, &self.instance, "Durability", full)
    }
}

/// Reading.
impl Library {
    /// The library of a community, or of a map's vehicles, enclaves or dropped items.
    pub fn of(owner: &Place) -> Self {
        Self::named(owner, "ItemLibrary")
    }

    /// The library of the community, or else of the legacy pool.
    pub fn of_playable(root: &Place) -> Option<Self> {
        match root.at("CommunitySave") {
            Some(community) => Some(Self::of(&community)),
            None => Some(Self::named(&root.at("LegacySave")?, "SurvivorItemLibrary")),
        }
    }

    fn named(owner: &Place, name: &'static str) -> Self {
        let (owner, items) = (owner.clone(), Rc::default());
        Self { owner, name, items }
    }

    /// Every library that the save has.
    pub fn all(root: &Place) -> Vec<Self> {
        let mut all = Vec::new();
        for (owners, name) in LIBRARIES.iter().filter_map(|path| path.rsplit_once('/')) {
            let owners = root.all(owners);
            all.extend(owners.iter().map(|owner| Self::named(owner, name)));
        }
        all.retain(|library| library.place().is_some());
        all
    }

    pub fn place(&self) -> Option<Place> {
        self.owner.at(self.name)
    }

    /// The elements of one of its lists.
    pub fn each(&self, list: &str) -> impl Iterator<Item = Place> + use<> {
        self.owner.each(&format!("{}/{list}", self.name))
    }

    pub fn classes(&self, category: Category) -> Vec<String> {
        let classes = self.each(&category.classes());
        classes.map(|class| kit::text(&class, "")).collect()
    }

    /// The category at each position, where it is a known one.
    fn order(&self) -> Vec<Option<Category>> {
        let category = |entry| Category::with_id(&kit::member(&entry, ""));
        self.each(ORDER.name).map(category).collect()
    }

    /// The item at each position, where it has an instance.
    pub fn positions(&self) -> &[Option<Stored>] {
        self.items.get_or_init(|| {
            let order = self.order();
            let mut items = vec![None; order.len()];
            for category in CATEGORIES {
                let classes = self.classes(category);
                let positions = (0..order.len()).filter(|&at| order[at] == Some(category));
                for (position, instance) in positions.zip(self.each(&category.instances())) {
                    let class = kit::index(&instance, "ClassIndex").and_then(|at| classes.get(at));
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
        let rounds = self.at(kit::index(&gun.instance, ROUNDS)?)?;
        (gun.category == GUN && rounds.category == item::AMMO).then_some(rounds)
    }

    pub fn mods_of(&self, gun: &Stored) -> Vec<String> {
        let class = |at| self.each(&GUN_MOD.classes()).nth(kit::index(&at, "")?);
        let classes = MODS.elements(&gun.instance).filter_map(class);
        classes.map(|class| kit::text(&class, "")).collect()
    }

    /// A copy that any library can take.
    pub fn copy_of(&self, stored: &Stored) -> Item {
        let rounds = self.loaded_in(stored);
        Item {
            count: stored.instance.number(STACK).unwrap_or(1.0),
            mods: self.mods_of(stored),
            ammo: rounds.map(|rounds| Box::new(self.copy_of(rounds))),
            ..Item::of_instance(stored.category, &stored.class, (&stored.instance).into())
        }
    }

    /// The categories that have more or fewer instances than positions.
    pub fn unmatched_lists(&self) -> Vec<Category> {
        let order = self.order();
        let is_unmatched = |category: &Category| {
            let listed = order.iter().filter(|entry| **entry == Some(*category));
            listed.count() != self.each(&category.instances()).count()
        };
        CATEGORIES.into_iter().filter(is_unmatched).collect()
    }
}

/// Editing. These read the draft, so they may follow other edits.
impl Library {
    pub fn current(&self, draft: &Draft) -> Result<Self> {
        Ok(Self::named(&kit::current(draft, &self.owner)?, self.name))
    }

    /// As `current`, if its lists match.
    fn editable(&self, draft: &Draft) -> Result<Self> {
        let library = self.current(draft)?;
        if !library.unmatched_lists().is_empty() {
            let why = "the lists of items in this save do not match, so an edit would swap items";
            bail!(Unsupported, "{why}");
        }
        Ok(library)
    }

    /// Adds an item and gives its position, which the caller must put in a slot.
    pub fn add(&self, draft: &mut Draft, item: &Item) -> Result<f64> {
        self.editable(draft)?;
        let library = kit::ensure_struct(draft, &self.owner, self.name, "ItemLibrarySave")?;
        let Category { id, .. } = item.category;
        let class = class_index(draft, &library, item.category, &item.class)?;
        let (list, struct_name) = (item.category.instances(), format!("{id}ItemInstanceSave"));
        let instances = List::of_structs(&list, &struct_name);
        let instance = instances.push(draft, &library, item.instance.clone())?;
        kit::put(draft, &instance, Fields::new().int("ClassIndex", class))?;
        let entry = ORDER.push(draft, &library, format!("EItemTypeIndex::{id}"))?;
        if item.category == GUN {
            self.fit_gun(draft, &library, &instance, item)?;
        }
        Ok(kit::position(&entry) as f64)
    }

    /// Gives a new gun its mods, and its rounds at the next position, where the game puts them.
    fn fit_gun(&self, draft: &mut Draft, library: &Place, gun: &Place, item: &Item) -> Result<()> {
        let mut mods = Vec::new();
        for class in &item.mods {
            mods.push(class_index(draft, library, GUN_MOD, class)?.into());
        }
        MODS.replace(draft, gun, mods)?;
        let rounds = match &item.ammo {
            Some(ammo) if gun.at(ROUNDS).is_some() => self.add(draft, ammo)?,
            _ => NOTHING,
        };
        kit::set(draft, gun, ROUNDS, rounds)
    }

    /// Deletes the items whose slots the caller has emptied, with the rounds in them. Their classes
    /// stay, as they do in the game.
    pub fn delete(&self, draft: &mut Draft, positions: &[usize]) -> Result<()> {
        let library = self.editable(draft)?;
        let slots = Slots::below(&library.owner);
        let holders = slots.holders();
        let mut deleted = BTreeSet::new();
        let unheld = positions.iter().filter(|at| !holders.contains_key(at));
        for item in unheld.filter_map(|&position| library.at(position)) {
            deleted.insert(item.position);
            let rounds = library.loaded_in(item).map(|rounds| rounds.position);
            deleted.extend(rounds.filter(|rounds| holders.get(rounds) == Some(&1)));
        }
        let is_accounted_for = |at: usize| holders.contains_key(&at) || deleted.contains(&at);
        if slots.may_be_more && !(0..library.positions().len()).all(is_accounted_for) {
            let why = "some items are held in a part of the save that could not be read";
            bail!(Unsupported, "{why}, so none can safely be removed");
        }
        for slot in &slots.found {
            let position = position_in(slot).unwrap_or(0);
            let earlier = deleted.range(..position).count();
            if earlier > 0 {
                kit::set(draft, slot, "Index", position - earlier)?;
            }
        }
        let order: Vec<_> = library.each(ORDER.name).collect();
        for item in deleted.iter().rev().filter_map(|&at| library.at(at)) {
            kit::remove(draft, &item.instance)?;
            kit::remove(draft, &order[item.position])?;
        }
        Ok(())
    }
}

/// The index of a class in a library's list, to which it is added if need be.
fn class_index(draft: &mut Draft, library: &Place, of: Category, class: &str) -> Result<usize> {
    let name = of.classes();
    let entry = match kit::named(&kit::current(draft, library)?, &name, "", class) {
        Some(listed) => listed,
        None => List::of(&name, "AssetObjectProperty").push(draft, library, class)?,
    };
    Ok(kit::position(&entry))
}
