//! caption.sav: what the load menu shows of a slot.

use super::facts::{self, REGIONS};
use crate::{
    game::{CatalogueEntry, Cell, Column, Description, Picture},
    tree::Place,
};

pub const SCREENSHOT: &str = "CaptionData.ScreenShot";
const LOCATION: &str = "CaptionData.LocationName";
/// The year of a console whose clock was never set.
const NO_CLOCK: i64 = 1970;

pub fn date(root: &Place) -> Option<String> {
    let part = |name: &str| Some(root.number(&format!("CaptionData.Date.{name}"))? as i64);
    let (year, month, day) = (part("Year")?, part("Month")?, part("Day")?);
    let (hour, minute, second) = (part("Hour")?, part("Minute")?, part("Second")?);
    if year <= NO_CLOCK {
        return None;
    }
    Some(format!(
        "{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"
    ))
}

pub fn place_name(root: &Place) -> Option<String> {
    let id = root.text(LOCATION).filter(|id| !id.is_empty())?;
    Some(facts::region_name(&id).map(String::from).unwrap_or(id))
}

pub fn describe(game: &mut Description) {
    game.catalogue("places", "Places", &[], || {
        let regions = REGIONS.records();
        regions
            .map(|region| CatalogueEntry::new(region.id(), region.text("name")))
            .collect()
    });
    let mut menu = game.section("menu", "Load menu");
    menu.note("This file is only what the load menu shows. The game itself is in progress.sav.");
    menu.picture(|root| {
        Some(Picture {
            label: "The picture in the load menu".into(),
            path: root.at(SCREENSHOT)?.path(),
        })
    });
    menu.field(Column::text("date", "Saved"), |root| {
        date(root).map(Cell::fixed).unwrap_or_default()
    });
    menu.field(Column::text("place", "Place").catalogue("places"), |root| {
        Cell::at(root, LOCATION)
    });
    menu.field(Column::toggle("autosave", "Autosave"), |root| {
        Cell::at(root, "CaptionData.IsAutoSave")
    });
}
