use savelens::{Code, Options, Save};
use serde_json::{Value, json};

use crate::{
    generator::{gamedata, nintendo, utf16},
    join,
    support::*,
};

const PROGRESS: &str = "tears-of-the-kingdom/progress.sav";
const SHRINE: &str = "/DungeonState.Dungeon000";

fn counter(save: &Save, label: &str) -> Option<(usize, usize)> {
    save.overview()
        .counters
        .iter()
        .find(|counter| counter.label == label)
        .map(|counter| (counter.done, counter.missing.len()))
}

fn assert_value(save: &Save, name: &str, expected: &Value) {
    let path = format!(
        "/{}",
        name.trim_start_matches("IntArray ")
            .split([' ', '['])
            .next()
            .unwrap()
    );
    let mut found = get(save, &path);
    if name.ends_with(" length") {
        return assert_eq!(found.as_array().unwrap().len(), *expected);
    }
    if let Some(sum) = expected.get("sha256") {
        return assert_eq!(sha256(&save.bytes(&path).unwrap()), *sum);
    }
    if let Some(length) = expected.get("length") {
        let items = found.as_array().unwrap();
        let set: Vec<_> = (0..items.len())
            .filter(|&index| items[index] == true)
            .collect();
        assert_eq!(items.len(), *length);
        return assert_like(
            &expected
                .get("first")
                .map_or(json!(set), |_| items[0].clone()),
            expected.get("first").unwrap_or(&expected["true_indexes"]),
            name,
        );
    }
    if name.ends_with("[0..3]") {
        found.as_array_mut().unwrap().truncate(3);
    }
    // An enum value that no list names shows as its hash.
    let hashed = expected
        .as_str()
        .map(|text| json!(format!("0x{:08x}", gamedata::hash(text))));
    assert_like(
        &found,
        hashed
            .as_ref()
            .filter(|hashed| **hashed == found)
            .unwrap_or(expected),
        name,
    );
}

#[test]
fn the_corpus_matches_its_expected_values() {
    for (mut save, expected) in expectations("totk") {
        expected["values"]
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(name, value)| assert_value(&save, name, value));
        let rows = save.children("", 1, usize::MAX).unwrap();
        for (ty, count) in expected["entries_per_type"].as_object().unwrap() {
            assert_eq!(
                rows.iter().filter(|row| row.type_name == *ty).count(),
                *count
            );
        }
        let Some(counts) = expected.get("counts") else {
            continue;
        };
        assert_eq!(
            [
                counter(&save, "Shrines").unwrap().0,
                counter(&save, "Lightroots").unwrap().0
            ],
            ["DungeonState.*==Clear", "ArrivalPointState.*==Open"]
                .map(|key| counts[key].as_u64().unwrap() as usize)
        );
        assert_eq!(
            [counter(&save, "Shrines"), counter(&save, "Lightroots")]
                .map(|count| count.map(|(done, missing)| done + missing)),
            [Some(152), Some(120)]
        );
        assert_eq!(save.row("/Game").unwrap().count, expected["keys"]["count"]);
        save.attach(&corpus("totk/names.txt")).unwrap();
        let (named, total) = save.info().named.unwrap();
        assert!(named == expected["named_entries"] && 100 * named >= 99 * total);
        assert_eq!(
            counter(&save, "Hidden koroks").unwrap().0,
            counts["IsAppearKorok.*==true"]
        );
        let used = save
            .overview()
            .tables
            .into_iter()
            .filter(|table| table.count > 0);
        used.for_each(|table| drop(save.run(&format!("{}/0/remove", table.id), None).unwrap()));
        assert_eq!(save.to_bytes().unwrap().len(), expected["size"]);
    }
}

#[test]
fn all_33_types_are_read_and_written() {
    let mut save = open("gamedata/every-type.sav");
    assert_eq!(save.info().game, None);
    let singles = json!([true, -2, 1.5, "0xb6eede09", {"x": 1.0, "y": 2.0}, {"x": 1.0, "y": 2.0, "z": 3.0}, "né", "né", "né", "AQIDBA==", 4294967295u32, "-9223372036854775808", "18446744073709551615", "né", "né", "né"]);
    let others = json!([false, 7, 2.5, "0x00000001", {"x": 0.5, "y": 2.0}, {"x": 0.5, "y": 2.0, "z": 3.0}, "a", "b", "c", "AQIDBAUGBwg=", 1, "-1", "1", "名", "d", "e"]);
    let paths = |index: usize| [format!("/T{}", 2 * index), format!("/T{}/0", 2 * index + 1)];
    for (index, path) in (0..16).flat_map(|index| paths(index).map(|path| (index, path))) {
        assert_eq!(get(&save, &path), singles[index], "{path}");
        save.set(&path, &others[index].to_string()).unwrap();
    }
    save.insert("/T32/-", Some("\"2\"")).unwrap();
    let again = reopen(&save);
    (0..16).for_each(|index| {
        assert_eq!(
            paths(index).map(|path| get(&again, &path)),
            [others[index].clone(), others[index].clone()]
        )
    });
    assert_eq!(
        [get(&again, "/T32"), get(&again, "/T1/32")],
        [json!(["2", "5"]), json!(true)]
    );
    assert_eq!(again.original().len(), save.original().len());

    refused(
        save.set("/T12", &format!("\"{}\"", "x".repeat(16))),
        Code::InvalidValue,
        "at most 15 bytes",
    );
    refused(
        save.set_bytes("/T18", &[1]),
        Code::InvalidValue,
        "multiple of 4",
    );
    refused(
        save.remove("/T3/0"),
        Code::Unsupported,
        "nothing can be added",
    );
    refused(
        save.insert("/T32/-", Some("\"0\"")),
        Code::InvalidValue,
        "cannot be 0",
    );
    refused(
        save.set_bytes("/T18", &[0; 400]),
        Code::InvalidValue,
        "fixed size",
    );
}

#[test]
fn fields_are_in_players_units_and_leftovers_stay() {
    let mut save = open(PROGRESS);
    assert_eq!(
        json!(
            [
                "@rupees",
                "@hearts",
                "@life",
                "@stamina",
                "@battery",
                "@y",
                "@height",
                "@horses/0/bond"
            ]
            .map(|id| get(&save, id))
        ),
        json!([1337, 7, 5.5, 1.4, 6, -420, 25, 70])
    );
    assert_eq!(get(&save, "/0xa77921d7"), 1337);
    [("@hearts", "20"), ("@stamina", "2.2"), ("@y", "100.1")]
        .into_iter()
        .for_each(|(id, value)| assert!(save.set(id, value).unwrap().is_empty()));
    assert!(save.set("@rupees", "1000000").unwrap()[0].contains("999999"));
    refused(
        save.set("@hearts", "3.1"),
        Code::InvalidValue,
        "whole number",
    );
    let again = reopen(&save);
    assert_eq!(
        json!(
            ["MaxLife", "Life", "MaxStamina", "SavePos/z"]
                .map(|name| get(&again, &format!("/PlayerStatus.{name}")))
        ),
        json!([80, 80, 2200.0, -100.1])
    );
    let has = |text: &[u8]| {
        again
            .original()
            .windows(text.len())
            .any(|window| window == text)
    };
    assert!(has(b"MainField\0ld text") && has(b"old leftover keys"));
}

#[test]
fn items_keep_their_parallel_arrays_and_flags_in_step() {
    let mut save = open(PROGRESS);
    save.run("@weapons/0/remove", None).unwrap();
    save.run("@meals/0/remove", None).unwrap();
    save.run("@materials/add", Some("Item_Fruit_B")).unwrap();
    assert!(save.run("@materials/add", Some("Item_Typo")).unwrap()[0].contains("spelling"));
    refused(
        save.run("@materials/add", Some("Item_More")),
        Code::InvalidValue,
        "slots are in use",
    );
    let again = reopen(&save);
    let checks = [
        (
            "/Pouch.Weapon.Content.Life",
            json!([31, 45, -1, -1, -1, -1, -1, -1]),
        ),
        ("/Pouch.Weapon.Content.Name/0", json!("Weapon_Spear_002")),
        ("/Pouch.Weapon.EquipIndex/0", json!(1)),
        ("/IsGet.Weapon_Sword_001", json!(false)),
        ("/Pouch.Food.Content.MaterialName/0", json!("Item_Ore_A")),
        ("/Pouch.Food.Content.MaterialName/5", json!("")),
        ("@materials/2", json!({"item": "Item_Fruit_B", "count": 1})),
        ("/IsGet.Item_Fruit_B", json!(true)),
        ("/IsGetAnyway.Item_Fruit_B", json!(true)),
    ];
    checks
        .into_iter()
        .for_each(|(path, value)| assert_eq!(get(&again, path), value, "{path}"));
    assert_eq!(save.changes().len(), 4);
}

#[test]
fn names_are_derived_hashed_or_read_from_any_list() {
    let save = open(PROGRESS);
    assert_eq!(
        save.row("/IsGet.Item_Ore_A").unwrap().name,
        "IsGet.Item_Ore_A"
    );
    let found = save
        .search("Sample.SecretDoorOpen")
        .advance(9)
        .unwrap()
        .rows;
    assert!(found.len() == 1 && found[0].name.starts_with("0x"));
    assert_eq!(
        (counter(&save, "Shrines"), counter(&save, "Hidden koroks")),
        (Some((7, 5)), None)
    );

    let list = gamedata::name_list();
    let rows = |form: fn(&str) -> String| list.lines().map(form).collect::<String>();
    let lists = [
        list.clone().into_bytes(),
        utf16(&format!("\u{FEFF}{}", list.replace('\n', "\r\n"))),
        join![
            "\u{FEFF}hash;type;name\n",
            rows(|name| format!("0;Bool;{name}\n"))
        ],
        rows(|name| format!("\"a, b\",\"{name}\"\r")).into(),
        join![[0xE9, b'\n'], rows(|name| format!("1\t {name} \n"))],
    ];
    for list in lists {
        let mut save = open(PROGRESS);
        refused(Save::open(&list[..]), Code::Companion, "list of names");
        save.attach(&list).unwrap();
        assert_eq!(counter(&save, "Hidden koroks"), Some((1, 2)));
    }
    refused(
        open(PROGRESS).attach(b"Unrelated.Name\n"),
        Code::InvalidValue,
        "no name in this list",
    );
}

#[test]
fn a_game_data_list_describes_and_resets_flags() {
    let (packed, pack) = nintendo::compressed_list();
    for files in [
        vec![nintendo::game_data_list(false)],
        vec![nintendo::game_data_list(true)],
        vec![pack.clone(), packed.clone()],
    ] {
        let mut save = open(PROGRESS);
        files
            .iter()
            .for_each(|file| drop(save.attach(file).unwrap()));
        let facts = |save: &Save, path| json!(save.details(path).unwrap().facts);
        assert_eq!(
            facts(&save, "/Sample.SecretDoorOpen"),
            json!([
                ["Resets", "at midnight; with a Blood Moon"],
                ["Saved in", "progress.sav"]
            ])
        );
        assert_eq!(
            facts(&save, "/Game/0")[2],
            json!(["No-revival grid square", "F5"])
        );
        assert_eq!(save.details(SHRINE).unwrap().choices.len(), 6);
        refused(save.set(SHRINE, "\"Claer\""), Code::InvalidValue, "Sealed");
        refused(
            save.set_bytes("/AutoBuilder.Draft.Content.CombinedActorInfo/0", &[0; 20]),
            Code::InvalidValue,
            "at most 16",
        );
        let defaults = [
            (SHRINE, json!("Hidden")),
            ("@rupees", json!(0)),
            ("/Pouch.Weapon.ValidNum", json!([8, 8])),
            ("/PlayerStatus.SavePos/y", json!(0.1)),
        ];
        for (path, default) in defaults {
            save.reset(path).unwrap();
            assert_eq!(get(&reopen(&save), path), default);
        }
    }
    let mut save = open(PROGRESS);
    refused(save.attach(&packed), Code::NeedsCompanion, "ZsDic.pack.zs");
    assert!(save.attach(&pack).unwrap().message.contains("7 flags"));
}

#[test]
fn a_byml_file_alone_is_read_only_and_exports() {
    let mut options = Options::default();
    options.companions.push(fixture("companions/ZsDic.pack.zs"));
    for mut save in [
        open("companions/GameDataList.byml"),
        Save::open_with(fixture("companions/GameDataList.byml.zs"), &options).unwrap(),
    ] {
        let document: Value = serde_json::from_str(&save.to_json().unwrap()).unwrap();
        assert_eq!(document["root"]["Data"]["Bool64bitKey"][0]["Hash"], "100");
        refused(
            save.set("/Data/Int/0/DefaultValue", "1"),
            Code::ReadOnly,
            "BYML",
        );
    }
}

#[test]
fn the_small_files_show_their_picture_and_path() {
    let caption = open("tears-of-the-kingdom/caption.sav");
    assert_eq!(
        [get(&caption, "@date"), get(&caption, "@place")],
        ["2025-12-14 18:30:05", "SampleHill"]
    );
    assert!(
        caption
            .bytes(&caption.overview().pictures[0].path)
            .unwrap()
            .starts_with(&[0xFF, 0xD8])
    );
    let layers = open("tears-of-the-kingdom/footprint.sav").layers();
    assert_eq!(
        layers
            .iter()
            .map(|layer| layer.features.iter().map(|walk| walk.points.len()).sum())
            .collect::<Vec<usize>>(),
        [400, 200, 200]
    );
    assert!(
        layers[1].features[0].points[0][0] < -300.0 && layers[1].features[0].points[0][1] > 200.0
    );
}
