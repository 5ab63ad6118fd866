//! Reading within the limits, and writing so that a file is either whole or as it was.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use savelens::limits;
use tempfile::NamedTempFile;

use super::Outcome;

pub fn read_save(path: &Path) -> Outcome<Vec<u8>> {
    read(path, limits::check_file)
}

/// `check` sees the size before anything is read.
pub fn read(path: &Path, check: fn(u64) -> savelens::Result<()>) -> Outcome<Vec<u8>> {
    let failed = |cause: io::Error| format!("cannot read {}: {cause}", path.display());
    let file = File::open(path).map_err(failed)?;
    let (size, most) = (
        file.metadata().map_err(failed)?.len(),
        limits::DOCUMENT_BYTES as u64,
    );
    check(size)?;
    if size > most {
        return Err(format!("{} is over the limit of 1 GiB", path.display()).into());
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    // A pipe tells no size, and may never end.
    file.take(most + 1)
        .read_to_end(&mut bytes)
        .map_err(failed)?;
    Ok(bytes)
}

pub fn is_same(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// Output that is complete on the disk, under a temporary name. Dropping it removes it.
pub struct Staged(Option<(NamedTempFile, PathBuf)>);

pub fn stage_bytes(path: &Path, bytes: &[u8]) -> Outcome<Staged> {
    stage(path, |sink| Ok(sink.write_all(bytes)?))
}

pub fn stage(path: &Path, write: impl FnOnce(&mut dyn Write) -> Outcome) -> Outcome<Staged> {
    try_stage(path, write)
        .map_err(|cause| format!("cannot write {}: {cause}", path.display()).into())
}

fn try_stage(path: &Path, write: impl FnOnce(&mut dyn Write) -> Outcome) -> Outcome<Staged> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced, and holds nothing to lose.
    if existing
        .as_ref()
        .is_some_and(|existing| !existing.is_file())
    {
        return write(&mut File::options().write(true).open(path)?).map(|()| Staged(None));
    }
    // Through a link, the file that it points to is the one to replace.
    let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let create = |path: &Path| File::create_new(path);
    let mut file = tempfile::Builder::new()
        .prefix(".savelens")
        .make_in(target.parent().unwrap_or(&target), create)?;
    write(file.as_file_mut())?;
    existing.map_or(Ok(()), |existing| {
        file.as_file().set_permissions(existing.permissions())
    })?;
    file.as_file().sync_all()?;
    Ok(Staged(Some((file, target))))
}

impl Staged {
    pub fn commit(self) -> Outcome {
        let Some((file, target)) = self.0 else {
            return Ok(());
        };
        file.persist(&target)
            .map(drop)
            .map_err(|cause| format!("cannot write {}: {}", target.display(), cause.error).into())
    }
}
