//! Reading a JSON object that a person wrote. An error has the path to the mistake.

use super::{field::OWN_NAME, limits};
use crate::{
    bytes::{Result, bail, error},
    codec::json::{Json, Kind},
    game::tidy,
    tree::{Plain, steps},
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

    pub fn has(self, key: &str) -> bool {
        self.0.get(key).is_some()
    }

    pub fn label(self, id: &str) -> Result<String> {
        Ok(self.optional("label", text)?.unwrap_or_else(|| tidy(id)))
    }

    /// One value or a list of them, which need not be there.
    pub fn one_or_more<T>(self, key: &str, read: fn(Json) -> Result<T>) -> Result<Vec<T>> {
        let values = self.optional(key, |json| one_or_more(json, read))?;
        Ok(values.unwrap_or_default())
    }

    pub fn flag(self, key: &str) -> Result<bool> {
        self.flag_or(key, false)
    }

    pub fn flag_or(self, key: &str, default: bool) -> Result<bool> {
        Ok(self.0.option(key)?.unwrap_or(default))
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

pub fn one_or_more<'a, T>(
    json: Json<'a>,
    mut read: impl FnMut(Json<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    match json.kind() {
        Kind::Array => list(json, limits::ALTERNATIVES, read),
        _ => Ok(vec![read(json)?]),
    }
}

pub fn values(json: Json) -> Result<Vec<Plain>> {
    one_or_more(json, Plain::import)
}

/// The members of an object whose keys are the author's. `read` is given a key and its value.
pub fn members<'a, T>(
    json: Json<'a>,
    most: usize,
    mut read: impl FnMut(Json<'a>, Json<'a>) -> Result<T>,
) -> Result<Vec<T>> {
    json.refuse_repeated_keys()?;
    let mut members = Vec::new();
    for (key, value) in json.members()? {
        if members.len() == most {
            bail!(Limit, "there are more of these than the limit of {most}");
        }
        let name = key.string()?;
        members.push(read(key, value).map_err(|error| error.inside(&name))?);
    }
    Ok(members)
}

/// A path below the root or a row. `""` and `/` are that place itself.
pub fn path(json: Json) -> Result<String> {
    check_path(text(json)?)
}

pub fn check_path(path: String) -> Result<String> {
    if !path.is_empty() && !path.starts_with('/') {
        let likely = path.replace('.', "/");
        bail!(
            InvalidValue,
            "a path starts with /; did you mean \"/{likely}\"?"
        );
    }
    if steps(&path).count() > limits::PATH_STEPS {
        bail!(Limit, "the path has more than {} steps", limits::PATH_STEPS);
    }
    Ok(if path == "/" { String::new() } else { path })
}

pub fn path_or_name(json: Json) -> Result<String> {
    if json.string()? == OWN_NAME {
        return Ok(OWN_NAME.into());
    }
    path(json)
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

/// The number that text such as `0x1F` spells.
pub fn hex(written: &Plain) -> Option<u64> {
    let Plain::Text(text) = written else {
        return None;
    };
    u64::from_str_radix(text.strip_prefix("0x")?, 16).ok()
}

/// A number, which may be spelt as text in hexadecimal.
pub fn number(json: Json) -> Result<f64> {
    let number = match Plain::import(json) {
        Ok(Plain::Number(number)) => Some(number),
        other => other.ok().and_then(|text| Some(hex(&text)? as f64)),
    };
    number.ok_or_else(|| json.mismatch("a number"))
}

/// A whole number that is not negative.
pub fn size(json: Json) -> Result<usize> {
    let size = number(json)
        .ok()
        .and_then(|size| size.to_string().parse::<u32>().ok());
    let size = size.ok_or_else(|| json.mismatch("a whole number that is not negative"))?;
    Ok(size as usize)
}

pub fn range(json: Json) -> Result<(f64, f64)> {
    match json.map_items(number)?[..] {
        [least, greatest] if least <= greatest => Ok((least, greatest)),
        _ => bail!(
            InvalidValue,
            "expected the least value and then the greatest, as in [0, 99]"
        ),
    }
}

/// The position of the one of `known` that `json` names.
pub fn one_of<'k>(
    json: Json,
    what: &str,
    known: impl Iterator<Item = &'k str> + Clone,
) -> Result<usize> {
    position_of(&text(json)?, what, known)
}

pub fn position_of<'k>(
    given: &str,
    what: &str,
    known: impl Iterator<Item = &'k str> + Clone,
) -> Result<usize> {
    match known.clone().position(|known| known == given) {
        Some(position) => Ok(position),
        None => bail!(
            InvalidValue,
            "there is no {what} \"{given}\"; {}",
            advice(given, known)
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
