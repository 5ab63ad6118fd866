//! The other files of a world that a lens asks for: they are read from beside the input, and those
//! that changed are written beside the output.

use std::{
    fs,
    path::{Path, PathBuf},
};

use savelens::{Save, Saved};

use super::{Outcome, files, progress, terminal::warn};

/// The paths from the save's folder of the files that lie there and that a lens asks for.
pub fn names_beside(save: &Save, file: &Path) -> Vec<String> {
    let Some(own_name) = files::name_of(file) else {
        return Vec::new();
    };
    let mut names = Vec::new();
    for related in save.related_files(own_name) {
        if related.lens.is_none() {
            continue;
        }
        let prefix = &related.pattern[..related.pattern.rfind('/').map_or(0, |end| end + 1)];
        let entries = fs::read_dir(file.with_file_name(".").join(prefix));
        for entry in entries.into_iter().flatten().flatten() {
            let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
            if entry.path().is_file() && save.wants_file(own_name, &name) {
                names.push(name);
            }
        }
    }
    // Where the partner goes is decided in `partner`.
    let partner = save.partner_name(own_name);
    names.retain(|name| Some(name) != partner.as_ref());
    names.sort();
    names.dedup();
    names
}

/// A file that does not open is left out, so that one broken player does not close the world.
pub fn attach(save: &mut Save, file: &Path) {
    for name in names_beside(save, file) {
        let attached = files::read_save(&beside(file, &name)).and_then(|bytes| {
            Ok(progress::during("Opening", || {
                save.attach_file(&name, bytes)
            })?)
        });
        if let Err(error) = attached {
            warn(&format!("a file of this world was left out: {error}"));
        }
    }
}

pub fn beside(file: &Path, name: &str) -> PathBuf {
    file.with_file_name("").join(name)
}

/// What writing a save does to the world's other files.
#[derive(Default)]
pub struct Changes<'a> {
    /// Each changed file, with where it goes.
    pub written: Vec<(PathBuf, &'a [u8])>,
    /// The files that still have the old name of a renamed one.
    pub removed: Vec<PathBuf>,
}

/// Places the changed files of the save that came from `origin` beside `out`, and makes their
/// folders. It refuses whatever would part a save from the files that it needs.
pub fn changes<'a>(
    save: &Save,
    saved: &'a Saved,
    origin: &Path,
    out: &Path,
) -> Outcome<Changes<'a>> {
    let mut changes = Changes::default();
    let Some(first) = saved.files.first() else {
        return Ok(changes);
    };
    if files::is_standard(out) || (out.exists() && !out.is_file()) {
        let why = "so OUT must be a file that it can lie beside";
        return Err(format!("this edit changes {} too, {why}", first.name).into());
    }
    let is_same_folder = files::is_same(&origin.with_file_name("."), &out.with_file_name("."));
    // The input stays in the folder, and would no longer agree with files that changed with it.
    let is_input_kept =
        is_same_folder && !files::is_same(origin, out) && saved.bytes != save.original();
    for file in &saved.files {
        let target = beside(out, &file.name);
        if is_input_kept && target.exists() {
            let (origin, target) = (origin.display(), target.display());
            let advice = "write into another folder, or over the input";
            return Err(format!("{origin} needs {target} as it is; {advice}").into());
        }
        if is_same_folder && target.exists() && is_new_name(save, &file.name) {
            let target = target.display();
            return Err(format!("a file would be renamed to {target}, which exists").into());
        }
        changes.written.push((target, &file.bytes));
    }
    for (target, _) in &changes.written {
        make_folders(out, target)?;
    }
    for name in saved.removed.iter().filter(|_| !is_input_kept) {
        changes.removed.extend(left_behind(origin, out, name));
    }
    Ok(changes)
}

/// Whether no attached file came under this name, so that a file which has it was never read.
fn is_new_name(save: &Save, name: &str) -> bool {
    let mut attached = save.attached_names().into_iter();
    !attached.any(|attached| attached.eq_ignore_ascii_case(name))
}

/// OUT's own folder must exist, as for any output.
fn make_folders(out: &Path, target: &Path) -> Outcome {
    let Some(folder) = target.parent().filter(|_| out.with_file_name(".").is_dir()) else {
        return Ok(());
    };
    fs::create_dir_all(folder)
        .map_err(|cause| format!("cannot write {}: {cause}", folder.display()).into())
}

/// The file beside OUT that has a renamed file's old name, if it is the one that was renamed.
fn left_behind(origin: &Path, out: &Path, name: &str) -> Option<PathBuf> {
    let path = beside(out, name);
    let bytes = files::read_save(&path).ok()?;
    if files::read_save(&beside(origin, name)).is_ok_and(|read| read == bytes) {
        return Some(path);
    }
    warn(&format!(
        "{name} was renamed. {} is another file of that name, and was left as it is",
        path.display()
    ));
    None
}
