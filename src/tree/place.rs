//! Paths, and the nodes that they lead to.

use std::{
    cell::{OnceCell, RefCell},
    ops::Range,
    rc::Rc,
};

use rustc_hash::FxHashMap;

use super::{Children, Hint, Name, Names, Node, Opened, Plain, Value, lookup::name_fingerprint};
use crate::bytes::{Error, Result, bail, error, limits};

/// Enough for every open branch of a view, and few enough to hold little memory.
const REMEMBERED_PATHS: usize = 512;

/// One state of a save.
pub struct Tree {
    root: Place,
    /// Opening a large array costs a scan, which paging through it must not repeat.
    recent: RefCell<FxHashMap<String, Place>>,
}

impl Tree {
    pub fn new(root: Node, names: Rc<Names>) -> Self {
        let root = Place(Rc::new(Link {
            node: root,
            opened: OnceCell::new(),
            path: OnceCell::new(),
            parent: None,
            depth: 0,
            names,
        }));
        Self {
            root,
            recent: RefCell::default(),
        }
    }

    pub fn root(&self) -> &Place {
        &self.root
    }

    pub fn with_root(&self, root: Node) -> Self {
        Self::new(root, self.root.0.names.clone())
    }

    /// Follows a JSON Pointer. `/` alone is taken for the root.
    pub fn resolve(&self, path: &str) -> Result<Place> {
        if !path.is_empty() && !path.starts_with('/') {
            return Err(
                error!(NotFound, "a path starts with / and a named field with @").below(path),
            );
        }
        let mut recent = self.recent.borrow_mut();
        if recent.len() > REMEMBERED_PATHS {
            recent.clear();
        }
        let (mut place, mut end) = (self.root.clone(), 0);
        for step in path.split('/').skip(1) {
            end += 1 + step.len();
            if let Some(known) = recent.get(&path[..end]) {
                place = known.clone();
                continue;
            }
            place = match place.find(&unescape(step)) {
                Err(_) if path == "/" => break,
                found => found.map_err(|error| error.below(&path[..end]))?,
            };
            recent.insert(path[..end].into(), place.clone());
        }
        Ok(place)
    }

    /// The parent that `path` names, and the last step, which need not exist.
    pub fn resolve_parent(&self, path: &str) -> Result<(Place, String)> {
        let Some((parent, step)) = path.rsplit_once('/') else {
            return Err(error!(NotFound, "the path must name a child, as in /list/0").below(path));
        };
        Ok((self.resolve(parent)?, unescape(step)))
    }
}

/// `path` with one more step.
pub fn join(path: &str, step: &str) -> String {
    format!("{path}/{}", step.replace('~', "~0").replace('/', "~1"))
}

fn unescape(step: &str) -> String {
    step.replace("~1", "/").replace("~0", "~")
}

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
        self.children().map_or(0, Children::len)
    }

    pub fn child(&self, index: usize) -> Option<Place> {
        Some(self.adopt(index, self.children()?.get(index)?, None))
    }

    /// The place of a child that the caller already holds, and perhaps has opened.
    pub(super) fn adopt(&self, index: usize, node: Node, opened: Option<Opened>) -> Place {
        let opened = opened.map_or_else(OnceCell::new, |opened| Ok(opened).into());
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

    /// The child that one unescaped step leads to. In a map, a step that is no index is a key.
    pub fn find(&self, step: &str) -> Result<Place> {
        let Opened { shape, value } = self.opened()?;
        match value {
            Value::Fields(children) => self
                .names()
                .find(children, step)
                .and_then(|index| self.child(index))
                .ok_or_else(|| {
                    let known: Vec<_> = self.names().steps(children).take(8).collect();
                    let more = if children.len() > known.len() {
                        ", …"
                    } else {
                        ""
                    };
                    error!(
                        NotFound,
                        "nothing has this name; here are: {}{more}",
                        known.join(", ")
                    )
                }),
            Value::Items(children) => {
                let by_key = || {
                    self.iter()
                        .find(|entry| entry.text("key").as_deref() == Some(step))?
                        .at("value")
                };
                let found = match step.parse() {
                    Ok(index) => self.child(index),
                    Err(_) => (shape.traits().hint == Some(Hint::Map))
                        .then(by_key)
                        .flatten(),
                };
                found.ok_or_else(|| {
                    error!(
                        NotFound,
                        "there is no such element among the {}",
                        children.len()
                    )
                })
            }
            _ => bail!(NotFound, "this {} has nothing below it", shape.label()),
        }
    }

    /// The place at a relative path of plain steps, if there is one.
    pub fn at(&self, path: &str) -> Option<Place> {
        path.split('/').try_fold(self.clone(), |place, step| {
            match &place.opened().ok()?.value {
                Value::Fields(children) => place.child(self.names().find(children, step)?),
                _ => place.child(step.parse().ok()?),
            }
        })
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
        let is_text = self
            .opened()
            .is_ok_and(|opened| opened.shape.traits().hint == Some(Hint::Text));
        let inner = || {
            ["source", "text", "pattern"]
                .into_iter()
                .find_map(|name| self.at(name))
        };
        is_text
            .then(inner)
            .flatten()
            .map_or_else(|| self.clone(), |inner| inner.wording())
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

    /// The content of a blob, of a packed array, or of undecoded bytes; the encoding of anything else.
    pub fn bytes(&self) -> Result<Vec<u8>> {
        match &self.opened()?.value {
            Value::Bytes(bytes) | Value::Undecoded(bytes, _) => Ok(bytes.to_vec()),
            Value::Items(children) => super::Writer::collect(|out| out.children(children)),
            _ => super::Writer::collect(|out| out.node(self.node())),
        }
    }
}
