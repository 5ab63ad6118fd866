//! Setting, adding and removing values. What adds something gives its place.

use super::{Fields, List, New, current, make, new::Field, position};
use crate::{
    bytes::{Order, Result, error},
    tree::{Draft, Node, Place, Value},
};

/// Sets the value at a path, if the save has it. Versions of a game differ in what they store.
pub fn set(draft: &mut Draft, parent: &Place, path: &str, value: impl Into<New>) -> Result<()> {
    set_if_there(draft, parent, path, &value.into())
}

fn set_if_there(draft: &mut Draft, parent: &Place, path: &str, value: &New) -> Result<()> {
    match current(draft, parent)?.at(path) {
        Some(place) => overwrite(draft, &place, value),
        None => Ok(()),
    }
}

/// Sets the value of a place.
pub fn replace(draft: &mut Draft, place: &Place, value: impl Into<New>) -> Result<()> {
    let place = current(draft, place)?;
    overwrite(draft, &place, &value.into())
}

/// `place` must be current. A value that is the same is left as it is stored.
fn overwrite(draft: &mut Draft, place: &Place, value: &New) -> Result<()> {
    let place = match value {
        New::Plain(_) => place.wording(),
        _ => place.clone(),
    };
    let node = make::assign(place.node(), value, place.names());
    let node = node.map_err(|error| error.below(&place.path()))?;
    if is_same(place.node(), &node)? {
        return Ok(());
    }
    draft.replace(&place, node)
}

fn is_same(old: &Node, new: &Node) -> Result<bool> {
    let (old, new) = (old.open()?.value, new.open()?.value);
    let (Some(old), Some(new)) = (old.children(), new.children()) else {
        return Ok(old.same_leaf(&new));
    };
    if old.len() != new.len() {
        return Ok(false);
    }
    for (old, new) in old.iter().zip(new.iter()) {
        if old.name != new.name || !(old.same_span(&new) || is_same(&old, &new)?) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Sets some fields of a struct, and adds those that it lacks.
pub fn put(draft: &mut Draft, owner: &Place, fields: Fields) -> Result<()> {
    for field in &fields.fields {
        let owner = current(draft, owner)?;
        match owner.field(&field.name) {
            Some(place) => overwrite(draft, &place, &field.value)?,
            None => add_field(draft, &owner, field)?,
        }
    }
    Ok(())
}

/// `owner` must be current. A field of the same name is replaced, type and all.
fn add_field(draft: &mut Draft, owner: &Place, field: &Field) -> Result<()> {
    let siblings = owner.opened()?.value.expect_children()?;
    let node = make::new_field_of(owner, field)?;
    match owner.field(&field.name) {
        Some(old) => draft.replace(&old, node),
        None => draft.insert_node(owner, make::end_of_fields(siblings), node),
    }
}

/// The Unreal struct `name` of `owner`, which is added empty if the engine left it out.
pub fn ensure_struct(
    draft: &mut Draft,
    owner: &Place,
    name: &str,
    struct_name: &str,
) -> Result<Place> {
    if current(draft, owner)?.field(name).is_none() {
        let empty = Fields::new().structure(name, struct_name, Fields::new());
        put(draft, owner, empty)?;
    }
    current(draft, owner)?.find(name)
}

/// A copy of a struct in which some fields have other values, such as an entry under a new key.
pub fn copy_with(place: &Place, fields: Fields) -> Result<New> {
    let node = make::assign(place.node(), &fields.into(), place.names());
    Ok(New::Copy(node.map_err(|error| error.below(&place.path()))?))
}

/// Adds an element at the end of a list. A list that sorts itself may then move it.
pub fn push(draft: &mut Draft, list: &Place, value: impl Into<New>) -> Result<Place> {
    insert_new(draft, list, usize::MAX, &value.into())
}

pub fn insert(
    draft: &mut Draft,
    list: &Place,
    index: usize,
    value: impl Into<New>,
) -> Result<Place> {
    insert_new(draft, list, index, &value.into())
}

fn insert_new(draft: &mut Draft, list: &Place, index: usize, value: &New) -> Result<Place> {
    let list = current(draft, list)?;
    let index = index.min(list.len());
    draft.insert_node(&list, index, new_element(&list, value)?)?;
    let added = current(draft, &list)?.child(index);
    added.ok_or_else(Value::wrong_kind)
}

fn new_element(list: &Place, value: &New) -> Result<Node> {
    let opened = list.opened()?;
    let node = match &opened.value {
        Value::Items(siblings) => make::new_element(&opened.shape, siblings, value, list.names()),
        _ => Err(error!(Unsupported, "this list could not be read")),
    };
    node.map_err(|error| error.below(&list.path()))
}

/// Adds many elements at the end of a list, as one change.
pub fn extend(draft: &mut Draft, list: &Place, values: &[New]) -> Result<()> {
    if values.is_empty() {
        return Ok(());
    }
    let list = current(draft, list)?;
    let mut elements: Vec<_> = list.iter().map(|element| element.node().clone()).collect();
    for value in values {
        elements.push(new_element(&list, value)?);
    }
    rearrange(draft, &list, elements)
}

/// Gives a list these of its own elements, in this order, as one change.
pub fn rearrange(draft: &mut Draft, list: &Place, elements: Vec<Node>) -> Result<()> {
    let list = current(draft, list)?;
    let value = list.opened()?.shape.settle(Value::Items(elements.into()))?;
    draft.replace(&list, list.node().with_value(value)?)
}

pub fn remove(draft: &mut Draft, place: &Place) -> Result<()> {
    draft.remove(&place.path())
}

/// Removes places, none of which lies within another. The last go first, so that the others keep
/// their paths.
pub fn remove_all(draft: &mut Draft, mut places: Vec<Place>) -> Result<()> {
    places.order_by_key(|place| {
        let mut indexes: Vec<_> = place.outwards().map(position).collect();
        indexes.reverse();
        indexes
    });
    places
        .iter()
        .rev()
        .try_for_each(|place| remove(draft, place))
}

/// `owner` is the struct that has the list, or would have it.
impl List<'_> {
    pub fn elements(self, owner: &Place) -> impl Iterator<Item = Place> + use<> {
        owner.each(self.name)
    }

    pub fn push(self, draft: &mut Draft, owner: &Place, value: impl Into<New>) -> Result<Place> {
        self.insert(draft, owner, usize::MAX, value.into())
    }

    pub fn insert(
        self,
        draft: &mut Draft,
        owner: &Place,
        index: usize,
        value: New,
    ) -> Result<Place> {
        if let Some(list) = self.usable(&current(draft, owner)?) {
            return insert_new(draft, &list, index, &value);
        }
        self.replace(draft, owner, vec![value])?;
        current(draft, owner)?.find(self.name)?.find("0")
    }

    /// Gives the list these elements, in place of any that it has.
    pub fn replace(self, draft: &mut Draft, owner: &Place, elements: Vec<New>) -> Result<()> {
        let owner = current(draft, owner)?;
        match self.usable(&owner) {
            Some(list) => overwrite(draft, &list, &elements.into()),
            None => add_field(draft, &owner, &self.field(elements.into())),
        }
    }

    /// The list, unless it is left out, or is empty and does not say what it holds.
    fn usable(self, owner: &Place) -> Option<Place> {
        let list = owner.field(self.name)?;
        let is_untyped = list.opened().is_ok_and(|opened| match &opened.value {
            Value::Items(none) if none.is_empty() => opened.shape.new_item(none).is_err(),
            _ => false,
        });
        (!is_untyped).then_some(list)
    }
}
