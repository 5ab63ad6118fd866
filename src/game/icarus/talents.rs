//! Talents. An animal, a character and the profile each have a list `Talents` of (id, rank). It
//! holds only what is learnt, so a rank of 0 stands for no entry.

use super::prelude::*;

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
    pub place: Place,
    known: &'static DataTable,
    id_key: &'static str,
    rank_key: &'static str,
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
            known: &ANIMAL_TALENTS,
            id_key: "TalentRowName",
            rank_key: "TalentRank",
            ..Self::of_account(record)?
        })
    }

    /// That of a character, or of the profile.
    pub fn of_account(owner: &Place) -> Option<Self> {
        Some(Self {
            place: owner.at("Talents").filter(Place::is_list)?,
            known: &TALENTS,
            id_key: "RowName",
            rank_key: "Rank",
        })
    }

    fn talent(&self, id: String, entry: Option<Place>) -> Talent {
        let list = self.clone();
        Talent { id, list, entry }
    }

    pub fn learnt(&self) -> Vec<Talent> {
        let talent = |entry| self.talent(kit::text(&entry, self.id_key), Some(entry));
        self.place.iter().map(talent).collect()
    }

    /// The known talents that `is_wanted` takes, learnt or not, in the order of the game's table.
    pub fn offered(&self, is_wanted: impl Fn(&Record) -> bool) -> Vec<Talent> {
        let mut entries = FxHashMap::default();
        for talent in self.learnt() {
            entries.entry(talent.key()).or_insert(talent.entry);
        }
        let talent = |known: Record| {
            let entry = entries.remove(&known.id().to_ascii_lowercase());
            self.talent(known.id().into(), entry.flatten())
        };
        self.known.records().filter(is_wanted).map(talent).collect()
    }

    /// Returns how many were forgotten.
    pub fn forget(&self, draft: &mut Draft, is_meant: impl Fn(&Talent) -> bool) -> Result<usize> {
        let kept = self.learnt().into_iter().filter(|talent| !is_meant(talent));
        let kept: Vec<_> = kept.map(|talent| talent.as_ref().node().clone()).collect();
        let forgotten = self.place.len() - kept.len();
        if forgotten > 0 {
            kit::rearrange(draft, &self.place, kept)?;
        }
        Ok(forgotten)
    }

    /// Raises talents to their top ranks. Returns how many were lower.
    pub fn master(&self, draft: &mut Draft, talents: &[Talent]) -> Result<usize> {
        let (mut raised, mut new_entries) = (0, Vec::new());
        for talent in talents {
            let top = talent.top_rank();
            if talent.entry.is_none() {
                new_entries.push(talent.new_entry(top));
            } else if talent.rank() < top {
                talent.set_rank(draft, top)?;
                raised += 1;
            }
        }
        kit::extend(draft, &self.place, &new_entries)?;
        Ok(raised + new_entries.len())
    }

    /// `owner` is who has the list, for the messages.
    pub fn check_rules(&self, owner: &str, findings: &mut Findings) {
        let mut seen = FxHashSet::default();
        for talent in self.learnt() {
            if !seen.insert(talent.key()) {
                let message = format!("{owner} has {} twice.", talent.name());
                findings.add("talent-once", talent.as_ref(), message);
            }
            if let (Some(top), Some(rank)) = (talent.known_top_rank(), talent.stored_rank())
                && talent.rank() > top
            {
                let (name, stored) = (talent.name(), talent.rank());
                let message = format!("{owner} has rank {stored} of {name}, whose top is {top}.");
                findings.add_with_value("talent-rank", &rank, message, top as f64);
            }
        }
    }
}

/// Its entry, or the list that would have it.
impl AsRef<Place> for Talent {
    fn as_ref(&self) -> &Place {
        self.entry.as_ref().unwrap_or(&self.list.place)
    }
}

impl Talent {
    pub fn key(&self) -> String {
        self.id.to_ascii_lowercase()
    }

    pub fn facts(&self) -> Option<Record> {
        self.list.known.find(&self.id)
    }

    pub fn tree(&self) -> Option<&'static str> {
        Some(self.facts()?.text("tree"))
    }

    pub fn name(&self) -> String {
        match self.id.strip_prefix("Prospect_") {
            Some(mission) if self.facts().is_none() => kit::name_in(&MISSIONS, mission),
            _ => kit::name_in(self.list.known, &self.id),
        }
    }

    /// The `kind` of an account's talent. One that the table lacks, because the game has dropped
    /// or added it since, goes by its prefix.
    pub fn kind(&self) -> &'static str {
        if let Some(known) = self.facts() {
            return known.text("kind");
        }
        let (id, mut kinds) = (self.key(), KIND_PREFIXES.iter());
        let known = kinds.find(|(prefix, _)| id.starts_with(prefix));
        known.map_or(UNKNOWN_KIND, |(_, kind)| kind)
    }

    fn stored_rank(&self) -> Option<Place> {
        self.entry.as_ref()?.at(self.list.rank_key)
    }

    pub fn rank(&self) -> i64 {
        self.entry
            .as_ref()
            .map_or(0.0, |entry| kit::number(entry, self.list.rank_key)) as i64
    }

    fn known_top_rank(&self) -> Option<i64> {
        Some(self.facts()?.number("ranks")? as i64)
    }

    pub fn top_rank(&self) -> i64 {
        self.known_top_rank().unwrap_or(MOST_RANKS)
    }

    pub fn name_cell(&self) -> Cell {
        Cell::fixed(self.id.as_str()).named(self.name())
    }

    pub fn rank_cell(&self) -> Cell {
        let (talent, top) = (self.clone(), self.top_rank());
        let cell = Cell::fixed(self.rank() as f64).limits(0.0, top as f64);
        let cell = cell.shown_at(self.stored_rank().as_ref().unwrap_or(&self.list.place));
        cell.changing(move |draft, rank| {
            let why = format!(", the top rank of {}", talent.name());
            talent.set_rank(draft, kit::expect_whole(rank, 0..=top, &why)?)
        })
    }

    fn new_entry(&self, rank: i64) -> New {
        let entry = Fields::new().string(self.list.id_key, &self.id);
        entry.int(self.list.rank_key, rank).into()
    }

    pub fn set_rank(&self, draft: &mut Draft, rank: i64) -> Result<()> {
        match &self.entry {
            Some(entry) if rank == 0 => kit::remove(draft, entry),
            Some(entry) => kit::set(draft, entry, self.list.rank_key, rank),
            None if rank == 0 => Ok(()),
            None => kit::push(draft, &self.list.place, self.new_entry(rank)).map(drop),
        }
    }
}
