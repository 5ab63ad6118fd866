//! Blobs that the index does not lead to: it is lost, does not list their folder, or names a
//! `container.N` that is gone. They may be a player's only copy, so they are listed, read-only.

use rustc_hash::FxHashSet;

use super::{
    File, Source, Store,
    disk::Disk,
    games::StoredName,
    locate::{folder_of, is_guid},
};

impl Store {
    /// The files of every container folder that has no entry in the index.
    pub(super) fn read_unlisted_folders(&mut self, disk: &Disk) -> Vec<File> {
        let mut seen = FxHashSet::default();
        for entry in &self.index.entries {
            seen.insert(entry.folder.file_name());
        }
        let mut files = Vec::new();
        for source in &self.sources {
            let folder = folder_of(&source.path);
            let name = folder.trim_end_matches('/');
            if !is_guid(name) || !seen.insert(name.to_ascii_uppercase()) {
                continue;
            }
            let rescued = rescue(disk, folder, name);
            if self.has_index && !rescued.is_empty() {
                self.warnings.push(format!(
                    "the index does not list the folder {name}, so the Xbox app does not know its \
                     files"
                ));
            }
            files.extend(rescued);
        }
        files
    }
}

/// The blobs in `folder`, named `<container>/<blob>`. Where several `container.N` could be the
/// right one, each is a folder of its own. Where none is usable, the blobs keep their hex names.
pub fn rescue(disk: &Disk, folder: &str, container: &str) -> Vec<File> {
    let mut listings = disk.complete_listings(folder);
    listings.retain(|listing| !listing.blobs.is_empty());
    let mut files = Vec::new();
    let mut seen = FxHashSet::default();
    for complete in &listings {
        let container = match listings.len() {
            1 => container.into(),
            _ => format!("{container}/{}", complete.file_name()),
        };
        for (record, blob) in complete.listing.records.iter().zip(&complete.blobs) {
            if seen.insert(blob.path.as_str()) {
                files.push(unlisted_file(&container, &record.name.decode(), blob));
            }
        }
    }
    for blob in disk.files_in(folder) {
        let name = &blob.path[folder.len()..];
        if listings.is_empty() && is_guid(name) {
            files.push(unlisted_file(container, name, blob));
        }
    }
    files
}

fn unlisted_file(container: &str, blob_name: &str, blob: &Source) -> File {
    let stored_as = StoredName::new(container, blob_name);
    File {
        name: stored_as.path(),
        bytes: blob.bytes,
        modified: 0,
        parts: vec![blob.path.clone()],
        is_backup: false,
        is_unlisted: true,
        has_part_header: false,
        refusal: Some("the index does not list it, so the Xbox app does not know it".into()),
        stored_as,
        listed_at: None,
    }
}
