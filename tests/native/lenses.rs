//! Lenses: a game described in JSON.

mod features;
mod linked;
mod palworld;
mod shipped;
mod ticks;

use savelens::{Code, CompanionKind, Control, Display, Save};
use serde_json::{Value, json};

use crate::support::*;

const SAVE: &str = "unreal/ue5.sav";

/// Users keep lenses. This one is never changed: it must read the same in every later release.
const VERSION_1: &[u8] = include_bytes!("../documents/lens-version-1.json");

fn adventure() -> Save {
    let mut save = open(SAVE);
    assert_eq!(save.attach(VERSION_1).unwrap().kind, CompanionKind::Lens);
    save
}

fn attach(save: &mut Save, members: Value) -> savelens::Result<()> {
    let mut lens = json!({ "lens": 1, "id": "test", "match": { "class": "AdventureSave" } });
    lens.as_object_mut()
        .unwrap()
        .extend(members.as_object().unwrap().clone());
    save.attach(lens.to_string().as_bytes()).map(drop)
}

#[test]
fn a_lens_names_the_game_its_sections_and_its_values() {
    let save = adventure();
    assert_eq!(save.info().game, Some("adventure"));
    let sections: Vec<_> = save
        .sections()
        .into_iter()
        .map(|section| section.label)
        .collect();
    assert_eq!(sections, ["Status", "Things", "All values"]);
    assert_eq!(get(&save, "@gold"), 1250);
    assert_eq!(get(&save, "@health"), 0.875);
    assert_eq!(get(&save, "@ropes"), 3);
    assert_eq!(get(&save, "@inventory/Rope/count"), 3);
    assert_eq!(
        get(&save, "@quests/1"),
        json!({ "quest": "MendTheMill", "step": 1 })
    );
    assert_eq!(column(&save, "@places", "place")[0], "Harbour");
    let control = |id| {
        save.fields()
            .into_iter()
            .find(|field| field.column.id == id)
            .unwrap()
            .column
            .control
    };
    assert_eq!(
        ["@gold", "@tutorial", "@difficulty"].map(control),
        [Control::Number, Control::Toggle, Control::Text]
    );
    assert_eq!(open(SAVE).info().game, None);
}

#[test]
fn its_fields_are_set_by_name_and_in_its_units() {
    let mut save = adventure();
    assert!(save.set("@gold", "100000").unwrap()[0].contains("usually from 0 to 99999"));
    save.set("@health", "0.5").unwrap();
    save.set("@difficulty", r#""Grim""#).unwrap();
    save.set("@inventory/1/item", r#""ship's biscuit""#)
        .unwrap();
    assert_eq!(get(&save, "@deaths"), 0);
    save.set("@deaths", "3").unwrap();
    refused(
        save.set("@quests/0/quest", r#""Other""#),
        Code::ReadOnly,
        "only shown",
    );
    let edited = reopen(&save);
    assert_eq!(get(&edited, "/Player/Health"), 50.0);
    assert_eq!(get(&edited, "/Difficulty"), "EDifficulty::Hard");
    assert_eq!(get(&edited, "/Player/Inventory/1/Id"), "Biscuit");
    assert_eq!(get(&edited, "/Player/Deaths"), 3);
}

#[test]
fn a_timespan_is_scaled_and_a_byte_may_be_omitted() {
    let mut save = open(SAVE);
    let timespan =
        json!({ "type": "StructProperty(Timespan(/Script/CoreUObject))", "value": "36000000000" });
    save.insert("/Played", Some(&timespan.to_string())).unwrap();
    let fields = json!([
        { "id": "played", "path": "/Played", "scale": 10_000_000, "display": "duration" },
        { "id": "rank", "path": "/Player/Rank", "omitted": { "type": "ByteProperty" } },
    ]);
    attach(&mut save, json!({ "fields": fields })).unwrap();
    assert_eq!([get(&save, "@played"), get(&save, "@rank")], [3600, 0]);
    save.set("@played", "90.5").unwrap();
    save.set("@rank", "200").unwrap();
    assert!(save.set("@rank", "256").is_err());
    let edited = reopen(&save);
    assert_eq!(get(&edited, "/Played"), "905000000");
    assert_eq!(get(&edited, "/Player/Rank"), 200);
}

#[test]
fn the_generic_overview_tells_ids_from_amounts() {
    let json = br#"{"ItemID": 12345, "worldSeed": 99999, "Gold": 12345, "Grid": 1000}"#;
    let save = Save::open(json.to_vec()).unwrap();
    let fields = save.section(&save.sections()[0].id).unwrap().fields;
    let displays: Vec<_> = fields.iter().map(|field| field.column.display).collect();
    assert_eq!(displays, [Some(Display::Id), Some(Display::Id), None, None]);

    let save = open(SAVE);
    let fields = save.section(&save.sections()[0].id).unwrap().fields;
    let saved_at = fields.iter().find(|field| field.column.id == "/SavedAt");
    assert_eq!(saved_at.unwrap().column.display, Some(Display::Date));
}

#[test]
fn its_action_is_one_step_that_can_be_applied_again() {
    let mut save = adventure();
    save.run("@rich", None).unwrap();
    assert_eq!(
        changed_paths(&save),
        ["/Player/Gold", "/Player/Inventory/1/Count"]
    );
    assert_eq!(save.changes().len(), 1);
    let mut again = adventure();
    again.apply(&save.edits()).unwrap();
    assert_eq!(again.to_bytes().unwrap(), save.to_bytes().unwrap());
}

#[test]
fn rows_are_removed_only_where_the_lens_allows_it() {
    let mut save = adventure();
    save.remove("@inventory/0").unwrap();
    assert_eq!(get(&save, "@inventory/0/item"), "Rope");
    refused(save.remove("@quests/0"), Code::Unsupported, "no safe way");
    refused(save.remove("@gold"), Code::Unsupported, "only a row");
}

#[test]
fn it_counts_and_draws() {
    let save = adventure();
    let counter = &save.overview().counters[0];
    assert_eq!(
        (counter.done, &*counter.missing[0].label),
        (1, "Mend The Mill")
    );
    assert!(save.info().has_map);
    assert_eq!(save.layers()[0].features[0].points, [[1024.5, -380.25]]);
}

#[test]
fn a_path_that_the_save_lacks_is_hidden_and_listed() {
    let mut save = open(SAVE);
    let omitted = json!({ "type": "IntProperty" });
    let fields = json!([
        { "id": "gold", "path": "/Player/Glod" },
        { "id": "level", "path": "/Player/Level" },
        { "id": "a", "path": "/Player/Inventory/[Id=Axe]/Count", "omitted": omitted },
    ]);
    attach(&mut save, json!({ "fields": fields })).unwrap();
    assert_eq!(save.fields().len(), 1);
    let lacks = &save.lenses()[0].lacks;
    assert_eq!((lacks.len(), &*lacks[0].place), (2, "/fields/0/path"));
    assert!(
        lacks[0].message.ends_with("did you mean \"Gold\"?"),
        "{lacks:?}"
    );
}

#[test]
fn a_mistake_names_its_place_and_the_likely_spelling() {
    let field = |more: Value| {
        let mut field = json!({ "id": "gold", "path": "/Player/Gold" });
        field
            .as_object_mut()
            .unwrap()
            .extend(more.as_object().unwrap().clone());
        json!({ "fields": [field] })
    };
    let cases = [
        (
            field(json!({ "lable": "Gold" })),
            "/fields/0/lable",
            "did you mean \"label\"?",
        ),
        (
            field(json!({ "path": "Player.Gold" })),
            "/fields/0/path",
            "\"/Player/Gold\"?",
        ),
        (
            field(json!({ "usual": [9, 1] })),
            "/fields/0/usual",
            "the least value",
        ),
        (
            field(json!({ "display": "color" })),
            "/fields/0/display",
            "\"colour\"?",
        ),
        (
            field(json!({ "section": "tset" })),
            "/fields/0/section",
            "\"test\"?",
        ),
        (
            field(json!({ "id": "a/b" })),
            "/fields/0/id",
            "an id is made of",
        ),
        (
            field(json!({ "label": "x".repeat(1001) })),
            "/fields/0/label",
            "1000 characters",
        ),
        (json!({ "match": {} }), "/match", "which saves it is for"),
        (json!({ "lens": 2, "later": true }), "/lens", "of version 2"),
    ];
    for (members, place, text) in cases {
        let error = attach(&mut open(SAVE), members).unwrap_err();
        assert!(
            error.path() == Some(place) && error.cause().contains(text),
            "{error}"
        );
    }
    refused(
        open(SAVE).attach(b"{\n\"lens\": 1,\n}"),
        Code::Syntax,
        "line 3",
    );
    let fenced = [b"```json\n", VERSION_1, b"```"].concat();
    refused(open(SAVE).attach(&fenced), Code::Syntax, "line 1");
}

#[test]
fn it_is_read_as_people_save_it() {
    let text = String::from_utf8(VERSION_1.to_vec())
        .unwrap()
        .replace('\n', "\r\n");
    let marked = format!("\u{feff}{text}");
    let big_endian: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for file in [
        marked.clone().into_bytes(),
        crate::generator::utf16(&marked),
        big_endian,
    ] {
        let mut save = open(SAVE);
        save.attach(&file).unwrap();
        assert_eq!(get(&save, "@gold"), 1250);
    }
}

#[test]
fn a_lens_for_another_game_is_refused() {
    let mut save = open("manor-lords/saveGame_0.sav");
    refused(
        save.attach(VERSION_1),
        Code::InvalidValue,
        "this one's is MLSaveGame",
    );
    let needs = json!({ "match": { "has": ["/Player", "/Dragon"] } });
    refused(
        attach(&mut open(SAVE), needs),
        Code::InvalidValue,
        "saves that have /Dragon",
    );
}

#[test]
fn a_lens_adds_to_a_built_in_game_and_takes_none_of_its_ids() {
    let mut save = open("manor-lords/saveGame_0.sav");
    let fields = json!([{ "id": "treasury", "path": "/Year" }, { "id": "age", "path": "/Year" }]);
    attach(
        &mut save,
        json!({ "match": { "class": "MLSaveGame" }, "fields": fields }),
    )
    .unwrap();
    assert_eq!(save.info().game, Some("manor-lords"));
    assert_eq!(get(&save, "@treasury"), 1250);
    assert_eq!(get(&save, "@age"), get(&save, "/Year"));
    assert_eq!(save.lenses()[0].lacks[0].place, "/fields/0/id");
}

#[test]
fn nothing_in_a_lens_can_run_away() {
    let mut save = open(SAVE);
    let again = json!([{ "id": "again", "edits": [{ "op": "run", "path": "@again" }] }]);
    attach(&mut save, json!({ "actions": again })).unwrap();
    refused(
        save.run("@again", None),
        Code::Unsupported,
        "cannot run @again",
    );

    let doubling: Vec<_> = (0..200)
        .map(|n| json!({ "op": "copy", "from": "/Player", "path": format!("/Player/Copy{n}") }))
        .collect();
    attach(
        &mut save,
        json!({ "actions": [{ "id": "double", "edits": doubling }] }),
    )
    .unwrap();
    refused(save.run("@double", None), Code::Limit, "");

    save.set_bytes("/Explored", &vec![0; 600_000]).unwrap();
    let table =
        json!({ "id": "all", "rows": "/Explored", "columns": [{ "id": "byte", "path": "" }] });
    refused(
        attach(&mut save, json!({ "tables": [table] })),
        Code::Limit,
        "600000 cells",
    );
}
