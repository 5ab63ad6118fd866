//! Edits. A draft gathers any number of them, and counts only once it is committed.

use super::{
    Change, ChangeKind, Children, Hint, Name, Node, Opened, Place, Plain, Tree, Value, Writer,
    assign, diff::identity, enum_members, join, preview,
};
use crate::{
    bytes::{Result, bail, error},
    codec::{
        self,
        json::{Document, Json, Kind},
    },
};

/// One edit, in a form that can be applied again.
#[derive(Clone)]
pub(super) struct Operation {
    pub parent: String,
    pub path: String,
    /// Whether the edit moves its siblings to other paths.
    pub shifts: bool,
    pub action: Action,
}

#[derive(Clone)]
pub(super) enum Action {
    Replace(Node),
    Insert(usize, Node),
    Remove,
}

pub struct Draft {
    pub tree: Tree,
    pub(super) operations: Vec<Operation>,
    pub(super) changes: Vec<Change>,
    /// What the user should know about edits that were accepted.
    pub warnings: Vec<String>,
    /// What the edits did, in a player's words.
    pub reports: Vec<String>,
}

impl Draft {
    pub fn new(from: &Tree) -> Self {
        let tree = from.with_root(from.root().node().clone());
        Self {
            tree,
            operations: Vec::new(),
            changes: Vec::new(),
            warnings: Vec::new(),
            reports: Vec::new(),
        }
    }

    pub fn changed_paths(&self) -> impl Iterator<Item = &str> {
        self.changes.iter().map(|change| &*change.path)
    }

    pub fn set(&mut self, path: &str, json: Json) -> Result<()> {
        let mut place = self.tree.resolve(path)?;
        if json.kind() == Kind::String {
            place = place.wording();
        }
        let edited = match paired_enum(&place).filter(|_| !matches!(json.kind(), Kind::Object)) {
            Some(pair) => {
                place = pair;
                self.enum_member(&place, json).map(Some)
            }
            None => assign::assign(place.node(), json, place.names()),
        };
        let Some(node) = edited.map_err(|error| error.below(&place.path()))? else {
            return Ok(());
        };
        if let (Value::Symbol(hash), Some(Plain::Text(name))) =
            (node.open()?.value, Plain::import(json).ok())
            && place.names().get(hash).is_none()
        {
            self.warnings.push(format!(
                "\"{name}\" is not a known name. It is stored as a hash, so a typing error would not show."
            ));
        }
        self.replace(&place, node)
    }

    pub fn set_plain(&mut self, path: &str, value: impl Into<Plain>) -> Result<()> {
        self.set_json(path, &value.into().to_json())
    }

    pub fn set_json(&mut self, path: &str, json: &str) -> Result<()> {
        self.set(path, Document::parse(json.as_bytes())?.root())
    }

    /// Replaces the content of a blob, a packed array or undecoded bytes.
    pub fn set_bytes(&mut self, path: &str, bytes: &[u8]) -> Result<()> {
        let text = codec::to_base64(bytes);
        let json = match self.tree.resolve(path)?.opened()?.value {
            Value::Bytes(_) => format!("\"{text}\""),
            Value::Undecoded(..) => format!("{{\"raw\":\"{text}\"}}"),
            Value::Items(_) => format!("{{\"packed\":\"{text}\"}}"),
            _ => {
                return Err(
                    error!(Unsupported, "this value is not made of plain bytes").below(path)
                );
            }
        };
        self.set_json(path, &json)
    }

    /// Replaces a node by its entry in the document's form, type and all.
    pub fn import(&mut self, path: &str, entry: Json) -> Result<()> {
        let place = self.tree.resolve(path)?;
        let node = (|| {
            if let (Some((parent, _)), Name::Text(_) | Name::Hash(_)) =
                (place.parent(), &place.node().name)
                && parent.opened()?.shape.traits().resizable
            {
                let (opened, siblings) = resizable(parent)?;
                return opened.shape.new_field(
                    siblings,
                    &place.names().spell(&place.node().name),
                    entry,
                );
            }
            let Opened { shape, value: old } = place.opened()?;
            let value = entry.require("value")?;
            let value = Value::import_raw(value)
                .filter(|_| matches!(old, Value::Undecoded(..)))
                .unwrap_or_else(|| shape.import(value))?;
            if let (Value::Items(old), Value::Items(new), false) =
                (old, &value, shape.traits().resizable)
            {
                assign::check_length(old, new.len())?;
            }
            Ok(Node::owned(
                place.node().name.clone(),
                shape.clone(),
                shape.settle(value)?,
            ))
        })();
        self.replace(&place, node.map_err(|error| error.below(path))?)
    }

    /// Adds an element before the index that ends `path` (`-` appends), or a field of that name.
    pub fn insert(&mut self, path: &str, json: Option<Json>) -> Result<()> {
        let (parent, step) = self.tree.resolve_parent(path)?;
        let (index, node) = new_child(&parent, &step, json).map_err(|error| error.below(path))?;
        self.insert_node(&parent, index, node)
    }

    /// Inserts a copy of an element after it.
    pub fn duplicate(&mut self, path: &str) -> Result<()> {
        let place = self.tree.resolve(path)?;
        match place.parent().filter(|_| place.node().name == Name::None) {
            Some((parent, index)) => self.insert_node(parent, index + 1, place.node().clone()),
            None => Err(error!(
                Unsupported,
                "only an element of an array, map or set can be duplicated"
            )
            .below(path)),
        }
    }

    pub fn remove(&mut self, path: &str) -> Result<()> {
        let place = self.tree.resolve(path)?;
        let Some((parent, index)) = place.parent().filter(|_| !place.node().is_required()) else {
            return Err(error!(
                Unsupported,
                "the format requires this part, so it cannot be removed"
            )
            .below(path));
        };
        let siblings = resizable(parent)
            .map_err(|error| error.below(path))?
            .1
            .splice(index..index + 1, None);
        self.commit(parent, siblings, &place, Action::Remove)
    }

    pub fn replace(&mut self, place: &Place, node: Node) -> Result<()> {
        let Some((parent, index)) = place.parent() else {
            self.record(place, Action::Replace(node.clone()))?;
            self.tree = self.tree.with_root(node);
            return Ok(());
        };
        let siblings = parent
            .opened()?
            .value
            .expect_children()?
            .splice(index..index + 1, Some(node.clone()));
        self.commit(parent, siblings, place, Action::Replace(node))
    }

    pub fn insert_node(&mut self, parent: &Place, index: usize, node: Node) -> Result<()> {
        let (opened, siblings) = resizable(parent).map_err(|error| error.below(&parent.path()))?;
        let hint = opened.shape.traits().hint;
        if let Some(key) = identity(hint, &node)?
            && siblings
                .iter()
                .any(|other| identity(hint, &other).is_ok_and(|other| other.as_ref() == Some(&key)))
        {
            self.warnings.push(
                "Another entry has the same key, and the game will keep only one of them. Change the key."
                    .into(),
            );
        }
        let index = index.min(siblings.len());
        let place = parent.adopt(index, node.clone(), None);
        self.commit(
            parent,
            siblings.splice(index..index, Some(node.clone())),
            &place,
            Action::Insert(index, node),
        )
    }

    /// Gives `parent` new children, and makes each node from there to the root an owned one.
    fn commit(
        &mut self,
        parent: &Place,
        mut children: Children,
        target: &Place,
        action: Action,
    ) -> Result<()> {
        let mut place = parent;
        let root = loop {
            let Opened { shape, value } = place.opened()?;
            let value = shape
                .settle(value.with_children(children))
                .map_err(|error| error.below(&place.path()))?;
            let node = Node::owned(place.node().name.clone(), shape.clone(), value);
            let Some((above, index)) = place.parent() else {
                break node;
            };
            children = above
                .opened()?
                .value
                .expect_children()?
                .splice(index..index + 1, Some(node));
            place = above;
        };
        self.record(target, action)?;
        self.tree = self.tree.with_root(root);
        Ok(())
    }

    fn record(&mut self, place: &Place, action: Action) -> Result<()> {
        let parent = place
            .parent()
            .map(|(parent, _)| parent.path())
            .unwrap_or_default();
        let path = if place.parent().is_some() {
            join(&parent, &place.step())
        } else {
            String::new()
        };
        let shown = Some(preview(place));
        let (kind, old, new) = match &action {
            Action::Replace(node) => (
                ChangeKind::Changed,
                shown,
                Some(preview(&place.adopt(0, node.clone(), None))),
            ),
            Action::Insert(..) => (ChangeKind::Added, None, shown),
            Action::Remove => (ChangeKind::Removed, shown, None),
        };
        let in_set = place
            .parent()
            .is_some_and(|(parent, _)| parent.node().shape.traits().hint == Some(Hint::Set));
        let shifts = place.node().name == Name::None && (kind != ChangeKind::Changed || in_set);
        self.changes.push(Change {
            kind,
            path: path.clone(),
            old,
            new,
        });
        self.operations.push(Operation {
            parent,
            path,
            shifts,
            action,
        });
        Ok(())
    }

    /// The member of a paired enum that has `json` as its number or its name.
    fn enum_member(&self, pair: &Place, json: Json) -> Result<Node> {
        let wanted = Plain::import(json)?;
        let is_wanted = |member: &Place| {
            member
                .iter()
                .any(|half| half.plain().as_ref() == Some(&wanted))
        };
        let Some(member) = enum_members(self.tree.root(), pair)
            .into_iter()
            .find(is_wanted)
        else {
            bail!(
                InvalidValue,
                "this enum stores a number and a name, and the save does not show which go together for {wanted}; set both, as {{\"number\": …, \"name\": …}}"
            );
        };
        let Opened { shape, .. } = pair.opened()?;
        Ok(Node::owned(
            pair.node().name.clone(),
            shape.clone(),
            member.opened()?.value.clone(),
        ))
    }
}

/// The enum that `place` is, or is half of, if that enum stores both a number and a name.
fn paired_enum(place: &Place) -> Option<Place> {
    let is_pair = |place: &&Place| {
        place.len() > 0
            && place
                .opened()
                .is_ok_and(|opened| opened.shape.traits().hint == Some(Hint::Enum))
    };
    [Some(place), place.parent().map(|(parent, _)| parent)]
        .into_iter()
        .flatten()
        .find(is_pair)
        .cloned()
}

fn resizable(place: &Place) -> Result<(&Opened, &Children)> {
    let opened = place.opened()?;
    match opened
        .value
        .children()
        .filter(|_| opened.shape.traits().resizable)
    {
        Some(children) => Ok((opened, children)),
        None => bail!(
            Unsupported,
            "nothing can be added to or removed from this {}",
            opened.shape.label()
        ),
    }
}

fn new_child(parent: &Place, step: &str, json: Option<Json>) -> Result<(usize, Node)> {
    let (Opened { shape, value }, siblings) = resizable(parent)?;
    if let Value::Items(_) = value {
        let index = if step == "-" {
            Some(siblings.len())
        } else {
            step.parse().ok().filter(|&index| index <= siblings.len())
        };
        let index = index.ok_or_else(|| {
            error!(
                NotFound,
                "the position must be from 0 to {}, or -",
                siblings.len()
            )
        })?;
        let node = json.map_or_else(
            || shape.new_item(siblings),
            |json| assign::new_item(shape, siblings, json, parent.names()),
        )?;
        return Ok((index, node));
    }
    if parent.names().find(siblings, step).is_some() {
        bail!(InvalidValue, "a property of this name is already there");
    }
    let entry = json.ok_or_else(|| {
        error!(
            InvalidValue,
            "a new property needs a type: {{\"type\": …, \"value\": …}}"
        )
    })?;
    let node = shape.new_field(siblings, step, entry)?;
    Writer::collect(|out| out.node(&node))?;
    // Before any part that the format puts last, such as a trailer.
    let is_closing =
        |name: &Name| matches!(name, Name::Fixed(name) if !["$header", "$class"].contains(name));
    Ok((
        siblings
            .names()
            .position(is_closing)
            .unwrap_or(siblings.len()),
        node,
    ))
}
