//! Giving a player another uid, as a co-op world needs when it moves to a server.
//!
//! A move exchanges two uids wherever either stands for a player, so it is a swap if both are in
//! use. The co-op host's uid also stands in two kinds of place where it means no player:
//!
//! - In the key of each pal that the host's game made. It becomes nil, as in a server's pals.
//! - As the builder of what grows in the world, and in the handles of wild pals. It stays.
//!
//! Its bytes, a 1 after twelve zeros, also occur thousands of times by chance.

use rustc_hash::FxHashSet;

use super::world::{self, CHARACTERS, GROUPS, INSTANCE, NIL, PAL_CONTAINERS, UID};
use crate::{
    format::unreal::{format_guid, parse_guid},
    game::prelude::*,
    tree::mount,
};

const HOST: &str = "00000000-0000-0000-0000-000000000001";
/// Holds one of two keys of a map while they change places.
const SPARE: &str = "ffffffff-ffff-ffff-ffff-ffffffffffff";
const OBJECTS: &str = "worldSaveData/MapObjectSaveData";

/// Where a player's uid stands below a `SaveParameter`, a guild, a map object, the world and a
/// player's file.
const IN_PARAMETERS: &[&str] = &[
    "OwnerPlayerUId",
    "OldOwnerPlayerUIds/*",
    "LastNickNameModifierPlayerUid",
    "SkinAppliedCharacterId",
];
const IN_GUILD: &[&str] = &[
    "AdminUId",
    "NamerUId",
    "Members/*/PlayerUId",
    "Markers/*/OwnerUId",
];
const IN_CONCRETE_MODEL: &[&str] = &[
    "RawData/LockUId",
    "RawData/WriterUId",
    "RawData/OwnerUId",
    "RawData/Trades/*/SellerUId",
    "ModuleMap/*/value/RawData/Players/*/PlayerUId",
];
const AS_KEY: &str =
    "worldSaveData/LevelObjectRecoverPartySaveData/*/value/PlayerLastUsedTimes/*/key";
const IN_FILE: &[&str] = &["SaveData/PlayerUId", "SaveData/IndividualId/PlayerUId"];

pub fn describe(players: &mut TableOf<Place, Place>) {
    let action = Action::new("move", "Move to another id")
        .asks("The new id: the name of the player's new file in Players")
        .note("If another player has that id, the two change places. Their files are renamed.")
        .guess(
            "No moved world was loaded in the game. The host's pals get a server's kind of key, \
             since others report that a server deletes them otherwise.",
        );
    players.row_action(action, move_player);
}

/// Takes a GUID, or the name or path of a player's file, which Windows copies in quotes.
fn parse_uid(input: &str) -> Result<String> {
    let name = input.trim().trim_matches('"').to_ascii_lowercase();
    let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    let digits = name.trim_end_matches(".sav").trim_end_matches("_dps");
    match parse_guid(digits.as_bytes()).map(|bytes| format_guid(&bytes)) {
        Some(uid) if uid == NIL || uid == SPARE => bail!(InvalidValue, "{uid} is no player's id"),
        Some(uid) => Ok(uid),
        None => bail!(
            InvalidValue,
            "expected the 32 hex digits that name a player's file, such as \
             1A2B3C4D000000000000000000000000.sav. A Steam id or a name will not do"
        ),
    }
}

fn move_player(player: &Place, input: &str, draft: &mut Draft) -> Result<()> {
    let (old, new) = (kit::text(player, UID), parse_uid(input)?);
    let (root, name) = (kit::root_of(player), world::player_name(player));
    if old == new {
        bail!(InvalidValue, "{name} has this id already");
    }
    let others = world::players_with(&root, &new);
    let movers = [world::players_with(&root, &old), others.clone()].concat();
    for mover in &movers {
        world::player_data(mover)?;
    }
    let mut plan = Plan {
        moves_host: movers.iter().any(|mover| kit::text(mover, UID) == HOST),
        uids: [old, new],
        ..Plan::default()
    };
    plan.search(&root, &movers)?;
    plan.carry_out(draft)?;

    let [old, new] = &plan.uids;
    report!(draft, "{name} now has the file {}", world::file_name(new));
    for other in others.iter().map(world::player_name) {
        report!(
            draft,
            "{other} had that id, and now has {}",
            world::file_name(old)
        );
    }
    if new != HOST && !new.ends_with(&NIL[8..]) {
        draft.warn("Every id that was seen ends in 24 zeros, and this one does not.".into());
    }
    if plan.unknown_places > 0 {
        let objects = counted(plan.unknown_places, "object");
        draft.warn(format!(
            "An id was left as it is in {objects} of an unknown kind."
        ));
    }
    Ok(())
}

/// What a move will change. All is found before anything is changed.
#[derive(Default)]
struct Plan {
    uids: [String; 2],
    moves_host: bool,
    /// The places that hold each of `uids`.
    holders: [Vec<Place>; 2],
    /// The instance ids of the pals whose key starts with the host's uid, if the host moves.
    hosted_pals: FxHashSet<String>,
    /// The places of that uid in those keys.
    pal_keys: Vec<Place>,
    /// The last word of that uid, where the key is in bytes that no layout describes.
    last_words: Vec<Place>,
    unknown_places: usize,
}

impl Plan {
    fn exchange(&mut self, owner: &Place, paths: &[&str]) {
        for place in paths.iter().flat_map(|path| owner.all(path)) {
            let uid = kit::text(&place, "");
            if let Some(side) = self.uids.iter().position(|own| *own == uid) {
                self.holders[side].push(place);
            }
        }
    }

    /// `key` has a `PlayerUId` and an `InstanceId`, and is a pal's.
    fn clear_key(&mut self, key: &Place) {
        let uid = key.field("PlayerUId").filter(|_| self.moves_host);
        if let Some(uid) = uid.filter(|uid| kit::text(uid, "") == HOST) {
            self.hosted_pals.insert(kit::text(key, "InstanceId"));
            self.pal_keys.push(uid);
        }
    }

    fn clear_reference(&mut self, key: &Place) {
        if self.hosted_pals.contains(&kit::text(key, "InstanceId")) {
            self.clear_key(key);
        }
    }

    fn search(&mut self, root: &Place, movers: &[Place]) -> Result<()> {
        for character in root.each(CHARACTERS) {
            let parameters = world::parameters(&character)?;
            self.exchange(&parameters, IN_PARAMETERS);
            if world::is_player(&parameters) {
                self.exchange(&character, &[UID]);
            } else {
                self.clear_key(&character.find("key")?);
            }
        }
        for slot in root.all(&format!("{PAL_CONTAINERS}/*/value/Slots/*/RawData")) {
            if slot.field("InstanceId").is_none() {
                return Err(world::unknown_layout("a pal's slot"));
            }
            self.clear_reference(&slot);
        }
        for group in root.each(GROUPS) {
            self.search_group(&group, movers)?;
        }
        for object in root.each(OBJECTS) {
            self.search_object(&object)?;
        }
        for job in root.all("worldSaveData/WorkSaveData/*/WorkAssignMap/*/value/RawData") {
            self.search_bytes(&job)?;
        }
        self.exchange(root, &[AS_KEY]);
        self.search_stores(root);
        Ok(())
    }

    fn search_group(&mut self, group: &Place, movers: &[Place]) -> Result<()> {
        let is_theirs = |mover: &Place| mover.text(world::GUILD_ID) == group.text("key");
        let is_guild = kit::member(group, "value/GroupType") == "Guild";
        if !is_guild && !movers.iter().any(is_theirs) {
            return Ok(());
        }
        let guild = group
            .at("value/RawData")
            .filter(|raw| raw.field("Members").is_some());
        let guild = guild.ok_or_else(|| world::unknown_layout("a guild"))?;
        self.exchange(&guild, IN_GUILD);
        for handle in guild.each("Handles") {
            let instance = handle.text("InstanceId");
            if movers.iter().any(|mover| mover.text(INSTANCE) == instance) {
                self.exchange(&handle, &["PlayerUId"]);
            } else {
                self.clear_reference(&handle);
            }
        }
        Ok(())
    }

    fn search_object(&mut self, object: &Place) -> Result<()> {
        let model = object
            .at("Model/RawData")
            .filter(|raw| raw.field("BuilderUId").is_some());
        let model = model.ok_or_else(|| world::unknown_layout("a building"))?;
        if kit::text(&model, "BuilderUId") != HOST || kit::text(&model, "GroupId") != NIL {
            self.exchange(&model, &["BuilderUId"]);
        }
        let Some(concrete) = object.field("ConcreteModel") else {
            return Ok(());
        };
        self.exchange(&concrete, IN_CONCRETE_MODEL);
        match concrete.field("RawData") {
            Some(raw) if raw.field("Id").is_none() => self.search_bytes(&raw),
            _ => Ok(()),
        }
    }

    /// A pal's whole key is long enough to search for. So is any uid but the host's, which is only
    /// counted, since what it means there is not known.
    fn search_bytes(&mut self, raw: &Place) -> Result<()> {
        let bytes = raw.bytes()?;
        let stored = |uid: &str| parse_guid(uid.as_bytes()).unwrap_or_default();
        let host = stored(HOST);
        for (offset, key) in bytes.windows(2 * host.len()).enumerate() {
            if let ([uid, instance], _) = key.as_chunks()
                && *uid == host
                && self.hosted_pals.contains(&format_guid(instance))
            {
                self.last_words
                    .push(raw.find(&format!("$u32@{}", offset + 12))?);
            }
        }
        let old = stored(&self.uids[0]);
        if old != host && bytes.windows(old.len()).any(|window| window == old) {
            self.unknown_places += 1;
        }
        Ok(())
    }

    /// Pals that are not among the characters, and the attached files.
    fn search_stores(&mut self, root: &Place) {
        let lost = "worldSaveData/CharacterParameterStorageSaveData/StoredParameterInfoSaveData";
        let mut stored: Vec<_> = root.each(lost).collect();
        for (_, file) in mount::files(root) {
            self.exchange(&file, IN_FILE);
            stored.extend(file.each("SaveParameterArray"));
        }
        for pal in stored {
            self.exchange(&pal, &["LostPlayerUId"]);
            let in_bytes = pal.at("SaveParameter/RawData/SaveParameter");
            if let Some(parameters) = in_bytes.or_else(|| pal.field("SaveParameter")) {
                self.exchange(&parameters, IN_PARAMETERS);
            }
            pal.field("InstanceId").inspect(|key| self.clear_key(key));
        }
        for egg in root.all("worldSaveData/DynamicItemSaveData/*/RawData/Object/SaveParameter") {
            self.exchange(&egg, IN_PARAMETERS);
        }
        for key in root.each("worldSaveData/InLockerCharacterInstanceIDArray") {
            self.clear_key(&key);
        }
    }

    fn carry_out(&self, draft: &mut Draft) -> Result<()> {
        let [old, new] = &self.uids;
        let is_key = |place: &&Place| place.step() == "key";
        for key in self.holders[1].iter().filter(is_key) {
            kit::replace(draft, key, SPARE)?;
        }
        let changes = [
            (&self.holders[0], &**new),
            (&self.holders[1], old),
            (&self.pal_keys, NIL),
        ];
        for (places, uid) in changes {
            for place in places {
                kit::replace(draft, place, uid)?;
            }
        }
        for word in &self.last_words {
            kit::replace(draft, word, 0)?;
        }
        for file in kit::root(draft).each(mount::FILES) {
            let name = kit::text(&file, mount::NAME).to_ascii_uppercase();
            for (from, to) in [(old, new), (new, old)] {
                if let Some((_, ending)) = name.split_once(&world::file_stem(from)) {
                    let (stem, ending) = (world::file_stem(to), ending.to_ascii_lowercase());
                    kit::set(draft, &file, mount::NAME, format!("Players/{stem}{ending}"))?;
                }
            }
        }
        Ok(())
    }
}
