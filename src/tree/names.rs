//! The name table of a format that stores hashes in place of names, and finding a field by name.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{
    Children, Name, Node, Plain, Value,
    lookup::{LookupKey, text_fingerprint},
    shapes::spell_float,
};
use crate::{
    bytes::{Order, Result, bail},
    codec::{self, json::Json},
};

/// The known names of a format that stores hashes in their place.
#[derive(Clone, Default)]
pub struct Names {
    hasher: Option<fn(&str) -> u32>,
    known: FxHashMap<u32, Box<str>>,
}

impl Names {
    pub fn hashed_with(hasher: fn(&str) -> u32) -> Self {
        Self {
            hasher: Some(hasher),
            known: FxHashMap::default(),
        }
    }

    /// Adds a name. The first name of a hash stays, and one that reads as a hash is of no use.
    pub fn learn(&mut self, name: &str) {
        if let (Some(hasher), None) = (self.hasher, parse_hash(name)) {
            self.known
                .entry(hasher(name))
                .or_insert_with(|| name.into());
        }
    }

    pub fn get(&self, hash: u32) -> Option<&str> {
        self.known.get(&hash).map(|name| &**name)
    }

    /// The hash that a name, or `0x` and hex digits, stands for.
    pub fn hash_of(&self, text: &str) -> Option<u32> {
        self.hasher.map(|hasher| Self::hash_with(hasher, text))
    }

    pub fn hash_with(hasher: fn(&str) -> u32, text: &str) -> u32 {
        parse_hash(text).unwrap_or_else(|| hasher(text))
    }

    pub fn import_hash(hasher: fn(&str) -> u32, json: Json) -> Result<u32> {
        let text = json
            .string()
            .map_err(|_| json.mismatch("a name, or a hash such as \"0x1a2b3c4d\""))?;
        if text.starts_with("0x") && parse_hash(&text).is_none() {
            bail!(InvalidValue, "a hash is 0x and at most eight hex digits");
        }
        Ok(Self::hash_with(hasher, &text))
    }

    pub fn spell_hash(&self, hash: u32) -> Cow<'_, str> {
        match self.get(hash) {
            Some(name) => name.into(),
            None => format!("0x{hash:08x}").into(),
        }
    }

    pub fn spell<'a>(&'a self, name: &'a Name) -> Cow<'a, str> {
        match name {
            Name::Hash(hash) => self.spell_hash(*hash),
            _ => name.as_str().unwrap_or_default().into(),
        }
    }

    /// The path step of the `repeat`th child with this name, counted from 1.
    pub fn step(&self, name: &Name, repeat: usize) -> String {
        if repeat > 1 {
            format!("{}#{repeat}", self.spell(name))
        } else {
            self.spell(name).into()
        }
    }

    /// The path step of each named child.
    pub fn steps<'a>(&'a self, children: &'a Children) -> impl Iterator<Item = String> {
        let mut seen = FxHashMap::<Cow<str>, usize>::default();
        children.names().map(move |name| {
            let repeat = seen.entry(self.spell(name)).or_default();
            *repeat += 1;
            self.step(name, *repeat)
        })
    }

    /// The named child that a path step means. An exact match goes before one in another case.
    pub fn find(&self, children: &Children, step: &str) -> Option<usize> {
        let is_exact = |node: &Node| node.name.as_str() == Some(step);
        let exact = match self.hasher {
            Some(_) => self.find_all(children, step).first().copied(),
            None => children.find_field(LookupKey::Name, step, is_exact),
        };
        if exact.is_some() {
            return exact;
        }
        if step.as_bytes().last().is_some_and(u8::is_ascii_digit)
            && let Some((name, repeat)) = step.rsplit_once('#')
            && let Ok(repeat @ 1..) = repeat.parse::<usize>()
            && let Some(&index) = self.find_all(children, name).get(repeat - 1)
        {
            return Some(index);
        }
        let loose = step.strip_suffix("[0]").unwrap_or(step);
        children.find_field(LookupKey::Name, loose, |node| {
            let name = node.name.as_str();
            name.is_some_and(|name| name.eq_ignore_ascii_case(loose))
        })
    }

    /// The indices of the children that have exactly this name, as text or as its hash.
    fn find_all(&self, children: &Children, wanted: &str) -> Vec<usize> {
        let fingerprint = text_fingerprint(wanted.as_bytes());
        let mut found = children.find_names(fingerprint, |name| name.as_str() == Some(wanted));
        if let Some(hash) = self.hash_of(wanted) {
            found.extend(children.find_names(hash, |name| *name == Name::Hash(hash)));
            found.order();
        }
        found
    }

    /// A childless value as JSON has it.
    pub fn plain(&self, value: &Value) -> Option<Plain> {
        if let Some(special) = spell_float(value) {
            return Some(Plain::Text(special));
        }
        Some(match *value {
            Value::Null => Plain::Null,
            Value::Bool(stored) => Plain::Bool(stored != 0),
            Value::Int(number) => Plain::Number(number as f64),
            Value::Long(number) => number.to_string().into(),
            Value::UnsignedLong(number) => number.to_string().into(),
            // Through its shortest digits, so that the float nearest to 0.1 shows as 0.1.
            Value::Float(float) => Plain::Number(zmij::Buffer::new().format(float).parse().ok()?),
            Value::Double(double) => Plain::Number(double),
            Value::Text(ref text) => Plain::Text(text.as_str().into()),
            Value::Symbol(hash) => Plain::Text(self.spell_hash(hash).into()),
            Value::Bytes(ref bytes) => codec::to_base64(bytes).into(),
            Value::Undecoded(..) | Value::Items(_) | Value::Fields(_) => return None,
        })
    }
}

fn parse_hash(text: &str) -> Option<u32> {
    u32::from_str_radix(text.strip_prefix("0x").or(text.strip_prefix("0X"))?, 16).ok()
}
