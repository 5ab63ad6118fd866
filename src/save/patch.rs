//! The edits that turn one save into another.
//!
//! Each edit is tried on a draft as it is made, so a patch is known to apply. It is in plain JSON
//! where that gives the very value, and otherwise in the document's form.

use super::{Save, document::node_document};
use crate::{
    bytes::{Result, bail},
    codec::json::JsonText,
    tree::{self, Draft, Edit, Editor, Exporter, Keyed, Pair, Place, ValueForm, join},
};

/// An array of numbers with more differences than this is given whole.
const MOST_NUMBER_EDITS: usize = 256;

/// The edits that turn one save into another.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Patch {
    /// The edits. One that goes by a position follows a `test` for the value that it expects.
    pub edits: Vec<Edit>,
    /// The differences that no edit can make, and that were left out.
    pub warnings: Vec<String>,
}

impl Save {
    /// The edits that would make this save hold what `other` does.
    pub fn patch_to(&self, other: &Self) -> Result<Patch> {
        self.check_comparable(other)?;
        self.check_writable()?;
        let mut patcher = Patcher {
            save: self,
            draft: Draft::new(&self.tree),
            patch: Patch::default(),
        };
        let root = Target {
            path: String::new(),
            is_by_position: false,
        };
        patcher.transform(&root, self.tree.root(), other.tree.root())?;
        Ok(patcher.patch)
    }
}

/// Where a node lies while the patch is being applied.
struct Target {
    path: String,
    /// Whether the path has an index in it, and so may lead to something else in another save.
    is_by_position: bool,
}

impl Target {
    fn below(&self, step: &str, is_index: bool) -> Self {
        Self {
            path: join(&self.path, step),
            is_by_position: self.is_by_position || is_index,
        }
    }
}

struct Patcher<'a> {
    save: &'a Save,
    draft: Draft,
    patch: Patch,
}

impl Patcher<'_> {
    fn transform(&mut self, target: &Target, old: &Place, new: &Place) -> Result<()> {
        // What differs in sealed bytes of one length is the writer's to fill in.
        let is_sealed = old.opened()?.shape.traits().sealed;
        if tree::is_same(old, new)? || (is_sealed && old.bytes()?.len() == new.bytes()?.len()) {
            return Ok(());
        }
        let has_many_numbers = |pairs: &Vec<Pair>| {
            pairs.len() > MOST_NUMBER_EDITS
                && Keyed::of(old).is_none()
                && old.is_list()
                && new
                    .children()
                    .and_then(|items| items.plain_width())
                    .is_some()
        };
        if let Some(pairs) = tree::align(old, new)
            && !has_many_numbers(&pairs)
            && !tree::differs_in_type(old, new)
        {
            let (tree, edits) = (self.draft.tree.clone(), self.patch.edits.len());
            let warnings = self.patch.warnings.len();
            if self.transform_children(target, old, new, &pairs).is_ok() {
                return Ok(());
            }
            self.draft = Draft::new(&tree);
            self.patch.edits.truncate(edits);
            self.patch.warnings.truncate(warnings);
        }
        if let Err(error) = self.replace(target, old, new) {
            let warning = format!("{} was left as it is: {}", target.path, error.cause());
            self.patch.warnings.push(warning);
        }
        Ok(())
    }

    /// Changes come first, while the old positions hold; then removals, last first; then additions.
    fn transform_children(
        &mut self,
        target: &Target,
        old: &Place,
        new: &Place,
        pairs: &[Pair],
    ) -> Result<()> {
        for pair in pairs {
            if let Pair::Both { old: from, new: to } = *pair
                && let (Some(from), Some(to)) = (old.child(from), new.child(to))
                && !tree::is_same(&from, &to)?
            {
                self.transform_child(target, &from, &to)?;
            }
        }
        for pair in pairs.iter().rev() {
            if let Pair::Removed { old: index } = *pair
                && let Some(child) = old.child(index)
            {
                self.remove(target, &child)?;
            }
        }
        for pair in pairs {
            if let Pair::Added { new: index } = *pair
                && let Some(child) = new.child(index)
            {
                self.add(target, &child, index)?;
            }
        }
        Ok(())
    }

    fn transform_child(&mut self, parent: &Target, old: &Place, new: &Place) -> Result<()> {
        // A key leads to its entry's value, and not to the entry.
        if let Some(key) = old.key_step()
            && let (Some(old_key), Some(new_key)) = (old.field("key"), new.field("key"))
            && tree::is_same(&old_key, &new_key)?
        {
            return self.transform(
                &parent.below(&key, false),
                &old.find("value")?,
                &new.find("value")?,
            );
        }
        let target = parent.below(&old.step(), old.is_element());
        let refusals = self.patch.warnings.len();
        self.transform(&target, old, new)?;
        // The halves of one value, such as an enum's number and name, may only change together.
        let is_half = old
            .parent()
            .is_some_and(|(whole, _)| whole.hint() == Some(tree::Hint::Enum));
        if is_half && self.patch.warnings.len() > refusals {
            bail!(Unsupported, "this value changes as a whole");
        }
        Ok(())
    }

    fn remove(&mut self, parent: &Target, child: &Place) -> Result<()> {
        let target = match child.key_step() {
            Some(key) => parent.below(&key, false),
            None => parent.below(&child.step(), child.is_element()),
        };
        self.expect(&target)?;
        self.attempt(Edit::remove(&target.path), |_| Ok(true))
    }

    fn add(&mut self, parent: &Target, new: &Place, index: usize) -> Result<()> {
        let count = self.draft.tree.resolve(&parent.path)?.len();
        let (step, landing) = match new.is_element() {
            true if index >= count => ("-".into(), count.to_string()),
            true => (index.to_string(), index.to_string()),
            false => (new.step(), new.step()),
        };
        let (path, landing) = (join(&parent.path, &step), join(&parent.path, &landing));
        // A set may put its members in an order of its own.
        let is_member = new.parent().and_then(|(list, _)| Keyed::of(list)) == Some(Keyed::Set);
        let has_landed =
            |draft: &Draft| Ok(is_member || tree::is_same(&draft.tree.resolve(&landing)?, new)?);
        if self.draft.occupant(&path)?.is_some() {
            bail!(Unsupported, "a repeated name cannot be added");
        }
        let plain = if new.is_element() {
            Exporter::plain_text(new)?
        } else {
            Exporter::entry_text(new)?
        };
        if self.attempt(Edit::add(&path, &plain), has_landed).is_ok() {
            return Ok(());
        }
        let edit = Edit::Add {
            path,
            value: JsonText::new(&node_document(new)?),
            form: Some(ValueForm::Document),
        };
        self.attempt(edit, has_landed)
    }

    fn replace(&mut self, target: &Target, old: &Place, new: &Place) -> Result<()> {
        let path = &target.path;
        let has_landed = |draft: &Draft| tree::is_same(&draft.tree.resolve(path)?, new);
        if has_landed(&self.draft)? {
            return Ok(());
        }
        let edits = self.patch.edits.len();
        if old.children().is_none() {
            self.expect(target)?;
        }
        if new.children().is_none() {
            let edit = Edit::replace_json(path, &Exporter::plain_text(new)?);
            if self.attempt(edit, has_landed).is_ok() {
                return Ok(());
            }
        }
        let edit = Edit::Replace {
            path: path.clone(),
            value: JsonText::new(&node_document(new)?),
            form: Some(ValueForm::Document),
        };
        let outcome = self.attempt(edit, has_landed);
        if outcome.is_err() {
            self.patch.edits.truncate(edits);
        }
        outcome
    }

    /// Adds the `test` that an edit by position needs.
    fn expect(&mut self, target: &Target) -> Result<()> {
        if target.is_by_position {
            let value = Exporter::plain_text(&self.draft.tree.resolve(&target.path)?)?;
            self.patch.edits.push(Edit::test(&target.path, &value));
        }
        Ok(())
    }

    /// Adds `edit` to the patch if it can be made and does what it should.
    fn attempt(&mut self, edit: Edit, has_landed: impl Fn(&Draft) -> Result<bool>) -> Result<()> {
        let mut draft = Draft::new(&self.draft.tree);
        self.save.perform(&mut draft, &edit)?;
        if !has_landed(&draft)? {
            bail!(Unsupported, "no edit gives it the other save's value");
        }
        self.draft = draft;
        self.patch.edits.push(edit);
        Ok(())
    }
}
