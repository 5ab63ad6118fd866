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

/// The bit of the control byte that announces one more byte.
const HAS_OPERATION: u8 = 2;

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
            fields.push(Field::new(
                "magic",
                computed(Blob::Exactly(MAGIC.len()).shape()),
            ));
            fields.extend(
                ["saveGameVersion", "packageVersionUE4"].map(|name| Field::scalar(name, I32)),
            );
            fields.extend(
                self.ue5_version
                    .then(|| Field::scalar("packageVersionUE5", I32)),
            );
            fields.extend(
                ["engineMajor", "engineMinor", "enginePatch"].map(|name| Field::scalar(name, U16)),
            );
            fields.extend([Field::scalar("changelist", U32), string("branch")]);
        }
        if self.custom_versions != CustomVersions::None {
            let key = if self.custom_versions == CustomVersions::Numbers {
                U32.shape()
            } else {
                Rc::new(Guid)
            };
            let mut entry = vec![Field::new("key", key), Field::scalar("version", I32)];
            entry.extend(
                (self.custom_versions == CustomVersions::NamedGuids).then(|| string("name")),
            );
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
                Field::scalar("operation", U8)
                    .when("control", |flags| flags & i64::from(HAS_OPERATION) != 0),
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
        let ue5_first = if save_version == Some(3) {
            [true, false]
        } else {
            [false, true]
        };
        let mut tables = [
            CustomVersions::Guids,
            CustomVersions::None,
            CustomVersions::NamedGuids,
            CustomVersions::Numbers,
        ];
        tables.swap(0, usize::from(save_version == Some(1)));
        let forms = ue5_first.into_iter().flat_map(move |ue5_version| {
            tables.map(|custom_versions| Self {
                ue5_version,
                custom_versions,
                ..base
            })
        });
        forms
            .map(move |layout| if base.headerless { base } else { layout })
            .map(|layout| {
                let (shape, mut reader) = (layout.shape(), file.reader());
                shape.skip(&mut reader)?;
                let node = Node::stored(Name::None, shape, file.cut(0..reader.position()));
                let header = Tree::new(node, Rc::default()).root().clone();
                let is_name = |name: String| !name.is_empty() && !name.contains(char::is_control);
                // Format 3 is known. The numbers of the older ones are not, and are settled by trial.
                let is_misread = header.number("customVersionFormat") == Some(3.0)
                    && layout.custom_versions != CustomVersions::Guids;
                if header.text("className").is_some_and(is_name) && !is_misread {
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
        let (mut best, mut fallback, mut cause): (Option<Found>, _, _) = (None, None, None);
        let own_bytes = |found: &Found| {
            found.layout.extra_bytes + found.layout.bytes_after_length.map_or(0, |after| after + 4)
        };
        for form in Self::fitting(file, base) {
            let Ok((layout, header)) = form.map_err(|error| cause = cause.take().or(Some(error)))
            else {
                continue;
            };
            let (dialect, end) = (
                Dialect::of(versions(&header)),
                header.range().unwrap_or_default().end,
            );
            fallback.get_or_insert(Found {
                layout,
                dialect,
                end,
            });
            // The form that leaves the least unexplained is the right one.
            match (end..=end + MAX_EXTRA)
                .find_map(|list| layout.with_list_at(file, end, list, dialect))
            {
                Some(found) if own_bytes(&found) == 0 => return Ok(found),
                Some(found)
                    if best
                        .as_ref()
                        .is_none_or(|best| own_bytes(&found) < own_bytes(best)) =>
                {
                    best = Some(found)
                }
                _ => {}
            }
        }
        let unreadable = || {
            cause
                .unwrap_or_else(|| error!(Corrupt, "it is unreadable"))
                .context("the GVAS header")
        };
        best.or(fallback).ok_or_else(unreadable)
    }

    /// This layout with whatever lies between the class name and `end`, if a list of any dialect starts there.
    fn with_list_at(
        self,
        file: &[u8],
        class_end: usize,
        end: usize,
        guess: Dialect,
    ) -> Option<Found> {
        let mut best = None;
        for dialect in guess.with_alternatives() {
            let (has_tag, is_whole) = Object::probe(file.get(end..)?, &dialect);
            if is_whole || (has_tag && best.is_none()) {
                best = Some(dialect);
            }
            if is_whole {
                break;
            }
        }
        let dialect = best?;
        let control_bytes = match file[class_end..end] {
            _ if !dialect.has_control_byte() => 0,
            [flags, _] if flags & HAS_OPERATION != 0 => 2,
            [.., flags] if flags & HAS_OPERATION == 0 => 1,
            _ => 0,
        };
        let start = end - control_bytes;
        let counts_rest = |at: &usize| {
            u32_at(file, *at).is_some_and(|length| length as usize == file.len() - at - 4)
        };
        let length_at = (class_end..start.saturating_sub(3)).rfind(counts_rest);
        let layout = Self {
            extra_bytes: length_at.unwrap_or(start) - class_end,
            bytes_after_length: length_at.map(|at| start - at - 4),
            control_byte: control_bytes > 0,
            ..self
        };
        Some(Found {
            layout,
            dialect,
            end,
        })
    }
}

fn versions(header: &Place) -> Versions {
    let number = |place: &Place, path| place.number(path).map(|number| number as i64);
    let custom = |key: &str| {
        let entry = header
            .each("customVersions")
            .find(|entry| entry.text("key").as_deref() == Some(key));
        entry
            .and_then(|entry| number(&entry, "version"))
            .unwrap_or(0)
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
    let base = Layout {
        build_number: true,
        ..Layout::default()
    };
    let (layout, header) = Layout::fitting(file, base)
        .next()
        .filter(|_| file.starts_with(MAGIC))?
        .ok()?;
    header
        .text("className")
        .filter(|class| class.starts_with("DaytonSave"))?;
    let mut dialect = Dialect::of(versions(&header));
    dialect.text.dayton = true;
    Some(Found {
        layout,
        dialect,
        end: header.range()?.end,
    })
}
