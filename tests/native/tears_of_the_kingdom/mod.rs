//! Tears of the Kingdom. Where a real save shows a state, an edit's result is compared with it.

mod autobuild;
mod completion;
mod damage;
mod format;
mod names;
mod pouches;
mod rules;
mod status;

use savelens::Save;
use serde_json::Value;

use crate::support::*;

/// The first fixture, which has only a few flags.
const PROGRESS: &str = "tears-of-the-kingdom/progress.sav";
const SLOT: &str = "tears-of-the-kingdom/slot_00/progress.sav";

/// A progress.sav of the corpus, if there is a corpus.
fn real(folder: &str) -> Option<Save> {
    if !has_corpus() {
        return None;
    }
    Some(Save::open(corpus(&format!("totk/{folder}/progress.sav"))).unwrap())
}

/// How many are done, and how many are missing.
fn counter(save: &Save, label: &str) -> Option<(usize, usize)> {
    let counters = save.section("progress").unwrap().counters;
    let counter = counters.iter().find(|counter| counter.label == label)?;
    Some((counter.done, counter.missing.len()))
}

fn set(save: &mut Save, path: &str, value: impl Into<Value>) -> Vec<String> {
    save.set(path, &value.into().to_string()).unwrap()
}

/// Runs an action, and returns what it reported.
fn run(save: &mut Save, action: &str, input: Option<&str>) -> Vec<String> {
    save.run(action, input).unwrap();
    save.steps().pop().unwrap().reports
}

#[track_caller]
fn assert_values(save: &Save, expected: Value) {
    for (path, value) in expected.as_object().unwrap() {
        assert_like(&get(save, path), value, path);
    }
}

fn broken_rules(save: &Save) -> Vec<&'static str> {
    save.problems().iter().map(|problem| problem.rule).collect()
}

fn base64(bytes: &[u8]) -> String {
    base64::Engine::encode(&base64::engine::general_purpose::STANDARD, bytes)
}
