//! Handing a save out, with whatever must be saved beside it.

use super::{Save, SavedFile};
use crate::bytes::Result;

/// A written save, with whatever must be saved beside it.
#[non_exhaustive]
pub struct Saved {
    /// The file.
    pub bytes: Vec<u8>,
    /// The attached file that describes this one, brought up to date. See [`Save::partner_name`].
    pub partner: Option<Vec<u8>>,
    /// The files of [`Save::attach_file`] that were changed or renamed.
    pub files: Vec<SavedFile>,
    /// The names that such files had, and that none has now. Files of these names must go.
    pub removed: Vec<String>,
    /// Whether the save needs an updated partner file, and none is attached.
    pub lacks_partner: bool,
    /// What the user should know before using the file.
    pub warnings: Vec<String>,
}

impl Save {
    /// The file with its edits. With none, that is the original, byte for byte. Only
    /// [`Save::save`] gives the attached files too.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        if !self.is_own_file_edited() {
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
        let is_edited = self.is_own_file_edited();
        let mut warnings = Vec::new();
        let (bytes, payload_bytes) = if is_edited || self.format.needs_repair() {
            let (file, loaded) = self.encode()?;
            if is_edited {
                warnings = self.cautions_of_format();
                warnings.extend(self.cautions_of_sums(&loaded.payload)?);
            }
            (file, loaded.payload.len())
        } else {
            (self.file.clone(), self.payload.len())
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
        let mut files = self.written_files(&mut warnings)?;
        files.extend(self.named_partner(&partner, None));
        Ok(Saved {
            bytes: bytes.into_vec(),
            partner,
            files,
            removed: self.removed_names(),
            lacks_partner: lacking.is_some(),
            warnings,
        })
    }
}
