//! A recruit's training. The level, skill, points, upgrades, health and abilities all follow from
//! three numbers, so they are written and checked together.

use crate::game::prelude::*;

static LEVELS: DataTable = data_table!("brotherhood/recruit-levels.tsv");

pub const TOP_LEVEL: u32 = 10;
pub const MOST_UPGRADES: u32 = 5;
/// The last level brings two points, not one, and finds a recruit with every upgrade.
const POINTS_AT_TOP: u32 = 11;
pub const BASE_HEALTH: u32 = 60;
pub const HEALTH_PER_ARMOUR: u32 = 15;
const GUN: &str = "GunAbility";
const SMOKE_BOMBS: &str = "ThrowSmokeBombAbility";
const GUN_LEVEL: u32 = 5;
const SMOKE_BOMB_LEVEL: u32 = 8;
/// The special moves were met from this level, and never up to `GUN_LEVEL`.
const SPECIAL_MOVES_LEVEL: u32 = 9;
const COMBO_WEAPON: u32 = 1;
const DODGE_WEAPON: u32 = 3;
const UNMET_GUESS: &str =
    "No real recruit of this level was met, so its skill and experience are a guess.";
const CEREMONY_GUESS: &str =
    "In the game this level comes with a ceremony. That it can be skipped is a guess.";

#[derive(Clone, Copy)]
pub struct Training {
    pub level: u32,
    pub weapons: u32,
    pub armour: u32,
}

/// A value that follows from the training: its property, the value, its rule, and its label.
type Consequence = (&'static str, Plain, &'static str, &'static str);

fn upgrade_flag(kind: &str, number: u32) -> String {
    format!("{kind}U{number}Proficiency")
}

fn upgrades(recruit: &Place, kind: &str) -> u32 {
    let flags = (1..=MOST_UPGRADES).map(|number| upgrade_flag(kind, number));
    flags.filter(|flag| recruit.is_true(flag)).count() as u32
}

pub fn level_facts(level: u32) -> Option<Record> {
    LEVELS.find(&level.to_string())
}

impl Training {
    /// `None` for a recruit that has no upgrade flags, and so nothing to keep in step.
    pub fn of(recruit: &Place) -> Option<Self> {
        recruit.at(&upgrade_flag("Weapon", 1))?;
        Some(Self {
            level: recruit.number("Level")? as u32,
            weapons: upgrades(recruit, "Weapon"),
            armour: upgrades(recruit, "Armor"),
        })
    }

    pub fn spent(self) -> u32 {
        self.weapons + self.armour
    }

    /// The points that its levels have brought, spent or not.
    pub fn earned(self) -> u32 {
        if self.level == TOP_LEVEL {
            POINTS_AT_TOP
        } else {
            self.level.saturating_sub(1)
        }
    }

    /// At another level, with no more upgrades than that level pays for.
    pub fn at_level(mut self, level: u32) -> Self {
        self.level = level;
        if level == TOP_LEVEL {
            return self.with_points_spent();
        }
        while self.spent() > self.earned() {
            if self.weapons > self.armour {
                self.weapons -= 1;
            } else {
                self.armour -= 1;
            }
        }
        self
    }

    /// With the points that are left spent evenly.
    pub fn with_points_spent(mut self) -> Self {
        while self.spent() < self.earned().min(2 * MOST_UPGRADES) {
            if self.weapons <= self.armour {
                self.weapons += 1;
            } else {
                self.armour += 1;
            }
        }
        self
    }

    /// What holds for all real recruits. A level that was not met leaves some of it open.
    fn consequences(self) -> Vec<Consequence> {
        let (level, weapons) = (self.level, self.weapons);
        let left = f64::from(self.earned().saturating_sub(self.spent()));
        let health = f64::from(BASE_HEALTH + HEALTH_PER_ARMOUR * self.armour);
        let mut all = vec![
            (
                "UpgradePoints",
                left.into(),
                "recruit-points",
                "upgrade points",
            ),
            ("Health", health.into(), "recruit-health", "health"),
        ];
        let met = level_facts(level).filter(|facts| !facts.text("met").is_empty());
        if let Some(skill) = met.and_then(|facts| facts.number("skill")) {
            all.push(("Skill", skill.into(), "recruit-skill", "skill"));
        }
        let (combo, dodge) = (Some(weapons >= COMBO_WEAPON), Some(weapons >= DODGE_WEAPON));
        let from = |least: u32| (level >= least).then_some(true);
        let special = from(SPECIAL_MOVES_LEVEL).or((level <= GUN_LEVEL).then_some(false));
        for (property, has, label) in [
            ("ComboAttackAbility", combo, "combo attack"),
            ("CounterDodgeAbility", dodge, "counter dodge"),
            (GUN, from(GUN_LEVEL), "gun"),
            (SMOKE_BOMBS, from(SMOKE_BOMB_LEVEL), "smoke bombs"),
            ("CounterKillAbility", special, "counter kill"),
            ("SpecialAttackAbility", special, "special attack"),
        ] {
            all.extend(has.map(|has| (property, has.into(), "recruit-ability", label)));
        }
        all
    }

    pub fn write(self, recruit: &Place, draft: &mut Draft) -> Result<()> {
        let Some(facts) = level_facts(self.level) else {
            bail!(InvalidValue, "a recruit's level is from 1 to {TOP_LEVEL}");
        };
        if self.weapons.max(self.armour) > MOST_UPGRADES {
            bail!(
                InvalidValue,
                "there are {MOST_UPGRADES} upgrades of each kind"
            );
        }
        if self.spent() > self.earned() {
            let (level, paid) = (self.level, counted(self.earned() as usize, "upgrade"));
            bail!(
                InvalidValue,
                "level {level} pays for {paid}; raise the level first"
            );
        }
        if self.level == TOP_LEVEL && self.spent() < 2 * MOST_UPGRADES {
            bail!(
                InvalidValue,
                "a recruit of level {TOP_LEVEL} has every upgrade"
            );
        }
        if recruit.number("Level") != Some(self.level.into()) {
            self.write_level(recruit, facts, draft)?;
        }
        for (kind, count) in [("Weapon", self.weapons), ("Armor", self.armour)] {
            for number in 1..=MOST_UPGRADES {
                kit::set(draft, recruit, &upgrade_flag(kind, number), number <= count)?;
            }
        }
        for (property, value, ..) in self.consequences() {
            kit::set(draft, recruit, property, value)?;
        }
        Ok(())
    }

    fn write_level(self, recruit: &Place, facts: Record, draft: &mut Draft) -> Result<()> {
        for (property, heading) in [("Level", "id"), ("Skill", "skill"), ("XP", "least-xp")] {
            let number = facts.number(heading).unwrap_or_default();
            kit::set(draft, recruit, property, number)?;
        }
        if self.level < GUN_LEVEL {
            kit::set(draft, recruit, GUN, false)?;
        }
        if self.level <= GUN_LEVEL {
            kit::set(draft, recruit, SMOKE_BOMBS, false)?;
        }
        if facts.text("met").is_empty() {
            draft.warn(UNMET_GUESS.into());
        } else if self.level == TOP_LEVEL {
            draft.warn(CEREMONY_GUESS.into());
        }
        Ok(())
    }

    pub fn check(self, recruit: &Place, name: &str, findings: &mut Findings) {
        let level = self.level;
        if level_facts(level).is_none() {
            let message = format!("{name} has the level {level}, which the game does not have.");
            return findings.add("recruit-level", recruit, message);
        }
        if self.spent() > self.earned() {
            let message = format!("{name} has more upgrades than level {level} pays for.");
            findings.add("recruit-points", recruit, message);
        }
        for (property, value, rule, label) in self.consequences() {
            if let Some(place) = recruit.at(property)
                && place.plain().as_ref() != Some(&value)
            {
                let message = format!("{name}: level and upgrades do not go with the {label}.");
                findings.add_with_value(rule, &place, message, value);
            }
        }
    }
}
