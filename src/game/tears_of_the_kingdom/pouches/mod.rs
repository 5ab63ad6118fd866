//! Inventories. An item is one slot of several parallel arrays, and the used slots come first.
//!
//! `contents` adds, changes and removes items in any pouch. Each kind of pouch has a module that
//! declares its arrays, columns, actions and rules.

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
    contents::{Contents, Slot},
    rules::check,
};
use super::facts;
use crate::{
    bytes::{Order, Result, bail},
    game::{
        Action, CatalogueEntry, Cell, Column, Description, Findings, SectionOf, TableOf,
        expect_number,
    },
    tree::{Draft, Place},
};

type PouchTable = TableOf<Place, Slot>;

pub struct Pouch {
    id: &'static str,
    label: &'static str,
    /// As in "Add a shield".
    single: &'static str,
    /// What the game and items.tsv call it.
    pub kind: &'static str,
    /// What every array's name starts with.
    prefix: &'static str,
    /// The first holds the item's id, and is empty in an unused slot.
    arrays: &'static [Array],
    /// Flags that hold the index of a slot.
    indices: &'static [&'static str],
    /// The flag that says how many slots may be used.
    size: Option<&'static str>,
    /// Whether a second one of this item goes into the slot of the first.
    stacks: fn(&str) -> bool,
    /// Fits a slot's other arrays, and any flags, to its item. It is given the id that was there
    /// before, which is empty if the slot is new.
    settle: fn(&Slot, &str, &mut Draft) -> Result<()>,
    /// Called with the id of an item that has left.
    release: fn(&str, &mut Draft) -> Result<()>,
    columns: fn(&'static Pouch) -> Vec<Binding>,
    actions: fn(&'static Pouch, &mut PouchTable),
    check_slot: fn(&Slot, &mut Findings),
}

impl Pouch {
    const BLANK: Self = Self {
        id: "",
        label: "",
        single: "",
        kind: "",
        prefix: "",
        arrays: &[],
        indices: &[],
        size: None,
        stacks: |_| false,
        settle: |_, _, _| Ok(()),
        release: |_, _| Ok(()),
        columns: |_| Vec::new(),
        actions: |_, _| {},
        check_slot: |_, _| {},
    };

    fn flag(&self, array: &str) -> String {
        format!("{}.{array}", self.prefix)
    }

    fn is_stable(&self) -> bool {
        self.id == horses::HORSES.id
    }
}

#[derive(Clone, Copy)]
struct Array {
    name: &'static str,
    /// The value in an unused slot, as JSON.
    unused: &'static str,
    /// How many of its elements belong to one slot.
    each: usize,
}

impl Array {
    const fn new(name: &'static str, unused: &'static str) -> Self {
        Self {
            name,
            unused,
            each: 1,
        }
    }

    const fn number(name: &'static str) -> Self {
        Self::new(name, "-1")
    }

    const fn text(name: &'static str) -> Self {
        Self::new(name, r#""""#)
    }

    const fn choice(name: &'static str) -> Self {
        Self::new(name, r#""None""#)
    }
}

const ITEM: Array = Array::text("Content.Name");

/// A column, which is left out if the save lacks its array.
struct Binding {
    array: Array,
    column: Column,
    /// Its heading in a row's details, if it starts a new one.
    group: Option<&'static str>,
    bind: Box<dyn Fn(&Slot) -> Cell>,
}

impl Binding {
    fn new(array: Array, column: Column, bind: impl Fn(&Slot) -> Cell + 'static) -> Self {
        Self {
            array,
            column,
            group: None,
            bind: Box::new(bind),
        }
    }

    /// A column that is its array's element and nothing more.
    fn plain(array: Array, column: Column) -> Self {
        Self::new(array, column, move |slot| slot.cell(array))
    }

    fn item(pouch: &Pouch) -> Self {
        Self::new(
            ITEM,
            Column::text("item", "Item").catalogue(pouch.id),
            Slot::item_cell,
        )
    }

    fn detail(mut self) -> Self {
        self.column.detail = true;
        self
    }

    fn under(self, group: &'static str) -> Self {
        Self {
            group: Some(group),
            ..self
        }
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

pub fn flag_names() -> impl Iterator<Item = String> {
    POUCHES.iter().flat_map(|pouch| {
        let arrays = pouch.arrays.iter().map(|array| pouch.flag(array.name));
        let others = pouch.indices.iter().chain(&pouch.size);
        arrays.chain(others.map(|path| path.trim_end_matches("/0").into()))
    })
}

pub fn carried_ids(root: &Place) -> Vec<String> {
    let pouches = POUCHES.iter().filter_map(|pouch| Contents::of(pouch, root));
    pouches
        .flat_map(|contents| contents.slots())
        .map(|slot| slot.item())
        .collect()
}

pub fn describe(root: &Place, game: &mut Description) {
    game.catalogue(
        fusion::CATALOGUE,
        "Things to fuse",
        &["Kind"],
        fusion::catalogue,
    );
    game.catalogue(
        meals::INGREDIENT_CATALOGUE,
        "Ingredients",
        &[],
        meals::ingredient_catalogue,
    );
    for pouch in POUCHES {
        describe_catalogue(pouch, game);
        if Contents::of(pouch, root).is_none() {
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
    if pouch.is_stable() {
        return game.catalogue(pouch.id, pouch.label, &["Strength"], horses::catalogue);
    }
    let has_durability = pouch.size.is_some();
    let headings: &[&str] = if has_durability { &["Durability"] } else { &[] };
    game.catalogue(pouch.id, pouch.label, headings, move || {
        let mut entries: Vec<CatalogueEntry> = Vec::new();
        for item in facts::items_of(pouch.kind) {
            let entry = facts::entry_of(item);
            entries.push(if has_durability {
                entry.fact(item.text("durability"))
            } else {
                entry
            });
        }
        entries.order_by(|a, b| a.name.cmp(&b.name));
        entries
    });
}

fn table(pouch: &'static Pouch, root: &Place) -> PouchTable {
    let mut table = TableOf::new(pouch.id, pouch.label, move |root| {
        Some(Contents::of(pouch, root)?.slots())
    });
    table.key(Slot::item);
    for binding in (pouch.columns)(pouch) {
        if let Some(group) = binding.group {
            table.group(group);
        }
        if root.at(&pouch.flag(binding.array.name)).is_some() {
            table.column(binding.column, binding.bind);
        }
    }
    let prompt = if pouch.is_stable() { "Kind" } else { "Item" };
    let add = Action::new("add", &format!("Add {}", pouch.single));
    table.action(add.picks(prompt, pouch.id), move |root, id, draft| {
        let slot = Contents::require(pouch, root)?.add(id, draft)?;
        draft.reports.push(format!("Added {}", slot.name()));
        Ok(())
    });
    (pouch.actions)(pouch, &mut table);
    table.row_action(Action::new("remove", "Remove"), |slot, _, draft| {
        draft.reports.push(format!("Removed {}", slot.name()));
        slot.remove(draft)
    });
    table
}

/// Duplicating, exporting and importing, for pouches whose items have values of their own.
fn copying_actions(pouch: &'static Pouch, table: &mut PouchTable) {
    table.row_action_if(
        Action::new("duplicate", "Duplicate"),
        |slot| !(pouch.stacks)(&slot.item()),
        |slot, _, draft| {
            draft.reports.push(format!("Duplicated {}", slot.name()));
            slot.duplicate(draft)
        },
    );
    table.row_download(Action::new("export", "Export"), item_file::export);
    let import = Action::new("import", "Import").takes_file("json");
    table.action(import, move |root, file, draft| {
        item_file::import(pouch, root, file, draft)
    });
}

/// An edit that is offered for one row and for all.
struct Treatment {
    id: &'static str,
    label: &'static str,
    label_for_all: &'static str,
    /// How its report starts, as in "Repaired 14 of 19".
    done: &'static str,
    note: Option<&'static str>,
    applies: fn(&Slot) -> bool,
    apply: fn(&Slot, &mut Draft) -> Result<()>,
}

impl Treatment {
    fn offer(&'static self, pouch: &'static Pouch, table: &mut PouchTable) {
        let action = |label| Action {
            note: self.note,
            ..Action::new(self.id, label)
        };
        table.row_action_if(action(self.label), self.applies, |slot, _, draft| {
            draft.reports.push(format!("{} {}", self.done, slot.name()));
            (self.apply)(slot, draft)
        });
        table.action(action(self.label_for_all), move |root, _, draft| {
            let slots = Contents::require(pouch, root)?.slots();
            let fitting: Vec<&Slot> = slots.iter().filter(|slot| (self.applies)(slot)).collect();
            for slot in &fitting {
                (self.apply)(slot, draft)?;
            }
            draft.reports.push(format!(
                "{} {} of {}",
                self.done,
                fitting.len(),
                slots.len()
            ));
            Ok(())
        });
    }
}

pub fn describe_sizes(status: &mut SectionOf) {
    let sizes = [
        (
            &equipment::WEAPONS,
            Column::number("weapon-slots", "Weapons").usual(8.0, 20.0),
        ),
        (
            &equipment::BOWS,
            Column::number("bow-slots", "Bows").usual(5.0, 14.0),
        ),
        (
            &equipment::SHIELDS,
            Column::number("shield-slots", "Shields").usual(4.0, 20.0),
        ),
        (
            &horses::HORSES,
            Column::number("horse-slots", "Horses").usual(6.0, 10.0),
        ),
    ];
    for (pouch, column) in sizes {
        status.field(column.unit("slots"), move |root| size_cell(pouch, root));
    }
}

fn size_cell(pouch: &'static Pouch, root: &Place) -> Cell {
    let size = pouch.size.and_then(|flag| root.at(flag));
    Cell::of(size).also(move |draft, size| {
        let Some(contents) = Contents::of(pouch, draft.tree.root()) else {
            return Ok(());
        };
        let count = contents.slots().len();
        if expect_number(size)? < count as f64 {
            bail!(
                InvalidValue,
                "{count} {} do not fit in {size} slots; remove some first",
                pouch.label.to_lowercase()
            );
        }
        Ok(())
    })
}
