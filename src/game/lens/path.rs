//! A lens's paths: pointers that hold for every save of a game, and not only for the author's.
//!
//! A step may leave out a Blueprint name's `_12_GUID` tail, and `[Id=Rope]` is the first element
//! whose `Id` is `Rope`.

use std::fmt;

use super::{limits, object};
use crate::{
    bytes::{Result, bail},
    codec::json::Json,
    game::member_name,
    tree::{Edit, Hint, Place, Plain, Value, join},
};

pub struct LensPath {
    /// Unescaped.
    steps: Vec<String>,
}

impl LensPath {
    pub fn read(json: Json) -> Result<Self> {
        let text = object::text(json)?;
        let Some(path) = Self::parse(&text) else {
            bail!(
                InvalidValue,
                "a path starts with /; did you mean \"/{}\"?",
                text.replace('.', "/")
            );
        };
        if path.steps.len() > limits::PATH_STEPS {
            bail!(Limit, "the path has more than {} steps", limits::PATH_STEPS);
        }
        Ok(path)
    }

    /// `""` and `/` are the row itself.
    fn parse(text: &str) -> Option<Self> {
        if text.is_empty() || text == "/" {
            return Some(Self::itself());
        }
        let unescape = |step: &str| step.replace("~1", "/").replace("~0", "~");
        Some(Self {
            steps: text.strip_prefix('/')?.split('/').map(unescape).collect(),
        })
    }

    pub fn itself() -> Self {
        Self { steps: Vec::new() }
    }

    /// The furthest place on the way, and the steps that are left from there.
    pub fn follow_part(&self, from: &Place) -> (Place, &[String]) {
        let mut place = from.clone();
        for (position, step) in self.steps.iter().enumerate() {
            match child(&place, step) {
                Some(next) => place = next,
                None => return (place, &self.steps[position..]),
            }
        }
        (place, &[])
    }

    pub fn follow(&self, from: &Place) -> Option<Place> {
        match self.follow_part(from) {
            (place, []) => Some(place),
            _ => None,
        }
    }

    pub fn value_in(&self, from: &Place) -> Option<Plain> {
        self.follow(from)?.wording().plain()
    }
}

impl fmt::Display for LensPath {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.steps
            .iter()
            .try_for_each(|step| f.write_str(&join("", step)))
    }
}

pub fn is_list(place: &Place) -> bool {
    place
        .opened()
        .is_ok_and(|opened| matches!(opened.value, Value::Items(_)))
}

/// Whether a value is what a person wrote. An enum's member may lack its type's name.
pub fn is_spelt(value: &Plain, written: &str) -> bool {
    let value = value.to_string();
    value.eq_ignore_ascii_case(written) || member_name(&value).eq_ignore_ascii_case(written)
}

fn child(parent: &Place, step: &str) -> Option<Place> {
    if is_list(parent) {
        return element(parent, step);
    }
    if let Some(named) = named_child(parent, step) {
        return Some(named);
    }
    // In a map's entry, the way into its value need not be spelt out.
    let (list, _) = parent.parent()?;
    let is_entry = list.opened().ok()?.shape.traits().hint == Some(Hint::Map);
    if is_entry {
        named_child(&parent.at("value")?, step)
    } else {
        None
    }
}

fn named_child(parent: &Place, step: &str) -> Option<Place> {
    if let Some(index) = parent.names().find(parent.children()?, step) {
        return parent.child(index);
    }
    let is_short_for_it = |child: &Place| {
        child
            .node()
            .shape
            .short_name()
            .is_some_and(|name| name.eq_ignore_ascii_case(step))
    };
    parent.iter().find(is_short_for_it)
}

fn element(list: &Place, step: &str) -> Option<Place> {
    let selector = step
        .strip_prefix('[')
        .and_then(|step| step.strip_suffix(']'));
    let Some((key, wanted)) = selector.and_then(|selector| selector.split_once('=')) else {
        return list.find(step).ok();
    };
    let has_it = |row: &Place| {
        let holder = key
            .split('.')
            .try_fold(row.clone(), |place, name| named_child(&place, name));
        let value = holder.and_then(|holder| holder.wording().plain());
        value.is_some_and(|value| is_spelt(&value, wanted))
    };
    list.iter().find(has_it)
}

/// An edit of a lens's action, with its paths spelt as this save spells them.
pub fn with_pointers(edit: &Edit, root: &Place) -> Edit {
    let mut edit = edit.clone();
    let (from, path) = match &mut edit {
        Edit::Move { from, path } | Edit::Copy { from, path } => (Some(from), path),
        Edit::Test { path, .. }
        | Edit::Replace { path, .. }
        | Edit::Add { path, .. }
        | Edit::Remove { path }
        | Edit::Run { path, .. } => (None, path),
    };
    for text in from.into_iter().chain([path]) {
        if let Some(path) = LensPath::parse(text) {
            *text = pointer(&path, root);
        }
    }
    edit
}

fn pointer(path: &LensPath, root: &Place) -> String {
    let mut pointer = String::new();
    let mut place = Some(root.clone());
    for step in &path.steps {
        let next = place.as_ref().and_then(|place| child(place, step));
        // A step that is a pointer's already stays, since a map's key means more than its index.
        let is_plain = place.as_ref().is_some_and(|place| place.find(step).is_ok());
        pointer = match &next {
            Some(next) if !is_plain => next.path(),
            _ => join(&pointer, step),
        };
        place = next;
    }
    pointer
}
