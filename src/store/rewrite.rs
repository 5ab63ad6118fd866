//! A new store with some files replaced or added, as a game would leave it before an upload.
//!
//! The new blob gets a new GUID, and its container a new `container.N`. The record keeps the GUID
//! that the cloud knows, and the entry keeps its etag: with those, and the state "changed", the
//! Xbox app can tell that this device has something to upload. The steps follow libNOM.io.
//!
//! An added blob has zero for the cloud's GUID. If it needs a container of its own, that has no
//! etag and the state "created". These steps follow starfield-xgp-import.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::{
    Container, File, Source, Store,
    disk::Disk,
    index::{self, Entry, Guid, Index, Listing, Record},
    locate::folder_of,
    read::{LET_IT_SYNC, refusal_of_state},
};
use crate::{
    bytes::{Result, bail, error},
    codec::sha1_digest,
};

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

/// The index and the containers as they will be.
struct Pending {
    index: Index,
    /// The containers that change, by their entries' positions.
    containers: FxHashMap<usize, Container>,
}

impl Store {
    /// Lays out the whole new store. Its listings are first read again and compared.
    pub fn rewrite(&self, replacements: &[Replacement], stamp: Stamp) -> Result<Rewritten> {
        self.check_writable()?;
        for Replacement { name, .. } in replacements {
            if self.file(name).is_none() {
                bail!(NotFound, "the store has no file named {name}");
            }
        }
        self.rewrite_adding(replacements, stamp)
    }

    /// [`Store::rewrite`], which also adds the files that the store does not have yet. Those must
    /// be named as [`Store::name_for`] names them.
    pub fn rewrite_adding(&self, new_files: &[Replacement], stamp: Stamp) -> Result<Rewritten> {
        self.check_writable()?;
        let mut written = Vec::new();
        let mut removed = FxHashSet::default();
        removed.insert(self.index_path.clone());
        let mut warnings = Vec::new();
        let mut pending = Pending {
            index: self.index.clone(),
            containers: FxHashMap::default(),
        };
        // Each new file's name in the store, and the path of its blob.
        let mut new_blobs: Vec<(String, String)> = Vec::new();
        for (position, new) in new_files.iter().enumerate() {
            let old = self.file(&new.name);
            let name = old.map_or(&new.name, |old| &old.name);
            if (new_blobs.iter()).any(|(other, _)| other.eq_ignore_ascii_case(name)) {
                bail!(InvalidValue, "{name} is given twice");
            }
            let guid = fresh_guid(stamp, 2 * position);
            let container = match old {
                Some(old) => {
                    removed.insert(old.parts[0].clone());
                    self.replace_record(&mut pending, old, guid)?
                }
                None => {
                    let folder = fresh_guid(stamp, 2 * position + 1);
                    self.add_record(&mut pending, name, guid, folder)?
                }
            };
            container.bytes = container.bytes.saturating_add(new.bytes);
            let path = format!("{}{}", folder_of(&container.path), guid.file_name());
            new_blobs.push((name.clone(), path.clone()));
            written.push(NewFile {
                path,
                content: Content::Replacement(position),
            });
            if new.bytes > MOST_BLOB_BYTES {
                warnings.push(format!(
                    "{name} is over 16 MB, the most that a game may write at once, \
                     so the Xbox app may not take it"
                ));
            }
        }

        let now = index::ticks(stamp.now);
        let mut index = pending.index;
        for (position, container) in pending.containers {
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
        let sources = self.sources_of(&files, new_files);
        self.verify(&sources, &new_blobs, &index).map_err(|error| {
            error!(
                Verification,
                "the new store did not read back as it should: {}",
                error.cause()
            )
        })?;
        Ok(Rewritten { files, warnings })
    }

    fn check_writable(&self) -> Result<()> {
        match &self.refusal {
            Some(reason) => bail!(ReadOnly, "{reason}"),
            None => Ok(()),
        }
    }

    /// Points a file's record at a new blob, and takes the old one off its container's size.
    fn replace_record<'a>(
        &self,
        pending: &'a mut Pending,
        file: &File,
        blob: Guid,
    ) -> Result<&'a mut Container> {
        let (Some(listed_at), None) = (file.listed_at, &file.refusal) else {
            let reason = file.refusal.as_deref().unwrap_or_default();
            bail!(ReadOnly, "{} cannot be replaced: {reason}", file.name);
        };
        let container = self.changing(pending, listed_at.entry);
        container.listing.records[listed_at.record].on_disk = blob;
        container.bytes = container.bytes.saturating_sub(file.bytes);
        Ok(container)
    }

    /// Lists a new blob in the container that the game would use. If that is new, it gets `folder`.
    fn add_record<'a>(
        &self,
        pending: &'a mut Pending,
        name: &str,
        blob: Guid,
        folder: Guid,
    ) -> Result<&'a mut Container> {
        let (full_name, stored) = self.names_for(name)?;
        if full_name != name {
            bail!(InvalidValue, "{name} is named {full_name} in this store");
        }
        let entries = &mut pending.index.entries;
        let is_its_entry = |entry: &Entry| entry.name.decode() == stored.container;
        let position = entries.iter().position(is_its_entry).unwrap_or_else(|| {
            entries.push(Entry::new(&stored.container, folder));
            entries.len() - 1
        });
        if entries[position].state == index::DELETED {
            bail!(
                ReadOnly,
                "{name} cannot be added until the cloud knows that the old one was deleted; \
                 {LET_IT_SYNC}"
            );
        }
        if let Some(reason) = refusal_of_state(entries[position].state) {
            bail!(ReadOnly, "{name} cannot be added: {reason}");
        }
        let record = Record::new(&stored.blob, blob)?;
        let container = self.changing(pending, position);
        container.listing.records.push(record);
        Ok(container)
    }

    /// The container of an entry, to be changed. That of a new entry starts empty.
    fn changing<'a>(&self, pending: &'a mut Pending, position: usize) -> &'a mut Container {
        let entry = &pending.index.entries[position];
        let first_state = || match self.containers.get(position) {
            Some(Some(old)) => old.clone(),
            _ => Container {
                path: format!("{}/{}", entry.folder.file_name(), entry.listing_name()),
                listing: Listing::default(),
                bytes: 0,
            },
        };
        (pending.containers.entry(position)).or_insert_with(first_state)
    }

    /// A leftover `container.N` may lie where the new one goes, and gives way to it.
    fn kept(&self, removed: &FxHashSet<String>, written: &[NewFile]) -> Vec<NewFile> {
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

    /// The new store's folder, as [`Store::open`] would be given it.
    fn sources_of(&self, files: &[NewFile], new_files: &[Replacement]) -> Vec<Source> {
        let old = Disk::new(&self.sources);
        let mut sources = Vec::new();
        for NewFile { path, content } in files {
            let source = |bytes, content| Source {
                path: path.clone(),
                bytes,
                content,
            };
            sources.extend(match content {
                Content::Kept => old.find(path).cloned(),
                Content::Replacement(position) => Some(source(new_files[*position].bytes, None)),
                Content::Listing(listing) => {
                    Some(source(listing.len() as u64, Some(listing.clone())))
                }
            });
        }
        sources
    }

    /// Every name must lead to its new blob, or else to the blobs that it had.
    fn verify(
        &self,
        sources: &[Source],
        new_blobs: &[(String, String)],
        index: &Index,
    ) -> Result<()> {
        let new = Self::open(sources)?;
        if let Some(reason) = &new.refusal {
            bail!(Corrupt, "{reason}");
        }
        let mut expected: FxHashMap<&str, &[String]> = FxHashMap::default();
        for old in &self.files {
            expected.insert(&old.name, &old.parts);
        }
        for (name, path) in new_blobs {
            expected.insert(name, std::slice::from_ref(path));
        }
        if new.index != *index || new.files.len() != expected.len() {
            bail!(Corrupt, "its index differs");
        }
        for file in &new.files {
            if expected.get(file.name.as_str()) != Some(&file.parts.as_slice()) {
                bail!(Corrupt, "{} leads to other data", file.name);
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
    let digest = sha1_digest(&[&stamp.random[..], &(position as u64).to_le_bytes()].concat());
    let mut guid: [u8; 16] = std::array::from_fn(|at| digest[at]);
    guid[VERSION_AT] = guid[VERSION_AT] & 0x0F | 0x40;
    guid[VARIANT_AT] = guid[VARIANT_AT] & 0x3F | 0x80;
    Guid(guid)
}
