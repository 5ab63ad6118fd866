//! Saves in several sections, further objects after a list, and damage among a game's own records.

use savelens::{Code, Options, Payload, Save};

use super::inflated;
use crate::{
    generator::{
        containers::sections::*,
        sized,
        unreal::{Engine, list, string},
        word,
    },
    join,
    support::*,
};

const TAG: &[u8] = &[0xC1, 0x83, 0x2A, 0x9E];

fn number(bytes: &[u8], at: usize) -> usize {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize
}

/// The content of one-block archives that fill `bytes`, whose headers have `header` bytes.
fn content_of_run(mut bytes: &[u8], header: usize) -> Vec<u8> {
    let mut content = Vec::new();
    while !bytes.is_empty() {
        assert!(bytes.starts_with(TAG));
        let (data, length) = inflated(&bytes[header..], false).unwrap();
        content.extend(data);
        bytes = &bytes[header + length..];
    }
    content
}

/// Unpacks the frames of Return to Moria by their lengths, each of which has to be right.
fn content_of_frames(mut frames: &[u8]) -> Vec<u8> {
    let mut content = Vec::new();
    while !frames.is_empty() {
        let (version, length) = (number(frames, 4) >> 31, number(frames, 4) & 0x7FFF_FFFF);
        let mut inside = &frames[8..8 + length][version..];
        if frames.starts_with(b"CSDC") || frames.starts_with(b"WSGD") {
            assert_eq!(number(inside, 0), inside.len() - 4);
            inside = &inside[4..];
        }
        match &frames[..4] {
            b"CSDC" => content.extend(content_of_run(inside, 48)),
            b"SGUO" => {}
            _ => content.extend(content_of_frames(inside)),
        }
        frames = &frames[8 + length..];
    }
    content
}

fn content_of_moria(file: &[u8]) -> Vec<u8> {
    content_of_frames(&file[memchr::memmem::find(file, b"MSAV").unwrap()..])
}

/// `payload` with noise in its second half, so that it packs to another size.
fn with_noise(mut payload: Vec<u8>) -> Vec<u8> {
    let half = payload.len() / 2;
    fastrand::Rng::with_seed(1).fill(&mut payload[half..][..half / 2]);
    payload
}

#[test]
fn every_section_is_unpacked_and_what_is_left_out_is_said() {
    let data = [5; 400];
    let file = moria(&data);
    let payload = Payload::of(&file[..], &Options::default()).unwrap();
    assert_eq!(payload.bytes, moria_sections(&data).concat());
    assert!(payload.warnings[0].contains("3 parts") && payload.warnings[0].contains(", 413 bytes"));
    assert!(payload.warnings[1].contains("are left out"));
    let plain = Payload::of(fixture("wrappers/zlib.sav"), &Options::default());
    assert!(plain.unwrap().warnings.is_empty());

    let changed = with_noise(payload.bytes);
    assert_eq!(
        content_of_moria(&savelens::pack(&file[..], &changed[..]).unwrap()),
        changed
    );
    let shorter = savelens::pack(file, &changed[1..]);
    refused(shorter, Code::InvalidValue, "keep their sizes");
}

#[test]
fn a_list_in_a_later_section_is_edited_and_the_frames_follow() {
    let mut save = open("wrappers/sections.sav");
    save.set("/Nar/Health", "123456789").unwrap();
    let expected = moria_sections(&moria_character(123_456_789)).concat();
    assert_eq!(content_of_moria(&save.to_bytes().unwrap()), expected);
}

#[test]
fn an_unreal_3_save_is_called_compressed_and_is_unpacked() {
    let names = b"a table of names ".repeat(20);
    let file = unreal_3(&[&names, &[1; 900]]);
    refused(
        Save::open(&file[..]),
        Code::Unsupported,
        "compressed data (several-chunked-ue3-zlib)",
    );
    let payload = savelens::unpack(&file[..]).unwrap();
    assert_eq!(payload, join![names, [1; 900]]);

    let changed = with_noise(payload);
    let packed = savelens::pack(file, &changed[..]).unwrap();
    let first = memchr::memmem::find(&packed, TAG).unwrap();
    let (first, second) = packed[first..].split_at(number(&packed, first - 4));
    assert_eq!(number(second, 0), second.len() - 4);
    let content = [first, &second[4..]].map(|run| content_of_run(run, 24));
    assert_eq!(content.concat(), changed);

    let mut noise = [0; 600];
    fastrand::Rng::with_seed(2).fill(&mut noise);
    let other_codec = unreal_3_archive(&[0; 900], &noise);
    refused(Save::open(other_codec), Code::Unsupported, "not encrypted");
    let big_endian = join![word(1), [0x9E, 0x2A, 0x83, 0xC1, 0, 2, 0, 0], noise];
    refused(Save::open(big_endian), Code::Unsupported, "big-endian");
}

#[test]
fn further_objects_are_whole_and_may_grow() {
    let mut save = open("wrappers/further-objects.sav");
    let (info, check) = (save.info(), save.check().unwrap());
    assert!(info.warnings.is_empty() && info.cautions.is_empty() && info.undecoded_bytes == 0);
    assert_eq!(check.understood_bytes, check.total_bytes);
    save.set("/$trailer/List/Level", r#""A longer name""#)
        .unwrap();
    assert!(save.to_bytes().unwrap() == further_objects("A longer name"));
    save.remove("/$trailer/List/Level").unwrap();
    refused(
        save.remove("/$trailer/List/Notes"),
        Code::Unsupported,
        "at least one",
    );
}

#[test]
fn a_zeroed_lz4_block_is_damage_and_not_the_games_own_records() {
    let engine = Engine::Classic;
    let actor = |number: i32| {
        let properties = list(&[engine.int("Health", number * 7919)]);
        join![string(&format!("Actor_{number}")), sized(&properties)]
    };
    let table: Vec<u8> = (0..200).flat_map(actor).collect();
    let block = lz4_flex::block::compress(&table);
    let sizes = join![word(table.len()), word(block.len())];
    let mut file = join![word(1), string("Village"), sizes, block, table[..2000]];
    assert!(!Save::open(&file[..]).unwrap().info().damaged);
    file[block.len() / 2..][..200].fill(0);
    let save = Save::open(file).unwrap();
    assert!(
        save.damage()
            .unwrap()
            .message
            .contains("LZ4 block is damaged")
    );
    assert!(save.info().read_only.is_some());
    assert_eq!(get(&save, "/Actor_1/Health"), 7919);
}

#[test]
#[ignore = "needs the corpus"]
fn real_saves_in_sections_are_unpacked_whole_and_packed_again() {
    let real = |name: &str| crate::shared::corpus(&format!("unreal-more/{name}"));
    for name in ["ue4.27_moria-character.sav", "ue4.27_moria-world.sav"] {
        let file = real(name);
        let mut payload = savelens::unpack(&file[..]).unwrap();
        assert!(payload == content_of_moria(&file), "{name}");
        // Late in each section: the time, a property's text, and the data.
        for at in [45, 86, payload.len() - 3] {
            payload[at] ^= 1;
        }
        let packed = savelens::pack(file, &payload[..]).unwrap();
        assert!(content_of_moria(&packed) == payload, "{name}");
    }
    let dishonored = savelens::unpack(real("ue3_dishonored-autosave0.sav")).unwrap();
    assert_eq!(dishonored.len(), 247_298);
    let talos = Save::open(real("ue5.2_talos2-savedata1.sav")).unwrap();
    assert!(talos.info().warnings.is_empty() && talos.check().unwrap().undecoded_bytes == 0);
}

#[test]
fn gothic_is_whole_and_its_offset_and_sizes_follow_an_edit() {
    let mut save = open("wrappers/gothic.sav");
    assert!(save.info().warnings.is_empty() && save.info().cautions.is_empty());
    assert_eq!(save.check().unwrap().undecoded_bytes, 0);
    assert_eq!(get(&save, "/$header/className"), "/Script/Sample.Game");
    save.set("/Name", r#""A much longer name""#).unwrap();
    save.set("/$prefix/List/Title", r#""Day 100, at noon""#)
        .unwrap();
    let expected = gothic(
        "Day 100, at noon",
        "A much longer name",
        savelens::oodle::compress,
    );
    assert!(save.to_bytes().unwrap() == expected);
}

#[test]
fn a_world_of_return_to_moria_shows_its_settings_and_keeps_the_rest() {
    let file = moria(&[5; 400]);
    let mut save = Save::open(&file[..]).unwrap();
    assert_eq!(
        get(&save, "/$header/settings/[key=SG_WN]/value"),
        "Deep Hall"
    );
    assert_eq!(get(&save, "/$header/settings/[key=SG_WS]/value"), 4242);
    assert!(
        save.info().warnings[0]
            .message
            .contains("opens in part: 413 bytes")
    );
    assert!(save.set("/$header/settings/1/value", "1").is_err());
    let again = savelens::write(savelens::parse(&file).unwrap().as_bytes()).unwrap();
    assert_eq!(content_of_moria(&again), content_of_moria(&file));
}
