//! Naming flags.

use savelens::{Code, Save};

use super::*;
use crate::{
    generator::{gamedata, utf16},
    join,
};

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
fn over_a_third_of_real_flags_are_named_with_no_list_and_none_falsely() {
    for save in ["v100-early", "v110-late"].into_iter().filter_map(real) {
        let list = String::from_utf8(corpus("totk/names.txt")).unwrap();
        let known: std::collections::HashSet<&str> = list.lines().collect();
        let (named, total) = save.info().named.unwrap();
        assert!(100 * named >= 35 * total, "{named} of {total}");
        for row in save.children("", 1, usize::MAX).unwrap() {
            assert!(
                row.name.starts_with("0x") || known.contains(&*row.name),
                "{}",
                row.name
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn no_table_of_a_real_save_shows_a_hash() {
    let save = real("autobuilds").unwrap();
    for field in save.fields() {
        assert!(
            !field.cell.value.to_string().starts_with("0x"),
            "{}",
            field.column.id
        );
    }
}
