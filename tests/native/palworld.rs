//! Palworld's linked edits and rules, on the generated worlds and on real ones.

mod edits;
mod moving;
mod rules;

use savelens::{Code, Save};

use crate::support::*;

const HOST: &str = "00000000-0000-0000-0000-000000000001";
const GUEST: &str = "5eedb0a7-0000-0000-0000-000000000000";
const NEWCOMER: &str = "c0ffee42-0000-0000-0000-000000000000";
const CHARACTERS: &str = "/worldSaveData/CharacterSaveParameterMap";

const EARLY: &str = "palworld/early/Level.sav";
const LATEST: &str = "palworld/latest/Level.sav";
pub const FIXTURES: [&str; 2] = [EARLY, LATEST];
/// From January 2024 and from version 1.0, with the players' files.
pub const REAL_WORLDS: [&str; 2] = [
    "palworld/coop-2024-01/Level.sav",
    "palworld/coop-2026-07/Level.sav",
];
/// From version 0.6 or 0.7, without them.
pub const REAL_LEVEL: &str = "unreal/ue5.1_palworld-level-world1_plm.sav";

fn with_lens(file: impl Into<Vec<u8>>) -> Save {
    let mut save = Save::open(file.into()).unwrap();
    save.attach(include_bytes!("../../lenses/palworld.json"))
        .unwrap();
    save
}

/// A level of the fixtures or the corpus, with the lens and the players' files beside it.
pub fn world(name: &str) -> Save {
    let path = match FIXTURES.contains(&name) {
        true => fixture_path(name).into(),
        false => crate::shared::shared("corpus").join(name),
    };
    let mut save = with_lens(std::fs::read(&path).unwrap());
    let players = std::fs::read_dir(path.with_file_name("Players"));
    let mut files: Vec<_> = players.into_iter().flatten().map(Result::unwrap).collect();
    files.sort_by_key(|file| file.path());
    for file in files {
        let name = format!("Players/{}", file.file_name().display());
        save.attach_file(&name, std::fs::read(file.path()).unwrap())
            .unwrap();
    }
    save
}

fn original_payload(save: &Save) -> Vec<u8> {
    savelens::unpack(save.original()).unwrap()
}

fn text(save: &Save, path: &str) -> String {
    get(save, path).as_str().unwrap().into()
}

fn count(save: &Save, list: &str) -> usize {
    save.child_labels(list).unwrap().len()
}

#[track_caller]
fn assert_sound(save: &Save) {
    let problems = save.problems();
    assert!(problems.is_empty(), "{problems:?}");
}

/// The edited level as it opens again. It breaks no rule, and every layout still fits.
#[track_caller]
fn written(save: &Save) -> Save {
    assert_sound(save);
    let again = with_lens(save.to_bytes().unwrap());
    assert_sound(&again);
    let check = again.check().unwrap();
    assert!(!check.layouts.is_empty() && check.unfitted.is_empty());
    again
}

#[test]
fn without_the_lens_a_level_has_no_game_and_no_actions() {
    let mut save = open(LATEST);
    assert_eq!(save.info().game, None);
    assert!(save.run("@pals/0/clone", None).is_err());
}

#[test]
fn a_world_is_known_by_its_name() {
    let summary = with_lens(fixture("palworld/latest/LevelMeta.sav")).summary();
    assert_eq!(summary.title.as_deref(), Some("Sample Isles"));
}

#[test]
fn a_level_has_its_worlds_name_and_takes_no_impossible_value() {
    let mut save = world(LATEST);
    let meta = fixture("palworld/latest/LevelMeta.sav");
    save.attach_file("LevelMeta.sav", meta).unwrap();
    assert_eq!(save.summary().title.as_deref(), Some("Sample Isles"));
    for id in [
        "@world-name",
        "@pals/0/species",
        "@players/0/name",
        "@guilds/0/name",
    ] {
        refused(save.set(id, "\" \""), Code::InvalidValue, "blank");
    }
    refused(
        save.set("@pals/0/exp", "-5"),
        Code::InvalidValue,
        "negative",
    );
    refused(
        world(EARLY).set("@pals/0/level", "-5"),
        Code::InvalidValue,
        "from 1 to",
    );
    assert!(!save.set("@pals/0/health", "-5").unwrap().is_empty());
    refused(
        save.run("@pals/999/clone", None),
        Code::NotFound,
        "no such row",
    );
}

#[test]
fn the_file_of_another_worlds_host_is_reported_and_not_shown() {
    let name = "Players/00000000000000000000000000000001.sav";
    let mut foreign = open(&format!("palworld/latest/{name}"));
    let instance = format!("\"{NEWCOMER}\"");
    (foreign.set("/SaveData/IndividualId/InstanceId", &instance)).unwrap();
    let mut save = with_lens(fixture(LATEST));
    save.attach_file(name, foreign.to_bytes().unwrap()).unwrap();
    assert!(save.problems()[0].message.contains("another world"));
    let items = format!("@players/{HOST}/items");
    assert!(world(LATEST).get(&items).is_ok() && save.get(&items).is_err());
}
