//! The running mission, and those that are over.

use crate::{
    bytes::Result,
    game::{
        Action, Cell, Column, Description, Display, TableOf,
        icarus::{
            actor,
            facts::{MISSIONS, name_in},
            lists::{self, whole},
        },
    },
    tree::{Draft, Place},
};

const RUNNING: i64 = 0;
const ENDINGS: [(f64, &str); 3] = [(1.0, "Completed"), (2.0, "Abandoned"), (3.0, "Failed")];

pub fn describe(game: &mut Description) {
    let mut section = actor::section(game, "missions", "Missions", |actor| {
        actor.kind.starts_with("IcarusQuest")
            || ["GameModeState", "WorldTalentManager"].contains(&&*actor.kind)
    });
    section.field(
        Column::text("mission", "Running mission"),
        |root| match running_mission(root) {
            Some(id) => {
                let ending = if is_complete(root) { " (complete)" } else { "" };
                Cell::fixed(id.as_str()).named(name_in(&MISSIONS, &id) + ending)
            }
            None => Cell::default(),
        },
    );
    let restart = Action::new("restart-mission", "Restart the running mission")
        .note("Its objectives start again. What it has already built or spawned stays.");
    let is_running = |root: &Place| running_mission(root).is_some();
    section.action_if(restart, is_running, |root, _, draft| {
        restart_mission(root, draft)
    });
    section.table(history());
    section.table(great_hunts());
}

fn running_mission(root: &Place) -> Option<String> {
    let id = actor::manager(root, "IcarusQuestManager")?.text("FactionMissionName")?;
    if id.is_empty() || id == "None" {
        None
    } else {
        Some(id)
    }
}

fn is_complete(root: &Place) -> bool {
    actor::manager(root, "IcarusQuestManager")
        .is_some_and(|quests| quests.is_true("bMissionComplete"))
}

fn restart_mission(root: &Place, draft: &mut Draft) -> Result<()> {
    let quests = actor::of_kind(root, "IcarusQuest");
    actor::require_read(&quests)?;
    for quest in quests {
        for variable in quest.record.each("VariableRecords") {
            lists::set_at(&variable, "bVariable", false, draft)?;
            lists::set_at(&variable, "fVariable", 0.0, draft)?;
            lists::set_at(&variable, "iVariable", 0.0, draft)?;
        }
    }
    if let Some(manager) = actor::manager(root, "IcarusQuestManager") {
        lists::set_at(&manager, "bMissionComplete", false, draft)?;
    }
    let name = name_in(&MISSIONS, &running_mission(root).unwrap_or_default());
    draft.reports.push(format!("Restarted {name}"));
    Ok(())
}

fn mission_name(entry: &Place, key: &str) -> String {
    name_in(&MISSIONS, &entry.text(key).unwrap_or_default())
}

fn is_over(entry: &Place) -> bool {
    whole(entry, "Status") != Some(RUNNING)
}

/// The running mission's entry goes with its quests' records, so it is left alone.
fn history() -> TableOf<Place, Place> {
    let mut table = TableOf::of_places("missions", "Mission history", |root| {
        let state = actor::manager(root, "GameModeState")?;
        Some(state.at("MissionHistory")?.iter().collect())
    });
    table.column(Column::text("mission", "Mission"), |entry| {
        Cell::at(entry, "Mission")
            .read_only()
            .named(mission_name(entry, "Mission"))
    });
    table.column(Column::choice("status", "Status", ENDINGS), |entry| {
        let status = Cell::at(entry, "Status");
        if is_over(entry) {
            status
        } else {
            status.read_only().named("Running")
        }
    });
    let ended = Column::number("ended", "Ended after").display(Display::Duration);
    table.column(ended, |entry| {
        if is_over(entry) {
            Cell::at(entry, "MissionEndTime").read_only()
        } else {
            Cell::default()
        }
    });
    let remove = Action::new("remove", "Remove");
    table.row_action_if(remove, is_over, |entry, _, draft| {
        let name = mission_name(entry, "Mission");
        draft
            .reports
            .push(format!("Removed {name} from the history"));
        draft.remove(&entry.path())
    });
    table
}

fn great_hunts() -> TableOf<Place, Place> {
    let mut table = TableOf::of_places("great-hunts", "Great Hunt stages reached", |root| {
        let stages = actor::manager(root, "WorldTalentManager")?.at("WorldTalentRecords")?;
        stages.child(0)?;
        Some(stages.iter().collect())
    });
    table.column(Column::text("stage", "Stage"), |stage| {
        Cell::at(stage, "RowName")
            .read_only()
            .named(mission_name(stage, "RowName"))
    });
    table
}
