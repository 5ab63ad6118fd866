//! OPTIONS: costumes, rewards and achievements.

use crate::{
    bytes::counted,
    game::{
        Action, Cell, Column, Counter, DataTable, Description, Display, Link, TableOf, data_table,
    },
    tree::Place,
};

static ACHIEVEMENTS: DataTable = data_table!("brotherhood/achievements.tsv");

const PLAYER_OPTIONS: &str = "AssassinGlobalProfileData/PlayerOptionsSaveData";
pub const PROFILE: &str = "AssassinSingleProfileData";
const COSTUME_BITS: &str = "0x9c81bb39";
const EARNED_BITS: &str = "AssassinSingleProfileData/AchievementsCompleted";

struct Costume {
    id: &'static str,
    label: &'static str,
}

/// In the order of their bits.
const COSTUMES: [Costume; 6] = [
    Costume {
        id: "florentine-noble",
        label: "Florentine noble",
    },
    Costume {
        id: "altair-armour",
        label: "Altair's armour",
    },
    Costume {
        id: "altair-robes",
        label: "Altair's robes",
    },
    Costume {
        id: "drachen",
        label: "Drachen armour",
    },
    Costume {
        id: "desmond",
        label: "Desmond",
    },
    Costume {
        id: "raiden",
        label: "Raiden",
    },
];

struct Reward {
    id: &'static str,
    label: &'static str,
    object: &'static str,
    property: &'static str,
}

const REWARDS: [Reward; 7] = [
    Reward {
        id: "gun-capacity",
        label: "Gun capacity upgrade",
        object: PROFILE,
        property: "GunCapacityUnlocked",
    },
    Reward {
        id: "da-vinci",
        label: "Da Vinci content",
        object: PROFILE,
        property: "0x6f88b05b",
    },
    Reward {
        id: "trajan-market",
        label: "Trajan's Market lair",
        object: PLAYER_OPTIONS,
        property: "0x41027e09",
    },
    Reward {
        id: "aqueduct",
        label: "Tivoli aqueduct lair",
        object: PLAYER_OPTIONS,
        property: "0x788f42cc",
    },
    Reward {
        id: "harlequin",
        label: "Harlequin",
        object: PLAYER_OPTIONS,
        property: "Skin02Unlocked",
    },
    Reward {
        id: "officer",
        label: "Officer",
        object: PLAYER_OPTIONS,
        property: "Skin03Unlocked",
    },
    Reward {
        id: "hellequin",
        label: "Hellequin",
        object: PLAYER_OPTIONS,
        property: "Skin04Unlocked",
    },
];

struct Achievement {
    bit: u32,
    name: &'static str,
    bits: Place,
}

impl Achievement {
    fn earned(&self) -> Cell {
        Cell::bit(Some(self.bits.clone()), self.bit)
    }

    fn is_earned(&self) -> bool {
        self.earned().value == true.into()
    }
}

fn achievements(root: &Place) -> Option<Vec<Achievement>> {
    let bits = root.at(EARNED_BITS)?;
    let mut achievements = Vec::new();
    for record in ACHIEVEMENTS.records() {
        let bit = record.id().parse().ok()?;
        achievements.push(Achievement {
            bit,
            name: record.text("name"),
            bits: bits.clone(),
        });
    }
    Some(achievements)
}

pub fn describe(game: &mut Description) {
    let mut rewards = game.section("rewards", "Costumes and rewards");
    rewards.group("Costumes");
    for (bit, costume) in (0..).zip(COSTUMES) {
        let column = Column::toggle(&format!("costumes/{}", costume.id), costume.label);
        rewards.field(column, move |root| {
            Cell::bit(root.at(&format!("{PLAYER_OPTIONS}/{COSTUME_BITS}")), bit)
        });
    }
    rewards.group("Uplay rewards and extras");
    for reward in REWARDS {
        let path = format!("{}/{}", reward.object, reward.property);
        let column = Column::toggle(&format!("rewards/{}", reward.id), reward.label);
        rewards.field(column, move |root| Cell::at(root, &path));
    }
    let mut section = game.section("achievements", "Achievements");
    section.counters(|root| counter(root).into_iter().collect());
    section.table(table());
}

fn counter(root: &Place) -> Option<Counter> {
    let mut counter = Counter {
        label: "Achievements".into(),
        table: Some("@achievements".into()),
        ..Counter::default()
    };
    for (row, achievement) in achievements(root)?.iter().enumerate() {
        if achievement.is_earned() {
            counter.done += 1;
        } else {
            counter.missing.push(Link {
                label: achievement.name.into(),
                path: achievement.bits.path(),
                row: Some(format!("@achievements/{row}")),
            });
        }
    }
    Some(counter)
}

fn table() -> TableOf<Place, Achievement> {
    let mut table = TableOf::new("achievements", "Achievements", achievements);
    table.key(|achievement| achievement.name.into());
    table.column(Column::text("name", "Achievement"), |achievement| {
        Cell::fixed(achievement.name)
    });
    table.column(Column::toggle("earned", "Earned"), Achievement::earned);
    table.detail(
        Column::number("number", "Number").display(Display::Id),
        |achievement| Cell::fixed(f64::from(achievement.bit + 1)),
    );
    table.action(Action::new("earn", "Earn all"), |root, _, draft| {
        let mut missing = achievements(root).unwrap_or_default();
        missing.retain(|achievement| !achievement.is_earned());
        for achievement in &missing {
            achievement.earned().set(draft, &true.into())?;
        }
        draft
            .reports
            .push(format!("Earned {}", counted(missing.len(), "achievement")));
        Ok(())
    });
    table
}
