//! A function for each fuzz target. Each holds its input to one parser by that parser's magic, so
//! that mutations are not spent on being refused at the door.

#[path = "../tests/support/exercise.rs"]
mod exercise;

pub use exercise::{document, lzss};
use savelens::Save;

const PROGRESS: &[u8] = include_bytes!("../fixtures/tears-of-the-kingdom/progress.sav");
const PACK: &[u8] = include_bytes!("../fixtures/companions/ZsDic.pack.zs");
const ADVENTURE: &[u8] = include_bytes!("../fixtures/unreal/ue5.sav");
const NESTED: &[u8] = include_bytes!("../fixtures/wrappers/nested-zlib.sav");
const ZLIB: &[u8] = include_bytes!("../fixtures/wrappers/zlib.sav");
const LAID_OUT: [&[u8]; 3] = [
    include_bytes!("../fixtures/layouts/workshop.sav"),
    include_bytes!("../fixtures/layouts/pokemon-red.sav"),
    include_bytes!("../fixtures/layouts/a-link-to-the-past.sav"),
];
const ZLIB_PREFIX: usize = 12;
const ARCHIVE: &[u8] = &[0xC1, 0x83, 0x2A, 0x9E];

fn save_with(input: &[u8], magic: &[u8], within: usize) {
    if input
        .windows(magic.len())
        .take(within + 1)
        .any(|window| window == magic)
    {
        exercise::save(input);
    }
}

pub fn oodle(input: &[u8]) {
    exercise::oodle_stream(input);
    exercise::oodle_round_trip(input);
}

pub fn unreal(input: &[u8]) {
    save_with(input, b"GVAS", 32);
}

/// Headers by their shape, checksums, several saves in one file and the scan for lists. None of
/// them has a magic, but all need a type name.
pub fn wrappers(input: &[u8]) {
    save_with(input, b"Property\0", input.len());
}

/// Chains of wrappers, which have no magic, and opening as bytes, which takes any file.
pub fn chains(input: &[u8]) {
    exercise::save(input);
    let mut options = savelens::Options::default();
    options.as_bytes = true;
    let save = Save::open_with(input, &options).expect("any file opens as bytes");
    assert!(save.to_bytes().is_ok_and(|file| file == input));
}

/// zlib, gzip and LZ4 behind a prefix, which have no magic to hold the input to.
pub fn stream(input: &[u8]) {
    exercise::save(input);
}

/// The content of a byte array, as it is and compressed, since mutations seldom survive zlib.
pub fn nested(input: &[u8]) {
    let compressed = savelens::pack(ZLIB, input).unwrap_or_default();
    let stream = compressed.get(ZLIB_PREFIX..).unwrap_or_default();
    for bytes in [input, stream] {
        let mut save = Save::open(NESTED).unwrap();
        if save.set_bytes("/Data", bytes).is_ok() {
            exercise::save(&save.to_bytes().unwrap());
        }
    }
}

pub fn yaz0(input: &[u8]) {
    save_with(input, b"Yaz0", 0);
}

pub fn lens(input: &[u8]) {
    let mut save = Save::open(ADVENTURE).unwrap();
    if save.attach(input).is_err() {
        return;
    }
    drop((save.lenses(), save.fields(), save.layers(), save.report()));
    for action in save.overview().actions {
        drop(save.run(&action.id, None));
    }
    save.to_bytes().unwrap();
}

/// A lens, and after a NUL some bytes that are laid over the end of each save by XOR.
pub fn layouts(input: &[u8]) {
    let mut parts = input.splitn(2, |&byte| byte == 0);
    let (lens, noise) = (parts.next().unwrap_or_default(), parts.next());
    for file in LAID_OUT {
        let mut file = file.to_vec();
        for (byte, noise) in file.iter_mut().rev().zip(noise.unwrap_or_default()) {
            *byte ^= noise;
        }
        exercise::laid_out(&file, lens);
    }
}

/// Whatever edits are accepted can be written.
pub fn patch(input: &[u8]) {
    let mut save = Save::open(ADVENTURE).unwrap();
    if let Ok(edits) = savelens::Edit::parse_list(input)
        && save.apply(&edits).is_ok()
    {
        save.to_bytes().unwrap();
    }
}

pub fn archive(input: &[u8]) {
    save_with(input, ARCHIVE, 16);
}

pub fn blocks(input: &[u8]) {
    save_with(input, ARCHIVE, 0);
}

pub fn palworld(input: &[u8]) {
    save_with(input, b"Pl", 20);
}

pub fn dayton(input: &[u8]) {
    save_with(input, b"DaytonSave", 128);
}

pub fn scimitar(input: &[u8]) {
    save_with(input, &[0xAC, 0xDB, 0xFE], 4);
}

pub fn gamedata(input: &[u8]) {
    save_with(input, &[4, 3, 2, 1], 0);
}

pub fn byml(input: &[u8]) {
    exercise::save(input);
    exercise::companion(PROGRESS, PACK, input);
}

pub fn sarc(input: &[u8]) {
    let mut options = savelens::Options::default();
    options.companions.push(input.into());
    drop(Save::open_with(
        &include_bytes!("../fixtures/companions/GameDataList.byml.zs")[..],
        &options,
    ));
}

pub fn icarus(input: &[u8]) {
    save_with(input, b"{", 4);
    save_with(input, b"[", 4);
}

pub fn xml(input: &[u8]) {
    save_with(input, b"<", 4);
}

pub fn ini(input: &[u8]) {
    save_with(input, b"=", input.len());
}

pub fn nbt(input: &[u8]) {
    save_with(input, &[10, 0, 0], 0);
}

pub fn nrbf(input: &[u8]) {
    let header = [0, 1, 0, 0, 0, 255, 255, 255, 255, 1, 0, 0, 0, 0, 0, 0, 0];
    save_with(input, &header, 0);
}

pub fn names(input: &[u8]) {
    drop(Save::open(input));
    exercise::companion(PROGRESS, PACK, input);
}
