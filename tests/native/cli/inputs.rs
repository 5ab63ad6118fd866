//! No command destroys one of its inputs, or leaves a file of its own behind.

use super::*;

#[test]
fn only_a_new_state_of_a_save_takes_the_place_of_an_input() {
    let folder = Folder::with(&[
        "manor-lords/saveGame_0.sav",
        "manor-lords/saveGame_0_descr.sav",
        "companions/names.txt",
        "wrappers/database.sav",
    ]);
    folder.output("unpack saveGame_0.sav -o payload");
    folder.output("to-json saveGame_0.sav -o document");
    folder.output("get database.sav /Image --bytes -o image");
    folder.write("patch", b"[]");
    folder.write("containers.index", b"An index");
    for (command, input) in [
        ("unpack saveGame_0.sav", "saveGame_0.sav"),
        ("to-json saveGame_0.sav", "./saveGame_0.sav"),
        ("report saveGame_0.sav", "saveGame_0.sav"),
        ("report saveGame_0.sav", "saveGame_0_descr.sav"),
        ("unpack saveGame_0.sav", "saveGame_0_descr.sav"),
        ("set saveGame_0.sav @favour 3", "saveGame_0_descr.sav"),
        ("set saveGame_0_descr.sav saveName x", "saveGame_0.sav"),
        ("report saveGame_0_descr.sav", "saveGame_0.sav"),
        ("to-json saveGame_0.sav", "database.sav"),
        ("to-json saveGame_0.sav", "containers.index"),
        ("report saveGame_0.sav --with names.txt", "names.txt"),
        ("apply saveGame_0.sav patch", "patch"),
        ("set database.sav /Image image --bytes", "image"),
        ("pack saveGame_0.sav payload", "payload"),
        ("from-json document", "document"),
    ] {
        let before = folder.read(input);
        let errors = folder.refusal(&format!("{command} -o {input}"));
        assert!(
            errors.contains("another OUT") || errors.contains("save's place"),
            "{command}: {errors}"
        );
        assert!(folder.read(input) == before, "{command}");
    }
    folder.output("pack saveGame_0.sav payload -o saveGame_0.sav");
    folder.output("unpack saveGame_0.sav -o payload");
}

#[test]
#[cfg(unix)]
fn ctrl_c_leaves_no_temporary_file() {
    use std::os::unix::process::ExitStatusExt;

    use crate::generator::unreal::Engine;

    // Its document takes long enough to write for the signal to come meanwhile.
    let engine = Engine::Classic;
    let numbers = vec![1_i32.to_le_bytes().to_vec(); 3_000_000];
    let list = engine.tag(
        "List",
        "Array Int",
        crate::generator::unreal::counted(&numbers),
    );
    let folder = Folder::with(&[]);
    folder.write("large.sav", &engine.save("Save", &[list]));
    let mut command = Command::new(PROGRAM);
    let command = command.args(["to-json", "large.sav", "-o", "document"]);
    let mut child = command.current_dir(&folder.0).spawn().unwrap();
    let count = || fs::read_dir(&folder.0).unwrap().count();
    while count() == 1 && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    folder.spawn("bash", &["-c", &format!("kill -INT {}", child.id())]);
    let status = child.wait().unwrap();
    // On a slow machine the command may have finished before the signal came.
    assert!(status.signal() == Some(2) || status.success());
    assert_eq!(count(), 1 + usize::from(folder.has("document")));
}

#[test]
fn a_csv_gets_the_mark_that_excel_needs_only_when_asked() {
    let folder = Folder::with(&["unreal/ue5.sav"]);
    let plain = folder.output("export ue5.sav /Quests");
    assert!(plain.starts_with("Key"));
    let marked = format!("\u{FEFF}{plain}");
    assert_eq!(folder.output("export ue5.sav /Quests --bom"), marked);
    folder.output("export ue5.sav /Quests --bom -o quests.csv");
    assert_eq!(folder.read("quests.csv"), marked.as_bytes());
}
