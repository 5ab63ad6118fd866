//! A resumable depth-first traversal, and the queries built on it: enum members, and the nodes at
//! an offset.

use std::ops::Range;

use super::{
    Children, Decoded, GAP, Name, Node, Opened, Place, ShapeRef, Value, embedded::may_hold_json,
    preview,
};
use crate::bytes::{Result, limits};

/// Enough to meet an enum's members, and a few hundredths of a second in the largest save.
const ENUM_BUDGET: usize = 300_000;

/// What to do with the node just visited.
pub struct Verdict {
    pub is_hit: bool,
    pub descend: Descend,
}

pub enum Descend {
    No,
    All,
    /// Only into these children, listed last first.
    Only(Vec<usize>),
}

struct Frame {
    place: Place,
    children: Children,
    next: usize,
    only: Option<Vec<usize>>,
}

impl Frame {
    /// For the children of `place`, or those of the JSON in its text.
    fn below(place: &Place, only: Option<Vec<usize>>) -> Option<Self> {
        let place = place.embedded().unwrap_or_else(|| place.clone());
        Some(Self {
            children: place.children()?.clone(),
            place,
            next: 0,
            only,
        })
    }
}

#[derive(Default)]
pub struct Walker {
    stack: Vec<Frame>,
}

impl Walker {
    pub fn new(root: &Place) -> Self {
        Self {
            stack: Frame::below(root, None).into_iter().collect(),
        }
    }

    pub fn is_done(&self) -> bool {
        self.stack.is_empty()
    }

    /// How far through the payload the walk is, in bytes.
    pub fn position(&self) -> usize {
        let mut innermost_first = self.stack.iter().rev();
        let range = innermost_first.find_map(|frame| frame.place.range());
        range.unwrap_or_default().start
    }

    /// Visits up to `budget` nodes, and returns early with `most` hits.
    pub fn advance(
        &mut self,
        budget: usize,
        most: usize,
        mut visit: impl FnMut(&Node, &ShapeRef, &Value) -> Verdict,
    ) -> Result<Vec<Place>> {
        let mut hits = Vec::new();
        for _ in 0..budget {
            let Some(frame) = self.stack.last_mut().filter(|_| hits.len() < most) else {
                break;
            };
            let index = match &mut frame.only {
                Some(only) => only.pop().unwrap_or(usize::MAX),
                None => frame.next,
            };
            frame.next += 1;
            let Some(node) = frame.children.get(index) else {
                self.stack.pop();
                continue;
            };
            let entered = node.peek(|shape, value| {
                let Verdict { is_hit, descend } = visit(&node, shape, value);
                let has_more = match value.children() {
                    Some(children) => !children.is_empty(),
                    None => may_hold_json(value),
                };
                let goes_down = has_more && !matches!(descend, Descend::No);
                if !is_hit && !goes_down {
                    return Ok(None);
                }
                let opened = Opened {
                    shape: shape.clone(),
                    value: value.clone(),
                };
                let place = frame.place.adopt(index, node.clone(), Some(opened));
                if is_hit {
                    hits.push(place.clone());
                }
                let only = if let Descend::Only(only) = descend {
                    Some(only)
                } else {
                    None
                };
                Ok(goes_down.then(|| Frame::below(&place, only)).flatten())
            })?;
            if let Some(frame) = entered {
                limits::check_nesting(self.stack.len() + 1)?;
                self.stack.push(frame);
            }
        }
        Ok(hits)
    }
}

impl Descend {
    /// Into everything but arrays of plain data, which hold only numbers.
    #[inline]
    pub fn unless_plain(value: &Value) -> Self {
        if matches!(value, Value::Items(children) if children.plain_width().is_some()) {
            Self::No
        } else {
            Self::All
        }
    }
}

/// A place for each different value that the save holds of the enum at `example`.
pub fn enum_members(root: &Place, example: &Place) -> Vec<Place> {
    let Ok(opened) = example.opened() else {
        return Vec::new();
    };
    let (hint, label) = (opened.shape.traits().hint, opened.shape.label());
    let prefix = |value: &Value| {
        let text = value.expect_text().ok()?.as_str();
        let (prefix, _) = text.split_once("::")?;
        Some(prefix.to_owned())
    };
    let wanted = prefix(&opened.value);
    let is_member = |shape: &ShapeRef, value: &Value| {
        shape.traits().hint == hint
            && if wanted.is_some() {
                prefix(value) == wanted
            } else {
                shape.label() == label
            }
    };
    let visit = |_: &Node, shape: &ShapeRef, value: &Value| Verdict {
        is_hit: is_member(shape, value),
        descend: Descend::unless_plain(value),
    };
    let mut members = Walker::new(root)
        .advance(ENUM_BUDGET, usize::MAX, visit)
        .unwrap_or_default();
    members.push(example.clone());
    let mut seen = rustc_hash::FxHashSet::default();
    members.retain(|member| seen.insert(preview(member)));
    members
}

/// The innermost node that holds a byte of the payload.
pub fn locate(place: &Place, offset: usize) -> Option<Place> {
    let range = place.range();
    if range.as_ref().is_some_and(|range| !range.contains(&offset)) {
        return None;
    }
    let inner = match packed_element_at(place, offset) {
        Some(index) => locate(&place.child(index)?, offset),
        None => place.iter().find_map(|child| locate(&child, offset)),
    };
    inner.or_else(|| range.map(|_| place.clone()))
}

/// In a list whose elements lie in the payload, the last that starts at or before `offset`, or else
/// the first.
fn packed_element_at(list: &Place, offset: usize) -> Option<usize> {
    list.child(0).filter(Place::is_element)?.range()?;
    let (mut low, mut high) = (0, list.len());
    while high - low > 1 {
        let middle = low.midpoint(high);
        if list.child(middle)?.range()?.start <= offset {
            low = middle
        } else {
            high = middle
        }
    }
    Some(low)
}

/// Adds the values that layouts have found in a range of the payload, in its order.
pub fn decoded_values(place: &Place, within: &Range<usize>, found: &mut Vec<Place>) {
    let range = place.range();
    let is_outside = |own: &Range<usize>| own.end <= within.start || own.start >= within.end;
    if range.as_ref().is_some_and(is_outside) || place.node().name == Name::Fixed(GAP) {
        return;
    }
    let is_decoded = |place: &Place| {
        (place.opened()).is_ok_and(|opened| opened.shape.downcast::<Decoded>().is_some())
    };
    let is_in_array = place.outwards().any(is_decoded);
    // What no route leads to has nothing decoded below it.
    if !is_in_array && place.node().span().is_some() && !place.node().has_route() {
        return;
    }
    if is_in_array && place.children().is_none() && range.is_some() {
        found.push(place.clone());
    }
    let first = packed_element_at(place, within.start).unwrap_or(0);
    let last = packed_element_at(place, within.end).unwrap_or(usize::MAX);
    for child in (first..=last).map_while(|index| place.child(index)) {
        decoded_values(&child, within, found);
    }
}
