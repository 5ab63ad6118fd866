//! Checklists, inner tables, inputs, new rows and rules, on a lens that has every such key.

use savelens::{Code, Save};
use serde_json::{Value, json};

use super::{SAVE, attach};
use crate::support::*;

const EVERY_KEY: &[u8] = include_bytes!("every-key.json");

fn adventure() -> Save {
    let mut save = open(SAVE);
    save.attach(EVERY_KEY).unwrap();
    save
}

/// A counter, as how many are done and the names of the rest.
pub fn counter(save: &Save, label: &str) -> (usize, Vec<String>) {
    let counters = save.overview().counters;
    let counter = counters
        .into_iter()
        .find(|counter| counter.label == label)
        .unwrap();
    let missing = counter.missing.into_iter().map(|link| link.label);
    (counter.done, missing.collect())
}

fn problems(save: &Save) -> Vec<(&'static str, String)> {
    let problems = save.problems().into_iter();
    problems
        .map(|problem| (problem.rule, problem.path))
        .collect()
}

#[test]
fn a_checklist_is_a_counter_a_table_and_a_layer() {
    let save = adventure();
    assert_eq!(counter(&save, "Places"), (2, vec!["The cave".into()]));
    assert_eq!(column(&save, "@places", "done"), json!([true, false, true]));
    assert_eq!(get(&save, "@places/[name=The mill]/done"), true);
    let features = &save.layers()[0].features;
    assert_eq!(features.len(), 2);
    let harbour = serde_json::to_value(&features[0]).unwrap();
    let expected = json!({
        "points": [[120.0, -40.0]], "done": true, "level": "Ground",
        "link": "https://example.org/wiki/Harbour", "icon": { "sheet": "adventure", "index": 1 },
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(harbour[key], *value, "{key}");
    }
    let lacks: Vec<_> = save.lenses()[0]
        .lacks
        .iter()
        .map(|lack| lack.place.clone())
        .collect();
    assert_eq!(lacks, ["/decorate/shrines"]);
    let inventory = serde_json::to_value(save.table("@inventory").unwrap()).unwrap();
    assert_eq!(inventory[1]["icon"]["index"], 0);
}

#[test]
fn ticking_sets_a_value_or_adds_a_member_and_unticking_takes_it_back() {
    let cases = [
        ("@places/Cave/done", "/VisitedPlaces/3", json!("Cave")),
        ("@rooms/=12/done", "/Explored/1", json!(31)),
        ("@quests/MendTheMill/done", "/Quests/MendTheMill", json!(3)),
        (
            "@kit/Biscuit/done",
            "/Player/Inventory/[Id=Biscuit]/Count",
            json!(1),
        ),
    ];
    for (id, path, value) in cases {
        let mut save = adventure();
        assert_eq!(get(&save, id), false, "{id}");
        save.set(id, "true").unwrap();
        assert_eq!(
            (get(&save, id), get(&reopen(&save), path)),
            (json!(true), value)
        );
        save.set(id, "false").unwrap();
        assert_eq!(save.to_bytes().unwrap(), fixture(SAVE), "{id}");
    }
}

#[test]
fn ticking_adds_what_the_save_leaves_out() {
    let mut save = adventure();
    save.set("@quests/PayTheToll/done", "true").unwrap();
    save.set("@pages/*/done", "true").unwrap();
    let edited = reopen(&save);
    assert_eq!(get(&edited, "/Quests/PayTheToll"), 3);
    assert_eq!(get(&edited, "/Journal"), json!({ "Pages": [0, 7] }));
    assert_eq!(counter(&save, "pages"), (2, vec![]));

    let undeclared = json!([{ "id": "a", "of": { "x": "X" }, "done": "/Diary/={id}" }]);
    let mut save = open(SAVE);
    attach(&mut save, json!({ "checklists": undeclared })).unwrap();
    assert_eq!(save.lenses()[0].lacks[0].place, "/checklists/0/done");
    refused(
        save.set("@a/x/done", "true"),
        Code::NotFound,
        "does not say its type",
    );

    // An object is no list, so no member is made up for a selector.
    let mut json = open("json/save.json");
    let selected = json!([{ "id": "a", "of": { "x": "X" }, "done": "/player/[id={id}]" }]);
    attach(
        &mut json,
        json!({ "match": { "has": ["/player"] }, "checklists": selected }),
    )
    .unwrap();
    refused(
        json.set("@a/x/done", "true"),
        Code::NotFound,
        "none of the 4",
    );
}

#[test]
fn a_number_that_is_a_maps_key_is_never_taken_for_a_position() {
    let mut save = open(SAVE);
    let entries = json!([{ "key": 5, "value": true }]);
    let map = json!({ "type": "MapProperty(IntProperty, BoolProperty)", "value": entries });
    save.insert("/Seen", Some(&map.to_string())).unwrap();
    let mut save = reopen(&save);
    let seen = json!([{ "id": "seen", "of": { "0": "A", "5": "B" }, "done": "/Seen/{id}" }]);
    attach(&mut save, json!({ "checklists": seen })).unwrap();
    assert_eq!(column(&save, "@seen", "done"), json!([false, true]));
    save.set("@seen/=0/done", "true").unwrap();
    assert_eq!(get(&save, "/Seen/1"), json!({ "key": 0, "value": true }));
}

#[test]
fn a_field_may_be_a_level_a_tick_or_an_entry_that_is_left_out() {
    let mut save = adventure();
    assert_eq!(["@rank", "@tolls"].map(|id| get(&save, id)), [2, 0]);
    save.set("@rank", "2").unwrap();
    assert_eq!(get(&save, "/Player/Gold"), 1250);
    save.set("@rank", "3").unwrap();
    refused(save.set("@rank", "4"), Code::InvalidValue, "from 1 to 3");
    save.set("@level", "5").unwrap();
    save.set("@lookout", "false").unwrap();
    save.set("@tolls", "2").unwrap();
    let paths = [
        "/Player/Gold",
        "/Player/Health",
        "/VisitedPlaces",
        "/Quests/PayTheToll",
    ];
    let expected = [
        json!(5000),
        json!(50.0),
        json!(["Harbour", "OldMill"]),
        json!(2),
    ];
    assert_eq!(paths.map(|path| get(&reopen(&save), path)), expected);
    save.set("@tolls", "0").unwrap();
    assert!(save.get("/Quests/PayTheToll").is_err());
}

#[test]
fn a_row_has_tables_and_actions_that_ask() {
    let mut save = adventure();
    save.set("@player/0/colour/g/amount", "0.125").unwrap();
    assert_eq!(get(&save, "/Player/CloakColour/g"), 0.125);
    save.run("@inventory/fill", Some("40")).unwrap();
    assert_eq!(
        column(&save, "@inventory", "count"),
        json!([40, 40, 40, 40])
    );
    refused(
        save.run("@inventory/fill", Some("100")),
        Code::InvalidValue,
        "from 1 to 99",
    );
    refused(
        save.run("@inventory/fill", Some("many")),
        Code::InvalidValue,
        "number",
    );
    save.run("@inventory/Rope/swap", Some("Ship's biscuit"))
        .unwrap();
    assert_eq!(get(&save, "/Player/Inventory/1/Id"), "Biscuit");
    // What the user gives is only ever a value.
    save.run("@inventory/0/swap", Some(r#"a", "b/*"#)).unwrap();
    assert_eq!(get(&save, "/Player/Inventory/0/Id"), r#"a", "b/*"#);
}

#[test]
fn a_row_is_added_by_name_to_a_full_an_empty_or_an_omitted_list() {
    let mut save = adventure();
    save.run("@inventory/add", Some("Ship's biscuit")).unwrap();
    assert_eq!(
        get(&save, "@inventory/4"),
        json!({ "item": "Biscuit", "count": 1 })
    );
    refused(
        save.run("@inventory/add", Some("Rope")),
        Code::InvalidValue,
        "Hemp rope already",
    );

    let lens = json!({
        "omitted": {
            "/Player/Inventory": "ArrayProperty(StructProperty(Item(/Script/Sample)))",
            "/Player/Inventory/*/Id": "NameProperty",
            "/Player/Inventory/*/Count": "IntProperty",
        },
        "tables": [{
            "id": "bag", "rows": "/Player/Inventory", "key": "/Id",
            "add": { "values": { "/Count": 2 } },
            "columns": [{ "id": "item", "path": "/Id", "names": { "12": "Dozen" } }],
        }],
    });
    for emptied in ["/Player/Inventory/*", "/Player/Inventory"] {
        let mut save = open(SAVE);
        save.remove(emptied).unwrap();
        let mut save = reopen(&save);
        attach(&mut save, lens.clone()).unwrap();
        assert_eq!(get(&save, "@bag"), json!([]));
        save.run("@bag/add", Some("Dozen")).unwrap();
        assert_eq!(
            get(&reopen(&save), "/Player/Inventory"),
            json!([{ "Id": "12", "Count": 2 }])
        );
    }
}

#[test]
fn a_reference_shows_its_rows_name_and_is_a_rule_as_a_key_is() {
    let mut save = adventure();
    assert_eq!(problems(&save), []);
    save.run("@inventory/Rope/hold", None).unwrap();
    let held = save
        .fields()
        .into_iter()
        .find(|field| field.column.id == "@held");
    assert_eq!(held.unwrap().cell.name.as_deref(), Some("Hemp rope"));
    assert_eq!(problems(&save), []);
    save.set("@inventory/Rope/item", r#""Lantern""#).unwrap();
    assert_eq!(
        problems(&save),
        [
            ("reference", "/Player/Held".into()),
            ("repeated-key", "/Player/Inventory/1".into())
        ]
    );
}

#[test]
fn a_lens_matches_by_values_by_size_or_by_game() {
    let size = open(SAVE).info().payload_bytes;
    let outcome = |keys: Value| attach(&mut open(SAVE), json!({ "match": keys }));
    outcome(json!({ "values": { "/Player/Level": [13, 14], "/Difficulty": "Normal" } })).unwrap();
    outcome(json!({ "size": [1, format!("{size:#x}")] })).unwrap();
    let refusals = [
        (
            json!({ "values": { "/Player/Level": 13 } }),
            "this one has 14",
        ),
        (
            json!({ "values": { "/Edition": 1 } }),
            "this one has nothing",
        ),
        (
            json!({ "size": 512, "class": "AdventureSave" }),
            "saves of 512 bytes",
        ),
        (json!({ "game": "icarus" }), "the game icarus"),
    ];
    for (keys, text) in refusals {
        refused(outcome(keys), Code::InvalidValue, text);
    }
}

#[test]
fn a_link_is_https_and_so_is_a_picture() {
    for link in [
        "javascript:alert(1)",
        "http://example.org",
        "//example.org",
        "https:///",
    ] {
        let names = json!({ "names": { "a": { "b": { "link": link } } } });
        refused(
            attach(&mut open(SAVE), names),
            Code::InvalidValue,
            "/names/a/b/link",
        );
    }
    for image in [
        "javascript:alert(1)",
        "http://example.org/a.png",
        "data:text/html,",
        "",
    ] {
        let icons = json!({ "icons": { "image": image, "size": 16 } });
        refused(
            attach(&mut open(SAVE), icons),
            Code::InvalidValue,
            "/icons/image",
        );
    }
}

#[test]
fn a_lens_gives_a_built_in_games_things_links_and_icons() {
    let mut save = open("tears-of-the-kingdom/progress.sav");
    let lens = json!({
        "match": { "game": "tears-of-the-kingdom" },
        "icons": { "image": "https://example.org/icons.png", "size": 32 },
        "decorate": {
            "materials": { "Apple": { "link": "https://example.org/Apple", "icon": 3 } },
        },
    });
    attach(&mut save, lens).unwrap();
    assert!(save.lenses()[0].lacks.is_empty());
    let rows = serde_json::to_value(save.table("@materials").unwrap()).unwrap();
    assert_eq!(rows[0]["link"], "https://example.org/Apple");
    assert_eq!(
        (&rows[0]["icon"]["index"], &rows[1]["icon"]),
        (&json!(3), &Value::Null)
    );
}

#[test]
fn a_lens_works_on_every_format() {
    // The file, a number in it, and a flag that is off, as the path and the id of a checklist.
    let cases = [
        ("json/save.json", "/player/gold", "/visited/={id}", "cave"),
        (
            "json/save.json",
            "/inventory/[id=lantern]/count",
            "/flags/{id}",
            "met",
        ),
        (
            "icarus/Profile.json",
            "/MetaResources/[MetaRow=Credits]/Count",
            "/UnlockedFlags/={id}",
            "9",
        ),
        (
            "gamedata/every-type.sav",
            "/0xc10b8393",
            "/0xc6f3a850/{id}",
            "1",
        ),
        (
            "brotherhood/OPTIONS",
            "/SaveGame/TimePlayed",
            "/AssassinSingleProfileData/{id}",
            "GunCapacityUnlocked",
        ),
        (
            "containers/palworld-plz.sav",
            "/Player/Gold",
            "/VisitedPlaces/={id}",
            "Cave",
        ),
        ("unreal/ue4.sav", "/Player/Gold", "/{id}", "bSeenCredits"),
        (
            "serialisers/farm.xml",
            "/Farm/Gold",
            "/Farm/{id}",
            "Married",
        ),
        (
            "serialisers/slot.ini",
            "/General/Gold",
            "/General/{id}",
            "Met",
        ),
        (
            "serialisers/java.nbt",
            "/Data/XpTotal",
            "/Data/UUID/$bit{id}",
            "32",
        ),
        (
            "serialisers/bedrock.nbt",
            "/Data/XpTotal",
            "/Data/Inventory/[id={id}]",
            "net",
        ),
    ];
    for (file, number, done, id) in cases {
        let lens = json!({
            "match": { "has": [number] },
            "fields": [{ "id": "mine", "path": number }],
            "checklists": [{ "id": "ticks", "label": "Ticks", "of": { id: "It" }, "done": done }],
        });
        let mut save = open(file);
        attach(&mut save, lens.clone()).unwrap();
        assert_eq!(counter(&save, "Ticks"), (0, vec!["It".into()]), "{file}");
        save.set("@mine", "42").unwrap();
        save.set(&format!("@ticks/{id}/done"), "true").unwrap();
        let mut edited = reopen(&save);
        attach(&mut edited, lens).unwrap();
        assert_eq!(get(&edited, number).as_f64(), Some(42.0), "{file}");
        assert_eq!(counter(&edited, "Ticks"), (1, vec![]), "{file}");
        assert_eq!(changed_paths(&save).len(), 2, "{file}");
    }
    // BYML is only read.
    let mut list = open("companions/GameDataList.byml");
    let columns = json!([{ "id": "reset", "path": "/ResetTypeValue" }]);
    let table = json!({ "id": "ints", "rows": "/Data/Int", "columns": columns });
    attach(
        &mut list,
        json!({ "match": { "has": ["/Data"] }, "tables": [table] }),
    )
    .unwrap();
    assert_eq!(get(&list, "@ints/0/reset"), 16);
}

/// Each `json` block of the tutorial adds its keys to the lens, and each `shell` block is run.
#[test]
fn the_tutorial_prints_what_it_shows() {
    let page = include_str!("../../../docs/lenses.md").replace('\r', "");
    let tutorial = page
        .split("\n## ")
        .find(|part| part.starts_with("Tutorial"))
        .unwrap();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("adventure.sav"), fixture(SAVE)).unwrap();
    let lens = folder.path().join("lens.json");
    let (mut members, mut commands) = (Vec::new(), 0);
    for block in tutorial.split("```").skip(1).step_by(2) {
        let (language, text) = block.split_once('\n').unwrap();
        if language == "json" {
            members.push(&text[1..text.trim_end().len() - 1]);
            std::fs::write(&lens, format!("{{{}}}", members.join(","))).unwrap();
            continue;
        }
        for step in text.split("$ savelens ").skip(1) {
            let (command, expected) = step.split_once('\n').unwrap();
            let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_savelens"));
            let output = program
                .args(command.split(' ').map(|word| word.trim_matches('\'')))
                .current_dir(&folder)
                .output()
                .unwrap();
            assert!(output.status.success(), "{command}: {output:?}");
            assert_eq!(
                String::from_utf8(output.stdout).unwrap(),
                expected,
                "{command}"
            );
            commands += 1;
        }
    }
    assert!(commands >= 5);
    let mut save = open(SAVE);
    save.attach(&std::fs::read(lens).unwrap()).unwrap();
    let layers = save.layers().into_iter();
    let features: Vec<_> = layers
        .map(|layer| (layer.label, layer.features.len()))
        .collect();
    assert_eq!(features, [("You".into(), 1), ("Places".into(), 4)]);
}
