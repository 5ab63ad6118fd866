//! Link himself: money, hearts, stamina and where he is.

use super::{
    flags, pouches,
    world::{self, AXES, POSITION},
};
use crate::{
    bytes::{Result, bail},
    game::{Cell, Column, Description, Display, Findings, SectionOf},
    tree::{Draft, Edit, Place},
};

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
    status.field(
        battery.unit("wells").note("Three wells make a cell."),
        |root| Cell::at(root, "PlayerStatus.MaxEnergy").in_units_of(ENERGY_PER_WELL),
    );

    status.group("Wallet and time");
    status.field(
        Column::number("rupees", "Rupees").usual(0.0, 999_999.0),
        |root| Cell::at(root, "PlayerStatus.CurrentRupee"),
    );
    let points = Column::number("pony-points", "Pony points").usual(0.0, 999_999.0);
    status.field(points, |root| Cell::at(root, "HorseInnMemberPoint"));
    let played = Column::number("play-time", "Play time").unit("seconds");
    status.field(played.display(Display::Duration), |root| {
        Cell::at(root, PLAY_TIME)
    });

    status.group("Pouch sizes");
    pouches::describe_sizes(&mut status);
    position(&mut status);
}

fn hearts(status: &mut SectionOf) {
    let containers = Column::number("hearts", "Heart containers").usual(3.0, 40.0);
    status.field(containers.note("Setting this also fills them."), |root| {
        let containers = Cell::at(root, MAX_LIFE).in_units_of(QUARTERS);
        containers.also(|draft, _| {
            let hearts = Hearts::of(&flags::now(draft));
            Hearts {
                filled: hearts.all,
                broken: 0.0,
                ..hearts
            }
            .write(draft)
        })
    });
    status.field(
        Column::number("life", "Hearts filled").usual(0.25, 40.0),
        |root| {
            let filled = Cell::at(root, LIFE).in_units_of(QUARTERS);
            filled.also(|draft, _| {
                let hearts = Hearts::of(&flags::now(draft));
                let broken = hearts.broken.min(hearts.all - hearts.filled).max(0.0);
                Hearts { broken, ..hearts }.write(draft)
            })
        },
    );
    status.field(
        Column::number("gloom", "Hearts lost to gloom").usual(0.0, 39.0),
        |root| {
            let broken = Cell::at(root, BROKEN_LIFE).in_units_of(QUARTERS);
            broken.also(|draft, _| {
                let hearts = Hearts::of(&flags::now(draft));
                let filled = hearts.filled.min(hearts.all - hearts.broken);
                Hearts { filled, ..hearts }.write(draft)
            })
        },
    );
}

/// In quarters of a heart.
#[derive(Clone, Copy)]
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
        if self.filled < 1.0 || self.broken < 0.0 {
            bail!(
                InvalidValue,
                "Link needs at least a quarter of a heart, and cannot lose fewer than none"
            );
        }
        if self.filled + self.broken > self.all {
            let containers = self.all / QUARTERS;
            bail!(
                InvalidValue,
                "Link has {containers} heart containers; give him more first"
            );
        }
        flags::set(draft, LIFE, self.filled)?;
        flags::set(draft, BROKEN_LIFE, self.broken)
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
    status.field(Column::text("place", "Inside"), |root| {
        world::room_name(root).map(Cell::fixed).unwrap_or_default()
    });
    for axis in AXES {
        status.field(axis.column(), move |root| match world::room_name(root) {
            Some(_) => Cell::default(),
            None => axis.cell(root.at(POSITION)),
        });
    }
}

pub fn check(root: &Place, findings: &mut Findings) {
    let (Some(life), hearts) = (root.at(LIFE), Hearts::of(root)) else {
        return;
    };
    if hearts.filled + hearts.broken <= hearts.all {
        return;
    }
    let filled = hearts.filled.min(hearts.all);
    let mut fix = vec![Edit::replace(life.path(), filled)];
    if let Some(broken) = root.at(BROKEN_LIFE) {
        fix.push(Edit::replace(
            broken.path(),
            hearts.broken.min(hearts.all - filled),
        ));
    }
    let message = "Link's filled hearts and those lost to gloom are more than his containers.";
    findings.add_with_fix("hearts", &life, message, fix);
}
