//! Under limits on the disk, the memory and the time.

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
