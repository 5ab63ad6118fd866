//! A save as a lazy, copy-on-write tree over its own bytes.
//!
//! A [`Node`] is a span of the payload until it is edited, and its [`Shape`] knows how to read one
//! level of it and write that level back. Everything else here (paths, edits, undo, search, diff,
//! the JSON document) is written once, against that trait, and knows no format.

mod align;
mod assign;
mod bits;
mod byte_diff;
mod byte_field;
mod children;
mod decoded;
mod diff;
mod draft;
mod edit;
mod embedded;
mod export;
mod history;
mod holds;
mod identity;
mod keys;
mod lookup;
pub mod mount;
mod names;
mod node;
mod omitted;
mod operation;
mod overwritten;
mod path;
mod place;
mod resolve;
mod revert;
mod route;
mod row;
mod search;
mod set;
mod shape;
pub mod shapes;
mod structure;
mod subsequence;
mod typed;
mod value;
mod view;
mod walk;
mod writer;

pub use align::{Pair, align, by_name};
pub use byte_diff::changed_fields;
pub use children::Children;
pub use decoded::{ByteForm, Decoded, GAP, Holder};
pub use diff::{
    Change, ChangeKind, diff, diff_with_stable_paths, differs_in_type, is_same, verify,
};
pub use draft::Draft;
pub use edit::{Edit, ValueForm};
pub use export::{Exporter, collect_text};
pub use history::{ChangeRoot, History, ReportedStep, Step};
pub use keys::{Keyed, repeated_keys};
pub use names::Names;
pub use node::{Name, Node, Opened};
pub use path::{PathStep, Selector, join, member_name, steps};
pub use place::Place;
pub use resolve::Tree;
pub use revert::Editor;
pub use row::{Kind, Row, preview};
pub use search::{Found, Search, Warning};
pub use set::bytes_as_json;
pub use shape::{Hint, Shape, ShapeRef, Traits};
pub use structure::path_after;
pub use typed::Typed;
pub use value::{Plain, Text, Value};
pub use view::{Attempt, Decoder, MemberTest, Rule, RuleStep, View};
pub use walk::{decoded_values, enum_members, locate};
pub use writer::Writer;
