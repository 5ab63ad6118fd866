//! [`Node`]: a name, a shape, and either a span of the payload or an edited, decoded value.

use std::rc::Rc;

use super::{ShapeRef, Value, overwritten::Overwritten, route::Route};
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

/// A value of a save: still its bytes, or decoded because it or something below it was edited.
#[derive(Clone)]
pub struct Node {
    pub name: Name,
    pub shape: ShapeRef,
    pub(super) body: Body,
}

#[derive(Clone)]
pub(super) enum Body {
    /// With a route, if an array that a lens decodes may lie here or below.
    Stored(Span, Option<Rc<Route>>),
    Owned(Value),
    Overwritten(Overwritten),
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
        Self::routed(name, shape, span, None)
    }

    #[inline]
    pub(super) fn routed(
        name: Name,
        shape: ShapeRef,
        span: Span,
        route: Option<Rc<Route>>,
    ) -> Self {
        Self {
            name,
            shape,
            body: Body::Stored(span, route),
        }
    }

    pub(super) fn has_route(&self) -> bool {
        matches!(self.body, Body::Stored(_, Some(_)))
    }

    pub(super) fn with_route(&self, route: Option<Rc<Route>>) -> Self {
        let mut node = self.clone();
        if let Body::Stored(_, own) = &mut node.body {
            *own = route;
        }
        node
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
        match &self.body {
            Body::Stored(span, _) => Some(span),
            _ => None,
        }
    }

    /// This node with another value of the same shape.
    pub fn with_value(&self, value: Value) -> Result<Self> {
        Ok(Self::owned(self.name.clone(), self.open()?.shape, value))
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

    /// Opens the node for the length of a call, which spares a walk over a whole save its clones.
    #[inline]
    pub fn peek<T>(&self, visit: impl FnOnce(&ShapeRef, &Value) -> Result<T>) -> Result<T> {
        let mut found = None;
        let value = match &self.body {
            Body::Owned(value) => return visit(&self.shape, value),
            Body::Stored(span, None) => self.shape.resolve(span, &mut found)?,
            Body::Stored(_, Some(route)) => route.resolve(self, &mut found)?,
            Body::Overwritten(bytes) => bytes.value(),
        };
        visit(found.as_ref().unwrap_or(&self.shape), &value)
    }

    /// Whether the format needs this node, so that it cannot be removed.
    pub fn is_required(&self) -> bool {
        matches!(self.name, Name::Fixed(_)) || self.shape.traits().computed
    }

    /// Whether one is a plain clone of the other, so that no edit lies between them.
    pub fn is_shared_with(&self, other: &Self) -> bool {
        if !Rc::ptr_eq(&self.shape, &other.shape) {
            return false;
        }
        match (&self.body, &other.body) {
            (Body::Stored(own, _), Body::Stored(other, _)) => std::ptr::eq(&**own, &**other),
            (Body::Owned(own), Body::Owned(other)) => match (own.children(), other.children()) {
                (Some(own), Some(other)) => own.is_shared_with(other),
                _ => own.same_leaf(other),
            },
            (Body::Overwritten(own), Body::Overwritten(other)) => own.is_shared_with(other),
            _ => false,
        }
    }

    /// Whether this is an element with children, and a plain clone of `previous`.
    #[inline]
    pub(super) fn repeats(&self, previous: &Self) -> bool {
        matches!(self.name, Name::None)
            && matches!(self.body, Body::Owned(Value::Fields(_) | Value::Items(_)))
            && self.is_shared_with(previous)
    }

    /// Whether both are unopened and hold the same bytes.
    pub fn same_span(&self, other: &Self) -> bool {
        matches!((self.span(), other.span()), (Some(a), Some(b)) if a == b)
    }
}
