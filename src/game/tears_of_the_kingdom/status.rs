//! Link himself: money, hearts, stamina and where he is.

use super::{
    pouches, set_flag,
    world::{self, Axis, POSITION},
};
use crate::game::prelude::*;

const MAX_LIFE: &str = "PlayerStatus.MaxLife";
const LIFE: &str = "PlayerStatus.Life";
/// Hearts lost to gloom.
const BROKEN_LIFE: &str = "PlayerStatus.BreakLife";
/// Its name is not known.
const PLAY_TIME: &str = "0xe573f564";
pub const QUARTERS: f64 = 4.0;
const STAMINA_PER_WHEEL: f64 = 1000.0;
const ENERGY_PER_WELL: f64 = 1000.0;

pub fn describe(game: &mut Description) {
    let mut status = game.section("status", "Status");
    status.group("Link");
    hearts(&mut status);
    let stamina = Column::number("stamina", "Stamina").usual(1.0, 3.0);
    status.field(stamina.unit("wheels"), |root| {
        Cell::at(root, "PlayerStatus.MaxStamina").in_units_of(STAMINA_PER_WHEEL)
    });
    let battery = Column::number("battery", "Battery").usual(3.0, 48.0);
    let battery = battery.unit("wells").note("Three wells make a cell.");
    status.field(battery, |root| {
        Cell::at(root, "PlayerStatus.MaxEnergy").in_units_of(ENERGY_PER_WELL)
    });

    status.group("Wallet and time");
    let wallet = |id, label| Column::number(id, label).usual(0.0, 999_999.0);
    status.field_at(wallet("rupees", "Rupees"), "PlayerStatus.CurrentRupee");
    status.field_at(wallet("pony-points", "Pony points"), "HorseInnMemberPoint");
    let played = Column::number("play-time", "Play time").unit("seconds");
    let played = played.usual(0.0, 36e6).display(Display::Duration);
    status.field_at(played, PLAY_TIME);

    status.group("Pouch sizes");
    pouches::describe_sizes(&mut status);
    position(&mut status);
}

fn hearts(status: &mut SectionOf) {
    let all = Column::number("hearts", "Heart containers").usual(3.0, 40.0);
    let all = all.note("Setting this also fills them.");
    heart_field(status, all, MAX_LIFE, |hearts| {
        (hearts.filled, hearts.broken) = (hearts.all, 0.0);
    });
    let filled = Column::number("life", "Hearts filled").usual(0.25, 40.0);
    heart_field(status, filled, LIFE, |hearts| {
        hearts.broken = hearts.broken.min(hearts.all - hearts.filled).max(0.0);
    });
    let broken = Column::number("gloom", "Hearts lost to gloom").usual(0.0, 39.0);
    heart_field(status, broken, BROKEN_LIFE, |hearts| {
        hearts.filled = hearts.filled.min(hearts.all - hearts.broken);
    });
}

/// One of the three counts of hearts. Once it is set, `fit` makes room for it in the others.
fn heart_field(status: &mut SectionOf, column: Column, flag: &'static str, fit: fn(&mut Hearts)) {
    status.field(column, move |root| {
        let cell = Cell::at(root, flag).in_units_of(QUARTERS);
        cell.also(move |draft, _| {
            let mut hearts = Hearts::of(draft.tree.root());
            fit(&mut hearts);
            hearts.write(draft)
        })
    });
}

/// In quarters of a heart.
struct Hearts {
    all: f64,
    filled: f64,
    broken: f64,
}

impl Hearts {
    fn of(root: &Place) -> Self {
        let filled = root.number(LIFE).unwrap_or(1.0);
        let broken = root.number(BROKEN_LIFE).unwrap_or(0.0);
        let all = root.number(MAX_LIFE).unwrap_or(filled + broken);
        Self {
            all,
            filled,
            broken,
        }
    }

    fn write(self, draft: &mut Draft) -> Result<()> {
        if self.filled < 1.0 {
            bail!(InvalidValue, "Link needs at least a quarter of a heart");
        }
        if self.filled + self.broken > self.all {
            let containers = self.all / QUARTERS;
            bail!(
                InvalidValue,
                "Link has {containers} heart containers; give him more first"
            );
        }
        set_flag(draft, LIFE, self.filled)?;
        set_flag(draft, BROKEN_LIFE, self.broken)
    }
}

fn position(status: &mut SectionOf) {
    status.notes(|root| match world::room_name(root) {
        Some(room) => vec![format!(
            "Link is inside {room}, so he has no position on the map. Save outside to move him."
        )],
        None => Vec::new(),
    });
    status.group("Position, as on the map");
    status.field(Column::text("place", "Inside"), world::room_name);
    for axis in Axis::ALL {
        status.field(axis.column(), move |root| match world::room_name(root) {
            Some(_) => None,
            None => Some(axis.cell(&root.at(POSITION)?)),
        });
    }
}

pub fn check(root: &Place, findings: &mut Findings) {
    let hearts = Hearts::of(root);
    if let Some(life) = root.at(LIFE)
        && hearts.filled + hearts.broken > hearts.all
    {
        let filled = hearts.filled.min(hearts.all);
        let broken = hearts.broken.min(hearts.all - filled);
        let mut fix = vec![Edit::replace(life.path(), filled)];
        fix.extend(
            root.at(BROKEN_LIFE)
                .map(|it| Edit::replace(it.path(), broken)),
        );
        let message = "Link's filled hearts and those lost to gloom are more than his containers.";
        findings.add_with_fix("hearts", &life, message, fix);
    }
}
