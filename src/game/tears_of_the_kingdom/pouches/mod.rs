//! Inventories. An item is one slot of a pouch's parallel arrays, and the used slots come first.
//!
//! `contents` adds, changes and removes items in any pouch. Each kind of pouch has a module that
//! declares its columns, actions and rules.

mod armour;
mod contents;
mod equipment;
mod fusion;
mod horses;
mod item_file;
pub mod key_items;
mod meals;
mod rules;
mod stacks;

pub use self::{
    contents::{obtained_flag, set_obtained},
    rules::check,
};
use super::{
    facts::{self, ITEMS, NONE},
    set_flag,
    slots::{self, NO_INDEX, Slot},
};
use crate::game::prelude::*;

type PouchTable = TableOf<Place, Slot>;

/// The array of most pouches that holds the ids.
const ITEM: &str = "Name";

pub struct Pouch {
    id: &'static str,
    label: &'static str,
    /// As in "Add a shield".
    single: &'static str,
    /// What the game and items.tsv call it.
    pub kind: &'static str,
    /// Its family in arrays.tsv.
    family: &'static str,
    /// The array that holds each item's id, and is empty in an unused slot.
    id_array: &'static str,
    /// Flags that hold the index of a slot.
    indices: &'static [&'static str],
    /// The flag that says how many slots may be used.
    size: Option<&'static str>,
    /// Whether a second one of this item goes into the slot of the first.
    stacks: fn(&str) -> bool,
    /// Fits a slot's other arrays, and any flags, to its item. It is given the id that was there
    /// before, which is empty if the slot is new.
    settle: fn(&Slot, &str, &mut Draft) -> Result<()>,
    columns: fn(&'static Pouch) -> Vec<SlotColumn>,
    actions: fn(&'static Pouch, &mut PouchTable),
    check_slot: fn(&Slot, &mut Findings),
}

impl Pouch {
    const BLANK: Self = Self {
        id: "",
        label: "",
        single: "",
        kind: "",
        family: "",
        id_array: ITEM,
        indices: &[],
        size: None,
        stacks: |_| false,
        settle: |_, _, _| Ok(()),
        columns: |_| Vec::new(),
        actions: |_, _| {},
        check_slot: |_, _| {},
    };

    fn is_stable(&self) -> bool {
        self.id == horses::HORSES.id
    }

    /// As in "belongs among the bows".
    fn things(&self) -> String {
        self.label.to_lowercase()
    }

    fn item_column(&self) -> SlotColumn {
        let column = Column::text("item", "Item").catalogue(self.id);
        SlotColumn::new(ITEM, column, Slot::item_cell)
    }
}

/// A column, which is left out if the save lacks its array.
struct SlotColumn {
    array: &'static str,
    column: Column,
    /// Its heading in a row's details, if it starts a new one.
    group: Option<&'static str>,
    cell: Box<dyn Fn(&Slot) -> Cell>,
}

impl SlotColumn {
    fn new(array: &'static str, column: Column, cell: impl Fn(&Slot) -> Cell + 'static) -> Self {
        let (group, cell) = (None, Box::new(cell));
        Self {
            array,
            column,
            group,
            cell,
        }
    }

    /// A column that is its array's element and nothing more.
    fn plain(array: &'static str, column: Column) -> Self {
        Self::new(array, column, move |slot| slot.cell(array))
    }

    fn detail(mut self) -> Self {
        self.column.detail = true;
        self
    }

    fn under(mut self, group: &'static str) -> Self {
        self.group = Some(group);
        self
    }
}

static POUCHES: [&Pouch; 10] = [
    &equipment::WEAPONS,
    &equipment::BOWS,
    &equipment::SHIELDS,
    &stacks::ARROWS,
    &armour::ARMOUR,
    &stacks::MATERIALS,
    &meals::MEALS,
    &stacks::DEVICES,
    &key_items::KEY_ITEMS,
    &horses::HORSES,
];

/// The pouches' own flags, and those of what they hold, since a mod's items are in no data file.
pub fn flag_names(root: &Place) -> impl Iterator<Item = String> {
    POUCHES.into_iter().flat_map(|pouch| {
        let own = pouch.indices.iter().chain(&pouch.size);
        let own = own.map(|path| path.trim_end_matches("/0").to_owned());
        let carried = pouch.slots(root).into_iter();
        own.chain(carried.flat_map(|slot| contents::obtained_flags(&slot.item())))
    })
}

pub fn describe(root: &Place, game: &mut Description) {
    fusion::describe_catalogue(game);
    meals::describe_catalogue(game);
    for pouch in POUCHES {
        describe_catalogue(pouch, game);
        if pouch.ids(root).is_none() {
            continue;
        }
        // As in the game's own menu.
        let mut section = match pouch.id {
            "bows" | "arrows" => game.section("bows", "Bows and arrows"),
            _ => game.section(pouch.id, pouch.label),
        };
        section.table(table(pouch, root));
    }
}

fn describe_catalogue(pouch: &'static Pouch, game: &mut Description) {
    let items = move || facts::items_of(pouch.kind);
    if pouch.is_stable() {
        game.catalogue(pouch.id, pouch.label, &["Strength"], horses::catalogue);
    } else if pouch.size.is_some() {
        game.catalogue(pouch.id, pouch.label, &["Durability"], move || {
            facts::by_name(items().map(|item| item.entry(&["durability"])).collect())
        });
    } else {
        let entries = move || facts::by_name(items().map(facts::entry_of).collect());
        game.catalogue(pouch.id, pouch.label, &[], entries);
    }
}

fn table(pouch: &'static Pouch, root: &Place) -> PouchTable {
    let mut table = TableOf::new(pouch.id, pouch.label, move |root| Some(pouch.slots(root)));
    table.key(Slot::item);
    for own in (pouch.columns)(pouch) {
        if let Some(group) = own.group {
            table.group(group);
        }
        if pouch.array(root, own.array).is_some() {
            table.column(own.column, own.cell);
        }
    }
    let prompt = if pouch.is_stable() { "Kind" } else { "Item" };
    let add = Action::new("add", &format!("Add {}", pouch.single));
    table.action(add.picks(prompt, pouch.id), |_, id, draft| {
        report!(draft, "Added {}", pouch.add(id, draft)?.name());
        Ok(())
    });
    (pouch.actions)(pouch, &mut table);
    let remove = Action::new("remove", "Remove").reports("Removed");
    table.row_action(remove, |slot, _, draft| slot.remove(draft));
    table
}

/// Duplicating, exporting and importing, for pouches whose items have values of their own.
fn copying_actions(pouch: &'static Pouch, table: &mut PouchTable) {
    let duplicate = Action::new("duplicate", "Duplicate").reports("Duplicated");
    let is_single = |slot: &Slot| !(pouch.stacks)(&slot.item());
    table.row_action_if(duplicate, is_single, |slot, _, draft| slot.duplicate(draft));
    table.row_download(Action::new("export", "Export"), item_file::export);
    let import = Action::new("import", "Import").takes_file("json");
    table.action(import, move |_, file, draft| {
        item_file::import(pouch, file, draft)
    });
}

pub fn describe_sizes(status: &mut SectionOf) {
    for (pouch, id, least, greatest) in [
        (&equipment::WEAPONS, "weapon-slots", 8.0, 20.0),
        (&equipment::BOWS, "bow-slots", 5.0, 14.0),
        (&equipment::SHIELDS, "shield-slots", 4.0, 20.0),
        (&horses::HORSES, "horse-slots", 6.0, 10.0),
    ] {
        let column = Column::number(id, pouch.label).usual(least, greatest);
        status.field(column.unit("slots"), move |root| size_cell(pouch, root));
    }
}

fn size_cell(pouch: &'static Pouch, root: &Place) -> Cell {
    Cell::of(pouch.size.and_then(|flag| root.at(flag))).also(|draft, size| {
        let (count, things) = (pouch.slots(draft.tree.root()).len(), pouch.things());
        if expect_number(size)? < count as f64 {
            bail!(
                InvalidValue,
                "{count} {things} need as many slots; remove some first"
            );
        }
        Ok(())
    })
}
