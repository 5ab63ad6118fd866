//! Survivors who come and go.

use base64::Engine;

use super::{
    items::with_items,
    survivors::{skills, trait_row},
    *,
};

fn as_input(file: &[u8]) -> String {
    base64::engine::general_purpose::STANDARD.encode(file)
}

#[test]
fn a_copy_has_its_own_id_and_items_and_is_no_second_leader() {
    let mut save = open(FULL);
    save.duplicate("@survivors/0").unwrap();
    save.duplicate("@survivors/0").unwrap();
    let community = with_items(&written(&save), "/CommunitySave");
    let members = &community["Enclave"]["SurvivorSaves"];
    let mut expected = members[0].clone();
    expected["ID"] = members[4]["ID"].clone();
    expected["StandingLevel"] = json!("ECharacterStanding::Hero");
    assert_eq!(members[4], expected);
    assert!(members[4]["ID"].as_u64() >= Some(1_000_000) && members[5]["ID"] != members[4]["ID"]);
}

#[test]
fn removing_a_survivor_takes_their_items_and_hands_on_their_place() {
    let mut save = open(FULL);
    let mut expected = with_items(&save, "/CommunitySave");
    assert_eq!(
        run(&mut save, "@survivors/0/remove", ""),
        "Removed Scout Sample and what they carried"
    );
    expected["Enclave"]["SurvivorSaves"]
        .as_array_mut()
        .unwrap()
        .remove(0);
    expected["LastPlayedSurvivorID"] = json!(12);
    assert!(with_items(&written(&save), "/CommunitySave") == expected);
    refused(
        save.remove("@survivors/Cook"),
        Code::InvalidValue,
        "the story Personal Find Comic",
    );
    for id in ["@stories/0", "@survivors/Cook", "@survivors/Medic"] {
        save.remove(id).unwrap();
    }
    refused(
        save.remove("@survivors/0"),
        Code::InvalidValue,
        "the last survivor",
    );
    written(&save);
}

#[test]
fn the_dead_and_the_departed_come_back() {
    let mut save = open(FULL);
    assert!(save.run("@dead/0/bring-back", None).unwrap()[0].contains("is a guess"));
    assert_eq!(
        run(&mut save, "@departed/0/bring-back", ""),
        "Drifter Sample is back"
    );
    let again = written(&save);
    assert_eq!(
        skills(&again, 4),
        [
            "Cardio 0",
            "Wits 0",
            "Fighting 0",
            "Shooting 0",
            "Chemistry 0"
        ]
    );
    let founder = get(&again, "@survivors/4");
    assert_eq!(
        json!([founder["health"], founder["condition"], founder["standing"]]),
        json!([100, "Well", "ECharacterStanding::Hero"])
    );
    assert_eq!(get(&again, "@locker/Bandage/stack"), 6);
    assert_eq!(
        column(&again, "@survivors/5/items", "category"),
        json!(["CloseCombat"])
    );
    assert_eq!(
        [get(&again, "@dead"), get(&again, "@departed")],
        [json!([]), json!([])]
    );
}

#[test]
fn a_revived_real_survivor_is_like_a_living_one() {
    for mut save in [CAMPAIGN, HEARTLAND].into_iter().filter_map(real) {
        run(&mut save, "@dead/0/bring-back", "");
        let members = rows(&written(&save), MEMBERS);
        let (living, revived) = (&members[0], members.last().unwrap());
        assert_eq!(trait_row(revived, "Default"), trait_row(living, "Default"));
        for property in ["bIsDead", "bIsDeparted", "PlagueRate", "MortalityFlags"] {
            assert_eq!(revived[property], living[property], "{property}");
        }
        assert_eq!(
            revived["Inventory"]["Slots"],
            json!([{"Index": -1}, {"Index": -1}])
        );
        assert_eq!(
            revived["Skills"][0]["GrantingTraitID"],
            living["Skills"][0]["GrantingTraitID"]
        );
    }
}

/// What must arrive unchanged.
fn person(survivor: &Value) -> Value {
    json!(
        [
            "FirstName",
            "NickName",
            "Skills",
            "Traits",
            "Equipment",
            "Inventory"
        ]
        .map(|name| &survivor[name])
    )
}

#[test]
fn a_survivor_moves_between_a_community_and_the_legacy_pool_with_their_items() {
    let real_pair = real(CAMPAIGN).zip(real(USER));
    for (mut community, mut pool) in [Some((open(FULL), open(FULL_USER))), real_pair]
        .into_iter()
        .flatten()
    {
        let members = |save: &Save| {
            with_items(save, "/CommunitySave")["Enclave"]["SurvivorSaves"]
                .as_array()
                .unwrap()
                .clone()
        };
        let veterans = |save: &Save| {
            with_items(save, "/LegacySave")["LegacySurvivors"]
                .as_array()
                .unwrap()
                .clone()
        };
        let (member, veteran) = (members(&community).remove(1), veterans(&pool).remove(0));
        let next_id = get(&pool, "/NextAvailableSurvivorID").as_u64().unwrap();

        let leaving = community.download("@survivors/1/export").unwrap();
        assert!(leaving.name.ends_with(".survivor.json"));
        let joining = pool.download("@survivors/0/export").unwrap();
        run(&mut pool, "@survivors/import", &as_input(&leaving.bytes));
        run(
            &mut community,
            "@survivors/import",
            &as_input(&joining.bytes),
        );
        community.remove("@survivors/1").unwrap();
        pool.remove("@survivors/0").unwrap();

        let (community, pool) = (written(&community), written(&pool));
        let (retired, joined) = (
            veterans(&pool).pop().unwrap(),
            members(&community).pop().unwrap(),
        );
        assert!(person(&retired) == person(&member) && person(&joined) == person(&veteran));
        assert_eq!(retired["ID"], next_id);
        assert_eq!(get(&pool, "/NextAvailableSurvivorID"), next_id + 1);
        assert!(joined["ID"].as_u64() > Some(next_id + 100_000));
    }
}

#[test]
fn a_file_that_is_no_sound_survivor_is_refused() {
    let mut save = open(FULL);
    let file = String::from_utf8(save.download("@survivors/1/export").unwrap().bytes).unwrap();
    let mut import = |file: &str| save.run("@survivors/import", Some(&as_input(file.as_bytes())));
    for foreign in ["", "[]", "{}", "GVAS", &file[..file.len() / 2]] {
        refused(import(foreign), Code::InvalidValue, "not a survivor");
    }
    refused(
        import(&file.replacen(": 1,", ": 2,", 1)),
        Code::Unsupported,
        "later version",
    );
    refused(
        import(&file.replace("\"Shooting\"", "\"Cardio\"")),
        Code::InvalidValue,
        "Cardio twice",
    );
    refused(
        import(&file.replace("\"Backpack\"", "\"Resource\"")),
        Code::InvalidValue,
        "in a slot for",
    );
    refused(
        import(r#"{"stateOfDecay2Survivor": 1, "survivor": [], "items": {}}"#),
        Code::InvalidValue,
        "no name",
    );
    // As Windows editors save it.
    import(&format!("\u{feff}{}", file.replace('\n', "\r\n"))).unwrap();
    assert_eq!(save.changes().len(), 1);
}

#[test]
fn a_survivor_whose_file_has_no_id_gets_one() {
    let mut pool = open(FULL_USER);
    let file = open(COMMUNITY).download("@survivors/0/export").unwrap();
    run(&mut pool, "@survivors/import", &as_input(&file.bytes));
    assert_eq!(
        column(&written(&pool), "@survivors", "id"),
        json!([3, 4, 25])
    );
}
