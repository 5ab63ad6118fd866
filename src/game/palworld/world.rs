//! Finding things in a world. A character is an entry of `CharacterSaveParameterMap`, and a
//! container is the value of an entry of its map.

use crate::{
    bytes::Error,
    codec::sha1_hex,
    format::unreal::{format_guid, parse_guid},
    game::prelude::*,
    tree::mount,
};

pub const CHARACTERS: &str = "worldSaveData/CharacterSaveParameterMap";
pub const PAL_CONTAINERS: &str = "worldSaveData/CharacterContainerSaveData";
pub const ITEM_CONTAINERS: &str = "worldSaveData/ItemContainerSaveData";
pub const GROUPS: &str = "worldSaveData/GroupSaveDataMap";

/// Below a character.
pub const UID: &str = "key/PlayerUId";
pub const INSTANCE: &str = "key/InstanceId";
pub const GUILD_ID: &str = "value/RawData/GroupId";

pub const NIL: &str = "00000000-0000-0000-0000-000000000000";

/// The properties of a character, or of a pal in a storage file.
pub fn parameters(character: &Place) -> Result<Place> {
    let own = character.at("value/RawData/SaveParameter");
    let found = own.or_else(|| character.field("SaveParameter"));
    found.ok_or_else(|| unknown_layout("this character"))
}

pub fn is_player(parameters: &Place) -> bool {
    parameters.is_true("IsPlayer")
}

/// Whether a character was stored before the game began to state versions. Its small numbers are
/// then integers and not bytes.
pub fn is_early(character: &Place) -> bool {
    let value = character.field("value");
    value.is_some_and(|value| value.field("CustomVersionData").is_none())
}

pub fn player_name(player: &Place) -> String {
    let name = parameters(player).ok().and_then(|own| own.text("NickName"));
    name.unwrap_or_else(|| kit::text(player, UID))
}

pub fn players_with(root: &Place, uid: &str) -> Vec<Place> {
    let mut characters = root.all(&format!("{CHARACTERS}/*[key.PlayerUId={uid}]"));
    characters.retain(|character| parameters(character).is_ok_and(|own| is_player(&own)));
    characters
}

/// `map` is `PAL_CONTAINERS` or `ITEM_CONTAINERS`.
pub fn container(root: &Place, map: &str, id: &str) -> Option<Place> {
    root.at(&format!("{map}/[key.ID={id}]/value"))
}

pub fn container_id(container: &Place) -> String {
    let entry = container.parent();
    entry.map_or_else(String::new, |(entry, _)| kit::text(entry, "key/ID"))
}

/// The first slot of any container of a map. A new slot is a copy of it, and so of its version.
pub fn any_slot(root: &Place, map: &str) -> Option<Place> {
    root.each(map).find_map(|entry| entry.at("value/Slots/0"))
}

/// The index of a slot in its container. Early pal slots go by their position.
pub fn slot_index(slot: &Place) -> usize {
    let stored = kit::index(slot, "SlotIndex").or_else(|| kit::index(slot, "RawData/SlotIndex"));
    stored.unwrap_or_else(|| kit::position(slot))
}

/// Early versions store a container's empty slots too. Later ones store only its size.
pub fn stores_empty_slots(container: &Place) -> bool {
    container.field("SlotNum").is_none()
}

pub fn size(container: &Place) -> usize {
    kit::index(container, "SlotNum").unwrap_or_else(|| container.each("Slots").count())
}

/// The lowest index that no filled slot has.
pub fn free_index(container: &Place, is_filled: fn(&Place) -> bool) -> Option<usize> {
    let filled = container.each("Slots").filter(is_filled);
    let mut used: Vec<_> = filled.map(|slot| slot_index(&slot)).collect();
    used.order_by_key(|index| *index);
    (0..size(container)).find(|index| used.binary_search(index).is_err())
}

/// Stores a slot in the order of the indexes.
pub fn insert_slot(draft: &mut Draft, container: &Place, index: usize, slot: New) -> Result<()> {
    let slots = kit::current(draft, container)?.find("Slots")?;
    let earlier = slots.iter().filter(|slot| slot_index(slot) < index).count();
    kit::insert(draft, &slots, earlier, slot).map(drop)
}

/// The decoded bytes of the guild that a character is in.
pub fn guild_of(character: &Place) -> Option<Place> {
    let id = character.text(GUILD_ID)?;
    let guild = kit::root_of(character).at(&format!("{GROUPS}/{id}/RawData"))?;
    guild.field("Handles").is_some().then_some(guild)
}

/// `5DE00645000000000000000000000000`, as in the names of a player's files.
pub fn file_stem(uid: &str) -> String {
    uid.replace('-', "").to_ascii_uppercase()
}

pub fn file_name(uid: &str) -> String {
    format!("Players/{}.sav", file_stem(uid))
}

/// The save's own root, and those of its attached files.
pub fn files(root: &Place) -> Vec<Place> {
    let attached = mount::files(root).into_iter().map(|(_, file)| file);
    attached.chain([root.clone()]).collect()
}

/// The `SaveData` of a player's file, which says which containers are theirs.
pub fn player_data(player: &Place) -> Result<Place> {
    let (name, wanted) = (player_name(player), file_name(&kit::text(player, UID)));
    let mut files = mount::files(&kit::root_of(player)).into_iter();
    let Some((_, file)) = files.find(|(name, _)| name.eq_ignore_ascii_case(&wanted)) else {
        bail!(
            NotFound,
            "this needs the file of {name}, {wanted}, which is not attached. Open the world's \
             whole folder"
        );
    };
    let is_theirs = file.text("SaveData/IndividualId/InstanceId") == player.text(INSTANCE)
        && file.text("SaveData/PlayerUId") == player.text(UID);
    if !is_theirs {
        bail!(
            InvalidValue,
            "{wanted} is not the file of {name}, but of another character or another world"
        );
    }
    file.find("SaveData")
}

/// An id that `is_used` does not know. It follows from the save, since edits are replayed, and from
/// the save's date, so that it is not that of something which has since left the world's file.
pub fn new_id(root: &Place, source: &str, is_used: &dyn Fn(&str) -> bool) -> String {
    let mut digits = kit::text(root, "Timestamp") + source;
    loop {
        digits = sha1_hex(digits.as_bytes());
        let id = format_guid(&parse_guid(&digits.as_bytes()[..32]).unwrap_or_default());
        if !is_used(&id) {
            return id;
        }
    }
}

pub fn unknown_layout(what: &str) -> Error {
    error!(
        Unsupported,
        "{what} is stored in a way that is not known, perhaps by a newer version of the game"
    )
}
