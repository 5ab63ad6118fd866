use std::fmt::Debug;

use savelens::{Code, Save};
use serde_json::Value;
use sha2::Digest;

pub use crate::shared::{corpus, has_corpus};

pub fn fixture_path(name: &str) -> String {
    format!("{}/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(fixture_path(name)).unwrap()
}

pub fn open(name: &str) -> Save {
    Save::open(fixture(name)).unwrap()
}

pub fn reopen(save: &Save) -> Save {
    Save::open(save.to_bytes().unwrap()).unwrap()
}

pub fn get(save: &Save, path: &str) -> Value {
    serde_json::from_str(&save.get(path).unwrap()).unwrap()
}

/// One column of a game's table.
pub fn column(save: &Save, table: &str, column: &str) -> Value {
    get(save, table)
        .as_array()
        .unwrap()
        .iter()
        .map(|row| row[column].clone())
        .collect()
}

/// The paths that differ between the save's original file and the one that it writes now.
pub fn changed_paths(save: &Save) -> Vec<String> {
    Save::open(save.original())
        .unwrap()
        .diff(&reopen(save), 1000)
        .unwrap()
        .into_iter()
        .map(|change| change.path)
        .collect()
}

/// Asserts that an outcome is an error of this kind, whose message has this text.
#[track_caller]
pub fn refused<T>(outcome: savelens::Result<T>, code: Code, text: &str) {
    let error = outcome.err().expect("it was accepted");
    assert!(
        error.code() == code && error.to_string().contains(text),
        "{:?}: {error}",
        error.code()
    );
}

pub fn sha256(bytes: &[u8]) -> String {
    sha2::Sha256::digest(bytes)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

/// Each file of a game's corpus, with the values that an independent parser read from it.
pub fn expectations(game: &str) -> Vec<(Save, Value)> {
    let all: serde_json::Map<String, Value> =
        serde_json::from_slice(&corpus(&format!("{game}/expected.json"))).unwrap();
    all.into_iter()
        .map(|(name, values)| {
            (
                Save::open(corpus(&format!("{game}/{name}"))).unwrap(),
                values,
            )
        })
        .collect()
}

/// Compares numbers as 32-bit floats, since ours are spelt in their shortest form, and truth as
/// 0 or 1.
#[track_caller]
pub fn assert_like(found: &Value, expected: &Value, what: impl Debug) {
    fn normal(value: &Value) -> Value {
        match value {
            Value::Bool(truth) => u8::from(*truth).into(),
            Value::Number(number) if number.is_f64() => match number.as_f64().unwrap() as f32 {
                whole if whole.fract() == 0.0 => (whole as i64).into(),
                float => float.into(),
            },
            Value::Array(items) => items.iter().map(normal).collect(),
            Value::Object(vector) if vector.contains_key("x") => {
                vector.values().map(normal).collect()
            }
            other => other.clone(),
        }
    }
    assert_eq!(normal(found), normal(expected), "{what:?}");
}

pub struct Listed {
    pub name: String,
    pub format: String,
    pub game: String,
    pub payload_bytes: usize,
    pub payload_sha256: String,
    pub whole_file: bool,
}

/// The corpus files whose path starts with `prefix`, or none if there is no corpus.
pub fn manifest(prefix: &str) -> Vec<Listed> {
    if !has_corpus() {
        return Vec::new();
    }
    let listed = |line: &str| {
        let cells: Vec<String> = line.split('\t').map(String::from).collect();
        let [name, format, game, size, payload_sha256, identical] =
            cells.first_chunk().unwrap().clone();
        Listed {
            name,
            format,
            game,
            payload_bytes: size.parse().unwrap_or(0),
            payload_sha256,
            whole_file: identical == "file",
        }
    };
    let rows: Vec<_> = String::from_utf8(corpus("manifest.tsv"))
        .unwrap()
        .lines()
        .skip(1)
        .filter(|line| line.starts_with(prefix))
        .map(listed)
        .collect();
    assert!(!rows.is_empty(), "the manifest has nothing under {prefix}");
    rows
}
