//! .NET's BinaryFormatter.

use std::{fs, process::Command};

use savelens::{Code, Save};
use serde_json::json;

use crate::{generator::nrbf, support::*};

fn made() -> Save {
    Save::open(nrbf::save()).unwrap()
}

/// Checks that every value is written back as it was read, and that the document holds them all.
#[track_caller]
fn assert_lossless(file: &[u8]) -> Save {
    let save = Save::open(file.to_vec()).unwrap();
    assert_eq!(save.check().unwrap().identical, Some(true));
    let document = save.to_json().unwrap();
    assert!(savelens::write(document.as_bytes()).unwrap() == file);
    save
}

#[test]
fn collections_are_folded_and_an_object_is_shown_once() {
    let expected = json!({
        "Name": "Wren", "Gold": 1250, "Health": 87.5, "Mode": 2,
        "Items": [
            {"Id": "Hook", "Count": 1, "Fits": "#11"},
            {"Id": "Rope", "Count": 3, "Fits": null}
        ],
        "Kills": [{"key": "Rope", "value": 7}],
        "Seen": [4, 5], "Bonus": 9, "Pet": null
    });
    assert_eq!(get(&assert_lossless(&nrbf::save()), ""), expected);
}

#[test]
fn an_edit_changes_only_its_own_bytes() {
    let mut save = made();
    save.set("/Items/[Id=Rope]/Count", "4").unwrap();
    let (old, new) = (nrbf::save(), save.to_bytes().unwrap());
    let changed: Vec<_> = old
        .iter()
        .zip(&new)
        .filter(|(old, new)| old != new)
        .collect();
    assert_eq!((new.len(), changed), (old.len(), vec![(&3, &4)]));
}

#[test]
fn a_shared_string_is_edited_in_one_place() {
    for (edited, other) in [
        ("/Kills/0/key", "/Items/1/Id"),
        ("/Items/1/Id", "/Kills/0/key"),
    ] {
        let mut save = made();
        save.set(edited, "\"Twine\"").unwrap();
        let again = reopen(&save);
        assert_eq!([get(&again, edited), get(&again, other)], ["Twine", "Rope"]);
    }
}

#[test]
fn an_object_stays_while_something_refers_to_it() {
    let mut save = made();
    refused(save.remove("/Items/1"), Code::InvalidValue, "#11 cannot go");
    refused(
        save.set("/Items/0/Fits", "\"#5\""),
        Code::ReadOnly,
        "shown elsewhere",
    );
    save.duplicate("/Items/1").unwrap();
    // Its record describes the class, which the next object must then do.
    save.remove("/Items/0").unwrap();
    assert_eq!(
        column(&reopen(&save), "/Items", "Id"),
        json!(["Rope", "Rope"])
    );
}

#[test]
fn a_date_stays_within_what_dotnet_reads() {
    const LAST: u64 = 3_155_378_975_999_999_999;
    const IS_UTC: u64 = 1 << 62;
    // An array of objects, of which the one is a boxed `DateTime`.
    let records = [16, 1, 0, 0, 0, 1, 0, 0, 0, 8, 13];
    let mut save = Save::open([&nrbf::save()[..17], &records, &[0; 8], &[11]].concat()).unwrap();
    save.set("/0", &(IS_UTC + LAST).to_string()).unwrap();
    let too_late = (LAST + 1).to_string();
    refused(save.set("/0", &too_late), Code::InvalidValue, "year 9999");
}

#[test]
fn damage_is_named_and_nothing_huge_is_allocated() {
    let file = nrbf::save();
    for length in 17..file.len() {
        assert!(Save::open(file[..length].to_vec()).is_err(), "{length}");
    }
    let after_header = |records: &[u8]| Save::open([&file[..17], records, &[11]].concat());
    let nulls = [16, 1, 0, 0, 0, 255, 255, 255, 127, 14, 255, 255, 255, 127];
    refused(after_header(&nulls), Code::Limit, "values");
    let dangling = [16, 1, 0, 0, 0, 1, 0, 0, 0, 9, 7, 0, 0, 0];
    refused(after_header(&dangling), Code::Corrupt, "the id 7");
    let stray = [6, 1, 0, 0, 0, 0, 16, 2, 0, 0, 0, 1, 0, 0, 0, 10];
    refused(after_header(&stray), Code::Unsupported, "nothing refers to");
    refused(
        after_header(&[3, 1, 0, 0, 0]),
        Code::Unsupported,
        "members' types",
    );
}

#[test]
#[ignore = "needs the corpus"]
fn real_saves_are_lossless_and_take_an_edit() {
    for (name, text) in [
        ("turnip-boy-save.tnp", "document_bill_ripped"),
        ("wizard-of-legend-GameData.gd", "DoctorPlacebo"),
    ] {
        let file = corpus(&format!("other/{name}"));
        let mut save = assert_lossless(&file);
        let mut expected = get(&save, "");
        let path = find_text(&expected, text).unwrap();
        save.set(&path, "\"Another\"").unwrap();
        *expected.pointer_mut(&path).unwrap() = "Another".into();
        assert!(get(&reopen(&save), "") == expected);
    }
}

/// The path of the first value that is this text.
fn find_text(value: &serde_json::Value, text: &str) -> Option<String> {
    let below = |(step, child): (String, _)| Some(format!("/{step}{}", find_text(child, text)?));
    match value {
        serde_json::Value::Array(items) => (0..)
            .map(|at: usize| at.to_string())
            .zip(items)
            .find_map(below),
        serde_json::Value::Object(members) => members
            .keys()
            .cloned()
            .zip(members.values())
            .find_map(below),
        _ => (value == text).then(String::new),
    }
}

#[test]
fn streams_end_to_end_are_a_list() {
    let mut save = assert_lossless(&[nrbf::save(), nrbf::save()].concat());
    assert_eq!(get(&save, "/1"), get(&made(), ""));
    save.set("/1/Name", "\"Anneliese\"").unwrap();
    let mut second = made();
    second.set("/Name", "\"Anneliese\"").unwrap();
    let expected = [nrbf::save(), second.to_bytes().unwrap()].concat();
    assert!(save.to_bytes().unwrap() == expected);
    assert!(save.remove("/0").is_err());
}

#[test]
#[ignore = "needs Mono's mcs and mono"]
fn mono_reads_what_was_edited_in_its_own_save() {
    let folder = env!("CARGO_TARGET_TMPDIR");
    let [program, file] = ["Game.exe", "mono.sav"].map(|name| format!("{folder}/{name}"));
    let run = |command: &str, arguments: &[&str]| {
        let output = Command::new(command).args(arguments).output().unwrap();
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    };
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/native/nrbf/Game.cs");
    run("mcs", &[&format!("-out:{program}"), source]);
    run("mono", &[&program, "write", &file]);
    let mut save = assert_lossless(&fs::read(&file).unwrap());
    for array in ["/Table/Keys", "/Pile/_array"] {
        let first = format!("{array}/0");
        refused(save.remove(&first), Code::Unsupported, "counts of its own");
        refused(
            save.duplicate(&first),
            Code::Unsupported,
            "counts of its own",
        );
    }
    let set = |path, value| json!({"op": "replace", "path": path, "value": value});
    let add = |path, value| json!({"op": "add", "path": path, "value": value});
    let edits = json!([
        add("/Rows/First/-", json!(2)),
        set("/Name", json!("Ash")),
        set("/Rank", json!("€")),
        set("/Price", json!("2.25")),
        set("/Boxed", json!(6)),
        set("/Mode", json!(1)),
        set("/Grid/2", json!(30)),
        set("/Best/=1/Count", json!(8)),
        add("/Scores/-", json!(4)),
        add("/Scores/-", json!(5)),
        add("/Path/-", json!({"X": 2, "Label": "End"})),
        add("/Items/1/Tags/-", json!("new")),
        add("/Items/-", json!({"Id": "Lamp", "Count": 2})),
        add("/Kills/Elk", json!(3)),
        add("/Flags/-", json!(9)),
        {"op": "remove", "path": "/Items/0"},
        {"op": "remove", "path": "/Kills/Rat"},
    ]);
    save.apply_json(edits.to_string()).unwrap();
    fs::write(&file, save.to_bytes().unwrap()).unwrap();
    let expected = [
        "Ash 8364 225 6 Hard 30 Middle",
        "1,2,3,4,5 1Wren,2End",
        "Rope:1:new:True Lamp:2:new:True",
        "[Bat, 1][Elk, 3] 3 8 True",
    ];
    let printed = run("mono", &[&program, "read", &file]);
    assert_eq!(printed.lines().collect::<Vec<_>>(), expected);
}
