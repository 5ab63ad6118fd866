//! What the attached lenses say of a save's bytes: which arrays to decode, and which checksums and
//! mirrors to keep right.

use serde::Serialize;

use super::Save;
use crate::{
    bytes::Result,
    format::{self, checksum::DeclaredSums},
    game::lens::Lens,
    tree::View,
};

/// How often one of a lens's layouts gave a byte array its children.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct LayoutCount {
    /// The layout's name.
    pub name: String,
    /// How many arrays it fitted.
    pub fitted: usize,
}

/// The byte arrays at one path of a lens's `decode` that no layout fitted.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Unfitted {
    /// The path, as the lens has it.
    pub path: String,
    /// How many there are. Empty ones do not count.
    pub count: usize,
}

/// One of a lens's checksums or mirrors, in one slot.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ChecksumState {
    /// `checksum` or `mirror`.
    pub kind: &'static str,
    /// Its offset in the payload.
    pub at: usize,
    /// Whether it agrees with its range. That of an unused slot often does not.
    pub is_right: bool,
}

impl Save {
    pub(super) fn view_through(&self, lenses: &[&Lens]) -> View {
        let format = self.format.row();
        let rules = lenses.iter().flat_map(|lens| lens.bytes.rules(format));
        View::new(rules.collect(), self.names.clone())
    }

    pub(super) fn sums(&self) -> DeclaredSums {
        let lenses = self.companions.lenses.iter();
        DeclaredSums(lenses.flat_map(|lens| lens.bytes.sums.0.clone()).collect())
    }

    /// How many arrays each layout has fitted, and how many none has, since this was last asked.
    pub(super) fn take_layout_counts(&self) -> (Vec<LayoutCount>, Vec<Unfitted>) {
        let (mut counts, mut unfitted) = (Vec::new(), Vec::new());
        for Lens { bytes, .. } in &self.companions.lenses {
            for (index, layout) in bytes.layouts.all.iter().enumerate() {
                if bytes.targets.iter().any(|it| it.tried.contains(&index)) {
                    counts.push(LayoutCount {
                        name: layout.name.clone(),
                        fitted: layout.fitted.take(),
                    });
                }
            }
            for target in &bytes.targets {
                let (path, count) = (target.path.clone(), target.misfits.take());
                if count > 0 {
                    unfitted.push(Unfitted { path, count });
                }
            }
        }
        (counts, unfitted)
    }

    pub(super) fn checksum_states(&self, payload: &[u8]) -> Result<Vec<ChecksumState>> {
        let verdicts = self.sums().judge(payload)?.into_iter();
        let states = verdicts.map(|verdict| ChecksumState {
            kind: verdict.kind,
            at: verdict.at,
            is_right: verdict.is_right,
        });
        Ok(states.collect())
    }

    /// The format's cautions, less what a lens has made untrue.
    pub(super) fn cautions_of_format(&self) -> Vec<String> {
        let mut cautions = self.format.cautions();
        let is_laid_out = (self.companions.lenses.iter()).any(|it| !it.bytes.targets.is_empty());
        if let Some(at) = cautions.iter().position(|it| it == format::UNKNOWN_LAYOUT) {
            if self.sums().has_checksum() {
                cautions.remove(at);
            } else if is_laid_out {
                cautions[at] = "The lens names no checksum. If the game keeps one, it may reject \
                                an edited file. Keep the original."
                    .into();
            }
        }
        cautions
    }

    /// What to tell the user of an edited file whose payload is now `written`.
    pub(super) fn cautions_of_sums(&self, written: &[u8]) -> Result<Vec<String>> {
        let (sums, mut cautions) = (self.sums(), Vec::new());
        if sums.0.is_empty() {
            return Ok(cautions);
        }
        let rewritten = sums.update(&self.payload, &mut written.to_vec())?;
        for wrong in rewritten.iter().filter(|verdict| !verdict.is_right) {
            cautions.push(format!(
                "The {} at {:#x} was wrong when this file was opened, and has been rewritten. Its \
                 slot may be unused or damaged, or the lens may be for another version of the \
                 game. Keep the original.",
                wrong.kind, wrong.at
            ));
        }
        Ok(cautions)
    }
}
