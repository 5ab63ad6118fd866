//! The layouts that a type may have, likeliest first. The first that ends exactly at the declared
//! size wins.
//!
//! Trials never nest: a struct's own properties are stepped over by their sizes, and tried when
//! they are opened.

use std::rc::Rc;

use super::{
    guess,
    guid::Guid,
    inline::Inline,
    list::List,
    member::Member,
    object::Object,
    property::Stamp,
    schema::Schema,
    state_of_decay_2,
    string::{Str, string_field},
    structs,
    tag::Tag,
    text,
    type_name::TypeName,
};
use crate::{
    bytes::{Put, Result, Span, limits},
    tree::{
        Children, Hint, Shape, ShapeRef, Value, Writer,
        shapes::{Array, Field, Record, Scalar, labelled},
    },
};

/// The word that opens a set or a map: no keys are removed, or all are.
const NONE_REMOVED: &[u8] = &[0; 4];
const ALL_REMOVED: &[u8] = &[0xFF; 4];
/// Each layout of the entries is tried with those two words, and with a list of removed keys.
const MOST_ENTRY_LAYOUTS: usize = limits::TRIALS / 3;

#[derive(Clone)]
pub struct Layout {
    /// What a document calls it.
    pub id: String,
    pub shape: ShapeRef,
    /// What to show in place of the tag's type.
    pub label: Option<String>,
    /// What a document means when it names no layout.
    pub is_usual: bool,
    /// The save does not name the element type, so an empty container fits anything.
    pub is_unnamed: bool,
    /// Nor do the bytes show that type, as they do for a property list or a string.
    pub is_guess: bool,
    /// A byte array that opens as nothing more.
    pub is_bytes: bool,
}

impl Layout {
    pub fn other(id: &str, shape: ShapeRef) -> Self {
        Self {
            id: id.into(),
            shape,
            label: None,
            is_usual: false,
            is_unnamed: false,
            is_guess: false,
            is_bytes: false,
        }
    }

    pub fn usual(shape: ShapeRef) -> Self {
        Self {
            is_usual: true,
            ..Self::other("usual", shape)
        }
    }

    pub fn unnamed(id: &str, shape: ShapeRef) -> Self {
        Self {
            is_unnamed: true,
            ..Self::other(id, shape)
        }
    }

    /// Layouts of which the first is the usual one.
    pub fn ranked(layouts: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut layouts: Vec<Self> = layouts.into_iter().collect();
        if let Some(first) = layouts.first_mut() {
            first.is_usual = true;
        }
        layouts
    }

    fn wrapped(&self, wrap: impl FnOnce(ShapeRef) -> ShapeRef) -> Self {
        Self {
            shape: wrap(self.shape.clone()),
            ..self.clone()
        }
    }
}

fn wrap_each(layouts: &[Layout], wrap: impl Fn(ShapeRef) -> ShapeRef) -> Vec<Layout> {
    layouts.iter().map(|layout| layout.wrapped(&wrap)).collect()
}

pub fn of_property(tag: &Tag, element: Option<&Rc<Stamp>>, schema: &Rc<Schema>) -> Vec<Layout> {
    if let Some(element) = element {
        return wrap_each(&elements(Some(&element.tag.ty), schema), |shape| {
            Rc::new(TaggedArray {
                stamp: element.clone(),
                array: Array::of(shape.clone()).shape(),
                element: shape,
            })
        });
    }
    let mut layouts = of_type(&tag.ty, schema);
    if schema.dialect.text.is_state_of_decay_2
        && let Some(known) = state_of_decay_2::type_of(tag)
    {
        for layout in &mut layouts {
            layout.id.insert_str(0, "any ");
        }
        layouts.splice(0..0, of_type(&known, schema));
    }
    // From 5.4 on a flag says whether a struct is native, which settles a game's own "Box".
    if schema.dialect.complete_tags
        && tag.is("StructProperty")
        && !tag.native
        && let Some(list) = layouts.iter().position(|layout| layout.id == "properties")
    {
        layouts[..=list].rotate_right(1);
    }
    layouts.truncate(limits::TRIALS);
    layouts
}

fn of_type(ty: &TypeName, schema: &Rc<Schema>) -> Vec<Layout> {
    let stem = ty.name.strip_suffix("Property").unwrap_or_default();
    if let Some(shape) = only_shape(stem) {
        return vec![Layout::usual(shape)];
    }
    let first = ty.parameters.first();
    let by_name = || Layout::other("name", Member::shape(ty));
    let by_number = || Layout::other("u8", Scalar::U8.shape());
    match stem {
        "Object" => of_object(schema),
        "Enum" => Layout::ranked([by_name(), by_number()]),
        "Byte" if ty.first().is_some_and(|name| name != "None") => {
            Layout::ranked([by_name(), by_number()])
        }
        "Byte" => {
            let is_unnamed = first.is_none() && !schema.dialect.complete_tags;
            Layout::ranked([by_number(), by_name()].map(|layout| Layout {
                is_unnamed,
                ..layout
            }))
        }
        "SoftObject" | "SoftClass" => structs::soft_paths(&schema.dialect),
        "Text" => {
            let make = || text::layouts(schema.dialect.text);
            schema.texts.get_or_init(make).clone()
        }
        "Struct" => of_struct(ty, schema),
        "Optional" => wrap_each(&elements(first, schema), |inner| {
            let fields = vec![
                Field::scalar("isSet", Scalar::Bool32),
                Field::new("value", inner).when("isSet", |set| set != 0),
            ];
            Record::shape(ty.label(), None, fields)
        }),
        "Array" => of_array(first, schema),
        "Set" => of_set(elements(first, schema)),
        "Map" => {
            let values = elements(ty.parameters.get(1), schema);
            of_map(&elements(first, schema), &values)
        }
        _ => Vec::new(),
    }
}

/// The shape of a type that has only one.
fn only_shape(stem: &str) -> Option<ShapeRef> {
    use Scalar::*;
    let delegate = || {
        let fields = vec![string_field("object"), string_field("function")];
        Record::shape("Delegate", None, fields)
    };
    Some(match stem {
        "Bool" => Bool8.shape(),
        "Int8" => I8.shape(),
        "Int16" => I16.shape(),
        "Int" => I32.shape(),
        "Int64" => I64.shape(),
        "UInt16" => U16.shape(),
        "UInt32" => U32.shape(),
        "UInt64" => U64.shape(),
        "Float" => F32.shape(),
        "Double" => F64.shape(),
        "Str" | "Name" | "Class" | "WeakObject" | "Interface" | "AssetObject" | "AssetClass" => {
            Str::Terminated.shape()
        }
        "Utf8Str" | "AnsiStr" => Str::Utf8.shape(),
        "LazyObject" => Rc::new(Guid),
        "Delegate" => delegate(),
        "MulticastDelegate" | "MulticastInlineDelegate" | "MulticastSparseDelegate" => {
            Array::of(delegate()).shape()
        }
        "FieldPath" => {
            let path = Field::new("path", Array::of(Str::Terminated.shape()).shape());
            Record::shape("FieldPath", None, vec![path, string_field("owner")])
        }
        _ => return None,
    })
}

/// The layouts of a container's elements, whose type an old tag may not name at all.
fn elements(ty: Option<&TypeName>, schema: &Rc<Schema>) -> Vec<Layout> {
    let Some(ty) = ty else {
        let mut layouts = vec![
            Layout::unnamed("properties", List::shape("Struct", schema)),
            Layout::unnamed("string", Str::Terminated.shape()),
        ];
        layouts.extend(guess::of_any_type());
        return layouts;
    };
    let layouts = of_type(ty, schema);
    if ty.name == "StructProperty" {
        return layouts;
    }
    wrap_each(&layouts, |shape| labelled(ty.label(), None, shape))
}

/// A path, or what a game's own archive writes in its place.
fn of_object(schema: &Rc<Schema>) -> Vec<Layout> {
    let strings = |id, names: &[&'static str]| {
        let fields = names.iter().copied().map(string_field).collect();
        Layout::other(id, Record::shape("Object", None, fields))
    };
    vec![
        Layout::usual(Str::Terminated.shape()),
        Layout::other("in line", Inline::shape(schema)),
        strings("two strings", &["path", "subPath"]),
        strings("three strings", &["path", "className", "name"]),
    ]
}

fn of_struct(ty: &TypeName, schema: &Rc<Schema>) -> Vec<Layout> {
    let list = List::shape(&ty.label(), schema);
    let Some(name) = ty.first() else {
        let mut layouts = vec![Layout::unnamed("properties", list)];
        layouts.extend(guess::of_structs(&schema.dialect));
        return layouts;
    };
    let mut layouts = match name {
        "InstancedStruct" => structs::instanced(List::shape("Struct", schema)),
        _ => structs::native(name, &schema.dialect),
    };
    let is_games_own = layouts.is_empty();
    layouts.push(Layout {
        is_usual: is_games_own,
        ..Layout::other("properties", list)
    });
    if is_games_own {
        layouts.extend(structs::rare(name));
        layouts.push(guess::one_string(ty));
    }
    layouts
}

fn of_array(element: Option<&TypeName>, schema: &Rc<Schema>) -> Vec<Layout> {
    let has_bytes = element.is_some_and(|ty| ty.name == "ByteProperty");
    let mut layouts = Vec::new();
    for layout in elements(element, schema) {
        let is_bytes = has_bytes && layout.id == "u8";
        let mut array = Array::of(layout.shape.clone());
        if is_bytes {
            array.hint = Some(Hint::Bytes);
            layouts.push(Layout::other("properties", Object::in_byte_array(schema)));
        }
        layouts.push(Layout {
            shape: array.shape(),
            is_bytes,
            ..layout
        });
    }
    layouts
}

/// One way to read the entries of a set or a map.
struct Entries {
    key: ShapeRef,
    entry: Layout,
}

fn of_set(members: Vec<Layout>) -> Vec<Layout> {
    let entries = |entry: Layout| Entries {
        key: entry.shape.clone(),
        entry,
    };
    keyed(Hint::Set, members.into_iter().map(entries).collect())
}

fn of_map(keys: &[Layout], values: &[Layout]) -> Vec<Layout> {
    /// There is no room for every pair, so a second reading goes only with the likeliest partners.
    const LIKELY: usize = 2;
    let mut choices = Vec::new();
    let mut second_readings = Vec::new();
    for (key_rank, key) in keys.iter().enumerate() {
        for (value_rank, value) in values.iter().enumerate() {
            if !guess::is_second_reading(key) && !guess::is_second_reading(value) {
                choices.push(pair(key, value));
            } else if key_rank.min(value_rank) < LIKELY {
                second_readings.push(pair(key, value));
            }
        }
    }
    choices.extend(second_readings);
    keyed(Hint::Map, choices)
}

fn pair(key: &Layout, value: &Layout) -> Entries {
    let fields = vec![
        Field::new("key", key.shape.clone()),
        Field::new("value", value.shape.clone()),
    ];
    let id = format!("{} to {}", key.id, value.id);
    let entry = Layout {
        is_usual: key.is_usual && value.is_usual,
        is_unnamed: key.is_unnamed || value.is_unnamed,
        is_guess: key.is_guess || value.is_guess,
        ..Layout::other(&id, Record::shape("Entry", None, fields))
    };
    Entries {
        key: key.shape.clone(),
        entry,
    }
}

/// Sets and maps. A list of removed keys comes first, nearly always empty, and is shown only where
/// it is not.
fn keyed(hint: Hint, mut choices: Vec<Entries>) -> Vec<Layout> {
    choices.truncate(MOST_ENTRY_LAYOUTS);
    let array = |entry: &Layout, opening| {
        let array = Array {
            opening,
            hint: Some(hint),
            ..Array::of(entry.shape.clone())
        };
        array.shape()
    };
    let rare = |entry: &Layout, what: &str, shape| Layout {
        id: format!("{}, {what}", entry.id),
        is_usual: false,
        shape,
        ..entry.clone()
    };
    let mut layouts = Vec::new();
    for Entries { entry, .. } in &choices {
        layouts.push(entry.wrapped(|_| array(entry, NONE_REMOVED)));
    }
    for Entries { entry, .. } in &choices {
        layouts.push(rare(entry, "replacing", array(entry, ALL_REMOVED)));
    }
    for Entries { key, entry } in &choices {
        let fields = vec![
            Field::new("removed", Array::of(key.clone()).shape()),
            Field::new("entries", array(entry, &[])),
        ];
        let delta = Record::shape("Delta", None, fields);
        layouts.push(rare(entry, "with removed", delta));
    }
    layouts
}

/// A classic struct array: a count, one tag whose size covers all the elements, and the elements.
struct TaggedArray {
    stamp: Rc<Stamp>,
    element: ShapeRef,
    array: ShapeRef,
}

impl Shape for TaggedArray {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.array)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        let count = reader.size()?;
        reader.take(self.stamp.head.bytes.len())?;
        let children = Children::read(&self.element, count, &mut reader, span)?;
        reader.finish()?;
        Ok(Value::Items(children))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let children = value.expect_children()?;
        out.put_u32(children.len());
        self.stamp.write(out, |out| out.children(children))
    }
}
