//! Writing a save. No file leaves here before it has been opened again and compared with the tree.

use serde::Serialize;

use super::Save;
use crate::{
    bytes::{Code, Result, Span, error},
    format::{self, Format, Loaded, Needs},
    tree::{self, Tree, Warning, Writer},
};

/// Room for what edits add, so that the output is not copied as it grows.
const HEADROOM: usize = 1 << 16;
const MOST_WARNINGS: usize = 10_000;

/// A written save, with whatever must be saved beside it.
#[non_exhaustive]
pub struct Saved {
    /// The file.
    pub bytes: Vec<u8>,
    /// The attached file that describes this one, brought up to date. See [`Save::partner_name`].
    pub partner: Option<Vec<u8>>,
    /// Whether the save needs an updated partner file, and none is attached.
    pub lacks_partner: bool,
    /// What the user should know before using the file.
    pub warnings: Vec<String>,
}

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

fn write_payload(format: &dyn Format, tree: &Tree, size_hint: usize) -> Result<Vec<u8>> {
    let mut out = Writer::new(size_hint + HEADROOM, false)?;
    format
        .write_payload(tree.root().node(), &mut out)
        .map(|()| out.bytes)
}

/// Writes `tree` as a file, opens that again, and compares the two.
pub(super) fn encode(format: &dyn Format, tree: &Tree, size_hint: usize) -> Result<(Span, Loaded)> {
    let file = super::file_span(
        format.pack(tree.root().node(), write_payload(format, tree, size_hint)?)?,
    )?;
    let unreadable = |cause: &str| {
        error!(
            Verification,
            "the written file does not open again: {cause}"
        )
    };
    let loaded = format::load(&file, &Needs::default()).map_err(|error| {
        if error.code() == Code::Limit {
            error
        } else {
            unreadable(error.cause())
        }
    })?;
    if let Some(loss) = &loaded.loss {
        return Err(unreadable(loss.cause()));
    }
    tree::verify(
        tree.root(),
        tree.with_root(loaded.parsed.root.clone()).root(),
    )?;
    Ok((file, loaded))
}

impl Save {
    fn encode(&self) -> Result<(Span, Loaded)> {
        self.check_writable()?;
        encode(&*self.format, &self.tree, self.payload.len())
    }

    /// The edited save as it would open, for looking at. Packing is most of the time that writing takes.
    pub(super) fn reloaded(&self) -> Result<Loaded> {
        match self.format.payload_loader() {
            Some(load) => load(Span::payload(write_payload(
                &*self.format,
                &self.tree,
                self.payload.len(),
            )?)),
            None => self.encode().map(|(_, loaded)| loaded),
        }
    }

    /// The file with its edits. With none, that is the original, byte for byte.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        if self.history.is_edited() {
            self.encode().map(|(file, _)| file).map(Span::into_vec)
        } else {
            Ok(self.file.to_vec())
        }
    }

    /// The file as it was opened.
    pub fn original(&self) -> &[u8] {
        &self.file
    }

    /// The file with its edits, its partner file, and what the user should be told. A stale hash is
    /// repaired even with no edits.
    pub fn save(&self) -> Result<Saved> {
        let (bytes, payload_bytes) = if self.history.is_edited() || self.format.needs_repair() {
            self.encode()
                .map(|(file, loaded)| (file, loaded.payload.len()))?
        } else {
            (self.file.clone(), self.payload.len())
        };
        let mut warnings = if self.history.is_edited() {
            self.format.cautions()
        } else {
            Vec::new()
        };
        let partner = self.updated_partner(payload_bytes)?;
        let lacking = self
            .partner()
            .filter(|_| partner.is_none() && payload_bytes != self.payload.len());
        warnings.extend(lacking.map(|partner| partner.why.into()));
        Ok(Saved {
            bytes: bytes.into_vec(),
            partner,
            lacks_partner: lacking.is_some(),
            warnings,
        })
    }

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
