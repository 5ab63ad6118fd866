//! Who plays in a prospect, and under what names. The members are listed twice, in the text and in
//! the world, and the `PlayerHistory` record also lists those who have left.

use crate::game::icarus::prelude::*;

const MEMBERS: &str = "ProspectInfo/AssociatedMembers";

/// One character: an account has several, each in a slot.
#[derive(Clone, PartialEq)]
pub struct CharacterId {
    pub steam_id: String,
    pub slot: i64,
}

impl CharacterId {
    fn with_keys(place: &Place, id_key: &str, slot_key: &str) -> Option<Self> {
        Some(Self {
            steam_id: place.text(id_key)?,
            slot: kit::whole(place, slot_key)?,
        })
    }

    /// Whose a record is. A dropship's spawn goes by this too, since the id that points at it can
    /// be another actor's.
    pub fn of_owner(actor: &Actor) -> Option<Self> {
        let (path, id_key) = match actor.kind.as_str() {
            "PlayerState" | "Player" => ("PlayerCharacterID", "PlayerID"),
            "DynamicRocketSpawn" => ("SpawnRecord", "AssignedPlayerID"),
            MOUNT => ("OwnerCharacterID", "PlayerID"),
            _ => ("AssignedPlayerCharacterID", "PlayerID"),
        };
        Self::with_keys(&actor.record.at(path)?, id_key, "ChrSlot")
    }

    /// Who has claimed the prospect.
    pub fn of_host(root: &Place) -> Option<Self> {
        let info = root.at("ProspectInfo")?;
        Self::with_keys(&info, "ClaimedAccountID", "ClaimedAccountCharacter")
    }

    pub fn of_entry(entry: &Place) -> Option<Self> {
        Self::with_keys(entry, "UserID", "ChrSlot")
    }

    /// Its entries in the three lists.
    pub fn entries(&self, root: &Place) -> Vec<Place> {
        let lists = member_lists(root)
            .into_iter()
            .chain([history(actor::all(root))]);
        let entries = lists.flatten().flat_map(|list| list.iter());
        entries
            .filter(|entry| Self::of_entry(entry).as_ref() == Some(self))
            .collect()
    }
}

/// That of the text, and that of the world.
pub fn member_lists(root: &Place) -> [Option<Place>; 2] {
    [root.at(MEMBERS), root.at(&format!("{WORLD}/{MEMBERS}"))]
}

fn history(mut actors: impl Iterator<Item = Actor>) -> Option<Place> {
    let record = actors.find(|actor| actor.kind == "PlayerHistory")?.record;
    record.at("SavedHistoryData")
}

pub fn name_in_entry(entry: &Place) -> Option<Place> {
    entry
        .at("CharacterName")
        .or(entry.at("CachedCharacterName"))
}

/// Whose a prospect or an animal is. With none it is unclaimed.
pub fn owner_id_column() -> Column {
    Column::text("owner-id", "Owner's Steam id")
        .optional()
        .digits()
}

pub fn owner_slot_column() -> Column {
    Column::count("owner-slot", "Owner's slot").usual(0.0, 99.0)
}

pub fn as_steam_id(cell: Cell) -> Cell {
    cell.on_change(|draft, id| {
        if ![0, 17].contains(&id.to_string().len()) {
            let warning = format!("A Steam id has 17 digits, so {id} may be nobody's.");
            draft.warn(warning);
        }
        Ok(())
    })
}

pub struct Member {
    pub id: CharacterId,
    pub name: String,
}

fn listed_in(list: Option<Place>) -> Vec<Member> {
    let member = |entry: Place| {
        let name = name_in_entry(&entry)
            .and_then(|name| name.text(""))
            .unwrap_or_default();
        CharacterId::of_entry(&entry).map(|id| Member { id, name })
    };
    list.iter()
        .flat_map(Place::iter)
        .filter_map(member)
        .collect()
}

/// The characters that have not left.
pub fn members(root: &Place) -> Vec<Member> {
    listed_in(root.at(MEMBERS))
}

pub struct Roster {
    pub members: Vec<Member>,
    history: Vec<Member>,
}

impl Roster {
    pub fn among(root: &Place, actors: &[Actor]) -> Self {
        let (members, history) = (members(root), listed_in(history(actors.iter().cloned())));
        Self { members, history }
    }

    pub fn of(root: &Place) -> Self {
        Self::among(
            root,
            actor::of_kind(root, "PlayerHistory").next().as_slice(),
        )
    }

    /// A character that flies out is no member any more, though its body and dropship stay in the
    /// world, high above the ground.
    pub fn has_left(&self, id: &CharacterId) -> bool {
        !self.members.iter().any(|member| member.id == *id)
    }

    pub fn name(&self, id: &CharacterId) -> String {
        let mut known = self.members.iter().chain(&self.history);
        match known.find(|member| member.id == *id && !member.name.is_empty()) {
            Some(member) => member.name.clone(),
            None => format!("Player {}", id.steam_id),
        }
    }

    pub fn owner_name(&self, actor: &Actor) -> String {
        CharacterId::of_owner(actor).map_or("an unknown player".into(), |id| self.name(&id))
    }

    pub fn dropship_name(&self, rocket: &Actor) -> String {
        format!("Dropship of {}", self.owner_name(rocket))
    }

    pub fn grave_name(&self, grave: &Actor) -> String {
        match CharacterId::of_owner(grave) {
            Some(id) => format!("Grave of {}", self.name(&id)),
            None => "Dropped bag".into(),
        }
    }

    /// A bed goes by accounts, not by characters.
    pub fn sleepers(&self, bed: &Actor) -> Vec<&str> {
        let name_of = |account: Place| {
            let id = account.text("")?;
            let member = self
                .members
                .iter()
                .find(|member| member.id.steam_id == id)?;
            Some(member.name.as_str())
        };
        bed.record
            .each("PlayerUIDArrayRecord")
            .filter_map(name_of)
            .collect()
    }

    pub fn bed_name(&self, bed: &Actor) -> String {
        match &self.sleepers(bed)[..] {
            [] => "Bed".into(),
            sleepers => format!("Bed of {}", sleepers.join(", ")),
        }
    }
}
