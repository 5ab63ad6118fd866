//! What can be done to a save, a table or a row, beyond setting a value.

use serde::Serialize;

use super::{
    Choice, Control,
    lens_text::{LensText, Text},
};
use crate::tree::Plain;

/// Several edits as one undo step.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Action {
    /// What `run` takes.
    pub id: String,
    /// The name to show.
    pub label: String,
    /// What to ask the user for, if the action takes text.
    pub prompt: Option<&'static str>,
    /// Whether what it asks for is text or a number.
    pub control: Control,
    /// The least and greatest whole number that it takes, if it asks for one.
    pub allowed: Option<(f64, f64)>,
    /// What an empty input stands for.
    pub if_empty: Option<String>,
    /// The id of the catalogue that its input is picked from.
    pub catalogue: Option<String>,
    /// What its input may be, if there are few options.
    pub choices: Vec<Choice>,
    /// The extension of the file that it takes. The input is then that file, as base64.
    pub file: Option<&'static str>,
    /// Whether it changes nothing and gives a file, so that `download` takes it in place of `run`.
    pub download: bool,
    /// What else the user should know.
    pub note: Option<&'static str>,
    /// Why this edit is a guess, if no real save shows that it is right.
    pub guess: Option<&'static str>,
    /// How its report starts, such as `Repaired`.
    #[serde(skip)]
    pub(crate) done: Option<&'static str>,
    #[serde(flatten)]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(skip))]
    pub(crate) lens_text: LensText,
}

/// A file made from a part of a save.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Download {
    /// A name for it, with no folder.
    pub name: String,
    /// Its content.
    pub bytes: Vec<u8>,
}

impl Action {
    #[inline(never)]
    pub(crate) fn new(id: &str, label: &str) -> Self {
        Self {
            id: id.into(),
            label: label.into(),
            ..Self::default()
        }
    }

    /// Takes text from the user.
    #[inline(never)]
    pub(crate) fn asks(mut self, prompt: impl Into<Text>) -> Self {
        self.prompt = self.lens_text.hold("prompt", prompt.into());
        self
    }

    /// Takes any number.
    #[inline(never)]
    pub(crate) fn asks_number(self, prompt: impl Into<Text>) -> Self {
        let mut action = self.asks(prompt);
        action.control = Control::Number;
        action
    }

    /// Takes a whole number in a range. Its input always parses.
    #[inline(never)]
    pub(crate) fn asks_count(self, prompt: impl Into<Text>, least: u32, greatest: u32) -> Self {
        let mut action = self.asks_number(prompt);
        action.allowed = Some((least.into(), greatest.into()));
        action
    }

    /// Is given this when the user gives nothing.
    #[inline(never)]
    pub(crate) fn if_empty(mut self, input: impl ToString) -> Self {
        self.if_empty = Some(input.to_string());
        self
    }

    /// Makes a row's action report `done` and the row's title, as in `Repaired Iron Axe`.
    #[inline(never)]
    pub(crate) fn reports(mut self, done: &'static str) -> Self {
        self.done = Some(done);
        self
    }

    /// Takes an entry of a catalogue. The action is given its id, also when the user gave its name.
    #[inline(never)]
    pub(crate) fn picks(self, prompt: impl Into<Text>, catalogue: &str) -> Self {
        let mut action = self.asks(prompt);
        action.catalogue = Some(catalogue.into());
        action
    }

    /// Takes one of a few (given to the action, shown) pairs.
    pub(crate) fn chooses<V: Into<Plain>, L: Into<String>>(
        self,
        prompt: impl Into<Text>,
        choices: impl IntoIterator<Item = (V, L)>,
    ) -> Self {
        let mut action = self.asks(prompt);
        action.choices = Choice::list(choices);
        action
    }

    /// Takes a file, which `codec::from_base64` makes of the input.
    #[inline(never)]
    pub(crate) fn takes_file(mut self, extension: &'static str) -> Self {
        self.file = Some(extension);
        self
    }

    #[inline(never)]
    pub(crate) fn note(mut self, note: impl Into<Text>) -> Self {
        self.note = self.lens_text.hold("note", note.into());
        self
    }

    #[inline(never)]
    pub(crate) fn guess(mut self, why: impl Into<Text>) -> Self {
        self.guess = self.lens_text.hold("guess", why.into());
        self
    }
}

impl Download {
    /// Names are often made of a save's own text, so whatever is not safe in one becomes `_`.
    pub(crate) fn new(name: &str, bytes: Vec<u8>) -> Self {
        let is_unsafe = |letter: char| !letter.is_alphanumeric() && !" -_.()".contains(letter);
        let name = name.replace(is_unsafe, "_").trim_start_matches('.').into();
        Self { name, bytes }
    }
}
