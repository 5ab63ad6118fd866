//! caption.sav: what the load menu shows of a slot.

use super::facts::{self, REGIONS};
use crate::game::{Picture, prelude::*};

pub const SCREENSHOT: &str = "CaptionData.ScreenShot";
const LOCATION: &str = "CaptionData.LocationName";
/// The year of a console whose clock was never set.
const NO_CLOCK: i64 = 1970;

pub fn date(root: &Place) -> Option<String> {
    let part = |name: &str| kit::whole(root, &format!("CaptionData.Date.{name}"));
    let (year, month, day) = (part("Year")?, part("Month")?, part("Day")?);
    let (hour, minute, second) = (part("Hour")?, part("Minute")?, part("Second")?);
    let date = format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}");
    (year > NO_CLOCK).then_some(date)
}

pub fn place_name(root: &Place) -> Option<String> {
    let id = root.text(LOCATION).filter(|id| !id.is_empty())?;
    Some(facts::region_name(&id).map(String::from).unwrap_or(id))
}

pub fn describe(game: &mut Description) {
    game.catalogue("places", "Places", &[], || {
        REGIONS.records().map(|region| region.entry(&[])).collect()
    });
    let mut menu = game.section("menu", "Load menu");
    menu.note("This file is only what the load menu shows. The game itself is in progress.sav.");
    menu.picture(|root| {
        Some(Picture {
            label: "The picture in the load menu".into(),
            path: root.at(SCREENSHOT)?.path(),
        })
    });
    menu.field(Column::text("date", "Saved"), date);
    menu.field_at(Column::text("place", "Place").catalogue("places"), LOCATION);
    menu.field_at(
        Column::toggle("autosave", "Autosave"),
        "CaptionData.IsAutoSave",
    );
}
