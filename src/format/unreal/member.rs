//! A member of an enumeration, stored by its name: `EDifficulty::Hard`, or a bare `Hard`.
//!
//! A save does not list the members, so a name can only be held to its enumeration and to the form
//! of a name. The game reads any other text as an invalid value.

use std::rc::Rc;

use super::{string::Str, type_name::TypeName};
use crate::{
    bytes::{Result, Span, bail},
    codec::json::Json,
    tree::{Hint, Shape, ShapeRef, Text, Traits, Value},
};

const SEPARATOR: &str = "::";

pub struct Member {
    label: String,
    /// Whether the label is the name of the enumeration. The elements of old containers lack one.
    is_named: bool,
    string: ShapeRef,
}

impl Member {
    pub fn shape(ty: &TypeName) -> ShapeRef {
        Rc::new(Self {
            label: ty.label(),
            is_named: ty.first().is_some_and(|name| !["", "None"].contains(&name)),
            string: Str::Terminated.shape(),
        })
    }

    #[inline]
    fn fits(&self, text: &[u8]) -> bool {
        let member_start = memchr::memrchr(b':', text).map(|colon| colon + 1);
        let (prefix, member) = text.split_at(member_start.unwrap_or(0));
        let own = prefix.strip_suffix(SEPARATOR.as_bytes());
        let is_of_this_type = match own {
            Some(own) => !self.is_named || own == self.label.as_bytes(),
            None => prefix.is_empty(),
        };
        let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || *byte > 0x7F;
        let starts_as_name = member.first().is_some_and(|first| !first.is_ascii_digit());
        is_of_this_type && starts_as_name && member.iter().all(is_letter)
    }

    fn check(&self, text: &Text) -> Result<()> {
        if text.stored.is_some() || self.fits(&text.utf8) {
            return Ok(());
        }
        let of = if self.is_named {
            &self.label
        } else {
            "this enum"
        };
        bail!(
            InvalidValue,
            "expected the name of a member of {of}, found \"{}\"",
            text.as_str()
        )
    }
}

impl Shape for Member {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.string)
    }

    fn label(&self) -> String {
        self.label.clone()
    }

    fn traits(&self) -> Traits {
        Traits {
            hint: Some(Hint::Enum),
            ..Traits::default()
        }
    }

    /// What a game wrote is kept with its stored form, which lets it through a document.
    fn read(&self, span: &Span) -> Result<Value> {
        let mut value = self.string.read(span)?;
        if let Value::Text(text) = &mut value
            && !text.utf8.is_empty()
            && !self.fits(&text.utf8)
        {
            text.stored = Some(span.clone());
        }
        Ok(value)
    }

    fn import(&self, json: Json) -> Result<Value> {
        let value = Text::import(json, |stored| self.read(stored))?;
        // A new element starts with no name.
        if !value.expect_text()?.utf8.is_empty() {
            self.check(value.expect_text()?)?;
        }
        Ok(value)
    }

    fn settle(&self, value: Value) -> Result<Value> {
        self.check(value.expect_text()?)?;
        Ok(value)
    }
}
