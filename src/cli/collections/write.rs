//! `extract` and `replace`. Both only ever create files.

use std::{
    fs,
    hash::{BuildHasher, RandomState},
    io::Write,
    path::{Path, PathBuf},
    time::SystemTime,
};

use savelens::{
    Options, Save,
    store::{Content, File, NewFile, Replacement, Stamp},
};

use super::{
    folder::{DiskStore, Folder},
    warn,
};
use crate::cli::{Outcome, files::read_save};

pub fn extract(folder: &Folder, out: &Path) -> Outcome {
    folder.require_store()?;
    folder.warn_of_faults();
    check_outside(folder, out)?;
    let mut wanted = Vec::new();
    for disk in &folder.stores {
        for file in &disk.store.files {
            let name = format!("{}{}", disk.prefix, file.name);
            let target = out.join(&name);
            if !resolved(&target)?.starts_with(resolved(out)?) {
                return Err(format!("a link would lead {name} out of {}", out.display()).into());
            }
            // DIR may well be the save folder of Steam.
            if target.symlink_metadata().is_err() {
                wanted.push((disk, file, target));
            } else if !target.is_file() || read_save(&target)? != disk.read(file)? {
                let target = target.display();
                return Err(format!("nothing was extracted: {target} exists, and differs").into());
            }
        }
    }
    let mut unread = 0;
    for (disk, file, target) in wanted {
        match disk.read(file) {
            Ok(content) => create(&target, &content)?,
            Err(error) => {
                warn(&format!("{}: {error}", file.name));
                unread += 1;
            }
        }
    }
    if unread > 0 {
        return Err(format!("{unread} of the files could not be read").into());
    }
    Ok(())
}

/// What takes the place of one of a store's files.
struct Change<'a> {
    file: &'a File,
    content: Vec<u8>,
}

pub fn replace(folder: &Folder, name: &str, new: &Path, options: &Options, out: &Path) -> Outcome {
    folder.require_store()?;
    check_outside(folder, out)?;
    if out.exists() && !fs::read_dir(out).is_ok_and(|mut entries| entries.next().is_none()) {
        return Err(format!("{} is not an empty folder", out.display()).into());
    }
    let (disk, file) = find(folder, name)?;
    let changes = changes(disk, file, read_save(new)?, options)?;
    let replacements: Vec<Replacement> = (changes.iter())
        .map(|change| Replacement {
            name: change.file.name.clone(),
            bytes: change.content.len() as u64,
        })
        .collect();
    let rewritten = disk.store.rewrite(&replacements, stamp()?)?;

    // The store is built and checked beside DIR, so that DIR gets all of it or none.
    let out = resolved(out)?;
    let parent = out.parent().unwrap_or(&out);
    let failed = |cause| format!("cannot write {}: {cause}", out.display());
    fs::create_dir_all(parent).map_err(failed)?;
    let staging = (tempfile::Builder::new().prefix(".savelens"))
        .tempdir_in(if out.exists() { &out } else { parent })
        .map_err(failed)?;
    for NewFile { path, content, .. } in &rewritten.files {
        let target = staging.path().join(path);
        match content {
            Content::Kept => create(&target, &read_save(&disk.files[path].place)?)?,
            Content::Replacement(position) => create(&target, &changes[*position].content)?,
            Content::Listing(listing) => create(&target, listing)?,
        }
    }
    verify(disk, &changes, staging.path())?;
    for NewFile { path, .. } in &rewritten.files {
        let target = out.join(path);
        fs::create_dir_all(target.parent().unwrap_or(&out)).map_err(failed)?;
        fs::rename(staging.path().join(path), target).map_err(failed)?;
    }

    folder.warn_of_faults();
    for warning in &rewritten.warnings {
        warn(warning);
    }
    warn(
        "no store written by Savelens has been given to the Xbox app. Quit the game, let it \
         sync, and keep a copy of the old store outside wgs before you put this one in its place",
    );
    Ok(())
}

fn find<'a>(folder: &'a Folder, name: &str) -> Outcome<(&'a DiskStore, &'a File)> {
    let name = name.replace('\\', "/");
    for disk in &folder.stores {
        if let Some(own_name) = name.strip_prefix(&disk.prefix)
            && let Some(file) = disk.store.file(own_name)
        {
            return Ok((disk, file));
        }
    }
    folder.warn_of_faults();
    Err(format!("the store has no file named {name}; `savelens list` gives the names").into())
}

/// The new file, and with it the file that describes it, if that must follow.
fn changes<'a>(
    disk: &'a DiskStore,
    file: &'a File,
    content: Vec<u8>,
    options: &Options,
) -> Outcome<Vec<Change<'a>>> {
    let new = Save::open_with(&content[..], options);
    if let Ok(old) = Save::open(disk.read(file)?) {
        warn_if_unlike(&file.name, &old, &new);
    }
    let mut changes = vec![Change { file, content }];
    let Ok(mut save) = new else {
        return Ok(changes);
    };
    let partner_name = save.partner_name(&file.name).unwrap_or_default();
    let Some(partner) = disk.store.file(&partner_name) else {
        return Ok(changes);
    };
    let stored = disk.read(partner)?;
    let saved = if save.missing_partner().is_some() {
        (save.attach(&stored)).map_err(|error| format!("{}: {error}", partner.name))?;
        save.save()?
    } else {
        // One that was given with the new file may be of another slot.
        save.save_as(&file.name)?
    };
    if let Some(content) = saved.partner
        && content != stored
    {
        warn(&format!("{} was brought up to date too", partner.name));
        changes.push(Change {
            file: partner,
            content,
        });
    }
    Ok(changes)
}

fn warn_if_unlike(name: &str, old: &Save, new: &savelens::Result<Save>) {
    let kind = |save: &Save| {
        let info = save.info();
        let game = info.game.map(String::from).unwrap_or(info.format.into());
        format!("{game} in the container {}", info.container)
    };
    match new {
        Err(error) => warn(&format!(
            "{name} is a save, and the new file is not: {error}"
        )),
        Ok(new) if kind(new) != kind(old) => warn(&format!(
            "{name} is {}, and the new file is {}; the game may refuse it",
            kind(old),
            kind(new)
        )),
        Ok(_) => {}
    }
}

/// Reads the new store from the disk, and sees that the old one has not changed meanwhile.
fn verify(old: &DiskStore, changes: &[Change], written: &Path) -> Outcome {
    let folder = Folder::read(written)?;
    folder.require_store()?;
    let new = &folder.stores[0];
    for file in &old.store.files {
        let expected = match changes.iter().find(|change| change.file.name == file.name) {
            Some(change) => change.content.clone(),
            None => old.read(file)?,
        };
        let found = new.store.file(&file.name).map(|file| new.read(file));
        if found.transpose()? != Some(expected) {
            return Err(format!("{} did not read back from the new store", file.name).into());
        }
    }
    for source in &old.sources {
        if let Some(content) = &source.content
            && read_save(&old.files[&source.path].place).ok().as_ref() != Some(content)
        {
            return Err("the store changed while it was read; quit the game and try again".into());
        }
    }
    Ok(())
}

fn stamp() -> Outcome<Stamp> {
    // The system seeds these hashers with random bytes.
    let [high, low] = [0, 1].map(|half| u128::from(RandomState::new().hash_one(half)));
    Ok(Stamp {
        now: SystemTime::UNIX_EPOCH.elapsed()?.as_millis() as u64,
        random: (high << u64::BITS | low).to_le_bytes(),
    })
}

fn check_outside(folder: &Folder, out: &Path) -> Outcome {
    let place = resolved(out)?;
    if (folder.stores.iter()).any(|disk| place.starts_with(&disk.place)) {
        let out = out.display();
        return Err(format!("{out} is inside the store, which is never changed").into());
    }
    Ok(())
}

/// Where a path leads, through any links, even if its last steps do not exist yet.
fn resolved(path: &Path) -> Outcome<PathBuf> {
    let mut place = PathBuf::new();
    for step in std::path::absolute(path)?.components() {
        if step == std::path::Component::ParentDir {
            place.pop();
        } else {
            place.push(step);
        }
        if place.has_root()
            && let Ok(real) = place.canonicalize()
        {
            place = real;
        }
    }
    Ok(place)
}

fn create(path: &Path, content: &[u8]) -> Outcome {
    let failed = |cause| format!("cannot write {}: {cause}", path.display());
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(failed)?;
    }
    let mut file = fs::File::create_new(path).map_err(failed)?;
    if let Err(cause) = file.write_all(content).and_then(|()| file.sync_all()) {
        // Half a save is worse than none.
        let _ = fs::remove_file(path);
        return Err(failed(cause).into());
    }
    Ok(())
}
