//! Synchronisation and statistics.

use super::in_story;
use crate::{
    bytes::counted,
    game::{
        Action, Cell, Column, Counter, DataTable, Description, Display, Findings, Link, TableOf,
        data_table, tidy,
    },
    tree::Place,
};

static STATISTICS: DataTable = data_table!("brotherhood/statistics.tsv");

const SYNCHRONISATION: &str = "HighestSynchronization";
const UNFINISHED: f64 = 0.0;
const HALF: f64 = 50.0;
const FULL: f64 = 100.0;
const SYNCHRONISATION_GUESS: &str = "The game may not hand out what full synchronisation unlocks.";

struct Mission {
    place: Place,
    /// A save has no names for missions, so this says where the mission is in the lists.
    label: String,
}

impl Mission {
    fn synchronisation(&self) -> f64 {
        self.place.number(SYNCHRONISATION).unwrap_or(UNFINISHED)
    }

    fn cell(&self) -> Cell {
        let cell = Cell::at(&self.place, SYNCHRONISATION);
        // Finishing a mission changes far more than this number.
        if self.synchronisation() == UNFINISHED {
            cell.read_only().named("Not finished")
        } else {
            cell
        }
    }
}

fn missions(root: &Place) -> Vec<Mission> {
    let mut missions = Vec::new();
    for (history, kind) in [
        ("NarrativeMissionHistory", "Story"),
        ("SideMissionHistory", "Side"),
    ] {
        let groups = in_story(root, history)
            .into_iter()
            .flat_map(|all| all.each("GroupSaveData"));
        for (group_number, group) in (1..).zip(groups) {
            for (number, place) in (1..).zip(group.each("MissionSaveData")) {
                let label = format!("{kind} group {group_number}, memory {number}");
                missions.push(Mission { place, label });
            }
        }
    }
    missions
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("synchronisation", "Synchronisation");
    let total = Column::number("synchronisation", "Total, as the load menu shows it")
        .unit("%")
        .usual(0.0, FULL)
        .guess("The game probably works this out again when it saves.");
    section.field(total, |root| Cell::at(root, "SaveGame/PlayerGlobalSynch"));
    section.counters(|root| counter(root).into_iter().collect());
    section.table(mission_table());

    let mut section = game.section("statistics", "Statistics");
    for statistic in STATISTICS.records() {
        section.group(statistic.text("group"));
        let id = tidy(statistic.id()).to_lowercase().replace(' ', "-");
        let column = Column::number(&format!("statistics/{id}"), statistic.text("name"));
        let path = format!("GameStatsSaveData/{}", statistic.id());
        section.field(column, move |root| Cell::of(in_story(root, &path)));
    }
}

fn counter(root: &Place) -> Option<Counter> {
    let mut counter = Counter {
        label: "Fully synchronised".into(),
        table: Some("@missions".into()),
        ..Counter::default()
    };
    for (row, mission) in missions(root).into_iter().enumerate() {
        if mission.synchronisation() == FULL {
            counter.done += 1;
        } else if mission.synchronisation() == HALF {
            counter.missing.push(Link {
                path: mission.place.path(),
                label: mission.label,
                row: Some(format!("@missions/{row}")),
            });
        }
    }
    Some(counter).filter(|counter| counter.done + counter.missing.len() > 0)
}

fn mission_table() -> TableOf<Place, Mission> {
    let mut table = TableOf::new("missions", "Memories", |root| {
        Some(missions(root)).filter(|missions| !missions.is_empty())
    });
    table.path(|mission: &Mission| mission.place.path());
    let name = Column::text("name", "Memory").note("A save has no names for them.");
    table.column(name, |mission| Cell::fixed(&*mission.label));
    let levels = [(HALF, "50%"), (FULL, "100%")];
    let column = Column::choice("synchronisation", "Synchronisation", levels);
    table.column(column.guess(SYNCHRONISATION_GUESS), Mission::cell);
    table.detail(Column::number("id", "Id").display(Display::Id), |mission| {
        Cell::at(&mission.place, "Mission").read_only()
    });
    let action = Action::new("synchronise", "Fully synchronise all finished");
    table.action(action.guess(SYNCHRONISATION_GUESS), |root, _, draft| {
        let mut halves = missions(root);
        halves.retain(|mission| mission.synchronisation() == HALF);
        for mission in &halves {
            mission.cell().set(draft, &FULL.into())?;
        }
        draft.reports.push(format!(
            "Fully synchronised {}",
            counted(halves.len(), "memory")
        ));
        Ok(())
    });
    table
}

pub fn check(root: &Place, findings: &mut Findings) {
    for mission in missions(root) {
        let percent = mission.synchronisation();
        if let Some(place) = mission.place.at(SYNCHRONISATION)
            && ![UNFINISHED, HALF, FULL].contains(&percent)
        {
            let message = format!(
                "{} is {percent}% synchronised, and not 0, 50 or 100.",
                mission.label
            );
            findings.add("synchronisation", &place, message);
        }
    }
}
