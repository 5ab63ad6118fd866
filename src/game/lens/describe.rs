//! From a `Lens` to a description.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Lens, LensField, LensTable, Listing, Names, path::value_at};
use crate::{
    game::{
        Action, CatalogueEntry, Cell, Column, Control, Counter, Description, Feature, Layer, Link,
        SectionOf, TableOf, expect_number, general::control_of, tidy,
    },
    tree::{Place, Plain, member_name, steps},
};

/// The engine leaves defaults out, so the first row may not show a column's type.
pub const SAMPLED_ROWS: usize = 200;

impl Lens {
    /// Adds to `game`. An id that it already has keeps its meaning, and the lens's is left out.
    pub fn describe(&self, opened: &Place, game: &mut Description) {
        for field in &self.fields {
            if game.has_value(&field.id) {
                continue;
            }
            let id = format!("{}/{}", self.id, field.id);
            let column = field.column(std::slice::from_ref(opened), &id, game);
            let mut section = self.section(field.section, field.cell(opened).exists(), game);
            if let Some(group) = &field.group {
                section.group(group);
            }
            let field = field.clone();
            section.field(column, move |root| field.cell(root));
        }
        for table in &self.tables {
            if !game.has_value(&table.id) {
                let rows = table.rows.in_save(opened);
                let described = self.table(table, rows.as_deref().unwrap_or_default(), game);
                self.section(table.section, rows.is_some(), game)
                    .table(described);
            }
        }
        for action in &self.actions {
            if !game.has_action(&action.id) {
                let shown = Action {
                    note: action.note,
                    guess: action.guess,
                    ..Action::new(&action.id, &action.label)
                };
                self.section(action.section, true, game)
                    .action_of_edits(shown, action.edits.clone());
            }
        }
        for counter in self.counters.iter().cloned() {
            let is_there = opened.at(&counter.rows.list).is_some();
            let mut section = self.section(counter.section, is_there, game);
            section.counters(move |root| counter.counter(root).into_iter().collect());
        }
        for layer in self.layers.iter().cloned() {
            if opened.at(&layer.rows.list).is_some() {
                game.map(move |root| layer.layer(root).into_iter().collect());
            }
        }
        for section in &self.sections {
            game.move_section_last(&self.section_id(&section.id));
        }
    }

    /// Kept apart from the sections of the game and of other lenses.
    fn section_id(&self, own: &str) -> String {
        format!("{}:{own}", self.id)
    }

    /// What the save lacks is put on no page, so that a section of nothing else is not listed.
    fn section<'a>(
        &self,
        index: usize,
        is_there: bool,
        game: &'a mut Description,
    ) -> SectionOf<'a> {
        if !is_there {
            return game.unlisted();
        }
        let own = &self.sections[index];
        let id = self.section_id(&own.id);
        let is_new = !game.has_section(&id);
        let mut section = game.section(&id, &own.label);
        if let (Some(note), true) = (&own.note, is_new) {
            section.note(note);
        }
        section
    }

    fn table(
        &self,
        table: &Rc<LensTable>,
        rows: &[Place],
        game: &mut Description,
    ) -> TableOf<Place, Place> {
        let sample = &rows[..rows.len().min(SAMPLED_ROWS)];
        let own = table.clone();
        let is_whole_list = table.rows.except.is_none()
            && rows.first().is_some_and(Place::is_element)
            && rows.len() > 1;
        let mut described = if is_whole_list {
            TableOf::at(&table.id, &table.label, &table.rows.list)
        } else {
            TableOf::of_places(&table.id, &table.label, move |root| own.rows.in_save(root))
        };
        for field in table.columns.iter().cloned() {
            let is_lacked = !sample.iter().any(|row| field.cell(row).exists());
            if is_lacked && !rows.is_empty() && sample.len() == rows.len() {
                continue;
            }
            let id = format!("{}/{}/{}", self.id, table.id, field.id);
            described.group(field.group.as_deref().unwrap_or_default());
            described.column(field.column(sample, &id, game), move |row| field.cell(row));
        }
        if table.key.is_some() {
            let own = table.clone();
            described.key(move |row| text_at(own.key.as_ref(), row).unwrap_or_default());
        }
        if table.is_resizable {
            described.row_action(Action::new("duplicate", "Duplicate"), |row, _, draft| {
                draft.duplicate(&row.path())
            });
            described.removable();
        }
        described
    }
}

impl LensField {
    fn cell_at(&self, path: &str, from: &Place) -> Cell {
        let cell = match (from.follow(path), &self.omitted) {
            ((place, ""), _) => Cell::of(place),
            ((parent, rest), Some(omitted)) if can_hold_properties(&parent) => {
                match (&steps(rest).collect::<Vec<_>>()[..], omitted.value.clone()) {
                    ([name], Some(value)) => {
                        Cell::property_or(&parent, name, &omitted.type_name, value)
                    }
                    ([name], None) => Cell::property(&parent, name, &omitted.type_name),
                    _ => Cell::default(),
                }
            }
            _ => Cell::default(),
        };
        if self.scale == 1.0 {
            return cell;
        }
        as_number(cell).in_units_of(self.scale)
    }

    pub(super) fn cell(&self, from: &Place) -> Cell {
        let mut cell = self.cell_at(&self.path, from);
        if self.is_read_only {
            return cell.read_only();
        }
        for copy in &self.copies {
            cell = cell.mirrored(self.cell_at(copy, from));
        }
        cell
    }

    /// The control follows from the first of `owners` that has the value.
    fn column(&self, owners: &[Place], catalogue_id: &str, game: &mut Description) -> Column {
        let node = owners.iter().find_map(|owner| owner.at(&self.path));
        let example = owners
            .iter()
            .map(|owner| self.cell(owner))
            .find(Cell::exists)
            .unwrap_or_default()
            .value;
        let control = node.as_ref().and_then(control_of).unwrap_or(match example {
            Plain::Bool(_) => Control::Toggle,
            Plain::Number(_) => Control::Number,
            _ if self.usual.is_some() => Control::Number,
            _ => Control::Text,
        });
        let column = Column {
            unit: self.unit,
            usual: self.usual,
            note: self.note,
            guess: self.guess,
            display: self.display,
            detail: self.is_detail,
            ..Column::new(&self.id, &self.label, control)
        };
        let Some(names) = self.names.clone() else {
            return column;
        };
        game.catalogue(
            catalogue_id,
            &format!("{} names", self.label),
            &[],
            move || {
                let entry = |(id, name): &(String, String)| {
                    CatalogueEntry::new(stored_like(&example, id), name)
                };
                names.iter().map(entry).collect()
            },
        );
        column.catalogue(catalogue_id)
    }
}

/// A 64-bit integer, such as a Timespan, is text so that it keeps every digit. To be scaled it must
/// be a number.
fn as_number(cell: Cell) -> Cell {
    let Plain::Text(text) = &cell.value else {
        return cell;
    };
    let Ok(whole) = text.parse::<i128>() else {
        return cell;
    };
    let mut number = cell.clone();
    number.value = (whole as f64).into();
    if !cell.editable {
        return number;
    }
    number.changing(move |draft, value| {
        let whole = expect_number(value)?.round() as i128;
        cell.set(draft, &whole.to_string().into())
    })
}

fn can_hold_properties(place: &Place) -> bool {
    place
        .opened()
        .is_ok_and(|opened| !opened.shape.traits().child_types.is_empty())
}

/// What a key of `names` is as a value of the same kind as `example`: JSON's keys are all text,
/// and an enum's member may lack its type's name.
fn stored_like(example: &Plain, key: &str) -> Plain {
    match (example, key.parse::<f64>()) {
        (Plain::Number(_), Ok(number)) if number.is_finite() => number.into(),
        (Plain::Text(example), _) if !key.contains("::") => match example.split_once("::") {
            Some((type_name, _)) => format!("{type_name}::{key}").into(),
            None => key.into(),
        },
        _ => key.into(),
    }
}

fn text_at(path: Option<&String>, row: &Place) -> Option<String> {
    Some(value_at(row, path?)?.to_string())
}

fn by_id(names: Option<&Names>) -> FxHashMap<&str, &str> {
    let pairs = names.into_iter().flat_map(|names| names.iter());
    pairs.map(|(id, name)| (&**id, &**name)).collect()
}

impl Listing {
    /// Each row with what to call it.
    fn named_rows(&self, root: &Place) -> Option<Vec<(String, Place)>> {
        let names = by_id(self.names.as_ref());
        let mut named = Vec::new();
        for (index, row) in self.rows.in_save(root)?.into_iter().enumerate() {
            let name = match text_at(self.name.as_ref(), &row) {
                Some(id) => match names.get(&*id).or(names.get(member_name(&id))) {
                    Some(name) => (*name).into(),
                    None => tidy(&id),
                },
                None => format!("{} {}", self.label, index + 1),
            };
            named.push((name, row));
        }
        Some(named)
    }

    fn is_done(&self, row: &Place) -> Option<bool> {
        Some(self.done.as_ref()?.holds_for(row))
    }

    fn counter(&self, root: &Place) -> Option<Counter> {
        let mut counter = Counter {
            label: self.label.clone(),
            ..Counter::default()
        };
        for (label, row) in self.named_rows(root)? {
            if self.is_done(&row) == Some(true) {
                counter.done += 1;
            } else {
                counter.missing.push(Link {
                    label,
                    path: row.path(),
                    ..Link::default()
                });
            }
        }
        Some(counter)
    }

    fn layer(&self, root: &Place) -> Option<Layer> {
        let [x, y] = self.position.as_ref()?;
        let feature = |(label, row): (String, Place)| {
            let point = [row.number(x)? as f32, row.number(y)? as f32];
            Some(Feature {
                label,
                path: row.path(),
                points: vec![point],
                done: self.is_done(&row),
                ..Feature::default()
            })
        };
        Some(Layer::new(
            &self.label,
            self.named_rows(root)?.into_iter().filter_map(feature),
        ))
    }
}
