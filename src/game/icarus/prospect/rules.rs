//! What holds for the settings, the players and the buildings of every real prospect.

use super::{
    base::{FULL_HEALTH, GRID, HEALTH},
    settings,
};
use crate::{game::icarus::prelude::*, tree::member_name};

/// `ElapsedTime` is not among them: the world is saved a little before the text.
const SHARED_SETTINGS: [&str; 5] = [
    "ProspectID",
    "Difficulty",
    "NoRespawns",
    "Insurance",
    "SelectedDropPoint",
];

pub fn check_record(actor: &Actor, roster: &Roster, findings: &mut Findings) {
    match actor.kind.as_str() {
        PLAYER => check_position(roster, actor, findings),
        GRID => check_pieces(actor, findings),
        _ => {}
    }
}

pub fn check_links(root: &Place, actors: &[Actor], roster: &Roster, findings: &mut Findings) {
    for name in SHARED_SETTINGS {
        check_setting(root, name, name, findings);
    }
    for setting in root.each("ProspectInfo/CustomSettings") {
        let name = kit::text(&setting, "SettingRowName");
        check_setting(root, &name, &settings::custom_path(&name), findings);
    }
    check_members(root, roster, findings);
    for player in actors.iter().filter(|actor| actor.kind == "Player") {
        check_dropship(roster, player, actors, findings);
    }
}

/// The text is written last, so the fix follows it. An enum has its type's name only in the world.
fn check_setting(root: &Place, name: &str, path: &str, findings: &mut Findings) {
    if let [Some(in_text), Some(in_world)] = settings::copies(root, path)
        && let (Some(value), Some(copy)) = (in_text.plain(), in_world.text(""))
        && ![&copy, member_name(&copy)].contains(&&*value.to_string())
    {
        let (name, copy) = (tidy(name), member_name(&copy));
        let message = format!("The setting {name} is stored twice, as {value} and as {copy}.");
        findings.add_with_value("settings-agree", &in_world, message, value);
    }
}

/// A player who has left is in neither list.
fn check_members(root: &Place, roster: &Roster, findings: &mut Findings) {
    let [Some(in_text), Some(in_world)] = roster::member_lists(root) else {
        return;
    };
    for (list, other) in [(&in_text, &in_world), (&in_world, &in_text)] {
        let others = Vec::from_iter(other.iter().filter_map(|one| CharacterId::of_entry(&one)));
        for entry in list.iter() {
            if let Some(id) = CharacterId::of_entry(&entry).filter(|id| !others.contains(id)) {
                let name = roster.name(&id);
                let message = format!("{name} is in only one of the two lists of members.");
                findings.add("player-listed", &entry, message);
            }
        }
    }
}

fn check_position(roster: &Roster, state: &Actor, findings: &mut Findings) {
    let positions = ["Location", TRANSLATION].map(|path| Position::at(&state.record, path));
    if matches!(positions, [Some(first), Some(second)] if first != second) {
        let name = roster.owner_name(state);
        let message = format!("The position of {name} is stored twice, and the two differ.");
        findings.add("player-position", &state.record, message);
    }
}

fn check_dropship(roster: &Roster, player: &Actor, actors: &[Actor], findings: &mut Findings) {
    let id = kit::whole(&player.record, "AssignedDropshipUID");
    let is_it = |actor: &Actor| actor.kind == "Rocket" && actor.id() == id;
    if id > Some(0) && !actors.iter().any(is_it) {
        let name = roster.owner_name(player);
        let message = format!("The dropship of {name} is not in the prospect.");
        findings.add("dropship-link", &player.record, message);
    }
}

fn check_pieces(grid: &Actor, findings: &mut Findings) {
    for place in grid.pieces().iter().filter_map(|piece| piece.field(HEALTH)) {
        let health = kit::number(&place, "");
        let nearest = health.clamp(0.0, FULL_HEALTH);
        if health != nearest {
            let message = format!("A building piece has a health of {health} per cent.");
            findings.add_with_value("building-health", &place, message, nearest);
        }
    }
}
