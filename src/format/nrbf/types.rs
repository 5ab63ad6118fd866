//! The heads of class and array records, which say what values follow, and the libraries that they
//! name.
//!
//! ```text
//! class    id, name, count, member names, a kind for each, their extras, library id
//! array    id, u8 shape, rank, lengths, lower bounds, one kind with its extra
//! library  id, name
//! ```

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{
    leaf::{self, read_string},
    record::*,
};
use crate::bytes::{Reader, Result, bail, error, limits};

const MOST_DIMENSIONS: usize = 32;
/// From this shape on, an array has lower bounds.
const FIRST_OFFSET_SHAPE: u8 = 3;

/// How a member or an element is stored.
#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    /// A primitive of this type, with no record around it.
    Bare(u8),
    /// A record that is a string or null.
    Text,
    Record,
}

pub enum Structure {
    Class(Vec<(Rc<str>, Storage)>),
    Array {
        element: Storage,
        count: usize,
        /// Where the length lies in the body, if there is just one dimension.
        length_at: Option<usize>,
    },
}

pub struct Type {
    pub record: u8,
    /// The head's bytes after its id.
    pub body: Vec<u8>,
    /// The whole head, with the libraries that came just before it.
    pub stored: Vec<u8>,
    /// The class's name, or that of an array's elements.
    pub name: String,
    /// Those that must be written before it.
    pub libraries: Vec<u32>,
    pub structure: Structure,
}

#[derive(Default)]
pub struct Types {
    pub all: Vec<Type>,
    /// Each library's record, by its id.
    pub libraries: FxHashMap<u32, Vec<u8>>,
}

impl Types {
    /// Reads any library records at the cursor, and gives their ids.
    pub fn read_libraries(&mut self, reader: &mut Reader) -> Result<Vec<u32>> {
        let mut ids = Vec::new();
        while reader.rest().first() == Some(&LIBRARY) {
            let start = reader.position();
            reader.u8()?;
            let id = reader.u32()?;
            read_string(reader)?;
            if self
                .libraries
                .insert(id, reader.since(start).into())
                .is_some()
            {
                return Err(error!(Corrupt, "two libraries have the id {id}").at(start));
            }
            ids.push(id);
        }
        Ok(ids)
    }

    /// Reads the head of a class or an array, which `libraries` came before from `start` on.
    pub fn read_head(
        &self,
        reader: &mut Reader,
        mut libraries: Vec<u32>,
        start: usize,
    ) -> Result<(i32, Type)> {
        let (record, id) = (reader.u8()?, reader.u32()? as i32);
        let body_start = reader.position();
        let (name, structure) = match record {
            SYSTEM_CLASS | CLASS => read_class(reader, record, &mut libraries)?,
            ARRAY | PRIMITIVE_ARRAY | OBJECT_ARRAY | STRING_ARRAY => {
                read_array(reader, record, &mut libraries)?
            }
            UNTYPED_SYSTEM_CLASS | UNTYPED_CLASS => bail!(
                Unsupported,
                "this BinaryFormatter stream leaves out its members' types, so only the game can \
                 read it"
            ),
            _ => return Err(error!(Corrupt, "{record} is no type of record here").at(start)),
        };
        if let Some(missing) = libraries.iter().find(|id| !self.libraries.contains_key(id)) {
            return Err(error!(Corrupt, "no library has the id {missing}").at(start));
        }
        let ty = Type {
            record,
            body: reader.since(body_start).into(),
            stored: reader.since(start).into(),
            name,
            libraries,
            structure,
        };
        Ok((id, ty))
    }
}

fn read_name(reader: &mut Reader) -> Result<String> {
    Ok(String::from_utf8_lossy(read_string(reader)?).into())
}

fn read_class(
    reader: &mut Reader,
    record: u8,
    libraries: &mut Vec<u32>,
) -> Result<(String, Structure)> {
    let (name, count) = (read_name(reader)?, reader.size()?);
    limits::check_fields(count)?;
    let mut members = Vec::new();
    for _ in 0..count {
        members.push((read_name(reader)?.into(), Storage::Record));
    }
    for ((_, storage), &kind) in members.iter_mut().zip(reader.take(count)?) {
        *storage = read_extra(reader, kind, libraries)?.0;
    }
    if record == CLASS {
        libraries.push(reader.u32()?);
    }
    Ok((name, Structure::Class(members)))
}

fn read_array(
    reader: &mut Reader,
    record: u8,
    libraries: &mut Vec<u32>,
) -> Result<(String, Structure)> {
    let start = reader.position();
    let (shape, rank) = match record {
        ARRAY => (reader.u8()?, reader.size()?),
        _ => (0, 1),
    };
    if !(1..=MOST_DIMENSIONS).contains(&rank) {
        return Err(error!(Corrupt, "an array has {rank} dimensions").at(start));
    }
    let length_at = (rank == 1).then_some(reader.position() - start);
    let mut count = 1_usize;
    for _ in 0..rank {
        count = count.saturating_mul(reader.size()?);
    }
    if shape >= FIRST_OFFSET_SHAPE {
        reader.take_items(rank, 4)?;
    }
    let kind = match record {
        ARRAY => reader.u8()?,
        PRIMITIVE_ARRAY => 0,
        STRING_ARRAY => 1,
        _ => 2,
    };
    let (element, name) = read_extra(reader, kind, libraries)?;
    let structure = Structure::Array {
        element,
        count,
        length_at,
    };
    Ok((name, structure))
}

/// Reads what a kind of member brings with it. Gives how it is stored, and its type's name.
fn read_extra(
    reader: &mut Reader,
    kind: u8,
    libraries: &mut Vec<u32>,
) -> Result<(Storage, String)> {
    Ok(match kind {
        0 => {
            let primitive = reader.u8()?;
            (Storage::Bare(primitive), leaf::name_of(primitive)?.into())
        }
        1 => (Storage::Text, "string".into()),
        2 => (Storage::Record, "object".into()),
        3 => (Storage::Record, read_name(reader)?),
        4 => {
            let name = read_name(reader)?;
            libraries.push(reader.u32()?);
            (Storage::Record, name)
        }
        5 => (Storage::Record, "object[]".into()),
        6 => (Storage::Record, "string[]".into()),
        7 => (
            Storage::Record,
            format!("{}[]", leaf::name_of(reader.u8()?)?),
        ),
        _ => return Err(error!(Corrupt, "{kind} is no kind of member").at(reader.position())),
    })
}

impl Type {
    /// Its name without namespaces or type arguments.
    pub fn label(&self) -> String {
        let plain = self.name.split('`').next().unwrap_or_default();
        let own = plain.rsplit('.').next().unwrap_or_default();
        match self.structure {
            Structure::Class(_) => own.into(),
            Structure::Array { .. } => format!("{own}[]"),
        }
    }

    /// How the child at `index` is stored, if there can be one.
    pub fn storage(&self, index: usize) -> Option<Storage> {
        match &self.structure {
            Structure::Class(members) => members.get(index).map(|(_, storage)| *storage),
            Structure::Array { element, .. } => Some(*element),
        }
    }

    /// How many children it has, or had in its first record.
    pub fn count(&self) -> usize {
        match &self.structure {
            Structure::Class(members) => members.len(),
            Structure::Array { count, .. } => *count,
        }
    }

    pub fn length_at(&self) -> Option<usize> {
        match self.structure {
            Structure::Array { length_at, .. } => length_at,
            Structure::Class(_) => None,
        }
    }

    /// The type of the elements of an array of primitives.
    pub fn primitive(&self) -> Option<u8> {
        match self.structure {
            Structure::Array {
                element: Storage::Bare(primitive),
                ..
            } => Some(primitive),
            _ => None,
        }
    }
}
