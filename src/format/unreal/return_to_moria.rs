//! What Return to Moria alone needs. Its payload is three sections, each a count of its bytes and
//! one frame: four letters, a length and the content.
//!
//! | Frame | Content |
//! |---|---|
//! | `MSAV` | The game's version and the time |
//! | `PSTR` | A count of settings: a key, a type byte, and a string (6) or an integer (2) |
//! | `SDCP` or `WSSD` | A character, with ordinary lists in it, or a world, which is not decoded |
//!
//! The first two are shown as the header, and the third as the game's own records.

use super::{
    KnownSave,
    detect::Detected,
    dialect::Dialect,
    header::HeaderForm,
    outline::{Body, Content, Plan},
    scan,
    string::string_field,
};
use crate::{
    bytes::Reader,
    tree::{
        ShapeRef,
        shapes::{Array, Blob, Field, Record, Scalar},
    },
};

const STRING: i64 = 6;
const INTEGER: i64 = 2;
const COUNT: usize = 4;
/// The second section's count, and its frame's name and length.
const FRAME_BYTES: usize = 12;

pub fn header_shape() -> ShapeRef {
    let setting = vec![
        string_field("key"),
        Field::scalar("type", Scalar::U8).only(|kind| matches!(kind, STRING | INTEGER)),
        string_field("value").when("type", |kind| kind == STRING),
        Field::scalar("value", Scalar::I32).when("type", |kind| kind == INTEGER),
    ];
    let settings = Array::of(Record::shape("Setting", None, setting));
    let fields = vec![
        Field::new("version", Blob::Sized.shape()),
        Field::new("frame", Blob::Exactly(FRAME_BYTES).shape()),
        Field::new("settings", settings.shape()),
    ];
    Record::shape("Header", None, fields)
}

/// The save that `payload` holds, if it is this game's.
pub fn detect(payload: &[u8]) -> Option<KnownSave> {
    let mut sections = Reader::new(payload);
    for name in [b"MSAV", b"PSTR"] {
        if !sections.sized().ok()?.starts_with(name) {
            return None;
        }
    }
    let mut header = Reader::new(payload);
    header_shape().skip(&mut header).ok()?;
    let records = sections.rest();
    if header.position() != sections.position() || records.len() < COUNT {
        return None;
    }
    let dialect = Dialect::ue4_27();
    let listed: usize = scan::lists(records, &dialect)
        .iter()
        .map(|list| list.len())
        .sum();
    let undecoded_bytes = records.len() - listed;
    let plan = Plan {
        body: Body::Records(records.len()),
        ..Plan::new(HeaderForm::return_to_moria(), dialect)
    };
    Some(KnownSave {
        detected: Detected {
            content: Content::One(plan),
            doubts: vec![format!("{undecoded_bytes} bytes of records")],
            undecoded_bytes,
        },
        outer_header: Vec::new(),
    })
}
