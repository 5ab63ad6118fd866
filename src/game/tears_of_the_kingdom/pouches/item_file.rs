//! One item as a JSON file, to move it between saves.
//!
//! The file has the values of the item's columns. Importing adds the item and sets each column as
//! a user would, so that a file cannot bring in what the table would refuse.

use super::{Binding, Contents, Pouch, Slot};
use crate::{
    bytes::{Error, Order, Result, bail, error},
    codec::{
        from_base64,
        json::{Document, Json, quoted},
        text,
    },
    game::Download,
    tree::{Draft, Place, Plain},
};

const VERSION_KEY: &str = "savelensItem";
const VERSION: u32 = 1;
const NOT_AN_ITEM: &str = "this is not an item that this version of Savelens exports";

pub fn export(slot: &Slot) -> Result<Download> {
    let pouch = slot.pouch();
    let mut members = vec![
        format!("{}: {VERSION}", quoted(VERSION_KEY)),
        format!("\"pouch\": {}", quoted(pouch.id)),
    ];
    for Binding { column, bind, .. } in (pouch.columns)(pouch) {
        let cell = bind(slot);
        if cell.editable {
            members.push(format!("{}: {}", quoted(&column.id), cell.value.to_json()));
        }
    }
    let json = format!("{{\n  {}\n}}\n", members.join(",\n  "));
    Ok(Download::new(
        &format!("{}.json", slot.name()),
        json.into_bytes(),
    ))
}

pub fn import(pouch: &'static Pouch, root: &Place, file: &str, draft: &mut Draft) -> Result<()> {
    let bytes = from_base64(file)?;
    let not_an_item = |cause: Error| error!(InvalidValue, "{NOT_AN_ITEM}: {}", cause.cause());
    let (_, text) = text::decode_checked(&bytes).map_err(not_an_item)?;
    let document = Document::parse(&text).map_err(not_an_item)?;
    let item = document.root();
    if item.get(VERSION_KEY).is_none() || item.setting::<u32>(VERSION_KEY)? != VERSION {
        bail!(InvalidValue, "{NOT_AN_ITEM}");
    }
    let from = item.require("pouch")?.string()?;
    if from != pouch.id {
        bail!(
            InvalidValue,
            "this item is from the {from}, not the {}",
            pouch.id
        );
    }
    let mut bindings = (pouch.columns)(pouch);
    let is_id = |binding: &Binding| binding.array.name == pouch.arrays[0].name;
    let id_column = bindings
        .remove(bindings.iter().position(is_id).unwrap_or_default())
        .column;
    let id = item.require(&id_column.id)?.string()?;
    let contents = Contents::require(pouch, root)?;
    // Joining a stack would put the file's count in the place of the stack's.
    if let Some(stack) = contents.find(&id).filter(|_| (pouch.stacks)(&id)) {
        bail!(
            InvalidValue,
            "{} is already there; change its count",
            stack.name()
        );
    }
    let slot = contents.add(&id, draft)?;
    // Setting a modifier changes the durability, so that comes last.
    bindings.order_by_key(|binding| binding.column.id == "durability");
    for binding in &bindings {
        if let Some(value) = item.get(&binding.column.id) {
            set_column(&slot, binding, value, draft)
                .map_err(|error| error.context(&binding.column.label))?;
        }
    }
    let name = slot.now(draft)?.name();
    draft.reports.push(format!("Imported {name}"));
    Ok(())
}

fn set_column(slot: &Slot, binding: &Binding, value: Json, draft: &mut Draft) -> Result<()> {
    let (value, cell) = (Plain::import(value)?, (binding.bind)(&slot.now(draft)?));
    if value == cell.value {
        return Ok(());
    }
    let choices = &binding.column.choices;
    if !choices.is_empty() && choices.iter().all(|choice| choice.value != value) {
        bail!(InvalidValue, "{value} is not among the choices");
    }
    cell.set_if_there(draft, &value)
}
