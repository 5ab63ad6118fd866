//! Reading a lens's paths, which are those of `tree`.

use super::{limits, object};
use crate::{
    bytes::{Result, bail},
    codec::json::Json,
    tree::{Edit, Place, Plain, steps},
};

/// A path below the root or a row. `""` and `/` are that place itself.
pub fn read(json: Json) -> Result<String> {
    let path = object::text(json)?;
    if !path.is_empty() && !path.starts_with('/') {
        let likely = path.replace('.', "/");
        bail!(
            InvalidValue,
            "a path starts with /; did you mean \"/{likely}\"?"
        );
    }
    if steps(&path).count() > limits::PATH_STEPS {
        bail!(Limit, "the path has more than {} steps", limits::PATH_STEPS);
    }
    Ok(if path == "/" { String::new() } else { path })
}

pub fn value_at(from: &Place, path: &str) -> Option<Plain> {
    from.at(path)?.wording().plain()
}

/// The last step of where an edit adds something is a plain name, but in a lens it may also find a
/// node by a short name or a selector.
pub fn with_pointers(edit: &Edit, root: &Place) -> Edit {
    let mut edit = edit.clone();
    if let Edit::Add { path, .. } | Edit::Copy { path, .. } | Edit::Move { path, .. } = &mut edit
        && path.starts_with('/')
        && let Some(place) = root.at(path)
    {
        *path = place.path();
    }
    edit
}
