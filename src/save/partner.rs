//! The second file that some saves need written with them, such as a Manor Lords descriptor.

use super::{Save, Saved, SavedFile};
use crate::{
    bytes::Result,
    game::Partner,
    tree::{Draft, Place},
};

impl Save {
    /// What the file that goes with this save is called, if the save has the name `file_name`.
    pub fn partner_name(&self, file_name: &str) -> Option<String> {
        self.partner().map(|partner| (partner.file_name)(file_name))
    }

    /// Why a partner file should be attached, if the save has one and it is not.
    pub fn missing_partner(&self) -> Option<&'static str> {
        self.partner()
            .filter(|_| self.companions.partner.is_none())
            .map(|partner| partner.why)
    }

    /// [`Save::save`], for a save that goes out under another name than it came in with. Where
    /// that name is another of the game's slots, the partner file is made to name that slot.
    pub fn save_as(&self, file_name: &str) -> Result<Saved> {
        let mut saved = self.save()?;
        if let (Some(partner), Some(file)) = (self.partner(), &saved.partner) {
            let follow =
                |root: &Place, draft: &mut Draft| (partner.follow_name)(root, file_name, draft);
            saved.partner = Some(edited(file, follow)?);
            let name = (partner.file_name)(file_name);
            saved
                .files
                .retain(|file| Some(&file.name) != self.companions.partner_name.as_ref());
            saved
                .files
                .extend(self.named_partner(&saved.partner, Some(name)));
        }
        Ok(saved)
    }

    /// A partner that was attached by name is among the files that saving gives.
    pub(super) fn named_partner(
        &self,
        bytes: &Option<Vec<u8>>,
        new_name: Option<String>,
    ) -> Option<SavedFile> {
        let old_name = self.companions.partner_name.clone()?;
        Some(SavedFile {
            name: new_name.unwrap_or(old_name),
            bytes: bytes.clone()?,
        })
    }

    pub(super) fn partner(&self) -> Option<&'static Partner> {
        self.game?
            .partner
            .as_ref()
            .filter(|partner| (partner.is_needed)(self.tree.root()))
    }

    pub(super) fn updated_partner(&self, payload_bytes: usize) -> Result<Option<Vec<u8>>> {
        let (Some(partner), Some(file)) = (self.partner(), &self.companions.partner) else {
            return Ok(None);
        };
        edited(file, |root, draft| {
            (partner.update)(root, payload_bytes, draft)
        })
        .map(Some)
    }
}

fn edited(file: &[u8], change: impl FnOnce(&Place, &mut Draft) -> Result<()>) -> Result<Vec<u8>> {
    let save = Save::open(file)?;
    let mut draft = Draft::new(&save.tree);
    change(save.tree.root(), &mut draft)?;
    let (file, _) = super::verify::encode(&*save.format, &draft.tree, save.payload.len())?;
    Ok(file.into_vec())
}
