//! A property's type as a tree, which documents write as `MapProperty(NameProperty, IntProperty)`.

use std::{
    fmt::{self, Write},
    iter::Peekable,
    str::Chars,
};

use super::string::{self, Raw};
use crate::bytes::{Put, Reader, Result, bail};

/// Real types are at most six deep and a dozen names in all.
const MAX_NAMES: usize = 64;

#[derive(Clone, PartialEq)]
pub struct TypeName {
    pub name: String,
    pub parameters: Vec<TypeName>,
}

impl TypeName {
    pub fn new(name: impl Into<String>, parameters: Vec<TypeName>) -> Self {
        Self {
            name: name.into(),
            parameters,
        }
    }

    /// The name of the first parameter: a struct's or an enum's own name.
    pub fn first(&self) -> Option<&str> {
        self.parameters.first().map(|first| &*first.name)
    }

    /// Steps over what follows the outermost name of a stored tree.
    #[inline]
    pub fn skip_parameters(reader: &mut Reader) -> Result<()> {
        let mut pending = u64::from(reader.u32()?);
        let mut names = 1;
        while pending > 0 {
            names += 1;
            check_names(names)?;
            Raw::read(reader)?;
            pending += u64::from(reader.u32()?);
            pending -= 1;
        }
        Ok(())
    }

    /// Reads one name, as a classic tag has them.
    pub fn read_plain(reader: &mut Reader) -> Result<Self> {
        Ok(Self::new(Raw::read(reader)?.text(), Vec::new()))
    }

    /// Reads a tree that `skip_parameters` has accepted, which bounds the recursion.
    pub fn read(reader: &mut Reader) -> Result<Self> {
        let mut ty = Self::read_plain(reader)?;
        for _ in 0..reader.u32()? {
            ty.parameters.push(Self::read(reader)?);
        }
        Ok(ty)
    }

    pub fn write(&self, out: &mut Vec<u8>) {
        string::put(out, self.name.as_bytes());
        out.put_u32(self.parameters.len());
        for parameter in &self.parameters {
            parameter.write(out);
        }
    }

    pub fn parse(text: &str) -> Result<Self> {
        let mut characters = text.chars().peekable();
        match Self::parse_from(&mut characters, &mut 0)? {
            parsed if characters.next().is_none() => Ok(parsed),
            _ => bail!(InvalidValue, "the type has text after its end"),
        }
    }

    fn parse_from(characters: &mut Peekable<Chars>, names: &mut usize) -> Result<Self> {
        *names += 1;
        check_names(*names)?;
        let mut parsed = Self::new("", Vec::new());
        while let Some(character) = characters.next_if(|&character| !"(),".contains(character)) {
            match character {
                '\\' => parsed.name.extend(characters.next()),
                ' ' => {}
                _ => parsed.name.push(character),
            }
        }
        let mut separator = '(';
        while characters.next_if_eq(&separator).is_some() {
            parsed.parameters.push(Self::parse_from(characters, names)?);
            separator = ',';
        }
        if separator == ',' && characters.next() != Some(')') {
            bail!(InvalidValue, "the type lacks a closing bracket");
        }
        Ok(parsed)
    }

    /// The type for people: no packages, no GUIDs and no "Property".
    pub fn label(&self) -> String {
        let name = self.name.strip_suffix("Property").unwrap_or(&self.name);
        match (name, self.first()) {
            (_, None) | ("Byte", Some("None")) => name.into(),
            ("Struct" | "Enum" | "Byte", Some(own)) => {
                own.rsplit(['/', '.']).next().unwrap_or(own).into()
            }
            _ => {
                let inner: Vec<String> = self.parameters.iter().map(Self::label).collect();
                format!("{name}<{}>", inner.join(", "))
            }
        }
    }
}

#[inline]
fn check_names(names: usize) -> Result<()> {
    if names > MAX_NAMES {
        bail!(Corrupt, "a type has more than {MAX_NAMES} parts");
    }
    Ok(())
}

impl fmt::Display for TypeName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for character in self.name.chars() {
            if "(), \\".contains(character) {
                f.write_char('\\')?;
            }
            f.write_char(character)?;
        }
        for (index, parameter) in self.parameters.iter().enumerate() {
            write!(f, "{}{parameter}", if index == 0 { "(" } else { ", " })?;
        }
        f.write_str(if self.parameters.is_empty() { "" } else { ")" })
    }
}
