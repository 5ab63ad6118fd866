mod items;
mod refusals;
mod roster;
mod rules;
mod survivors;
mod world;

use savelens::{Code, Save};
use serde_json::{Value, json};

use crate::{generator::word, join, support::*};

/// This one lacks most of what a real save has.
const COMMUNITY: &str = "state-of-decay-2/SaveGame_Vanilla_0.sav";
const FULL: &str = "state-of-decay-2/full/SaveGame_Vanilla_0.sav";
const FULL_USER: &str = "state-of-decay-2/full/SaveUser.sav";

const ENCLAVE: &str = "/CommunitySave/Enclave";
const MEMBERS: &str = "/CommunitySave/Enclave/SurvivorSaves";
const LIBRARY: &str = "/CommunitySave/ItemLibrary";
const MAP: &str = "/MapSaveCollection/MapSaves/0";

const CAMPAIGN: &str = "state-of-decay-2/SaveGame_Vanilla_0.sav";
const USER: &str = "state-of-decay-2/SaveUser.sav";
const HEARTLAND: &str = concat!(
    "game-pass/state-of-decay-2/0009000000000001_E0F40100A32E42FF9D9A222473904454/",
    "6CA6B8645B474AE8B8F07BF899C07BFC/053844BE4B114756BA7306387F0AE811"
);

/// A save of the corpus, if that is there.
fn real(name: &str) -> Option<Save> {
    if has_corpus() {
        Some(Save::open(corpus(name)).unwrap())
    } else {
        None
    }
}

#[track_caller]
fn set(save: &mut Save, id: &str, value: impl Into<Value>) -> Vec<String> {
    save.set(id, &value.into().to_string()).unwrap()
}

/// Runs an action, and gives what it says that it did.
#[track_caller]
fn run(save: &mut Save, id: &str, input: &str) -> String {
    save.run(id, Some(input).filter(|input| !input.is_empty()))
        .unwrap();
    save.steps().pop().unwrap().reports.join("; ")
}

/// The save as the game would get it, which must break no rule.
#[track_caller]
fn written(save: &Save) -> Save {
    let again = reopen(save);
    let problems: Vec<_> = again
        .problems()
        .into_iter()
        .map(|problem| problem.message)
        .collect();
    assert_eq!(problems, [""; 0]);
    again
}

/// A node with its names and types, and without its values.
fn types_of(save: &Save, path: &str) -> Value {
    fn strip(value: &Value) -> Value {
        match value {
            Value::Array(parts) => parts
                .iter()
                .map(strip)
                .filter(|part| !part.is_null())
                .collect(),
            Value::Object(entry) => {
                json!([entry.get("name"), entry.get("type"), strip(&entry["value"])])
            }
            _ => Value::Null,
        }
    }
    strip(&serde_json::from_str::<Value>(&save.export_node(path).unwrap()).unwrap()["node"])
}

fn rows(save: &Save, path: &str) -> Vec<Value> {
    get(save, path).as_array().unwrap().clone()
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_matches_its_expected_values() {
    for (save, expected) in expectations("state-of-decay-2") {
        let direct = [
            ("/$header/build", "header_build"),
            ("/$header/className", "save_class"),
            ("/BuildIdLastSaved", "BuildIdLastSaved"),
        ];
        let named = [
            ("@name", "community_name"),
            ("@days", "DaysSurvived"),
            ("@prestige", "Prestige"),
        ];
        for (path, key) in direct
            .into_iter()
            .chain(named)
            .filter(|(_, key)| !expected[key].is_null())
        {
            assert_like(&get(&save, path), &expected[key], path);
        }
        assert_eq!(save.row("").unwrap().count - 1, expected["top_level_tags"]);
        assert_eq!(
            save.summary().date.unwrap(),
            expected["DateLastSaved"].as_str().unwrap()[..19].replace('T', " ")
        );
        for (resource, amount) in expected["resources"].as_object().into_iter().flatten() {
            assert_like(
                &get(&save, &format!("@{}", resource.to_lowercase())),
                amount,
                resource,
            );
        }
        for (index, survivor) in expected["survivors"]
            .as_array()
            .into_iter()
            .flatten()
            .enumerate()
        {
            let found = ["first-name", "last-name", "standing"]
                .map(|column| get(&save, &format!("@survivors/{index}/{column}")));
            assert_eq!(found[..], survivor.as_array().unwrap()[1..]);
        }
        if let Some(count) = expected["legacy_survivors"].as_u64() {
            assert_eq!(
                column(&save, "@survivors", "first-name")
                    .as_array()
                    .unwrap()
                    .iter()
                    .filter(|name| name.is_string())
                    .count() as u64,
                count
            );
        }
        if let Some(slots) = expected["locker_slots"].as_u64() {
            assert_eq!(
                json!([
                    save.table("@vehicles").unwrap().len(),
                    save.table("@locker").unwrap().len()
                ]),
                json!([expected["vehicles"], slots])
            );
            let mut edited = save;
            for action in ["@cure", "@repair", "@reveal"] {
                edited.run(action, None).unwrap();
            }
            assert_eq!(
                column(&reopen(&edited), "@survivors", "sickness"),
                json!(vec![0; 8])
            );
        }
    }
}

#[test]
fn resources_go_by_tag_index_and_the_footer_stays() {
    let mut save = open(COMMUNITY);
    assert_eq!(
        [get(&save, "@influence"), get(&save, "@meds")],
        [json!(1480.5), json!(0)]
    );
    save.set("@meds", "30").unwrap();
    save.set("@name", "\"Fort Müller\"").unwrap();
    save.set("@survivors/0/nickname", "\"Ace\"").unwrap();
    let again = reopen(&save);
    assert_eq!(get(&again, "/CommunitySave/CommunityResources[5]"), 30.0);
    let literal =
        json!({"flags": 2, "history": 0, "namespace": "", "key": "", "source": "Fort Müller"});
    assert_eq!(
        [
            get(&again, "/CommunityDisplayName"),
            get(&again, "/CommunitySave/Enclave/DisplayName")
        ],
        [literal.clone(), literal]
    );
    let nickname = get(&again, "/CommunitySave/Enclave/SurvivorSaves/0/NickName");
    assert_eq!(
        [&nickname["styled"]["source"], &nickname["text"]["source"]],
        ["Ace", "Ace"]
    );
    assert!(again.original().ends_with(&(1..=40).collect::<Vec<u8>>()));
}

#[test]
fn untyped_containers_and_locker_items_are_resolved() {
    let save = open(COMMUNITY);
    assert_eq!(
        get(&save, "/CommunitySave/CommunityMetCharacterIds"),
        json!([0, 8])
    );
    assert_eq!(
        get(&save, "/CommunitySave/NeverSeenBefore"),
        json!([{"key": "Key", "value": {"Value": 1}}])
    );
    assert_eq!(
        column(&save, "@locker", "item"),
        json!(["Ammo 22", "Machete", "Ammo 9mm"])
    );
    assert_eq!(
        [
            column(&save, "@locker", "stack"),
            column(&save, "@locker", "durability")
        ],
        [json!([150, null, 30]), json!([null, 180, null])]
    );
    assert_eq!(
        get(&open("state-of-decay-2/SaveUser.sav"), "@prestige"),
        640
    );
}

#[test]
fn each_action_is_one_undo_step() {
    let mut save = open(COMMUNITY);
    for action in ["@cure", "@repair", "@reveal"] {
        save.run(action, None).unwrap();
    }
    let again = reopen(&save);
    assert_eq!(
        column(
            &again,
            "/CommunitySave/Enclave/SurvivorSaves/1/Traits",
            "TraitResourceID"
        ),
        json!(["Default", "Sickness_Before_NeverSick"])
    );
    assert_eq!(column(&again, "@survivors", "plague"), json!([0, 0, 0]));
    assert_eq!(
        get(&again, "@vehicles/0"),
        json!({
            "kind": "Pickup", "fuel": 100, "engine": 100, "frame": 100, "tank": 100,
            "load": "0 of 0", "model": "/Game/Vehicles/Pickup.Pickup_C"
        })
    );
    let levels = column(
        &again,
        "/MapSaveCollection/MapSaves/0/SiteCollection/MapSiteSaves",
        "ScoutedLevel",
    );
    assert_eq!(
        levels,
        json!([
            "EScoutedLevel::Scouted",
            "EScoutedLevel::Scouted",
            "EScoutedLevel::Advanced"
        ])
    );
    assert!(save.undo() && save.undo() && save.undo() && !save.info().edited);
}

#[test]
fn the_unpacked_form_is_read_and_an_unknown_method_refused() {
    let save = open(COMMUNITY);
    let (header, payload) = (save.bytes("/$header").unwrap(), save.payload().unwrap());
    assert_eq!(
        get(
            &Save::open(join![
                header,
                word(3),
                word(0),
                word(payload.len()),
                payload,
                [0; 40]
            ])
            .unwrap(),
            "@food"
        ),
        25
    );
    refused(
        Save::open(join![header, word(1), save.original()[header.len() + 4..]]),
        Code::Unsupported,
        "method 1",
    );
}
