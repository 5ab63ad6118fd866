use std::path::{Path, PathBuf};

/// A path in the folder of real saves and specifications, which is not part of the project.
pub fn shared(path: &str) -> PathBuf {
    match std::env::var_os("SAVELENS_SHARED") {
        Some(folder) => Path::new(&folder).join(path),
        None => Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("../shared")
            .join(path),
    }
}

/// For a test that checks generated saves, and real ones too if there are any. One that has only
/// real ones to check is marked `#[ignore = "needs the corpus"]`, and fails without it.
pub fn has_corpus() -> bool {
    let is_there = shared("corpus/manifest.tsv").exists();
    let is_needed = std::env::var_os("CI").is_some();
    assert!(is_there || !is_needed, "CI needs the corpus");
    is_there
}

pub fn corpus(path: &str) -> Vec<u8> {
    let file = std::fs::read(shared("corpus").join(path));
    file.unwrap_or_else(|cause| panic!("the corpus has no {path}: {cause}"))
}
