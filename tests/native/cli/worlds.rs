//! A world's other files are read from beside the input, and written beside the output.

use std::fs;

use super::Folder;
use crate::{
    support::fixture,
    worlds::{LENS, SAMPLE},
};

const MOVE: &str = r#"[
  { "op": "replace", "path": "/Player/Gold", "value": 1 },
  { "op": "replace", "path": "/$files/Players~1a.sav/name", "value": "Players/c.sav" },
  { "op": "replace", "path": "/$files/Players~1b.sav/data/Player/Gold", "value": 2 }
]"#;

fn world() -> Folder {
    let folder = Folder::with(&[]);
    for name in ["in/Players", "out"] {
        fs::create_dir_all(folder.0.path().join(name)).unwrap();
    }
    for name in ["in/World.sav", "in/Players/a.sav", "in/Players/b.sav"] {
        folder.write(name, &fixture(SAMPLE));
    }
    folder.write("lens.json", LENS.as_bytes());
    folder.write("move.json", MOVE.as_bytes());
    folder
}

fn moving_to(out: &str) -> String {
    format!("apply in/World.sav move.json --with lens.json -o {out}")
}

#[track_caller]
fn assert_input_is_untouched(folder: &Folder) {
    for name in ["in/World.sav", "in/Players/a.sav", "in/Players/b.sav"] {
        assert_eq!(folder.read(name), fixture(SAMPLE), "{name}");
    }
}

#[test]
fn changed_files_go_beside_the_output() {
    let folder = world();
    for _ in 0..2 {
        folder.output(&moving_to("out/World.sav"));
    }
    assert_eq!(folder.read("out/Players/c.sav"), fixture(SAMPLE));
    assert_eq!(folder.json("get out/Players/b.sav /Player/Gold"), 2);
    assert!(!folder.has("out/Players/a.sav"));
    assert_input_is_untouched(&folder);
}

#[test]
fn over_the_input_a_renamed_file_leaves_its_old_name() {
    let folder = world();
    folder.output(&moving_to("in/World.sav"));
    assert!(folder.has("in/Players/c.sav") && !folder.has("in/Players/a.sav"));
    assert_eq!(
        folder.json("get in/World.sav members/0/gold --with lens.json"),
        2
    );
}

#[test]
fn no_file_of_the_world_is_lost_to_an_output() {
    let folder = world();
    assert!(
        folder
            .refusal(&moving_to("in/Copy.sav"))
            .contains("as it is")
    );
    assert!(folder.refusal(&moving_to("-")).contains("must be a file"));
    assert!(
        folder
            .refusal(&moving_to("in/Players/a.sav"))
            .contains("the game needs")
    );
    folder.write("in/Players/c.sav", b"damaged");
    let said = folder.refusal(&moving_to("in/World.sav"));
    assert!(
        said.contains("left out") && said.contains("which exists"),
        "{said}"
    );
    assert_eq!(folder.read("in/Players/c.sav"), b"damaged");
    assert_input_is_untouched(&folder);
}

#[test]
fn every_shipped_lens_is_known_by_its_id() {
    let folder = Folder::with(&[SAMPLE]);
    let listed = folder.refusal("info ue5.sav --with nothing");
    let listed: Vec<&str> = listed.split([' ', ',', '\n']).collect();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/lenses")).unwrap() {
        let lens = fs::read(entry.unwrap().path()).unwrap();
        let lens: serde_json::Value = serde_json::from_slice(&lens).unwrap();
        assert!(
            listed.contains(&lens["id"].as_str().unwrap()),
            "{}",
            lens["id"]
        );
    }
    // The lens was found, and is for another game.
    let said = folder.refusal("info ue5.sav --with lies-of-p");
    assert!(said.contains("Lies of P"), "{said}");
}
