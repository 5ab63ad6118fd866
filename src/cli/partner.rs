//! Where a save's second file, such as a Manor Lords descriptor, is read from and written to.

use std::{
    fs,
    path::{Path, PathBuf},
};

use savelens::Save;

use super::files;

/// Where the game itself keeps the partner of `file`.
pub fn usual_path(save: &Save, file: &Path) -> Option<PathBuf> {
    Some(file.with_file_name(save.partner_name(files::name_of(file)?)?))
}

/// Which of the companions is the partner: the last that is a save of the same game.
pub fn among(save: &Save, paths: &[PathBuf], contents: &[Vec<u8>]) -> Option<PathBuf> {
    for (path, bytes) in paths.iter().zip(contents).rev() {
        if Save::open(&bytes[..]).is_ok_and(|other| other.info().game == save.info().game) {
            return Some(path.clone());
        }
    }
    None
}

/// Where the partner that came from `source` goes when the save from `origin` goes to `out`.
///
/// It keeps its name, so that it takes the old one's place. Where that would part another save from
/// its partner, or name another slot, it takes the name that the game would give it.
pub fn target(
    save: &Save,
    source: Option<&Path>,
    origin: Option<&Path>,
    out: &Path,
) -> Option<PathBuf> {
    if out.exists() && !out.is_file() {
        return None;
    }
    let usual = usual_path(save, out)?;
    let (Some(source), Some(origin)) = (source, origin) else {
        return Some(usual);
    };
    let Some(name) = files::name_of(source) else {
        return Some(usual);
    };
    let kept = out.with_file_name(name);
    let is_renamed = files::name_of(origin) != files::name_of(out);
    let is_still_needed = files::is_same(&kept, source) && !files::is_same(origin, out);
    let is_a_world = kept == out || files::is_same(&kept, origin);
    if (is_renamed && is_named_for_a_slot(save, name))
        || is_still_needed
        || is_a_world
        || belongs_to_a_neighbour(save, &kept, out)
    {
        return Some(usual);
    }
    Some(kept)
}

/// Whether this is the game's own name for the partner of some save.
fn is_named_for_a_slot(save: &Save, name: &str) -> bool {
    let ending = save.partner_name(".sav");
    ending.is_some_and(|ending| name.ends_with(&ending))
}

fn belongs_to_a_neighbour(save: &Save, partner: &Path, out: &Path) -> bool {
    let Ok(entries) = fs::read_dir(out.with_file_name(".")) else {
        return false;
    };
    for entry in entries.flatten() {
        let neighbour = out.with_file_name(entry.file_name());
        if neighbour != out && usual_path(save, &neighbour).as_deref() == Some(partner) {
            return true;
        }
    }
    false
}
