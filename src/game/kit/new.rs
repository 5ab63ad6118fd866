//! Values that are not in the save yet.
//!
//! A [`New`] has no width or encoding of its own: it takes those of the node that it goes into.
//! Only a field that the save does not have yet needs a type, which [`Fields`] gives it.

use crate::tree::{Node, Place, Plain};

#[derive(Clone)]
pub enum New {
    /// A 32-bit float takes the nearest number that it can hold.
    Plain(Plain),
    /// An integer that may be too large for a double.
    Whole(i128),
    Fields(Fields),
    /// All the elements of a list.
    Elements(Vec<New>),
    /// A value of the same save, with everything in it.
    Copy(Node),
}

/// Named values: the properties of an Unreal struct or a Scimitar object, the members of a JSON
/// object, or the parts of a vector. Set on an existing struct, they leave its other fields alone.
#[derive(Clone, Default)]
pub struct Fields {
    /// The class of a new Scimitar object.
    pub(super) class: Option<String>,
    pub(super) fields: Vec<Field>,
}

#[derive(Clone)]
pub(super) struct Field {
    pub name: String,
    pub type_name: Type,
    pub value: New,
}

/// The type to give a field that is not there.
#[derive(Clone)]
pub(super) enum Type {
    /// JSON goes by the value, and in other formats the field must be there.
    None,
    /// The type as documents spell it, and its layout if that is not the usual one.
    Unreal(String, Option<&'static str>),
    /// The type as documents spell it, and the class that it refers to.
    Scimitar(&'static str, &'static str),
}

/// An Unreal array, set or map, by its name and type.
///
/// The engine leaves out an empty one, and older versions do not store what an empty one holds. So
/// there may be no element to copy, or no list at all, and this says how to make it.
#[derive(Clone, Copy)]
pub struct List<'a> {
    pub name: &'a str,
    holds: Holds<'a>,
}

#[derive(Clone, Copy)]
enum Holds<'a> {
    Structs(&'a str),
    Values(&'a str),
    Members,
    OfType(&'a str),
}

impl<'a> List<'a> {
    const fn new(name: &'a str, holds: Holds<'a>) -> Self {
        Self { name, holds }
    }

    pub const fn of_structs(name: &'a str, struct_name: &'a str) -> Self {
        Self::new(name, Holds::Structs(struct_name))
    }

    /// An array of a type such as `IntProperty`.
    pub const fn of(name: &'a str, element_type: &'a str) -> Self {
        Self::new(name, Holds::Values(element_type))
    }

    /// An array of an enum's members, which older engines give the type of an array of bytes.
    pub const fn of_members(name: &'a str) -> Self {
        Self::new(name, Holds::Members)
    }

    /// A map or a set, by its whole type, such as `MapProperty(NameProperty, IntProperty)`.
    pub const fn typed(name: &'a str, type_name: &'a str) -> Self {
        Self::new(name, Holds::OfType(type_name))
    }

    pub(super) fn field(self, value: New) -> Field {
        let array = |element: &str| format!("ArrayProperty({element})");
        let type_name = match self.holds {
            Holds::Structs(name) => Type::Unreal(array(&struct_type(name)), None),
            Holds::Values(element) => Type::Unreal(array(element), None),
            Holds::Members => Type::Unreal(array("ByteProperty"), Some("name")),
            Holds::OfType(whole) => Type::Unreal(whole.into(), None),
        };
        Field::new(self.name, type_name, value)
    }
}

fn struct_type(name: &str) -> String {
    format!("StructProperty({name})")
}

impl Field {
    fn new(name: &str, type_name: Type, value: New) -> Self {
        Self {
            name: name.into(),
            type_name,
            value,
        }
    }
}

impl Fields {
    pub fn new() -> Self {
        Self::default()
    }

    /// An entry of a map.
    pub fn entry(key: impl Into<New>, value: impl Into<New>) -> Self {
        Self::new().with("key", key).with("value", value)
    }

    /// A field that is there already, below the structs of a path.
    pub fn with_at(self, path: &str, value: impl Into<New>) -> Self {
        self.with_below(path, value.into())
    }

    fn with_below(self, path: &str, value: New) -> Self {
        match path.split_once('/') {
            Some((name, rest)) => self.with(name, Self::new().with_below(rest, value)),
            None => self.with(path, value),
        }
    }

    pub fn vector([x, y, z]: [f64; 3]) -> Self {
        Self::new().with("x", x).with("y", y).with("z", z)
    }

    fn and(mut self, field: Field) -> Self {
        self.fields.push(field);
        self
    }

    /// A field that needs no type: a member of a JSON object, or one that is there already.
    pub fn with(self, name: &str, value: impl Into<New>) -> Self {
        self.and(Field::new(name, Type::None, value.into()))
    }
}

/// Unreal properties.
impl Fields {
    /// A property of any type, as documents spell it, such as `ByteProperty(ERarity)`.
    pub fn property(self, name: &str, type_name: &str, value: impl Into<New>) -> Self {
        let type_name = Type::Unreal(type_name.into(), None);
        self.and(Field::new(name, type_name, value.into()))
    }

    pub fn int(self, name: &str, value: impl Into<New>) -> Self {
        self.property(name, "IntProperty", value)
    }

    pub fn float(self, name: &str, value: f64) -> Self {
        self.property(name, "FloatProperty", value)
    }

    pub fn bool(self, name: &str, value: bool) -> Self {
        self.property(name, "BoolProperty", value)
    }

    pub fn string(self, name: &str, value: &str) -> Self {
        self.property(name, "StrProperty", value)
    }

    pub fn name(self, name: &str, value: &str) -> Self {
        self.property(name, "NameProperty", value)
    }

    pub fn structure(self, name: &str, struct_name: &str, value: Fields) -> Self {
        self.property(name, &struct_type(struct_name), value)
    }

    pub fn list(self, list: List, elements: Vec<New>) -> Self {
        self.and(list.field(New::Elements(elements)))
    }
}

/// Scimitar objects.
impl Fields {
    pub fn of_class(class: &str) -> Self {
        Self {
            class: Some(class.into()),
            fields: Vec::new(),
        }
    }

    /// A property of a type such as `u32`. `class` is empty unless it refers to one.
    pub fn scimitar(
        self,
        name: &str,
        type_name: &'static str,
        class: &'static str,
        value: impl Into<New>,
    ) -> Self {
        let type_name = Type::Scimitar(type_name, class);
        self.and(Field::new(name, type_name, value.into()))
    }
}

impl New {
    /// A list with no elements.
    pub const EMPTY: Self = Self::Elements(Vec::new());
}

/// Implements `From` for each type, by the expression beside it.
macro_rules! new_from {
    ($($value:ident: $source:ty => $new:expr;)+) => {$(
        impl From<$source> for New {
            fn from($value: $source) -> Self {
                $new
            }
        }
    )+};
}

new_from! {
    plain: Plain => New::Plain(plain);
    plain: &Plain => New::Plain(plain.clone());
    truth: bool => New::Plain(truth.into());
    number: f64 => New::Plain(number.into());
    text: &str => New::Plain(text.into());
    text: String => New::Plain(text.into());
    number: i32 => New::Whole(number.into());
    number: i64 => New::Whole(number.into());
    number: u64 => New::Whole(number.into());
    number: usize => New::Whole(number as i128);
    fields: Fields => New::Fields(fields);
    elements: Vec<New> => New::Elements(elements);
    place: &Place => New::Copy(place.node().clone());
}
