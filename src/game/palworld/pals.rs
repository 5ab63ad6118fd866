//! Adding, cloning and removing pals. A pal is an entry among the characters, a slot of a container
//! and a handle in its guild, and all three hold its key.

use super::{
    health, items,
    world::{self, CHARACTERS, INSTANCE, ITEM_CONTAINERS, NIL, PAL_CONTAINERS, UID},
};
use crate::game::prelude::*;

pub const CONTAINER_ID: &str = "SlotId/ContainerId/ID";
/// A pal's own item containers: its equipment in early versions, and a merchant's stock.
const OWN_CONTAINERS: [&str; 2] = [EQUIPMENT, "ItemContainerId"];
const EQUIPMENT: &str = "EquipItemContainerId";
/// No party or base holds as many.
const SMALLEST_PALBOX: usize = 480;
const SPECIES_NAMES: &str = "palworld/pals/species";

pub fn describe(game: &mut Description) {
    game.extend_table("pals", |pals| {
        let action = Action::new("clone", "Clone")
            .note("The copy goes where this pal is, or into its owner's palbox if that is full.")
            .reports("Cloned");
        pals.row_action(action, clone);
        let action = Action::new("remove", "Remove")
            .guess("A job or an expedition that it was on still names it.")
            .reports("Removed");
        pals.row_action(action, remove);
    });
    if game.has_table_or_catalogue(SPECIES_NAMES) {
        game.extend_table("players", |players| {
            let action = Action::new("add-pal", "Add a pal")
                .picks("Species", SPECIES_NAMES)
                .note("It goes into the palbox, at level 1.")
                .guess("It has less than a caught pal, and the game must fill in the rest.");
            players.row_action(action, add);
        });
    }
}

fn is_filled(slot: &Place) -> bool {
    kit::text(slot, "RawData/InstanceId") != NIL
}

fn handle(uid: &str, instance: &str) -> Fields {
    Fields::new()
        .with("PlayerUId", uid)
        .with("InstanceId", instance)
}

fn guid(fields: Fields, name: &str, value: &str) -> Fields {
    fields.property(name, "StructProperty(Guid)", value)
}

fn with_container(fields: Fields, name: &str, id: &str) -> Fields {
    fields.structure(name, "PalContainerId", guid(Fields::new(), "ID", id))
}

fn handles(character: &Place) -> Result<Place> {
    let guild = world::guild_of(character);
    guild
        .ok_or_else(|| world::unknown_layout("the guild"))?
        .find("Handles")
}

/// A player's file names their palbox. Without it, one of their pals may be in there.
fn palbox(root: &Place, owner: &str) -> Result<Place> {
    let Some(player) = world::players_with(root, owner).pop() else {
        bail!(InvalidValue, "there is no room, and no owner with a palbox");
    };
    let container = |id: String| world::container(root, PAL_CONTAINERS, &id);
    let palbox_of = |pal: Place| {
        let own = world::parameters(&pal).ok()?;
        own.text("OwnerPlayerUId").filter(|uid| uid == owner)?;
        container(own.text(CONTAINER_ID)?).filter(|found| world::size(found) >= SMALLEST_PALBOX)
    };
    match world::player_data(&player) {
        Ok(data) => container(kit::text(&data, "PalStorageContainerId/ID"))
            .ok_or_else(|| error!(NotFound, "this world lacks the player's palbox")),
        Err(error) => root.each(CHARACTERS).find_map(palbox_of).ok_or(error),
    }
}

/// Adds a copy of a character under a new key, with a slot in `container` and a handle. It gives
/// the copy, and the `SlotId` that it must have.
fn enlist(
    draft: &mut Draft,
    source: &Place,
    uid: &str,
    container: &Place,
) -> Result<(Place, Fields)> {
    let root = kit::root_of(source);
    let Some(index) = world::free_index(container, is_filled) else {
        bail!(InvalidValue, "the palbox is full");
    };
    let Some(like) = world::any_slot(&root, PAL_CONTAINERS) else {
        bail!(
            Unsupported,
            "this world has no pal yet to show how it stores one. Catch one first"
        );
    };
    if like.at("RawData/InstanceId").is_none() {
        return Err(world::unknown_layout("a pal's slot"));
    }
    let is_used = |id: &str| {
        root.at(&format!("{CHARACTERS}/[key.InstanceId={id}]"))
            .is_some()
    };
    let key = handle(
        uid,
        &world::new_id(&root, &kit::text(source, INSTANCE), &is_used),
    );
    kit::push(draft, &handles(source)?, key.clone())?;
    let slot = Fields::new().with("RawData", key.clone());
    if world::stores_empty_slots(container) {
        kit::set(draft, container, &format!("Slots/{index}"), slot)?;
    } else {
        let slot = kit::copy_with(&like, slot.int("SlotIndex", index))?;
        world::insert_slot(draft, container, index, slot)?;
    }
    let copy = kit::copy_with(source, Fields::new().with("key", key))?;
    let pal = kit::push(draft, &kit::require(&root, CHARACTERS, "characters")?, copy)?;
    let place = with_container(
        Fields::new(),
        "ContainerId",
        &world::container_id(container),
    );
    let name = if world::is_early(source) {
        "SlotID"
    } else {
        "SlotId"
    };
    let place = Fields::new().structure(name, "PalCharacterSlotId", place.int("SlotIndex", index));
    Ok((pal, place))
}

/// The item container that a pal's property names.
fn own_container(parameters: &Place, name: &str) -> Option<Place> {
    let id = parameters.at(name)?.text("ID")?;
    world::container(&kit::root_of(parameters), ITEM_CONTAINERS, &id)
}

fn clone(pal: &Place, _: &str, draft: &mut Draft) -> Result<()> {
    let (root, parameters) = (kit::root_of(pal), world::parameters(pal)?);
    let own = world::container(&root, PAL_CONTAINERS, &kit::text(&parameters, CONTAINER_ID));
    let own = own.filter(|own| world::free_index(own, is_filled).is_some());
    // A base's workers have only former owners.
    let former = || parameters.each("OldOwnerPlayerUIds").last()?.text("");
    let owner = parameters.text("OwnerPlayerUId").or_else(former);
    let owner = owner.unwrap_or_default();
    let container = own.clone().map_or_else(|| palbox(&root, &owner), Ok)?;
    let (copy, mut fields) = enlist(draft, pal, &kit::text(pal, UID), &container)?;
    if own.is_none() {
        fields = guid(fields, "OwnerPlayerUId", &owner);
        report!(
            draft,
            "There was no room beside it, so the copy is in the palbox"
        );
    }
    for name in OWN_CONTAINERS {
        if let Some(items) = own_container(&parameters, name) {
            fields = with_container(fields, name, &items::add_empty_container(draft, &items)?);
        }
    }
    let parameters = world::parameters(&copy)?;
    if let Some(trip) = parameters.field("MapObjectConcreteInstanceIdAssignedToExpedition") {
        kit::remove(draft, &trip)?;
    }
    kit::put(draft, &parameters, fields)
}

/// The pal starts as a copy of the player, which has the world's versions and the player's guild.
fn add(player: &Place, species: &str, draft: &mut Draft) -> Result<()> {
    let (root, owner) = (kit::root_of(player), kit::text(player, UID));
    let (pal, slot) = enlist(draft, player, NIL, &palbox(&root, &owner)?)?;
    let skill = health::species(species).map_or("", |record| record.text("skill"));
    let skills: Vec<New> = match skill {
        "" => Vec::new(),
        _ => vec![format!("EPalWazaID::{skill}").into()],
    };
    let former = List::of_structs("OldOwnerPlayerUIds", "Guid");
    let mut fields = Fields::new()
        .name("CharacterID", species)
        .property(
            "Gender",
            "EnumProperty(EPalGenderType)",
            "EPalGenderType::Female",
        )
        .list(List::of("EquipWaza", "EnumProperty"), skills.clone())
        .list(former, vec![owner.as_str().into()]);
    if world::is_early(player) {
        fields = fields.list(List::of("MasteredWaza", "EnumProperty"), skills);
        let equipment_of = |other| own_container(&world::parameters(&other).ok()?, EQUIPMENT);
        if let Some(like) = root.each(CHARACTERS).find_map(equipment_of) {
            fields = with_container(
                fields,
                EQUIPMENT,
                &items::add_empty_container(draft, &like)?,
            );
        }
    }
    let parameters = world::parameters(&pal)?;
    kit::remove_all(draft, parameters.iter().collect())?;
    kit::put(draft, &parameters, guid(fields, "OwnerPlayerUId", &owner))?;
    kit::put(draft, &parameters, slot)?;
    report!(
        draft,
        "Added a pal to the palbox of {}",
        world::player_name(player)
    );
    health::heal(draft, &pal)
}

fn remove(pal: &Place, _: &str, draft: &mut Draft) -> Result<()> {
    let (root, parameters) = (kit::root_of(pal), world::parameters(pal)?);
    let instance = kit::text(pal, INSTANCE);
    let mut gone = handles(pal)?.all(&format!("*[InstanceId={instance}]"));
    let id = kit::text(&parameters, CONTAINER_ID);
    if let Some(container) = world::container(&root, PAL_CONTAINERS, &id) {
        for slot in container.each("Slots") {
            let held = slot.text("RawData/InstanceId");
            if held.ok_or_else(|| world::unknown_layout("a pal's slot"))? != instance {
                continue;
            }
            if world::stores_empty_slots(&container) {
                kit::set(draft, &slot, "RawData", handle(NIL, NIL))?;
            } else {
                gone.push(slot);
            }
        }
    }
    for name in OWN_CONTAINERS {
        let items = own_container(&parameters, name);
        gone.extend(items.and_then(|items| Some(items.parent()?.0.clone())));
    }
    gone.push(pal.clone());
    kit::remove_all(draft, gone)
}
