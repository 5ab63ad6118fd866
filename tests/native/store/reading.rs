use savelens::{Code, store};

use super::{
    made::{self, ACCOUNT_FOLDER, Container, PALWORLD_WORLD},
    names, open_store, try_open,
};
use crate::support::*;

const UNKNOWN_GAME: &str = "Studio.SomeGame_abcdefgh";

#[test]
fn files_have_their_steam_names_and_their_dates() {
    let store = open_store(&made::state_of_decay().files());
    assert_eq!(store.title, "State of Decay 2");
    assert_eq!(
        names(&store),
        [
            "Release/v2/SaveGame_Vanilla_0.sav",
            "Release/v2/SaveUser.sav"
        ]
    );
    assert_eq!(store.files[1].parts, [made::blob_path(0, 1)]);
    assert_eq!(store.files[1].modified, 1_709_294_400_000);
    assert!(store.refusal.is_none() && store.warnings.is_empty() && store.missing.is_empty());
    assert_eq!(
        names(&open_store(&made::manor_lords().files())),
        ["rtsSettings.sav", "saveGame_0.sav", "saveGame_0_descr.sav"]
    );
}

#[test]
fn a_palworld_world_is_joined_in_numeric_order_and_outranks_a_stale_one() {
    let mut files = made::palworld().files();
    let store = open_store(&files);
    let world = store.file(&format!("{PALWORLD_WORLD}/Level.sav")).unwrap();
    assert_eq!(world.parts, [1, 2, 0].map(|part| made::blob_path(part, 0)));
    assert_eq!(world.bytes as usize, 12 + made::palworld_save().len());
    assert!(world.refusal.as_ref().unwrap().contains("several parts"));
    let listed: Vec<_> = (store.files.iter())
        .map(|file| (&file.name[PALWORLD_WORLD.len()..], file.is_backup))
        .collect();
    let expected = [
        ("-Level/Data", true),
        ("-Slot1-LevelMeta/Data", true),
        ("/Level.sav", false),
        ("/Players/00000000000000000000000000000001.sav", false),
    ];
    assert_eq!(listed, expected);

    files.remove(&made::blob_path(0, 0));
    let store = open_store(&files);
    assert!(store.file(&world.name).is_none());
    assert_eq!(store.missing[0].name, world.name);
}

#[test]
fn names_stay_below_their_folder_and_apart_from_each_other() {
    let cases = [
        ("../..", "up", ".._/.._/up"),
        ("/etc", "passwd", "etc/passwd"),
        (r"C:\Windows", "x", "C_/Windows/x"),
        ("nul", "COM1.sav", "_nul/_COM1.sav"),
        ("", "", "_"),
        ("line\nbreak", "dot.", "line_break/dot._"),
        ("slot", "data", "slot/data"),
        ("SLOT", "Data", "SLOT/Data (2)"),
        ("slot/data", "inner", "slot/data (3)/inner"),
    ];
    let containers = cases.map(|(container, blob, _)| Container::of(container, &[(blob, b"x")]));
    let store = open_store(&made::Store::of(UNKNOWN_GAME, containers.into()).files());
    let mut expected = cases.map(|(.., name)| name);
    expected.sort();
    assert_eq!(names(&store), expected);
    assert_eq!(store.title, "Some Game");
}

#[test]
fn of_two_containers_with_one_name_the_newer_keeps_it() {
    let mut made = made::manor_lords();
    let mut newer = Container::single("rtsSettings", b"newer");
    newer.modified += made::TICKS_PER_MINUTE;
    made.containers.push(newer);
    let store = open_store(&made.files());
    assert_eq!(store.file("rtsSettings.sav").unwrap().bytes, 5);
    assert!(store.file("rtsSettings (2).sav").unwrap().is_backup);
    assert!(store.warnings[0].contains("more than once"));
}

#[test]
fn the_listing_that_the_index_names_is_read_in_any_case_and_deleted_entries_are_not() {
    let mut made = made::manor_lords();
    made.containers[2].state = 3;
    let mut files = made::Files::new();
    for (path, content) in made.files() {
        files.insert(path.to_lowercase().replace("index", "INDEX"), content);
    }
    let stale = format!("{}/container.200", made::container_folder(0));
    files.insert(stale, b"stale".into());
    let store = open_store(&files);
    assert_eq!(names(&store), ["saveGame_0.sav", "saveGame_0_descr.sav"]);
    assert!(store.refusal.is_none());
}

#[test]
fn what_is_missing_or_odd_is_said_and_the_rest_is_read() {
    let mut files = made::manor_lords().files();
    files.remove(&format!("{}/container.7", made::container_folder(0)));
    files.insert(made::blob_path(2, 0), b"short".into());
    let store = open_store(&files);
    assert_eq!(names(&store), ["rtsSettings.sav", "saveGame_0_descr.sav"]);
    assert_eq!(store.missing[0].name, "saveGame_0");
    assert_eq!(store.missing[0].cause, "its container.7 is missing");
    assert!(store.warnings[0].contains("have 5 bytes, and the index says 30"));
}

#[test]
fn an_index_that_cannot_be_trusted_is_refused() {
    let index = made::manor_lords().files()["containers.index"].clone();
    let with = |index: Vec<u8>| try_open(&[("containers.index".into(), index)].into());
    let patched = |at: usize, bytes: &[u8]| {
        let mut index = index.clone();
        index[at..at + bytes.len()].copy_from_slice(bytes);
        index
    };
    refused(with(patched(0, &[13])), Code::Unsupported, "version 13");
    refused(with(patched(4, &[255; 4])), Code::Limit, "limit");
    refused(with(patched(8, &[255; 4])), Code::Truncated, "cut off");
    refused(with(patched(4, &[2])), Code::Corrupt, "left over");
}

#[test]
fn stores_are_found_at_any_depth_and_their_copies_are_not() {
    let container = made::container_folder(0);
    let paths = [
        format!("wgs/{ACCOUNT_FOLDER}/containers.index"),
        format!("wgs/{ACCOUNT_FOLDER}/{container}/container.7"),
        format!("wgs/{ACCOUNT_FOLDER} - Copy/containers.index"),
        format!("wgs/{ACCOUNT_FOLDER} - Copy/{container}/container.7"),
        "wgs/t/deep/containers.index".into(),
        "renamed/Containers.Index".into(),
        "renamed/notes.txt".into(),
        "t/kept.sav".into(),
    ];
    let located = store::locate(&paths);
    assert_eq!(
        located.stores,
        ["renamed/".into(), format!("wgs/{ACCOUNT_FOLDER}/")]
    );
    assert_eq!(located.loose, ["renamed/notes.txt", "t/kept.sav"]);
}

#[test]
fn an_account_id_is_hidden_wherever_it_stands() {
    assert_eq!(
        store::hide_account(&format!("é/{ACCOUNT_FOLDER}.zip")),
        "é/account_00000000000000000000000012345678.zip"
    );
}
