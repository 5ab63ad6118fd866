//! The other groups of survivors on the map.
//!
//! How they see the player is stored apart from them: `EnclaveRelationships` maps the player's
//! enclave id to `Entries`, which maps theirs to an attitude. Not every enclave has an entry.

use super::{
    bags::{self, Bag, Kind},
    library::Library,
    names,
    properties::{self, List, member, root_of},
    survivors, world,
};
use crate::{
    bytes::{Result, counted, error},
    game::{Action, Cell, Column, Description, TableOf},
    tree::{Draft, Place, Plain},
};

const RELATIONSHIPS: &str = "EnclaveRelationships";
const ATTITUDE: &str = "EEnclaveRelationship::";
const USUAL_PLAYER_ID: f64 = 1.0;
const NO_BENEFIT: &str = "An ally's benefit is stored apart, and is neither given nor taken.";

struct Enclave {
    place: Place,
    /// The `EnclaveCollection` that it is in.
    collection: Place,
    library: Library,
}

fn all(root: &Place) -> Vec<Enclave> {
    let mut all = Vec::new();
    for collection in world::at_home(root, "EnclaveCollection") {
        let library = Library::of(&collection);
        all.extend(collection.each("EnclaveSaves").map(|place| Enclave {
            place,
            collection: collection.clone(),
            library: library.clone(),
        }));
    }
    all
}

fn player_id(collection: &Place) -> f64 {
    root_of(collection)
        .number("CommunitySave/Enclave/ID")
        .unwrap_or(USUAL_PLAYER_ID)
}

fn value_for(owner: &Place, map: &str, key: f64) -> Option<Place> {
    owner
        .each(map)
        .find(|entry| entry.number("key") == Some(key))?
        .at("value")
}

fn stored_attitude(collection: &Place, id: f64) -> Option<Place> {
    let players = value_for(collection, RELATIONSHIPS, player_id(collection))?;
    value_for(&players, "Entries", id)
}

fn set_attitude(draft: &mut Draft, collection: &Place, id: f64, attitude: &Plain) -> Result<()> {
    let collection = properties::current(draft, collection)?;
    if let Some(stored) = stored_attitude(&collection, id) {
        return draft.set_plain(&stored.path(), attitude.clone());
    }
    let map_entry = |key: f64, value: &str| format!(r#"{{"key": {key}, "value": {value}}}"#);
    let (entries, entry) = (List::map("Entries"), map_entry(id, &attitude.to_json()));
    let player = player_id(&collection);
    match value_for(&collection, RELATIONSHIPS, player) {
        Some(players) => entries.push(draft, &players, &entry)?,
        None => {
            let players = properties::list(&[entries.with(&[entry])]);
            List::map(RELATIONSHIPS).push(draft, &collection, &map_entry(player, &players))?
        }
    };
    Ok(())
}

impl Enclave {
    fn attitude(&self) -> Cell {
        let Some(id) = self.place.number("ID") else {
            return Cell::default();
        };
        let collection = self.collection.clone();
        let cell = match stored_attitude(&collection, id) {
            Some(stored) => Cell::of(Some(stored)),
            None => Cell::fixed("").named("None yet").shown_at(&self.place),
        };
        let old = cell.value.clone();
        cell.setting(move |draft, attitude| {
            if *attitude == old {
                return Ok(());
            }
            set_attitude(draft, &collection, id, attitude)
        })
    }

    fn stock(&self) -> Option<Bag> {
        Some(Bag {
            owner: self.place.clone(),
            library: self.library.clone(),
            kind: Kind::Stock,
        })
    }
}

fn ally_all(root: &Place, draft: &mut Draft) -> Result<()> {
    let (all, allied) = (all(root), Plain::from(format!("{ATTITUDE}Allied")));
    if all.is_empty() {
        return Err(error!(NotFound, "there are no enclaves on this map"));
    }
    let mut changed = 0;
    for attitude in all.iter().map(Enclave::attitude) {
        if attitude.editable && attitude.value != allied {
            attitude.set(draft, &allied)?;
            changed += 1;
        }
    }
    draft.reports.push(format!(
        "Made allies of {changed} of {}",
        counted(all.len(), "enclave")
    ));
    Ok(())
}

fn members() -> TableOf<Enclave, Place> {
    let mut table = TableOf::of_places("people", "People", |enclave: &Enclave| {
        Some(enclave.place.each("SurvivorSaves").collect())
    });
    table.column(Column::text("name", "Name"), |survivor| {
        Cell::fixed(names::full_name(survivor))
    });
    table.column(Column::text("trade", "Fifth skill"), survivors::fifth_skill);
    table.column(Column::text("leader-type", "Leader type"), |survivor| {
        Cell::fixed(member(survivor, "LeaderTypeID"))
    });
    table
}

pub fn describe(game: &mut Description) {
    let mut table = TableOf::new("enclaves", "Enclaves", |root| Some(all(root)));
    table.path(|enclave| enclave.place.path());
    table.key(|enclave| names::shown_at(&enclave.place, "DisplayName"));
    table.column(Column::text("name", "Name"), |enclave| {
        names::cell(enclave.place.at("DisplayName"))
    });
    let attitudes = ["Allied", "Friendly", "Neutral", "Hostile"];
    table.column(
        Column::members("attitude", "Attitude", ATTITUDE, &attitudes).note(NO_BENEFIT),
        Enclave::attitude,
    );
    table.column(
        Column::number("influence", "Influence").usual(0.0, 9999.0),
        |enclave| Cell::int(&enclave.place, "Influence"),
    );
    table.column(Column::number("size", "People"), |enclave| {
        Cell::fixed(enclave.place.each("SurvivorSaves").count() as f64)
    });
    let mut flag = |id: &str, label: &str, property: &'static str| {
        table.detail(Column::toggle(id, label), move |enclave| {
            Cell::at(&enclave.place, property)
        });
    };
    flag("on-map", "Shown on the map", "bDisplayOnMap");
    flag(
        "hides-recruits",
        "Hides who can be recruited",
        "bHideRecruitability",
    );
    flag(
        "disbands",
        "Disbands when one is recruited",
        "bDisbandsOnAnyRecruit",
    );
    table.table(members());
    table.table(bags::table(
        "stock",
        "For trade",
        Kind::Stock,
        Enclave::stock,
    ));
    table.action(
        Action::new("ally", "Ally with all").note(NO_BENEFIT),
        |root, _, draft| ally_all(root, draft),
    );
    game.section("enclaves", "Enclaves").table(table);
}
