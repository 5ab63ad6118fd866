//! A save as its game describes it: sections of named fields and tables, and the map.

mod bulk;

use std::{cell::OnceCell, ptr, rc::Rc};

use rustc_hash::FxHashMap;

use super::{Save, edit::is_named};
use crate::{
    bytes::Result,
    game::{
        Action, Axes, Catalogue, Description, Download, Field, Layer, Overview, ReadValue, Readout,
        Section, Sheet, Sources, Summary, Table, TableOffers, TableQuery, TableRow,
        export::{self, TextFormat},
        extension,
        rules::Problem,
    },
    tree::{Node, Tree},
};

/// What follows from the save as it was opened and from its companions. No edit changes it.
pub(super) struct Described {
    original: Node,
    description: OnceCell<Rc<Description>>,
    original_sheet: OnceCell<Sheet>,
    pub original_problems: OnceCell<Vec<Problem>>,
}

impl Described {
    pub fn new(original: Node) -> Self {
        Self {
            original,
            description: OnceCell::new(),
            original_sheet: OnceCell::new(),
            original_problems: OnceCell::new(),
        }
    }
}

impl Save {
    /// The pages of the game's view. A save of no known game has one, made from the save itself,
    /// whose ids are pointers.
    pub fn sections(&self) -> Vec<Section> {
        self.sheet().sections()
    }

    /// What one of [`Save::sections`] holds.
    pub fn section(&self, id: &str) -> Result<Overview> {
        self.sheet().section(id)
    }

    /// The game's fields, counters, pictures and actions, and the heads of its tables.
    pub fn overview(&self) -> Overview {
        self.sheet().overview()
    }

    /// The game's named fields, with a field for each cell of the overview's tables.
    pub fn fields(&self) -> Vec<Field> {
        self.sheet().all_fields()
    }

    /// The rows of one of the game's tables, or of any map or list of structs by its pointer.
    pub fn table(&self, id: &str) -> Result<Vec<TableRow>> {
        Ok(self.sheet().rows(id)?.to_vec())
    }

    /// The indexes of the rows of a table that match a query, in its order. With no filter and no
    /// sort, no row is read.
    pub fn table_order(&self, id: &str, query: &TableQuery) -> Result<Vec<u32>> {
        self.sheet().order(id, query)
    }

    /// Some rows of a table, by their indexes. No other row is read.
    pub fn table_rows(&self, id: &str, indexes: &[usize]) -> Result<Vec<TableRow>> {
        self.sheet().rows_at(id, indexes)
    }

    /// The actions and the columns that at least one of some rows takes.
    pub fn table_offers(&self, id: &str, indexes: &[usize]) -> Result<TableOffers> {
        self.sheet().offers(id, indexes)
    }

    /// The columns and actions of any table that [`Save::table`] has the rows of.
    pub fn table_head(&self, id: &str) -> Result<Table> {
        self.sheet().table_head(id)
    }

    /// All of one row, such as `@survivors/0`: its cells as fields, its own tables and its actions.
    pub fn row_details(&self, id: &str) -> Result<Overview> {
        self.sheet().row_details(id)
    }

    /// The values at many paths, with what is needed to show each as the overview does. A path that
    /// leads nowhere, for whatever reason, gives `None`.
    pub fn read_many(&self, paths: &[&str]) -> Readout {
        let mut readout = Readout::default();
        let mut positions = FxHashMap::default();
        for path in paths {
            let named = is_named(path).then(|| self.sheet().read(path)).flatten();
            let value = match named {
                Some((mut value, column)) => {
                    // Two tables may have columns of one id.
                    let table = value.row.as_ref().and_then(|row| row.rsplit_once('/'));
                    let key = format!("{}/{}", table.unwrap_or_default().0, column.id);
                    let position = positions.entry(key).or_insert_with(|| {
                        readout.columns.push(column);
                        readout.columns.len() - 1
                    });
                    value.column = Some(*position);
                    Some(value)
                }
                None => self.read_unshown(path),
            };
            readout
                .values
                .push(value.filter(|value| value.json != "null"));
        }
        readout
    }

    /// What is no field or cell: a node, a row, or all that a wildcard stands for.
    fn read_unshown(&self, path: &str) -> Option<ReadValue> {
        let mut value = ReadValue::of_json(self.get(path).ok()?);
        value.path = self.place(path).ok().map(|place| place.path());
        if let Some(paths) = self.matches_of(path) {
            let values = self
                .read_many(&Vec::from_iter(paths.iter().map(String::as_str)))
                .values;
            let is_done = |one: &Option<ReadValue>| one.as_ref().is_some_and(|one| one.done);
            value.done &= values.iter().all(is_done);
        } else if is_named(path) {
            value.done = self.sheet().is_row_done(path).unwrap_or(value.done);
        }
        Some(value)
    }

    fn matches_of(&self, path: &str) -> Option<Vec<String>> {
        if is_named(path) {
            return self.sheet().expand(path);
        }
        Some(self.tree.expand(path).ok()??.found)
    }

    /// The things that a column or an action picks from.
    pub fn catalogue(&self, id: &str) -> Result<Catalogue> {
        Ok(Catalogue::clone(&*self.sheet().catalogue(id)?))
    }

    /// What an action is called, and what it takes.
    pub fn action(&self, id: &str) -> Result<Action> {
        self.sheet().action(id)
    }

    /// The file that an action marked as a download gives.
    pub fn download(&self, id: &str) -> Result<Download> {
        self.sheet().download(id)
    }

    /// The ids of the cells of a section, a table or a row that differ from the save as opened.
    pub fn changed(&self, id: &str) -> Result<Vec<String>> {
        if !self.history.is_edited() {
            return Ok(Vec::new());
        }
        self.sheet().changed(self.original_sheet(), id)
    }

    /// [`Save::changed`] for some rows of a table.
    pub fn changed_in_rows(&self, id: &str, indexes: &[usize]) -> Result<Vec<String>> {
        if !self.history.is_edited() {
            return Ok(Vec::new());
        }
        self.sheet()
            .changed_in_rows(self.original_sheet(), id, indexes)
    }

    /// A table as text for a spreadsheet or a wiki, with things under their in-game names.
    pub fn export_table(&self, id: &str, format: TextFormat) -> Result<String> {
        export::export_table(self.sheet(), id, format)
    }

    /// The save as a short report in Markdown.
    pub fn report(&self) -> Result<String> {
        let game = self.game_title().map(String::from);
        let title: Vec<_> = game.into_iter().chain(self.summary().title).collect();
        let title = if title.is_empty() {
            "Save".into()
        } else {
            title.join(": ")
        };
        let damage = self.damage().map(|damage| damage.message);
        export::report(self.sheet(), &title, damage.as_deref())
    }

    /// What can be drawn on a map.
    pub fn layers(&self) -> Vec<Layer> {
        self.sheet().layers()
    }

    /// How the points of [`Save::layers`] answer to the game's own coordinates.
    pub fn axes(&self) -> Axes {
        self.description().axes.clone()
    }

    /// What tells this save from others in a list.
    pub fn summary(&self) -> Summary {
        let mut lenses = self.companions.lenses.iter();
        let of_lens = lenses.find_map(|lens| Some(extension::of(&lens.id)?.summary));
        match self.game.map(|game| game.summary).or(of_lens) {
            Some(summary) => summary(self.tree.root()),
            None => Summary::default(),
        }
    }

    pub(super) fn original_tree(&self) -> Tree {
        self.tree.with_root(self.described.original.clone())
    }

    pub(super) fn description(&self) -> &Rc<Description> {
        self.described.description.get_or_init(|| {
            let mut description = self.game_description();
            for lens in &self.companions.lenses {
                lens.describe(self.original_tree().root(), &mut description);
                if let Some(extension) = extension::of(&lens.id) {
                    (extension.describe)(&mut description);
                }
            }
            Rc::new(description)
        })
    }

    /// The description without lenses.
    pub(super) fn game_description(&self) -> Description {
        let sources = Sources {
            root: self.original_tree().root().clone(),
            beside: self.companions.beside.clone(),
            game_data: self.companions.catalog.clone(),
        };
        let mut description = Description::default();
        if let Some(game) = self.game {
            description.is_of_game = true;
            (game.describe)(&sources, &mut description);
        }
        description
    }

    /// Follows a new companion, which may bring names or add to the description.
    pub(super) fn describe_again(&mut self) {
        self.described = Described::new(self.described.original.clone());
        self.refresh();
    }

    pub(super) fn sheet(&self) -> &Sheet {
        self.sheet.get_or_init(|| {
            if self.history.is_edited() {
                Sheet::new(self.description().clone(), &self.tree)
            } else {
                self.original_sheet().clone()
            }
        })
    }

    fn original_sheet(&self) -> &Sheet {
        let make = || Sheet::new(self.description().clone(), &self.original_tree());
        self.described.original_sheet.get_or_init(make)
    }

    /// The game's view of any state of this save. That of its present state is made only once.
    pub(super) fn sheet_of(&self, tree: &Tree) -> Sheet {
        if ptr::eq(tree.root().node(), self.tree.root().node()) {
            return self.sheet().clone();
        }
        Sheet::new(self.description().clone(), tree)
    }
}
