//! Edits that also fit a save which omits properties on their path.
//!
//! Unreal does not write a property that has its default value, so a `replace` made from one save
//! may find nothing in another. Such an edit has the member `omitted`: an entry without a value for
//! each of the last steps of its path, from which what is missing is added, blank, before the edit.

use std::borrow::Cow;

use super::{Draft, Edit, Exporter, Keyed, Name, Place, Plain, join, steps};
use crate::{
    bytes::Result,
    codec::json::{Document, Json, JsonText, quoted},
};

/// Stands among the entries for a key of a map, which knows the type of its values.
const KEY_ENTRY: &str = "{}";
const CLASS: &str = "$header/className";

/// An `add`, `replace` or `remove` with the member `omitted`.
#[derive(Clone, Debug, PartialEq)]
pub struct OmissibleEdit {
    pub(super) edit: Edit,
    /// A JSON array. For a `remove` it is empty, and says only that the target may be missing.
    pub(super) omitted: JsonText,
    /// The class of the saves in which a top-level property may be added. Without it, any game's
    /// save would seem to be one that omits everything.
    pub(super) class: Option<String>,
}

impl Edit {
    /// This edit with what it takes to fit a save that lacks `target`: the node that it replaces or
    /// removes, or the parent that it adds to.
    pub(crate) fn allowing_omission(self, target: &Place) -> Self {
        let (entries, class) = match self {
            Self::Remove { .. } if is_optional(target) => (Vec::new(), None),
            Self::Replace { .. } | Self::Add { .. } => match omitted_entries(target) {
                (entries, _) if entries.is_empty() && Keyed::of(target).is_none() => return self,
                found => found,
            },
            _ => return self,
        };
        Self::Omissible(Box::new(OmissibleEdit {
            edit: self,
            omitted: JsonText::new(&format!("[{}]", entries.join(", "))),
            class,
        }))
    }

    /// This `add` to a map or a set as one by key, which also fits a list that has the key.
    pub(crate) fn by_key(&self, list: &Place) -> Option<Self> {
        let Self::Add {
            path,
            value,
            form: None,
        } = self
        else {
            return None;
        };
        let (parent, position) = path.rsplit_once('/')?;
        if position != "-" {
            list.parse_index(position)?;
        }
        let (keyed, document) = (Keyed::of(list)?, value.parse().ok()?);
        let (key, value) = match (keyed, document.root()) {
            (Keyed::Map, entry) => (entry.get("key")?, entry.get("value")?),
            (Keyed::Set, member) => (member, member),
        };
        Some(Self::Add {
            path: join(
                parent,
                &keyed.step_for(&Plain::import(key).ok()?.to_string()),
            ),
            value: JsonText::of(value).ok()?,
            form: None,
        })
    }
}

/// Whether an ordinary save may lack this node: a property, a map's entry or a set's member.
fn is_optional(place: &Place) -> bool {
    (place.parent())
        .is_some_and(|(parent, _)| omits_defaults(parent) || Keyed::of(parent).is_some())
}

fn omits_defaults(parent: &Place) -> bool {
    (parent.opened()).is_ok_and(|opened| opened.shape.traits().omits_defaults)
}

/// The entries of `target` and the properties above it, outermost first, and the save's class if
/// they reach the root.
fn omitted_entries(target: &Place) -> (Vec<String>, Option<String>) {
    let (mut entries, mut place) = (Vec::new(), target);
    if let Some((entry, _)) = target.parent()
        && target.node().name == Name::Fixed("value")
        && target.children().is_none()
        && entry.key_step().is_some()
        && let Some((map, _)) = entry.parent()
    {
        entries.push(KEY_ENTRY.into());
        place = map;
    }
    while let Some((parent, _)) = place.parent()
        && let Some(entry) = blank_entry(parent, place)
    {
        entries.push(entry);
        place = parent;
    }
    entries.reverse();
    (entries, place.text(CLASS))
}

/// The entry that makes a blank `property`, if a blank one means the same as none. A vector's
/// does not: its default may be other than zeros, and an edit may set only one of its parts.
fn blank_entry(parent: &Place, property: &Place) -> Option<String> {
    let is_plain = property.hint().is_none() || Keyed::of(property).is_some();
    if !omits_defaults(parent) || !is_plain && property.children().is_some() {
        return None;
    }
    let (name, described) = (property.step(), Exporter::description(property).ok()?);
    let mut entry = format!("{{\"name\": {}", quoted(&name));
    let described = Document::parse(described.as_bytes()).ok()?;
    for (key, value) in described.root().members().ok()? {
        if !matches!(&*key.string().ok()?, "name" | "index") {
            let [key, value] = [key, value].map(|json| String::from_utf8_lossy(json.raw()));
            entry += &format!(", {key}: {value}");
        }
    }
    entry += "}";
    let json = Document::parse(entry.as_bytes()).ok()?;
    let shape = &parent.opened().ok()?.shape;
    let blank = shape
        .new_field(parent.children()?, &name, json.root())
        .ok()?;
    let is_empty = (blank.open().ok()?.value.children()).is_none_or(|parts| parts.is_empty());
    is_empty.then(|| entry.clone())
}

impl Draft {
    /// Adds what this save omits on the path of an edit. Returns the edit to make then, unless
    /// there is nothing left to do.
    pub fn prepare<'a>(&mut self, omissible: &'a OmissibleEdit) -> Result<Option<Cow<'a, Edit>>> {
        let OmissibleEdit {
            edit,
            omitted,
            class,
        } = omissible;
        let path = match edit {
            _ if !edit.path().starts_with('/') => return Ok(Some(Cow::Borrowed(edit))),
            Edit::Remove { path } => {
                let is_there = self.tree.expand(path)?.is_some() || self.tree.resolve(path).is_ok();
                return Ok(is_there.then_some(Cow::Borrowed(edit)));
            }
            Edit::Add { path, .. } => path.rsplit_once('/').unwrap_or_default().0,
            _ => edit.path(),
        };
        if class.is_none() || *class == self.tree.root().text(CLASS) {
            let omitted = omitted.parse()?;
            let entries: Vec<_> = omitted.root().items()?.collect();
            for (index, entry) in entries.iter().enumerate() {
                self.add_if_missing(path, entries.len() - index, *entry)?;
            }
        }
        Ok(Some(
            self.fit_by_key(edit)
                .map_or(Cow::Borrowed(edit), Cow::Owned),
        ))
    }

    /// An `add` at a position in a map or a set goes by key here if this save has that key, or
    /// lacks that position.
    fn fit_by_key(&self, add: &Edit) -> Option<Edit> {
        let (list, position) = self.tree.resolve_parent(add.path()).ok()?;
        let by_key = add.by_key(&list)?;
        let is_past_the_end = list.parse_index(&position)? > list.len();
        (is_past_the_end || self.occupant(by_key.path()).ok()?.is_some()).then_some(by_key)
    }

    /// Adds a blank node from `entry`, if `path` lacks exactly its last `count` steps.
    fn add_if_missing(&mut self, path: &str, count: usize, entry: Json) -> Result<()> {
        let (parent, rest) = self.tree.root().follow(path);
        let missing: Vec<_> = steps(rest).collect();
        match entry.get("name") {
            _ if missing.len() != count => Ok(()),
            Some(name) if omits_defaults(&parent) => {
                self.insert(&join(&parent.path(), &name.string()?), Some(entry))
            }
            None if parent.is_map() => self.insert(&join(&parent.path(), &missing[0]), None),
            _ => Ok(()),
        }
    }
}
