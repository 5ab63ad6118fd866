//! Who plays in a prospect, and under what names.

use crate::{
    game::icarus::{WORLD, actor::Actor, lists::whole},
    tree::Place,
};

pub const MEMBERS: &str = "ProspectInfo/AssociatedMembers";

/// One character: an account has several, each in a slot.
#[derive(Clone, PartialEq)]
pub struct Who {
    pub steam_id: String,
    pub slot: i64,
}

impl Who {
    fn with_keys(place: &Place, id_key: &str, slot_key: &str) -> Option<Self> {
        Some(Self {
            steam_id: place.text(id_key)?,
            slot: whole(place, slot_key)?,
        })
    }

    /// From a `PlayerCharacterID` struct.
    pub fn at(record: &Place, path: &str) -> Option<Self> {
        Self::with_keys(&record.at(path)?, "PlayerID", "ChrSlot")
    }

    /// From an entry of a list of names.
    pub fn listed(entry: &Place) -> Option<Self> {
        Self::with_keys(entry, "UserID", "ChrSlot")
    }

    pub fn landing_at(spawn: &Actor) -> Option<Self> {
        Self::with_keys(
            &spawn.record.at("SpawnRecord")?,
            "AssignedPlayerID",
            "ChrSlot",
        )
    }

    pub fn owning(root: &Place) -> Option<Self> {
        let info = root.at("ProspectInfo")?;
        Self::with_keys(&info, "ClaimedAccountID", "ClaimedAccountCharacter")
    }

    /// Its entries in the text's list of members, and in the world's.
    pub fn memberships(&self, root: &Place) -> Vec<Place> {
        let both = root
            .each(MEMBERS)
            .chain(root.each(&format!("{WORLD}/{MEMBERS}")));
        both.filter(|entry| Self::listed(entry).as_ref() == Some(self))
            .collect()
    }
}

pub struct Member {
    pub who: Who,
    pub name: String,
}

pub struct Roster {
    pub members: Vec<Member>,
}

impl Roster {
    pub fn of(root: &Place) -> Self {
        let member = |entry: Place| {
            Some(Member {
                who: Who::listed(&entry)?,
                name: entry.text("CharacterName").unwrap_or_default(),
            })
        };
        Self {
            members: root.each(MEMBERS).filter_map(member).collect(),
        }
    }

    pub fn name(&self, who: &Who) -> String {
        match self.members.iter().find(|member| member.who == *who) {
            Some(member) if !member.name.is_empty() => member.name.clone(),
            _ => format!("Player {}", who.steam_id),
        }
    }

    pub fn name_at(&self, record: &Place, path: &str) -> String {
        match Who::at(record, path) {
            Some(who) => self.name(&who),
            None => "an unknown player".into(),
        }
    }

    pub fn dropship_name(&self, rocket: &Actor) -> String {
        let owner = self.name_at(&rocket.record, "AssignedPlayerCharacterID");
        format!("Dropship of {owner}")
    }

    pub fn grave_name(&self, grave: &Actor) -> String {
        match Who::at(&grave.record, "AssignedPlayerCharacterID") {
            Some(who) => format!("Grave of {}", self.name(&who)),
            None => "Dropped bag".into(),
        }
    }

    /// A bed goes by accounts, not by characters.
    pub fn bed_name(&self, bed: &Actor) -> String {
        let mut sleepers = Vec::new();
        for id in bed
            .record
            .each("PlayerUIDArrayRecord")
            .filter_map(|id| id.plain())
        {
            let is_sleeper = |member: &&Member| member.who.steam_id == id.to_string();
            if let Some(member) = self.members.iter().find(is_sleeper) {
                sleepers.push(member.name.as_str());
            }
        }
        if sleepers.is_empty() {
            return "Bed".into();
        }
        format!("Bed of {}", sleepers.join(", "))
    }
}
