//! Finds a header and the list after it. Games reuse the version numbers for their own ends, so
//! each form is tried, and the one that leaves the least unexplained wins.

use std::{ops::Range, rc::Rc};

use memchr::memmem;

use super::{CustomVersions, HAS_OPERATION, HeaderForm, MAGIC, WORD, is_name};
use crate::{
    bytes::{Reader, Result, bail, error, u32_at},
    format::unreal::{
        dialect::{Dialect, Versions},
        scan::{Probe, SHORT_TRAILER, is_type_name},
        string::Raw,
    },
    tree::{Name, Node, Place, Tree},
};

/// How long a game's own bytes may be: before a header, after it, and before a list with none.
const MAX_PREFIX: usize = 1024;
const MAX_EXTRA: usize = 512;
const MAX_BARE_PREFIX: usize = 64;
/// With no class name to mark the end of a header, its list has to follow closely.
const MAX_CLASSLESS_EXTRA: usize = 16;
const MAX_BRANCH: usize = 256;
const UE4_VERSIONS: Range<u32> = 400..600;
const UE5_VERSIONS: Range<u32> = 1000..1100;
/// The one format of custom versions whose number is known.
const GUID_FORMAT: f64 = 3.0;
/// What the oldest saves, which have no header, are taken to be.
const HEADERLESS_UE4: i64 = 400;

const EDITOR: &str = "e4b068ed-f494-42e9-a231-da0b2e46bb41";
const UE5_RELEASE: &str = "d89b5e42-24bd-4d46-8412-aca8df641779";
const FORTNITE_MAIN: &str = "601d1886-ac64-4f84-aa16-d3de0deac7d6";

/// A header that was found, and the list after it.
#[derive(Clone, Copy)]
pub struct FoundHeader {
    pub form: HeaderForm,
    pub dialect: Dialect,
    /// Where the engine's own fields end.
    pub class_end: usize,
    /// Where the list starts, or would.
    pub end: usize,
    pub list: Probe,
}

impl FoundHeader {
    fn unexplained_bytes(&self) -> usize {
        let with_length = self.form.bytes_after_length.map(|after| after + WORD);
        self.form.extra_bytes + with_length.unwrap_or(0)
    }
}

/// Where the magic is. Four letters can occur by chance, so after a prefix small version numbers
/// must follow.
fn find_magic(bytes: &[u8]) -> Option<usize> {
    let has_versions =
        |at: usize| matches!(bytes[at + MAGIC.len()..], [_, _, 0, 0, _, _, 0, 0, ..]);
    memmem::find_iter(&bytes[..bytes.len().min(MAX_PREFIX + MAGIC.len())], MAGIC)
        .find(|&at| at == 0 || has_versions(at))
}

pub fn has_magic(bytes: &[u8]) -> bool {
    find_magic(bytes).is_some()
}

/// The header of a save that is not compressed. `hint` is the dialect to try first if it has no
/// versions. A header with the magic is found even if no list follows it.
pub fn find(bytes: &[u8], hint: Dialect) -> Option<Result<FoundHeader>> {
    let magic = find_magic(bytes);
    if magic != Some(0) {
        // A magic after the start of another save's list is in one of that save's values.
        let other = headerless(bytes)
            .or_else(|| with_other_magic(bytes))
            .or_else(|| bare(bytes, hint));
        if let Some(found) = other.filter(|found| magic.is_none_or(|at| found.end < at)) {
            return Some(Ok(found));
        }
    }
    Some(best_form(bytes, with_magic_at(magic?)))
}

fn with_magic_at(prefix_bytes: usize) -> HeaderForm {
    HeaderForm {
        prefix_bytes,
        ..HeaderForm::default()
    }
}

/// A class name and then a whole list, as the very first UE4 saves were. With a control byte
/// between them it is an object of Unreal 5.4 or later.
fn headerless(bytes: &[u8]) -> Option<FoundHeader> {
    let form = HeaderForm {
        headerless: true,
        ..HeaderForm::default()
    };
    Raw::read(&mut Reader::new(bytes)).ok()?;
    let header = read_form(bytes, form).ok()?;
    let recent = FoundHeader {
        dialect: Dialect::ue5_4(),
        ..header
    };
    let after_control_byte = || {
        let found = with_list_at(bytes, recent, header.class_end + 1)?;
        Some(found).filter(|found| found.form.control_byte && found.dialect.complete_tags)
    };
    let found = with_list_at(bytes, header, header.class_end).or_else(after_control_byte)?;
    found.list.end.and(Some(found))
}

/// A header that is known by its engine version alone. A game's own records start so too, and
/// their offsets would not survive an edit, so the list has to be the bulk of the data.
fn with_other_magic(bytes: &[u8]) -> Option<FoundHeader> {
    let found = best_form(bytes, find_engine_version(bytes)?).ok()?;
    let follows_at_once = found.list.has_tag && found.unexplained_bytes() == 0;
    let Some(list_end) = found.list.end else {
        // The list breaks off, so the save is shown as the damaged one that it is.
        return if follows_at_once { Some(found) } else { None };
    };
    let after_list = bytes.len() - list_end;
    let is_ordinary = follows_at_once && 2 * after_list < bytes.len();
    if found.list.properties == 0 || (after_list > SHORT_TRAILER && !is_ordinary) {
        return None;
    }
    Some(found)
}

/// A list that fills the data, but for a few bytes at either end.
fn bare(bytes: &[u8], hint: Dialect) -> Option<FoundHeader> {
    for start in 0..bytes.len().min(MAX_BARE_PREFIX + 1) {
        let Some((dialect, list)) = Probe::in_any_dialect(bytes, start, hint) else {
            continue;
        };
        if list.properties == 0 || bytes.len() - list.end? > SHORT_TRAILER {
            return None;
        }
        return Some(FoundHeader {
            form: HeaderForm::bare(start),
            dialect,
            class_end: start,
            end: start,
            list,
        });
    }
    None
}

/// The start of a header, from the shape of its versions: one or two package versions, then a
/// major and a minor engine version, a patch, a changelist and the name of a branch.
fn find_engine_version(bytes: &[u8]) -> Option<HeaderForm> {
    const ENGINE_NUMBERS: usize = 10;
    let word_before = |at: usize, words: usize| u32_at(bytes, at.checked_sub(words * WORD)?);
    let is_ue4 = |version: Option<u32>| version.is_some_and(|word| UE4_VERSIONS.contains(&word));
    for at in 0..bytes.len().min(MAX_PREFIX) {
        if !matches!(bytes[at..], [4 | 5, 0, 0..30, 0, ..]) {
            continue;
        }
        let ue5_version = word_before(at, 1).is_some_and(|word| UE5_VERSIONS.contains(&word));
        let package_versions = 1 + usize::from(ue5_version);
        let branch = Raw::read(&mut Reader::starting_at(bytes, at + ENGINE_NUMBERS));
        if is_ue4(word_before(at, package_versions))
            && branch.is_ok_and(|branch| branch.bytes.len() <= MAX_BRANCH)
            && let Some(prefix_bytes) = at.checked_sub((package_versions + 1) * WORD)
        {
            return Some(HeaderForm {
                prefix_bytes,
                ue5_version,
                other_magic: true,
                ..HeaderForm::default()
            });
        }
    }
    None
}

/// The dialect that an engine version near the start of `bytes` calls for.
pub fn engine_dialect(bytes: &[u8]) -> Option<Dialect> {
    let form = HeaderForm {
        classless: true,
        ..find_engine_version(bytes)?
    };
    Some(read_form(bytes, form).ok()?.dialect)
}

/// The forms that a header which starts as `base` may have, likeliest first.
fn forms(bytes: &[u8], base: HeaderForm) -> Vec<HeaderForm> {
    use CustomVersions::*;
    let save_version = u32_at(bytes, base.prefix_bytes + MAGIC.len());
    let after_ue4 = u32_at(bytes, base.prefix_bytes + MAGIC.len() + 2 * WORD);
    let has_ue5_number = after_ue4.is_some_and(|word| UE5_VERSIONS.contains(&word));
    let ue5_versions: &[bool] = match save_version {
        _ if base.other_magic => &[base.ue5_version],
        _ if has_ue5_number => &[true, false],
        _ => &[false, true],
    };
    let tables = match save_version {
        Some(1) if !base.other_magic => [None, Guids, NamedGuids, Numbers],
        _ => [Guids, None, NamedGuids, Numbers],
    };
    let mut forms = Vec::new();
    for classless in [false, true] {
        for &ue5_version in ue5_versions {
            for custom_versions in tables {
                forms.push(HeaderForm {
                    ue5_version,
                    custom_versions,
                    classless,
                    ..base
                });
            }
        }
    }
    forms
}

/// The engine's own fields, if they fit `form`.
fn read_form(bytes: &[u8], mut form: HeaderForm) -> Result<FoundHeader> {
    let shape = form.shape(false);
    let mut reader = Reader::new(bytes);
    shape.skip(&mut reader)?;
    let node = Node::stored(Name::None, shape, reader.since(0).to_vec().into());
    let header = Tree::new(node, Rc::default()).root().clone();
    // A name that a type follows is the first property's, and not a class.
    let is_property = Raw::read(&mut reader.clone()).is_ok_and(|next| is_type_name(next.bytes));
    let has_class = header.text("className").is_some_and(|name| is_name(&name)) && !is_property;
    // The numbers of the older formats of custom versions are not known, and are settled by trial.
    let is_misread = header.number("customVersionFormat") == Some(GUID_FORMAT)
        && form.custom_versions != CustomVersions::Guids;
    if is_misread || !(has_class || form.classless) {
        bail!(Corrupt, "it has no class name");
    }
    let save_version = header.number("saveGameVersion").unwrap_or_default();
    form.unusual_version = form.contradicts(save_version as i64);
    Ok(FoundHeader {
        form,
        dialect: Dialect::of(versions(&header)),
        class_end: reader.position(),
        end: reader.position(),
        list: Probe::default(),
    })
}

fn best_form(bytes: &[u8], base: HeaderForm) -> Result<FoundHeader> {
    let mut best: Option<FoundHeader> = None;
    let mut without_list = None;
    let mut first_error = None;
    for form in forms(bytes, base) {
        let header = match read_form(bytes, form) {
            Ok(header) => header,
            Err(error) => {
                first_error.get_or_insert(error);
                continue;
            }
        };
        if !form.classless {
            without_list.get_or_insert(header);
        }
        let Some(found) = with_list(bytes, header) else {
            continue;
        };
        if found.unexplained_bytes() == 0 {
            return Ok(found);
        }
        if best.is_none_or(|best| found.unexplained_bytes() < best.unexplained_bytes()) {
            best = Some(found);
        }
    }
    best.or(without_list).ok_or_else(|| {
        let cause = first_error.unwrap_or_else(|| error!(Corrupt, "it is unreadable"));
        cause.context("the GVAS header")
    })
}

/// `header` with the nearest list after it.
fn with_list(bytes: &[u8], header: FoundHeader) -> Option<FoundHeader> {
    let reach = if header.form.classless {
        MAX_CLASSLESS_EXTRA
    } else {
        MAX_EXTRA
    };
    let mut starts = header.class_end..=header.class_end + reach;
    let found = starts.find_map(|start| with_list_at(bytes, header, start))?;
    // The name of a class, or of nothing, can be `None` too.
    if header.form.classless && found.list.properties == 0 && found.end > header.class_end {
        return None;
    }
    Some(found)
}

/// `header` with whatever lies between it and `start`, if a list of any dialect starts there.
fn with_list_at(bytes: &[u8], header: FoundHeader, start: usize) -> Option<FoundHeader> {
    let (dialect, list) = Probe::in_any_dialect(bytes, start, header.dialect)?;
    let control_bytes = match bytes[header.class_end..start] {
        _ if !dialect.has_control_byte() => 0,
        [flags, _] if flags & HAS_OPERATION != 0 => 2,
        [.., flags] if flags & HAS_OPERATION == 0 => 1,
        _ => 0,
    };
    let own_end = start - control_bytes;
    let counts_rest = |&at: &usize| {
        u32_at(bytes, at).is_some_and(|length| length as usize == bytes.len() - at - WORD)
    };
    let length_at = (header.class_end..own_end.saturating_sub(WORD - 1)).rfind(counts_rest);
    let form = HeaderForm {
        extra_bytes: length_at.unwrap_or(own_end) - header.class_end,
        bytes_after_length: length_at.map(|at| own_end - at - WORD),
        control_byte: control_bytes > 0,
        ..header.form
    };
    Some(FoundHeader {
        form,
        dialect,
        end: start,
        list,
        ..header
    })
}

fn versions(header: &Place) -> Versions {
    let number = |place: &Place, path| place.number(path).map(|number| number as i64);
    let custom = |key: &str| {
        let mut entries = header.each("customVersions");
        let entry = entries.find(|entry| entry.text("key").as_deref() == Some(key))?;
        number(&entry, "version")
    };
    let ue4 = number(header, "packageVersionUE4").unwrap_or(HEADERLESS_UE4);
    let editor = match header.at("customVersions") {
        Some(_) => custom(EDITOR).unwrap_or(0),
        None => Versions::likely_editor(ue4),
    };
    Versions {
        ue4,
        ue5: number(header, "packageVersionUE5").unwrap_or(0),
        editor,
        release: custom(UE5_RELEASE).unwrap_or(0),
        fortnite: custom(FORTNITE_MAIN).unwrap_or(0),
    }
}

/// A header with a build number before its class name, if the file can be read so.
pub fn find_with_build_number(file: &[u8]) -> Option<FoundHeader> {
    if !file.starts_with(MAGIC) {
        return None;
    }
    let base = HeaderForm {
        build_number: true,
        ..HeaderForm::default()
    };
    read_form(file, forms(file, base)[0]).ok()
}

/// The first form with a class name of a header that has the magic, with no regard to its list.
fn with_class(bytes: &[u8]) -> Option<FoundHeader> {
    let mut forms = forms(bytes, with_magic_at(find_magic(bytes)?));
    forms.retain(|form| !form.classless);
    forms
        .into_iter()
        .find_map(|form| read_form(bytes, form).ok())
}

/// A header that fills `prefix`, the bytes before a compressed body.
pub fn find_outer(prefix: &[u8]) -> Option<FoundHeader> {
    let mut found = with_class(prefix)?;
    found.form.extra_bytes = prefix.len() - found.class_end;
    found.end = prefix.len();
    Some(found)
}

/// Where the engine's own fields lie in the bytes before a compressed body.
pub fn header_range(prefix: &[u8]) -> Option<Range<usize>> {
    let found = with_class(prefix)?;
    Some(found.form.prefix_bytes..found.class_end)
}

/// What a search for compressed data has to know of a file.
#[derive(Default)]
pub struct Located {
    /// Where a save that is not compressed starts.
    pub start: Option<usize>,
    /// The end of a header that no list follows at once.
    pub end_of_bare_header: Option<usize>,
}

pub fn locate(file: &[u8]) -> Located {
    match find(file, Dialect::ue4_27()) {
        None => Located::default(),
        Some(Err(_)) => Located {
            start: find_magic(file),
            end_of_bare_header: None,
        },
        Some(Ok(found)) => {
            let follows_at_once = found.list.has_tag && found.unexplained_bytes() == 0;
            Located {
                start: Some(found.form.prefix_bytes),
                end_of_bare_header: if follows_at_once {
                    None
                } else {
                    Some(found.class_end)
                },
            }
        }
    }
}

/// Whether `bytes` are a header with the magic and a whole list.
pub fn is_whole_save(bytes: &[u8]) -> bool {
    find_magic(bytes).is_some_and(|at| {
        best_form(bytes, with_magic_at(at)).is_ok_and(|found| found.list.end.is_some())
    })
}
