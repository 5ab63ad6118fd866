//! Lenses: a game described in a JSON file. A lens builds the same description as a game in Rust.
//!
//! It is data. It holds no code and no pattern, all that it can ask for is bounded by `limits`, and
//! its text is only ever text. `docs/lenses.md` has the format.

mod check;
mod describe;
mod limits;
mod object;
mod path;
mod read;

pub use check::{Lack, LensReport};
pub use path::with_pointers;
pub use read::is_lens;

use super::{Display, class_name};
use crate::{
    bytes::{Result, bail},
    tree::{Edit, Place, Plain},
};
use std::rc::Rc;

pub struct Lens {
    pub id: &'static str,
    pub title: String,
    /// What the author checked it on.
    evidence: Option<String>,
    class: Option<String>,
    required: Vec<String>,
    /// The first is the one that things are in unless they say otherwise.
    sections: Vec<LensSection>,
    fields: Vec<Rc<LensField>>,
    tables: Vec<Rc<LensTable>>,
    actions: Vec<LensAction>,
    counters: Vec<Rc<Listing>>,
    layers: Vec<Rc<Listing>>,
}

struct LensSection {
    id: String,
    label: String,
    note: Option<String>,
}

/// In-game names by stored value.
type Names = Rc<[(String, String)]>;

/// A field, or a column of a table.
struct LensField {
    id: String,
    label: String,
    section: usize,
    group: Option<String>,
    path: String,
    /// Copies that are set with it.
    copies: Vec<String>,
    usual: Option<(f64, f64)>,
    unit: Option<&'static str>,
    /// How many stored units make one that is shown.
    scale: f64,
    display: Option<Display>,
    names: Option<Names>,
    omitted: Option<Omitted>,
    note: Option<&'static str>,
    guess: Option<&'static str>,
    is_read_only: bool,
    is_detail: bool,
}

/// What an Unreal property is when the engine has left it out.
struct Omitted {
    type_name: String,
    value: Option<Plain>,
}

/// A list in the save, without the rows that are of no interest.
struct Rows {
    list: String,
    except: Option<Condition>,
}

/// Holds for a row whose value at `path` is one of `values`.
struct Condition {
    path: String,
    values: Vec<Plain>,
}

struct LensTable {
    id: String,
    label: String,
    section: usize,
    rows: Rows,
    key: Option<String>,
    columns: Vec<Rc<LensField>>,
    is_resizable: bool,
}

struct LensAction {
    id: String,
    label: String,
    section: usize,
    note: Option<&'static str>,
    guess: Option<&'static str>,
    edits: Rc<[Edit]>,
}

/// Things with names, for a counter or a layer of the map.
struct Listing {
    label: String,
    section: usize,
    rows: Rows,
    name: Option<String>,
    names: Option<Names>,
    done: Option<Condition>,
    /// The paths of x and y, on a map.
    position: Option<[String; 2]>,
}

impl Lens {
    /// Refuses a save that the lens is not for, or of which it would show too much.
    pub fn check_fit(&self, root: &Place) -> Result<()> {
        let title = &self.title;
        if let Some(class) = &self.class {
            let found = class_name(root);
            if found.is_empty() {
                bail!(
                    InvalidValue,
                    "the lens {title} is for Unreal saves of the class {class}, and this save \
                     has no class"
                );
            }
            if !without_blueprint_mark(class).eq_ignore_ascii_case(without_blueprint_mark(&found)) {
                bail!(
                    InvalidValue,
                    "the lens {title} is for saves of the class {class}, and this one's is {found}"
                );
            }
        }
        for path in &self.required {
            if root.at(path).is_none() {
                bail!(
                    InvalidValue,
                    "the lens {title} is for saves that have {path}, and this one does not"
                );
            }
        }
        let cells = self.cells_in(root);
        if cells > limits::CELLS {
            bail!(
                Limit,
                "the lens {title} would show {cells} cells of this save, and the limit is {}",
                limits::CELLS
            );
        }
        Ok(())
    }

    fn cells_in(&self, root: &Place) -> usize {
        let length = |rows: &Rows| {
            root.at(&rows.list)
                .as_ref()
                .map(Place::len)
                .unwrap_or_default()
        };
        let mut cells = 0_usize;
        for table in &self.tables {
            cells = cells.saturating_add(length(&table.rows).saturating_mul(table.columns.len()));
        }
        for listing in self.counters.iter().chain(&self.layers) {
            cells = cells.saturating_add(length(&listing.rows));
        }
        cells
    }
}

/// The engine ends a Blueprint's class with `_C`, which its author need not know.
fn without_blueprint_mark(class: &str) -> &str {
    let last = class.rsplit(['.', '/']).next().unwrap_or(class);
    last.strip_suffix("_C").unwrap_or(last)
}

impl Rows {
    /// A path that leads to no list is one row, such as the player.
    fn in_save(&self, root: &Place) -> Option<Vec<Place>> {
        let list = root.at(&self.list)?;
        if !list.is_list() {
            return Some(vec![list]);
        }
        let is_left_out = |row: &Place| {
            self.except
                .as_ref()
                .is_some_and(|except| except.holds_for(row))
        };
        Some(list.iter().filter(|row| !is_left_out(row)).collect())
    }
}

impl Condition {
    fn holds_for(&self, row: &Place) -> bool {
        let Some(value) = path::value_at(row, &self.path) else {
            return false;
        };
        self.values
            .iter()
            .any(|wanted| value.is_spelt(&wanted.to_string()))
    }
}
