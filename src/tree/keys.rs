//! The keys of maps and sets: finding an entry by its key, and keeping keys apart.
//!
//! In a path, a step below a map is an index if it reads as one, and otherwise a key. `=` before a
//! step makes it a key whatever it reads as: `/Levels/=4`.

use rustc_hash::FxHashMap;

use super::{
    Children, Hint, Name, Names, Node, Opened, PathStep, Place, Text, Value, Writer,
    lookup::{LookupKey, text_fingerprint},
    path::KEY_MARK,
};
use crate::bytes::{Error, Result, error};

/// A list whose children are told apart by keys.
#[derive(Clone, Copy, PartialEq)]
pub enum Keyed {
    Map,
    Set,
}

impl Keyed {
    pub fn of(list: &Place) -> Option<Self> {
        match list.opened().ok()?.shape.traits().hint {
            Some(Hint::Map) => Some(Self::Map),
            Some(Hint::Set) => Some(Self::Set),
            _ => None,
        }
    }

    fn key(self, entry: &Node) -> Option<Node> {
        match self {
            Self::Map => entry.open().ok()?.value.children()?.named("key"),
            Self::Set => Some(entry.clone()),
        }
    }

    /// The key as a path spells it, if it is a single value.
    pub fn spelling(self, entry: &Node) -> Option<String> {
        let key = self.key(entry)?.open().ok()?;
        Some(Names::default().plain(&key.value)?.to_string())
    }

    /// What tells an entry from its siblings. Unreal compares names and strings without case.
    pub fn identity(self, entry: &Node) -> Vec<u8> {
        if let Some(text) = self.spelling(entry) {
            return text.to_ascii_lowercase().into_bytes();
        }
        self.key(entry)
            .and_then(|key| Writer::collect(|out| out.node(&key)).ok())
            .unwrap_or_default()
    }

    /// The indices of the entries that have this identity.
    fn find_all(self, entries: &Children, identity: &[u8]) -> Vec<usize> {
        let has_it = |index: &usize| {
            (entries.get(*index)).is_some_and(|entry| self.identity(&entry) == identity)
        };
        let candidates = entries.candidates(LookupKey::Entry(self), text_fingerprint(identity));
        candidates.filter(has_it).collect()
    }

    /// The index of the entry with this key. An exact match goes before one in another case.
    pub fn find(self, entries: &Children, key: &str) -> Option<usize> {
        let found = self.find_all(entries, key.to_ascii_lowercase().as_bytes());
        let is_exact = |index: &&usize| {
            let spelling = entries.get(**index).and_then(|entry| self.spelling(&entry));
            spelling.as_deref() == Some(key)
        };
        found.iter().find(is_exact).or(found.first()).copied()
    }

    /// The index of the entry that a step names by its key, with or without the mark.
    pub fn find_step(self, entries: &Children, step: &str) -> Option<usize> {
        self.find(entries, step)
            .or_else(|| self.find(entries, step.strip_prefix(KEY_MARK)?))
    }

    /// The step for a key. One that reads as any other kind of step is marked.
    pub fn step_for(self, key: &str) -> String {
        let needs_mark = self == Self::Set
            || key.parse::<usize>().is_ok()
            || key == "-"
            || key.starts_with(KEY_MARK)
            || PathStep::parse(key) != PathStep::Plain;
        if needs_mark {
            format!("{KEY_MARK}{key}")
        } else {
            key.into()
        }
    }

    /// The step that leads to the entry at `index` by its key, if there is one.
    fn step_to(self, entries: &Children, index: usize) -> Option<String> {
        let step = self.step_for(&self.spelling(&entries.get(index)?)?);
        if self.find_step(entries, &step) != Some(index) {
            return None;
        }
        Some(step)
    }

    pub fn is_taken(self, entries: &Children, entry: &Node) -> bool {
        !self.find_all(entries, &self.identity(entry)).is_empty()
    }

    /// An entry of `new` whose key is repeated there, and more often than it is in `old`.
    pub fn new_repeat(self, old: Option<&Children>, new: &Children) -> Option<Node> {
        let mut counts = FxHashMap::<Vec<u8>, usize>::default();
        for entry in new.iter() {
            let identity = self.identity(&entry);
            let count = counts.entry(identity.clone()).or_default();
            *count += 1;
            if *count > 1 && old.is_none_or(|old| self.find_all(old, &identity).len() < *count) {
                return Some(entry);
            }
        }
        None
    }

    fn quoted_key(self, entry: &Node) -> String {
        match self.spelling(entry) {
            Some(key) => format!("\"{key}\""),
            None => "one key".into(),
        }
    }

    pub fn repeat_error(self, entry: &Node) -> Error {
        let key = self.quoted_key(entry);
        let list = if self == Self::Map { "map" } else { "set" };
        error!(
            InvalidValue,
            "the {list} would have {key} twice, and the game keeps only one of the two; \
             give a key that it does not have yet"
        )
    }

    /// `entry` under a key that `entries` lacks, if its kind of key can be made up.
    pub fn with_free_key(self, entries: &Children, entry: &Node) -> Option<Node> {
        let key = self.key(entry)?.open().ok()?;
        // One of these is free, even if every entry has taken another.
        for attempt in 1..=entries.len() + 1 {
            let renamed = self.with_key(entry, vary(&key, attempt)?).ok()?;
            if !self.is_taken(entries, &renamed) {
                return Some(renamed);
            }
        }
        None
    }

    fn with_key(self, entry: &Node, key: Value) -> Result<Node> {
        if self == Self::Set {
            return entry.with_value(key);
        }
        let opened = entry.open()?;
        let halves = opened.value.expect_children()?;
        let old_key = halves.get(0).ok_or_else(Value::wrong_kind)?;
        entry.with_value(Value::Fields(
            halves.splice(0..1, Some(old_key.with_value(key)?)),
        ))
    }
}

impl Place {
    /// For an entry of a map, the step that leads from the map to its value by its key.
    pub fn key_step(&self) -> Option<String> {
        let (map, index) = self.parent()?;
        if Keyed::of(map)? != Keyed::Map {
            return None;
        }
        Keyed::Map.step_to(map.children()?, index)
    }

    /// What a person calls this node: its short name, its key in a map, or else its last step.
    pub fn label(&self) -> String {
        let is_entry = self.parent().and_then(|(list, _)| Keyed::of(list)) == Some(Keyed::Map);
        if is_entry && let Some(key) = Keyed::Map.spelling(self.node()) {
            return key;
        }
        if matches!(self.node().name, Name::Text(_))
            && let Ok(opened) = self.opened()
            && let Some(short) = opened.shape.short_name()
        {
            return short.into();
        }
        self.step()
    }
}

/// A warning for each map or set in an imported tree that has a key twice.
pub fn repeated_keys(place: &Place, warnings: &mut Vec<String>) {
    const MOST_WARNINGS: usize = 100;
    let Some(children) = place.children().filter(|_| warnings.len() < MOST_WARNINGS) else {
        return;
    };
    if let Some(keyed) = Keyed::of(place)
        && let Some(entry) = keyed.new_repeat(None, children)
    {
        let (path, key) = (place.path(), keyed.quoted_key(&entry));
        warnings.push(format!(
            "{path} has {key} twice, and the game keeps only one of the two."
        ));
    }
    if place.is_list() && children.plain_width().is_some() {
        return;
    }
    let mut previous: Option<Place> = None;
    for (index, child) in children.iter().enumerate() {
        let is_repeat = previous
            .as_ref()
            .is_some_and(|previous| child.repeats(previous.node()));
        if !is_repeat
            && child
                .peek(|_, value| Ok(value.children().is_some()))
                .unwrap_or(false)
        {
            let child = place.adopt(index, child, None);
            repeated_keys(&child, warnings);
            previous = Some(child);
        }
    }
}

/// Another key of the same kind. An enum has only its members, so it gets none.
fn vary(key: &Opened, attempt: usize) -> Option<Value> {
    /// The hex digits of a GUID's last group.
    const GUID_TAIL: usize = 12;
    let traits = key.shape.traits();
    let next = |number: i64| {
        let next = number.checked_add(attempt as i64)?;
        let (_, greatest) = traits.range?;
        if next > 0 && next as u64 > greatest {
            return None;
        }
        Some(next)
    };
    match (&key.value, traits.hint) {
        (Value::Int(number), None) => next(*number).map(Value::Int),
        (Value::Long(number), None) => next(*number).map(Value::Long),
        (Value::UnsignedLong(number), None) => {
            number.checked_add(attempt as u64).map(Value::UnsignedLong)
        }
        (Value::Text(text), None) => {
            let numbered = format!("{}_{}", text.as_str(), attempt + 1);
            Some(Value::Text(Text::new(numbered)))
        }
        (Value::Text(text), Some(Hint::Guid)) => {
            let text = text.as_str();
            let (start, _) = text.rsplit_once('-')?;
            let guid = format!("{start}-{attempt:0GUID_TAIL$x}");
            Some(Value::Text(Text::new(guid)))
        }
        _ => None,
    }
}
