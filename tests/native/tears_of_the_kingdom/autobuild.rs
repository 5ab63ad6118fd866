//! Autobuild designs and `.cai` files.

use savelens::Code;
use serde_json::json;

use super::*;
use crate::{generator::gamedata::slot::design, join};

const DRAFTS: &str = "/AutoBuilder.Draft.Content";

#[test]
fn a_design_is_listed_and_drawn_from_above() {
    let save = open(SLOT);
    assert_eq!(
        get(&save, "@autobuilds/0"),
        json!({"design": "2 × Fan, Steering Stick", "size": 3, "favourite": true})
    );
    assert_eq!(
        get(&save, "@autobuilds/0/parts/1/item"),
        "SpObj_WindGenerator_A_01"
    );
    let drawing = save.row_details("@autobuilds/0").unwrap().drawing;
    assert_eq!(drawing[0].features[0].points, [[0.0, 0.0], [0.0, 1.4]]);
    assert_eq!(drawing[1].features[2].points, [[0.0, -1.4]]);
}

#[test]
#[ignore = "needs the corpus"]
fn real_designs_move_to_a_save_that_has_none_and_come_out_the_same() {
    let mut save = real("v100-early").unwrap();
    let builder = real("autobuilds").unwrap();
    for row in [0, 1, 2] {
        let export = format!("@autobuilds/{row}/export");
        let file = builder.download(&export).unwrap().bytes;
        assert_eq!(file.len(), 6712);
        run(&mut save, "@autobuilds/import", Some(&base64(&file)));
        assert!(reopen(&save).download(&export).unwrap().bytes == file);
    }
    assert_eq!(get(&save, "/PlayerStatus.HasAnyBluePrint"), true);
    let sizes = column(&builder, "@autobuilds", "size");
    assert!(sizes.as_array().unwrap().iter().all(|size| *size != 0));
}

#[test]
fn all_three_lengths_are_imported_and_a_removed_slot_is_empty() {
    let mut save = open(SLOT);
    let blob = design(&[("SpObj_Rocket_A_01", [0.0; 3])]);
    for length in [6688, 6712, 7840] {
        let file = join![blob, vec![0; length - blob.len()]];
        assert!(
            save.run("@autobuilds/import", Some(&base64(&file)))
                .unwrap()[0]
                .contains("guess")
        );
    }
    save.remove("@autobuilds/0").unwrap();
    let again = reopen(&save);
    assert_eq!(
        get(&again, &format!("{DRAFTS}.Index")).as_array().unwrap()[..6],
        [1, -1, 2, 3, 4, -1]
    );
    assert!(
        again
            .bytes(&format!("{DRAFTS}.CombinedActorInfo/1"))
            .unwrap()
            .is_empty()
    );
    assert!(
        again
            .bytes(&format!("{DRAFTS}.CombinedActorInfo/4"))
            .unwrap()
            == blob
    );
}

#[test]
fn a_file_that_is_no_design_is_refused() {
    let blob = design(&[("SpObj_Rocket_A_01", [0.0; 3])]);
    let mut too_many_parts = blob.clone();
    too_many_parts[9] = 22;
    for (file, cause) in [
        (blob[..100].to_vec(), "this one has 100"),
        (vec![0; 6712], "not an Autobuild design"),
        (too_many_parts, "22 parts"),
        (join![blob, [0xFF; 24]], "camera"),
    ] {
        refused(
            open(SLOT).run("@autobuilds/import", Some(&base64(&file))),
            Code::InvalidValue,
            cause,
        );
    }
}
