//! The table of the items that someone holds.

use super::holder::{Held, Holder, Kind, new_item};
use super::item::{Item, NOTHING, RUCKSACK, name_of, names_of, short_id};
use super::library::{Library, STACK, Stored};
use super::{equipment, sources, world};
use crate::game::prelude::*;

impl Held {
    fn copy(&self) -> Item {
        self.holder.library.copy_of(&self.item)
    }

    fn remove(&self, draft: &mut Draft) -> Result<()> {
        if let Some(worn) = equipment::worn_in(&self.slot) {
            return worn.wear(draft, &self.holder, None);
        }
        if self.holder.grows() {
            kit::remove(draft, &self.slot)?;
        } else {
            kit::set(draft, &self.slot, "Index", NOTHING)?;
        }
        self.holder.library.delete(draft, &[self.item.position])
    }

    fn can_go_to_locker(&self) -> bool {
        self.item.category != RUCKSACK && super::has_community(&kit::root_of(&self.slot))
    }

    fn move_to_locker(&self, draft: &mut Draft) -> Result<()> {
        report!(draft, "Moved {} to the locker", self.item.name());
        self.remove(draft)?;
        Holder::locker(&kit::root(draft))?.put(draft, &self.copy())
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

    fn rounds(&self) -> Option<Cell> {
        let rounds = self.holder.library.loaded_in(&self.item)?;
        Some(Cell::at(&rounds.instance, STACK).remark(rounds.name()))
    }

    fn mods(&self) -> Option<String> {
        names_of(self.holder.library.mods_of(&self.item).into_iter())
    }
}

/// Repairs the weapons among `items`, and says how many.
fn repair(draft: &mut Draft, mut items: Vec<Stored>) -> Result<()> {
    items.retain(|item| item.category.is_weapon());
    let words = ("Repaired", "weapon");
    change_each(draft, words, &items, Stored::is_worn_down, Stored::repair)
}

/// Repairs what survivors carry, and what is in the locker and in trunks.
pub fn repair_all(root: &Place, draft: &mut Draft) -> Result<()> {
    sources::require(root, &[sources::SURVIVORS, sources::VEHICLES])?;
    let garages = world::on_any_map(root, "VehicleCollection");
    let mut libraries: Vec<_> = garages.iter().map(Library::of).collect();
    libraries.extend(Library::of_playable(root));
    let items = libraries.iter().flat_map(Library::items);
    repair(draft, items.cloned().collect())
}

pub fn describe_locker(game: &mut Description) {
    let mut section = game.section("locker", "Locker");
    section.table(table("locker", "Locker", Kind::Locker, Holder::locker));
    let action = Action::new("repair-weapons", "Repair every weapon")
        .note("Those that survivors carry and those in trunks too.");
    section.action(action, |root, _, draft| repair_all(root, draft));
}

/// The table in the details of a row that holds items.
pub fn of_row(id: &str, label: &str, kind: Kind) -> TableOf<Holder, Held> {
    table(id, label, kind, |holder| Ok(holder.clone()))
}

fn table<Owner: 'static>(
    id: &str,
    label: &str,
    kind: Kind,
    holder_of: fn(&Owner) -> Result<Holder>,
) -> TableOf<Owner, Held> {
    let rows = move |owner: &Owner| Some(holder_of(owner).ok()?.contents());
    let mut table = TableOf::new(id, label, rows);
    table.key(|held| short_id(&held.item.class).into());
    table.path(|held| held.item.instance.path());
    columns(&mut table, kind);
    let add = Action::new("add", "Add an item").picks("Item", "items");
    table.action(add, move |owner, class, draft| {
        let item = new_item(&kit::root(draft), class)?;
        report!(draft, "Added {}", name_of(class));
        holder_of(owner)?.put(draft, &item)
    });
    if kind != Kind::Enclave {
        let action = Action::new("repair", "Repair these weapons");
        table.action(action, move |owner, _, draft| {
            let contents = holder_of(owner)?.contents();
            repair(draft, contents.into_iter().map(|held| held.item).collect())
        });
    }
    table.row_action_if(
        Action::new("repair", "Repair").reports("Repaired"),
        |held| held.item.is_worn_down(),
        |held, _, draft| held.item.repair(draft),
    );
    if matches!(kind, Kind::Vehicle | Kind::Survivor) {
        let store = Action::new("store", "Move to the locker");
        table.row_action_if(store, Held::can_go_to_locker, |held, _, draft| {
            held.move_to_locker(draft)
        });
    }
    let copy = Action::new("duplicate", "Copy").reports("Copied");
    table.row_action(copy, |held, _, draft| held.holder.put(draft, &held.copy()));
    let remove = Action::new("remove", "Remove").reports("Removed");
    table.row_action(remove, |held, _, draft| held.remove(draft));
    table
}

fn columns<Owner: 'static>(table: &mut TableOf<Owner, Held>, kind: Kind) {
    table.column(Column::text("item", "Item"), |held| {
        let id = short_id(&held.item.class).replace('_', " ");
        Cell::fixed(id).named(held.item.name())
    });
    let mut category = Column::text("category", "Category");
    if kind == Kind::Survivor {
        category.detail = true;
        table.column(Column::text("place", "Where"), |held| {
            equipment::worn_in(&held.slot).map_or("Bag", |worn| worn.label)
        });
    }
    table.column(category, |held| {
        Cell::fixed(held.item.category.id).named(held.item.category.label)
    });
    let stack = Column::count("stack", "Stack").usual(1.0, 999.0);
    table.column(stack, |held| held.item.instance.at(STACK));
    let durability = Column::count("durability", "Durability").usual(0.0, 750.0);
    table.column(durability, Held::durability);
    let rounds = Column::count("rounds", "Rounds loaded").usual(0.0, 150.0);
    table.detail(rounds, Held::rounds);
    table.detail(Column::text("mods", "Mods"), Held::mods);
}
