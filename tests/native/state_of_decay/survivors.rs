//! Names, skills and traits.

use super::*;

pub fn skills(save: &Save, survivor: usize) -> Vec<String> {
    let skill = |row: Value| format!("{} {}", row["skill"].as_str().unwrap(), row["level"]);
    rows(save, &format!("@survivors/{survivor}/skills"))
        .into_iter()
        .map(skill)
        .collect()
}

pub fn trait_row(survivor: &Value, id: &str) -> Option<Value> {
    let mut rows = survivor["Traits"].as_array().unwrap().iter();
    rows.find(|row| row["TraitResourceID"] == id).cloned()
}

#[test]
fn a_nickname_reads_as_in_the_game_and_follows_an_equal_first_name() {
    let mut save = open(FULL);
    assert_eq!(get(&save, "@survivors/1/nickname"), "Doc");
    set(&mut save, "@survivors/0/first-name", "Ranger");
    set(&mut save, "@survivors/1/first-name", "Nurse");
    assert_eq!(
        column(&written(&save), "@survivors", "nickname"),
        json!(["Ranger", "Doc", "Cook", "Driver"])
    );
    if let Some(campaign) = real(CAMPAIGN) {
        assert_eq!(get(&campaign, "@survivors/1/nickname"), "Slaughter");
    }
}

#[test]
fn a_new_leader_makes_the_old_one_a_hero() {
    let mut save = open(FULL);
    set(&mut save, "@survivors/2/standing", "Leader");
    let standings =
        ["Hero", "Hero", "Leader", "Recruit"].map(|name| format!("ECharacterStanding::{name}"));
    assert_eq!(
        column(&written(&save), "@survivors", "standing"),
        json!(standings)
    );
    let mut pool = open(FULL_USER);
    set(&mut pool, "@survivors/1/standing", "Leader");
    assert_eq!(
        changed_paths(&pool),
        ["/LegacySave/LegacySurvivors/1/StandingLevel"]
    );
}

#[test]
fn age_outlook_and_body_keep_their_copies_in_step() {
    let mut save = open(FULL);
    let descriptors = |save: &Save| {
        let ids = column(
            &written(save),
            &format!("{MEMBERS}/0/Traits"),
            "TraitResourceID",
        );
        let ids = ids.as_array().unwrap().iter().filter_map(Value::as_str);
        ids.filter_map(|id| id.strip_prefix("Descriptor_"))
            .collect::<Vec<_>>()
            .join(" ")
    };
    set(&mut save, "@survivors/0/age", "Middle-aged");
    set(&mut save, "@survivors/0/pronoun", "They");
    set(&mut save, "@survivors/0/outlook", "Daring");
    assert_eq!(
        descriptors(&save),
        "Age_MiddleAge Pronoun_They Philosophy_Daring"
    );
    set(&mut save, "@survivors/0/second-outlook", "Pragmatic");
    assert!(descriptors(&save).ends_with("Philosophy_Daring Philosophy_Pragmatic"));
    set(&mut save, "@survivors/0/body", "Male Vest 01 v 01");
    set(&mut save, "@survivors/0/voice", "Eli High");
    let survivor = get(&written(&save), &format!("{MEMBERS}/0"));
    assert_eq!(
        [&survivor["IsMale"], &survivor["VoiceID"]],
        [&json!(true), &json!("Eli_High")]
    );
}

#[test]
fn a_specialisation_needs_its_base_at_the_top_and_is_the_only_one() {
    let mut save = open(FULL);
    assert_eq!(
        run(&mut save, "@survivors/0/skills/add", "Marathon"),
        "Scout Sample learnt Marathon"
    );
    run(&mut save, "@survivors/0/skills/add", "Surgery");
    let expected = [
        "Cardio 7",
        "Cardio_Marathon 0",
        "Wits 7",
        "Wits_Stealth 2",
        "Fighting 3",
        "Shooting 5",
        "Medicine 7",
        "Medicine_Surgery 0",
    ];
    assert_eq!(skills(&written(&save), 0), expected);
    assert_eq!(get(&save, "@survivors/0/skills/Cardio/experience"), 0);
    refused(
        save.set("@skills/0/level", "3"),
        Code::InvalidValue,
        "specialised as Marathon",
    );
    refused(
        save.run("@survivors/0/skills/add", Some("Acrobatics")),
        Code::InvalidValue,
        "as Marathon",
    );
    refused(
        save.run("@survivors/0/skills/add", Some("Wits")),
        Code::InvalidValue,
        "already has",
    );
    refused(
        save.remove("@survivors/0/skills/Cardio"),
        Code::Unsupported,
        "does not apply",
    );
    refused(
        save.set("@skills/0/skill", "\"Cooking\""),
        Code::InvalidValue,
        "every survivor has",
    );
    assert!(
        save.run("@survivors/0/skills/add", Some("Cooking"))
            .unwrap()[0]
            .contains("6 skills")
    );
    set(
        &mut save,
        "@survivors/0/skills/Cardio_Marathon/skill",
        "Acrobatics",
    );
    save.remove("@survivors/0/skills/Medicine").unwrap();
    let again = written(&save);
    assert_eq!(
        skills(&again, 0)[1..],
        [
            "Cardio_Acrobatics 0",
            expected[2],
            expected[3],
            expected[4],
            expected[5],
            "Cooking 0"
        ]
    );
}

#[test]
fn a_learnt_skill_is_stored_as_one_from_a_book_and_goes_with_its_trait() {
    let mut save = open(FULL);
    run(&mut save, "@survivors/3/skills/add", "Computers");
    let ours = get(&written(&save), &format!("{MEMBERS}/3"));
    let book = "Computers_FromConsumable";
    assert_eq!(ours["Skills"][5]["GrantingTraitID"], book);
    if let Some(campaign) = real(CAMPAIGN) {
        let theirs = rows(&campaign, MEMBERS)
            .iter()
            .find_map(|member| trait_row(member, book));
        assert_eq!(trait_row(&ours, book).unwrap(), theirs.unwrap());
        let added = types_of(&save, &format!("{MEMBERS}/3/Skills/5"));
        assert_eq!(added, types_of(&campaign, &format!("{MEMBERS}/0/Skills/0")));
    }
    save.remove("@survivors/3/skills/Computers").unwrap();
    assert_eq!(changed_paths(&save), [""; 0]);
}

#[test]
fn max_all_leaves_quirks_at_their_one_level() {
    let mut save = open(FULL);
    assert_eq!(
        run(&mut save, "@survivors/2/skills/max", ""),
        "Raised 4 of 6 skills to the top level"
    );
    assert_eq!(
        column(&save, "@survivors/2/skills", "level"),
        json!([7, 7, 7, 7, 7, 1])
    );
    run(&mut save, "@max-skills", "");
    let experience = column(&written(&save), "@skills", "experience");
    assert_eq!(experience, json!(vec![0; 23]));
}

#[test]
#[ignore = "needs the corpus"]
fn a_changed_trait_has_the_buffs_that_real_survivors_have_with_it() {
    let mut save = real(CAMPAIGN).unwrap();
    let legacy = real(USER).unwrap();
    let own = get(&save, &format!("{MEMBERS}/0"));
    let veterans = rows(&legacy, "/LegacySave/LegacySurvivors");
    let mut compared = 0;
    for theirs in veterans
        .iter()
        .flat_map(|veteran| veteran["Traits"].as_array().unwrap())
    {
        let id = theirs["TraitResourceID"].as_str().unwrap();
        let is_injury = id == id.to_lowercase();
        if theirs["CharacterBuffRecords"] == json!([]) || is_injury || trait_row(&own, id).is_some()
        {
            continue;
        }
        set(&mut save, "@survivors/0/traits/0/trait", id);
        assert_eq!(
            trait_row(&get(&save, &format!("{MEMBERS}/0")), id).as_ref(),
            Some(theirs)
        );
        compared += 1;
        if compared == 12 {
            break;
        }
    }
    assert_eq!(compared, 12);
    let first_buff = |save: &Save, row: usize| {
        types_of(
            save,
            &format!("{MEMBERS}/0/Traits/{row}/CharacterBuffRecords/0"),
        )
    };
    let changed = save.table("@survivors/0/traits").unwrap()[0]
        .path
        .rsplit('/')
        .next()
        .unwrap()
        .parse();
    assert_eq!(
        first_buff(&written(&save), changed.unwrap()),
        first_buff(&save, 0)
    );
}

#[test]
fn traits_come_and_go_with_their_buffs_and_skills() {
    let mut save = open(FULL);
    set(&mut save, "@survivors/1/traits/bruising/trait", "Good Arm");
    assert_eq!(
        get(&save, &format!("{MEMBERS}/1/Traits/8/CharacterBuffRecords")),
        json!([])
    );
    run(
        &mut save,
        "@survivors/3/traits/add",
        "Chemistry_Career_ChemistryProfessor",
    );
    assert_eq!(skills(&save, 3)[5], "Chemistry 0");
    save.remove("@survivors/3/traits/Chemistry_Career_ChemistryProfessor")
        .unwrap();
    assert_eq!(
        get(
            &written(&save),
            &format!("{MEMBERS}/3/Skills/5/GrantingTraitID")
        ),
        "None"
    );
    refused(
        save.remove("@traits/0"),
        Code::Unsupported,
        "does not apply",
    );
    refused(
        save.set("@traits/0/trait", "\"Good Arm\""),
        Code::InvalidValue,
        "needs Default",
    );
    refused(
        save.run("@survivors/0/traits/add", Some("Does Yoga")),
        Code::InvalidValue,
        "already",
    );
    let warnings = save
        .run("@survivors/0/traits/add", Some("Modded_Trait"))
        .unwrap();
    assert!(
        warnings
            .join(" ")
            .contains("effects of Modded Trait are not known")
    );
}

#[test]
fn the_fifth_skill_is_the_one_held_and_not_one_just_learnt() {
    let mut save = open(FULL);
    assert_eq!(get(&save, "@survivors/0/trade"), "");
    run(&mut save, "@survivors/0/skills/add", "Medicine");
    run(&mut save, "@survivors/0/skills/add", "Cooking");
    assert_eq!(get(&save, "@survivors/0/trade"), "Medicine");
    run(&mut save, "@survivors/0/skills/add", "Surgery");
    assert_eq!(get(&save, "@survivors/0/trade"), "Surgery");
}
