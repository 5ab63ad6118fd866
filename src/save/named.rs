//! A save as its game describes it: named fields, tables and the map.

use super::Save;
use crate::{
    bytes::Result,
    game::{Field, Layer, Overview, Sheet, Summary, TableRow},
};

impl Save {
    /// The game's named fields, with a field for each cell of its tables.
    pub fn fields(&self) -> Vec<Field> {
        self.sheet().all_fields()
    }

    /// The game's fields, counters, pictures and actions, and the heads of its tables.
    pub fn overview(&self) -> Overview {
        self.sheet().overview.clone()
    }

    /// The rows of one of the overview's tables.
    pub fn table(&self, id: &str) -> Result<Vec<TableRow>> {
        self.sheet().rows(id).map(<[_]>::to_vec)
    }

    /// What can be drawn on a map.
    pub fn layers(&self) -> Vec<Layer> {
        self.game
            .map(|game| (game.layers)(self.tree.root()))
            .unwrap_or_default()
    }

    /// What tells this save from others in a list.
    pub fn summary(&self) -> Summary {
        self.game
            .map(|game| (game.summary)(self.tree.root()))
            .unwrap_or_default()
    }

    pub(super) fn sheet(&self) -> &Sheet {
        self.sheet.get_or_init(|| {
            let mut sheet = Sheet::default();
            self.game
                .inspect(|game| (game.describe)(self.tree.root(), &mut sheet));
            sheet
        })
    }
}
