//! What a lens says of bytes: `layouts`, `versions`, `decode`, and its checksums.
//! `layout_field` reads the fields of a layout, and `layout_sums` the checksums.

use std::{cell::Cell, rc::Rc};

use super::{
    layout_field::{self, FieldReader},
    layout_sums, limits,
    object::{self, Object},
};
use crate::{
    bytes::{Result, bail},
    codec::json::{Json, Kind},
    format::{
        FormatRow,
        checksum::DeclaredSums,
        layout::{Choice, Layout, Layouts, Number, Version},
        unreal,
    },
    tree::{MemberTest, PathStep, Plain, Rule, RuleStep, join, shapes::import_integer, steps},
};

pub struct LensBytes {
    pub layouts: Rc<Layouts>,
    pub targets: Vec<Target>,
    pub sums: DeclaredSums,
}

/// One path of an entry of `decode`.
pub struct Target {
    pub path: String,
    steps: Vec<RuleStep>,
    pub tried: Vec<usize>,
    /// How many of its arrays nothing has fitted since this was last taken.
    pub misfits: Rc<Cell<usize>>,
}

impl LensBytes {
    pub fn read(lens: Object) -> Result<Self> {
        let read_order = |json| object::one_of(json, "byte order", ["little", "big"].into_iter());
        let is_big_endian = lens.optional("endian", read_order)? == Some(1);
        let mut versions = lens.list("versions", limits::VERSIONS, read_version)?;
        let read_names = |json| object::members(json, limits::LAYOUTS, |key, _| read_name(key));
        let names = lens.optional("layouts", read_names)?.unwrap_or_default();
        let read_alphabets = |json| {
            object::members(json, limits::ALTERNATIVES, |name, alphabet| {
                let alphabet = layout_field::read_alphabet(alphabet, is_big_endian)?;
                Ok((object::id(name)?, alphabet))
            })
        };
        let reader = FieldReader {
            is_big_endian,
            layouts: &names,
            versions: &versions,
            alphabets: (lens.optional("alphabets", read_alphabets)?).unwrap_or_default(),
        };
        let read_layouts = |json| {
            object::members(json, limits::LAYOUTS, |name, fields| {
                Ok(Layout {
                    name: object::text(name)?,
                    fields: reader.fields(fields)?,
                    fitted: Cell::new(0),
                })
            })
        };
        let layouts = lens.optional("layouts", read_layouts)?.unwrap_or_default();
        if versions.is_empty() {
            versions.push(Version::default());
        }
        let layouts = Layouts::new(layouts, versions).map_err(|error| error.inside("layouts"))?;
        let mut targets = Vec::new();
        lens.list("decode", limits::DECODED_PATHS, |json| {
            read_targets(json, &names, &mut targets)
        })?;
        Ok(Self {
            layouts: Rc::new(layouts),
            targets,
            sums: layout_sums::read(lens, is_big_endian)?,
        })
    }

    /// What decodes the arrays of a save of this format.
    pub fn rules(&self, format: &'static FormatRow) -> impl Iterator<Item = Rule> {
        self.targets.iter().map(move |target| Rule {
            steps: target.steps.clone(),
            decoder: Rc::new(Choice {
                layouts: self.layouts.clone(),
                tried: target.tried.clone(),
                format,
                misfits: target.misfits.clone(),
            }),
        })
    }
}

fn read_name(json: Json) -> Result<String> {
    let name = object::text(json)?;
    if name.is_empty() || layout_field::is_built_in(&name) {
        bail!(InvalidValue, "a layout needs a name that is not a type's");
    }
    Ok(name)
}

fn read_version(json: Json) -> Result<Version> {
    let version = Object::new(json, &["name", "beside"])?;
    let read_mark = |json: Json| match json.raw() {
        b"true" => Ok(Vec::new()),
        _ => (hex_bytes(json).or_else(|| unreal::import_guid(json).ok().map(Vec::from)))
            .ok_or_else(|| json.mismatch("true, a GUID, or bytes such as \"0x01ff\"")),
    };
    let read_siblings = |json| {
        object::members(json, limits::SIBLINGS, |name, mark| {
            Ok((object::text(name)?, read_mark(mark)?))
        })
    };
    Ok(Version {
        name: version.required("name", object::text)?,
        beside: (version.optional("beside", read_siblings)?).unwrap_or_default(),
    })
}

fn read_targets(json: Json, layouts: &[String], targets: &mut Vec<Target>) -> Result<()> {
    let entry = Object::new(json, &["path", "where", "as"])?;
    let layout = |json| object::one_of(json, "layout", layouts.iter().map(String::as_str));
    let tried = entry.required("as", |json| object::one_or_more(json, layout))?;
    let read_tests = |json| object::members(json, limits::SIBLINGS, read_test);
    let tests = entry.optional("where", read_tests)?.unwrap_or_default();
    let mut add = |json| {
        if targets.len() == limits::DECODED_PATHS {
            bail!(Limit, "more than {} paths are decoded", targets.len());
        }
        let path = object::path(json)?;
        targets.push(Target {
            steps: read_steps(&path, &tests)?,
            path,
            tried: tried.clone(),
            misfits: Rc::default(),
        });
        Ok(())
    };
    (entry.required("path", |json| object::one_or_more(json, &mut add))).map(drop)
}

fn read_test(member: Json, wanted: Json) -> Result<MemberTest> {
    let wanted = match wanted.kind() {
        Kind::Array => object::list(wanted, limits::WANTED_VALUES, Plain::import)?,
        _ => vec![Plain::import(wanted)?],
    };
    let mut test = MemberTest {
        member: object::text(member)?,
        values: Vec::new(),
        prefixes: Vec::new(),
    };
    for value in wanted.iter().map(Plain::to_string) {
        match value.strip_suffix('*') {
            Some(prefix) => test.prefixes.push(prefix.into()),
            None => test.values.push(value),
        }
    }
    Ok(test)
}

/// `tests` are for the children that the last wildcard takes.
fn read_steps(path: &str, tests: &[MemberTest]) -> Result<Vec<RuleStep>> {
    let mut read = Vec::new();
    for step in steps(path) {
        read.push(match PathStep::parse(&step) {
            PathStep::Every(selector) => {
                RuleStep::Every(Vec::from_iter(selector.map(|only| MemberTest {
                    member: only.member.into(),
                    values: vec![only.value.into()],
                    prefixes: Vec::new(),
                })))
            }
            PathStep::Bits(_) | PathStep::Bytes(_) => bail!(
                InvalidValue,
                "only a whole array can be decoded; give its layout's fields an \"at\""
            ),
            _ => RuleStep::One(join("", &step)),
        });
    }
    match (read.iter_mut()).rfind(|step| matches!(step, RuleStep::Every(_))) {
        Some(RuleStep::Every(own)) => own.extend_from_slice(tests),
        _ if !tests.is_empty() => bail!(InvalidValue, "\"where\" needs a * in the path"),
        _ => {}
    }
    Ok(read)
}

/// A whole number of up to 64 bits, which may be spelt as text in hexadecimal.
pub fn whole(json: Json) -> Result<u64> {
    match json
        .string()
        .ok()
        .as_deref()
        .and_then(|it| it.strip_prefix("0x"))
    {
        Some(digits) => u64::from_str_radix(digits, 16)
            .map_err(|_| json.mismatch("at most 16 hexadecimal digits after 0x")),
        None => Ok(import_integer(json, (0, u64::MAX))? as u64),
    }
}

/// The bytes that text such as `0x01ff` spells, in that order.
pub fn hex_bytes(json: Json) -> Option<Vec<u8>> {
    let text = object::text(json).ok()?;
    let digits = text.strip_prefix("0x").filter(|it| it.len() % 2 == 0)?;
    let digit = |letter: u8| char::from(letter).to_digit(16);
    let byte = |pair: &[u8]| Some((digit(pair[0])? << 4 | digit(pair[1])?) as u8);
    digits.as_bytes().chunks(2).map(byte).collect()
}

pub fn integer_type(json: Json, is_big_endian: bool) -> Result<Number> {
    let number = Number::parse(&object::text(json)?, is_big_endian);
    (number.filter(|number| number.range().is_some()))
        .ok_or_else(|| json.mismatch("an integer type, such as \"u16\" or \"u32be\""))
}
