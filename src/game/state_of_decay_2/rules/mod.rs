//! What holds in every real save. A rule says nothing of a value that a save lacks, since other
//! versions of the game store other values.

mod items;
mod survivors;
mod unknown;
mod world;

use crate::{game::prelude::*, tree::join};

pub fn check(root: &Place, findings: &mut Findings) {
    items::check(root, findings);
    survivors::check(root, findings);
    world::check(root, findings);
}

/// `check`, and what is only unknown to us.
pub fn check_all(root: &Place, findings: &mut Findings) {
    check(root, findings);
    unknown::check(root, findings);
}

/// A fix that sets one property of a struct.
fn set_below(owner: &Place, name: &str, value: Plain) -> Vec<Edit> {
    vec![Edit::replace(join(&owner.path(), name), value)]
}
