//! The fields of a lens's layouts, and its `alphabets`.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{
    layout::{hex_bytes, integer_type, whole},
    limits,
    object::{self, Object},
};
use crate::{
    bytes::{Order, Result, bail, error},
    codec::json::{Json, Kind},
    format::{
        layout::{
            Alphabet, Bcd, Content, Declared, FieldType, Length, Letters, Number, Run, Version,
            split_order,
        },
        unreal,
    },
    tree::{Shape, ShapeRef, Writer},
};

const KEYS: &[&str] = &[
    "name",
    "type",
    "count",
    "size",
    "at",
    "is",
    "since",
    "until",
    "alphabet",
    "maxLength",
];
/// With the numbers, these are the types that are no layout.
const OTHER_TYPES: [&str; 6] = ["bcd", "guid", "string", "text", "bytes", "properties"];
const BUILT_IN_ALPHABETS: [&str; 2] = ["utf8", "utf16"];

pub fn is_built_in(name: &str) -> bool {
    let is_bcd = split_order(name, true).0 == "bcd";
    is_bcd || OTHER_TYPES.contains(&name) || Number::parse(name, false).is_some()
}

/// What fields refer to.
pub struct FieldReader<'a> {
    pub is_big_endian: bool,
    pub layouts: &'a [String],
    pub versions: &'a [Version],
    pub alphabets: Vec<(String, Rc<Alphabet>)>,
}

/// The fields that have been read so far, each with its type if it could hold a length.
type Earlier = Vec<(Declared, Option<Number>)>;

impl FieldReader<'_> {
    pub fn fields(&self, json: Json) -> Result<Vec<Declared>> {
        let mut earlier = Earlier::new();
        object::list(json, limits::LAYOUT_FIELDS, |json| {
            let field = self.field(json, &mut earlier)?;
            earlier.push(field);
            Ok(())
        })?;
        let mut fields: Vec<_> = earlier.into_iter().map(|(field, _)| field).collect();
        if fields.iter().all(|field| field.at.is_some()) {
            fields.order_by_key(|field| field.at);
        }
        Ok(fields)
    }

    fn field(&self, json: Json, earlier: &mut Earlier) -> Result<(Declared, Option<Number>)> {
        let mut declared = Declared {
            name: None,
            ty: FieldType::Properties,
            count: None,
            at: None,
            is: None,
            counter: None,
            versions: 0..=usize::MAX,
        };
        if json.kind() == Kind::String {
            declared.ty = FieldType::Layout(object::one_of(json, "layout", self.layout_names())?);
            return Ok((declared, None));
        }
        let field = Object::new(json, KEYS)?;
        let type_name = field.required("type", object::text)?;
        declared.name = field.optional("name", read_name)?;
        declared.ty = self.field_type(&type_name, field, earlier)?;
        refuse_keys_of_other_types(&type_name, field)?;
        declared.count = field.optional("count", |json| self.length(json, earlier))?;
        declared.at = field.optional("at", object::size)?;
        let version =
            |json| object::one_of(json, "version", self.versions.iter().map(|it| &*it.name));
        let (since, until) = (
            field.optional("since", version)?,
            field.optional("until", version)?,
        );
        declared.versions = since.unwrap_or(0)..=until.unwrap_or(usize::MAX);
        if declared.versions.is_empty() {
            bail!(
                InvalidValue,
                "\"since\" is later than \"until\"; the oldest version comes first"
            );
        }
        let number = Number::parse(&type_name, self.is_big_endian);
        let integer = number.filter(|number| number.range().is_some());
        if declared.count.is_some() {
            if field.has("is") {
                bail!(
                    InvalidValue,
                    "a list takes no \"is\"; use bytes with a size"
                );
            }
            if let FieldType::Bytes(_, Length::Field(_) | Length::Rest) = declared.ty {
                bail!(
                    InvalidValue,
                    "in a list, the \"size\" is a number or a type"
                );
            }
            return Ok((declared, None));
        }
        let is = field.optional("is", |json| read_constant(json, &declared.ty, integer))?;
        declared.is = is.map(Into::into);
        Ok((declared, integer.filter(|_| !field.has("is"))))
    }

    fn layout_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.layouts.iter().map(String::as_str)
    }

    fn field_type(&self, name: &str, field: Object, earlier: &mut Earlier) -> Result<FieldType> {
        let (stem, is_big_endian) = split_order(name, true);
        if let Some(number) = Number::parse(name, self.is_big_endian) {
            return Ok(FieldType::Leaf(number.shape(), Some(number.size)));
        }
        Ok(match name {
            _ if stem == "bcd" => {
                let size = field.required("size", |json| match object::size(json)? {
                    size @ 1..=Bcd::MOST_BYTES => Ok(size),
                    _ => bail!(InvalidValue, "expected 1 to {} bytes", Bcd::MOST_BYTES),
                })?;
                FieldType::Leaf(
                    Rc::new(Bcd {
                        size,
                        is_big_endian,
                    }),
                    Some(size),
                )
            }
            "guid" => FieldType::Leaf(Rc::new(unreal::Guid), unreal::Guid.width()),
            "string" => FieldType::Leaf(unreal::Str::Terminated.shape(), None),
            "properties" => FieldType::Properties,
            "bytes" => {
                let size = field.optional("size", |json| self.length(json, earlier))?;
                FieldType::Bytes(Content::Bytes, size.unwrap_or(Length::Rest))
            }
            "text" => {
                let letters = field.optional("alphabet", |json| self.letters(json))?;
                let most = field.optional("maxLength", object::size)?;
                let text =
                    Content::Text(letters.unwrap_or(Letters::Utf8), most.unwrap_or(usize::MAX));
                FieldType::Bytes(
                    text,
                    field.required("size", |json| self.length(json, earlier))?,
                )
            }
            _ => {
                let built_in = Number::names().chain(OTHER_TYPES);
                let known = self.layout_names().chain(built_in.map(|name| name as &str));
                let found = object::position_of(name, "type", known);
                FieldType::Layout(found.map_err(|error| error.inside("type"))?)
            }
        })
    }

    /// A number, an earlier field's name, or the type of a count that comes first.
    fn length(&self, json: Json, earlier: &mut Earlier) -> Result<Length> {
        let name = json.string().unwrap_or_default();
        let mut found = None;
        // Each version may have its own field of that name.
        for (field, integer) in earlier.iter_mut().filter(|it| it.0.name == Some(&name)) {
            if integer.is_none() {
                bail!(InvalidValue, "{name} must be one integer, with no \"is\"");
            }
            field.counter = *integer;
            found = field.name;
        }
        if let Some(name) = found {
            return Ok(Length::Field(name));
        }
        if let Ok(number) = integer_type(json, self.is_big_endian) {
            return Ok(Length::Prefix(number));
        }
        object::size(json).map(Length::Fixed).map_err(|_| {
            json.mismatch("a number, an integer type, or the name of an earlier field")
        })
    }

    fn letters(&self, json: Json) -> Result<Letters> {
        let name = object::text(json)?;
        if let ("utf16", is_big_endian) = split_order(&name, self.is_big_endian) {
            return Ok(Letters::Utf16 { is_big_endian });
        }
        let own = self.alphabets.iter().map(|(name, _)| &**name);
        let position = object::position_of(&name, "alphabet", own.chain(BUILT_IN_ALPHABETS))?;
        Ok(match self.alphabets.get(position) {
            Some((_, alphabet)) => Letters::Own(alphabet.clone()),
            None => Letters::Utf8,
        })
    }
}

fn refuse_keys_of_other_types(name: &str, field: Object) -> Result<()> {
    let own_keys: &[&str] = match name {
        "text" => &["size", "alphabet", "maxLength"],
        _ if name == "bytes" || split_order(name, true).0 == "bcd" => &["size"],
        _ => &[],
    };
    for key in ["size", "alphabet", "maxLength"] {
        if field.has(key) && !own_keys.contains(&key) {
            return Err(error!(InvalidValue, "the type {name} takes no {key}").inside(key));
        }
    }
    Ok(())
}

fn read_name(json: Json) -> Result<&'static str> {
    let name = object::text(json)?;
    if name.is_empty() || name.starts_with('$') {
        bail!(
            InvalidValue,
            "a field's name is not empty, and does not start with $"
        );
    }
    Ok(limits::intern(&name))
}

/// The bytes of the value that a field must have.
fn read_constant(json: Json, ty: &FieldType, integer: Option<Number>) -> Result<Vec<u8>> {
    if let (Some(number), Ok(bits)) = (integer, whole(json))
        && json.kind() == Kind::String
        && number.bits(&number.bytes(bits)) == bits
    {
        return Ok(number.bytes(bits));
    }
    let shape: ShapeRef = match ty {
        FieldType::Leaf(shape, _) => shape.clone(),
        FieldType::Bytes(_, Length::Fixed(size)) if *size > limits::CONSTANT_BYTES => {
            bail!(
                Limit,
                "\"is\" is for at most {} bytes",
                limits::CONSTANT_BYTES
            )
        }
        FieldType::Bytes(Content::Bytes, Length::Fixed(size)) => {
            let zeros = (json.raw() == b"0").then(|| vec![0; *size]);
            let bytes = zeros.or_else(|| hex_bytes(json).filter(|it| it.len() == *size));
            return bytes.ok_or_else(|| json.mismatch("0, or \"0x\" and two digits for each byte"));
        }
        FieldType::Bytes(
            text @ Content::Text(..),
            length @ (Length::Fixed(_) | Length::Prefix(_)),
        ) => Rc::new(Run {
            content: text.clone(),
            length: *length,
        }),
        _ => bail!(
            InvalidValue,
            "\"is\" is for a number, a GUID, text, or bytes of a fixed size"
        ),
    };
    Writer::collect(|out| shape.write(&shape.import(json)?, out))
}

pub fn read_alphabet(json: Json, is_big_endian: bool) -> Result<Rc<Alphabet>> {
    let alphabet = Object::new(json, &["type", "end", "fill", "letters"])?;
    let read_unit = |json: Json| match integer_type(json, is_big_endian)? {
        unit if unit.size <= 2 => Ok(unit),
        _ => Err(json.mismatch("\"u8\" or \"u16\"")),
    };
    let unit = alphabet
        .optional("type", read_unit)?
        .unwrap_or(Number::BYTE);
    let check = |code: usize| match code >> (8 * unit.size) {
        0 => Ok(code as u32),
        _ => bail!(
            InvalidValue,
            "the code {code:#x} is too large for the alphabet's type"
        ),
    };
    let mut letters = FxHashMap::default();
    let read_run = |first: Json, run: Json| {
        let run: Vec<String> = match run.kind() {
            Kind::Array => run.map_items(object::text)?,
            _ => object::text(run)?.chars().map(String::from).collect(),
        };
        let first = whole(first).map_err(|_| first.mismatch("a code, such as \"0x80\""))?;
        let first = check(usize::try_from(first).unwrap_or(usize::MAX))? as usize;
        for (code, letter) in (first..).zip(run) {
            if !(1..=limits::LETTER_BYTES).contains(&letter.len()) {
                bail!(
                    InvalidValue,
                    "a letter has 1 to {} bytes",
                    limits::LETTER_BYTES
                );
            }
            if letters.insert(check(code)?, letter).is_some() {
                bail!(InvalidValue, "the code {code:#x} is given twice");
            }
        }
        Ok(())
    };
    alphabet.required("letters", |json| {
        object::members(json, limits::NAMES, read_run)
    })?;
    Ok(Rc::new(Alphabet {
        unit,
        end: alphabet.optional("end", |json| check(object::size(json)?))?,
        fill: alphabet.optional("fill", |json| check(object::size(json)?))?,
        letters,
    }))
}
