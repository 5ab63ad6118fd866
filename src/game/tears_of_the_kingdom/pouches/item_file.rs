//! One item as a JSON file, to move it between saves.
//!
//! The file has the values of the item's columns. Importing adds the item and sets each column as
//! a user would, so that a file cannot bring in what the table would refuse.

use super::{Pouch, Slot, SlotColumn};
use crate::{
    bytes::Error,
    codec::{
        from_base64,
        json::{Document, Json, Kind, quoted},
        text,
    },
    game::prelude::*,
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
    for SlotColumn { column, cell, .. } in (pouch.columns)(pouch) {
        let cell = cell(slot);
        if cell.editable {
            members.push(format!("{}: {}", quoted(&column.id), cell.value.to_json()));
        }
    }
    let json = format!("{{\n  {}\n}}\n", members.join(",\n  "));
    Ok(Download::new(&format!("{}.json", slot.name()), json.into()))
}

pub fn import(pouch: &'static Pouch, file: &str, draft: &mut Draft) -> Result<()> {
    let bytes = from_base64(file)?;
    let not_an_item = |cause: Error| error!(InvalidValue, "{NOT_AN_ITEM}: {}", cause.cause());
    let (_, text) = text::decode_checked(&bytes).map_err(not_an_item)?;
    let document = Document::parse(&text).map_err(not_an_item)?;
    let item = document.root();
    if item.get(VERSION_KEY).is_none() || item.setting::<u32>(VERSION_KEY)? != VERSION {
        bail!(InvalidValue, "{NOT_AN_ITEM}");
    }
    let (from, own) = (item.require("pouch")?.string()?, pouch.id);
    if from != own {
        bail!(InvalidValue, "this item is from the {from}, not the {own}");
    }
    let mut columns = (pouch.columns)(pouch);
    let id_at = columns.iter().position(|it| it.array == pouch.id_array);
    let id_column = columns.remove(id_at.unwrap_or_default()).column;
    let id = item.require(&id_column.id)?.string()?;
    // Joining a stack would put the file's count in the place of the stack's.
    if (pouch.stacks)(&id)
        && let Some(stack) = pouch.find(draft.tree.root(), &id)
    {
        let name = stack.name();
        bail!(InvalidValue, "{name} is already there; change its count");
    }
    let slot = pouch.add(&id, draft)?;
    // Setting a modifier changes the durability, so that comes last.
    columns.order_by_key(|own| own.column.id == "durability");
    for SlotColumn { column, cell, .. } in &columns {
        // Older files have null for the bonus of a fused shield.
        if let Some(value) = item.get(&column.id).filter(|it| it.kind() != Kind::Null) {
            let result = set_column(column, &cell(&slot.current(draft)), value, draft);
            result.map_err(|error| error.context(&column.label))?;
        }
    }
    report!(draft, "Imported {}", slot.current(draft).name());
    Ok(())
}

fn set_column(column: &Column, cell: &Cell, value: Json, draft: &mut Draft) -> Result<()> {
    let value = Plain::import(value)?;
    if value == cell.value {
        return Ok(());
    }
    if !column.choices.is_empty() && column.choices.iter().all(|it| it.value != value) {
        bail!(InvalidValue, "{value} is not among the choices");
    }
    column.validate(cell, &value)?;
    cell.set_if_there(draft, &value)
}
