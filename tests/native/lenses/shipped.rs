//! The lenses in `lenses/`, on real saves.

use savelens::{Code, Save};
use serde_json::json;

use super::features::counter;
use crate::support::*;

const DEEP_ROCK: &str = "unreal/ue4.27_drg-save6.sav";
const EXPEDITION: &str = "unreal/ue5.4_expedition33-slot0.sav";
const OCTOPATH: &str = "unreal/ue4.18_octopath-slot0.sav";

fn shipped(id: &str) -> Vec<u8> {
    std::fs::read(format!("{}/lenses/{id}.json", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn with_lens(mut save: Save, id: &str) -> Save {
    save.attach(&shipped(id)).unwrap();
    save
}

fn real(file: &str, id: &str) -> Save {
    with_lens(Save::open(corpus(file)).unwrap(), id)
}

fn length(save: &Save, path: &str) -> usize {
    get(save, path).as_array().unwrap().len()
}

#[test]
#[ignore = "needs the corpus"]
fn each_fits_its_real_saves_and_breaks_no_rule_in_them() {
    let cases = [
        ("expedition-33", EXPEDITION, "@gold", 10_437_540),
        (
            "expedition-33",
            "unreal-more/ue5.4_expedition33-slot0-v5.sav",
            "@new-game-plus",
            1,
        ),
        ("deep-rock-galactic", DEEP_ROCK, "@credits", 78_223),
        (
            "deep-rock-galactic",
            "unreal/ue4.27_drg-uesave-test.sav",
            "@starch-nut",
            19_463,
        ),
        ("octopath-traveler", OCTOPATH, "@items/=2523/count", 7),
        (
            "lies-of-p",
            "unreal/ue4.27_liesofp-character.sav",
            "@ergo",
            0,
        ),
        (
            "abiotic-factor",
            "unreal/ue5.4_abiotic-player.sav",
            "@money",
            116,
        ),
        (
            "abiotic-factor-world",
            "unreal/ue5.4_abiotic-world-metadata.sav",
            "@play-time",
            40_127,
        ),
    ];
    for (lens, file, id, value) in cases {
        let mut save = real(file, lens);
        let report = &save.lenses()[0];
        assert!(
            report.id == lens && report.lacks.is_empty(),
            "{file}: {report:?}"
        );
        assert!(save.problems().is_empty(), "{file}: {:?}", save.problems());
        assert_eq!(get(&save, id), value, "{file}");
        save.set(id, "42").unwrap();
        assert_eq!(changed_paths(&save).len(), 1, "{file}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn deep_rock_names_the_missing_overclocks_and_adds_one() {
    let mut save = real(DEEP_ROCK, "deep-rock-galactic");
    let (done, missing) = counter(&save, "Overclocks");
    assert_eq!((done, missing.len()), (148, 12));
    assert!(missing.contains(&"Scorching Tide".into()));
    save.set("@overclocks/[name=Scorching Tide]/done", "true")
        .unwrap();
    assert_eq!(
        get(&reopen(&save), "/SchematicSave/OwnedSchematics"),
        json!(["385ed0e5-4034-2b56-3f60-54809190e941"])
    );
    refused(
        save.set("@overclocks/[forged=true]/done", "false"),
        Code::Unsupported,
        "cannot undo",
    );

    save.remove("/SchematicSave").unwrap();
    let mut fresh = with_lens(reopen(&save), "deep-rock-galactic");
    fresh.set("@overclocks/0/done", "true").unwrap();
    assert_eq!(length(&reopen(&fresh), "/SchematicSave/OwnedSchematics"), 1);
}

#[test]
#[ignore = "needs the corpus"]
fn deep_rock_adds_a_resource_and_keeps_promotions_in_step() {
    let mut old = real("unreal/ue4.22_drg-old.sav", "deep-rock-galactic");
    const PHAZYONITE: &str = "/Resources/OwnedResources/ae8a6667-48db-8f82-1b1e-11a9a4bf2d91";
    assert!(old.get(PHAZYONITE).is_err());
    old.set("@phazyonite", "25").unwrap();
    old.run("@resources/add", Some("Data Cell")).unwrap();
    assert_eq!(get(&reopen(&old), PHAZYONITE), 25.0);
    assert_eq!(get(&old, "@data-cell"), 1);

    let mut save = real(DEEP_ROCK, "deep-rock-galactic");
    assert_eq!(
        (length(&save, "@classes"), get(&save, "@classes/0/level")),
        (4, json!(7))
    );
    save.set("@classes/0/times-retired", "8").unwrap();
    save.run("@classes/max-level", None).unwrap();
    assert_eq!(get(&save, "/CharacterSaves/0/RetiredCharacterLevels"), 200);
    assert_eq!(
        column(&save, "@classes", "experience"),
        json!(vec![315_000; 4])
    );
}

#[test]
#[ignore = "needs the corpus"]
fn expedition_gives_a_pictos_all_its_rows_and_starts_at_a_flag() {
    let mut save = real(EXPEDITION, "expedition-33");
    save.set("@pictos/AbsorbDark/done", "true").unwrap();
    let edited = reopen(&save);
    assert_eq!(get(&edited, "/InventoryItems/AbsorbDark"), 1);
    assert_eq!(
        get(
            &edited,
            "/WeaponProgressions/[DefinitionID=AbsorbDark]/CurrentLevel"
        ),
        1
    );
    const PASSIVE: &str = "/PassiveEffectsProgressions/[PassiveEffectName=AbsorbDark]";
    assert_eq!(get(&edited, &format!("{PASSIVE}/IsLearnt")), false);
    save.set("@pictos/AbsorbDark/done", "false").unwrap();
    assert_eq!(changed_paths(&save), [""; 0]);

    save.run("@pictos/AbsorbDark/master", None).unwrap();
    assert_eq!(get(&save, &format!("{PASSIVE}/LearntSteps")), 4);
    assert_eq!(get(&save, "@pictos/AbsorbDark/mastered"), true);
    save.set("@all-weapons/Benisim/done", "false").unwrap();
    assert_eq!(save.problems()[0].rule, "reference");

    save.run("@flags/0/flags/1/travel", None).unwrap();
    let edited = reopen(&save);
    assert_eq!(get(&edited, "/MapToLoad"), "Level_SpringMeadows_Main_V2");
    assert_eq!(
        get(&edited, "/SpawnPointTagToLoadAt/TagName"),
        "Level.SpawnPoint.SpringMeadows.GrandArea"
    );
}

#[test]
#[ignore = "needs the corpus"]
fn octopath_keeps_its_used_slots_first_and_the_two_games_apart() {
    const SLOTS: &str = "/PlayerBackpack/ItemList";
    let mut save = real(OCTOPATH, "octopath-traveler");
    let used = length(&save, "@items");
    save.remove("@items/0").unwrap();
    save.run("@items/add", Some("Healing Grape")).unwrap();
    let edited = reopen(&save);
    assert_eq!(
        (length(&edited, SLOTS), length(&save, "@items")),
        (2000, used)
    );
    let ids = [used - 1, used].map(|slot| get(&edited, &format!("{SLOTS}/{slot}/ItemID")));
    assert_eq!(ids, [1, 0]);
    refused(
        save.attach(&shipped("octopath-traveler-2")),
        Code::InvalidValue,
        "/EventPlayedFlag",
    );

    // No save of the second game is at hand, so this only has its mark.
    save.insert(
        "/EventPlayedFlag",
        Some(r#"{"type": "IntProperty", "value": 0}"#),
    )
    .unwrap();
    save.remove("/EventCheckFlag").unwrap();
    let mut second = with_lens(reopen(&save), "octopath-traveler-2");
    assert_eq!(second.lenses()[0].title, "Octopath Traveler II");
    refused(
        second.attach(&shipped("octopath-traveler")),
        Code::InvalidValue,
        "/EventCheckFlag",
    );
}
