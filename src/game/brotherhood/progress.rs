//! Synchronisation and statistics. The story's and the side missions' histories are lists of
//! groups, each a list of memories with the best synchronisation reached.

use super::{STORY, in_story};
use crate::game::prelude::*;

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
    percent: f64,
}

fn missions(root: &Place) -> Vec<Mission> {
    let mut missions = Vec::new();
    for (history, kind) in [("Narrative", "Story"), ("Side", "Side")] {
        let groups = root.each(&format!("{STORY}/{history}MissionHistory/GroupSaveData"));
        for (group_number, group) in (1..).zip(groups) {
            for (number, place) in (1..).zip(group.each("MissionSaveData")) {
                missions.push(Mission {
                    label: format!("{kind} group {group_number}, memory {number}"),
                    percent: kit::number(&place, SYNCHRONISATION),
                    place,
                });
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
    section.field_at(total, "SaveGame/PlayerGlobalSynch");
    section.table(mission_table());

    let mut section = game.section("statistics", "Statistics");
    for statistic in STATISTICS.records() {
        section.group(statistic.text("group"));
        let id = tidy(statistic.id()).to_lowercase().replace(' ', "-");
        let column = Column::number(&format!("statistics/{id}"), statistic.text("name"));
        let path = format!("GameStatsSaveData/{}", statistic.id());
        section.field(column.usual(0.0, 999_999_999.0), move |root| {
            in_story(root, &path)
        });
    }
}

fn mission_table() -> TableOf<Place, Mission> {
    let rows = |root: &Place| Some(missions(root));
    let mut table = TableOf::new("missions", "Memories", rows).unless_empty();
    table.path(|mission| mission.place.path());
    let name = Column::text("name", "Memory").note("A save has no names for them.");
    table.column(name, |mission| mission.label.clone());
    let levels = [(HALF, "50%"), (FULL, "100%")];
    let column = Column::choice("synchronisation", "Synchronisation", levels);
    table.column(column.guess(SYNCHRONISATION_GUESS), |mission| {
        let cell = Cell::at(&mission.place, SYNCHRONISATION);
        match mission.percent {
            // Finishing a mission changes far more than this number.
            UNFINISHED => cell.read_only().named("Not finished"),
            _ => cell,
        }
    });
    let id = Column::number("id", "Id").display(Display::Id).read_only();
    table.detail(id, |mission| mission.place.at("Mission"));
    table.checklist("Fully synchronised", |mission| {
        let is_finished = [HALF, FULL].contains(&mission.percent);
        is_finished.then_some(mission.percent == FULL)
    });
    let action = Action::new("synchronise", "Fully synchronise all finished");
    table.action(action.guess(SYNCHRONISATION_GUESS), |root, _, draft| {
        let mut halves = missions(root);
        halves.retain(|mission| mission.percent == HALF);
        let memories = counted(halves.len(), "memory");
        report!(draft, "Fully synchronised {memories}");
        let raise = |mission: &Mission| kit::set(draft, &mission.place, SYNCHRONISATION, FULL);
        halves.iter().try_for_each(raise)
    });
    table
}

pub fn check(root: &Place, findings: &mut Findings) {
    for mission in missions(root) {
        let (label, percent) = (mission.label, mission.percent);
        if let Some(place) = mission.place.at(SYNCHRONISATION)
            && ![UNFINISHED, HALF, FULL].contains(&percent)
        {
            let message = format!("{label} is {percent}% synchronised, and not 0, 50 or 100.");
            findings.add("synchronisation", &place, message);
        }
    }
}
