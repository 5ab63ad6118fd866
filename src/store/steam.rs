//! The name that a file from Steam gets in a store.

use super::{
    File, Store,
    games::{self, Name, StoredName},
    names::Paths,
};
use crate::bytes::{Result, bail};

impl Store {
    /// The name that a Steam file has in this store, or would have if it were added. `path` is its
    /// path below the game's save folder. Leading folders that are no part of that are dropped.
    pub fn name_for(&self, path: &str) -> Result<String> {
        Ok(self.names_for(path)?.0)
    }

    pub(super) fn names_for(&self, path: &str) -> Result<(String, StoredName)> {
        let Some(naming) = games::naming(&self.package) else {
            bail!(
                Unsupported,
                "no file can be added, since it is not known how this game names them in a store"
            );
        };
        let Some(example) = self.example() else {
            bail!(
                Unsupported,
                "no file can be added to a store that has none; start the game, and save once"
            );
        };
        let path = path.replace('\\', "/");
        let stem = path.strip_suffix(".sav").unwrap_or_default();
        // The shortest end of the path that the game would take for a save of its own.
        let starts = stem.rmatch_indices('/').map(|(slash, _)| slash + 1);
        for start in starts.chain([0]).filter(|&start| start < stem.len()) {
            let stored = (naming.to_store)(&stem[start..], &example.stored_as);
            if let Name::Steam(name) = (naming.to_steam)(&stored.container, &stored.blob)
                && name.ends_with(&path[start..])
                && Paths::default().claim(&name) == name
            {
                return Ok((name, stored));
            }
        }
        bail!(
            InvalidValue,
            "{} would not load a file named {path}; its saves have names like {}",
            self.title,
            example.name
        )
    }

    /// One of the saves that the game itself has stored.
    pub(super) fn example(&self) -> Option<&File> {
        games::naming(&self.package)?;
        let is_on_steam = |file: &&File| file.name != file.stored_as.path() && !file.is_backup;
        (self.files.iter().filter(|file| !file.is_unlisted)).find(is_on_steam)
    }
}
