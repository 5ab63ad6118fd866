//! Makes every file in `fixtures/`, byte by byte and without the crate's own writers, so that the
//! fixtures test those writers too. Only the compressed streams come from the crate.

pub mod brotherhood;
pub mod containers;
pub mod gamedata;
pub mod icarus;
pub mod manor_lords;
pub mod nintendo;
pub mod nrbf;
pub mod palworld;
pub mod samples;
pub mod serialisers;
pub mod state_of_decay;
pub mod unreal;

/// Joins anything that can be seen as bytes.
#[macro_export]
macro_rules! join {
    ($($part:expr),* $(,)?) => { <[&[u8]]>::concat(&[$(AsRef::<[u8]>::as_ref(&$part)),*]) };
}

pub fn word(number: usize) -> [u8; 4] {
    (number as u32).to_le_bytes()
}

pub fn sized(bytes: &[u8]) -> Vec<u8> {
    join![word(bytes.len()), bytes]
}

pub fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

pub fn zlib(data: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    std::io::Write::write_all(&mut encoder, data).unwrap();
    encoder.finish().unwrap()
}

/// A path below `fixtures/`, and the file's content.
pub type Fixture = (&'static str, Vec<u8>);

pub fn all() -> Vec<Fixture> {
    [
        samples::fixtures(),
        containers::fixtures(),
        manor_lords::fixtures(),
        state_of_decay::fixtures(),
        icarus::fixtures(),
        brotherhood::fixtures(),
        gamedata::fixtures(),
        nintendo::fixtures(),
        nrbf::fixtures(),
        palworld::fixtures(),
        serialisers::fixtures(),
    ]
    .concat()
}
