//! Imports point one way.

use std::{fs, path::Path};

/// Each layer may use those after it.
const LAYERS: [&str; 7] = ["store", "save", "game", "format", "tree", "codec", "bytes"];

fn check(folder: &Path, above: &[&str]) {
    for path in fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        if path.is_dir() {
            check(&path, above);
            continue;
        }
        let source = fs::read_to_string(&path).unwrap();
        let code: Vec<_> = source
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect();
        let words = code.iter().flat_map(|line| {
            line.split(|character: char| {
                !character.is_alphanumeric() && character != ':' && character != '_'
            })
        });
        for path_text in words.filter(|word| word.contains("::")) {
            let first = path_text
                .trim_start_matches("crate::")
                .split("::")
                .next()
                .unwrap();
            assert!(
                !above.contains(&first),
                "{} uses {path_text}",
                path.display()
            );
        }
    }
}

#[test]
fn no_layer_uses_one_above_it() {
    for (index, layer) in LAYERS.iter().enumerate() {
        check(
            &Path::new(env!("CARGO_MANIFEST_DIR"))
                .join("src")
                .join(layer),
            &LAYERS[..index],
        );
    }
}
