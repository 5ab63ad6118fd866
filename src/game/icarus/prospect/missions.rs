//! Missions. The quest manager names the running one, whose objectives are the variables of the
//! quests' records, and `MissionHistory` lists it with those that are over.

use super::world::STATE;
use crate::game::icarus::prelude::*;

const MANAGER: &str = "IcarusQuestManager";
const QUEST: &str = "IcarusQuest";
const HUNTS: &str = "WorldTalentManager";
const COMPLETE: &str = "bMissionComplete";
const RUNNING: i64 = 0;
const ENDINGS: [(f64, &str); 3] = [(1.0, "Completed"), (2.0, "Abandoned"), (3.0, "Failed")];

pub fn describe(cache: &ActorCache, game: &mut Description) {
    let shows = |actor: &Actor| [MANAGER, QUEST, STATE, HUNTS].contains(&&*actor.kind);
    let mut section = game.section("missions", "Missions");
    actor::note_unread(&mut section, cache, shows);
    section.field(Column::text("mission", "Running mission"), |root| {
        let id = running_mission(root)?;
        let mut name = kit::name_in(&MISSIONS, &id);
        if actor::of_kind(root, MANAGER)
            .next()?
            .record
            .is_true(COMPLETE)
        {
            name += " (complete)";
        }
        Some(Cell::fixed(id).named(name))
    });
    let restart = Action::new("restart-mission", "Restart the running mission")
        .note("Its objectives start again. What it has already built or spawned stays.");
    section.action_if(
        restart,
        |root| running_mission(root).is_some(),
        restart_mission,
    );
    section.table(history());

    let stages = |root: &Place| actor::in_manager(root, HUNTS, "WorldTalentRecords");
    let mut hunts = TableOf::of_list("great-hunts", "Great Hunt stages reached", stages);
    hunts.column(Column::text("stage", "Stage"), |stage| {
        mission_cell(stage, "RowName")
    });
    section.table(hunts.unless_empty());
}

fn running_mission(root: &Place) -> Option<String> {
    let id = actor::in_manager(root, MANAGER, "FactionMissionName")?.text("");
    id.filter(|id| !id.is_empty() && id != "None")
}

fn restart_mission(root: &Place, _: &str, draft: &mut Draft) -> Result<()> {
    let quests = actor::require_read(actor::of_kind(root, QUEST))?;
    for variable in quests
        .iter()
        .flat_map(|quest| quest.record.each("VariableRecords"))
    {
        kit::set(draft, &variable, "bVariable", false)?;
        kit::set(draft, &variable, "fVariable", 0.0)?;
        kit::set(draft, &variable, "iVariable", 0)?;
    }
    let id = running_mission(root).unwrap_or_default();
    report!(draft, "Restarted {}", kit::name_in(&MISSIONS, &id));
    Cell::of(actor::in_manager(root, MANAGER, COMPLETE)).set_if_there(draft, &false.into())
}

fn mission_cell(entry: &Place, key: &str) -> Cell {
    let name = kit::name_in(&MISSIONS, &kit::text(entry, key));
    Cell::at(entry, key).read_only().named(name)
}

fn is_over(entry: &Place) -> bool {
    kit::whole(entry, "Status") != Some(RUNNING)
}

/// The running mission's entry goes with its quests' records, so it is left alone.
fn history() -> TableOf<Place, Place> {
    let list = |root: &Place| actor::in_manager(root, STATE, "MissionHistory");
    let mut table = TableOf::of_list("missions", "Mission history", list);
    table.column(Column::text("mission", "Mission"), |entry| {
        mission_cell(entry, "Mission")
    });
    table.column(Column::choice("status", "Status", ENDINGS), |entry| {
        let status = Cell::at(entry, "Status");
        if is_over(entry) {
            return status;
        }
        status.read_only().named("Running")
    });
    let ended = Column::number("ended", "Ended after").display(Display::Duration);
    table.column(ended.read_only(), |entry| {
        entry.at("MissionEndTime").filter(|_| is_over(entry))
    });
    let remove = Action::new("remove", "Remove");
    table.row_action_if(remove, is_over, |entry, _, draft| {
        let name = kit::name_in(&MISSIONS, &kit::text(entry, "Mission"));
        report!(draft, "Removed {name} from the history");
        kit::remove(draft, entry)
    });
    table
}
