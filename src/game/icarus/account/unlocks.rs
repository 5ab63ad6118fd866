//! What a character or the profile has unlocked. Talents, blueprints, workshop items and missions
//! are all entries of `Talents`, told apart by their kind. `UnlockedFlags` is a list of numbers.

use crate::game::icarus::prelude::*;

/// Some kinds of talent, shown as one table.
#[derive(Clone, Copy)]
pub struct UnlockGroup {
    id: &'static str,
    label: &'static str,
    /// What one of them is called.
    noun: &'static str,
    kinds: &'static [&'static str],
}

pub const TALENTS: UnlockGroup = UnlockGroup {
    id: "talents",
    label: "Talents",
    noun: "talent",
    kinds: &["Player", "Solo", UNKNOWN_KIND],
};
pub const BLUEPRINTS: UnlockGroup = UnlockGroup {
    id: "blueprints",
    label: "Blueprints",
    noun: "blueprint",
    kinds: &["Blueprint"],
};
pub const WORKSHOP: UnlockGroup = UnlockGroup {
    id: "workshop",
    label: "Workshop",
    noun: "workshop item",
    kinds: &["Workshop"],
};
pub const MISSION_UNLOCKS: UnlockGroup = UnlockGroup {
    id: "missions",
    label: "Missions, Great Hunts and outposts",
    noun: "mission",
    kinds: &["Prospect", "Great_Hunt", "Outpost"],
};
pub const OTHERS: UnlockGroup = UnlockGroup {
    id: "other-unlocks",
    label: "Other unlocks",
    noun: "unlock",
    kinds: &[UNKNOWN_KIND],
};

impl UnlockGroup {
    fn known_members(self, list: &TalentList) -> Vec<Talent> {
        list.offered(|known| self.kinds.contains(&known.text("kind")))
    }

    fn has(self, talent: &Talent) -> bool {
        self.kinds.contains(&talent.kind())
    }

    fn members(self, owner: &Place) -> Option<Vec<Talent>> {
        let list = TalentList::of_account(owner)?;
        let mut unknown = list.learnt();
        unknown.retain(|talent| talent.facts().is_none() && self.has(talent));
        Some([self.known_members(&list), unknown].concat())
    }

    /// Raises every known member to its top rank.
    pub fn unlock_all(self, owner: &Place, draft: &mut Draft) -> Result<()> {
        if let Some(list) = TalentList::of_account(owner) {
            let members = self.known_members(&list);
            let raised = list.master(draft, &members)?;
            let total = counted(members.len(), self.noun);
            report!(draft, "Unlocked {raised} of {total}");
        }
        Ok(())
    }

    /// A talent of no known kind may be of another group, so it stays.
    fn reset(self, owner: &Place, draft: &mut Draft) -> Result<()> {
        if let Some(list) = TalentList::of_account(owner) {
            let is_member = |talent: &Talent| self.has(talent) && talent.kind() != UNKNOWN_KIND;
            let forgotten = list.forget(draft, is_member)?;
            report!(draft, "Reset {}", counted(forgotten, self.noun));
        }
        Ok(())
    }

    pub fn table(self) -> TableOf<Place, Talent> {
        let mut table = TableOf::of_places(self.id, self.label, move |owner| self.members(owner));
        table.key(|talent: &Talent| talent.id.clone());
        table.column(Column::text("name", "Name"), Talent::name_cell);
        table.column(Column::text("tree", "Group"), |row| row.tree().map(tidy));
        // Only a character's own talents have more than one rank.
        if self.id == TALENTS.id {
            table.column(Column::number("rank", "Rank"), Talent::rank_cell);
            let top_rank = Column::number("top-rank", "Top rank");
            table.column(top_rank, |talent| talent.top_rank() as f64);
        } else {
            table.column(Column::toggle("unlocked", "Unlocked"), unlocked_cell);
        }
        if self.id != OTHERS.id {
            let unlock = Action::new("unlock-all", "Unlock all");
            table.action(unlock, move |owner, _, draft| self.unlock_all(owner, draft));
            let reset = Action::new("reset", "Reset all");
            table.action(reset, move |owner, _, draft| self.reset(owner, draft));
        }
        table
    }
}

fn unlocked_cell(talent: &Talent) -> Cell {
    let cell = Cell::fixed(talent.rank() > 0).shown_at(talent.as_ref());
    let talent = talent.clone();
    cell.changing(move |draft, is_on| talent.set_rank(draft, kit::is_true(is_on).into()))
}

/// Flags are stored as the numbers of rows in a table that we do not have.
pub fn flag_table() -> TableOf<Place, Place> {
    let mut table = TableOf::at("flags", "Unlocked flags", "UnlockedFlags");
    let flag = Column::number("flag", "Flag").display(Display::Id);
    table.column(flag.read_only(), Place::clone);
    let add = Action::new("add", "Add a flag").asks_count("The flag's number", 0, u16::MAX.into());
    table.action(add, |owner, number, draft| {
        let flags = kit::require(owner, "UnlockedFlags", "list of flags")?;
        if flags.at(&format!("={number}")).is_some() {
            bail!(InvalidValue, "flag {number} is already unlocked");
        }
        report!(draft, "Added flag {number}");
        kit::push(draft, &flags, number.parse::<i32>().unwrap_or_default()).map(drop)
    });
    let remove = Action::new("remove", "Remove").reports("Removed flag");
    table.row_action(remove, |flag, _, draft| kit::remove(draft, flag));
    table
}
