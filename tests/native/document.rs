//! The JSON document, as people edit and save it.

use savelens::{Code, Save, write};

use crate::{
    generator::{
        unreal::{Engine, list},
        utf16,
    },
    join,
    support::*,
};

fn document(name: &str) -> String {
    savelens::parse(&fixture(name)).unwrap()
}

#[test]
fn it_reads_as_a_person_would_want() {
    insta::assert_snapshot!(document("unreal/ue4.sav"));
}

#[test]
fn it_is_read_as_editors_save_it() {
    for name in [
        "unreal/awkward.sav",
        "icarus/Prospect.json",
        "brotherhood/OPTIONS",
        "gamedata/every-type.sav",
    ] {
        let text = document(name);
        let file = write(text.as_bytes()).unwrap();
        let sorted = serde_json::from_str::<serde_json::Value>(&text)
            .unwrap()
            .to_string();
        let big_endian: Vec<u8> = utf16(&format!("\u{FEFF}{text}"))
            .chunks(2)
            .flat_map(|pair| [pair[1], pair[0]])
            .collect();
        for form in [
            join!["\u{FEFF}", text],
            utf16(&text),
            big_endian,
            text.replace('\n', "\r\n").into(),
            sorted.into(),
        ] {
            assert!(write(&form).unwrap() == file, "{name}");
        }
    }
}

#[test]
fn sizes_and_counts_follow_a_hand_edit() {
    let edited = document("unreal/ue4.sav")
        .replace("\"Rope\"", "\"Très long rope\"")
        .replace("\"Harbour\",", "");
    let save = Save::open(write(edited.as_bytes()).unwrap()).unwrap();
    assert_eq!(get(&save, "/Player/Inventory/1/Id"), "Très long rope");
    assert_eq!(save.row("/VisitedPlaces").unwrap().count, 2);
    // A string's stored form gives way once its text is changed.
    let edited = document("unreal/awkward.sav").replace("\"text\": \"é\"", "\"text\": \"e\"");
    assert_eq!(
        get(
            &Save::open(write(edited.as_bytes()).unwrap()).unwrap(),
            "/Latin1"
        ),
        "e"
    );
}

#[test]
fn a_slip_is_named_with_its_path() {
    let cases = [
        (
            "unreal/ue4.sav",
            "\"value\": 1250",
            "\"value\": \"lots\"",
            "/Player/Gold: expected a whole number",
        ),
        (
            "unreal/ue4.sav",
            "\"value\": 12}",
            "\"value\": 4294967296}",
            "/Player/Inventory/3/Count: expected a whole number from -2147483648",
        ),
        (
            "unreal/ue4.sav",
            "\"value\": 1250",
            "\"vaule\": 1250",
            "/Player/Gold: the key \"vaule\" is unknown",
        ),
        (
            "unreal/ue4.sav",
            ", \"value\": 1250",
            "",
            "/Player/Gold: the key \"value\" is missing",
        ),
        (
            "unreal/ue4.sav",
            "\"value\": 1250",
            "\"value\": 1, \"value\": 2",
            "/Player/Gold: the key \"value\" is given twice",
        ),
        (
            "unreal/ue4.sav",
            "\"x\": 1024.5",
            "\"ex\": 1024.5",
            "/Player/Position: the key \"x\" is missing",
        ),
        (
            "unreal/ue4.sav",
            "\"FloatProperty\"",
            "\"FlaotProperty\"",
            "/Player/Health: the type FlaotProperty",
        ),
        (
            "unreal/ue4.sav",
            "\"wideReals\":false",
            "\"wideReals\":0",
            "/dialect/wideReals: expected true or false",
        ),
        (
            "unreal/ue4.sav",
            "\"format\"",
            "\"extra\": 1, \"format\"",
            "the key \"extra\" is unknown",
        ),
        (
            "brotherhood/OPTIONS",
            "\"Options\"",
            "\"Öptions\"",
            "/SaveGame/SaveGameName: this string only takes ASCII",
        ),
        (
            "tears-of-the-kingdom/progress.sav",
            "\"value\": 1337",
            "\"value\": 0.5",
            "/PlayerStatus.CurrentRupee: expected a whole number",
        ),
        (
            "icarus/Profile.json",
            "\"value\": 350",
            "\"value\": []",
            "/MetaResources/0/Count: expected a whole number",
        ),
    ];
    for (name, right, wrong, message) in cases {
        assert!(document(name).contains(right), "{right}");
        refused(
            write(document(name).replace(right, wrong).as_bytes()),
            Code::InvalidValue,
            message,
        );
    }
    let text = document("unreal/ue4.sav");
    refused(
        write(
            text.replace("\"savelens\": 1", "\"savelens\": 2")
                .as_bytes(),
        ),
        Code::Unsupported,
        "/savelens: the document is of version 2",
    );
    refused(
        write(text.replacen(',', ",,", 1).as_bytes()),
        Code::Syntax,
        "line 2, column 15",
    );
    refused(write(b"[]"), Code::InvalidValue, "not a Savelens document");
}

#[test]
fn a_node_can_be_exported_and_imported() {
    let mut save = open("unreal/ue4.sav");
    let inventory = save.export_node("/Player/Inventory").unwrap();
    save.import_node(
        "/Player/Inventory",
        inventory.replace("Lantern", "Lamp").as_bytes(),
    )
    .unwrap();
    save.import_node(
        "/Player/Inventory/1",
        save.export_node("/Player/Inventory/2").unwrap().as_bytes(),
    )
    .unwrap();
    assert_eq!(
        column(&reopen(&save), "/Player/Inventory", "Id"),
        serde_json::json!(["Lamp", "SilverKey", "SilverKey", "HealingHerb"])
    );
    save.import_node(
        "",
        document("unreal/ue4.sav").replace("1250", "1").as_bytes(),
    )
    .unwrap();
    assert_eq!(changed_paths(&save), ["/Player/Gold"]);
    refused(
        save.import_node("", document("icarus/Profile.json").as_bytes()),
        Code::InvalidValue,
        "another kind",
    );
}

#[test]
fn a_run_of_equal_elements_is_written_whole_and_can_be_edited_apart() {
    let e = Engine::Classic;
    let file = |counts: [i32; 6]| {
        let slot = |count| {
            list(&[
                e.str("Item", "nothing at all in this slot"),
                e.int("Count", count),
            ])
        };
        e.save(
            "Class",
            &[e.array("Slots", "Struct:Slot", counts.map(slot))],
        )
    };
    let text = savelens::parse(&file([0, 0, 0, 7, 0, 0])).unwrap();
    assert_eq!(write(text.as_bytes()).unwrap(), file([0, 0, 0, 7, 0, 0]));
    let mut save = Save::open(file([1; 6])).unwrap();
    save.import_node("", text.as_bytes()).unwrap();
    save.set("/Slots/1/Count", "5").unwrap();
    assert_eq!(save.to_bytes().unwrap(), file([0, 5, 0, 7, 0, 0]));
}

#[test]
fn a_key_that_a_document_repeats_is_kept_and_reported() {
    let text = document("unreal/ue4.sav");
    assert_eq!(
        savelens::write_owned(text.clone().into()).unwrap().warnings,
        [""; 0]
    );
    let saved = savelens::write_owned(text.replace("MendTheMill", "FindTheFerry").into()).unwrap();
    assert!(saved.warnings[0].starts_with("/Quests has \"FindTheFerry\" twice"));
    assert_eq!(
        Save::open(saved.bytes)
            .unwrap()
            .row("/Quests")
            .unwrap()
            .count,
        2
    );
}

#[test]
fn a_document_with_parts_left_out_is_for_reading_only() {
    let mut text = Vec::new();
    open("unreal/ue4.sav")
        .write_json_without(&mut text, &["/Player".into()])
        .unwrap();
    let shown = String::from_utf8_lossy(&text);
    assert!(shown.contains("MendTheMill") && !shown.contains("Lantern"));
    refused(write(&text), Code::InvalidValue, "left out");
}
