//! Where items are kept: the locker, an enclave's stock, a trunk, or what a survivor carries.

use super::{
    equipment,
    item::{Category, Item, NOTHING, facts_of, name_of, short_id},
    library::{Library, STACK, Stored, position_in},
    properties::{self, List, current, int, root_of},
};
use crate::{
    bytes::{Result, bail, counted, error},
    game::{Action, Cell, Column, TableOf, expect_number},
    tree::{Draft, Place},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Has no empty slots, and one stack of each thing.
    Locker,
    /// As the locker, and may hold rucksacks.
    Stock,
    /// Has as many slots as its vehicle's model gives it.
    Trunk,
    /// A survivor's equipment, and as many slots as their backpack gives them.
    Carried,
}

#[derive(Clone)]
pub struct Bag {
    /// The struct that has the `Inventory`.
    pub owner: Place,
    pub library: Library,
    pub kind: Kind,
}

/// An item in a slot.
#[derive(Clone)]
pub struct Held {
    pub bag: Bag,
    pub slot: Place,
    pub item: Stored,
}

pub fn slot_list() -> List {
    List::of_structs("Slots", "ItemInstanceSave")
}

pub fn slot_holding(position: f64) -> String {
    properties::list(&[int("Index", position)])
}

/// A new item of a class. A weapon that the table lacks is copied from one in the save.
pub fn new_item(root: &Place, class: &str) -> Result<Item> {
    let libraries = Library::all(root);
    let is_listed = |category: &Category| {
        let mut classes = libraries
            .iter()
            .flat_map(|library| library.classes(*category));
        classes.any(|known| known.eq_ignore_ascii_case(class))
    };
    let category = Category::of_class(class).or_else(|| Category::ALL.into_iter().find(is_listed));
    let Some(category) = category else {
        bail!(
            InvalidValue,
            "no item is called \"{class}\"; give a name, or a class such as \
             /Game/Items/Ammo/Ammo_9mm.Ammo_9mm_C"
        );
    };
    let is_in_table = facts_of(class).is_some_and(|facts| facts.number("durability").is_some());
    if category.is_weapon() && !is_in_table {
        for library in &libraries {
            if let Some(known) = library
                .items()
                .find(|item| item.class.eq_ignore_ascii_case(class))
            {
                return library.copy_of(known);
            }
        }
    }
    Item::new(category, class)
}

impl Bag {
    pub fn locker(root: &Place) -> Option<Self> {
        let community = root.at("CommunitySave")?;
        Some(Self {
            owner: community.at("Enclave")?,
            library: Library::of(&community),
            kind: Kind::Locker,
        })
    }

    pub fn current(&self, draft: &Draft) -> Result<Self> {
        Ok(Self {
            owner: current(draft, &self.owner)?,
            library: self.library.current(draft)?,
            kind: self.kind,
        })
    }

    pub fn slots(&self) -> Vec<Place> {
        self.owner.each("Inventory/Slots").collect()
    }

    pub fn contents(&self) -> Vec<Held> {
        let held = |slot: Place| {
            Some(Held {
                item: self.library.in_slot(&slot)?.clone(),
                bag: self.clone(),
                slot,
            })
        };
        self.owner
            .each("Equipment")
            .chain(self.slots())
            .filter_map(held)
            .collect()
    }

    fn grows(&self) -> bool {
        matches!(self.kind, Kind::Locker | Kind::Stock)
    }

    pub fn put(&self, draft: &mut Draft, item: &Item) -> Result<()> {
        let bag = self.current(draft)?;
        if item.category == Category::Resource && matches!(bag.kind, Kind::Locker | Kind::Carried) {
            bail!(
                InvalidValue,
                "a rucksack goes in a trunk, or on a survivor's back"
            );
        }
        if !bag.grows() {
            let Some(free) = bag
                .slots()
                .into_iter()
                .find(|slot| position_in(slot).is_none())
            else {
                bail!(InvalidValue, "all {} slots are full", bag.slots().len());
            };
            let position = bag.library.add(draft, item)?;
            return Cell::int(&free, "Index").set(draft, &(position as f64).into());
        }
        let is_its_stack = |held: &Held| held.item.class.eq_ignore_ascii_case(&item.class);
        if let Some(stack) = bag.contents().into_iter().find(is_its_stack)
            && let Some(count) = stack.item.instance.number(STACK)
        {
            return properties::set(draft, &stack.item.instance, STACK, count + item.count);
        }
        let position = bag.library.add(draft, item)?;
        let inventory = properties::ensure_struct(draft, &bag.owner, "Inventory", "InventorySave")?;
        slot_list().push(draft, &inventory, &slot_holding(position as f64))?;
        Ok(())
    }

    /// Adds or removes empty slots at the end, until there are `count`.
    pub fn resize(&self, draft: &mut Draft, count: usize) -> Result<()> {
        let bag = self.current(draft)?;
        let slots = bag.slots();
        let free: Vec<_> = slots
            .iter()
            .filter(|slot| position_in(slot).is_none())
            .collect();
        let used = slots.len() - free.len();
        if used > count {
            bail!(
                InvalidValue,
                "that leaves room for {}, and it holds {used}; take some out first",
                counted(count, "item")
            );
        }
        for slot in free.iter().rev().take(slots.len().saturating_sub(count)) {
            draft.remove(&slot.path())?;
        }
        for _ in slots.len()..count {
            let inventory =
                properties::ensure_struct(draft, &bag.owner, "Inventory", "InventorySave")?;
            slot_list().push(draft, &inventory, &slot_holding(NOTHING))?;
        }
        Ok(())
    }
}

impl Held {
    fn remove(&self, draft: &mut Draft) -> Result<()> {
        if let Some(worn) = equipment::worn_in(&self.slot) {
            return equipment::wear(draft, &self.bag, worn, None);
        }
        if self.bag.grows() {
            draft.remove(&self.slot.path())?;
        } else {
            properties::set(draft, &self.slot, "Index", NOTHING)?;
        }
        self.bag.library.delete(draft, &[self.item.position])
    }

    fn can_go_to_locker(&self) -> bool {
        !self.bag.grows()
            && self.item.category != Category::Resource
            && root_of(&self.slot).at("CommunitySave/Enclave").is_some()
    }

    fn move_to_locker(&self, draft: &mut Draft) -> Result<()> {
        let item = self.bag.library.copy_of(&self.item)?;
        self.remove(draft)?;
        let locker = Bag::locker(draft.tree.root());
        locker
            .ok_or_else(|| error!(Unsupported, "this save has no locker"))?
            .put(draft, &item)
    }

    fn durability(&self) -> Cell {
        let cell = Cell::at(&self.item.instance, "Durability");
        let Some(full) = self.item.full_durability() else {
            return cell;
        };
        let name = self.item.name();
        cell.limits(0.0, full).also(move |_, value| {
            if expect_number(value)? > full {
                bail!(InvalidValue, "the durability of {name} is at most {full}");
            }
            Ok(())
        })
    }

    fn rounds(&self) -> Cell {
        match self.bag.library.loaded_in(&self.item) {
            Some(rounds) => Cell::at(&rounds.instance, STACK).remark(rounds.name()),
            None => Cell::default(),
        }
    }

    fn mods(&self) -> Cell {
        let mods = self.bag.library.mods_of(&self.item);
        if mods.is_empty() {
            return Cell::default();
        }
        let names: Vec<_> = mods.iter().map(|class| name_of(class)).collect();
        Cell::fixed(names.join(", "))
    }
}

/// Repairs the weapons among `items`, and says how many.
pub fn repair<'a>(draft: &mut Draft, items: impl Iterator<Item = &'a Stored>) -> Result<()> {
    let (mut repaired, mut weapons) = (0, 0);
    for weapon in items.filter(|item| item.category.is_weapon()) {
        weapons += 1;
        if weapon.is_worn_down() {
            weapon.repair(draft)?;
            repaired += 1;
        }
    }
    draft.reports.push(format!(
        "Repaired {repaired} of {}",
        counted(weapons, "weapon")
    ));
    Ok(())
}

/// The table of the items in a bag of one kind.
pub fn table<Owner: 'static>(
    id: &str,
    label: &str,
    kind: Kind,
    bag_of: fn(&Owner) -> Option<Bag>,
) -> TableOf<Owner, Held> {
    let mut table = TableOf::new(id, label, move |owner| Some(bag_of(owner)?.contents()));
    table.key(|held| short_id(&held.item.class).into());
    table.path(|held| held.item.instance.path());
    columns(&mut table, kind);
    let bag = move |owner: &Owner| {
        bag_of(owner).ok_or_else(|| error!(Unsupported, "there is nowhere to keep items"))
    };
    table.action(
        Action::new("add", "Add an item").picks("Item", "items"),
        move |owner, class, draft| {
            let bag = bag(owner)?;
            let item = new_item(&root_of(&bag.owner), class)?;
            bag.put(draft, &item)?;
            draft.reports.push(format!("Added {}", item.name()));
            Ok(())
        },
    );
    if kind != Kind::Stock {
        table.action(
            Action::new("repair", "Repair these weapons"),
            move |owner, _, draft| {
                repair(draft, bag(owner)?.contents().iter().map(|held| &held.item))
            },
        );
    }
    row_actions(&mut table, kind);
    table
}

fn columns<Owner: 'static>(table: &mut TableOf<Owner, Held>, kind: Kind) {
    table.column(Column::text("item", "Item"), |held| {
        let id = short_id(&held.item.class).replace('_', " ");
        Cell::fixed(id).named(held.item.name())
    });
    if kind == Kind::Carried {
        table.column(
            Column::text("place", "Where"),
            |held| match equipment::worn_in(&held.slot) {
                Some(worn) => Cell::fixed(worn.label),
                None => Cell::fixed("Bag"),
            },
        );
    }
    let category = Column {
        detail: kind == Kind::Carried,
        ..Column::text("category", "Category")
    };
    table.column(category, |held| {
        Cell::fixed(held.item.category.id()).named(held.item.category.label())
    });
    table.column(Column::number("stack", "Stack").usual(0.0, 999.0), |held| {
        Cell::at(&held.item.instance, STACK)
    });
    table.column(Column::number("durability", "Durability"), Held::durability);
    table.detail(
        Column::number("rounds", "Rounds loaded").usual(0.0, 150.0),
        Held::rounds,
    );
    table.detail(Column::text("mods", "Mods"), Held::mods);
}

fn row_actions<Owner: 'static>(table: &mut TableOf<Owner, Held>, kind: Kind) {
    table.row_action_if(
        Action::new("repair", "Repair"),
        |held| held.item.is_worn_down(),
        |held, _, draft| {
            draft.reports.push(format!("Repaired {}", held.item.name()));
            held.item.repair(draft)
        },
    );
    if matches!(kind, Kind::Trunk | Kind::Carried) {
        table.row_action_if(
            Action::new("store", "Move to the locker"),
            Held::can_go_to_locker,
            |held, _, draft| {
                draft
                    .reports
                    .push(format!("Moved {} to the locker", held.item.name()));
                held.move_to_locker(draft)
            },
        );
    }
    table.row_action(Action::new("duplicate", "Copy"), |held, _, draft| {
        draft.reports.push(format!("Copied {}", held.item.name()));
        held.bag.put(draft, &held.bag.library.copy_of(&held.item)?)
    });
    table.row_action(Action::new("remove", "Remove"), |held, _, draft| {
        draft.reports.push(format!("Removed {}", held.item.name()));
        held.remove(draft)
    });
}
