//! Lists of learnt talents. An animal, a character and the profile each have one, which holds only
//! what is learnt, so a rank of 0 stands for no entry.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    facts::{self, ANIMAL_TALENTS, TALENTS},
    lists::{self, Properties, whole},
};
use crate::{
    bytes::Result,
    codec::json::quoted,
    game::{Cell, DataTable, Findings, Record},
    tree::{Draft, Edit, Place, Plain},
};

/// No talent of the game's has more ranks.
const MOST_RANKS: i64 = 5;
/// As (start of the id, kind), which holds for every such row of the table.
const KIND_PREFIXES: [(&str, &str); 4] = [
    ("prospect_", "Prospect"),
    ("workshop_", "Workshop"),
    ("gh_", "Great_Hunt"),
    ("outpost", "Outpost"),
];
pub const UNKNOWN_KIND: &str = "Unknown";

#[derive(Clone)]
pub struct TalentList {
    list: Place,
    is_animals: bool,
}

/// A talent that is learnt, or could be.
#[derive(Clone)]
pub struct Talent {
    pub id: String,
    pub list: TalentList,
    pub entry: Option<Place>,
}

impl TalentList {
    pub fn of_animal(record: &Place) -> Option<Self> {
        Some(Self {
            list: record.at("Talents")?,
            is_animals: true,
        })
    }

    /// That of a character, or of the profile.
    pub fn of_account(owner: &Place) -> Option<Self> {
        let list = owner.at("Talents")?;
        list.children()?;
        Some(Self {
            list,
            is_animals: false,
        })
    }

    fn id_key(&self) -> &'static str {
        if self.is_animals {
            "TalentRowName"
        } else {
            "RowName"
        }
    }

    fn rank_key(&self) -> &'static str {
        if self.is_animals {
            "TalentRank"
        } else {
            "Rank"
        }
    }

    fn known(&self) -> &'static DataTable {
        if self.is_animals {
            &ANIMAL_TALENTS
        } else {
            &TALENTS
        }
    }

    pub fn place(&self) -> &Place {
        &self.list
    }

    pub fn learnt(&self) -> Vec<Talent> {
        let talent = |entry: Place| Talent {
            id: entry.text(self.id_key()).unwrap_or_default(),
            list: self.clone(),
            entry: Some(entry),
        };
        self.list.iter().map(talent).collect()
    }

    /// The known talents that `is_wanted` takes, learnt or not, in the order of the game's table.
    pub fn offered(&self, is_wanted: impl Fn(Record) -> bool) -> Vec<Talent> {
        let mut entries = FxHashMap::default();
        for talent in self.learnt() {
            entries.entry(talent.key()).or_insert(talent.entry);
        }
        let mut talents = Vec::new();
        for known in self.known().records().filter(|known| is_wanted(*known)) {
            talents.push(Talent {
                id: known.id().into(),
                list: self.clone(),
                entry: entries.remove(&known.id().to_ascii_lowercase()).flatten(),
            });
        }
        talents
    }

    pub fn points_spent(&self) -> i64 {
        self.learnt().iter().map(Talent::rank).sum()
    }

    /// Returns how many were forgotten.
    pub fn forget(&self, is_meant: impl Fn(&Talent) -> bool, draft: &mut Draft) -> Result<usize> {
        let mut kept = Vec::new();
        for talent in self.learnt().iter().filter(|talent| !is_meant(talent)) {
            kept.extend(talent.entry.as_ref().map(|entry| entry.node().clone()));
        }
        let forgotten = self.list.len() - kept.len();
        if forgotten > 0 {
            lists::replace_elements(&self.list, kept, draft)?;
        }
        Ok(forgotten)
    }

    /// Raises some of an account's talents to their top ranks. Returns how many were lower.
    pub fn master(&self, talents: &[Talent], draft: &mut Draft) -> Result<usize> {
        let mut new_entries = Vec::new();
        let mut raised = 0;
        for talent in talents {
            let top = talent.top_rank();
            if talent.entry.is_none() {
                new_entries.push(talent.entry_json(top));
            } else if talent.rank() < top {
                talent.set_rank(top, draft)?;
                raised += 1;
            }
        }
        lists::extend_json(&self.list, &new_entries, draft)?;
        Ok(raised + new_entries.len())
    }

    /// `owner` is who has the list, for the messages.
    pub fn check_rules(&self, owner: &str, findings: &mut Findings) {
        let mut seen = FxHashSet::default();
        for talent in self.learnt() {
            let Some(entry) = &talent.entry else { continue };
            if !seen.insert(talent.key()) {
                let message = format!("{owner} has {} twice.", talent.name());
                findings.add("talent-once", entry, message);
            }
            if let (Some(top), Some(rank)) = (talent.known_top_rank(), entry.at(self.rank_key()))
                && talent.rank() > top
            {
                let (name, stored) = (talent.name(), talent.rank());
                let message = format!("{owner} has rank {stored} of {name}, whose top is {top}.");
                let fix = vec![Edit::replace(rank.path(), top as f64)];
                findings.add_with_fix("talent-rank", &rank, message, fix);
            }
        }
    }
}

impl Talent {
    fn key(&self) -> String {
        self.id.to_ascii_lowercase()
    }

    pub fn facts(&self) -> Option<Record> {
        self.list.known().find(&self.id)
    }

    pub fn name(&self) -> String {
        match self.id.strip_prefix("Prospect_") {
            Some(mission) if self.facts().is_none() => facts::name_in(&facts::MISSIONS, mission),
            _ => facts::name_in(self.list.known(), &self.id),
        }
    }

    /// The `kind` of an account's talent. One that the table lacks, because the game has dropped
    /// or added it since, goes by its prefix.
    pub fn kind(&self) -> &'static str {
        if let Some(known) = self.facts() {
            return known.text("kind");
        }
        let id = self.key();
        let known = KIND_PREFIXES
            .iter()
            .find(|(prefix, _)| id.starts_with(prefix));
        known.map_or(UNKNOWN_KIND, |(_, kind)| kind)
    }

    pub fn rank(&self) -> i64 {
        let Some(entry) = &self.entry else { return 0 };
        whole(entry, self.list.rank_key()).unwrap_or(0)
    }

    fn known_top_rank(&self) -> Option<i64> {
        Some(self.facts()?.number("ranks")? as i64)
    }

    pub fn top_rank(&self) -> i64 {
        self.known_top_rank().unwrap_or(MOST_RANKS)
    }

    pub fn path(&self) -> String {
        self.entry.as_ref().unwrap_or(&self.list.list).path()
    }

    pub fn name_cell(&self) -> Cell {
        Cell::fixed(self.id.as_str()).named(self.name())
    }

    pub fn rank_cell(&self) -> Cell {
        let talent = self.clone();
        let stored = self
            .entry
            .as_ref()
            .and_then(|entry| entry.at(self.list.rank_key()));
        Cell::fixed(self.rank() as f64)
            .shown_at(stored.as_ref().unwrap_or(&self.list.list))
            .limits(0.0, self.top_rank() as f64)
            .setting(move |draft, rank| {
                if *rank == Plain::Number(talent.rank() as f64) {
                    return Ok(());
                }
                let why = format!(", the top rank of {}", talent.name());
                talent.set_rank(
                    lists::expect_whole(rank, 0..=talent.top_rank(), &why)?,
                    draft,
                )
            })
    }

    /// An entry for an account's list.
    fn entry_json(&self, rank: i64) -> String {
        format!(r#"{{"RowName":{},"Rank":{rank}}}"#, quoted(&self.id))
    }

    pub fn set_rank(&self, rank: i64, draft: &mut Draft) -> Result<()> {
        let list = &self.list.list;
        let (id_key, rank_key) = (self.list.id_key(), self.list.rank_key());
        match &self.entry {
            Some(entry) if rank == 0 => draft.remove(&entry.path())?,
            Some(entry) => lists::set_at(entry, rank_key, rank as f64, draft)?,
            None if rank == 0 => {}
            None if self.list.is_animals => {
                let entry = Properties::default().string(id_key, &self.id);
                lists::append(list, entry.int(rank_key, rank).element_of(list)?, draft)?;
            }
            None => {
                lists::append_json(list, &self.entry_json(rank), draft)?;
            }
        }
        Ok(())
    }
}
