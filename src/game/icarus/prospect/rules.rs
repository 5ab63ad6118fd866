//! What holds for the settings, the players and the buildings of every real prospect.

use super::{
    Roster, Who,
    base::{FULL_HEALTH, HEALTH},
    roster::MEMBERS,
};
use crate::{
    game::{
        Findings,
        icarus::{
            WORLD,
            actor::{Actor, Position, TRANSLATION},
            lists::{self, whole},
        },
        member_name, tidy,
    },
    tree::{Edit, Place},
};

/// `ElapsedTime` is not among them: the world is saved a little before the text.
const SHARED_SETTINGS: [&str; 5] = [
    "ProspectID",
    "Difficulty",
    "NoRespawns",
    "Insurance",
    "SelectedDropPoint",
];

pub fn check_rules(root: &Place, actors: &[Actor], findings: &mut Findings) {
    check_settings(root, findings);
    let roster = Roster::of(root);
    check_members(root, &roster, findings);
    let rockets = actors.iter().filter(|actor| actor.kind == "Rocket");
    let dropships: Vec<_> = rockets.filter_map(Actor::id).collect();
    for actor in actors {
        match actor.kind.as_str() {
            "PlayerState" => check_position(&roster, actor, findings),
            "Player" => check_dropship(&roster, actor, &dropships, findings),
            "BuildingGrid" => check_pieces(actor, findings),
            _ => {}
        }
    }
}

fn check_settings(root: &Place, findings: &mut Findings) {
    let (Some(in_text), Some(in_world)) = (
        root.at("ProspectInfo"),
        root.at(&format!("{WORLD}/ProspectInfo")),
    ) else {
        return;
    };
    for name in SHARED_SETTINGS {
        compare(name, in_text.at(name), in_world.at(name), findings);
    }
    for setting in in_text.each("CustomSettings") {
        let name = setting.text("SettingRowName").unwrap_or_default();
        let copy = lists::named(&in_world, "CustomSettings", "SettingRowName", &name);
        let copy = copy.and_then(|copy| copy.at("SettingValue"));
        compare(&name, setting.at("SettingValue"), copy, findings);
    }
}

/// The text is written last, so the fix follows it. An enum has its type's name only in the world.
fn compare(name: &str, in_text: Option<Place>, in_world: Option<Place>, findings: &mut Findings) {
    let (Some(in_text), Some(in_world)) = (in_text, in_world) else {
        return;
    };
    let (Some(value), Some(copy)) = (in_text.plain(), in_world.plain()) else {
        return;
    };
    let copy = copy.to_string();
    if value.to_string() != copy && value.to_string() != member_name(&copy) {
        let message = format!(
            "The setting {} is stored twice, as {value} and as {}.",
            tidy(name),
            member_name(&copy)
        );
        let fix = vec![Edit::replace(in_world.path(), value)];
        findings.add_with_fix("settings-agree", &in_world, message, fix);
    }
}

/// A player who has left is in neither list.
fn check_members(root: &Place, roster: &Roster, findings: &mut Findings) {
    let (Some(in_text), Some(in_world)) =
        (root.at(MEMBERS), root.at(&format!("{WORLD}/{MEMBERS}")))
    else {
        return;
    };
    for (list, other) in [(&in_text, &in_world), (&in_world, &in_text)] {
        let others: Vec<_> = other
            .iter()
            .filter_map(|entry| Who::listed(&entry))
            .collect();
        for entry in list.iter() {
            if let Some(who) = Who::listed(&entry).filter(|who| !others.contains(who)) {
                let name = roster.name(&who);
                let message = format!("{name} is in only one of the two lists of members.");
                findings.add("player-listed", &entry, message);
            }
        }
    }
}

fn check_position(roster: &Roster, state: &Actor, findings: &mut Findings) {
    let positions = ["Location", TRANSLATION].map(|path| Position::at(&state.record, path));
    if let [Some(first), Some(second)] = positions
        && first != second
    {
        let name = roster.name_at(&state.record, "PlayerCharacterID");
        let message = format!("The position of {name} is stored twice, and the two differ.");
        findings.add("player-position", &state.record, message);
    }
}

fn check_dropship(roster: &Roster, player: &Actor, dropships: &[i64], findings: &mut Findings) {
    if let Some(id) = whole(&player.record, "AssignedDropshipUID")
        && id > 0
        && !dropships.contains(&id)
    {
        let name = roster.name_at(&player.record, "PlayerCharacterID");
        let message = format!("The dropship of {name} is not in the prospect.");
        findings.add("dropship-link", &player.record, message);
    }
}

fn check_pieces(grid: &Actor, findings: &mut Findings) {
    for piece in grid.pieces() {
        if let Some(health) = piece.place.number(HEALTH)
            && !(0.0..=FULL_HEALTH).contains(&health)
            && let Some(place) = piece.place.at(HEALTH)
        {
            let message = format!("A building piece has a health of {health} per cent.");
            let fix = vec![Edit::replace(place.path(), health.clamp(0.0, FULL_HEALTH))];
            findings.add_with_fix("building-health", &place, message, fix);
        }
    }
}
