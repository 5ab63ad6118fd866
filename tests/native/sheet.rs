//! What every game gets from the model, and what a save of no game gets.

use savelens::{Code, Save, TextFormat};

use crate::support::*;

const WORLD: &str = "manor-lords/saveGame_0.sav";
const PROGRESS: &str = "tears-of-the-kingdom/progress.sav";

#[test]
fn a_save_of_no_game_has_fields_and_tables_under_its_pointers() {
    let mut save = open("unreal/ue5.sav");
    let values = save.section(&save.sections()[0].id).unwrap();
    let gold = values
        .fields
        .iter()
        .find(|field| field.column.label == "Gold")
        .unwrap();
    assert_eq!((&*gold.group, &*gold.column.id), ("Player", "/Player/Gold"));
    let tables: Vec<_> = values.tables.iter().map(|table| &*table.id).collect();
    assert_eq!(tables, ["/Player/Inventory", "/Quests"]);
    assert_eq!(save.table("/Quests").unwrap()[1].title, "MendTheMill");
    assert_eq!(
        save.row_details("/Player/Inventory/1").unwrap().title,
        "Rope"
    );

    save.set("/Player/Inventory/1/Count", "7").unwrap();
    save.remove("/Player/Inventory/0").unwrap();
    assert_eq!(
        save.changed("/Player/Inventory").unwrap(),
        ["/Player/Inventory/0/Count"]
    );
    assert!(save.fields().is_empty());
    refused(
        save.table("/VisitedPlaces"),
        Code::Unsupported,
        "list of structs",
    );
}

#[test]
fn a_very_large_list_is_a_table_too_and_each_row_has_its_own_values() {
    let mut save = open("unreal/ue5.sav");
    let long = format!("\"{}\"", "x".repeat(17 << 20));
    save.set("/Player/Inventory/0/Id", &long).unwrap();
    let save = Save::open(save.to_bytes().unwrap()).unwrap();
    let values = save.section(&save.sections()[0].id).unwrap();
    assert_eq!(values.tables[0].id, "/Player/Inventory");
    for (index, row) in save.table("/Player/Inventory").unwrap().iter().enumerate() {
        let count = format!("/Player/Inventory/{index}/Count");
        assert_eq!(row.cells[1].path, Some(count));
    }
}

#[test]
fn a_changed_cell_is_marked_wherever_its_row_has_moved() {
    let mut save = open(PROGRESS);
    assert!(save.changed("@materials").unwrap().is_empty());
    save.set("@materials/1/count", "77").unwrap();
    save.remove("@materials/0").unwrap();
    save.set("@rupees", "5").unwrap();
    assert_eq!(save.changed("@materials").unwrap(), ["@materials/0/count"]);
    assert_eq!(
        save.changed("@materials/0").unwrap(),
        ["@materials/0/count"]
    );
    assert_eq!(save.changed(&save.sections()[0].id).unwrap(), ["@rupees"]);
}

#[test]
fn a_step_says_what_it_did() {
    let mut save = open(WORLD);
    save.set("@treasury", "9000").unwrap();
    assert_eq!(save.steps()[0].reports, ["Treasury: 1250 → 9000"]);
}

#[test]
fn an_unknown_id_says_what_there_is() {
    let save = open(WORLD);
    refused(save.get("@tresury"), Code::NotFound, "@treasury");
    refused(
        save.get("@regions/99/name"),
        Code::NotFound,
        "no such row among",
    );
    refused(
        save.get("@regions/0/nmae"),
        Code::NotFound,
        "@regions/0/name",
    );
}

#[test]
fn exported_text_stays_text() {
    let mut save = open("unreal/ue5.sav");
    save.set("/Player/Inventory/0/Id", r#""=A1|<b>{{x}}""#)
        .unwrap();
    let line = |format, index| {
        let text = save.export_table("/Player/Inventory", format).unwrap();
        text.lines().nth(index).unwrap().to_owned()
    };
    assert_eq!(line(TextFormat::Csv, 0), "Id,Count,Rarity");
    assert!(line(TextFormat::Csv, 1).starts_with("'=A1|<b>{{x}},1,"));
    assert!(line(TextFormat::Markdown, 2).starts_with(r"| =A1\|&lt;b&gt;{{x}} | 1 |"));
    assert!(line(TextFormat::Wikitext, 3).starts_with("| &#61;A1&#124;&#60;b&#62;&#123;&#123;x"));
    assert!(!save.report().unwrap().contains("<b>"));
}

#[test]
fn a_report_names_the_game_and_its_values() {
    let report = open(WORLD).report().unwrap();
    assert!(
        report.starts_with("# Manor Lords") && report.contains("Treasury | 1250 |"),
        "{report}"
    );
}

#[test]
fn a_descriptor_follows_its_world_into_another_slot_only() {
    let mut save = open(WORLD);
    save.attach(&fixture("manor-lords/saveGame_0_descr.sav"))
        .unwrap();
    let slot = |name| {
        get(
            &Save::open(save.save_as(name).unwrap().partner.unwrap()).unwrap(),
            "@slot",
        )
    };
    assert_eq!(slot("saveGame_7.sav"), "saveGame_7");
    assert_eq!(slot("a copy.sav"), "saveGame_0");
}
