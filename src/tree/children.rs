use std::{ops::Range, rc::Rc};

use super::{Name, Node, ShapeRef};
use crate::bytes::{Reader, Result, Span};

/// An edit turns this many neighbours into nodes, so that editing every element in turn stays cheap.
const BLOCK: usize = 32;

/// An immutable, shared list of nodes. An edit makes a new list that shares what it did not touch.
#[derive(Clone)]
pub struct Children(Rc<Store>);

enum Store {
    Nodes(Vec<Node>),
    /// Elements of one shape, end to end.
    Packed {
        shape: ShapeRef,
        span: Span,
        stride: Stride,
    },
    /// Ranges of lists of the other two kinds.
    Pieces(Vec<Piece>),
}

enum Stride {
    Fixed(usize),
    /// Where each element starts, and where the last one ends.
    Bounds(Vec<u32>),
}

#[derive(Clone)]
struct Piece {
    source: Children,
    range: Range<usize>,
    /// The index, in the whole list, of the piece's first node.
    first: usize,
}

impl From<Vec<Node>> for Children {
    #[inline]
    fn from(nodes: Vec<Node>) -> Self {
        Self(Rc::new(Store::Nodes(nodes)))
    }
}

impl Children {
    /// Finds `count` elements at the position of `reader`, which reads the buffer of `span`.
    pub fn read(shape: &ShapeRef, count: usize, reader: &mut Reader, span: &Span) -> Result<Self> {
        let start = reader.position();
        let stride = match shape.width() {
            Some(width) => reader
                .take_items(count, width)
                .map(|_| Stride::Fixed(width))?,
            None => {
                let mut bounds = Vec::with_capacity(count.min(64) + 1);
                bounds.push(0);
                for _ in 0..count {
                    shape.skip(reader)?;
                    bounds.push((reader.position() - start) as u32);
                }
                Stride::Bounds(bounds)
            }
        };
        Ok(Self(Rc::new(Store::Packed {
            shape: shape.clone(),
            span: span.cut(start..reader.position()),
            stride,
        })))
    }

    #[inline]
    pub fn len(&self) -> usize {
        match &*self.0 {
            Store::Nodes(nodes) => nodes.len(),
            Store::Packed {
                span,
                stride: Stride::Fixed(width),
                ..
            } => span.len() / width,
            Store::Packed {
                stride: Stride::Bounds(bounds),
                ..
            } => bounds.len() - 1,
            Store::Pieces(pieces) => pieces
                .last()
                .map_or(0, |last| last.first + last.range.len()),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Node> {
        if index >= self.len() {
            return None;
        }
        Some(match &*self.0 {
            Store::Nodes(nodes) => nodes[index].clone(),
            Store::Packed {
                shape,
                span,
                stride,
            } => Node::stored(
                Name::None,
                shape.clone(),
                span.part(stride.bytes(index..index + 1)),
            ),
            Store::Pieces(pieces) => {
                let piece = &pieces[pieces.partition_point(|piece| piece.first <= index) - 1];
                return piece.source.get(piece.range.start + index - piece.first);
            }
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = Node> {
        (0..self.len()).filter_map(|index| self.get(index))
    }

    /// The list in the stretches that it is stored in.
    #[inline]
    pub fn runs(&self) -> impl Iterator<Item = Run<'_>> {
        let (whole, pieces) = match &*self.0 {
            Store::Pieces(pieces) => (None, &pieces[..]),
            _ => (Some(self.run(0..self.len())), &[][..]),
        };
        whole.into_iter().chain(
            pieces
                .iter()
                .map(|piece| piece.source.run(piece.range.clone())),
        )
    }

    #[inline]
    fn run(&self, range: Range<usize>) -> Run<'_> {
        match &*self.0 {
            Store::Nodes(nodes) => Run::Nodes(&nodes[range]),
            Store::Packed { span, stride, .. } => {
                let is_plain = matches!(stride, Stride::Fixed(_));
                Run::Packed {
                    bytes: &span[stride.bytes(range.clone())],
                    is_plain,
                    source: self,
                    range,
                }
            }
            Store::Pieces(_) => unreachable!("a piece's source is never itself in pieces"),
        }
    }

    #[inline]
    pub fn try_each(&self, mut visit: impl FnMut(&Node) -> Result<()>) -> Result<()> {
        self.runs().try_for_each(|run| run.try_each(&mut visit))
    }

    /// The names of named children, in order.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.runs()
            .flat_map(|run| {
                if let Run::Nodes(nodes) = run {
                    nodes
                } else {
                    &[]
                }
            })
            .map(|node| &node.name)
    }

    /// The first child with this name.
    pub fn named(&self, name: &str) -> Option<Node> {
        self.get(
            self.names()
                .position(|found| found.as_str() == Some(name))?,
        )
    }

    /// The width of the elements, if they are plain data.
    pub fn plain_width(&self) -> Option<usize> {
        self.get(0)?.shape.width()
    }

    /// A list with `range` replaced by `node`, or by nothing.
    pub fn splice(&self, range: Range<usize>, node: Option<Node>) -> Self {
        let whole = [Piece {
            source: self.clone(),
            range: 0..self.len(),
            first: 0,
        }];
        let pieces = if let Store::Pieces(pieces) = &*self.0 {
            &pieces[..]
        } else {
            &whole[..]
        };
        let start = range.start - range.start % BLOCK;
        let end = self.len().min(range.end.max(start + BLOCK));
        let kept = |range: Range<usize>| range.filter_map(|index| self.get(index));
        let block = Self::from(
            kept(start..range.start)
                .chain(node)
                .chain(kept(range.end..end))
                .collect::<Vec<_>>(),
        );
        if start == 0 && end == self.len() {
            return block;
        }
        let within = |wanted: Range<usize>| pieces.iter().map(move |piece| piece.clip(&wanted));
        let middle = Piece {
            range: 0..block.len(),
            source: block,
            first: 0,
        };
        let all = within(0..start)
            .chain([middle])
            .chain(within(end..self.len()));
        let mut joined: Vec<Piece> = all.filter(|piece| !piece.range.is_empty()).collect();
        let mut first = 0;
        for piece in &mut joined {
            piece.first = first;
            first += piece.range.len();
        }
        Self(Rc::new(Store::Pieces(joined)))
    }
}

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

impl Stride {
    #[inline]
    fn bytes(&self, elements: Range<usize>) -> Range<usize> {
        match self {
            Self::Fixed(width) => elements.start * width..elements.end * width,
            Self::Bounds(bounds) => bounds[elements.start] as usize..bounds[elements.end] as usize,
        }
    }
}

impl Piece {
    /// The part that lies within `wanted`, a range of the whole list.
    fn clip(&self, wanted: &Range<usize>) -> Self {
        let own = |index: usize| {
            self.range.start + index.saturating_sub(self.first).min(self.range.len())
        };
        Self {
            source: self.source.clone(),
            range: own(wanted.start)..own(wanted.end),
            first: 0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::{Value, shapes::Scalar};

    #[test]
    fn splices_as_a_vec_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut model: Vec<u8> = (0..200).collect();
        let span = Span::from(model.clone());
        let mut list = Children::read(&Scalar::U8.shape(), 200, &mut span.reader(), &span).unwrap();
        for _ in 0..2000 {
            let start = random.usize(..=model.len());
            let range = start..model.len().min(start + random.usize(..2));
            let byte = random.bool().then(|| random.u8(..));
            let node = byte
                .map(|byte| Node::owned(Name::None, Scalar::U8.shape(), Value::Int(byte.into())));
            list = list.splice(range.clone(), node);
            model.splice(range, byte);
            let found: Vec<u8> = list
                .iter()
                .map(|node| node.open().unwrap().value.integer().unwrap() as u8)
                .collect();
            assert_eq!(found, model);
        }
    }
}
