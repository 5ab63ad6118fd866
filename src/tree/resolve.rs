//! Path resolution: following a path, whose syntax is in `path.rs`, from a tree's root or from any
//! place in it.
//!
//! Each step is first tried as a plain name, index or key. Only if no child has it is it read as a
//! short Blueprint name, a selector, a wildcard, a field of bits or bytes or the JSON within a
//! string, so every child stays reachable.

use std::rc::Rc;

use super::{
    Children, Hint, Names, Node, Opened, PathStep, Place, Plain, Selector, Value, View,
    embedded::JSON_STEP,
    keys::Keyed,
    lookup::{LookupKey, value_fingerprint},
    path::{KEY_MARK, split_first, unescape},
    place::Places,
};
use crate::bytes::{Error, Result, bail, error};

/// How many names an error lists in place of the one that is not there.
const LISTED_NAMES: usize = 8;
/// The most values that the wildcards of one path may stand for. An edit of each is kept for undo.
const MOST_MATCHES: usize = 250_000;

/// One state of a save.
#[derive(Clone)]
pub struct Tree {
    root: Place,
    view: View,
}

/// What a path with wildcards stands for, as paths without them, in the order of the tree.
#[derive(Default)]
pub struct Matches {
    pub found: Vec<String>,
    /// For children that a wildcard took, but that lack the rest of the path.
    pub missing: Vec<String>,
}

impl Tree {
    pub fn new(root: Node, names: Rc<Names>) -> Self {
        Self {
            root: Place::new_root(root, names),
            view: View::default(),
        }
    }

    pub fn root(&self) -> &Place {
        &self.root
    }

    pub fn with_root(&self, root: Node) -> Self {
        self.in_view(root, &self.view)
    }

    pub fn view(&self) -> &View {
        &self.view
    }

    /// Another tree of this save, whose root is in `view` already.
    pub fn in_view(&self, root: Node, view: &View) -> Self {
        Self {
            root: self.root.with_node(root),
            view: view.clone(),
        }
    }

    /// The same state of the save, with other arrays decoded.
    pub fn seen_through(&self, view: &View) -> Result<Self> {
        if view.is(&self.view) {
            return Ok(self.clone());
        }
        Ok(self.in_view(view.convert(self.root.node(), &self.view)?, view))
    }

    /// The one place that a path leads to.
    pub fn resolve(&self, path: &str) -> Result<Place> {
        if !path.is_empty() && !path.starts_with('/') {
            return Err(
                error!(NotFound, "a path starts with / and a named field with @").below(path),
            );
        }
        let (place, rest) = self.root.follow(path);
        match split_first(rest) {
            None => Ok(place),
            Some((step, after)) => Err(place
                .no_child(&step)
                .below(&path[..path.len() - after.len()])),
        }
    }

    /// The parent that `path` names, and the last step, which need not exist.
    pub fn resolve_parent(&self, path: &str) -> Result<(Place, String)> {
        let Some((parent, step)) = path.rsplit_once('/') else {
            return Err(error!(NotFound, "the path must name a child, as in /list/0").below(path));
        };
        Ok((self.resolve(parent)?, unescape(step).into()))
    }

    /// As `resolve`, but a key that ends the path leads to its whole entry, and not to the value.
    pub fn resolve_member(&self, path: &str) -> Result<Place> {
        let place = self.resolve(path)?;
        match place.parent() {
            Some((entry, _)) if entry.is_map_entry() && self.resolve_parent(path)?.0.is_map() => {
                Ok(entry.clone())
            }
            _ => Ok(place),
        }
    }

    /// What the wildcards of `path` stand for, or `None` if it reaches none.
    pub fn expand(&self, path: &str) -> Result<Option<Matches>> {
        if !path.starts_with('/') || !path.contains("/*") {
            return Ok(None);
        }
        let (place, rest) = self.root.follow(path);
        if split_first(rest).is_none_or(|(step, _)| place.wildcard(&step).is_none()) {
            return Ok(None);
        }
        let mut matches = Matches::default();
        place.each_match(rest, &mut |child, tail, found| {
            if matches.found.len() + matches.missing.len() >= MOST_MATCHES {
                bail!(Limit, "{path} stands for more than {MOST_MATCHES} values");
            }
            match found {
                Some(_) => matches.found.push(child.path() + tail),
                None => matches.missing.push(child.path() + tail),
            }
            Ok(())
        })?;
        // What no child has is more likely a typing error than an empty list.
        if let ([], [first, ..]) = (&matches.found[..], &matches.missing[..]) {
            self.resolve(first)?;
        }
        Ok(Some(matches))
    }

    /// The warning for a path with a step that is taken as an index, though it is also a key.
    pub fn ambiguity(&self, path: &str) -> Option<String> {
        let (mut place, mut rest) = (self.root.clone(), path);
        while let Some((step, after)) = split_first(rest) {
            if let Ok(index) = step.parse::<usize>()
                && place.is_map()
                && let Some(keyed) = Keyed::Map.find(place.children()?, &step)
                && keyed != index
            {
                let map = &path[..path.len() - rest.len()];
                return Some(format!(
                    "{map}/{step} is the entry at position {step}, which is not the one with the \
                     key {step}. For that one, write {map}/{KEY_MARK}{step}."
                ));
            }
            (place, rest) = (place.child_at(&step)?, after);
        }
        None
    }
}

/// Is given the child that the last wildcard took, the path from there, and the place at its end.
type MatchVisitor<'a> = dyn FnMut(&Place, &str, Option<Place>) -> Result<()> + 'a;

/// Relative paths. Their first `/` may be left out, and the empty one is the place itself.
impl Place {
    /// The place at `path`, if there is one.
    pub fn at(&self, path: &str) -> Option<Place> {
        match self.follow(path) {
            (place, "") => Some(place),
            _ => None,
        }
    }

    /// The children of the place at `path`.
    pub fn each(&self, path: &str) -> Places {
        Places::below(self.at(path))
    }

    /// Every place that `path` leads to, through any number of wildcards.
    pub fn all(&self, path: &str) -> Vec<Place> {
        let mut places = Vec::new();
        let mut collect = |_: &Place, _: &str, found| {
            places.extend(found);
            Ok(())
        };
        self.each_match(path, &mut collect).ok();
        places
    }

    /// The furthest place on the way, and the path that is left from there.
    pub fn follow<'a>(&self, path: &'a str) -> (Place, &'a str) {
        let (mut place, mut rest) = (self.clone(), path);
        while let Some((step, after)) = split_first(rest) {
            match place.child_at(&step) {
                Some(child) => (place, rest) = (child, after),
                None if path == "/" => rest = "",
                None => break,
            }
        }
        (place, rest)
    }

    fn each_match(&self, path: &str, visit: &mut MatchVisitor) -> Result<()> {
        let (place, rest) = self.follow(path);
        let Some((step, after)) = split_first(rest) else {
            return visit(self, path, Some(place));
        };
        let Some(mut children) = place.wildcard(&step) else {
            return visit(self, path, None);
        };
        children.try_for_each(|child| child.each_match(after, visit))
    }
}

/// Single steps, which are unescaped.
impl Place {
    /// The child that a step leads to, or an error that says what there is instead.
    pub fn find(&self, step: &str) -> Result<Place> {
        self.child_at(step).ok_or_else(|| self.no_child(step))
    }

    pub(super) fn child_at(&self, step: &str) -> Option<Place> {
        if let Some(child) = self.plain_child(step) {
            return Some(child);
        }
        match PathStep::parse(step) {
            PathStep::Plain if self.is_list() && !self.is_map() => {
                let value = step.strip_prefix(KEY_MARK)?;
                self.selected(Selector { member: "", value }).next()
            }
            PathStep::Plain if step == JSON_STEP => self.embedded(),
            PathStep::Plain if self.is_map() => self.short_keyed(step),
            PathStep::Plain if self.repeats_names() && self.children().is_some() => self.tag(step),
            PathStep::Plain => self
                .short_named(step)
                .or_else(|| self.entry_value()?.member(step))
                .or_else(|| self.decoded_byte(step))
                .or_else(|| self.embedded()?.plain_child(step)),
            PathStep::First(selector) => self.selected(selector).next(),
            PathStep::Every(_) => None,
            PathStep::Bits(range) => self.bit_field(range),
            PathStep::Bytes(field) => self.byte_field(field),
        }
    }

    /// The child with this name, index or key. In a map, a step that is no index is a key.
    pub(super) fn plain_child(&self, step: &str) -> Option<Place> {
        let Value::Items(elements) = &self.opened().ok()?.value else {
            return self.field(step);
        };
        if let Some(index) = self.parse_index(step) {
            return self.enter(index);
        }
        match Keyed::of(self)? {
            Keyed::Map => self
                .enter(Keyed::Map.find_step(elements, step)?)?
                .field("value"),
            Keyed::Set => self.enter(Keyed::Set.find(elements, step.strip_prefix(KEY_MARK)?)?),
        }
    }

    /// The position in this list that a step spells.
    pub(super) fn parse_index(&self, step: &str) -> Option<usize> {
        let index = step.parse().ok()?;
        let is_padded = step.len() > 1 && step.starts_with(['0', '+']);
        if is_padded && self.has_strict_steps() {
            return None;
        }
        Some(index)
    }

    /// The field with this name. Case is ignored, unless the format tells names apart by it.
    pub(super) fn namesake(&self, name: &str) -> Option<Place> {
        let field = self.field(name)?;
        (!self.has_strict_steps() || field.step() == name).then_some(field)
    }

    pub(super) fn has_strict_steps(&self) -> bool {
        self.opened()
            .is_ok_and(|opened| opened.shape.traits().strict_steps)
    }

    /// Whether its children may be a list of one name, as in XML.
    pub fn repeats_names(&self) -> bool {
        self.opened()
            .is_ok_and(|opened| opened.shape.traits().repeats_names)
    }

    pub fn is_map(&self) -> bool {
        self.hint() == Some(Hint::Map)
    }

    pub(super) fn is_map_entry(&self) -> bool {
        self.is_element() && self.parent().is_some_and(|(list, _)| list.is_map())
    }

    fn entry_value(&self) -> Option<Place> {
        self.is_map_entry().then(|| self.field("value"))?
    }

    /// The field with this name or short name.
    fn member(&self, name: &str) -> Option<Place> {
        self.field(name).or_else(|| self.short_named(name))
    }

    /// The field `Money_12_9F3A…` for `Money`.
    fn short_named(&self, name: &str) -> Option<Place> {
        let Value::Fields(fields) = &self.opened().ok()?.value else {
            return None;
        };
        self.enter(fields.find_field(LookupKey::ShortName, name, |field| {
            let short = field.shape.short_name();
            short.is_some_and(|short| short.eq_ignore_ascii_case(name))
        })?)
    }

    /// The value under the key `EJob::Monk`, for `Monk`. A bare number is a position, and no key.
    fn short_keyed(&self, step: &str) -> Option<Place> {
        if step.parse::<usize>().is_ok() {
            return None;
        }
        let selector = Selector {
            member: "key",
            value: step.strip_prefix(KEY_MARK).unwrap_or(step),
        };
        self.selected(selector).next()?.field("value")
    }

    /// XML's tags are a list too, so one goes by its text, or by its position.
    fn tag(&self, step: &str) -> Option<Place> {
        match step.strip_prefix(KEY_MARK) {
            Some(value) => self.selected(Selector { member: "", value }).next(),
            None => self.enter(self.parse_index(step)?),
        }
    }

    /// The children that a step takes, if it is a wildcard and there can be any.
    fn wildcard<'a>(&'a self, step: &'a str) -> Option<Box<dyn Iterator<Item = Place> + 'a>> {
        self.children()?;
        match PathStep::parse(step) {
            PathStep::Every(None) => Some(Box::new(self.iter())),
            PathStep::Every(Some(selector)) => Some(Box::new(self.selected(selector))),
            _ => None,
        }
    }

    /// The children that a selector accepts, in order. A float may end in `.0`, as from `get`.
    pub fn selected(&self, selector: Selector) -> impl Iterator<Item = Place> {
        let whole = selector.value.strip_suffix(".0");
        let is_spelt_so = || self.selected_as_spelt(selector).next().is_some();
        self.selected_as_spelt(match whole {
            Some(value) if !is_spelt_so() => Selector { value, ..selector },
            _ => selector,
        })
    }

    fn selected_as_spelt(&self, selector: Selector) -> impl Iterator<Item = Place> {
        let in_map = self.is_map();
        let key = LookupKey::Member {
            member: selector.member.into(),
            in_map,
            names: self.shared_names().clone(),
        };
        let wanted = value_fingerprint(selector.value);
        let candidates = self.children().map(|list| list.candidates(key, wanted));
        let children = (candidates.into_iter().flatten()).filter_map(|index| self.enter(index));
        children.filter(move |child| {
            let value = child.selector_value(selector.member, in_map);
            value.is_some_and(|value| selector.accepts(&value))
        })
    }

    /// The value that a selector compares. `in_map` says that this is an entry of a map.
    pub(super) fn selector_value(&self, member: &str, in_map: bool) -> Option<Plain> {
        let below = |start: &Place| {
            start.member(member).or_else(|| {
                let mut names = member.split('.');
                names.try_fold(start.clone(), |place, name| place.member(name))
            })
        };
        let holder = match below(self) {
            Some(holder) => holder,
            None if member.is_empty() => self.clone(),
            None if in_map => below(&self.field("value")?)?,
            None => return None,
        };
        holder.wording().plain()
    }

    /// Why a step leads nowhere.
    fn no_child(&self, step: &str) -> Error {
        let Opened { shape, value } = match self.opened() {
            Ok(opened) => opened,
            Err(error) => return error,
        };
        let count = self.len();
        match (PathStep::parse(step), value) {
            (PathStep::Bits(_), _) => self.no_such_bits(),
            (PathStep::Bytes(_), _) => self.no_such_bytes(),
            (PathStep::Every(_), Value::Fields(_) | Value::Items(_)) => error!(
                NotFound,
                "* stands for many values, so it is only for get, replace, remove, test and run"
            ),
            (PathStep::First(Selector { member, value }), Value::Fields(_) | Value::Items(_)) => {
                let member = if member.is_empty() { "value" } else { member };
                error!(NotFound, "none of the {count} has the {member} {value}")
            }
            (_, Value::Fields(fields)) => self.no_such_field(fields),
            (_, Value::Items(entries))
                if self.is_map() && Keyed::Map.find(entries, step).is_some() =>
            {
                error!(
                    NotFound,
                    "there is no such position among the {count}; for the key, write \
                     {KEY_MARK}{step}"
                )
            }
            (_, Value::Items(_)) if step.parse::<usize>().is_ok_and(|index| index < count) => {
                error!(NotFound, "an index has no sign and no leading zero")
            }
            (_, Value::Items(_)) => error!(NotFound, "there is no such element among the {count}"),
            _ if self.embedded().is_some() => error!(
                NotFound,
                "this text holds JSON, and the step {JSON_STEP} leads into it"
            ),
            _ => error!(
                NotFound,
                "this value ({}) has nothing below it",
                shape.label()
            ),
        }
    }

    fn no_such_field(&self, fields: &Children) -> Error {
        let known: Vec<_> = self.names().steps(fields).take(LISTED_NAMES).collect();
        let more = if fields.len() > known.len() {
            ", …"
        } else {
            ""
        };
        let known = known.join(", ");
        error!(NotFound, "nothing has this name; here are: {known}{more}")
    }
}
