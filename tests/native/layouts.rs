//! A lens's layouts, in the byte arrays of an Unreal save.

mod checksums;
mod shipped;
mod types;

use savelens::{Code, Options, Save};
use serde_json::{Value, json};

use crate::{
    generator::{samples::layouts::slot, unreal::string, word},
    join,
    support::*,
};

const SAVE: &str = "layouts/workshop.sav";
const LENS: &[u8] = include_bytes!("../../fuzz/seeds/layouts/workshop.json");
const ONES: &str = "01010101-0101-0101-0101-010101010101";

fn with_lens(file: impl Into<Vec<u8>>, lens: &[u8]) -> savelens::Result<Save> {
    let mut options = Options::default();
    options.companions.push(lens.into());
    Save::open_with(file, &options)
}

/// A file of bytes, with a lens that has these keys.
fn described(file: &[u8], keys: Value) -> savelens::Result<Save> {
    let mut lens = json!({ "lens": 1, "id": "test", "match": { "size": file.len() } });
    (lens.as_object_mut().unwrap()).extend(keys.as_object().unwrap().clone());
    let mut options = Options::default();
    options.as_bytes = true;
    options.companions.push(lens.to_string().into());
    Save::open_with(file, &options)
}

fn workshop() -> Save {
    with_lens(fixture(SAVE), LENS).unwrap()
}

/// The bytes of an array of the written file, read with no lens.
fn written(save: &Save, path: &str) -> Vec<u8> {
    reopen(save).bytes(path).unwrap()
}

#[test]
fn the_first_layout_that_fits_gives_an_array_its_children() {
    let save = workshop();
    assert_eq!(
        get(&save, "/Chests/*/RawData"),
        json!([
            { "Count": 3, "Item": "Rope", "Tags": [ONES], "Pad": 0 },
            { "Count": 9, "Item": "Nail" },
            slot(5, "Gem", &[]),
            [1, 2, 3],
            []
        ])
    );
    let row = save.row("/Chests/1/RawData").unwrap();
    assert_eq!(row.type_name, "Array<Byte>, old-slot");
    assert_eq!(save.to_bytes().unwrap(), fixture(SAVE));
    let found = save.search("Nail").advance(usize::MAX).unwrap().rows;
    assert_eq!(found[0].path, "/Chests/1/RawData/Item");
}

#[test]
fn check_counts_what_fitted_and_what_did_not() {
    let mut save = workshop();
    for _ in 0..2 {
        let check = save.check().unwrap();
        assert_eq!(check.identical, Some(true));
        let counts = check.layouts.iter().map(|it| (&*it.name, it.fitted));
        assert_eq!(
            Vec::from_iter(counts),
            [
                ("slot", 1),
                ("old-slot", 1),
                ("pet", 1),
                ("armour", 1),
                ("weapon", 2),
                ("banner", 1)
            ]
        );
        let unfitted = check.unfitted.iter().map(|it| (&*it.path, it.count));
        assert_eq!(
            Vec::from_iter(unfitted),
            [("/Chests/*[Kind=Wood]/RawData", 1)]
        );
        save.set("/Chests/0/RawData/Count", "4").unwrap();
    }
    let plain = open(SAVE).check().unwrap();
    assert!(plain.layouts.is_empty() && save.check().unwrap().opaque_bytes < plain.opaque_bytes);
}

#[test]
fn a_sibling_tells_the_version_where_the_bytes_do_not() {
    let weapon = json!({ "Wear": 0.0, "Rounds": 0, "Perks": [] });
    assert_eq!(
        get(&workshop(), "/Gear/*/RawData"),
        json!([weapon, { "Wear": 0.0 }, weapon, vec![0; 12]])
    );
}

#[test]
fn a_stored_count_follows_its_list() {
    let mut save = workshop();
    save.set("/Chests/0/RawData/Item", "\"Long rope\"").unwrap();
    save.duplicate("/Chests/0/RawData/Tags/0").unwrap();
    save.insert("/Chests/0/RawData/Tags/0", None).unwrap();
    let tags = [[0; 16], [1; 16], [1; 16]];
    assert_eq!(
        written(&save, "/Chests/0/RawData"),
        slot(3, "Long rope", &tags)
    );

    save.remove("/Banner/Colours/0").unwrap();
    assert_eq!(get(&save, "/Banner/Stripes"), 1);
    for code in [0x010203, 0x040506] {
        let colour = json!({ "Code": code, "Bright": true }).to_string();
        save.insert("/Banner/Colours/-", Some(&colour)).unwrap();
    }
    save.set("/Banner/Motto", "\"Go\"").unwrap();
    let banner = join![
        [3, 2],
        b"Go",
        [0, 0x80, 0, 0, 1, 2, 3, 1, 4, 5, 6, 1],
        [9, 9]
    ];
    assert_eq!(written(&save, "/Banner"), banner);
    assert_eq!(get(&reopen(&save), "/BannerCrc"), crc32fast::hash(&banner));

    refused(
        save.set("/Banner/Stripes", "9"),
        Code::ReadOnly,
        "worked out",
    );
    let long = json!("x".repeat(256)).to_string();
    refused(
        save.set("/Banner/Motto", &long),
        Code::InvalidValue,
        "255 at most",
    );
    refused(
        save.set("/Chests/0/RawData/Pad", "1"),
        Code::ReadOnly,
        "fits only",
    );
    refused(
        save.remove("/Chests/0/RawData/Item"),
        Code::Unsupported,
        "requires",
    );
}

#[test]
fn properties_keep_the_paths_that_they_have_with_no_lens() {
    let mut save = workshop();
    assert_eq!(get(&open(SAVE), "/Pets/Cat/RawData/Level"), 4);
    save.set("/Pets/Cat/RawData/Level", "5").unwrap();
    save.set("/Pets/Cat/RawData/Owner", &json!(ONES).to_string())
        .unwrap();
    save.remove("/Pets/Cat/RawData/Name").unwrap();
    save.remove("/Pets/Cat/RawData/Level").unwrap();
    let entry = r#"{ "type": "IntProperty", "value": 2 }"#;
    save.insert("/Pets/Cat/RawData/Age", Some(entry)).unwrap();
    let expected = json!({ "Age": 2, "Owner": ONES });
    assert_eq!(get(&save, "/Pets/Cat/RawData"), expected);
    assert_eq!(get(&reopen(&save), "/Pets/Cat/RawData/Age"), 2);
    assert_eq!(written(&save, "/Pets/Cat/RawData/$trailer"), [1; 16]);
}

#[test]
fn what_is_copied_or_given_as_bytes_is_decoded_where_it_lands() {
    let mut save = workshop();
    let edits = json!([
        { "op": "copy", "from": "/Chests/0", "path": "/Chests/-" },
        { "op": "replace", "path": "/Chests/5/RawData/Count", "value": 6 },
        { "op": "copy", "from": "/Chests/5/RawData", "path": "/Chests/3/RawData" },
        { "op": "replace", "path": "/Chests/3/RawData/Count", "value": 7 },
    ]);
    save.apply_json(edits.to_string()).unwrap();
    save.set_bytes("/Chests/4/RawData", &slot(8, "Peg", &[]))
        .unwrap();
    save.set_bytes("/Chests/1/RawData", &[7]).unwrap();
    let node = save.export_node("/Chests/4").unwrap();
    save.import_node("/Chests/2", node.as_bytes()).unwrap();
    let again = with_lens(save.to_bytes().unwrap(), LENS).unwrap();
    for save in [&save, &again] {
        assert_eq!(get(save, "/Chests/*/RawData/Count"), json!([3, 8, 7, 8, 6]));
        assert_eq!(get(save, "/Chests/1/RawData"), json!([7]));
    }
}

#[test]
fn offsets_and_indexes_still_lead_into_a_decoded_array() {
    let mut save = workshop();
    assert_eq!(get(&save, "/Chests/0/RawData/$utf8@8+4"), "Rope");
    save.set("/Chests/0/RawData/$u16@0", "258").unwrap();
    save.set("/Chests/0/RawData/8", "72").unwrap();
    assert_eq!(get(&save, "/Chests/0/RawData/Count"), 258);
    assert_eq!(
        written(&save, "/Chests/0/RawData"),
        slot(258, "Hope", &[[1; 16]])
    );
    refused(
        save.get("/Chests/1/RawData/$u32@10"),
        Code::NotFound,
        "the 13 bytes",
    );

    let span = save.span("/Chests/1/RawData/Item").unwrap().unwrap();
    assert_eq!(save.payload().unwrap()[span.clone()], string("Nail"));
    let found = save.locate_raw(span.start).unwrap();
    assert_eq!(found, Some(("/Chests/1/RawData".into(), 4)));
    let values = save.decoded_values(span.start - 1, 40).unwrap();
    let paths = Vec::from_iter(values.iter().map(|row| &*row.path));
    assert_eq!(paths, ["/Chests/1/RawData/Count", "/Chests/1/RawData/Item"]);
}

#[test]
fn a_document_is_the_same_with_a_lens() {
    let mut save = workshop();
    assert_eq!(save.to_json().unwrap(), open(SAVE).to_json().unwrap());
    save.set("/Pets/Cat/RawData/Level", "5").unwrap();
    save.remove("/Banner/Colours/0").unwrap();
    let document = save.to_json().unwrap();
    assert_eq!(document, reopen(&save).to_json().unwrap());
    assert_eq!(
        savelens::write(document.as_bytes()).unwrap(),
        save.to_bytes().unwrap()
    );

    let mut other = workshop();
    other.import_node("", document.as_bytes()).unwrap();
    assert_eq!(get(&other, "/Banner/Stripes"), 1);
}

#[test]
fn another_save_is_compared_through_the_same_layouts() {
    let (mut save, mut other) = (workshop(), open(SAVE));
    other.set("/Chests/1/RawData/0", "10").unwrap();
    let changes = save.diff(&other, 9).unwrap();
    assert_eq!(
        Vec::from_iter(changes.iter().map(|it| &*it.path)),
        ["/Chests/1/RawData/Count"]
    );
    save.apply(&save.patch_to(&other).unwrap().edits).unwrap();
    assert_eq!(save.to_bytes().unwrap(), other.to_bytes().unwrap());
}

/// More steps than the history keeps trees for, so that some are made again.
#[test]
fn the_history_holds_through_changes_of_lens() {
    const STEPS: usize = 40;
    const PATH: &str = "/Chests/1/RawData";
    let other = json!({
        "lens": 1, "id": "workshop", "match": { "class": "WorkshopSave" },
        "layouts": { "halves": [
            { "name": "Low", "type": "u16" }, { "name": "High", "type": "u16" },
            { "type": "bytes" },
        ] },
        "decode": [{ "path": PATH, "as": "halves" }],
    });
    let none = json!({ "lens": 1, "id": "workshop", "match": { "class": "WorkshopSave" } });
    let mut save = open(SAVE);
    let mut states = vec![save.bytes(PATH).unwrap()];
    let lenses = [
        LENS.to_vec(),
        other.to_string().into(),
        none.to_string().into(),
        LENS.into(),
    ];
    for (step, lens) in ["1", "Count", "High", "3"].into_iter().zip(lenses) {
        for number in 1..=STEPS {
            save.set(&format!("{PATH}/{step}"), &number.to_string())
                .unwrap();
            states.push(save.bytes(PATH).unwrap());
        }
        save.attach(&lens).unwrap();
    }
    assert_eq!(written(&save, PATH), join![[40, 0, 40, 40], string("Nail")]);
    assert_eq!(
        save.stable_paths().unwrap()[2 * STEPS],
        [format!("{PATH}/High")]
    );
    assert_eq!(
        save.portable_edits().unwrap().edits.last().unwrap().path(),
        format!("{PATH}/3")
    );
    for state in states.iter().rev().skip(1) {
        assert!(save.undo());
        assert_eq!(
            word(get(&save, &format!("{PATH}/Count")).as_u64().unwrap() as usize),
            state[..4]
        );
    }
    while save.redo() {}
    assert_eq!(Some(&written(&save, PATH)), states.last());

    save.set(&format!("{PATH}/Item"), "\"Tack\"").unwrap();
    save.revert(3 * STEPS - 1).unwrap();
    assert_eq!(written(&save, PATH), join![[40, 0, 39, 40], string("Tack")]);
}
