//! Levels, healing, pals, items and effigies.

use savelens::Code;
use serde_json::{Value, json};

use super::*;

const NUGGET: &str = "@pals/00003001-5a5a-4b4b-8c8c-7d7d6e6e9f9f";
const HOST_FILE: &str = "/$files/Players~100000000000000000000000000000001.sav/data";

/// A property of the character in a row.
fn stored(save: &Save, row: &str, path: &str) -> Option<Value> {
    let (table, row) = row.rsplit_once('/').unwrap();
    let character = match row.parse() {
        Ok(index) => save.table_rows(table, &[index]).unwrap()[0].path.clone(),
        Err(_) if table == "@pals" => format!("{CHARACTERS}/[key.InstanceId={row}]"),
        Err(_) => format!("{CHARACTERS}/[key.PlayerUId={row}]"),
    };
    let json = save.get(&format!("{character}/value/RawData/SaveParameter/{path}"));
    // A 64-bit integer is text.
    let json = json.ok()?;
    let number = json.trim_matches('"').parse::<i64>().map(Value::from);
    Some(number.unwrap_or_else(|_| serde_json::from_str(&json).unwrap()))
}

fn last_pal(save: &Save) -> String {
    format!("@pals/{}", save.table_head("@pals").unwrap().count - 1)
}

/// `player_start` is the experience with which a player's level 20 starts.
fn edit_characters(name: &str, player_start: i64) {
    let mut save = world(name);
    let before = count(&save, CHARACTERS);
    save.set("@players/0/level", "20").unwrap();
    save.set("@players/0/name", r#""Zoë 雪""#).unwrap();
    save.set("@pals/0/level", "10").unwrap();
    save.run("@pals/0/clone", None).unwrap();
    let copy = last_pal(&save);
    save.set(&format!("{copy}/exp"), "1500").unwrap();
    save.run(&format!("{copy}/heal"), None).unwrap();

    let again = written(&save);
    assert_eq!(count(&again, CHARACTERS), before + 1, "{name}");
    assert_eq!(
        stored(&again, "@players/0", "Exp"),
        Some(player_start.into())
    );
    assert_eq!(stored(&again, "@pals/0", "Exp"), Some(843.into()));
    assert_eq!(stored(&again, &copy, "Level"), Some(12.into()));
    assert_eq!(stored(&again, &copy, "SanityValue"), None);
    let species = [&copy, "@pals/0"].map(|pal| stored(&again, pal, "CharacterID"));
    assert_eq!(species[0], species[1]);

    save.run("@pals/0/remove", None).unwrap();
    assert_eq!(count(&written(&save), CHARACTERS), before, "{name}");
}

fn add_things(name: &str) {
    let mut save = world(name);
    let player = format!("@players/{HOST}");
    save.run(&format!("{player}/add-pal"), Some("Lamball"))
        .unwrap();
    let items = [
        ("Coal", 1),
        ("Coal", 2),
        ("Axe_Tier_00", 1),
        ("ClothArmor", 1),
    ];
    // Nobody in the world of January 2024 has armour to take as a model.
    for (item, count) in items
        .into_iter()
        .take(if name == REAL_WORLDS[0] { 3 } else { 4 })
    {
        save.run(&format!("{player}/items/add"), Some(item))
            .unwrap();
        assert_eq!(get(&save, &format!("{player}/items/{item}/count")), count);
    }
    save.set(&format!("{player}/items/Coal/count"), "500")
        .unwrap();
    assert_eq!(get(&save, &format!("{player}/items/Coal/count")), 500);

    let again = written(&save);
    let pal = last_pal(&again);
    assert_eq!(stored(&again, &pal, "OwnerPlayerUId"), Some(HOST.into()));
    assert_eq!(stored(&again, &pal, "Hp/Value"), Some(540_000.into()));
    assert_eq!(stored(&again, &pal, "IsPlayer"), None);
    let skills = json!(["EPalWazaID::Unique_SheepBall_Roll"]);
    assert_eq!(stored(&again, &pal, "EquipWaza"), Some(skills));
}

#[test]
fn characters_are_edited_in_the_fixtures() {
    edit_characters(EARLY, 37_988);
    edit_characters(LATEST, 56_840);
}

#[test]
#[ignore = "needs the corpus"]
fn characters_are_edited_in_real_worlds() {
    edit_characters(REAL_WORLDS[0], 37_988);
    edit_characters(REAL_LEVEL, 37_988);
    edit_characters(REAL_WORLDS[1], 56_840);
}

#[test]
fn things_are_added_to_the_fixtures() {
    FIXTURES.into_iter().for_each(add_things);
}

#[test]
#[ignore = "needs the corpus"]
fn things_are_added_to_real_worlds() {
    REAL_WORLDS.into_iter().for_each(add_things);
}

#[test]
#[ignore = "needs the corpus"]
fn a_chest_of_a_real_level_takes_an_item_without_the_players_files() {
    for (name, items) in [
        (
            "unreal/ue5.1_palworld-level-localcc_plz.sav",
            "@chests/0/items",
        ),
        (REAL_LEVEL, "@guilds/0/items"),
    ] {
        let mut save = world(name);
        save.run(&format!("{items}/add"), Some("Diamond")).unwrap();
        assert_eq!(get(&written(&save), &format!("{items}/Diamond/count")), 1);
    }
}

#[test]
fn removing_what_was_added_gives_the_same_payload() {
    for name in FIXTURES {
        let mut save = world(name);
        save.run(&format!("{NUGGET}/clone"), None).unwrap();
        save.run("@chests/0/items/add", Some("Coal")).unwrap();
        assert_eq!(get(&save, "@chests/0/items/1/item"), "Coal");
        save.remove(&last_pal(&save)).unwrap();
        save.remove("@chests/0/items/Coal").unwrap();
        let again = reopen(&save);
        assert!(
            again.payload().unwrap() == original_payload(&save),
            "{name}"
        );
    }
}

#[test]
fn a_clone_goes_into_the_palbox_once_the_party_is_full() {
    for name in FIXTURES {
        let mut save = world(name);
        for _ in 0..5 {
            save.run(&format!("{NUGGET}/clone"), None).unwrap();
        }
        let again = written(&save);
        let slot = stored(&again, &last_pal(&again), "SlotId").unwrap();
        let palbox = "00001002-5a5a-4b4b-8c8c-7d7d6e6e9f9f";
        assert_eq!(
            slot,
            json!({ "ContainerId": { "ID": palbox }, "SlotIndex": 1 })
        );
    }
}

#[test]
fn healing_ends_every_ailment() {
    // 500 + 5 × 7 + 70 × 3.5 × 1.15 is 816. An early pal stores its own maximum.
    for (name, health) in [(EARLY, 900_000), (LATEST, 816_000)] {
        let mut save = world(name);
        save.run("@pals/heal", None).unwrap();
        let again = written(&save);
        assert_eq!(stored(&again, "@pals/1", "Hp/Value"), Some(health.into()));
        assert_eq!(stored(&again, "@pals/1", "FullStomach"), Some(100.0.into()));
        assert_eq!(stored(&again, "@pals/1", "PhysicalHealth"), None);
    }
}

#[test]
fn what_a_world_cannot_hold_is_refused() {
    for name in FIXTURES {
        let mut save = world(name);
        let invalid = |outcome, why| refused(outcome, Code::InvalidValue, why);
        invalid(save.set("@pals/0/level", "200"), "a level from 1 to");
        invalid(
            save.set("@players/0/items/Wood/count", "10000"),
            "1 to 9999",
        );
        invalid(save.run("@chests/0/items/add", Some("None")), "empty slot");
        let egg = save.run("@chests/0/items/add", Some("PalEgg_Fire_01"));
        refused(egg, Code::Unsupported, "no such egg yet");
        for item in ["PalEgg_Leaf_01", "Coal"] {
            save.run("@chests/0/items/add", Some(item)).unwrap();
        }
        invalid(save.run("@chests/0/items/add", Some("Wood")), "all 4 slots");
        written(&save);

        let mut alone = with_lens(fixture(name));
        let outcome = alone.run("@players/0/add-pal", Some("Lamball"));
        if name == EARLY {
            refused(outcome, Code::NotFound, "which is not attached");
        } else {
            // One of the player's pals shows which container is the palbox.
            outcome.unwrap();
        }
    }
}

#[test]
fn an_effigy_is_counted_wherever_it_is_stored() {
    let mut save = world(LATEST);
    let records = |save: &Save, path| get(save, &format!("{HOST_FILE}/SaveData/RecordData/{path}"));
    let effigy = format!("@players/{HOST}/effigies/007757BA4C6E20E4BB052284FAAC5FCA/done");
    save.set(&effigy, "true").unwrap();
    assert_eq!(records(&save, "RelicBonusExpTableIndex"), 2);
    save.set(&effigy, "false").unwrap();
    assert_eq!(records(&save, "RelicBonusExpTableIndex"), 1);
    save.set(&format!("@players/{HOST}/effigy-points"), "7")
        .unwrap();
    assert_eq!(
        records(&save, "RelicPossessNumMap/EPalRelicType::CapturePower"),
        7
    );
    assert_sound(&save);
}
