//! Localised text: flags, a history byte, and fields that depend on it.

use std::rc::{Rc, Weak};

use super::{dialect::TextDialect, layout::Layout, string::Str};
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
    let dialects = [
        ("usual", usual),
        (
            "other source flag",
            TextDialect {
                source_flag: !usual.source_flag,
                ..usual
            },
        ),
        (
            "other argument width",
            TextDialect {
                wide_arguments: !usual.wide_arguments,
                ..usual
            },
        ),
        (
            "other sign option",
            TextDialect {
                always_sign: !usual.always_sign,
                ..usual
            },
        ),
        (
            "other notes",
            TextDialect {
                notes: !usual.notes,
                ..usual
            },
        ),
    ];
    Layout::ranked(dialects.map(|(id, dialect)| {
        let text: ShapeRef = Rc::new_cyclic(|own| {
            let record = Record::shape(
                "Text",
                Some(Hint::Text),
                fields(dialect, &(Rc::new(Inner(own.clone())) as ShapeRef)),
            );
            Localised {
                record,
                source_flag: dialect.source_flag,
            }
        });
        (id, text)
    }))
}

fn string(name: &'static str) -> Field {
    Field::new(name, Str::Terminated.shape())
}

fn fields(dialect: TextDialect, text: &ShapeRef) -> Vec<Field> {
    let during = |holds: fn(i64) -> bool, field: Field| field.when("history", holds);
    let known: fn(i64) -> bool = if dialect.dayton {
        |history| matches!(history, -1 | 0 | 10 | 11)
    } else {
        |history| (-1..=12).contains(&history)
    };
    let mut fields = vec![
        Field::scalar("flags", U32),
        Field::scalar("history", I8).only(known),
    ];
    if dialect.source_flag {
        fields.push(during(
            |history| history == -1,
            Field::scalar("hasSource", Bool32),
        ));
        fields.push(string("source").when("hasSource", |has| has != 0));
    }
    let base = ["namespace", "key", "source", "notes"]
        .into_iter()
        .take(if dialect.notes { 4 } else { 3 });
    fields.extend(base.map(|name| during(|history| history == 0, string(name))));
    fields.extend(if dialect.dayton {
        dayton_fields(text)
    } else {
        [format_fields(dialect, text), other_fields(dialect, text)].concat()
    });
    fields
}

/// A typed value for a format pattern. Kind 5, a gender, is of disputed width and stays undecoded.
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
    let options = (dialect
        .always_sign
        .then(|| Field::scalar("alwaysSign", Bool32))
        .into_iter())
    .chain([
        Field::scalar("useGrouping", Bool32),
        Field::scalar("roundingMode", I8),
    ])
    .chain(digits.map(|name| Field::scalar(name, I32)));
    let is_number = |history| matches!(history, 4..=6);
    vec![
        Field::new("pattern", text.clone()).when("history", |history| matches!(history, 1..=3)),
        arguments(Some(string("name")), I64, text).when("history", |history| history == 1),
        arguments(None, I64, text).when("history", |history| history == 2),
        arguments(
            Some(string("name")),
            if dialect.wide_arguments { I64 } else { I32 },
            text,
        )
        .when("history", |history| history == 3),
        string("currency").when("history", |history| history == 6),
        Field::new("number", argument(None, I64, text)).when("history", is_number),
        Field::scalar("hasOptions", Bool32).when("history", is_number),
        Field::new(
            "options",
            Record::shape("NumberOptions", None, options.collect()),
        )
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

fn dayton_fields(text: &ShapeRef) -> Vec<Field> {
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

    /// A plain string becomes text that is the same in every language, in the form the engine gives it.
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
