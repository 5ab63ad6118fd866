//! The path language: selectors, short names, wildcards and bit fields.

use savelens::{Code, Edit, Save};
use serde_json::json;

use crate::{
    generator::unreal::{Engine, list, string},
    support::*,
};

const E: Engine = Engine::Complete;
const MONEY: &str = "Money_12_9F3A456789ABCDEF0123456789ABCDEF";

fn json_save(text: impl ToString) -> Save {
    Save::open(text.to_string().into_bytes()).unwrap()
}

#[test]
fn a_selector_finds_the_first_element_with_the_value() {
    let mut save = open("unreal/ue5.sav");
    assert_eq!(get(&save, "/Player/Inventory/[Id=Rope]/Count"), 3);
    assert_eq!(
        get(&save, "/Player/Inventory/[rarity=common]/Id"),
        "Lantern"
    );
    assert_eq!(get(&save, "/Quests/[key=MendTheMill]/value"), 1);
    save.set("/Player/Inventory/[Id=Rope]/Count", "9").unwrap();
    assert_eq!(changed_paths(&save), ["/Player/Inventory/1/Count"]);
    save.remove("/Player/Inventory/[Id=Lantern]").unwrap();
    assert_eq!(get(&save, "/Player/Inventory/0/Id"), "Rope");
    let gone = save.get("/Player/Inventory/[Id=Lantern]/Count");
    refused(gone, Code::NotFound, "none of the 3 has the Id Lantern");
}

#[test]
fn a_selector_follows_the_edits_of_a_long_list() {
    let item = |id: usize| json!({ "item": { "id": format!("a/{id}") }, "count": id });
    let mut save = json_save(json!({ "bag": (0..100).map(item).collect::<Vec<_>>() }));
    let path = |id: usize| format!("/bag/[item.id=a~1{id}]");
    let count = |save: &Save, id| get(save, &format!("{}/count", path(id)));
    assert_eq!(count(&save, 70), 70);
    save.remove(&path(3)).unwrap();
    save.insert("/bag/10", Some(&item(500).to_string()))
        .unwrap();
    save.insert("/bag/-", Some(&item(600).to_string())).unwrap();
    save.set(&format!("{}/item/id", path(70)), r#""a/700""#)
        .unwrap();
    for id in [0, 4, 10, 11, 99, 500, 600] {
        assert_eq!(count(&save, id), id);
    }
    assert_eq!(count(&save, 700), 70);
    assert!(save.get(&path(70)).is_err() && save.get(&path(3)).is_err());
    while save.undo() {}
    assert_eq!(count(&save, 70), 70);
}

#[test]
fn a_child_with_that_very_name_wins() {
    let mut save = json_save(r#"{"a": {"*": 1, "b": 2, "[x=1]": 3, "$bit0": 4}, "c": ["x", "y"]}"#);
    assert_eq!(get(&save, "/a/*"), 1);
    assert_eq!(get(&save, "/a/[x=1]"), 3);
    assert_eq!(get(&save, "/a/$bit0"), 4);
    save.remove("/c/=Y").unwrap();
    save.apply(&[Edit::add("/*", "5")]).unwrap();
    assert_eq!(
        (get(&save, "/*"), get(&save, "/c")),
        (json!(5), json!(["x"]))
    );
}

#[test]
fn a_blueprint_name_needs_no_tail_but_an_add_takes_the_name_as_given() {
    for others in [0, 40] {
        let mut properties: Vec<_> = (0..others).map(|n| E.int(&format!("P{n}"), n)).collect();
        properties.push(E.int(MONEY, 7));
        let mut save = Save::open(E.save("Class", &properties)).unwrap();
        save.set("/money", "8").unwrap();
        assert_eq!(changed_paths(&save), [format!("/{MONEY}")]);
        let entry = r#"{"type": "IntProperty", "value": 1}"#;
        save.apply(&[Edit::add("/Money", entry)]).unwrap();
        assert_eq!(get(&save, "/Money"), 1);
        assert_eq!(get(&save, &format!("/{MONEY}")), 8);
    }
}

#[test]
fn the_way_into_an_entrys_value_may_be_left_out() {
    let chest = |key, kind| [string(key), list(&[E.str("Kind", kind), E.int("Size", 1)])].concat();
    let chests = [chest("a", "Wood"), chest("b", "Iron")];
    let map = E.keyed("Chests", "Map Str Struct:Chest", &chests);
    let mut save = Save::open(E.save("Class", &[map])).unwrap();
    assert_eq!(get(&save, "/Chests/*[Kind=Iron]/key"), json!(["b"]));
    save.remove("/Chests/0/Size").unwrap();
    assert_eq!(get(&save, "/Chests/a"), json!({ "Kind": "Wood" }));
    save.remove("/Chests/[Kind=Wood]").unwrap();
    assert_eq!(get(&save, "/Chests/*/Kind"), json!(["Iron"]));
}

#[test]
fn a_wildcard_reads_sets_tests_and_removes_each() {
    let mut save = open("unreal/ue5.sav");
    let (counts, common) = (
        "/Player/Inventory/*/Count",
        "/Player/Inventory/*[Rarity=Common]",
    );
    assert_eq!(get(&save, counts), json!([1, 3, 1, 12]));
    assert_eq!(save.get_as::<Vec<u8>>(counts).unwrap(), [1, 3, 1, 12]);
    refused(
        save.apply(&[Edit::test(counts, "1")]),
        Code::TestFailed,
        "/1/Count",
    );
    save.set(counts, "99").unwrap();
    save.apply(&[Edit::test(counts, "99")]).unwrap();
    save.remove(common).unwrap();
    assert_eq!(
        get(&save, "/Player/Inventory/*/Id"),
        json!(["SilverKey", "HealingHerb"])
    );
    assert_eq!(
        save.edits(),
        [Edit::replace(counts, 99.0), Edit::remove(common)]
    );

    assert_eq!(get(&save, common), json!([]));
    assert_eq!(
        save.remove(common).unwrap(),
        [format!("Nothing matches {common}.")]
    );
    refused(
        save.apply(&[Edit::test(common, "1")]),
        Code::TestFailed,
        "nothing",
    );
    refused(
        save.get("/Player/Inventory/*/Cuont"),
        Code::NotFound,
        "Count",
    );
    refused(
        save.duplicate("/Player/Inventory/*"),
        Code::NotFound,
        "many values",
    );
}

#[test]
fn a_wildcard_acts_on_each_row_of_a_games_table() {
    let mut save = open("tears-of-the-kingdom/progress.sav");
    let items = get(&save, "@materials/*/item");
    let (first, rows) = (items[0].as_str().unwrap(), items.as_array().unwrap().len());
    save.set("@materials/*/count", "9").unwrap();
    save.apply(&[Edit::test("@materials/*/count", "9")])
        .unwrap();
    assert_eq!(get(&save, "@materials/*/count"), json!(vec![9; rows]));
    save.run(&format!("@materials/*[item={first}]/remove"), None)
        .unwrap();
    assert_eq!(get(&save, "@materials/0/item"), items[1]);
    save.remove("@materials/*").unwrap();
    assert_eq!(get(&save, "@materials"), json!([]));
    assert_eq!(save.changes().len(), 3);
}

#[test]
fn a_wildcard_says_what_it_left_out() {
    let mut save = json_save(r#"{"bags": [[{"n": 1}, {}], [], [{"n": 2}]]}"#);
    let warnings = save.set("/bags/*/*/n", "5").unwrap();
    assert_eq!(warnings, ["/bags/0/1/n does not exist, and was left out."]);
    assert_eq!(save.steps()[0].warnings, warnings);
    assert_eq!(get(&save, "/bags/*/*/n"), json!([5, 5]));
    let test = Edit::test("/bags/*/*/n", "5");
    refused(save.apply(&[test]), Code::TestFailed, "/bags/0/1/n");
}

#[test]
fn bits_are_read_and_set_in_integers_and_across_lists() {
    let file = |flags: i32, words: [i32; 2]| {
        let words = E.array(
            "Words",
            "Int",
            words.map(|word| word.to_le_bytes().to_vec()),
        );
        E.save(
            "Class",
            &[E.int("Flags", flags), words, E.float("Real", 1.0)],
        )
    };
    let mut save = Save::open(file(0xA5, [0, 1])).unwrap();
    assert_eq!(get(&save, "/Flags/$bit5"), true);
    assert_eq!(get(&save, "/Flags/$bit6"), false);
    assert_eq!(get(&save, "/Flags/$bits4-7"), 0xA);
    assert_eq!(get(&save, "/Words/$bit32"), true);
    assert_eq!(get(&save, "/Words/$bits0-63"), (1u64 << 32).to_string());
    assert_eq!(save.row("/Words/$bit32").unwrap().path, "/Words/$bit32");

    save.set("/Flags/$bit31", "true").unwrap();
    save.set("/Flags/$bits4-7", "3").unwrap();
    save.set("/Words/$bits30-33", "11").unwrap();
    assert_eq!(
        save.to_bytes().unwrap(),
        file(i32::MIN | 0x35, [3 << 30, 2])
    );

    refused(
        save.set("/Flags/$bits4-7", "16"),
        Code::InvalidValue,
        "0 to 15",
    );
    refused(
        save.set("/Flags/$bit0", "1"),
        Code::InvalidValue,
        "true or false",
    );
    for path in [
        "/Flags/$bit32",
        "/Flags/$bits7-4",
        "/Flags/$bits0-4000000000",
    ] {
        refused(save.get(path), Code::NotFound, "0 to 31");
    }
    refused(save.get("/Real/$bit0"), Code::NotFound, "only integers");
    refused(
        save.remove("/Words/$bit0"),
        Code::Unsupported,
        "cannot be removed",
    );
}

#[test]
fn bits_of_bytes_start_in_the_first() {
    let mut save = open("unreal/ue5.sav");
    assert_eq!(get(&save, "/Explored/$bits8-15"), 15);
    save.set("/Explored/$bit24", "true").unwrap();
    assert_eq!(
        get(&reopen(&save), "/Explored"),
        json!([255, 15, 3, 1, 128, 1])
    );
    // The header's magic is a blob, "GVAS".
    assert_eq!(get(&save, "/$header/magic/$bits8-15"), b'V');
}

#[test]
fn any_shortest_spelling_of_a_float_is_that_float() {
    let file = |number| E.save("Class", &[E.float("X", number)]);
    let spellings = [
        ("160526.62", 160526.0 + 0.625),
        ("160526.63", 160526.0 + 0.625),
        ("3.4028234e38", f32::MAX),
        ("7.038531e-26", 7.038531e-26),
    ];
    for (text, float) in spellings {
        let mut save = Save::open(file(0.0)).unwrap();
        save.set("/X", text).unwrap();
        assert_eq!(save.to_bytes().unwrap(), file(float), "{text}");
        save.apply(&[Edit::test("/X", text)]).unwrap();
        refused(save.set("/X", "160526.626"), Code::InvalidValue, "nearest");
    }
}

#[test]
fn a_whole_number_in_text_has_bits() {
    let mut save = Save::open("<S><Flags>33</Flags></S>").unwrap();
    assert_eq!(get(&save, "/S/Flags/$bit5"), true);
    save.set("/S/Flags/$bit1", "true").unwrap();
    assert_eq!(save.to_bytes().unwrap(), b"<S><Flags>35</Flags></S>");
}

#[test]
fn a_selector_takes_a_float_as_get_spells_it() {
    let save = Save::open(r#"[{"n":1,"v":"1"},{"n":2.0,"v":"1.0"}]"#).unwrap();
    assert_eq!(get(&save, "/[n=2.0]/v"), "1.0");
    assert_eq!(get(&save, "/[v=1.0]/n"), 2.0);
}

#[test]
fn a_key_may_lack_the_name_of_its_enum() {
    let mut save = open("unreal/ue5.sav");
    save.insert("/Quests/EJob::Monk", Some("7")).unwrap();
    assert_eq!(get(&save, "/Quests/=Monk"), 7);
    save.remove("/Quests/Monk").unwrap();
    assert_eq!(changed_paths(&save), [""; 0]);
}
