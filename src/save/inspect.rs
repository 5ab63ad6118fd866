//! Reading an open save.

use std::ops::Range;

use serde::Serialize;

use super::Save;
use crate::{
    bytes::{Result, Span, error},
    tree::{self, Change, Exporter, Hint, Place, Row, Search, Tree, Warning, mount},
};

/// All that is known about one node.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Details {
    /// The nodes from a child of the root down to this one. For the root it is empty.
    pub trail: Vec<Row>,
    /// The node itself.
    pub row: Row,
    /// Values that an enum is known to take.
    pub choices: Vec<String>,
    /// What else is known, as subject and text.
    pub facts: Vec<(String, String)>,
    /// The default value as JSON, if a GameDataList gives one.
    pub default: Option<String>,
    /// The path that finds the same thing in another save, as in `/Items/[Id=Rope]/Count`. An
    /// element that nothing identifies keeps its position in it.
    pub stable_path: String,
    /// For a list, the member that tells its elements apart, such as `Id` or `Item.Id`.
    pub key_member: Option<String>,
}

impl Save {
    /// The node at a path, or the one behind a named field.
    pub(super) fn place(&self, path: &str) -> Result<Place> {
        if path.starts_with('@') {
            self.tree.resolve(&self.sheet().path_of(path)?)
        } else {
            self.tree.resolve(path)
        }
    }

    /// The value at `path` as plain JSON: a struct is an object, a 64-bit integer decimal text.
    /// A path with `*` gives an array of all that it matches.
    pub fn get(&self, path: &str) -> Result<String> {
        if path.starts_with('@') {
            let Some(ids) = self.sheet().expand(path) else {
                return self.sheet().get(path);
            };
            let values = ids.iter().map(|id| self.sheet().get(id));
            return Ok(format!(
                "[{}]",
                values.collect::<Result<Vec<_>>>()?.join(",\n ")
            ));
        }
        let Some(matches) = self.tree.expand(path)? else {
            return Exporter::plain_text(&self.place(path)?);
        };
        Exporter::plain_list(&self.tree, &matches.found)
    }

    /// Up to `count` children of the node at `path`, from `start` on.
    pub fn children(&self, path: &str, start: usize, count: usize) -> Result<Vec<Row>> {
        let place = self.place(path)?;
        place.opened()?;
        (start..place.len().min(start.saturating_add(count)))
            .filter_map(|index| place.child(index))
            .map(|child| Row::of(&child))
            .collect()
    }

    /// A label for each child of the node at `path`: its name, or its key in a map.
    pub fn child_labels(&self, path: &str) -> Result<Vec<String>> {
        let place = self.place(path)?;
        place.opened()?;
        Ok(place.iter().map(|child| child.label()).collect())
    }

    /// The node at `path`, without its children.
    pub fn row(&self, path: &str) -> Result<Row> {
        Row::of(&self.place(path)?)
    }

    /// The node at `path`, the way to it, and what is known about it.
    pub fn details(&self, path: &str) -> Result<Details> {
        let place = self.place(path)?;
        let row = Row::of(&place)?;
        let mut trail = place
            .outwards()
            .filter(|place| place.parent().is_some())
            .map(Row::of)
            .collect::<Result<Vec<_>>>()?;
        trail.reverse();
        let entry = self
            .companions
            .catalog
            .as_ref()
            .and_then(|catalog| catalog.entry(&place));
        let choices = match entry {
            Some(entry) if row.count == 0 => entry.choices(),
            _ if row.hint == Some(Hint::Enum) => tree::enum_members(self.tree.root(), &place)
                .iter()
                .map(tree::preview)
                .collect(),
            _ => Vec::new(),
        };
        let cause = Warning::undecoded(&place).map(|warning| ("Not decoded", warning.message));
        let facts = cause
            .into_iter()
            .chain(entry.map(|entry| entry.facts()).unwrap_or_default());
        let facts = facts
            .map(|(subject, text)| (subject.into(), text))
            .collect();
        Ok(Details {
            trail,
            row,
            choices,
            facts,
            default: entry.and_then(|entry| entry.default_of(&place)),
            stable_path: place.stable_path(),
            key_member: place.key_member(),
        })
    }

    /// The content of a blob, an array or undecoded bytes; the encoding of anything else.
    pub fn bytes(&self, path: &str) -> Result<Vec<u8>> {
        self.place(path)?.bytes()
    }

    /// Starts a search for a name, for text in a value, or for a number. Case is ignored. It
    /// also looks within plain bytes, where a match has a path such as `/Data/$u32@1024`.
    pub fn search(&self, query: &str) -> Search {
        Search::new(self.tree.root(), Some(query), self.payload.len())
    }

    /// [`Save::search`] for the values that match `query` here and `other_query` in `other`, such
    /// as an amount of money before and after some was spent.
    pub fn search_both(&self, query: &str, other: &Self, other_query: &str) -> Result<Search> {
        self.check_comparable(other)?;
        let other = other.tree.seen_through(self.tree.view())?;
        Ok(self.search(query).narrowed(other.root(), other_query))
    }

    /// Starts a search for the values that could not be decoded.
    pub fn undecoded(&self) -> Search {
        Search::new(self.tree.root(), None, self.payload.len())
    }

    /// The first `limit` differences from this save to `other`.
    pub fn diff(&self, other: &Self, limit: usize) -> Result<Vec<Change>> {
        let [own, others] = self.comparable_roots(other)?;
        tree::diff(&own, &others, limit)
    }

    /// [`Save::diff`], with the [stable path](Details::stable_path) of each difference. A blob
    /// that differs in a few places is given by the numbers that it is likely to hold there.
    pub fn compare(&self, other: &Self, limit: usize) -> Result<Vec<(Change, String)>> {
        let [own, others] = self.comparable_roots(other)?;
        tree::diff_with_stable_paths(&own, &others, limit)
    }

    /// Both are decoded by this save's lenses. Attached files are compared only if both have some.
    pub(super) fn comparable_roots(&self, other: &Self) -> Result<[Place; 2]> {
        self.check_comparable(other)?;
        let [own, others] = if self.companions.files.is_empty() || other.companions.files.is_empty()
        {
            [&self.own_tree, &other.own_tree]
        } else {
            [&self.tree, &other.tree]
        };
        let others = others.seen_through(own.view())?;
        Ok([own.root().clone(), others.root().clone()])
    }

    pub(super) fn check_comparable(&self, other: &Self) -> Result<()> {
        if self.format.row() != other.format.row() {
            return Err(error!(
                Unsupported,
                "a {} save cannot be compared with a {} one",
                self.format.id(),
                other.format.id()
            ));
        }
        Ok(())
    }

    /// The payload with the edits so far.
    pub fn payload(&self) -> Result<&[u8]> {
        Ok(self.written()?.0)
    }

    /// Where the node at `path` lies in [`Save::payload`].
    pub fn span(&self, path: &str) -> Result<Option<Range<usize>>> {
        let place = self.place(path)?;
        if mount::is_in_attached_file(&place) {
            return Ok(None);
        }
        let place = self.written()?.1.resolve(&place.path())?;
        // A part that is not stored by itself, such as one bit, shows as what holds it.
        Ok(place.outwards().find_map(Place::range))
    }

    /// The path of the innermost node that holds a byte of [`Save::payload`].
    pub fn locate(&self, offset: usize) -> Result<Option<String>> {
        Ok(tree::locate(self.written()?.1.root(), offset).map(|place| place.path()))
    }

    /// For a byte of [`Save::payload`] within a blob, a byte array or undecoded bytes: the path of
    /// those, and the offset in them that a step such as `$u32@…` takes.
    pub fn locate_raw(&self, offset: usize) -> Result<Option<(String, usize)>> {
        let root = self.written()?.1.root();
        let place = tree::locate(root, offset).unwrap_or_else(|| root.clone());
        // An offset in the whole of a decoded array means the same with no lens.
        let in_decoded = |holder: &Place| {
            let range = holder.decoded_range().filter(|it| it.contains(&offset))?;
            Some((holder.path(), offset - range.start))
        };
        if let Some(found) = place.outwards().filter_map(in_decoded).last() {
            return Ok(Some(found));
        }
        Ok(place.outwards().find_map(|holder| {
            let within = offset.checked_sub(holder.raw_start()?)?;
            (within < holder.raw_length()?).then(|| (holder.path(), within))
        }))
    }

    /// The values that a lens's layouts find in up to 64 KiB of [`Save::payload`], each with its
    /// span there.
    pub fn decoded_values(&self, start: usize, length: usize) -> Result<Vec<Row>> {
        const MOST_BYTES: usize = 1 << 16;
        let within = start..start.saturating_add(length.min(MOST_BYTES));
        let mut found = Vec::new();
        tree::decoded_values(self.written()?.1.root(), &within, &mut found);
        found.iter().map(Row::of).collect()
    }

    /// Edits move bytes, so offsets come from the save as it would be written now.
    pub(super) fn written(&self) -> Result<(&Span, &Tree)> {
        if !self.is_own_file_edited() {
            return Ok((&self.payload, &self.own_tree));
        }
        let (payload, tree) = match self.written.get() {
            Some(written) => written,
            None => {
                let loaded = self.reloaded()?;
                let tree = self
                    .tree
                    .with_root(self.tree.view().show(&loaded.parsed.root)?);
                self.written.get_or_init(|| (loaded.payload, tree))
            }
        };
        Ok((payload, tree))
    }
}
