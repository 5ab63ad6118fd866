//! Lenses: a game described in a JSON file, which builds the same `Description` as a game in Rust.
//!
//! A lens is data: it has no expressions, `limits` bounds all that it can ask for, and its text is
//! only ever shown as text. `docs/lenses.md` has the format. Each part of the file has a module
//! that reads it, adds it to a description, and checks it against a save.
//!
//! | Module | Part |
//! |---|---|
//! | `matching` | `match`: which saves it is for |
//! | `names`, `pictures` | Lists of names; links, icon sheets and map images |
//! | `field`, `tick` | Fields and columns; those that are tick boxes |
//! | `table`, `checklist`, `listing` | Tables; checklists; `counters` and `map` |
//! | `rows`, `source`, `when` | Which rows; paths and `lookups`; parts that only some saves have |
//! | `action`, `guide` | Buttons; the steps of a task |
//! | `files` | The other files of a world |
//! | `layout`, `layout_field`, `layout_sums` | Layouts and `decode`; their fields; checksums |
//! | `omitted` | Adding what a save leaves out |
//! | `read`, `object`, `check` | The whole file; JSON objects; the report for its author |

mod action;
mod check;
mod checklist;
mod field;
mod files;
mod guide;
mod layout;
mod layout_field;
mod layout_sums;
mod limits;
mod listing;
mod matching;
mod names;
mod object;
mod omitted;
mod pictures;
mod read;
mod rows;
mod source;
mod table;
mod tick;
mod when;

use std::rc::Rc;

pub use check::{Lack, LensReport};
pub use matching::Candidate;
pub use read::is_lens;

use self::{
    action::LensAction, checklist::LensChecklist, field::LensField, listing::Listing,
    matching::Match, names::Names, table::LensTable, when::When,
};
use super::{Axes, Description, SectionOf};
use crate::{
    bytes::{Result, bail},
    tree::Place,
};

pub struct Lens {
    pub id: String,
    pub title: String,
    /// What the author checked it on.
    evidence: Option<String>,
    matches: Match,
    /// The first is the one that things are in unless they say otherwise.
    sections: Vec<LensSection>,
    fields: Vec<Rc<LensField>>,
    tables: Vec<Rc<LensTable>>,
    checklists: Vec<Rc<LensChecklist>>,
    actions: Vec<Rc<LensAction>>,
    counters: Vec<Rc<Listing>>,
    layers: Vec<Rc<Listing>>,
    /// Links and icons for a built-in game's tables and catalogues, by their ids.
    decorations: Vec<(String, Names)>,
    axes: Option<Axes>,
    files: Vec<files::LensFiles>,
    pub bytes: layout::LensBytes,
}

struct LensSection {
    id: String,
    label: String,
    note: Option<String>,
    when: When,
}

impl Lens {
    /// Its id, as `Info` has a game's.
    pub fn game_id(&self) -> &'static str {
        limits::intern(&self.id)
    }

    /// Refuses a save that the lens is not for, or of which it would show too much.
    pub fn check_fit(&self, save: &Candidate) -> Result<()> {
        let title = &self.title;
        if let Some(why) = self.matches.mismatch(save) {
            bail!(InvalidValue, "the lens {title} is for {why}");
        }
        (self.bytes.sums.check_fit(save.payload_bytes))
            .map_err(|error| error.context(&format!("the lens {title} does not fit")))?;
        let (mut cells, mut lazy_columns) = (0_usize, 0);
        for table in (self.tables.iter()).filter(|table| self.shows(table.section, save.root)) {
            match table.is_lazy {
                true => lazy_columns += table.width(),
                false => table.count_cells(save.root, &mut cells),
            }
        }
        if lazy_columns > limits::LAZY_COLUMNS {
            bail!(
                Limit,
                "the lens {title} has {lazy_columns} columns in lazy tables, and the limit is {}",
                limits::LAZY_COLUMNS
            );
        }
        for checklist in &self.checklists {
            cells = cells.saturating_add(checklist.cells());
        }
        for listing in self.counters.iter().chain(&self.layers) {
            cells = cells.saturating_add(listing.rows.most_in(save.root));
        }
        if cells > limits::CELLS {
            bail!(
                Limit,
                "the lens {title} would show {cells} cells of this save, and the limit is {}",
                limits::CELLS
            );
        }
        Ok(())
    }

    /// Adds to `game`. An id that it already has keeps its meaning, and the lens's is left out.
    pub fn describe(&self, opened: &Place, game: &mut Description) {
        let is_shown = |section| self.shows(section, opened);
        let owners = std::slice::from_ref(opened);
        for field in &self.fields {
            if is_shown(field.section) && !game.has_value(&field.id) {
                field.describe(self, opened, game);
            }
        }
        for table in &self.tables {
            if is_shown(table.section) && !game.has_value(&table.id) {
                let described = table.describe(&self.id, owners, game);
                let is_there = table.rows.are_in(opened);
                self.section(table.section, is_there, game).table(described);
            }
        }
        for checklist in &self.checklists {
            if is_shown(checklist.section) && !game.has_value(&checklist.id) {
                let described = checklist.describe(&self.id, owners, game);
                let is_there = checklist.start(opened).is_some();
                self.section(checklist.section, is_there, game)
                    .table(described);
            }
        }
        for action in self.actions.iter().cloned() {
            if is_shown(action.section) && !game.has_action(&action.id) {
                let shown = action.describe(&self.id, game);
                self.section(action.section, true, game)
                    .script(shown, move |root, input, draft, perform| {
                        action.run(root, "", input, draft, perform)
                    });
            }
        }
        for counter in self
            .counters
            .iter()
            .filter(|it| is_shown(it.section))
            .cloned()
        {
            let mut section = self.section(counter.section, counter.rows.are_in(opened), game);
            section.counters(move |root| counter.counter(root).into_iter().collect());
        }
        for layer in self.layers.iter().cloned() {
            if layer.rows.are_in(opened) {
                game.map(move |root| layer.layer(root).into_iter().collect());
            }
        }
        // A built-in game's own map keeps its measures.
        if let Some(axes) = self.axes.as_ref().filter(|_| !game.is_of_game) {
            game.axes = axes.clone();
        }
        for (target, names) in &self.decorations {
            names.decorate(target, game);
        }
        for section in &self.sections {
            game.move_section_last(&self.section_id(&section.id));
        }
    }

    /// Whether a section is for this save. What is in any other is not described at all.
    fn shows(&self, section: usize, root: &Place) -> bool {
        self.sections[section].when.holds(root)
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
}
