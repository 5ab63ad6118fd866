//! The crate's released items. If this stops compiling, so does a program written against them.
#![allow(dead_code, clippy::type_complexity)]

use std::{
    fmt::{Debug, Display},
    io::Write,
    ops::Range,
};

use savelens::*;
use serde::Serialize;

fn functions() {
    let _: fn(&[u8]) -> Result<String> = parse;
    let _: fn(&[u8]) -> Result<Vec<u8>> = write;
    let _: fn(Vec<u8>) -> Result<Vec<u8>> = unpack;
    let _: fn(&'static [u8]) -> Result<Vec<u8>> = unpack;
    let _: fn(Vec<u8>, &Options) -> Result<Vec<u8>> = unpack_with;
    let _: fn(&'static [u8], &Options) -> Result<Vec<u8>> = unpack_with;
    let _: fn() -> Vec<GameInfo> = games;
    let _: fn(&[u8]) -> Vec<u8> = oodle::compress;
    let _: fn(&[u8], Option<usize>) -> Result<Vec<u8>> = oodle::decompress;
    let _: fn(&[u8]) -> Vec<u8> = lzss::compress;
    let _: fn(&[u8], usize) -> Result<Vec<u8>> = lzss::decompress;
    let _: fn(u64) -> Result<(), Error> = limits::check_file;
    const _: [usize; 7] = [
        limits::FILE_BYTES,
        limits::PAYLOAD_BYTES,
        limits::DOCUMENT_BYTES,
        limits::NESTING,
        limits::TRIALS,
        limits::FIELDS,
        limits::BYML_VALUES,
    ];
}

fn methods_of_a_save() {
    let _: fn(Vec<u8>) -> Result<Save> = Save::open;
    let _: fn(&'static [u8]) -> Result<Save> = Save::open;
    let _: fn(Vec<u8>, &Options) -> Result<Save> = Save::open_with;
    let _: fn(&'static [u8], &Options) -> Result<Save> = Save::open_with;
    let _: fn(&mut Save, &[u8]) -> Result<Attached> = Save::attach;
    let _: fn(&Save, &str) -> Option<String> = Save::partner_name;
    let _: fn(&Save) -> Option<&'static str> = Save::missing_partner;
    let _: fn(&Save) -> Result<String> = Save::to_json;
    let _: fn(&Save, &mut dyn Write) -> Result<()> = Save::write_json;
    let _: fn(&Save, &str) -> Result<String> = Save::export_node;
    let _: fn(&mut Save, &str, &[u8]) -> Result<Vec<String>> = Save::import_node;
    let _: fn(&mut Save, &str, &str) -> Result<Vec<String>> = Save::set;
    let _: fn(&mut Save, &str, &str) -> Result<Vec<String>> = Save::set_typed;
    let _: fn(&mut Save, &str, &[u8]) -> Result<Vec<String>> = Save::set_bytes;
    let _: fn(&mut Save, &str, Option<&str>) -> Result<Vec<String>> = Save::insert;
    let _: fn(&mut Save, &str) -> Result<Vec<String>> = Save::duplicate;
    let _: fn(&mut Save, &str) -> Result<Vec<String>> = Save::remove;
    let _: fn(&mut Save, &str) -> Result<Vec<String>> = Save::reset;
    let _: fn(&mut Save, &str, Option<&str>) -> Result<Vec<String>> = Save::run;
    let _: fn(&Save) -> Vec<Step> = Save::changes;
    let _: fn(&mut Save, usize) -> Result<()> = Save::revert;
    let _: fn(&mut Save) -> bool = Save::undo;
    let _: fn(&mut Save) -> bool = Save::redo;
    let _: fn(&Save, &str) -> Result<String> = Save::get;
    let _: fn(&Save, &str, usize, usize) -> Result<Vec<Row>> = Save::children;
    let _: fn(&Save, &str) -> Result<Row> = Save::row;
    let _: fn(&Save, &str) -> Result<Details> = Save::details;
    let _: fn(&Save, &str) -> Result<Vec<u8>> = Save::bytes;
    let _: fn(&Save, &str) -> Search = Save::search;
    let _: fn(&Save) -> Search = Save::undecoded;
    let _: fn(&Save, &Save, usize) -> Result<Vec<Change>> = Save::diff;
    let _: fn(&Save) -> Vec<Field> = Save::fields;
    let _: fn(&Save) -> Overview = Save::overview;
    let _: fn(&Save, &str) -> Result<Vec<TableRow>> = Save::table;
    let _: fn(&Save) -> Vec<Layer> = Save::layers;
    let _: fn(&Save) -> Summary = Save::summary;
    let _: fn(&Save) -> Result<&[u8]> = Save::payload;
    let _: fn(&Save, &str) -> Result<Option<Range<usize>>> = Save::span;
    let _: fn(&Save, usize) -> Result<Option<String>> = Save::locate;
    let _: fn(&Save) -> Info = Save::info;
    let _: fn(&Save) -> Result<Vec<u8>> = Save::to_bytes;
    let _: fn(&Save) -> &[u8] = Save::original;
    let _: fn(&Save) -> Result<Saved> = Save::save;
    let _: fn(&Save) -> Result<Check> = Save::check;
}

fn other_methods() {
    let _: fn(&Error) -> Code = Error::code;
    let _: fn(&Error) -> &str = Error::cause;
    let _: fn(&Error) -> Option<&str> = Error::path;
    let _: fn(&Error) -> Option<usize> = Error::offset;
    let _: fn(&Plain) -> Option<f64> = Plain::number;
    let _: fn(&Plain) -> String = Plain::to_json;
    let _: fn(&Search) -> bool = Search::is_done;
    let _: fn(&mut Search, usize) -> Result<Found> = Search::advance;
}

/// Each field must be public, and of exactly this type.
macro_rules! fields {
    ($($name:ident { $($field:ident: $type:ty,)+ })+) => {$($(
        const _: fn(&mut $name) -> [&mut $type; 1] = |value| [&mut value.$field];
    )+)+};
}

fields! {
    Action {
        id: String,
        label: String,
        prompt: Option<&'static str>,
    }
    Attached {
        kind: CompanionKind,
        message: String,
        warning: Option<String>,
    }
    Cell {
        value: Plain,
        path: Option<String>,
        editable: bool,
    }
    Change {
        kind: ChangeKind,
        path: String,
        old: Option<String>,
        new: Option<String>,
    }
    Check {
        identical: Option<bool>,
        undecoded_bytes: usize,
        warnings: Vec<Warning>,
    }
    Choice {
        value: Plain,
        label: String,
    }
    Column {
        id: String,
        label: String,
        control: Control,
        unit: Option<&'static str>,
        usual: Option<(f64, f64)>,
        choices: Vec<Choice>,
        note: Option<&'static str>,
    }
    Counter {
        label: String,
        done: usize,
        missing: Vec<Link>,
    }
    Details {
        trail: Vec<Row>,
        row: Row,
        choices: Vec<String>,
        facts: Vec<(String, String)>,
        default: Option<String>,
    }
    Feature {
        label: String,
        path: String,
        points: Vec<[f32; 2]>,
    }
    Field {
        group: String,
        column: Column,
        cell: Cell,
    }
    Found {
        rows: Vec<Row>,
        warnings: Vec<Warning>,
        progress: f64,
        done: bool,
    }
    GameInfo {
        id: &'static str,
        title: &'static str,
        locations: &'static [Location],
        cloud: &'static str,
        evidence: &'static str,
        samples: &'static [&'static str],
    }
    Info {
        format: &'static str,
        game: Option<&'static str>,
        has_map: bool,
        container: String,
        payload_bytes: usize,
        warnings: Vec<Warning>,
        cautions: Vec<String>,
        damaged: bool,
        read_only: Option<String>,
        named: Option<(usize, usize)>,
        edited: bool,
        can_undo: bool,
        can_redo: bool,
    }
    Layer {
        label: String,
        visible: bool,
        labelled: bool,
        features: Vec<Feature>,
        raster: Option<Raster>,
    }
    Link {
        label: String,
        path: String,
    }
    Location {
        platform: &'static str,
        path: &'static str,
    }
    Options {
        companions: Vec<Vec<u8>>,
        size: Option<usize>,
    }
    Overview {
        notes: Vec<String>,
        fields: Vec<Field>,
        tables: Vec<Table>,
        actions: Vec<Action>,
        counters: Vec<Counter>,
        pictures: Vec<Picture>,
    }
    Picture {
        label: String,
        path: String,
    }
    Raster {
        path: String,
        side: usize,
        stride: usize,
        channel: usize,
    }
    Row {
        path: String,
        name: String,
        label: String,
        index: usize,
        type_name: String,
        kind: Kind,
        hint: Option<Hint>,
        value: Plain,
        preview: String,
        count: usize,
        span: Option<(usize, usize)>,
        range: Option<(String, String)>,
        computed: bool,
        resizable: bool,
        removable: bool,
        child_types: Vec<String>,
    }
    Saved {
        bytes: Vec<u8>,
        partner: Option<Vec<u8>>,
        lacks_partner: bool,
        warnings: Vec<String>,
    }
    Step {
        label: String,
        changes: Vec<Change>,
    }
    Summary {
        title: Option<String>,
        date: Option<String>,
        thumbnail: Option<String>,
        is_caption: bool,
    }
    Table {
        id: String,
        label: String,
        columns: Vec<Column>,
        count: usize,
        actions: Vec<Action>,
        row_actions: Vec<Action>,
    }
    TableRow {
        path: String,
        cells: Vec<Cell>,
    }
    Warning {
        message: String,
        path: Option<String>,
        offset: Option<usize>,
    }
}

/// These are not `non_exhaustive`, so a program may spell them out whole, and they can never grow.
fn closed_types(plain: Plain, kind: Kind, change: ChangeKind) {
    let _ = Step {
        label: String::new(),
        changes: Vec::new(),
    };
    let _ = Warning {
        message: String::new(),
        path: None,
        offset: None,
    };
    let _ = Change {
        kind: change,
        path: String::new(),
        old: None,
        new: None,
    };
    let (Plain::Null | Plain::Bool(true | false) | Plain::Number(_) | Plain::Text(_)) = plain;
    let _ = [Plain::Number(0f64), Plain::Text(String::new())];
    let (ChangeKind::Added | ChangeKind::Removed | ChangeKind::Changed) = change;
    let (Kind::Null
    | Kind::Bool
    | Kind::Integer
    | Kind::Float
    | Kind::Text
    | Kind::Bytes
    | Kind::Undecoded
    | Kind::Array
    | Kind::Struct) = kind;
}

fn variants() {
    let _ = [
        Code::Unrecognised,
        Code::Unsupported,
        Code::Truncated,
        Code::Corrupt,
        Code::Syntax,
        Code::Limit,
        Code::NotFound,
        Code::InvalidValue,
        Code::ReadOnly,
        Code::Companion,
        Code::Document,
        Code::NeedsCompanion,
        Code::Verification,
    ];
    let _ = [
        CompanionKind::Partner,
        CompanionKind::NameList,
        CompanionKind::GameDataList,
        CompanionKind::Dictionaries,
    ];
    let _ = [
        Control::Text,
        Control::Number,
        Control::Toggle,
        Control::Choice,
    ];
    let _ = [
        Hint::Enum,
        Hint::Color,
        Hint::LinearColor,
        Hint::Date,
        Hint::Duration,
        Hint::Guid,
        Hint::Vector,
        Hint::Text,
        Hint::Bytes,
        Hint::Map,
        Hint::Set,
    ];
}

fn traits() {
    fn is_data<T: Clone + Debug + Serialize>() {}
    fn is_shared<T: Send + Sync>() {}
    fn has_default<T: Clone + Default>() {}
    fn is_compared<T: PartialEq>() {}
    fn is_label<T: Copy + PartialEq + Debug + Serialize>() {}
    fn is_equated<T: Copy + Eq>() {}
    fn is_error<T: std::error::Error + Send + Sync + 'static>() {}
    fn is_plain<T: Display + From<f64> + From<bool> + From<String> + for<'a> From<&'a str>>() {}

    is_data::<(
        Action,
        Choice,
        Column,
        Counter,
        Feature,
        Field,
        GameInfo,
        Cell,
    )>();
    is_data::<(Layer, Link, Location, Overview, Picture, Raster, Summary)>();
    is_data::<(Table, TableRow, Attached, Check, Details, Info, Error)>();
    is_data::<(Change, Found, Plain, Row, Step, Warning)>();
    is_shared::<(Attached, Check, Details, Info, Options, Saved, Summary)>();
    is_shared::<(Change, Found, Row, Step, GameInfo, Layer, Table, Counter)>();
    has_default::<(Action, Choice, Column, Counter, Feature, Field, GameInfo)>();
    has_default::<(Layer, Link, Location, Overview, Picture, Raster, Summary)>();
    has_default::<(Table, TableRow, Cell, Control, Options, Plain)>();
    is_compared::<(Change, Plain, Warning)>();
    is_label::<(ChangeKind, Code, CompanionKind, Control, Hint, Kind)>();
    is_equated::<Code>();
    is_error::<Error>();
    is_plain::<Plain>();
    let _: fn(Error) -> Warning = Warning::from;
}
