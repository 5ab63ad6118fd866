//! The crate's items that this release added. `fields!` is in the first release's record.
#![allow(dead_code, clippy::type_complexity)]

use std::io::Write;

use savelens::{store::*, *};

fn functions() {
    let _: fn(&Edit) -> &str = Edit::path;
    let _: fn(&Edit) -> Option<&str> = Edit::source;
    let _: fn(&[u8]) -> Result<Vec<Edit>> = Edit::parse_list;
    let _: fn(&[Edit]) -> String = Edit::list_to_json;
    let _: fn(&Error) -> Option<usize> = Error::edit;
    let _: fn(&str) -> JsonText = JsonText::new;
    let _: fn(&JsonText) -> &str = JsonText::as_str;
    let _: fn(&Save, &mut dyn Write, &[String]) -> Result<()> = Save::write_json_without;
    let _: fn(&mut Save, &[u8]) -> Result<Vec<String>> = Save::import_payload;
    let _: fn(&mut Save, &[Edit]) -> Result<Vec<String>> = Save::apply;
    let _: fn(&mut Save, &str, &[Edit]) -> Result<Vec<String>> = Save::apply_as;
    let _: fn(&Save, &[Edit]) -> Result<Preview> = Save::preview;
    let _: fn(&Save) -> Vec<Edit> = Save::edits;
    let _: fn(&Save) -> Vec<ReportedStep> = Save::steps;
    let _: fn(&Save, &str) -> Result<Vec<Reading>> = Save::readings;
    let _: fn(&mut Save, &str, &str) -> Result<Vec<String>> = Save::read_as;
    let _: fn(&Save, &str) -> Result<Vec<String>> = Save::child_labels;
    let _: fn(&Save) -> Vec<LensReport> = Save::lenses;
    let _: fn(&Save) -> Vec<Section> = Save::sections;
    let _: fn(&Save, &str) -> Result<Overview> = Save::section;
    let _: fn(&Save, &str) -> Result<Table> = Save::table_head;
    let _: fn(&Save, &str) -> Result<Overview> = Save::row_details;
    let _: fn(&Save, &str) -> Result<Catalogue> = Save::catalogue;
    let _: fn(&Save, &str) -> Result<Action> = Save::action;
    let _: fn(&Save, &str) -> Result<Download> = Save::download;
    let _: fn(&Save, &str) -> Result<Vec<String>> = Save::changed;
    let _: fn(&Save, &str, TextFormat) -> Result<String> = Save::export_table;
    let _: fn(&Save) -> Result<String> = Save::report;
    let _: fn(&Save, &str) -> Result<Saved> = Save::save_as;
    let _: fn(&Save, &Save) -> Result<Patch> = Save::patch_to;
    let _: fn(&Save) -> Vec<Problem> = Save::problems;
    let _: fn(&[store::Source]) -> Result<store::Store> = store::Store::open;
    let _: fn(&store::Store, &[store::Replacement], store::Stamp) -> Result<store::Rewritten> =
        store::Store::rewrite;
    let _: fn(&str) -> String = store::hide_account;
    let _: fn(&str) -> bool = store::is_listing;
    let _: fn(&[String]) -> store::Located = store::locate;
    let _: fn(Vec<u8>) -> Result<Saved> = write_owned;
    const _: usize = limits::NESTED_BYTES;
    const _: usize = limits::SAVES;
    const _: usize = store::MOST_FILES;
    const _: usize = store::PART_HEADER;
}

fn generic_functions(save: &mut Save, store: &store::Store) {
    let _: [Edit; 7] = [
        Edit::replace("", 1.0),
        Edit::replace_json("", ""),
        Edit::add("", ""),
        Edit::add_blank(String::new()),
        Edit::remove(""),
        Edit::run("", Some("")),
        Edit::test("", ""),
    ];
    let _: Result<Vec<String>> = save.apply_json("");
    let _: Result<u32> = save.get_as("");
    let _: Result<Vec<String>> = save.set_from("", &1);
    let _: Result<Vec<u8>> = pack(Vec::new(), &b""[..]);
    let _: Result<Vec<u8>> = pack_with(Vec::new(), &b""[..], &Options::default());
    let _: Option<&store::File> = store.file("");
}

fn variants() {
    let _ = |value: Code| matches!(value, Code::TestFailed);
    let _ = |value: CompanionKind| matches!(value, CompanionKind::Related);
    let _ = |value: CompanionKind| matches!(value, CompanionKind::Lens);
    let _ = |value: Display| matches!(value, Display::Duration);
    let _ = |value: Display| matches!(value, Display::TimeOfDay);
    let _ = |value: Display| matches!(value, Display::Colour);
    let _ = |value: Display| matches!(value, Display::Id);
    let _ = |value: Edit| {
        matches!(
            value,
            Edit::Test {
                path: _,
                value: _,
                ..
            }
        )
    };
    let _ = |value: Edit| {
        matches!(
            value,
            Edit::Replace {
                path: _,
                value: _,
                form: _,
                ..
            }
        )
    };
    let _ = |value: Edit| {
        matches!(
            value,
            Edit::Add {
                path: _,
                value: _,
                form: _,
                ..
            }
        )
    };
    let _ = |value: Edit| matches!(value, Edit::Remove { path: _, .. });
    let _ = |value: Edit| {
        matches!(
            value,
            Edit::Move {
                from: _,
                path: _,
                ..
            }
        )
    };
    let _ = |value: Edit| {
        matches!(
            value,
            Edit::Copy {
                from: _,
                path: _,
                ..
            }
        )
    };
    let _ = |value: Edit| {
        matches!(
            value,
            Edit::Run {
                path: _,
                value: _,
                ..
            }
        )
    };
    let _ = |value: TextFormat| matches!(value, TextFormat::Csv);
    let _ = |value: TextFormat| matches!(value, TextFormat::Markdown);
    let _ = |value: TextFormat| matches!(value, TextFormat::Wikitext);
    let _ = |value: ValueForm| matches!(value, ValueForm::Document);
    let _ = |value: ValueForm| matches!(value, ValueForm::Blank);
    let _ = |value: store::Content| matches!(value, store::Content::Kept);
    let _ = |value: store::Content| matches!(value, store::Content::Replacement(..));
    let _ = |value: store::Content| matches!(value, store::Content::Listing(..));
}

fields! {
    Action {
        catalogue: Option<String>,
        choices: Vec<Choice>,
        file: Option<&'static str>,
        download: bool,
        note: Option<&'static str>,
        guess: Option<&'static str>,
    }
    Attached {
        took_waiting: bool,
    }
    Catalogue {
        id: String,
        label: String,
        facts: Vec<String>,
        entries: Vec<CatalogueEntry>,
    }
    CatalogueEntry {
        id: Plain,
        name: String,
        facts: Vec<String>,
    }
    Cell {
        name: Option<String>,
        limits: Option<(f64, f64)>,
        options: Option<Vec<Choice>>,
        remark: Option<String>,
    }
    Check {
        total_bytes: usize,
        understood_bytes: usize,
        opaque_bytes: usize,
        guessed_values: usize,
    }
    Column {
        catalogue: Option<String>,
        detail: bool,
        display: Option<Display>,
        guess: Option<&'static str>,
    }
    Counter {
        table: Option<String>,
        layer: Option<String>,
    }
    Download {
        name: String,
        bytes: Vec<u8>,
    }
    Feature {
        row: Option<String>,
        done: Option<bool>,
        level: Option<&'static str>,
        keywords: Option<Vec<String>>,
        facts: Option<Vec<(String, String)>>,
    }
    Found {
        trails: Vec<Vec<String>>,
    }
    Info {
        undecoded_bytes: usize,
    }
    Lack {
        place: String,
        message: String,
    }
    Layer {
        group: Option<&'static str>,
        table: Option<String>,
        is_player: bool,
    }
    LensReport {
        id: &'static str,
        title: String,
        evidence: Option<String>,
        lacks: Vec<Lack>,
    }
    Link {
        row: Option<String>,
    }
    Overview {
        title: String,
        drawing: Vec<Layer>,
    }
    Patch {
        edits: Vec<Edit>,
        warnings: Vec<String>,
    }
    Preview {
        changes: Vec<Change>,
        reports: Vec<String>,
        warnings: Vec<String>,
        problems: Vec<Problem>,
    }
    Problem {
        rule: &'static str,
        path: String,
        message: String,
        fix: Option<Vec<Edit>>,
        is_new: bool,
    }
    Reading {
        layout: String,
        preview: String,
        current: bool,
    }
    ReportedStep {
        label: String,
        changes: Vec<Change>,
        reports: Vec<String>,
    }
    Row {
        locked: Option<String>,
        note: Option<String>,
        guessed: bool,
    }
    Section {
        id: String,
        label: String,
    }
    Summary {
        is_minor: bool,
        is_companion: bool,
    }
    TableRow {
        title: String,
        actions: Vec<String>,
    }
    File {
        name: String,
        bytes: u64,
        modified: i64,
        parts: Vec<String>,
        is_backup: bool,
        refusal: Option<String>,
    }
    Located {
        stores: Vec<String>,
        loose: Vec<String>,
    }
    Missing {
        name: String,
        cause: String,
    }
    NewFile {
        path: String,
        content: store::Content,
    }
    Replacement {
        name: String,
        bytes: u64,
    }
    Rewritten {
        files: Vec<store::NewFile>,
        warnings: Vec<String>,
    }
    Source {
        path: String,
        bytes: u64,
        content: Option<Vec<u8>>,
    }
    Stamp {
        now: u64,
        random: [u8; 16],
    }
    Store {
        title: String,
        package: String,
        steam_folder: Option<&'static str>,
        files: Vec<store::File>,
        missing: Vec<store::Missing>,
        warnings: Vec<String>,
        refusal: Option<String>,
    }
}
