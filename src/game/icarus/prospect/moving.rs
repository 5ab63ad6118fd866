//! Moving a player or a grave. A save has no heights of the land, so the only places that are
//! sure to be above ground are those where something stands.

use super::{Roster, Who};
use crate::{
    bytes::{Order, Result, bail},
    game::{
        Action, CatalogueEntry, Cell, Description,
        icarus::actor::{self, Actor, Position, TRANSLATION},
    },
    tree::{Draft, Place},
};

const PLACES: &str = "places";
/// In centimetres.
const CLEARANCE: f32 = 100.0;

struct Destination {
    id: String,
    name: String,
    position: Position,
}

/// Stools and toilets have a bed's recorder too.
pub fn is_bed(actor: &Actor) -> bool {
    actor.kind == "Bed" && actor.text("StaticItemDataRowName").contains("Bed")
}

fn destinations(root: &Place) -> Vec<Destination> {
    let roster = Roster::of(root);
    let mut destinations = Vec::new();
    for actor in actor::all(root) {
        let (kind, name) = match actor.kind.as_str() {
            "Bed" if is_bed(&actor) => ("bed", roster.bed_name(&actor)),
            "Rocket" => ("dropship", roster.dropship_name(&actor)),
            "PlayerState" => ("player", roster.name_at(&actor.record, "PlayerCharacterID")),
            _ => continue,
        };
        let owners = ["PlayerCharacterID", "AssignedPlayerCharacterID"];
        let owner = owners.iter().find_map(|path| Who::at(&actor.record, path));
        if owner.is_some_and(|owner| roster.has_left(&owner)) {
            continue;
        }
        if let (Some(id), Some(position)) = (actor.id(), actor.position()) {
            let id = format!("{kind}-{id}");
            destinations.push(Destination { id, name, position });
        }
    }
    // Beds that nobody sleeps in are mostly those of mission buildings.
    destinations.order_by_key(|destination| destination.name == "Bed");
    destinations
}

pub fn add_catalogue(game: &mut Description) {
    game.catalogue_of_save(PLACES, "Places", &["Position"], |root| {
        let entry = |place: Destination| {
            CatalogueEntry::new(place.id, &place.name).fact(place.position.in_words())
        };
        destinations(root).into_iter().map(entry).collect()
    });
}

pub fn action() -> Action {
    Action::new("move", "Move").picks("Bed, dropship or player", PLACES).guess(
        "A save has no heights of the land, so this goes to a metre above the place you choose.",
    )
}

pub fn move_to(actor: &Actor, name: &str, place: &str, draft: &mut Draft) -> Result<()> {
    let destinations = destinations(draft.tree.root());
    let Some(destination) = destinations.iter().find(|known| known.id == place) else {
        bail!(
            InvalidValue,
            "choose a bed, a dropship or a player of this prospect"
        );
    };
    let mut position = destination.position;
    position.z += CLEARANCE;
    // A player's position is stored twice, and so is a grave's.
    for path in [TRANSLATION, "Location", "GravestoneData/LootBagPosition"] {
        position.store(&actor.record, path, draft)?;
    }
    draft
        .reports
        .push(format!("Moved {name} to {}", destination.name));
    Ok(())
}

pub fn position_cell(actor: Option<&Actor>) -> Cell {
    match actor.and_then(Actor::position) {
        Some(position) => Cell::fixed(position.in_words()),
        None => Cell::default(),
    }
}
