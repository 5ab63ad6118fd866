//! The committed fixtures, and the documents that a release exported.

use savelens::Save;

use crate::{generator, support::*};

#[test]
fn the_fixtures_are_what_the_generator_makes() {
    // The zstd dictionary is trained with floats, which may differ between processors.
    for (name, bytes) in generator::all()
        .into_iter()
        .filter(|(name, _)| !name.ends_with(".zs"))
    {
        assert!(
            fixture(name) == bytes,
            "{name} is out of date: cargo run --example generate"
        );
    }
}

#[test]
fn every_save_comes_back_whole_from_its_document() {
    for (name, file) in generator::all()
        .into_iter()
        .filter(|(name, _)| !name.starts_with("companions/"))
    {
        let written = savelens::write(savelens::parse(&file).unwrap().as_bytes()).unwrap();
        let [old, new] = [&file, &written].map(|file| Save::open(&file[..]).unwrap());
        // A deflate stream is made afresh, and the fixtures' own come from another compressor.
        let container = old.info().container;
        let is_deflated = ["zlib", "gzip", "plz"]
            .iter()
            .any(|codec| container.contains(codec))
            || old.row("/ProspectBlob").is_ok();
        if is_deflated {
            assert!(old.payload().unwrap() == new.payload().unwrap(), "{name}");
            assert_eq!(new.info().container, container, "{name}");
            // A locked part may hold the size of the stream.
            let mut changes = old.diff(&new, 9).unwrap();
            changes.retain(|change| old.row(&change.path).unwrap().locked.is_none());
            assert_eq!(changes, [], "{name}");
        } else {
            assert!(written == file, "{name}");
        }
    }
}

/// These files are never regenerated: what users have exported must open in every later release.
#[test]
fn documents_of_version_1_still_give_their_payloads() {
    let folder = format!("{}/tests/documents/version-1", env!("CARGO_MANIFEST_DIR"));
    let sums = std::fs::read_to_string(format!("{folder}/payloads.sha256")).unwrap();
    assert!(sums.lines().count() >= 10);
    for (sum, name) in sums.lines().map(|line| line.split_once("  ").unwrap()) {
        let file = savelens::write(&std::fs::read(format!("{folder}/{name}")).unwrap()).unwrap();
        assert_eq!(sha256(&savelens::unpack(file).unwrap()), sum, "{name}");
    }
}
