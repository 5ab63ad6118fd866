//! The view of a save that is of no known game, made from the save itself: its values are fields,
//! and its maps and lists of structs are tables. Their ids are plain pointers, so what is edited
//! here is edited as in the tree.

mod route;

use std::rc::Rc;

pub use route::Route;
use route::{Walker, label_of};

use super::{
    Action, Cell, Column, Control, Display, TableOf,
    form::{ActionForm, Form, TableForm, getter},
};
use crate::{
    bytes::{Order, bail},
    tree::{Hint, Name, Place, Value},
};

/// The id of its one section. No game's or lens's section can have it.
pub const SECTION: &str = "$values";
pub const LABEL: &str = "All values";

/// How many structs deep values are gathered. What lies deeper is in the tree.
const DEEPEST: usize = 3;
const MOST_FIELDS: usize = 400;
const MOST_TABLES: usize = 100;
const MOST_COLUMNS: usize = 40;
/// A very long list gets fewer columns, and leaves the rest to each row's details.
const MOST_CELLS: usize = 300_000;
const SHOWN_COLUMNS: usize = 5;
/// The engine leaves defaults out, so one row does not show all the columns.
const SAMPLED_ROWS: usize = 50;

/// The control for a node that holds one value.
pub fn control_of(place: &Place) -> Option<Control> {
    match place.wording().opened().ok()?.value {
        Value::Bool(_) => Some(Control::Toggle),
        Value::Int(_) | Value::Float(_) | Value::Double(_) => Some(Control::Number),
        Value::Long(_) | Value::UnsignedLong(_) => Some(Control::Number),
        Value::Text(_) | Value::Symbol(_) => Some(Control::Text),
        _ => None,
    }
}

/// Whether this is a header or the like, and not the game's data.
fn is_of_the_file(place: &Place) -> bool {
    matches!(place.node().name, Name::Fixed(name) if name.starts_with('$'))
}

/// The values and the lists below a struct.
#[derive(Default)]
struct Survey {
    values: Vec<(Route, Column)>,
    lists: Vec<(Route, Place)>,
}

impl Survey {
    fn look_below(&mut self, place: &Place, route: &Route) {
        for child in place.iter() {
            if is_of_the_file(&child) || self.values.len() >= MOST_FIELDS {
                continue;
            }
            let Ok(opened) = child.opened() else { continue };
            match (column_for(&child), &opened.value) {
                (Some(column), _) => self.values.push((route.to(&child), column)),
                (None, Value::Items(_)) => self.lists.push((route.to(&child), child.clone())),
                (None, Value::Fields(_)) if route.steps.len() < DEEPEST => {
                    self.look_below(&child, &route.to(&child));
                }
                _ => {}
            }
        }
    }

    fn of(place: &Place) -> Self {
        let mut survey = Self::default();
        survey.look_below(place, &Route::default());
        survey
    }
}

fn cell_of(place: Option<Place>) -> Cell {
    let is_computed = place
        .as_ref()
        .is_some_and(|place| place.node().shape.traits().computed);
    let cell = Cell::of(place);
    if is_computed { cell.read_only() } else { cell }
}

/// What is shown about one struct.
pub fn form(place: &Place) -> Form {
    let label = if place.parent().is_some() {
        title_of(place)
    } else {
        LABEL.into()
    };
    let mut form = Form {
        label,
        ..Form::default()
    };
    let Survey { mut values, lists } = Survey::of(place);
    // A struct's own values come before those of the structs in it.
    values.order_by_key(|(route, _)| route.steps.len() > 1);
    if values.len() >= MOST_FIELDS {
        let note = format!("Only the first {MOST_FIELDS} values are shown. The tree has them all.");
        form.notes.push(getter(move |_: &Place| vec![note.clone()]));
    }
    let walker = Rc::new(Walker::default());
    for (route, column) in values {
        let Some((label, above)) = route.labels.split_last() else {
            continue;
        };
        form.group = above.join(" › ");
        let column = Column {
            id: route.id(),
            label: label.clone(),
            ..column
        };
        let walker = walker.clone();
        form.add_field(
            column,
            getter(move |owner| cell_of(walker.follow(&route, owner))),
        );
    }
    let tables = lists
        .into_iter()
        .filter_map(|(route, list)| table(&list, route));
    form.tables.extend(tables.take(MOST_TABLES));
    form
}

/// A row's key, or else the first text in it, which is usually its name.
fn title_of(row: &Place) -> String {
    row.text("key")
        .or_else(|| first_text(row, DEEPEST))
        .unwrap_or_default()
}

fn first_text(place: &Place, levels_left: usize) -> Option<String> {
    for child in place.iter().take(MOST_FIELDS) {
        if is_of_the_file(&child) {
            continue;
        }
        match control_of(&child) {
            Some(Control::Text) => return Some(child.wording().plain()?.to_string()),
            None if levels_left > 0 && !child.is_list() => {
                if let Some(text) = first_text(&child, levels_left - 1) {
                    return Some(text);
                }
            }
            _ => {}
        }
    }
    None
}

/// A column with no id or label yet, for a node that holds one value.
fn column_for(place: &Place) -> Option<Column> {
    let column = Column::new("", "", control_of(place)?);
    let is_ticks = matches!(
        place.opened().ok()?.shape.traits().hint,
        Some(Hint::Date | Hint::Duration)
    );
    Some(if is_ticks {
        column.display(Display::Id)
    } else {
        column
    })
}

/// `list` as a table, if it is a map or a list of structs. `route` leads to it from its owner.
pub fn table(list: &Place, route: Route) -> Option<TableForm> {
    let opened = list.opened().ok()?;
    let traits = opened.shape.traits();
    let first_row = list.child(0)?;
    // Structs of plain data with a meaning of their own are colours and points, by the thousand.
    let is_grid = first_row.node().shape.traits().hint.is_some() && traits.hint != Some(Hint::Map);
    let is_struct = matches!(first_row.opened().ok()?.value, Value::Fields(_));
    if !matches!(opened.value, Value::Items(_)) || !is_struct || is_grid {
        return None;
    }
    let label = if route.labels.is_empty() {
        label_of(list, &list.step())
    } else {
        route.labels.join(" › ")
    };
    let mut table = TableOf::of_places(&route.id(), &label, move |owner: &Place| {
        Some(Walker::default().follow(&route, owner)?.iter().collect())
    });
    table.title(title_of);
    let walker = Rc::new(Walker::default());
    for (position, (route, column)) in columns_of(list).into_iter().enumerate() {
        let labels = match &route.labels[..] {
            [_, inner @ ..] if route.steps[0] == "value" && !inner.is_empty() => inner,
            all => all,
        };
        let column = Column {
            detail: position >= SHOWN_COLUMNS,
            id: route.id(),
            label: labels.join(" "),
            ..column
        };
        let walker = walker.clone();
        table.column(column, move |row| cell_of(walker.follow(&route, row)));
    }
    let mut form = table.into_form();
    if traits.resizable {
        // These stand for `insert`, `duplicate` and `remove` on the pointer, and are never run.
        let raw = |id, label| {
            ActionForm::edit(Action::new(id, label), |_: &Place, _, _| {
                bail!(Unsupported, "this is an edit of the tree, not an action")
            })
        };
        form.row.actions.push(raw("remove", "Remove"));
        // A copy would repeat a key.
        if !matches!(traits.hint, Some(Hint::Map | Hint::Set)) {
            form.actions.push(raw("add", "Add"));
            form.row.actions.push(raw("duplicate", "Duplicate"));
        }
    }
    Some(form)
}

fn columns_of(list: &Place) -> Vec<(Route, Column)> {
    let mut columns: Vec<(Route, Column)> = Vec::new();
    let most_columns = (MOST_CELLS / list.len().max(1)).clamp(2, MOST_COLUMNS);
    for row in list.iter().take(SAMPLED_ROWS) {
        for (route, column) in Survey::of(&row).values {
            let is_new = columns.iter().all(|(known, _)| known.steps != route.steps);
            if is_new && columns.len() < most_columns {
                columns.push((route, column));
            }
        }
    }
    columns
}
