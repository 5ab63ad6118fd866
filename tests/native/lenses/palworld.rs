//! The Palworld lens on real saves. The edits that are made in Rust have tests of their own.

use savelens::Save;
use serde_json::{Value, json};

use super::features::counter;
use crate::support::*;

const LENS: &[u8] = include_bytes!("../../../lenses/palworld.json");
const HOST: &str = "@players/00000000-0000-0000-0000-000000000001";
const OLD_WORLD: &str = "coop-2024-01";
const NEW_WORLD: &str = "coop-2026-07";

fn with_lens(file: Vec<u8>) -> Save {
    let mut save = Save::open(file).unwrap();
    save.attach(LENS).unwrap();
    save
}

fn lone(name: &str) -> Save {
    with_lens(corpus(&format!("unreal/ue5.1_palworld-{name}.sav")))
}

fn expected(world: &str) -> Value {
    serde_json::from_slice::<Value>(&corpus("palworld/expected.json")).unwrap()[world].take()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn player_files(world: &str) -> Vec<String> {
    let name = |player: &Value| {
        let digits = player["uid"].as_str().unwrap().replace('-', "");
        format!("Players/{}.sav", digits.to_uppercase())
    };
    list(&expected(world)["players"]).iter().map(name).collect()
}

fn world(name: &str) -> Save {
    let file = |path: &str| corpus(&format!("palworld/{name}/{path}"));
    let mut save = with_lens(file("Level.sav"));
    for path in [player_files(name), vec!["LevelMeta.sav".into()]].concat() {
        save.attach_file(&path, file(&path)).unwrap();
    }
    save
}

/// The level and the files that changed, opened from their new bytes.
fn written(save: &Save) -> Save {
    let saved = save.save().unwrap();
    let mut again = with_lens(saved.bytes);
    for file in saved.files {
        again.attach_file(&file.name, file.bytes).unwrap();
    }
    again
}

fn count(save: &Save, path: &str) -> usize {
    save.get(path).map_or(0, |_| list(&get(save, path)).len())
}

fn assert_sound(save: &Save) {
    assert!(save.problems().is_empty(), "{:?}", save.problems());
    assert!(save.lenses()[0].lacks.is_empty(), "{:?}", save.lenses());
}

/// Counts the arrays of each kind by a sibling, which the layouts have no part in.
fn assert_fits(save: &Save, generation: char) {
    let check = save.check().unwrap();
    assert_eq!(check.identical, Some(true));
    assert!(check.unfitted.is_empty(), "{:?}", check.unfitted);
    let fitted = |names: &[&str]| -> usize {
        let layouts = check.layouts.iter();
        let named = layouts.filter(|layout| names.contains(&&*layout.name));
        named.map(|layout| layout.fitted).sum()
    };
    let found = |path: &str| count(save, &format!("/worldSaveData/{path}"));
    let length = |path: &str| {
        let row = save.row(&format!("/worldSaveData/{path}"));
        row.map_or(0, |row| row.count)
    };
    let slots = |containers: &str| -> usize {
        let slots_of = |index| length(&format!("{containers}/{index}/value/Slots"));
        (0..length(containers)).map(slots_of).sum()
    };
    let (characters, item_slots) = (
        length("CharacterSaveParameterMap"),
        slots("ItemContainerSaveData"),
    );
    let stored = length("CharacterParameterStorageSaveData/StoredParameterInfoSaveData");
    let modules = |kind| found(&format!("{MODULES}/*[key={kind}]/key"));
    for (layouts, arrays) in [
        (&["character"][..], characters + stored),
        (&["character-slot"], slots("CharacterContainerSaveData")),
        (&["item-slot"], item_slots),
        (
            &["container", "first-container"],
            length("ItemContainerSaveData"),
        ),
        (&["egg", "armour", "weapon"], length("DynamicItemSaveData")),
        (
            &["group", "organization", "guild"],
            length("GroupSaveDataMap"),
        ),
        (&["guild-chest"], length("GuildExtraSaveDataMap")),
        (&["base"], length("BaseCampSaveData")),
        (&["worker-director"], length("BaseCampSaveData")),
        (&["model"], length("MapObjectSaveData")),
        (&["container-module"], modules("ItemContainer")),
        (&["password-lock"], modules("PasswordLock")),
    ] {
        assert_eq!(fitted(layouts), arrays, "{layouts:?}");
    }
    // Each of these fields came with one generation, and all arrays of its kind must agree.
    for (field, since, arrays) in [
        (
            "ItemContainerSaveData/*/value/Slots/*/RawData/Count",
            'B',
            item_slots,
        ),
        (
            "CharacterSaveParameterMap/*/value/RawData/Pad",
            'C',
            characters,
        ),
        (
            "DynamicItemSaveData/*/RawData/Ammunition",
            'D',
            fitted(&["weapon"]),
        ),
        (
            "GroupSaveDataMap/*/value/RawData/Markers",
            'D',
            fitted(&["guild"]),
        ),
    ] {
        let with_it = if generation >= since { arrays } else { 0 };
        assert_eq!(found(field), with_it, "{field}");
    }
    assert_dynamic_kinds(save);
    assert_sound(save);
}

const MODULES: &str = "MapObjectSaveData/*/ConcreteModel/ModuleMap";

/// An old weapon can read as new armour, so each is compared with the game's own table.
fn assert_dynamic_kinds(save: &Save) {
    let table = String::from_utf8(corpus("../facts/palworld/items.tsv")).unwrap();
    let rows: Vec<Vec<_>> = table.lines().map(|row| row.split('\t').collect()).collect();
    let items = save.get("/worldSaveData/DynamicItemSaveData/*/RawData");
    let items: Value = serde_json::from_str(&items.unwrap_or("[]".into())).unwrap();
    for item in list(&items) {
        let kind = match (item.get("Species"), item.get("Rounds")) {
            (Some(_), _) => "egg",
            (_, Some(_)) => "weapon",
            _ => "armor",
        };
        let id = item["Item"].as_str().unwrap();
        if let Some(row) = rows.iter().find(|row| row[0].eq_ignore_ascii_case(id)) {
            assert_eq!(row[5], kind, "{id}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_array_of_the_first_generation_fits() {
    for name in ["level_plz", "level-unicode-name_plz", "level-localcc_plz"] {
        assert_fits(&lone(name), 'A');
    }
    assert_fits(&world(OLD_WORLD), 'A');
}

#[test]
#[ignore = "needs the corpus"]
fn every_array_of_the_later_generations_fits() {
    assert_fits(&lone("level-world1_plm"), 'C');
    assert_fits(&world(NEW_WORLD), 'D');
    assert_fits(&lone("level-relics_plm"), 'D');
}

/// The corpus has no real one, so two arrays of C lose their padding and its mark.
#[test]
#[ignore = "needs the corpus"]
fn the_second_generation_is_the_third_without_padding() {
    let newer = lone("level-world1_plm");
    let pal = newer.table_rows("@pals", &[0]).unwrap().remove(0).path + "/value";
    let slot = "/worldSaveData/ItemContainerSaveData/0/value/Slots/0";
    let mut plain = Save::open(newer.original()).unwrap();
    for owner in [&*pal, slot] {
        let (array, versions) = (
            format!("{owner}/RawData"),
            format!("{owner}/CustomVersionData"),
        );
        // A pal's bytes after its properties are a child of their own.
        let trailer = format!("{array}/$trailer");
        let padded = if owner == slot { array } else { trailer };
        let bytes = plain.bytes(&padded).unwrap();
        plain.set_bytes(&padded, &bytes[..bytes.len() - 4]).unwrap();
        plain.set_bytes(&versions, &[0; 4]).unwrap();
    }
    let older = with_lens(plain.to_bytes().unwrap());
    assert!(older.check().unwrap().unfitted.is_empty());
    for path in [format!("{slot}/RawData"), format!("{pal}/RawData/GroupId")] {
        assert_eq!(get(&older, &path), get(&newer, &path));
    }
    assert_eq!(get(&older, "@pals/0/trust"), Value::Null);
}

#[test]
#[ignore = "needs the corpus"]
fn the_tables_agree_with_an_independent_parser() {
    for name in [OLD_WORLD, NEW_WORLD] {
        let (save, expected) = (world(name), expected(name));
        assert_eq!(get(&save, "@world-name"), expected["world_name"]);
        assert_eq!(column(&save, "@guilds", "name"), expected["guilds"]);
        assert_eq!(count(&save, "@bases"), expected["bases"]);
        assert_eq!(count(&save, "@players"), list(&expected["players"]).len());
        let owners = column(&save, "@pals", "owner");
        assert_eq!(list(&owners).len(), expected["pals"]);
        for player in list(&expected["players"]) {
            let owned = list(&owners).iter().filter(|uid| **uid == player["uid"]);
            assert_eq!(owned.count(), player["pals"]);
            assert_player(&save, player);
        }
        for pal in list(&expected["sample_pals"]) {
            let id = format!("@pals/{}", pal["instance_id"].as_str().unwrap());
            let row = get(&save, &id);
            let ivs = json!([row["iv-health"], row["iv-attack"], row["iv-defence"]]);
            assert_eq!(ivs, pal["ivs"]);
            assert_eq!(row["species"], pal["character_id"]);
            assert_eq!(row["level"], pal["level"]);
            assert_eq!(row["nickname"], pal["nickname"].as_str().unwrap_or(""));
            let passives = column(&save, &format!("{id}/passives"), "skill");
            assert_eq!(passives, pal["passives"]);
        }
    }
}

fn assert_player(save: &Save, expected: &Value) {
    let id = format!("@players/{}", expected["uid"].as_str().unwrap());
    let row = get(save, &id);
    for (ours, theirs) in [
        ("name", "name"),
        ("level", "level"),
        ("gold", "money"),
        ("technology-points", "technology_points"),
        ("ancient-points", "ancient_technology_points"),
    ] {
        assert_eq!(row[ours], expected[theirs], "{id}/{ours}");
    }
    assert_eq!(count(save, &format!("{id}/party")), expected["party"]);
    let items = get(save, &format!("{id}/items"));
    assert_eq!(list(&items).len(), expected["filled_main_slots"]);
    for (item, slot) in list(&items).iter().zip(list(&expected["main_slots"])) {
        let ours = json!({ "slot": item["slot"], "id": item["item"], "count": item["count"] });
        assert_eq!(ours, *slot);
    }
    let counters = save.row_details(&id).unwrap().counters;
    let done = |label| counters.iter().find(|it| it.label == label).unwrap().done;
    assert_eq!(done("Fast travel"), expected["fast_travel"]);
    assert_eq!(done("Technology"), expected["technologies"]);
}

#[test]
#[ignore = "needs the corpus"]
fn a_pals_edits_read_back_with_the_types_of_their_generation() {
    let worlds = [
        (world(OLD_WORLD), "Int", false),
        (lone("level-world1_plm"), "Byte", true),
        (world(NEW_WORLD), "Byte", true),
    ];
    for (mut save, number_type, is_filtered) in worlds {
        // With no pal that has them, their types can only come from the lens.
        let parameters = "/worldSaveData/CharacterSaveParameterMap/*/RawData/SaveParameter";
        let omitted = [
            "Talent_Shot",
            "Rank",
            "Rank_HP",
            "PassiveSkillList",
            "FilteredNickName",
        ];
        for name in omitted {
            let path = format!("{parameters}/{name}");
            if count(&save, &path) > 0 {
                save.remove(&path).unwrap();
            }
        }
        let values = json!({
            "iv-attack": 99, "rank": 4, "soul-health": 7, "nickname": "Zoë ♥", "lucky": true,
            "gender": "EPalGenderType::Female", "species": "BOSS_Anubis", "health": 12.5,
        });
        for (id, value) in values.as_object().unwrap() {
            save.set(&format!("@pals/0/{id}"), &value.to_string())
                .unwrap();
        }
        save.run("@pals/0/passives/add", Some("Legend")).unwrap();
        save.run("@pals/0/skills/0/remove", None).unwrap();
        save.run("@pals/0/skills/add", Some("Acid Rain")).unwrap();

        let save = written(&save);
        let pal = get(&save, "@pals/0");
        for (id, value) in values.as_object().unwrap() {
            assert_eq!(pal[id], *value, "{id}");
        }
        assert_eq!(pal["passive-skills"], "Legend");
        for table in ["skills", "learnt"] {
            let skills = column(&save, &format!("@pals/0/{table}"), "skill");
            assert_eq!(list(&skills).last().unwrap(), "EPalWazaID::AcidRain");
        }
        let entry = save.table_rows("@pals", &[0]).unwrap().remove(0).path;
        let own = |name| format!("{entry}/value/RawData/SaveParameter/{name}");
        for name in &omitted[..3] {
            assert_eq!(save.row(&own(*name)).unwrap().type_name, number_type);
        }
        let filtered = save.get(&own("FilteredNickName")).ok();
        assert_eq!(filtered.as_deref(), is_filtered.then_some("\"Zoë ♥\""));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_players_edits_reach_the_guild_the_bag_and_their_own_file() {
    for (name, age) in [(OLD_WORLD, "old-"), (NEW_WORLD, "")] {
        let mut save = world(name);
        let mut values = vec![
            ("name".to_owned(), json!("Zoë")),
            ("items/PalSphere/count".into(), json!(500)),
            ("ancient-points".into(), json!(9)),
        ];
        for table in ["technology", "species", "{age}fast-travel", "{age}effigies"] {
            let table = table.replace("{age}", age);
            let done = column(&save, &format!("{HOST}/{table}"), "done");
            let row = list(&done).iter().position(|done| *done == false).unwrap();
            values.push((format!("{table}/{row}/done"), json!(true)));
        }
        for (id, value) in &values {
            save.set(&format!("{HOST}/{id}"), &value.to_string())
                .unwrap();
        }
        assert_eq!(save.save().unwrap().files.len(), 1);
        let save = written(&save);
        for (id, value) in &values {
            assert_eq!(get(&save, &format!("{HOST}/{id}")), *value, "{id}");
        }
        assert!(list(&get(&save, "@guilds/*/members/*/name")).contains(&json!("Zoë")));
        assert_sound(&save);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_chest_has_its_items_and_a_place_in_the_games_coordinates() {
    for (mut save, chest) in [
        (lone("level-localcc_plz"), "@chests/[kind=Wooden Chest]"),
        (world(NEW_WORLD), "@chests/[kind=PalFoodBox]"),
    ] {
        save.set(&format!("{chest}/items/0/count"), "77").unwrap();
        save.set("@guilds/0/name", r#""Les Zoë""#).unwrap();
        let save = written(&save);
        assert_eq!(get(&save, &format!("{chest}/items/0/count")), 77);
        assert_eq!(get(&save, "@guilds/0/name"), "Les Zoë");
        // A base's radius is about 8 on the map.
        let point = |row: &Value| ["x", "y"].map(|axis| row[axis].as_f64().unwrap());
        let [x, y] = point(&get(&save, chest));
        let is_near = |[base_x, base_y]: [f64; 2]| (x - base_x).hypot(y - base_y) < 8.0;
        assert!(list(&get(&save, "@bases")).iter().map(point).any(is_near));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_players_file_opens_alone_and_gets_the_records_that_it_lacks() {
    let file = |world| corpus(&format!("palworld/{world}/{}", player_files(world)[1]));
    let mut old = with_lens(file(OLD_WORLD));
    assert_sound(&old);
    old.set("@old-fast-travel/[name=Small Settlement]/done", "true")
        .unwrap();
    assert_eq!(counter(&written(&old), "Fast travel").0, 1);
    // Plateau of Beginnings is at about (240, -512) in the game, where y grows upwards.
    let [x, y] = old.layers()[0].features[0].points[0];
    assert!((x - 240.0).hypot(y - 512.0) < 100.0, "{x} {y}");

    let mut new = with_lens(file(NEW_WORLD));
    assert_sound(&new);
    let by_type = "/SaveData/RecordData/RelicObtainForInstanceFlagByType";
    let found = counter(&new, "Lifmunk effigies").0 + counter(&new, "Other effigies").0;
    assert_eq!(found, count(&new, &format!("{by_type}/*/Flags/*/key")));
    new.remove("/SaveData/RecordData").unwrap();
    new.set("@effigies/0/done", "true").unwrap();
    let new = written(&new);
    let flags = get(&new, "/SaveData/RecordData/RelicObtainForInstanceFlag");
    let entry = json!({ "Type": "EPalRelicType::CapturePower", "Flags": flags });
    assert_eq!(get(&new, by_type), json!([entry]));
}

#[test]
#[ignore = "needs the corpus"]
fn options_and_stored_pals_open_alone() {
    for (name, id, value) in [
        ("worldoption_plz", "@experience-rate", json!(2.5)),
        ("worldoption-new_plm", "@most-workers", json!(30)),
        ("levelmeta-world1_plm", "@world-name", json!("Zoë's")),
        ("globalpalstorage_plm", "@storage/0/iv-health", json!(3)),
    ] {
        let mut save = lone(name);
        assert_sound(&save);
        assert_eq!(save.sections().len(), 2, "{name}");
        save.set(id, &value.to_string()).unwrap();
        assert_eq!(get(&written(&save), id), value, "{name}");
    }
    assert_eq!(get(&lone("player-dps_plm"), "@storage"), json!([]));
}

#[test]
#[ignore = "needs the corpus"]
fn a_world_has_its_options_and_dimensional_storage_once_they_are_attached() {
    let mut save = world(NEW_WORLD);
    let storage = player_files(NEW_WORLD)[0].replace(".sav", "_dps.sav");
    // The world's own is empty, and global storage has the same entries.
    let file = corpus("unreal/ue5.1_palworld-globalpalstorage_plm.sav");
    save.attach_file(&storage, file).unwrap();
    let options = corpus("unreal/ue5.1_palworld-worldoption_plz.sav");
    save.attach_file("WorldOption.sav", options).unwrap();
    save.set("@dimensional/0/iv-health", "3").unwrap();
    save.set("@capture-rate", "2").unwrap();
    let save = written(&save);
    assert_eq!(get(&save, "@dimensional/0/iv-health"), 3);
    assert_eq!(get(&save, "@capture-rate"), 2.0);
}
