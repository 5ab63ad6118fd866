//! Says what a file seems to be, where it is no save that opens.

use memchr::memmem;

use super::{container, is_text, name_list, scimitar, unreal};
use crate::{
    bytes::{Error, error, hex, u32_at},
    codec::text::from_utf16le,
};

struct Signature {
    start: &'static [u8],
    name: &'static str,
}

const fn signature(start: &'static [u8], name: &'static str) -> Signature {
    Signature { start, name }
}

const SQLITE: &[u8] = b"SQLite format";
const ZIP: &[u8] = b"PK\x03\x04";
const OTHER_FILES: &[Signature] = &[
    signature(b"\x89PNG", "a PNG picture"),
    signature(b"\xFF\xD8\xFF", "a JPEG picture"),
    signature(b"GIF8", "a GIF picture"),
    signature(b"RIFF", "a picture or a recording"),
    signature(b"%PDF", "a PDF document"),
    signature(b"MZ", "a Windows program"),
    signature(SQLITE, "an SQLite database"),
];
const ARCHIVES: &[Signature] = &[
    signature(ZIP, "zip"),
    signature(b"7z\xBC\xAF", "7z"),
    signature(b"Rar!", "RAR"),
];
const GZIP: &[u8] = b"\x1F\x8B";
const MAGICS: &[&[u8]] = &[b"GVAS", &[4, 3, 2, 1], &[22, 0, 0, 0, 0xAC, 0xDB, 0xFE, 0]];
const SAMPLE_BYTES: usize = 4096;
const SHOWN_BYTES: usize = 16;

fn name_in(table: &[Signature], file: &[u8]) -> Option<&'static str> {
    let found = table.iter().find(|known| file.starts_with(known.start))?;
    Some(found.name)
}

/// Whether a file is of a known kind in which no save is to be looked for.
pub fn is_other_kind(file: &[u8]) -> bool {
    name_in(OTHER_FILES, file).is_some()
        || name_in(ARCHIVES, file).is_some()
        || unsupported_system(file).is_some()
}

/// The refusal of a save system that is known, and is not read.
pub fn unsupported_system(file: &[u8]) -> Option<Error> {
    if let Some(refusal) = ubisoft_connect(file) {
        return Some(refusal);
    }
    let system = if is_gunfire(file) {
        "Gunfire Games' archive format (Remnant, Darksiders III), which keeps its names in a table"
    } else if is_spud(file) {
        "the format of the SPUD plugin, which stores no property tags"
    } else {
        return None;
    };
    Some(error!(
        Unsupported,
        "this is an Unreal save in {system}; that format is not supported"
    ))
}

/// Ubisoft Connect's `1.save`: the size of a header, a zero, a name in UTF-16, and the game's data.
fn ubisoft_connect(file: &[u8]) -> Option<Error> {
    const NAME_BYTES: usize = 512;
    let (Some(size @ (516 | 548)), Some(0)) = (u32_at(file, 0), u32_at(file, 4)) else {
        return None;
    };
    let body_at = size as usize + size_of::<u32>();
    let body = file.get(body_at..).filter(|body| !body.is_empty())?;
    let field = from_utf16le(&file[body_at - NAME_BYTES..body_at]);
    let name = field.split('\0').next()?;
    if name.is_empty() || name.contains(char::is_control) {
        return None;
    }
    let advice = if scimitar::recognises(body) {
        format!(
            "the game's own file follows its first {body_at} bytes, and opens once those are cut \
             off"
        )
    } else {
        "its content is not supported, and it is not damaged. Brotherhood's saves that open are \
         in Saved Games\\Assassin's Creed Brotherhood\\SAVES"
            .into()
    };
    Some(error!(
        Unsupported,
        "this is a Ubisoft Connect save named \"{name}\"; {advice}"
    ))
}

/// A CRC-32, the total size and a small version. Then come two or three numbers and a class path,
/// or in Remnant II chunked archives, whose content the size then counts.
fn is_gunfire(file: &[u8]) -> bool {
    const SIZE_AT: usize = 4;
    const VERSION_AT: usize = 8;
    const ARCHIVES_AT: usize = 12;
    const CLASS_PATHS_AT: [usize; 2] = [24, 28];
    let (Some(size), Some(1..=32)) = (u32_at(file, SIZE_AT), u32_at(file, VERSION_AT)) else {
        return false;
    };
    let has_at = |at: usize, wanted: &[u8]| file.get(at..at + wanted.len()) == Some(wanted);
    if size as usize == file.len() {
        return CLASS_PATHS_AT.iter().any(|&at| has_at(at, b"/Game/"));
    }
    // The content is a count, which the size leaves out, and then the file after its three words.
    let unpacked = container::declared_size(&file[ARCHIVES_AT..]);
    unpacked > 0 && unpacked + (ARCHIVES_AT - size_of::<u32>()) as u64 == u64::from(size)
}

/// A chunk called `SAVE` that fills the file, and starts with one called `INFO`.
fn is_spud(file: &[u8]) -> bool {
    const CONTENT_AT: usize = 8;
    file.starts_with(b"SAVE")
        && file
            .get(CONTENT_AT..)
            .is_some_and(|rest| rest.starts_with(b"INFO"))
}

/// The refusal of a container whose content is nothing that opens.
pub fn explain_content(file: &[u8], container: &str, content: &[u8]) -> Error {
    if file.starts_with(GZIP) && !unreal::is_likely(content) {
        return error!(
            Unrecognised,
            "this is a gzip archive, and no format reads what it holds. If you packed it, extract \
             it and open the save inside; if the game did, it can be opened as bytes"
        );
    }
    error!(
        Unsupported,
        "this is compressed data ({container}) whose content is not GVAS but a format of the \
         game's own, with no property lists; it can still be unpacked"
    )
}

fn extract_it(archive: &str) -> Error {
    error!(
        Unrecognised,
        "this is a {archive} archive; extract it and open the save inside"
    )
}

pub fn explain(file: &[u8]) -> Error {
    if file.is_empty() {
        error!(
            Unrecognised,
            "the file is empty; copy it again with the game closed, or use a backup"
        )
    } else if file.iter().all(|&byte| byte == 0) {
        error!(
            Unrecognised,
            "the file is all zeros ({} bytes), as an unused slot or an interrupted write leaves \
             it; use another slot or a backup",
            file.len()
        )
    } else if let Some(magic) = MAGICS.iter().find(|magic| magic.starts_with(file)) {
        error!(
            Truncated,
            "the file is cut off within its first bytes: more than {} are missing",
            magic.len() - file.len()
        )
    } else if file.starts_with(SQLITE) {
        error!(
            Unrecognised,
            "this is an SQLite database, which Savelens does not read; any SQLite tool opens it"
        )
    } else if is_renpy(file) {
        error!(
            Unrecognised,
            "this is a Ren'Py save: a zip archive whose game state is a Python pickle, which \
             Savelens does not read"
        )
    } else if let Some(name) = name_in(OTHER_FILES, file) {
        error!(Unrecognised, "this is {name}, not a save")
    } else if file.starts_with(ZIP) {
        error!(
            Unrecognised,
            "this is a zip archive; extract it and open the save inside. If the game wrote the \
             zip itself, it can be opened as bytes"
        )
    } else if let Some(name) = name_in(ARCHIVES, file) {
        extract_it(name)
    } else if file.starts_with(GZIP) {
        extract_it("gzip")
    } else if is_game_pass_index(file) {
        error!(
            Unrecognised,
            "this is a Game Pass container index, which only lists saves; drop the whole wgs \
             folder, or give it to `savelens list`"
        )
    } else if is_breath_of_the_wild(file) {
        error!(
            Unsupported,
            "this is a Breath of the Wild save; it has the file names of Tears of the Kingdom but \
             another format"
        )
    } else if container::has_big_endian_unreal_3(file, SAMPLE_BYTES) {
        error!(
            Unsupported,
            "this is an Unreal 3 save that is compressed, and not encrypted, but big-endian, which \
             is not supported"
        )
    } else if name_list::recognises(file) {
        error!(
            Companion,
            "this is a text file that reads as a list of names, not a save; open it together with \
             the save whose flags it names"
        )
    } else if is_text(file) {
        error!(Unrecognised, "this is a text file, not a save")
    } else {
        error!(
            Unrecognised,
            "this is no known kind of save; {}. Its first bytes are {}. {}",
            what_was_found(file),
            hex(&file[..file.len().min(SHOWN_BYTES)], " "),
            if is_noise(file) {
                "Opening it as bytes will not help"
            } else {
                "It can still be opened as bytes"
            }
        )
    }
}

fn what_was_found(file: &[u8]) -> String {
    if unreal::is_likely(file) {
        "it has the names of Unreal property types in the clear, but no whole list of properties, \
         so it is cut off or in a game's own form"
            .into()
    } else if is_noise(file) {
        "it looks encrypted, or compressed in an unknown way".into()
    } else if let Some(text) = readable_text(file) {
        format!("it has readable text, such as \"{text}\", in a format that is not supported")
    } else {
        "it holds plain binary data in a format that is not supported".into()
    }
}

/// The first run of characters that is too long for chance.
fn readable_text(file: &[u8]) -> Option<&str> {
    const SHORTEST: usize = 10;
    const SHOWN: usize = 40;
    let is_readable = |byte: &u8| byte.is_ascii_alphanumeric() || b" _./".contains(byte);
    let mut runs = file[..file.len().min(SAMPLE_BYTES)].split(|byte| !is_readable(byte));
    let run = runs.find(|run| run.len() >= SHORTEST)?;
    str::from_utf8(&run[..run.len().min(SHOWN)]).ok()
}

/// A zip's list of members is at its end.
fn is_renpy(file: &[u8]) -> bool {
    let ending = &file[file.len().saturating_sub(SAMPLE_BYTES)..];
    file.starts_with(ZIP) && memmem::find(ending, b"renpy_version").is_some()
}

/// After a version come a word of all ones and the number 1, in either byte order.
fn is_breath_of_the_wild(file: &[u8]) -> bool {
    u32_at(file, 4) == Some(u32::MAX) && matches!(u32_at(file, 8), Some(1 | 0x0100_0000))
}

fn is_game_pass_index(file: &[u8]) -> bool {
    const BLOB_LIST_VERSION: u32 = 4;
    const BLOB_LIST_HEADER: u64 = 8;
    const BLOB_BYTES: u64 = 160;
    const PACKAGE_NAME_REACH: usize = 512;
    let (Some(version), Some(count)) = (u32_at(file, 0), u32_at(file, 4)) else {
        return false;
    };
    if version == BLOB_LIST_VERSION {
        return count > 0 && file.len() as u64 == BLOB_LIST_HEADER + BLOB_BYTES * u64::from(count);
    }
    // containers.index soon names its package in UTF-16, as "Publisher.Game_id!App".
    let opening = &file[..file.len().min(PACKAGE_NAME_REACH)];
    let has = |mark: &[u8]| memmem::find(opening, mark).is_some();
    (5..=32).contains(&version) && count <= u16::MAX.into() && has(b"_\0") && has(b"!\0")
}

/// Whether no byte value is much more frequent than it would be by chance.
pub fn is_noise(bytes: &[u8]) -> bool {
    const VALUES: usize = 256;
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let mut counts = [0; VALUES];
    for &byte in sample {
        counts[usize::from(byte)] += 1;
    }
    let too_often = 8 + 4 * sample.len() / VALUES;
    sample.len() >= VALUES && counts.iter().all(|&count| count < too_often)
}
