//! Values whose type the save leaves open. Their size shows their width and not their meaning, so
//! they are marked as guesses, and the user may choose another reading.

use std::rc::Rc;

use super::{
    dialect::Dialect,
    guid::Guid,
    layout::Layout,
    outline::marked,
    property::Property,
    string::Str,
    structs::{self, XYZW},
    type_name::TypeName,
};
use crate::{
    bytes::{Result, Span},
    tree::{
        Name, Node, ShapeRef, Traits, Value, Writer,
        shapes::{Record, Scalar, Scalar::*, labelled},
    },
};

/// What the id of a layout ends in that reads the same bytes as other numbers.
const AS_INTS: &str = " as ints";
const AS_FLOATS: &str = " as floats";
/// How many elements are looked at to judge a reading.
const SAMPLE: usize = 64;
/// Floats that a game would keep. Small integers read as floats are far below this, and negative
/// ones are NaN.
const USUAL_FLOATS: std::ops::Range<f64> = 1e-20..1e20;
/// An integer that is such a float when it is read as one was probably meant as one.
const EVERYDAY_FLOATS: std::ops::Range<f32> = 1e-3..1e7;

pub fn guessed(id: &str, shape: ShapeRef) -> Layout {
    let traits = Traits {
        guessed: true,
        ..shape.traits()
    };
    Layout {
        is_guess: true,
        ..Layout::unnamed(id, marked(shape, traits))
    }
}

fn numbers(id: &str, meaning: &str, scalar: Scalar, count: usize) -> Layout {
    let label = format!("{} bytes, perhaps {meaning}", count * scalar.size());
    guessed(id, Record::vector(label, scalar, &XYZW[..count]))
}

fn guid() -> Layout {
    guessed(
        "guid",
        labelled("16 bytes, perhaps a Guid", None, Rc::new(Guid)),
    )
}

/// What an element of no named type may be, if not a property list or a string.
pub fn of_any_type() -> Vec<Layout> {
    let number = |id, label, scalar: Scalar| guessed(id, labelled(label, None, scalar.shape()));
    vec![
        number("i32", "4 bytes, perhaps an Int", I32),
        guid(),
        number("i64", "8 bytes, perhaps an Int64", I64),
        number("u8", "1 byte", U8),
        number("i32 as floats", "4 bytes, perhaps a Float", F32),
    ]
}

/// What an unnamed struct may be, if not a property list. Other readings of the same widths come
/// last, so that they are taken only where the first is not plausible.
pub fn of_structs(dialect: &Dialect) -> Vec<Layout> {
    let ints = |id| numbers(id, "an IntVector", I32, 3);
    let floats = |id| numbers(id, "a Vector", F32, 3);
    let [twelve, other_twelve] = if dialect.wide_reals {
        [ints("12 bytes"), floats("12 bytes as floats")]
    } else {
        [floats("12 bytes"), ints("12 bytes as ints")]
    };
    let soft_path = structs::soft_paths(dialect).swap_remove(0).shape;
    vec![
        guid(),
        twelve,
        numbers("24 bytes", "a Vector", F64, 3),
        numbers("8 bytes", "an IntPoint", I32, 2),
        guessed("4 bytes", labelled("4 bytes", None, U32.shape())),
        numbers("32 bytes", "a Quat", F64, 4),
        guessed("soft path", soft_path),
        guessed("tags", structs::tag_container()),
        other_twelve,
        numbers("24 bytes as ints", "an Int64Vector", I64, 3),
        numbers("8 bytes as floats", "a Vector2D", F32, 2),
        numbers("guid as floats", "a Quat or a colour", F32, 4),
        numbers("guid as ints", "an IntVector4", I32, 4),
    ]
}

/// What a game's own struct may be, if not a property list. Some write a set of flags as its names.
pub fn one_string(ty: &TypeName) -> Layout {
    let label = format!("{}, perhaps a string", ty.label());
    guessed("one string", labelled(label, None, Str::Terminated.shape()))
}

/// Whether a layout only reads the bytes of an earlier one as other numbers.
pub fn is_second_reading(layout: &Layout) -> bool {
    layout.id.ends_with(AS_INTS) || layout.id.ends_with(AS_FLOATS)
}

/// Whether a layout guesses at numbers, which a second reading could make more sense of.
#[inline]
pub fn has_twin(layout: &Layout) -> bool {
    layout.is_guess && (layout.id.contains("bytes") || layout.id.contains("i32"))
}

/// Whether two layouts divide the bytes in the same way.
pub fn are_twins(a: &Layout, b: &Layout) -> bool {
    let stem = |layout: &Layout| layout.id.replace(AS_INTS, "").replace(AS_FLOATS, "");
    stem(a) == stem(b)
}

/// Whether the guessed numbers near the start of a value look as a game's numbers do.
pub fn is_plausible(value: &Value) -> bool {
    is_plausible_below(value, false, 0)
}

fn is_plausible_below(value: &Value, is_guessed: bool, depth: usize) -> bool {
    /// A map, its entry, a struct and its numbers.
    const DEEPEST: usize = 3;
    let is_usual = |number: f64| number == 0.0 || USUAL_FLOATS.contains(&number.abs());
    match value {
        Value::Float(number) if is_guessed => is_usual((*number).into()),
        Value::Double(number) if is_guessed => is_usual(*number),
        Value::Int(number) if is_guessed => {
            !EVERYDAY_FLOATS.contains(&f32::from_bits(*number as u32).abs())
        }
        Value::Items(children) | Value::Fields(children) if depth < DEEPEST => {
            let is_fit = |child: Node| {
                let is_guessed = is_guessed || child.shape.traits().guessed;
                // A property says its own type, and opening it could be much work.
                let is_property = matches!(child.name, Name::Text(_));
                is_property
                    || child
                        .open()
                        .is_ok_and(|child| is_plausible_below(&child.value, is_guessed, depth + 1))
            };
            children.iter().take(SAMPLE).all(is_fit)
        }
        _ => true,
    }
}

/// A property as one of its layouts reads it.
pub struct Reading {
    pub layout: String,
    pub node: Node,
    pub is_current: bool,
}

/// Every layout that fits the bytes of a property whose type the save leaves open.
pub fn readings(node: &Node) -> Result<Vec<Reading>> {
    let opened = node.open()?;
    let Some(current) = opened.shape.downcast::<Property>() else {
        return Ok(Vec::new());
    };
    if !current.layout.is_unnamed {
        return Ok(Vec::new());
    }
    let bytes = Writer::collect(|out| current.layout.shape.write(&opened.value, out))?;
    let bytes = Span::from(bytes);
    let mut readings = Vec::new();
    for candidate in current.other_candidates().iter() {
        if let Ok(value) = candidate.layout.shape.read(&bytes) {
            readings.push(Reading {
                layout: candidate.layout.id.clone(),
                is_current: candidate.layout.id == current.layout.id,
                node: Node::owned(node.name.clone(), candidate.clone(), value),
            });
        }
    }
    Ok(readings)
}
