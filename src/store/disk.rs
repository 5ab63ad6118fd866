//! The files in a store's folder, looked up without regard to case, as Windows does.

use super::{
    Source,
    index::{Guid, Listing},
    locate::{folder_of, is_listing},
};
use crate::bytes::{Order, Result, bail};

/// Files with their lower-case paths, in the order of those.
pub struct Disk<'a>(Vec<(String, &'a Source)>);

impl<'a> Disk<'a> {
    pub fn new(sources: &'a [Source]) -> Self {
        let mut files = Vec::new();
        for source in sources {
            files.push((source.path.to_ascii_lowercase(), source));
        }
        files.order_by(|one, other| one.0.cmp(&other.0));
        Self(files)
    }

    pub fn has_repeated_path(&self) -> bool {
        self.0.windows(2).any(|pair| pair[0].0 == pair[1].0)
    }

    /// The files whose paths do not sort before `path`, which is in lower case.
    fn starting_at(&self, path: &str) -> &[(String, &'a Source)] {
        &self.0[self.0.partition_point(|(own, _)| own.as_str() < path)..]
    }

    pub fn find(&self, path: &str) -> Option<&'a Source> {
        let path = path.to_ascii_lowercase();
        let (own, source) = self.starting_at(&path).first()?;
        (*own == path).then_some(*source)
    }

    pub fn blob(&self, folder: &str, guid: Guid) -> Option<&'a Source> {
        self.find(&format!("{folder}{}", guid.file_name()))
    }

    /// A listing's path as it is spelt on the disk, and its content.
    pub fn read<T>(&self, path: &str, parse: fn(&[u8]) -> Result<T>) -> Result<(&'a str, T)> {
        let name = &path[folder_of(path).len()..];
        let Some(source) = self.find(path) else {
            bail!(NotFound, "{name} is missing");
        };
        let Some(content) = &source.content else {
            bail!(NotFound, "{name} could not be read");
        };
        let parsed = parse(content).map_err(|error| error.context(name))?;
        Ok((&source.path, parsed))
    }

    /// The files in `folder`, which ends in `/`.
    pub fn files_in(&self, folder: &str) -> Vec<&'a Source> {
        let folder = folder.to_ascii_lowercase();
        let mut files = Vec::new();
        for (path, source) in self.starting_at(&folder) {
            if !path.starts_with(&folder) {
                break;
            }
            if folder_of(path) == folder {
                files.push(*source);
            }
        }
        files
    }

    /// Each `container.N` in `folder` that can be read, and whose blobs are all there.
    pub fn complete_listings(&self, folder: &str) -> Vec<Complete<'a>> {
        let mut complete = Vec::new();
        for source in self.files_in(folder) {
            if is_listing(&source.path) {
                complete.extend(self.complete_listing(&source.path));
            }
        }
        complete
    }

    fn complete_listing(&self, path: &str) -> Option<Complete<'a>> {
        let (path, listing) = self.read(path, Listing::read).ok()?;
        let folder = folder_of(path);
        let mut blobs = Vec::new();
        for record in &listing.records {
            let on_disk = self.blob(folder, record.on_disk);
            blobs.push(on_disk.or_else(|| self.blob(folder, record.in_cloud))?);
        }
        Some(Complete {
            path,
            listing,
            blobs,
        })
    }
}

/// A `container.N`, with the blob of each of its records.
pub struct Complete<'a> {
    pub path: &'a str,
    pub listing: Listing,
    pub blobs: Vec<&'a Source>,
}

impl Complete<'_> {
    pub fn file_name(&self) -> &str {
        &self.path[folder_of(self.path).len()..]
    }

    pub fn bytes(&self) -> u64 {
        (self.blobs.iter()).fold(0, |sum, blob| sum.saturating_add(blob.bytes))
    }
}
