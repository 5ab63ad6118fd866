//! Handing a save out, with whatever must be saved beside it.

use super::Save;
use crate::bytes::Result;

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

impl Save {
    /// The file with its edits. With none, that is the original, byte for byte.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        if !self.history.is_edited() {
            return Ok(self.file.to_vec());
        }
        let (file, loaded) = self.encode()?;
        // The payload may share the file's buffer, which would then have to be copied.
        drop(loaded);
        Ok(file.into_vec())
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
        warnings.extend(
            self.new_problems()
                .into_iter()
                .map(|problem| problem.message),
        );
        Ok(Saved {
            bytes: bytes.into_vec(),
            partner,
            lacks_partner: lacking.is_some(),
            warnings,
        })
    }
}
