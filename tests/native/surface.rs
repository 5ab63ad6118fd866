//! What was released keeps working. `tests/released/` is the record, and its README has the rules.

#[macro_use]
#[path = "../released/items.rs"]
mod items;
#[path = "../released/198a1d7/items.rs"]
mod later_items;

use std::{fs, path::Path, process::Command};

use savelens::{Field, Overview, Save};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::*;

const GAMES: [&str; 5] = [
    "brotherhood",
    "icarus",
    "manor-lords",
    "state-of-decay-2",
    "tears-of-the-kingdom",
];

fn read(path: &str) -> Vec<u8> {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    fs::read(tests.join(path)).unwrap()
}

fn record(name: &str) -> String {
    String::from_utf8(read(&format!("released/{name}"))).unwrap()
}

/// A generated save, as it was at the release.
fn released_save(name: &str) -> Save {
    Save::open(read(&format!("released/198a1d7/saves/{name}"))).unwrap()
}

/// The lines of a table of four columns, of which the last may be left out.
fn lines(table: &str) -> Vec<[&str; 4]> {
    let mut lines = Vec::new();
    for line in table.lines().skip(1) {
        let mut cells = line.split('\t');
        lines.push([(); 4].map(|()| cells.next().unwrap_or_default()));
    }
    lines
}

/// What a save lists for a program.
#[derive(Default)]
struct Offered {
    fields: Vec<Field>,
    tables: Vec<String>,
    actions: Vec<String>,
}

impl Offered {
    /// What `fields` and `overview` list, with `N` for the row of a row's action.
    fn in_overview(save: &Save) -> Self {
        let mut offered = Self::default();
        offered.add(&save.overview());
        offered.fields = save.fields();
        offered
    }

    /// What the sections list, and the details of each table's first row.
    fn in_sections(save: &Save) -> Self {
        let mut offered = Self::default();
        for section in save.sections() {
            offered.add(&save.section(&section.id).unwrap());
        }
        let mut next = 0;
        while let Some(table) = offered.tables.get(next) {
            if let Ok(details) = save.row_details(&format!("{table}/0")) {
                offered.add(&details);
            }
            next += 1;
        }
        offered
    }

    fn add(&mut self, overview: &Overview) {
        self.fields.extend(overview.fields.iter().cloned());
        for action in &overview.actions {
            self.actions.push(action.id.clone());
        }
        for table in &overview.tables {
            self.tables.push(table.id.clone());
            for action in &table.actions {
                self.actions.push(format!("{}/{}", table.id, action.id));
            }
            for action in &table.row_actions {
                self.actions.push(format!("{}/N/{}", table.id, action.id));
            }
        }
    }
}

/// Whether `found` is `released`, but for further keys in an object.
fn keeps(found: &Value, released: &Value) -> bool {
    match released {
        Value::Object(members) => members.iter().all(|(key, value)| found[key] == *value),
        _ => found == released,
    }
}

/// What is wrong with a save, by its lines of the record.
fn breaks(
    save: &Save,
    offered: &Offered,
    released: &[[&str; 4]],
    corrections: &[[&str; 4]],
) -> Vec<String> {
    let mut breaks = Vec::new();
    for &[fixture, id, kind, mut value] in released {
        let field = offered.fields.iter().find(|field| field.column.id == id);
        let is_offered = match kind {
            "action" => offered.actions.iter().any(|action| action == id),
            "table" => offered.tables.iter().any(|table| table == id),
            "editable" => field.is_some_and(|field| field.cell.editable),
            "shown" => field.is_some(),
            _ => save.get(id).is_ok(),
        };
        if !is_offered {
            breaks.push(format!("{fixture}: {id} ({kind}) is no longer offered"));
            continue;
        }
        if kind == "action" {
            continue;
        }
        for &[corrected_fixture, corrected_id, corrected, reason] in corrections {
            // A correction counts only with its reason.
            if (corrected_fixture, corrected_id) == (fixture, id) && !reason.is_empty() {
                value = corrected;
            }
        }
        let found = match kind {
            "table" => json!(save.table(id).unwrap().len()),
            _ => get(save, id),
        };
        if !keeps(&found, &serde_json::from_str(value).unwrap()) {
            breaks.push(format!("{fixture}: {id} was {value}, and is {found}"));
        }
    }
    breaks
}

/// Checks the records of ids in one folder of `tests/released/`.
#[track_caller]
fn assert_ids_are_kept(folder: &str, open: fn(&str) -> Save, offered: fn(&Save) -> Offered) {
    let corrections = record(&format!("{folder}/corrected.tsv"));
    let corrections = lines(&corrections);
    let mut found = Vec::new();
    for game in GAMES {
        let released = record(&format!("{folder}/ids-{game}.tsv"));
        for of_one_file in lines(&released).chunk_by(|a, b| a[0] == b[0]) {
            let save = open(&format!("{game}/{}", of_one_file[0][0]));
            found.extend(breaks(&save, &offered(&save), of_one_file, &corrections));
        }
    }
    assert!(found.is_empty(), "\n{}", found.join("\n"));
}

#[test]
fn the_games_keep_the_ids_and_values_of_the_first_release() {
    assert_ids_are_kept(".", open, Offered::in_overview);
}

#[test]
fn the_games_keep_the_ids_and_values_of_the_second_release() {
    assert_ids_are_kept("198a1d7", released_save, Offered::in_sections);
}

#[test]
fn a_correction_counts_only_with_its_reason() {
    let save = open("manor-lords/saveGame_0.sav");
    let offered = Offered::in_overview(&save);
    let released = [["world", "@treasury", "editable", "1"]];
    let breaks_with = |reason| {
        let corrections = [["world", "@treasury", "1250", reason]];
        breaks(&save, &offered, &released, &corrections).len()
    };
    assert_eq!((breaks_with(""), breaks_with("It was misread")), (1, 0));
}

#[test]
fn released_patches_give_the_same_payloads() {
    let table = String::from_utf8(read("documents/patches/payloads.tsv")).unwrap();
    assert!(lines(&table).len() > GAMES.len());
    for [patch, save, payload, _] in lines(&table) {
        let mut save = released_save(save);
        let edits = read(&format!("documents/patches/{patch}"));
        save.apply_json(edits).unwrap();
        let written = savelens::unpack(save.to_bytes().unwrap()).unwrap();
        assert_eq!(sha256(&written), payload, "{patch}");
    }
}

#[test]
fn released_lenses_are_still_read() {
    for name in [
        "abiotic-factor",
        "deep-rock-galactic",
        "expedition-33",
        "lies-of-p",
        "octopath-traveler",
    ] {
        let text = read(&format!("documents/lenses/{name}.json"));
        let mut lens: Value = serde_json::from_slice(&text).unwrap();
        // No generated save is of these games.
        lens["match"] = json!({ "class": "AdventureSave" });
        let mut save = released_save("unreal/ue5.sav");
        save.attach(lens.to_string().as_bytes()).unwrap();
        assert_eq!(save.lenses()[0].title, lens["title"]);
    }
}

#[test]
fn a_lost_id_and_a_changed_value_are_noticed() {
    let released = [
        ["world", "@treasury", "editable", "1250"],
        ["world", "@treasury", "editable", "1"],
        ["world", "@gone", "shown", "1"],
        ["world", "@gone", "action", ""],
    ];
    let save = open("manor-lords/saveGame_0.sav");
    let offered = Offered::in_overview(&save);
    assert_eq!(breaks(&save, &offered, &released, &[]).len(), 3);
    assert!(!has_shape(&json!({"a": 1}), &json!({"b": null})));
    assert!(!has_shape(&json!([{"a": 1}]), &json!([{"a": "string"}])));
    assert!(has_shape(&json!({"a": 1, "b": 2}), &json!({"a": "number"})));
}

/// A shape has each value's type in its place. `null` stands for any type, and a list has the shape
/// of one of its elements.
fn has_shape(found: &Value, shape: &Value) -> bool {
    match (shape, found) {
        (Value::Null, _) => true,
        (Value::Object(shapes), Value::Object(members)) => shapes.iter().all(|(key, shape)| {
            members
                .get(key)
                .is_some_and(|found| has_shape(found, shape))
        }),
        (Value::Array(shapes), Value::Array(items)) => shapes
            .iter()
            .all(|shape| items.iter().any(|found| has_shape(found, shape))),
        (_, Value::String(_)) => shape == "string",
        (_, Value::Number(_)) => shape == "number",
        (_, Value::Bool(_)) => shape == "boolean",
        _ => false,
    }
}

#[test]
fn the_command_line_keeps_its_commands_flags_and_keys() {
    let folder = TempDir::new().unwrap();
    let records = ["command-line.json", "198a1d7/command-line.json"];
    let calls = records.map(|name| serde_json::from_str::<Vec<Value>>(&record(name)).unwrap());
    for released in calls.concat() {
        let call = released["call"].as_str().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_savelens"));
        for word in call.split(' ') {
            let path = fixture_path(word);
            command.arg(if word.contains('/') && Path::new(&path).exists() {
                &path
            } else {
                word
            });
        }
        let output = command.current_dir(&folder).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{call}: {errors}");
        match released.get("prints") {
            Some(shape) => {
                let printed = serde_json::from_slice(&output.stdout).unwrap();
                assert!(has_shape(&printed, shape), "{call}: {printed}");
            }
            None => assert!(output.stdout.is_empty(), "{call}"),
        }
    }
}
