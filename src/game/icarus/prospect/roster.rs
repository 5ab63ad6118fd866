//! Who plays in a prospect, and under what names.

use crate::game::{
    icarus::{
        WORLD,
        actor::{self, Actor},
        lists::whole,
    },
    prelude::*,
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
    const DIGITS: usize = 17;
    cell.on_change(|draft, id| {
        if ![0, DIGITS].contains(&id.to_string().len()) {
            draft.warn(format!(
                "A Steam id has {DIGITS} digits, so {id} may be nobody's."
            ));
        }
        Ok(())
    })
}

pub struct Member {
    pub who: Who,
    pub name: String,
}

/// The entries of one of the lists of names.
fn names_in(list: impl Iterator<Item = Place>, name_key: &str) -> Vec<Member> {
    let member = |entry: Place| {
        Some(Member {
            who: Who::listed(&entry)?,
            name: entry.text(name_key).unwrap_or_default(),
        })
    };
    list.filter_map(member).collect()
}

/// The characters that have not left.
pub fn members(root: &Place) -> Vec<Member> {
    names_in(root.each(MEMBERS), "CharacterName")
}

/// An entry for every character that was ever in the prospect.
pub fn history(root: &Place) -> impl Iterator<Item = Place> + use<> {
    let record = actor::manager(root, "PlayerHistory");
    record
        .into_iter()
        .flat_map(|record| record.each("SavedHistoryData"))
}

pub struct Roster {
    pub members: Vec<Member>,
    history: Vec<Member>,
}

impl Roster {
    pub fn of(root: &Place) -> Self {
        Self {
            members: members(root),
            history: names_in(history(root), "CachedCharacterName"),
        }
    }

    /// A character that flies out is no member any more, though its body and dropship stay in the
    /// world, high above the ground.
    pub fn has_left(&self, who: &Who) -> bool {
        !self.members.iter().any(|member| member.who == *who)
    }

    pub fn name(&self, who: &Who) -> String {
        let mut known = self.members.iter().chain(&self.history);
        match known.find(|member| member.who == *who && !member.name.is_empty()) {
            Some(member) => member.name.clone(),
            None => format!("Player {}", who.steam_id),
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
