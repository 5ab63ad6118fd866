//! The descriptor: a small save beside a world, with its title, slot and unpacked size.

use super::{is_descriptor, is_world};
use crate::game::{Partner, prelude::*};

const SIZE: &str = "UncompressedSize";
pub const SLOT: &str = "saveSlot";
pub const LISTED_SLOTS: &str = "autosave, quicksave and saveGame_0 to saveGame_149";
const LAST_NUMBERED_SLOT: u8 = 149;

pub const PARTNER: Partner = Partner {
    title: "descriptor",
    why: "This world needs its descriptor, the _descr.sav file beside it. The game reads the \
          world's unpacked size from there, so after an edit that changes the size (a longer \
          name, an added value) the world will not load with the old descriptor.",
    is_needed: is_world,
    file_name: |name| format!("{}_descr.sav", stem(name)),
    recognises: is_descriptor,
    payload_bytes: |root| Some(root.number(SIZE)? as usize),
    update: |root, size, draft| Cell::int(root, SIZE).set(draft, &(size as f64).into()),
    follow_name,
};

fn stem(file_name: &str) -> &str {
    file_name
        .rsplit_once('.')
        .map_or(file_name, |(stem, _)| stem)
}

/// Whether the load menu lists a slot of this name.
pub fn is_listed(slot: &str) -> bool {
    let slot = slot.to_ascii_lowercase();
    match slot.strip_prefix("savegame_") {
        Some(digits) => (0..=LAST_NUMBERED_SLOT).any(|number| number.to_string() == digits),
        None => slot == "autosave" || slot == "quicksave",
    }
}

/// The game goes by the descriptor's slot, not by the files' names. A name that is no slot is a
/// copy that will be renamed back, so it leaves the slot alone.
fn follow_name(descriptor: &Place, file_name: &str, draft: &mut Draft) -> Result<()> {
    let slot = stem(file_name);
    if !is_listed(slot) {
        return Ok(());
    }
    Cell::property(descriptor, SLOT, "StrProperty").set(draft, &slot.into())
}

fn refuse_unlisted(_: &mut Draft, slot: &Plain) -> Result<()> {
    if !is_listed(&slot.to_string()) {
        bail!(InvalidValue, "the load menu lists only {LISTED_SLOTS}");
    }
    Ok(())
}

pub fn describe(game: &mut Description) {
    let mut section = game.section("status", "Load menu");
    section.note(
        "This is a descriptor. The world itself is the file of the same name without _descr.",
    );
    section.field_at(Column::text("name", "Title"), "saveName");
    let slot = Column::text("slot", "Slot").note("The game goes by this, not by the file's name.");
    section.field(slot, |root| Cell::at(root, SLOT).on_change(refuse_unlisted));
}
