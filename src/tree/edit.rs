//! An edit as data: one operation of a JSON Patch (RFC 6902) over our paths.
//!
//! We add the operation `run`, for a game's actions; the member `form`, for the two values that
//! plain JSON cannot describe; and `omitted` and `class`, which `omitted.rs` explains. Other
//! unknown members are ignored, as the RFC asks.

use serde::{Serialize, Serializer, ser::SerializeStruct};

use super::{Plain, omitted::OmissibleEdit};
use crate::{
    bytes::{Error, Result, bail, error},
    codec::{
        json::{Document, Json, JsonText, Kind, quoted},
        text,
    },
};

const OPERATIONS: &str = "add, remove, replace, move, copy, test or run";

/// One operation of a JSON Patch. A path is a JSON Pointer or a named field.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(tag = "op", rename_all = "lowercase")]
#[allow(missing_docs)]
#[non_exhaustive]
pub enum Edit {
    /// Fails the whole list unless the value is there.
    Test { path: String, value: JsonText },
    /// Sets a value. An object sets the fields that it names and leaves the others.
    Replace {
        path: String,
        value: JsonText,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
        form: Option<ValueForm>,
    },
    /// Adds an element, a map's entry or a property.
    Add {
        path: String,
        value: JsonText,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
        form: Option<ValueForm>,
    },
    /// Removes an element, a map's entry or a property.
    Remove { path: String },
    /// Removes a value and adds it elsewhere.
    Move { from: String, path: String },
    /// Adds a copy of a value.
    Copy { from: String, path: String },
    /// Runs one of the game's actions, with its input if it takes one.
    Run {
        path: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
        value: Option<String>,
    },
    /// An `Add`, `Replace` or `Remove` that also fits a save which omits properties on its path.
    /// [`Edit::without_omissions`] gives that edit. In JSON it only has more members.
    #[serde(untagged)]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(skip))]
    Omissible(Box<OmissibleEdit>),
}

impl Serialize for OmissibleEdit {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let mut members = to.serialize_struct("Edit", 6)?;
        members.serialize_field("op", self.edit.operation())?;
        members.serialize_field("path", self.edit.path())?;
        if let Edit::Replace { value, form, .. } | Edit::Add { value, form, .. } = &self.edit {
            members.serialize_field("value", value)?;
            if form.is_some() {
                members.serialize_field("form", form)?;
            }
        }
        members.serialize_field("omitted", &self.omitted)?;
        if self.class.is_some() {
            members.serialize_field("class", &self.class)?;
        }
        members.end()
    }
}

/// How an edit's value is to be read, if it is not plain JSON.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ValueForm {
    /// The value is an exported document, which has the types too.
    Document,
    /// The value is ignored, and the new element is a blank one.
    Blank,
}

impl Edit {
    /// Sets a number, a truth value or text.
    pub fn replace(path: impl Into<String>, value: impl Into<Plain>) -> Self {
        Self::replace_json(path, &value.into().to_json())
    }

    /// Sets any value from JSON text.
    pub fn replace_json(path: impl Into<String>, json: &str) -> Self {
        Self::Replace {
            path: path.into(),
            value: JsonText::new(json),
            form: None,
        }
    }

    /// Adds a value from JSON text.
    pub fn add(path: impl Into<String>, json: &str) -> Self {
        Self::Add {
            path: path.into(),
            value: JsonText::new(json),
            form: None,
        }
    }

    /// Adds a blank element.
    pub fn add_blank(path: impl Into<String>) -> Self {
        Self::Add {
            path: path.into(),
            value: JsonText::new("null"),
            form: Some(ValueForm::Blank),
        }
    }

    /// Removes what is at `path`.
    pub fn remove(path: impl Into<String>) -> Self {
        Self::Remove { path: path.into() }
    }

    /// Runs one of the game's actions.
    pub fn run(path: impl Into<String>, input: Option<&str>) -> Self {
        Self::Run {
            path: path.into(),
            value: input.map(String::from),
        }
    }

    /// Requires the value at `path` to be this JSON.
    pub fn test(path: impl Into<String>, json: &str) -> Self {
        Self::Test {
            path: path.into(),
            value: JsonText::new(json),
        }
    }

    /// Where the edit applies.
    pub fn path(&self) -> &str {
        match self {
            Self::Test { path, .. }
            | Self::Replace { path, .. }
            | Self::Add { path, .. }
            | Self::Remove { path }
            | Self::Move { path, .. }
            | Self::Copy { path, .. }
            | Self::Run { path, .. } => path,
            Self::Omissible(omissible) => omissible.edit.path(),
        }
    }

    /// The edit that an [`Edit::Omissible`] makes. Any other edit is itself.
    pub fn without_omissions(&self) -> &Self {
        match self {
            Self::Omissible(omissible) => &omissible.edit,
            _ => self,
        }
    }

    /// The same edit at another path.
    pub(crate) fn with_path(&self, other: String) -> Self {
        let mut edit = self.clone();
        match &mut edit {
            Self::Test { path, .. }
            | Self::Replace { path, .. }
            | Self::Add { path, .. }
            | Self::Remove { path }
            | Self::Move { path, .. }
            | Self::Copy { path, .. }
            | Self::Run { path, .. } => *path = other,
            Self::Omissible(omissible) => omissible.edit = omissible.edit.with_path(other),
        }
        edit
    }

    /// Where a `move` or a `copy` takes its value from.
    pub fn source(&self) -> Option<&str> {
        match self {
            Self::Move { from, .. } | Self::Copy { from, .. } => Some(from),
            _ => None,
        }
    }

    /// Reads a patch as people save it: UTF-8 or UTF-16, with or without a byte order mark.
    pub fn parse_list(file: &[u8]) -> Result<Vec<Self>> {
        let (_, text) = text::decode_checked(file)?;
        Self::import_list(Document::parse(&text)?.root())
    }

    /// A list as the text of a patch, one edit to a line, with each value as it was written.
    pub fn list_to_json(edits: &[Self]) -> String {
        let lines: Vec<_> = edits
            .iter()
            .map(|edit| format!("\n  {}", edit.to_json()))
            .collect();
        format!("[{}\n]\n", lines.join(","))
    }

    fn operation(&self) -> &'static str {
        match self {
            Self::Test { .. } => "test",
            Self::Replace { .. } => "replace",
            Self::Add { .. } => "add",
            Self::Remove { .. } => "remove",
            Self::Move { .. } => "move",
            Self::Copy { .. } => "copy",
            Self::Run { .. } => "run",
            Self::Omissible(omissible) => omissible.edit.operation(),
        }
    }

    fn to_json(&self) -> String {
        let (value, form) = match self.without_omissions() {
            Self::Test { value, .. } => (Some(value.as_str().into()), None),
            Self::Replace { value, form, .. } | Self::Add { value, form, .. } => {
                (Some(value.as_str().into()), *form)
            }
            Self::Run { value, .. } => (value.as_deref().map(quoted), None),
            _ => (None, None),
        };
        let mut text = format!("{{ \"op\": \"{}\"", self.operation());
        if let Some(from) = self.source() {
            text += &format!(", \"from\": {}", quoted(from));
        }
        text += &format!(", \"path\": {}", quoted(self.path()));
        text += match form {
            Some(ValueForm::Document) => ", \"form\": \"document\"",
            Some(ValueForm::Blank) => ", \"form\": \"blank\"",
            None => "",
        };
        if let Some(value) = value {
            text += &format!(", \"value\": {}", value.trim());
        }
        if let Self::Omissible(omissible) = self {
            text += &format!(", \"omitted\": {}", omissible.omitted.as_str());
            if let Some(class) = &omissible.class {
                text += &format!(", \"class\": {}", quoted(class));
            }
        }
        text + " }"
    }

    pub(crate) fn import_list(json: Json) -> Result<Vec<Self>> {
        if json.kind() != Kind::Array {
            return Err(json.mismatch("a list of edits in square brackets"));
        }
        let mut edits = Vec::new();
        for (index, item) in json.items()?.enumerate() {
            edits.push(Self::import(item).map_err(|error| error.in_edit(index))?);
        }
        Ok(edits)
    }

    pub(crate) fn import(json: Json) -> Result<Self> {
        let edit = Self::import_operation(json)?;
        let (Self::Add { .. } | Self::Replace { .. } | Self::Remove { .. }) = edit else {
            return Ok(edit);
        };
        let Some(omitted) = json.get("omitted").filter(|it| it.kind() == Kind::Array) else {
            return Ok(edit);
        };
        let class = json.get("class").map(|_| text_member(json, "class"));
        Ok(Self::Omissible(Box::new(OmissibleEdit {
            edit,
            omitted: JsonText::of(omitted)?,
            class: class.transpose()?,
        })))
    }

    fn import_operation(json: Json) -> Result<Self> {
        json.refuse_repeated_keys()?;
        let operation = text_member(json, "op")?;
        let path = text_member(json, "path")?;
        Ok(match operation.as_str() {
            "test" => Self::Test {
                path,
                value: JsonText::of(json.require("value")?)?,
            },
            "replace" => Self::Replace {
                path,
                value: JsonText::of(json.require("value")?)?,
                form: import_form(json)?,
            },
            "add" => Self::Add {
                path,
                value: JsonText::of(json.require("value")?)?,
                form: import_form(json)?,
            },
            "remove" => Self::Remove { path },
            "move" => Self::Move {
                from: text_member(json, "from")?,
                path,
            },
            "copy" => Self::Copy {
                from: text_member(json, "from")?,
                path,
            },
            "run" => Self::Run {
                path,
                value: import_input(json)?,
            },
            other => bail!(
                InvalidValue,
                "\"{other}\" is not an operation; expected {OPERATIONS}"
            ),
        })
    }
}

fn text_member(edit: Json, key: &str) -> Result<String> {
    match edit.require(key)?.string() {
        Ok(text) => Ok(text.into()),
        Err(error) => Err(about_member(error, key)),
    }
}

fn about_member(error: Error, key: &str) -> Error {
    error.context(&format!("\"{key}\""))
}

fn import_form(edit: Json) -> Result<Option<ValueForm>> {
    if edit.get("form").is_none() {
        return Ok(None);
    }
    match text_member(edit, "form")?.as_str() {
        "document" => Ok(Some(ValueForm::Document)),
        "blank" => Ok(Some(ValueForm::Blank)),
        other => Err(error!(
            InvalidValue,
            "\"{other}\" is not a form; expected document or blank"
        )),
    }
}

fn import_input(edit: Json) -> Result<Option<String>> {
    match edit.get("value") {
        Some(value) if value.kind() != Kind::Null => Ok(Some(text_member(edit, "value")?)),
        _ => Ok(None),
    }
}
