//! A function for each fuzz target. Each holds its input to one parser by that parser's magic, so that
//! mutations are not spent on being refused at the door.

#[path = "../tests/support/exercise.rs"]
mod exercise;

pub use exercise::{document, lzss};

const PROGRESS: &[u8] = include_bytes!("../fixtures/tears-of-the-kingdom/progress.sav");
const PACK: &[u8] = include_bytes!("../fixtures/companions/ZsDic.pack.zs");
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
    drop(savelens::Save::open_with(
        &include_bytes!("../fixtures/companions/GameDataList.byml.zs")[..],
        &options,
    ));
}

pub fn icarus(input: &[u8]) {
    save_with(input, b"{", 4);
}

pub fn names(input: &[u8]) {
    drop(savelens::Save::open(input));
    exercise::companion(PROGRESS, PACK, input);
}
