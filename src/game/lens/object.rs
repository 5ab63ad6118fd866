//! Reading a JSON object that a person wrote. An error has the path to the mistake.

use super::limits;
use crate::{
    bytes::{Result, bail, error},
    codec::json::{Json, Kind},
    tree::Plain,
};

#[derive(Clone, Copy)]
pub struct Object<'a>(Json<'a>);

impl<'a> Object<'a> {
    /// Refuses any key but `known`, so that a slip of the hand is never ignored.
    pub fn new(json: Json<'a>, known: &[&str]) -> Result<Self> {
        json.refuse_repeated_keys()?;
        for (key, _) in json.members()? {
            let key = key.string()?;
            if !known.contains(&&*key) {
                let advice = advice(&key, known.iter().copied());
                return Err(
                    error!(InvalidValue, "there is no key \"{key}\" here; {advice}").inside(&key),
                );
            }
        }
        Ok(Self(json))
    }

    pub fn required<T>(self, key: &str, read: impl FnOnce(Json<'a>) -> Result<T>) -> Result<T> {
        read(self.0.require(key)?).map_err(|error| error.inside(key))
    }

    pub fn optional<T>(
        self,
        key: &str,
        read: impl FnOnce(Json<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        if self.0.get(key).is_none() {
            return Ok(None);
        }
        self.required(key, read).map(Some)
    }

    pub fn flag(self, key: &str) -> Result<bool> {
        Ok(self.0.option(key)?.unwrap_or(false))
    }

    /// The elements of an array that need not be there.
    pub fn list<T>(
        self,
        key: &str,
        most: usize,
        read: impl FnMut(Json<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        Ok(self
            .optional(key, |json| list(json, most, read))?
            .unwrap_or_default())
    }
}

pub fn list<'a, T>(
    json: Json<'a>,
    most: usize,
    read: impl FnMut(Json<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    let count = json.items()?.count();
    if count > most {
        bail!(Limit, "there are {count} of these, and the limit is {most}");
    }
    json.map_items(read)
}

pub fn text(json: Json) -> Result<String> {
    let text = json.string()?;
    if text.chars().count() > limits::TEXT_CHARACTERS {
        bail!(
            Limit,
            "the text is over the limit of {} characters",
            limits::TEXT_CHARACTERS
        );
    }
    Ok(text.into())
}

pub fn kept_text(json: Json) -> Result<&'static str> {
    limits::keep(&text(json)?)
}

/// Text that can be one step of an `@` id.
pub fn id(json: Json) -> Result<String> {
    let id = text(json)?;
    let is_allowed = |letter: char| letter.is_alphanumeric() || "-_.".contains(letter);
    if id.is_empty() || !id.chars().all(is_allowed) {
        bail!(
            InvalidValue,
            "an id is made of letters, digits, -, _ and ., and \"{id}\" is not"
        );
    }
    Ok(id)
}

pub fn number(json: Json) -> Result<f64> {
    let number = if json.kind() == Kind::Number {
        Plain::import(json)?.number()
    } else {
        None
    };
    number.ok_or_else(|| json.mismatch("a number"))
}

/// The position of the one of `known` that `json` names.
pub fn one_of<'k>(
    json: Json,
    what: &str,
    known: impl Iterator<Item = &'k str> + Clone,
) -> Result<usize> {
    let given = text(json)?;
    match known.clone().position(|known| known == given) {
        Some(position) => Ok(position),
        None => bail!(
            InvalidValue,
            "there is no {what} \"{given}\"; {}",
            advice(&given, known)
        ),
    }
}

/// What to try in place of `given`: the likely spelling, or else what there is.
pub fn advice<'k>(given: &str, known: impl Iterator<Item = &'k str> + Clone) -> String {
    const MOST_LISTED: usize = 20;
    let given = given.to_lowercase();
    let distance = |known: &&str| strsim::osa_distance(&given, &known.to_lowercase());
    let most_slips = given.chars().count().div_ceil(3).min(3);
    if let Some(nearest) = known.clone().min_by_key(distance)
        && distance(&nearest) <= most_slips
    {
        return format!("did you mean \"{nearest}\"?");
    }
    let listed: Vec<_> = known.clone().take(MOST_LISTED).collect();
    match known.count() {
        0 => "there are none".into(),
        count if count > MOST_LISTED => format!("there are {}, …", listed.join(", ")),
        _ => format!("there are {}", listed.join(", ")),
    }
}
