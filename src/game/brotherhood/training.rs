//! A recruit's training. The level, skill, points, upgrades, health and abilities all follow from
//! three numbers, so they are written and checked together.

use super::set;
use crate::{
    bytes::{Result, bail, counted},
    game::{DataTable, Findings, Record, data_table},
    tree::{Draft, Edit, Place, Plain},
};

static LEVELS: DataTable = data_table!("brotherhood/recruit-levels.tsv");

pub const TOP_LEVEL: u32 = 10;
pub const MOST_UPGRADES: u32 = 5;
/// The last level brings two points, not one, and finds a recruit with every upgrade.
const POINTS_AT_TOP: u32 = 11;
pub const BASE_HEALTH: u32 = 60;
pub const HEALTH_PER_ARMOUR: u32 = 15;
const GUN_LEVEL: u32 = 5;
const SMOKE_BOMB_LEVEL: u32 = 8;
/// The special moves were met from this level, and never up to `GUN_LEVEL`.
const SPECIAL_MOVES_LEVEL: u32 = 9;
const COMBO_WEAPON: u32 = 1;
const DODGE_WEAPON: u32 = 3;

#[derive(Clone, Copy)]
pub struct Training {
    pub level: u32,
    pub weapons: u32,
    pub armour: u32,
}

/// A value that follows from the training.
struct Consequence {
    property: &'static str,
    value: Plain,
    rule: &'static str,
    /// What a player calls it.
    label: &'static str,
}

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
            return Self {
                level,
                weapons: MOST_UPGRADES,
                armour: MOST_UPGRADES,
            };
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
        let mut all = Vec::new();
        let mut add = |property, value: Plain, rule, label| {
            all.push(Consequence {
                property,
                value,
                rule,
                label,
            });
        };
        let number = |number: u32| Plain::Number(number.into());
        let left = self.earned().saturating_sub(self.spent());
        add(
            "UpgradePoints",
            number(left),
            "recruit-points",
            "upgrade points",
        );
        let health = BASE_HEALTH + HEALTH_PER_ARMOUR * self.armour;
        add("Health", number(health), "recruit-health", "health");
        if let Some(facts) = level_facts(self.level).filter(|facts| !facts.text("met").is_empty()) {
            add(
                "Skill",
                facts.number("skill").unwrap_or_default().into(),
                "recruit-skill",
                "skill",
            );
        }
        let mut ability =
            |property, has: bool, label| add(property, has.into(), "recruit-ability", label);
        ability(
            "ComboAttackAbility",
            self.weapons >= COMBO_WEAPON,
            "combo attack",
        );
        ability(
            "CounterDodgeAbility",
            self.weapons >= DODGE_WEAPON,
            "counter dodge",
        );
        if self.level >= GUN_LEVEL {
            ability("GunAbility", true, "gun");
        }
        if self.level >= SMOKE_BOMB_LEVEL {
            ability("ThrowSmokeBombAbility", true, "smoke bombs");
        }
        if self.level <= GUN_LEVEL || self.level >= SPECIAL_MOVES_LEVEL {
            let has = self.level >= SPECIAL_MOVES_LEVEL;
            ability("CounterKillAbility", has, "counter kill");
            ability("SpecialAttackAbility", has, "special attack");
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
            bail!(
                InvalidValue,
                "level {} pays for {}; raise the level first",
                self.level,
                counted(self.earned() as usize, "upgrade")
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
        for number in 1..=MOST_UPGRADES {
            set(
                draft,
                recruit,
                &upgrade_flag("Weapon", number),
                number <= self.weapons,
            )?;
            set(
                draft,
                recruit,
                &upgrade_flag("Armor", number),
                number <= self.armour,
            )?;
        }
        for Consequence {
            property, value, ..
        } in self.consequences()
        {
            set(draft, recruit, property, value)?;
        }
        Ok(())
    }

    fn write_level(self, recruit: &Place, facts: Record, draft: &mut Draft) -> Result<()> {
        set(draft, recruit, "Level", f64::from(self.level))?;
        for (property, heading) in [("Skill", "skill"), ("XP", "least-xp")] {
            set(
                draft,
                recruit,
                property,
                facts.number(heading).unwrap_or_default(),
            )?;
        }
        if self.level < GUN_LEVEL {
            set(draft, recruit, "GunAbility", false)?;
        }
        if self.level <= GUN_LEVEL {
            set(draft, recruit, "ThrowSmokeBombAbility", false)?;
        }
        if facts.text("met").is_empty() {
            let warning =
                "No real recruit of this level was met, so its skill and experience are a guess.";
            draft.warnings.push(warning.into());
        } else if self.level == TOP_LEVEL {
            let warning =
                "In the game this level comes with a ceremony. That it can be skipped is a guess.";
            draft.warnings.push(warning.into());
        }
        Ok(())
    }

    pub fn check(self, recruit: &Place, name: &str, findings: &mut Findings) {
        if level_facts(self.level).is_none() {
            let message = format!(
                "{name} has the level {}, which the game does not have.",
                self.level
            );
            return findings.add("recruit-level", recruit, message);
        }
        if self.spent() > self.earned() {
            let message = format!(
                "{name} has more upgrades than level {} pays for.",
                self.level
            );
            findings.add("recruit-points", recruit, message);
        }
        for Consequence {
            property,
            value,
            rule,
            label,
        } in self.consequences()
        {
            let Some(place) = recruit.at(property) else {
                continue;
            };
            if place.plain().as_ref() != Some(&value) {
                let message = format!("{name}: level and upgrades do not go with the {label}.");
                findings.add_with_fix(
                    rule,
                    &place,
                    message,
                    vec![Edit::replace(place.path(), value)],
                );
            }
        }
    }
}
