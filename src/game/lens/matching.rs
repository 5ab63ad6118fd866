//! A lens's `match`: which saves it is for. Every key that is given must hold.

use super::{
    limits,
    object::{self, Object},
};
use crate::{
    bytes::{Result, bail},
    codec::json::Json,
    game::class_name,
    tree::{Place, Plain},
};

/// Above this, a double skips some whole numbers.
const MOST_EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// A save that a lens is offered.
pub struct Candidate<'a> {
    pub root: &'a Place,
    pub payload_bytes: usize,
    /// The id of its built-in game.
    pub game: Option<&'a str>,
}

pub struct Match {
    classes: Vec<String>,
    game: Option<String>,
    has: Vec<String>,
    /// Paths, each with the values that it may hold.
    values: Vec<(String, Vec<Plain>)>,
    sizes: Vec<usize>,
}

impl Match {
    pub fn read(json: Json) -> Result<Self> {
        let object = Object::new(json, &["class", "game", "has", "values", "size"])?;
        let read_values = |json| {
            object::members(json, limits::ALTERNATIVES, |path, values| {
                Ok((object::path(path)?, object::values(values)?))
            })
        };
        let read = Self {
            classes: object.one_or_more("class", object::text)?,
            game: object.optional("game", object::id)?,
            has: object.list("has", limits::ALTERNATIVES, object::path)?,
            values: object.optional("values", read_values)?.unwrap_or_default(),
            sizes: object.one_or_more("size", object::size)?,
        };
        let conditions = read.has.len() + read.values.len() + read.sizes.len();
        if read.classes.is_empty() && read.game.is_none() && conditions == 0 {
            bail!(
                InvalidValue,
                "it must say which saves it is for, with \"class\", \"game\", \"has\", \"values\" \
                 or \"size\""
            );
        }
        Ok(read)
    }

    /// How the save differs from those that the lens is for, as the end of "the lens is for …".
    pub fn mismatch(&self, save: &Candidate) -> Option<String> {
        if !self.classes.is_empty() {
            let (class, found) = (self.classes.join(" or "), class_name(save.root));
            if found.is_empty() {
                return Some(format!(
                    "Unreal saves of the class {class}, and this save has no class"
                ));
            }
            let is_its = |own: &String| bare_class(own).eq_ignore_ascii_case(bare_class(&found));
            if !self.classes.iter().any(is_its) {
                return Some(format!(
                    "saves of the class {class}, and this one's is {found}"
                ));
            }
        }
        if let Some(game) = self.game.as_deref().filter(|game| save.game != Some(game)) {
            return Some(format!("saves of the game {game}, and this one is not"));
        }
        if let Some(path) = self.has.iter().find(|path| save.root.all(path).is_empty()) {
            return Some(format!("saves that have {path}, and this one does not"));
        }
        for (path, wanted) in &self.values {
            let places = save.root.all(path);
            let mut values = places.iter().filter_map(|place| place.wording().plain());
            if !values.clone().any(|found| is_one_of(&found, wanted)) {
                let found = values
                    .next()
                    .map_or("nothing".into(), |found| found.to_json());
                let wanted: Vec<_> = wanted.iter().map(Plain::to_json).collect();
                let wanted = wanted.join(" or ");
                return Some(format!(
                    "saves that have {wanted} at {path}, and this one has {found}"
                ));
            }
        }
        let size = save.payload_bytes;
        if !self.sizes.is_empty() && !self.sizes.contains(&size) {
            let sizes: Vec<_> = self.sizes.iter().map(usize::to_string).collect();
            let sizes = sizes.join(" or ");
            return Some(format!(
                "saves of {sizes} bytes, unpacked, and this one has {size}"
            ));
        }
        None
    }
}

/// Whether a value of the save is one of those that an author wrote.
pub fn is_one_of(value: &Plain, written: &[Plain]) -> bool {
    let is_it = |one: &Plain| match (value, one) {
        // A 64-bit integer is text, and the author's number has been rounded.
        (Plain::Text(digits), Plain::Number(number)) if number.abs() > MOST_EXACT => {
            digits.parse() == Ok(*number)
        }
        _ => object::hex(one).is_some_and(|number| value.is_spelt(&number.to_string())),
    };
    (written.iter()).any(|one| value.is_spelt(&one.to_string()) || is_it(one))
}

/// Without its path, and the `_C` that ends a Blueprint's class, which its author need not know.
fn bare_class(class: &str) -> &str {
    let last = class.rsplit(['.', '/']).next().unwrap_or(class);
    last.strip_suffix("_C").unwrap_or(last)
}
