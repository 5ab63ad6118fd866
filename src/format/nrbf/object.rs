//! Objects and arrays, and any value's entry in the JSON document.

use std::rc::Rc;

use super::{
    collection,
    leaf::{self, Primitive, Str},
    types::{Storage, Structure, Type, Types},
};
use crate::{
    bytes::{Result, bail, limits},
    codec::json::Json,
    tree::{
        Children, Exporter, Hint, Name, Node, Shape, ShapeRef, Traits, Value, Writer, shapes::Array,
    },
};

const BYTE: u8 = 2;
const KEYS: &[&str] = &[
    "type", "name", "value", "id", "class", "inline", "boxed", "run", "types",
];

/// The shape of one object or array.
pub struct Object {
    pub types: Rc<Types>,
    /// Its type's place among `types`.
    pub index: usize,
    pub id: i32,
    /// Whether its record lies where it is used, as a struct's does.
    pub is_inline: bool,
}

impl Object {
    pub fn ty(&self) -> &Type {
        &self.types.all[self.index]
    }

    /// Its value, from children that need not have their names yet.
    pub fn value(&self, mut children: Vec<Node>) -> Result<Value> {
        let ty = self.ty();
        if ty.length_at().is_none() && children.len() != ty.count() {
            bail!(InvalidValue, "a {} has {} values", ty.label(), ty.count());
        }
        let Structure::Class(members) = &ty.structure else {
            return Ok(Value::Items(children.into()));
        };
        for (child, (name, _)) in children.iter_mut().zip(members) {
            if child.name.as_str().is_some_and(|given| given != &**name) {
                bail!(InvalidValue, "expected the member {name} in its place");
            }
            child.name = Name::Text(name.clone());
        }
        Ok(Value::Fields(children.into()))
    }

    fn import_at(&self, json: Json, depth: usize) -> Result<Value> {
        if let Some(primitive) = self.ty().primitive() {
            return Array::of(Primitive::shape(primitive, false)?).import(json);
        }
        self.value(json.map_items(|entry| import_entry(entry, &self.types, depth + 1))?)
    }
}

/// A node from its entry in the document.
pub fn import_entry(entry: Json, types: &Rc<Types>, depth: usize) -> Result<Node> {
    limits::check_nesting(depth)?;
    entry.allow_keys(KEYS)?;
    let name = entry.option::<String>("name")?;
    let name = name.map_or(Name::None, |name| Name::Text(name.into()));
    let json = entry.require("value")?;
    let Some(index) = entry.option::<usize>("class")? else {
        let shape = leaf::import_shape(entry)?;
        let value = shape.import(json)?;
        return Ok(Node::owned(name, shape, value));
    };
    if index >= types.all.len() {
        bail!(InvalidValue, "this save has no class {index}");
    }
    let object = Object {
        types: types.clone(),
        index,
        id: leaf::import_id(entry)?,
        is_inline: entry.option("inline")?.unwrap_or(false),
    };
    // The number means another class in another save.
    if entry.require("type")?.string()? != object.label() {
        bail!(
            InvalidValue,
            "this save's class {index} is {}",
            object.label()
        );
    }
    let value = object.import_at(json, depth)?;
    collection::fold(Node::owned(name, Rc::new(object), value))
}

impl Shape for Object {
    fn label(&self) -> String {
        self.ty().label()
    }

    fn traits(&self) -> Traits {
        Traits {
            hint: (self.ty().primitive() == Some(BYTE)).then_some(Hint::Bytes),
            resizable: self.ty().length_at().is_some(),
            ..Traits::default()
        }
    }

    /// Only the values, with no ids, so that equal keys have equal bytes.
    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.children(value.expect_children()?)
    }

    fn describe(&self, name: &Name, document: &mut Exporter) {
        leaf::describe(self, name, document);
        document.serde_key("class", &self.index);
        document.serde_key("id", &self.id);
        if self.is_inline {
            document.serde_key("inline", &true);
        }
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        match self.ty().primitive() {
            Some(_) => document.value(value),
            None => document.entries(value.expect_children()?),
        }
    }

    fn import(&self, json: Json) -> Result<Value> {
        self.import_at(json, 0)
    }

    /// An object has no blank value, so a new one is a copy of the last.
    fn new_item(&self, siblings: &Children) -> Result<Node> {
        let shape: ShapeRef = match (self.ty().storage(0), siblings.len().checked_sub(1)) {
            (Some(Storage::Bare(primitive)), _) => Primitive::shape(primitive, false)?,
            (Some(Storage::Text), _) => Str::shape(0),
            (_, Some(last)) => return siblings.get(last).ok_or_else(Value::wrong_kind),
            _ => bail!(
                Unsupported,
                "this list is empty, so nothing shows what belongs in it"
            ),
        };
        let value = shape.blank()?;
        Ok(Node::owned(Name::None, shape, value))
    }
}
