//! Icarus, and the other JSON saves that share its reader.

mod account;
mod items;
mod mounts;
mod other_json;
mod prospect;
mod rules;
mod text;
mod unread;

use savelens::{Code, Save};
use serde_json::{Value, json};

use crate::support::*;

const MOUNTS: &str = "icarus/Mounts.json";
const PROSPECT: &str = "icarus/Prospect.json";
const RIVERSIDE: &str = "icarus/account/Riverside.json";
const WORLD: &str = "/ProspectBlob/BinaryBlob";

fn text(name: &str) -> String {
    String::from_utf8(fixture(name)).unwrap()
}

fn account(name: &str) -> Save {
    open(&format!("icarus/account/{name}.json"))
}

/// A prospect of the corpus.
fn real(name: &str) -> Option<Save> {
    if !has_corpus() {
        return None;
    }
    Some(Save::open(corpus(&format!("icarus/prospect-{name}.json"))).unwrap())
}

/// A file of the account in the corpus.
fn real_account(name: &str) -> Option<Save> {
    if !has_corpus() {
        return None;
    }
    Some(Save::open(corpus(&format!("icarus-account/{name}.json"))).unwrap())
}

/// The paths of a world's records of one kind, found without the game's own description.
fn records(save: &Save, kind: &str) -> Vec<String> {
    let list = format!("{WORLD}/StateRecorderBlobs");
    let class = format!("/Script/Icarus.{kind}RecorderComponent");
    let mut paths = Vec::new();
    for index in 0..save.row(&list).unwrap().count {
        if get(save, &format!("{list}/{index}/ComponentClassName")) == class {
            paths.push(format!("{list}/{index}/BinaryData"));
        }
    }
    paths
}

/// The values of those records.
fn values(save: &Save, kind: &str) -> Vec<Value> {
    let paths = records(save, kind);
    paths.iter().map(|path| get(save, path)).collect()
}

/// The value under `key` in each element of a list.
fn each(list: &Value, key: &str) -> Value {
    let elements = list.as_array().unwrap().iter();
    elements.map(|element| element[key].clone()).collect()
}

/// Runs an action, and gives what it says that it did.
#[track_caller]
fn report(save: &mut Save, action: &str, input: Option<&str>) -> String {
    save.run(action, input).unwrap();
    save.steps().pop().unwrap().reports.join("; ")
}

fn broken_rules(save: &Save) -> Vec<&'static str> {
    save.problems().iter().map(|problem| problem.rule).collect()
}

/// The save as it opens again, which must break no rule.
#[track_caller]
fn sound(save: &Save) -> Save {
    let again = reopen(save);
    assert!(again.problems().is_empty(), "{:?}", again.problems());
    again
}

/// The ids of the choices that a field offers.
fn offered(save: &Save, id: &str) -> Vec<String> {
    let fields = save.fields();
    let field = fields.iter().find(|field| field.column.id == id).unwrap();
    let choices = field.cell.options.as_ref().unwrap_or(&field.column.choices);
    choices
        .iter()
        .map(|choice| choice.value.to_string())
        .collect()
}
