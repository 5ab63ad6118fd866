//! The table of regions.

use std::rc::Rc;

use super::{
    buildings, custom_name, goods,
    land::{BUILDINGS, LORDS, Land, NEAREST_CENTRE, REGIONS, Region, Sited, index_of, lord_name},
    section,
};
use crate::{
    bytes::Result,
    game::{Action, Cell, Column, Description, TableOf},
    tree::{Draft, Place},
};

const FULL_APPROVAL: f64 = 100.0;

struct Row {
    land: Rc<Land>,
    index: usize,
}

impl Row {
    fn region(&self) -> &Region {
        &self.land.regions[self.index]
    }

    fn buildings(&self) -> Vec<Sited> {
        let mut buildings = self.land.buildings();
        let is_this = |region: &Region| index_of(&region.place) == self.index;
        buildings.retain(|building| building.region().is_some_and(is_this));
        buildings
    }
}

fn rows(root: &Place) -> Option<Vec<Row>> {
    let land = Land::of(root);
    let row = |index| Row {
        land: land.clone(),
        index,
    };
    Some((0..land.regions.len()).map(row).collect())
}

fn please_all(root: &Place, draft: &mut Draft) -> Result<()> {
    let land = Land::of(root);
    let own: Vec<_> = land
        .regions
        .iter()
        .filter(|region| region.is_players())
        .collect();
    for region in &own {
        Cell::int(&region.place, "Approval").set(draft, &FULL_APPROVAL.into())?;
        Cell::int(&region.place, "publicOrder").set(draft, &FULL_APPROVAL.into())?;
    }
    draft
        .reports
        .push(format!("Regions at full approval and order: {}", own.len()));
    Ok(())
}

pub fn describe(game: &mut Description) {
    let mut table = TableOf::new("regions", "Regions", rows);
    table.title(|row| row.region().name());
    table.key(|row| row.region().name());
    table.path(|row| row.region().place.path());
    table.column(Column::text("name", "Name"), |row| {
        custom_name(&row.region().place)
    });
    table.column(Column::text("owner", "Owner"), |row| {
        match &row.region().lord {
            Some(lord) => Cell::fixed(lord_name(lord)).shown_at(lord),
            None => Cell::default(),
        }
    });
    let number = |property: &'static str| move |row: &Row| Cell::int(&row.region().place, property);
    let percent = |id, label| {
        Column::number(id, label)
            .usual(0.0, FULL_APPROVAL)
            .unit("%")
    };
    table.column(
        Column::number("wealth", "Wealth").usual(0.0, 1e6),
        number("regionalWealth"),
    );
    table.column(percent("approval", "Approval"), number("Approval"));
    table.column(
        Column::number("development-points", "Development points").usual(0.0, 100.0),
        number("devPoints"),
    );
    table.detail(
        percent("public-order", "Public order"),
        number("publicOrder"),
    );
    table.detail(Column::number("level", "Settlement level"), move |row| {
        number("settlementLv")(row).read_only()
    });
    table.detail(Column::number("families", "Families"), |row| {
        Cell::fixed(row.region().place.each("workerFamilies").count() as f64)
    });
    table.row_notes(|_| vec![NEAREST_CENTRE.into()]);
    table.table(goods::totals("goods", "Goods", Row::buildings));
    table.table(buildings::table(Row::buildings));
    table.action(
        Action::new("please", "Max approval in your regions")
            .guess("The game also keeps a memory of what pleased people, and may go by that."),
        |root, _, draft| please_all(root, draft),
    );
    section(game, "regions", "Regions", &[LORDS, REGIONS, BUILDINGS]).table(table);
}
