//! The engine's structs that are stored as bare fields, not as property lists.

use std::rc::Rc;

use super::{dialect::Dialect, guid::Guid, layout::Layout, string::Str};
use crate::{
    bytes::{Reader, Result, Span},
    tree::{
        Hint, Shape, ShapeRef, Value, Writer,
        shapes::{Array, Blob, Field, Record, Scalar, Scalar::*, labelled},
    },
};

const XYZW: &[&str] = &["x", "y", "z", "w"];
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
    let widths = if dialect.wide_reals {
        [("f64", F64), ("f32", F32)]
    } else {
        [("f32", F32), ("f64", F64)]
    };
    let either = Layout::ranked(
        widths
            .into_iter()
            .filter_map(|(id, real)| Some((id, of_reals(name, name, real)?))),
    );
    match name {
        _ if !either.is_empty() => either,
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
    let string = |name| Field::new(name, Str::Terminated.shape());
    let record = |hint, fields| Record::shape(name, hint, fields);
    Some(match name {
        "DeprecateSlateVector2D" => Record::vector(name, F32, &XYZW[..2]),
        "LinearColor" => record(Some(Hint::LinearColor), scalars(F32, &["r", "g", "b", "a"])),
        "Color" => record(Some(Hint::Color), scalars(U8, &["b", "g", "r", "a"])),
        "Guid" => Rc::new(Guid),
        "DateTime" => labelled(name, Some(Hint::Date), I64.shape()),
        "Timespan" => labelled(name, Some(Hint::Duration), I64.shape()),
        "FrameNumber" => labelled(name, None, I32.shape()),
        "GameplayTagContainer" => labelled(name, None, Array::of(Str::Terminated.shape()).shape()),
        "UniqueNetIdRepl" => {
            let [kind, id] = ["type", "id"].map(|name| string(name).when("size", |size| size != 0));
            record(None, vec![Field::scalar("size", I32), kind, id])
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
            record(
                None,
                [
                    scalars(U8, &["interpMode", "tangentMode", "tangentWeightMode"]),
                    scalars(F32, &floats),
                ]
                .concat(),
            )
        }
        "SimpleCurveKey" => record(None, scalars(F32, &["time", "value"])),
        _ => {
            let of_width = |suffix, real| of_reals(name.strip_suffix(suffix)?, name, real);
            return of_width('f', F32)
                .or_else(|| of_width('d', F64))
                .or_else(|| of_integers(name));
        }
    })
}

/// `IntPoint`, `Uint64Vector4` and their kin.
fn of_integers(name: &str) -> Option<ShapeRef> {
    let kinds = [
        ("Int64", I64),
        ("Uint64", U64),
        ("Int32", I32),
        ("Uint32", U32),
        ("Int", I32),
        ("Uint", U32),
    ];
    let (rest, scalar) = kinds
        .into_iter()
        .find_map(|(prefix, scalar)| Some((name.strip_prefix(prefix)?, scalar)))?;
    let axes = match rest {
        "Point" | "Vector2" => 2,
        "Vector" | "Vector3" => 3,
        "Vector4" => 4,
        _ => return None,
    };
    Some(Record::vector(name, scalar, &XYZW[..axes]))
}

pub fn soft_paths(dialect: &Dialect) -> Vec<Layout> {
    let string = |name| Field::new(name, Str::Terminated.shape());
    let sub_path = || {
        Field::new(
            "subPath",
            if dialect.utf8_sub_paths {
                Str::Utf8
            } else {
                Str::Lenient
            }
            .shape(),
        )
    };
    let mut shapes = [
        ("one string", Str::Terminated.shape()),
        (
            "two strings",
            Record::shape("SoftObjectPath", None, vec![string("asset"), sub_path()]),
        ),
        (
            "three strings",
            Record::shape(
                "SoftObjectPath",
                None,
                vec![string("package"), string("asset"), sub_path()],
            ),
        ),
    ];
    shapes.swap(0, usize::from(dialect.soft_path_strings.clamp(1, 3)) - 1);
    Layout::ranked(shapes)
}

/// What an unnamed struct may be, if not a property list. A size shows width and not meaning, and the labels say so.
pub fn guesses(dialect: &Dialect) -> Vec<(&'static str, ShapeRef)> {
    let twelve = if dialect.wide_reals {
        ("12 bytes, perhaps an IntVector", I32)
    } else {
        ("12 bytes, perhaps a Vector", F32)
    };
    let mut shapes = vec![
        (
            "guid",
            labelled("16 bytes, perhaps a Guid", None, Rc::new(Guid)),
        ),
        ("12 bytes", Record::vector(twelve.0, twelve.1, &XYZW[..3])),
        (
            "24 bytes",
            Record::vector("24 bytes, perhaps a Vector", F64, &XYZW[..3]),
        ),
        (
            "8 bytes",
            Record::vector("8 bytes, perhaps an IntPoint", I32, &XYZW[..2]),
        ),
        ("4 bytes", labelled("4 bytes", None, U32.shape())),
        (
            "32 bytes",
            Record::vector("32 bytes, perhaps a Quat", F64, XYZW),
        ),
        ("soft path", soft_paths(dialect).swap_remove(0).shape),
    ];
    shapes.extend(fixed("GameplayTagContainer").map(|tags| ("tags", tags)));
    shapes
}

/// A struct's path, then its body after a size.
pub fn instanced(list: ShapeRef) -> Vec<Layout> {
    let with = |body| {
        Record::shape(
            "InstancedStruct",
            None,
            vec![
                Field::new("struct", Str::Terminated.shape()),
                Field::new("value", body),
            ],
        )
    };
    Layout::ranked([
        ("instance", with(Rc::new(Sized(list)))),
        ("instance bytes", with(Blob::Sized.shape())),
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
        self.0.skip(&mut inner).and_then(|()| inner.finish())
    }

    fn read(&self, span: &Span) -> Result<Value> {
        let mut reader = span.reader();
        reader.sized()?;
        reader.finish()?;
        self.0.read(&span.part(4..span.len()))
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        out.sized(|out| self.0.write(value, out))
    }
}
