//! XML's lists are repeated tags, and a patch names them as it does a list's elements.

use savelens::{Code, Patch, Save};

use crate::support::*;

/// A list of items, each with its id and a count.
fn items(items: &str) -> Save {
    let tag = |item: &str| format!("<Item><Id>{}</Id><N>{}</N></Item>", &item[..1], &item[1..]);
    let tags: String = items.split(' ').map(tag).collect();
    Save::open(format!("<Save><Items>{tags}</Items></Save>")).unwrap()
}

#[track_caller]
fn assert_makes(patch: &Patch, before: &str, after: &str) {
    let mut save = items(before);
    save.apply(&patch.edits).unwrap();
    assert_eq!(save.to_bytes().unwrap(), items(after).original());
}

#[test]
fn a_difference_hits_the_same_item_in_a_third_save() {
    for (old, new, third, patched) in [
        ("a1 b2", "a1 b7", "z9 c3 b5 a1", "z9 c3 b7 a1"),
        ("a1", "a7", "z9 a1", "z9 a7"),
        ("a1 b2 c3", "b2 c3", "z9 c3 a1 b2", "z9 c3 b2"),
        ("a1 b2", "a1 b2 d4", "z9 c3 a1 b2", "z9 c3 a1 b2 d4"),
        ("a1 c3", "a1 b2 c3", "a1 c3", "a1 b2 c3"),
    ] {
        let patch = items(old).patch_to(&items(new)).unwrap();
        assert_makes(&patch, old, new);
        assert_makes(&patch, third, patched);
    }
}

#[test]
fn an_edit_is_exported_by_identity_and_a_copy_is_appended() {
    let mut save = items("a1 b2");
    save.set("/Save/Items/Item#2/N", "7").unwrap();
    save.duplicate("/Save/Items/Item").unwrap();
    let patch = save.portable_edits().unwrap();
    assert_makes(&patch, "b2 z9 a1", "b7 z9 a1 a1");
}

#[test]
fn a_tag_that_nothing_identifies_is_tested() {
    let numbers = |tags: &str| Save::open(format!("<Save>{tags}</Save>")).unwrap();
    let (old, new) = ("<n>1</n><n>2</n>", "<n>1</n><n>3</n>");
    let patch = numbers(old).patch_to(&numbers(new)).unwrap();
    let outcome = numbers("<n>2</n><n>5</n>").apply(&patch.edits);
    refused(outcome, Code::TestFailed, "not for this save");
}
