//! Game Pass stores: a folder of files with hex names, and the index that gives their real ones.
//!
//! A game's `wgs` folder has a store for each Xbox account. In a store, `containers.index` lists
//! the containers. Each container is a folder, in which `container.N` lists the blobs. A blob is
//! the game's own file with nothing added. Folders and blobs are named by GUIDs.
//!
//! Nothing here touches a disk. The caller says which files there are, and gives the content of
//! those for which [`is_listing`] holds. Paths have `/` between their steps.

mod index;
mod locate;
mod names;
mod parts;
mod read;
mod rewrite;

use serde::{Deserialize, Serialize};

use self::index::{Index, Listing};
pub use self::{
    locate::{Located, hide_account, is_listing, locate},
    parts::PART_HEADER,
    rewrite::{Content, NewFile, Replacement, Rewritten, Stamp},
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
    /// When its container last changed, in milliseconds since 1970.
    pub modified: i64,
    /// The paths of its blobs. The file is the first, then each other one after [`PART_HEADER`].
    pub parts: Vec<String>,
    /// Whether it is a copy that the game keeps and does not load.
    pub is_backup: bool,
    /// Why it cannot be replaced, apart from [`Store::refusal`].
    pub refusal: Option<String>,
    #[serde(skip)]
    place: Place,
}

/// Where a blob is listed.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Place {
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
    /// The file of that name, without regard to case or to the direction of slashes.
    pub fn file(&self, name: &str) -> Option<&File> {
        let wanted = name.replace('\\', "/");
        self.files
            .iter()
            .find(|file| file.name.eq_ignore_ascii_case(&wanted))
    }
}
