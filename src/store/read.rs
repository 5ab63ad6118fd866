//! From a store's listings to the game's files.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use super::{
    Container, File, MOST_FILES, Missing, Place, Source, Store,
    index::{self, Entry, Index, Listing, Record},
    locate::{INDEX_NAME, folder_of},
    names::{self, Game, Name, Paths},
    parts::{self, Part},
};
use crate::bytes::{Order, Result, bail};

const LET_IT_SYNC: &str = "start the game, let it sync, quit it, and open the folder again";

/// A store's files by lower-case path, as Windows finds them.
struct Disk<'a>(BTreeMap<String, &'a Source>);

impl<'a> Disk<'a> {
    fn find(&self, path: &str) -> Option<&'a Source> {
        self.0.get(&path.to_ascii_lowercase()).copied()
    }

    fn read<T>(&self, path: &str, parse: fn(&[u8]) -> Result<T>) -> Result<(&'a str, T)> {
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
}

/// What the containers hold, before names are settled.
#[derive(Default)]
struct Found {
    files: Vec<File>,
    /// By the name of the file that they make up.
    parts: BTreeMap<String, Vec<Part>>,
    records: usize,
}

impl Store {
    /// Reads a store from the files in its folder. Only an unreadable index is an error: anything
    /// else that is wrong is listed in the store.
    pub fn open(sources: &[Source]) -> Result<Self> {
        let by_path = (sources.iter()).map(|source| (source.path.to_ascii_lowercase(), source));
        let disk = Disk(by_path.collect());
        let (index_path, index) = disk.read(INDEX_NAME, Index::read)?;
        let package = index.package();
        let game = names::game(&package);
        let title = match game {
            Some(game) => game.title.into(),
            None => names::title_of_package(&package),
        };
        let mut store = Self {
            title,
            steam_folder: game.map(|game| game.steam_folder),
            package,
            files: Vec::new(),
            missing: Vec::new(),
            warnings: Vec::new(),
            refusal: None,
            sources: sources.to_vec(),
            index: index.clone(),
            index_path: index_path.into(),
            containers: Vec::new(),
        };
        if index.flags & index::CONFLICT_OPEN != 0 {
            store.refuse(&format!(
                "the Xbox app has an open conflict between this device and the cloud; {LET_IT_SYNC}"
            ));
        }
        if disk.0.len() < sources.len() {
            store.refuse("two of its files have the same name");
        }
        let mut found = Found::default();
        for entry in &index.entries {
            let container = store.read_container(&disk, game, entry, &mut found);
            store.containers.push(container);
            if found.records > MOST_FILES {
                bail!(
                    Limit,
                    "the store lists over the limit of {MOST_FILES} files"
                );
            }
        }
        store.settle_names(found);
        Ok(store)
    }

    fn read_container(
        &mut self,
        disk: &Disk,
        game: Option<&Game>,
        entry: &Entry,
        found: &mut Found,
    ) -> Option<Container> {
        if entry.state == index::DELETED {
            return None;
        }
        let container_name = entry.name.decode();
        let wanted = format!("{}/{}", entry.folder.file_name(), entry.listing_name());
        let (path, listing) = match disk.read(&wanted, Listing::read) {
            Ok(read) => read,
            Err(error) => {
                self.lack(&container_name, &format!("its {}", error.cause()));
                return None;
            }
        };
        found.records += listing.records.len();
        let missing_before = self.missing.len();
        let mut bytes: u64 = 0;
        for (position, record) in listing.records.iter().enumerate() {
            let blob_name = record.name.decode();
            let naming = match game {
                Some(game) => (game.name)(&container_name, &blob_name),
                None => Name::Unknown,
            };
            let name = match &naming {
                Name::Steam(name) | Name::Part { name, .. } => name.clone(),
                Name::Backup | Name::Unknown => format!("{container_name}/{blob_name}"),
            };
            let Some(blob) = self.find_blob(disk, folder_of(path), record, &name) else {
                continue;
            };
            bytes = bytes.saturating_add(blob.bytes);
            let file = File {
                name,
                bytes: blob.bytes,
                modified: index::unix_milliseconds(entry.modified),
                parts: vec![blob.path.clone()],
                is_backup: matches!(naming, Name::Backup),
                refusal: refusal_of_state(entry.state),
                place: Place {
                    entry: self.containers.len(),
                    record: position,
                },
            };
            match naming {
                Name::Part { name, number } => {
                    (found.parts.entry(name).or_default()).push(Part { number, file });
                }
                _ => found.files.push(file),
            }
        }
        if self.missing.len() == missing_before && bytes != entry.bytes {
            self.warnings.push(format!(
                "the files of {container_name} have {bytes} bytes, and the index says {}; \
                 another tool may have replaced one",
                entry.bytes
            ));
        }
        Some(Container {
            path: path.into(),
            listing,
            bytes,
        })
    }

    fn find_blob<'a>(
        &mut self,
        disk: &Disk<'a>,
        folder: &str,
        record: &Record,
        name: &str,
    ) -> Option<&'a Source> {
        let on_disk = disk.find(&format!("{folder}{}", record.on_disk.file_name()));
        let in_cloud = disk.find(&format!("{folder}{}", record.in_cloud.file_name()));
        let trouble = match (on_disk, in_cloud) {
            (None, None) => {
                self.lack(name, "its data is missing");
                return None;
            }
            (None, Some(_)) => {
                format!("the newest copy of {name} is missing, so the one before it was read")
            }
            (Some(_), Some(_)) if record.on_disk != record.in_cloud => {
                format!("{name} is there twice, so a sync is under way")
            }
            (Some(_), _) => return on_disk,
        };
        self.refuse(&format!("{trouble}; {LET_IT_SYNC}"));
        self.warnings.push(trouble);
        on_disk.or(in_cloud)
    }

    fn settle_names(&mut self, found: Found) {
        let mut files = found.files;
        // A world from before Palworld split them can stay beside the parts that replaced it.
        for file in &mut files {
            if found.parts.contains_key(&file.name) {
                let container = self.index.entries[file.place.entry].name.decode();
                file.name = format!("{container}/Data");
                file.is_backup = true;
            }
        }
        for (name, parts) in found.parts {
            if self.missing.iter().any(|missing| missing.name == name) {
                continue;
            }
            match parts::join(parts) {
                Some(file) => files.push(file),
                None => self.lack(&name, "one of its numbered parts is missing or repeated"),
            }
        }
        // Of two with one name, the newer keeps it.
        files.order_by_key(|file| Reverse(file.modified));
        let mut paths = Paths::default();
        let mut seen = BTreeSet::new();
        let mut by_name = BTreeMap::new();
        for mut file in files {
            let path = paths.claim(&file.name);
            if !seen.insert(file.name.to_lowercase()) {
                self.warnings.push(format!(
                    "{} is listed more than once; an older one is called {path} here",
                    file.name
                ));
                file.is_backup = true;
                file.refusal = Some("a newer file has the same name".into());
            }
            file.name = path.clone();
            by_name.insert(path, file);
        }
        self.files = by_name.into_values().collect();
    }

    /// A new store replaces the old, so one made from an incomplete copy would lose saves.
    fn lack(&mut self, name: &str, cause: &str) {
        self.refuse(&format!(
            "the store is not whole ({name}: {cause}); {LET_IT_SYNC}"
        ));
        self.missing.push(Missing {
            name: name.into(),
            cause: cause.into(),
        });
    }

    fn refuse(&mut self, reason: &str) {
        if self.refusal.is_none() {
            self.refusal = Some(reason.into());
        }
    }
}

fn refusal_of_state(state: u32) -> Option<String> {
    match state {
        index::SYNCED | index::CHANGED | index::CREATED => None,
        _ => Some(format!(
            "its container is in sync state {state}, whose meaning is not known; {LET_IT_SYNC}"
        )),
    }
}
