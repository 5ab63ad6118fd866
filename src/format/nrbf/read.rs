//! From records to the tree. References mostly point forward, so all the records are read first,
//! and then linked from the root.

use std::{mem, rc::Rc};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    HEADER, ROOT_ID, collection,
    leaf::{Null, Primitive, Reference, Str},
    object::Object,
    record::*,
    types::{Storage, Types},
};
use crate::{
    bytes::{Reader, Result, Span, bail, error, limits},
    tree::{Children, Name, Node, ShapeRef, Value},
};

/// The whole tree is built on opening, and five bytes can stand for any number of nulls.
const MOST_VALUES: usize = 1 << 22;

/// A member or an element, before references are followed.
enum Raw {
    Leaf(Node),
    /// The first mention of an object, which is where the tree shows it.
    First(i32),
    Again(i32),
}

enum Record {
    Text(Node),
    Object {
        index: usize,
        is_inline: bool,
        content: Content,
    },
}

enum Content {
    Primitives(Children),
    Values(Vec<Raw>),
    /// Its values are in the tree.
    Taken,
}

struct Parser<'a> {
    span: &'a Span,
    types: Types,
    /// A class's place among the types, by the id of the object that came with it.
    classes: FxHashMap<i32, usize>,
    /// The same for arrays, by their heads less their lengths.
    arrays: FxHashMap<(u8, Vec<u8>), usize>,
    primitives: FxHashMap<(u8, bool), ShapeRef>,
    records: FxHashMap<i32, Record>,
    mentioned: FxHashSet<i32>,
    values: usize,
}

/// The root, the stream's types, and its length.
pub fn stream(span: &Span) -> Result<(Node, Rc<Types>, usize)> {
    let mut parser = Parser {
        span,
        types: Types::default(),
        classes: FxHashMap::default(),
        arrays: FxHashMap::default(),
        primitives: FxHashMap::default(),
        records: FxHashMap::default(),
        mentioned: FxHashSet::from_iter([ROOT_ID]),
        values: 0,
    };
    let mut reader = span.reader();
    reader.take(HEADER.len())?;
    while reader.rest().first() != Some(&END) {
        parser.record(&mut reader, false)?;
    }
    let mut linker = Linker {
        types: Rc::new(parser.types),
        records: parser.records,
    };
    let root = linker.node(Raw::First(ROOT_ID), 0)?;
    if linker.records.values().any(Record::has_values) {
        let why = "holds objects that nothing refers to, which saving would lose";
        bail!(Unsupported, "this BinaryFormatter stream {why}");
    }
    Ok((
        root,
        linker.types,
        reader.position() + 1 - span.range().start,
    ))
}

impl Record {
    fn has_values(&self) -> bool {
        match self {
            Self::Object { content, .. } => {
                !content.is_empty() && !matches!(content, Content::Taken)
            }
            Self::Text(_) => false,
        }
    }
}

impl Content {
    fn is_empty(&self) -> bool {
        match self {
            Self::Primitives(elements) => elements.is_empty(),
            Self::Values(values) => values.is_empty(),
            Self::Taken => false,
        }
    }
}

impl Parser<'_> {
    /// Reads a string, an object or an array, and gives its id.
    fn record(&mut self, reader: &mut Reader, is_inline: bool) -> Result<i32> {
        let start = reader.position();
        let (id, record) = if reader.rest().first() == Some(&STRING) {
            reader.u8()?;
            let id = reader.u32()? as i32;
            (id, Record::Text(self.leaf(reader, Str::shape(id))?))
        } else {
            let (id, index, count) = self.head(reader)?;
            if is_inline {
                self.mentioned.insert(id);
            }
            let content = reader.nested(|reader| self.content(reader, index, count))?;
            (
                id,
                Record::Object {
                    index,
                    is_inline,
                    content,
                },
            )
        };
        if self.records.insert(id, record).is_some() {
            return Err(error!(Corrupt, "two objects have the id {id}").at(start));
        }
        Ok(id)
    }

    /// Reads the head of an object or an array. Gives its id, its type, and its number of values.
    fn head(&mut self, reader: &mut Reader) -> Result<(i32, usize, usize)> {
        let start = reader.position();
        let libraries = self.types.read_libraries(reader)?;
        if libraries.is_empty() && reader.rest().first() == Some(&OBJECT) {
            reader.u8()?;
            let (id, class) = (reader.u32()? as i32, reader.u32()? as i32);
            let unknown = || error!(Corrupt, "no class has the id {class}").at(start);
            let index = *self.classes.get(&class).ok_or_else(unknown)?;
            return Ok((id, index, self.types.all[index].count()));
        }
        let is_after_library = !libraries.is_empty();
        let (id, ty) = self.types.read_head(reader, libraries, start)?;
        let (mut index, count) = (self.types.all.len(), ty.count());
        if let Some(at) = ty.length_at().filter(|_| !is_after_library) {
            let mut body = ty.body.clone();
            body[at..at + 4].fill(0);
            index = *self.arrays.entry((ty.record, body)).or_insert(index);
        }
        if matches!(ty.record, SYSTEM_CLASS | CLASS) {
            self.classes.insert(id, index);
        }
        if index == self.types.all.len() {
            self.types.all.push(ty);
        }
        Ok((id, index, count))
    }

    fn content(&mut self, reader: &mut Reader, index: usize, count: usize) -> Result<Content> {
        if let Some(primitive) = self.types.all[index].primitive() {
            let shape = self.primitive(primitive, false)?;
            return Children::read(&shape, count, reader, self.span).map(Content::Primitives);
        }
        self.values = self.values.saturating_add(count);
        if self.values > MOST_VALUES {
            bail!(
                Limit,
                "the stream has more than the limit of {MOST_VALUES} values"
            );
        }
        let mut values = Vec::new();
        while values.len() < count {
            match self.types.all[index].storage(values.len()) {
                Some(Storage::Bare(primitive)) => {
                    let shape = self.primitive(primitive, false)?;
                    values.push(Raw::Leaf(self.leaf(reader, shape)?));
                }
                _ => self.value(reader, &mut values, count)?,
            }
        }
        Ok(Content::Values(values))
    }

    /// Reads one record into `values`, which may hold `count` in all.
    fn value(&mut self, reader: &mut Reader, values: &mut Vec<Raw>, count: usize) -> Result<()> {
        let start = reader.position();
        let mut ahead = reader.clone();
        let record = ahead.u8()?;
        if !matches!(record, NULL | FEW_NULLS | MANY_NULLS | BOXED | REFERENCE) {
            values.push(Raw::First(self.record(reader, true)?));
            return Ok(());
        }
        *reader = ahead;
        let nulls = match record {
            NULL => 1,
            FEW_NULLS => reader.u8()?.into(),
            MANY_NULLS => reader.size()?,
            BOXED => {
                let shape = self.primitive(reader.u8()?, true)?;
                values.push(Raw::Leaf(self.leaf(reader, shape)?));
                return Ok(());
            }
            _ => {
                let id = reader.u32()? as i32;
                let is_first = self.mentioned.insert(id);
                values.push(if is_first {
                    Raw::First(id)
                } else {
                    Raw::Again(id)
                });
                return Ok(());
            }
        };
        if nulls > count - values.len() {
            return Err(error!(Corrupt, "a run of nulls passes the end of its array").at(start));
        }
        let [first, further] = [false, true].map(|continues_run| {
            Node::owned(Name::None, Rc::new(Null { continues_run }), Value::Null)
        });
        let run = [first].into_iter().chain(std::iter::repeat(further));
        values.extend(run.take(nulls).map(Raw::Leaf));
        Ok(())
    }

    fn primitive(&mut self, number: u8, is_boxed: bool) -> Result<ShapeRef> {
        if let Some(known) = self.primitives.get(&(number, is_boxed)) {
            return Ok(known.clone());
        }
        let shape = Primitive::shape(number, is_boxed)?;
        self.primitives.insert((number, is_boxed), shape.clone());
        Ok(shape)
    }

    fn leaf(&self, reader: &mut Reader, shape: ShapeRef) -> Result<Node> {
        let start = reader.position();
        shape.skip(reader)?;
        let bytes = self.span.cut(start..reader.position());
        Ok(Node::stored(Name::None, shape, bytes))
    }
}

struct Linker {
    types: Rc<Types>,
    records: FxHashMap<i32, Record>,
}

impl Linker {
    fn node(&mut self, raw: Raw, depth: usize) -> Result<Node> {
        limits::check_nesting(depth)?;
        let (id, is_first) = match raw {
            Raw::Leaf(node) => return Ok(node),
            Raw::First(id) => (id, true),
            Raw::Again(id) => (id, false),
        };
        let (index, is_inline, content) = match self.records.get_mut(&id) {
            Some(Record::Text(node)) => return Ok(node.clone()),
            Some(Record::Object {
                index,
                is_inline,
                content,
            }) => (*index, *is_inline, content),
            None => bail!(Corrupt, "no object has the id {id}"),
        };
        let content = if content.is_empty() {
            Content::Values(Vec::new())
        } else if is_first {
            mem::replace(content, Content::Taken)
        } else {
            Content::Taken
        };
        let types = self.types.clone();
        let object = Object {
            types,
            index,
            id,
            is_inline,
        };
        let value = match content {
            Content::Primitives(elements) => Value::Items(elements),
            Content::Values(values) => {
                let children = values.into_iter().map(|raw| self.node(raw, depth + 1));
                object.value(children.collect::<Result<_>>()?)?
            }
            Content::Taken => {
                let value = Reference(id).value();
                return Ok(Node::owned(Name::None, Rc::new(Reference(id)), value));
            }
        };
        collection::fold(Node::owned(Name::None, Rc::new(object), value))
    }
}
