//! The other groups of survivors on the map.
//!
//! How they see the player is stored apart from them: `EnclaveRelationships` maps the player's
//! enclave id to `Entries`, which maps theirs to an attitude. Not every enclave has an entry.

use super::holder::{Holder, Kind};
use super::{inventory, library::Library, names, skills, sources, world};
use crate::game::prelude::*;

// This engine's tags do not say what a map holds.
const RELATIONSHIPS: List = List::typed("EnclaveRelationships", "MapProperty");
const ENTRIES: List = List::typed("Entries", "MapProperty");
const ATTITUDES: [&str; 4] = ["Allied", "Friendly", "Neutral", "Hostile"];
const ALLIED: &str = "EEnclaveRelationship::Allied";
const USUAL_PLAYER_ID: i64 = 1;
const NO_BENEFIT: &str = "An ally's benefit is stored apart, and is neither given nor taken.";

fn all(root: &Place) -> Vec<Holder> {
    let Some(collection) = world::at_home(root, "EnclaveCollection").pop() else {
        return Vec::new();
    };
    let enclaves = collection.all("EnclaveSaves/*");
    Holder::each(enclaves, &Library::of(&collection), Kind::Enclave)
}

fn attitude(enclave: &Holder) -> Cell {
    let Some(id) = kit::whole(&enclave.place, "ID") else {
        return Cell::default();
    };
    let collection = enclave.library.owner.clone();
    let player = kit::whole(&kit::root_of(&collection), "CommunitySave/Enclave/ID");
    let player = player.unwrap_or(USUAL_PLAYER_ID);
    let players_path = format!("{}/={player}", RELATIONSHIPS.name);
    if let Some(stored) = collection.at(&format!("{players_path}/Entries/={id}")) {
        return Cell::of(stored);
    }
    let cell = Cell::fixed("").named("None yet").shown_at(&enclave.place);
    cell.changing(move |draft, attitude| {
        let players = match kit::current(draft, &collection)?.at(&players_path) {
            Some(players) => players,
            None => {
                let entry = Fields::entry(player, Fields::new());
                RELATIONSHIPS
                    .push(draft, &collection, entry)?
                    .find("value")?
            }
        };
        ENTRIES.push(draft, &players, Fields::entry(id, attitude))?;
        Ok(())
    })
}

fn ally_all(root: &Place, draft: &mut Draft) -> Result<()> {
    let attitudes: Vec<_> = all(root).iter().map(attitude).collect();
    if attitudes.is_empty() {
        bail!(NotFound, "there are no enclaves on this map");
    }
    change_each(
        draft,
        ("Made allies of", "enclave"),
        &attitudes,
        |attitude| attitude.editable && attitude.value != ALLIED.into(),
        |attitude, draft| attitude.set(draft, &ALLIED.into()),
    )
}

fn members() -> TableOf<Holder, Place> {
    let rows = |enclave: &Holder| enclave.place.all("SurvivorSaves/*");
    let mut table = TableOf::of_places("people", "People", rows);
    table.column(Column::text("name", "Name"), names::full_name);
    table.column(Column::text("trade", "Fifth skill"), skills::fifth);
    let leader = Column::text("leader-type", "Leader type");
    table.column(leader, |survivor| kit::member(survivor, "LeaderTypeID"));
    table
}

pub fn describe(game: &mut Description) {
    let mut table = TableOf::of_places("enclaves", "Enclaves", all);
    table.row_notes(sources::row_notes);
    table.key(|row| names::shown(&row.place, "DisplayName"));
    let name = Column::text("name", "Name");
    table.column(name, |row| names::cell(&row.place, "DisplayName"));
    let column = Column::members("attitude", "Attitude", "EEnclaveRelationship::", &ATTITUDES);
    table.column(column.note(NO_BENEFIT), attitude);
    let influence = Column::count("influence", "Influence").usual(0.0, 9999.0);
    table.column(influence, |row| Cell::int(&row.place, "Influence"));
    let size = Column::count("size", "People");
    table.column(size, |row| row.place.each("SurvivorSaves").count());
    let on_map = Column::toggle("on-map", "Shown on the map");
    table.detail_at(on_map, "bDisplayOnMap");
    let hides = Column::toggle("hides-recruits", "Hides who can be recruited");
    table.detail_at(hides, "bHideRecruitability");
    let disbands = Column::toggle("disbands", "Disbands when one is recruited");
    table.detail_at(disbands, "bDisbandsOnAnyRecruit");
    table.table(members());
    table.table(inventory::of_row("stock", "For trade", Kind::Enclave));
    let ally = Action::new("ally", "Ally with all").note(NO_BENEFIT);
    table.action(ally, |root, _, draft| ally_all(root, draft));
    game.section("enclaves", "Enclaves").table(table);
}
