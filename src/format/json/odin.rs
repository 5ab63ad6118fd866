//! The JSON of Odin Serializer, which many Unity games use.
//!
//! An object starts with `$id` and `$type`. A type is `"N|name"` where it is first used, and the
//! number N afterwards. The bare word `$iref:15` stands for the earlier object with that id. A
//! struct's members may have no keys, and are named by position. A list is `$rlength` and
//! `$rcontent`, and an array of primitives `$plength` and `$pcontent`.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::slot::{Content, Slot};
use crate::{
    bytes::{Result, error},
    codec::json::Grammar,
    format::PendingEdit,
    tree::{Children, Name, Node, Place, Value},
};

const LISTS: [(&str, &str); 2] = [("$rlength", "$rcontent"), ("$plength", "$pcontent")];
const REFERENCE: &str = "$iref:";
/// Lists and structs have few members. Looking through a wide object at each edit would be slow.
const MOST_MEMBERS: usize = 32;

/// Odin's text has the type number 0 among its first members.
pub fn grammar_of(text: &[u8]) -> Grammar {
    const OPENING_BYTES: usize = 128;
    let mut opening = text[..text.len().min(OPENING_BYTES)].to_vec();
    opening.retain(|byte| !byte.is_ascii_whitespace());
    match memchr::memmem::find(&opening, br#""$type":"0|"#) {
        Some(_) => Grammar::Odin,
        None => Grammar::Lenient,
    }
}

/// An object's members, with a list's length and the names of those with no key made right.
pub(super) fn settle(members: &Children) -> Result<Option<Children>> {
    if members.len() > MOST_MEMBERS {
        return Ok(None);
    }
    let mut settled: Option<Children> = None;
    for (index, member) in members.iter().enumerate() {
        if let Some(new) = settled_member(&member, index, members)? {
            let so_far = settled.as_ref().unwrap_or(members);
            settled = Some(so_far.splice(index..index + 1, Some(new)));
        }
    }
    Ok(settled)
}

fn settled_member(member: &Node, index: usize, members: &Children) -> Result<Option<Node>> {
    let (Some(slot), Some(name)) = (member.shape.downcast::<Slot>(), member.name.as_str()) else {
        return Ok(None);
    };
    if slot.spacing.has_no_key() && name != index.to_string() {
        let mut renamed = member.clone();
        renamed.name = Name::Text(index.to_string().into());
        return Ok(Some(renamed));
    }
    let list = LISTS.iter().find(|(length, _)| *length == name);
    let Some(content) = list.and_then(|(_, content)| members.named(content)) else {
        return Ok(None);
    };
    let (Value::Items(items), Content::Integer) = (content.open()?.value, &slot.content) else {
        return Ok(None);
    };
    let length = Value::Int(items.len() as i64);
    Ok(Some(Node::owned(
        member.name.clone(),
        Rc::clone(&member.shape),
        length,
    )))
}

/// Refuses an edit that repeats an id, or takes away an object or a type that a later one names.
pub fn check_references(edit: &PendingEdit) -> Result<()> {
    let root = edit.draft.tree.root();
    let first_type = |root: &Place| {
        let mut opening = (0..2).filter_map(|index| root.child(index));
        opening
            .find(|member| member.node().name.as_str() == Some("$type"))?
            .text("")
    };
    let before = edit.before.root();
    let is_odin = first_type(before).is_some_and(|name| name.starts_with("0|"));
    match is_odin.then(|| Defined::default().check(root)) {
        // A file that was broken already may still be edited.
        Some(Err(fault)) if Defined::default().check(before).is_ok() => Err(fault),
        _ => Ok(()),
    }
}

/// The ids and the type numbers that have been met, in the order of the text.
#[derive(Default)]
struct Defined {
    ids: FxHashSet<String>,
    types: FxHashSet<String>,
}

impl Defined {
    fn check(&mut self, place: &Place) -> Result<()> {
        if let Some(fault) = self.take_in(place) {
            return Err(error!(Unsupported, "{fault}").below(&place.path()));
        }
        place.iter().try_for_each(|child| self.check(&child))
    }

    /// What is wrong with one value, if anything.
    fn take_in(&mut self, place: &Place) -> Option<String> {
        let node = place.node();
        let slot = node.shape.downcast::<Slot>()?;
        let number = || Some((place.number("")? as i64).to_string());
        match (node.name.as_str(), &slot.content) {
            (Some("$id"), _) => {
                let id = number()?;
                (!self.ids.insert(id.clone()))
                    .then(|| format!("two objects would have the id {id}"))
            }
            (Some("$type"), Content::String) => {
                self.types.insert(place.text("")?.split_once('|')?.0.into());
                None
            }
            (Some("$type"), _) => {
                let number = number().filter(|number| !self.types.contains(number))?;
                Some(format!(
                    "the type {number} would lose its name, which an earlier object gives"
                ))
            }
            (_, Content::Word) => {
                let word = place.text("")?;
                let id = word
                    .strip_prefix(REFERENCE)
                    .filter(|id| !self.ids.contains(*id))?;
                Some(format!(
                    "this refers to the object with the id {id}, which would be gone"
                ))
            }
            _ => None,
        }
    }
}
