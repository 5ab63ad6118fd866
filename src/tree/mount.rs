//! Other files in a save's tree, so that one draft and one history span them all.
//!
//! They are the last child of the root. The root's own shape never sees that child.
//!
//! ```text
//! /$files/<the name that it came with>/name    its name now; setting it renames the file
//! /$files/<the name that it came with>/data    its root
//! ```

use std::rc::Rc;

use super::{
    ChangeRoot, Children, Exporter, Name, Node, Place, Shape, ShapeRef, Text, Value, Writer,
    shapes::{Field, Record},
};
use crate::{
    bytes::{Put, Result, bail},
    codec::json::Json,
};

pub const FILES: &str = "$files";
pub const NAME: &str = "name";
pub const DATA: &str = "data";

/// A root without its attached files, and those.
pub fn split(root: &Node) -> (Node, Option<Node>) {
    if let Some(WithFiles(own_shape)) = root.shape.downcast()
        && let Ok(opened) = root.open()
    {
        let (own, files) = split_value(&opened.value);
        return (Node::owned(Name::None, own_shape.clone(), own), files);
    }
    (root.clone(), None)
}

/// `root` with `change` made to its own part.
pub fn map_own(root: &Node, change: &ChangeRoot) -> Result<Node> {
    match split(root) {
        (own, Some(files)) => join(&change(&own)?, files),
        (own, None) => change(&own),
    }
}

/// `root` with one more file, whose root is `data`.
pub fn add(root: &Node, name: &str, data: &Node) -> Result<Node> {
    let (own, files) = split(root);
    let mut entries = Vec::new();
    if let Some(files) = files {
        entries.extend(files.open()?.value.expect_children()?.iter());
    }
    entries.push(entry(name, data));
    let shape = Record::shape("files", None, Vec::new());
    let files = Node::owned(Name::Fixed(FILES), shape, Value::Fields(entries.into()));
    join(&own, files)
}

/// The present name and the root of each attached file, in the order in which they came.
pub fn files(root: &Place) -> Vec<(String, Place)> {
    let mut files = Vec::new();
    if root.node().shape.downcast::<WithFiles>().is_some() {
        for entry in root.each(FILES) {
            files.extend(entry.text(NAME).zip(entry.field(DATA)));
        }
    }
    files
}

pub fn is_in_attached_file(place: &Place) -> bool {
    (place.outwards()).any(|place| place.node().name == Name::Fixed(FILES))
}

fn entry(name: &str, data: &Node) -> Node {
    let name_shape: ShapeRef = Rc::new(FileName);
    let fields = vec![
        Field::new(NAME, name_shape.clone()),
        Field::new(DATA, data.shape.clone()),
    ];
    let name_node = Node::owned(Name::Fixed(NAME), name_shape, Value::Text(Text::new(name)));
    let mut data = data.clone();
    data.name = Name::Fixed(DATA);
    Node::owned(
        Name::Text(name.into()),
        Record::shape("file", None, fields),
        Value::Fields(vec![name_node, data].into()),
    )
}

fn join(own: &Node, files: Node) -> Result<Node> {
    let own = own.open()?;
    if !matches!(&own.value, Value::Fields(children) if children.named(FILES).is_none()) {
        bail!(Unsupported, "this kind of save takes no other files");
    }
    let value = join_value(&own.value, Some(files))?;
    Ok(Node::owned(
        Name::None,
        Rc::new(WithFiles(own.shape)),
        value,
    ))
}

fn split_children(children: &Children) -> (Children, Option<Node>) {
    let is_files = |name: &Name| *name == Name::Fixed(FILES);
    match children.names().position(is_files) {
        Some(at) => (children.splice(at..at + 1, None), children.get(at)),
        None => (children.clone(), None),
    }
}

fn split_value(value: &Value) -> (Value, Option<Node>) {
    let Some(children) = value.children() else {
        return (value.clone(), None);
    };
    let (own, files) = split_children(children);
    (value.with_children(own), files)
}

fn join_value(own: &Value, files: Option<Node>) -> Result<Value> {
    let children = own.expect_children()?;
    let end = children.len();
    Ok(own.with_children(children.splice(end..end, files)))
}

/// The shape of a root that has files, around its own.
struct WithFiles(ShapeRef);

impl Shape for WithFiles {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.0)
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        self.0.write(&split_value(value).0, out)
    }

    fn export(&self, value: &Value, document: &mut Exporter) -> Result<()> {
        self.0.export(&split_value(value).0, document)
    }

    fn new_field(&self, siblings: &Children, name: &str, entry: Json) -> Result<Node> {
        self.0.new_field(&split_children(siblings).0, name, entry)
    }

    fn check_change(&self, old: &Value, new: &Value) -> Result<()> {
        (self.0).check_change(&split_value(old).0, &split_value(new).0)
    }

    fn settle(&self, value: Value) -> Result<Value> {
        let (own, files) = split_value(&value);
        join_value(&self.0.settle(own)?, files)
    }
}

struct FileName;

impl Shape for FileName {
    fn label(&self) -> String {
        "file name".into()
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.put(value.expect_text()?.as_str().as_bytes());
        Ok(())
    }

    fn import(&self, json: Json) -> Result<Value> {
        Ok(Value::Text(Text::new(json.string()?)))
    }
}
