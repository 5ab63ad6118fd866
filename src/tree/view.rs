//! [`View`]: a tree with some of its byte arrays decoded, as [`Rule`]s say.
//!
//! A node does not know its path, and opening a save must not walk it. So a node that a rule's path
//! leads through carries a [`Route`], which does the next step when the node is opened. Writing
//! copies an unedited node's bytes, with or without a route.

use std::rc::Rc;

use super::{
    Children, Decoded, Names, Node, Opened, Place, Plain, Value, member_name, operation::Action,
    route::Route,
};
use crate::bytes::Result;

/// Which byte arrays to decode, and how.
pub struct Rule {
    pub steps: Vec<RuleStep>,
    pub decoder: Rc<dyn Decoder>,
}

#[derive(Clone)]
pub enum RuleStep {
    /// Any step of a path that leads to one child, still escaped.
    One(String),
    /// Every child that passes these tests.
    Every(Vec<MemberTest>),
}

/// A member, as a selector names it, with the values that it may have.
#[derive(Clone)]
pub struct MemberTest {
    pub member: String,
    pub values: Vec<String>,
    /// What it may start with instead.
    pub prefixes: Vec<String>,
}

impl MemberTest {
    pub(super) fn accepts(&self, value: &Plain) -> bool {
        let text = value.to_string();
        let spellings = [&*text, member_name(&text)];
        spellings.iter().any(|found| {
            let starts_with = |prefix: &String| {
                (found.get(..prefix.len())).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
            };
            let is = |value: &String| found.eq_ignore_ascii_case(value);
            self.values.iter().any(is) || self.prefixes.iter().any(starts_with)
        })
    }
}

/// The array that a rule's path leads to.
pub struct Attempt<'a> {
    pub array: &'a Node,
    /// The children of its parent.
    pub siblings: Option<&'a Children>,
    /// How many layouts have been tried on it so far, for all rules.
    pub trials: usize,
    /// Whether it turned out to be bytes, and not empty.
    pub has_bytes: bool,
}

pub trait Decoder {
    fn decode(&self, attempt: &mut Attempt) -> Option<Opened>;

    /// Is told of an array that no rule could decode, if this was the first to try.
    fn note_misfit(&self);
}

pub(super) struct Rules {
    pub rules: Vec<Rule>,
    pub names: Rc<Names>,
}

/// The default view decodes nothing.
#[derive(Clone, Default)]
pub struct View(Option<Rc<Rules>>);

impl View {
    pub fn new(rules: Vec<Rule>, names: Rc<Names>) -> Self {
        Self((!rules.is_empty()).then(|| Rc::new(Rules { rules, names })))
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }

    /// A root as its format read it, in this view.
    pub fn show(&self, root: &Node) -> Result<Node> {
        match &self.0 {
            Some(rules) => Route::from_root(rules).lay_over(root),
            None => Ok(root.clone()),
        }
    }

    /// A root of the view `from` in this one. Both are written as the same bytes.
    pub fn convert(&self, root: &Node, from: &Self) -> Result<Node> {
        if self.is(from) {
            return Ok(root.clone());
        }
        let plain = match from.0 {
            Some(_) => undecoded(root)?,
            None => None,
        };
        self.show(plain.as_ref().unwrap_or(root))
    }

    /// `action`, with the node that it brings decoded as it would be had it been at `target` all
    /// along.
    pub(super) fn show_action(&self, target: &Place, action: Action) -> Result<Action> {
        let (Some(rules), Action::Replace(node) | Action::Insert(node)) = (&self.0, &action) else {
            return Ok(action);
        };
        if node.span().is_none() && node.peek(|_, value| Ok(is_single(value)))? {
            return Ok(action);
        }
        let is_new = matches!(action, Action::Insert(_));
        let node = Route::to(rules, target, is_new)?.lay_over(node)?;
        Ok(if is_new {
            Action::Insert(node)
        } else {
            Action::Replace(node)
        })
    }
}

/// Whether a value neither is bytes nor can have any below it.
fn is_single(value: &Value) -> bool {
    value.children().is_none() && !matches!(value, Value::Bytes(_) | Value::Undecoded(..))
}

/// `node` with no route and no decoded array in it, or `None` if it has none.
fn undecoded(node: &Node) -> Result<Option<Node>> {
    if node.span().is_some() {
        return Ok(node.has_route().then(|| node.with_route(None)));
    }
    let Opened { shape, value } = node.open()?;
    let opened = if let Some(decoded) = shape.downcast::<Decoded>() {
        decoded.undecoded(&value)?
    } else if let Some(children) = value.children()
        && let Some(children) = children.rerouted(None, &undecoded)?
    {
        let value = value.with_children(children);
        Opened { shape, value }
    } else {
        return Ok(None);
    };
    let name = node.name.clone();
    Ok(Some(Node::owned(name, opened.shape, opened.value)))
}
