//! `list`, `extract`, `replace` and `add`

use std::{fs, path::PathBuf, process::Command};

use savelens::Save;
use serde_json::{Value, json};
use tempfile::TempDir;

use super::{
    made::{self, ACCOUNT_FOLDER, Container, Files, PALWORLD_WORLD},
    read_folder, write_folder,
};
use crate::support::*;

const COMMUNITY: &str = "Release/v2/SaveGame_Vanilla_0.sav";

struct Scratch(TempDir);

struct Ran {
    is_ok: bool,
    output: String,
    errors: String,
}

impl Scratch {
    /// A folder that has `wgs/<account>/` with these files.
    fn with(store: &Files) -> Self {
        let scratch = Self(TempDir::new().unwrap());
        write_folder(&scratch.path(&format!("wgs/{ACCOUNT_FOLDER}")), store);
        scratch
    }

    fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    fn read(&self, folder: &str) -> Files {
        read_folder(&self.path(folder))
    }

    #[track_caller]
    fn run(&self, line: &str) -> Ran {
        let mut command = Command::new(env!("CARGO_BIN_EXE_savelens"));
        let ended = command.args(line.split(' ')).current_dir(&self.0);
        let ended = ended.output().unwrap();
        let output = String::from_utf8(ended.stdout).unwrap();
        let errors = String::from_utf8(ended.stderr).unwrap();
        let account = &ACCOUNT_FOLDER[..16];
        assert!(!output.contains(account) && !errors.contains(account));
        Ran {
            is_ok: ended.status.success(),
            output,
            errors,
        }
    }

    #[track_caller]
    fn succeeds(&self, line: &str) -> Ran {
        let ran = self.run(line);
        assert!(ran.is_ok, "{line}: {}", ran.errors);
        ran
    }

    #[track_caller]
    fn fails(&self, line: &str, text: &str) {
        let ran = self.run(line);
        assert!(!ran.is_ok && ran.errors.contains(text), "{}", ran.errors);
    }

    fn list(&self, folder: &str) -> Value {
        serde_json::from_str(&self.succeeds(&format!("list {folder} --json")).output).unwrap()
    }
}

#[test]
fn a_store_is_listed_from_its_own_folder_or_one_above() {
    let scratch = Scratch::with(&made::manor_lords().files());
    let size = |name: &str| fixture(&format!("manor-lords/{name}")).len();
    let game = "manor-lords";
    let save = |name| json!({ "name": name, "bytes": size(name), "format": "gvas", "game": game });
    let expected = json!([
        { "name": "rtsSettings.sav", "bytes": 30, "format": null, "game": null },
        save("saveGame_0.sav"),
        save("saveGame_0_descr.sav"),
    ]);
    for folder in [".", "wgs", &format!("wgs/{ACCOUNT_FOLDER}")] {
        assert_eq!(scratch.list(folder), expected);
    }
    let text = scratch.succeeds("list wgs").output;
    assert!(text.contains("Manor Lords") && text.contains("2024-03-01 12:00:00"));
    scratch.fails(&format!("list wgs/{ACCOUNT_FOLDER}/none"), "cannot read");
}

#[test]
#[cfg(unix)]
fn a_plain_folder_is_listed_past_an_unreadable_file() {
    let scratch = Scratch::with(&Files::new());
    fs::create_dir(scratch.path("empty")).unwrap();
    assert!(scratch.succeeds("list empty").errors.contains("is empty"));
    let files = [("deep/a.sav".into(), fixture("unreal/ue5.sav"))];
    write_folder(&scratch.path("saves"), &files.into());
    std::os::unix::fs::symlink("nowhere", scratch.path("saves/broken.sav")).unwrap();
    let listed = scratch.list("saves");
    assert_eq!(listed[0]["format"], Value::Null);
    assert_eq!(listed[1]["name"], "deep/a.sav");
    assert_eq!(listed[1]["format"], "gvas");
    let errors = scratch.succeeds("list saves").errors;
    assert!(errors.contains("broken.sav: cannot read"));
    scratch.fails("extract saves -o out", "no Game Pass store");
}

#[test]
fn list_marks_damaged_files_and_their_best_backups() {
    let scratch = Scratch::with(&Files::new());
    let whole = fixture("unreal/ue5.sav");
    let cut = whole[..whole.len() - 200].to_vec();
    let files = [
        ("a.sav", cut.clone()),
        ("a.sav.bak", whole.clone()),
        ("b.sav", cut),
        ("c.sav", vec![0; 500]),
        ("c.sav.old", whole),
        ("notes.txt", b"some notes, of no save.".to_vec()),
    ];
    let files = files.map(|(name, content)| (name.to_string(), content));
    write_folder(&scratch.path("saves"), &files.into());
    let listed = scratch.list("saves");
    let marks = |file: &Value| json!([file["damage"].is_string(), file["backup"]["path"]]);
    let marks: Value = listed.as_array().unwrap().iter().map(marks).collect();
    let whole = json!([false, null]);
    let expected = json!([
        [true, "a.sav.bak"],
        whole,
        [true, null],
        [true, "c.sav.old"],
        whole,
        whole
    ]);
    assert_eq!(marks, expected);
    let text = scratch.succeeds("list saves").output;
    assert!(text.contains("a.sav  DAMAGED; best backup: a.sav.bak, last changed 20"));
    assert!(text.contains("b.sav  DAMAGED; no whole backup"));
}

#[test]
fn extract_joins_parts_and_overwrites_nothing() {
    let scratch = Scratch::with(&made::palworld().files());
    scratch.succeeds("extract wgs -o out");
    let world = format!("{PALWORLD_WORLD}/Level.sav");
    assert_eq!(scratch.read("out")[&world], made::palworld_save());
    scratch.succeeds("extract wgs -o out");
    fs::write(scratch.path("out").join(&world), "mine").unwrap();
    scratch.fails("extract wgs -o out", "exists, and differs");
    assert_eq!(scratch.read("out")[&world], b"mine");
}

#[test]
fn no_name_leads_out_of_the_output_folder() {
    let containers =
        ["../escaped", r"..\escaped", "link"].map(|name| Container::single(name, b"x"));
    let scratch = Scratch::with(&made::Store::of("A.B_c", containers.into()).files());
    scratch.succeeds("extract wgs -o a/out");
    assert!(
        scratch
            .read("a")
            .keys()
            .all(|path| path.starts_with("out/"))
    );
    assert_eq!(scratch.read("a").len(), 3);
    #[cfg(unix)]
    {
        fs::create_dir(scratch.path("b")).unwrap();
        std::os::unix::fs::symlink("../a", scratch.path("b/link")).unwrap();
        scratch.fails("extract wgs -o b", "a link would lead");
    }
}

#[test]
fn replace_writes_a_new_store_and_leaves_the_old() {
    let scratch = Scratch::with(&made::state_of_decay().files());
    let before = scratch.read("wgs");
    scratch.succeeds("extract wgs -o old");
    scratch.succeeds(&format!("set old/{COMMUNITY} @food 99 -o new.sav"));
    let replace = |out: &str| format!("replace wgs {COMMUNITY} new.sav -o {out}");
    let ran = scratch.succeeds(&replace("store"));
    assert!(ran.errors.contains("has been given to the Xbox app"));
    scratch.succeeds("extract store -o new");
    let mut expected = scratch.read("old");
    expected.insert(COMMUNITY.into(), fs::read(scratch.path("new.sav")).unwrap());
    assert!(scratch.read("new") == expected);
    assert_eq!(fs::read_dir(scratch.path("store")).unwrap().count(), 2);

    fs::create_dir(scratch.path("empty")).unwrap();
    scratch.succeeds(&replace("empty"));
    assert_eq!(fs::read_dir(scratch.path("empty")).unwrap().count(), 2);
    scratch.fails(&replace("store"), "not an empty folder");
    let inside = format!("wgs/{ACCOUNT_FOLDER}/new");
    scratch.fails(&replace(&inside), "inside the store");
    scratch.fails("replace wgs other.sav new.sav -o none", "no file named");
    assert!(!scratch.path("none").exists());
    assert!(scratch.read("wgs") == before);
}

#[test]
fn a_descriptor_follows_its_world_into_the_new_store() {
    let scratch = Scratch::with(&made::manor_lords().files());
    let mut world = open("manor-lords/saveGame_0.sav");
    world
        .set("@regions/0/name", r#""A much longer name""#)
        .unwrap();
    let world = world.to_bytes().unwrap();
    fs::write(scratch.path("new.sav"), &world).unwrap();
    scratch.succeeds("replace wgs saveGame_0.sav new.sav -o store");
    scratch.succeeds("extract store -o new");
    let descriptor = Save::open(&scratch.read("new")["saveGame_0_descr.sav"][..]).unwrap();
    let size = savelens::unpack(world).unwrap().len();
    assert_eq!(get(&descriptor, "/UncompressedSize"), size);

    let mut other = open("manor-lords/saveGame_0_descr.sav");
    other.set("/saveSlot", r#""saveGame_5""#).unwrap();
    fs::write(scratch.path("other.sav"), other.to_bytes().unwrap()).unwrap();
    scratch.succeeds("replace wgs saveGame_0.sav new.sav --with other.sav -o second");
    scratch.succeeds("extract second -o given");
    let descriptor = Save::open(&scratch.read("given")["saveGame_0_descr.sav"][..]).unwrap();
    assert_eq!(get(&descriptor, "/saveSlot"), "saveGame_0");
}

#[test]
fn a_palworld_world_loses_the_stores_header_for_steam_and_gets_it_back() {
    let header = b"\x05\0\0\0\x01\0\0\0CNK0";
    let part = [header, &made::palworld_save()[..]].concat();
    let mut store = made::palworld();
    store.containers = vec![Container::single(
        &format!("{PALWORLD_WORLD}-Level-01"),
        &part,
    )];
    let scratch = Scratch::with(&store.files());
    let world = format!("{PALWORLD_WORLD}/Level.sav");
    scratch.succeeds("extract wgs -o steam");
    assert!(scratch.read("steam")[&world] == made::palworld_save());
    scratch.succeeds(&format!("set steam/{world} /Player/Gold 1 -o new.sav"));
    let ran = scratch.succeeds(&format!("replace wgs {world} new.sav -o store"));
    assert!(!ran.errors.contains("may refuse"));
    let expected = [header, &fs::read(scratch.path("new.sav")).unwrap()[..]].concat();
    assert!(scratch.read("store").values().any(|blob| *blob == expected));
}

#[test]
fn add_brings_a_world_and_its_descriptor_into_a_new_slot() {
    let scratch = Scratch::with(&made::manor_lords().files());
    scratch.succeeds("extract wgs -o steam");
    scratch.succeeds("add wgs saveGame_4.sav steam/saveGame_0.sav -o store");
    scratch.succeeds("extract store -o new");
    let new = scratch.read("new");
    assert!(new.len() == 5 && new["saveGame_4.sav"] == new["saveGame_0.sav"]);
    let descriptor = Save::open(&new["saveGame_4_descr.sav"][..]).unwrap();
    assert_eq!(get(&descriptor, "/saveSlot"), "saveGame_4");

    scratch.fails(
        "add wgs saveGame_0.sav steam/saveGame_0.sav -o x",
        "already",
    );
    fs::remove_file(scratch.path("steam/saveGame_0_descr.sav")).unwrap();
    scratch.fails(
        "add wgs saveGame_4.sav steam/saveGame_0.sav -o x",
        "nothing was added",
    );
}

#[test]
fn a_store_without_its_index_is_listed_and_extracted() {
    let mut files = made::manor_lords().files();
    files.remove("containers.index");
    let scratch = Scratch::with(&files);
    let name = format!("{}/Data", made::container_folder(0));
    let first = &scratch.list("wgs")[0];
    assert_eq!(
        json!([first["name"], first["game"], first["unlisted"]]),
        json!([name, "manor-lords", true])
    );
    let text = scratch.succeeds("list wgs").output;
    assert!(text.contains("lacks its index") && !text.contains("1970"));
    scratch.succeeds("extract wgs -o out");
    assert!(scratch.read("out")[&name] == files[&made::blob_path(0, 0)]);
    scratch.fails(
        &format!("replace wgs {name} out/{name} -o x"),
        "lacks its index",
    );
}

#[test]
fn two_accounts_are_kept_apart() {
    let scratch = Scratch::with(&made::state_of_decay().files());
    let other = ACCOUNT_FOLDER.replace("ABC", "FFF");
    let files = made::state_of_decay().files();
    write_folder(&scratch.path("wgs").join(other), &files);
    let name = format!("store-2/{COMMUNITY}");
    assert_eq!(scratch.list("wgs")[2]["name"], name);
    fs::write(scratch.path("new.sav"), "no save").unwrap();
    let ran = scratch.succeeds(&format!("replace wgs {name} new.sav -o store"));
    assert!(ran.errors.contains("the new file is not"));
    assert_eq!(scratch.list("store")[0]["bytes"], 7);
}

#[test]
#[ignore = "needs the corpus"]
fn real_stores_are_read_and_rewritten() {
    let scratch = Scratch::with(&Files::new());
    let stores = read_folder(&crate::shared::shared("corpus/game-pass"));
    write_folder(scratch.0.path(), &stores);
    let listed = scratch.list("state-of-decay-2");
    assert_eq!(listed[0]["name"], "Release/v2/SaveGame_Heartland_0.sav");
    for save in listed.as_array().unwrap() {
        assert_eq!(save["game"], "state-of-decay-2");
    }
    fs::write(scratch.path("new"), "new").unwrap();
    for (store, name) in [
        ("state-of-decay-2", COMMUNITY),
        ("turing-test", "savedata.sav/data"),
        ("a-plague-tale", "slot00/data"),
    ] {
        assert_eq!(scratch.succeeds(&format!("list {store}")).errors, "");
        scratch.succeeds(&format!("replace {store} {name} new -o new-{store}"));
        scratch.succeeds(&format!("extract new-{store} -o files-{store}"));
        assert_eq!(scratch.read(&format!("files-{store}"))[name], b"new");
    }
    let partial = "eiyuden-blobs-missing";
    assert_eq!(scratch.list(partial).as_array().unwrap().len(), 6);
    let name = "EiyudenSaveContainer/EcrSaveSys";
    scratch.fails(&format!("replace {partial} {name} new -o x"), "not whole");
}
