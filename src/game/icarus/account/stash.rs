//! `MetaInventory.json`: the workshop gear at the station. A loadout has items of the same form.

use crate::{
    bytes::{Result, bail, counted},
    codec::{self, json::quoted},
    game::{
        Action, Cell, Column, Description, TableOf,
        icarus::{
            facts::{self, ITEM_CATALOGUE},
            lists,
        },
    },
    tree::{Draft, Place, Value},
};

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
    pub stack: i64,
    pub durability: Option<f64>,
}

pub fn describe(game: &mut Description) {
    let mut table = item_table("stash", "Stash", LIST);
    let add = Action::new("add", "Add an item").picks("Item", ITEM_CATALOGUE);
    table.action(add.guess(NEW_ITEM_GUESS), |root, id, draft| {
        let item = NewItem {
            id: id.into(),
            guid: new_guid(root, id),
            stack: 1,
            durability: facts::full_durability(id),
        };
        item.add(draft)?;
        draft
            .reports
            .push(format!("Added {}", facts::item_name(id)));
        Ok(())
    });
    table.row_action(Action::new("remove", "Remove"), |item, _, draft| {
        draft.reports.push(format!("Removed {}", name_of(item)));
        draft.remove(&item.path())
    });
    let mut section = game.section("stash", "Stash");
    section.note("The game keeps no backups of this file.");
    section.table(table);
}

pub fn name_of(item: &Place) -> String {
    facts::item_name(&id_of(item))
}

fn id_of(item: &Place) -> String {
    item.text(ID).unwrap_or_default()
}

fn value_cell(item: &Place, kind: &str) -> Cell {
    let pair = lists::named(item, VALUES, "PropertyType", kind);
    Cell::of(pair.and_then(|pair| pair.at("Value")))
}

/// The durability that a repair would give, if the item is worn.
fn repaired_durability(item: &Place) -> Option<f64> {
    let left = value_cell(item, DURABILITY).value.number()?;
    facts::full_durability(&id_of(item)).filter(|full| left < *full)
}

pub fn item_table(id: &str, label: &str, list: &'static str) -> TableOf<Place, Place> {
    let mut table = TableOf::at(id, label, list);
    table.key(id_of);
    table.column(Column::text("item", "Item"), |item| {
        Cell::at(item, ID).read_only().named(name_of(item))
    });
    table.column(Column::number("stack", "Stack"), |item| {
        facts::as_stack(value_cell(item, STACK), &id_of(item))
    });
    table.column(Column::number("durability", "Durability"), |item| {
        facts::as_durability(value_cell(item, DURABILITY), &id_of(item))
    });
    table.action(
        Action::new("repair", "Repair all"),
        move |owner, _, draft| {
            let wears = |item: &Place| value_cell(item, DURABILITY).exists();
            let items: Vec<_> = owner.each(list).filter(wears).collect();
            let repaired = repair(&items, draft)?;
            let total = counted(items.len(), "item");
            draft
                .reports
                .push(format!("Repaired {repaired} of {total}"));
            Ok(())
        },
    );
    let is_worn = |item: &Place| repaired_durability(item).is_some();
    table.row_action_if(
        Action::new("repair", "Repair"),
        is_worn,
        |item, _, draft| {
            repair(std::slice::from_ref(item), draft)?;
            draft.reports.push(format!("Repaired {}", name_of(item)));
            Ok(())
        },
    );
    table
}

/// Returns how many were worn.
fn repair(items: &[Place], draft: &mut Draft) -> Result<usize> {
    let mut repaired = 0;
    for item in items {
        if let Some(full) = repaired_durability(item) {
            value_cell(item, DURABILITY).set(draft, &full.into())?;
            repaired += 1;
        }
    }
    Ok(repaired)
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
        let Some(list) = draft.tree.root().at(LIST) else {
            bail!(NotFound, "the stash has no list of items");
        };
        if self.id.is_empty() || self.id.eq_ignore_ascii_case("None") {
            bail!(InvalidValue, "name the item to add");
        }
        // A copy has every key that this version of the game writes.
        let is_whole = |item: &Place| [ID, VALUES, GUID].iter().all(|key| item.at(key).is_some());
        let item = match list.iter().find(is_whole) {
            Some(model) => lists::append(&list, model.node().clone(), draft)?,
            None => lists::append_json(&list, BARE_ITEM, draft)?,
        };
        lists::set_at(&item, ID, self.id.as_str(), draft)?;
        lists::set_at(&item, GUID, self.guid.as_str(), draft)?;
        lists::set_at(&item, "ItemOwnerLookupId", -1.0, draft)?;
        lists::remove_all(list_elements(&item), draft)?;

        let Some(values) = item.at(VALUES) else {
            return Ok(());
        };
        let pair = |kind, value| format!(r#"{{"PropertyType":{},"Value":{value}}}"#, quoted(kind));
        lists::append_json(&values, &pair(STACK, self.stack), draft)?;
        if let Some(durability) = self.durability {
            lists::append_json(&values, &pair(DURABILITY, durability as i64), draft)?;
        }
        Ok(())
    }
}

const BARE_ITEM: &str = concat!(
    r#"{"ItemStaticData":{"RowName":"","DataTableName":"D_ItemsStatic"},"#,
    r#""ItemDynamicData":[],"ItemCustomStats":[],"CustomProperties":{"StaticWorldStats":[],"#,
    r#""StaticWorldHeldStats":[],"Stats":[],"Alterations":[],"LivingItemSlots":[]},"#,
    r#""DatabaseGUID":"","ItemOwnerLookupId":-1,"RuntimeTags":{"GameplayTags":[]}}"#
);

/// The elements of all the lists in an object: an item's values, stats, alterations and tags.
fn list_elements(object: &Place) -> Vec<Place> {
    let mut elements = Vec::new();
    for member in object.iter() {
        match member.opened().map(|opened| &opened.value) {
            Ok(Value::Items(_)) => elements.extend(member.iter()),
            Ok(Value::Fields(_)) => elements.extend(list_elements(&member)),
            _ => {}
        }
    }
    elements
}
