//! A description as the sheet reads it. A form is what is shown about one subject: the whole save,
//! or a row. Games build forms through the typed builders of `description`, and here the types
//! are gone, so that one sheet serves every game.

use std::{any::Any, rc::Rc};

use super::{Action, Cell, Column, Counter, Download, Layer, Picture};
use crate::{
    bytes::Result,
    tree::{Draft, Edit},
};

pub type Subject = Rc<dyn Any>;
/// Reads something about a subject.
pub type Getter<T> = Box<dyn Fn(&dyn Any) -> T>;
/// Takes the subject and the user's input.
pub type Editor = Box<dyn Fn(&dyn Any, &str, &mut Draft) -> Result<()>>;

#[derive(Default)]
pub struct Form {
    /// These two are a section's. A form with no id is on no page.
    pub id: String,
    pub label: String,
    pub notes: Vec<Getter<Vec<String>>>,
    pub fields: Vec<FieldForm>,
    pub found_fields: Vec<FoundFields>,
    pub tables: Vec<TableForm>,
    pub actions: Vec<ActionForm>,
    pub counters: Vec<Getter<Vec<Counter>>>,
    pub pictures: Vec<Getter<Option<Picture>>>,
    pub drawing: Option<Getter<Vec<Layer>>>,
    /// The heading of the fields that are added next.
    pub group: String,
}

pub struct FieldForm {
    pub group: String,
    pub column: Column,
    pub bind: Getter<Cell>,
}

/// Fields whose ids depend on the save.
pub struct FoundFields {
    pub group: String,
    /// One that is not shown is only a second id for a value that is.
    pub is_shown: bool,
    pub find: Getter<Vec<(Column, Cell)>>,
}

pub struct TableForm {
    pub id: String,
    pub label: String,
    /// `None` if the save has no such table.
    pub rows: Getter<Option<Vec<Subject>>>,
    pub title: Option<Getter<String>>,
    pub key: Option<Getter<String>>,
    pub path: Option<Getter<String>>,
    /// Their subject is the table's owner.
    pub actions: Vec<ActionForm>,
    pub row: Form,
}

pub struct ActionForm {
    pub action: Action,
    pub condition: Option<Getter<bool>>,
    pub effect: Effect,
}

pub enum Effect {
    Edit(Editor),
    /// A lens's action, which is made as any other list of edits is.
    Edits(Rc<[Edit]>),
    Download(Getter<Result<Download>>),
}

fn typed<S: 'static>(subject: &dyn Any) -> &S {
    subject
        .downcast_ref()
        .expect("the builders bind a form only to its own type of subject")
}

pub fn getter<S: 'static, T>(get: impl Fn(&S) -> T + 'static) -> Getter<T> {
    Box::new(move |subject| get(typed(subject)))
}

impl ActionForm {
    pub fn edit<S: 'static>(
        action: Action,
        run: impl Fn(&S, &str, &mut Draft) -> Result<()> + 'static,
    ) -> Self {
        let editor: Editor =
            Box::new(move |subject, input, draft| run(typed(subject), input, draft));
        Self {
            action,
            condition: None,
            effect: Effect::Edit(editor),
        }
    }

    pub fn download<S: 'static>(
        action: Action,
        make: impl Fn(&S) -> Result<Download> + 'static,
    ) -> Self {
        Self {
            action: Action {
                download: true,
                ..action
            },
            condition: None,
            effect: Effect::Download(getter(make)),
        }
    }

    pub fn only_if<S: 'static>(self, applies: impl Fn(&S) -> bool + 'static) -> Self {
        Self {
            condition: Some(getter(applies)),
            ..self
        }
    }

    pub fn applies_to(&self, subject: &dyn Any) -> bool {
        self.condition
            .as_ref()
            .is_none_or(|applies| applies(subject))
    }
}

impl Form {
    pub fn add_field(&mut self, column: Column, bind: Getter<Cell>) {
        self.fields.push(FieldForm {
            group: self.group.clone(),
            column,
            bind,
        });
    }

    pub fn add_found_fields(&mut self, is_shown: bool, find: Getter<Vec<(Column, Cell)>>) {
        self.found_fields.push(FoundFields {
            group: self.group.clone(),
            is_shown,
            find,
        });
    }
}
