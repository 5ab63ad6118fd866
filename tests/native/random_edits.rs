//! Seeded random edits: the written file opens to the edited tree, the edits and a patch make it
//! again, and undo gives the original back.

use fastrand::Rng;
use savelens::{Code, Hint, Kind, Row, Save};
use serde_json::{Value, json};

use crate::{generator, history::assert_replays, support::*};

fn random_node(save: &Save, random: &mut Rng, stop_early: bool) -> Row {
    let mut row = save.row("").unwrap();
    while row.count > 0 && (row.path.is_empty() || !stop_early || random.bool()) {
        row = save
            .children(&row.path, random.usize(..row.count), 1)
            .unwrap()
            .remove(0);
    }
    row
}

fn random_value(row: &Row, random: &mut Rng) -> Option<Value> {
    Some(match (row.kind, row.hint) {
        (Kind::Bool, _) => random.bool().into(),
        (Kind::Integer, _) => random.u8(1..100).into(),
        (Kind::Float, _) => (f64::from(random.i16(..)) / 8.0).into(),
        (Kind::Text, Some(Hint::Guid)) => {
            format!("{:08x}-0000-0000-0000-000000000001", random.u32(..)).into()
        }
        (Kind::Text, _) => format!(
            "E::{}",
            [
                "",
                "x",
                "mâle alpha",
                "a good deal longer than it was before"
            ][random.usize(..4)]
        )
        .into(),
        _ => return None,
    })
}

/// Returns whether the save took the edit.
fn random_edit(save: &mut Save, random: &mut Rng) -> bool {
    let kind = random.u8(..8);
    let row = random_node(save, random, kind < 4);
    let outcome = match (kind, random_value(&row, random)) {
        (0, _) => save.remove(&row.path),
        (1, _) => save.duplicate(&row.path),
        (2, _) if row.kind == Kind::Array => save.insert(&format!("{}/0", row.path), None),
        (3, _) if row.kind == Kind::Struct => save.insert(
            &format!("{}/Added", row.path),
            Some(r#"{"type": "StrProperty", "value": "né"}"#),
        ),
        (_, Some(value)) => save.set(&row.path, &value.to_string()),
        _ => return false,
    };
    if let Err(error) = &outcome {
        assert!(
            matches!(
                error.code(),
                Code::InvalidValue | Code::Unsupported | Code::ReadOnly
            ),
            "{error}"
        );
    }
    outcome.is_ok()
}

/// Compares by `get`, and so apart from the diff that `to_bytes` itself relies on. Only what the
/// writer works out may differ.
fn assert_same_content(edited: &Save, reopened: &Save, path: &str, case: &str) {
    let (own, theirs) = (get(edited, path), get(reopened, path));
    let row = edited.row(path).unwrap();
    if own == theirs || row.computed || (row.kind == Kind::Bytes && row.locked.is_some()) {
        return;
    }
    let count = reopened.row(path).unwrap().count;
    assert!(
        row.count > 0 && row.count == count,
        "{case}: {path}: {own} and {theirs}"
    );
    for child in edited.children(path, 0, count).unwrap() {
        assert_same_content(edited, reopened, &child.path, case);
    }
}

fn edit_and_undo(name: &str, file: &[u8], seed: u64) -> usize {
    let (mut save, mut random) = (Save::open(file).unwrap(), Rng::with_seed(seed));
    let case = format!("{name}, seed {seed}");
    let mut taken = 0;
    for _ in 0..12 {
        taken += usize::from(random_edit(&mut save, &mut random));
    }
    if seed % 2 == 1 && save.info().edited {
        revert_one(&mut save, &mut random, &case);
    }
    let written = save
        .to_bytes()
        .unwrap_or_else(|error| panic!("{case}: {error}\n{:#?}", save.edits()));
    let again =
        Save::open(written).unwrap_or_else(|error| panic!("{case}: {error}\n{:#?}", save.edits()));
    assert_same_content(&save, &again, "", &case);
    assert_eq!(again.check().unwrap().identical, Some(true), "{case}");
    assert_replays(&save);

    let mut patched = Save::open(file).unwrap();
    let patch = patched.patch_to(&save).unwrap();
    patched.apply(&patch.edits).unwrap();
    assert_eq!(patched.diff(&save, 9).unwrap(), [], "{case}: {patch:?}");

    // With no edits left `to_bytes` hands out the original, so it is the tree that is compared.
    while save.undo() {}
    assert!(
        save.to_json().unwrap() == savelens::parse(file).unwrap(),
        "{case}"
    );
    taken
}

/// Each step is one edit, so a revert must give what the other edits give by themselves.
fn revert_one(save: &mut Save, random: &mut Rng, case: &str) {
    let mut others = save.edits();
    let index = random.usize(..others.len());
    others.remove(index);
    if let Err(error) = save.revert(index) {
        return assert!(error.cause().contains("a later change"), "{case}: {error}");
    }
    let mut expected = Save::open(save.original()).unwrap();
    expected.apply(&others).unwrap();
    assert_eq!(expected.diff(save, 9).unwrap(), [], "{case}");
}

fn plain_corpus_saves() -> impl Iterator<Item = (String, Vec<u8>)> {
    let small = manifest("unreal/")
        .into_iter()
        .filter(|listed| listed.whole_file && listed.payload_bytes < 600_000);
    small.map(|listed| (listed.name.clone(), corpus(&listed.name)))
}

#[test]
fn in_the_fixtures() {
    for (name, file) in generator::all()
        .into_iter()
        .filter(|(name, _)| !name.starts_with("companions/"))
    {
        let mut taken = 0;
        // A save that opens in part refuses most edits, and needs more rounds to take as many.
        for seed in 0..75 {
            if seed < 25 || taken <= 25 {
                taken += edit_and_undo(name, &file, seed);
            }
        }
        assert!(taken > 25, "{name} took only {taken} edits");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn in_real_saves() {
    let mut taken = 0;
    for (name, file) in plain_corpus_saves() {
        for seed in 0..3 {
            taken += edit_and_undo(&name, &file, seed);
        }
    }
    assert!(taken > 100, "only {taken} edits were taken");
}

fn uesave_reads(file: &[u8]) -> Option<String> {
    let read =
        || serde_json::to_string(&uesave::Save::read(&mut std::io::Cursor::new(file)).ok()?).ok();
    std::panic::catch_unwind(read).ok().flatten()
}

#[test]
fn uesave_sees_the_edited_values() {
    let mut seen = 0;
    let fixtures =
        ["unreal/ue4.sav", "unreal/ue5.sav"].map(|name| (name.to_owned(), fixture(name)));
    for (name, file) in fixtures
        .into_iter()
        .chain(plain_corpus_saves())
        .filter(|(_, file)| uesave_reads(file).is_some())
    {
        let (mut save, mut random, mut marks) =
            (Save::open(file).unwrap(), Rng::with_seed(5), Vec::new());
        for attempt in 0..60 {
            let row = random_node(&save, &mut random, false);
            let mark = match &*row.type_name {
                "Str" | "Name" => json!(format!("longer, and not ASCII: mâle {attempt}")),
                "Int" => json!(1_987_654_000 + attempt),
                _ => continue,
            };
            // uesave leaves properties inside a byte array as bytes.
            let is_nested = save
                .details(&row.path)
                .unwrap()
                .trail
                .iter()
                .any(|step| step.hint == Some(Hint::Bytes));
            // It does not read what follows the properties either.
            let is_read = !is_nested && !row.path.starts_with("/$trailer");
            if is_read && marks.iter().all(|(path, _)| *path != row.path) {
                save.set(&row.path, &mark.to_string()).unwrap();
                marks.push((row.path, mark));
            }
        }
        let theirs = uesave_reads(&save.to_bytes().unwrap())
            .unwrap_or_else(|| panic!("uesave cannot read the edited {name}"));
        for (path, mark) in &marks {
            assert!(theirs.contains(&mark.to_string()), "{name}: {path}");
        }
        seen += marks.len();
    }
    assert!(seen >= 10);
}
