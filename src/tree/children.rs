//! [`Children`], a persistent (immutable, structurally shared) list of nodes.
//!
//! A list starts as nodes, or as elements still packed in the payload. An edit of a long list cuts
//! it into pieces around the new node, and the pieces form a B-tree. So each edit costs a few
//! hundred bytes, however long the list is and however many edits came before.

use std::{cell::RefCell, ops::Range, rc::Rc, slice};

use super::{
    Name, Node, ShapeRef,
    lookup::{Lookup, LookupKey, text_fingerprint},
    route::Route,
};
use crate::bytes::{Reader, Result, Span, bail};

/// A list of up to this many nodes is simply copied by an edit, and scanned by a search.
const SHORT: usize = 32;
/// A struct of up to this many fields is scanned for a name. Most are asked for only a few.
const SCANNED_FIELDS: usize = 256;
/// The most pieces that one level of the B-tree holds.
const FANOUT: usize = 16;
/// The most indexes that one list keeps. Every edit of the list has to update each.
const MOST_LOOKUPS: usize = 6;

/// An immutable, shared list of nodes. An edit makes a new list that shares what it did not touch.
#[derive(Clone)]
pub struct Children(Rc<List>);

struct List {
    store: Store,
    /// Each is made by its first search, and handed on to the list that an edit makes.
    lookups: RefCell<Vec<Rc<Lookup>>>,
}

enum Store {
    Nodes(Vec<Node>),
    /// Elements of one shape, end to end.
    Packed {
        shape: ShapeRef,
        span: Span,
        stride: Stride,
        route: Option<Rc<Route>>,
    },
    Pieces(Vec<Piece>),
}

#[derive(Clone)]
enum Stride {
    Fixed(usize),
    /// Where each element starts, and where the last one ends.
    Bounds(Vec<u32>),
}

/// A range of another list. A list that is itself in pieces is always taken whole.
#[derive(Clone)]
struct Piece {
    source: Children,
    range: Range<usize>,
    /// The index of the piece's first node in the list that has the piece.
    first: usize,
}

impl From<Vec<Node>> for Children {
    #[inline]
    fn from(nodes: Vec<Node>) -> Self {
        Self::new(Store::Nodes(nodes))
    }
}

impl Children {
    #[inline]
    fn new(store: Store) -> Self {
        Self(Rc::new(List {
            store,
            lookups: RefCell::default(),
        }))
    }

    /// Finds `count` elements at the position of `reader`, which reads the buffer of `span`.
    pub fn read(shape: &ShapeRef, count: usize, reader: &mut Reader, span: &Span) -> Result<Self> {
        let start = reader.position();
        let stride = match shape.width() {
            Some(width) => {
                reader.take_items(count, width)?;
                Stride::Fixed(width)
            }
            None => {
                // The count comes from the file, so it is not trusted with an allocation.
                let mut bounds = Vec::with_capacity(count.min(SHORT) + 1);
                bounds.push(0);
                for _ in 0..count {
                    shape.skip(reader)?;
                    if bounds.try_reserve(1).is_err() {
                        bail!(Limit, "there is not enough memory for {count} elements");
                    }
                    bounds.push((reader.position() - start) as u32);
                }
                Stride::Bounds(bounds)
            }
        };
        Ok(Self::new(Store::Packed {
            shape: shape.clone(),
            span: span.cut(start..reader.position()),
            stride,
            route: None,
        }))
    }

    #[inline]
    pub fn len(&self) -> usize {
        match &self.0.store {
            Store::Nodes(nodes) => nodes.len(),
            Store::Packed { span, stride, .. } => match stride {
                Stride::Fixed(width) => span.len() / width,
                Stride::Bounds(bounds) => bounds.len() - 1,
            },
            Store::Pieces(pieces) => match pieces.last() {
                Some(last) => last.first + last.range.len(),
                None => 0,
            },
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether both are the very same list, which says that nothing in it was edited.
    pub fn is_shared_with(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Node> {
        if index >= self.len() {
            return None;
        }
        match &self.0.store {
            Store::Nodes(nodes) => Some(nodes[index].clone()),
            Store::Packed {
                shape,
                span,
                stride,
                route,
            } => {
                let bytes = span.part(stride.bytes(index..index + 1));
                Some(Node::routed(
                    Name::None,
                    shape.clone(),
                    bytes,
                    route.clone(),
                ))
            }
            Store::Pieces(pieces) => {
                let piece = &pieces[piece_at(pieces, index)];
                piece.source.get(piece.range.start + index - piece.first)
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Node> {
        (0..self.len()).filter_map(|index| self.get(index))
    }

    /// The list in the stretches that it is stored in.
    #[inline]
    pub fn runs(&self) -> impl Iterator<Item = Run<'_>> {
        let mut runs = Runs {
            whole: None,
            levels: Vec::new(),
        };
        runs.whole = runs.enter(self, 0..self.len());
        runs
    }

    #[inline]
    pub fn try_each(&self, mut visit: impl FnMut(&Node) -> Result<()>) -> Result<()> {
        self.runs().try_for_each(|run| run.try_each(&mut visit))
    }

    /// The names of named children, in order.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        let nodes = self.runs().flat_map(|run| match run {
            Run::Nodes(nodes) => nodes,
            Run::Packed { .. } => &[],
        });
        nodes.map(|node| &node.name)
    }

    /// The first child with this name.
    pub fn named(&self, name: &str) -> Option<Node> {
        let index = self
            .names()
            .position(|found| found.as_str() == Some(name))?;
        self.get(index)
    }

    /// The first child that passes `test`. Of all such, `key` gives `name`, in any case.
    pub(super) fn find_field(
        &self,
        key: LookupKey,
        name: &str,
        test: impl Fn(&Node) -> bool,
    ) -> Option<usize> {
        if let Store::Nodes(nodes) = &self.0.store
            && nodes.len() <= SCANNED_FIELDS
        {
            return nodes.iter().position(test);
        }
        self.candidates(key, text_fingerprint(name.as_bytes()))
            .find(|&index| self.get(index).is_some_and(|node| test(&node)))
    }

    /// The indices of the children whose name passes `test`. All such names have `fingerprint`.
    pub(super) fn find_names(&self, fingerprint: u32, test: impl Fn(&Name) -> bool) -> Vec<usize> {
        if self.len() <= SHORT {
            let found = self.names().enumerate().filter(|(_, name)| test(name));
            return found.map(|(index, _)| index).collect();
        }
        self.candidates(LookupKey::Name, fingerprint)
            .filter(|&index| self.get(index).is_some_and(|node| test(&node.name)))
            .collect()
    }

    /// The indices of the children whose `key` may have the fingerprint `wanted`, in order.
    pub(super) fn candidates(&self, key: LookupKey, wanted: u32) -> impl Iterator<Item = usize> {
        // A key is dear to decode, and is asked for on every edit of its map.
        let is_indexed = self.len() > SHORT || matches!(key, LookupKey::Entry(_));
        let (lookup, count) = (is_indexed.then(|| self.lookup(key)), self.len());
        let next = move |from: usize| match &lookup {
            Some(lookup) => lookup.next(wanted, from),
            None => Some(from).filter(|from| *from < count),
        };
        std::iter::successors(next(0), move |last| next(last + 1))
    }

    fn lookup(&self, key: LookupKey) -> Rc<Lookup> {
        let lookups = &self.0.lookups;
        if let Some(known) = (lookups.borrow().iter()).find(|known| known.key.is_same(&key)) {
            return known.clone();
        }
        let lookup = Rc::new(Lookup::new(self, key));
        let mut lookups = lookups.borrow_mut();
        if lookups.len() == MOST_LOOKUPS {
            lookups.remove(0);
        }
        lookups.push(lookup.clone());
        lookup
    }

    /// The width of the elements, if they are plain data.
    pub fn plain_width(&self) -> Option<usize> {
        self.get(0)?.shape.width()
    }

    /// A list with `range` replaced by `node`, or by nothing.
    pub fn splice(&self, range: Range<usize>, node: Option<Node>) -> Self {
        if self.len() <= SHORT {
            let mut nodes: Vec<Node> = self.iter().collect();
            nodes.splice(range, node);
            return nodes.into();
        }
        if range.len() > 1 {
            let shorter = self.splice(range.end - 1..range.end, None);
            return shorter.splice(range.start..range.end - 1, node);
        }
        let lookups = self.lookups_after(&range, node.as_ref());
        let pieces = Piece::whole(self.clone()).splice(range, node);
        let list = match &pieces[..] {
            [only] if only.source.is_in_pieces() => only.source.clone(),
            _ => Self::from_pieces(pieces),
        };
        list.0.lookups.replace(lookups);
        list
    }

    /// This list with `route` for its packed elements, and with what `change` makes of each other
    /// node. It is `None` if nothing changes.
    pub(super) fn rerouted(
        &self,
        route: Option<&Rc<Route>>,
        change: &dyn Fn(&Node) -> Result<Option<Node>>,
    ) -> Result<Option<Self>> {
        if let Store::Packed {
            shape,
            span,
            stride,
            route: old,
        } = &self.0.store
        {
            let packed = || Store::Packed {
                shape: shape.clone(),
                span: span.clone(),
                stride: stride.clone(),
                route: route.cloned(),
            };
            return Ok((old.is_some() || route.is_some()).then(|| Self::new(packed())));
        }
        // Plain data holds no byte array, and there may be millions of elements.
        let is_list = self.get(0).is_some_and(|first| first.name == Name::None);
        if is_list && self.plain_width().is_some() {
            return Ok(None);
        }
        let (mut nodes, mut is_changed) = (Vec::with_capacity(self.len()), false);
        self.try_each(|node| {
            let changed = change(node)?;
            is_changed |= changed.is_some();
            nodes.push(changed.unwrap_or_else(|| node.clone()));
            Ok(())
        })?;
        Ok(is_changed.then(|| nodes.into()))
    }

    /// The indexes for the list that `splice` makes.
    fn lookups_after(&self, range: &Range<usize>, new: Option<&Node>) -> Vec<Rc<Lookup>> {
        let old = self.get(range.start).filter(|_| !range.is_empty());
        let mut handed_on = Vec::new();
        for mut lookup in self.0.lookups.take() {
            match (&old, new) {
                (Some(old), Some(new))
                    if lookup.key.fingerprint(old) == lookup.key.fingerprint(new) =>
                {
                    self.0.lookups.borrow_mut().push(lookup.clone());
                }
                // This list is about to be history, so it gives the index up and spares a copy.
                _ => Rc::make_mut(&mut lookup).splice(range.start, old.is_some(), new),
            }
            handed_on.push(lookup);
        }
        handed_on
    }

    fn is_in_pieces(&self) -> bool {
        matches!(self.0.store, Store::Pieces(_))
    }

    fn from_pieces(mut pieces: Vec<Piece>) -> Self {
        let mut first = 0;
        for piece in &mut pieces {
            piece.first = first;
            first += piece.range.len();
        }
        Self::new(Store::Pieces(pieces))
    }
}

/// Which of `pieces` holds the node at `index`. The end of the list counts as in the last one.
fn piece_at(pieces: &[Piece], index: usize) -> usize {
    pieces.partition_point(|piece| piece.first <= index) - 1
}

impl Piece {
    fn whole(source: Children) -> Self {
        Self {
            range: 0..source.len(),
            source,
            first: 0,
        }
    }

    fn part(&self, range: Range<usize>) -> Self {
        Self {
            source: self.source.clone(),
            range: self.range.start + range.start..self.range.start + range.end,
            first: 0,
        }
    }

    /// The pieces that take this one's place when `node` replaces `range`, of one node at most.
    fn splice(&self, range: Range<usize>, node: Option<Node>) -> Vec<Self> {
        let mut pieces = Vec::new();
        if let Store::Pieces(old) = &self.source.0.store {
            let at = piece_at(old, range.start);
            let within = range.start - old[at].first..range.end - old[at].first;
            let mut level = [&old[..at], &old[at].splice(within, node), &old[at + 1..]].concat();
            if level.len() > FANOUT {
                let second_half = level.split_off(level.len() / 2);
                pieces.push(Self::whole(Children::from_pieces(second_half)));
            }
            pieces.insert(0, Self::whole(Children::from_pieces(level)));
        } else {
            pieces.push(self.part(0..range.start));
            pieces.extend(node.map(|node| Self::whole(vec![node].into())));
            pieces.push(self.part(range.end..self.range.len()));
        }
        pieces.retain(|piece| !piece.range.is_empty());
        pieces
    }
}

/// A stretch of a list that is stored in one way.
pub enum Run<'a> {
    Nodes(&'a [Node]),
    Packed {
        bytes: &'a [u8],
        is_plain: bool,
        source: &'a Children,
        range: Range<usize>,
    },
}

impl Run<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::Nodes(nodes) => nodes.len(),
            Self::Packed { range, .. } => range.len(),
        }
    }

    #[inline]
    pub fn try_each(self, mut visit: impl FnMut(&Node) -> Result<()>) -> Result<()> {
        match self {
            Self::Nodes(nodes) => nodes.iter().try_for_each(visit),
            Self::Packed { source, range, .. } => range
                .filter_map(|index| source.get(index))
                .try_for_each(|node| visit(&node)),
        }
    }
}

struct Runs<'a> {
    /// The only run of a list that is not in pieces.
    whole: Option<Run<'a>>,
    /// The pieces still to come at each level of the B-tree.
    levels: Vec<slice::Iter<'a, Piece>>,
}

impl<'a> Runs<'a> {
    /// The run that `range` of `list` is. A list in pieces becomes the next level instead.
    #[inline]
    fn enter(&mut self, list: &'a Children, range: Range<usize>) -> Option<Run<'a>> {
        match &list.0.store {
            Store::Nodes(nodes) => Some(Run::Nodes(&nodes[range])),
            Store::Packed { span, stride, .. } => Some(Run::Packed {
                bytes: &span[stride.bytes(range.clone())],
                is_plain: matches!(stride, Stride::Fixed(_)),
                source: list,
                range,
            }),
            Store::Pieces(pieces) => {
                self.levels.push(pieces.iter());
                None
            }
        }
    }
}

impl<'a> Iterator for Runs<'a> {
    type Item = Run<'a>;

    #[inline]
    fn next(&mut self) -> Option<Run<'a>> {
        let mut run = self.whole.take();
        while run.is_none() {
            match self.levels.last_mut()?.next() {
                Some(piece) => run = self.enter(&piece.source, piece.range.clone()),
                None => drop(self.levels.pop()),
            }
        }
        run
    }
}

impl Stride {
    #[inline]
    fn bytes(&self, elements: Range<usize>) -> Range<usize> {
        match self {
            Self::Fixed(width) => elements.start * width..elements.end * width,
            Self::Bounds(bounds) => bounds[elements.start] as usize..bounds[elements.end] as usize,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::{Value, Writer, lookup::value_fingerprint, shapes::Scalar};

    fn number(node: &Node) -> u32 {
        node.open().unwrap().value.integer().unwrap() as u32
    }

    #[test]
    fn splices_and_finds_as_a_vec_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let shape = Scalar::U8.shape();
        let mut model: Vec<u8> = (0..200).collect();
        let span = Span::from(model.clone());
        let mut list = Children::read(&shape, 200, &mut span.reader(), &span).unwrap();
        let key = LookupKey::Member {
            member: "".into(),
            in_map: false,
            names: Rc::default(),
        };
        for _ in 0..3000 {
            let start = random.usize(..=model.len());
            let range = start
                ..model
                    .len()
                    .min(start + random.usize(..3) * random.usize(..2));
            let byte = random.choice([None, Some(random.clone().u8(..))]).unwrap();
            let node =
                byte.map(|byte| Node::owned(Name::None, shape.clone(), Value::Int(byte.into())));
            list = list.splice(range.clone(), node);
            model.splice(range, byte);

            let found: Vec<u8> = list.iter().map(|node| number(&node) as u8).collect();
            assert_eq!(found, model);
            assert_eq!(Writer::collect(|out| out.children(&list)).unwrap(), model);
            let wanted = random.u8(..);
            let expected: Vec<_> = (0..model.len()).filter(|&at| model[at] == wanted).collect();
            let found = list.candidates(key.clone(), value_fingerprint(&wanted.to_string()));
            let found: Vec<_> = found.filter(|&at| model[at] == wanted).collect();
            assert_eq!(found, expected);
        }
    }
}
