//! Changing what a lens has described, for its extension.
//!
//! A table or a column is named by the ids that lead to it, as in `players/items/count`. What the
//! lens has not described is passed over: it may be for another of the game's files.

use std::{any::TypeId, marker::PhantomData, mem};

use super::{Description, TableOf};
use crate::{
    game::{Cell, form::Form},
    tree::Place,
};

impl Description {
    /// Goes on describing a table whose rows are nodes.
    pub fn extend_table(&mut self, path: &str, extend: fn(&mut TableOf<Place, Place>)) {
        let Some((owner, id)) = self.form_with(path) else {
            return;
        };
        let subjects = TypeId::of::<(Place, Place)>();
        let mut tables = owner.tables.iter();
        if let Some(at) = tables.position(|table| table.id == id && table.subjects == subjects) {
            let mut table = TableOf {
                form: owner.tables.remove(at),
                types: PhantomData,
            };
            extend(&mut table);
            owner.tables.insert(at, table.form);
        }
    }

    /// Passes each cell of a field or a column through `wrap`, with its row if that is a node.
    pub fn wrap_cells(&mut self, path: &str, wrap: fn(Option<&Place>, Cell) -> Cell) {
        let Some((form, id)) = self.form_with(path) else {
            return;
        };
        for field in form.fields.iter_mut().filter(|field| field.column.id == id) {
            let bind = mem::replace(&mut field.bind, Box::new(|_| Cell::default()));
            field.bind = Box::new(move |subject| wrap(subject.downcast_ref(), bind(subject)));
        }
    }

    /// The section or the row that has the last id of a path, and that id.
    fn form_with<'id>(&mut self, path: &'id str) -> Option<(&mut Form, &'id str)> {
        let mut ids = path.split('/');
        let mut id = ids.next()?;
        let mut form = self.forms.iter_mut().find(|form| form.has_value(id))?;
        for next in ids {
            form = &mut form.tables.iter_mut().find(|table| table.id == id)?.row;
            id = next;
        }
        Some((form, id))
    }
}

impl TableOf<Place, Place> {
    /// The id of the catalogue that names a column's values.
    pub fn catalogue_of(&self, column: &str) -> Option<String> {
        let mut columns = self.form.row.fields.iter().map(|field| &field.column);
        columns.find(|known| known.id == column)?.catalogue.clone()
    }
}
