//! A world of several files is one tree, with one history.

use savelens::{Code, Edit, Save};
use serde_json::json;

use crate::support::*;

pub const SAMPLE: &str = "unreal/ue5.sav";
pub const LENS: &str = r#"{
  "lens": 1, "id": "party", "match": { "has": ["/Player"] },
  "files": [
    { "pattern": "Players/*.sav", "label": "the players' files", "why": "They hold the gold." },
    { "pattern": "Never.sav", "when": "/NoSuchProperty" }
  ],
  "tables": [{
    "id": "members", "rows": "/$files/*",
    "columns": [{ "id": "gold", "path": "/data/Player/Gold" }]
  }]
}"#;
const A: &str = "/$files/Players~1a.sav";
const B: &str = "/$files/Players~1b.sav";

fn lone() -> Save {
    let mut save = open(SAMPLE);
    save.attach(LENS.as_bytes()).unwrap();
    save
}

fn attach_players(save: &mut Save) {
    for name in ["Players/a.sav", "Players/b.sav"] {
        save.attach_file(name, fixture(SAMPLE)).unwrap();
    }
}

fn world() -> Save {
    let mut save = lone();
    attach_players(&mut save);
    save
}

/// The name and the gold of each file that saving gives.
fn written(save: &Save) -> Vec<(String, serde_json::Value)> {
    let files = save.save().unwrap().files.into_iter();
    let gold = |bytes| get(&Save::open(bytes).unwrap(), "/Player/Gold");
    files.map(|file| (file.name, gold(file.bytes))).collect()
}

#[test]
fn a_lens_says_which_files_belong() {
    let related = world().related_files("World.sav");
    assert_eq!(
        json!(related),
        json!([{
            "pattern": "Players/*.sav", "label": "the players' files",
            "why": "They hold the gold.", "attached": 2, "lens": "party"
        }])
    );
    let wants = |name| lone().wants_file("World.sav", name);
    assert!(wants("players/A.SAV"));
    for name in [
        "a.sav",
        "Players/old/a.sav",
        "Players/a.sav.bak",
        "Players/..\\a.sav",
    ] {
        assert!(!wants(name), "{name}");
    }
    for pattern in ["../*.sav", "/etc/*", "*/a.sav", "C:/a", "a**", ""] {
        let lens = LENS.replace("Players/*.sav", pattern);
        refused(
            open(SAMPLE).attach(lens.as_bytes()),
            Code::InvalidValue,
            "within",
        );
    }
}

#[test]
fn only_the_files_that_an_edit_reached_are_written() {
    let mut save = world();
    assert_eq!(written(&save), []);
    save.set("@members/1/gold", "7").unwrap();
    assert_eq!(written(&save), [("Players/b.sav".into(), json!(7))]);
    assert_eq!(save.save().unwrap().bytes, fixture(SAMPLE));

    save.set("/Player/Gold", "8").unwrap();
    let mut alone = open(SAMPLE);
    alone.set("/Player/Gold", "8").unwrap();
    assert_eq!(save.to_bytes().unwrap(), alone.to_bytes().unwrap());
    assert_eq!(save.to_json().unwrap(), alone.to_json().unwrap());
    assert_eq!(save.check().unwrap().identical, Some(true));
    assert_eq!(save.diff(&alone, 10).unwrap(), []);
    assert_eq!(save.span(&format!("{B}/data/Player")).unwrap(), None);

    save.revert(0).unwrap();
    assert_eq!(written(&save), []);
}

#[test]
fn edits_and_patches_span_the_files() {
    let mut save = world();
    save.set(&format!("{A}/data/Player/Gold"), "1").unwrap();
    let entry = r#"{"type": "IntProperty", "value": 2}"#;
    save.insert("/Added", Some(entry)).unwrap();
    let patch = world().patch_to(&save).unwrap();
    for edits in [
        save.edits(),
        save.portable_edits().unwrap().edits,
        patch.edits,
    ] {
        let mut again = world();
        again.apply(&edits).unwrap();
        assert_eq!(written(&again), [("Players/a.sav".into(), json!(1))]);
        assert_eq!(get(&reopen(&again), "/Added"), 2);
    }
}

#[test]
fn files_join_after_edits_and_undo_goes_on_working() {
    let mut save = lone();
    let mut other = open(SAMPLE);
    other.set("/Player/Gold", "1").unwrap();
    let document = other.to_json().unwrap();
    save.import_node("", document.as_bytes()).unwrap();
    save.set("/Player/Gold", "2").unwrap();
    save.undo();
    attach_players(&mut save);
    assert_eq!(get(&save, "/Player/Gold"), 1);
    assert!(save.redo());
    assert_eq!(get(&save, "/Player/Gold"), 2);
    save.set("@members/0/gold", "3").unwrap();
    save.import_node("", document.as_bytes()).unwrap();
    assert_eq!(written(&save), [("Players/a.sav".into(), json!(3))]);
    while save.undo() {}
    assert_eq!(column(&save, "@members", "gold"), json!([1250, 1250]));
    assert_eq!(save.to_bytes().unwrap(), fixture(SAMPLE));
}

#[test]
fn files_are_renamed_and_swapped_but_never_lost() {
    let rename = |file: &str, name: &str| Edit::replace(format!("{file}/name"), name);
    let mut save = world();
    let mut attempt = |edit| save.apply(&[edit]);
    refused(
        attempt(rename(A, "players/B.sav")),
        Code::InvalidValue,
        "two files",
    );
    refused(
        attempt(rename(A, "../a.sav")),
        Code::InvalidValue,
        "can be called",
    );
    refused(attempt(Edit::remove(A)), Code::Unsupported, "removed");
    refused(
        attempt(Edit::remove("/$files")),
        Code::Unsupported,
        "removed",
    );

    save.apply(&[rename(A, "Players/c.sav")]).unwrap();
    let saved = save.save().unwrap();
    assert_eq!(saved.removed, ["Players/a.sav"]);
    assert_eq!(saved.files[0].name, "Players/c.sav");
    assert_eq!(saved.files[0].bytes, fixture(SAMPLE));

    let swap = [rename(B, "Players/a.sav"), rename(A, "Players/b.sav")];
    save.apply(&swap).unwrap();
    let saved = save.save().unwrap();
    assert_eq!((saved.files.len(), saved.removed.len()), (2, 0));
}

#[test]
fn a_file_that_does_not_belong_is_refused_by_name() {
    let (mut save, whole) = (world(), fixture(SAMPLE));
    save.attach_file("Players/a.sav", whole.clone()).unwrap();
    assert_eq!(save.attached_names().len(), 2);
    let mut attach = |name, bytes: &[u8]| save.attach_file(name, bytes);
    refused(attach("Other.sav", &whole), Code::InvalidValue, "Other.sav");
    let older = fixture("unreal/ue4.sav");
    refused(
        attach("Players/A.sav", &older),
        Code::InvalidValue,
        "this name",
    );
    refused(
        attach("Players/c.sav", br#"{"a": 1}"#),
        Code::InvalidValue,
        "json",
    );
    let mut picky = open(SAMPLE);
    let lens = LENS.replace("\"why\"", "\"has\": [\"/NoSuchProperty\"], \"why\"");
    picky.attach(lens.as_bytes()).unwrap();
    let other_kind = picky.attach_file("Players/a.sav", whole.clone());
    refused(other_kind, Code::InvalidValue, "not the kind");
    let cut = &whole[..whole.len() / 2];
    refused(attach("Players/c.sav", cut), Code::Corrupt, "damaged");
}

#[test]
fn a_descriptor_comes_and_goes_as_any_other_file() {
    let mut save = open("manor-lords/saveGame_0.sav");
    let related = &save.related_files("saveGame_0.sav")[0];
    assert_eq!(
        (&*related.pattern, related.attached),
        ("saveGame_0_descr.sav", 0)
    );
    let descriptor = fixture("manor-lords/saveGame_0_descr.sav");
    save.attach_file(&related.pattern, descriptor).unwrap();
    let saved = save.save_as("saveGame_1.sav").unwrap();
    assert_eq!(saved.files.len(), 1);
    assert_eq!(saved.files[0].name, "saveGame_1_descr.sav");
    assert_eq!(Some(&saved.files[0].bytes), saved.partner.as_ref());
}
