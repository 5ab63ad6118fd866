//! Making patches: lists of edits that are meant for other saves than the one they came from.

mod differences;
mod game_rows;
mod portable;

use self::portable::Portable;
use super::Save;
use crate::{
    bytes::{Result, bail},
    game::rules::{self, Problem},
    tree::Edit,
};

/// Edits for other saves. They name things by what identifies them, and not by position.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Patch {
    /// The edits. One that goes by a position follows a `test` for what it expects there.
    pub edits: Vec<Edit>,
    /// The same edits, of which those that can are [`Edit::Omissible`]. They also fit a save that
    /// leaves a property out at its default.
    pub with_omissions: Vec<Edit>,
    /// The differences that no edit can make, and that were left out.
    pub warnings: Vec<String>,
}

impl Patch {
    fn new(with_omissions: Vec<Edit>, warnings: Vec<String>) -> Self {
        let plain = with_omissions.iter().map(Edit::without_omissions);
        Self {
            edits: plain.cloned().collect(),
            with_omissions,
            warnings,
        }
    }
}

impl Save {
    /// The edits that would make this save hold what `other` does. Neither may be damaged.
    pub fn patch_to(&self, other: &Self) -> Result<Patch> {
        self.check_comparable(other)?;
        self.check_writable()?;
        for (save, which) in [(self, "first"), (other, "second")] {
            if save.info().damaged {
                bail!(
                    Corrupt,
                    "the {which} of the two saves is damaged, and a patch would carry its damage \
                     into good saves"
                );
            }
        }
        let mut patch = differences::patch(self, other)?;
        // Damage that leaves a file readable may still break a rule.
        let mut problems = other.problems();
        if !problems.is_empty() {
            rules::mark_new(&mut problems, &self.problems());
        }
        if let Some(Problem { message, .. }) = problems.iter().find(|problem| problem.is_new) {
            let about = "the second save has a problem, which this patch may carry into others";
            patch.warnings.push(format!("{about}: {message}"));
        }
        Ok(patch)
    }

    /// [`Save::edits`] as a patch that does the same to the same things in another save.
    pub fn portable_edits(&self) -> Result<Patch> {
        let mut portable = Portable::new(self);
        self.history
            .each_edit(&self.tree, &mut |before, edit| portable.push(before, edit))?;
        Ok(Patch::new(portable.edits, Vec::new()))
    }
}
