//! Shapes that several formats are built from.

mod array;
mod blob;
mod number;
mod record;
mod scalar;

use std::rc::Rc;

pub use array::Array;
pub use blob::Blob;
pub use number::{exact_float, import_double, import_integer, spell_float};
pub use record::{Field, Record};
pub use scalar::{Scalar, Symbol};

use super::{Hint, Shape, ShapeRef, Traits};

/// `content` under a format's own name for it.
pub fn labelled(label: impl Into<String>, hint: Option<Hint>, content: ShapeRef) -> ShapeRef {
    let traits = Traits {
        hint: hint.or(content.traits().hint),
        ..content.traits()
    };
    Rc::new(Labelled {
        label: label.into(),
        traits,
        content,
    })
}

/// `content`, with a value that the writer works out.
pub fn computed(content: ShapeRef) -> ShapeRef {
    Rc::new(Labelled {
        label: content.label(),
        traits: Traits {
            computed: true,
            ..content.traits()
        },
        content,
    })
}

struct Labelled {
    label: String,
    traits: Traits,
    content: ShapeRef,
}

impl Shape for Labelled {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn label(&self) -> String {
        self.label.clone()
    }

    fn traits(&self) -> Traits {
        self.traits
    }

    fn width(&self) -> Option<usize> {
        self.content.width()
    }
}
