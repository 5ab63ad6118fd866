//! What was released keeps working. `tests/released/` is the record, and its README has the rules.

#[path = "../released/items.rs"]
mod items;

use std::{fs, path::Path, process::Command};

use savelens::Save;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::*;

fn record(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    fs::read_to_string(folder.join(name)).unwrap()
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

/// Every action's id, with `N` for the row of a row's action.
fn actions(save: &Save) -> Vec<String> {
    let overview = save.overview();
    let mut ids: Vec<_> = overview
        .actions
        .into_iter()
        .map(|action| action.id)
        .collect();
    for table in overview.tables {
        for action in table.actions {
            ids.push(format!("{}/{}", table.id, action.id));
        }
        for action in table.row_actions {
            ids.push(format!("{}/N/{}", table.id, action.id));
        }
    }
    ids
}

/// Whether `found` is `released`, but for further keys in an object.
fn keeps(found: &Value, released: &Value) -> bool {
    match released {
        Value::Object(members) => members.iter().all(|(key, value)| found[key] == *value),
        _ => found == released,
    }
}

/// What is wrong with a save, by its lines of the record.
fn breaks(save: &Save, released: &[[&str; 4]], corrections: &[[&str; 4]]) -> Vec<String> {
    let (fields, actions, tables) = (save.fields(), actions(save), save.overview().tables);
    let mut breaks = Vec::new();
    for &[fixture, id, kind, mut value] in released {
        let field = fields.iter().find(|field| field.column.id == id);
        let is_offered = match kind {
            "action" => actions.iter().any(|action| action == id),
            "table" => tables.iter().any(|table| table.id == id),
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
        for &[corrected_fixture, corrected_id, corrected, _reason] in corrections {
            if (corrected_fixture, corrected_id) == (fixture, id) {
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

#[track_caller]
fn assert_ids_are_kept(game: &str) {
    let (released, corrections) = (record(&format!("ids-{game}.tsv")), record("corrected.tsv"));
    let mut found = Vec::new();
    for of_one_file in lines(&released).chunk_by(|a, b| a[0] == b[0]) {
        let save = open(&format!("{game}/{}", of_one_file[0][0]));
        found.extend(breaks(&save, of_one_file, &lines(&corrections)));
    }
    assert!(found.is_empty(), "\n{}", found.join("\n"));
}

#[test]
fn brotherhood_keeps_its_ids_and_values() {
    assert_ids_are_kept("brotherhood");
}

#[test]
fn icarus_keeps_its_ids_and_values() {
    assert_ids_are_kept("icarus");
}

#[test]
fn manor_lords_keeps_its_ids_and_values() {
    assert_ids_are_kept("manor-lords");
}

#[test]
fn state_of_decay_keeps_its_ids_and_values() {
    assert_ids_are_kept("state-of-decay-2");
}

#[test]
fn tears_of_the_kingdom_keeps_its_ids_and_values() {
    assert_ids_are_kept("tears-of-the-kingdom");
}

#[test]
fn every_correction_gives_its_reason() {
    for [fixture, id, _value, reason] in lines(&record("corrected.tsv")) {
        assert!(!reason.is_empty(), "{fixture}: {id}");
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
    assert_eq!(breaks(&save, &released, &[]).len(), 3);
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
    let calls: Vec<Value> = serde_json::from_str(&record("command-line.json")).unwrap();
    for released in calls {
        let call = released["call"].as_str().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_savelens"));
        for word in call.split(' ') {
            let path = fixture_path(word);
            command.arg(if Path::new(&path).is_file() {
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
