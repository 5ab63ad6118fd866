//! The command line's contract.

mod commands;
mod descriptor;
mod inputs;
#[cfg(target_os = "linux")]
mod system;
#[cfg(target_os = "linux")]
mod under_limits;
mod worlds;

use std::{fs, path::Path, process::Command};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::*;

const PROGRAM: &str = env!("CARGO_BIN_EXE_savelens");

struct Folder(TempDir);

impl Folder {
    fn with(fixtures: &[&str]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for name in fixtures {
            let file_name = Path::new(name).file_name().unwrap();
            folder.write(file_name.to_str().unwrap(), &fixture(name));
        }
        folder
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    fn rename(&self, from: &str, to: &str) {
        fs::rename(self.0.path().join(from), self.0.path().join(to)).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    /// The exit status, standard output and standard error.
    fn spawn(&self, program: &str, arguments: &[&str]) -> (i32, String, String) {
        let output = Command::new(program)
            .args(arguments)
            .current_dir(&self.0)
            .output()
            .unwrap();
        (
            output.status.code().unwrap_or(-1),
            String::from_utf8(output.stdout).unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }

    fn run(&self, line: &str) -> (i32, String, String) {
        self.spawn(PROGRAM, &line.split(' ').collect::<Vec<_>>())
    }

    #[track_caller]
    fn output(&self, line: &str) -> String {
        let (status, output, errors) = self.run(line);
        assert_eq!(status, 0, "{line}: {errors}");
        output
    }

    /// What a call that must fail says.
    #[track_caller]
    fn refusal(&self, line: &str) -> String {
        let (status, _, errors) = self.run(line);
        assert_eq!(status, 1, "{line}: {errors}");
        errors
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.output(line)).unwrap()
    }
}

#[test]
fn every_command_does_what_the_contract_says() {
    let folder = Folder::with(&[
        "containers/palworld-plm.sav",
        "unreal/ue4.sav",
        "tears-of-the-kingdom/progress.sav",
        "companions/names.txt",
    ]);
    let info = folder.json("info palworld-plm.sav --json");
    assert_eq!(
        json!(["format", "game", "container", "payloadBytes", "warnings"].map(|key| &info[key])),
        json!([
            "gvas",
            null,
            "palworld-plm",
            folder.read("ue4.sav").len(),
            []
        ])
    );
    let check = folder.json("check ue4.sav --json");
    assert_eq!(
        json!(["identical", "undecodedBytes", "warnings", "problems"].map(|key| &check[key])),
        json!([true, 0, [], []])
    );
    folder.output("unpack palworld-plm.sav -o plain");
    folder.output("to-json ue4.sav -o document.json");
    folder.output("from-json document.json -o again");
    assert!(
        folder.read("plain") == folder.read("ue4.sav")
            && folder.read("again") == folder.read("ue4.sav")
    );
    assert_eq!(
        folder.output("to-json ue4.sav").as_bytes(),
        folder.read("document.json")
    );

    for edit in [
        "set again /Player/Gold -5",
        "set again /Player/Health -1.5e3",
        "set again /Difficulty Hard",
        "remove again /Quests/0",
        "insert again /Explored/- 7",
    ] {
        folder.output(&format!("{edit} -o again"));
    }
    assert_eq!(folder.json("get again /Player/Gold"), -5);
    folder.write("words.json", br#"{"words": ["one"]}"#);
    folder.output("insert words.json /words/- two -o words.json");
    assert_eq!(folder.json("get words.json /words"), json!(["one", "two"]));
    let differences = [
        "~ /Difficulty: EDifficulty::Normal -> EDifficulty::Hard",
        "~ /Player/Health: 87.5 -> -1500",
        "~ /Player/Gold: 1250 -> -5",
        "- /Quests/0: key: FindTheFerry, value: 3",
        "+ /Explored/6: 7",
    ];
    assert_eq!(
        folder
            .output("diff ue4.sav again")
            .lines()
            .collect::<Vec<_>>(),
        differences
    );
    assert_eq!(folder.output("search ue4.sav 1250"), "/Player/Gold  1250\n");
    folder.output("run progress.sav @materials/add Item_Fruit_B -o progress.sav");
    let fields = folder.output("fields progress.sav --with names.txt");
    assert!(fields.contains("@materials/2/item") && fields.contains("Hidden koroks: 1 of 3"));
}

#[test]
fn bad_input_is_status_1_and_one_line_and_a_wrong_call_is_2() {
    let folder = Folder::with(&["unreal/ue4.sav"]);
    folder.write("cut.sav", &fixture("unreal/ue4.sav")[..900]);
    for line in [
        "info missing.sav",
        "check cut.sav",
        "get ue4.sav /Nothing",
        "set ue4.sav /Player/Gold lots -o out",
        "from-json ue4.sav -o out",
        "unpack ue4.sav -o no/such/folder",
    ] {
        let (status, _, errors) = folder.run(line);
        assert_eq!((status, errors.lines().count()), (1, 1), "{line}: {errors}");
    }
    assert!(
        ["frobnicate", "get ue4.sav", "set ue4.sav /Player/Gold 1"]
            .iter()
            .all(|line| folder.run(line).0 == 2)
    );
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 2);
}

#[test]
fn no_control_character_from_a_save_is_printed() {
    let folder = Folder::with(&["unreal/awkward.sav"]);
    folder.output("set awkward.sav /Controls x -o other.sav");
    for line in [
        "get awkward.sav /Controls",
        "to-json awkward.sav",
        "search awkward.sav Controls",
        "diff awkward.sav other.sav",
        "diff awkward.sav other.sav --json",
    ] {
        let output = folder.output(line);
        assert!(
            output.contains("[31m")
                && !output.contains(
                    |character: char| character.is_control() && !"\n\t".contains(character)
                ),
            "{line}"
        );
    }
    assert_eq!(
        folder.json("get awkward.sav /Controls"),
        "a\x1B[31m\u{9B}b\x07\x7F\r\nc"
    );
}
