//! The tag before each property's value, in both layouts.
//!
//! A classic tag is a name, a type, a size and an array index, then the names of inner types and
//! the GUIDs that the type calls for. From 5.4 on it is a name, a whole tree of types, a size and a
//! byte of flags that say what else follows.

use super::{
    dialect::Dialect,
    guid,
    string::{self, Raw},
    type_name::TypeName,
};
use crate::bytes::{Put, Reader, Result, are_equal, bail, error, u32_at};

pub const END: &[u8] = b"\x05\0\0\0None\0";
pub const SIZE_BYTES: usize = 4;
const INDEX_BYTES: usize = 4;
const GUID_BYTES: usize = guid::NIL.len();
const LONGEST_NAME: u32 = 1024;

const HAS_INDEX: u8 = 0x01;
const HAS_GUID: u8 = 0x02;
const HAS_EXTENSION: u8 = 0x04;
const NATIVE: u8 = 0x08;
const TRUE: u8 = 0x10;

/// An extension is a byte of flags. With this one, an operation byte and a word follow.
const OVERRIDES: u8 = 0x02;
const OVERRIDE_BYTES: usize = 5;

/// What a tag says, apart from the size.
#[derive(Clone)]
pub struct Tag {
    pub name: String,
    pub ty: TypeName,
    pub index: u32,
    pub struct_guid: [u8; 16],
    pub guid: Option<[u8; 16]>,
    pub native: bool,
    pub extension: Vec<u8>,
    /// A BoolProperty's value.
    pub truth: u8,
}

/// A tag as it is stored. Tags repeat far more often than they differ, so each is encoded once.
#[derive(Clone, PartialEq)]
pub struct Head {
    /// With a size of 0.
    pub bytes: Vec<u8>,
    pub size_at: usize,
}

/// A tag in a payload.
pub struct Scanned<'a> {
    pub bytes: &'a [u8],
    pub size_at: usize,
    pub size: usize,
}

/// What a type adds to a classic tag.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Plain,
    Bool,
    Struct,
    /// An enumeration, or the type of an optional value.
    Named,
    Array,
    Set,
    Map,
}

impl Kind {
    /// `None` if `ty` is not the name of a type.
    #[inline]
    fn of(ty: &[u8]) -> Option<Self> {
        match ty.strip_suffix(b"Property") {
            Some(b"Bool") => Some(Self::Bool),
            Some(b"Struct") => Some(Self::Struct),
            Some(b"Byte" | b"Enum" | b"Optional") => Some(Self::Named),
            Some(b"Array") => Some(Self::Array),
            Some(b"Set") => Some(Self::Set),
            Some(b"Map") => Some(Self::Map),
            Some(_) => Some(Self::Plain),
            None => Self::of_misspelt(ty),
        }
    }

    /// One wrong letter in `Property` still shows how long the tag is. Its value then stays
    /// undecoded, and the properties after it are not lost.
    #[cold]
    fn of_misspelt(ty: &[u8]) -> Option<Self> {
        const ENDING: &[u8] = b"Property";
        let (stem, ending) = ty.split_at_checked(ty.len().checked_sub(ENDING.len())?)?;
        let wrong_letters = ending.iter().zip(ENDING).filter(|(a, b)| a != b).count();
        if wrong_letters > 1 || stem.is_empty() || !ty.iter().all(u8::is_ascii_alphanumeric) {
            return None;
        }
        Self::of(&[stem, ENDING].concat())
    }

    /// How many type names follow the index.
    #[inline]
    fn parameters(self, dialect: &Dialect) -> usize {
        match self {
            Self::Struct | Self::Named => 1,
            Self::Array if dialect.typed_arrays => 1,
            Self::Set if dialect.typed_maps => 1,
            Self::Map if dialect.typed_maps => 2,
            _ => 0,
        }
    }

    #[inline]
    fn has_struct_guid(self, dialect: &Dialect) -> bool {
        self == Self::Struct && dialect.struct_guids
    }
}

impl<'a> Scanned<'a> {
    /// Whether `bytes` start with a count that a name could have. This spares most trials.
    #[inline]
    pub fn may_start(bytes: &[u8]) -> bool {
        let length = u32_at(bytes, 0).map(|count| (count as i32).unsigned_abs());
        length.is_some_and(|length| (1..=LONGEST_NAME).contains(&length))
    }

    /// Steps over a tag without building anything. `None` is the end of the list.
    #[inline]
    pub fn read(reader: &mut Reader<'a>, dialect: &Dialect) -> Result<Option<Self>> {
        let start = reader.position();
        let name = Raw::read(reader)?.bytes;
        if name == b"None\0" {
            return Ok(None);
        }
        let kind = Raw::read(reader)?.narrow().and_then(Kind::of);
        let (Some(kind), false) = (kind, name.is_empty()) else {
            return Err(error!(Corrupt, "no property starts here").at(start));
        };
        if dialect.complete_tags {
            TypeName::skip_parameters(reader)?;
        }
        let size_at = reader.position() - start;
        let size = reader.size()?;
        if dialect.complete_tags {
            skip_complete_ending(reader)?;
        } else {
            skip_classic_ending(reader, kind, dialect)?;
        }
        Ok(Some(Self {
            bytes: reader.since(start),
            size_at,
            size,
        }))
    }

    pub fn has_control_character(&self) -> bool {
        let name = Raw::read(&mut Reader::new(self.bytes)).map(Raw::narrow);
        matches!(name, Ok(Some(name)) if name.iter().any(u8::is_ascii_control))
    }

    pub fn head(&self) -> Head {
        let mut bytes = self.bytes.to_vec();
        bytes.patch_u32(self.size_at, 0);
        Head {
            bytes,
            size_at: self.size_at,
        }
    }
}

#[inline]
fn skip_complete_ending(reader: &mut Reader) -> Result<()> {
    let flags = reader.u8()?;
    if flags & HAS_INDEX != 0 {
        reader.take(INDEX_BYTES)?;
    }
    if flags & HAS_GUID != 0 {
        reader.take(GUID_BYTES)?;
    }
    if flags & HAS_EXTENSION != 0 {
        skip_extension(reader)?;
    }
    Ok(())
}

#[inline]
fn skip_classic_ending(reader: &mut Reader, kind: Kind, dialect: &Dialect) -> Result<()> {
    reader.take(INDEX_BYTES)?;
    for _ in 0..kind.parameters(dialect) {
        Raw::read(reader)?;
    }
    if kind.has_struct_guid(dialect) {
        reader.take(GUID_BYTES)?;
    } else if kind == Kind::Bool {
        reader.u8()?;
    }
    if dialect.property_guids && reader.u8()? != 0 {
        reader.take(GUID_BYTES)?;
    }
    if dialect.tag_extensions {
        skip_extension(reader)?;
    }
    Ok(())
}

fn skip_extension(reader: &mut Reader) -> Result<()> {
    if reader.u8()? & OVERRIDES != 0 {
        reader.take(OVERRIDE_BYTES)?;
    }
    Ok(())
}

impl Head {
    /// Reads bytes that should be exactly one tag.
    pub fn parse(bytes: &[u8], dialect: &Dialect) -> Result<Self> {
        let mut reader = Reader::new(bytes);
        let Some(scanned) = Scanned::read(&mut reader, dialect)? else {
            bail!(InvalidValue, "a property cannot be called None");
        };
        reader.finish()?;
        Ok(scanned.head())
    }

    /// Whether `bytes` start with this tag, whatever its size.
    #[inline]
    pub fn starts(&self, bytes: &[u8]) -> bool {
        let after = self.size_at + SIZE_BYTES;
        bytes.get(..self.bytes.len()).is_some_and(|bytes| {
            are_equal(&bytes[..self.size_at], &self.bytes[..self.size_at])
                && are_equal(&bytes[after..], &self.bytes[after..])
        })
    }

    /// Stores a BoolProperty's value in a copy of this tag.
    pub fn set_truth(&self, copy: &mut [u8], truth: u8, dialect: &Dialect) {
        let after = self.size_at + SIZE_BYTES;
        if !dialect.complete_tags {
            copy[after + INDEX_BYTES] = truth;
        } else if truth == 0 {
            copy[after] &= !TRUE;
        } else {
            copy[after] |= TRUE;
        }
    }
}

impl Tag {
    pub fn new(name: String, ty: TypeName) -> Self {
        Self {
            name,
            ty,
            index: 0,
            struct_guid: guid::NIL,
            guid: None,
            native: false,
            extension: Vec::new(),
            truth: 0,
        }
    }

    pub fn is(&self, ty: &str) -> bool {
        self.ty.name == ty
    }

    fn kind(&self) -> Kind {
        Kind::of(self.ty.name.as_bytes()).unwrap_or(Kind::Plain)
    }

    pub fn decode(head: &Head, dialect: &Dialect) -> Result<Self> {
        let reader = &mut Reader::new(&head.bytes);
        let name = Raw::read(reader)?.text();
        let mut tag;
        if dialect.complete_tags {
            tag = Self::new(name, TypeName::read(reader)?);
            tag.decode_complete_ending(reader)?;
        } else {
            tag = Self::new(name, TypeName::read_plain(reader)?);
            tag.decode_classic_ending(reader, dialect)?;
        }
        tag.extension = reader.rest().into();
        Ok(tag)
    }

    fn decode_complete_ending(&mut self, reader: &mut Reader) -> Result<()> {
        reader.take(SIZE_BYTES)?;
        let flags = reader.u8()?;
        self.native = flags & NATIVE != 0;
        self.truth = (flags & TRUE != 0).into();
        if flags & HAS_INDEX != 0 {
            self.index = reader.u32()?;
        }
        if flags & HAS_GUID != 0 {
            self.guid = Some(reader.array()?);
        }
        Ok(())
    }

    fn decode_classic_ending(&mut self, reader: &mut Reader, dialect: &Dialect) -> Result<()> {
        let kind = self.kind();
        reader.take(SIZE_BYTES)?;
        self.index = reader.u32()?;
        for _ in 0..kind.parameters(dialect) {
            self.ty.parameters.push(TypeName::read_plain(reader)?);
        }
        if kind.has_struct_guid(dialect) {
            self.struct_guid = reader.array()?;
        } else if kind == Kind::Bool {
            self.truth = reader.u8()?;
        }
        if dialect.property_guids && reader.u8()? != 0 {
            self.guid = Some(reader.array()?);
        }
        Ok(())
    }

    pub fn encode(&self, dialect: &Dialect) -> Result<Head> {
        let mut bytes = Vec::new();
        string::put(&mut bytes, self.name.as_bytes());
        if dialect.complete_tags {
            self.encode_complete(&mut bytes);
        } else {
            self.encode_classic(&mut bytes, dialect)?;
        }
        bytes.extend(self.guid.iter().flatten());
        bytes.put(&self.extension);
        if self.extension.is_empty() && dialect.tag_extensions && !dialect.complete_tags {
            bytes.push(0);
        }
        Head::parse(&bytes, dialect).map_err(|error| {
            error!(
                InvalidValue,
                "this name and type make no valid tag: {}",
                error.cause()
            )
        })
    }

    fn encode_complete(&self, bytes: &mut Vec<u8>) {
        let flag = |bit: u8, is_set: bool| if is_set { bit } else { 0 };
        self.ty.write(bytes);
        bytes.put_u32(0);
        bytes.push(
            flag(HAS_INDEX, self.index != 0)
                | flag(HAS_GUID, self.guid.is_some())
                | flag(HAS_EXTENSION, !self.extension.is_empty())
                | flag(NATIVE, self.native)
                | flag(TRUE, self.truth != 0),
        );
        if self.index != 0 {
            bytes.put(&self.index.to_le_bytes());
        }
    }

    fn encode_classic(&self, bytes: &mut Vec<u8>, dialect: &Dialect) -> Result<()> {
        let kind = self.kind();
        let wanted = kind.parameters(dialect);
        let inner = &self.ty.parameters;
        if inner.len() != wanted || inner.iter().any(|ty| !ty.parameters.is_empty()) {
            bail!(
                InvalidValue,
                "in this engine version {} takes {wanted} plain names in brackets",
                self.ty.name
            );
        }
        string::put(bytes, self.ty.name.as_bytes());
        bytes.put_u32(0);
        bytes.put(&self.index.to_le_bytes());
        for ty in inner {
            string::put(bytes, ty.name.as_bytes());
        }
        if kind.has_struct_guid(dialect) {
            bytes.put(&self.struct_guid);
        } else if kind == Kind::Bool {
            bytes.push(self.truth);
        }
        if dialect.property_guids {
            bytes.push(self.guid.is_some().into());
        }
        Ok(())
    }
}
