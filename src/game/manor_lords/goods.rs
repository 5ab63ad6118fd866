//! Totals of each good, over several buildings.

use std::collections::BTreeMap;

use super::{
    buildings,
    land::{BUILDINGS, LORDS, Land, NEAREST_CENTRE, REGIONS, Sited, index_of},
    section,
    stock::{self, AMOUNT, NEW_STACK, STACKS, amount_of, good_name, good_of},
};
use crate::{
    bytes::{Order, Result, bail, counted, error},
    game::{Action, Cell, Column, Description, TableOf, expect_number, kit},
    tree::{Draft, Place},
};

pub struct Total {
    good: i64,
    /// The largest first.
    stacks: Vec<Place>,
}

impl Total {
    /// By name.
    fn all_in(buildings: &[Sited]) -> Vec<Self> {
        let mut by_good = BTreeMap::<i64, Vec<Place>>::new();
        for stack in buildings
            .iter()
            .flat_map(|building| building.place.each(STACKS))
        {
            by_good.entry(good_of(&stack)).or_default().push(stack);
        }
        let mut totals = Vec::new();
        for (good, mut stacks) in by_good {
            stacks.order_by_key(|stack| -amount_of(stack) as i64);
            totals.push(Self { good, stacks });
        }
        totals.order_by_key(|total| good_name(total.good));
        totals
    }

    fn amount(&self) -> f64 {
        self.stacks.iter().map(amount_of).sum()
    }

    fn cell(&self) -> Cell {
        let (stacks, old) = (self.stacks.clone(), self.amount());
        Cell::fixed(old).setting(move |draft, value| {
            let wanted = expect_number(value)?;
            spread(draft, &stacks, wanted - old)
        })
    }
}

/// More goes to the first stack. Less is taken from each in turn.
fn spread(draft: &mut Draft, stacks: &[Place], mut difference: f64) -> Result<()> {
    for stack in stacks {
        if difference == 0.0 {
            break;
        }
        let old = amount_of(stack);
        let new = (old + difference).max(0.0);
        Cell::int(stack, AMOUNT).set(draft, &new.into())?;
        difference -= new - old;
    }
    Ok(())
}

/// Adds one of a good where some already is, or else to a storehouse.
fn add(buildings: &[Sited], good: i64, draft: &mut Draft) -> Result<()> {
    let places = || buildings.iter().map(|building| &building.place);
    let has_it = |building: &&Place| building.each(STACKS).any(|stack| good_of(&stack) == good);
    let is_store = |building: &&Place| buildings::is_store(building);
    let building = places().find(has_it).or_else(|| places().find(is_store));
    let building =
        building.ok_or_else(|| error!(NotFound, "there is no storehouse to put it in"))?;
    draft.reports.push(format!(
        "Added 1 {} to {}",
        good_name(good),
        buildings::name(building)
    ));
    stock::add(draft, building, good)
}

fn top_up(buildings: &[Sited], input: &str, draft: &mut Draft) -> Result<()> {
    let Ok(least) = input.trim().parse::<u32>() else {
        bail!(InvalidValue, "expected a whole number, such as 100");
    };
    let (totals, least) = (Total::all_in(buildings), f64::from(least));
    let mut raised = 0;
    for total in totals.iter().filter(|total| total.amount() < least) {
        total.cell().set(draft, &least.into())?;
        raised += 1;
    }
    draft.reports.push(format!(
        "Raised {raised} of {} to {least}",
        counted(totals.len(), "good")
    ));
    Ok(())
}

/// A table of the goods in the buildings that `within` gives.
pub fn totals<Owner: 'static>(
    id: &str,
    label: &str,
    within: fn(&Owner) -> Vec<Sited>,
) -> TableOf<Owner, Total> {
    let mut table = TableOf::new(id, label, move |owner| Some(Total::all_in(&within(owner))));
    table.key(|total| good_name(total.good));
    table.path(|total| total.stacks.first().map(Place::path).unwrap_or_default());
    table.column(Column::text("good", "Good"), |total| {
        Cell::fixed(good_name(total.good))
    });
    table.column(
        Column::count("amount", "Amount")
            .usual(0.0, 1e5)
            .note("More goes to the building that has the most."),
        Total::cell,
    );
    table.column(Column::number("buildings", "In buildings"), |total| {
        Cell::fixed(total.stacks.len() as f64)
    });
    table.action(
        Action::new("add", "Add a good")
            .picks("Good", "goods")
            .guess(NEW_STACK),
        move |owner, good, draft| add(&within(owner), stock::parse_good(good)?, draft),
    );
    table.action(
        Action::new("top-up", "Top up every good").asks("The least amount of each"),
        move |owner, least, draft| top_up(&within(owner), least, draft),
    );
    table
}

fn players_buildings(root: &Place) -> Vec<Sited> {
    let mut buildings = Land::of(root).buildings();
    buildings.retain(Sited::is_in_players_region);
    buildings
}

/// A row for each good in each building.
fn stacks() -> TableOf<Place, Place> {
    let mut table = TableOf::of_places("goods", "In every building", |root: &Place| {
        Some(
            root.each(BUILDINGS)
                .flat_map(|building| building.each(STACKS))
                .collect(),
        )
    });
    table.column(Column::text("good", "Good"), |stack| {
        stock::good_cell(good_of(stack))
    });
    table.column(Column::text("building", "Building"), |stack| {
        let Some(building) = stack.owner() else {
            return Cell::default();
        };
        // The value has the index that ids use, and people count from 1.
        let index = index_of(building);
        Cell::fixed(format!("{} #{index}", buildings::spelling(building))).named(format!(
            "{} #{}",
            buildings::name(building),
            index + 1
        ))
    });
    buildings::describe_stacks(&mut table);
    table
}

pub fn describe(game: &mut Description) {
    game.catalogue("goods", "Goods", &[], stock::catalogue);
    let mut section = section(game, "goods", "Goods", &[LORDS, REGIONS, BUILDINGS]);
    section.notes(|root| {
        let is_unread = |building: Place| kit::is_unread(&building, STACKS);
        let note = "The goods of some buildings could not be read, and are not counted.";
        Vec::from_iter(root.each(BUILDINGS).any(is_unread).then(|| note.into()))
    });
    section.note(NEAREST_CENTRE);
    section.table(totals("totals", "In your regions", players_buildings));
    section.table(stacks());
}
