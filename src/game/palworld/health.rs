//! Healing a pal, and the health and stomach that it has when it is well.

use super::{levels, world};
use crate::game::prelude::*;

static SPECIES: DataTable = data_table!("palworld/species.tsv");

/// A pal that is well has none of these.
const AILMENTS: [&str; 5] = [
    "PhysicalHealth",
    "WorkerSick",
    "PalReviveTimer",
    "HungerType",
    "SanityValue",
];
const ALPHA: &str = "BOSS_";
const ALPHA_HEALTH: f64 = 1.2;

pub fn describe(pals: &mut TableOf<Place, Place>) {
    let action = Action::new("heal", "Heal")
        .note("Fills its health, stomach and sanity, and ends any injury or sickness.")
        .reports("Healed");
    pals.row_action(action, |pal, _, draft| heal(draft, pal));
    pals.also_for_all("Heal all", "pal");
}

/// Few alphas have a record of their own.
pub fn species(id: &str) -> Option<Record> {
    let of_alpha = || {
        let (start, plain) = id.split_at_checked(ALPHA.len())?;
        SPECIES
            .find(plain)
            .filter(|_| start.eq_ignore_ascii_case(ALPHA))
    };
    SPECIES.find(id).or_else(of_alpha)
}

/// In thousandths. Trust adds to it, so it may be less than the pal's, and never more.
fn full_health(parameters: &Place) -> f64 {
    let id = kit::text(parameters, "CharacterID");
    let of_species = species(&id).and_then(|record| record.number("health"));
    let mut of_species = of_species.unwrap_or_default();
    if SPECIES.find(&id).is_none() {
        of_species *= ALPHA_HEALTH;
    }
    let level = levels::level(parameters) as f64;
    let talent = 1.0 + 0.003 * kit::number(parameters, "Talent_HP");
    let stars = 1.0 + 0.05 * (parameters.number("Rank").unwrap_or(1.0) - 1.0);
    let souls = 1.0 + 0.03 * kit::number(parameters, "Rank_HP");
    let grown = (500.0 + 5.0 * level + of_species * 0.5 * level * talent).floor();
    (grown * stars * souls).floor() * 1000.0
}

pub fn heal(draft: &mut Draft, pal: &Place) -> Result<()> {
    let parameters = world::parameters(&kit::current(draft, pal)?)?;
    let stored = |name| kit::text(&parameters, name).parse::<f64>().ok();
    let mut health = full_health(&parameters);
    for known in [stored("Hp/Value"), stored("MaxHP/Value")] {
        health = health.max(known.unwrap_or_default());
    }
    let health = Fields::new().property("Value", "Int64Property", health);
    let mut well = match world::is_early(pal) {
        true => Fields::new()
            .structure("HP", "FixedPoint64", health.clone())
            .structure("MaxHP", "FixedPoint64", health),
        false => Fields::new().structure("Hp", "FixedPoint64", health),
    };
    let of_species = || species(&kit::text(&parameters, "CharacterID"))?.number("stomach");
    if let Some(stomach) = parameters.number("MaxFullStomach").or_else(of_species) {
        well = well.float("FullStomach", stomach);
    }
    let ailments = AILMENTS.iter().filter_map(|name| parameters.field(name));
    kit::remove_all(draft, ailments.collect())?;
    kit::put(draft, &parameters, well)
}
