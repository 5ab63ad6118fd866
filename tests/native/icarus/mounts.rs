//! Tamed animals.

use super::*;

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_matches_its_expected_values() {
    for (mut save, expected) in expectations("icarus") {
        let mounts = expected
            .as_array()
            .or(expected["mounts"].as_array())
            .unwrap();
        assert_eq!(save.table("@mounts").unwrap().len(), mounts.len());
        let columns = [
            ("name", "MountName"),
            ("level", "MountLevel"),
            ("level", "LastLevelAchieved"),
            ("experience", "Experience"),
            ("sex", "Sex"),
            ("lineage", "Lineage"),
            ("species", "AISetupRowName"),
        ];
        for (index, mount) in mounts.iter().enumerate() {
            for (column, key) in columns.iter().filter(|(_, key)| !mount[key].is_null()) {
                assert_eq!(get(&save, &format!("@mounts/{index}/{column}")), mount[key]);
            }
            // Our curve gives the level that the game stored, so this changes nothing.
            let experience = format!("@mounts/{index}/experience");
            save.set(&experience, &save.get(&experience).unwrap())
                .unwrap();
        }
        assert!(!save.info().edited);
        if expected.is_object() {
            let world = "/ProspectBlob/BinaryBlob";
            assert_eq!(
                save.row(&format!("{world}/StateRecorderBlobs"))
                    .unwrap()
                    .count,
                expected["records"]
            );
            let found = [
                "@difficulty",
                "/ProspectInfo/ElapsedTime",
                &format!("{world}/ProspectInfo/ElapsedTime"),
            ]
            .map(|path| get(&save, path));
            assert_eq!(
                found,
                ["Difficulty", "json_ElapsedTime", "blob_ElapsedTime"]
                    .map(|key| expected[key].clone())
            );
        }
    }
}

#[test]
fn linked_values_change_together() {
    for (name, record) in [
        (MOUNTS, "/SavedMounts/1/RecorderBlob/BinaryData"),
        (
            PROSPECT,
            "/ProspectBlob/BinaryBlob/StateRecorderBlobs/2/BinaryData",
        ),
    ] {
        let mut save = open(name);
        save.set("@mounts/1/level", "30").unwrap();
        save.set("@mounts/1/sex", "\"female\"").unwrap();
        save.set("@mounts/1/genetics/Muscle", "10").unwrap();
        save.set("@mounts/1/talents/Creature_Base_Stamina_Moa", "4")
            .unwrap();
        save.set_typed("@mounts/1/movement", "IdleLying").unwrap();
        let found = get(&reopen(&save), record);
        assert!((140_000..155_000).contains(&found["Experience"].as_i64().unwrap()));
        let values = [
            "/IntVariables/0/iVariable",
            "/Sex",
            "/Genetics/2/Value",
            "/bHasGeneratedGenetics",
            "/Talents/0/TalentRank",
            "/MovementBehaviourState",
        ];
        assert_eq!(
            json!(values.map(|path| found.pointer(path))),
            json!([
                30,
                1,
                10,
                true,
                4,
                "EMountMovementBehaviourState::IdleLying"
            ])
        );
        save.set("@mounts/1/experience", "440000").unwrap();
        assert_eq!(
            (get(&save, "@mounts/1/level"), save.changes().len()),
            (json!(40), 6)
        );
        refused(
            save.set("@mounts/1/sex", "0"),
            Code::InvalidValue,
            "female, male",
        );
        refused(
            save.set("@mounts/1/level", "51"),
            Code::InvalidValue,
            "from 0 to 50",
        );
    }
    let mut save = open(MOUNTS);
    assert!(save.overview().notes[0].contains("Shadow is 0, which is invalid"));
    save.set("@mounts/2/level", "20").unwrap();
    save.set_typed("@mounts/0/species", "Tusker").unwrap();
    assert_eq!(get(&save, "/SavedMounts/2/MountLevel"), 20);
    assert_eq!(
        get(&save, "/SavedMounts/0/RecorderBlob/BinaryData/ObjectFName"),
        "BP_Mount_Tusker_C_2147000000"
    );
}

#[test]
fn a_clone_gets_ids_of_its_own() {
    let mut save = open(MOUNTS);
    save.run("@mounts/0/clone", None).unwrap();
    save.run("@mounts/1/remove", None).unwrap();
    let again = reopen(&save);
    assert_eq!(
        [
            column(&again, "@mounts", "id"),
            column(&again, "/SavedMounts", "MountIconName")
        ],
        [json!([500, 502, 503]), json!(["500", "502", "503"])]
    );
    assert!(
        again
            .get("/SavedMounts/2/RecorderBlob/BinaryData/ActorPathName")
            .unwrap()
            .ends_with("Level.BP_Mount_Buffalo_C_2147000003\"")
    );
    let mut prospect = open(PROSPECT);
    prospect.run("@mounts/0/clone", None).unwrap();
    assert_eq!(
        column(&reopen(&prospect), "@mounts", "id"),
        json!([500, 501, 901])
    );
}

/// What the field of a row that has this label shows.
fn shown(save: &Save, row: &str, label: &str) -> String {
    let fields = save.row_details(row).unwrap().fields;
    let field = fields
        .iter()
        .find(|field| field.column.label == label)
        .unwrap();
    field
        .cell
        .name
        .clone()
        .unwrap_or(field.cell.value.to_string())
}

#[test]
fn animals_go_by_the_games_names_and_stored_spellings_still_serve() {
    let mut save = open(RIVERSIDE);
    let found =
        ["Species", "Lineage", "Vigor", "Coat"].map(|label| shown(&save, "@mounts/1", label));
    assert_eq!(found, ["Terrenus", "Unstable", "1", "Brown"]);
    for (given, stored) in [
        ("Draven", "Mount_Chew"),
        ("Horse", "Mount_Horse"),
        ("Chew", "Mount_Chew"),
        ("Horse_Standard", "Mount_Horse_Standard_A3"),
        ("Horse (black)", "Mount_Horse_Standard_A2"),
        ("Terrenus", "Mount_Horse"),
    ] {
        save.set_typed("@mounts/0/species", given).unwrap();
        assert_eq!(get(&save, "@mounts/0/species"), stored);
    }
}

fn whitelists(save: &Save) -> Vec<Value> {
    let lists = records(save, "Deployable").into_iter();
    let list = |path| {
        get(
            save,
            &format!("{path}/TameInteractableRecord/WhitelistedActors"),
        )
    };
    lists.map(list).filter(|list| *list != json!([])).collect()
}

#[test]
fn a_removed_animal_leaves_no_link() {
    let mut save = open(RIVERSIDE);
    let said = report(&mut save, "@mounts/0/remove", None);
    assert_eq!(said, "Removed Boulder, and took it off 2 troughs");
    let save = sound(&save);
    assert_eq!(whitelists(&save), [json!([501]), json!([502])]);
    let containers = &values(&save, "IcarusContainerManager")[0]["SavedInventoryContainers"];
    assert_eq!(each(containers, "InventoryIndex"), json!([0, 1, 2]));

    let Some(mut save) = real("mounts") else {
        return;
    };
    let id = get(&save, "@mounts/0/id");
    let uses = |save: &Save| {
        let lists = whitelists(save);
        lists
            .iter()
            .filter(|list| list.as_array().unwrap().contains(&id))
            .count()
    };
    assert_eq!(uses(&save), 2);
    save.remove("@mounts/0").unwrap();
    assert_eq!(uses(&save), 0);
}

#[test]
fn a_clone_has_its_own_container_and_place_and_its_originals_troughs() {
    let mut save = open(RIVERSIDE);
    save.run("@mounts/0/clone", None).unwrap();
    save.duplicate("@mounts/0").unwrap();
    let save = sound(&save);
    let animals = values(&save, "IcarusMountCharacter");
    let of_buffaloes = |path: &str| json!([0, 3, 4].map(|index| animals[index].pointer(path)));
    // The building's pieces have the ids up to 9011.
    assert_eq!(of_buffaloes("/IcarusActorGUID"), json!([500, 9012, 9013]));
    let links = of_buffaloes("/SavedInventories/0/Slots/0/DynamicData/1/Value");
    assert_eq!(links, json!([4, 5, 6]));
    let places = of_buffaloes("/ActorTransform/Translation/x");
    assert_like(&places, &json!([-109_000, -108_700, -108_400]), "x");
    assert_eq!(whitelists(&save)[0], json!([500, 501, 9012, 9013]));
    let items = get(&save, "@mounts/4/items");
    assert_eq!(each(&items, "item"), json!(["Saddle_Cart_Plough", "Seed"]));
}

#[test]
fn a_mount_that_becomes_a_pet_gets_a_pets_level() {
    let mut save = open(RIVERSIDE);
    let warnings = save.set_typed("@mounts/0/species", "Wolf").unwrap();
    assert!(warnings.concat().contains("no saddle"), "{warnings:?}");
    assert_eq!(get(&sound(&save), "@mounts/0/level"), 25);
}

#[test]
#[ignore = "needs the corpus"]
fn a_new_species_is_stored_as_a_real_animal_of_it_is() {
    let mut save = real("mounts").unwrap();
    let paths = records(&save, "IcarusMountCharacter");
    let traits = |save: &Save, index: usize| {
        let record = get(save, &paths[index]);
        let variables = record["IntVariables"].as_array().unwrap();
        let skin = variables
            .iter()
            .find(|one| one["VariableName"] == "CosmeticSkinIndex");
        let object = record["ObjectFName"]
            .as_str()
            .unwrap()
            .rsplit_once('_')
            .unwrap()
            .0;
        json!([record["ActorClassName"], object, record["Variation"], skin])
    };
    // The third animal is a moa of coat 4. The models: a wolf, a horse, a Terrenus and a buffalo.
    for model in [4, 10, 12, 0] {
        let species = save.get(&format!("@mounts/{model}/species")).unwrap();
        save.set("@mounts/2/species", &species).unwrap();
        assert_eq!(traits(&save, 2), traits(&save, model));
    }
}

#[test]
fn each_kind_of_coat_sets_its_own_property() {
    let mut save = open(RIVERSIDE);
    assert_eq!(column(&save, "@mounts", "coat"), json!([0, 1, 2]));
    save.set("@mounts/0/coat", "7").unwrap();
    save.set_typed("@mounts/1/coat", "Brown and white").unwrap();
    save.set_typed("@mounts/2/coat", "Black").unwrap();
    let paths = records(&save, "IcarusMountCharacter");
    let properties = ["Variation", "IntVariables/0/iVariable", "AISetupRowName"];
    let expected = [0, 1, 2].map(|index| format!("{}/{}", paths[index], properties[index]));
    assert_eq!(changed_paths(&save), expected);
    assert_eq!(get(&save, &expected[2]), "Mount_Horse_Standard_A2");
    refused(
        save.set("@mounts/0/coat", "8"),
        Code::InvalidValue,
        "Coat 7",
    );
}

#[test]
fn talents_keep_within_their_ranks_and_the_level() {
    let mut save = open(RIVERSIDE);
    let cargo = "@mounts/0/talents/Creature_Buffalo_ExtraCarry";
    refused(
        save.set(cargo, "4"),
        Code::InvalidValue,
        "0 to 3, the top rank of Cargo Hauling",
    );
    refused(
        save.set("@talents/1/rank", "4"),
        Code::InvalidValue,
        "0 to 3",
    );
    assert_eq!(save.set("@mounts/0/level", "6").unwrap(), [""; 0]);
    refused(save.set(cargo, "3"), Code::InvalidValue, "has spent 6 of 6");
    let warnings = save.set("@mounts/0/level", "1").unwrap();
    assert!(
        warnings[0].contains("its talents were reset"),
        "{warnings:?}"
    );
    assert_eq!(
        values(&sound(&save), "IcarusMountCharacter")[0]["Talents"],
        json!([])
    );
}

#[test]
fn a_talent_is_learnt_and_forgotten_by_its_name() {
    let mut save = open(RIVERSIDE);
    let rank = "@mounts/1/talent-tree/Equine Endurance/rank";
    save.set(rank, "2").unwrap();
    assert_eq!(
        get(&sound(&save), "@mounts/1/talents"),
        json!({ "Creature_Horse_Stamina": 2 })
    );
    save.set(rank, "0").unwrap();
    assert_eq!(changed_paths(&save), [""; 0]);
    let said = report(&mut save, "@mounts/0/talent-tree/reset", None);
    assert_eq!(said, "Gave Boulder back 6 talent points");
}

#[test]
#[ignore = "needs the corpus"]
fn a_learnt_talent_has_the_bytes_of_one_that_the_game_wrote() {
    let mut save = real("mounts").unwrap();
    let list = format!("{}/Talents", records(&save, "IcarusMountCharacter")[0]);
    let first = save.bytes(&format!("{list}/0")).unwrap();
    save.run("@mounts/0/talent-tree/reset", None).unwrap();
    save.set("@mounts/0/talent-tree/Natural Endurance/rank", "1")
        .unwrap();
    assert!(save.bytes(&format!("{list}/0")).unwrap() == first);
}
