//! What comes before the first property: the engine's header, and whatever a game adds around it.
//!
//! In full, that is a game's prefix, the magic, the save-game version, one or two package
//! versions, the engine version, a table of custom versions, a class name, a game's own fields and
//! a control byte. Each of them is missing from some game's saves.

mod find;

use std::rc::Rc;

pub use find::{
    FoundHeader, engine_dialect, find, find_outer, find_with_build_number, has_magic, header_range,
    is_whole_save, locate,
};
use serde::{Deserialize, Serialize};

use super::{
    guid::Guid,
    is_default,
    outline::{kept_bytes, locked},
    return_to_moria,
    string::Str,
};
use crate::{
    bytes::{Put, Result, bail, error},
    codec::json::Json,
    tree::{
        Name, Node, Shape, ShapeRef, Value,
        shapes::{
            Array, Blob, Field, Record,
            Scalar::{self, *},
            computed,
        },
    },
};

pub const HEADER: &str = "$header";
pub const MAGIC: &[u8] = b"GVAS";
const LENGTH: &str = "length";
const WORD: usize = 4;
/// The bit of the control byte that announces one more byte.
const HAS_OPERATION: u8 = 2;
/// The save-game versions at which the engine added custom versions, and the UE5 version.
const WITH_CUSTOM_VERSIONS: i64 = 2;
const WITH_UE5_VERSION: i64 = 3;

const DECIDES_LAYOUT: &str = "this decides how the rest of the save is read, so it is read-only";

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum CustomVersions {
    #[default]
    None,
    Guids,
    NamedGuids,
    Numbers,
}

/// Which fields a header has. The version numbers suggest it, and the file confirms it.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct HeaderForm {
    pub prefix_bytes: usize,
    /// No magic and no versions. The first UE4 saves start at the class name.
    headerless: bool,
    ue5_version: bool,
    custom_versions: CustomVersions,
    build_number: bool,
    pub extra_bytes: usize,
    /// If a game's fields count the bytes after themselves: how many more fields follow that count.
    pub bytes_after_length: Option<usize>,
    control_byte: bool,
    /// A game's own magic, if any, is the prefix.
    #[serde(default, skip_serializing_if = "is_default")]
    other_magic: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    classless: bool,
    /// The save-game version calls for other fields than these, and the game wrote it so.
    #[serde(default, skip_serializing_if = "is_default")]
    unusual_version: bool,
    /// None of the engine's fields, but that game's own.
    #[serde(default, skip_serializing_if = "is_default")]
    return_to_moria: bool,
}

impl HeaderForm {
    /// No header at all, but perhaps a few bytes of a game's own.
    pub fn bare(prefix_bytes: usize) -> Self {
        Self {
            prefix_bytes,
            headerless: true,
            classless: true,
            ..Self::default()
        }
    }

    pub fn return_to_moria() -> Self {
        Self {
            return_to_moria: true,
            ..Self::bare(0)
        }
    }

    pub fn is_bare(&self) -> bool {
        self.headerless && self.classless && !self.return_to_moria
    }

    pub fn is_empty(&self) -> bool {
        self.is_bare() && self.prefix_bytes == 0
    }

    pub fn has_magic(&self) -> bool {
        !self.headerless && !self.other_magic
    }

    pub fn has_other_magic(&self) -> bool {
        self.other_magic
    }

    /// This header as far as its class name.
    pub fn without_extras(self) -> Self {
        Self {
            extra_bytes: 0,
            bytes_after_length: None,
            control_byte: false,
            ..self
        }
    }

    /// `has_checksums` says that sizes or checksums lie among the game's own bytes.
    pub fn shape(&self, has_checksums: bool) -> ShapeRef {
        if self.return_to_moria {
            return return_to_moria::header_shape();
        }
        let own_bytes = |name, size| {
            if has_checksums {
                Field::new(name, kept_bytes(size))
            } else {
                Field::new(name, Blob::Exactly(size).shape())
            }
        };
        let mut fields = Vec::new();
        if self.prefix_bytes > 0 {
            fields.push(own_bytes("prefix", self.prefix_bytes));
        }
        if self.has_magic() {
            let magic = computed(Blob::Exactly(MAGIC.len()).shape());
            fields.push(Field::new("magic", magic));
        }
        if !self.headerless {
            fields.extend(self.version_fields());
        }
        if self.custom_versions != CustomVersions::None {
            fields.push(deciding("customVersionFormat", I32));
            fields.push(Field::new("customVersions", self.custom_version_table()));
        }
        if self.build_number {
            fields.push(Field::scalar("build", U32));
        }
        if !self.classless {
            fields.push(Field::new("className", self.class_name()));
        }
        if self.extra_bytes > 0 {
            fields.push(own_bytes("extra", self.extra_bytes));
        }
        if let Some(after) = self.bytes_after_length {
            fields.push(Field::new(LENGTH, computed(U32.shape())));
            if after > 0 {
                fields.push(own_bytes("extraAfterLength", after));
            }
        }
        if self.control_byte {
            let has_operation = |flags| flags & i64::from(HAS_OPERATION) != 0;
            fields.push(deciding("control", U8));
            fields.push(Field::scalar("operation", U8).when("control", has_operation));
        }
        Record::shape("Header", None, fields)
    }

    fn version_fields(&self) -> Vec<Field> {
        let mut fields = vec![
            deciding("saveGameVersion", I32),
            deciding("packageVersionUE4", I32),
        ];
        if self.ue5_version {
            fields.push(deciding("packageVersionUE5", I32));
        }
        fields.extend([
            deciding("engineMajor", U16),
            deciding("engineMinor", U16),
            Field::scalar("enginePatch", U16),
            Field::scalar("changelist", U32),
            Field::new("branch", Str::Terminated.shape()),
        ]);
        fields
    }

    fn custom_version_table(&self) -> ShapeRef {
        let key: ShapeRef = match self.custom_versions {
            CustomVersions::Numbers => U32.shape(),
            _ => Rc::new(Guid),
        };
        let mut entry = vec![
            Field::new("key", locked(DECIDES_LAYOUT, key)),
            deciding("version", I32),
        ];
        if self.custom_versions == CustomVersions::NamedGuids {
            entry.push(Field::new("name", Str::Terminated.shape()));
        }
        let table = Array::of(Record::shape("CustomVersion", None, entry));
        locked(DECIDES_LAYOUT, table.shape())
    }

    fn class_name(&self) -> ShapeRef {
        let name = Rc::new(ClassName(Str::Terminated.shape()));
        // State of Decay 2's container is known by the class.
        if self.build_number {
            locked(DECIDES_LAYOUT, name)
        } else {
            name
        }
    }

    /// Whether a reader that trusts this save-game version would look for other fields.
    fn contradicts(&self, save_version: i64) -> bool {
        let is_the_engines = (1..=WITH_UE5_VERSION).contains(&save_version);
        let has_table = self.custom_versions != CustomVersions::None;
        let is_as_expected = save_version >= WITH_CUSTOM_VERSIONS
            && self.ue5_version == (save_version == WITH_UE5_VERSION);
        self.has_magic() && is_the_engines && has_table && !is_as_expected
    }

    /// Refuses a document whose save-game version was changed to one with other fields.
    pub fn check_imported(&self, header: &Value) -> Result<()> {
        let Some(field) = header.expect_children()?.named("saveGameVersion") else {
            return Ok(());
        };
        let version = field.open()?.value.integer().unwrap_or_default();
        if self.contradicts(version) && !self.unusual_version {
            let error = error!(
                ReadOnly,
                "a header of version {version} has other fields than this one; if the game itself \
                 wrote it so, add \"unusualVersion\": true to the document's \"header\""
            );
            return Err(error.inside("saveGameVersion"));
        }
        Ok(())
    }

    /// Fills in the computed fields of a written save.
    pub fn complete(&self, save: &mut [u8], length_at: Option<usize>) {
        if self.has_magic() {
            save[self.prefix_bytes..][..MAGIC.len()].copy_from_slice(MAGIC);
        }
        if let Some(at) = length_at {
            let mut length = Vec::new();
            length.put_u32(save.len() - at - WORD);
            save[at..at + WORD].copy_from_slice(&length);
        }
    }
}

fn deciding(name: &'static str, scalar: Scalar) -> Field {
    Field::new(name, locked(DECIDES_LAYOUT, scalar.shape()))
}

pub fn is_length_field(node: &Node) -> bool {
    node.name == Name::Fixed(LENGTH)
}

/// The `$header` among the children of a save.
pub fn header_of(value: &Value) -> Result<Node> {
    let mut children = value.expect_children()?.iter();
    let header = children.find(|node| node.name == Name::Fixed(HEADER));
    header.ok_or_else(|| error!(InvalidValue, "the entry \"{HEADER}\" is missing"))
}

/// Whether a document's entry is the part of this name, and no property that is called so.
pub fn is_part(entry: Json, name: &str) -> bool {
    let given = entry.get("name").and_then(|name| name.string().ok());
    entry.get("type").is_none() && given.is_some_and(|given| given == name)
}

/// A part that the format requires, from its entry.
pub fn import_part(entry: Json, name: &'static str, shape: &ShapeRef) -> Result<Node> {
    entry.allow_keys(&["name", "value"])?;
    let value = shape.import(entry.require("value")?)?;
    Ok(Node::owned(Name::Fixed(name), shape.clone(), value))
}

/// Whether text could name a class or a property.
pub fn is_name(text: &str) -> bool {
    !text.is_empty() && !text.contains(char::is_control)
}

/// A header is found by its class name, so that has to stay a name.
struct ClassName(ShapeRef);

impl Shape for ClassName {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.0)
    }

    fn import(&self, json: Json) -> Result<Value> {
        let value = self.0.import(json)?;
        if !is_name(&value.expect_text()?.as_str()) {
            bail!(
                InvalidValue,
                "a class name cannot be empty or hold a control character"
            );
        }
        Ok(value)
    }
}
