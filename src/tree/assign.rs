//! Lays a plain JSON value over a node, which supplies the types that plain JSON lacks.

use super::{Children, Hint, Names, Node, Opened, ShapeRef, Text, Value};
use crate::{
    bytes::{Result, bail, error, limits},
    codec::json::{Json, Kind},
};

/// The node with `json` as its value, or `None` if that changes nothing. An object sets the fields
/// that it names and leaves the others.
pub fn assign(node: &Node, json: Json, names: &Names) -> Result<Option<Node>> {
    Assigner { names, depth: 0 }.node(node, json)
}

/// An element to join `siblings`. Plain JSON cannot describe a new struct, so one starts as the last.
pub fn new_item(parent: &ShapeRef, siblings: &Children, json: Json, names: &Names) -> Result<Node> {
    Assigner { names, depth: 0 }.new_item(parent, siblings, json)
}

#[derive(Clone, Copy)]
struct Assigner<'a> {
    names: &'a Names,
    depth: usize,
}

impl Assigner<'_> {
    fn node(self, node: &Node, json: Json) -> Result<Option<Node>> {
        limits::check_nesting(self.depth)?;
        let below = Self {
            depth: self.depth + 1,
            ..self
        };
        let Opened { shape, value: old } = node.open()?;
        let new = match (&old, json.kind()) {
            (Value::Fields(children), Kind::Object) => below.fields(&shape, children, json)?,
            (Value::Items(children), Kind::Array) => below.items(&shape, children, json)?,
            (Value::Undecoded(..), _) => Some(Value::import_raw(json).unwrap_or_else(|| {
                bail!(
                    InvalidValue,
                    "this value was not decoded, so it only takes bytes: {{\"raw\": base64}}"
                )
            })?),
            (Value::Fields(_), kind)
                if kind != Kind::Array && shape.traits().hint != Some(Hint::Text) =>
            {
                return Err(json.mismatch("an object"));
            }
            _ => Some(qualify(&shape, &old, shape.import(json)?)),
        };
        let Some(new) = new.filter(|new| !new.same_leaf(&old)) else {
            return Ok(None);
        };
        if shape.traits().computed {
            bail!(
                ReadOnly,
                "this value is worked out when the save is written"
            );
        }
        if let (Value::Items(old), Value::Items(new), false) =
            (&old, &new, shape.traits().resizable)
        {
            check_length(old, new.len())?;
        }
        let settled = shape.settle(new)?;
        Ok(Some(Node::owned(node.name.clone(), shape, settled)))
    }

    fn fields(self, shape: &ShapeRef, children: &Children, json: Json) -> Result<Option<Value>> {
        let mut edited: Option<Value> = None;
        for (key, member) in json.members()? {
            let children = edited
                .as_ref()
                .and_then(Value::children)
                .unwrap_or(children);
            let key = key.string()?;
            let found = self
                .names
                .find(children, &key)
                .and_then(|index| Some((index, children.get(index)?)));
            let (index, child) =
                found.ok_or_else(|| error!(NotFound, "nothing has this name").inside(&key))?;
            if let Some(child) = self
                .node(&child, member)
                .map_err(|error| error.inside(&key))?
            {
                // Settled at once, because this field may decide which others exist.
                edited = Some(shape.settle(Value::Fields(
                    children.splice(index..index + 1, Some(child)),
                ))?);
            }
        }
        Ok(edited)
    }

    fn items(self, shape: &ShapeRef, children: &Children, json: Json) -> Result<Option<Value>> {
        let count = json.items()?.count();
        if !shape.traits().resizable {
            check_length(children, count)?;
        }
        let mut changed = count != children.len();
        let mut old = children.iter();
        let nodes = json.map_items(|item| match old.next() {
            Some(child) => Ok(self
                .node(&child, item)?
                .inspect(|_| changed = true)
                .unwrap_or(child)),
            None => self.new_item(shape, children, item),
        })?;
        Ok(changed.then(|| Value::Items(nodes.into())))
    }

    fn new_item(self, parent: &ShapeRef, siblings: &Children, json: Json) -> Result<Node> {
        let last = siblings.get(siblings.len().wrapping_sub(1));
        let template = last.map_or_else(|| parent.new_item(siblings), Ok)?;
        Ok(self.node(&template, json)?.unwrap_or(template))
    }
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

/// Lets `Hero` stand for `EStanding::Hero` where the old value shows the prefix.
fn qualify(shape: &ShapeRef, old: &Value, new: Value) -> Value {
    let (Some(Hint::Enum), Value::Text(old), Value::Text(given)) = (shape.traits().hint, old, &new)
    else {
        return new;
    };
    match (old.as_str().split_once("::"), given.as_str()) {
        (Some((prefix, _)), bare) if !bare.contains("::") => {
            Value::Text(Text::new(format!("{prefix}::{bare}")))
        }
        _ => new.clone(),
    }
}
