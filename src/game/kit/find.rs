//! Reading values. Paths are relative, as for [`Place::at`].

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use crate::{
    bytes::{Result, bail, error},
    format::salvage::REST,
    game::{DataTable, expect_number, member_name, tidy},
    tree::{Draft, Place, Plain, Value},
};

/// `place` as the edits so far have left it.
pub fn current(draft: &Draft, place: &Place) -> Result<Place> {
    draft.tree.resolve(&place.path())
}

/// The root as the edits so far have left it.
pub fn root(draft: &Draft) -> Place {
    draft.tree.root().clone()
}

/// The root as it was when `place` was found.
pub fn root_of(place: &Place) -> Place {
    place.outwards().last().unwrap_or(place).clone()
}

/// The place at a path, or the error "this save has no `what`".
pub fn require(parent: &Place, path: &str, what: &str) -> Result<Place> {
    let missing = || error!(NotFound, "this save has no {what}");
    parent.at(path).ok_or_else(missing)
}

/// Whether anything at a path, or on the way there, could not be decoded or may lie in the damaged
/// end of a struct. What is simply absent is not unread.
pub fn is_unread(parent: &Place, path: &str) -> bool {
    let value = parent.opened().map(|opened| &opened.value);
    if matches!(value, Err(_) | Ok(Value::Undecoded(..))) {
        return true;
    }
    if path.is_empty() {
        return false;
    }
    let (step, rest) = path.split_once('/').unwrap_or((path, ""));
    match &parent.all(step)[..] {
        [] => parent.field(REST).is_some(),
        children => children.iter().any(|child| is_unread(child, rest)),
    }
}

/// An element's index in its list.
pub fn position(element: &Place) -> usize {
    element.parent().map_or(0, |(_, index)| index)
}

/// The text at a path, or the empty text.
pub fn text(parent: &Place, path: &str) -> String {
    parent.text(path).unwrap_or_default()
}

/// `Hero` where the value is `ECharacterStanding::Hero`.
pub fn member(parent: &Place, path: &str) -> String {
    member_name(&text(parent, path)).into()
}

/// The number at a path, or the 0 that Unreal leaves out.
pub fn number(parent: &Place, path: &str) -> f64 {
    parent.number(path).unwrap_or_default()
}

pub fn whole(parent: &Place, path: &str) -> Option<i64> {
    Some(parent.number(path)? as i64)
}

/// A number that is an index, unless it is negative, which stands for none.
pub fn index(parent: &Place, path: &str) -> Option<usize> {
    usize::try_from(whole(parent, path)?).ok()
}

/// The `x`, `y` and `z` of a vector.
pub fn vector(parent: &Place, path: &str) -> Option<[f64; 3]> {
    let vector = parent.at(path)?;
    let [x, y, z] = ["x", "y", "z"].map(|axis| vector.number(axis));
    Some([x?, y?, z?])
}

/// The first element of a list whose `key` has this name. Games compare names without case.
pub fn named(parent: &Place, list: &str, key: &str, name: &str) -> Option<Place> {
    let has_name = |element: &Place| text(element, key).eq_ignore_ascii_case(name);
    parent.each(list).find(has_name)
}

/// What a data file calls an id under its heading `name`, or else the id made readable.
pub fn name_in(table: &'static DataTable, id: &str) -> String {
    match table.find(id).map(|record| record.text("name")) {
        Some("") | None => tidy(id),
        Some(name) => name.into(),
    }
}

/// A positive 32-bit number that is not in `used`: the one after the greatest, if that fits.
pub fn unused_id(used: &FxHashSet<i64>) -> i64 {
    let greatest = used.iter().copied().max().unwrap_or(0);
    let mut id = greatest.saturating_add(1).clamp(1, i32::MAX.into());
    while used.contains(&id) {
        id -= 1;
    }
    id
}

/// Whether the user gave `true`.
pub fn is_true(value: &Plain) -> bool {
    *value == Plain::Bool(true)
}

/// The whole number that the user gave. `why` ends the message that refuses any other.
pub fn expect_whole(value: &Plain, range: RangeInclusive<i64>, why: &str) -> Result<i64> {
    let number = expect_number(value)?;
    if number.fract() != 0.0 || !range.contains(&(number as i64)) {
        let (least, greatest) = range.into_inner();
        bail!(
            InvalidValue,
            "expected a whole number from {least} to {greatest}{why}"
        );
    }
    Ok(number as i64)
}
