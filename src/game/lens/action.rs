//! A lens's actions: lists of edits, which may ask for a number or a name first.
//!
//! In an edit, `{input}` stands for the answer, `{row}` for the path of the row that the action is
//! on or in, and `{id}` for that row's key. `{row}/..` is what holds the row.

use std::rc::Rc;

use super::{
    field::{fill, fill_in},
    limits,
    names::{Names, stored_like},
    object::{self, Object},
    omitted::{Leaf, OmittedTypes},
    read::{Reader, UniqueIds},
};
use crate::{
    bytes::{Result, bail},
    codec::json::{Json, JsonText},
    game::{Action, Description, form::Perform, tidy},
    tree::{Draft, Edit, Place, Plain},
};

const KEYS: &[&str] = &["id", "label", "note", "guess", "input", "edits"];

pub struct LensAction {
    pub id: String,
    label: String,
    pub section: usize,
    note: Option<String>,
    guess: Option<String>,
    pub input: Option<Input>,
    edits: Vec<Edit>,
    types: Rc<OmittedTypes>,
}

/// What an action asks for, with the question.
pub enum Input {
    /// With the least and greatest that it takes.
    Number(String, Option<(f64, f64)>),
    Name(String, Names),
    Text(String),
}

/// The actions under `key`. Those of the lens itself may name a section.
pub fn read_list(
    owner: Object,
    key: &str,
    ids: &mut UniqueIds,
    reader: &Reader,
) -> Result<Vec<Rc<LensAction>>> {
    let own_keys: &[&str] = if owner.has("lens") { &["section"] } else { &[] };
    owner.list(key, limits::ACTIONS, |json| {
        let action = Object::new(json, &[KEYS, own_keys].concat())?;
        let id = ids.take_from(action)?;
        json.require("edits")?;
        let input = action.optional("input", |json| read_input(json, reader))?;
        LensAction::from_object(action, id, input, reader)
    })
}

fn read_input(json: Json, reader: &Reader) -> Result<Input> {
    let input = Object::new(json, &["label", "names", "range"])?;
    let label = input.required("label", object::text)?;
    let range = input.optional("range", object::range)?;
    match input.optional("names", |json| reader.names(json))? {
        Some(_) if range.is_some() => {
            bail!(InvalidValue, "give \"names\" or \"range\", and not both")
        }
        Some(names) => Ok(Input::Name(label, names)),
        None => Ok(Input::Number(label, range)),
    }
}

impl LensAction {
    pub fn from_object(
        action: Object,
        id: String,
        input: Option<Input>,
        reader: &Reader,
    ) -> Result<Rc<Self>> {
        let edits = action.list("edits", limits::EDITS, Edit::import)?;
        let label = action.optional("label", object::text)?;
        Ok(Rc::new(Self {
            label: label.unwrap_or_else(|| if id == "add" { "Add".into() } else { tidy(&id) }),
            id,
            section: reader.section(action)?,
            note: action.optional("note", object::text)?,
            guess: action.optional("guess", object::text)?,
            input,
            edits,
            types: reader.types.clone(),
        }))
    }

    pub fn has_edits(&self) -> bool {
        !self.edits.is_empty()
    }

    /// `scope` is where the id of its catalogue starts.
    pub fn describe(&self, scope: &str, game: &mut Description) -> Action {
        let mut action = Action::new(&self.id, &self.label);
        if let Some(note) = &self.note {
            action = action.note(note.clone());
        }
        if let Some(why) = &self.guess {
            action = action.guess(why.clone());
        }
        match &self.input {
            Some(Input::Number(prompt, _)) => action.asks_number(prompt.clone()),
            Some(Input::Name(prompt, names)) => {
                let id = format!("{scope}/{}/input", self.id);
                names.add_catalogue(&id, prompt, Plain::Null, game);
                action.picks(prompt.clone(), &id)
            }
            Some(Input::Text(prompt)) => action.asks(prompt.clone()),
            None => action,
        }
    }

    fn check_input(&self, input: &str) -> Result<()> {
        let number = input
            .trim()
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite());
        match (&self.input, number) {
            (Some(Input::Number(prompt, _)), None) => {
                bail!(InvalidValue, "{prompt} must be a number")
            }
            (Some(Input::Number(prompt, Some((least, most)))), Some(number))
                if !(least..=most).contains(&&number) =>
            {
                bail!(InvalidValue, "{prompt} must be from {least} to {most}")
            }
            (Some(Input::Name(prompt, _) | Input::Text(prompt)), _) if input.trim().is_empty() => {
                bail!(InvalidValue, "{prompt} cannot be empty")
            }
            _ => Ok(()),
        }
    }

    /// `row` is the row that it is on or in, or else the root, and `id` is that row's key.
    pub fn run(
        &self,
        row: &Place,
        id: &str,
        input: &str,
        draft: &mut Draft,
        perform: Perform,
    ) -> Result<()> {
        self.check_input(input)?;
        let blanks = Blanks {
            row: row.path(),
            id,
            input: self.input.as_ref().map(|_| input.trim()),
            is_number: matches!(self.input, Some(Input::Number(..))),
        };
        for edit in &self.edits {
            let edit = blanks.fill(edit, draft.tree.root());
            if let Edit::Add { path, .. } | Edit::Copy { path, .. } | Edit::Move { path, .. } =
                &edit
            {
                self.make_way(draft, path)?;
            }
            perform(draft, &with_pointers(&edit, draft.tree.root()))?;
        }
        Ok(())
    }

    /// Adds what the save leaves out on the way to where an edit adds something.
    fn make_way(&self, draft: &mut Draft, path: &str) -> Result<()> {
        let Some((parent, step)) = path.rsplit_once('/').filter(|_| path.starts_with('/')) else {
            return Ok(());
        };
        let root = draft.tree.root().clone();
        if root.at(parent).is_none() && self.types.can_reach(&root, parent, false) {
            self.types.create(draft, &root, parent, Leaf::default())?;
        }
        if let Some(parent) = draft.tree.root().at(parent)
            && self.types.declares(&parent, step)
        {
            self.types.create(draft, &parent, step, Leaf::default())?;
        }
        Ok(())
    }
}

/// The last step of where an edit adds something is a plain name, but in a lens it may also find a
/// node by a short name or a selector.
fn with_pointers(edit: &Edit, root: &Place) -> Edit {
    let mut edit = edit.clone();
    if let Edit::Add { path, .. } | Edit::Copy { path, .. } | Edit::Move { path, .. } = &mut edit
        && path.starts_with('/')
        && let Some(place) = root.at(path)
    {
        *path = place.path();
    }
    edit
}

/// What the marks in an action's edits stand for.
struct Blanks<'a> {
    row: String,
    id: &'a str,
    input: Option<&'a str>,
    is_number: bool,
}

impl Blanks<'_> {
    fn fill(&self, edit: &Edit, root: &Place) -> Edit {
        let mut edit = edit.clone();
        match &mut edit {
            Edit::Test { path, value }
            | Edit::Replace { path, value, .. }
            | Edit::Add { path, value, .. } => {
                self.fill_path(path, root);
                *value = self.fill_value(value, root.all(path).first());
            }
            Edit::Move { from, path } | Edit::Copy { from, path } => {
                self.fill_path(from, root);
                self.fill_path(path, root);
            }
            Edit::Remove { path } => self.fill_path(path, root),
            Edit::Omissible(_) => {
                let mut path = edit.path().to_owned();
                self.fill_path(&mut path, root);
                return edit.with_path(path);
            }
            Edit::Run { path, value } => {
                self.fill_path(path, root);
                *value = match value.as_deref() {
                    Some("{input}") => self.input.map(String::from),
                    Some("{id}") => Some(self.id.into()),
                    _ => value.take(),
                };
            }
        }
        edit
    }

    fn fill_path(&self, path: &mut String, root: &Place) {
        let (mut start, mut rest) = match path.strip_prefix("{row}") {
            Some(rest) => (&*self.row, rest),
            None => ("", &**path),
        };
        while let (Some(after), Some((parent, _))) =
            (rest.strip_prefix("/.."), start.rsplit_once('/'))
        {
            (start, rest) = (parent, after);
        }
        let from = root.at(start).unwrap_or_else(|| root.clone());
        let mut rest = fill(rest, self.id, &from).into_owned();
        if let Some(input) = self.input {
            rest = fill_in(&rest, "{input}", input, &from).into_owned();
        }
        *path = format!("{start}{rest}");
    }

    /// A mark that is a whole string becomes a value of the kind that `target` holds. With no
    /// target, what reads as a number is one.
    fn fill_value(&self, value: &JsonText, target: Option<&Place>) -> JsonText {
        let number = Plain::from(0.0);
        let example = target.and_then(Place::plain).unwrap_or(number.clone());
        let mut text = value
            .as_str()
            .replace("\"{id}\"", &stored_like(&example, self.id).to_json());
        if let Some(input) = self.input {
            let example = if self.is_number { &number } else { &example };
            text = text.replace("\"{input}\"", &stored_like(example, input).to_json());
        }
        JsonText::new(&text)
    }
}
