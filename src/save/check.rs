//! The test of our understanding of a save: every value is decoded and encoded again.

use serde::Serialize;

use super::Save;
use crate::{
    bytes::Result,
    tree::{Warning, Writer},
};

const MOST_WARNINGS: usize = 10_000;

/// The outcome of decoding and encoding every value.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Check {
    /// Whether the payload came out the same. It is `None` for a file that is never written.
    pub identical: Option<bool>,
    /// How many bytes were kept without being understood.
    pub undecoded_bytes: usize,
    /// The save's warnings, and one for each undecoded value.
    pub warnings: Vec<Warning>,
}

impl Save {
    /// Decodes every value and encodes it again.
    pub fn check(&self) -> Result<Check> {
        let (mut identical, mut undecoded_bytes) = (None, None);
        if self.check_writable().is_ok() {
            let mut out = Writer::new(self.payload.len(), true)?;
            self.format
                .write_payload(self.tree.root().node(), &mut out)?;
            (identical, undecoded_bytes) = (
                Some(out.bytes == self.payload()?),
                Some(out.undecoded_bytes()),
            );
        }
        let mut check = Check {
            identical,
            undecoded_bytes: 0,
            warnings: self.warnings.clone(),
        };
        let mut search = self.undecoded();
        while undecoded_bytes != Some(0) && !search.is_done() {
            for place in search.places(usize::MAX)? {
                check.undecoded_bytes += place.bytes()?.len();
                let warning = (check.warnings.len() < MOST_WARNINGS)
                    .then(|| Warning::undecoded(&place))
                    .flatten();
                check.warnings.extend(
                    warning.filter(|new| self.warnings.iter().all(|old| old.path != new.path)),
                );
            }
        }
        Ok(check)
    }
}
