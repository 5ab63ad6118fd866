//! Reads a store: from each entry of the index to its `container.N`, and from that to the blobs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Container, File, MOST_FILES, Missing, RecordPosition, Source, Store,
    disk::Disk,
    games::{self, Name, Naming, OnSteam, StoredName},
    index::{self, Entry, Index, Listing, Record},
    locate::{INDEX_NAME, folder_of},
    names::Paths,
    parts::{self, Part},
    unlisted,
};
use crate::bytes::{Order, Result, bail};

pub const LET_IT_SYNC: &str = "start the game, let it sync, quit it, and open the folder again";

/// What the containers hold, before names are settled.
#[derive(Default)]
struct Gathered {
    files: Vec<File>,
    /// By the name of the file that they make up.
    parts: FxHashMap<String, Vec<Part>>,
    records: usize,
}

impl Store {
    /// Reads a store from the files in its folder. It is an error only that the index cannot be
    /// read, or that there is neither an index nor a blob. All else that is wrong is in the store.
    pub fn open(sources: &[Source]) -> Result<Self> {
        let disk = Disk::new(sources);
        let has_index = disk.find(INDEX_NAME).is_some();
        let (index_path, index) = if has_index {
            disk.read(INDEX_NAME, Index::read)?
        } else {
            (INDEX_NAME, Index::default())
        };
        let package = index.package();
        let game = games::find(&package);
        let naming = games::naming(&package);
        let mut store = Self {
            title: match game {
                Some(game) => game.title.into(),
                None if has_index => games::title_of_package(&package),
                None => "Unknown game".into(),
            },
            steam_folder: naming.map(|naming| naming.folder),
            steam_note: match game.map(|game| &game.on_steam) {
                Some(OnSteam::Note(note)) => Some(note),
                _ => None,
            },
            package,
            has_index,
            can_add: false,
            files: Vec::new(),
            missing: Vec::new(),
            warnings: Vec::new(),
            refusal: None,
            sources: sources.to_vec(),
            index: index.clone(),
            index_path: index_path.into(),
            containers: Vec::new(),
        };
        if !has_index {
            store.refuse(&format!("the store lacks its index, {INDEX_NAME}"));
            store.warnings.push(format!(
                "the store lacks its index, {INDEX_NAME}, which named its game and its \
                 containers; its files can be taken out, but not replaced"
            ));
        }
        if index.flags & index::CONFLICT_OPEN != 0 {
            store.refuse(&format!(
                "the Xbox app has an open conflict between this device and the cloud; {LET_IT_SYNC}"
            ));
        }
        if disk.has_repeated_path() {
            store.refuse("two of its files have the same name");
        }
        let mut found = Gathered::default();
        for entry in &index.entries {
            let container = store.read_container(&disk, naming, entry, &mut found);
            store.containers.push(container);
            if found.records > MOST_FILES {
                bail!(
                    Limit,
                    "the store lists over the limit of {MOST_FILES} files"
                );
            }
        }
        found.files.extend(store.read_unlisted_folders(&disk));
        if !has_index && found.files.is_empty() {
            bail!(NotFound, "{INDEX_NAME} is missing");
        }
        store.settle_names(found);
        store.can_add = store.refusal.is_none() && store.example().is_some();
        Ok(store)
    }

    fn read_container(
        &mut self,
        disk: &Disk,
        naming: Option<&Naming>,
        entry: &Entry,
        found: &mut Gathered,
    ) -> Option<Container> {
        if entry.state == index::DELETED {
            return None;
        }
        let container_name = entry.name.decode();
        let Some((path, listing)) = self.find_listing(disk, entry) else {
            let folder = format!("{}/", entry.folder.file_name());
            let rescued = unlisted::rescue(disk, &folder, &container_name);
            found.records += rescued.len();
            found.files.extend(rescued);
            return None;
        };
        found.records += listing.records.len();
        let missing_before = self.missing.len();
        let mut bytes: u64 = 0;
        for (position, record) in listing.records.iter().enumerate() {
            let stored_as = StoredName::new(&container_name, &record.name.decode());
            let on_steam = match naming {
                Some(naming) => (naming.to_steam)(&container_name, &stored_as.blob),
                None => Name::Unknown,
            };
            let name = match &on_steam {
                Name::Steam(name) | Name::Part { name, .. } | Name::Backup(Some(name)) => {
                    name.clone()
                }
                Name::Backup(None) | Name::Unknown => stored_as.path(),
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
                is_backup: matches!(on_steam, Name::Backup(_)),
                is_unlisted: false,
                has_part_header: matches!(on_steam, Name::Part { .. }),
                refusal: refusal_of_state(entry.state),
                stored_as,
                listed_at: Some(RecordPosition {
                    entry: self.containers.len(),
                    record: position,
                }),
            };
            match on_steam {
                Name::Part { name, number } => {
                    (found.parts.entry(name).or_default()).push(Part { number, file });
                }
                _ => found.files.push(file),
            }
        }
        if self.missing.len() == missing_before && bytes != entry.bytes {
            let explanation = if path.to_ascii_lowercase().ends_with(&entry.listing_name()) {
                "another tool may have replaced one"
            } else {
                "they are another version of the save"
            };
            self.warnings.push(format!(
                "the files of {container_name} have {bytes} bytes, and the index says {}; \
                 {explanation}",
                entry.bytes
            ));
        }
        Some(Container {
            path: path.into(),
            listing,
            bytes,
        })
    }

    /// The `container.N` that the index names. Failing that, the folder's only complete one, or the
    /// only one of the entry's size. The highest N is no guide, since it wraps.
    fn find_listing<'a>(&mut self, disk: &Disk<'a>, entry: &Entry) -> Option<(&'a str, Listing)> {
        let folder = format!("{}/", entry.folder.file_name());
        let error = match disk.read(&format!("{folder}{}", entry.listing_name()), Listing::read) {
            Ok(read) => return Some(read),
            Err(error) => error,
        };
        let name = entry.name.decode();
        let cause = format!("its {}", error.cause());
        let mut others = disk.complete_listings(&folder);
        if others.len() > 1 {
            others.retain(|other| other.bytes() == entry.bytes);
        }
        if others.len() != 1 {
            self.lack(&name, &cause);
            return None;
        }
        let other = others.remove(0);
        let trouble = format!("{name}: {cause}, so {} was read", other.file_name());
        self.refuse(&format!("{trouble}; {LET_IT_SYNC}"));
        self.warnings.push(trouble);
        Some((other.path, other.listing))
    }

    fn find_blob<'a>(
        &mut self,
        disk: &Disk<'a>,
        folder: &str,
        record: &Record,
        name: &str,
    ) -> Option<&'a Source> {
        let on_disk = disk.blob(folder, record.on_disk);
        let in_cloud = disk.blob(folder, record.in_cloud);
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

    fn settle_names(&mut self, found: Gathered) {
        let mut files = found.files;
        // A world from before Palworld split them can stay beside the parts that replaced it.
        for file in &mut files {
            if found.parts.contains_key(&file.name) {
                file.name = file.stored_as.path();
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
        files.order_by(|one, other| other.modified.cmp(&one.modified));
        let mut paths = Paths::default();
        let mut seen = FxHashSet::default();
        for file in &mut files {
            let path = paths.claim(&file.name);
            if !seen.insert(file.name.to_lowercase()) {
                self.warnings.push(format!(
                    "{} is listed more than once; an older one is called {path} here",
                    file.name
                ));
                file.is_backup = true;
                file.refusal = Some("a newer file has the same name".into());
            }
            file.name = path;
        }
        files.order_by(|one, other| one.name.cmp(&other.name));
        self.files = files;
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

pub fn refusal_of_state(state: u32) -> Option<String> {
    match state {
        index::SYNCED | index::CHANGED | index::CREATED => None,
        _ => Some(format!(
            "its container is in sync state {state}, whose meaning is not known; {LET_IT_SYNC}"
        )),
    }
}
