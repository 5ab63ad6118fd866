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

/// Whether something that a test needs is there. Its absence skips the test, except in CI.
pub fn available(is_there: bool, what: &str) -> bool {
    assert!(
        is_there || std::env::var_os("CI").is_none(),
        "CI needs {what}"
    );
    if !is_there {
        eprintln!("skipped: {what} is missing");
    }
    is_there
}

pub fn has_corpus() -> bool {
    available(shared("corpus/manifest.tsv").exists(), "the corpus")
}

pub fn corpus(path: &str) -> Vec<u8> {
    std::fs::read(shared("corpus").join(path)).unwrap()
}
