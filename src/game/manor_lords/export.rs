//! The world as JSON that is short enough to read.

use crate::{codec::json::quoted, game::prelude::*, tree::Exporter};

/// What the names of the grids start with. Each has about a million cells.
const GRID: &str = "fertilitygrid";

/// The world's plain values, after `$omitted`, which names the grids that are left out.
pub fn without_grids(root: &Place) -> Result<Download> {
    let is_grid = |child: &Place| child.step().to_ascii_lowercase().starts_with(GRID);
    let (grids, rest): (Vec<_>, Vec<_>) = root.iter().partition(is_grid);
    let omitted: Vec<_> = grids.iter().map(|grid| quoted(&grid.step())).collect();
    let mut text = Vec::new();
    Exporter::run(&mut text, root.names(), false, |json| {
        json.raw(&format!("{{\n\"$omitted\": [{}]", omitted.join(", ")));
        for child in &rest {
            json.key(&child.step());
            json.node(child.node())?;
        }
        json.raw("\n}\n");
        Ok(())
    })?;
    let title = root.text("saveName").filter(|title| !title.is_empty());
    let name = format!("{}.json", title.as_deref().unwrap_or("world"));
    Ok(Download::new(&name, text))
}
