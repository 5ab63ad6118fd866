//! The table of regions: the elements of `savedRegions`, each with the buildings nearest to it.

use super::{
    buildings, custom_name, goods,
    land::{self, BUILDINGS, LORDS, Land, Located, NEAREST_CENTRE, REGIONS, lord_name, lords_of},
    section,
};
use crate::game::prelude::*;

const FULL_APPROVAL: f64 = 100.0;

fn buildings_in(region: &Place) -> Vec<Located> {
    let mut buildings = Land::of(&kit::root_of(region)).buildings();
    let index = Some(kit::position(region));
    buildings.retain(|building| building.region().map(kit::position) == index);
    buildings
}

fn please_all(root: &Place, _: &str, draft: &mut Draft) -> Result<()> {
    let own: Vec<_> = root.each(REGIONS).filter(land::is_players).collect();
    for region in &own {
        Cell::int(region, "Approval").set(draft, &FULL_APPROVAL.into())?;
        Cell::int(region, "publicOrder").set(draft, &FULL_APPROVAL.into())?;
    }
    report!(draft, "Regions at full approval and order: {}", own.len());
    Ok(())
}

pub fn describe(game: &mut Description) {
    let regions = |root: &Place| Vec::from_iter(root.each(REGIONS));
    let mut table = TableOf::of_places("regions", "Regions", regions);
    table.title(land::region_name);
    table.key(land::region_name);
    table.column(Column::text("name", "Name"), custom_name);
    table.column(Column::text("owner", "Owner"), |region| {
        let lord = lords_of(region).next()?;
        Some(Cell::fixed(lord_name(&lord)).shown_at(&lord))
    });
    let int = |name| move |region: &Place| Cell::int(region, name);
    let up_to = |greatest, id, label| Column::count(id, label).usual(0.0, greatest);
    let percent = |id, label| up_to(FULL_APPROVAL, id, label).unit("%");
    table.column(up_to(1e6, "wealth", "Wealth"), int("regionalWealth"));
    table.column(percent("approval", "Approval"), int("Approval"));
    let points = up_to(100.0, "development-points", "Development points");
    table.column(points, int("devPoints"));
    table.detail(percent("public-order", "Public order"), int("publicOrder"));
    let level = Column::number("level", "Settlement level").read_only();
    table.detail(level, int("settlementLv"));
    let families = Column::number("families", "Families");
    table.detail(families, |region| region.each("workerFamilies").count());
    table.row_notes(|_| vec![NEAREST_CENTRE.into()]);
    table.table(goods::totals("goods", "Goods", buildings_in));
    table.table(buildings::table(buildings_in));
    let please = Action::new("please", "Max approval in your regions")
        .guess("The game also keeps a memory of what pleased people, and may go by that.");
    table.action(please, please_all);
    table.on_map(Layer::new("Regions", []).labelled(), |region| {
        let owner = lords_of(region).next().map(|lord| lord_name(&lord));
        Feature::at(land::on_map(region, "Center")).fact("Owner", owner)
    });
    section(game, "regions", "Regions", &[LORDS, REGIONS, BUILDINGS]).table(table);
}
