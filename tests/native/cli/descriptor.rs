//! A Manor Lords world and its descriptor stay in step, whichever command writes the world.

use super::*;

const WORLD: &str = "manor-lords/saveGame_0.sav";
const DESCRIPTOR: &str = "manor-lords/saveGame_0_descr.sav";

#[track_caller]
fn assert_in_step(folder: &Folder, world: &str, descriptor: &str) {
    let size = &folder.json(&format!("info {world} --json"))["payloadBytes"];
    assert_ne!(*size, open(WORLD).info().payload_bytes);
    assert_eq!(
        folder.json(&format!("get {descriptor} /UncompressedSize")),
        *size
    );
}

#[test]
fn the_descriptor_is_found_beside_the_input_and_written_beside_the_output() {
    let folder = Folder::with(&[
        "manor-lords/saveGame_0.sav",
        "manor-lords/saveGame_0_descr.sav",
    ]);
    folder.output("set saveGame_0.sav @favour 3 -o out.sav");
    assert_eq!(
        folder.json("get out_descr.sav /UncompressedSize"),
        folder.json("info out.sav --json")["payloadBytes"]
    );

    fs::remove_file(folder.0.path().join("saveGame_0_descr.sav")).unwrap();
    let (status, _, errors) = folder.run("set saveGame_0.sav @favour 3 -o alone.sav");
    assert!(status == 0 && errors.contains("descriptor"));
    assert_eq!(
        folder
            .run("set saveGame_0.sav @favour 3 -o saveGame_0.sav")
            .0,
        1
    );
    assert!(folder.read("saveGame_0.sav") == fixture("manor-lords/saveGame_0.sav"));
}

#[test]
fn a_descriptor_goes_out_under_the_name_that_it_came_in_with() {
    let folder = Folder::with(&[WORLD, DESCRIPTOR]);
    folder.rename("saveGame_0_descr.sav", "blob");
    fs::create_dir(folder.0.path().join("copy")).unwrap();
    folder.output("set saveGame_0.sav @favour 3 --with blob -o copy/saveGame_0.sav");
    assert_in_step(&folder, "copy/saveGame_0.sav", "copy/blob");

    // The input still needs the descriptor that it has.
    folder.output("set saveGame_0.sav @favour 3 --with blob -o new.sav");
    assert_in_step(&folder, "new.sav", "new_descr.sav");
    assert!(folder.read("blob") == fixture(DESCRIPTOR));

    folder.output("set saveGame_0.sav @favour 3 --with blob -o saveGame_0.sav");
    assert_in_step(&folder, "saveGame_0.sav", "blob");
    assert!(!folder.has("saveGame_0_descr.sav"));
}

#[test]
fn another_slot_keeps_its_own_descriptor() {
    let folder = Folder::with(&[WORLD, DESCRIPTOR]);
    folder.write("saveGame_1.sav", &fixture(WORLD));
    folder.output("set saveGame_1.sav @favour 3 --with saveGame_0_descr.sav -o saveGame_1.sav");
    assert_in_step(&folder, "saveGame_1.sav", "saveGame_1_descr.sav");
    assert_eq!(
        folder.json("get saveGame_1_descr.sav /saveSlot"),
        "saveGame_1"
    );
    assert!(folder.read("saveGame_0_descr.sav") == fixture(DESCRIPTOR));
}

#[test]
fn the_slot_follows_the_output() {
    let folder = Folder::with(&[WORLD, DESCRIPTOR]);
    folder.output("set saveGame_0.sav @favour 3 -o saveGame_12.sav");
    assert_in_step(&folder, "saveGame_12.sav", "saveGame_12_descr.sav");
    assert_eq!(
        folder.json("get saveGame_12_descr.sav /saveSlot"),
        "saveGame_12"
    );
    assert!(folder.read("saveGame_0_descr.sav") == fixture(DESCRIPTOR));
}

#[test]
fn a_world_that_is_written_over_has_its_descriptor_updated() {
    for line in [
        "from-json document",
        "pack saveGame_0.sav payload",
        "set longer @favour 4",
    ] {
        let folder = Folder::with(&[WORLD, DESCRIPTOR]);
        let mut longer = open(WORLD);
        longer.set("@favour", "3").unwrap();
        folder.write("document", longer.to_json().unwrap().as_bytes());
        folder.write("payload", longer.payload().unwrap());
        folder.write("longer", &longer.to_bytes().unwrap());
        let (status, _, errors) = folder.run(&format!("{line} -o saveGame_0.sav"));
        assert!(
            status == 0 && !errors.contains("descriptor"),
            "{line}: {errors}"
        );
        assert_in_step(&folder, "saveGame_0.sav", "saveGame_0_descr.sav");
    }
}

#[test]
fn a_lens_that_edits_other_files_leaves_the_descriptor_in_step() {
    for (pattern, other) in [("*_descr.sav", "1_descr.sav"), ("old/*", "old/1_descr.sav")] {
        let folder = Folder::with(&[WORLD, DESCRIPTOR]);
        fs::create_dir(folder.0.path().join("old")).unwrap();
        folder.write(other, &fixture(DESCRIPTOR));
        let lens = json!({
            "lens": 1, "id": "slots", "match": { "game": "manor-lords" },
            "files": [{ "pattern": pattern }]
        });
        let edits = json!([
            { "op": "replace", "path": "@favour", "value": 3 },
            { "op": "replace", "path": "/$files/*/data/saveSlot", "value": "other" }
        ]);
        folder.write("lens", lens.to_string().as_bytes());
        folder.write("edits", edits.to_string().as_bytes());
        folder.output("apply saveGame_0.sav edits --with lens -o saveGame_0.sav");
        assert_in_step(&folder, "saveGame_0.sav", "saveGame_0_descr.sav");
        assert_eq!(folder.json(&format!("get {other} /saveSlot")), "other");
    }
}

#[test]
fn nodes_and_the_grids_can_be_left_out_of_json() {
    let folder = Folder::with(&[WORLD]);
    let whole = folder.output("to-json saveGame_0.sav");
    folder.output("to-json saveGame_0.sav --without savedLords -o short.json");
    let short = String::from_utf8(folder.read("short.json")).unwrap();
    assert!(whole.contains("treasury") && !short.contains("treasury"));
    assert!(short.contains("savedRegions"));
    folder.refusal("from-json short.json -o again.sav");
    let without_grids = folder.json("download saveGame_0.sav short-json -o -");
    assert!(
        without_grids["savedLords"].is_array() && without_grids["fertilityGridQuantized"].is_null()
    );
}
