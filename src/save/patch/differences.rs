//! The edits that turn one save into another.
//!
//! Each edit is tried on a draft as it is made, so a patch is known to apply. It is in plain JSON
//! where that gives the very value, and otherwise in the document's form. Paths go by position
//! here, and `portable.rs` rewrites them.

use super::{Patch, Portable};
use crate::{
    bytes::{Result, bail},
    codec::json::JsonText,
    save::{Save, document::node_document},
    tree::{self, Draft, Edit, Editor, Exporter, Keyed, Pair, Place, Value, ValueForm, join},
};

/// An array of numbers with more differences than this is given whole.
const MOST_NUMBER_EDITS: usize = 256;
/// So is a file of plain bytes with more changed fields than this.
const MOST_BYTE_FIELDS: usize = 4096;

pub fn patch(save: &Save, other: &Save) -> Result<Patch> {
    let mut patcher = Patcher {
        save,
        draft: Draft::new(&save.tree),
        portable: Portable::new(save),
        warnings: Vec::new(),
    };
    let [old, new] = save.comparable_roots(other)?;
    patcher.transform("", &old, &new)?;
    Ok(Patch::new(patcher.portable.edits, patcher.warnings))
}

struct Patcher<'a> {
    save: &'a Save,
    draft: Draft,
    portable: Portable<'a>,
    warnings: Vec<String>,
}

impl Patcher<'_> {
    fn transform(&mut self, path: &str, old: &Place, new: &Place) -> Result<()> {
        // What differs in checksummed bytes of one length is the writer's to fill in.
        let has_checksums = old.opened()?.shape.traits().has_checksums;
        if tree::is_same(old, new)? || (has_checksums && old.bytes()?.len() == new.bytes()?.len()) {
            return Ok(());
        }
        if path.is_empty()
            && let Some(changed) = tree::changed_fields(old, new, MOST_BYTE_FIELDS + 1)
            && changed.len() <= MOST_BYTE_FIELDS
        {
            for new in changed.iter().filter_map(|it| new.byte_field(it.field)) {
                let edit = Edit::replace_json(new.path(), &Exporter::plain_text(&new)?);
                self.attempt(edit, |_| Ok(true))?;
            }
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
        let (tree, edits) = (self.draft.tree.clone(), self.portable.edits.len());
        let warnings = self.warnings.len();
        let is_done_in_parts = match (pairs_to_patch(old, new), old.embedded(), new.embedded()) {
            (Some(pairs), ..) if !has_many_numbers(&pairs) && !tree::differs_in_type(old, new) => {
                self.transform_children(path, old, new, &pairs).is_ok()
            }
            // Strings that differ in spelling too are given whole.
            (_, Some(from), Some(to)) => {
                self.transform(&join(path, &from.step()), &from, &to)?;
                tree::is_same(&self.draft.tree.resolve(path)?, new)?
            }
            _ => {
                self.replace_or_warn(path, old, new);
                return Ok(());
            }
        };
        if is_done_in_parts {
            return Ok(());
        }
        self.draft = Draft::new(&tree);
        self.portable.truncate(edits);
        self.warnings.truncate(warnings);
        self.replace_or_warn(path, old, new);
        Ok(())
    }

    fn replace_or_warn(&mut self, path: &str, old: &Place, new: &Place) {
        if let Err(error) = self.replace(path, old, new) {
            let warning = format!("{path} was left as it is: {}", error.cause());
            self.warnings.push(warning);
        }
    }

    /// Changes come first, while the old positions hold; then removals, last first; then additions.
    fn transform_children(
        &mut self,
        path: &str,
        old: &Place,
        new: &Place,
        pairs: &[Pair],
    ) -> Result<()> {
        for pair in pairs {
            if let Pair::Both { old: from, new: to } = *pair
                && let (Some(from), Some(to)) = (old.child(from), new.child(to))
                && !tree::is_same(&from, &to)?
            {
                self.transform_child(path, &from, &to)?;
            }
        }
        for pair in pairs.iter().rev() {
            if let Pair::Removed { old: index } = *pair
                && let Some(child) = old.child(index)
            {
                self.attempt(Edit::remove(join(path, &child.step())), |_| Ok(true))?;
            }
        }
        for pair in pairs {
            if let Pair::Added { new: index } = *pair
                && let Some(child) = new.child(index)
            {
                self.add(path, &child, index)?;
            }
        }
        Ok(())
    }

    fn transform_child(&mut self, parent: &str, old: &Place, new: &Place) -> Result<()> {
        let path = join(parent, &old.step());
        let refusals = self.warnings.len();
        self.transform(&path, old, new)?;
        // The halves of one value, such as an enum's number and name, may only change together.
        let is_half = old
            .parent()
            .is_some_and(|(whole, _)| whole.hint() == Some(tree::Hint::Enum));
        if is_half && self.warnings.len() > refusals {
            bail!(Unsupported, "this value changes as a whole");
        }
        Ok(())
    }

    fn add(&mut self, parent: &str, new: &Place, index: usize) -> Result<()> {
        let count = self.draft.tree.resolve(parent)?.len();
        let keyed = new.parent().and_then(|(list, _)| Keyed::of(list));
        let (step, landing) = match new.is_element() {
            true if index >= count => ("-".into(), count.to_string()),
            true => (index.to_string(), index.to_string()),
            false => (new.step(), new.step()),
        };
        let (path, landing) = (join(parent, &step), join(parent, &landing));
        // A set may put its members in an order of its own.
        let is_member = keyed == Some(Keyed::Set);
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

    fn replace(&mut self, path: &str, old: &Place, new: &Place) -> Result<()> {
        let has_landed = |draft: &Draft| tree::is_same(&draft.tree.resolve(path)?, new);
        if has_landed(&self.draft)? {
            return Ok(());
        }
        if is_undecoded(new) && !is_undecoded(old) {
            bail!(Corrupt, "the other save's value cannot be read");
        }
        if new.children().is_none() {
            let edit = Edit::replace_json(path, &Exporter::plain_text(new)?);
            if self.attempt(edit, has_landed).is_ok() {
                return Ok(());
            }
        }
        let edit = Edit::Replace {
            path: path.into(),
            value: JsonText::new(&node_document(new)?),
            form: Some(ValueForm::Document),
        };
        self.attempt(edit, has_landed)
    }

    /// Adds `edit` to the patch if it can be made and does what it should.
    fn attempt(&mut self, edit: Edit, has_landed: impl Fn(&Draft) -> Result<bool>) -> Result<()> {
        // Named first, since making it hands a list's index on to the next state.
        let count = self.portable.edits.len();
        let named = self.portable.push(&self.draft.tree, &edit);
        let mut draft = Draft::new(&self.draft.tree);
        let made = self.save.perform(&mut draft, &edit).and_then(|()| {
            if !has_landed(&draft)? {
                bail!(Unsupported, "no edit gives it the other save's value");
            }
            named
        });
        match made {
            Ok(()) => self.draft = draft,
            Err(_) => self.portable.truncate(count),
        }
        made
    }
}

/// A named child can only be appended. Where a tag came in between, the later ones are rewritten.
fn pairs_to_patch(old: &Place, new: &Place) -> Option<Vec<Pair>> {
    let pairs = tree::align(old, new)?;
    let mut added = pairs.iter().filter_map(|pair| match pair {
        Pair::Added { new } => Some(*new),
        _ => None,
    });
    let first_appended = new.len() - added.clone().count();
    if !old.repeats_names() || added.all(|index| index >= first_appended) {
        return Some(pairs);
    }
    Some(tree::by_name(old.children()?, new.children()?))
}

fn is_undecoded(place: &Place) -> bool {
    (place.opened()).is_ok_and(|opened| matches!(opened.value, Value::Undecoded(..)))
}
