//! Parallel arrays. A weapon, a horse, a stamp or a design is the same element of each array of a
//! family, such as `OwnedHorseList.Name` and `OwnedHorseList.Speed`. arrays.tsv lists the families.

use super::set_flag;
use crate::game::prelude::*;

static ARRAYS: DataTable = data_table!("tears-of-the-kingdom/arrays.tsv");

/// What an index holds when it points at nothing.
pub const NO_INDEX: f64 = -1.0;

/// One position in the arrays of a family. It reads the state of the save that it was found in.
#[derive(Clone)]
pub struct Slot {
    pub root: Place,
    pub family: &'static str,
    pub index: usize,
}

pub fn arrays_of(family: &str) -> impl Iterator<Item = Record> {
    ARRAYS.records().filter(move |array| array.id() == family)
}

pub fn flag_of(array: Record) -> String {
    format!("{}.{}", array.id(), array.text("array"))
}

/// How many elements of an array belong to one slot.
pub fn width_of(array: Record) -> usize {
    array.text("each").parse().unwrap_or(1)
}

pub fn flag_names() -> impl Iterator<Item = String> {
    ARRAYS.records().map(flag_of)
}

impl Slot {
    pub fn new(root: &Place, family: &'static str, index: usize) -> Self {
        let root = root.clone();
        Self {
            root,
            family,
            index,
        }
    }

    /// Every slot, used or not, if the save has the family.
    pub fn all(root: &Place, family: &'static str) -> Option<Vec<Self>> {
        let count = root.at(&flag_of(arrays_of(family).next()?))?.len();
        let slot = |index| Self::new(root, family, index);
        Some((0..count).map(slot).collect())
    }

    /// The same slot after the edits so far.
    pub fn current(&self, draft: &Draft) -> Self {
        Self::new(draft.tree.root(), self.family, self.index)
    }

    /// For an array with `width` elements a slot, the position of one of those.
    pub fn part(&self, width: usize, part: usize) -> Self {
        Self::new(&self.root, self.family, self.index * width + part)
    }

    fn path(&self, array: &str) -> String {
        format!("{}.{array}/{}", self.family, self.index)
    }

    pub fn at(&self, array: &str) -> Option<Place> {
        self.root.at(&self.path(array))
    }

    /// All of this slot's elements in one array.
    pub fn elements(&self, array: Record) -> Vec<Place> {
        let (name, width) = (array.text("array"), width_of(array));
        let element = |part| self.part(width, part).at(name);
        (0..width).filter_map(element).collect()
    }

    pub fn number(&self, array: &str) -> Option<f64> {
        self.root.number(&self.path(array))
    }

    pub fn text(&self, array: &str) -> Option<String> {
        self.root.text(&self.path(array))
    }

    pub fn is_true(&self, array: &str) -> bool {
        self.root.is_true(&self.path(array))
    }

    pub fn cell(&self, array: &str) -> Cell {
        Cell::of(self.at(array))
    }

    /// A cell whose change also does `more`, which is given the slot from before and from after.
    pub fn linked_cell(
        &self,
        array: &str,
        more: fn(&Self, &Self, &mut Draft) -> Result<()>,
    ) -> Cell {
        let before = self.clone();
        let cell = self.cell(array);
        cell.on_change(move |draft, _| more(&before, &before.current(draft), draft))
    }

    pub fn set(&self, draft: &mut Draft, array: &str, value: impl Into<New>) -> Result<()> {
        set_flag(draft, &self.path(array), value)
    }
}

/// Sets an element to a value that a data file spells.
pub fn set_spelt(draft: &mut Draft, element: &Place, text: &str) -> Result<()> {
    let value: Plain = match (element.plain(), text.parse::<f64>()) {
        (Some(Plain::Bool(_)), _) => (text == "true").into(),
        (Some(Plain::Number(_)), Ok(number)) => number.into(),
        _ => text.into(),
    };
    kit::replace(draft, element, value)
}

/// Reports the arrays that have another number of slots than most of their family.
pub fn check_lengths(root: &Place, label: &str, family: &str, findings: &mut Findings) {
    let mut found = Vec::new();
    for array in arrays_of(family) {
        if let Some(place) = root.at(&flag_of(array)) {
            found.push((place.len() as f64 / width_of(array) as f64, place));
        }
    }
    let votes = |slots: f64| found.iter().filter(|(other, _)| *other == slots).count();
    let lengths = found.iter().map(|(slots, _)| *slots);
    let Some(usual) = lengths.max_by_key(|slots| (votes(*slots), *slots as usize)) else {
        return;
    };
    for (slots, place) in found.iter().filter(|(slots, _)| *slots != usual) {
        let message = format!(
            "{label}: this array has {slots} slots and the others {usual}, so values may belong to \
             the wrong things."
        );
        findings.add("array-lengths", place, message);
    }
}
