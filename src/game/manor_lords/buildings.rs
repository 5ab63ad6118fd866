//! Buildings, and the stacks of goods in them. A building's kind is a number, `bType`. Its
//! `Inventory` has a sibling, `inventoryBelongLocations`, which is taken to hold a position for
//! each of its stacks.

use super::{
    custom_name,
    goods::{self, AMOUNT, amount_of, good_name, good_of, good_spelling},
    land::{self, BUILDINGS, Land, Located, POSITION},
    section, spelling,
};
use crate::game::prelude::*;

static KINDS: DataTable = data_table!("manor-lords/buildings.tsv");

pub const STACKS: List = List::of_structs("Inventory", "SavedGood(/Script/ManorLords)");
pub const OWNERS: &str = "inventoryBelongLocations";

fn kind(building: &Place) -> String {
    spelling(&KINDS, kit::number(building, "bType") as i64)
}

pub fn name(building: &Place) -> String {
    tidy(&kind(building))
}

/// A new village has only its supplies.
pub fn is_store(building: &Place) -> bool {
    let kind = kind(building);
    kind.starts_with("Storehouse") || kind == "Supplies"
}

pub fn stack_of(building: &Place, good: i64) -> Option<Place> {
    STACKS.elements(building).find(|one| good_of(one) == good)
}

/// The list of positions, if it has one for each stack. The engine may leave out an empty list.
fn owners(building: &Place) -> Option<Place> {
    let stacks = STACKS.elements(building).count();
    building.at(OWNERS).filter(|owners| owners.len() == stacks)
}

/// Adds one of a good.
pub fn add(draft: &mut Draft, building: &Place, good: i64) -> Result<()> {
    if let Some(stack) = stack_of(building, good) {
        return Cell::int(&stack, AMOUNT).set(draft, &(amount_of(&stack) + 1.0).into());
    }
    let stack = Fields::new().int("Type", good).int(AMOUNT, 1);
    STACKS.push(draft, building, stack)?;
    if let Some(owners) = owners(building) {
        let position = kit::vector(building, POSITION).unwrap_or_default();
        kit::push(draft, &owners, Fields::vector(position))?;
    }
    Ok(())
}

fn remove(stack: &Place, _: &str, draft: &mut Draft) -> Result<()> {
    let name = good_name(good_of(stack));
    report!(draft, "Removed {} {name}", amount_of(stack));
    let owners = stack.owner().and_then(owners);
    let owner = owners.and_then(|owners| owners.child(kit::position(stack)));
    kit::remove_all(draft, owner.into_iter().chain([stack.clone()]).collect())
}

/// A table whose rows are stacks. `add_columns` adds those between the good and the amount.
fn stack_table<Owner: 'static>(
    mut table: TableOf<Owner, Place>,
    add_columns: fn(&mut TableOf<Owner, Place>),
) -> TableOf<Owner, Place> {
    table.column(Column::text("good", "Good"), |stack| {
        Cell::fixed(good_spelling(good_of(stack))).named(good_name(good_of(stack)))
    });
    add_columns(&mut table);
    let amount = Column::count("amount", "Amount").usual(0.0, 1e4);
    table.column(amount, |stack| Cell::int(stack, AMOUNT));
    table.row_action(Action::new("remove", "Remove"), remove);
    table
}

/// A row for each good in each building.
pub fn all_stacks() -> TableOf<Place, Place> {
    let rows = |root: &Place| root.all("savedBuildings/*/Inventory/*");
    let table = TableOf::of_places("goods", "In every building", rows);
    stack_table(table, |table| {
        table.column(Column::text("building", "Building"), |stack| {
            // The value has the index that ids use, and people count from 1.
            let (building, index) = (stack.owner()?, kit::position(stack.owner()?));
            let shown = format!("{} #{}", name(building), index + 1);
            Some(Cell::fixed(format!("{} #{index}", kind(building))).named(shown))
        });
    })
}

fn own_stacks() -> TableOf<Located, Place> {
    let rows = |building: &Located| Vec::from_iter(STACKS.elements(&building.place));
    let mut table = stack_table(TableOf::of_places("stock", "Goods", rows), |_| {});
    table.key(|stack| good_name(good_of(stack)));
    table.action(goods::add_action(), |building, good, draft| {
        let good = goods::parse_good(good)?;
        report!(draft, "Added 1 {}", good_name(good));
        add(draft, &building.place, good)
    });
    table
}

/// `29 Planks, 3 Firewood`, with the goods as `name_of` gives them.
fn list_goods(building: &Located, name_of: fn(i64) -> String) -> String {
    let stack = |stack: Place| format!("{} {}", amount_of(&stack), name_of(good_of(&stack)));
    Vec::from_iter(STACKS.elements(&building.place).map(stack)).join(", ")
}

/// A table of the buildings that `within` gives.
pub fn table<Owner: 'static>(within: fn(&Owner) -> Vec<Located>) -> TableOf<Owner, Located> {
    let mut table = TableOf::of_places("buildings", "Buildings", within);
    table.column(Column::text("kind", "Kind"), |building: &Located| {
        Cell::fixed(kind(&building.place)).named(name(&building.place))
    });
    table.detail(Column::text("name", "Name").optional(), custom_name);
    table.column(Column::text("goods", "Goods"), |building| {
        Cell::fixed(list_goods(building, good_spelling)).named(list_goods(building, good_name))
    });
    table.table(own_stacks());
    let put_out = Action::new("put-out", "Put out all fires");
    table.action(put_out, move |owner, _, draft| {
        let mut burning = within(owner);
        burning.retain(|building| building.place.is_true("onFire"));
        for Located { place, .. } in &burning {
            kit::set(draft, place, "onFire", false)?;
            kit::set(draft, place, "fireAmt", 0.0)?;
        }
        report!(draft, "Fires put out: {}", burning.len());
        Ok(())
    });
    table
}

pub fn describe(game: &mut Description) {
    let mut table = table(|root| Land::of(root).buildings());
    land::add_region_column(&mut table);
    table.on_map(Layer::new("Buildings", []), |building| {
        let stacks = STACKS.elements(&building.place);
        let goods = stacks.map(|stack| good_name(good_of(&stack)));
        Feature::at(land::on_map(&building.place, POSITION)).keywords(goods)
    });
    section(game, "buildings", "Buildings", &[BUILDINGS]).table(table);
}
