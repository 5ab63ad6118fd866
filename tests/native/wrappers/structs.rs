//! The engine's rarer binary structs, and Enhanced Input's key profiles.

use savelens::Save;
use serde_json::json;

use crate::{
    generator::{
        unreal::{Engine, counted, floats, list, string},
        word,
    },
    join,
    support::*,
};

/// Asserts that all of `file` is understood, and that its document makes it again.
#[track_caller]
fn open_whole(file: &[u8]) -> Save {
    let save = Save::open(file).unwrap();
    let check = save.check().unwrap();
    assert!(check.undecoded_bytes == 0 && check.identical == Some(true));
    assert!(save.info().warnings.is_empty() && save.info().cautions.is_empty());
    assert!(savelens::write(savelens::parse(file).unwrap().as_bytes()).unwrap() == file);
    save
}

#[test]
fn the_rarer_structs_are_read_bare_or_as_a_list() {
    let engine = Engine::Classic;
    let overrides = counted(&[join![string("Switch"), word(2)]]);
    let transform = floats(&[0.0, 0.0, 0.0, 1.0, 4.0, 5.0, 6.0, 1.0, 1.0, 1.0]);
    let cases = [
        (
            "PerPlatformFloat",
            join![word(1), floats(&[0.5])],
            "/default",
            json!(0.5),
        ),
        (
            "PerPlatformBool",
            join![word(1), word(1)],
            "/default",
            json!(true),
        ),
        (
            "PerPlatformInt",
            join![word(0), word(7), overrides],
            "/overrides/0/value",
            json!(2),
        ),
        (
            "NavAgentSelector",
            join![word(0x8000_0003)],
            "",
            json!(0x8000_0003_u32),
        ),
        (
            "NameCurveKey",
            join![floats(&[1.5]), string("Walk")],
            "/value",
            json!("Walk"),
        ),
        (
            "StringCurveKey",
            join![floats(&[1.5]), string("")],
            "/time",
            json!(1.5),
        ),
        ("Transform3f", transform, "/translation/y", json!(5.0)),
        (
            "Transform3f",
            list(&[engine.int("Own", 3)]),
            "/Own",
            json!(3),
        ),
        (
            "UInt64Point",
            join![7_u64.to_le_bytes(), [0; 8]],
            "/x",
            json!("7"),
        ),
    ];
    for (name, bytes, path, expected) in cases {
        let property = engine.tag("Value", &format!("Struct:{name}"), bytes);
        let save = open_whole(&engine.save("Save", &[property]));
        assert_like(&get(&save, &format!("/Value{path}")), &expected, name);
    }
}
