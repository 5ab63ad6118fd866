//! Pipes, terminals, owners and permissions.

use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};

use super::*;

/// Runs a line of shell, in which `$0` is the program.
fn shell(folder: &Folder, line: &str) -> (i32, String, String) {
    folder.spawn("bash", &["-o", "pipefail", "-c", line, PROGRAM])
}

/// What a line of shell shows on a terminal, if util-linux's `script` is there to be one.
fn on_a_terminal(folder: &Folder, line: &str) -> Option<String> {
    let mut script = Command::new("script");
    script
        .args(["-qc", line, "/dev/null"])
        .env("SAVELENS", PROGRAM);
    let output = script.current_dir(&folder.0).output().ok()?;
    Some(String::from_utf8_lossy(&output.stdout).into())
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let folder = Folder::with(&["unreal/awkward.sav", "unreal/ue5.sav"]);
    let line = r#""$0" to-json - -o - <awkward.sav | "$0" from-json - -o - >again.sav"#;
    assert_eq!(shell(&folder, line).0, 0);
    assert!(folder.read("again.sav") == fixture("unreal/awkward.sav"));
    let line = r#""$0" set ue5.sav Player/Gold 7 -o - | "$0" get - Player/Gold"#;
    assert_eq!(shell(&folder, line).1, "7\n");
    assert!(!folder.has("-"));
    let (status, _, errors) = shell(&folder, r#""$0" diff - - <ue5.sav"#);
    assert!(status == 1 && errors.contains("only one file"), "{errors}");
}

#[test]
fn only_a_terminal_sees_progress_and_it_never_sees_a_binary_file() {
    let folder = Folder::with(&["unreal/ue5.sav"]);
    let slow = r#"(sleep 3; cat ue5.sav) | "$SAVELENS" info -"#;
    let Some(shown) = on_a_terminal(&folder, slow) else {
        return;
    };
    assert!(
        shown.contains("Reading… ") && shown.contains("  \rFormat"),
        "{shown:?}"
    );
    assert_eq!(
        shell(&folder, r#"(sleep 1; cat ue5.sav) | "$0" info -"#).2,
        ""
    );
    let shown = on_a_terminal(&folder, r#""$SAVELENS" unpack ue5.sav -o -"#).unwrap();
    assert!(shown.contains("not for a terminal") && !shown.contains("GVAS"));
}

#[test]
fn an_edit_in_place_keeps_the_owner_and_the_mode() {
    let folder = Folder::with(&["unreal/ue5.sav"]);
    let path = folder.0.path().join("ue5.sav");
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    // Only root can give a file away. For anyone else the owner is the same either way.
    let _ = chown(&path, Some(1234), Some(5678));
    let facts = || {
        fs::metadata(&path)
            .map(|file| [file.uid(), file.gid(), file.mode()])
            .unwrap()
    };
    let before = facts();
    folder.output("set ue5.sav /Player/Gold 7 -o ue5.sav");
    assert_eq!(folder.json("get ue5.sav /Player/Gold"), 7);
    assert_eq!(facts(), before);
}

#[test]
fn a_read_only_file_is_not_replaced_and_neither_is_its_partner() {
    let names = [
        "manor-lords/saveGame_0.sav",
        "manor-lords/saveGame_0_descr.sav",
    ];
    for locked in ["saveGame_0.sav", "saveGame_0_descr.sav"] {
        let folder = Folder::with(&names);
        let path = folder.0.path().join(locked);
        fs::set_permissions(path, fs::Permissions::from_mode(0o444)).unwrap();
        let errors = folder.refusal("set saveGame_0.sav @favour 3 -o saveGame_0.sav");
        assert!(
            errors.contains("read-only") && errors.contains(locked),
            "{errors}"
        );
        assert!(folder.read("saveGame_0.sav") == fixture(names[0]));
        assert!(folder.read("saveGame_0_descr.sav") == fixture(names[1]));
        assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 2);
    }
}
