//! The lenses that are attached to a save.

use super::{Attached, CompanionKind, Described, Save};
use crate::{
    bytes::{Result, bail},
    game::{
        extension,
        lens::{Candidate, Lens, LensReport},
    },
};

impl Save {
    /// The attached lenses, each with what it names that this save lacks.
    pub fn lenses(&self) -> Vec<LensReport> {
        let mut reports = Vec::new();
        let mut earlier = self.game_description();
        for lens in &self.companions.lenses {
            reports.push(lens.report(self.tree.root(), &earlier));
            lens.describe(self.original_tree().root(), &mut earlier);
        }
        reports
    }

    /// The built-in game's id, or else the first lens's.
    pub(super) fn game_id(&self) -> Option<&'static str> {
        let of_lens = self.companions.lenses.first().map(Lens::game_id);
        self.game.map(|game| game.info.id).or(of_lens)
    }

    pub(super) fn game_title(&self) -> Option<&str> {
        let of_lens = self.companions.lenses.first().map(|lens| &*lens.title);
        self.game.map(|game| game.info.title).or(of_lens)
    }

    /// A lens takes the place of an attached one with the same id.
    pub(super) fn attach_lens(&mut self, file: &[u8]) -> Result<Attached> {
        let lens = Lens::read(file)?;
        let mut lenses = Vec::from_iter(&self.companions.lenses);
        let position = lenses.iter().position(|known| known.id == lens.id);
        match position {
            Some(position) => lenses[position] = &lens,
            None => lenses.push(&lens),
        }
        let view = self.view_through(&lenses);
        lens.check_fit(&Candidate {
            root: self.tree.seen_through(&view)?.root(),
            payload_bytes: self.payload.len(),
            game: self.game.map(|game| game.info.id),
        })?;
        if let Some(at) = lens.bytes.sums.first_unmet(&self.payload)? {
            bail!(
                InvalidValue,
                "the lens {} is for saves whose checksum at {at:#x} is right, and this one's \
                 is not",
                lens.title
            );
        }
        extension::load(&lens.id)?;
        let message = format!("The lens {} is attached.", lens.title);
        self.history.set_view(view)?;
        match position {
            Some(position) => self.companions.lenses[position] = lens,
            None => self.companions.lenses.push(lens),
        }
        self.described = Described::new(self.history.original().clone());
        self.refresh();
        Ok(Attached::new(CompanionKind::Lens, message))
    }
}
