//! Chains of wrappers around JSON, made with other code than the crate's.

use std::io::Write;

use base64::{Engine, prelude::BASE64_STANDARD};
use flate2::{Compression, GzBuilder, write::DeflateEncoder};
use md5::{Digest, Md5};
use sha1::Sha1;

use crate::{
    generator::{containers::wrappers::crc32, sized, utf16, word, zlib},
    join,
};

pub fn text(name: &str) -> Vec<u8> {
    format!(r#"{{"gold": 1250, "name": "{name}", "items": ["rope", "lamp", "rope"]}}"#).into()
}

pub fn base64(data: &[u8]) -> Vec<u8> {
    BASE64_STANDARD.encode(data).into()
}

pub fn counted(data: &[u8]) -> Vec<u8> {
    match data.len() {
        length @ ..128 => join![[length as u8], data],
        length => join![[length as u8 | 0x80, (length >> 7) as u8], data],
    }
}

pub fn padded(mut data: Vec<u8>, size: usize) -> Vec<u8> {
    data.resize(size, 0);
    data
}

pub fn named_gzip(data: &[u8]) -> Vec<u8> {
    let builder = GzBuilder::new().filename("farm.data").mtime(1_700_000_000);
    let mut encoder = builder
        .operating_system(3)
        .write(Vec::new(), Compression::default());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

pub fn deflate(data: &[u8]) -> Vec<u8> {
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A zip of named members. The first is stored, the second has its sizes in a descriptor, and any
/// others have them in the extra field of Zip64.
pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let half = |number: usize| (number as u16).to_le_bytes();
    let (mut body, mut directory) = (Vec::new(), Vec::new());
    for (index, &(name, content)) in members.iter().enumerate() {
        let (flags, method, data) = match index {
            0 => (0, 0, content.into()),
            1 => (8, 8, deflate(content)),
            _ => (0, 8, deflate(content)),
        };
        let (packed_size, size) = (word(data.len()), word(content.len()));
        let (mut checks, mut extra) = (join![crc32(content), packed_size, size], Vec::new());
        if index > 1 {
            checks[4..].fill(0xFF);
            extra = join![half(1), half(16), size, [0; 4], packed_size, [0; 4]];
        }
        let opening = join![half(45), half(flags), half(method), word(0x5098_6240)];
        let lengths = join![half(name.len()), half(extra.len())];
        let fields = join![opening, checks, lengths, [0; 10], word(body.len())];
        directory.extend(join![b"PK\x01\x02", half(45), fields, name, extra]);
        let (before, after) = match flags {
            0 => (checks, Vec::new()),
            _ => (vec![0; 12], join![b"PK\x07\x08", checks]),
        };
        let header = join![b"PK\x03\x04", opening, before, lengths, name, extra];
        body.extend(join![header, data, after]);
    }
    let count = half(members.len());
    let end = join![count, count, word(directory.len()), word(body.len())];
    join![body, directory, b"PK\x05\x06", [0; 4], end, half(0)]
}

/// The chains whose document is not that of `text`.
pub fn others(name: &str) -> Vec<(&'static str, Vec<u8>)> {
    let in_json = name.replace('"', "\\\"");
    let keys = counted(b" {\"jump\": \"a,b\"}\n");
    let xml = format!("\u{FEFF}<Save><Name>{name}</Name><Gold>5</Gold></Save>");
    let ini = format!("[Save]\r\nName={name}\r\nGold=5\r\n");
    let big_endian = ini.encode_utf16().flat_map(u16::to_be_bytes).collect();
    vec![
        ("counted", join![counted(&text(&in_json)), keys]),
        ("utf-16", utf16(&xml)),
        ("padding > utf-16", padded(big_endian, 512)),
    ]
}

/// The chains with no compression, whose bytes after an edit are known, each with its name.
pub fn exact(name: &str) -> Vec<(&'static str, Vec<u8>)> {
    let text = text(name);
    let crc = u32::from_le_bytes(crc32(&text));
    let md5 = hex(&Md5::digest(&text));
    let sha1 = hex(&Sha1::digest(&text)).to_uppercase();
    vec![
        ("base64", base64(&text)),
        (
            "tail 1 > base64 > base64",
            join![base64(&base64(&text)), b"\n"],
        ),
        ("padding", padded(text.clone(), 512)),
        ("tail 1", join![text, [0]]),
        ("crc32", join![text, format!("{crc:08x}")]),
        ("tail 2 > sha1", join![text, sha1, b"\r\n"]),
        ("tail 4", join![text, crc32(&text)]),
        ("prefix 9", join![b"Savedata\0", text]),
        ("prefix 8", join![word(10), sized(&text)]),
        ("tail 3 > counted", join![counted(&text), counted(b"v2")]),
        (
            "padding > counted > md5",
            padded(counted(&join![text, md5]), 1024),
        ),
        (
            "padding > prefix 4 > counted",
            padded(join![word(1), counted(&text)], 600),
        ),
    ]
}

pub fn compressed(name: &str) -> Vec<(&'static str, Vec<u8>)> {
    let text = text(name);
    let packed = zlib(&text);
    let sizes = join![word(1), word(16), word(text.len()), word(packed.len())];
    let as_utf8: String = packed.iter().map(|&byte| char::from(byte)).collect();
    vec![
        ("gzip", named_gzip(&text)),
        ("deflate", deflate(&text)),
        ("bytes-as-utf-8 > zlib", as_utf8.into()),
        ("gzip > base64 > zlib", named_gzip(&base64(&packed))),
        (
            "prefix 11 > base64 > prefix 16 > zlib",
            join![b"KLEI     1D", base64(&join![sizes, packed])],
        ),
    ]
}

/// The files of `fixtures/chains/`.
pub fn fixtures() -> Vec<(String, Vec<u8>)> {
    let named = |(chain, file): (&str, Vec<u8>)| {
        (
            format!("chains/{}.sav", chain.replace(" > ", "_").replace(' ', "-")),
            file,
        )
    };
    let members: [(_, &[u8]); 3] = [("a", b"stored"), ("b", &[7; 90]), ("c", &text("Ann"))];
    let zip = vec![("zip", zip(&members))];
    [exact("Ann"), compressed("Ann"), others("Ann"), zip]
        .concat()
        .into_iter()
        .map(named)
        .collect()
}
