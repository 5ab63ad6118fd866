//! Unreal property lists in both tag layouts.

use super::{utf16, word};
use crate::join;

#[derive(Clone, Copy, PartialEq)]
pub enum Engine {
    /// 4.13, whose maps and sets name no types.
    Old,
    Classic,
    Complete,
}

pub fn string(text: &str) -> Vec<u8> {
    match text {
        "" => word(0).into(),
        _ if text.is_ascii() => join![word(text.len() + 1), text, [0]],
        _ => join![
            (-1 - text.encode_utf16().count() as i32).to_le_bytes(),
            utf16(text),
            [0, 0]
        ],
    }
}

pub fn counted(items: &[Vec<u8>]) -> Vec<u8> {
    join![word(items.len()), items.concat()]
}

pub fn list(properties: &[Vec<u8>]) -> Vec<u8> {
    join![properties.concat(), string("None")]
}

pub fn floats(numbers: &[f32]) -> Vec<u8> {
    numbers
        .iter()
        .flat_map(|number| number.to_le_bytes())
        .collect()
}

const NATIVE: [&str; 12] = [
    "Vector",
    "Vector2D",
    "Quat",
    "Rotator",
    "Color",
    "LinearColor",
    "Guid",
    "DateTime",
    "Timespan",
    "IntPoint",
    "Box",
    "GameplayTagContainer",
];

/// A type is written as `Array Struct:Vector`: the outer one, then the inner ones.
fn type_tree(ty: &str, inner: &[&str]) -> Vec<u8> {
    let node = |name: &str, children: &[Vec<u8>]| join![string(name), counted(children)];
    let (kind, own) = ty.split_once(':').unwrap_or((ty, ""));
    let mut children: Vec<_> = inner.iter().map(|inner| type_tree(inner, &[])).collect();
    if NATIVE.contains(&own) {
        children.push(node(own, &[node("/Script/CoreUObject", &[])]));
    } else if !own.is_empty() {
        children.push(node(own, &[node("/Script/Sample", &[])]));
    }
    if kind == "Enum" {
        children.push(node("ByteProperty", &[]));
    }
    node(&format!("{kind}Property"), &children)
}

impl Engine {
    /// A property. Its name may end in `[index]`.
    pub fn tag(self, name: &str, ty: &str, value: impl AsRef<[u8]>) -> Vec<u8> {
        let (name, index) = match name.strip_suffix(']').and_then(|name| name.split_once('[')) {
            Some((name, index)) => (name, index.parse().unwrap()),
            None => (name, 0),
        };
        let types: Vec<&str> = ty.split(' ').collect();
        let (kind, own) = types[0].split_once(':').unwrap_or((types[0], "None"));
        let (truth, value) = if kind == "Bool" {
            (value.as_ref()[0], &[][..])
        } else {
            (0, value.as_ref())
        };
        if self == Self::Complete {
            let is_native = types.iter().any(|ty| {
                ty.strip_prefix("Struct:")
                    .is_some_and(|own| NATIVE.contains(&own))
            });
            let flags = u8::from(index > 0) | u8::from(is_native) << 3 | truth << 4;
            return join![
                string(name),
                type_tree(types[0], &types[1..]),
                word(value.len()),
                [flags],
                word(index)[..4 * index.min(1)],
                value
            ];
        }
        let extra = match kind {
            "Bool" => vec![truth],
            "Struct" => join![string(own), [0; 16]],
            "Byte" | "Enum" => string(own),
            "Map" | "Set" if self == Self::Old => Vec::new(),
            _ => types[1..]
                .iter()
                .flat_map(|inner| string(&format!("{}Property", inner.split(':').next().unwrap())))
                .collect(),
        };
        join![
            string(name),
            string(&format!("{kind}Property")),
            word(value.len()),
            word(index),
            extra,
            [0],
            value
        ]
    }

    pub fn int(self, name: &str, value: i32) -> Vec<u8> {
        self.tag(name, "Int", value.to_le_bytes())
    }

    pub fn float(self, name: &str, value: f32) -> Vec<u8> {
        self.tag(name, "Float", value.to_le_bytes())
    }

    pub fn bool(self, name: &str, value: bool) -> Vec<u8> {
        self.tag(name, "Bool", [u8::from(value)])
    }

    pub fn str(self, name: &str, value: &str) -> Vec<u8> {
        self.tag(name, "Str", string(value))
    }

    pub fn name(self, name: &str, value: &str) -> Vec<u8> {
        self.tag(name, "Name", string(value))
    }

    pub fn member(self, name: &str, value: &str) -> Vec<u8> {
        let kind = if self == Self::Old { "Byte" } else { "Enum" };
        self.tag(
            name,
            &format!("{kind}:{}", value.split("::").next().unwrap()),
            string(value),
        )
    }

    pub fn text(self, name: &str, source: &str) -> Vec<u8> {
        self.tag(name, "Text", base_text(source))
    }

    pub fn date(self, name: &str) -> Vec<u8> {
        self.tag(
            name,
            "Struct:DateTime",
            639_012_852_000_000_000i64.to_le_bytes(),
        )
    }

    pub fn reals(self, numbers: &[f32]) -> Vec<u8> {
        if self == Self::Complete {
            numbers
                .iter()
                .flat_map(|&number| f64::from(number).to_le_bytes())
                .collect()
        } else {
            floats(numbers)
        }
    }

    pub fn vector(self, name: &str, [x, y]: [f32; 2]) -> Vec<u8> {
        self.tag(name, "Struct:Vector", self.reals(&[x, y, 0.0]))
    }

    pub fn object(self, name: &str, own: &str, properties: &[Vec<u8>]) -> Vec<u8> {
        self.tag(name, &format!("Struct:{own}"), list(properties))
    }

    pub fn transform(self, name: &str, at: [f32; 2]) -> Vec<u8> {
        self.object(
            name,
            "Transform",
            &[
                self.tag("Rotation", "Struct:Quat", self.reals(&[0.0, 0.0, 0.0, 1.0])),
                self.vector("Translation", at),
            ],
        )
    }

    pub fn array(
        self,
        name: &str,
        element: &str,
        items: impl IntoIterator<Item = Vec<u8>>,
    ) -> Vec<u8> {
        let items: Vec<_> = items.into_iter().collect();
        let (count, mut body) = (items.len(), items.concat());
        if element.starts_with("Struct") && self != Self::Complete {
            body = self.tag(name, element, body);
        }
        self.tag(name, &format!("Array {element}"), join![word(count), body])
    }

    pub fn bytes(self, name: &str, bytes: &[u8]) -> Vec<u8> {
        self.tag(name, "Array Byte", super::sized(bytes))
    }

    /// A map or a set.
    pub fn keyed(self, name: &str, ty: &str, entries: &[Vec<u8>]) -> Vec<u8> {
        self.tag(name, ty, join![word(0), counted(entries)])
    }

    /// The header up to, but not including, the class name.
    pub fn versions(self) -> Vec<u8> {
        let (numbers, engine, branch): (&[usize], [u16; 3], _) = match self {
            Self::Old => (&[4, 506], [4, 13, 2], "UE4"),
            Self::Classic => (&[2, 522], [4, 27, 2], "++UE4+Release-4.27"),
            Self::Complete => (&[3, 522, 1013], [5, 5, 4], "++UE5+Release-5.5"),
        };
        let editor = join![
            [0xE4B0_68ED, 0xF494_42E9, 0xA231_DA0B, 0x2E46_BB41]
                .map(word)
                .concat(),
            word(if self == Self::Old { 8 } else { 40 })
        ];
        let numbers: Vec<u8> = numbers.iter().copied().flat_map(word).collect();
        join![
            b"GVAS",
            numbers,
            engine.map(u16::to_le_bytes).concat(),
            word(0),
            string(branch),
            word(3),
            counted(&[editor])
        ]
    }

    pub fn save(self, class: &str, properties: &[Vec<u8>]) -> Vec<u8> {
        join![
            self.versions(),
            string(class),
            [0][..usize::from(self == Self::Complete)],
            list(properties),
            word(0)
        ]
    }
}

pub fn base_text(source: &str) -> Vec<u8> {
    join![
        word(0),
        [0],
        string("Sample"),
        string("Key"),
        string(source)
    ]
}
