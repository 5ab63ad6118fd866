//! What a character or the profile has unlocked: talents of several kinds, and numbered flags.

use crate::{
    bytes::{Result, bail, counted},
    game::{
        Action, Cell, Column, Display, TableOf,
        icarus::{
            lists,
            talents::{Talent, TalentList, UNKNOWN_KIND},
        },
        tidy,
    },
    tree::{Draft, Place, Plain},
};

/// Some kinds of the game's table of talents, shown as one table.
#[derive(Clone, Copy)]
pub struct Family {
    pub id: &'static str,
    pub label: &'static str,
    /// What one of them is called.
    pub thing: &'static str,
    pub kinds: &'static [&'static str],
    /// Whether a member has ranks, or is only unlocked.
    pub has_ranks: bool,
}

impl Family {
    fn known_members(self, list: &TalentList) -> Vec<Talent> {
        list.offered(|known| self.kinds.contains(&known.text("kind")))
    }

    fn has(self, talent: &Talent) -> bool {
        self.kinds.contains(&talent.kind())
    }

    fn members(self, owner: &Place) -> Option<Vec<Talent>> {
        let list = TalentList::of_account(owner)?;
        let mut talents = self.known_members(&list);
        let is_unknown_member = |talent: &Talent| talent.facts().is_none() && self.has(talent);
        talents.extend(list.learnt().into_iter().filter(is_unknown_member));
        Some(talents).filter(|talents| !talents.is_empty())
    }

    /// Raises every known member to its top rank.
    pub fn unlock_all(self, owner: &Place, draft: &mut Draft) -> Result<()> {
        let Some(list) = TalentList::of_account(owner) else {
            return Ok(());
        };
        let members = self.known_members(&list);
        let total = counted(members.len(), self.thing);
        let raised = list.master(&members, draft)?;
        draft.reports.push(format!("Unlocked {raised} of {total}"));
        Ok(())
    }

    /// A talent of no known kind may be of another family, so it stays.
    fn reset(self, owner: &Place, draft: &mut Draft) -> Result<()> {
        let Some(list) = TalentList::of_account(owner) else {
            return Ok(());
        };
        let is_member = |talent: &Talent| self.has(talent) && talent.kind() != UNKNOWN_KIND;
        let forgotten = counted(list.forget(is_member, draft)?, self.thing);
        draft.reports.push(format!("Reset {forgotten}"));
        Ok(())
    }

    pub fn table(self) -> TableOf<Place, Talent> {
        let mut table = TableOf::new(self.id, self.label, move |owner| self.members(owner));
        table.key(|talent| talent.id.clone());
        table.path(Talent::path);
        table.column(Column::text("name", "Name"), Talent::name_cell);
        table.column(Column::text("tree", "Group"), |talent| {
            match talent.facts() {
                Some(known) => Cell::fixed(tidy(known.text("tree"))),
                None => Cell::default(),
            }
        });
        if self.has_ranks {
            table.column(Column::number("rank", "Rank"), Talent::rank_cell);
            table.column(Column::number("top-rank", "Top rank"), |talent| {
                Cell::fixed(talent.top_rank() as f64)
            });
        } else {
            table.column(Column::toggle("unlocked", "Unlocked"), unlocked_cell);
        }
        if self.kinds == [UNKNOWN_KIND] {
            return table;
        }
        table.action(
            Action::new("unlock-all", "Unlock all"),
            move |owner, _, draft| self.unlock_all(owner, draft),
        );
        table.action(Action::new("reset", "Reset all"), move |owner, _, draft| {
            self.reset(owner, draft)
        });
        table
    }
}

fn unlocked_cell(talent: &Talent) -> Cell {
    let (talent, was_unlocked) = (talent.clone(), talent.rank() > 0);
    let mut cell = Cell::fixed(was_unlocked);
    cell.path = Some(talent.path());
    cell.setting(move |draft, is_unlocked| {
        if *is_unlocked == Plain::Bool(was_unlocked) {
            return Ok(());
        }
        talent.set_rank(if was_unlocked { 0 } else { 1 }, draft)
    })
}

/// Flags are stored as the numbers of rows in a table that we do not have.
pub fn flag_table() -> TableOf<Place, Place> {
    let mut table = TableOf::at("flags", "Unlocked flags", "UnlockedFlags");
    table.column(
        Column::number("flag", "Flag").display(Display::Id),
        |flag| Cell::of(Some(flag.clone())).read_only(),
    );
    table.action(
        Action::new("add", "Add a flag").asks("The flag's number"),
        add_flag,
    );
    table.row_action(Action::new("remove", "Remove"), |flag, _, draft| {
        draft
            .reports
            .push(format!("Removed flag {}", flag.plain().unwrap_or_default()));
        draft.remove(&flag.path())
    });
    table
}

fn add_flag(owner: &Place, input: &str, draft: &mut Draft) -> Result<()> {
    let (Ok(number), Some(flags)) = (input.trim().parse::<u16>(), owner.at("UnlockedFlags")) else {
        bail!(
            InvalidValue,
            "expected a flag's number, from 0 to {}",
            u16::MAX
        );
    };
    if flags
        .iter()
        .any(|flag| flag.plain() == Some(Plain::Number(number.into())))
    {
        bail!(InvalidValue, "flag {number} is already unlocked");
    }
    lists::append_json(&flags, &number.to_string(), draft)?;
    draft.reports.push(format!("Added flag {number}"));
    Ok(())
}
