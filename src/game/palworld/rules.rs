//! What holds in every real world. Real worlds also have slots and handles that lead nowhere, and
//! states that no slot uses, so those break no rule. Nor does what no layout fitted.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    effigies, items, levels, pals,
    world::{self, CHARACTERS, GROUPS, INSTANCE, ITEM_CONTAINERS, PAL_CONTAINERS, UID},
};
use crate::{game::prelude::*, tree::mount};

pub fn check(root: &Place, findings: &mut Findings) {
    check_characters(root, findings);
    check_items(root, findings);
    for (name, file) in mount::files(root) {
        check_file(root, &name, &file, findings);
    }
    for file in world::files(root) {
        effigies::check(&file, findings);
    }
}

/// The key that a slot, a handle or an entry's key holds.
fn key_in(holder: &Place) -> Option<String> {
    Some(holder.text("PlayerUId")? + &holder.text("InstanceId")?)
}

fn check_characters(root: &Place, findings: &mut Findings) {
    // By container and index. A slot that no layout fitted has no key.
    let mut slots = FxHashMap::default();
    for container in root.all(&format!("{PAL_CONTAINERS}/*/value")) {
        let id = world::container_id(&container);
        let own: Vec<_> = container.each("Slots").collect();
        check_indexes(&container, &own, findings);
        for slot in own {
            let key = slot.field("RawData").and_then(|raw| key_in(&raw));
            slots.insert(format!("{id}{}", world::slot_index(&slot)), key);
        }
    }
    let (mut guilds, mut handles) = (FxHashSet::default(), FxHashSet::default());
    for guild in root.all(&format!("{GROUPS}/*/value/RawData")) {
        if guild.field("Members").is_some() {
            let id = kit::text(&guild, "Id");
            let keys = guild.each("Handles").filter_map(|handle| key_in(&handle));
            handles.extend(keys.map(|key| key + &id));
            guilds.insert(id);
        }
    }
    for character in root.each(CHARACTERS) {
        let Ok(parameters) = world::parameters(&character) else {
            continue;
        };
        let key = kit::text(&character, UID) + &kit::text(&character, INSTANCE);
        let name = || {
            let name = parameters.text("NickName").filter(|name| !name.is_empty());
            name.unwrap_or_else(|| tidy(&kit::text(&parameters, "CharacterID")))
        };
        let guild = kit::text(&character, world::GUILD_ID);
        if guilds.contains(&guild) && !handles.contains(&(key.clone() + &guild)) {
            let message = format!("{} is in a guild that does not list them.", name());
            findings.add("guild-handle", &character, message);
        }
        // A few real pals break this one.
        if levels::level(&parameters) != levels::level_by_experience(&character, &parameters) {
            let message = format!("{} has the experience of another level.", name());
            findings.add_if_new("level", &character, message);
        }
        if world::is_player(&parameters) {
            check_member(&character, &parameters, findings);
            continue;
        }
        let index = kit::index(&parameters, "SlotId/SlotIndex").unwrap_or_default();
        let slot = format!("{}{index}", kit::text(&parameters, pals::CONTAINER_ID));
        let is_held = slots
            .get(&slot)
            .is_some_and(|held| held.as_ref().is_none_or(|held| *held == key));
        if !is_held {
            let message = format!("{} is not in the slot that it names.", name());
            findings.add("pal-slot", &character, message);
        }
    }
}

fn check_member(player: &Place, parameters: &Place, findings: &mut Findings) {
    let Some(members) = world::guild_of(player).and_then(|guild| guild.field("Members")) else {
        return;
    };
    let name = kit::text(parameters, "NickName");
    match members.at(&format!("[PlayerUId={}]/Name", kit::text(player, UID))) {
        Some(listed) if kit::text(&listed, "") == name => {}
        Some(listed) => {
            let message = format!("{name} has another name in their guild.");
            findings.add_with_value("member-name", &listed, message, name);
        }
        None => {
            let message = format!("{name} is not among the members of their guild.");
            findings.add("guild-member", &members, message);
        }
    }
}

fn check_indexes(container: &Place, slots: &[Place], findings: &mut Findings) {
    let Some(size) = kit::index(container, "SlotNum") else {
        return;
    };
    let mut least = 0;
    for slot in slots {
        let index = world::slot_index(slot);
        if !(least..size).contains(&index) {
            let message = "A slot is repeated, out of order or beyond its container's size.";
            return findings.add("slot-index", slot, message);
        }
        least = index + 1;
    }
}

fn check_items(root: &Place, findings: &mut Findings) {
    let mut states = FxHashMap::default();
    let mut knows_all_states = true;
    for state in root.all(&format!("{}/*/RawData", items::STATES)) {
        knows_all_states &= state.field("Item").is_some();
        states.insert(kit::text(&state, "DynamicId"), state.text("Item"));
    }
    for entry in root.each(ITEM_CONTAINERS) {
        let Some(container) = entry.field("value") else {
            continue;
        };
        let slots: Vec<_> = container.each("Slots").collect();
        check_indexes(&container, &slots, findings);
        for slot in &slots {
            let Some(items::Stack { item, count, state }) = items::stack_in(slot) else {
                continue;
            };
            if !(1..=items::own_stack_size(&item).unwrap_or(i64::MAX)).contains(&count) {
                let message = format!("A slot holds {count} of {item}, which no stack has.");
                findings.add("item-count", slot, message);
            }
            // Taking it out shows a second slot with the same state too.
            let Some(state) = state.map(|id| states.remove(&id).flatten()) else {
                continue;
            };
            if knows_all_states && !state.is_some_and(|own| own.eq_ignore_ascii_case(&item)) {
                let message = format!("{item} has no entry of its own in DynamicItemSaveData.");
                findings.add("item-state", slot, message);
            }
        }
    }
}

/// A file may lack its character.
fn check_file(root: &Place, name: &str, file: &Place, findings: &mut Findings) {
    let Some(uid) = file.text("SaveData/PlayerUId") else {
        return;
    };
    let instance = kit::text(file, "SaveData/IndividualId/InstanceId");
    let in_world = root.text(&format!("{CHARACTERS}/[key.InstanceId={instance}]/{UID}"));
    if !name.eq_ignore_ascii_case(&world::file_name(&uid))
        || kit::text(file, "SaveData/IndividualId/PlayerUId") != uid
        || in_world.as_ref().is_some_and(|own| *own != uid)
    {
        let message = format!("{name}, its content and its character do not have one id.");
        findings.add("player-file", file, message);
    } else if in_world.is_none() && !world::players_with(root, &uid).is_empty() {
        let message = format!(
            "{name} is of another character than this world's player of that id, and perhaps of \
             another world."
        );
        findings.add("player-file", file, message);
    }
}
