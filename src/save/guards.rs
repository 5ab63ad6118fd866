//! Runs the guards of the save's format on an edit, with what the game and the companions know.

use super::Save;
use crate::{
    bytes::Result,
    format::PendingEdit,
    tree::{Draft, Tree, mount},
};

impl Save {
    pub(super) fn guard_raw_edit(&self, before: &Tree, draft: &Draft, first: usize) -> Result<()> {
        (self.format.row().guards.raw_edit)(&self.pending(before, draft, first))
    }

    pub(super) fn guard_edit(&self, before: &Tree, draft: &Draft, first: usize) -> Result<()> {
        (self.format.row().guards.edit)(&self.pending(before, draft, first))
    }

    pub(super) fn guard_draft(&self, draft: &Draft) -> Result<()> {
        (self.format.row().guards.draft)(&*self.format, draft)?;
        let (own, _) = mount::split(draft.tree.root().node());
        self.format.check_fits(&own)?;
        self.guard_files(draft.tree.root())
    }

    fn pending<'a>(&'a self, before: &'a Tree, draft: &'a Draft, first: usize) -> PendingEdit<'a> {
        PendingEdit {
            before,
            draft,
            first_change: first,
            names: &self.names,
            catalog: self.companions.catalog.as_deref(),
            capacities: self.game.map(|game| game.capacities).unwrap_or_default(),
        }
    }
}
