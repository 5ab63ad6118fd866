//! A property's entry in the JSON document: its tag as keys, then its value.

use std::{fmt::Write, rc::Rc};

use super::{
    dialect::Dialect,
    guid,
    property::{Property, Stamp},
    schema::Schema,
    structs,
    tag::{Head, Tag},
    type_name::TypeName,
};
use crate::{
    bytes::{Result, bail, error},
    codec::{
        json::{Json, quoted},
        to_base64,
    },
    tree::{Name, Node, Shape, Value},
};

const KEYS: &[&str] = &[
    "name",
    "index",
    "type",
    "value",
    "layout",
    "native",
    "guid",
    "structGuid",
    "storedTag",
    "storedElementTag",
];

/// The keys before the value. What a tag usually says is left out, and a tag with anything that these
/// keys cannot say is given as bytes too.
pub fn describe(property: &Property) -> String {
    let Stamp {
        tag, head, dialect, ..
    } = &*property.stamp;
    let mut said = Tag {
        truth: 0,
        extension: Vec::new(),
        ..tag.clone()
    };
    if let Some(element) = &property.element {
        said.ty.parameters = vec![element.tag.ty.clone()];
        said.struct_guid = element.tag.struct_guid;
    }
    let mut keys = format!("\"name\": {}", quoted(&tag.name));
    let mut key = |name: &str, json: &dyn std::fmt::Display| {
        write!(keys, ", \"{name}\": {json}").unwrap_or_default()
    };
    if tag.index != 0 {
        key("index", &tag.index);
    }
    key("type", &quoted(&said.ty.to_string()));
    if !property.layout.is_usual {
        key("layout", &quoted(&property.layout.id));
    }
    if tag.native != is_usually_native(&tag.ty, dialect) {
        key("native", &tag.native);
    }
    for (name, bytes) in [
        ("guid", tag.guid),
        (
            "structGuid",
            Some(said.struct_guid).filter(|guid| *guid != [0; 16]),
        ),
    ] {
        bytes.inspect(|bytes| key(name, &quoted(&guid::format(bytes))));
    }
    let mut stored = head.clone();
    if property.is_bool() {
        head.set_truth(&mut stored.bytes, 0, dialect);
    }
    let (outer, inner) = split_element(said, dialect);
    let tags = [
        ("storedTag", Some((outer, &stored))),
        (
            "storedElementTag",
            inner.zip(property.element.as_ref().map(|element| &element.head)),
        ),
    ];
    for (name, pair) in tags {
        if let Some((_, head)) =
            pair.filter(|(tag, head)| tag.encode(dialect).ok().as_ref() != Some(head))
        {
            key(name, &quoted(&to_base64(&head.bytes)));
        }
    }
    keys
}

/// A property from its entry. A `name` given here, perhaps with `[index]`, goes before the entry's,
/// and then the value may be left out.
pub fn import(entry: Json, name: Option<&str>, schema: &Rc<Schema>) -> Result<Node> {
    let (mut key, mut value) = (Vec::with_capacity(128), None);
    key.extend_from_slice(name.unwrap_or_default().as_bytes());
    for (member, json) in entry.members()? {
        key.extend_from_slice(member.raw());
        if member.raw() == b"\"value\"" {
            value = Some(json)
        } else {
            key.extend_from_slice(json.raw())
        }
    }
    let value = value.or_else(|| entry.get("value"));
    let raw = value.and_then(Value::import_raw);
    key.push(raw.is_some().into());
    let property = schema.imported(key, || import_shape(entry, name, raw.is_some(), schema))?;
    let value = match (raw, value, name) {
        (Some(raw), ..) => raw?,
        (_, None, Some(_)) => property.blank()?,
        (_, value, _) => property.import(value.map_or_else(|| entry.require("value"), Ok)?)?,
    };
    Ok(Node::owned(
        Name::Text(property.stamp.name.clone()),
        property,
        value,
    ))
}

fn import_shape(
    entry: Json,
    name: Option<&str>,
    is_raw: bool,
    schema: &Rc<Schema>,
) -> Result<Rc<Property>> {
    entry.allow_keys(KEYS)?;
    let dialect = &schema.dialect;
    let ty = TypeName::parse(&entry.require("type")?.string()?)?;
    let indexed = |name: &str| {
        let (name, index) = name.strip_suffix(']')?.rsplit_once('[')?;
        Some((name.into(), index.parse().ok()?))
    };
    let (name, index) = match name {
        Some(name) => indexed(name).unwrap_or((name.into(), 0)),
        None => (
            entry.require("name")?.string()?.into(),
            entry.option("index")?.unwrap_or(0),
        ),
    };
    let guid = |key| entry.get(key).map(guid::import).transpose();
    let said = Tag {
        index,
        native: entry
            .option("native")?
            .unwrap_or_else(|| is_usually_native(&ty, dialect)),
        guid: guid("guid")?,
        struct_guid: guid("structGuid")?.unwrap_or_default(),
        ..Tag::new(name, ty)
    };
    let stamp = |tag: Tag, key: &str| {
        let stored = entry
            .get(key)
            .map(|stored| Head::parse(&Value::import_bytes(stored)?, dialect));
        let stamp = Stamp::new(stored.unwrap_or_else(|| tag.encode(dialect))?, *dialect)?;
        if key == "storedTag" && (stamp.tag.name != tag.name || stamp.tag.ty != tag.ty) {
            bail!(
                InvalidValue,
                "\"storedTag\" has another name or type; remove it to change those"
            );
        }
        Ok(stamp)
    };
    let (outer, inner) = split_element(said, dialect);
    let outer = stamp(outer, "storedTag")?;
    if is_raw {
        return Ok(Property::undecoded(&outer));
    }
    let element = inner
        .map(|inner| stamp(inner, "storedElementTag"))
        .transpose()?;
    let candidates = Property::candidates(&outer, element.as_ref(), schema);
    let wanted: Option<String> = entry.option("layout")?;
    let is_wanted = |found: &&Rc<Property>| {
        wanted
            .as_ref()
            .map_or(found.layout.is_usual, |id| *id == found.layout.id)
    };
    candidates.iter().find(is_wanted).cloned().ok_or_else(|| {
        let ids: Vec<_> = candidates
            .iter()
            .take(12)
            .map(|candidate| quoted(&candidate.layout.id))
            .collect();
        match ids.len() {
            0 => error!(InvalidValue, "the type {} is not a known one", outer.tag.ty),
            _ => error!(
                InvalidValue,
                "this type needs a \"layout\", such as {}",
                ids.join(", ")
            ),
        }
    })
}

/// A classic struct array stores as two tags what its entry says as one type.
fn split_element(mut said: Tag, dialect: &Dialect) -> (Tag, Option<Tag>) {
    let is_array = !dialect.complete_tags && said.is("ArrayProperty");
    let Some(element) = said
        .ty
        .parameters
        .first_mut()
        .filter(|element| is_array && element.first().is_some())
    else {
        return (said, None);
    };
    let ty = TypeName::new(
        element.name.clone(),
        std::mem::take(&mut element.parameters),
    );
    let inner = Tag {
        struct_guid: said.struct_guid,
        ..Tag::new(said.name.clone(), ty)
    };
    (said, Some(inner))
}

fn is_usually_native(ty: &TypeName, dialect: &Dialect) -> bool {
    dialect.complete_tags
        && match ty.first().filter(|_| ty.name == "StructProperty") {
            Some(name) => !structs::native(name, dialect).is_empty(),
            None => ty
                .parameters
                .iter()
                .any(|inner| is_usually_native(inner, dialect)),
        }
}
