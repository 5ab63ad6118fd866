//! `extract`, `replace` and `add`. They only ever create files.

use std::{
    fs,
    hash::{BuildHasher, RandomState},
    io::Write,
    path::{Path, PathBuf},
    time::SystemTime,
};

use savelens::{
    Options, Save,
    store::{Content, NewFile, Replacement, Stamp},
};

use super::{
    folder::{DiskStore, Folder},
    warn,
};
use crate::cli::{Outcome, files::read_save, interrupt, partner};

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
            } else if !target.is_file() || read_save(&target)? != disk.read_for_steam(file)? {
                let target = target.display();
                return Err(format!("nothing was extracted: {target} exists, and differs").into());
            }
        }
    }
    let mut unread = 0;
    for (disk, file, target) in wanted {
        match disk.read_for_steam(file) {
            Ok(content) => create(&target, &content)?,
            Err(error) => {
                warn(&format!("{}: {error}", file.name));
                unread += 1;
            }
        }
    }
    for note in (folder.stores.iter()).filter_map(|disk| disk.store.steam_note) {
        warn(note);
    }
    if unread > 0 {
        return Err(format!("{unread} of the files could not be read").into());
    }
    Ok(())
}

/// New content for a file of the store, which may be new itself.
struct Change {
    name: String,
    content: Vec<u8>,
}

pub fn replace(folder: &Folder, name: &str, new: &Path, options: &Options, out: &Path) -> Outcome {
    check_target(folder, out)?;
    let (disk, name) = store_of(folder, name)?;
    let Some(file) = disk.store.file(&name) else {
        folder.warn_of_faults();
        return Err(format!(
            "the store has no file named {name}; `savelens list` gives the names, and `savelens \
             add` adds a file"
        )
        .into());
    };
    let old = disk.read(file)?;
    let content = file.for_store(&old, read_save(new)?);
    let opened = Save::open_with(&content[..], options);
    if let Ok(old) = Save::open(old) {
        warn_if_unlike(&file.name, &old, &opened);
    }
    let name = file.name.clone();
    let mut changes = vec![Change { name, content }];
    if let Ok(save) = opened {
        changes.extend(updated_partner(disk, &file.name, save)?);
    }
    write_store(folder, disk, &changes, out)
}

pub fn add(folder: &Folder, name: &str, new: &Path, options: &Options, out: &Path) -> Outcome {
    check_target(folder, out)?;
    let (disk, name) = store_of(folder, name)?;
    let name = disk.store.name_for(&name)?;
    if disk.store.file(&name).is_some() {
        return Err(format!("the store has {name} already; use `savelens replace`").into());
    }
    let content = read_save(new)?;
    let mut partner = None;
    match Save::open_with(&content[..], options) {
        Ok(save) => partner = added_partner(&name, new, save)?,
        Err(error) => warn(&format!("{name} is added, but it does not open: {error}")),
    }
    let mut changes = vec![Change { name, content }];
    changes.extend(partner);
    write_store(folder, disk, &changes, out)
}

fn check_target(folder: &Folder, out: &Path) -> Outcome {
    folder.require_store()?;
    check_outside(folder, out)?;
    if out.exists() && !fs::read_dir(out).is_ok_and(|mut entries| entries.next().is_none()) {
        return Err(format!("{} is not an empty folder", out.display()).into());
    }
    Ok(())
}

fn write_store(folder: &Folder, disk: &DiskStore, changes: &[Change], out: &Path) -> Outcome {
    let new_files: Vec<Replacement> = (changes.iter())
        .map(|change| Replacement {
            name: change.name.clone(),
            bytes: change.content.len() as u64,
        })
        .collect();
    let rewritten = disk.store.rewrite_adding(&new_files, stamp()?)?;

    // The store is built and checked beside DIR, so that DIR gets all of it or none.
    let out = resolved(out)?;
    let parent = out.parent().unwrap_or(&out);
    let failed = |cause| format!("cannot write {}: {cause}", out.display());
    fs::create_dir_all(parent).map_err(failed)?;
    let deferral = interrupt::defer();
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
    verify(disk, changes, staging.path())?;
    interrupt::check()?;
    for NewFile { path, .. } in &rewritten.files {
        let target = out.join(path);
        fs::create_dir_all(target.parent().unwrap_or(&out)).map_err(failed)?;
        fs::rename(staging.path().join(path), target).map_err(failed)?;
    }
    drop(staging);
    drop(deferral);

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

/// The store that a name from `list` lies in, and the name within it.
fn store_of<'a>(folder: &'a Folder, name: &str) -> Outcome<(&'a DiskStore, String)> {
    let name = name.replace('\\', "/");
    for disk in &folder.stores {
        if let Some(own_name) = name.strip_prefix(&disk.prefix) {
            return Ok((disk, own_name.into()));
        }
    }
    Err(format!("there are several stores, so {name} must begin with store-1/ or its like").into())
}

/// The store's file that describes `save`, if it must follow the save.
fn updated_partner(disk: &DiskStore, name: &str, mut save: Save) -> Outcome<Option<Change>> {
    let partner_name = save.partner_name(name).unwrap_or_default();
    let Some(partner) = disk.store.file(&partner_name) else {
        return Ok(None);
    };
    let stored = disk.read(partner)?;
    let saved = if save.missing_partner().is_some() {
        (save.attach(&stored)).map_err(|error| format!("{}: {error}", partner.name))?;
        save.save()?
    } else {
        // One that was given with the new file may be of another slot.
        save.save_as(name)?
    };
    let Some(content) = saved.partner.filter(|content| *content != stored) else {
        return Ok(None);
    };
    let name = partner.name.clone();
    warn(&format!("{name} was brought up to date too"));
    Ok(Some(Change { name, content }))
}

/// The file that describes an added save: the one in `--with`, or else the one beside it.
fn added_partner(name: &str, path: &Path, mut save: Save) -> Outcome<Option<Change>> {
    if let Some(why) = save.missing_partner() {
        let Some(beside) = partner::usual_path(&save, path).filter(|path| path.exists()) else {
            return Err(format!("nothing was added. {why}").into());
        };
        (save.attach(&read_save(&beside)?))
            .map_err(|error| format!("{}: {error}", beside.display()))?;
    }
    let (Some(name), Some(content)) = (save.partner_name(name), save.save_as(name)?.partner) else {
        return Ok(None);
    };
    warn(&format!("{name} was written too"));
    Ok(Some(Change { name, content }))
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
    let check = |name: &str, expected: &[u8]| -> Outcome {
        match new.store.file(name) {
            Some(file) if new.read(file)? == expected => Ok(()),
            _ => Err(format!("{name} did not read back from the new store").into()),
        }
    };
    for change in changes {
        check(&change.name, &change.content)?;
    }
    for file in &old.store.files {
        if changes.iter().all(|change| change.name != file.name) {
            check(&file.name, &old.read(file)?)?;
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
    let _deferral = interrupt::defer();
    let mut file = fs::File::create_new(path).map_err(failed)?;
    if let Err(cause) = file.write_all(content).and_then(|()| file.sync_all()) {
        // Half a save is worse than none.
        let _ = fs::remove_file(path);
        return Err(failed(cause).into());
    }
    Ok(())
}
