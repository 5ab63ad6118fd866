//! `MetaInventory.json`: the workshop gear at the station. An item has its id, a GUID, and its
//! stack and durability among the pairs of `ItemDynamicData`. A loadout's items have the same form.

use crate::{codec, game::icarus::prelude::*};

pub const LIST: &str = "Items";
pub const GUID: &str = "DatabaseGUID";
const GUID_DIGITS: usize = 32;
const ID: &str = "ItemStaticData/RowName";
const VALUES: &str = "ItemDynamicData";
const STACK: &str = "ItemableStack";
const DURABILITY: &str = "Durability";

pub const NEW_ITEM_GUESS: &str = "No real stash with an item in it was available. A new item has \
                                  the keys of a real loadout's suit, and no stats or alterations.";

/// An item that is to join the stash.
#[derive(Clone)]
pub struct NewItem {
    pub id: String,
    pub guid: String,
    pub stack: f64,
    pub durability: Option<f64>,
}

pub fn describe(game: &mut Description) {
    let mut table = item_table("stash", "Stash", LIST);
    let add = Action::new("add", "Add an item").picks("Item", ITEM_CATALOGUE);
    table.action(add.guess(NEW_ITEM_GUESS), |root, id, draft| {
        let item = NewItem {
            id: id.into(),
            guid: new_guid(root, id),
            stack: 1.0,
            durability: full_durability(id),
        };
        report!(draft, "Added {}", item_name(id));
        item.add(draft)
    });
    table.removable();
    let mut section = game.section("stash", "Stash");
    section.note("The game keeps no backups of this file.");
    section.table(table);
}

pub fn name_of(item: &Place) -> String {
    item_name(&kit::text(item, ID))
}

/// An item of an account's file.
impl Item for Place {
    fn id_cell(&self) -> Cell {
        Cell::at(self, ID)
    }

    fn stack(&self) -> Cell {
        Cell::at(self, &format!("{VALUES}/[PropertyType={STACK}]/Value"))
    }

    fn durability(&self) -> Cell {
        Cell::at(self, &format!("{VALUES}/[PropertyType={DURABILITY}]/Value"))
    }
}

pub fn item_table(id: &str, label: &str, list: &'static str) -> TableOf<Place, Place> {
    let mut table = TableOf::at(id, label, list);
    items::add_item_columns(&mut table);
    table.action(
        Action::new("repair", "Repair all"),
        move |owner, _, draft| items::repair_all(draft, "item", owner.each(list).collect()),
    );
    table
}

pub fn guids(root: &Place) -> Vec<String> {
    let guids = root.each(LIST).filter_map(|item| item.text(GUID));
    guids.map(|guid| guid.to_ascii_uppercase()).collect()
}

/// The same edits must give the same file, so it is a hash of the stash, and not random.
fn new_guid(root: &Place, id: &str) -> String {
    let taken = guids(root);
    let mut seed = format!("{id}{}", taken.concat());
    loop {
        seed = codec::sha1_hex(seed.as_bytes()).to_ascii_uppercase();
        seed.truncate(GUID_DIGITS);
        if !taken.contains(&seed) {
            return seed;
        }
    }
}

impl NewItem {
    pub fn add(&self, draft: &mut Draft) -> Result<()> {
        facts::expect_item(&self.id)?;
        let list = kit::require(draft.tree.root(), LIST, "list of items")?;
        // A copy has every key that this version of the game writes.
        let is_whole = |item: &Place| [ID, VALUES, GUID].iter().all(|key| item.at(key).is_some());
        let item = match list.iter().find(is_whole) {
            Some(model) => kit::push(draft, &list, &model)?,
            None => kit::push(draft, &list, blank_item())?,
        };
        kit::set(draft, &item, ID, self.id.as_str())?;
        kit::set(draft, &item, GUID, self.guid.as_str())?;
        kit::set(draft, &item, "ItemOwnerLookupId", -1)?;
        kit::remove_all(draft, list_elements(&item))?;
        for (kind, value) in [(STACK, Some(self.stack)), (DURABILITY, self.durability)] {
            if let Some(value) = value {
                let pair = Fields::new().with("PropertyType", kind);
                kit::push(draft, &item.find(VALUES)?, pair.with("Value", value))?;
            }
        }
        Ok(())
    }
}

/// The keys of an item, in the game's order.
fn blank_item() -> Fields {
    let handle = Fields::new().with("RowName", "");
    let lists = [
        "StaticWorldStats",
        "StaticWorldHeldStats",
        "Stats",
        "Alterations",
        "LivingItemSlots",
    ];
    let with_list = |fields: Fields, name| fields.with(name, New::EMPTY);
    let properties = lists.into_iter().fold(Fields::new(), with_list);
    Fields::new()
        .with(
            "ItemStaticData",
            handle.with("DataTableName", "D_ItemsStatic"),
        )
        .with(VALUES, New::EMPTY)
        .with("ItemCustomStats", New::EMPTY)
        .with("CustomProperties", properties)
        .with(GUID, "")
        .with("ItemOwnerLookupId", -1)
        .with("RuntimeTags", with_list(Fields::new(), "GameplayTags"))
}

/// The elements of all the lists in an object: an item's values, stats, alterations and tags.
fn list_elements(place: &Place) -> Vec<Place> {
    if place.is_list() {
        return place.iter().collect();
    }
    let members = place.iter();
    members.flat_map(|member| list_elements(&member)).collect()
}
