//! The redo log: every edit reduces to a few kinds of operation at index paths.

use std::rc::Rc;

use super::{Children, Name, Node, Place, Value};
use crate::bytes::{Result, bail, error};

/// The index of each node on the way from the root to a place.
pub type IndexPath = Box<[u32]>;

#[derive(Clone)]
pub enum Action {
    Replace(Node),
    Insert(Node),
    Remove,
    /// Writes over plain bytes at an offset. A `Replace` would keep a copy of them all.
    Overwrite(usize, Rc<[u8]>),
}

impl Action {
    /// `siblings` with this done at `index`.
    pub fn on(&self, siblings: &Children, index: usize) -> Result<Children> {
        Ok(match self {
            Self::Replace(node) => siblings.splice(index..index + 1, Some(node.clone())),
            Self::Insert(node) => siblings.splice(index..index, Some(node.clone())),
            Self::Remove => siblings.splice(index..index + 1, None),
            Self::Overwrite(..) => {
                let old = siblings.get(index).ok_or_else(Value::wrong_kind)?;
                siblings.splice(index..index + 1, Some(self.on_root(&old)?))
            }
        })
    }

    /// What this makes of a node without regard to its siblings.
    pub fn on_root(&self, node: &Node) -> Result<Node> {
        match self {
            Self::Replace(new) => Ok(new.clone()),
            Self::Overwrite(offset, bytes) => node.overwritten(*offset, bytes),
            _ => bail!(Unsupported, "the root cannot be added or removed"),
        }
    }
}

#[derive(Clone)]
pub struct Operation {
    pub indexes: IndexPath,
    pub action: Action,
    /// Whether the target is an element, which only its position tells from its neighbours.
    pub is_element: bool,
    /// The lists that were given anew or put in order, so that old positions mean nothing in them.
    pub rewritten: Box<[IndexPath]>,
}

impl Operation {
    /// The root that this operation made of `root` when it was first done.
    pub fn redo(&self, root: &Node) -> Result<Node> {
        self.redo_below(root, &self.indexes)
    }

    fn redo_below(&self, node: &Node, indexes: &[u32]) -> Result<Node> {
        let lost = || error!(NotFound, "an earlier change no longer fits the save");
        let Some((&index, below)) = indexes.split_first() else {
            return self.action.on_root(node);
        };
        if let Some(root) = node.embedded() {
            return node.with_embedded(&self.redo_below(&root, below)?);
        }
        let index = index as usize;
        let opened = node.open()?;
        let siblings = opened.value.expect_children()?;
        let children = if below.is_empty() {
            self.action.on(siblings, index)?
        } else {
            let child = siblings.get(index).ok_or_else(lost)?;
            Action::Replace(self.redo_below(&child, below)?).on(siblings, index)?
        };
        let value = opened.shape.settle(opened.value.with_children(children))?;
        Ok(Node::owned(node.name.clone(), opened.shape, value))
    }
}

/// Calls `visit` with each part of `new` that was made by an edit, and the part of `old` that it
/// stands in for: the one of the same name, or at the same index.
pub fn each_replaced(
    old: Option<&Place>,
    new: &Place,
    visit: &mut dyn FnMut(Option<&Place>, &Place) -> Result<()>,
) -> Result<()> {
    if old.is_some_and(|old| old.node().is_shared_with(new.node())) {
        return Ok(());
    }
    visit(old, new)?;
    let Some(children) = new.children() else {
        return Ok(());
    };
    let is_plain =
        matches!(new.opened()?.value, Value::Items(_)) && children.plain_width().is_some();
    if is_plain || new.node().span().is_some() {
        return Ok(());
    }
    for (index, child) in new.iter().enumerate() {
        let counterpart = match (old, &child.node().name) {
            (None, _) => None,
            (Some(old), Name::None) => old.child(index),
            (Some(old), _) => old.field(&child.step()),
        };
        each_replaced(counterpart.as_ref(), &child, visit)?;
    }
    Ok(())
}
