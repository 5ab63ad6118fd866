//! Telling a cut or zero-filled file of Tears of the Kingdom from a whole one.
//!
//! GameData has no checksum and no end mark, and over half of a progress.sav is spare room, which
//! is often all zeros. So these tests rest on what held in every real save of that game, and apply
//! only to its versions. A mod changes the data offset, and with it the size.

use crate::tree::{Name, Node};

/// The version words of 1.0, of 1.1 and 1.2, and of 1.4.
const VERSIONS: [u32; 3] = [0x0046_C3C8, 0x0047_E0F4, 0x0049_E946];
/// The data offset and the size of each version's progress.sav, and of the caption, the footprint
/// and direct_file_save_related.sav.
const SIZES: [(usize, usize); 6] = [
    (0x3_C050, 2_307_552),
    (0x3_C088, 2_307_656),
    (0x3_C138, 2_307_856),
    (0x1C0, 11_380),
    (0x158, 614_760),
    (0x198, 1_152),
];
/// The hash of the flag with the seconds played.
const PLAY_TIME: u32 = 0xE573_F564;
/// Real saves had keys after 9 minutes, and 70 of them after 18.
const SECONDS_WITHOUT_KEYS: i64 = 20 * 60;
/// How unlikely a list's last key must be for the list to count as ending early.
const LEAST_CHANCE: f64 = 1e-6;
/// A shorter list says nothing by its spread.
const FEWEST_RUNS: usize = 10;

pub fn is_known_version(version: u32) -> bool {
    VERSIONS.contains(&version)
}

/// The size that the game gives a file, where that is known.
pub fn full_size(version: u32, data_offset: usize) -> Option<usize> {
    let (_, size) = SIZES.into_iter().find(|(at, _)| *at == data_offset)?;
    is_known_version(version).then_some(size)
}

/// Whether zeros have probably overwritten the end of the key list, which then only looks shorter.
pub fn lacks_keys(count: usize, highest: u64, flags: &[Node]) -> bool {
    if count == 0 {
        return seconds_played(flags).is_some_and(|seconds| seconds > SECONDS_WITHOUT_KEYS);
    }
    // Keys are spread evenly over all 64-bit numbers, in runs of up to three neighbours.
    let share_covered = highest as f64 / u64::MAX as f64;
    let runs = count / 3;
    runs >= FEWEST_RUNS && share_covered.powi(runs as i32) < LEAST_CHANCE
}

fn seconds_played(flags: &[Node]) -> Option<i64> {
    let is_it = |flag: &&Node| flag.name == Name::Hash(PLAY_TIME);
    flags.iter().find(is_it)?.open().ok()?.value.integer()
}
