//! The tag before each property's value, in both layouts.

use super::{
    dialect::Dialect,
    string::{self, Raw},
    type_name::TypeName,
};
use crate::bytes::{Put, Reader, Result, bail, error};

pub const END: &[u8] = b"\x05\0\0\0None\0";

const HAS_INDEX: u8 = 0x01;
const HAS_GUID: u8 = 0x02;
const HAS_EXTENSION: u8 = 0x04;
const NATIVE: u8 = 0x08;
const TRUE: u8 = 0x10;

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

/// How many type names follow the index in a classic tag.
#[inline]
fn classic_parameters(ty: &[u8], dialect: &Dialect) -> usize {
    match ty {
        b"Struct" | b"Byte" | b"Enum" | b"Optional" => 1,
        b"Array" => dialect.typed_arrays.into(),
        b"Set" => dialect.typed_maps.into(),
        b"Map" => 2 * usize::from(dialect.typed_maps),
        _ => 0,
    }
}

#[inline]
fn take_extension<'a>(reader: &mut Reader<'a>) -> Result<&'a [u8]> {
    reader.take(
        if reader.rest().first().is_some_and(|flags| flags & 0x02 != 0) {
            6
        } else {
            1
        },
    )
}

impl<'a> Scanned<'a> {
    /// Steps over a tag without building anything. `None` is the end of the list.
    #[inline]
    pub fn read(reader: &mut Reader<'a>, dialect: &Dialect) -> Result<Option<Self>> {
        let start = reader.position();
        let name = Raw::read(reader)?.bytes;
        if name == b"None\0" {
            return Ok(None);
        }
        let Some(ty) = Raw::read(reader)?
            .bytes
            .strip_suffix(b"Property\0")
            .filter(|_| !name.is_empty())
        else {
            return Err(error!(Corrupt, "no property starts here").at(start));
        };
        if dialect.complete_tags {
            TypeName::skip_parameters(reader)?;
        }
        let size_at = reader.position() - start;
        let size = reader.size()?;
        let has_extension = if dialect.complete_tags {
            let flags = reader.u8()?;
            reader.take(
                4 * usize::from(flags & HAS_INDEX != 0) + 16 * usize::from(flags & HAS_GUID != 0),
            )?;
            flags & HAS_EXTENSION != 0
        } else {
            reader.take(4)?;
            for _ in 0..classic_parameters(ty, dialect) {
                Raw::read(reader)?;
            }
            reader.take(
                16 * usize::from(ty == b"Struct" && dialect.struct_guids)
                    + usize::from(ty == b"Bool"),
            )?;
            if dialect.property_guids && reader.u8()? != 0 {
                reader.take(16)?;
            }
            dialect.tag_extensions
        };
        if has_extension {
            take_extension(reader)?;
        }
        Ok(Some(Self {
            bytes: reader.since(start),
            size_at,
            size,
        }))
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

impl Head {
    /// Reads bytes that should be exactly one tag.
    pub fn parse(bytes: &[u8], dialect: &Dialect) -> Result<Self> {
        let mut reader = Reader::new(bytes);
        let scanned = Scanned::read(&mut reader, dialect)?
            .ok_or_else(|| error!(InvalidValue, "a property cannot be called None"))?;
        reader.finish().map(|()| scanned.head())
    }

    /// Whether `bytes` start with this tag, whatever its size.
    #[inline]
    pub fn starts(&self, bytes: &[u8]) -> bool {
        let after = self.size_at + 4;
        bytes.get(..self.bytes.len()).is_some_and(|bytes| {
            bytes[..self.size_at] == self.bytes[..self.size_at]
                && bytes[after..] == self.bytes[after..]
        })
    }

    /// Stores a BoolProperty's value in a copy of this tag.
    pub fn set_truth(&self, copy: &mut [u8], truth: u8, dialect: &Dialect) {
        if dialect.complete_tags {
            let flags = &mut copy[self.size_at + 4];
            *flags = if truth == 0 {
                *flags & !TRUE
            } else {
                *flags | TRUE
            };
        } else {
            copy[self.size_at + 8] = truth;
        }
    }
}

impl Tag {
    pub fn new(name: String, ty: TypeName) -> Self {
        Self {
            name,
            ty,
            index: 0,
            struct_guid: [0; 16],
            guid: None,
            native: false,
            extension: Vec::new(),
            truth: 0,
        }
    }

    pub fn is(&self, ty: &str) -> bool {
        self.ty.name == ty
    }

    pub fn decode(head: &Head, dialect: &Dialect) -> Result<Self> {
        let reader = &mut Reader::new(&head.bytes);
        let name = Raw::read(reader)?.text();
        let ty = if dialect.complete_tags {
            TypeName::read(reader)?
        } else {
            TypeName::new(Raw::read(reader)?.text(), Vec::new())
        };
        let mut tag = Self::new(name, ty);
        reader.take(4)?;
        let has_guid = if dialect.complete_tags {
            let flags = reader.u8()?;
            tag.index = if flags & HAS_INDEX != 0 {
                reader.u32()?
            } else {
                0
            };
            (tag.native, tag.truth) = (flags & NATIVE != 0, (flags & TRUE != 0).into());
            flags & HAS_GUID != 0
        } else {
            tag.index = reader.u32()?;
            for _ in 0..tag.classic_parameters(dialect) {
                tag.ty
                    .parameters
                    .push(TypeName::new(Raw::read(reader)?.text(), Vec::new()));
            }
            if tag.is("StructProperty") && dialect.struct_guids {
                tag.struct_guid = reader.array()?;
            } else if tag.is("BoolProperty") {
                tag.truth = reader.u8()?;
            }
            dialect.property_guids && reader.u8()? != 0
        };
        tag.guid = has_guid.then(|| reader.array()).transpose()?;
        tag.extension = reader.rest().into();
        Ok(tag)
    }

    pub fn encode(&self, dialect: &Dialect) -> Result<Head> {
        let mut bytes = Vec::new();
        string::put(&mut bytes, self.name.as_bytes());
        if dialect.complete_tags {
            self.ty.write(&mut bytes);
            bytes.put_u32(0);
            let flags = [
                self.index != 0,
                self.guid.is_some(),
                !self.extension.is_empty(),
                self.native,
                self.truth != 0,
            ];
            bytes.push(
                flags
                    .into_iter()
                    .rev()
                    .fold(0, |flags, set| flags << 1 | u8::from(set)),
            );
            if self.index != 0 {
                bytes.put(&self.index.to_le_bytes());
            }
        } else {
            self.encode_classic(&mut bytes, dialect)?;
        }
        bytes.extend(self.guid.iter().flatten());
        bytes.put(
            if self.extension.is_empty() && dialect.tag_extensions && !dialect.complete_tags {
                &[0]
            } else {
                &self.extension
            },
        );
        Head::parse(&bytes, dialect).map_err(|error| {
            error!(
                InvalidValue,
                "this name and type make no valid tag: {}",
                error.cause()
            )
        })
    }

    fn encode_classic(&self, bytes: &mut Vec<u8>, dialect: &Dialect) -> Result<()> {
        let wanted = self.classic_parameters(dialect);
        if self.ty.parameters.len() != wanted
            || self
                .ty
                .parameters
                .iter()
                .any(|inner| !inner.parameters.is_empty())
        {
            bail!(
                InvalidValue,
                "in this engine version {} takes {wanted} plain names in brackets",
                self.ty.name
            );
        }
        string::put(bytes, self.ty.name.as_bytes());
        bytes.put_u32(0);
        bytes.put(&self.index.to_le_bytes());
        self.ty
            .parameters
            .iter()
            .for_each(|inner| string::put(bytes, inner.name.as_bytes()));
        if self.is("StructProperty") && dialect.struct_guids {
            bytes.put(&self.struct_guid);
        } else if self.is("BoolProperty") {
            bytes.push(self.truth);
        }
        bytes.extend(
            dialect
                .property_guids
                .then_some(u8::from(self.guid.is_some())),
        );
        Ok(())
    }

    fn classic_parameters(&self, dialect: &Dialect) -> usize {
        classic_parameters(
            self.ty
                .name
                .strip_suffix("Property")
                .unwrap_or_default()
                .as_bytes(),
            dialect,
        )
    }
}
