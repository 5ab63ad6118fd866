//! What comes before the first property: the engine's header, and whatever a game adds around it.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{
    MAGIC,
    dialect::{Dialect, Versions},
    guid::Guid,
    list::Object,
    string::Str,
};
use crate::{
    bytes::{Put, Result, Span, error, u32_at},
    tree::{
        Name, Node, Place, ShapeRef, Tree,
        shapes::{Array, Blob, Field, Record, Scalar::*, computed},
    },
};

pub const HEADER: &str = "$header";
/// How far past the class name a game's own fields may reach.
const MAX_EXTRA: usize = 512;

const EDITOR: &str = "e4b068ed-f494-42e9-a231-da0b2e46bb41";
const UE5_RELEASE: &str = "d89b5e42-24bd-4d46-8412-aca8df641779";
const FORTNITE_MAIN: &str = "601d1886-ac64-4f84-aa16-d3de0deac7d6";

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
pub struct Layout {
    pub prefix_bytes: usize,
    /// The first UE4 saves start at the class name.
    headerless: bool,
    ue5_version: bool,
    custom_versions: CustomVersions,
    build_number: bool,
    extra_bytes: usize,
    /// If a game's fields count the bytes after themselves: how many more fields follow that count.
    bytes_after_length: Option<usize>,
    control_byte: bool,
}

/// A header that was found, and the dialect of the list after it.
pub struct Found {
    pub layout: Layout,
    pub dialect: Dialect,
    pub end: usize,
}

impl Layout {
    pub fn shape(&self) -> ShapeRef {
        let string = |name| Field::new(name, Str::Terminated.shape());
        let blob = |name, size| (size > 0).then(|| Field::new(name, Blob::Exactly(size).shape()));
        let mut fields: Vec<Field> = blob("prefix", self.prefix_bytes).into_iter().collect();
        if !self.headerless {
            fields.push(Field::new("magic", computed(Blob::Exactly(MAGIC.len()).shape())));
            fields.extend(["saveGameVersion", "packageVersionUE4"].map(|name| Field::scalar(name, I32)));
            fields.extend(self.ue5_version.then(|| Field::scalar("packageVersionUE5", I32)));
            fields.extend(["engineMajor", "engineMinor", "enginePatch"].map(|name| Field::scalar(name, U16)));
            fields.extend([Field::scalar("changelist", U32), string("branch")]);
        }
        if self.custom_versions != CustomVersions::None {
            let key =
                if self.custom_versions == CustomVersions::Numbers { U32.shape() } else { Rc::new(Guid) };
            let mut entry = vec![Field::new("key", key), Field::scalar("version", I32)];
            entry.extend((self.custom_versions == CustomVersions::NamedGuids).then(|| string("name")));
            fields.push(Field::scalar("customVersionFormat", I32));
            fields.push(Field::new(
                "customVersions",
                Array::of(Record::shape("CustomVersion", None, entry)).shape(),
            ));
        }
        fields.extend(self.build_number.then(|| Field::scalar("build", U32)));
        fields.push(string("className"));
        fields.extend(blob("extra", self.extra_bytes));
        if let Some(after) = self.bytes_after_length {
            fields.push(Field::new("length", computed(U32.shape())));
            fields.extend(blob("extraAfterLength", after));
        }
        if self.control_byte {
            fields.extend([
                Field::scalar("control", U8),
                Field::scalar("operation", U8).when("control", |flags| flags & 2 != 0),
            ]);
        }
        Record::shape("Header", None, fields)
    }

    /// Fills in the computed fields of a written save.
    pub fn complete(&self, save: &mut Vec<u8>, length_at: Option<usize>) {
        if !self.headerless {
            save[self.prefix_bytes..][..MAGIC.len()].copy_from_slice(MAGIC);
        }
        if let Some(at) = length_at {
            save.patch_u32(at, save.len() - at - 4);
        }
    }

    /// Whether a game's fields are there that nothing explains.
    pub fn has_unexplained_fields(&self) -> bool {
        self.extra_bytes > 0 && self.bytes_after_length.is_none()
    }

    /// The header up to the class name, for each form that its start fits.
    fn fitting(file: &Span, base: Self) -> impl Iterator<Item = Result<(Self, Place)>> {
        let save_version = u32_at(file, base.prefix_bytes + 4);
        let ue5_first = if save_version == Some(3) { [true, false] } else { [false, true] };
        let mut tables = [
            CustomVersions::Guids,
            CustomVersions::None,
            CustomVersions::NamedGuids,
            CustomVersions::Numbers,
        ];
        tables.swap(0, usize::from(save_version == Some(1)));
        let forms = ue5_first.into_iter().flat_map(move |ue5_version| {
            tables.map(|custom_versions| Self { ue5_version, custom_versions, ..base })
        });
        forms.map(move |layout| if base.headerless { base } else { layout }).map(|layout| {
            let (shape, mut reader) = (layout.shape(), file.reader());
            shape.skip(&mut reader)?;
            let node = Node::stored(Name::None, shape, file.cut(0..reader.position()));
            let header = Tree::new(node, Rc::default()).root().clone();
            let is_name = |name: String| !name.is_empty() && !name.contains(char::is_control);
            if header.text("className").is_some_and(is_name) {
                Ok((layout, header))
            } else {
                Err(error!(Corrupt, "it has no class name"))
            }
        })
    }

    /// Finds the header of a plain GVAS file whose magic is at `prefix_bytes`, or that has none.
    pub fn find(file: &Span, prefix_bytes: Option<usize>) -> Result<Found> {
        let base = Self {
            prefix_bytes: prefix_bytes.unwrap_or(0),
            headerless: prefix_bytes.is_none(),
            ..Self::default()
        };
        let (mut fallback, mut cause) = (None, None);
        for form in Self::fitting(file, base) {
            match form {
                Ok((layout, header)) => {
                    let (dialect, end) =
                        (Dialect::of(versions(&header)), header.range().unwrap_or_default().end);
                    if let Some(found) =
                        (0..MAX_EXTRA).find_map(|extra| layout.with_list_after(file, end, extra, dialect))
                    {
                        return Ok(found);
                    }
                    fallback.get_or_insert(Found { layout, dialect, end });
                }
                Err(error) => drop(cause.get_or_insert(error)),
            }
        }
        fallback.ok_or_else(|| {
            cause.unwrap_or_else(|| error!(Corrupt, "it is unreadable")).context("the GVAS header")
        })
    }

    /// This layout with `extra` bytes of a game's own, if a property list follows them in any dialect.
    fn with_list_after(self, file: &[u8], class_end: usize, extra: usize, guess: Dialect) -> Option<Found> {
        let start = class_end + extra;
        let control = usize::from(file.get(start)? & 2 != 0) + 1;
        let mut best = None;
        for dialect in guess.with_alternatives() {
            let end = start + if dialect.has_control_byte() { control } else { 0 };
            let (has_tag, is_whole) = Object::probe(file.get(end..).unwrap_or_default(), &dialect);
            if is_whole || (has_tag && best.is_none()) {
                best = Some((dialect, end));
            }
            if is_whole {
                break;
            }
        }
        let (dialect, end) = best?;
        let counts_rest =
            |at: &usize| u32_at(file, *at).is_some_and(|length| length as usize == file.len() - at - 4);
        let length_at = (class_end..start.saturating_sub(3)).rfind(counts_rest);
        let layout = Self {
            extra_bytes: length_at.map_or(extra, |at| at - class_end),
            bytes_after_length: length_at.map(|at| start - at - 4),
            control_byte: dialect.has_control_byte(),
            ..self
        };
        Some(Found { layout, dialect, end })
    }
}

fn versions(header: &Place) -> Versions {
    let number = |place: &Place, path| place.number(path).map(|number| number as i64);
    let custom = |key: &str| {
        let entry = header.each("customVersions").find(|entry| entry.text("key").as_deref() == Some(key));
        entry.and_then(|entry| number(&entry, "version")).unwrap_or(0)
    };
    Versions {
        ue4: number(header, "packageVersionUE4").unwrap_or(400),
        ue5: number(header, "packageVersionUE5").unwrap_or(0),
        editor: custom(EDITOR),
        release: custom(UE5_RELEASE),
        fortnite: custom(FORTNITE_MAIN),
    }
}

/// The header of State of Decay 2, which has a build number and lies outside the compressed payload.
pub fn find_dayton(file: &Span) -> Option<Found> {
    let base = Layout { build_number: true, ..Layout::default() };
    let (layout, header) = Layout::fitting(file, base).next().filter(|_| file.starts_with(MAGIC))?.ok()?;
    header.text("className").filter(|class| class.starts_with("DaytonSave"))?;
    let mut dialect = Dialect::of(versions(&header));
    dialect.text.dayton = true;
    Some(Found { layout, dialect, end: header.range()?.end })
}
