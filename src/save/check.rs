//! The test of our understanding of a save: every value is decoded and encoded again.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{ChecksumState, LayoutCount, Save, Unfitted};
use crate::{
    bytes::Result,
    tree::{Value, View, Warning, Writer},
};

const MOST_WARNINGS: usize = 10_000;

/// The outcome of decoding and encoding every value.
///
/// The understood, undecoded and opaque bytes add up to the total.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Check {
    /// Whether the payload came out the same. It is `None` for a file that is never written.
    pub identical: Option<bool>,
    /// The size of the payload, with each compressed byte array that opens counted as unpacked.
    pub total_bytes: usize,
    /// How many bytes were read as names, types and values.
    pub understood_bytes: usize,
    /// How many bytes were kept without being understood: values that fit no layout, a game's own
    /// records, and data after the properties.
    pub undecoded_bytes: usize,
    /// How many bytes are the content of byte arrays and blobs that open as nothing more.
    pub opaque_bytes: usize,
    /// How many values were read by a guess at their layout. See [`Save::readings`].
    pub guessed_values: usize,
    /// How many byte arrays each layout that the attached lenses try has fitted.
    pub layouts: Vec<LayoutCount>,
    /// The arrays that they were tried on, and that stay bytes.
    pub unfitted: Vec<Unfitted>,
    /// The lenses' checksums and mirrors.
    pub checksums: Vec<ChecksumState>,
    /// The save's warnings, and one for each cause of undecoded values.
    pub warnings: Vec<Warning>,
}

/// The undecoded values that have one cause.
struct Undecoded {
    first: Warning,
    cause: String,
    count: usize,
    bytes: usize,
}

impl Undecoded {
    fn into_warning(self) -> Warning {
        if self.count == 1 {
            return self.first;
        }
        let message = format!(
            "{} values, {} bytes in all, were not decoded and are kept as they are: {}",
            self.count, self.bytes, self.cause
        );
        Warning {
            message,
            ..self.first
        }
    }
}

impl Save {
    /// Decodes every value and encodes it again.
    pub fn check(&self) -> Result<Check> {
        let mut out = Writer::new(self.payload.len(), true)?;
        // Edited arrays are decoded already, and would not be counted.
        let plain = self.own_tree.seen_through(&View::default())?;
        self.take_layout_counts();
        let tree = plain.seen_through(self.tree.view())?;
        let written = self.format.write_payload(tree.root().node(), &mut out);
        let (layouts, unfitted) = self.take_layout_counts();
        let is_written = written.is_ok();
        let (mut identical, mut checksums) = (None, Vec::new());
        if self.check_writable().is_ok() {
            written?;
            self.sums().update(&self.payload, &mut out.bytes)?;
            identical = Some(out.bytes == self.payload()?);
            checksums = self.checksum_states(&out.bytes)?;
        }
        let payload_bytes = if is_written {
            out.position()
        } else {
            self.payload.len()
        };
        let tally = out.tally;
        drop(out);

        let mut warnings = self.all_warnings();
        let mut undecoded_bytes = tally.unexplained;
        // The writer has counted them, so most saves are spared a second walk.
        if !is_written || tally.undecoded > 0 {
            for group in self.undecoded_by_cause()? {
                undecoded_bytes += group.bytes;
                let is_known = self.warnings.iter().any(|old| old.path == group.first.path);
                if warnings.len() < MOST_WARNINGS && !(is_known && group.count == 1) {
                    warnings.push(group.into_warning());
                }
            }
        }
        let total_bytes = (payload_bytes + tally.outside).saturating_sub(tally.packed);
        Ok(Check {
            identical,
            total_bytes,
            understood_bytes: total_bytes.saturating_sub(undecoded_bytes + tally.opaque),
            undecoded_bytes,
            opaque_bytes: tally.opaque,
            guessed_values: tally.guesses,
            layouts,
            unfitted,
            checksums,
            warnings,
        })
    }

    fn undecoded_by_cause(&self) -> Result<Vec<Undecoded>> {
        let mut groups: Vec<Undecoded> = Vec::new();
        let mut index_of = FxHashMap::<String, usize>::default();
        let mut search = self.undecoded();
        while !search.is_done() {
            for place in search.places(usize::MAX)? {
                let Value::Undecoded(bytes, cause) = &place.opened()?.value else {
                    continue;
                };
                if let Some(&index) = index_of.get(cause.cause()) {
                    groups[index].count += 1;
                    groups[index].bytes += bytes.len();
                } else if let Some(first) = Warning::undecoded(&place) {
                    index_of.insert(cause.cause().into(), groups.len());
                    groups.push(Undecoded {
                        first,
                        cause: cause.cause().into(),
                        count: 1,
                        bytes: bytes.len(),
                    });
                }
            }
        }
        Ok(groups)
    }
}
