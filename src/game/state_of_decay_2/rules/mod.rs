//! What holds in every real save. A rule says nothing of a value that a save lacks, since other
//! versions of the game store other values.

mod items;
mod survivors;
mod world;

use crate::{game::Findings, tree::Place};

pub fn check(root: &Place, findings: &mut Findings) {
    items::check(root, findings);
    survivors::check(root, findings);
    world::check(root, findings);
}
