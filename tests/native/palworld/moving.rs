//! Moving a player to another uid. Payloads are compared as bytes, with no layout.

use std::collections::BTreeMap;

use savelens::Code;
use serde_json::{Value, json};

use super::*;

fn stored(uid: &str) -> Vec<u8> {
    let digits = uid.replace('-', "");
    let word = |at: usize| u32::from_str_radix(&digits[8 * at..][..8], 16).unwrap();
    (0..4).flat_map(|at| word(at).to_le_bytes()).collect()
}

fn file_of(uid: &str) -> String {
    format!("Players/{}.sav", uid.replace('-', "").to_uppercase())
}

/// How often `old` became the newcomer's uid, and how often the host's became nil. Any other
/// difference fails.
fn byte_changes(before: &[u8], after: &[u8], old: &str) -> [u64; 2] {
    assert_eq!(before.len(), after.len());
    let [old, new, host] = [old, NEWCOMER, HOST].map(stored);
    let (mut counts, mut at) = ([0, 0], 0);
    while at < before.len() {
        if before[at] == after[at] {
            at += 1;
        } else if before[at..].starts_with(&old) && after[at..].starts_with(&new) {
            counts[0] += 1;
            at += new.len();
        } else {
            assert_eq!(
                (&before[at - 12..at + 4], after[at]),
                (&host[..], 0),
                "at {at}"
            );
            counts[1] += 1;
            at += 1;
        }
    }
    counts
}

/// What `expected.json` calls the place at a path.
fn class_of(path: &str, is_nil: bool) -> &'static str {
    let classes = [
        ("/key/PlayerUId", ["own character key", "pal key"]),
        ("/Handles/", ["own guild handle", "pal guild handle"]),
        ("/Slots/", ["", "pal container slot"]),
        ("/WorkAssignMap/", ["", "work and expeditions"]),
        ("/OwnerPlayerUId", ["pal owner", ""]),
        ("/OldOwnerPlayerUIds/", ["pal former owners", ""]),
        ("/LastNickNameModifierPlayerUid", ["nickname author", ""]),
        ("/SkinAppliedCharacterId", ["skin applier", ""]),
        ("/BuilderUId", ["builder", ""]),
        ("/PlayerLastUsedTimes/", ["last used times", ""]),
        ("/AdminUId", ["guild admin", ""]),
        ("/Members/", ["guild member", ""]),
        ("/ConcreteModel/RawData/OwnerUId", ["death chest owner", ""]),
    ];
    let class = classes.iter().find(|(part, _)| path.contains(part));
    class.expect(path).1[usize::from(is_nil)]
}

#[test]
#[ignore = "needs the corpus"]
fn a_move_changes_exactly_the_places_that_another_parser_counts() {
    let expected: Value = serde_json::from_slice(&corpus("palworld/expected.json")).unwrap();
    for name in REAL_WORLDS {
        let mut save = world(name);
        let moves = &expected[name.split('/').nth(1).unwrap()]["moves"];
        assert_eq!(moves.as_array().unwrap().len(), 2);
        for counts in moves.as_array().unwrap() {
            let uid = counts["uid"].as_str().unwrap();
            save.run(&format!("@players/{uid}/move"), Some(NEWCOMER))
                .unwrap();
            assert_sound(&save);
            let wanted = ["become_new_uid", "pal_ids_become_zero"].map(|key| {
                serde_json::from_value::<BTreeMap<String, u64>>(counts[key].clone()).unwrap()
            });
            let after = reopen(&save);
            let found = byte_changes(&original_payload(&save), after.payload().unwrap(), uid);
            assert_eq!(found, wanted.clone().map(|each| each.values().sum::<u64>()));

            let mut classes = [BTreeMap::new(), BTreeMap::new()];
            for change in &save.changes()[0].changes {
                if !change.path.starts_with("/$files") {
                    let is_nil = !change.new.as_ref().unwrap().contains(NEWCOMER);
                    let class = class_of(&change.path, is_nil).to_owned();
                    *classes[usize::from(is_nil)].entry(class).or_default() += 1;
                }
            }
            assert_eq!(classes, wanted, "{name}, {uid}");
            assert!(save.undo());
        }
    }
}

#[test]
fn the_host_moves_with_their_files() {
    // The early world has no namer, lock, writer, nickname authors, times of use or job.
    for (name, in_level) in [(EARLY, [16, 15]), (LATEST, [24, 16])] {
        let mut save = world(name);
        let input = r#" "C:\Players\C0FFEE42000000000000000000000000.sav" "#;
        save.run(&format!("@players/{HOST}/move"), Some(input))
            .unwrap();
        let after = written(&save);
        let changes = byte_changes(&original_payload(&save), after.payload().unwrap(), HOST);
        assert_eq!(changes, in_level, "{name}");
        assert_eq!(get(&after, &format!("@players/{NEWCOMER}/name")), "Ada");

        let saved = save.save().unwrap();
        assert_eq!(saved.files.len(), if name == EARLY { 1 } else { 2 });
        let endings = [(".sav", [2, 0]), ("_dps.sav", [3, 1])];
        for (index, (file, (ending, wanted))) in saved.files.iter().zip(endings).enumerate() {
            let [old, new] = [HOST, NEWCOMER].map(|uid| file_of(uid).replace(".sav", ending));
            assert_eq!((&saved.removed[index], &file.name), (&old, &new));
            let before = fixture(&name.replace("Level.sav", &old));
            let [before, after] = [before, file.bytes.clone()].map(savelens::unpack);
            assert_eq!(
                byte_changes(&before.unwrap(), &after.unwrap(), HOST),
                wanted
            );
        }
    }
}

#[test]
fn a_uid_in_use_makes_a_swap_whichever_player_moves() {
    for name in FIXTURES {
        let [one, other] = [(HOST, GUEST), (GUEST, HOST)].map(|(from, to)| {
            let mut save = world(name);
            save.run(&format!("@players/{from}/move"), Some(to))
                .unwrap();
            assert_eq!(get(&save, &format!("@players/{GUEST}/name")), "Ada");
            assert_eq!(
                get(&save, &format!("@players/{GUEST}/items/Wood/count")),
                40
            );
            assert_eq!(get(&save, &format!("@players/{HOST}/name")), "Bram");
            assert_eq!(text(&save, "@pals/[nickname=Waddles]/owner"), HOST);
            let builders = get(
                &save,
                "/worldSaveData/MapObjectSaveData/*/Model/RawData/BuilderUId",
            );
            assert_eq!(builders, json!([GUEST, HOST, GUEST, GUEST, HOST]));
            written(&save)
        });
        assert!(one.payload().unwrap() == other.payload().unwrap(), "{name}");
    }
}

#[test]
fn a_guest_who_moves_back_leaves_no_trace() {
    for name in FIXTURES {
        let mut save = world(name);
        for (from, to) in [(GUEST, NEWCOMER), (NEWCOMER, GUEST)] {
            save.run(&format!("@players/{from}/move"), Some(to))
                .unwrap();
        }
        assert!(reopen(&save).payload().unwrap() == original_payload(&save));
        assert!(save.save().unwrap().removed.is_empty());
    }
}

#[test]
fn a_move_that_would_lose_something_is_refused() {
    let action = format!("@players/{HOST}/move");
    let host_file = |of: &str| fixture(&format!("palworld/latest/{}", file_of(of)));
    let mut save = with_lens(fixture(LATEST));
    refused(
        save.run(&action, Some(NEWCOMER)),
        Code::NotFound,
        &file_of(HOST),
    );
    save.attach_file(&file_of(HOST), host_file(HOST)).unwrap();
    refused(
        save.run(&action, Some(GUEST)),
        Code::NotFound,
        "the file of Bram",
    );
    save.attach_file(&file_of(GUEST), host_file(HOST)).unwrap();
    refused(
        save.run(&action, Some(GUEST)),
        Code::InvalidValue,
        "not the file of Bram",
    );
    for (input, why) in [
        ("", "32 hex digits"),
        ("76561198000000001", "A Steam id"),
        (HOST, "has this id already"),
        ("00000000000000000000000000000000", "no player's id"),
    ] {
        refused(save.run(&action, Some(input)), Code::InvalidValue, why);
    }
    assert!(save.edits().is_empty());

    let guild = "/worldSaveData/GroupSaveDataMap/1/value/RawData";
    let longer = [save.bytes(guild).unwrap(), vec![7]].concat();
    let mut plain = open(LATEST);
    plain.set_bytes(guild, &longer).unwrap();
    let mut newer = with_lens(plain.to_bytes().unwrap());
    newer.attach_file(&file_of(HOST), host_file(HOST)).unwrap();
    assert_sound(&newer);
    refused(
        newer.run(&action, Some(NEWCOMER)),
        Code::Unsupported,
        "a guild is stored",
    );
}
