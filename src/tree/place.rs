//! [`Place`], a cursor into the tree: a node with its parent and its path. `resolve.rs` has the
//! methods that follow a path from it.

use std::{
    cell::{OnceCell, RefCell},
    ops::Range,
    rc::Rc,
};

use super::{
    Children, Hint, Name, Names, Node, Opened, Plain, Value, Writer, embedded::may_hold_json, join,
    lookup::name_fingerprint, node::Body, operation::IndexPath,
};
use crate::bytes::{Error, Result, bail, limits};

/// A smaller child is quick to decode again.
const CACHED_BYTES: usize = 256;
/// How many decoded children one place keeps.
const CACHED_CHILDREN: usize = 8;

/// A node that knows its way back to the root, and is opened at most once.
#[derive(Clone)]
pub struct Place(Rc<Link>);

/// The children of a place, or none. Games iterate over these in many places, and a chain of
/// adapters would be compiled anew for each.
pub struct Places {
    parent: Option<Place>,
    indexes: Range<usize>,
}

impl Places {
    #[inline(never)]
    pub(super) fn below(parent: Option<Place>) -> Self {
        let indexes = 0..parent.as_ref().map_or(0, Place::len);
        Self { parent, indexes }
    }
}

impl Iterator for Places {
    type Item = Place;

    #[inline(never)]
    fn next(&mut self) -> Option<Place> {
        let parent = self.parent.as_ref()?;
        self.indexes.find_map(|index| parent.child(index))
    }
}

struct Link {
    node: Node,
    decoded: Rc<Decoded>,
    path: OnceCell<String>,
    parent: Option<(Place, usize)>,
    depth: usize,
    names: Rc<Names>,
}

/// What has been decoded of a node. It does not refer to the parent, so the parent can keep it.
#[derive(Default)]
struct Decoded {
    opened: OnceCell<Result<Opened>>,
    /// The large children that paths last led through, by index, with the latest last. Opening a
    /// large array costs a scan, which the next path into it must not repeat.
    children: RefCell<Vec<(usize, Rc<Decoded>)>>,
    /// The JSON within a string.
    embedded: OnceCell<Option<(Node, Rc<Decoded>)>>,
}

impl Place {
    pub(super) fn new_root(node: Node, names: Rc<Names>) -> Self {
        Self(Rc::new(Link {
            node,
            decoded: Rc::default(),
            path: OnceCell::new(),
            parent: None,
            depth: 0,
            names,
        }))
    }

    /// This place with another node in it. Its parent does not know of that node.
    pub(super) fn with_node(&self, node: Node) -> Self {
        match self.parent() {
            Some((parent, index)) => parent.adopt(index, node, None),
            None => Self::new_root(node, self.0.names.clone()),
        }
    }

    /// The root with `node` here. It passes no guard, so it is for showing and never for writing.
    pub fn root_with(&self, mut node: Node) -> Result<Node> {
        if self.bit_range().is_some() || self.as_byte_field().is_some() {
            bail!(Unsupported, "this goes only with the value that holds it");
        }
        for (parent, index) in self.outwards().filter_map(Place::parent) {
            let value = &parent.opened()?.value;
            if value.children().is_none() {
                node = parent.node().with_embedded(&node)?;
                continue;
            }
            let children = value
                .expect_children()?
                .splice(index..index + 1, Some(node));
            node = parent.node().with_value(value.with_children(children))?;
        }
        Ok(node)
    }

    pub fn node(&self) -> &Node {
        &self.0.node
    }

    pub fn names(&self) -> &Names {
        &self.0.names
    }

    pub(super) fn shared_names(&self) -> &Rc<Names> {
        &self.0.names
    }

    /// The parent, and this node's index in it.
    pub fn parent(&self) -> Option<(&Place, usize)> {
        self.0
            .parent
            .as_ref()
            .map(|(parent, index)| (parent, *index))
    }

    /// For an element of a list, the struct that has the list.
    pub fn owner(&self) -> Option<&Place> {
        Some(self.parent()?.0.parent()?.0)
    }

    pub fn opened(&self) -> Result<&Opened> {
        let open = || limits::check_nesting(self.0.depth).and_then(|()| self.0.node.open());
        self.0
            .decoded
            .opened
            .get_or_init(open)
            .as_ref()
            .map_err(Error::clone)
    }

    pub fn children(&self) -> Option<&Children> {
        self.opened().ok()?.value.children()
    }

    pub fn len(&self) -> usize {
        self.children().map(Children::len).unwrap_or_default()
    }

    pub fn hint(&self) -> Option<Hint> {
        self.opened().ok()?.shape.traits().hint
    }

    /// Whether the children go by position.
    pub fn is_list(&self) -> bool {
        self.opened()
            .is_ok_and(|opened| matches!(opened.value, Value::Items(_)))
    }

    /// Whether this node goes by its position.
    pub fn is_element(&self) -> bool {
        self.node().name == Name::None
    }

    /// The children, if there may be more or fewer of them.
    pub(super) fn resizable_children(&self) -> Result<&Children> {
        let Opened { shape, value } = self.opened()?;
        match value.children() {
            Some(children) if shape.traits().resizable => Ok(children),
            _ => bail!(
                Unsupported,
                "nothing can be added to or removed from this {}",
                shape.label()
            ),
        }
    }

    /// This place and all above it, up to the root.
    pub fn outwards(&self) -> impl Iterator<Item = &Place> {
        std::iter::successors(Some(self), |place| Some(place.parent()?.0))
    }

    pub(super) fn index_path(&self) -> IndexPath {
        let steps = self.outwards().filter_map(Place::parent);
        let mut indexes: IndexPath = steps.map(|(_, index)| index as u32).collect();
        indexes.reverse();
        indexes
    }

    pub fn child(&self, index: usize) -> Option<Place> {
        Some(self.adopt(index, self.children()?.get(index)?, None))
    }

    /// [`Place::child`] for a step of a path, which is likely to be taken again.
    pub(super) fn enter(&self, index: usize) -> Option<Place> {
        let node = self.children()?.get(index)?;
        let is_large = match &node.body {
            Body::Stored(span, _) => span.len() >= CACHED_BYTES,
            Body::Owned(Value::Text(text)) => text.utf8.len() >= CACHED_BYTES,
            Body::Owned(value) => value.children().is_some(),
            Body::Overwritten(_) => false,
        };
        if !is_large {
            return Some(self.adopt(index, node, None));
        }
        let mut cached = self.0.decoded.children.borrow_mut();
        let decoded = match cached.iter().position(|(known, _)| *known == index) {
            Some(position) => cached.remove(position).1,
            None => Rc::default(),
        };
        if cached.len() == CACHED_CHILDREN {
            cached.remove(0);
        }
        cached.push((index, decoded.clone()));
        Some(self.link(index, node, decoded))
    }

    /// The `$json` of a string that holds a JSON object or array.
    pub fn embedded(&self) -> Option<Place> {
        if !may_hold_json(&self.opened().ok()?.value) {
            return None;
        }
        let read = || Some((self.node().embedded()?, Rc::default()));
        let (node, decoded) = self.0.decoded.embedded.get_or_init(read).clone()?;
        Some(self.link(0, node, decoded))
    }

    /// The place of a child that the caller already holds, and perhaps has opened.
    pub(super) fn adopt(&self, index: usize, node: Node, opened: Option<Opened>) -> Place {
        let mut decoded = Decoded::default();
        if let Some(opened) = opened {
            decoded.opened = OnceCell::from(Ok(opened));
        }
        self.link(index, node, Rc::new(decoded))
    }

    fn link(&self, index: usize, node: Node, decoded: Rc<Decoded>) -> Place {
        Place(Rc::new(Link {
            node,
            decoded,
            path: OnceCell::new(),
            parent: Some((self.clone(), index)),
            depth: self.0.depth + 1,
            names: self.0.names.clone(),
        }))
    }

    pub fn iter(&self) -> Places {
        Places::below(Some(self.clone()))
    }

    /// The child with this name. An exact match goes before one in another case.
    pub fn field(&self, step: &str) -> Option<Place> {
        match &self.opened().ok()?.value {
            Value::Fields(children) => self.enter(self.names().find(children, step)?),
            _ => None,
        }
    }

    pub fn plain(&self) -> Option<Plain> {
        self.names().plain(&self.opened().ok()?.value)
    }

    pub fn number(&self, path: &str) -> Option<f64> {
        self.at(path)?.plain()?.number()
    }

    pub fn is_true(&self, path: &str) -> bool {
        self.at(path).and_then(|place| place.plain()) == Some(Plain::Bool(true))
    }

    pub fn text(&self, path: &str) -> Option<String> {
        self.at(path)?
            .wording()
            .plain()
            .map(|plain| plain.to_string())
    }

    /// For localised text, the string that a reader sees. For anything else, the place itself.
    pub fn wording(&self) -> Place {
        if self.hint() == Some(Hint::Text) {
            for name in ["source", "text", "pattern"] {
                if let Some(inner) = self.field(name) {
                    return inner.wording();
                }
            }
        }
        self.clone()
    }

    pub fn step(&self) -> String {
        let Some((parent, index)) = self.parent() else {
            return String::new();
        };
        let name = &self.node().name;
        if *name == Name::None {
            return index.to_string();
        }
        if let Some(range) = self.bit_range() {
            return range.to_string();
        }
        if let Some(field) = self.as_byte_field() {
            return field.to_string();
        }
        let is_same = |other: &Name| {
            other == name || (name.as_str().is_some() && other.as_str() == name.as_str())
        };
        let namesakes = match parent.children() {
            Some(siblings) => siblings.find_names(name_fingerprint(name), is_same),
            None => Vec::new(),
        };
        let earlier = namesakes.partition_point(|&other| other < index);
        self.names().step(name, earlier + 1)
    }

    pub fn path(&self) -> String {
        self.0
            .path
            .get_or_init(|| {
                self.parent()
                    .map(|(parent, _)| join(&parent.path(), &self.step()))
                    .unwrap_or_default()
            })
            .clone()
    }

    /// Where an unedited node lies in the payload.
    pub fn range(&self) -> Option<Range<usize>> {
        if let Some(field) = self.as_byte_field() {
            let start = self.parent()?.0.raw_start()? + field.offset;
            return Some(start..start + field.length);
        }
        self.node().span()?.payload_range()
    }

    /// The content of a blob, an array or undecoded bytes; the encoding of anything else.
    pub fn bytes(&self) -> Result<Vec<u8>> {
        let Opened { shape, value } = self.opened()?;
        if let Some(bytes) = shape.stored_bytes(value) {
            return bytes;
        }
        match value {
            Value::Bytes(bytes) | Value::Undecoded(bytes, _) => Ok(bytes.to_vec()),
            Value::Items(children) => Writer::collect(|out| out.children(children)),
            _ => Writer::collect(|out| out.named_node(self.node())),
        }
    }
}
