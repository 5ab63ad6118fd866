//! Changing an open save. Each call is one undo step, and changes nothing if it fails.

use super::Save;
use crate::{
    bytes::{Result, error},
    codec::json::{Document, quoted},
    format::gamedata,
    tree::{Draft, Name, Plain, Step, Writer},
};

impl Save {
    /// Sets the value at `path` from JSON, and returns any warnings. An object sets the fields that it
    /// names and leaves the others.
    pub fn set(&mut self, path: &str, json: &str) -> Result<Vec<String>> {
        let document = Document::parse(json.as_bytes()).map_err(|error| error.below(path))?;
        if path.starts_with('@') {
            let value = Plain::import(document.root()).map_err(|error| error.below(path))?;
            let label = self.sheet().label_of(path)?;
            return self.edit(label, |save, draft| save.sheet().set(path, value, draft));
        }
        self.edit(path.into(), |save, draft| {
            let place = save.place(path)?;
            let choices = save
                .companions
                .catalog
                .as_ref()
                .and_then(|catalog| catalog.entry(&place))
                .map(|entry| entry.choices());
            if let (Some(choices @ [_, ..]), Ok(name)) =
                (choices.as_deref(), document.root().string())
                && !choices
                    .iter()
                    .any(|choice| save.names.hash_of(choice) == save.names.hash_of(&name))
            {
                return Err(
                    error!(InvalidValue, "expected one of {}", choices.join(", ")).below(path),
                );
            }
            draft.set(path, document.root())
        })
    }

    /// [`Save::set`] for what a person typed: JSON, or else a bare word for text or an enum.
    pub fn set_typed(&mut self, path: &str, typed: &str) -> Result<Vec<String>> {
        self.set(path, typed).or_else(|error| {
            let is_json = error.code() != crate::Code::Syntax;
            if is_json && typed.trim_start().starts_with(['"', '[', '{']) {
                return Err(error);
            }
            self.set(path, &quoted(typed))
                .map_err(|as_text| if is_json { error } else { as_text })
        })
    }

    /// Replaces the content of a blob, an array of plain data, or undecoded bytes.
    pub fn set_bytes(&mut self, path: &str, bytes: &[u8]) -> Result<Vec<String>> {
        self.edit(path.into(), |save, draft| {
            draft.set_bytes(&save.place(path)?.path(), bytes)
        })
    }

    /// Adds an element before the index that ends `path` (`-` appends), or a property of that name.
    /// An element's `json` is its value; a property's is `{"type": …, "value": …}`.
    pub fn insert(&mut self, path: &str, json: Option<&str>) -> Result<Vec<String>> {
        let document = json
            .map(|json| Document::parse(json.as_bytes()))
            .transpose()?;
        self.edit(path.into(), |_, draft| {
            draft.insert(path, document.as_ref().map(Document::root))
        })
    }

    /// Inserts a copy of an element after it.
    pub fn duplicate(&mut self, path: &str) -> Result<Vec<String>> {
        self.edit(path.into(), |save, draft| {
            draft.duplicate(&save.place(path)?.path())
        })
    }

    /// Removes an element, a map entry, a set member or a property.
    pub fn remove(&mut self, path: &str) -> Result<Vec<String>> {
        if path.starts_with('@') && self.sheet().action_label(&format!("{path}/remove")).is_ok() {
            return self.run(&format!("{path}/remove"), None);
        }
        self.edit(path.into(), |save, draft| {
            draft.remove(&save.place(path)?.path())
        })
    }

    /// Sets a flag to the default that an attached GameDataList gives.
    pub fn reset(&mut self, path: &str) -> Result<Vec<String>> {
        let details = self.details(path)?;
        let default = details.default.ok_or_else(|| {
            error!(
                NeedsCompanion,
                "no default is known; attach the game's GameDataList"
            )
            .below(path)
        })?;
        self.set(&details.row.path, &default)
    }

    /// Runs one of the game's actions, such as `@cure` or `@mounts/0/clone`.
    pub fn run(&mut self, action: &str, input: Option<&str>) -> Result<Vec<String>> {
        let label = self.sheet().action_label(action)?;
        self.edit(label, |save, draft| {
            save.sheet().run(action, input.unwrap_or_default(), draft)
        })
    }

    /// The edits so far, oldest first.
    pub fn changes(&self) -> Vec<Step> {
        self.history.steps()
    }

    /// Takes back one of [`Save::changes`] and keeps the later ones.
    pub fn revert(&mut self, index: usize) -> Result<()> {
        self.history
            .revert(index, &self.tree)
            .map(|()| self.refresh())
    }

    /// Takes back the last step. Returns whether there was one.
    pub fn undo(&mut self) -> bool {
        self.history.undo().then(|| self.refresh()).is_some()
    }

    /// Applies the last undone step again. Returns whether there was one.
    pub fn redo(&mut self) -> bool {
        self.history.redo().then(|| self.refresh()).is_some()
    }

    pub(super) fn edit(
        &mut self,
        label: String,
        change: impl FnOnce(&Self, &mut Draft) -> Result<()>,
    ) -> Result<Vec<String>> {
        self.check_writable()?;
        let mut draft = Draft::new(&self.tree);
        change(self, &mut draft)?;
        self.check_blobs(&draft)?;
        let warnings = std::mem::take(&mut draft.warnings);
        self.history.commit(label, draft);
        self.refresh();
        Ok(warnings)
    }

    /// A GameData blob's limits come from outside the file: from the game, or from its GameDataList.
    fn check_blobs(&self, draft: &Draft) -> Result<()> {
        let mut may_grow = false;
        for step in draft
            .changed_paths()
            .filter_map(|path| path.split('/').nth(1))
        {
            let Ok(flag) = draft.tree.resolve(&format!("/{step}")) else {
                continue;
            };
            may_grow |= gamedata::may_grow(&flag);
            if let (Name::Hash(hash), true) = (&flag.node().name, gamedata::holds_blobs(&flag)) {
                let listed = self
                    .companions
                    .catalog
                    .as_ref()
                    .and_then(|catalog| catalog.entry(&flag)?.capacity());
                let known = || {
                    self.game?
                        .capacities
                        .iter()
                        .find(|(name, _)| self.names.hash_of(name) == Some(*hash))
                        .map(|(_, bytes)| *bytes)
                };
                gamedata::check_blobs(&flag, listed.or_else(known))
                    .map_err(|error| error.below(&flag.path()))?;
            }
        }
        // The file's size is fixed, and it is kinder to say so now than on saving.
        if may_grow {
            self.format
                .write_payload(draft.tree.root().node(), &mut Writer::default())
        } else {
            Ok(())
        }
    }
}
