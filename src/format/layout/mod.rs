//! Layouts that a lens declares, which give byte arrays their children. `docs/layouts.md` has the
//! format, `game/lens/layout.rs` reads it, and `tree/view.rs` finds the arrays.
//!
//! | Module | Job |
//! |---|---|
//! | `build` | Makes shapes of the declarations, within the limits |
//! | `record`, `run` | A layout's shape; lists, bytes and text |
//! | `number`, `letters` | Numbers in either byte order, and BCD; alphabets |

mod build;
mod letters;
mod number;
mod record;
mod run;

use std::{
    cell::{Cell, RefCell},
    ops::RangeInclusive,
    rc::Rc,
};

pub use letters::{Alphabet, Letters};
pub use number::{Bcd, Number, split_order};
pub use run::{Content, Length, Run};
use rustc_hash::FxHashMap;

use self::build::Builder;
use super::{
    FormatRow,
    unreal::{List, Schema},
};
use crate::{
    bytes::{Result, Span, limits},
    tree::{Attempt, Children, Decoded, Decoder, Holder, Node, Opened, ShapeRef, Writer},
};

/// Bytes that a format lets a layout decode.
pub struct ByteArray {
    pub bytes: Span,
    pub holder: Holder,
    /// What reads the property lists among them.
    pub schema: Option<Rc<Schema>>,
}

impl ByteArray {
    /// A blob or an undecoded value, which must keep its length.
    pub fn of_blob(node: &Node) -> Option<Self> {
        let (bytes, holder) = Holder::of_blob(node.open().ok()?)?;
        Some(Self {
            bytes,
            holder,
            schema: None,
        })
    }
}

pub struct Layout {
    pub name: String,
    pub fields: Vec<Declared>,
    /// How many times it has fitted an array since this was last taken.
    pub fitted: Cell<usize>,
}

/// One field of a layout.
pub struct Declared {
    pub name: Option<&'static str>,
    pub ty: FieldType,
    /// Makes it a list.
    pub count: Option<Length>,
    /// Its offset from the layout's start.
    pub at: Option<usize>,
    /// The bytes that it must have.
    pub is: Option<Span>,
    /// Its type, if it holds the length of a later field.
    pub counter: Option<Number>,
    pub versions: RangeInclusive<usize>,
}

pub enum FieldType {
    /// With its size, unless that varies.
    Leaf(ShapeRef, Option<usize>),
    /// Bytes, or text.
    Bytes(Content, Length),
    Properties,
    Layout(usize),
}

/// One generation of a game's layouts.
#[derive(Default)]
pub struct Version {
    pub name: String,
    /// The siblings that an array of this version has, each with bytes that it holds.
    pub beside: Vec<(String, Vec<u8>)>,
}

impl Version {
    fn is_possible(&self, siblings: Option<&Children>) -> bool {
        self.beside.iter().all(|(name, mark)| {
            let has_name =
                |found: Option<&str>| found.is_some_and(|it| it.eq_ignore_ascii_case(name));
            let sibling = siblings.and_then(|siblings| {
                siblings.get(siblings.names().position(|it| has_name(it.as_str()))?)
            });
            let holds_mark = |bytes: &[u8]| memchr::memmem::find(bytes, mark).is_some();
            sibling.is_some_and(|sibling| match sibling.span() {
                Some(bytes) => holds_mark(bytes),
                None => Writer::collect(|out| out.node(&sibling)).is_ok_and(|it| holds_mark(&it)),
            })
        })
    }
}

/// All the layouts of one lens.
pub struct Layouts {
    pub all: Rc<[Layout]>,
    /// The oldest first. There is at least one.
    versions: Vec<Version>,
    /// By version, and by the address of the schema, which the builder keeps alive.
    builders: RefCell<FxHashMap<(usize, Option<*const Schema>), Builder>>,
}

impl Layouts {
    /// Refuses a layout that cannot be read, or that passes a limit, in any version.
    pub fn new(all: Vec<Layout>, versions: Vec<Version>) -> Result<Self> {
        let all: Rc<[Layout]> = all.into();
        for version in 0..versions.len() {
            let mut builder = Builder::new(&all, version, None);
            for (index, layout) in all.iter().enumerate() {
                (builder.shape(index)).map_err(|error| error.inside(&layout.name))?;
            }
        }
        Ok(Self {
            all,
            versions,
            builders: RefCell::default(),
        })
    }

    fn shape(
        &self,
        layout: usize,
        version: usize,
        schema: Option<&Rc<Schema>>,
    ) -> Result<ShapeRef> {
        let mut builders = self.builders.borrow_mut();
        let list = || schema.map(|schema| List::new("Properties", schema));
        let builder = builders.entry((version, schema.map(Rc::as_ptr)));
        (builder.or_insert_with(|| Builder::new(&self.all, version, list()))).shape(layout)
    }
}

/// The layouts to try on the arrays at one path.
pub struct Choice {
    pub layouts: Rc<Layouts>,
    pub tried: Vec<usize>,
    pub format: &'static FormatRow,
    /// How many arrays nothing has fitted since this was last taken.
    pub misfits: Rc<Cell<usize>>,
}

impl Decoder for Choice {
    fn decode(&self, attempt: &mut Attempt) -> Option<Opened> {
        let array = (self.format.byte_array)(attempt.array)?;
        attempt.has_bytes = !array.bytes.is_empty();
        for (index, version) in self.layouts.versions.iter().enumerate().rev() {
            if !version.is_possible(attempt.siblings) {
                continue;
            }
            for &layout in &self.tried {
                if attempt.trials == limits::LAYOUT_TRIALS {
                    return None;
                }
                attempt.trials += 1;
                let shape = self.layouts.shape(layout, index, array.schema.as_ref());
                if let Ok(decoded) = Decoded::open(&array.holder, &shape.ok()?, &array.bytes) {
                    let fitted = &self.layouts.all[layout].fitted;
                    fitted.set(fitted.get().wrapping_add(1));
                    return Some(decoded);
                }
            }
        }
        None
    }

    fn note_misfit(&self) {
        self.misfits.set(self.misfits.get().wrapping_add(1));
    }
}
