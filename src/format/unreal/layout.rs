//! The layouts that a type may have, likeliest first. The first that ends exactly at the declared size wins.
//!
//! Trials never nest: a struct's own properties are stepped over by their sizes, and tried when opened.

use std::rc::Rc;

use super::{
    guid::Guid,
    list::{List, Object},
    property::Stamp,
    schema::Schema,
    string::Str,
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

#[derive(Clone)]
pub struct Layout {
    /// What a document calls it.
    pub id: String,
    pub shape: ShapeRef,
    /// What a document means when it names no layout.
    pub is_usual: bool,
    /// The save does not name the element type, so an empty container fits anything.
    pub is_guess: bool,
}

impl Layout {
    pub fn usual(shape: ShapeRef) -> Self {
        Self {
            id: "usual".into(),
            shape,
            is_usual: true,
            is_guess: false,
        }
    }

    pub fn other(id: &str, shape: ShapeRef) -> Self {
        Self {
            id: id.into(),
            shape,
            is_usual: false,
            is_guess: false,
        }
    }

    fn guess(id: &str, shape: ShapeRef) -> Self {
        Self {
            is_guess: true,
            ..Self::other(id, shape)
        }
    }

    /// Named layouts, of which the first is the usual one.
    pub fn ranked(shapes: impl IntoIterator<Item = (&'static str, ShapeRef)>) -> Vec<Self> {
        shapes
            .into_iter()
            .enumerate()
            .map(|(rank, (id, shape))| Self {
                is_usual: rank == 0,
                ..Self::other(id, shape)
            })
            .collect()
    }

    fn map(&self, wrap: impl FnOnce(ShapeRef) -> ShapeRef) -> Self {
        Self {
            shape: wrap(self.shape.clone()),
            ..self.clone()
        }
    }
}

pub fn of_property(tag: &Tag, element: Option<&Rc<Stamp>>, schema: &Rc<Schema>) -> Vec<Layout> {
    if let Some(element) = element {
        let wrap = |shape: ShapeRef| -> ShapeRef {
            Rc::new(TaggedArray {
                stamp: element.clone(),
                array: Array::of(shape.clone()).shape(),
                element: shape,
            })
        };
        return elements(Some(&element.tag.ty), schema)
            .iter()
            .map(|layout| layout.map(wrap))
            .collect();
    }
    let known = schema
        .dialect
        .text
        .dayton
        .then(|| dayton_type(tag))
        .flatten();
    let mut layouts = of_type(known.as_ref().unwrap_or(&tag.ty), schema);
    if known.is_some() {
        layouts.extend(of_type(&tag.ty, schema).iter().map(|layout| Layout {
            id: format!("any {}", layout.id),
            ..layout.clone()
        }));
    }
    // From 5.4 on a flag says whether a struct is native, which settles a game's own "Box" or "Color".
    if schema.dialect.complete_tags && tag.is("StructProperty") && !tag.native {
        layouts.rotate_right(1);
    }
    layouts.truncate(limits::TRIALS);
    layouts
}

fn of_type(ty: &TypeName, schema: &Rc<Schema>) -> Vec<Layout> {
    use Scalar::*;
    let dialect = &schema.dialect;
    let string = || Str::Terminated.shape();
    let member = || labelled(ty.label(), Some(Hint::Enum), string());
    let delegate = || {
        Record::shape(
            "Delegate",
            None,
            vec![
                Field::new("object", string()),
                Field::new("function", string()),
            ],
        )
    };
    let [first, second] = [0, 1].map(|index| ty.parameters.get(index));
    let shape = match ty.name.strip_suffix("Property").unwrap_or_default() {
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
        "Str" | "Name" | "Object" | "Class" | "WeakObject" | "Interface" | "AssetObject"
        | "AssetClass" => string(),
        "Utf8Str" | "AnsiStr" => Str::Utf8.shape(),
        "LazyObject" => Rc::new(Guid),
        "Delegate" => delegate(),
        "MulticastDelegate" | "MulticastInlineDelegate" | "MulticastSparseDelegate" => {
            Array::of(delegate()).shape()
        }
        "FieldPath" => Record::shape(
            "FieldPath",
            None,
            vec![
                Field::new("path", Array::of(string()).shape()),
                Field::new("owner", string()),
            ],
        ),
        "Enum" => return Layout::ranked([("name", member()), ("u8", U8.shape())]),
        "Byte" if ty.first().is_some_and(|name| name != "None") => {
            return Layout::ranked([("name", member()), ("u8", U8.shape())]);
        }
        "Byte" => {
            let is_guess = first.is_none() && !dialect.complete_tags;
            return Layout::ranked([("u8", U8.shape()), ("name", member())])
                .into_iter()
                .map(|layout| Layout { is_guess, ..layout })
                .collect();
        }
        "SoftObject" | "SoftClass" => return structs::soft_paths(dialect),
        "Text" => {
            return schema
                .texts
                .get_or_init(|| text::layouts(dialect.text))
                .clone();
        }
        "Struct" => return of_struct(ty, schema),
        "Optional" => {
            let optional = |inner| {
                Record::shape(
                    ty.label(),
                    None,
                    vec![
                        Field::scalar("isSet", Bool32),
                        Field::new("value", inner).when("isSet", |set| set != 0),
                    ],
                )
            };
            return elements(first, schema)
                .iter()
                .map(|layout| layout.map(optional))
                .collect();
        }
        "Array" => return of_array(first, schema),
        "Set" => {
            return keyed(
                Hint::Set,
                elements(first, schema)
                    .into_iter()
                    .map(|layout| (layout.shape.clone(), layout))
                    .collect(),
            );
        }
        "Map" => return of_map(&elements(first, schema), &elements(second, schema)),
        _ => return Vec::new(),
    };
    vec![Layout::usual(shape)]
}

/// The layouts of a container's elements, whose type an old tag may not name at all.
fn elements(ty: Option<&TypeName>, schema: &Rc<Schema>) -> Vec<Layout> {
    let Some(ty) = ty else {
        return vec![
            Layout::guess("properties", List::shape("Struct", schema)),
            Layout::guess("string", Str::Terminated.shape()),
            Layout::guess(
                "i32",
                labelled("4 bytes, perhaps an Int", None, Scalar::I32.shape()),
            ),
            Layout::guess(
                "guid",
                labelled("16 bytes, perhaps a Guid", None, Rc::new(Guid)),
            ),
            Layout::guess(
                "i64",
                labelled("8 bytes, perhaps an Int64", None, Scalar::I64.shape()),
            ),
            Layout::guess("u8", labelled("1 byte", None, Scalar::U8.shape())),
        ];
    };
    let layouts = of_type(ty, schema);
    if ty.name == "StructProperty" {
        layouts
    } else {
        layouts
            .iter()
            .map(|layout| layout.map(|shape| labelled(ty.label(), None, shape)))
            .collect()
    }
}

fn of_struct(ty: &TypeName, schema: &Rc<Schema>) -> Vec<Layout> {
    let list = List::shape(&ty.label(), schema);
    let Some(name) = ty.first() else {
        let guesses = structs::guesses(&schema.dialect).into_iter();
        return [("properties", list)]
            .into_iter()
            .chain(guesses)
            .map(|(id, shape)| Layout::guess(id, shape))
            .collect();
    };
    let mut layouts = structs::native(name, &schema.dialect);
    if name == "InstancedStruct" {
        layouts = structs::instanced(List::shape("Struct", schema));
    }
    layouts.push(Layout {
        is_usual: layouts.is_empty(),
        ..Layout::other("properties", list)
    });
    layouts
}

fn of_array(element: Option<&TypeName>, schema: &Rc<Schema>) -> Vec<Layout> {
    let is_bytes =
        |layout: &Layout| layout.id == "u8" && element.is_some_and(|ty| ty.name == "ByteProperty");
    let mut layouts = Vec::new();
    for layout in elements(element, schema) {
        if is_bytes(&layout) {
            layouts.push(Layout::other("properties", Object::in_byte_array(schema)));
        }
        layouts.push(layout.map(|shape| {
            Array {
                hint: is_bytes(&layout).then_some(Hint::Bytes),
                ..Array::of(shape)
            }
            .shape()
        }));
    }
    layouts
}

fn of_map(keys: &[Layout], values: &[Layout]) -> Vec<Layout> {
    let pairs = keys
        .iter()
        .flat_map(|key| values.iter().map(move |value| (key, value)));
    let entry = |(key, value): (&Layout, &Layout)| {
        let fields = vec![
            Field::new("key", key.shape.clone()),
            Field::new("value", value.shape.clone()),
        ];
        let layout = Layout {
            id: format!("{} to {}", key.id, value.id),
            shape: Record::shape("Entry", None, fields),
            is_usual: key.is_usual && value.is_usual,
            is_guess: key.is_guess || value.is_guess,
        };
        (key.shape.clone(), layout)
    };
    keyed(
        Hint::Map,
        pairs.take(limits::TRIALS / 3).map(entry).collect(),
    )
}

/// Sets and maps, from each possible key with its entry. A list of removed keys comes first, nearly
/// always empty, and is shown only where it is not.
fn keyed(hint: Hint, mut choices: Vec<(ShapeRef, Layout)>) -> Vec<Layout> {
    choices.truncate(limits::TRIALS / 3);
    let entries = |entry, opening| {
        Array {
            opening,
            hint: Some(hint),
            ..Array::of(entry)
        }
        .shape()
    };
    let rare = |layout: Layout, what: &str| Layout {
        id: format!("{}, {what}", layout.id),
        is_usual: false,
        ..layout
    };
    let plain = choices
        .iter()
        .map(|(_, layout)| layout.map(|entry| entries(entry, &[0; 4])));
    let replacing = choices
        .iter()
        .map(|(_, layout)| rare(layout.map(|entry| entries(entry, &[0xFF; 4])), "replacing"));
    let with_removed = choices.iter().map(|(key, layout)| {
        let both = |entry| {
            vec![
                Field::new("removed", Array::of(key.clone()).shape()),
                Field::new("entries", entries(entry, &[])),
            ]
        };
        rare(
            layout.map(|entry| Record::shape("Delta", None, both(entry))),
            "with removed",
        )
    });
    plain.chain(replacing).chain(with_removed).collect()
}

/// What State of Decay 2's untyped maps and sets are known to hold.
fn dayton_type(tag: &Tag) -> Option<TypeName> {
    let text = match (&*tag.ty.name, &*tag.name) {
        ("MapProperty", "EnclaveRelationships" | "SavedKills") => {
            "MapProperty(IntProperty, StructProperty(Struct))"
        }
        ("MapProperty", "Entries") => "MapProperty(IntProperty, EnumProperty)",
        (
            "MapProperty",
            "BuildEscrowSaves"
            | "CollectionCastingSaves"
            | "ActorSceneVariantsHeard"
            | "SurveyData",
        ) => "MapProperty(NameProperty, StructProperty(Struct))",
        ("MapProperty", "Items" | "BuffOccurrences") => "MapProperty(NameProperty, IntProperty)",
        ("MapProperty", "TotalPlaytime") => "MapProperty(EnumProperty, StructProperty(Timespan))",
        ("SetProperty", "CommunityMetCharacterIds") => "SetProperty(IntProperty)",
        (
            "SetProperty",
            "SeenCommands"
            | "ExpendedOneOffEntitlements"
            | "CompletedArcs"
            | "FailedArcs"
            | "HistoricalBaseDifficultyPairs"
            | "ShownPlagueWarThreePanelTypes"
            | "HiddenUntilSeenThreePanelTypes"
            | "UnlockedOutfitItemIDs"
            | "RecentlyUnlockedOutfitItemIDs"
            | "SeenOutfitItemIDs"
            | "ClaimedLandmarkMapIDs",
        ) => "SetProperty(NameProperty)",
        _ => return None,
    };
    TypeName::parse(text).ok()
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
        reader.finish().map(|()| Value::Items(children))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        let children = value.expect_children()?;
        out.put_u32(children.len());
        self.stamp.write(out, |out| out.children(children))
    }
}
