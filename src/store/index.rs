//! The two kinds of listing. Numbers are little-endian, and neither has a checksum.
//!
//! `containers.index` is a version (14), a count of entries, two strings, a time, sync flags, a
//! string and a quota; then the entries. An entry is three strings, the N of its `container.N`, a
//! state, its folder's GUID, a time, eight unused bytes and the size of its blobs. A string is a
//! count of UTF-16 units and then those. A time counts 100 ns ticks since 1601.
//!
//! `container.N` is a version (4) and a count of records. A record is a name of 64 UTF-16 units,
//! padded with zeros, and two GUIDs: the blob that the cloud knows, and the one on the disk.

use super::MOST_FILES;
use crate::bytes::{Put, Reader, Result, bail, hex};

const INDEX_VERSION: u32 = 14;
const LISTING_VERSION: u32 = 4;
const UNIT_BYTES: usize = 2;
const BLOB_NAME_BYTES: usize = 64 * UNIT_BYTES;
const TICKS_PER_MILLISECOND: u64 = 10_000;
const MILLISECONDS_BEFORE_1970: i64 = 11_644_473_600_000;

/// The index's sync flags.
pub const ALL_UPLOADED: u32 = 1;
pub const CONFLICT_OPEN: u32 = 16;

/// An entry's states.
pub const SYNCED: u32 = 1;
pub const CHANGED: u32 = 2;
pub const DELETED: u32 = 3;
pub const CREATED: u32 = 5;

pub fn unix_milliseconds(ticks: u64) -> i64 {
    (ticks / TICKS_PER_MILLISECOND) as i64 - MILLISECONDS_BEFORE_1970
}

pub fn ticks(unix_milliseconds: u64) -> u64 {
    let since_1601 = unix_milliseconds.saturating_add(MILLISECONDS_BEFORE_1970 as u64);
    since_1601.saturating_mul(TICKS_PER_MILLISECOND)
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Guid(pub [u8; 16]);

impl Guid {
    /// A GUID's first three fields are little-endian numbers, and its name has them in digits.
    pub fn file_name(self) -> String {
        let mut bytes = self.0;
        for field in [0..4, 4..6, 6..8] {
            bytes[field].reverse();
        }
        hex(&bytes, "").to_ascii_uppercase()
    }
}

/// UTF-16 as it was stored, so that even an unpaired surrogate is written back.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text(Vec<u8>);

impl Text {
    fn new(text: &str) -> Self {
        Self(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        let units = reader.size()?;
        Ok(Self(reader.take_items(units, UNIT_BYTES)?.to_vec()))
    }

    fn write(&self, out: &mut Vec<u8>) {
        out.put_u32(self.0.len() / UNIT_BYTES);
        out.put(&self.0);
    }

    /// The text before any padding.
    pub fn decode(&self) -> String {
        let units: Vec<u16> = (self.0.chunks_exact(UNIT_BYTES))
            .map(|pair| u16::from_le_bytes([pair[0], pair[1]]))
            .take_while(|&unit| unit != 0)
            .collect();
        String::from_utf16_lossy(&units)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Index {
    display_name: Text,
    /// `<package>!<application>`
    application: Text,
    pub modified: u64,
    pub flags: u32,
    id: Text,
    quota: u64,
    pub entries: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub name: Text,
    display_name: Text,
    /// The server's stamp on the last upload.
    etag: Text,
    /// The N of `container.N`.
    pub generation: u8,
    pub state: u32,
    pub folder: Guid,
    pub modified: u64,
    unused: u64,
    pub bytes: u64,
}

impl Index {
    pub fn read(file: &[u8]) -> Result<Self> {
        let reader = &mut Reader::new(file);
        let count = read_count(reader, INDEX_VERSION)?;
        let mut index = Self {
            display_name: Text::read(reader)?,
            application: Text::read(reader)?,
            modified: reader.u64()?,
            flags: reader.u32()?,
            id: Text::read(reader)?,
            quota: reader.u64()?,
            entries: Vec::new(),
        };
        for _ in 0..count {
            index.entries.push(Entry::read(reader)?);
        }
        reader.finish()?;
        Ok(index)
    }

    pub fn write(&self) -> Vec<u8> {
        let mut out = INDEX_VERSION.to_le_bytes().to_vec();
        out.put_u32(self.entries.len());
        self.display_name.write(&mut out);
        self.application.write(&mut out);
        out.put(&self.modified.to_le_bytes());
        out.put(&self.flags.to_le_bytes());
        self.id.write(&mut out);
        out.put(&self.quota.to_le_bytes());
        for entry in &self.entries {
            entry.write(&mut out);
        }
        out
    }

    pub fn package(&self) -> String {
        let application = self.application.decode();
        application.split('!').next().unwrap_or_default().into()
    }
}

impl Entry {
    /// A container that is made here. It has no etag, and no `container.N` yet.
    pub fn new(name: &str, folder: Guid) -> Self {
        Self {
            name: Text::new(name),
            display_name: Text::new(name),
            etag: Text::default(),
            generation: 0,
            state: CREATED,
            folder,
            modified: 0,
            unused: 0,
            bytes: 0,
        }
    }

    fn read(reader: &mut Reader) -> Result<Self> {
        Ok(Self {
            name: Text::read(reader)?,
            display_name: Text::read(reader)?,
            etag: Text::read(reader)?,
            generation: reader.u8()?,
            state: reader.u32()?,
            folder: Guid(reader.array()?),
            modified: reader.u64()?,
            unused: reader.u64()?,
            bytes: reader.u64()?,
        })
    }

    fn write(&self, out: &mut Vec<u8>) {
        self.name.write(out);
        self.display_name.write(out);
        self.etag.write(out);
        out.push(self.generation);
        out.put(&self.state.to_le_bytes());
        out.put(&self.folder.0);
        out.put(&self.modified.to_le_bytes());
        out.put(&self.unused.to_le_bytes());
        out.put(&self.bytes.to_le_bytes());
    }

    pub fn listing_name(&self) -> String {
        format!("container.{}", self.generation)
    }
}

/// A `container.N`.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    pub records: Vec<Record>,
}

#[derive(Clone, Debug)]
pub struct Record {
    pub name: Text,
    pub in_cloud: Guid,
    pub on_disk: Guid,
}

impl Record {
    /// A blob that the cloud does not know yet.
    pub fn new(name: &str, on_disk: Guid) -> Result<Self> {
        let mut padded = Text::new(name);
        if padded.0.len() >= BLOB_NAME_BYTES {
            bail!(InvalidValue, "the name {name} is too long for a store");
        }
        padded.0.resize(BLOB_NAME_BYTES, 0);
        Ok(Self {
            name: padded,
            in_cloud: Guid::default(),
            on_disk,
        })
    }
}

impl Listing {
    pub fn read(file: &[u8]) -> Result<Self> {
        let reader = &mut Reader::new(file);
        let mut records = Vec::new();
        for _ in 0..read_count(reader, LISTING_VERSION)? {
            records.push(Record {
                name: Text(reader.take(BLOB_NAME_BYTES)?.to_vec()),
                in_cloud: Guid(reader.array()?),
                on_disk: Guid(reader.array()?),
            });
        }
        reader.finish()?;
        Ok(Self { records })
    }

    pub fn write(&self) -> Vec<u8> {
        let mut out = LISTING_VERSION.to_le_bytes().to_vec();
        out.put_u32(self.records.len());
        for record in &self.records {
            out.put(&record.name.0);
            out.put(&record.in_cloud.0);
            out.put(&record.on_disk.0);
        }
        out
    }
}

/// Both listings begin with a version and a count.
fn read_count(reader: &mut Reader, known_version: u32) -> Result<usize> {
    let version = reader.u32()?;
    if version != known_version {
        bail!(
            Unsupported,
            "it has version {version}, and only version {known_version} is known"
        );
    }
    let count = reader.size()?;
    if count > MOST_FILES {
        bail!(
            Limit,
            "it lists {count} things, over the limit of {MOST_FILES}"
        );
    }
    Ok(count)
}
