//! A new store in which some files are replaced, as a game would leave it before an upload.
//!
//! The new blob gets a new GUID, and its container a new `container.N`. The record keeps the GUID
//! that the cloud knows, and the entry keeps its etag: with those, and the state "changed", the
//! Xbox app can tell that this device has something to upload. The steps follow libNOM.io.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use sha1::{Digest, Sha1};

use super::{
    Container, File, Source, Store,
    index::{self, Entry, Guid, Index},
    locate::folder_of,
};
use crate::bytes::{Result, bail, error};

/// The most that a game may write at once.
const MOST_BLOB_BYTES: u64 = 16 << 20;

/// New content for one of a store's files.
#[derive(Clone, Debug, Deserialize)]
pub struct Replacement {
    /// The file's [`File::name`].
    pub name: String,
    /// The size of the new content.
    pub bytes: u64,
}

/// What a rewrite takes from the world outside.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Stamp {
    /// The time, in milliseconds since 1970.
    pub now: u64,
    /// Random bytes, from which the new GUIDs are made.
    pub random: [u8; 16],
}

/// What a file of the new store holds.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase", tag = "from", content = "value")]
pub enum Content {
    /// The same as the old store's file of that path.
    Kept,
    /// The replacement at this position.
    Replacement(usize),
    /// These bytes.
    Listing(Vec<u8>),
}

/// A file of the new store.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct NewFile {
    /// Its path below the store's folder.
    pub path: String,
    /// What it holds.
    pub content: Content,
}

/// The outcome of [`Store::rewrite`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Rewritten {
    /// Every file of the new store. The index is last, and is to be written last.
    pub files: Vec<NewFile>,
    /// What the user should know before using it.
    pub warnings: Vec<String>,
}

impl Store {
    /// Lays out the whole new store. Its listings are first read again and compared.
    pub fn rewrite(&self, replacements: &[Replacement], stamp: Stamp) -> Result<Rewritten> {
        if let Some(reason) = &self.refusal {
            bail!(ReadOnly, "{reason}");
        }
        let mut written = Vec::new();
        let mut removed = BTreeSet::from([self.index_path.clone()]);
        let mut warnings = Vec::new();
        let mut changed: BTreeMap<usize, Container> = BTreeMap::new();
        for (position, replacement) in replacements.iter().enumerate() {
            let file = self.replaceable(&replacement.name)?;
            if !removed.insert(file.parts[0].clone()) {
                bail!(InvalidValue, "{} is replaced twice", file.name);
            }
            let Some(old) = &self.containers[file.place.entry] else {
                bail!(NotFound, "the container of {} was not read", file.name);
            };
            let container = changed.entry(file.place.entry).or_insert(old.clone());
            let guid = fresh_guid(stamp, position);
            container.listing.records[file.place.record].on_disk = guid;
            let others = container.bytes.saturating_sub(file.bytes);
            container.bytes = others.saturating_add(replacement.bytes);
            written.push(NewFile {
                path: format!("{}{}", folder_of(&container.path), guid.file_name()),
                content: Content::Replacement(position),
            });
            if replacement.bytes > MOST_BLOB_BYTES {
                warnings.push(format!(
                    "{} is over 16 MB, the most that a game may write at once, \
                     so the Xbox app may not take it",
                    file.name
                ));
            }
        }

        let now = index::ticks(stamp.now);
        let mut index = self.index.clone();
        for (position, container) in changed {
            let entry = &mut index.entries[position];
            mark_changed(entry, container.bytes, now);
            written.push(NewFile {
                path: format!("{}{}", folder_of(&container.path), entry.listing_name()),
                content: Content::Listing(container.listing.write()),
            });
            removed.insert(container.path);
        }
        index.flags &= !index::ALL_UPLOADED;
        index.modified = now.max(index.modified.saturating_add(1));
        written.push(NewFile {
            path: self.index_path.clone(),
            content: Content::Listing(index.write()),
        });

        let mut files = self.kept(&removed, &written);
        files.extend(written);
        self.verify(&files, replacements, &index).map_err(|error| {
            error!(
                Verification,
                "the new store did not read back as it should: {}",
                error.cause()
            )
        })?;
        Ok(Rewritten { files, warnings })
    }

    fn replaceable(&self, name: &str) -> Result<&File> {
        let Some(file) = self.file(name) else {
            bail!(
                NotFound,
                "the store has no file named {name}, and none can be added"
            );
        };
        match &file.refusal {
            Some(reason) => bail!(ReadOnly, "{} cannot be replaced: {reason}", file.name),
            None => Ok(file),
        }
    }

    /// A leftover `container.N` may lie where the new one goes, and gives way to it.
    fn kept(&self, removed: &BTreeSet<String>, written: &[NewFile]) -> Vec<NewFile> {
        let mut kept = Vec::new();
        for Source { path, .. } in &self.sources {
            let gives_way = written
                .iter()
                .any(|new| new.path.eq_ignore_ascii_case(path));
            if !removed.contains(path) && !gives_way {
                kept.push(NewFile {
                    path: path.clone(),
                    content: Content::Kept,
                });
            }
        }
        kept
    }

    /// Every name must lead to its replacement, or else to the blobs that it had.
    fn verify(&self, files: &[NewFile], replacements: &[Replacement], index: &Index) -> Result<()> {
        let old_sources: BTreeMap<&str, &Source> = (self.sources.iter())
            .map(|source| (source.path.as_str(), source))
            .collect();
        let mut sources = Vec::new();
        let mut new_blobs = Vec::new();
        for NewFile { path, content } in files {
            let path = path.clone();
            sources.push(match content {
                Content::Kept => old_sources[path.as_str()].clone(),
                Content::Replacement(position) => {
                    let Replacement { name, bytes } = &replacements[*position];
                    new_blobs.push((self.replaceable(name)?.place, path.clone()));
                    Source {
                        path,
                        bytes: *bytes,
                        content: None,
                    }
                }
                Content::Listing(listing) => Source {
                    path,
                    bytes: listing.len() as u64,
                    content: Some(listing.clone()),
                },
            });
        }
        let new = Self::open(&sources)?;
        if let Some(reason) = &new.refusal {
            bail!(Corrupt, "{reason}");
        }
        if new.index != *index || new.files.len() != self.files.len() {
            bail!(Corrupt, "its index differs");
        }
        for old in &self.files {
            let expected = match new_blobs.iter().find(|(place, _)| *place == old.place) {
                Some((_, path)) => std::slice::from_ref(path),
                None => &old.parts,
            };
            let is_there = |file: &File| file.place == old.place && file.parts == expected;
            if !new.file(&old.name).is_some_and(is_there) {
                bail!(Corrupt, "{} leads to other data", old.name);
            }
        }
        Ok(())
    }
}

fn mark_changed(entry: &mut Entry, bytes: u64, now: u64) {
    entry.generation = entry.generation.checked_add(1).unwrap_or(1);
    entry.bytes = bytes;
    entry.modified = now;
    if entry.state == index::SYNCED {
        entry.state = index::CHANGED;
    }
}

/// A random GUID of version 4, as the Xbox app makes them.
fn fresh_guid(stamp: Stamp, position: usize) -> Guid {
    const VERSION_AT: usize = 7;
    const VARIANT_AT: usize = 8;
    let digest = Sha1::new()
        .chain_update(stamp.random)
        .chain_update((position as u64).to_le_bytes())
        .finalize();
    let mut guid: [u8; 16] = std::array::from_fn(|at| digest[at]);
    guid[VERSION_AT] = guid[VERSION_AT] & 0x0F | 0x40;
    guid[VARIANT_AT] = guid[VARIANT_AT] & 0x3F | 0x80;
    Guid(guid)
}
