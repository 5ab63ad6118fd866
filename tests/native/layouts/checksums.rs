//! A lens's checksums and mirrors.

use savelens::{Code, Save};
use serde_json::{Value, json};

use super::{described, with_lens};
use crate::{generator::zlib, join, support::*};

/// What a checksum of the text `123456789` is stored as, after it.
fn stored(mut checksum: Value, size: usize) -> String {
    (checksum["to"], checksum["at"]) = (json!(9), json!(9));
    let file = join![b"023456789", vec![0; size]];
    let mut save = described(&file, json!({ "checksums": [checksum] })).unwrap();
    save.set("/$u8@0", "49").unwrap();
    let file = save.to_bytes().unwrap();
    file[9..].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The CRCs' values are the `check` of each in Greg Cook's catalogue.
#[test]
fn each_kind_gives_its_known_value() {
    let crc = |width: u8, poly, init, reflect, out| {
        json!({
            "width": width, "poly": poly, "init": init, "reflect": reflect, "xorOut": out,
        })
    };
    let ones = "0xFFFFFFFF";
    for (checksum, expected) in [
        (json!({ "sum": "u8", "type": "u16be" }), "01dd"),
        (
            json!({ "sum": "u8", "type": "u8", "finish": "invert" }),
            "22",
        ),
        (
            json!({ "sum": "u8", "type": "u16", "finish": "negate" }),
            "23fe",
        ),
        (
            json!({ "sum": "u8", "type": "u16be", "start": 2, "finish": "0x200" }),
            "0021",
        ),
        (json!({ "sum": "u8", "type": "u8", "modulo": 255 }), "de"),
        (json!({ "sum": "u16be", "type": "u32be" }), "000109d4"),
        (json!({ "sum": "u32", "type": "u32" }), "9f686a6c"),
        (json!({ "xor": "u8", "type": "u8" }), "31"),
        (
            json!({ "xor": "u16", "type": "u16", "start": "0xFF00" }),
            "39f7",
        ),
        (
            json!({ "crc": crc(8, "0x07", "0x0", false, "0x0"), "type": "u8" }),
            "f4",
        ),
        (
            json!({ "crc": crc(16, "0x8005", "0x0", true, "0x0"), "type": "u16" }),
            "3dbb",
        ),
        (
            json!({ "crc": crc(16, "0x1021", "0xFFFF", false, "0x0"), "type": "u16be" }),
            "29b1",
        ),
        (
            json!({ "crc": crc(16, "0x1021", "0xB2AA", true, "0x0"), "type": "u16be" }),
            "63d0",
        ),
        (
            json!({ "crc": crc(32, "0x04C11DB7", ones, true, ones), "type": "u32be" }),
            "cbf43926",
        ),
        (
            json!({ "crc": crc(32, "0x04C11DB7", ones, false, ones), "type": "u32be" }),
            "fc891918",
        ),
        (
            json!({ "crc": crc(64, "0x42F0E1EBA9EA3693", "0x0", false, "0x0"), "type": "u64be" }),
            "6c40df5f0b497347",
        ),
        (json!({ "hash": "md5" }), "25f9e794323b453885f5181f1b624d0b"),
        (
            json!({ "hash": "sha1" }),
            "f7c3bc1d808e04732adf679965ccc34ca7ae3441",
        ),
    ] {
        assert_eq!(
            stored(checksum.clone(), expected.len() / 2),
            expected,
            "{checksum}"
        );
    }
}

fn crc32() -> Value {
    let ones = "0xFFFFFFFF";
    json!({ "width": 32, "poly": "0x04C11DB7", "init": ones, "reflect": true, "xorOut": ones })
}

#[test]
fn one_within_its_own_range_counts_as_zero_or_is_left_out() {
    for (skips, subject) in [(false, &[7, 0, 0, 0, 0, 9][..]), (true, &[7, 9])] {
        let checksum = json!({ "crc": crc32(), "at": 1, "type": "u32", "skipsItself": skips });
        let mut save = described(&[9; 6], json!({ "checksums": [checksum] })).unwrap();
        save.set("/$u8@0", "7").unwrap();
        let expected = join![[7], crc32fast::hash(subject).to_le_bytes(), [9]];
        assert_eq!(save.to_bytes().unwrap(), expected);
    }
}

/// Two slots, each of two values and their sum, then its copy. The second is unused. A last byte is
/// the XOR of the first slot, its sum included.
fn slots() -> Save {
    let keys = json!({
        "checksums": [
            { "sum": "u8", "from": 0, "to": 2, "at": 2, "type": "u8", "slots": [0, 6] },
            { "xor": "u8", "from": 0, "to": 3, "at": -1, "type": "u8" },
        ],
        "mirrors": [{ "from": 0, "to": 3, "at": 3, "slots": [0, 6] }],
    });
    described(&[1, 2, 3, 1, 2, 3, 0, 0, 99, 5, 5, 5, 0], keys).unwrap()
}

#[test]
fn only_those_whose_range_changed_are_rewritten() {
    let mut save = slots();
    let states = save.check().unwrap().checksums;
    let states = Vec::from_iter(states.iter().map(|it| (it.at, it.is_right)));
    assert_eq!(
        states,
        [(2, true), (8, false), (12, true), (3, true), (9, false)]
    );
    assert_eq!(save.save().unwrap().bytes, save.original());

    save.set("/$u8@0", "6").unwrap();
    let (saved, expected) = (
        save.save().unwrap(),
        [6, 2, 8, 6, 2, 8, 0, 0, 99, 5, 5, 5, 12],
    );
    assert_eq!((&*saved.bytes, &*saved.warnings), (&expected[..], &[][..]));
    assert_eq!(save.payload().unwrap(), expected);
    assert_eq!(
        savelens::write(save.to_json().unwrap().as_bytes()).unwrap(),
        expected
    );
    assert_eq!(save.check().unwrap().identical, Some(true));

    save.set("/$u8@0", "1").unwrap();
    assert_eq!(save.to_bytes().unwrap(), save.original());
}

#[test]
fn saving_warns_of_one_that_was_wrong_on_opening() {
    let mut save = slots();
    save.set("/$u8@7", "4").unwrap();
    let saved = save.save().unwrap();
    assert_eq!(saved.bytes[6..12], [0, 4, 4, 0, 4, 4]);
    assert_eq!(saved.warnings.len(), 2);
    assert!(saved.warnings[0].starts_with("The checksum at 0x8 was wrong"));
    assert!(saved.warnings[1].starts_with("The mirror at 0x9 was wrong"));
}

#[test]
fn they_are_of_the_payload_and_follow_its_end() {
    let seal = |body: &[u8]| join![body, crc32fast::hash(body).to_le_bytes()];
    let lens = json!({
        "lens": 1, "id": "test", "match": { "values": { "/$utf8@0+3": "SAV" } },
        "layouts": { "file": [
            { "name": "List", "type": "u8", "count": "u8", "at": 3 }, { "type": "u32" },
        ] },
        "decode": [{ "path": "", "as": "file" }],
        "checksums": [{ "crc": crc32(), "to": -4, "at": -4, "type": "u32" }],
    });
    let lens = lens.to_string();
    let mut save = with_lens(zlib(&seal(b"SAV\x01\x07")), lens.as_bytes()).unwrap();
    save.insert("/List/-", Some("8")).unwrap();
    let file = save.to_bytes().unwrap();
    let mut payload = Vec::new();
    std::io::copy(&mut flate2::read::ZlibDecoder::new(&file[..]), &mut payload).unwrap();
    assert_eq!(payload, seal(b"SAV\x02\x07\x08"));
}

#[test]
fn one_that_cannot_be_right_is_refused() {
    for (keys, cause) in [
        (
            json!({ "checksums": [{ "sum": "u8", "to": 4, "at": 7, "type": "u16" }] }),
            "outside the 8 bytes",
        ),
        (
            json!({ "checksums": [{ "sum": "u8", "from": 4, "to": 4, "at": 0, "type": "u8" }] }),
            "greater",
        ),
        (
            json!({ "checksums": [{ "sum": "u8", "xor": "u8", "at": 0, "type": "u8" }] }),
            "one of",
        ),
        (
            json!({ "checksums": [{ "crc": { "width": 8, "poly": 263 }, "at": 0, "type": "u8" }] }),
            "8 bits",
        ),
        (
            json!({ "mirrors": [{ "from": 0, "to": 4, "at": 2 }] }),
            "overlaps",
        ),
    ] {
        refused(described(&[0; 8], keys), Code::InvalidValue, cause);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn sonic_rush_has_a_crc_in_each_of_ten_records() {
    let file = corpus("other/sonic-rush.dsv");
    let slots = Vec::from_iter((0..10).map(|record| 0x320 * record));
    let lens = json!({
        "lens": 1, "id": "sonic-rush", "match": { "values": { "/$utf8@0+11": "sonic_rush_" } },
        "layouts": {
            "file": [{ "name": "Records", "type": "record", "count": 10 }, { "type": "bytes" }],
            "record": [
                { "name": "Counter", "type": "u32", "at": "0x10" },
                { "name": "Lives", "type": "u8", "at": "0x1A" },
                { "name": "Scores", "type": "u32", "count": 21, "at": "0x1C" },
                { "type": "bytes", "size": 0, "at": "0x320" },
            ],
        },
        "decode": [{ "path": "", "as": "file" }],
        "checksums": [{
            "crc": crc32(), "from": "0x10", "to": "0x320", "at": "0x0C", "type": "u32",
            "slots": slots,
        }],
    });
    let mut save = with_lens(&file[..], lens.to_string().as_bytes()).unwrap();
    let checksums = save.check().unwrap().checksums;
    assert!(checksums.len() == 10 && checksums.iter().all(|it| it.is_right));
    let live = ["Counter", "Lives", "Scores/1"].map(|it| get(&save, &format!("/Records/4/{it}")));
    assert_eq!(live, [2, 5, 62305]);
    save.set("/Records/4/Lives", "9").unwrap();
    let mut expected = file;
    expected[0xC80 + 0x1A] = 9;
    let crc = crc32fast::hash(&expected[0xC90..0xFA0]);
    expected[0xC8C..0xC90].copy_from_slice(&crc.to_le_bytes());
    assert!(save.to_bytes().unwrap() == expected);
}

#[test]
fn a_signed_word_is_summed_with_its_sign() {
    let sum = json!({ "sum": "i8", "to": 2, "at": 2, "type": "u16be" });
    let mut save = described(&[0, 0xFF, 0, 0], json!({ "checksums": [sum] })).unwrap();
    save.set("/$u8@0", "254").unwrap();
    assert_eq!(save.to_bytes().unwrap(), [0xFE, 0xFF, 0xFF, 0xFD]);
}

/// JSON with a sum of the digits of `n` where `s` has its letter.
fn summed_json(checksum: Value) -> Save {
    let mut save = Save::open(r#"{"n":0,"s":"0","t":1}"#).unwrap();
    let lens =
        json!({ "lens": 1, "id": "own", "match": { "has": ["/n"] }, "checksums": [checksum] });
    save.attach(lens.to_string().as_bytes()).unwrap();
    save
}

#[test]
fn a_fixed_offset_is_not_written_once_what_it_means_has_moved() {
    let mut save = summed_json(json!({ "sum": "u8", "from": 5, "to": 6, "at": 12, "type": "u8" }));
    save.set("/n", "7").unwrap();
    save.set("/t", "100").unwrap();
    assert_eq!(save.to_bytes().unwrap(), br#"{"n":7,"s":"7","t":100}"#);
    save.set("/n", "77").unwrap();
    refused(save.to_bytes(), Code::Unsupported, "fixed offset");

    let mut save = summed_json(json!({ "sum": "u8", "from": 5, "to": 6, "at": -9, "type": "u8" }));
    save.set("/n", "77").unwrap();
    assert_eq!(save.to_bytes().unwrap(), br#"{"n":77,"s":"7","t":1}"#);
}
