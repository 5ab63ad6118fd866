//! Which files are backups of which, and which of them is the best.

use savelens::store::{self, backups_of, best_backup};

use crate::support::*;

/// Each file's path, content and time.
struct Folder(Vec<(&'static str, Vec<u8>, Option<i64>)>);

impl store::Files for Folder {
    fn read(&self, path: &str) -> Option<Vec<u8>> {
        Some(self.0.iter().find(|file| file.0 == path)?.1.clone())
    }

    fn modified(&self, path: &str) -> Option<i64> {
        self.0.iter().find(|file| file.0 == path)?.2
    }
}

impl Folder {
    fn best(&self, path: &str) -> Option<store::Backup> {
        let paths: Vec<String> = self.0.iter().map(|file| file.0.into()).collect();
        best_backup(path, &paths, self)
    }
}

fn edited(name: &str, path: &str, json: &str) -> Vec<u8> {
    let mut save = open(name);
    save.set(path, json).unwrap();
    save.to_bytes().unwrap()
}

#[test]
fn backups_are_known_by_their_names() {
    let paths = [
        "a/Save.sav",
        "a/Save.sav.backup_10",
        "a/Save.sav.backup_2",
        "a/Save.sav.backup",
        "a/save.SAV.BAK",
        "a/Save.old",
        "a/Save.sav.bak.1",
        "a/Save2.sav.bak",
        "a/Save.sav.bakery",
        "a/Save.sav.bak.old",
        "b/Save.sav.bak",
        "0/slot_00/progress.sav",
        "0/slot_03/progress.sav",
        "0/slot_03/caption.sav",
        "1/slot_01/progress.sav",
    ]
    .map(String::from);
    let expected = [
        "a/Save.old",
        "a/save.SAV.BAK",
        "a/Save.sav.bak.1",
        "a/Save.sav.backup",
        "a/Save.sav.backup_2",
        "a/Save.sav.backup_10",
    ];
    assert_eq!(backups_of("a/Save.sav", &paths), expected);
    assert_eq!(
        backups_of("0/slot_00/progress.sav", &paths),
        ["0/slot_03/progress.sav"]
    );
    assert!(backups_of("a/Save.old", &paths).is_empty());
}

#[test]
fn the_best_backup_is_the_newest_that_is_whole_and_of_the_same_kind() {
    let whole = fixture("unreal/ue5.sav");
    let cut = whole[..whole.len() - 200].to_vec();
    let mut folder = Folder(vec![
        ("Save.sav", cut.clone(), Some(9)),
        ("Save.sav.backup", cut, Some(8)),
        ("Save.sav.backup_1", br#"{"gold": 5}"#.to_vec(), Some(7)),
        ("Save.sav.backup_2", whole.clone(), Some(5)),
        ("Save.sav.backup_3", whole, Some(6)),
    ]);
    assert_eq!(folder.best("Save.sav").unwrap().path, "Save.sav.backup_3");
    for file in &mut folder.0 {
        file.2 = None;
    }
    assert_eq!(folder.best("Save.sav").unwrap().path, "Save.sav.backup_2");
    folder.0.truncate(3);
    assert!(folder.best("Save.sav").is_none());
}

#[test]
fn a_prospects_own_date_outranks_its_files_time() {
    let name = "icarus/account/Riverside.json";
    let saved_at = |ticks| edited(name, "/ProspectBlob/BinaryBlob/LastSavedDateTime", ticks);
    let folder = Folder(vec![
        ("A.json", vec![0; 100], None),
        ("A.json.backup", saved_at("638000000000000000"), Some(2)),
        ("A.json.backup_1", saved_at("638500000000000000"), Some(1)),
    ]);
    let best = folder.best("A.json").unwrap();
    assert_eq!(best.path, "A.json.backup_1");
    assert!(best.date.unwrap().starts_with("2024-"));
}

#[test]
fn a_slot_is_dated_by_its_caption() {
    let progress = fixture("tears-of-the-kingdom/progress.sav");
    let caption = |year| {
        edited(
            "tears-of-the-kingdom/caption.sav",
            "/CaptionData.Date.Year",
            year,
        )
    };
    let folder = Folder(vec![
        ("slot_00/progress.sav", Vec::new(), None),
        ("slot_01/progress.sav", progress.clone(), Some(2)),
        ("slot_01/caption.sav", caption("2023"), None),
        ("slot_02/progress.sav", progress, Some(1)),
        ("slot_02/caption.sav", caption("2024"), None),
    ]);
    let best = folder.best("slot_00/progress.sav").unwrap();
    assert!(best.path == "slot_02/progress.sav" && best.is_other_slot);
}

#[test]
fn a_world_has_its_backups_in_dated_folders() {
    let paths = [
        "w/backup/world/2024.01.25-10.00.00/Level.sav",
        "w/backup/world/2024.01.25-10.00.00/Players/1.sav",
        "w/backup/local/2024.01.25-10.00.00/Level.sav",
        "other/backup/world/2024.01.25-10.00.00/Level.sav",
    ]
    .map(String::from);
    assert_eq!(backups_of("w/Level.sav", &paths), paths[..1]);
    assert_eq!(backups_of("w/Players/1.sav", &paths), paths[1..2]);
}
