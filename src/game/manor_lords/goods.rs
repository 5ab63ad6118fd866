//! Goods, and their totals over several buildings. A stack is a good's number, `Type`, and `amt`.

use std::collections::BTreeMap;

use super::{
    buildings::{self, STACKS},
    land::{LORDS, Land, Located, NEAREST_CENTRE, REGIONS, only_players},
    section, spelling,
};
use crate::game::prelude::*;

static GOODS: DataTable = data_table!("manor-lords/goods.tsv");

pub const AMOUNT: &str = "amt";

pub fn good_of(stack: &Place) -> i64 {
    kit::number(stack, "Type") as i64
}

pub fn amount_of(stack: &Place) -> f64 {
    kit::number(stack, AMOUNT)
}

pub fn good_spelling(good: i64) -> String {
    spelling(&GOODS, good)
}

pub fn good_name(good: i64) -> String {
    match GOODS.find(&good.to_string()).map(|one| one.text("name")) {
        Some("") | None => tidy(&good_spelling(good)),
        Some(name) => name.into(),
    }
}

fn catalogue() -> Vec<CatalogueEntry> {
    let goods = GOODS.records().filter(|good| !good.text("name").is_empty());
    let mut entries: Vec<_> = goods.map(|good| good.entry(&[])).collect();
    entries.order_by(|one, other| one.name.cmp(&other.name));
    entries
}

pub fn add_action() -> Action {
    Action::new("add", "Add a good")
        .picks("Good", "goods")
        .guess("No real save shows which goods a building may hold, or how many.")
}

/// The good that the catalogue gave, or that the user gave by its number.
pub fn parse_good(input: &str) -> Result<i64> {
    match input.parse::<u16>() {
        Ok(good) if good > 0 => Ok(good.into()),
        _ => bail!(InvalidValue, "no good is called \"{input}\""),
    }
}

#[derive(Clone)]
pub struct Total {
    name: String,
    /// The largest first.
    stacks: Vec<Place>,
}

impl Total {
    /// By name.
    fn all_in(buildings: &[Located]) -> Vec<Self> {
        let mut by_good = BTreeMap::<i64, Vec<Place>>::new();
        for stack in buildings.iter().flat_map(|one| STACKS.elements(&one.place)) {
            by_good.entry(good_of(&stack)).or_default().push(stack);
        }
        let mut totals = Vec::new();
        for (good, mut stacks) in by_good {
            stacks.order_by_key(|stack| -amount_of(stack) as i64);
            let name = good_name(good);
            totals.push(Self { name, stacks });
        }
        totals.order_by(|one, other| one.name.cmp(&other.name));
        totals
    }

    fn amount(&self) -> f64 {
        self.stacks.iter().map(amount_of).sum()
    }

    /// More goes to the first stack. Less is taken from each in turn.
    fn set(&self, draft: &mut Draft, wanted: f64) -> Result<()> {
        let mut difference = wanted - self.amount();
        for stack in &self.stacks {
            if difference == 0.0 {
                break;
            }
            let new = (amount_of(stack) + difference).max(0.0);
            Cell::int(stack, AMOUNT).set(draft, &new.into())?;
            difference -= new - amount_of(stack);
        }
        Ok(())
    }
}

/// Adds one of a good where some already is, or else to a storehouse.
fn add(draft: &mut Draft, candidates: &[Located], good: i64) -> Result<()> {
    let places = || candidates.iter().map(|building| &building.place);
    let holder = places().find(|one| buildings::stack_of(one, good).is_some());
    let Some(building) = holder.or_else(|| places().find(|one| buildings::is_store(one))) else {
        bail!(NotFound, "there is no storehouse to put it in");
    };
    let name = buildings::name(building);
    report!(draft, "Added 1 {} to {name}", good_name(good));
    buildings::add(draft, building, good)
}

/// A table of the goods in the buildings that `within` gives.
pub fn totals<Owner: 'static>(
    id: &str,
    label: &str,
    within: fn(&Owner) -> Vec<Located>,
) -> TableOf<Owner, Total> {
    let mut table = TableOf::new(id, label, move |owner| Some(Total::all_in(&within(owner))));
    table.key(|total| total.name.clone());
    table.path(|total| total.stacks.first().map(Place::path).unwrap_or_default());
    table.column(Column::text("good", "Good"), |total| total.name.clone());
    let amount = Column::count("amount", "Amount").usual(0.0, 1e5);
    let amount = amount.note("More goes to the building that has the most.");
    table.column(amount, |total| {
        let (cell, total) = (Cell::fixed(total.amount()), total.clone());
        cell.setting(move |draft, wanted| total.set(draft, expect_number(wanted)?))
    });
    let count = Column::number("buildings", "In buildings");
    table.column(count, |total| total.stacks.len());
    table.action(add_action(), move |owner, good, draft| {
        add(draft, &within(owner), parse_good(good)?)
    });
    let top_up = Action::new("top-up", "Top up every good");
    let top_up = top_up.asks_count("The least amount of each", 0, i32::MAX as u32);
    table.action(top_up, move |owner, least, draft| {
        let least: f64 = least.parse().unwrap_or_default();
        let mut low = Total::all_in(&within(owner));
        let all = counted(low.len(), "good");
        low.retain(|total| total.amount() < least);
        report!(draft, "Raised {} of {all} to {least}", low.len());
        low.iter().try_for_each(|total| total.set(draft, least))
    });
    table
}

pub fn describe(game: &mut Description) {
    game.catalogue("goods", "Goods", &[], catalogue);
    let mut section = section(
        game,
        "goods",
        "Goods",
        &[LORDS, REGIONS, "savedBuildings/*/Inventory"],
    );
    section.note(NEAREST_CENTRE);
    let own = |root: &Place| only_players(Land::of(root).buildings());
    section.table(totals("totals", "In your regions", own));
    section.table(buildings::all_stacks());
}
