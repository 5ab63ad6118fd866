//! Reading within the limits, and writing so that a file is either whole or as it was.

use std::{
    ffi::OsStr,
    fs::{self, File, Metadata},
    io::{self, ErrorKind, Read, Write},
    path::{Path, PathBuf},
    sync::atomic::{AtomicBool, Ordering},
};

use savelens::limits;
use tempfile::NamedTempFile;

use super::{
    Outcome,
    interrupt::{self, Deferral, Interruptible},
    progress,
};

/// Whether a path stands for standard input or output. A file of that name is `./-`.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name_of(path: &Path) -> Option<&str> {
    if is_standard(path) {
        return None;
    }
    path.file_name().and_then(OsStr::to_str)
}

pub fn is_same(a: &Path, b: &Path) -> bool {
    if is_standard(a) || is_standard(b) {
        return false;
    }
    let (Ok(a), Ok(b)) = (a.canonicalize(), b.canonicalize()) else {
        return false;
    };
    #[cfg(target_os = "wasi")]
    let (a, b) = (super::wasi::folded(a), super::wasi::folded(b));
    a == b
}

pub fn read_save(path: &Path) -> Outcome<Vec<u8>> {
    read(path, limits::check_file)
}

/// For what may be larger than a save: a document or a payload.
pub fn read_document(path: &Path) -> Outcome<Vec<u8>> {
    read(path, |_| Ok(()))
}

/// `check` sees the size before anything is read.
fn read(path: &Path, check: fn(u64) -> savelens::Result<()>) -> Outcome<Vec<u8>> {
    const MOST: u64 = limits::DOCUMENT_BYTES as u64;
    let failed = |cause: io::Error| format!("cannot read {}: {cause}", path.display());
    let too_large = || format!("{} is over the limit of 1 GiB", path.display()).into();
    let (source, size) = open(path).map_err(failed)?;
    check(size)?;
    if size > MOST {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    // A pipe tells no size, and may never end.
    progress::during("Reading", || source.take(MOST + 1).read_to_end(&mut bytes))
        .map_err(failed)?;
    if bytes.len() as u64 > MOST {
        return Err(too_large());
    }
    Ok(bytes)
}

/// A source, and its size if that is known.
fn open(path: &Path) -> io::Result<(Box<dyn Read>, u64)> {
    static IS_INPUT_USED: AtomicBool = AtomicBool::new(false);
    if !is_standard(path) {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        return Ok((Box::new(file), size));
    }
    if IS_INPUT_USED.swap(true, Ordering::Relaxed) {
        return Err(io::Error::other(
            "only one file can come from standard input",
        ));
    }
    Ok((Box::new(io::stdin()), 0))
}

/// Output that is complete on the disk, under a temporary name. Dropping it removes it.
pub enum Staged {
    Waiting {
        file: NamedTempFile,
        target: PathBuf,
        /// Last, so that the file is gone before a signal takes effect.
        deferral: Deferral,
    },
    /// A device or a pipe, which has had its bytes already.
    Delivered,
}

pub fn stage_bytes(path: &Path, bytes: &[u8]) -> Outcome<Staged> {
    stage(path, |sink| Ok(sink.write_all(bytes)?))
}

pub fn stage(path: &Path, write: impl FnOnce(&mut dyn Write) -> Outcome) -> Outcome<Staged> {
    try_stage(path, write)
        .map_err(|cause| format!("cannot write {}: {cause}", path.display()).into())
}

fn try_stage(path: &Path, write: impl FnOnce(&mut dyn Write) -> Outcome) -> Outcome<Staged> {
    let existing = fs::metadata(path).ok();
    if let Some(existing) = &existing {
        // A device or a pipe cannot be replaced, and holds nothing to lose.
        if !existing.is_file() {
            write(&mut File::options().write(true).open(path)?)?;
            return Ok(Staged::Delivered);
        }
        if is_read_only(path, existing) {
            return Err("it is read-only. Allow writing to it, or choose another OUT".into());
        }
    }
    // Through a link, the file that it points to is the one to replace.
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let deferral = interrupt::defer();
    let create = |path: &Path| File::create_new(path);
    let mut file = tempfile::Builder::new()
        .prefix(".savelens")
        .make_in(target.parent().unwrap_or(&target), create)?;
    if let Some(existing) = &existing {
        #[cfg(unix)]
        keep_owner(file.as_file(), existing)?;
        // WASI has no modes or owners. Its host, pkg/cli/savelens.mjs, keeps them.
        if cfg!(not(target_os = "wasi")) {
            file.as_file().set_permissions(existing.permissions())?;
        }
    }
    write(&mut Interruptible(file.as_file_mut()))?;
    file.as_file().sync_all()?;
    interrupt::check()?;
    Ok(Staged::Waiting {
        file,
        target,
        deferral,
    })
}

/// Renaming over a file asks nothing of the file's own permissions, and root may write to any.
fn is_read_only(path: &Path, existing: &Metadata) -> bool {
    let opened = File::options().write(true).open(path);
    (cfg!(not(target_os = "wasi")) && existing.permissions().readonly())
        || opened.is_err_and(|error| error.kind() == ErrorKind::PermissionDenied)
}

/// A game server that runs as its own user cannot save over a file that has become root's.
#[cfg(unix)]
fn keep_owner(file: &File, existing: &Metadata) -> Outcome {
    use std::os::unix::fs::{MetadataExt, fchown};

    let new = file.metadata()?;
    if new.uid() != existing.uid() && fchown(file, Some(existing.uid()), None).is_err() {
        return Err(
            "it would change its owner. Run this as that user, or choose another OUT".into(),
        );
    }
    if new.gid() != existing.gid() && fchown(file, None, Some(existing.gid())).is_err() {
        return Err("it would change its group. Join that group, or choose another OUT".into());
    }
    Ok(())
}

impl Staged {
    pub fn commit(self) -> Outcome {
        let Self::Waiting {
            file,
            target,
            deferral,
        } = self
        else {
            return Ok(());
        };
        let persisted = file.persist(&target).map_err(|failure| failure.error);
        drop(deferral);
        match persisted {
            Ok(_) => Ok(()),
            Err(cause) => Err(format!("cannot write {}: {cause}", target.display()).into()),
        }
    }
}
