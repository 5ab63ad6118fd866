//! An animal's level, and the talents that its levels pay for: one point a level.

use super::{Mount, all, levels::Curve};
use crate::{
    bytes::{Result, bail, counted},
    game::{
        Action, Cell, Column, TableOf, expect_number,
        icarus::{
            lists,
            talents::{Talent, TalentList},
        },
    },
    tree::{Draft, Place, Plain},
};

impl Mount {
    pub(super) fn curve(&self) -> Curve {
        Curve::of(self.setup().to_ascii_lowercase().starts_with("mount_"))
    }

    /// The level that its experience gives.
    pub(super) fn earned_level(&self) -> Option<usize> {
        Some(self.curve().level(self.record().number("Experience")?))
    }

    pub(super) fn stored_levels(&self) -> [Cell; 2] {
        [
            self.variable("LastLevelAchieved"),
            self.listed_cell("MountLevel"),
        ]
    }

    /// The stored level may be one off ours, where our curve is not the game's to the point.
    pub(super) fn points(&self) -> Option<i64> {
        let earned = self.earned_level()? as i64;
        let stored = self.variable("LastLevelAchieved").value.number();
        Some((stored.unwrap_or(0.0) as i64).clamp(earned, earned + 1))
    }

    pub(super) fn talents(&self) -> Option<TalentList> {
        TalentList::of_animal(self.record())
    }

    pub(super) fn points_spent(&self) -> i64 {
        match self.talents() {
            Some(talents) => talents.points_spent(),
            None => 0,
        }
    }

    /// Brings the stored levels and the talents in line with the experience.
    pub(super) fn follow_experience(&self, draft: &mut Draft) -> Result<()> {
        let Some(level) = self.earned_level() else {
            return Ok(());
        };
        for copy in self.stored_levels() {
            copy.set_if_there(draft, &Plain::Number(level as f64))?;
        }
        let spent = self.points_spent();
        if let Some(talents) = self.talents()
            && spent > level as i64
        {
            talents.forget(|_| true, draft)?;
            draft.warnings.push(format!(
                "{} had spent {spent} talent points, and level {level} gives only {level}, so \
                 its talents were reset.",
                self.name()
            ));
        }
        Ok(())
    }

    pub(super) fn experience_cell(&self) -> Cell {
        let mount = self.clone();
        let cell = self.cell("Experience");
        let old = cell.value.clone();
        cell.also(move |draft, new| {
            if *new == old {
                return Ok(());
            }
            mount.afresh(draft)?.follow_experience(draft)
        })
    }

    pub(super) fn level_cell(&self) -> Cell {
        let Some(earned) = self.earned_level() else {
            return Cell::default();
        };
        let stored = self.stored_levels().into_iter().find(Cell::exists);
        let cell = stored.unwrap_or_else(|| Cell::fixed(earned as f64));
        let (mount, curve, shown) = (self.clone(), self.curve(), cell.value.clone());
        let cap = curve.cap();
        cell.limits(0.0, cap as f64).setting(move |draft, level| {
            let why = ", this animal's highest level";
            let wanted = lists::expect_whole(level, 0..=cap as i64, why)? as usize;
            if wanted != earned {
                let experience = curve.experience(wanted);
                lists::set_at(mount.record(), "Experience", experience, draft)?;
            } else if *level == shown {
                return Ok(());
            }
            mount.afresh(draft)?.follow_experience(draft)
        })
    }

    fn rank_cell(&self, talent: &Talent) -> Cell {
        let (mount, old) = (self.clone(), talent.rank());
        talent.rank_cell().also(move |_, rank| {
            let more = expect_number(rank)? as i64 - old;
            let spent = mount.points_spent();
            if let Some(points) = mount.points()
                && more > 0
                && spent + more > points
            {
                bail!(
                    InvalidValue,
                    "{} has a talent point for each level, and has spent {spent} of {points}; \
                     raise its level, or lower another talent",
                    mount.name()
                );
            }
            Ok(())
        })
    }

    fn learnt(&self) -> Vec<Talent> {
        match self.talents() {
            Some(talents) => talents.learnt(),
            None => Vec::new(),
        }
    }
}

/// A talent, with the animal that it is about.
pub struct Training {
    mount: Mount,
    talent: Talent,
}

impl Training {
    fn rank_cell(&self) -> Cell {
        self.mount.rank_cell(&self.talent)
    }

    /// Setting it swaps the talent for another, at a rank that the new one has.
    fn id_cell(&self) -> Cell {
        let (mount, old) = (self.mount.clone(), self.talent.clone());
        let stored = old
            .entry
            .as_ref()
            .and_then(|entry| entry.at("TalentRowName"));
        let cell = Cell::of(stored).named(old.name());
        cell.also(move |draft, id| {
            let new = Talent {
                id: id.to_string(),
                ..old.clone()
            };
            if new.id.eq_ignore_ascii_case(&old.id) {
                return Ok(());
            }
            let is_new = |other: &Talent| other.id.eq_ignore_ascii_case(&new.id);
            if mount.learnt().iter().any(is_new) {
                bail!(InvalidValue, "{} already has this talent", mount.name());
            }
            if old.rank() > new.top_rank() {
                new.set_rank(new.top_rank(), draft)?;
            }
            Ok(())
        })
    }
}

fn trainings(mount: &Mount, talents: Vec<Talent>) -> Vec<Training> {
    let training = |talent| Training {
        mount: mount.clone(),
        talent,
    };
    talents.into_iter().map(training).collect()
}

/// The talents of the animal's species, and then any others that it has.
fn tree_of(mount: &Mount) -> Option<Vec<Training>> {
    let list = mount.talents()?;
    let tree = mount.species().map(|species| species.text("tree"));
    let mut talents = list.offered(|known| Some(known.text("tree")) == tree);
    for talent in list.learnt() {
        if tree.is_none() || talent.facts().map(|known| known.text("tree")) != tree {
            talents.push(talent);
        }
    }
    Some(trainings(mount, talents))
}

pub fn talent_tree() -> TableOf<Mount, Training> {
    let mut table = TableOf::new("talent-tree", "Talents", tree_of);
    table.key(|row| row.talent.name());
    table.path(|row| row.talent.path());
    table.column(Column::text("talent", "Talent"), |row| {
        let cell = row.talent.name_cell();
        let tree = row.talent.facts().map(|known| known.text("tree"));
        if tree.is_some() && tree != row.mount.species().map(|species| species.text("tree")) {
            return cell.remark("This is a talent of another species.");
        }
        cell
    });
    table.column(Column::number("rank", "Rank"), Training::rank_cell);
    table.column(Column::number("top-rank", "Top rank"), |row| {
        Cell::fixed(row.talent.top_rank() as f64)
    });
    table.action(Action::new("reset", "Reset talents"), |mount, _, draft| {
        if let Some(talents) = mount.talents() {
            talents.forget(|_| true, draft)?;
        }
        let points = counted(mount.points_spent().max(0) as usize, "talent point");
        draft
            .reports
            .push(format!("Gave {} back {points}", mount.name()));
        Ok(())
    });
    table
}

/// The ids `talents/<stored name>`.
pub fn learnt_ranks(mount: &Mount) -> Vec<(Column, Cell)> {
    let mut ranks = Vec::new();
    for talent in mount.learnt() {
        let column = Column::number(&format!("talents/{}", talent.id), &talent.name());
        ranks.push((column, mount.rank_cell(&talent)));
    }
    ranks
}

/// What every animal has learnt, in one table.
pub fn all_talents() -> TableOf<Place, Training> {
    let mut table = TableOf::new("talents", "Talents", |root| {
        let learnt = |mount: &Mount| trainings(mount, mount.learnt());
        Some(all(root).iter().flat_map(learnt).collect())
    });
    table.path(|row: &Training| row.talent.path());
    table.column(Column::text("mount", "Mount"), |row| {
        row.mount.cell("MountName").read_only()
    });
    table.column(Column::text("talent", "Talent"), Training::id_cell);
    table.column(Column::number("rank", "Rank"), Training::rank_cell);
    table
}
