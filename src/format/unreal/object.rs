//! A property list with whatever follows it: the body of a save, or of a record within one.

use std::rc::Rc;

use super::{
    dialect::Dialect,
    entry,
    header::{import_part, is_part},
    list::List,
    schema::{Owner, Schema},
    structs::Sized,
    tag::END,
};
use crate::{
    bytes::{Code, Put, Reader, Result, Span, bail},
    codec::json::Json,
    format::salvage::{REST, import_rest, rest_node},
    tree::{
        Hint, Name, Node, Shape, ShapeRef, Value, Writer,
        shapes::{Blob, labelled},
    },
};

pub const TRAILER: &str = "$trailer";
/// After its properties an object says that it has no GUID.
pub const NO_GUID: &[u8] = &[0; 4];

pub struct Object {
    list: Rc<List>,
    content: ShapeRef,
    trailer: ShapeRef,
    /// What is taken to follow the list when there is no `$trailer`.
    usual_trailer: &'static [u8],
    /// Set for the outermost object of a save, which keeps what it can of a damaged list.
    owner: Option<Rc<Owner>>,
    /// Whether the bytes are only being tried as a list, so that an empty one proves nothing.
    is_trial: bool,
}

impl Object {
    /// An object within a save.
    pub fn inner(label: &str, schema: &Rc<Schema>) -> Self {
        let list = Rc::new(List::new(label, schema));
        Self {
            content: list.clone(),
            list,
            trailer: Blob::Rest.shape(),
            usual_trailer: NO_GUID,
            owner: None,
            is_trial: false,
        }
    }

    /// An outermost object, for a format that holds lists.
    pub fn new(label: &str, dialect: Dialect) -> Self {
        let owner = Rc::new(Owner::new(0));
        let schema = owner.shared().schema(dialect);
        Self {
            owner: Some(owner),
            ..Self::inner(label, &schema)
        }
    }

    /// An outermost list with nothing after it, in the same dialect as this one.
    pub fn bare(&self, label: &str) -> Self {
        Self {
            usual_trailer: &[],
            owner: self.owner.clone(),
            ..Self::inner(label, self.list.schema())
        }
    }

    pub fn of_save(schema: &Rc<Schema>, trailer: ShapeRef, owner: Option<Rc<Owner>>) -> Self {
        Self {
            trailer,
            owner,
            ..Self::inner("Save", schema)
        }
    }

    /// A byte array that turns out to hold properties.
    pub fn in_byte_array(schema: &Rc<Schema>) -> ShapeRef {
        let object = Self {
            is_trial: true,
            ..Self::inner("Properties", schema)
        };
        let sized = Rc::new(Sized(Rc::new(object)));
        labelled("Properties", Some(Hint::Bytes), sized)
    }

    pub fn skip_list(&self, reader: &mut Reader) -> Result<()> {
        self.list.skip(reader)
    }

    pub fn read_into(&self, span: &Span, nodes: &mut Vec<Node>) -> Result<()> {
        let mut reader = span.reader();
        if let Err(cause) = self.list.read_into(&mut reader, span, nodes) {
            if self.owner.is_none() || cause.code() == Code::Limit {
                return Err(cause);
            }
            nodes.push(rest_node(span.tail(reader.position()), cause));
            return Ok(());
        }
        if self.is_trial && nodes.is_empty() {
            bail!(Corrupt, "the bytes hold no property");
        }
        if reader.rest() != self.usual_trailer {
            let trailer = span.tail(reader.position());
            nodes.push(Node::stored(
                Name::Fixed(TRAILER),
                self.trailer.clone(),
                trailer,
            ));
        }
        Ok(())
    }

    pub fn import_entry(&self, json: Json) -> Result<Node> {
        if json.get("type").is_some() {
            return entry::import(json, None, self.list.schema());
        }
        if is_part(json, TRAILER) {
            return import_part(json, TRAILER, &self.trailer);
        }
        json.allow_keys(&["name", "type", "value"])?;
        if json.require("name")?.string()? != REST {
            bail!(InvalidValue, "the key \"type\" is missing");
        }
        import_rest(json)
    }
}

impl Shape for Object {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.content)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut nodes = Vec::new();
        self.read_into(span, &mut nodes)?;
        Ok(Value::Fields(nodes.into()))
    }

    /// A header among the children is its owner's to write.
    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let children = value.expect_children()?;
        out.nested(|out| {
            children.try_each(|node| match node.name {
                Name::Fixed(_) => Ok(()),
                _ => out.node(node),
            })
        })?;
        let part = |name| children.get(children.names().position(|own| *own == Name::Fixed(name))?);
        if let Some(rest) = part(REST) {
            return out.node(&rest);
        }
        out.put(END);
        match part(TRAILER) {
            Some(trailer) => out.node(&trailer),
            None => {
                out.put(self.usual_trailer);
                Ok(())
            }
        }
    }

    fn import(&self, json: Json) -> Result<Value> {
        self.settle(Value::import_entries(json, |json| self.import_entry(json))?)
    }
}
