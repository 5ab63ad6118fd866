//! A save is written back in the container that it came in.

use savelens::{Code, Save};

use crate::{
    generator::{self, containers, samples, sized, unreal::Engine, word},
    join,
    support::*,
    wrappers::inflated,
};

#[test]
fn an_edited_file_is_what_the_container_makes_of_the_edited_payload() {
    let mut plain = open("unreal/ue4.sav");
    plain
        .set("/SlotName", &format!("\"{}\"", "long ".repeat(100)))
        .unwrap();
    let payload = plain.to_bytes().unwrap();
    let kraken = savelens::oodle::compress;
    // Compressors differ, so the crate's own stream is used once another library has read it.
    let zlib = |data: &[u8]| {
        let stream = savelens::pack(generator::zlib(&[0; 999]), data).unwrap();
        assert_eq!(
            inflated(&stream, false),
            Some((data.to_vec(), stream.len()))
        );
        stream
    };
    let palworld = |magic| containers::palworld_with(&payload, magic, zlib);
    let cases = [
        (
            "archive-v1-zlib",
            "chunked-v1-zlib",
            containers::archive(&payload, None, 256, zlib),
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
            palworld(b"PlZ2"),
        ),
        ("palworld-plm", "palworld-plm", palworld(b"PlM1")),
        (
            "palworld-cnk",
            "palworld-cnk-plz",
            join![word(payload.len()), word(0), b"CNK0", palworld(b"PlZ1")],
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
        assert!(
            savelens::pack(save.original(), &payload[..]).unwrap() == expected,
            "{name}"
        );
    }
}

/// Stores a block as Oodle does, which our own encoder would not do with text.
fn stored_by_oodle(block: &[u8]) -> Vec<u8> {
    join![[0xCC, 6], block]
}

#[test]
fn an_edit_compresses_only_its_own_block_again() {
    const SIZE: usize = 512;
    type Compress<'a> = &'a dyn Fn(&[u8]) -> Vec<u8>;
    type Wrap<'a> = &'a dyn Fn(&[u8], Compress) -> Vec<u8>;
    let engine = Engine::Classic;
    let text = |mark: &str| format!("{}{mark}{}", "early ".repeat(400), "late ".repeat(400));
    let save = |mark: &str| engine.save("/Script/Sample.Save", &[engine.str("Text", &text(mark))]);
    let v1: Wrap = &|data, compress| containers::archive(data, None, SIZE, compress);
    let v2: Wrap = &|data, compress| containers::archive(data, Some(2), SIZE, compress);
    let end_to_end: Wrap = &|data, compress| {
        let archives = data.chunks(2 * SIZE).map(|part| v2(part, compress));
        archives.flatten().collect()
    };
    let blocks: Wrap = &|data, compress| containers::blocks_with(data, SIZE, compress);
    let several: Wrap =
        &|data, compress| join![sized(&v2(&save("-"), compress)), sized(&v2(data, compress))];
    let nested: Wrap = &|data, compress| {
        engine.save(
            "/Script/Sample.Outer",
            &[engine.bytes("Inner", &v2(data, compress))],
        )
    };
    let ours_if_edited = |block: &[u8]| match block.contains(&b'#') {
        true => savelens::oodle::compress(block),
        false => stored_by_oodle(block),
    };
    for (index, wrap) in [v1, v2, end_to_end, blocks, several, nested]
        .iter()
        .enumerate()
    {
        let mut opened = Save::open(wrap(&save("?"), &stored_by_oodle)).unwrap();
        let path = ["/Text", "/Save#2/Text", "/Inner/Text"][index.saturating_sub(3)];
        opened.set(path, &format!("\"{}\"", text("#"))).unwrap();
        let expected = wrap(&save("#"), &ours_if_edited);
        assert!(opened.to_bytes().unwrap() == expected, "{index}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn real_archives_keep_the_games_own_blocks() {
    for name in [
        "unreal-more/ue5_gothic1remake-start.sav",
        "unreal-more/ue4.27_moria-world.sav",
        "manor-lords/spec-container/saveGame_1.sav",
    ] {
        let file = corpus(name);
        let payload = savelens::unpack(&file[..]).unwrap();
        assert!(
            savelens::pack(&file[..], payload).unwrap() == file,
            "{name}"
        );
    }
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
            Some(0),
            1024,
            <[u8]>::to_vec,
        )),
        Code::Unsupported,
        "a codec of the game's own",
    );
    let other = containers::archive(b"not a save at all", Some(3), 1024, generator::zlib);
    refused(Save::open(&other[..]), Code::Unsupported, "not GVAS");
    assert_eq!(savelens::unpack(&other[..]).unwrap(), b"not a save at all");
    let packed = savelens::pack(other, b"nor is this").unwrap();
    assert_eq!(savelens::unpack(packed).unwrap(), b"nor is this");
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

#[test]
fn a_payload_goes_back_into_every_unreal_container_or_is_refused() {
    for name in [
        "state-of-decay-2/SaveUser.sav",
        "manor-lords/saveGame_0.sav",
    ] {
        let payload = savelens::unpack(fixture(name)).unwrap();
        let packed = savelens::pack(fixture(name), &payload[..]).unwrap();
        assert!(savelens::unpack(packed).unwrap() == payload, "{name}");
        let cut = savelens::pack(fixture(name), &payload[..payload.len() / 2]);
        refused(cut, Code::InvalidValue, "does not fit this save");
    }
    let other = savelens::pack(fixture("containers/palworld-plz.sav"), b"not a save");
    refused(other, Code::InvalidValue, "does not fit this save");
}

#[test]
fn a_part_of_a_palworld_world_is_called_a_part() {
    let world = fixture("containers/palworld-plz.sav");
    let (first, second) = world.split_at(world.len() / 2);
    let part = |data: &[u8]| join![word(0x1234_5678), word(2), b"CNK0", data];
    refused(
        Save::open(part(first)),
        Code::Unsupported,
        "first of 2 parts",
    );
    refused(Save::open(part(second)), Code::Unsupported, "a later part");

    let mut joined = Save::open(part(&world)).unwrap();
    assert_eq!(get(&joined, "/Player/Gold"), 1250);
    assert!(!joined.info().damaged);
    refused(
        joined.set("/Player/Gold", "1"),
        Code::ReadOnly,
        "joined from",
    );
    let document = joined.to_json().unwrap();
    refused(
        savelens::write(document.as_bytes()),
        Code::ReadOnly,
        "joined from",
    );
}
