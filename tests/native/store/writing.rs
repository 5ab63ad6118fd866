use savelens::{
    Code,
    store::{Content, Replacement, Rewritten, Stamp},
};

use super::{
    made::{self, Container, Files, NOON, PALWORLD_WORLD, TICKS_PER_MINUTE},
    open_store,
};
use crate::{
    generator::{utf16, word},
    join,
    support::*,
};

/// A minute after the generator's noon.
const STAMP: Stamp = Stamp {
    now: 1_709_294_460_000,
    random: [1; 16],
};
const NEW: &[u8] = b"new content";
const WORLD: &str = "saveGame_0.sav";

fn rewrite(files: &Files, names: &[&str], bytes: u64, stamp: Stamp) -> savelens::Result<Rewritten> {
    let replacement = |name: &&str| Replacement {
        name: name.to_string(),
        bytes,
    };
    let replacements: Vec<_> = names.iter().map(replacement).collect();
    open_store(files).rewrite(&replacements, stamp)
}

fn replaced(files: &Files, names: &[&str], stamp: Stamp) -> Files {
    laid_out(
        files,
        rewrite(files, names, NEW.len() as u64, stamp).unwrap(),
    )
}

fn add(files: &Files, path: &str) -> savelens::Result<Files> {
    let store = open_store(files);
    let new = Replacement {
        name: store.name_for(path)?,
        bytes: NEW.len() as u64,
    };
    Ok(laid_out(files, store.rewrite_adding(&[new], STAMP)?))
}

fn laid_out(files: &Files, rewritten: Rewritten) -> Files {
    let mut new = Files::new();
    for file in rewritten.files {
        let content = match file.content {
            Content::Kept => files[&file.path].clone(),
            Content::Replacement(_) => NEW.into(),
            Content::Listing(listing) => listing,
        };
        new.insert(file.path, content);
    }
    new
}

#[test]
fn two_files_are_replaced_in_one_index_as_the_generator_would_write_it() {
    let mut made = made::manor_lords();
    made.containers[0].generation = 255;
    made.containers[1].state = 5;
    let old = made.files();
    let new = replaced(&old, &[WORLD, "saveGame_0_descr.sav"], STAMP);

    made.flags = 2;
    made.modified = NOON + TICKS_PER_MINUTE;
    for (position, generation, state) in [(0, 1, 2), (1, 8, 5)] {
        let container = &mut made.containers[position];
        container.generation = generation;
        container.state = state;
        container.modified = NOON + TICKS_PER_MINUTE;
        container.blobs[0].content = NEW.into();
    }
    assert_eq!(new["containers.index"], made.files()["containers.index"]);

    // Only the record's second GUID changes, and the old blob and listing are gone.
    let folder = made::container_folder(0);
    let before = &old[&format!("{folder}/container.255")];
    let after = &new[&format!("{folder}/container.1")];
    let second_guid = before.len() - 16;
    assert_eq!(before[..second_guid], after[..second_guid]);
    assert_ne!(before[second_guid..], after[second_guid..]);
    assert_eq!(new.len(), old.len());
    assert!(!new.contains_key(&made::blob_path(0, 0)));
    assert_eq!(new[&open_store(&new).file(WORLD).unwrap().parts[0]], NEW);
}

#[test]
fn a_second_edit_stays_changed_and_moves_the_time_on_though_the_clock_is_behind() {
    let once = replaced(&made::manor_lords().files(), &[WORLD], STAMP);
    let earlier = Stamp {
        now: STAMP.now - 60_000,
        random: [2; 16],
    };
    let twice = replaced(&once, &[WORLD], earlier);
    let mut made = made::manor_lords();
    made.flags = 2;
    made.modified = NOON + TICKS_PER_MINUTE + 1;
    made.containers[0].generation = 9;
    made.containers[0].state = 2;
    made.containers[0].blobs[0].content = NEW.into();
    assert_eq!(twice["containers.index"], made.files()["containers.index"]);
}

#[test]
fn unsettled_stores_are_refused() {
    let refuses = |files: Files, text: &str| {
        refused(rewrite(&files, &[WORLD], 1, STAMP), Code::ReadOnly, text);
    };
    let mut made = made::manor_lords();
    made.flags |= 16;
    refuses(made.files(), "open conflict");

    for state in [0, 4, 6] {
        let mut made = made::manor_lords();
        made.containers[0].state = state;
        refuses(made.files(), &format!("sync state {state}"));
    }

    let mut made = made::manor_lords();
    made.containers[0].blobs[0].is_pending = true;
    let mut files = made.files();
    assert!(rewrite(&files, &[WORLD], 1, STAMP).is_ok());
    files.insert(made::cloud_blob_path(0, 0), b"older".into());
    refuses(files.clone(), "a sync is under way");
    files.remove(&made::blob_path(0, 0));
    assert_eq!(open_store(&files).file(WORLD).unwrap().bytes, 5);
    refuses(files, "the one before it was read");

    let listing = format!("{}/container.7", made::container_folder(2));
    for lost in [made::blob_path(2, 0), listing] {
        let mut files = made::manor_lords().files();
        files.remove(&lost);
        refuses(files, "not whole");
    }
}

#[test]
fn nothing_is_added_replaced_twice_or_split() {
    let files = made::manor_lords().files();
    let outcome = rewrite(&files, &["saveGame_1.sav"], 1, STAMP);
    refused(outcome, Code::NotFound, "no file named");
    let outcome = rewrite(&files, &[WORLD, WORLD], 1, STAMP);
    refused(outcome, Code::InvalidValue, "twice");
    let world = format!("{PALWORLD_WORLD}/Level.sav");
    let outcome = rewrite(&made::palworld().files(), &[&world], 1, STAMP);
    refused(outcome, Code::ReadOnly, "several parts");
}

#[test]
fn a_blob_that_two_names_share_fails_the_check_and_is_not_lost() {
    let mut files = made::state_of_decay().files();
    let listing = format!("{}/container.7", made::container_folder(0));
    let listing = files.get_mut(&listing).unwrap();
    // The second record gets the GUIDs of the first.
    listing.copy_within(136..168, 296);
    let outcome = rewrite(&files, &["Release/v2/SaveUser.sav"], 1, STAMP);
    refused(outcome, Code::Verification, "did not read back");
}

#[test]
fn a_blob_over_16_megabytes_draws_a_warning() {
    let files = made::manor_lords().files();
    let warnings = |bytes| rewrite(&files, &[WORLD], bytes, STAMP).unwrap().warnings;
    assert!(warnings(16 << 20).is_empty());
    assert!(warnings((16 << 20) + 1)[0].contains("16 MB"));
}

#[test]
fn a_folder_that_the_index_does_not_list_is_shown_and_kept() {
    let mut made = made::manor_lords();
    let mut files = made.files();
    made.containers.pop();
    files.extend(made.files());
    let name = format!("{}/Data", made::container_folder(2));
    let store = open_store(&files);
    assert!(store.file(&name).unwrap().is_unlisted && store.refusal.is_none());
    assert!(store.warnings[0].contains("does not list the folder"));
    refused(
        rewrite(&files, &[&name], 1, STAMP),
        Code::ReadOnly,
        "does not list it",
    );
    let new = replaced(&files, &[WORLD], STAMP);
    assert_eq!(open_store(&new).file(&name).unwrap().bytes, 30);
}

#[test]
fn an_added_file_gets_a_container_that_was_never_uploaded() {
    let old = made::manor_lords().files();
    let new = add(&old, r"SaveGames\saveGame_1.sav").unwrap();
    let store = open_store(&new);
    let blob = &store.file("saveGame_1.sav").unwrap().parts[0];
    assert!(new[blob] == NEW && new.len() == old.len() + 2 && store.warnings.is_empty());

    let listing = &new[&format!("{}/container.1", &blob[..32])];
    assert_eq!(listing[..18], join![word(4), word(1), utf16("Data\0")]);
    assert_eq!(listing[136..152], [0; 16]);
    // The name twice, no etag, N, the state, the folder, the time, zeros and the size.
    let entry = &new["containers.index"][old["containers.index"].len()..];
    let name = join![word(10), utf16("saveGame_1")];
    let before_folder = join![name.clone(), name, word(0), [1], word(5)];
    let time = (NOON + TICKS_PER_MINUTE).to_le_bytes();
    let after_folder = join![time, [0; 8], (NEW.len() as u64).to_le_bytes()];
    assert_eq!(entry[..before_folder.len()], before_folder);
    assert_eq!(entry[before_folder.len() + 16..], after_folder);
}

#[test]
fn an_added_file_joins_the_container_that_holds_every_save() {
    let old = made::state_of_decay().files();
    let new = add(&old, "SaveGame_Vanilla_1.sav").unwrap();
    assert_eq!(new["containers.index"].len(), old["containers.index"].len());
    let store = open_store(&new);
    let file = store.file("Release/v2/SaveGame_Vanilla_1.sav").unwrap();
    assert!(file.parts[0].starts_with(&made::container_folder(0)) && store.warnings.is_empty());
}

#[test]
fn a_file_is_added_only_under_a_name_that_the_game_would_use() {
    let palworld = made::palworld().files();
    let player = format!("{PALWORLD_WORLD}/Players/AB.sav");
    let name = open_store(&palworld).name_for(&format!("7656/{player}"));
    assert_eq!(name.unwrap(), player);
    refused(
        add(&palworld, "Level.sav"),
        Code::InvalidValue,
        "names like",
    );
    let manor_lords = made::manor_lords().files();
    for name in ["notes.txt", ".sav", "nul.sav"] {
        refused(
            add(&manor_lords, name),
            Code::InvalidValue,
            "would not load",
        );
    }
    let long = format!("{}.sav", "x".repeat(60));
    let outcome = add(&made::state_of_decay().files(), &long);
    refused(outcome, Code::InvalidValue, "too long");

    let one = |package, name| made::Store::of(package, vec![Container::single(name, b"x")]).files();
    refused(
        add(&one("A.B_c", "x"), "y.sav"),
        Code::Unsupported,
        "not known",
    );
    let new = add(
        &one("Neowiz.3616725F496B_x", "2535Account_1"),
        "OptionSlot.sav",
    )
    .unwrap();
    assert!(open_store(&new).file("2535OptionSlot/Data").is_some());

    let mut made = made::manor_lords();
    made.containers[2].state = 3;
    refused(
        add(&made.files(), "rtsSettings.sav"),
        Code::ReadOnly,
        "deleted",
    );
}
