//! [`Route`]: how far the paths of a [view](super::View)'s rules have come at one node.

use std::rc::Rc;

use super::{
    Attempt, Children, Decoded, Name, Node, Opened, Place, Plain, RuleStep, ShapeRef, Value,
    operation::Action, view::Rules,
};
use crate::bytes::Result;

pub struct Route {
    rules: Rc<Rules>,
    /// In the order of the rules.
    cursors: Vec<Cursor>,
    /// Kept for an array to be decoded, since what lies beside it may tell its layout.
    siblings: Option<Children>,
}

#[derive(Clone, Copy)]
struct Cursor {
    rule: usize,
    /// How many steps lead here.
    done: usize,
    /// Whether the node has yet to pass the tests of the wildcard that took it.
    is_untested: bool,
}

/// A cursor for the child at an index, or for every child.
type Onward = (Option<usize>, Cursor);

impl Route {
    pub(super) fn from_root(rules: &Rc<Rules>) -> Rc<Self> {
        let start = |rule| Cursor {
            rule,
            done: 0,
            is_untested: false,
        };
        Rc::new(Self {
            rules: rules.clone(),
            cursors: (0..rules.rules.len()).map(start).collect(),
            siblings: None,
        })
    }

    /// The route at `place`, which is not yet among its parent's children if it `is_new`.
    pub(super) fn to(rules: &Rc<Rules>, place: &Place, is_new: bool) -> Result<Rc<Self>> {
        let Some((parent, index)) = place.parent() else {
            return Ok(Self::from_root(rules));
        };
        let above = Self::to(rules, parent, false)?;
        let cursors = above.accepted(parent);
        let mut parent = parent.clone();
        if is_new && !parent.is_list() && !cursors.is_empty() {
            let Opened { shape, value } = parent.opened()?.clone();
            let fields =
                Action::Insert(place.node().clone()).on(value.expect_children()?, index)?;
            parent = above.place_of(shape, Value::Fields(fields));
        }
        let onward = above.onward(&parent, &cursors);
        // The element that has this position now is another.
        let index = Some(index).filter(|_| !is_new || !parent.is_list());
        Ok(above.of_child(&onward, index, parent.children()))
    }

    /// `node` on this route. What an edit made is decoded at once, and the rest when it is opened.
    pub(super) fn lay_over(self: &Rc<Self>, node: &Node) -> Result<Node> {
        if self.cursors.is_empty() {
            return Ok(node.clone());
        }
        if node.span().is_some() {
            return Ok(node.with_route(Some(self.clone())));
        }
        let Opened { shape, value } = self.open(node.clone())?;
        Ok(Node::owned(node.name.clone(), shape, value))
    }

    /// [`Shape::resolve`](super::Shape::resolve) for a node on this route.
    pub(super) fn resolve(&self, node: &Node, found: &mut Option<ShapeRef>) -> Result<Value> {
        let Opened { shape, value } = self.open(node.with_route(None))?;
        *found = Some(shape);
        Ok(value)
    }

    /// Opens a node that has no route of its own, and hands this one on to its children.
    fn open(&self, node: Node) -> Result<Opened> {
        let place = Place::new_root(node, self.rules.names.clone());
        let cursors = self.accepted(&place);
        let place = match self.decode(place.node(), &cursors) {
            Some(decoded)
                if cursors
                    .iter()
                    .all(|cursor| self.next_step(cursor).is_none()) =>
            {
                return Ok(decoded);
            }
            Some(Opened { shape, value }) => self.place_of(shape, value),
            None => place,
        };
        let Opened { shape, value } = place.opened()?.clone();
        let value = match value.children() {
            Some(children) => {
                value.with_children(self.hand_on(children, &self.onward(&place, &cursors))?)
            }
            None => value,
        };
        Ok(Opened { shape, value })
    }

    fn place_of(&self, shape: ShapeRef, value: Value) -> Place {
        let node = Node::owned(Name::None, shape, value);
        Place::new_root(node, self.rules.names.clone())
    }

    fn next_step(&self, cursor: &Cursor) -> Option<&RuleStep> {
        self.rules.rules[cursor.rule].steps.get(cursor.done)
    }

    /// The cursors whose tests `place` passes.
    fn accepted(&self, place: &Place) -> Vec<Cursor> {
        // Rules that are alternatives test the same member one after the other.
        let mut last: Option<(&str, Option<Plain>)> = None;
        let mut accepted = self.cursors.clone();
        accepted.retain_mut(|cursor| {
            if !std::mem::take(&mut cursor.is_untested) {
                return true;
            }
            let steps = &self.rules.rules[cursor.rule].steps;
            let RuleStep::Every(tests) = &steps[cursor.done - 1] else {
                return true;
            };
            tests.iter().all(|test| {
                last.take_if(|(member, _)| *member != test.member);
                let read = || place.selector_value(&test.member, is_entry(place));
                let (_, value) = last.get_or_insert_with(|| (&test.member, read()));
                value.as_ref().is_some_and(|value| test.accepts(value))
            })
        });
        accepted
    }

    fn decode(&self, array: &Node, cursors: &[Cursor]) -> Option<Opened> {
        let arrived = cursors.iter().filter(|it| self.next_step(it).is_none());
        let mut decoders = arrived.map(|cursor| &self.rules.rules[cursor.rule].decoder);
        let first = decoders.clone().next()?;
        if array.shape.downcast::<Decoded>().is_some() {
            return None;
        }
        let mut attempt = Attempt {
            array,
            siblings: self.siblings.as_ref(),
            trials: 0,
            has_bytes: false,
        };
        let decoded = decoders.find_map(|decoder| decoder.decode(&mut attempt));
        if decoded.is_none() && attempt.has_bytes {
            first.note_misfit();
        }
        decoded
    }

    /// Where each of `cursors` goes from `place`.
    fn onward(&self, place: &Place, cursors: &[Cursor]) -> Vec<Onward> {
        const VALUE_OF_ENTRY: Option<usize> = Some(1);
        let mut onward = Vec::new();
        let mut last: Option<(&str, Option<usize>)> = None;
        for &cursor in cursors {
            let next = Cursor {
                done: cursor.done + 1,
                is_untested: true,
                ..cursor
            };
            let index = match self.next_step(&cursor) {
                Some(RuleStep::Every(_)) => {
                    onward.push((None, next));
                    continue;
                }
                Some(RuleStep::One(step)) => {
                    last.take_if(|(known, _)| known != step);
                    last.get_or_insert_with(|| (step, index_of(place, step))).1
                }
                None => None,
            };
            if index.is_some() {
                onward.push((index, next));
            } else if is_entry(place) {
                // A path may leave `value` out, and a key stands for the value.
                onward.push((VALUE_OF_ENTRY, cursor));
            }
        }
        onward
    }

    fn hand_on(&self, children: &Children, onward: &[Onward]) -> Result<Children> {
        let mut routed = children.clone();
        if onward.iter().any(|(index, _)| index.is_none()) {
            let route = self.of_child(onward, None, Some(children));
            let lay_over = |child: &Node| route.lay_over(child).map(Some);
            routed = (children.rerouted(Some(&route), &lay_over)?).unwrap_or(routed);
        }
        for (position, &(index, _)) in onward.iter().enumerate() {
            if let Some(at) = index
                && !onward[..position].iter().any(|(other, _)| *other == index)
                && let Some(child) = children.get(at)
            {
                let route = self.of_child(onward, index, Some(children));
                routed = routed.splice(at..at + 1, Some(route.lay_over(&child)?));
            }
        }
        Ok(routed)
    }

    fn of_child(
        &self,
        onward: &[Onward],
        index: Option<usize>,
        siblings: Option<&Children>,
    ) -> Rc<Self> {
        let own = onward.iter().filter(|(to, _)| to.is_none() || *to == index);
        let cursors: Vec<Cursor> = own.map(|(_, cursor)| *cursor).collect();
        let has_arrived = cursors.iter().any(|it| self.next_step(it).is_none());
        Rc::new(Self {
            rules: self.rules.clone(),
            siblings: siblings.filter(|_| has_arrived).cloned(),
            cursors,
        })
    }
}

/// The child that a step leads to or, for a map's key, through.
fn index_of(place: &Place, step: &str) -> Option<usize> {
    let found = place.at(step)?;
    let below = found.outwards().count() - place.outwards().count();
    // Of an entry, the step may have led through `value`. That is followed one level at a time.
    if below != 1 && !place.is_map() {
        return None;
    }
    let (_, index) = found.outwards().nth(below.checked_sub(1)?)?.parent()?;
    Some(index)
}

/// Whether this is an entry of a map, which is told without its parent.
fn is_entry(place: &Place) -> bool {
    const PARTS: [Name; 2] = [Name::Fixed("key"), Name::Fixed("value")];
    (place.children()).is_some_and(|children| children.names().eq(&PARTS))
}
