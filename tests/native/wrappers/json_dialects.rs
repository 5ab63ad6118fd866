//! JSON as games write it: keys without quotes, words that are no JSON, and Odin Serializer's.

use savelens::{Code, Save};
use serde_json::json;

use crate::{mutate::mutate, support::*};

const BARE: &str =
    r#"{Version:153,Stock:{33:27,7:12},Speed:NaN,Least:-Infinity,Code:007,Name:"Ann"}"#;
const ODIN: &str = r#"{
    "$id": 0,
    "$type": "0|SaveFile, Game",
    "place": {"$type": "1|Vector2, Engine", 4, "north"},
    "scores": {"$id": 1, "$type": "2|List, Core", "$rlength": 2, "$rcontent": [40,48]},
    "cards": {"$id": 2, "$type": 2, "$rlength": 3, "$rcontent": [
        {"$id": 3, "$type": "3|Card, Game"},
        {"$id": 4, "$type": 3},
        {"$id": 5, "$type": 3}]},
    "best": $iref:4
}"#;

fn written(save: &Save) -> String {
    String::from_utf8(save.to_bytes().unwrap()).unwrap()
}

#[test]
fn each_comes_back_from_its_document() {
    for text in [BARE, ODIN] {
        let document = savelens::parse(text.as_bytes()).unwrap();
        assert_eq!(
            savelens::write(document.as_bytes()).unwrap(),
            text.as_bytes()
        );
    }
}

#[test]
fn bare_keys_stay_bare_and_a_new_one_follows_them() {
    let mut save = Save::open(BARE).unwrap();
    assert_eq!(get(&save, "/Stock"), json!({"33": 27, "7": 12}));
    assert_eq!(
        json!([get(&save, "/Speed"), get(&save, "/Code")]),
        json!(["NaN", 7])
    );
    save.set("/Stock/7", "99").unwrap();
    save.insert("/Stock/150", Some("1")).unwrap();
    assert_eq!(written(&save), BARE.replace("7:12", "7:99,150:1"));
    refused(save.set("/Speed", r#""fast""#), Code::ReadOnly, "read-only");
}

#[test]
fn odins_lengths_follow_and_its_members_without_keys_go_by_position() {
    let mut save = Save::open(ODIN).unwrap();
    assert_eq!(get(&save, "/place/2"), "north");
    save.set("/place/1", "5").unwrap();
    save.insert("/scores/$rcontent/-", Some("7")).unwrap();
    let expected = ODIN.replace(" 4, \"north", " 5, \"north");
    let expected = expected.replace(r#"2, "$rcontent": [40,48"#, r#"3, "$rcontent": [40,48,7"#);
    assert_eq!(written(&save), expected);
    save.remove("/place/1").unwrap();
    save.remove("/cards/$rcontent/2").unwrap();
    let save = reopen(&save);
    assert_eq!(
        json!([get(&save, "/place/1"), get(&save, "/cards/$rlength")]),
        json!(["north", 2])
    );
}

#[test]
fn an_edit_that_would_break_odins_references_is_refused() {
    let mut save = Save::open(ODIN).unwrap();
    refused(
        save.remove("/cards/$rcontent/0"),
        Code::Unsupported,
        "type 3",
    );
    refused(save.remove("/cards/$rcontent/1"), Code::Unsupported, "id 4");
    refused(
        save.duplicate("/cards/$rcontent/2"),
        Code::Unsupported,
        "two objects",
    );
}

#[test]
fn other_mistakes_are_still_syntax_errors() {
    for text in [
        r#"{"a": 1, 2}"#,
        r#"{"a": word}"#,
        r#"{"a" 1}"#,
        r#"{"MetaResources": [], A: 1}"#,
    ] {
        refused(Save::open(text), Code::Syntax, "line 1");
    }
}

#[test]
fn damaged_text_causes_no_panic() {
    let mut random = fastrand::Rng::with_seed(3);
    for text in [BARE, ODIN].repeat(500) {
        if let Ok(save) = Save::open(mutate(text.as_bytes(), &mut random)) {
            assert_ne!(save.check().unwrap().identical, Some(false));
        }
    }
}
