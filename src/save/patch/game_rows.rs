//! Names the rows of a game's tables in a patch: by key or title, and not by position.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::{
    codec::json::JsonText,
    game::Sheet,
    save::{Save, edit::is_named},
    tree::{Draft, Edit, Editor, Place, Tree},
};

pub struct GameRows<'a> {
    save: &'a Save,
    /// The sheet of the last edit, with the column and the value that the edit set.
    last: Option<(Sheet, String, JsonText)>,
    /// The id of each cell, by the path of the node that it shows.
    cells: OnceCell<FxHashMap<String, String>>,
}

impl<'a> GameRows<'a> {
    pub fn new(save: &'a Save) -> Self {
        Self {
            save,
            last: None,
            cells: OnceCell::new(),
        }
    }

    /// An edit on `@` ids with its rows renamed, after a test of each that keeps its position.
    pub fn rewrite(&mut self, tree: &Tree, edit: &Edit) -> Vec<Edit> {
        let setting = match edit {
            Edit::Replace { path, value, .. } => path.rsplit('/').next().zip(Some(value)),
            _ => None,
        };
        // One value that is set in many rows moves none of them, so one sheet serves for all.
        let sheet = match self.last.take() {
            Some((sheet, column, value)) if setting == Some((&column, &value)) => sheet,
            _ => self.save.sheet_of(tree),
        };
        let mut edits = Vec::new();
        let mut rename = |id: &str| {
            if !is_named(id) {
                return id.into();
            }
            let (stable, tests) = sheet.stable_id(id);
            edits.extend(tests.iter().map(|(id, json)| Edit::test(id, json)));
            stable
        };
        let renamed = match edit {
            Edit::Copy { from, path } => Edit::Copy {
                from: rename(from),
                path: rename(path),
            },
            _ => edit.with_path(rename(edit.path())),
        };
        if let Some((column, value)) = setting {
            // Rows with one title, such as two stacks of rope, may still differ in the old value.
            if let (false, Ok(old)) = (edits.is_empty(), sheet.get(edit.path())) {
                edits.push(Edit::test(renamed.path(), &old));
                edits.dedup();
            }
            self.last = Some((sheet, column.into(), value.clone()));
        }
        edits.push(renamed);
        edits
    }

    /// Forgets the last sheet, after an edit that went past it.
    pub fn invalidate(&mut self) {
        self.last = None;
    }

    /// The edit of a cell that does nothing but set `element` to `value`, if its row has a key. A
    /// row that is spread over parallel arrays has no member that a pointer could name it by.
    pub fn cell_edit(&self, tree: &Tree, element: &Place, value: &JsonText) -> Option<Edit> {
        self.save.game?;
        let (sheet, path) = (self.save.sheet_of(tree), element.path());
        let cells = self.cells.get_or_init(|| {
            let fields = sheet.all_fields().into_iter();
            fields
                .filter_map(|field| Some((field.cell.path?, field.column.id)))
                .collect()
        });
        let id = cells.get(&path)?;
        let (stable, tests) = sheet.stable_id(id);
        if stable == *id || !tests.is_empty() {
            return None;
        }
        let edit = Edit::replace_json(stable, value.as_str());
        let mut trial = Draft::new(tree);
        self.save.perform(&mut trial, &edit).ok()?;
        let is_the_same = matches!(trial.changes(), [only] if only.path == path)
            && trial
                .tree
                .root()
                .at(&path)?
                .holds(value.parse().ok()?.root());
        is_the_same.then_some(edit)
    }
}
