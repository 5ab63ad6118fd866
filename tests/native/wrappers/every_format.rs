//! What works on one kind of save works on all: Search, Compare, patches, pins, lenses, the generic
//! overview and the JSON document.

use savelens::{Options, Save, Search};
use serde_json::json;

use crate::support::*;

pub fn paths_found(mut search: Search) -> Vec<String> {
    let mut paths = Vec::new();
    while !search.is_done() {
        let rows = search.advance(1000).unwrap().rows;
        paths.extend(rows.into_iter().map(|row| row.path));
    }
    paths
}

/// A fixture, the path of a number in it, and the stable path of that number.
const CASES: [(&str, &str, &str); 11] = [
    (
        "json/save.json",
        "/inventory/0/count",
        "/inventory/[id=lantern]/count",
    ),
    (
        "serialisers/farm.xml",
        "/Farm/Items/Item#2/Count",
        "/Farm/Items/[@id=7]/Count",
    ),
    ("serialisers/slot.ini", "/General/Gold", "/General/Gold"),
    (
        "serialisers/java.nbt",
        "/Data/Inventory/1/Count",
        "/Data/Inventory/[id=rope]/Count",
    ),
    ("serialisers/bedrock.nbt", "/Data/Air", "/Data/Air"),
    (
        "serialisers/save.nrbf",
        "/Items/1/Count",
        "/Items/[Id=Rope]/Count",
    ),
    ("chains/gzip_base64_zlib.sav", "/gold", "/gold"),
    ("chains/counted.sav", "/0/gold", "/[name=Ann]/gold"),
    ("chains/utf-16.sav", "/Save/Gold", "/Save/Gold"),
    ("chains/padding_utf-16.sav", "/Save/Gold", "/Save/Gold"),
    ("chains/zip.sav", "/$u8@41", "/$u8@41"),
];

fn opened(name: &str, file: Vec<u8>) -> Save {
    let mut options = Options::default();
    options.as_bytes = name.contains("zip.sav");
    Save::open_with(file, &options).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// The fixture, as it opens after the number was set.
fn with_number(name: &str, path: &str, number: u8) -> Save {
    let mut save = opened(name, fixture(name));
    save.set(path, &number.to_string()).unwrap();
    opened(name, save.to_bytes().unwrap())
}

#[test]
fn a_value_is_found_compared_patched_and_written_from_the_document() {
    for (name, path, stable_path) in CASES {
        let [mut first, second] = [77, 93].map(|number| with_number(name, path, number));
        assert!(
            paths_found(first.search("77")).contains(&path.into()),
            "{name}"
        );
        let narrowed = first.search_both("77", &second, "93").unwrap();
        assert_eq!(paths_found(narrowed), [path], "{name}");

        let compared = first.compare(&second, 9).unwrap();
        let compared = Vec::from_iter(compared.iter().map(|(it, stable)| (&*it.path, &**stable)));
        assert_eq!(compared, [(path, stable_path)], "{name}");

        first
            .apply(&first.patch_to(&second).unwrap().edits)
            .unwrap();
        let from_document = savelens::write(first.to_json().unwrap().as_bytes()).unwrap();
        for file in [first.to_bytes().unwrap(), from_document] {
            let payload = opened(name, file).payload().unwrap().to_vec();
            assert!(payload == second.payload().unwrap(), "{name}");
        }
    }
}

#[test]
fn a_pin_and_a_checklist_are_read_and_set() {
    for (name, path, _) in CASES {
        let mut save = with_number(name, path, 0);
        let pin = save.details(path).unwrap().stable_path;
        let (list, id) = pin.split_at(1 + pin.rfind(['/', '@']).unwrap());
        let done = format!("{list}{{id}}");
        let done = json!({ "id": "ticks", "label": "Ticks", "of": { id: "It" }, "done": done });
        let lens = json!({
            "lens": 1, "id": "mine", "title": "Mine", "match": { "has": [pin] },
            "fields": [{ "id": "pinned", "path": pin }], "checklists": [done],
        });
        save.attach(lens.to_string().as_bytes()).unwrap();
        let tick = format!("@ticks/{id}/done");
        assert_eq!(get(&save, &tick), false, "{name}");
        save.set("@pinned", "42").unwrap();
        assert_eq!(get(&save, &tick), true, "{name}");
        let written = opened(name, save.to_bytes().unwrap());
        assert_eq!(get(&written, path).as_f64(), Some(42.0), "{name}");
    }
}

#[test]
fn the_generic_overview_leads_to_the_value() {
    for (name, path, _) in CASES.into_iter().filter(|(_, path, _)| !path.contains('$')) {
        let save = with_number(name, path, 77);
        let view = save.section("$values").unwrap();
        let rows = (view.tables.iter()).flat_map(|table| save.table(&table.id).unwrap());
        let cells = rows.flat_map(|row| row.cells);
        let mut cells = cells.chain(view.fields.iter().map(|field| field.cell.clone()));
        assert!(
            cells.any(|cell| cell.value.number() == Some(77.0)),
            "{name}"
        );
    }
}
