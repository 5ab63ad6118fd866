//! Stable paths: naming a node so that the path finds the same thing in another save.
//!
//! An element of a list is named by a member that tells it from its siblings, as in
//! `/Items/[ID=102340]/Stock`, and a map's entry by its key. A member can be unique by accident,
//! as a count often is, so only those that look like an identity are tried.

use rustc_hash::FxHashSet;

use super::{Hint, Name, Place, Selector, Value, join, keys::Keyed, member_name, path::KEY_MARK};
use crate::bytes::Order;

/// How far an element is searched for members: fields of one struct, levels, and a field's size.
const MOST_FIELDS: usize = 48;
const MOST_LEVELS: usize = 3;
const LARGEST_FIELD: usize = 4096;
/// Each member that is tried may cost an index of the list.
const MOST_TRIED: usize = 4;
const LONGEST_VALUE: usize = 200;
/// How many elements must differ in a member for it to count as a key: for a path, and for a list.
const PATH_SAMPLE: usize = 8;
const LIST_SAMPLE: usize = 256;
/// The last words of the names of integers that say how much or where, and not which.
const QUANTITIES: &str = "amount count exp experience gold health hp idx index level location \
    money n num number position qty quantity rank score size slot stack stock time value version \
    x xp y z";

/// A path by identity, as far as there is one.
#[derive(Default)]
pub struct StablePath {
    pub path: String,
    /// The elements on the way that only their position names, each with the path up to it.
    pub by_position: Vec<(String, Place)>,
}

/// How well a member's name and type suggest an identity. Less is better.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Likeness {
    Id,
    Name,
    /// It may differ between two players' copies of one thing.
    Guid,
    /// The first text of a struct, or an integer that opens it.
    First,
}

/// A value within an element that may identify it.
struct Member {
    /// The names that lead to it, joined by dots.
    name: String,
    place: Place,
    value: String,
    likeness: Likeness,
    level: usize,
}

impl Place {
    /// The path to this node by what identifies each element on the way, and with short Blueprint
    /// names. An element that nothing identifies keeps its position.
    pub fn stable_path(&self) -> String {
        self.identify(false, &FxHashSet::default()).path
    }

    /// [`Place::stable_path`], and where it falls short. With `as_member`, this node is to be
    /// added or removed whole, so its own key or value may name it. The elements whose paths are in
    /// `keep_position` are not renamed.
    pub fn identify(&self, as_member: bool, keep_position: &FxHashSet<String>) -> StablePath {
        let mut named = StablePath::default();
        let mut way: Vec<_> = self.outwards().collect();
        way.pop();
        while let Some(place) = way.pop() {
            let is_whole = as_member && way.is_empty();
            let is_to_value = (way.last()).is_some_and(|at| at.node().name == Name::Fixed("value"));
            let step = if !place.is_in_list() {
                Some(place.short_step())
            } else if let Some(key) = place.key_step().filter(|_| is_whole || is_to_value) {
                way.pop();
                Some(key)
            } else if keep_position.contains(&place.path()) {
                None
            } else if place.children().is_none() {
                place.value_step().filter(|_| is_whole)
            } else {
                place.selector_step(Some(self).filter(|_| !way.is_empty()))
            };
            named.path = join(&named.path, step.as_ref().unwrap_or(&place.step()));
            if step.is_none() {
                named.by_position.push((named.path.clone(), place.clone()));
            }
        }
        named
    }

    /// For a list, the member that its elements differ in, as a selector spells it.
    pub fn key_member(&self) -> Option<String> {
        let first = self.child(0).filter(Place::is_in_list)?;
        let mut names = first.members().into_iter().map(|member| member.name);
        names.find(|name| self.elements_differ_in(name, LIST_SAMPLE))
    }

    /// The member that says best which element this is, unique or not.
    pub fn telling_member(&self) -> Option<Place> {
        Some(self.members().into_iter().next()?.place)
    }

    /// Whether its step is a position: it is an element, or one of XML's tags that has a namesake
    /// next to it, or is alone in its plural, as `Item` in `Items`.
    fn is_in_list(&self) -> bool {
        let Some((parent, index)) = self.parent().filter(|(parent, _)| parent.repeats_names())
        else {
            return self.is_element();
        };
        let name = &self.node().name;
        let is_namesake = |at| parent.child(at).is_some_and(|tag| tag.node().name == *name);
        if is_namesake(index.wrapping_sub(1)) || is_namesake(index + 1) {
            return true;
        }
        let outer = parent.node().name.as_str().unwrap_or_default();
        match (outer.strip_suffix('s'), name.as_str()) {
            (Some(singular), Some(own)) => singular.eq_ignore_ascii_case(own),
            _ => false,
        }
    }

    fn short_step(&self) -> String {
        let short = self.node().shape.short_name();
        short
            .filter(|short| self.is_at(short))
            .map_or_else(|| self.step(), String::from)
    }

    /// Whether `step` leads here from the parent.
    fn is_at(&self, step: &str) -> bool {
        self.parent().is_some_and(|(parent, index)| {
            let found = parent.child_at(step);
            found.is_some_and(|found| found.parent().is_some_and(|(_, at)| at == index))
        })
    }

    /// `=Harbour`, for a member of a set or of a list of texts. In a list of numbers, the position
    /// is the meaning.
    fn value_step(&self) -> Option<String> {
        let (list, _) = self.parent()?;
        let value = self.plain()?.to_string();
        let is_named = Keyed::of(list) == Some(Keyed::Set)
            || matches!(self.opened().ok()?.value, Value::Text(_))
                && self.is_alone_with("", &value);
        let step = format!("{KEY_MARK}{value}");
        (is_named && self.is_at(&step)).then_some(step)
    }

    /// `[Id=Rope]`, by a member that an edit of `edited` leaves alone.
    fn selector_step(&self, edited: Option<&Place>) -> Option<String> {
        let (list, _) = self.parent()?;
        let members = self.members();
        let is_usable = |member: &&Member| {
            // A key is all that a map has to go by.
            let is_edited = !list.is_map() && edited.is_some_and(|at| overlap(at, &member.place));
            !is_edited && self.is_alone_with(&member.name, &member.value)
        };
        // An id that repeats, as that of an empty slot does, still identifies what has it alone.
        let best = members.first().filter(|it| it.likeness < Likeness::First);
        let keys = members.iter();
        let keys = keys.filter(|member| list.elements_differ_in(&member.name, PATH_SAMPLE));
        let member = keys.chain(best).find(is_usable)?;
        Some(format!("[{}={}]", member.name, member.value)).filter(|step| self.is_at(step))
    }

    /// Whether exactly one element of this one's list has this value.
    fn is_alone_with(&self, member: &str, value: &str) -> bool {
        let selector = Selector { member, value };
        (self.parent()).is_some_and(|(list, _)| list.selected(selector).take(2).count() == 1)
    }

    /// Whether no two of the first `sample` elements have the same value in `member`.
    fn elements_differ_in(&self, member: &str, sample: usize) -> bool {
        let (mut seen, in_map) = (FxHashSet::default(), self.is_map());
        self.iter().take(sample).all(|element| {
            let value = element.selector_value(member, in_map).unwrap_or_default();
            seen.insert(value.to_string())
        })
    }

    /// The members that may identify this element, likeliest first.
    fn members(&self) -> Vec<Member> {
        let mut found = Vec::new();
        self.gather_members("", 0, &mut found);
        if found.iter().any(|it| it.likeness < Likeness::First) {
            found.retain(|it| it.likeness < Likeness::First);
        }
        // An element's own name says more about it than the id of something that it holds.
        found.order_by_key(|it| it.likeness as usize + 2 * it.level);
        found.truncate(MOST_TRIED);
        found
    }

    fn gather_members(&self, prefix: &str, level: usize, found: &mut Vec<Member>) {
        if level == MOST_LEVELS || self.is_list() || self.hint().is_some() {
            return;
        }
        // Of a map's entry, only the key.
        let fields = if self.is_map_entry() { 1 } else { MOST_FIELDS };
        let mut has_text = false;
        for (index, field) in self.iter().take(fields).enumerate() {
            if (field.node().span()).is_some_and(|span| span.len() > LARGEST_FIELD) {
                continue;
            }
            let short = field.short_step();
            let name = format!("{prefix}{short}");
            let Some((value, is_text)) = field.identity_value() else {
                field.gather_members(&format!("{name}."), level + 1, found);
                continue;
            };
            let word = last_word(&short).to_ascii_lowercase();
            let is_first = match is_text {
                true => !std::mem::replace(&mut has_text, true),
                false => index == 0 && !QUANTITIES.split(' ').any(|known| known == word),
            };
            let likeness = match word.as_str() {
                _ if field.hint() == Some(Hint::Guid) => Likeness::Guid,
                "guid" | "uuid" => Likeness::Guid,
                "id" | "uid" | "key" => Likeness::Id,
                "name" => Likeness::Name,
                _ if is_first => Likeness::First,
                _ => continue,
            };
            if (1..=LONGEST_VALUE).contains(&value.len()) {
                found.push(Member {
                    name,
                    place: field,
                    value,
                    likeness,
                    level,
                });
            }
        }
    }

    /// A text or an integer as a selector spells it, and whether it is a text.
    fn identity_value(&self) -> Option<(String, bool)> {
        let place = self.wording();
        let opened = place.opened().ok()?;
        let traits = opened.shape.traits();
        if traits.computed || matches!(traits.hint, Some(Hint::Date | Hint::Duration)) {
            return None;
        }
        let is_text = match opened.value {
            Value::Text(_) | Value::Symbol(_) => true,
            Value::Int(_) | Value::Long(_) | Value::UnsignedLong(_) => false,
            _ => return None,
        };
        let value = place.plain()?.to_string();
        Some(match traits.hint {
            Some(Hint::Enum) => (member_name(&value).into(), is_text),
            _ => (value, is_text),
        })
    }
}

/// Whether one place is the other, or holds it.
fn overlap(one: &Place, other: &Place) -> bool {
    let (one, other) = (one.index_path(), other.index_path());
    one.starts_with(&other) || other.starts_with(&one)
}

/// `Id` for `CharacterId`, `ID` for `itemID`, and `id` for `item_id`.
fn last_word(name: &str) -> &str {
    let is_boundary = |pair: &[u8]| {
        b"_- $@".contains(&pair[0]) || !pair[0].is_ascii_uppercase() && pair[1].is_ascii_uppercase()
    };
    match name.as_bytes().windows(2).rposition(is_boundary) {
        Some(before) => &name[before + 1..],
        None => name,
    }
}
