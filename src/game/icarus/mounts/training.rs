//! An animal's level, and the talents that its levels pay for: one point a level. The level follows
//! from `Experience`, and is stored again in a variable and in the station's entry.

use super::{all, levels::Curve};
use crate::game::icarus::prelude::*;

impl Mount {
    pub(super) fn curve(&self) -> Curve {
        Curve::of(self.setup().to_ascii_lowercase().starts_with("mount_"))
    }

    /// The level that its experience gives.
    pub(super) fn earned_level(&self) -> Option<usize> {
        Some(self.curve().level(self.0.record.number("Experience")?))
    }

    pub(super) fn stored_levels(&self) -> [Cell; 2] {
        let listed = self.listed_cell("MountLevel");
        [self.variable("LastLevelAchieved"), listed]
    }

    /// The stored level may be one off ours, where our curve is not the game's to the point.
    pub(super) fn points(&self) -> Option<i64> {
        let earned = self.earned_level()? as i64;
        let stored = self.variable("LastLevelAchieved").value.number();
        Some((stored.unwrap_or(0.0) as i64).clamp(earned, earned + 1))
    }

    pub(super) fn talents(&self) -> Option<TalentList> {
        TalentList::of_animal(&self.0.record)
    }

    fn learnt(&self) -> Vec<Talent> {
        self.talents().map_or(Vec::new(), |list| list.learnt())
    }

    pub(super) fn points_spent(&self) -> i64 {
        self.learnt().iter().map(Talent::rank).sum()
    }

    fn reset_talents(&self, draft: &mut Draft) -> Result<()> {
        kit::set(draft, &self.0.record, "Talents", New::EMPTY)
    }

    /// Brings the stored levels and the talents in line with the experience.
    pub(super) fn follow_experience(&self, draft: &mut Draft) -> Result<()> {
        let Some(level) = self.earned_level() else {
            return Ok(());
        };
        for copy in self.stored_levels() {
            copy.set_if_there(draft, &Plain::Number(level as f64))?;
        }
        let (name, spent) = (self.name(), self.points_spent());
        if spent > level as i64 {
            self.reset_talents(draft)?;
            draft.warn(format!(
                "{name} had spent {spent} talent points, and level {level} gives only {level}, so \
                 its talents were reset."
            ));
        }
        Ok(())
    }

    pub(super) fn experience_cell(&self) -> Cell {
        let (mount, cell) = (self.clone(), self.cell("Experience"));
        cell.on_change(move |draft, _| mount.current(draft)?.follow_experience(draft))
    }

    pub(super) fn level_cell(&self) -> Option<Cell> {
        let earned = self.earned_level()?;
        let stored = self.stored_levels().into_iter().find(Cell::exists);
        let cell = stored.unwrap_or_else(|| Cell::fixed(earned as f64));
        let (mount, curve, shown) = (self.clone(), self.curve(), cell.value.clone());
        let cell = cell.limits(0.0, curve.cap() as f64);
        Some(cell.setting(move |draft, level| {
            let why = ", this animal's highest level";
            let wanted = kit::expect_whole(level, 0..=curve.cap() as i64, why)? as usize;
            if wanted != earned {
                let experience = curve.experience(wanted);
                kit::set(draft, mount.as_ref(), "Experience", experience)?;
            } else if *level == shown {
                return Ok(());
            }
            mount.current(draft)?.follow_experience(draft)
        }))
    }

    fn rows(&self, talents: Vec<Talent>) -> Vec<MountTalent> {
        let row = |talent| MountTalent(self.clone(), talent);
        talents.into_iter().map(row).collect()
    }

    fn talent_tree(&self) -> Option<&'static str> {
        Some(self.species()?.text("tree"))
    }
}

pub struct MountTalent(Mount, Talent);

impl AsRef<Place> for MountTalent {
    fn as_ref(&self) -> &Place {
        self.1.as_ref()
    }
}

fn name_cell(MountTalent(mount, talent): &MountTalent) -> Cell {
    let cell = talent.name_cell();
    if talent.tree().is_some() && talent.tree() != mount.talent_tree() {
        return cell.remark("This is a talent of another species.");
    }
    cell
}

fn rank_cell(MountTalent(mount, talent): &MountTalent) -> Cell {
    let (mount, old) = (mount.clone(), talent.rank());
    talent.rank_cell().also(move |_, rank| {
        let (more, spent) = (expect_number(rank)? as i64 - old, mount.points_spent());
        match mount.points() {
            Some(points) if more > 0 && spent + more > points => bail!(
                InvalidValue,
                "{} has a talent point for each level, and has spent {spent} of {points}; \
                 raise its level, or lower another talent",
                mount.name()
            ),
            _ => Ok(()),
        }
    })
}

/// Setting it swaps the talent for another, at a rank that the new one has.
fn id_cell(MountTalent(mount, old): &MountTalent) -> Cell {
    let cell = Cell::at(old.as_ref(), "TalentRowName").named(old.name());
    let (mount, old) = (mount.clone(), old.clone());
    cell.also(move |draft, id| {
        let id = id.to_string();
        let new = Talent { id, ..old.clone() };
        if new.key() == old.key() {
            return Ok(());
        }
        if mount.learnt().iter().any(|own| own.key() == new.key()) {
            bail!(InvalidValue, "{} already has this talent", mount.name());
        }
        new.set_rank(draft, old.rank().min(new.top_rank()))
    })
}

/// The talents of the animal's species, and then any others that it has.
fn tree_rows(mount: &Mount) -> Option<Vec<MountTalent>> {
    let (list, tree) = (mount.talents()?, mount.talent_tree());
    let mut talents = list.offered(|known| Some(known.text("tree")) == tree);
    let is_foreign = |talent: &Talent| tree.is_none() || talent.tree() != tree;
    talents.extend(list.learnt().into_iter().filter(is_foreign));
    Some(mount.rows(talents))
}

pub fn talent_tree() -> TableOf<Mount, MountTalent> {
    let mut table = TableOf::of_places("talent-tree", "Talents", tree_rows);
    table.key(|MountTalent(_, talent)| talent.name());
    table.column(Column::text("talent", "Talent"), name_cell);
    table.column(Column::number("rank", "Rank"), rank_cell);
    let top_rank = Column::number("top-rank", "Top rank");
    table.column(top_rank, |MountTalent(_, talent)| talent.top_rank() as f64);
    table.action(Action::new("reset", "Reset talents"), |mount, _, draft| {
        let points = counted(mount.points_spent().max(0) as usize, "talent point");
        report!(draft, "Gave {} back {points}", mount.name());
        mount.reset_talents(draft)
    });
    table
}

/// The ids `talents/<stored name>`.
pub fn learnt_ranks(mount: &Mount) -> Vec<(Column, Cell)> {
    let alias = |row: MountTalent| {
        let column = Column::number(&format!("talents/{}", row.1.id), &row.1.name());
        (column, rank_cell(&row))
    };
    mount.rows(mount.learnt()).into_iter().map(alias).collect()
}

/// What every animal has learnt, in one table.
pub fn all_talents() -> TableOf<Place, MountTalent> {
    let mut table = TableOf::of_places("talents", "Talents", |root| {
        Vec::from_iter(all(root).iter().flat_map(|one| one.rows(one.learnt())))
    });
    let owner = Column::text("mount", "Mount").read_only();
    table.column(owner, |MountTalent(mount, _)| mount.cell("MountName"));
    table.column(Column::text("talent", "Talent"), id_cell);
    table.column(Column::number("rank", "Rank"), rank_cell);
    table
}
