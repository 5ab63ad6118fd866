//! A survivor's health. An ailment is a counter on the survivor, and some are a trait too.

use super::{facts::is_injury, holder::Holder, people, skills, traits};
use crate::game::prelude::*;

/// The counters that are 0 in a healthy survivor, as (id, label, property).
const AILMENTS: [(&str, &str, &str); 7] = [
    ("fatigue", "Fatigue", "FatigueCounter"),
    ("sickness", "Sickness", "SicknessCounter"),
    ("plague", "Plague", "PlagueTimer"),
    ("trauma", "Trauma", "TraumaCounter"),
    ("injury", "Injury", "InjuryRecoveryCounter"),
    (
        "painkillers",
        "Painkiller addiction",
        "PainkillerAddictionCounter",
    ),
    (
        "stimulants",
        "Stimulant addiction",
        "StimulantAddictionCounter",
    ),
];
const NO_MAXIMUM: &str = "The save stores no maximum, so the game may lower a larger number.";

fn curable_traits(survivor: &Place) -> Vec<Place> {
    let is_curable = |row: &Place| {
        let id = traits::id(row);
        let is_ailment = id == "Sickness" || id == "BloodPlague" || is_injury(&id);
        is_ailment && skills::granted_by(survivor, &id).is_empty()
    };
    survivor.each("Traits").filter(is_curable).collect()
}

/// What is wrong with a survivor, in a word or two.
fn condition(survivor: &Place) -> Vec<&'static str> {
    let ids: Vec<_> = curable_traits(survivor).iter().map(traits::id).collect();
    let has = |counter| kit::number(survivor, counter) > 0.0;
    let has_trait = |wanted: &str| ids.iter().any(|id| id == wanted);
    let mut words = Vec::new();
    if has("PlagueTimer") || has_trait("BloodPlague") {
        words.push("Blood plague");
    } else if has("SicknessCounter") || has_trait("Sickness") {
        words.push("Sick");
    }
    if has("TraumaCounter") || has("InjuryRecoveryCounter") || ids.iter().any(|id| is_injury(id)) {
        words.push("Injured");
    }
    if has("FatigueCounter") {
        words.push("Tired");
    }
    if has("PainkillerAddictionCounter") || has("StimulantAddictionCounter") {
        words.push("Addicted");
    }
    words
}

fn is_ill(survivor: &Place) -> bool {
    !condition(survivor).is_empty()
}

pub fn cure(survivor: &Place, draft: &mut Draft) -> Result<()> {
    for (_, _, counter) in AILMENTS {
        kit::set(draft, survivor, counter, 0.0)?;
    }
    kit::remove_all(draft, curable_traits(survivor))
}

pub fn cure_all(root: &Place, draft: &mut Draft) -> Result<()> {
    let survivors = people::playable(root);
    change_each(draft, ("Cured", "survivor"), &survivors, is_ill, cure)
}

pub fn describe(table: &mut TableOf<Place, Holder>) {
    table.group("Health");
    table.column(
        Column::text("condition", "Condition"),
        |survivor| match condition(&survivor.place)[..] {
            [] => "Well".into(),
            ref words => words.join(", "),
        },
    );
    let vital = |id, label| Column::number(id, label).usual(0.0, 400.0).note(NO_MAXIMUM);
    let mut amount = |column, property: &'static str| {
        table.detail(column, move |row| Cell::float(&row.place, property));
    };
    amount(vital("health", "Health").positive(), "CurrentHealth");
    amount(vital("stamina", "Stamina"), "CurrentStamina");
    for (id, label, counter) in AILMENTS {
        amount(Column::number(id, label).usual(0.0, 3000.0), counter);
    }
    table.row_action_if(
        Action::new("cure", "Cure").reports("Cured"),
        |survivor| is_ill(&survivor.place),
        |survivor, _, draft| cure(&survivor.place, draft),
    );
}
