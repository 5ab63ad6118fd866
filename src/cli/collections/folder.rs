//! A folder on the disk, sorted into stores and other files.

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    time::UNIX_EPOCH,
};

use savelens::store::{self, File, MOST_FILES, PART_HEADER, Source, Store};

use super::warn;
use crate::cli::{Outcome, files::read_save};

#[derive(Clone)]
pub struct DiskFile {
    pub place: PathBuf,
    pub bytes: u64,
}

/// Files by their paths below some folder, with `/` between the steps.
type Files = BTreeMap<String, DiskFile>;

pub struct Folder {
    pub root: PathBuf,
    pub stores: Vec<DiskStore>,
    /// The files that are in no store.
    pub loose: Files,
    /// Why each store that is not in `stores` could not be read.
    pub failures: Vec<String>,
}

pub struct DiskStore {
    pub store: Store,
    pub place: PathBuf,
    /// What goes before its files' names: nothing, unless there are several stores.
    pub prefix: String,
    pub files: Files,
    /// The listings as they were when the store was read.
    pub sources: Vec<Source>,
}

impl Folder {
    pub fn read(given: &Path) -> Outcome<Self> {
        let root = folder_meant(given)?;
        let files = walk(&root)?;
        let paths: Vec<String> = files.keys().cloned().collect();
        let located = store::locate(&paths);
        let mut folder = Self {
            root,
            stores: Vec::new(),
            loose: Files::new(),
            failures: Vec::new(),
        };
        for path in located.loose {
            folder.loose.insert(path.clone(), files[&path].clone());
        }
        for path in &located.stores {
            let own = below(&files, path);
            match DiskStore::open(folder.root.join(path), &own) {
                Ok(store) => folder.stores.push(store),
                Err(error) => {
                    folder.failures.push(format!("{path}{error}"));
                    // Its blobs may still open, under their hex names.
                    for (name, file) in own {
                        folder.loose.insert(format!("{path}{name}"), file);
                    }
                }
            }
        }
        if folder.stores.len() > 1 {
            for (position, store) in folder.stores.iter_mut().enumerate() {
                store.prefix = format!("store-{}/", position + 1);
            }
        }
        Ok(folder)
    }

    pub fn require_store(&self) -> Outcome {
        if !self.stores.is_empty() {
            return Ok(());
        }
        if let Some(failure) = self.failures.first() {
            return Err(failure.clone().into());
        }
        let root = self.root.display();
        Err(format!("{root} holds no Game Pass store: it has no containers.index").into())
    }

    pub fn warn_of_faults(&self) {
        for failure in &self.failures {
            warn(failure);
        }
        for DiskStore { store, prefix, .. } in &self.stores {
            for missing in &store.missing {
                warn(&format!("{prefix}{}: {}", missing.name, missing.cause));
            }
            for warning in &store.warnings {
                warn(warning);
            }
        }
    }
}

/// The files that are in no store.
impl store::Files for Folder {
    fn read(&self, path: &str) -> Option<Vec<u8>> {
        read_save(&self.loose.get(path)?.place).ok()
    }

    fn modified(&self, path: &str) -> Option<i64> {
        let metadata = fs::metadata(&self.loose.get(path)?.place).ok()?;
        let since_1970 = metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok()?;
        since_1970.as_millis().try_into().ok()
    }
}

impl DiskStore {
    fn open(place: PathBuf, files: &Files) -> savelens::Result<Self> {
        let mut sources = Vec::new();
        for (path, file) in files {
            let mut content = None;
            if store::is_listing(path) {
                // The store itself reports a listing that could not be read.
                content = read_save(&file.place).ok();
            }
            sources.push(Source {
                path: path.clone(),
                bytes: file.bytes,
                content,
            });
        }
        Ok(Self {
            store: Store::open(&sources)?,
            place,
            prefix: String::new(),
            files: files.clone(),
            sources,
        })
    }

    pub fn read_for_steam(&self, file: &File) -> Outcome<Vec<u8>> {
        Ok(file.for_steam(&self.read(file)?).to_vec())
    }

    /// A file's content, with its parts joined.
    pub fn read(&self, file: &File) -> Outcome<Vec<u8>> {
        savelens::limits::check_file(file.bytes)?;
        let mut content = Vec::new();
        for (position, path) in file.parts.iter().enumerate() {
            let part = read_save(&self.files[path].place)?;
            let start = if position == 0 { 0 } else { PART_HEADER };
            content.extend_from_slice(part.get(start..).unwrap_or_default());
        }
        Ok(content)
    }
}

/// A store's index stands for its folder.
fn folder_meant(given: &Path) -> Outcome<PathBuf> {
    let shown = given.display();
    let place = (given.canonicalize()).map_err(|cause| format!("cannot read {shown}: {cause}"))?;
    if place.is_dir() {
        return Ok(place);
    }
    let name = place.file_name().unwrap_or_default();
    match place.parent() {
        Some(parent) if name.eq_ignore_ascii_case("containers.index") => Ok(parent.into()),
        _ => Err(format!("{shown} is not a folder; if it is a zip, extract it first").into()),
    }
}

fn below(files: &Files, folder: &str) -> Files {
    let mut inside = Files::new();
    for (path, file) in files {
        if let Some(rest) = path.strip_prefix(folder) {
            inside.insert(rest.into(), file.clone());
        }
    }
    inside
}

/// Links to folders are not followed, since they may lead in a circle.
fn walk(root: &Path) -> Outcome<Files> {
    let mut files = Files::new();
    let mut pending = vec![(root.to_path_buf(), String::new())];
    while let Some((folder, prefix)) = pending.pop() {
        let entries = match fs::read_dir(&folder) {
            Ok(entries) => entries,
            Err(cause) if prefix.is_empty() => {
                return Err(format!("cannot read {}: {cause}", root.display()).into());
            }
            Err(cause) => {
                warn(&format!("cannot read {prefix}: {cause}"));
                continue;
            }
        };
        for entry in entries {
            let entry = entry?;
            let place = entry.path();
            let path = format!("{prefix}{}", entry.file_name().to_string_lossy());
            if entry.file_type()?.is_dir() {
                pending.push((place, format!("{path}/")));
                continue;
            }
            let bytes = match fs::metadata(&place) {
                Ok(metadata) if metadata.is_file() => metadata.len(),
                // Reading a pipe or a device might never end.
                Ok(_) => continue,
                // Reading it will tell the cause.
                Err(_) => 0,
            };
            files.insert(path, DiskFile { place, bytes });
            if files.len() > MOST_FILES {
                return Err(format!("the folder has over the limit of {MOST_FILES} files").into());
            }
        }
    }
    Ok(files)
}
