mod editing;

use savelens::{Code, Save};
use serde_json::{Value, json};

use crate::{generator::unreal::Engine, support::*};

/// This one lacks most of the game's fields.
const WORLD: &str = "manor-lords/saveGame_0.sav";
const FULL: &str = "manor-lords/full/saveGame_0.sav";
const DESCRIPTOR: &str = "manor-lords/saveGame_0_descr.sav";

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_worlds_match_their_expected_values() {
    for Listed { name, .. } in manifest("manor-lords/")
        .into_iter()
        .filter(|listed| !listed.name.contains("descr"))
    {
        let expected: Value = serde_json::from_slice(&corpus("manor-lords/expected.json")).unwrap();
        let (save, counts) = (Save::open(corpus(&name)).unwrap(), &expected["counts"]);
        assert_eq!(
            json!([get(&save, "@treasury"), get(&save, "@influence")]),
            json!([
                expected["player"]["treasury"],
                expected["player"]["influence"]
            ])
        );
        for (row, region) in save
            .table("@regions")
            .unwrap()
            .iter()
            .zip(expected["regions"].as_array().unwrap())
        {
            let owner = region["owner"]
                .as_u64()
                .map(|lord| format!("/savedLords/{lord}"));
            assert_eq!(
                (
                    json!(row.cells[0].value),
                    &row.cells[1].path,
                    json!(row.cells[2].value)
                ),
                (region["name"].clone(), &owner, region["wealth"].clone())
            );
        }
        for table in ["buildings", "units", "nodes", "deposits"] {
            assert_eq!(
                save.table(&format!("@{table}")).unwrap().len(),
                counts[table]
            );
        }
        assert_eq!(
            column(&save, "@nodes", "rich")
                .as_array()
                .unwrap()
                .iter()
                .filter(|rich| **rich == true)
                .count(),
            counts["rich_nodes"]
        );
        let layers = save.layers();
        let drawn = |label: &str| {
            layers
                .iter()
                .find(|layer| layer.label == label)
                .unwrap()
                .features
                .len()
        };
        let found = [
            drawn("Roads") + drawn("Region borders"),
            drawn("Region borders"),
            drawn("Water veins"),
        ];
        assert_eq!(
            json!(found),
            json!([
                counts["roads"],
                counts["border_roads"],
                counts["water_veins"]
            ])
        );
        assert_eq!(
            layers
                .iter()
                .filter(|layer| layer
                    .raster
                    .as_ref()
                    .is_some_and(|raster| raster.side >= 1000))
                .count(),
            8
        );
    }
}

#[test]
fn fields_are_the_human_players_and_are_inserted_if_absent() {
    let mut save = open(WORLD);
    assert_eq!(
        json!(["@treasury", "@favour", "@day", "@regions/4/owner"].map(|id| get(&save, id))),
        json!([1250, 0, 142, "The player (you)"])
    );
    assert!(save.set("@treasury", "-5").unwrap()[0].contains("usually"));
    save.set("@favour", "3").unwrap();
    save.set("@nodes/1/rich", "true").unwrap();
    let node = "/savedResourceNodes/1";
    assert_eq!(
        changed_paths(&save),
        [
            "/savedLords/1/treasury",
            "/savedLords/1/favour",
            &format!("{node}/savedResources/0/bRichDeposit"),
            &format!("{node}/bRichNode")
        ]
    );
    assert_eq!(save.changes().len(), 3);
    assert_eq!(get(&save, "@goods/0/good"), "planks");
}

#[test]
fn the_descriptor_follows_the_payloads_length() {
    let mut save = open(WORLD);
    save.set("@treasury", "1").unwrap();
    assert!(save.save().unwrap().warnings.is_empty());
    save.set("@regions/0/name", "\"Altdorf an der Brücke\"")
        .unwrap();
    assert!(
        save.save().unwrap().lacks_partner
            && save.save().unwrap().warnings[0].contains("descriptor")
    );

    assert!(
        save.attach(&crate::generator::manor_lords::descriptor(5))
            .unwrap()
            .warning
            .unwrap()
            .contains("another slot")
    );
    assert_eq!(save.attach(&fixture(DESCRIPTOR)).unwrap().warning, None);
    let saved = save.save().unwrap();
    assert_eq!(
        saved.partner.unwrap(),
        crate::generator::manor_lords::descriptor(savelens::unpack(saved.bytes).unwrap().len())
    );
}

#[test]
fn a_world_with_nothing_in_it_still_opens() {
    let save = Save::open(Engine::Classic.save(
        "/Script/ManorLords.mlsavegame",
        &[Engine::Classic.str("savedLords", "not a list")],
    ))
    .unwrap();
    assert_eq!(
        (save.info().game, save.layers().len(), save.fields().len()),
        (Some("manor-lords"), 0, 3)
    );
}
