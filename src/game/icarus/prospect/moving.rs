//! Moving a player or a grave. A save has no heights of the land, so the only places that are
//! sure to be above ground are those where something stands.

use crate::game::icarus::prelude::*;

const PLACES: &str = "places";
/// In centimetres.
const CLEARANCE: f32 = 100.0;

struct Destination {
    id: String,
    name: String,
    position: Position,
    /// Beds that nobody sleeps in are mostly those of mission buildings.
    is_unused: bool,
}

/// Stools and toilets have a bed's recorder too.
pub fn is_bed(actor: &Actor) -> bool {
    actor.kind == "Bed" && actor.item().contains("Bed")
}

fn destination(actor: &Actor, roster: &Roster) -> Option<Destination> {
    let (kind, name) = match actor.kind.as_str() {
        "Bed" if is_bed(actor) => ("bed", roster.bed_name(actor)),
        "Rocket" => ("dropship", roster.dropship_name(actor)),
        PLAYER => ("player", roster.owner_name(actor)),
        _ => return None,
    };
    if CharacterId::of_owner(actor).is_some_and(|owner| roster.has_left(&owner)) {
        return None;
    }
    Some(Destination {
        id: format!("{kind}-{}", actor.id()?),
        name,
        position: actor.position()?,
        is_unused: is_bed(actor) && roster.sleepers(actor).is_empty(),
    })
}

fn destinations(root: &Place) -> Vec<Destination> {
    let roster = Roster::of(root);
    let mut all = Vec::from_iter(actor::all(root).filter_map(|one| destination(&one, &roster)));
    all.order_by_key(|destination| destination.is_unused);
    all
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

pub fn move_to(holder: &Holder, place: &str, draft: &mut Draft) -> Result<()> {
    let mut destinations = destinations(draft.tree.root()).into_iter();
    let Some(mut destination) = destinations.find(|known| known.id == place) else {
        bail!(
            InvalidValue,
            "choose a bed, a dropship or a player of this prospect"
        );
    };
    destination.position.z += CLEARANCE;
    // A player's position is stored twice, and so is a grave's.
    for path in [TRANSLATION, "Location", "GravestoneData/LootBagPosition"] {
        destination.position.store(draft, holder.as_ref(), path)?;
    }
    report!(draft, "Moved {} to {}", holder.name, destination.name);
    Ok(())
}

pub fn column() -> Column {
    Column::text("position", "Position")
}

pub fn whereabouts(actor: &Actor) -> Option<String> {
    actor.position().map(Position::in_words)
}
