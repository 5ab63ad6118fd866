//! A node in its place: with its parent, its path, and the ways to its children.

use std::{cell::OnceCell, ops::Range, rc::Rc};

use super::{
    Children, Hint, Name, Names, Node, Opened, Plain, Value, Writer, join,
    keys::{KEY_MARK, Keyed},
    lookup::name_fingerprint,
    operation::Trail,
};
use crate::bytes::{Error, Result, bail, error, limits};

/// How many names an error lists in place of the one that is not there.
const LISTED_NAMES: usize = 8;

/// A node that knows its way back to the root, and is opened at most once.
#[derive(Clone)]
pub struct Place(Rc<Link>);

struct Link {
    node: Node,
    opened: OnceCell<Result<Opened>>,
    path: OnceCell<String>,
    parent: Option<(Place, usize)>,
    depth: usize,
    names: Rc<Names>,
}

impl Place {
    pub(super) fn new_root(node: Node, names: Rc<Names>) -> Self {
        Self(Rc::new(Link {
            node,
            opened: OnceCell::new(),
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
        for (parent, index) in self.outwards().filter_map(Place::parent) {
            let value = &parent.opened()?.value;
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

    /// The parent, and this node's index in it.
    pub fn parent(&self) -> Option<(&Place, usize)> {
        self.0
            .parent
            .as_ref()
            .map(|(parent, index)| (parent, *index))
    }

    /// Whether this was reached through `parent` itself, and not only by the same path.
    pub fn is_child_of(&self, parent: &Place) -> bool {
        self.parent()
            .is_some_and(|(own, _)| Rc::ptr_eq(&own.0, &parent.0))
    }

    /// For an element of a list, the struct that has the list.
    pub fn owner(&self) -> Option<&Place> {
        Some(self.parent()?.0.parent()?.0)
    }

    pub fn opened(&self) -> Result<&Opened> {
        let open = || limits::check_nesting(self.0.depth).and_then(|()| self.0.node.open());
        self.0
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

    pub(super) fn trail(&self) -> Trail {
        let steps = self.outwards().filter_map(Place::parent);
        let mut trail: Trail = steps.map(|(_, index)| index as u32).collect();
        trail.reverse();
        trail
    }

    pub fn child(&self, index: usize) -> Option<Place> {
        Some(self.adopt(index, self.children()?.get(index)?, None))
    }

    /// The place of a child that the caller already holds, and perhaps has opened.
    pub(super) fn adopt(&self, index: usize, node: Node, opened: Option<Opened>) -> Place {
        let opened = match opened {
            Some(opened) => OnceCell::from(Ok(opened)),
            None => OnceCell::new(),
        };
        let (parent, names) = (Some((self.clone(), index)), self.0.names.clone());
        Place(Rc::new(Link {
            node,
            opened,
            path: OnceCell::new(),
            parent,
            depth: self.0.depth + 1,
            names,
        }))
    }

    pub fn iter(&self) -> impl Iterator<Item = Place> + use<> {
        let parent = self.clone();
        (0..self.len()).filter_map(move |index| parent.child(index))
    }

    /// The named child that an unescaped step means.
    pub fn field(&self, step: &str) -> Option<Place> {
        match &self.opened().ok()?.value {
            Value::Fields(children) => self.child(self.names().find(children, step)?),
            _ => None,
        }
    }

    /// The child that one unescaped step leads to. In a map, a step that is no index is a key.
    pub fn find(&self, step: &str) -> Result<Place> {
        let Opened { shape, value } = self.opened()?;
        match value {
            Value::Fields(fields) => self.field(step).ok_or_else(|| self.no_such_field(fields)),
            Value::Items(elements) => self.find_element(elements, step),
            _ => bail!(NotFound, "this {} has nothing below it", shape.label()),
        }
    }

    fn no_such_field(&self, fields: &Children) -> Error {
        let known: Vec<_> = self.names().steps(fields).take(LISTED_NAMES).collect();
        let more = if fields.len() > known.len() {
            ", …"
        } else {
            ""
        };
        let known = known.join(", ");
        error!(NotFound, "nothing has this name; here are: {known}{more}")
    }

    fn find_element(&self, elements: &Children, step: &str) -> Result<Place> {
        let index = step.parse().ok();
        if let Some(element) = index.and_then(|index| self.child(index)) {
            return Ok(element);
        }
        let entry = match self.hint() {
            Some(Hint::Map) => Keyed::Map.find_step(elements, step),
            Some(Hint::Set) if step.starts_with(KEY_MARK) => Keyed::Set.find(elements, &step[1..]),
            _ => None,
        };
        let count = elements.len();
        match entry.and_then(|entry| self.child(entry)) {
            Some(_) if index.is_some() => bail!(
                NotFound,
                "there is no such position among the {count}; for the key, write {KEY_MARK}{step}"
            ),
            Some(entry) if self.hint() == Some(Hint::Map) => entry.find("value"),
            Some(member) => Ok(member),
            None => bail!(NotFound, "there is no such element among the {count}"),
        }
    }

    /// The place at a relative path of plain steps, if there is one.
    pub fn at(&self, path: &str) -> Option<Place> {
        let mut place = self.clone();
        for step in path.split('/') {
            place = match place.field(step) {
                Some(field) => field,
                None if place.is_list() => place.child(step.parse().ok()?)?,
                None => return None,
            };
        }
        Some(place)
    }

    /// The children of the place at a relative path.
    pub fn each(&self, path: &str) -> impl Iterator<Item = Place> + use<> {
        self.at(path).into_iter().flat_map(|place| place.iter())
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
