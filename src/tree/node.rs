use std::rc::Rc;

use super::{ShapeRef, Value};
use crate::bytes::{Result, Span};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Name {
    /// An element, which goes by its position.
    None,
    /// A name from the save.
    Text(Rc<str>),
    /// A name that the save stores only as a hash.
    Hash(u32),
    /// A part that the format itself requires, and that cannot be removed.
    Fixed(&'static str),
}

impl Name {
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Fixed(text) => Some(text),
            _ => None,
        }
    }
}

/// A value of a save: still its bytes, or decoded and owned because it or something below it was edited.
#[derive(Clone)]
pub struct Node {
    pub name: Name,
    pub shape: ShapeRef,
    pub(super) body: Body,
}

#[derive(Clone)]
pub(super) enum Body {
    Stored(Span),
    Owned(Value),
}

/// One level of a node, with the shape that it turned out to have.
#[derive(Clone)]
pub struct Opened {
    pub shape: ShapeRef,
    pub value: Value,
}

impl Node {
    #[inline]
    pub fn stored(name: Name, shape: ShapeRef, span: Span) -> Self {
        Self {
            name,
            shape,
            body: Body::Stored(span),
        }
    }

    #[inline]
    pub fn owned(name: Name, shape: ShapeRef, value: Value) -> Self {
        Self {
            name,
            shape,
            body: Body::Owned(value),
        }
    }

    #[inline]
    pub fn span(&self) -> Option<&Span> {
        if let Body::Stored(span) = &self.body {
            Some(span)
        } else {
            None
        }
    }

    #[inline]
    pub fn open(&self) -> Result<Opened> {
        self.peek(|shape, value| {
            Ok(Opened {
                shape: shape.clone(),
                value: value.clone(),
            })
        })
    }

    /// Opens the node for the length of a call, which spares the walks over a whole save their clones.
    #[inline]
    pub fn peek<T>(&self, visit: impl FnOnce(&ShapeRef, &Value) -> Result<T>) -> Result<T> {
        match &self.body {
            Body::Owned(value) => visit(&self.shape, value),
            Body::Stored(span) => {
                let mut found = None;
                let value = self.shape.resolve(span, &mut found)?;
                visit(found.as_ref().unwrap_or(&self.shape), &value)
            }
        }
    }

    /// Whether the format needs this node, so that it cannot be removed.
    pub fn is_required(&self) -> bool {
        matches!(self.name, Name::Fixed(_)) || self.shape.traits().computed
    }

    /// Whether both are unopened and hold the same bytes.
    pub fn same_span(&self, other: &Self) -> bool {
        matches!((self.span(), other.span()), (Some(a), Some(b)) if a == b)
    }
}
