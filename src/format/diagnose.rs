//! Says what a file seems to be, once no format has claimed it.

use memchr::memmem;

use super::{is_text, name_list};
use crate::bytes::{Error, error, hex, u32_at};

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"\x89PNG", "a PNG picture"),
    (b"\xFF\xD8\xFF", "a JPEG picture"),
    (b"GIF8", "a GIF picture"),
    (b"RIFF", "a picture or a recording"),
    (b"%PDF", "a PDF document"),
    (b"MZ", "a Windows program"),
    (b"SQLite format", "an SQLite database"),
];
const ARCHIVES: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "zip"),
    (b"7z\xBC\xAF", "7z"),
    (b"Rar!", "RAR"),
    (b"\x1F\x8B", "gzip"),
];
const MAGICS: &[&[u8]] = &[b"GVAS", &[4, 3, 2, 1], &[22, 0, 0, 0, 0xAC, 0xDB, 0xFE, 0]];

pub fn explain(file: &[u8]) -> Error {
    let named = |table: &[(&[u8], &'static str)]| {
        table
            .iter()
            .find(|(start, _)| file.starts_with(start))
            .map(|(_, name)| *name)
    };
    if file.is_empty() {
        error!(
            Unrecognised,
            "the file is empty; copy it again with the game closed, or use a backup"
        )
    } else if file.iter().all(|&byte| byte == 0) {
        error!(
            Unrecognised,
            "the file is all zeros ({} bytes), as an unused slot or an interrupted write leaves it; use another slot or a backup",
            file.len()
        )
    } else if let Some(magic) = MAGICS.iter().find(|magic| magic.starts_with(file)) {
        error!(
            Truncated,
            "the file is cut off within its first bytes: more than {} are missing",
            magic.len() - file.len()
        )
    } else if let Some(name) = named(SIGNATURES) {
        error!(Unrecognised, "this is {name}, not a save")
    } else if let Some(name) = named(ARCHIVES) {
        error!(
            Unrecognised,
            "this is a {name} archive; extract it and open the save inside"
        )
    } else if is_game_pass_index(file) {
        error!(
            Unrecognised,
            "this is a Game Pass container index, which only lists saves; open the files near it whose names are 32 hex digits"
        )
    } else if matches!(
        file.get(4..12),
        Some([255, 255, 255, 255, 1, 0, 0, 0] | [255, 255, 255, 255, 0, 0, 0, 1])
    ) {
        error!(
            Unsupported,
            "this is a Breath of the Wild save; it has the file names of Tears of the Kingdom but another format"
        )
    } else if name_list::recognises(file) {
        error!(
            Companion,
            "this is a text file that reads as a list of names, not a save; open it together with the save whose flags it names"
        )
    } else if is_text(file) {
        error!(Unrecognised, "this is a text file, not a save")
    } else {
        let guess = if is_noise(file) {
            "it looks encrypted, or compressed in an unknown way"
        } else {
            "it may be encrypted, or of a game that is not supported"
        };
        error!(
            Unrecognised,
            "this is no known kind of save; {guess}. Its first bytes are {}",
            hex(&file[..file.len().min(16)], " ")
        )
    }
}

fn is_game_pass_index(file: &[u8]) -> bool {
    const ENTRY_BYTES: u64 = 160;
    let (Some(version), Some(count)) = (u32_at(file, 0), u32_at(file, 4)) else {
        return false;
    };
    let is_blob_list =
        version == 4 && count > 0 && file.len() as u64 == 8 + ENTRY_BYTES * u64::from(count);
    // containers.index soon names its package in UTF-16, as "Publisher.Game_id!App".
    let opening = &file[..file.len().min(512)];
    let names_package = [b"_\0", b"!\0"]
        .iter()
        .all(|mark| memmem::find(opening, *mark).is_some());
    is_blob_list || ((5..=32).contains(&version) && count < 1 << 16 && names_package)
}

/// Whether nearly every byte value occurs, and none often.
fn is_noise(file: &[u8]) -> bool {
    let sample = &file[..file.len().min(4096)];
    let mut counts = [0; 256];
    sample
        .iter()
        .for_each(|&byte| counts[usize::from(byte)] += 1);
    sample.len() >= 256 && counts.iter().all(|&count| count < 8 + sample.len() / 64)
}
