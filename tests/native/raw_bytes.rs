//! Numbers and text within plain bytes: their paths, searching for them, and comparing them.

use savelens::{Code, Edit, Save};

use crate::{generator::unreal::Engine, support::*};

/// The same bytes as a byte array, and as a value of an unknown type.
fn files(bytes: &[u8]) -> [Vec<u8>; 2] {
    let e = Engine::Classic;
    [e.bytes("Data", bytes), e.tag("Data", "Mystery", bytes)].map(|data| e.save("Game", &[data]))
}

fn undecoded(bytes: &[u8]) -> Save {
    let [_, file] = files(bytes);
    Save::open(file).unwrap()
}

/// 64 bytes of 0xEE, with `parts` at their offsets.
fn filled(parts: &[(usize, &[u8])]) -> Vec<u8> {
    let mut bytes = vec![0xEE; 64];
    for (offset, part) in parts {
        bytes[*offset..][..part.len()].copy_from_slice(part);
    }
    bytes
}

fn paths(mut search: savelens::Search) -> Vec<String> {
    let mut paths = Vec::new();
    while !search.is_done() {
        paths.extend(
            search
                .advance(2)
                .unwrap()
                .rows
                .into_iter()
                .map(|row| row.path),
        );
    }
    paths
}

#[test]
fn a_field_at_an_offset_is_read_and_set_in_place() {
    let before = filled(&[
        (1, &[0x12, 0x03, 0, 0]),
        (16, &1.5f32.to_be_bytes()),
        (32, b"L\0i\0n\0"),
    ]);
    let after = filled(&[
        (1, &[0xFE, 0xFF, 0, 0x80]),
        (16, &2.5f32.to_be_bytes()),
        (32, b"Z\0e\0\0\0"),
    ]);
    for (file, expected) in files(&before).into_iter().zip(files(&after)) {
        let mut save = Save::open(file).unwrap();
        assert_eq!(get(&save, "/Data/$u32@1"), 786);
        assert_eq!(get(&save, "/Data/$u16be@1"), 0x1203);
        assert_eq!(
            get(&save, "/Data/$i64@56"),
            (0xEEEE_EEEE_EEEE_EEEEu64 as i64).to_string()
        );
        assert_eq!(get(&save, "/Data/$f32be@0x10"), 1.5);
        assert_eq!(get(&save, "/Data/$utf16@32+6"), "Lin");
        let span = save.span("/Data/$u16@1").unwrap().unwrap();
        assert_eq!(save.payload().unwrap()[span.clone()], [0x12, 0x03]);
        assert_eq!(
            save.locate_raw(span.start).unwrap(),
            Some(("/Data".into(), 1))
        );
        assert_eq!(save.locate_raw(40).unwrap(), None);

        save.set("/Data/$u8@60", "1").unwrap();
        save.set("/Data/$i16@1", "-2").unwrap();
        save.set("/Data/$u8@4/$bit7", "true").unwrap();
        save.set("/Data/$f32be@16", "2.5").unwrap();
        save.set_typed("/Data/$utf16@32+6", "Ze").unwrap();
        save.revert(0).unwrap();
        assert_eq!(save.changes()[0].changes[0].path, "/Data/$i16@1");
        assert_eq!(save.to_bytes().unwrap(), expected);
        crate::history::assert_replays(&save);

        refused(
            save.set("/Data/$u8@0", "256"),
            Code::InvalidValue,
            "0 to 255",
        );
        refused(
            save.set("/Data/$utf8@0+2", r#""abc""#),
            Code::InvalidValue,
            "cannot move",
        );
        refused(
            save.remove("/Data/$u8@0"),
            Code::Unsupported,
            "cannot be removed",
        );
        for path in ["/Data/$u32@61", "/Data/$bytes@1+0xffffffff"] {
            refused(save.get(path), Code::NotFound, "end of the 64 bytes");
        }
        refused(save.get("/$u8@0"), Code::NotFound, "only for a blob");
    }
}

#[test]
fn a_search_finds_every_width_and_order_with_the_likeliest_first() {
    let bytes = filled(&[
        (0, &786u16.to_be_bytes()),
        (5, &786u32.to_le_bytes()),
        (12, &786.4f32.to_le_bytes()),
        (20, &786f32.to_be_bytes()),
        (32, b"Gold=786"),
        (48, b"g\0o\0l\0d\0"),
    ]);
    for file in files(&bytes) {
        let save = Save::open(file).unwrap();
        let fields = [
            "$f32be@20",
            "$u32@5",
            "$utf8@37+3",
            "$f32@12",
            "$u16be@0",
            "$u16@5",
        ];
        assert_eq!(
            paths(save.search("786")),
            fields.map(|it| format!("/Data/{it}"))
        );
        assert_eq!(
            paths(save.search("GOLD")),
            ["/Data/$utf8@32+4", "/Data/$utf16@48+8"]
        );
    }
}

#[test]
fn a_second_save_narrows_a_search() {
    let [first, second] = [7, 9].map(|money| undecoded(&filled(&[(3, &[7]), (8, &[money])])));
    assert!(paths(first.search("7")).ends_with(&["/Data/$u8@3".into(), "/Data/$u8@8".into()]));
    assert_eq!(
        paths(first.search_both("7", &second, "9").unwrap()),
        ["/Data/$u8@8"]
    );

    // In a tree, the same thing is found by its identity.
    let (first, mut second) = (open("unreal/ue5.sav"), open("unreal/ue5.sav"));
    let edits = [
        Edit::replace("/Player/Inventory/[Id=SilverKey]/Count", 44.0),
        Edit::remove("/Player/Inventory/0"),
    ];
    second.apply(&edits).unwrap();
    let found = paths(first.search_both("1", &second, "44").unwrap());
    assert_eq!(found, ["/Player/Inventory/2/Count"]);
}

#[test]
fn a_comparison_gives_runs_as_numbers_and_points_out_checksums() {
    let differences = |old: &[u8], new: &[u8]| -> Vec<String> {
        let compared = undecoded(old).compare(&undecoded(new), 99).unwrap();
        let line =
            |it: savelens::Change| format!("{} {} {}", it.path, it.old.unwrap(), it.new.unwrap());
        compared
            .into_iter()
            .map(|(change, _)| line(change))
            .collect()
    };
    let summed = |money: u32, speed: f32| {
        let mut bytes = filled(&[(4, &money.to_le_bytes()), (12, &speed.to_le_bytes())]);
        bytes[63] = !bytes[..63]
            .iter()
            .fold(0u8, |sum, byte| sum.wrapping_add(*byte));
        bytes
    };
    let (old, new) = (summed(1000, 1.5), summed(1001, 2.25));
    let sum = format!("/Data/$u8@63 {} {} (likely a checksum)", old[63], new[63]);
    assert_eq!(
        differences(&old, &new),
        ["/Data/$u32@4 1000 1001", "/Data/$f32@12 1.5 2.25", &sum]
    );

    let hashed = |lives: u8| {
        let mut bytes = filled(&[(41, &[lives])]);
        let hash = <sha2::Sha256 as sha2::Digest>::digest(&bytes);
        bytes[..4].copy_from_slice(&hash[..4]);
        bytes
    };
    let found = differences(&hashed(3), &hashed(4));
    assert!(
        found[0].starts_with("/Data/$u32@0") && found[0].ends_with("checksum)"),
        "{found:?}"
    );
    assert_eq!(found[1..], ["/Data/$u8@41 3 4"]);

    let runs = [1, 2].map(|byte| filled(&[(7, &[byte; 9])]));
    let [old, new] = ["01", "02"].map(|byte| [byte; 9].join(" "));
    let run = format!("/Data/$bytes@7+9 {old} {new}");
    assert_eq!(differences(&runs[0], &runs[1]), [run]);
}

fn as_bytes(file: &[u8]) -> Save {
    let mut options = savelens::Options::default();
    options.as_bytes = true;
    Save::open_with(file, &options).unwrap()
}

#[test]
fn a_file_of_bytes_is_searched_edited_compared_and_patched() {
    let file = |money: u32, flags| filled(&[(8, &money.to_le_bytes()), (40, &[flags])]);
    let mut save = as_bytes(&file(786, 0));
    assert_eq!(paths(save.search("786")), ["/$u32@8", "/$u16@8"]);
    assert_eq!(save.locate_raw(9).unwrap(), Some((String::new(), 9)));
    save.set("/$u8@0", "1").unwrap();
    save.set("/$u32@8", "70000").unwrap();
    save.set("/$bit321", "true").unwrap();
    save.revert(0).unwrap();
    assert_eq!(save.to_bytes().unwrap(), file(70_000, 2));
    assert_eq!(
        save.stable_paths().unwrap().concat(),
        ["/$u32@8", "/$u8@40"]
    );

    let original = as_bytes(&file(786, 0));
    let changes = original.diff(&save, 9).unwrap();
    assert_eq!(changes[0].path, "/$u32@8");
    let mut third = as_bytes(&filled(&[(20, b"other"), (40, &[0])]));
    third
        .apply(&original.patch_to(&save).unwrap().edits)
        .unwrap();
    let expected = filled(&[(8, &70_000u32.to_le_bytes()), (20, b"other"), (40, &[2])]);
    assert_eq!(third.to_bytes().unwrap(), expected);
}

#[test]
fn each_state_of_edited_bytes_is_kept_apart() {
    const EDITS: usize = 600;
    let mut save = as_bytes(&[0; 64]);
    let mut states = vec![vec![0; 64]];
    for count in 1..=EDITS {
        let (at, mut bytes) = (count * 7 % 63, states[count - 1].clone());
        save.set(&format!("/$u16@{at}"), &count.to_string())
            .unwrap();
        bytes[at..at + 2].copy_from_slice(&(count as u16).to_le_bytes());
        states.push(bytes);
    }
    for state in states[..EDITS].iter().rev() {
        assert!(save.undo());
        assert_eq!(save.bytes("").unwrap(), *state);
    }
    assert!(save.redo() && save.redo());
    save.set("/$u8@0", "9").unwrap();
    assert_eq!(save.to_bytes().unwrap(), [&[9], &states[2][1..]].concat());
    save.revert(0).unwrap();
    assert_eq!([get(&save, "/$u8@7"), get(&save, "/$u8@14")], [0, 2]);
}

#[test]
#[ignore = "needs the corpus"]
fn the_values_of_real_console_saves_are_found() {
    let found = |name, query| paths(as_bytes(&corpus(&format!("other/{name}"))).search(query));
    assert_eq!(found("zelda-a-link-to-the-past.sav", "786")[0], "/$u16@864");
    assert_eq!(found("sonic-rush.dsv", "62305")[0], "/$u32@3232");
    // The trainer's id, which each of their creatures has a copy of.
    assert!(found("pokemon-red.sav", "51298").contains(&"/$u16be@9733".into()));
}
