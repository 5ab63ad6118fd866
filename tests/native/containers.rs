//! A save is written back in the container that it came in.

use std::io::Read;

use savelens::{Code, Save};

use crate::{
    generator::{self, containers, samples, unreal::Engine, word},
    join,
    support::*,
};

#[test]
fn an_edited_file_is_what_the_container_makes_of_the_edited_payload() {
    let mut plain = open("unreal/ue4.sav");
    plain
        .set("/SlotName", &format!("\"{}\"", "long ".repeat(100)))
        .unwrap();
    let payload = plain.to_bytes().unwrap();
    let kraken = savelens::oodle::compress;
    let cases = [
        (
            "archive-v1-zlib",
            "chunked-v1-zlib",
            containers::archive(&payload, None, 256, generator::zlib),
        ),
        (
            "archive-v2-oodle",
            "chunked-v2-oodle",
            containers::archive(&payload, Some(2), 1024, kraken),
        ),
        (
            "days-gone",
            "chunked-v1-oodle",
            join![
                b"pmOc",
                word(payload.len()),
                containers::archive(&payload, None, 1 << 17, kraken)
            ],
        ),
        ("blocks", "oodle-blocks", containers::blocks(&payload, 1024)),
        (
            "palworld-plz-double",
            "palworld-plz-double",
            containers::palworld(&payload, b"PlZ2"),
        ),
        (
            "palworld-plm",
            "palworld-plm",
            containers::palworld(&payload, b"PlM1"),
        ),
        (
            "palworld-cnk",
            "palworld-cnk-plz",
            join![
                word(payload.len()),
                word(0),
                b"CNK0",
                containers::palworld(&payload, b"PlZ1")
            ],
        ),
    ];
    for (name, container, expected) in cases {
        let mut save = open(&format!("containers/{name}.sav"));
        save.set("/SlotName", &plain.get("/SlotName").unwrap())
            .unwrap();
        assert_eq!(
            (save.payload().unwrap(), save.span("/Player").unwrap()),
            (&payload[..], plain.span("/Player").unwrap())
        );
        let saved = save.save().unwrap();
        assert_eq!(
            (save.info().container, saved.warnings.len()),
            (container.into(), 0)
        );
        assert!(saved.bytes == expected, "{name}");
    }
    let mut inflated = Vec::new();
    flate2::read::ZlibDecoder::new(&fixture("containers/palworld-plz.sav")[12..])
        .read_to_end(&mut inflated)
        .unwrap();
    assert_eq!(inflated, fixture("unreal/ue4.sav"));
}

#[test]
fn a_world_that_ends_in_a_fill_block_opens_without_its_size() {
    let empty = Engine::Complete
        .save("Class", &[Engine::Complete.bytes("Padding", &[])])
        .len();
    for spilt in 1..=5 {
        let world = Engine::Complete.save(
            "Class",
            &[Engine::Complete.bytes("Padding", &vec![7; (1 << 18) + spilt - empty])],
        );
        let stream = join![
            savelens::oodle::compress(&world[..1 << 18]),
            [0x0C, 0x06, 0x07, 0xFF, 0xFF, 0]
        ];
        assert!(savelens::unpack(stream).unwrap() == world);
    }
}

#[test]
fn other_codecs_are_refused_by_name() {
    for (codec, name) in [(12, "Leviathan"), (5, "LZNA"), (11, "BitKnit")] {
        refused(
            Save::open([0x8C, codec, 0, 0, 1, 2, 3]),
            Code::Unsupported,
            name,
        );
    }
    refused(
        Save::open(containers::archive(
            &samples::awkward(),
            Some(5),
            1024,
            <[u8]>::to_vec,
        )),
        Code::Unsupported,
        "LZ4",
    );
    let other = containers::archive(b"not a save at all", Some(3), 1024, generator::zlib);
    refused(Save::open(&other[..]), Code::Unsupported, "not GVAS");
    assert_eq!(savelens::unpack(other).unwrap(), b"not a save at all");
}

#[test]
fn a_palworld_size_that_spells_another_magic_still_opens() {
    for magic in [b"YB\x02\0", b"YB\x07\0", b"YB\x0A\0"] {
        let mut payload = fixture("unreal/ue5.sav");
        payload.resize(u32::from_le_bytes(*magic) as usize, 0);
        let file = containers::palworld(&payload, b"PlZ1");
        assert_eq!(
            Save::open(&file[..]).unwrap().get("/Player/Gold").unwrap(),
            "1250"
        );
        assert!(savelens::unpack(file).unwrap() == payload);
    }
}

#[test]
fn a_stream_whose_content_spells_another_magic_still_opens() {
    for opening in [&b"\0\0\0\x16\0\xFE\xDB\xAC"[..], b"PlZ?", b"CNK0"] {
        let payload = [opening, &[0; 300], b"end"].concat();
        assert_eq!(
            savelens::unpack(savelens::oodle::compress(&payload)).unwrap(),
            payload
        );
    }
}
