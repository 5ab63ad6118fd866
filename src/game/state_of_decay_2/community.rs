//! A community's stockpile, time, difficulty and locker, and the presets that change much at once.

use super::{
    bags::{self, Bag, Kind},
    base,
    library::Library,
    names,
    people::{self, playable},
    properties::{self, member},
    skills, traits, vehicles, world,
};
use crate::{
    bytes::{Result, bail},
    game::{Action, Cell, Column, Description, Display, SectionOf, expect_number},
    tree::{Draft, Place},
};

pub const NAME: &str = "CommunityDisplayName";
pub const ENCLAVE_NAME: &str = "CommunitySave/Enclave/DisplayName";
pub const DAYS: &str = "CommunitySave/DaysSurvived";
pub const HARD_DAYS: &str = "CommunitySave/DaysSurvivedOnHardOrNightmare";

const MINUTES_A_DAY: f64 = 1440.0;
/// What the game's clock counts in a day.
const CLOCK_A_DAY: f64 = 2400.0;

/// One slot of the fixed-size array `CommunityResources`.
struct Resource {
    id: &'static str,
    label: &'static str,
    /// Its place in the game's enum.
    slot: usize,
    /// What the preset raises it to.
    plenty: f64,
}

const fn resource(id: &'static str, label: &'static str, slot: usize, plenty: f64) -> Resource {
    Resource {
        id,
        label,
        slot,
        plenty,
    }
}

static RESOURCES: [Resource; 7] = [
    resource("food", "Food", 1, 100.0),
    resource("meds", "Meds", 5, 100.0),
    resource("ammo", "Ammo", 0, 100.0),
    resource("materials", "Materials", 4, 100.0),
    resource("fuel", "Fuel", 2, 100.0),
    resource("parts", "Parts", 6, 999.0),
    resource("influence", "Influence", 3, 9999.0),
];

/// The ids of real saves, with the names that their order suggests.
pub const DIFFICULTIES: [(&str, &str); 5] = [
    ("DifficultyEasy", "Green"),
    ("DifficultyNormal", "Standard"),
    ("DifficultyHard", "Dread"),
    ("DifficultyNightmare", "Nightmare"),
    ("DifficultyNightmare2", "Lethal"),
];

impl Resource {
    fn cell(&self, root: &Place) -> Cell {
        let Some(community) = root.at("CommunitySave") else {
            return Cell::default();
        };
        match self.slot {
            0 => Cell::float(&community, "CommunityResources"),
            slot => Cell::float(&community, &format!("CommunityResources[{slot}]")),
        }
    }
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("status", "Community");
    section.notes(|root| match member(root, "GamePlayMode").as_str() {
        "Heartland" => vec!["This is a Heartland save, whose difficulty is fixed.".into()],
        _ => Vec::new(),
    });
    section.group("Stockpile");
    for resource in &RESOURCES {
        let column = Column::number(resource.id, resource.label).usual(0.0, 9999.0);
        section.field(column, |root| resource.cell(root));
    }
    section.group("Community");
    section.field(Column::text("name", "Name"), |root| {
        names::cell(root.at(NAME)).mirrored(names::cell(root.at(ENCLAVE_NAME)))
    });
    section.field(
        Column::number("days", "Days survived").usual(0.0, 1e4),
        days,
    );
    section.field(
        Column::number("time", "Time of day")
            .display(Display::TimeOfDay)
            .guess("What the game does with the events that the clock skips is not known."),
        time_of_day,
    );
    section.field(
        Column::number("play-time", "Play time").display(Display::Duration),
        |root| Cell::at(root, "CommunitySave/PlayTime").read_only(),
    );
    difficulty(&mut section);
    presets(&mut section);
    section.action(Action::new("reveal", "Reveal the map"), |root, _, draft| {
        reveal(root, draft)
    });
}

fn days(root: &Place) -> Cell {
    let Some(community) = root.at("CommunitySave") else {
        return Cell::default();
    };
    let root = root.clone();
    Cell::int(&community, "DaysSurvived").also(move |draft, value| {
        let days = expect_number(value)?;
        match root.number(HARD_DAYS) {
            Some(hard_days) if hard_days > days => properties::set(draft, &root, HARD_DAYS, days),
            _ => Ok(()),
        }
    })
}

fn time_of_day(root: &Place) -> Cell {
    let clock = Cell::at(root, "TimeOfDay/TimeOfDay").in_units_of(CLOCK_A_DAY / MINUTES_A_DAY);
    clock.also(|_, minutes| {
        if !(0.0..MINUTES_A_DAY).contains(&expect_number(minutes)?) {
            bail!(
                InvalidValue,
                "a time of day is from 0 to 1439 minutes after midnight"
            );
        }
        Ok(())
    })
}

fn difficulty(section: &mut SectionOf) {
    section.group("Difficulty");
    let mut slider = |id: &str, label: &str, property: &'static str| {
        let column = Column::choice(id, label, DIFFICULTIES)
            .guess("The levels are named by their order, and the map is not made anew for them.");
        section.field(column, move |root| {
            let config = world::at_home(root, "ChallengeScenarioConfigSave");
            let cell = Cell::of(config.first().and_then(|config| config.at(property)));
            // Heartland has a scenario of its own.
            if cell.value.to_string().starts_with("Difficulty") {
                cell
            } else {
                Cell::default()
            }
        });
    };
    slider("action-difficulty", "Action", "CombatScenarioID");
    slider("community-difficulty", "Community", "CommunityScenarioID");
    slider("map-difficulty", "Map", "MapScenarioID");
}

fn presets(section: &mut SectionOf) {
    let choices = [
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
    let action = Action::new("preset", "Apply a preset").chooses("Preset", choices);
    section.action(action, |_, preset, draft| match preset {
        "recover" => recover(draft),
        "stock" => stock_up(draft),
        "veterans" => skills::max_all(draft, &playable(draft.tree.root())),
        _ => {
            recover(draft)?;
            stock_up(draft)?;
            skills::max_all(draft, &playable(draft.tree.root()))?;
            reveal(&draft.tree.root().clone(), draft)
        }
    });
}

fn recover(draft: &mut Draft) -> Result<()> {
    let root = draft.tree.root().clone();
    traits::cure_all(draft, &playable(&root))?;
    repair_weapons(&root, draft)?;
    vehicles::repair_all(&root, draft)?;
    base::reset_radio(&root, draft)
}

fn stock_up(draft: &mut Draft) -> Result<()> {
    let root = draft.tree.root().clone();
    let mut raised = 0;
    for resource in &RESOURCES {
        let cell = resource.cell(&root);
        if cell
            .value
            .number()
            .is_some_and(|amount| amount < resource.plenty)
        {
            cell.set(draft, &resource.plenty.into())?;
            raised += 1;
        }
    }
    draft
        .reports
        .push(format!("Raised {raised} of {} stocks", RESOURCES.len()));
    Ok(())
}

fn reveal(root: &Place, draft: &mut Draft) -> Result<()> {
    let (mut sites, mut vehicles) = (0, 0);
    for site in world::on_any_map(root, "SiteCollection/MapSiteSaves/*") {
        if matches!(
            member(&site, "ScoutedLevel").as_str(),
            "Hidden" | "Revealed"
        ) {
            properties::set(draft, &site, "ScoutedLevel", "EScoutedLevel::Scouted")?;
            sites += 1;
        }
    }
    for vehicle in world::on_any_map(root, vehicles::VEHICLES) {
        if member(&vehicle, "ScoutedLevel") == "Hidden" {
            properties::set(draft, &vehicle, "ScoutedLevel", "EScoutedLevel::Revealed")?;
            vehicles += 1;
        }
    }
    draft.reports.push(format!(
        "Sites scouted: {sites}. Vehicles revealed: {vehicles}"
    ));
    Ok(())
}

/// Repairs what survivors carry, and what is in the locker and in trunks.
pub fn repair_weapons(root: &Place, draft: &mut Draft) -> Result<()> {
    let garages = world::on_any_map(root, "VehicleCollection");
    let mut libraries: Vec<_> = garages.iter().map(Library::of).collect();
    libraries.extend(people::library_of_playable(root));
    bags::repair(draft, libraries.iter().flat_map(Library::items))
}

pub fn describe_locker(game: &mut Description) {
    let mut section = game.section("locker", "Locker");
    section.table(bags::table("locker", "Locker", Kind::Locker, Bag::locker));
    section.action(
        Action::new("repair-weapons", "Repair every weapon")
            .note("Those that survivors carry and those in trunks too."),
        |root, _, draft| repair_weapons(root, draft),
    );
}
