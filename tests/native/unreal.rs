//! GVAS: every type, awkward values, and what games add around the list.

mod guards;

use savelens::{Code, Save};
use serde_json::json;

use crate::{
    generator::{
        sized,
        unreal::{Engine, counted, list, string},
        word,
    },
    join, shared,
    support::*,
};

#[test]
fn every_type_reads_as_its_value_in_both_tag_layouts() {
    let [classic, complete] =
        ["ue4", "ue5"].map(|engine| open(&format!("unreal/every-type-{engine}.sav")));
    let values = |save: &Save| {
        assert_eq!(save.check().unwrap().undecoded_bytes, 0);
        assert_eq!(get(save, "/Many/2999"), 2999);
        let mut all = get(save, "");
        all.as_object_mut()
            .unwrap()
            .retain(|name, _| !["$header", "Many", "Soft"].contains(&name.as_str()));
        all
    };
    assert_eq!(values(&classic), values(&complete));
    insta::assert_snapshot!(serde_json::to_string_pretty(&values(&complete)).unwrap());
    assert_eq!(
        get(&classic, "/Soft"),
        json!({"asset": "/Game/Map.Map", "subPath": "Door"})
    );
    assert_eq!(
        get(&complete, "/Soft"),
        json!({"package": "/Game/Map", "asset": "Map", "subPath": "Door"})
    );
    assert_eq!(
        classic.row("/ByGuid/0/key").unwrap().type_name,
        "16 bytes, perhaps a Guid"
    );
    assert_eq!(
        classic.search("Speed").advance(1).unwrap().rows[0].label,
        "Speed"
    );
}

#[test]
fn awkward_values_show_and_survive_an_edit_elsewhere() {
    let mut save = open("unreal/awkward.sav");
    let shown = [
        ("/NaN", json!("NaN")),
        ("/SignallingNaN", json!("NaN:0xffa00001")),
        ("/Infinity", json!("-Infinity")),
        ("/MinusZero", json!("-0")),
        ("/Drifting", json!(0.10000000000000002)),
        ("/Big", json!("9007199254740993")),
        ("/Surrogate", json!("A\u{FFFD}")),
        ("/Latin1", json!("é")),
        ("/Duplicates/1", json!({"key": "Same", "value": 2})),
        ("/__proto__/polluted", json!(true)),
        ("/Twice#2", json!(2)),
        ("/a~1b~0c", json!(3)),
        ("/OwnType", json!({"raw": "BAI="})),
    ];
    for (path, value) in &shown {
        assert_eq!(get(&save, path), *value, "{path}");
    }
    let undecoded: Vec<_> = save
        .check()
        .unwrap()
        .warnings
        .into_iter()
        .map(|warning| warning.path.unwrap())
        .collect();
    assert_eq!(undecoded, ["/FutureText", "/OwnStruct", "/OwnType"]);

    // Setting each to what it shows changes nothing, its stored form included.
    for (path, value) in &shown {
        save.set(path, &value.to_string()).unwrap();
    }
    assert!(!save.info().edited);
    save.set("/Ordinary", "2").unwrap();
    let edited = save.to_bytes().unwrap();
    assert_eq!(edited.len(), save.original().len());
    assert_eq!(
        edited
            .iter()
            .zip(save.original())
            .filter(|(a, b)| a != b)
            .count(),
        1
    );
}

#[test]
fn a_games_length_field_follows_an_edit() {
    let mut save = open("unreal/extra-fields.sav");
    let before = get(&save, "/$header/length").as_u64().unwrap();
    save.set("/Name", r#""Much longer""#).unwrap();
    assert_eq!(save.save().unwrap().warnings, [""; 0]);
    assert_eq!(get(&reopen(&save), "/$header/length"), before + 6);
    refused(
        save.set("/$header/length", "1"),
        Code::ReadOnly,
        "worked out",
    );
}

#[test]
fn an_unknown_prefix_is_kept_and_warned_of() {
    let mut save = open("unreal/prefixed.sav");
    assert!(save.save().unwrap().warnings.is_empty());
    save.set("/Player/Gold", "1").unwrap();
    let saved = save.save().unwrap();
    assert!(saved.warnings[0].contains("checksum"));
    assert_eq!(saved.bytes[..20], save.original()[..20]);
}

#[test]
fn the_file_overrules_its_version_numbers() {
    for (tags, header) in [
        (Engine::Classic, Engine::Complete),
        (Engine::Complete, Engine::Classic),
    ] {
        let body = list(&[tags.int("Gold", 5), tags.vector("At", [1.0, 2.0])]);
        let file = join![
            header.versions(),
            string("Class"),
            [0][..usize::from(tags == Engine::Complete)],
            body,
            word(0)
        ];
        assert_eq!(get(&Save::open(file).unwrap(), "/At/y"), 2.0);
    }
}

#[test]
fn old_and_rare_layouts_are_read() {
    let e = Engine::Classic;
    let old_int = |name, value| {
        join![
            string(name),
            string("IntProperty"),
            word(4),
            word(0),
            word(value)
        ]
    };
    let untagged = join![
        string("Items"),
        string("ArrayProperty"),
        word(4 + old_int("N", 1).len() + 9),
        word(0),
        string("StructProperty"),
        counted(&[list(&[old_int("N", 1)])])
    ];
    let headerless = join![string("OldSave"), list(&[old_int("Gold", 7), untagged])];
    let named_versions = join![
        b"GVAS",
        word(2),
        word(510),
        [4, 0, 15, 0, 0, 0],
        word(0),
        string("UE4"),
        word(1),
        counted(&[join![[1; 16], word(2), string("Name")]])
    ];
    let mut extended = Engine::Complete.int("Gold", 7);
    extended.splice(
        extended.len() - 5..extended.len() - 4,
        [0x04, 0x02, 1, 0, 0, 0, 0],
    );
    let replacing = e.tag(
        "Set",
        "Set Int",
        join![[0xFF; 4], counted(&[word(7).into()])],
    );
    let bare_sub_path = Engine::Complete.tag(
        "Path",
        "SoftObject",
        join![string("/Game/A"), string("A"), sized(b"Door")],
    );
    let cases = [
        (headerless, "/Items/0/N", json!(1)),
        (
            join![
                named_versions,
                string("Class"),
                list(&[e.int("Gold", 7)]),
                word(0)
            ],
            "/Gold",
            json!(7),
        ),
        (
            Engine::Complete.save("Class", &[extended]),
            "/Gold",
            json!(7),
        ),
        (e.save("Class", &[replacing]), "/Set", json!([7])),
        (
            Engine::Complete.save("Class", &[bare_sub_path]),
            "/Path/subPath",
            json!("Door"),
        ),
    ];
    for (file, path, value) in cases {
        assert_eq!(get(&Save::open(&file[..]).unwrap(), path), value);
        assert_eq!(
            savelens::write(savelens::parse(&file).unwrap().as_bytes()).unwrap(),
            file,
            "{path}"
        );
    }
}

/// The hex bytes that follow `heading` in a specification, up to the next gap.
fn worked_example(spec: &str, heading: &str) -> Vec<u8> {
    let text = std::fs::read_to_string(shared::shared("specs").join(spec)).unwrap();
    let bytes = |line: &str| {
        line.split_whitespace()
            .map_while(|pair| {
                u8::from_str_radix(&pair.replace("XX", "00"), 16)
                    .ok()
                    .filter(|_| pair.len() == 2)
            })
            .collect::<Vec<_>>()
    };
    let lines = text[text.rfind(heading).unwrap()..]
        .lines()
        .skip(1)
        .map(bytes);
    lines
        .skip_while(Vec::is_empty)
        .take_while(|line| !line.is_empty())
        .flatten()
        .collect()
}

#[test]
#[ignore = "needs the corpus"]
fn the_specifications_worked_examples_read() {
    let read = |engine: Engine, property: Vec<u8>, path| {
        get(
            &Save::open(engine.save("Class", &[property])).unwrap(),
            path,
        )
    };
    assert_eq!(
        worked_example("icarus.md", "is encoded as:"),
        string("None")
    );
    assert_eq!(
        read(
            Engine::Classic,
            worked_example("icarus.md", "For Experience"),
            "/Experience"
        ),
        41459
    );
    assert_eq!(
        read(
            Engine::Complete,
            worked_example("manor-lords.md", "### IntProperty"),
            "/day"
        ),
        61
    );

    // Two are wrong as printed: one name's length leaves out its NUL, and the vector lacks the
    // flags byte.
    let mut truth = worked_example("manor-lords.md", "### BoolProperty (false)");
    truth[0] += 1;
    assert_eq!(read(Engine::Complete, truth, "/bRichNode"), false);
    let (vector, tag) = (
        worked_example("manor-lords.md", "### Vector"),
        Engine::Complete.vector("At", [0.0, 0.0]),
    );
    let corrected = join![tag[..tag.len() - 29], vector[..4], [0x08], vector[4..]];
    assert_eq!(
        read(Engine::Complete, corrected, "/At"),
        json!({"x": 0.0, "y": 0.0, "z": 0.0})
    );
}
