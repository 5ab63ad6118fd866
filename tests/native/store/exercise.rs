//! What must hold of a store whatever its listings are. The fuzzer and the tests share it.

use std::path::{Component, Path};

use savelens::store::{self, Replacement, Source, Stamp, Store};

const INDEX: &[u8] = include_bytes!("../../../fixtures/game-pass/palworld/containers.index");
const LISTING: &[u8] = include_bytes!(
    "../../../fixtures/game-pass/palworld/030201000504070608090A0B0C0D00F0/container.7"
);
/// All but the last two bytes of the generator's GUIDs.
const GUID_START: &str = "030201000504070608090A0B0C0D";
const CONTAINERS: usize = 6;

/// Takes the input for an index, for a `container.N`, and for a list of paths.
pub fn store(input: &[u8]) {
    exercise(input, LISTING);
    exercise(INDEX, input);
    let text = String::from_utf8_lossy(input);
    let paths: Vec<String> = text.lines().map(store::hide_account).collect();
    assert!(store::locate(&paths).loose.len() <= paths.len());
}

fn exercise(index: &[u8], listing: &[u8]) {
    let source = |path: String, content: &[u8]| Source {
        path,
        bytes: content.len() as u64,
        content: Some(content.into()),
    };
    let mut sources = vec![source("containers.index".into(), index)];
    for container in 0..CONTAINERS {
        let folder = format!("{GUID_START}{container:02X}F0");
        sources.push(source(format!("{folder}/container.7"), listing));
        sources.push(source(format!("{folder}/{GUID_START}0000"), b"a blob"));
    }
    let Ok(store) = Store::open(&sources) else {
        return;
    };
    for file in &store.files {
        let mut steps = Path::new(&file.name).components();
        assert!(steps.all(|step| matches!(step, Component::Normal(_))));
        assert!(!file.name.is_empty() && !file.name.contains(['\\', ':', '\0']));
    }
    let Some(file) = store.files.last() else {
        return;
    };
    let replacement = Replacement {
        name: file.name.clone(),
        bytes: 5,
    };
    let stamp = Stamp {
        now: 1 << 40,
        random: [9; 16],
    };
    if let Ok(rewritten) = store.rewrite(&[replacement], stamp) {
        assert!(rewritten.files.len() <= sources.len());
    }
}
