//! The tables of buildings.

use super::{
    custom_name,
    land::{self, Land, Sited},
    section,
    stock::{self, AMOUNT, NEW_STACK, STACKS, amount_of, good_name, good_of},
};
use crate::{
    bytes::Result,
    game::{Action, Cell, Column, DataTable, Description, TableOf, data_table, tidy},
    tree::{Draft, Place},
};

static BUILDINGS: DataTable = data_table!("manor-lords/buildings.tsv");

pub fn spelling(building: &Place) -> String {
    stock::spelling(
        &BUILDINGS,
        building.number("bType").unwrap_or_default() as i64,
    )
}

pub fn name(building: &Place) -> String {
    tidy(&spelling(building))
}

/// A new village has only its supplies.
pub fn is_store(building: &Place) -> bool {
    let kind = spelling(building);
    kind.starts_with("Storehouse") || kind == "Supplies"
}

/// `29 Planks, 3 Firewood`, with the goods as `name_of` gives them.
fn list_goods(building: &Place, name_of: fn(i64) -> String) -> String {
    let stack = |stack: Place| format!("{} {}", amount_of(&stack), name_of(good_of(&stack)));
    building
        .each(STACKS)
        .map(stack)
        .collect::<Vec<_>>()
        .join(", ")
}

/// What the tables whose rows are stacks share.
pub fn describe_stacks<Owner: 'static>(table: &mut TableOf<Owner, Place>) {
    table.column(
        Column::number("amount", "Amount").usual(0.0, 1e4),
        |stack| Cell::int(stack, AMOUNT),
    );
    table.row_action(Action::new("remove", "Remove"), |stack, _, draft| {
        let name = good_name(good_of(stack));
        draft
            .reports
            .push(format!("Removed {} {name}", amount_of(stack)));
        stock::remove(draft, stack)
    });
}

fn stock_table() -> TableOf<Sited, Place> {
    let mut table = TableOf::of_places("stock", "Goods", |building: &Sited| {
        Some(building.place.each(STACKS).collect())
    });
    table.key(|stack| good_name(good_of(stack)));
    table.column(Column::text("good", "Good"), |stack| {
        stock::good_cell(good_of(stack))
    });
    describe_stacks(&mut table);
    table.action(
        Action::new("add", "Add a good")
            .picks("Good", "goods")
            .guess(NEW_STACK),
        |building, good, draft| {
            let good = stock::parse_good(good)?;
            draft.reports.push(format!("Added 1 {}", good_name(good)));
            stock::add(draft, &building.place, good)
        },
    );
    table
}

fn put_out_fires(buildings: &[Sited], draft: &mut Draft) -> Result<()> {
    let mut fires = 0;
    for Sited { place, .. } in buildings
        .iter()
        .filter(|building| building.place.is_true("onFire"))
    {
        Cell::at(place, "onFire").set(draft, &false.into())?;
        Cell::at(place, "fireAmt").set_if_there(draft, &0.0.into())?;
        fires += 1;
    }
    draft.reports.push(format!("Fires put out: {fires}"));
    Ok(())
}

/// A table of the buildings that `within` gives.
pub fn table<Owner: 'static>(within: fn(&Owner) -> Vec<Sited>) -> TableOf<Owner, Sited> {
    let mut table = TableOf::new("buildings", "Buildings", move |owner| Some(within(owner)));
    table.path(|building| building.place.path());
    table.column(Column::text("kind", "Kind"), |building| {
        Cell::fixed(spelling(&building.place)).named(name(&building.place))
    });
    table.detail(Column::text("name", "Name").optional(), |building| {
        custom_name(&building.place)
    });
    table.column(Column::text("goods", "Goods"), |building| {
        Cell::fixed(list_goods(&building.place, stock::good_spelling))
            .named(list_goods(&building.place, good_name))
    });
    table.table(stock_table());
    table.action(
        Action::new("put-out", "Put out all fires"),
        move |owner, _, draft| put_out_fires(&within(owner), draft),
    );
    table
}

pub fn describe(game: &mut Description) {
    let mut table = table(|root| Land::of(root).buildings());
    table.column(Column::text("region", "Nearest region"), |building| {
        Cell::fixed(building.region_name())
    });
    section(game, "buildings", "Buildings", &[land::BUILDINGS]).table(table);
}
