//! Worlds that could not be decoded, whole or in part.

use super::*;

const SECTIONS: [&str; 6] = ["players", "items", "base", "mounts", "missions", "world"];

/// The prospect, in which the first property `name` after `after` has an impossible name.
fn damaged(after: &str, name: &str) -> Save {
    let mut payload = savelens::unpack(fixture(RIVERSIDE)).unwrap();
    let start = find(&payload, after);
    let at = start + find(&payload[start..], name);
    payload[at - 4..at].copy_from_slice(&i32::MAX.to_le_bytes());
    with_world(&payload)
}

fn find(bytes: &[u8], text: &str) -> usize {
    bytes
        .windows(text.len())
        .position(|window| window == text.as_bytes())
        .unwrap()
}

fn with_world(payload: &[u8]) -> Save {
    let mut file: Value = serde_json::from_str(&text(RIVERSIDE)).unwrap();
    file["ProspectBlob"] =
        serde_json::from_str(&crate::generator::icarus::world_blob(payload)).unwrap();
    Save::open(file.to_string()).unwrap()
}

#[test]
fn an_unread_world_is_not_shown_as_empty() {
    let payload = savelens::unpack(fixture(RIVERSIDE)).unwrap();
    for mut save in [
        with_world(&payload[..payload.len() / 2]),
        damaged("PlayerStateRec", "ComponentClassName"),
    ] {
        for id in SECTIONS {
            let section = save.section(id).unwrap();
            assert!(section.notes[0].contains("could not be read"), "{id}");
            assert!(
                section.fields.is_empty() && section.actions.is_empty(),
                "{id}"
            );
            assert!(section.tables.iter().all(|table| table.count > 0), "{id}");
        }
        for action in ["@players/0/remove", "@repair-buildings", "@items/repair"] {
            let error = save.run(action, None).unwrap_err();
            assert!(error.to_string().contains("could not be read"), "{error}");
        }
        assert!(save.set_typed("@players/0/name", "Scout").is_err());
    }
    let mut cut = with_world(&payload[..payload.len() / 2]);
    refused(
        cut.set_typed("@difficulty", "Hard"),
        Code::ReadOnly,
        "could not be read",
    );
}

#[test]
fn nothing_is_removed_or_added_while_a_record_is_unread() {
    for mut save in [
        damaged("PlayerStateRec", "SavedInventories"),
        damaged("PlayerStateRec", "ItemStaticData"),
        damaged("IcarusContainerManagerRec", "SavedInventoryContainers"),
    ] {
        assert!(save.section("items").unwrap().notes[0].starts_with("1 record could not be read"));
        for action in ["@players/0/remove", "@mounts/0/remove", "@mounts/0/clone"] {
            refused(
                save.run(action, None),
                Code::Unsupported,
                "could not be read",
            );
        }
        refused(
            save.run("@items/add", Some("Stone")),
            Code::Unsupported,
            "could not be read",
        );
        save.set("@mounts/0/food", "7").unwrap();
    }
}

#[test]
fn a_world_that_was_read_has_no_such_note() {
    for save in [Some(open(RIVERSIDE)), real("mounts"), real("utf16")]
        .iter()
        .flatten()
    {
        assert_eq!(save.overview().notes, [""; 0]);
    }
}
