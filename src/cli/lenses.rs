//! The shipped lenses, which `--with` takes by their ids.

use std::path::Path;

use super::{Outcome, files};

macro_rules! lenses {
    ($($id:literal),* $(,)?) => {
        &[$(($id, include_bytes!(concat!("../../lenses/", $id, ".json")))),*]
    };
}

const SHIPPED: &[(&str, &[u8])] = lenses![
    "a-link-to-the-past",
    "abiotic-factor",
    "abiotic-factor-world",
    "deep-rock-galactic",
    "expedition-33",
    "lies-of-p",
    "octopath-traveler",
    "octopath-traveler-2",
    "palworld",
    "pokemon-red",
];

/// The content of what `--with` names. A file goes before a lens of the same name.
pub fn read_companion(path: &Path) -> Outcome<Vec<u8>> {
    let is_bare_word = path.extension().is_none() && path.components().count() == 1;
    if !is_bare_word || files::is_standard(path) || (path.exists() && !path.is_dir()) {
        return files::read_save(path);
    }
    if let Some((_, lens)) = SHIPPED.iter().find(|(id, _)| path == Path::new(id)) {
        return Ok(lens.to_vec());
    }
    files::read_save(path).map_err(|error| {
        let ids: Vec<&str> = SHIPPED.iter().map(|(id, _)| *id).collect();
        format!("{error}. The shipped lenses are {}", ids.join(", ")).into()
    })
}
