//! Localised text: flags, a history byte, and fields that depend on it.
//!
//! | History | Text is |
//! |---|---|
//! | -1 | A string that is the same in every language, or nothing |
//! | 0 | A namespace, a key and a source string |
//! | 1 to 3 | A pattern with named, ordered or data arguments |
//! | 4 to 6 | A number, a percentage or an amount of money |
//! | 7 to 9 | A date, a time or both |
//! | 10 | Other text in upper or lower case |
//! | 11 | An entry of a string table |
//! | 12 | Made by a generator |

use std::rc::{Rc, Weak};

use super::{dialect::TextDialect, layout::Layout, string::string_field as string};
use crate::{
    bytes::{Reader, Result, Span},
    codec::json::{Document, Json, Kind},
    tree::{
        Hint, Shape, ShapeRef, Traits, Value, Writer,
        shapes::{Array, Blob, Field, Record, Scalar, Scalar::*, labelled},
    },
};

/// The dialect's text, then the same with each version gate the other way.
pub fn layouts(usual: TextDialect) -> Vec<Layout> {
    let flipped = |id, gate: fn(&mut TextDialect) -> &mut bool| {
        let mut dialect = usual;
        *gate(&mut dialect) ^= true;
        Layout::other(id, shape(dialect))
    };
    Layout::ranked([
        Layout::other("usual", shape(usual)),
        flipped("other source flag", |dialect| &mut dialect.source_flag),
        flipped("other argument width", |dialect| {
            &mut dialect.wide_arguments
        }),
        flipped("other sign option", |dialect| &mut dialect.always_sign),
        flipped("other notes", |dialect| &mut dialect.notes),
    ])
}

fn shape(dialect: TextDialect) -> ShapeRef {
    Rc::<Localised>::new_cyclic(|own| {
        let inner: ShapeRef = Rc::new(Inner(own.clone()));
        Localised {
            record: Record::shape("Text", Some(Hint::Text), fields(dialect, &inner)),
            source_flag: dialect.source_flag,
        }
    })
}

fn fields(dialect: TextDialect, text: &ShapeRef) -> Vec<Field> {
    let known: fn(i64) -> bool = if dialect.is_state_of_decay_2 {
        |history| matches!(history, -1 | 0 | 10 | 11)
    } else {
        |history| (-1..=12).contains(&history)
    };
    let mut fields = vec![
        Field::scalar("flags", U32),
        Field::scalar("history", I8).only(known),
    ];
    if dialect.source_flag {
        fields.push(Field::scalar("hasSource", Bool32).when("history", |history| history == -1));
        fields.push(string("source").when("hasSource", |has| has != 0));
    }
    let base = |name| string(name).when("history", |history| history == 0);
    fields.extend(["namespace", "key", "source"].map(base));
    if dialect.notes {
        fields.push(base("notes"));
    }
    if dialect.is_state_of_decay_2 {
        fields.extend(state_of_decay_2_fields(text));
    } else {
        fields.extend(format_fields(dialect, text));
        fields.extend(other_fields(dialect, text));
    }
    fields
}

/// A typed value for a pattern. Kind 5, a gender, is of disputed width and stays undecoded.
fn argument(name: Option<Field>, integer: Scalar, text: &ShapeRef) -> ShapeRef {
    let value = |holds, shape| Field::new("value", shape).when("kind", holds);
    let fields = [
        Field::scalar("kind", U8).only(|kind| kind <= 4),
        value(|kind| kind == 0, integer.shape()),
        value(|kind| kind == 1, U64.shape()),
        value(|kind| kind == 2, F32.shape()),
        value(|kind| kind == 3, F64.shape()),
        value(|kind| kind == 4, text.clone()),
    ];
    Record::shape("Argument", None, name.into_iter().chain(fields).collect())
}

fn arguments(name: Option<Field>, integer: Scalar, text: &ShapeRef) -> Field {
    Field::new(
        "arguments",
        Array::of(argument(name, integer, text)).shape(),
    )
}

fn format_fields(dialect: TextDialect, text: &ShapeRef) -> Vec<Field> {
    let digits = [
        "minimumIntegralDigits",
        "maximumIntegralDigits",
        "minimumFractionalDigits",
        "maximumFractionalDigits",
    ];
    let mut options = Vec::new();
    if dialect.always_sign {
        options.push(Field::scalar("alwaysSign", Bool32));
    }
    options.push(Field::scalar("useGrouping", Bool32));
    options.push(Field::scalar("roundingMode", I8));
    options.extend(digits.map(|name| Field::scalar(name, I32)));
    let data_integer = if dialect.wide_arguments { I64 } else { I32 };
    let is_number = |history| matches!(history, 4..=6);
    vec![
        Field::new("pattern", text.clone()).when("history", |history| matches!(history, 1..=3)),
        arguments(Some(string("name")), I64, text).when("history", |history| history == 1),
        arguments(None, I64, text).when("history", |history| history == 2),
        arguments(Some(string("name")), data_integer, text).when("history", |history| history == 3),
        string("currency").when("history", |history| history == 6),
        Field::new("number", argument(None, I64, text)).when("history", is_number),
        Field::scalar("hasOptions", Bool32).when("history", is_number),
        Field::new("options", Record::shape("NumberOptions", None, options))
            .when("hasOptions", |has| has != 0),
    ]
}

fn other_fields(dialect: TextDialect, text: &ShapeRef) -> Vec<Field> {
    let has_zone: fn(i64) -> bool = if dialect.time_zones {
        |history| matches!(history, 7..=9)
    } else {
        |history| matches!(history, 8 | 9)
    };
    vec![
        Field::new(
            "moment",
            labelled("DateTime", Some(Hint::Date), I64.shape()),
        )
        .when("history", |history| matches!(history, 7..=9)),
        Field::scalar("style", I8).when("history", |history| matches!(history, 7 | 8)),
        Field::scalar("dateStyle", I8).when("history", |history| history == 9),
        Field::scalar("timeStyle", I8).when("history", |history| history == 9),
        string("customFormat").when("dateStyle", |style| style == 5),
        string("timeZone").when("history", has_zone),
        string("culture").when("history", |history| matches!(history, 4..=9)),
        Field::new("text", text.clone()).when("history", |history| history == 10),
        Field::scalar("upperCase", Bool8).when("history", |history| history == 10),
        string("table").when("history", |history| history == 11),
        string("key").when("history", |history| history == 11),
        string("generator").when("history", |history| history == 12),
        Field::new("data", Blob::Rest.shape()).when("history", |history| history == 12),
    ]
}

fn state_of_decay_2_fields(text: &ShapeRef) -> Vec<Field> {
    let nickname = [
        string("culture"),
        Field::new("styled", text.clone()),
        Field::new("text", text.clone()),
    ];
    let format = [
        Field::scalar("seed", U8),
        Field::new("pattern", text.clone()),
        arguments(Some(string("name")), I64, text),
        Field::new("unknown", Blob::Exactly(9).shape()),
    ];
    let nickname = nickname.map(|field| field.when("history", |history| history == 10));
    nickname
        .into_iter()
        .chain(format.map(|field| field.when("history", |history| history == 11)))
        .collect()
}

struct Localised {
    record: ShapeRef,
    source_flag: bool,
}

impl Shape for Localised {
    fn content(&self) -> Option<&ShapeRef> {
        Some(&self.record)
    }

    /// A plain string becomes text that is the same in every language, as the engine writes that.
    fn import(&self, json: Json) -> Result<Value> {
        if json.kind() != Kind::String {
            return self.record.import(json);
        }
        let history = if self.source_flag {
            r#"-1,"hasSource":true"#
        } else {
            r#"0,"namespace":"","key":"""#
        };
        let literal = [
            format!(r#"{{"flags":2,"history":{history},"source":"#).as_bytes(),
            json.raw(),
            b"}",
        ]
        .concat();
        self.record.import(Document::parse(&literal)?.root())
    }
}

/// Text within text. The link is weak, or the shape would own itself.
struct Inner(Weak<Localised>);

impl Inner {
    fn outer(&self) -> Result<Rc<Localised>> {
        self.0.upgrade().ok_or_else(Value::wrong_kind)
    }
}

impl Shape for Inner {
    fn label(&self) -> String {
        "Text".into()
    }

    fn traits(&self) -> Traits {
        Traits {
            hint: Some(Hint::Text),
            ..Traits::default()
        }
    }

    fn skip(&self, reader: &mut Reader) -> Result<()> {
        self.outer()?.skip(reader)
    }

    fn read(&self, span: &Span) -> Result<Value> {
        self.outer()?.read(span)
    }

    fn write(&self, value: &Value, out: &mut Writer) -> Result<()> {
        self.outer()?.write(value, out)
    }

    fn import(&self, json: Json) -> Result<Value> {
        self.outer()?.import(json)
    }

    fn blank(&self) -> Result<Value> {
        self.outer()?.blank()
    }

    fn settle(&self, value: Value) -> Result<Value> {
        self.outer()?.settle(value)
    }
}
