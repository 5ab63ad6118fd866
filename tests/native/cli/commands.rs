//! Lists of edits, exports, payloads, and paths as Windows shells leave them.

use super::*;

#[test]
fn a_list_of_edits_is_made_whole_or_not_at_all() {
    let folder = Folder::with(&["unreal/ue5.sav"]);
    let edits = json!([
        {"op": "replace", "path": "/Player/Gold", "value": 7},
        {"op": "test", "path": "/Player/Gold", "value": 7},
        {"op": "add", "path": "/VisitedPlaces/0", "value": "Lighthouse"},
    ]);
    folder.write("edits", edits.to_string().as_bytes());
    folder.output("apply ue5.sav edits -o out.sav");
    assert_eq!(folder.json("get out.sav /Player/Gold"), 7);
    assert_eq!(folder.json("get out.sav /VisitedPlaces/0"), "Lighthouse");

    folder.write(
        "patch",
        folder.output("diff ue5.sav out.sav --patch").as_bytes(),
    );
    folder.output("apply ue5.sav patch -o again.sav");
    assert!(folder.read("again.sav") == folder.read("out.sav"));

    let failing = json!([edits[0], {"op": "remove", "path": "/Nothing"}]);
    folder.write("edits", failing.to_string().as_bytes());
    assert!(
        folder
            .refusal("apply ue5.sav edits -o ue5.sav")
            .contains("Nothing")
    );
    assert!(folder.read("ue5.sav") == fixture("unreal/ue5.sav"));
}

#[test]
fn pack_is_the_reverse_of_unpack() {
    let folder = Folder::with(&["containers/palworld-plz.sav"]);
    folder.output("unpack palworld-plz.sav -o payload");
    folder.output("set payload /Player/Gold 7 -o payload");
    folder.output("pack palworld-plz.sav payload -o packed.sav");
    assert_eq!(folder.json("get packed.sav /Player/Gold"), 7);
    assert_eq!(
        folder.json("info packed.sav --json")["container"],
        "palworld-plz"
    );
    folder.write("payload", &folder.read("payload")[..900]);
    folder.refusal("pack palworld-plz.sav payload -o cut.sav");
    assert!(!folder.has("cut.sav"));
}

#[test]
fn tables_and_reports_are_exported_and_never_replace_the_save() {
    let folder = Folder::with(&["unreal/ue5.sav", "manor-lords/saveGame_0.sav"]);
    let save = open("unreal/ue5.sav");
    for format in ["csv", "markdown", "wikitext"] {
        let text = save
            .export_table("/Player/Inventory", format.parse().unwrap())
            .unwrap();
        let line = format!("export ue5.sav Player/Inventory --format {format}");
        folder.output(&format!("{line} -o table"));
        assert_eq!(folder.output(&line), text);
        assert_eq!(folder.read("table"), text.as_bytes());
    }
    assert!(
        folder
            .output("export saveGame_0.sav regions")
            .lines()
            .count()
            > 1
    );
    assert!(
        folder
            .output("report saveGame_0.sav")
            .starts_with("# Manor Lords")
    );
    assert_eq!(folder.run("export ue5.sav Quests --format pdf").0, 2);
    for line in [
        "report ue5.sav",
        "export ue5.sav Quests",
        "to-json ue5.sav --without Quests",
    ] {
        assert!(
            folder
                .refusal(&format!("{line} -o ue5.sav"))
                .contains("no save")
        );
    }
}

#[test]
fn a_path_needs_no_first_character() {
    let folder = Folder::with(&[
        "unreal/ue5.sav",
        "manor-lords/saveGame_0.sav",
        "state-of-decay-2/SaveGame_Vanilla_0.sav",
    ]);
    assert_eq!(folder.json("get ue5.sav Player/Gold"), 1250);
    folder.output("set saveGame_0.sav treasury 9 -o out.sav");
    assert_eq!(folder.json("get out.sav savedLords/1/treasury"), 9);
    folder.output("run SaveGame_Vanilla_0.sav cure -o out.sav");
    folder.output(r#"insert ue5.sav Title {"type":"IntProperty","value":3} -o out.sav"#);
    assert_eq!(folder.json("get out.sav /Title"), 3);
    assert!(
        folder
            .refusal("get saveGame_0.sav tresury")
            .contains("@treasury")
    );
    assert!(
        folder
            .refusal("get ue5.sav C:/Git/Player/Gold")
            .contains("Git Bash")
    );
}

#[test]
fn each_shell_has_completions() {
    let folder = Folder::with(&[]);
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(
            folder
                .output(&format!("completions {shell}"))
                .contains("from-json")
        );
    }
}

#[test]
fn check_tells_a_lens_author_what_is_hidden() {
    let folder = Folder::with(&["unreal/ue5.sav"]);
    let fields = [json!({"id": "gems", "label": "Gems", "path": "/Player/Gems"})];
    let lens = json!({
        "lens": 1, "id": "test", "title": "Test", "match": {"has": ["/Player"]}, "fields": fields
    });
    folder.write("lens.json", lens.to_string().as_bytes());
    assert!(
        folder
            .output("check ue5.sav --with lens.json")
            .contains("Hidden     /fields/0")
    );
    let check = folder.json("check ue5.sav --with lens.json --json");
    assert_eq!(check["lenses"][0]["lacks"].as_array().unwrap().len(), 1);
}

#[test]
fn a_download_is_the_input_of_an_action_that_takes_a_file() {
    let folder = Folder::with(&["state-of-decay-2/SaveGame_Vanilla_0.sav"]);
    folder.rename("SaveGame_Vanilla_0.sav", "save");
    let count = || folder.json("get save survivors").as_array().unwrap().len();
    let before = count();
    assert!(folder.output("fields save").contains("@survivors/N/export"));
    folder.output("download save survivors/0/export -o survivor.json");
    folder.output("run save survivors/import survivor.json -o save");
    assert_eq!(count(), before + 1);
    assert!(
        folder
            .refusal("run save survivors/import missing.json -o save")
            .contains("cannot read")
    );
}

#[test]
fn problems_are_listed_and_leave_the_exit_status_alone() {
    let mut save = open("tears-of-the-kingdom/progress.sav");
    let fields = save.fields();
    let first = fields
        .iter()
        .find(|field| field.column.id == "@materials/0/item")
        .unwrap();
    save.set(first.cell.path.as_ref().unwrap(), r#""""#)
        .unwrap();
    let problems = save.problems();
    let problem = problems.iter().find(|problem| problem.is_new).unwrap();

    let folder = Folder::with(&[]);
    folder.write("document", save.to_json().unwrap().as_bytes());
    let (status, _, errors) = folder.run("from-json document -o progress.sav");
    assert!(status == 0 && errors.contains(&problem.message), "{errors}");
    assert!(
        folder
            .output("check progress.sav")
            .contains(&problem.message)
    );
    let check = folder.json("check progress.sav --json");
    let mut listed = check["problems"].as_array().unwrap().iter();
    let listed = listed
        .find(|listed| listed["message"] == problem.message)
        .unwrap();
    assert!(listed["rule"] == problem.rule && listed["path"] == problem.path);
    assert!(listed.get("fix").is_some());
}

#[test]
fn a_byte_array_goes_out_and_in_as_a_file_and_counts_as_opaque() {
    let folder = Folder::with(&["unreal/ue5.sav"]);
    let array = r#"{"type":"ArrayProperty(ByteProperty)","value":[1]}"#;
    folder.output(&format!("insert ue5.sav Data {array} -o ue5.sav"));
    folder.write("in", &[0xC2, 0x9B, 0x7F].repeat(100));
    folder.output("set ue5.sav Data in --bytes -o ue5.sav");
    folder.output("get ue5.sav Data --bytes -o out");
    assert!(folder.read("out") == folder.read("in"));
    let opaque = open("unreal/ue5.sav").check().unwrap().opaque_bytes + 300;
    for command in ["info", "check"] {
        let line = format!("{command} ue5.sav");
        assert!(
            folder
                .output(&line)
                .contains(&format!("Opaque     {opaque} bytes"))
        );
        assert_eq!(
            folder.json(&format!("{line} --json"))["opaqueBytes"],
            opaque
        );
    }
}

#[test]
fn a_guessed_layout_is_told_and_can_be_changed() {
    let folder = Folder::with(&["unreal/every-type-ue4.sav"]);
    folder.rename("every-type-ue4.sav", "save");
    let (_, guessed, errors) = folder.run("get save Places");
    assert!(errors.contains("a guess"), "{errors}");
    let other = &folder.json("readings save Places --json")[1];
    assert_eq!(other["current"], false);
    let choice = format!("Places={}", other["layout"].as_str().unwrap());
    let arguments = ["get", "save", "Places", "--read-as", &choice];
    let (status, chosen, _) = folder.spawn(PROGRAM, &arguments);
    // The bits of the float 7.
    assert!(status == 0 && chosen.contains("1088421888") && !guessed.contains("1088421888"));
}

#[test]
fn a_sound_file_that_does_not_open_is_still_packed() {
    let folder = Folder::with(&[]);
    let (old, new) = ([1, 2, 3, 4].repeat(100), [5, 6, 7, 8].repeat(200));
    folder.write("own.sav", &crate::generator::zlib(&old));
    folder.write("payload.bin", &new);
    assert!(folder.refusal("info own.sav").contains("game's own"));
    folder.output("pack own.sav payload.bin -o packed.sav");
    assert_eq!(savelens::unpack(folder.read("packed.sav")).unwrap(), new);
}

#[test]
fn money_is_found_and_changed_in_a_file_that_is_opened_as_bytes() {
    let file = |money: u16| {
        let mut bytes = vec![0; 1000];
        bytes[0x100..0x102].copy_from_slice(&786_u16.to_le_bytes());
        bytes[0x360..0x362].copy_from_slice(&money.to_le_bytes());
        bytes
    };
    let folder = Folder::with(&[]);
    folder.write("a", &file(786));
    assert_eq!(folder.json("get a /$u16@0x360 --as-bytes"), 786);
    folder.output("set a /$u16@0x360 500 --as-bytes -o b");
    assert!(folder.read("b") == file(500));
    assert!(folder.output("search a 786 --as-bytes").contains("@256"));
    let narrowed = folder.output("search a 786 --also b 500 --as-bytes");
    assert!(
        narrowed.contains("@864") && !narrowed.contains("@256"),
        "{narrowed}"
    );
    let differences = folder.output("diff a b --as-bytes");
    assert!(differences.contains("786 -> 500"), "{differences}");
}
