//! Chains of wrappers around JSON, made with other code than the crate's.

use std::io::Write;

use base64::{Engine, prelude::BASE64_STANDARD};
use flate2::{Compression, GzBuilder, write::DeflateEncoder};
use md5::{Digest, Md5};

use crate::{
    generator::{containers::wrappers::crc32, sized, word, zlib},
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

/// The chains with no compression, whose bytes after an edit are known, each with its name.
pub fn exact(name: &str) -> Vec<(&'static str, Vec<u8>)> {
    let text = text(name);
    let crc = u32::from_le_bytes(crc32(&text));
    let md5: String = Md5::digest(&text)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect();
    vec![
        ("base64", base64(&text)),
        (
            "tail 1 > base64 > base64",
            join![base64(&base64(&text)), b"\n"],
        ),
        ("padding", padded(text.clone(), 512)),
        ("tail 1", join![text, [0]]),
        ("crc32", join![text, format!("{crc:08x}")]),
        ("tail 4", join![text, crc32(&text)]),
        ("prefix 9", join![b"Savedata\0", text]),
        ("prefix 8", join![word(10), sized(&text)]),
        ("tail 3 > counted", join![counted(&text), counted(b"{}")]),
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
    [exact("Ann"), compressed("Ann")]
        .concat()
        .into_iter()
        .map(named)
        .collect()
}
