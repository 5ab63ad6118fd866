//! The GameData container, and the files that go with it.

use savelens::{Code, Options, Save};
use serde_json::{Value, json};

use super::{PROGRESS, SLOT, assert_values, counter};
use crate::{
    generator::{
        gamedata,
        nintendo::{self, Byml},
    },
    support::*,
};

const SHRINE: &str = "/DungeonState.Dungeon000";

fn assert_value(save: &Save, name: &str, expected: &Value) {
    let path = format!(
        "/{}",
        name.trim_start_matches("IntArray ")
            .split([' ', '['])
            .next()
            .unwrap()
    );
    let mut found = get(save, &path);
    if name.ends_with(" length") {
        return assert_eq!(found.as_array().unwrap().len(), *expected);
    }
    if let Some(sum) = expected.get("sha256") {
        return assert_eq!(sha256(&save.bytes(&path).unwrap()), *sum);
    }
    if let Some(length) = expected.get("length") {
        let items = found.as_array().unwrap();
        let set: Vec<_> = (0..items.len())
            .filter(|&index| items[index] == true)
            .collect();
        assert_eq!(items.len(), *length);
        return match expected.get("first") {
            Some(first) => assert_like(&items[0], first, name),
            None => assert_like(&json!(set), &expected["true_indexes"], name),
        };
    }
    if name.ends_with("[0..3]") {
        found.as_array_mut().unwrap().truncate(3);
    }
    // An enum value that no list names shows as its hash.
    let hashed = expected
        .as_str()
        .map(|text| json!(format!("0x{:08x}", gamedata::hash(text))));
    assert_like(
        &found,
        hashed
            .as_ref()
            .filter(|hashed| **hashed == found)
            .unwrap_or(expected),
        name,
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_matches_its_expected_values() {
    for (mut save, expected) in expectations("totk") {
        for (name, value) in expected["values"].as_object().unwrap() {
            assert_value(&save, name, value);
        }
        let rows = save.children("", 1, usize::MAX).unwrap();
        for (ty, count) in expected["entries_per_type"].as_object().unwrap() {
            assert_eq!(
                rows.iter().filter(|row| row.type_name == *ty).count(),
                *count
            );
        }
        let Some(counts) = expected.get("counts") else {
            continue;
        };
        assert_eq!(
            [
                counter(&save, "Shrines").unwrap().0,
                counter(&save, "Lightroots").unwrap().0
            ],
            ["DungeonState.*==Clear", "ArrivalPointState.*==Open"]
                .map(|key| counts[key].as_u64().unwrap() as usize)
        );
        assert_eq!(
            [counter(&save, "Shrines"), counter(&save, "Lightroots")]
                .map(|count| count.map(|(done, missing)| done + missing)),
            [Some(152), Some(120)]
        );
        assert_eq!(save.row("/Game").unwrap().count, expected["keys"]["count"]);
        save.attach(&corpus("totk/names.txt")).unwrap();
        let (named, total) = save.info().named.unwrap();
        assert!(named == expected["named_entries"] && 100 * named >= 99 * total);
        assert_eq!(
            counter(&save, "Hidden koroks").unwrap().0,
            counts["IsAppearKorok.*==true"]
        );
        for table in save.overview().tables {
            let can_remove = table.row_actions.iter().any(|action| action.id == "remove");
            if can_remove && table.count > 0 {
                save.run(&format!("{}/0/remove", table.id), None).unwrap();
            }
        }
        assert_eq!(save.to_bytes().unwrap().len(), expected["size"]);
    }
}

#[test]
fn all_33_types_are_read_and_written() {
    let mut save = open("gamedata/every-type.sav");
    assert_eq!(save.info().game, None);
    let singles = json!([
        true, -2, 1.5, "0xb6eede09", {"x": 1.0, "y": 2.0}, {"x": 1.0, "y": 2.0, "z": 3.0},
        "né", "né", "né", "AQIDBA==", 4294967295u32, "-9223372036854775808",
        "18446744073709551615", "né", "né", "né"
    ]);
    let others = json!([
        false, 7, 2.5, "0x00000001", {"x": 0.5, "y": 2.0}, {"x": 0.5, "y": 2.0, "z": 3.0},
        "a", "b", "c", "AQIDBAUGBwg=", 1, "-1", "1", "名", "d", "e"
    ]);
    let paths = |index: usize| [format!("/T{}", 2 * index), format!("/T{}/0", 2 * index + 1)];
    for (index, path) in (0..16).flat_map(|index| paths(index).map(|path| (index, path))) {
        assert_eq!(get(&save, &path), singles[index], "{path}");
        save.set(&path, &others[index].to_string()).unwrap();
    }
    save.insert("/T32/-", Some("\"2\"")).unwrap();
    let again = reopen(&save);
    for index in 0..16 {
        for path in paths(index) {
            assert_eq!(get(&again, &path), others[index]);
        }
    }
    assert_eq!(
        [get(&again, "/T32"), get(&again, "/T1/32")],
        [json!(["2", "5"]), json!(true)]
    );
    assert_eq!(again.original().len(), save.original().len());

    refused(
        save.set("/T12", &format!("\"{}\"", "x".repeat(16))),
        Code::InvalidValue,
        "at most 15 bytes",
    );
    refused(
        save.set_bytes("/T18", &[1]),
        Code::InvalidValue,
        "multiple of 4",
    );
    refused(
        save.remove("/T3/0"),
        Code::Unsupported,
        "nothing can be added",
    );
    refused(
        save.insert("/T32/-", Some("\"0\"")),
        Code::InvalidValue,
        "cannot be 0",
    );
    refused(
        save.set_bytes("/T18", &[0; 400]),
        Code::InvalidValue,
        "fixed size",
    );
}

#[test]
fn a_game_data_list_describes_and_resets_flags() {
    let (packed, pack) = nintendo::compressed_list();
    for files in [
        vec![nintendo::game_data_list(false)],
        vec![nintendo::game_data_list(true)],
        vec![pack.clone(), packed.clone()],
    ] {
        let mut save = open(PROGRESS);
        for file in &files {
            save.attach(file).unwrap();
        }
        let facts = |save: &Save, path| json!(save.details(path).unwrap().facts);
        assert_eq!(
            facts(&save, "/Sample.SecretDoorOpen"),
            json!([
                ["Resets", "at midnight; with a Blood Moon"],
                ["Saved in", "progress.sav"]
            ])
        );
        assert_eq!(
            facts(&save, "/Game/0")[2],
            json!(["No-revival grid square", "F5"])
        );
        assert_eq!(save.details(SHRINE).unwrap().choices.len(), 6);
        refused(save.set(SHRINE, "\"Claer\""), Code::InvalidValue, "Sealed");
        refused(
            save.set_bytes("/AutoBuilder.Draft.Content.CombinedActorInfo/0", &[0; 20]),
            Code::InvalidValue,
            "at most 16",
        );
        let defaults = [
            (SHRINE, json!("Hidden")),
            ("@rupees", json!(0)),
            ("/Pouch.Weapon.ValidNum", json!([8, 8])),
            ("/PlayerStatus.SavePos/y", json!(0.1)),
        ];
        for (path, default) in defaults {
            save.reset(path).unwrap();
            assert_eq!(get(&reopen(&save), path), default);
        }
    }
    let mut save = open(PROGRESS);
    refused(save.attach(&packed), Code::NeedsCompanion, "ZsDic.pack.zs");
    assert!(save.attach(&pack).unwrap().message.contains("7 flags"));
}

#[test]
fn a_byml_file_alone_is_read_only_and_exports() {
    let mut options = Options::default();
    options.companions.push(fixture("companions/ZsDic.pack.zs"));
    for mut save in [
        open("companions/GameDataList.byml"),
        Save::open_with(fixture("companions/GameDataList.byml.zs"), &options).unwrap(),
    ] {
        let document: Value = serde_json::from_str(&save.to_json().unwrap()).unwrap();
        assert_eq!(document["root"]["Data"]["Bool64bitKey"][0]["Hash"], "100");
        refused(
            save.set("/Data/Int/0/DefaultValue", "1"),
            Code::ReadOnly,
            "BYML",
        );
    }
}

/// A fixture's document, with one flag's value changed.
fn document_with(name: &str, change: impl Fn(&mut Vec<Value>)) -> Vec<u8> {
    let mut document: Value = serde_json::from_str(&open(SLOT).to_json().unwrap()).unwrap();
    let mut flags = document["root"].as_array_mut().unwrap().iter_mut();
    let flag = flags.find(|flag| flag["name"] == name).unwrap();
    change(flag["value"].as_array_mut().unwrap());
    document.to_string().into()
}

#[test]
fn a_document_with_unsorted_or_repeated_keys_is_refused() {
    let swapped = document_with("Game", |keys| keys.swap(0, 1));
    let repeated = document_with("Game", |keys| keys[1] = keys[0].clone());
    for document in [swapped, repeated] {
        refused(
            savelens::write(&document),
            Code::InvalidValue,
            "ascending order",
        );
    }
}

#[test]
fn a_file_that_came_with_unsorted_keys_is_reported_and_survives() {
    let mut file = fixture(PROGRESS);
    let first_key = file
        .windows(8)
        .rposition(|bytes| bytes == 100u64.to_le_bytes())
        .unwrap();
    file[first_key..first_key + 16].rotate_left(8);
    let save = Save::open(file.clone()).unwrap();
    assert!(save.info().warnings[0].message.contains("out of order"));
    assert!(savelens::write(save.to_json().unwrap().as_bytes()).unwrap() == file);
}

#[test]
fn a_document_with_a_shortened_pouch_array_gives_a_save_with_a_problem() {
    let document = document_with("Pouch.Weapon.Content.Effect.Type", |types| {
        drop(types.remove(0))
    });
    let problems = Save::open(savelens::write(&document).unwrap())
        .unwrap()
        .problems();
    assert_eq!(
        (problems[0].rule, &*problems[0].path),
        ("array-lengths", "/Pouch.Weapon.Content.Effect.Type")
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_document_that_declares_a_huge_file_is_refused_when_memory_is_short() {
    let mut document: Value = serde_json::from_str(&open(PROGRESS).to_json().unwrap()).unwrap();
    document["layout"]["fileSize"] = json!(536_870_912);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("huge.json"), document.to_string()).unwrap();
    let output = std::process::Command::new("sh")
        .args([
            "-c",
            r#"ulimit -v 400000; exec "$0" from-json huge.json -o huge.sav"#,
        ])
        .arg(env!("CARGO_BIN_EXE_savelens"))
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(output.status.code().is_some_and(|code| code != 0));
    assert!(String::from_utf8_lossy(&output.stderr).contains("not enough memory"));
}

#[test]
fn a_game_data_list_gives_structs_expressions_and_the_keys_of_an_object() {
    use Byml::{Array, Dictionary, Int, Long, UInt};
    let hashed = |name: &str| UInt(gamedata::hash(name));
    let member = Dictionary(vec![
        ("Hash", hashed("CurrentRupee")),
        ("Value", hashed("PlayerStatus.CurrentRupee")),
    ]);
    let group = Dictionary(vec![
        ("Hash", hashed("PlayerStatus")),
        ("DefaultValue", Array(vec![member])),
    ]);
    let tower = |name| Array(vec![Int(0), hashed(&format!("IsActivateCannon.{name}"))]);
    let terms = Array(vec![
        tower("Tower01"),
        tower("Tower15"),
        Array(vec![Int(4)]),
    ]);
    let expression = Dictionary(vec![("Hash", hashed("Both")), ("Values", terms)]);
    let keys = [100, 100 ^ 1, 100 ^ 2].map(|key| Dictionary(vec![("Hash", Long(key))]));
    let data = Dictionary(vec![
        ("Struct", Array(vec![group])),
        ("BoolExp", Array(vec![expression])),
        ("Bool64bitKey", Array(keys.into())),
    ]);
    let mut save = open(PROGRESS);
    save.attach(&nintendo::byml(&Dictionary(vec![("Data", data)]), true))
        .unwrap();
    assert_values(
        &save,
        json!({
            "@structs/PlayerStatus/members/CurrentRupee/value": "1337",
            "@expressions/0/terms/1/flag": "IsActivateCannon.Tower15",
            "@expressions/0/value": get(&save, "/IsActivateCannon.Tower01"),
        }),
    );
    save.set("/IsActivateCannon.Tower15", "true").unwrap();
    assert_eq!(get(&save, "@expressions/0/value"), true);

    save.insert("/Game/-", Some("\"102\"")).unwrap();
    let role = |path| save.details(path).unwrap().facts.pop().unwrap().1;
    assert_eq!(
        role("/Game/0"),
        "an object, whose equipment has the key 101 and its drops 102"
    );
    assert_eq!(role("/Game/1"), "the drops of the object 100");
}

#[test]
fn every_known_operation_of_an_expression_is_worked_out() {
    use Byml::{Array, Dictionary, Int, UInt};
    let hashed = |name: &str| UInt(gamedata::hash(name));
    let term = |operation, name: &str| Array(vec![Int(operation), hashed(name)]);
    let [and, or, not, unknown] = [3, 4, 5, 9].map(|operation| Array(vec![Int(operation)]));
    let (yes, no) = (
        term(0, "IsGet.Obj_Warp"),
        term(0, "IsGet.Weapon_Shield_030"),
    );
    let shrine = |operation, state| vec![term(operation, &SHRINE[1..]), term(2, state)];
    let favourite = |index| {
        let flag = hashed("AutoBuilder.Draft.Content.IsFavorite");
        vec![Array(vec![Int(8), flag, Int(index)])]
    };
    let cases = [
        ("And", vec![yes.clone(), no.clone(), and], json!(false)),
        ("Or", vec![yes.clone(), no.clone(), or.clone()], json!(true)),
        ("Not", vec![term(10, "And"), not], json!(true)),
        ("Equals", shrine(1, "Open"), json!(true)),
        ("AfterEarlier", shrine(12, "Appear"), json!(true)),
        ("AfterSame", shrine(12, "Open"), json!(false)),
        ("AfterLater", shrine(12, "Enter"), json!(false)),
        ("Before", shrine(11, "Clear"), json!(true)),
        ("TrueElement", favourite(4), json!(true)),
        ("FalseElement", favourite(5), json!(false)),
        ("NeverSaved", vec![term(0, "Absent")], Value::Null),
        ("Circle", vec![term(10, "Circle")], Value::Null),
        ("Unknown", vec![yes.clone(), unknown], Value::Null),
        ("Unjoined", vec![yes.clone(), no], Value::Null),
        ("Short", vec![yes, or], Value::Null),
    ];
    let record = |name, values| Dictionary(vec![("Hash", hashed(name)), ("Values", Array(values))]);
    let states = ["Hidden", "Appear", "Open", "Enter", "Clear"].map(hashed);
    let expressions = cases
        .iter()
        .map(|(name, terms, _)| record(name, terms.clone()));
    let data = Dictionary(vec![
        ("Enum", Array(vec![record(&SHRINE[1..], states.into())])),
        ("BoolExp", Array(expressions.collect())),
    ]);
    let mut save = open(SLOT);
    save.set(SHRINE, "\"Open\"").unwrap();
    save.set("/AutoBuilder.Draft.Content.IsFavorite/4", "true")
        .unwrap();
    save.attach(&nintendo::byml(&Dictionary(vec![("Data", data)]), true))
        .unwrap();
    for (row, (name, _, result)) in cases.iter().enumerate() {
        assert_eq!(
            get(&save, &format!("@expressions/{row}/value")),
            *result,
            "{name}"
        );
    }
}
