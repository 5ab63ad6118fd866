//! Game Pass stores: a folder of files with hex names, and the index that gives their real ones.
//!
//! A game's `wgs` folder has a store for each Xbox account. In a store, `containers.index` lists
//! the containers. Each container is a folder, in which `container.N` lists the blobs. A blob is
//! the game's own file with nothing added. Folders and blobs are named by GUIDs.
//!
//! [`best_backup`] works on any folder of saves: it finds the newest whole copy of a damaged one.
//!
//! Nothing here touches a disk. The caller says which files there are, and gives the content of
//! those for which [`is_listing`] holds. Paths have `/` between their steps.

mod backups;
mod disk;
mod games;
mod index;
mod locate;
mod names;
mod parts;
mod read;
mod rewrite;
mod steam;
mod unlisted;

use serde::{Deserialize, Serialize};

pub use self::{
    backups::{Backup, Files, backups_of, best_backup, files_for_recovery},
    locate::{Located, hide_account, is_listing, locate},
    parts::PART_HEADER,
    rewrite::{Content, NewFile, Replacement, Rewritten, Stamp},
};
use self::{
    games::StoredName,
    index::{Index, Listing},
};

/// The most files that a folder or a store may have.
pub const MOST_FILES: usize = 10_000;

/// A file in a store's folder.
#[derive(Clone, Debug, Deserialize)]
pub struct Source {
    /// Its path below that folder.
    pub path: String,
    /// Its size.
    pub bytes: u64,
    /// Its content, if it is a listing and could be read.
    pub content: Option<Vec<u8>>,
}

/// One of the game's files.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct File {
    /// Its path on Steam where that is known, and otherwise `container/blob`. It is unique in the
    /// store, and is safe to create below a folder on any system.
    pub name: String,
    /// Its size.
    pub bytes: u64,
    /// When its container last changed, in milliseconds since 1970, or 0 if no index says.
    pub modified: i64,
    /// The paths of its blobs. The file is the first, then each other one after [`PART_HEADER`].
    pub parts: Vec<String>,
    /// Whether it is a copy that the game keeps and does not load.
    pub is_backup: bool,
    /// Whether the index does not lead to it, so that the Xbox app does not know it.
    pub is_unlisted: bool,
    /// Whether it is a Palworld world in numbered parts. The header of the first part belongs to
    /// the store alone: see [`File::for_steam`].
    pub has_part_header: bool,
    /// Why it cannot be replaced, apart from [`Store::refusal`].
    pub refusal: Option<String>,
    #[serde(skip)]
    stored_as: StoredName,
    #[serde(skip)]
    listed_at: Option<RecordPosition>,
}

/// Where the index lists a blob.
#[derive(Clone, Copy, Debug, PartialEq)]
struct RecordPosition {
    entry: usize,
    record: usize,
}

/// Something that the store lists and does not hold.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Missing {
    /// The name of the file or the container.
    pub name: String,
    /// What is wrong.
    pub cause: String,
}

/// One account's saves of one game.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Store {
    /// The game's title, or else its package's name.
    pub title: String,
    /// The game's folder in `%LOCALAPPDATA%\Packages`.
    pub package: String,
    /// Where Steam keeps these files, if the game is known.
    pub steam_folder: Option<&'static str>,
    /// What it takes to use them on Steam, for a game where renaming them is not enough.
    pub steam_note: Option<&'static str>,
    /// Whether `containers.index` is there. Without it the game is unknown, and all is read-only.
    pub has_index: bool,
    /// Whether [`Store::rewrite_adding`] can add files, for which the game's names must be known.
    pub can_add: bool,
    /// The game's files, by name.
    pub files: Vec<File>,
    /// What could not be read.
    pub missing: Vec<Missing>,
    /// What is odd, but stops nothing.
    pub warnings: Vec<String>,
    /// Why no file can be replaced.
    pub refusal: Option<String>,
    #[serde(skip)]
    sources: Vec<Source>,
    #[serde(skip)]
    index: Index,
    #[serde(skip)]
    index_path: String,
    /// For each entry of the index, its container if that was read.
    #[serde(skip)]
    containers: Vec<Option<Container>>,
}

#[derive(Clone, Debug)]
struct Container {
    /// The path of its `container.N`.
    path: String,
    listing: Listing,
    /// The size of all its blobs.
    bytes: u64,
}

impl Store {
    /// The file of that name, without regard to case or to the direction of slashes. A file with a
    /// Steam name is also found as `container/blob`.
    pub fn file(&self, name: &str) -> Option<&File> {
        let wanted = name.replace('\\', "/");
        let is_wanted = |name: &str| name.eq_ignore_ascii_case(&wanted);
        let named = self.files.iter().find(|file| is_wanted(&file.name));
        named.or_else(|| (self.files.iter()).find(|file| is_wanted(&file.stored_as.path())))
    }
}
