//! The engine's rarer binary structs, and Enhanced Input's key profiles.

use savelens::{Code, Save};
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

/// Settings with two profiles, each of which binds `Jump` to `key`.
fn input_settings(engine: Engine, version: usize, key: &str) -> Vec<u8> {
    let names = ["Jump", key, "None", "None"].map(string).concat();
    let bindings = counted(&[join![names, [0], word(0), [1]]]);
    let middle = join![
        string("/Script/Sample.Profile"),
        string("Profile_1"),
        bindings
    ];
    let profile = match version {
        1 => join![string("Default"), middle],
        _ => join![middle, string("Default")],
    };
    let control: &[u8] = if engine == Engine::Complete {
        &[0]
    } else {
        &[]
    };
    let properties = list(&[engine.str("Title", "Usual keys")]);
    let object = join![control, properties, word(0), string("ObjectEnd")];
    let settings = engine.save("/Script/Sample.Settings", &[engine.int("Speed", 3)]);
    join![
        settings,
        word(version),
        word(2),
        profile,
        profile,
        object,
        object
    ]
}

#[test]
fn key_profiles_open_and_a_key_may_change_its_length() {
    for (engine, version) in [(Engine::Classic, 1), (Engine::Complete, 2)] {
        let mut save = open_whole(&input_settings(engine, version, "Z"));
        assert_eq!(get(&save, "/$trailer/profiles/1/id"), "Default");
        assert_eq!(
            get(&save, "/$trailer/objects/1/properties/Title"),
            "Usual keys"
        );
        for profile in 0..2 {
            let path = format!("/$trailer/profiles/{profile}/bindings/0/key");
            save.set(&path, r#""SpaceBar""#).unwrap();
        }
        assert!(save.to_bytes().unwrap() == input_settings(engine, version, "SpaceBar"));
        refused(
            save.remove("/$trailer/profiles/0"),
            Code::Unsupported,
            "removed",
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn real_key_profiles_are_whole() {
    let real = |name: &str| {
        let path = crate::shared::shared(&format!("corpus/unreal/{name}-input.sav"));
        open_whole(&std::fs::read(path).unwrap())
    };
    for name in ["ue5.3_dragonwilds", "ue5.4_expedition33"] {
        assert_eq!(get(&real(name), "/$trailer/profiles/0/bindings"), json!([]));
    }
    let path = "/$trailer/profiles/0/bindings/[action=Toolbar5]/key";
    assert_eq!(get(&real("ue5.6_subnautica2"), path), "Tilde");
}
