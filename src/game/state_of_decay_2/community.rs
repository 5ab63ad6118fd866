//! A community's stockpile, time and difficulty, and the presets that change much at once.

use super::sources::{self, BASE, SITES, SURVIVORS, VEHICLES};
use super::{base, health, inventory, names, people, skills, vehicles, world};
use crate::game::prelude::*;

pub const NAME: &str = "CommunityDisplayName";
pub const ENCLAVE_NAME: &str = "CommunitySave/Enclave/DisplayName";
pub const DAYS: &str = "CommunitySave/DaysSurvived";
pub const HARD_DAYS: &str = "CommunitySave/DaysSurvivedOnHardOrNightmare";

const MINUTES_A_DAY: f64 = 1440.0;
/// What the game's clock counts in a day.
const CLOCK_A_DAY: f64 = 2400.0;

/// The stockpile, as (id, label, element of the fixed-size array, what the preset raises it to).
const RESOURCES: [(&str, &str, &str, f64); 7] = [
    ("food", "Food", "CommunityResources[1]", 100.0),
    ("meds", "Meds", "CommunityResources[5]", 100.0),
    ("ammo", "Ammo", "CommunityResources", 100.0),
    ("materials", "Materials", "CommunityResources[4]", 100.0),
    ("fuel", "Fuel", "CommunityResources[2]", 100.0),
    ("parts", "Parts", "CommunityResources[6]", 999.0),
    ("influence", "Influence", "CommunityResources[3]", 9999.0),
];

/// The ids of real saves, with the names that their order suggests.
pub const DIFFICULTIES: [(&str, &str); 5] = [
    ("DifficultyEasy", "Green"),
    ("DifficultyNormal", "Standard"),
    ("DifficultyHard", "Dread"),
    ("DifficultyNightmare", "Nightmare"),
    ("DifficultyNightmare2", "Lethal"),
];
/// The game's three sliders, as (id, label, property).
const SLIDERS: [(&str, &str, &str); 3] = [
    ("action-difficulty", "Action", "CombatScenarioID"),
    ("community-difficulty", "Community", "CommunityScenarioID"),
    ("map-difficulty", "Map", "MapScenarioID"),
];

const PRESETS: [(&str, &str); 4] = [
    (
        "recover",
        "Recover: cure everyone, repair weapons and vehicles, ready the radio",
    ),
    (
        "stock",
        "Stock up: 100 of each resource, 999 parts, 9,999 influence",
    ),
    ("veterans", "Veterans: max everyone's skills"),
    ("everything", "All of these, and reveal the map"),
];

pub fn describe(game: &mut Description) {
    let mut section = game.section("status", "Community");
    section.notes(|root| match &*kit::member(root, "GamePlayMode") {
        "Heartland" => vec!["This is a Heartland save, whose difficulty is fixed.".into()],
        _ => Vec::new(),
    });
    section.group("Stockpile");
    for (id, label, element, _) in RESOURCES {
        let column = Column::number(id, label).usual(0.0, 9999.0);
        section.field(column, move |root| resource(root, element));
    }
    section.group("Community");
    section.field(Column::text("name", "Name"), |root| {
        names::cell(root, NAME).mirrored(names::cell(root, ENCLAVE_NAME))
    });
    section.field(Column::count("days", "Days survived").usual(0.0, 1e4), days);
    let time = Column::number("time", "Time of day")
        .display(Display::TimeOfDay)
        .guess("What the game does with the events that the clock skips is not known.");
    section.field(time, time_of_day);
    let play_time = Column::number("play-time", "Play time").display(Display::Duration);
    section.field_at(play_time.read_only(), "CommunitySave/PlayTime");
    section.group("Difficulty");
    for (id, label, property) in SLIDERS {
        let column = Column::choice(id, label, DIFFICULTIES)
            .guess("The levels are named by their order, and the map is not made anew for them.");
        section.field(column, move |root| difficulty(root, property));
    }
    let preset = Action::new("preset", "Apply a preset").chooses("Preset", PRESETS);
    section.action(preset, |_, preset, draft| apply(preset, draft));
    let action = Action::new("reveal", "Reveal the map");
    section.action(action, |root, _, draft| reveal(root, draft));
}

fn resource(root: &Place, element: &str) -> Cell {
    Cell::float(root, &format!("CommunitySave/{element}"))
}

fn days(root: &Place) -> Cell {
    let root = root.clone();
    Cell::int(&root, DAYS).also(move |draft, days| {
        let hard_days = kit::number(&root, HARD_DAYS).min(expect_number(days)?);
        kit::set(draft, &root, HARD_DAYS, hard_days)
    })
}

fn time_of_day(root: &Place) -> Cell {
    let clock = Cell::at(root, "TimeOfDay/TimeOfDay").in_units_of(CLOCK_A_DAY / MINUTES_A_DAY);
    clock.also(|_, minutes| {
        if !(0.0..MINUTES_A_DAY).contains(&expect_number(minutes)?) {
            let range = "from 0 to 1439 minutes after midnight";
            bail!(InvalidValue, "a time of day is {range}");
        }
        Ok(())
    })
}

fn difficulty(root: &Place, property: &str) -> Option<Place> {
    let config = world::home(root)?.at("ChallengeScenarioConfigSave")?;
    // Heartland has a scenario of its own.
    let is_level = config.text(property)?.starts_with("Difficulty");
    config.at(property).filter(|_| is_level)
}

fn apply(preset: &str, draft: &mut Draft) -> Result<()> {
    let includes = |part| preset == part || preset == "everything";
    if includes("recover") {
        sources::require(draft.tree.root(), &[SURVIVORS, BASE])?;
        health::cure_all(&kit::root(draft), draft)?;
        inventory::repair_all(&kit::root(draft), draft)?;
        vehicles::repair_all(&kit::root(draft), draft)?;
        base::reset_radio(&kit::root(draft), draft)?;
    }
    if includes("stock") {
        stock_up(&kit::root(draft), draft)?;
    }
    if includes("veterans") {
        sources::require(draft.tree.root(), &[SURVIVORS])?;
        skills::max_all(draft, &people::playable(draft.tree.root()))?;
    }
    if preset == "everything" {
        reveal(&kit::root(draft), draft)?;
    }
    Ok(())
}

fn stock_up(root: &Place, draft: &mut Draft) -> Result<()> {
    let mut raised = 0;
    for (_, _, element, plenty) in RESOURCES {
        raised += usize::from(resource(root, element).raise_to(draft, plenty)?);
    }
    report!(draft, "Raised {raised} of {} stocks", RESOURCES.len());
    Ok(())
}

fn reveal(root: &Place, draft: &mut Draft) -> Result<()> {
    sources::require(root, &[SITES, VEHICLES])?;
    let (mut sites, mut found) = (0, 0);
    for site in world::on_any_map(root, "SiteCollection/MapSiteSaves/*") {
        if matches!(&*kit::member(&site, "ScoutedLevel"), "Hidden" | "Revealed") {
            kit::set(draft, &site, "ScoutedLevel", "Scouted")?;
            sites += 1;
        }
    }
    for vehicle in world::on_any_map(root, vehicles::VEHICLES) {
        found += usize::from(vehicles::reveal(&vehicle, draft)?);
    }
    report!(draft, "Sites scouted: {sites}. Vehicles revealed: {found}");
    Ok(())
}
