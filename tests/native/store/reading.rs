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
    let rescued = made::blob_path(0, 0).replace(&made::container_folder(0), "saveGame_0");
    assert_eq!(
        names(&store),
        ["rtsSettings.sav", &rescued, "saveGame_0_descr.sav"]
    );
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

#[test]
fn the_games_that_have_lenses_have_their_steam_names() {
    let names_of = |package, containers: &[(&str, &str)]| {
        let containers =
            (containers.iter()).map(|(name, blob)| Container::of(name, &[(blob, b"x")]));
        let store = open_store(&made::Store::of(package, containers.collect()).files());
        names(&store).join(" ")
    };
    let lies_of_p = [("2535SaveData-1_Character_1", "d"), ("2535Account_1", "d")];
    assert_eq!(
        names_of("Neowiz.3616725F496B_r4z3116tdh636", &lies_of_p),
        "Account_1.sav SaveData-1_Character_1.sav"
    );
    let expedition = [("EXPEDITION_0", "d"), ("BackupEXPEDITION_0_2025", "d")];
    assert_eq!(
        names_of("KeplerInteractive.Expedition33_ymj30pw7xe604", &expedition),
        "Backup/EXPEDITION_0_2025.sav EXPEDITION_0.sav"
    );
    let octopath = [("Saves", "SaveData0"), ("Saves", "SystemData.sav")];
    assert_eq!(
        names_of("39EA002F.FrigateMS_n746a19ndrrjg", &octopath),
        "SaveData0.sav SystemData.sav"
    );

    let container = Container::of("2535Account_1", &[("d", b"x")]);
    let store = open_store(&made::Store::of("Neowiz.3616725F496B_x", vec![container]).files());
    assert_eq!(store.file("2535Account_1/d").unwrap().name, "Account_1.sav");
    let container = Container::single("Facility-WC", b"x");
    let store = open_store(&made::Store::of("PlayStack.AbioticFactor_x", vec![container]).files());
    assert!(store.steam_folder.is_none() && store.steam_note.is_some() && !store.can_add);
}

#[test]
fn a_store_without_its_index_gives_its_blobs_and_is_read_only() {
    let mut files = made::state_of_decay().files();
    files.remove("containers.index");
    let folder = made::container_folder(0);
    // A stale listing, whose first blob is gone.
    let mut stale = files[&format!("{folder}/container.7")].clone();
    stale[136..168].fill(9);
    files.insert(format!("{folder}/container.255"), stale);
    let paths: Vec<String> = files.keys().map(|path| format!("wgs/a/{path}")).collect();
    let located = store::locate(&paths);
    assert_eq!(located.stores, ["wgs/a/"]);
    assert!(located.loose.is_empty());

    let store = open_store(&files);
    let name = |blob| format!("{folder}/Release/v2/{blob}");
    assert_eq!(names(&store), ["SaveGame_Vanilla_0", "SaveUser"].map(name));
    assert!(!store.has_index && !store.can_add && store.files[0].is_unlisted);
    assert!(store.refusal.unwrap().contains("lacks its index"));
    refused(try_open(&made::Files::new()), Code::NotFound, "is missing");
}

#[test]
fn a_copy_is_found_beside_a_store_that_has_lost_its_index() {
    let container = made::container_folder(0);
    let paths = [
        format!("{ACCOUNT_FOLDER}/{container}/container.7"),
        "copy/containers.index".into(),
        format!("t/{container}/container.7"),
    ];
    let expected = [format!("{ACCOUNT_FOLDER}/"), "copy/".into()];
    assert_eq!(store::locate(&paths).stores, expected);
}

#[test]
fn a_container_file_of_another_number_is_read_with_a_warning() {
    let listing = |number: u8| format!("{}/container.{number}", made::container_folder(2));
    let mut files = made::manor_lords().files();
    let content = files.remove(&listing(7)).unwrap();
    files.insert(listing(8), content.clone());
    let store = open_store(&files);
    assert_eq!(store.file("rtsSettings.sav").unwrap().bytes, 30);
    assert_eq!(
        store.warnings,
        ["rtsSettings: its container.7 is missing, so container.8 was read"]
    );
    assert!(store.missing.is_empty() && store.refusal.is_some());

    // Of two, the one of the entry's size is meant. If neither has it, both are offered.
    let mut other = content;
    *other.last_mut().unwrap() = 1;
    files.insert(listing(9), other);
    files.insert(made::blob_path(2, 1), b"other".into());
    assert_eq!(
        open_store(&files).file("rtsSettings.sav").unwrap().bytes,
        30
    );
    files.insert(made::blob_path(2, 0), b"shorter".into());
    assert_eq!(
        names(&open_store(&files))[..2],
        [8, 9].map(|number| format!("rtsSettings/container.{number}/Data"))
    );
    files.remove(&listing(9));
    assert!(open_store(&files).warnings[1].contains("another version of the save"));
}
