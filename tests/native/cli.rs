//! The command line's contract.

use std::{fs, path::Path, process::Command};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::*;

const PROGRAM: &str = env!("CARGO_BIN_EXE_savelens");

struct Folder(TempDir);

impl Folder {
    fn with(fixtures: &[&str]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        fixtures.iter().for_each(|name| {
            folder.write(
                Path::new(name).file_name().unwrap().to_str().unwrap(),
                &fixture(name),
            )
        });
        folder
    }

    fn write(&self, name: &str, bytes: &[u8]) {
        fs::write(self.0.path().join(name), bytes).unwrap();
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
    assert_eq!(
        folder.json("check ue4.sav --json"),
        json!({"identical": true, "undecodedBytes": 0, "warnings": []})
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

#[cfg(target_os = "linux")]
mod under_limits {
    use super::*;
    use crate::{
        generator::{self, containers, sized, unreal::Engine, word},
        join,
    };

    fn limited(folder: &Folder, limits: &str, line: &str) -> (i32, String, String) {
        folder.spawn(
            "bash",
            &["-c", &format!("{limits}; exec \"$0\" {line}"), PROGRAM],
        )
    }

    #[test]
    fn a_full_disk_leaves_the_input_as_it_was() {
        let folder = Folder::with(&["unreal/every-type-ue4.sav"]);
        let (status, _, errors) = limited(
            &folder,
            "trap '' XFSZ; ulimit -f 4",
            "set every-type-ue4.sav /Int 1 -o every-type-ue4.sav",
        );
        assert!(status == 1 && errors.contains("cannot write"), "{errors}");
        assert!(folder.read("every-type-ue4.sav") == fixture("unreal/every-type-ue4.sav"));
        assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1);
    }

    /// BYML arrays that each hold the one before twice.
    fn shared_nodes(levels: usize) -> Vec<u8> {
        let level = |index: usize| {
            join![
                [0xC0, 2, 0, 0, 0xC0, 0xC0, 0, 0],
                word(4 + 16 * index).repeat(2)
            ]
        };
        join![
            b"YB\x07\0",
            word(0),
            word(0),
            word(20 + 16 * levels),
            word(0xC0),
            join![[0xC0, 1, 0, 0, 0xC0, 0, 0, 0], word(16), word(0)],
            (1..=levels).flat_map(level).collect::<Vec<_>>()
        ]
    }

    #[test]
    fn past_a_limit_the_refusal_is_quick_and_small_and_names_it() {
        let (folder, e) = (Folder::with(&[]), Engine::Classic);
        let dayton = open("state-of-decay-2/SaveUser.sav")
            .bytes("/$header")
            .unwrap();
        let mut archive = containers::archive(b"data", Some(3), 1024, generator::zlib);
        archive[25..33].fill(0x7F);
        let cases = [
            (
                "limit of 1 GiB",
                join![word(0x7FFF_FFFF), word(8), b"PlZ1", generator::zlib(b"")],
            ),
            (
                "limit of 1 GiB",
                join![
                    [0x8C, 6, 7, 0xFF, 0xFF, 0],
                    [0x0C, 6, 7, 0xFF, 0xFF, 0].repeat(5000)
                ],
            ),
            ("limit of 1 GiB", archive),
            ("limit of 16777216 values", shared_nodes(60)),
            (
                "limit of 256 levels",
                join![
                    b"YB\x07\0",
                    word(0),
                    word(0),
                    word(16),
                    [0xC0, 1, 0, 0, 0xC0, 0, 0, 0],
                    word(16),
                    [0; 4000]
                ],
            ),
            (
                "not the declared 1000000000",
                join![word(1_000_000_000), word(8), b"PlZ1", generator::zlib(b"")],
            ),
            (
                "cannot hold the declared",
                join![dayton, word(3), word(4), word(1_000_000_000), [0; 44]],
            ),
            (
                "missing",
                join![[4, 3, 2, 1], word(1), word(0x7FFF_FFF8), [0; 64]],
            ),
        ];
        let caps = "ulimit -v 200000 -t 3";
        for (message, file) in cases {
            folder.write("file", &file);
            let (status, _, errors) = limited(&folder, caps, "check file");
            assert!(
                status == 1 && errors.contains(message),
                "{message}: {status} {errors}"
            );
        }
        fs::File::create(folder.0.path().join("huge"))
            .unwrap()
            .set_len((512 << 20) + 1)
            .unwrap();
        assert!(
            limited(&folder, caps, "info huge")
                .2
                .contains("limit of 512 MiB")
        );

        // A count that the data does not bear out, and a map that every trial must walk to its end.
        let trials = Engine::Old.tag(
            "Map",
            "Map",
            join![word(0), word(0x7FFF_FFFF), vec![0; 1 << 20]],
        );
        for file in [
            e.save(
                "Class",
                &[e.tag("Counted", "Array Str", join![word(0x7FFF_FFFF), sized(&[])])],
            ),
            Engine::Old.save("Class", &[trials]),
        ] {
            folder.write("file", &file);
            let (status, output, errors) = limited(&folder, caps, "check file");
            assert!(
                status == 0 && output.contains("no known layout"),
                "{status} {output} {errors}"
            );
        }
    }
}
