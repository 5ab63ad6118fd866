//! Which parts of a save each section is read from, so that one that could not be decoded is never
//! shown as empty.

use super::world::MAPS;
use crate::game::prelude::*;

/// Paths below the root, or below each map if they start with `/`.
type Sources = &'static [&'static str];

pub const SURVIVORS: Sources = &[
    "CommunitySave/Enclave/SurvivorSaves",
    "CommunitySave/Enclave/DeadSurvivors",
    "CommunitySave/Enclave/DepartedSurvivors",
    "CommunitySave/ItemLibrary/*",
    "LegacySave/LegacySurvivors",
    "LegacySave/SurvivorItemLibrary/*",
];
const LOCKER: Sources = &[
    "CommunitySave/Enclave/Inventory/Slots",
    "CommunitySave/ItemLibrary/*",
];
pub const VEHICLES: Sources = &["/VehicleCollection/*", "/VehicleCollection/ItemLibrary/*"];
pub const BASE: Sources = &[
    "CommunitySave/BaseSave/FacilitySlotSaves/*",
    "RadioSave/Availability",
];
const ENCLAVES: Sources = &["/EnclaveCollection/*", "/EnclaveCollection/ItemLibrary/*"];
pub const PLAGUE: Sources = &["/PlagueNodeCollection/*", "/InfestationCollection/*"];
pub const MISSIONS: Sources = &[
    "StorySave/ArcManagerSave/ActiveArcs",
    "StorySave/CompletedMissions",
    "/LooseMissionSaves",
];
pub const SITES: Sources = &["/SiteCollection/MapSiteSaves"];

pub fn is_unread(root: &Place, sources: Sources) -> bool {
    sources.iter().any(|path| match path.strip_prefix('/') {
        Some(on_map) => kit::is_unread(root, &format!("{MAPS}/{on_map}")),
        None => kit::is_unread(root, path),
    })
}

/// Refuses an action that reaches into other sections, if it could not do all that it says.
pub fn require(root: &Place, sources: &[Sources]) -> Result<()> {
    if sources.iter().any(|paths| is_unread(root, paths)) {
        let part = "a part of the save that could not be read";
        bail!(Unsupported, "this needs {part}");
    }
    Ok(())
}

/// The note for a survivor, vehicle or enclave that was read only in part.
pub fn row_notes(row: &impl AsRef<Place>) -> Vec<String> {
    let paths = ["*", "Inventory/Slots"];
    let is_unread = paths.iter().any(|path| kit::is_unread(row.as_ref(), path));
    Vec::from_iter(is_unread.then(|| "Part of this could not be read, and is not shown.".into()))
}

pub fn describe(game: &mut Description) {
    let sections = [
        ("survivors", SURVIVORS),
        ("", SURVIVORS),
        ("locker", LOCKER),
        ("vehicles", VEHICLES),
        ("base", BASE),
        ("enclaves", ENCLAVES),
        ("plague", PLAGUE),
        ("missions", MISSIONS),
    ];
    let why = "Some or all of this section could not be read, so it cannot be edited.";
    for (id, sources) in sections {
        if game.has_section(id) {
            let unread = move |root: &Place| is_unread(root, sources).then(|| why.into());
            game.section(id, "").requires(unread);
        }
    }
}
