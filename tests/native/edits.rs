//! Setting, inserting, removing, undoing and comparing.

use std::collections::HashMap;

use savelens::{ChangeKind, Code, Save};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{generator::unreal::Engine, support::*};

#[test]
fn a_value_that_does_not_fit_is_refused_with_its_range() {
    let mut save = open("unreal/every-type-ue5.sav");
    let cases = [
        ("/Int8", "128", "from -128 to 127"),
        ("/UInt32", "-1", "from 0 to 4294967295"),
        ("/Int", "1.5", "a whole number"),
        ("/Int", "\"7\"", "a whole number"),
        (
            "/UInt64",
            "\"18446744073709551616\"",
            "to 18446744073709551615",
        ),
        ("/Int64", "9.007199254740993e15", "as decimal text"),
        ("/Float", "1e39", "3.4028235e38"),
        ("/Float", "16777217", "nearest that it can is 16777216"),
        ("/Float", "1e-60", "nearest"),
        ("/Double", "1e999", "1.7976931348623157e308"),
        ("/Bool", "1", "true or false"),
        ("/Wide", "5", "expected text"),
        ("/Wide", r#""a\u0000b""#, "NUL"),
        ("/Lazy", "\"nonsense\"", "GUID"),
        ("/Colour", r#"{"r": 256}"#, "/Colour/r"),
        ("/Narrow", "[1, 2, 3]", "an object"),
    ];
    for (path, value, text) in cases {
        refused(save.set(path, value), Code::InvalidValue, text);
    }
    refused(save.set("/Path/2/x", "1"), Code::NotFound, "/Path/2");
    assert!(!save.info().edited);
}

#[test]
fn structural_edits_write_what_the_engine_would() {
    for e in [Engine::Classic, Engine::Complete] {
        let item = |count| crate::generator::unreal::list(&[e.int("Count", count)]);
        let mut save = Save::open(e.save(
            "Class",
            &[
                e.array("Items", "Struct:Item", [1, 2].map(item)),
                e.str("Gone", "x"),
            ],
        ))
        .unwrap();
        save.duplicate("/Items/0").unwrap();
        save.insert("/Items/-", Some(r#"{"Count": 9}"#)).unwrap();
        save.remove("/Items/2").unwrap();
        save.remove("/Gone").unwrap();
        save.insert(
            "/Slot[2]",
            Some(r#"{"type": "BoolProperty", "value": true}"#),
        )
        .unwrap();
        save.insert("/Name", Some(r#"{"type": "StrProperty", "value": "mâle"}"#))
            .unwrap();
        let expected = e.save(
            "Class",
            &[
                e.array("Items", "Struct:Item", [1, 1, 9].map(item)),
                e.bool("Slot[2]", true),
                e.str("Name", "mâle"),
            ],
        );
        assert_eq!(save.to_bytes().unwrap(), expected);
    }
}

#[test]
fn maps_sets_and_text_take_plain_values() {
    let mut save = open("unreal/ue4.sav");
    save.insert("/Quests/-", Some(r#"{"key": "New", "value": 7}"#))
        .unwrap();
    save.set("/Quests/MendTheMill", "2").unwrap();
    save.remove("/VisitedPlaces/0").unwrap();
    refused(
        save.insert("/VisitedPlaces/0", Some("\"OldMill\"")),
        Code::InvalidValue,
        "twice",
    );
    save.set_typed("/Difficulty", "Hard").unwrap();
    save.set_typed("/SlotName", "123").unwrap();
    save.set_typed("/Objective", "Go home").unwrap();
    save.set_bytes("/Explored", &[1, 2]).unwrap();
    let again = reopen(&save);
    let values = [
        "/Quests/New",
        "/Quests/1/value",
        "/Difficulty",
        "/SlotName",
        "/Objective/source",
        "/Explored",
    ]
    .map(|path| get(&again, path));
    assert_eq!(
        json!(values),
        json!([7, 2, "EDifficulty::Hard", "123", "Go home", [1, 2]])
    );
}

#[test]
fn a_deciding_field_brings_and_drops_the_fields_that_follow() {
    let mut save = open("unreal/every-type-ue4.sav");
    save.set("/Nothing", r#"{"isSet": true, "value": 3}"#)
        .unwrap();
    save.set("/Some/isSet", "false").unwrap();
    save.set("/Texts/12", "\"Own words\"").unwrap();
    let again = reopen(&save);
    assert_eq!(
        [
            get(&again, "/Nothing/value"),
            get(&again, "/Some"),
            get(&again, "/Texts/12/source")
        ],
        [json!(3), json!({"isSet": false}), json!("Own words")]
    );
}

#[test]
fn edits_that_could_damage_a_save_are_refused() {
    let mut save = open("unreal/every-type-ue4.sav");
    refused(save.remove("/$header"), Code::Unsupported, "requires");
    refused(save.remove("/Narrow/x"), Code::Unsupported, "requires");
    refused(
        save.insert("/Unknown/-", None),
        Code::Unsupported,
        "wrong guess",
    );
    refused(
        save.insert("/Int", Some(r#"{"type": "IntProperty"}"#)),
        Code::InvalidValue,
        "already there",
    );
    refused(
        save.insert("/None", Some(r#"{"type": "IntProperty"}"#)),
        Code::InvalidValue,
        "cannot be called None",
    );
    refused(
        save.insert("/New", Some(r#"{"type": "ArrayProperty(StructProperty)"}"#)),
        Code::InvalidValue,
        "layout",
    );
    refused(
        save.set("/$header/className", "\"\""),
        Code::InvalidValue,
        "className",
    );
    assert!(!save.info().edited);
}

#[test]
fn one_change_among_many_can_be_reverted() {
    let mut save = open("unreal/ue5.sav");
    save.set("/Player/Gold", "1").unwrap();
    save.remove("/Player/Inventory/0").unwrap();
    save.set("/Player/Inventory/0/Count", "99").unwrap();
    save.set("/Player/Level", "2").unwrap();
    let first = &save.changes()[0].changes[0];
    assert_eq!(
        (first.old.as_deref(), first.new.as_deref()),
        (Some("1250"), Some("1"))
    );
    refused(save.revert(1), Code::Unsupported, "builds on");
    for index in [2, 1, 0] {
        save.revert(index).unwrap();
    }
    assert_eq!(changed_paths(&save), ["/Player/Level"]);
    assert!(save.undo() && get(&save, "/Player/Gold") == 1 && save.redo() && !save.redo());
}

#[test]
fn a_diff_aligns_arrays_and_matches_keys() {
    let mut save = open("unreal/ue5.sav");
    save.insert("/Player/Inventory/1", Some(r#"{"Id": "Torch"}"#))
        .unwrap();
    save.remove("/Quests/0").unwrap();
    save.set("/Quests/0/value", "5").unwrap();
    let found: Vec<_> = open("unreal/ue5.sav")
        .diff(&reopen(&save), 9)
        .unwrap()
        .into_iter()
        .map(|change| (change.kind, change.path))
        .collect();
    let expected = [
        (ChangeKind::Added, "/Player/Inventory/1"),
        (ChangeKind::Removed, "/Quests/0"),
        (ChangeKind::Changed, "/Quests/1/value"),
    ];
    assert_eq!(found, expected.map(|(kind, path)| (kind, path.into())));
}

#[test]
fn search_finds_names_text_and_numbers_even_in_packed_arrays() {
    let mut save = open("unreal/every-type-ue5.sav");
    save.set("/Many/5", "2500").unwrap();
    let found = |query| {
        save.search(query)
            .advance(99)
            .unwrap()
            .rows
            .into_iter()
            .map(|row| row.path)
            .collect::<Vec<_>>()
    };
    assert_eq!(found("2500"), ["/Many/5", "/Many/2500"]);
    assert_eq!(found("0.1"), ["/Float", "/Double"]);
    assert_eq!(found("žĎÁR"), ["/Wide"]);
    assert_eq!(found("uint6"), ["/UInt64"]);
}

#[test]
fn offsets_and_paths_lead_to_each_other_after_edits() {
    for (name, edited, path) in [
        ("unreal/ue4.sav", "/SlotName", "/Player/Inventory/2/Count"),
        (
            "icarus/Mounts.json",
            "@mounts/0/name",
            "/SavedMounts/1/RecorderBlob/BinaryData/Sex",
        ),
        (
            "brotherhood/OPTIONS",
            "/SaveGame/SaveGameName",
            "/AssassinSingleProfileData/GunCapacityUnlocked",
        ),
        (
            "tears-of-the-kingdom/progress.sav",
            "/Sequence_CurrentBanc",
            "/Pouch.Weapon.Content.Life/2",
        ),
    ] {
        let mut save = open(name);
        save.set(edited, "\"A good deal longer than before\"")
            .unwrap();
        let span = save.span(path).unwrap().unwrap();
        assert_eq!(
            save.payload().unwrap()[span.clone()],
            save.bytes(path).unwrap()
        );
        assert_eq!(save.locate(span.end - 1).unwrap(), Some(path.into()));
    }
}

#[test]
fn a_hit_has_its_trail_with_keys_for_entries() {
    let mut save = open("unreal/ue5.sav");
    save.set("/Quests/MendTheMill", "4242").unwrap();
    save.set("/Player/Inventory/1/Count", "4242").unwrap();
    let trails = save.search("4242").advance(9).unwrap().trails;
    assert_eq!(
        json!(trails),
        json!([
            ["Player", "Inventory", "1", "Count"],
            ["Quests", "MendTheMill"]
        ])
    );
    assert_eq!(
        save.child_labels("/Quests").unwrap(),
        ["FindTheFerry", "MendTheMill"]
    );
}

#[test]
fn values_are_read_and_set_as_rust_types() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(rename_all = "PascalCase")]
    struct Purse {
        gold: u32,
    }

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Difficulty {
        Hard,
    }

    let mut save = open("unreal/ue5.sav");
    assert_eq!(
        save.get_as::<Purse>("/Player").unwrap(),
        Purse { gold: 1250 }
    );
    save.set_from("/Player", &Purse { gold: 7 }).unwrap();
    save.set_from("/Difficulty", &Difficulty::Hard).unwrap();
    save.set_from("/Quests/MendTheMill", &9).unwrap();
    let again = reopen(&save);
    assert_eq!(get(&again, "/Player/Gold"), 7);
    assert_eq!(
        again.get_as::<Difficulty>("/Difficulty").unwrap(),
        Difficulty::Hard
    );
    assert_eq!(
        again.get_as::<HashMap<String, i32>>("/Quests").unwrap()["MendTheMill"],
        9
    );
    refused(
        again.get_as::<HashMap<String, bool>>("/Quests"),
        Code::InvalidValue,
        "/Quests/0/value",
    );

    let mut save = open("unreal/every-type-ue5.sav");
    save.set_from("/UInt64", &(u64::MAX - 1)).unwrap();
    assert_eq!(save.get_as::<u64>("/UInt64").unwrap(), u64::MAX - 1);
    refused(save.get_as::<u32>("/UInt64"), Code::InvalidValue, "/UInt64");
    assert_eq!(
        open("manor-lords/saveGame_0.sav")
            .get_as::<i32>("@treasury")
            .unwrap(),
        1250
    );
}
