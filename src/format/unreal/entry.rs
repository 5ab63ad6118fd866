//! A property's entry in the JSON document: its tag as keys, then its value.

use std::rc::Rc;

use super::{
    dialect::Dialect,
    guid,
    header::is_name,
    linked_integer::{self, LinkedInteger},
    nested::{self, Nested},
    property::{Property, Stamp},
    schema::Schema,
    structs,
    tag::{Head, Tag},
    type_name::TypeName,
};
use crate::{
    bytes::{Result, Span, bail, bytes_are},
    codec::{
        json::{Json, quoted},
        to_base64,
    },
    tree::{Name, Node, Shape, ShapeRef, Value},
};

const STORED_TAG: &str = "storedTag";
const STORED_ELEMENT_TAG: &str = "storedElementTag";
/// Marks raw bytes that a save held in place of a simple value.
const DAMAGED: &str = "damaged";
const KEYS: &[&str] = &[
    "name",
    "index",
    "type",
    "value",
    "layout",
    "native",
    "guid",
    "structGuid",
    STORED_TAG,
    STORED_ELEMENT_TAG,
    DAMAGED,
    nested::KEY,
    linked_integer::KEY,
];
/// The types that no game lays out in a way of its own.
const SIMPLE_TYPES: &[&str] = &[
    "Bool", "Byte", "Int8", "Int16", "Int", "Int64", "UInt16", "UInt32", "UInt64", "Float",
    "Double", "Str", "Name",
];
const LAYOUTS_NAMED: usize = 12;
const USUAL_ENTRY: usize = 128;

fn is_simple(tag: &Tag) -> bool {
    let stem = tag.ty.name.strip_suffix("Property");
    stem.is_some_and(|stem| SIMPLE_TYPES.contains(&stem))
}

/// Why the engine could not read this tag, if it could not. Its names ignore case, so `none` ends
/// a list as `None` does.
pub fn fault_of(tag: &Tag) -> Option<&'static str> {
    if tag.name.eq_ignore_ascii_case("None") {
        Some("a property cannot be called None, in any case: that name ends the list")
    } else if !is_name(&tag.name) {
        Some("a property's name cannot be empty or hold a control character")
    } else if tag.ty.to_string().contains(char::is_control) {
        Some("a type cannot hold a control character")
    } else {
        None
    }
}

/// The keys of an entry, as JSON text.
struct Keys(String);

impl Keys {
    fn add(&mut self, name: &str, json: impl ToString) {
        self.0 += &format!(", \"{name}\": {}", json.to_string());
    }

    fn add_text(&mut self, name: &str, text: &str) {
        self.add(name, quoted(text));
    }

    /// Gives a tag as bytes too, if the other keys would not make those bytes.
    fn add_stored(&mut self, name: &str, said: &Tag, stored: &Head, dialect: &Dialect) {
        let is_made = said.encode(dialect).is_ok_and(|made| made == *stored);
        if !is_made || fault_of(said).is_some() {
            self.add_text(name, &to_base64(&stored.bytes));
        }
    }
}

/// The keys before the value. What a tag usually says is left out.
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
    let mut keys = Keys(format!("\"name\": {}", quoted(&tag.name)));
    if tag.index != 0 {
        keys.add("index", tag.index);
    }
    keys.add_text("type", &said.ty.to_string());
    if !property.layout.is_usual {
        keys.add_text("layout", &property.layout.id);
    }
    if tag.native != is_usually_native(&tag.ty, dialect) {
        keys.add("native", tag.native);
    }
    if let Some(guid) = &tag.guid {
        keys.add_text("guid", &guid::format(guid));
    }
    if said.struct_guid != guid::NIL {
        keys.add_text("structGuid", &guid::format(&said.struct_guid));
    }
    let mut stored = head.clone();
    if property.is_bool {
        head.set_truth(&mut stored.bytes, 0, dialect);
    }
    let inner = take_element(&mut said, dialect);
    keys.add_stored(STORED_TAG, &said, &stored, dialect);
    if let (Some(inner), Some(element)) = (inner, &property.element) {
        keys.add_stored(STORED_ELEMENT_TAG, &inner, &element.head, dialect);
    }
    if property.is_undecoded && is_simple(tag) {
        keys.add(DAMAGED, true);
    }
    if let Some(settings) = property.nested().and_then(Nested::settings) {
        let json = serde_json::to_string(&settings).unwrap_or_default();
        keys.add(nested::KEY, json);
    }
    keys.0
}

/// A property from its entry. A `name` given here, perhaps with `[index]`, goes before the entry's,
/// and then the value may be left out.
pub fn import(entry: Json, name: Option<&str>, schema: &Rc<Schema>) -> Result<Node> {
    let mut key = Vec::with_capacity(USUAL_ENTRY);
    let mut value = None;
    let mut may_follow = false;
    key.extend_from_slice(name.unwrap_or_default().as_bytes());
    for (member, json) in entry.members()? {
        key.extend_from_slice(member.raw());
        match member.raw() {
            b"\"value\"" => value = Some(json),
            b"\"name\"" | b"\"type\"" => key.extend_from_slice(json.raw()),
            _ => {
                may_follow = true;
                key.extend_from_slice(json.raw());
            }
        }
    }
    let value = value.or_else(|| entry.get("value"));
    let raw = value.and_then(Value::import_raw).transpose()?;
    key.push(raw.is_some().into());
    let property = schema.imported(key, || import_shape(entry, name, raw.is_some(), schema))?;
    if let Some(Value::Undecoded(bytes, _)) = &raw
        && entry.option(DAMAGED)? != Some(true)
    {
        check_raw(&property, bytes)?;
    }
    let value = match (raw, value) {
        (Some(raw), _) => raw,
        (None, Some(value)) => property.import(value)?,
        (None, None) if name.is_some() => property.blank()?,
        (None, None) => bail!(InvalidValue, "the key \"value\" is missing"),
    };
    let name = Name::Text(property.stamp.name.clone());
    let mut shape: ShapeRef = property;
    if may_follow && let Some(link) = entry.option(linked_integer::KEY)? {
        shape = LinkedInteger::shape(shape, link, schema);
    }
    Ok(Node::owned(name, shape, value))
}

/// Refuses raw bytes for a simple type that are no value of that type.
pub fn check_raw(property: &Property, bytes: &Span) -> Result<()> {
    let tag = &property.stamp.tag;
    if !is_simple(tag) {
        return Ok(());
    }
    match property.reopened(bytes.clone())?.value {
        Value::Undecoded(..) => bail!(
            InvalidValue,
            "{} no value of the type {}",
            bytes_are(bytes.len() as u64),
            tag.ty.name
        ),
        Value::Text(text) if text.utf8.contains(&0) => {
            bail!(InvalidValue, "the text may not contain a NUL character")
        }
        _ => Ok(()),
    }
}

/// A name, and the index that `Name[2]` gives it.
pub fn split_index(name: &str) -> Option<(&str, u32)> {
    let (name, index) = name.strip_suffix(']')?.rsplit_once('[')?;
    Some((name, index.parse().ok()?))
}

/// The tag that the keys of an entry describe.
fn import_tag(entry: Json, name: Option<&str>, dialect: &Dialect) -> Result<Tag> {
    let ty = TypeName::parse(&entry.require("type")?.string()?)?;
    let mut tag = Tag::new(String::new(), ty);
    if let Some(given) = name {
        let (name, index) = split_index(given).unwrap_or((given, 0));
        (tag.name, tag.index) = (name.into(), index);
    } else {
        tag.name = entry.require("name")?.string()?.into();
        tag.index = entry.option("index")?.unwrap_or(0);
    }
    tag.native = match entry.option("native")? {
        Some(native) => native,
        None => is_usually_native(&tag.ty, dialect),
    };
    let guid = |key| entry.get(key).map(guid::import).transpose();
    tag.guid = guid("guid")?;
    tag.struct_guid = guid("structGuid")?.unwrap_or_default();
    Ok(tag)
}

/// The stamp of `tag`, or of the bytes that the entry gives for it under `key`.
fn import_stamp(entry: Json, key: &str, tag: &Tag, schema: &Rc<Schema>) -> Result<Rc<Stamp>> {
    let Some(stored) = entry.get(key) else {
        if let Some(fault) = fault_of(tag) {
            bail!(InvalidValue, "{fault}");
        }
        return Stamp::new(tag.encode(&schema.dialect)?, schema);
    };
    let head = Head::parse(&Value::import_bytes(stored)?, &schema.dialect)?;
    let stamp = Stamp::new(head, schema)?;
    if key == STORED_TAG && (stamp.tag.name != tag.name || stamp.tag.ty != tag.ty) {
        bail!(
            InvalidValue,
            "\"{STORED_TAG}\" has another name or type; remove it to change those"
        );
    }
    Ok(stamp)
}

fn import_shape(
    entry: Json,
    name: Option<&str>,
    is_raw: bool,
    schema: &Rc<Schema>,
) -> Result<Rc<Property>> {
    entry.allow_keys(KEYS)?;
    let mut tag = import_tag(entry, name, &schema.dialect)?;
    let inner = take_element(&mut tag, &schema.dialect);
    let outer = import_stamp(entry, STORED_TAG, &tag, schema)?;
    if is_raw {
        return Ok(Property::undecoded(&outer));
    }
    if let Some(settings) = entry.option(nested::KEY)? {
        if !linked_integer::Roles::of(&outer.tag).is_byte_array {
            bail!(InvalidValue, "only a byte array can be \"{}\"", nested::KEY);
        }
        let layout = Nested::imported(settings, schema)?.layout();
        return Ok(Rc::new(Property::new(&outer, None, layout)));
    }
    let mut element = None;
    if let Some(inner) = inner {
        element = Some(import_stamp(entry, STORED_ELEMENT_TAG, &inner, schema)?);
    }
    let candidates = Property::candidates(&outer, element.as_ref(), schema);
    let wanted: Option<String> = entry.option("layout")?;
    let is_wanted = |found: &&Rc<Property>| match &wanted {
        Some(id) => *id == found.layout.id,
        None => found.layout.is_usual,
    };
    if let Some(found) = candidates.iter().find(is_wanted) {
        return Ok(found.clone());
    }
    if candidates.is_empty() {
        bail!(InvalidValue, "the type {} is not a known one", outer.tag.ty);
    }
    let named = candidates.iter().take(LAYOUTS_NAMED);
    let ids: Vec<_> = named.map(|found| quoted(&found.layout.id)).collect();
    bail!(
        InvalidValue,
        "this type needs a \"layout\", such as {}",
        ids.join(", ")
    )
}

/// A classic struct array stores as two tags what its entry says as one type. This leaves the outer
/// tag in `said`, and returns the inner one.
pub fn take_element(said: &mut Tag, dialect: &Dialect) -> Option<Tag> {
    if dialect.complete_tags || !said.is("ArrayProperty") {
        return None;
    }
    let element = said.ty.parameters.first_mut()?;
    element.first()?;
    let parameters = std::mem::take(&mut element.parameters);
    let ty = TypeName::new(element.name.clone(), parameters);
    Some(Tag {
        struct_guid: said.struct_guid,
        ..Tag::new(said.name.clone(), ty)
    })
}

pub fn is_usually_native(ty: &TypeName, dialect: &Dialect) -> bool {
    if !dialect.complete_tags {
        return false;
    }
    match ty.first() {
        Some(name) if ty.name == "StructProperty" => !structs::native(name, dialect).is_empty(),
        _ => {
            let mut inner = ty.parameters.iter();
            inner.any(|inner| is_usually_native(inner, dialect))
        }
    }
}
