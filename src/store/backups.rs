//! Finds the backups of a save among the files of its folder, and the newest one that is whole.
//!
//! The backups of `Save.sav` are `Save.sav.bak` and `Save.bak`, the same with `old` or `backup`,
//! and any of those with a number, such as Icarus's `.backup_10`. In Tears of the Kingdom, those of
//! `slot_02/progress.sav` are also the files of that name in the other `slot_NN` folders.
//! Palworld copies a world's whole folder into its `backup/world/<date>/`.

use serde::Serialize;

use super::locate::{folder_of, name_of, parent_of};
use crate::{bytes::Order, save::Save};

const ENDINGS: [&str; 3] = ["backup", "bak", "old"];
/// The file in which a slot of Tears of the Kingdom has its date.
const CAPTION: &str = "caption.sav";

/// A whole copy of a save.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Backup {
    /// Where it is. To restore it, copy it to the save's own path.
    pub path: String,
    /// When the game saved it, as `2024-01-31 18:05:00`, if the game says.
    pub date: Option<String>,
    /// When the file last changed, in milliseconds since 1970, if that is known.
    pub modified: Option<i64>,
    /// Whether it is in another of the game's slots, which the game can also load where it is.
    pub is_other_slot: bool,
}

/// The files of a folder, by their paths with `/` between the steps.
pub trait Files {
    /// A file's content, if it can be read.
    fn read(&self, path: &str) -> Option<Vec<u8>>;

    /// When it last changed, in milliseconds since 1970.
    fn modified(&self, path: &str) -> Option<i64>;
}

/// Those of `paths` that are named as backups of `path`, with lower numbers first.
pub fn backups_of(path: &str, paths: &[String]) -> Vec<String> {
    let mut backups = Vec::new();
    for other in paths {
        if is_copy(other, path) || is_in_dated_folder(other, path) || is_other_slot(other, path) {
            backups.push(other.clone());
        }
    }
    backups.order_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
    backups
}

/// All that [`best_backup`] may read, for a caller that has to fetch files beforehand.
pub fn files_for_recovery(path: &str, paths: &[String]) -> Vec<String> {
    let mut wanted = vec![path.to_string()];
    for backup in backups_of(path, paths) {
        if is_other_slot(&backup, path) {
            wanted.extend(caption_beside(&backup, paths).cloned());
        }
        wanted.push(backup);
    }
    wanted
}

/// The newest backup of `path` that is whole, and is of its format and game as far as those can
/// still be told. The game's own date decides, then the file's time, then the lower number.
pub fn best_backup(path: &str, paths: &[String], files: &dyn Files) -> Option<Backup> {
    let candidates = backups_of(path, paths);
    if candidates.is_empty() {
        return None;
    }
    let open = |path: &str| Save::open(files.read(path)?).ok();
    let wanted = open(path).map(|save| save.info());
    let mut best: Option<Backup> = None;
    for candidate in candidates {
        let Some(save) = open(&candidate) else {
            continue;
        };
        let info = save.info();
        let is_unlike = wanted.as_ref().is_some_and(|wanted| {
            wanted.format != info.format || (wanted.game.is_some() && wanted.game != info.game)
        });
        if info.damaged || is_unlike {
            continue;
        }
        let is_other_slot = is_other_slot(&candidate, path);
        let mut date = save.summary().date;
        if date.is_none() && is_other_slot {
            let caption = caption_beside(&candidate, paths).and_then(|caption| open(caption));
            date = caption.and_then(|caption| caption.summary().date);
        }
        let modified = files.modified(&candidate);
        let is_newer = |best: &Backup| (&date, modified) > (&best.date, best.modified);
        if best.as_ref().is_none_or(is_newer) {
            best = Some(Backup {
                path: candidate,
                date,
                modified,
                is_other_slot,
            });
        }
    }
    best
}

fn is_copy(other: &str, path: &str) -> bool {
    let (other, path) = (other.to_ascii_lowercase(), path.to_ascii_lowercase());
    let unnumbered = other.trim_end_matches(|character: char| character.is_ascii_digit());
    let unnumbered = unnumbered.trim_end_matches(['_', '-', '.']);
    let Some((original, ending)) = unnumbered.rsplit_once('.') else {
        return false;
    };
    let stem = (path.rsplit_once('.')).filter(|(_, extension)| !extension.contains('/'));
    let is_its_name = original == path || stem.is_some_and(|(stem, _)| stem == original);
    ENDINGS.contains(&ending) && is_its_name && other != path
}

fn is_in_dated_folder(other: &str, path: &str) -> bool {
    let Some((world, rest)) = other.split_once("backup/world/") else {
        return false;
    };
    let within = rest.split_once('/').map(|(_date, within)| within);
    within.is_some() && path.strip_prefix(world) == within
}

fn is_other_slot(other: &str, path: &str) -> bool {
    let (theirs, own) = (folder_of(other), folder_of(path));
    theirs != own
        && is_slot(theirs)
        && is_slot(own)
        && parent_of(theirs) == parent_of(own)
        && other[theirs.len()..].eq_ignore_ascii_case(&path[own.len()..])
}

fn is_slot(folder: &str) -> bool {
    let number = name_of(folder).strip_prefix("slot_");
    number.is_some_and(|number| number.len() == 2 && number.parse::<u8>().is_ok())
}

fn caption_beside<'a>(path: &str, paths: &'a [String]) -> Option<&'a String> {
    let wanted = format!("{}{CAPTION}", folder_of(path));
    (paths.iter()).find(|other| other.eq_ignore_ascii_case(&wanted))
}
