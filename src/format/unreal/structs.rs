//! The engine's structs that are stored as bare fields, not as property lists.

use std::rc::Rc;

use super::{
    dialect::Dialect,
    guid::Guid,
    layout::Layout,
    string::{Str, string_field},
};
use crate::{
    bytes::{Reader, Result, Span},
    tree::{
        Hint, Shape, ShapeRef, Value, Writer,
        shapes::{Array, Blob, Field, Record, Scalar, Scalar::*, labelled},
    },
};

pub const XYZW: &[&str] = &["x", "y", "z", "w"];
const COUNT: usize = 4;
const BARE: &str = "bare";
const MATRIX: &[&str] = &[
    "m00", "m01", "m02", "m03", "m10", "m11", "m12", "m13", "m20", "m21", "m22", "m23", "m30",
    "m31", "m32", "m33",
];

fn scalars(scalar: Scalar, names: &[&'static str]) -> Vec<Field> {
    names
        .iter()
        .map(|name| Field::scalar(name, scalar))
        .collect()
}

/// A struct's layouts, or none if it is an ordinary property list.
pub fn native(name: &str, dialect: &Dialect) -> Vec<Layout> {
    let either_width = |id, real| Some(Layout::other(id, of_reals(name, name, real)?));
    if let (Some(narrow), Some(wide)) = (either_width("f32", F32), either_width("f64", F64)) {
        return Layout::ranked(if dialect.wide_reals {
            [wide, narrow]
        } else {
            [narrow, wide]
        });
    }
    match name {
        "SoftObjectPath" | "SoftClassPath" | "StringAssetReference" | "StringClassReference" => {
            soft_paths(dialect)
        }
        _ => fixed(name).map(Layout::usual).into_iter().collect(),
    }
}

/// The structs whose floats are 32 bits wide in UE4 and 64 in UE5.
fn of_reals(name: &str, label: &str, real: Scalar) -> Option<ShapeRef> {
    let pair = |names: [&'static str; 2], axes: usize| {
        names
            .map(|name| Field::new(name, Record::vector("Vector", real, &XYZW[..axes])))
            .to_vec()
    };
    let bounds = |axes| [pair(["min", "max"], axes), scalars(U8, &["isValid"])].concat();
    Some(match name {
        "Vector2D" | "Vector2" => Record::vector(label, real, &XYZW[..2]),
        "Vector"
        | "Vector3"
        | "Vector_NetQuantize"
        | "Vector_NetQuantize10"
        | "Vector_NetQuantize100"
        | "Vector_NetQuantizeNormal" => Record::vector(label, real, &XYZW[..3]),
        "Quat" | "Quat4" | "Vector4" | "Plane" | "Plane4" | "Sphere" | "Sphere3" => {
            Record::vector(label, real, XYZW)
        }
        "Rotator" | "Rotator3" => Record::vector(label, real, &["pitch", "yaw", "roll"]),
        "Matrix" | "Matrix44" => Record::shape(label, None, scalars(real, MATRIX)),
        "Box" | "Box3" => Record::shape(label, None, bounds(3)),
        "Box2D" | "Box2" => Record::shape(label, None, bounds(2)),
        "TwoVectors" => Record::shape(label, None, pair(["v1", "v2"], 3)),
        _ => return None,
    })
}

fn fixed(name: &str) -> Option<ShapeRef> {
    let record = |hint, fields| Record::shape(name, hint, fields);
    Some(match name {
        "DeprecateSlateVector2D" => Record::vector(name, F32, &XYZW[..2]),
        "LinearColor" => record(Some(Hint::LinearColor), scalars(F32, &["r", "g", "b", "a"])),
        "Color" => record(Some(Hint::Color), scalars(U8, &["b", "g", "r", "a"])),
        "Guid" => Rc::new(Guid),
        "DateTime" => labelled(name, Some(Hint::Date), I64.shape()),
        "Timespan" => labelled(name, Some(Hint::Duration), I64.shape()),
        "FrameNumber" => labelled(name, None, I32.shape()),
        "GameplayTagContainer" => tag_container(),
        "UniqueNetIdRepl" => {
            let if_set = |name| string_field(name).when("size", |size| size != 0);
            record(
                None,
                vec![Field::scalar("size", I32), if_set("type"), if_set("id")],
            )
        }
        "RichCurveKey" => {
            let floats = [
                "time",
                "value",
                "arriveTangent",
                "arriveTangentWeight",
                "leaveTangent",
                "leaveTangentWeight",
            ];
            let mut fields = scalars(U8, &["interpMode", "tangentMode", "tangentWeightMode"]);
            fields.extend(scalars(F32, &floats));
            record(None, fields)
        }
        "SimpleCurveKey" => record(None, scalars(F32, &["time", "value"])),
        _ => {
            let of_width = |suffix, real| of_reals(name.strip_suffix(suffix)?, name, real);
            return of_width('f', F32)
                .or_else(|| of_width('d', F64))
                .or_else(|| of_integers(name, name));
        }
    })
}

/// The bare layouts of rarer structs. A document has to name these: with no layout it means a
/// property list for them, as documents of version 1 always have.
pub fn rare(name: &str) -> Vec<Layout> {
    let record = |id, fields| Layout::other(id, Record::shape(name, None, fields));
    let per_platform = |scalar: Scalar| {
        let cooked = vec![
            Field::scalar("cooked", Bool32),
            Field::scalar("default", scalar),
        ];
        let entry = vec![string_field("platform"), Field::scalar("value", scalar)];
        let overrides = Array::of(Record::shape("Override", None, entry)).shape();
        let uncooked = [cooked.clone(), vec![Field::new("overrides", overrides)]].concat();
        vec![record(BARE, cooked), record("with overrides", uncooked)]
    };
    let vector = |name, axes| Field::new(name, Record::vector("Vector", F32, &XYZW[..axes]));
    match name {
        "PerPlatformFloat" => per_platform(F32),
        "PerPlatformInt" => per_platform(I32),
        "PerPlatformBool" => per_platform(Bool32),
        "NavAgentSelector" => vec![Layout::other(BARE, labelled(name, None, U32.shape()))],
        "NameCurveKey" | "StringCurveKey" => {
            vec![record(
                BARE,
                vec![Field::scalar("time", F32), string_field("value")],
            )]
        }
        "Transform3f" => {
            let parts = [("rotation", 4), ("translation", 3), ("scale", 3)];
            vec![record(
                BARE,
                parts.map(|(name, axes)| vector(name, axes)).into(),
            )]
        }
        // The engine spells the 64-bit ones with a capital I, unlike `UintVector`.
        _ => (name.strip_prefix("UInt"))
            .and_then(|rest| of_integers(&format!("Uint{rest}"), name))
            .map(|shape| Layout::other(BARE, shape))
            .into_iter()
            .collect(),
    }
}

pub fn tag_container() -> ShapeRef {
    let tags = Array::of(Str::Terminated.shape());
    labelled("GameplayTagContainer", None, tags.shape())
}

/// `IntPoint`, `Uint64Vector4` and their kin.
fn of_integers(name: &str, label: &str) -> Option<ShapeRef> {
    let (kind, form) = name.split_at(name.find(['P', 'V'])?);
    let scalar = match kind {
        "Int" | "Int32" => I32,
        "Uint" | "Uint32" => U32,
        "Int64" => I64,
        "Uint64" => U64,
        _ => return None,
    };
    let axes = match form {
        "Point" | "Vector2" => 2,
        "Vector" | "Vector3" => 3,
        "Vector4" => 4,
        _ => return None,
    };
    Some(Record::vector(label, scalar, &XYZW[..axes]))
}

pub fn soft_paths(dialect: &Dialect) -> Vec<Layout> {
    let sub_path = if dialect.utf8_sub_paths {
        Str::Utf8
    } else {
        Str::Lenient
    };
    let with_sub_path = |id, names: &[&'static str]| {
        let mut fields: Vec<Field> = names.iter().copied().map(string_field).collect();
        fields.push(Field::new("subPath", sub_path.shape()));
        Layout::other(id, Record::shape("SoftObjectPath", None, fields))
    };
    let mut layouts = [
        Layout::other("one string", Str::Terminated.shape()),
        with_sub_path("two strings", &["asset"]),
        with_sub_path("three strings", &["package", "asset"]),
    ];
    let strings = usize::from(dialect.soft_path_strings).clamp(1, layouts.len());
    layouts.swap(0, strings - 1);
    Layout::ranked(layouts)
}

/// A struct's path, then its body after a size.
pub fn instanced(list: ShapeRef) -> Vec<Layout> {
    let with = |id, body| {
        let fields = vec![string_field("struct"), Field::new("value", body)];
        Layout::other(id, Record::shape("InstancedStruct", None, fields))
    };
    Layout::ranked([
        with("instance", Rc::new(Sized(list))),
        with("instance bytes", Blob::Sized.shape()),
    ])
}

/// `content` after a 32-bit count of its bytes.
pub struct Sized(pub ShapeRef);

impl Shape for Sized {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.0)
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        let mut inner = Reader::new(reader.sized()?);
        self.0.skip(&mut inner)?;
        inner.finish()
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        reader.sized()?;
        reader.finish()?;
        self.0.read(&span.part(COUNT..span.len()))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.sized(|out| self.0.write(value, out))
    }
}
