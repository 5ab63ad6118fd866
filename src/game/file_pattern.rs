//! Which other files belong with a save, by their paths from its folder.

use crate::{
    bytes::{Result, bail},
    tree::Place,
};

#[derive(Clone)]
pub struct FilePattern {
    /// Such as `Players/*.sav`. One `*` in the last step stands for any text.
    pub pattern: String,
    /// What a player would call those files.
    pub label: String,
    /// What cannot be done without them.
    pub why: String,
    /// Paths, of which such a file must have one, if any are given.
    pub has: Vec<String>,
    /// The id of the lens that has this pattern.
    pub lens: Option<String>,
}

impl FilePattern {
    /// Refuses a pattern that could lead out of the save's folder.
    pub fn check(pattern: &str) -> Result<()> {
        let (folders, name) = pattern.rsplit_once('/').unwrap_or(("", pattern));
        let has_one_star = !folders.contains('*') && name.matches('*').count() <= 1;
        if !has_one_star || !is_safe_path(&pattern.replace('*', "_")) {
            bail!(
                InvalidValue,
                "expected a path within the save's folder, such as \"Players/*.sav\", with at \
                 most one * in its last step"
            );
        }
        Ok(())
    }

    /// Whether the file of this path and root is of the kind that is meant.
    pub fn takes(&self, path: &str, root: &Place) -> bool {
        let has_one = self.has.iter().any(|wanted| root.at(wanted).is_some());
        self.matches(path) && (has_one || self.has.is_empty())
    }

    /// Case is ignored, as Windows does.
    pub fn matches(&self, path: &str) -> bool {
        let (pattern, path) = (self.pattern.to_ascii_lowercase(), path.to_ascii_lowercase());
        let Some((before, after)) = pattern.split_once('*') else {
            return path == pattern;
        };
        let middle = path.strip_prefix(before);
        let middle = middle.and_then(|rest| rest.strip_suffix(after));
        middle.is_some_and(|middle| !middle.contains('/')) && is_safe_path(&path)
    }
}

/// Whether every system takes this as a path below a folder.
fn is_safe_path(path: &str) -> bool {
    let is_forbidden = |letter: char| letter.is_control() || r#"\:*?"<>|"#.contains(letter);
    let is_safe_step = |step: &str| !step.is_empty() && !step.ends_with(['.', ' ']);
    !path.contains(is_forbidden) && path.split('/').all(is_safe_step)
}
