//! Impossible values, unknown ids, and parts of a save that could not be read.

use super::*;

#[test]
fn a_name_or_a_look_cannot_be_blank() {
    let mut save = open(FULL);
    let names = ["first-name", "last-name", "nickname"];
    for column in names.into_iter().chain(["voice", "body", "hat", "outfit"]) {
        let outcome = save.set(&format!("@survivors/0/{column}"), "\" \"");
        refused(outcome, Code::InvalidValue, "cannot be empty");
    }
    // It is Unreal's empty name.
    for column in ["voice", "body", "hero-bonus"] {
        let outcome = save.set(&format!("@survivors/0/{column}"), "\"None\"");
        refused(outcome, Code::InvalidValue, "cannot be None");
    }
    assert!(!save.info().edited);
    set(&mut save, "@survivors/0/hat", "None");
}

#[test]
fn only_what_can_run_out_takes_zero_and_nothing_is_negative() {
    let mut save = open(FULL);
    for id in ["@survivors/0/health", "@hearts/0/health", "@locker/0/stack"] {
        refused(save.set(id, "0"), Code::InvalidValue, "cannot be 0");
    }
    for id in [
        "@food",
        "@days",
        "@survivors/0/kills",
        "@survivors/0/fatigue",
        "@vehicles/0/fuel",
    ] {
        refused(save.set(id, "-1"), Code::InvalidValue, "negative");
        set(&mut save, id, 0);
    }
}

#[test]
fn an_unknown_id_is_a_problem_only_if_an_edit_brought_it() {
    let mut save = open(FULL);
    run(&mut save, "@locker/add", "/Game/Items/Ammo/Modded.Modded_C");
    run(&mut save, "@survivors/0/skills/add", "Juggling");
    run(&mut save, "@survivors/0/traits/add", "Modded_Trait");
    let rules: Vec<_> = save.problems().iter().map(|problem| problem.rule).collect();
    assert_eq!(rules, ["unknown-item", "unknown-skill", "unknown-trait"]);
    let mut again = written(&save);
    run(&mut again, "@survivors/0/duplicate", "");
    assert!(again.problems().is_empty());
}

/// The full save, with bytes that no layout fits as the value at `path`.
fn with_undecoded(path: &str) -> Save {
    let mut save = open(FULL);
    let mut document: Value = serde_json::from_str(&save.export_node(path).unwrap()).unwrap();
    document["node"]["value"] = json!({"raw": "AQID"});
    let edit = json!([{"op": "replace", "path": path, "form": "document", "value": document}]);
    save.apply_json(edit.to_string()).unwrap();
    reopen(&save)
}

#[test]
fn a_section_that_was_not_read_says_so_and_refuses() {
    for (path, section, actions) in [
        (MEMBERS.into(), "survivors", ["@cure", "@repair-weapons"]),
        (
            format!("{LIBRARY}/ItemOrder"),
            "locker",
            ["@repair-weapons", "@cure"],
        ),
        (
            format!("{MAP}/VehicleCollection"),
            "vehicles",
            ["@repair", "@reveal"],
        ),
        (
            format!("{MAP}/PlagueNodeCollection"),
            "plague",
            ["@hearts/weaken", "@hearts/sleep"],
        ),
        (
            "/StorySave".into(),
            "missions",
            ["@survivors/3/remove", "@missions/0/remove"],
        ),
    ] {
        let mut save = with_undecoded(&path);
        assert!(save.section(section).unwrap().notes[0].contains("could not be read"));
        for action in actions {
            let error = save.run(action, None).unwrap_err();
            assert!(error.to_string().contains("could not be read"), "{error}");
        }
        set(&mut save, "@food", 1);
    }
}

#[test]
fn what_was_not_read_is_never_called_empty() {
    let notes = with_undecoded("/CommunitySave").overview().notes;
    assert_eq!(notes, ["The community in this save could not be read."]);
    let save = with_undecoded(&format!("{MEMBERS}/0/Skills"));
    assert!(save.row_details("@survivors/0").unwrap().notes[0].contains("could not be read"));
    assert!(save.row_details("@survivors/1").unwrap().notes.is_empty());
}
