//! What is left to find, the map, and the game's own markers.

use savelens::{Code, Save};
use serde_json::json;

use super::*;

#[test]
#[ignore = "needs the corpus"]
fn every_kind_is_counted_with_no_name_list() {
    let save = real("v110-mid").unwrap();
    for (label, done, total) in [
        ("Shrines", 123, 152),
        ("Lightroots", 55, 120),
        ("Towers", 15, 15),
        ("Hidden koroks", 373, 800),
        ("Korok friends", 24, 100),
        ("Bubbulfrogs", 107, 147),
        ("Sage's Wills", 6, 20),
        ("Addison's signs", 34, 81),
        ("Old maps", 9, 31),
        ("Schema stones", 7, 12),
        ("Yiga schematics", 7, 34),
        ("Locations", 241, 362),
        ("Cave entrances", 165, 197),
        ("Wells", 49, 58),
        ("Chasms", 20, 36),
        ("Hinoxes", 24, 69),
        ("Taluses", 31, 87),
        ("Moldugas", 3, 4),
        ("Flux Constructs", 9, 35),
        ("Froxes", 5, 40),
        ("Gleeoks", 4, 14),
        ("Boss rematches", 2, 12),
        ("Bosses", 78, 261),
    ] {
        assert_eq!(counter(&save, label), Some((done, total - done)), "{label}");
    }
    let counters = save.section("progress").unwrap().counters;
    assert_eq!(counters.len(), 25);
    let koroks = counters
        .iter()
        .find(|counter| counter.label == "Hidden koroks")
        .unwrap();
    assert!(
        koroks
            .missing
            .iter()
            .all(|korok| korok.label.len() > "Korok near ".len())
    );
}

#[test]
fn nothing_is_missing_once_every_table_is_marked_as_done() {
    let mut save = open(SLOT);
    for table in save.section("progress").unwrap().tables {
        run(&mut save, &format!("{}/complete", table.id), None);
    }
    for counter in reopen(&save).section("progress").unwrap().counters {
        assert_eq!(
            counter.missing.is_empty(),
            counter.label != "Quests",
            "{}",
            counter.label
        );
    }
    assert_eq!(counter(&save, "Locations"), Some((362, 0)));
}

#[test]
#[ignore = "needs the corpus"]
fn marking_all_as_done_leaves_what_a_finished_save_has() {
    let mut save = real("v100-early").unwrap();
    let finished = real("autobuilds").unwrap();
    let tables = [
        "shrines",
        "lightroots",
        "towers",
        "bubbulfrogs",
        "sages-wills",
        "signs",
        "yiga-schematics",
    ];
    for table in tables {
        run(&mut save, &format!("@{table}/complete"), None);
    }
    let save = reopen(&save);
    let families = [
        "DungeonState.",
        "KeyCrystalDungeon",
        "IsVisitLocation.Dungeon",
        "ArrivalPointState.",
        "IsVisitLocation.CheckPoint",
        "CheckPoint_IsDisplayFoliage.",
        "IsActivateCannon.",
        "IsOpenCannon.",
        "IsVisitLocation.Tower",
        "IsGetCaveMasterMedal.",
        "MapData.IsOpenUnderGround",
    ];
    let rows = finished.children("", 0, usize::MAX).unwrap();
    for family in families {
        let flags: Vec<_> = rows
            .iter()
            .filter(|row| row.name.starts_with(family))
            .collect();
        assert!(!flags.is_empty(), "{family}");
        for flag in flags {
            assert_eq!(
                get(&save, &flag.path),
                get(&finished, &flag.path),
                "{}",
                flag.path
            );
        }
    }
    for label in ["Bubbulfrogs", "Sage's Wills", "Addison's signs"] {
        assert_eq!(counter(&save, label), counter(&finished, label));
    }
    assert_values(
        &save,
        json!({
            "@key-items/Obj_DungeonClearSeal/count": 2 + 146,
            "@key-items/CaveMasterMedal/count": 147,
            "@key-items/Obj_SageWill/count": 20,
            "@key-items/Obj_AutoBuilderDraftAssassin_00/count": 34,
        }),
    );
}

fn first_missing(save: &Save, table: &str) -> String {
    let done = column(save, table, "done");
    let row = done
        .as_array()
        .unwrap()
        .iter()
        .position(|done| *done == false);
    format!("{table}/{}", row.unwrap())
}

#[test]
fn marking_one_gives_its_reward_once() {
    let mut save = open(SLOT);
    let action = format!("{}/complete", first_missing(&save, "@korok-friends"));
    assert_eq!(run(&mut save, &action, None)[1], "Added 2 × Korok Seed");
    assert_eq!(get(&save, "@key-items/Obj_KorokNuts/count"), 14);
    refused(save.run(&action, None), Code::Unsupported, "does not apply");

    run(&mut save, "@shrines/Dungeon001/unlock", None);
    assert_eq!(get(&save, "/DungeonState.Dungeon001"), "Open");
    assert_eq!(
        run(&mut save, "@compendium/complete", None),
        ["Added a picture of 339 of 509 entries"]
    );
    assert_eq!(
        column(&save, "@compendium", "status").as_array().unwrap()[..2],
        ["TakePhoto", "Buy"]
    );
}

#[test]
fn the_nearest_missing_are_stamped_once_in_free_slots() {
    let mut save = open(SLOT);
    let nearest = get(&save, "@nearest-shrine");
    let layers = save.layers();
    let shrines = layers
        .iter()
        .find(|layer| layer.label == "Shrines")
        .unwrap();
    let shrine = shrines
        .features
        .iter()
        .find(|shrine| nearest == shrine.label)
        .unwrap();
    assert_eq!(shrine.done, Some(false));
    let [x, z] = shrine.points[0];
    run(&mut save, "@shrines/stamp", Some("2"));
    assert_values(
        &save,
        json!({
            "/MapData.IconData.StampData.Type/1": "Star",
            "/MapData.IconData.StampData.Pos/1": [x, z],
            "/MapData.IconData.StampData.Type/2": "Skull",
            "@stamps/1/y": -z,
        }),
    );
    let again = save.run(&format!("{}/stamp", shrine.row.as_ref().unwrap()), None);
    assert!(again.is_ok() && save.table("@stamps").unwrap().len() == 4);
    assert!(save.run("@koroks/stamp", Some("500")).unwrap()[0].contains("only 296 more"));
    refused(
        save.run("@wells/stamp", None),
        Code::InvalidValue,
        "all 300 stamps",
    );
    assert_eq!(
        run(&mut save, "@stamps/clear", None),
        ["Removed 300 stamps"]
    );
}

#[test]
#[ignore = "needs the corpus"]
fn a_players_own_leaf_stamps_lie_on_our_koroks() {
    let save = real("v110-late").unwrap();
    let layers = save.layers();
    let features = |label: &str| {
        &layers
            .iter()
            .find(|layer| layer.label == label)
            .unwrap()
            .features
    };
    let koroks = features("Hidden koroks")
        .iter()
        .chain(features("Korok friends"));
    let leaves = features("Stamps")
        .iter()
        .filter(|stamp| stamp.label == "Leaf stamp");
    let on_a_korok = leaves.filter(|leaf| {
        let [x, z] = leaf.points[0];
        koroks
            .clone()
            .any(|korok| (korok.points[0][0] - x).hypot(korok.points[0][1] - z) < 30.0)
    });
    assert_eq!(on_a_korok.count(), 151);
}

#[test]
fn pins_and_medallions_are_put_down_where_link_is() {
    let mut save = open(SLOT);
    set(&mut save, "@pins/2/placed", true);
    set(&mut save, "@medallions/2/placed", true);
    refused(
        save.set("@medallions/1/placed", "true"),
        Code::InvalidValue,
        "no travel medallion",
    );
    set(&mut save, "@medallions/0/placed", false);
    assert_values(
        &save,
        json!({
            "/MapData.IconData.MapPinData.Type/2": "Yellow",
            "/MapData.IconData.WarpMarkerData.Index": [-1, -1, 0],
            "@pins/2/x": -250.5,
            "@medallions/2/y": -420,
        }),
    );
}

#[test]
fn the_map_has_link_and_with_a_footprint_file_his_path() {
    let mut save = open(SLOT);
    let has_path = |save: &Save| {
        save.layers()
            .iter()
            .any(|layer| layer.label.starts_with("Path"))
    };
    let link = save.layers().remove(0);
    assert!(link.is_player && link.features[0].points == [[-250.5, 420.0]] && !has_path(&save));
    save.attach(&fixture("tears-of-the-kingdom/slot_00/footprint.sav"))
        .unwrap();
    assert!(has_path(&save));
}

#[test]
fn ticking_a_missing_thing_marks_it_as_its_action_does() {
    let (mut ticked, mut marked) = (open(SLOT), open(SLOT));
    let row = first_missing(&ticked, "@bubbulfrogs");
    set(&mut ticked, &format!("{row}/done"), true);
    run(&mut marked, &format!("{row}/complete"), None);
    assert!(ticked.info().edited && ticked.to_bytes().unwrap() == marked.to_bytes().unwrap());
    refused(
        ticked.set(&format!("{row}/done"), "false"),
        Code::ReadOnly,
        "only shown",
    );
}

#[test]
fn fifty_are_stamped_if_no_number_is_given() {
    let reports = run(&mut open(SLOT), "@koroks/stamp", Some(""));
    assert!(reports[0].contains("stamped 50 of"));
}

#[test]
fn the_map_measures_as_completion_does() {
    for save in [Some(open(SLOT)), real("v110-mid"), real("gloom")]
        .into_iter()
        .flatten()
    {
        let layers = save.layers();
        let link = &layers[0].features[0];
        let away = |it: &&savelens::Feature| {
            let [east, south] = [0, 1].map(|axis| it.points[0][axis] - link.points[0][axis]);
            east.hypot(south)
                .hypot(it.height.unwrap() - link.height.unwrap()) as u32
        };
        let shrines = layers
            .iter()
            .find(|layer| layer.label == "Shrines")
            .unwrap();
        let missing = shrines.features.iter().filter(|it| it.done == Some(false));
        assert_eq!(
            get(&save, "@nearest-shrine"),
            missing.min_by_key(away).unwrap().label
        );
    }
}

#[test]
fn the_map_names_its_regions_where_they_lie() {
    let layers = open(SLOT).layers();
    let names = layers.iter().find(|layer| layer.is_names).unwrap();
    for (region, is_east, is_south) in [
        ("Hebra", false, false),
        ("Akkala", true, false),
        ("Gerudo", false, true),
        ("Necluda", true, true),
    ] {
        let [x, z] = names
            .features
            .iter()
            .find(|it| it.label == region)
            .unwrap()
            .points[0];
        assert_eq!((x > 0.0, z > 0.0), (is_east, is_south), "{region}");
    }
}
