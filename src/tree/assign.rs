//! Deserialises plain JSON into an existing node, which supplies the types that JSON lacks.
//!
//! An object sets the fields that it names and leaves the others. That would be wrong for the
//! elements of an array that is set whole: one that has moved would take on what its predecessor
//! had. So there an object must name every field, and is laid over a sibling that has just those.

use std::cell::Cell;

use super::{Children, Hint, Names, Node, Opened, ShapeRef, Text, Value};
use crate::{
    bytes::{Result, bail, error, limits},
    codec::json::{Json, Kind},
};

/// How many siblings an inserted element is tried on before it simply starts as the last.
const SIBLINGS_FOR_AN_INSERT: usize = 64;
/// How many misfits one edit may meet in all. It bounds the work that hostile JSON can cause.
const MOST_MISFITS: usize = 1 << 20;

/// The node with `json` as its value, or `None` if that changes nothing.
pub fn assign(node: &Node, json: Json, names: &Names) -> Result<Option<Node>> {
    Assigner::new(names, &Cell::new(0)).node(node, json)
}

/// An element that was made by laying JSON over another.
pub struct NewItem {
    pub node: Node,
    pub template: Node,
}

/// An element to join `siblings`. Plain JSON cannot describe a new struct, so it starts as a
/// sibling with just the fields that `json` names, or else as the last.
pub fn new_item(
    parent: &ShapeRef,
    siblings: &Children,
    json: Json,
    names: &Names,
) -> Result<NewItem> {
    if let Some(node) = parent.item_from(siblings, json) {
        let node = node?;
        return Ok(NewItem {
            template: node.clone(),
            node,
        });
    }
    let misfits = Cell::new(0);
    let assigner = Assigner::new(names, &misfits);
    let last_first = (0..siblings.len()).rev().take(SIBLINGS_FOR_AN_INSERT);
    if json.kind() == Kind::Object
        && let Some(fit) = assigner.whole().fit(siblings, last_first, json)
    {
        return Ok(fit.item);
    }
    let template = match siblings.get(siblings.len().wrapping_sub(1)) {
        Some(sibling) => sibling,
        None => parent.new_item(siblings)?,
    };
    let node = assigner.node(&template, json)?;
    Ok(NewItem {
        node: node.unwrap_or_else(|| template.clone()),
        template,
    })
}

#[derive(Clone, Copy)]
struct Assigner<'a> {
    names: &'a Names,
    depth: usize,
    /// Whether an object must name every field.
    is_whole: bool,
    misfits: &'a Cell<usize>,
}

impl<'a> Assigner<'a> {
    fn new(names: &'a Names, misfits: &'a Cell<usize>) -> Self {
        Self {
            names,
            depth: 0,
            is_whole: false,
            misfits,
        }
    }

    fn whole(self) -> Self {
        Self {
            is_whole: true,
            ..self
        }
    }

    fn node(self, node: &Node, json: Json) -> Result<Option<Node>> {
        limits::check_nesting(self.depth)?;
        let below = Self {
            depth: self.depth + 1,
            ..self
        };
        let Opened { shape, value: old } = node.open()?;
        if let Some(retyped) = shape.retyped(json) {
            let mut retyped = retyped?;
            retyped.name = node.name.clone();
            return Ok(Some(retyped));
        }
        if let Some(packed) = json.get("packed")
            && shape.stored_bytes(&old).is_some()
            && let Some(opened) = shape.with_bytes(&Value::import_bytes(packed)?)
        {
            let Opened { shape, value } = opened?;
            return Ok(Some(Node::owned(node.name.clone(), shape, value)));
        }
        let new = match (&old, json.kind()) {
            (Value::Fields(children), Kind::Object) => below.fields(&shape, children, json)?,
            (Value::Items(children), Kind::Array) => below.whole().items(&shape, children, json)?,
            _ => Some(import_leaf(&shape, &old, json)?),
        };
        let Some(new) = new.filter(|new| !new.same_leaf(&old)) else {
            return Ok(None);
        };
        check_is_settable(&shape)?;
        let settled = shape.settle(new)?;
        Ok(Some(Node::owned(node.name.clone(), shape, settled)))
    }

    fn fields(self, shape: &ShapeRef, old: &Children, json: Json) -> Result<Option<Value>> {
        json.refuse_repeated_keys()?;
        if shape.traits().hint == Some(Hint::Enum) && json.members()?.count() < old.len() {
            bail!(
                InvalidValue,
                "this enum stores a number and a name, which change together; set both"
            );
        }
        if self.is_whole && shape.traits().resizable {
            self.check_names_all(old, json)?;
        }
        let mut children = old.clone();
        for (key, member) in json.members()? {
            let key = key.string()?;
            let index = self.names.find(&children, &key);
            let Some((index, child)) = index.zip(index.and_then(|index| children.get(index)))
            else {
                return Err(error!(NotFound, "nothing has this name").inside(&key));
            };
            let edited = self.node(&child, member);
            if let Some(child) = edited.map_err(|error| error.inside(&key))? {
                // Settled at once, because this field may decide which others exist.
                let fields = Value::Fields(children.splice(index..index + 1, Some(child)));
                children = shape.settle(fields)?.expect_children()?.clone();
            }
        }
        if self.is_whole {
            self.check_names_all(&children, json)?;
        }
        if children.is_shared_with(old) {
            return Ok(None);
        }
        Ok(Some(Value::Fields(children)))
    }

    fn check_names_all(self, fields: &Children, json: Json) -> Result<()> {
        if json.members()?.count() >= fields.len() {
            return Ok(());
        }
        for (field, step) in fields.iter().zip(self.names.steps(fields)) {
            if !field.shape.traits().computed && json.get(&step).is_none() {
                bail!(
                    InvalidValue,
                    "\"{step}\" is missing, and no element here is without it; an array is set \
                     whole, so give every field, or set the element by its own path"
                );
            }
        }
        Ok(())
    }

    fn items(self, shape: &ShapeRef, old: &Children, json: Json) -> Result<Option<Value>> {
        let count = json.items()?.count();
        if !shape.traits().resizable {
            check_length(old, count)?;
        }
        let mut is_changed = count != old.len();
        let mut nodes = Vec::with_capacity(count);
        let mut next = 0;
        for (index, item) in json.items()?.enumerate() {
            let element = self
                .element(shape, old, Search { index, next }, item)
                .map_err(|error| error.inside(&index.to_string()))?;
            if let Some(source) = element.moved_from {
                next = source + 1;
            }
            is_changed |= element.is_changed;
            nodes.push(element.node);
        }
        if !is_changed {
            return Ok(None);
        }
        Ok(Some(Value::Items(nodes.into())))
    }

    /// One element of an array that is set whole.
    fn element(self, shape: &ShapeRef, old: &Children, at: Search, json: Json) -> Result<Element> {
        let in_place = old.get(at.index);
        if in_place.is_none()
            && let Some(node) = shape.item_from(old, json)
        {
            return Ok(Element::new(node?, None));
        }
        let template = match in_place.or_else(|| old.get(old.len().wrapping_sub(1))) {
            Some(element) => element,
            None => shape.new_item(old)?,
        };
        let misfit = match self.node(&template, json) {
            Ok(Some(edited)) => return Ok(Element::new(edited, None)),
            Ok(None) => {
                return Ok(Element {
                    node: template,
                    is_changed: false,
                    moved_from: None,
                });
            }
            Err(error) if !shape.traits().resizable || old.plain_width().is_some() => {
                return Err(error);
            }
            Err(error) => error,
        };
        if let Some(node) = shape.item_from(old, json) {
            return Ok(Element::new(node?, None));
        }
        let others = (at.next..old.len()).chain(0..at.next);
        match self.fit(old, others.filter(|&other| other != at.index), json) {
            Some(fit) => Ok(Element::new(fit.item.node, Some(fit.index))),
            None => Err(misfit),
        }
    }

    /// The first of `candidates` among `siblings` that `json` can be laid over.
    fn fit(
        self,
        siblings: &Children,
        candidates: impl Iterator<Item = usize>,
        json: Json,
    ) -> Option<Fit> {
        for index in candidates {
            let template = siblings.get(index)?;
            if let Ok(edited) = self.node(&template, json) {
                let node = edited.unwrap_or_else(|| template.clone());
                return Some(Fit {
                    index,
                    item: NewItem { node, template },
                });
            }
            self.misfits.set(self.misfits.get() + 1);
            if self.misfits.get() > MOST_MISFITS {
                break;
            }
        }
        None
    }
}

/// Where to look for the sibling that an element is laid over.
#[derive(Clone, Copy)]
struct Search {
    /// The element's own index, which is tried first.
    index: usize,
    /// Where to go on. Elements that have moved mostly did so together.
    next: usize,
}

struct Fit {
    index: usize,
    item: NewItem,
}

struct Element {
    node: Node,
    is_changed: bool,
    moved_from: Option<usize>,
}

impl Element {
    fn new(node: Node, moved_from: Option<usize>) -> Self {
        Self {
            node,
            is_changed: true,
            moved_from,
        }
    }
}

fn import_leaf(shape: &ShapeRef, old: &Value, json: Json) -> Result<Value> {
    match old {
        Value::Undecoded(..) => Value::import_raw(json).unwrap_or_else(|| {
            bail!(
                InvalidValue,
                "this value was not decoded, so it only takes bytes: {{\"raw\": base64}}"
            )
        }),
        Value::Fields(_)
            if json.kind() != Kind::Array && shape.traits().hint != Some(Hint::Text) =>
        {
            Err(json.mismatch("an object"))
        }
        _ => qualify(shape, old, shape.import(json)?),
    }
}

pub fn check_is_settable(shape: &ShapeRef) -> Result<()> {
    if shape.traits().computed {
        bail!(
            ReadOnly,
            "this value is worked out when the save is written"
        );
    }
    Ok(())
}

pub fn check_length(old: &Children, count: usize) -> Result<()> {
    if count != old.len() {
        bail!(
            InvalidValue,
            "this array always has {} elements, not {count}",
            old.len()
        );
    }
    Ok(())
}

/// Lets `Hero` stand for `EStanding::Hero` where the old value shows the prefix, and refuses the
/// member of another enum.
fn qualify(shape: &ShapeRef, old: &Value, new: Value) -> Result<Value> {
    let (Some(Hint::Enum), Value::Text(old), Value::Text(given)) = (shape.traits().hint, old, &new)
    else {
        return Ok(new);
    };
    let (old, given) = (old.as_str(), given.as_str());
    match (old.split_once("::"), given.split_once("::")) {
        (Some((prefix, _)), None) => Ok(Value::Text(Text::new(format!("{prefix}::{given}")))),
        (Some((prefix, _)), Some((other, _))) if !other.eq_ignore_ascii_case(prefix) => {
            bail!(InvalidValue, "expected a member of {prefix}, found {given}")
        }
        _ => Ok(new.clone()),
    }
}
