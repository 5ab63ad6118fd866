//! What every game gets from the model, and what a save of no game gets.

use savelens::{Code, Edit, Readout, Save, Sort, TableQuery, TextFormat};
use serde_json::json;

use crate::support::*;

const WORLD: &str = "manor-lords/saveGame_0.sav";
const COMMUNITY: &str = "state-of-decay-2/full/SaveGame_Vanilla_0.sav";
const INVENTORY: &str = "/Player/Inventory";
const SLOT: &str = "tears-of-the-kingdom/slot_00/progress.sav";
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

fn titles(save: &Save, table: &str, query: &TableQuery) -> Vec<String> {
    let order = save.table_order(table, query).unwrap();
    let indexes: Vec<_> = order.into_iter().map(|index| index as usize).collect();
    let rows = save.table_rows(table, &indexes).unwrap();
    rows.into_iter().map(|row| row.title).collect()
}

/// The Unreal fixture, with these things in its inventory.
fn with_inventory(things: &[(&str, i32)]) -> Save {
    let mut save = open("unreal/ue5.sav");
    let things: Vec<_> = things
        .iter()
        .map(|(id, count)| json!({"Id": id, "Count": count, "Rarity": "Common"}))
        .collect();
    save.set(INVENTORY, &json!(things).to_string()).unwrap();
    reopen(&save)
}

#[test]
fn a_table_is_filtered_sorted_and_paged() {
    let save = with_inventory(&[("Slot 10", 9), ("Épée", 100), ("slot 9", 20), ("AK47", 9)]);
    let sorted = |column: Option<&str>, descending| {
        let column = column.map(String::from);
        let sort = Some(Sort { column, descending });
        titles(
            &save,
            INVENTORY,
            &TableQuery {
                sort,
                ..TableQuery::default()
            },
        )
    };
    assert_eq!(sorted(None, false), ["AK47", "Épée", "slot 9", "Slot 10"]);
    assert_eq!(
        sorted(Some("Count"), true),
        ["Épée", "slot 9", "Slot 10", "AK47"]
    );
    let filtered = |filter: &str, among| {
        let query = TableQuery {
            filter: Some(filter.into()),
            among,
            sort: None,
        };
        titles(&save, INVENTORY, &query)
    };
    assert_eq!(filtered("epee", None), ["Épée"]);
    assert_eq!(filtered("ak-47", None), ["AK47"]);
    assert_eq!(filtered("slot", Some(vec![1, 2, 99])), ["slot 9"]);
    assert_eq!(save.table_rows(INVENTORY, &[3, 99]).unwrap().len(), 1);
}

#[test]
fn the_marks_of_some_rows_are_those_of_the_whole_table() {
    let mut save = with_inventory(&[("A", 1), ("B", 2), ("C", 3), ("D", 4), ("E", 5)]);
    save.remove("/Player/Inventory/3").unwrap();
    save.remove("/Player/Inventory/0").unwrap();
    save.set("/Player/Inventory/1/Count", "7").unwrap();
    assert_eq!(
        save.changed(INVENTORY).unwrap(),
        ["/Player/Inventory/1/Count"]
    );
    assert!(save.changed_in_rows(INVENTORY, &[0, 2]).unwrap().is_empty());
    assert_eq!(
        save.changed_in_rows(INVENTORY, &[1]).unwrap(),
        ["/Player/Inventory/1/Count"]
    );
}

#[test]
fn a_selector_finds_a_row_by_a_value_or_a_name() {
    let save = open(PROGRESS);
    let row = &save.table("@materials").unwrap()[1];
    let count = get(&save, "@materials/1/count");
    for step in [
        format!("[name={}]", row.title.to_uppercase()),
        format!("[item={}]", row.cells[0].value),
        format!("[item={}]", row.title),
    ] {
        assert_eq!(get(&save, &format!("@materials/{step}/count")), count);
    }
    refused(
        save.get("@materials/[name=Nothing]/count"),
        Code::NotFound,
        "no such row",
    );
}

fn set_in_every_row(save: &Save, table: &str, column: &str, value: &str) -> Vec<Edit> {
    let rows = 0..save.table_head(table).unwrap().count;
    let edit =
        |row| json!({"op": "replace", "path": format!("{table}/{row}/{column}"), "value": value});
    Edit::parse_list(
        json!(rows.map(edit).collect::<Vec<_>>())
            .to_string()
            .as_bytes(),
    )
    .unwrap()
}

#[test]
fn a_bulk_set_does_the_rows_that_it_can_and_names_the_others() {
    let mut save = open(SLOT);
    save.run("@armour/add", Some("Majora's Mask")).unwrap();
    let edits = set_in_every_row(&save, "@armour", "dye", "Red");
    let warnings = save.apply_each("Set Dye", &edits).unwrap();
    let dyes = column(&save, "@armour", "dye");
    let dyed = dyes
        .as_array()
        .unwrap()
        .iter()
        .filter(|dye| *dye == "Red")
        .count();
    assert!(0 < dyed && dyed < edits.len());
    assert_eq!(
        save.steps()[1].label,
        format!("Set Dye: {dyed} of {} rows", edits.len())
    );
    let left = warnings.last().unwrap();
    assert!(
        left.starts_with("Left unchanged") && left.contains("Majora's Mask"),
        "{left}"
    );

    let mut replayed = open(SLOT);
    replayed.apply(&save.edits()).unwrap();
    assert_eq!(replayed.to_bytes().unwrap(), save.to_bytes().unwrap());
}

#[test]
fn a_bulk_set_counts_only_the_rows_that_keep_the_value() {
    let mut save = open(COMMUNITY);
    let edits = set_in_every_row(&save, "@survivors", "standing", "Leader");
    let warnings = save.apply_each("Set Standing", &edits).unwrap();
    assert_eq!(
        save.steps()[0].label,
        format!("Set Standing: 1 of {} rows", edits.len())
    );
    assert!(
        warnings
            .last()
            .unwrap()
            .contains("take the value away again")
    );

    let blanks = set_in_every_row(&save, "@survivors", "first-name", " ");
    refused(
        save.apply_each("Set First name", &blanks),
        Code::InvalidValue,
        "cannot be empty",
    );
    assert_eq!(save.steps().len(), 1);
}

#[test]
fn many_paths_are_read_at_once_and_a_bad_one_spoils_no_other() {
    let save = open(SLOT);
    let paths = [
        "@rupees",
        "@shrines/1/done",
        "@nothing",
        "no path",
        "@shrines/2/done",
        "/PlayerStatus.CurrentRupee",
    ];
    let Readout {
        columns, values, ..
    } = save.read_many(&paths);
    let json: Vec<_> = values
        .iter()
        .map(|value| Some(value.as_ref()?.json.clone()))
        .collect();
    assert_eq!(json, paths.map(|path| save.get(path).ok()));
    let ids: Vec<_> = columns.iter().map(|column| &*column.id).collect();
    assert_eq!(ids, ["rupees", "done"]);
    let shrine = values[1].as_ref().unwrap();
    assert_eq!(shrine.done, get(&save, paths[1]) == true);
    assert_eq!(shrine.row.as_deref(), Some("@shrines/1"));
    assert_eq!(shrine.section.as_deref(), Some("progress"));
}

#[test]
fn an_exported_checklist_has_a_mark_for_each_row_and_none_of_the_progress() {
    let mut save = open(SLOT);
    let html = save
        .export_table("@shrines", TextFormat::ChecklistHtml)
        .unwrap();
    let marks = html.split("data-savelens-done=\"").skip(1);
    let marks: Vec<_> = marks.map(|rest| rest.split('"').next().unwrap()).collect();
    assert_eq!(marks.len(), save.table_head("@shrines").unwrap().count);
    for (index, value) in save.read_many(&marks).values.into_iter().enumerate() {
        assert!(
            marks[index].starts_with("@shrines/Dungeon"),
            "{}",
            marks[index]
        );
        assert_eq!(value.unwrap().row, Some(format!("@shrines/{index}")));
    }
    save.run("@shrines/complete", None).unwrap();
    assert_eq!(
        save.export_table("@shrines", TextFormat::ChecklistHtml)
            .unwrap(),
        html
    );
    let count = save.read_many(&["@shrines"]).values.remove(0).unwrap();
    assert_eq!(
        count.cell.unwrap().value,
        format!("{0} of {0}", marks.len()).into()
    );

    let wikitext = save
        .export_table("@shrines", TextFormat::ChecklistWikitext)
        .unwrap();
    assert!(wikitext.contains(&format!("\n|- data-savelens-done=\"{}\"\n| ", marks[0])));
    refused(
        save.export_table("@materials", TextFormat::ChecklistHtml),
        Code::Unsupported,
        "not a checklist",
    );
}

#[test]
fn a_filter_looks_in_the_whole_of_a_shortened_list() {
    let mut save = open("icarus/account/Riverside.json");
    for item in ["Charcoal", "Sulfur", "Leather"] {
        save.run("@storage/Small Wood Crate/items/add", Some(item))
            .unwrap();
    }
    let shown = save.get("@storage/Small Wood Crate/contents").unwrap();
    assert!(!shown.contains("Leather"), "{shown}");
    let query = TableQuery {
        filter: Some("leather".into()),
        ..TableQuery::default()
    };
    assert!(titles(&save, "@storage", &query).contains(&"Small Wood Crate".into()));
}
