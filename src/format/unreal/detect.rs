//! Detects the structure of a payload: one save, several, or a game's own records, and the sizes
//! and checksums among them.
//!
//! This is the only place that guesses at a save as a whole. Its result is a [`Content`], which
//! documents store and by which a written file is read back.

use std::ops::Range;

use memchr::memmem;

use super::{
    dialect::Dialect,
    header::{self, FoundHeader, HeaderForm},
    key_profiles::KeyProfiles,
    object::NO_GUID,
    outline::{Body, Content, Part, Plan},
    scan::{self, Probe, SHORT_TRAILER},
    tag::END,
};
use crate::{
    bytes::{Result, bail, counted, limits, u32_at},
    format::{checksum::Surroundings, diagnose},
};

const WORD: usize = 4;
/// How far after a header the length of a body in the game's own form may stand.
const OWN_BODY_REACH: usize = 16;

#[derive(Clone)]
pub struct Detected {
    pub content: Content,
    /// What of the game's own may hold a size or a checksum that was not found.
    pub doubts: Vec<String>,
    /// How many bytes, outside any list, are data in the game's own form.
    pub undecoded_bytes: usize,
}

/// Whether unpacked data is worth a closer look.
pub fn is_likely(bytes: &[u8]) -> bool {
    header::has_magic(bytes) || scan::has_type_name(bytes)
}

/// What `bytes` hold, or `None` if it is nothing of Unreal's. `hint` is the dialect to try first.
pub fn structure(bytes: &[u8], hint: Dialect) -> Result<Option<Detected>> {
    let hint = header::engine_dialect(bytes).unwrap_or(hint);
    let Some(found) = header::find(bytes, hint).transpose()? else {
        return Ok(records(bytes, HeaderForm::bare(0), 0, hint));
    };
    if !found.list.has_tag {
        return without_list(bytes, found).map(Some);
    }
    let sizes = sizes_of_saves(bytes, found);
    if sizes.len() > 1 {
        return several(bytes, &sizes, &[]).map(Some);
    }
    Ok(Some(with_list(bytes, found)))
}

/// A header that no list follows. The rest is the game's own, or else the save is damaged.
fn without_list(bytes: &[u8], found: FoundHeader) -> Result<Detected> {
    if let Some(detected) = records(bytes, found.form, found.end, found.dialect) {
        return Ok(detected);
    }
    let body = &bytes[found.end..];
    let counts_rest = |at: usize| {
        u32_at(body, at)
            .is_some_and(|length| length > 0 && length as usize == body.len() - at - WORD)
    };
    let is_noise = diagnose::is_noise(body);
    if is_noise || (0..=OWN_BODY_REACH).any(counts_rest) {
        let guess = if is_noise {
            ", and look random, as encrypted or compressed data does"
        } else {
            ""
        };
        bail!(
            Unsupported,
            "this Unreal save has a sound header, but the {} bytes after it are in the game's own \
             form{guess}; they hold no properties to show",
            body.len()
        );
    }
    Ok(ordinary(bytes, found))
}

fn with_list(bytes: &[u8], found: FoundHeader) -> Detected {
    let mut detected = ordinary(bytes, found);
    let (Content::One(plan), Some(list_end)) = (&mut detected.content, found.list.end) else {
        return detected;
    };
    let trailer = &bytes[list_end..];
    if plan.checksums.is_empty()
        && let Some(profiles) = KeyProfiles::detect(trailer, found.dialect)
    {
        return with_known_trailer(bytes, found, list_end, Body::ListThenKeyProfiles(profiles));
    }
    if trailer.len() <= SHORT_TRAILER || 2 * trailer.len() <= bytes.len() {
        return detected;
    }
    detected.undecoded_bytes = trailer.len();
    let Some((dialect, listed)) = scan::best_dialect(trailer, found.dialect) else {
        return detected;
    };
    // After fields of a game's own, the first list is one more among its records, unless the
    // length that they keep of it was found.
    let is_enclosed = found.form.extra_bytes > 0
        && found.form.bytes_after_length.is_none()
        && !plan.checksums.has_length();
    if is_enclosed || (dialect != found.dialect && found.list.properties == 0) {
        let form = found.form.without_extras();
        return records(bytes, form, found.class_end, dialect).unwrap_or(detected);
    }
    let is_objects = after_objects(trailer, &dialect) == NO_GUID;
    if dialect == found.dialect && plan.checksums.is_empty() && is_objects {
        return with_known_trailer(bytes, found, list_end, Body::ListThenObjects);
    }
    if dialect == found.dialect {
        plan.body = Body::ListThenRecords;
        plan.trailer_bytes = Some(trailer.len());
        detected.undecoded_bytes -= listed;
    }
    detected
}

/// A save whose trailer is understood, so that only the bytes before its list can be in doubt.
fn with_known_trailer(bytes: &[u8], found: FoundHeader, list_end: usize, body: Body) -> Detected {
    Detected {
        content: Content::One(Plan {
            body,
            ..Plan::new(found.form, found.dialect)
        }),
        doubts: ordinary(&bytes[..list_end + NO_GUID.len()], found).doubts,
        undecoded_bytes: 0,
    }
}

/// What is left of a trailer after the objects that start it: each the word that closes the object
/// before, and a list.
fn after_objects<'a>(trailer: &'a [u8], dialect: &Dialect) -> &'a [u8] {
    let mut start = 0;
    for list in scan::lists(trailer, dialect) {
        if trailer[start..list.start] != *NO_GUID {
            break;
        }
        start = list.end;
    }
    &trailer[start..]
}

/// Whether a trailer is further objects, of which the last breaks off.
pub fn ends_in_broken_object(trailer: &[u8], dialect: Dialect) -> bool {
    let rest = after_objects(trailer, &dialect);
    let probe = Probe::in_any_dialect(rest, NO_GUID.len(), dialect);
    rest.starts_with(NO_GUID) && probe.is_some_and(|(_, list)| list.end.is_none())
}

/// A header and one list. What follows the list is kept as bytes.
fn ordinary(bytes: &[u8], found: FoundHeader) -> Detected {
    let FoundHeader { form, end, .. } = found;
    let list_end = found.list.end.unwrap_or(bytes.len());
    let has_closing_word = bytes[list_end..].starts_with(NO_GUID);
    let trailer_start = list_end + if has_closing_word { NO_GUID.len() } else { 0 };
    let prefix = 0..form.prefix_bytes;
    let mut extra = found.class_end..found.class_end + form.extra_bytes;
    if form.bytes_after_length.is_some() {
        extra = 0..0;
    }
    let trailer = trailer_start..bytes.len();
    let surroundings = Surroundings {
        bytes,
        body: end..list_end,
        gaps: vec![prefix.clone(), extra.clone(), trailer.clone()],
        fixed_start: form.prefix_bytes,
        other_end: trailer_start,
        unpacked: None,
    };
    let findings = surroundings.search();
    let is_doubtful = |gap: &Range<usize>| findings.doubtful.contains(gap);
    let is_data = trailer.len() > SHORT_TRAILER && !is_leftover(&bytes[trailer.clone()]);
    let mut doubts = Vec::new();
    if is_doubtful(&prefix) {
        let what = if form.is_bare() {
            "properties"
        } else {
            "header"
        };
        doubts.push(format!(
            "{} before the {what}",
            counted(prefix.len(), "byte")
        ));
    }
    if is_doubtful(&extra) {
        doubts.push("header fields".into());
    }
    let is_most = is_data && 2 * trailer.len() > bytes.len();
    let is_few = trailer.len() <= SHORT_TRAILER && !is_leftover(&bytes[trailer.clone()]);
    if is_doubtful(&trailer) && (is_few || is_most) {
        doubts.push(format!(
            "{} after the properties",
            counted(trailer.len(), "byte")
        ));
    }
    let mut plan = Plan::new(form, found.dialect);
    if !findings.checksums.is_empty() && found.list.end.is_some() {
        plan.trailer_bytes = Some(bytes.len() - list_end);
        plan.checksums = findings.checksums;
    }
    Detected {
        content: Content::One(plan),
        doubts,
        undecoded_bytes: if is_data { trailer.len() } else { 0 },
    }
}

/// Whether a trailer seems to be the end of an older, longer save that this one was written over.
/// It then ends as a save does, and starts in the middle of something.
pub fn is_leftover(trailer: &[u8]) -> bool {
    const FIELDS_COMPARED: usize = 8;
    const USUAL_COUNTS: Range<u32> = 1..256;
    let trailer = trailer.strip_prefix(NO_GUID).unwrap_or(trailer);
    let ending = &trailer[trailer.len().saturating_sub(SHORT_TRAILER)..];
    let has_ending = |wanted: &[u8]| memmem::find(ending, wanted).is_some();
    if !u32_at(trailer, 0).is_some_and(|word| USUAL_COUNTS.contains(&word)) {
        return has_ending(END);
    }
    // It starts with fields of the game's own, so the older save has to close with those too.
    let fields = &trailer[..trailer.len().min(FIELDS_COMPARED)];
    has_ending(&[END, NO_GUID, fields].concat())
}

/// A game's own records from `start` on, if lists lie among them.
fn records(bytes: &[u8], form: HeaderForm, start: usize, hint: Dialect) -> Option<Detected> {
    let (dialect, listed) = scan::best_dialect(&bytes[start..], hint)?;
    let lists = scan::lists(&bytes[start..], &dialect);
    let body = start + lists.first()?.start..start + lists.last()?.end;
    let surroundings = Surroundings {
        bytes,
        gaps: vec![
            0..form.prefix_bytes,
            start..body.start,
            body.end..bytes.len(),
        ],
        fixed_start: body.start,
        other_end: bytes.len().min(body.end + NO_GUID.len()),
        body,
        unpacked: None,
    };
    let plan = Plan {
        body: Body::Records(bytes.len() - start),
        checksums: surroundings.search().checksums.without_lengths(),
        ..Plan::new(form, dialect)
    };
    let undecoded_bytes = bytes.len() - start - listed;
    Some(Detected {
        content: Content::One(plan),
        doubts: vec![format!("{undecoded_bytes} bytes of records")],
        undecoded_bytes,
    })
}

/// Whether a trailer starts another save, whose list breaks off.
pub fn starts_broken_save(trailer: &[u8]) -> bool {
    header::has_magic(trailer) && !header::is_whole_save(trailer)
}

/// The size of each save, where more than one lie end to end. The last takes what is left.
fn sizes_of_saves(bytes: &[u8], first: FoundHeader) -> Vec<usize> {
    let mut sizes = Vec::new();
    let mut rest = bytes;
    let mut found = first;
    while let Some(list_end) = found.list.end
        && sizes.len() + 1 < limits::SAVES
        && let Some(after) = rest[list_end..].strip_prefix(NO_GUID)
        && header::has_magic(after)
        && let Some(Ok(next)) = header::find(after, found.dialect)
        && next.list.end.is_some()
    {
        sizes.push(rest.len() - after.len());
        (rest, found) = (after, next);
    }
    sizes.push(rest.len());
    sizes
}

/// Saves of these sizes, end to end. `prefixes` are the bytes that a container has before each.
pub fn several(bytes: &[u8], sizes: &[usize], prefixes: &[&[u8]]) -> Result<Detected> {
    let mut parts = Vec::new();
    let mut doubts = Vec::new();
    let mut undecoded_bytes = 0;
    let mut start = 0;
    let mut body = 0..0;
    for (index, size) in sizes.iter().enumerate() {
        let save = &bytes[start..start + size];
        let Some(found) = header::find(save, Dialect::ue4_27()).transpose()? else {
            bail!(Corrupt, "a part of this file is not a save");
        };
        let detected = ordinary(save, found);
        let (Content::One(mut plan), Some(list_end)) = (detected.content, found.list.end) else {
            bail!(Corrupt, "a part of this file is not a whole save");
        };
        plan.trailer_bytes = Some(size - list_end);
        let own_prefix = &save[..found.form.prefix_bytes];
        let name = name_of_save(prefixes.get(index).copied().unwrap_or(own_prefix));
        parts.push(Part { name, plan });
        if doubts.is_empty() {
            doubts = detected.doubts;
        }
        undecoded_bytes += detected.undecoded_bytes;
        if index == 0 {
            body.start = own_prefix.len();
        }
        body.end = bytes.len().min(start + list_end + NO_GUID.len());
        start += size;
    }
    let whole = Surroundings {
        bytes,
        gaps: vec![0..body.start, body.end..bytes.len()],
        fixed_start: body.start,
        other_end: body.end,
        body,
        unpacked: None,
    };
    let checksums = whole.search().checksums;
    Ok(Detected {
        content: Content::Several { parts, checksums },
        doubts,
        undecoded_bytes,
    })
}

/// The strings before a save tell it from the others, as a chapter and an act do.
fn name_of_save(before: &[u8]) -> String {
    let mut words: Vec<&str> = scan::last_strings(before).take(2).collect();
    words.reverse();
    if words.is_empty() {
        "Save".into()
    } else {
        words.join(" ")
    }
}
