//! Imports point one way, in every folder of `src/`.

use std::{
    fs,
    path::{Path, PathBuf},
};

/// Each layer may use those after it.
const LAYERS: [&str; 9] = [
    "cli", "wasm", "store", "save", "game", "format", "tree", "codec", "bytes",
];

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
}

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The paths in some source code that start with one of these layers.
fn uses_of<'a>(source: &'a str, layers: &[&str]) -> Vec<&'a str> {
    let code = source
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    let words = code.flat_map(|line| {
        line.split(|character: char| !character.is_alphanumeric() && !":_".contains(character))
    });
    let is_of_layer = |word: &&str| {
        let path = word.trim_start_matches("crate::");
        let first = path.trim_start_matches("super::").split_once("::");
        first.is_some_and(|(first, _)| layers.contains(&first))
    };
    words.filter(is_of_layer).collect()
}

fn check(folder: &Path, above: &[&str]) {
    for path in entries(folder) {
        if path.is_dir() {
            check(&path, above);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let source = fs::read_to_string(&path).unwrap();
            let uses = uses_of(&source, above);
            assert!(uses.is_empty(), "{} uses {uses:?}", path.display());
        }
    }
}

#[test]
fn no_layer_uses_one_above_it() {
    for (index, layer) in LAYERS.iter().enumerate() {
        check(&source_folder().join(layer), &LAYERS[..index]);
    }
}

#[test]
fn every_folder_is_a_layer() {
    for folder in entries(&source_folder()).filter(|path| path.is_dir()) {
        let is_layer = LAYERS.iter().any(|layer| folder.ends_with(layer));
        assert!(is_layer, "{} has no place in LAYERS", folder.display());
    }
}

#[test]
fn a_use_of_a_higher_layer_is_noticed() {
    let source = "use crate::{game::Cell, tree::Place};\n// save::Save\nsuper::super::save::open()";
    let found = uses_of(source, &["save", "game"]);
    assert_eq!(found, ["game::Cell", "super::super::save::open"]);
}
