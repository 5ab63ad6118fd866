//! The generic overview of a save of no known game, made from the save itself: its values are
//! fields, and its maps and lists of structs are tables. Their ids are plain pointers, so what is
//! edited here is edited as in the tree.

use super::{
    Cell, Column, Control, Display, Structural, TableOf,
    form::{Form, TableForm, getter},
    tidy,
};
use crate::{
    bytes::Order,
    tree::{Hint, Name, Place, Value, join},
};

/// The id of its one section. No game's or lens's section can have it.
pub const SECTION: &str = "$values";
pub const LABEL: &str = "All values";

/// How many structs deep values are gathered. What lies deeper is in the tree.
const DEEPEST: usize = 3;
const MOST_FIELDS: usize = 400;
const MOST_TABLES: usize = 100;
const MOST_COLUMNS: usize = 40;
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

/// The way from a struct to a node below it.
#[derive(Clone, Default)]
pub struct Below {
    path: String,
    /// A label for each step.
    labels: Vec<String>,
}

impl Below {
    fn to(&self, child: &Place) -> Self {
        Self {
            path: join(&self.path, &child.step()),
            labels: [&self.labels[..], &[label_of(child)]].concat(),
        }
    }

    fn id(&self) -> &str {
        self.path.strip_prefix('/').unwrap_or_default()
    }
}

/// A property's name for people: `Max Health` for `MaxHealth_12_9F3A…`.
fn label_of(place: &Place) -> String {
    let step = place.step();
    let mut label = tidy(place.node().shape.short_name().unwrap_or(&step));
    if let Some(first) = label.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    label
}

/// The values and the lists below a struct.
#[derive(Default)]
struct Contents {
    values: Vec<(Below, Column)>,
    lists: Vec<(Below, Place)>,
}

impl Contents {
    fn add_children(&mut self, place: &Place, way: &Below) {
        for child in place.iter() {
            if self.values.len() >= MOST_FIELDS {
                return;
            }
            let Some(opened) = child.opened().ok().filter(|_| !is_of_the_file(&child)) else {
                continue;
            };
            if let Some(json) = child
                .embedded()
                .filter(|json| json.len() > 0 && !json.is_list())
                && way.labels.len() < DEEPEST
            {
                let mut way = way.to(&child);
                way.path = join(&way.path, &json.step());
                self.add_children(&json, &way);
            }
            match (control_of(&child), &opened.value) {
                (Some(control), _) => {
                    let way = way.to(&child);
                    let mut column = Column::new(way.id(), "", control);
                    column.display = display_of(&child);
                    self.values.push((way, column));
                }
                (None, _) if child.is_list() || (is_list_of_tags(&child) && child.len() > 1) => {
                    self.lists.push((way.to(&child), child.clone()));
                }
                (None, Value::Fields(_)) if way.labels.len() < DEEPEST => {
                    self.add_children(&child, &way.to(&child));
                }
                _ => {}
            }
        }
    }

    fn of(place: &Place) -> Self {
        let mut contents = Self::default();
        contents.add_children(place, &Below::default());
        contents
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
    let Contents { mut values, lists } = Contents::of(place);
    // A struct's own values come before those of the structs in it.
    values.order_by_key(|(way, _)| way.labels.len() > 1);
    if values.len() >= MOST_FIELDS {
        let note = format!("Only the first {MOST_FIELDS} values are shown. The tree has them all.");
        form.notes.push(getter(move |_: &Place| vec![note.clone()]));
    }
    for (Below { path, mut labels }, mut column) in values {
        column.label = labels.pop().unwrap_or_default();
        form.group = labels.join(" › ");
        form.add_field(
            column,
            getter(move |owner: &Place| cell_of(owner.at(&path))),
        );
    }
    let tables = lists
        .into_iter()
        .filter_map(|(way, list)| table(&list, way));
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

/// How to show a number that is no amount: a date, a length of time, or an id.
pub fn display_of(place: &Place) -> Option<Display> {
    /// A number whose name ends in one of these is no amount.
    const ID_WORDS: [&str; 12] = [
        "id",
        "uid",
        "guid",
        "key",
        "seed",
        "hash",
        "crc",
        "checksum",
        "version",
        "year",
        "index",
        "timestamp",
    ];
    match place.hint() {
        Some(Hint::Date) => return Some(Display::Date),
        Some(Hint::Duration) => return Some(Display::Timespan),
        _ if control_of(place) != Some(Control::Number) => return None,
        _ => {}
    }
    let name = label_of(place).to_lowercase();
    let is_id =
        name.split(' ').any(|word| word == "id") || ID_WORDS.contains(&name.rsplit(' ').next()?);
    is_id.then_some(Display::Id)
}

/// Whether this is XML's form of a list of structs: tags that all have one name.
fn is_list_of_tags(place: &Place) -> bool {
    let (Some(tags), Some(first)) = (place.children(), place.child(0)) else {
        return false;
    };
    let is_struct = first.children().is_some();
    let has_one_name = || tags.names().all(|name| *name == first.node().name);
    place.repeats_names() && is_struct && has_one_name()
}

/// `list` as a table, if it is a map or a list of structs. `way` leads to it from its owner.
pub fn table(list: &Place, way: Below) -> Option<TableForm> {
    let opened = list.opened().ok()?;
    let traits = opened.shape.traits();
    let first_row = list.child(0)?;
    // Structs of plain data with a meaning of their own are colours and points, by the thousand.
    let is_grid = first_row.node().shape.traits().hint.is_some() && traits.hint != Some(Hint::Map);
    let is_struct = matches!(first_row.opened().ok()?.value, Value::Fields(_));
    if !(list.is_list() || is_list_of_tags(list)) || !is_struct || is_grid {
        return None;
    }
    let label = if way.labels.is_empty() {
        label_of(list)
    } else {
        way.labels.join(" › ")
    };
    let mut table = TableOf::at(way.id(), &label, &way.path);
    table.title(title_of);
    for (position, (Below { path, labels }, mut column)) in columns_of(list).into_iter().enumerate()
    {
        let is_in_value = path.starts_with("/value/");
        column.label = labels[usize::from(is_in_value)..].join(" ");
        column.detail = position >= SHOWN_COLUMNS;
        table.column(column, move |row| cell_of(row.at(&path)));
    }
    let edits: &[Structural] = match traits.hint {
        _ if !traits.resizable => &[],
        // A copy would repeat a key.
        Some(Hint::Map | Hint::Set) => &[Structural::Remove],
        _ if traits.repeats_names => &[Structural::Duplicate, Structural::Remove],
        _ => &[
            Structural::Insert,
            Structural::Duplicate,
            Structural::Remove,
        ],
    };
    table.in_tree(way.labels, edits);
    Some(table.into_form())
}

fn columns_of(list: &Place) -> Vec<(Below, Column)> {
    let mut columns: Vec<(Below, Column)> = Vec::new();
    for row in list.iter().take(SAMPLED_ROWS) {
        for (way, column) in Contents::of(&row).values {
            let is_new = columns.iter().all(|(known, _)| known.path != way.path);
            if is_new && columns.len() < MOST_COLUMNS {
                columns.push((way, column));
            }
        }
    }
    columns
}
