//! From the tree to records, in the order that .NET and Mono write them: the root, and then each
//! object in the order in which it was first named.
//!
//! A node keeps its id. A copy of it, or a shared string that was edited, gets a new one. A class
//! is described by its first object, and a library comes before the first record that needs it.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    HEADER,
    collection::unfold,
    leaf::{Null, Primitive, Reference, Str},
    object::Object,
    record::*,
    types::{Storage, Types},
};
use crate::{
    bytes::{Put, Result, bail, error, limits},
    tree::{Children, Node, Opened, Value, Writer},
};

/// The ids in a tree.
#[derive(Default)]
pub struct Ids {
    greatest: u32,
    objects: FxHashSet<i32>,
    references: Vec<i32>,
}

impl Ids {
    /// Fails if a reference has lost its object.
    pub fn of(root: &Node) -> Result<Self> {
        let mut ids = Self::default();
        ids.gather(root, 0)?;
        match ids.references.iter().find(|id| !ids.objects.contains(id)) {
            Some(id) => bail!(
                InvalidValue,
                "the object #{id} cannot go, since the save refers to it elsewhere too; remove \
                 those references first"
            ),
            None => Ok(ids),
        }
    }

    pub fn has_references(&self) -> bool {
        !self.references.is_empty()
    }

    fn gather(&mut self, node: &Node, depth: usize) -> Result<()> {
        limits::check_nesting(depth)?;
        if let Some(text) = node.shape.downcast::<Str>() {
            self.greatest = self.greatest.max(text.id.unsigned_abs());
        } else if let Some(Reference(id)) = node.shape.downcast() {
            self.references.push(*id);
        } else if node.span().is_none()
            && let Opened { shape, value } = unfold(node)?
            && let Some(object) = shape.downcast::<Object>()
        {
            self.greatest = self.greatest.max(object.id.unsigned_abs());
            self.objects.insert(object.id);
            if object.ty().primitive().is_none() {
                let children = value.expect_children()?;
                children.try_each(|child| self.gather(child, depth + 1))?;
            }
        }
        Ok(())
    }
}

struct Encoder<'a> {
    types: &'a Types,
    greatest_id: u32,
    /// The ids that are given out, each with its content if others may share it.
    ids: FxHashMap<i32, Option<Vec<u8>>>,
    /// The id of the object that described each class.
    classes: FxHashMap<usize, i32>,
    libraries: FxHashSet<u32>,
    waiting: VecDeque<(i32, Opened)>,
}

pub fn stream(root: &Node, types: &Types, out: &mut Writer) -> Result<()> {
    // Libraries take their ids from the same count.
    let greatest_library = types.libraries.keys().copied().max().unwrap_or(0);
    let mut encoder = Encoder {
        types,
        greatest_id: Ids::of(root)?.greatest.max(greatest_library),
        ids: FxHashMap::default(),
        classes: FxHashMap::default(),
        libraries: FxHashSet::default(),
        waiting: VecDeque::new(),
    };
    out.put(HEADER);
    let root = unfold(root)?;
    let (id, _) = encoder.id_for(&root)?;
    encoder.waiting.push_back((id, root));
    while let Some((id, opened)) = encoder.waiting.pop_front() {
        encoder.record(id, &opened, out)?;
    }
    out.put(&[END]);
    Ok(())
}

fn put_id(record: u8, id: i32, out: &mut Writer) {
    out.put(&[record]);
    out.put(&id.to_le_bytes());
}

fn put_nulls(count: usize, out: &mut Writer) {
    match count {
        0 => {}
        1 => out.put(&[NULL]),
        2..=255 => out.put(&[FEW_NULLS, count as u8]),
        _ => put_id(MANY_NULLS, count as i32, out),
    }
}

impl Encoder<'_> {
    /// The id of a string, an object or an array, and whether its record is still to be written.
    fn id_for(&mut self, Opened { shape, value }: &Opened) -> Result<(i32, bool)> {
        let (id, content) = match (shape.downcast::<Str>(), shape.downcast::<Object>()) {
            (Some(text), _) => (
                text.id,
                Some(Writer::collect(|out| shape.write(value, out))?),
            ),
            (_, Some(object)) => {
                let is_shareable = object.id > 0 && value.expect_children()?.is_empty();
                (object.id, is_shareable.then(Vec::new))
            }
            _ => return Err(Value::wrong_kind()),
        };
        match self.ids.get(&id) {
            None if id != 0 => {
                self.ids.insert(id, content);
                Ok((id, true))
            }
            Some(shared) if content.is_some() && *shared == content => Ok((id, false)),
            _ => {
                self.greatest_id = self.greatest_id.saturating_add(1);
                let new = i32::try_from(self.greatest_id);
                let new = new.map_err(|_| error!(Limit, "the stream has no ids left"))?;
                // A struct's id is negative.
                Ok((if id < 0 { -new } else { new }, true))
            }
        }
    }

    fn record(
        &mut self,
        id: i32,
        Opened { shape, value }: &Opened,
        out: &mut Writer,
    ) -> Result<()> {
        let Some(object) = shape.downcast::<Object>() else {
            put_id(STRING, id, out);
            return shape.write(value, out);
        };
        let (ty, children) = (object.ty(), value.expect_children()?);
        if let Some(class) = self.classes.get(&object.index) {
            put_id(OBJECT, id, out);
            out.put(&class.to_le_bytes());
        } else {
            for library in &ty.libraries {
                if self.libraries.insert(*library) {
                    out.put(
                        self.types
                            .libraries
                            .get(library)
                            .ok_or_else(Value::wrong_kind)?,
                    );
                }
            }
            put_id(ty.record, id, out);
            let start = out.position();
            out.put(&ty.body);
            if let Some(at) = ty.length_at() {
                out.patch_u32(start + at, children.len());
            }
            if matches!(ty.record, SYSTEM_CLASS | CLASS) {
                self.classes.insert(object.index, id);
            }
        }
        match ty.primitive() {
            Some(_) => out.children(children),
            None => out.nested(|out| self.values(object, children, out)),
        }
    }

    fn values(&mut self, object: &Object, children: &Children, out: &mut Writer) -> Result<()> {
        let mut nulls = 0;
        for (index, child) in children.iter().enumerate() {
            let primitive = child.shape.downcast::<Primitive>();
            let bare = primitive
                .filter(|it| !it.is_boxed)
                .map(|it| Storage::Bare(it.number));
            if bare
                != object
                    .ty()
                    .storage(index)
                    .filter(|storage| matches!(storage, Storage::Bare(_)))
            {
                return Err(Value::wrong_kind());
            }
            let null = child.shape.downcast::<Null>();
            if !null.is_some_and(|null| null.continues_run) {
                put_nulls(std::mem::take(&mut nulls), out);
            }
            match primitive {
                _ if null.is_some() => nulls += 1,
                Some(primitive) => {
                    if primitive.is_boxed {
                        out.put(&[BOXED, primitive.number]);
                    }
                    out.node(&child)?;
                }
                None => self.value(&child, out)?,
            }
        }
        put_nulls(nulls, out);
        Ok(())
    }

    /// Writes a string, an object or a reference in the place where it is used.
    fn value(&mut self, node: &Node, out: &mut Writer) -> Result<()> {
        if let Some(Reference(id)) = node.shape.downcast() {
            put_id(REFERENCE, *id, out);
            return Ok(());
        }
        let opened = unfold(node)?;
        let (id, is_unwritten) = self.id_for(&opened)?;
        let object = opened.shape.downcast::<Object>();
        if is_unwritten && object.is_none_or(|object| object.is_inline) {
            return self.record(id, &opened, out);
        }
        put_id(REFERENCE, id, out);
        if is_unwritten {
            self.waiting.push_back((id, opened));
        }
        Ok(())
    }
}
