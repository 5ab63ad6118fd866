//! What `info` says of a save is true in every state.

use base64::{Engine as _, prelude::BASE64_STANDARD};
use savelens::Save;
use serde_json::Value;

use crate::{
    generator::{unreal::Engine, zlib},
    support::*,
};

/// A prospect whose world, compressed, is changed by `change`.
fn prospect(change: impl FnOnce(Vec<u8>) -> Vec<u8>) -> Save {
    let file = fixture("icarus/account/Riverside.json");
    let world = savelens::unpack(&file[..]).unwrap();
    let mut text: Value = serde_json::from_slice(&file).unwrap();
    text["ProspectBlob"]["BinaryBlob"] = BASE64_STANDARD.encode(change(world)).into();
    text["ProspectBlob"]["Hash"] = "0".repeat(40).into();
    Save::open(text.to_string()).unwrap()
}

fn says(save: &Save, text: &str) -> bool {
    serde_json::to_string(&save.info()).unwrap().contains(text)
}

#[test]
fn a_repair_is_promised_only_where_saving_works() {
    let stale = prospect(|world| zlib(&world));
    assert!(stale.info().cautions[0].contains("Saving repairs") && stale.damage().is_none());
    assert!(stale.save().is_ok());
    let cut = prospect(|world| {
        let packed = zlib(&world);
        packed[..packed.len() / 2].to_vec()
    });
    assert!(cut.info().read_only.is_some() && !says(&cut, "repairs") && !says(&cut, "stale"));
}

#[test]
fn a_world_that_breaks_off_inside_a_sound_stream_is_damaged() {
    let save = prospect(|world| zlib(&world[..world.len() / 2]));
    let damage = save.damage().unwrap();
    assert_eq!(damage.path.unwrap(), "/ProspectBlob/BinaryBlob/$rest");
    assert!(save.info().damaged && says(&save, "the save is damaged"));
}

#[test]
fn a_descriptor_of_the_wrong_size_is_a_warning_while_it_is_attached() {
    let right = "manor-lords/saveGame_0_descr.sav";
    let mut wrong = open(right);
    wrong.set("/UncompressedSize", "12345").unwrap();
    let mut save = open("manor-lords/saveGame_0.sav");
    save.attach(&wrong.to_bytes().unwrap()).unwrap();
    assert!(says(&save, "another size") && save.check().unwrap().warnings.len() == 1);
    save.attach(&fixture(right)).unwrap();
    assert!(save.info().warnings.is_empty());
}

#[test]
fn a_guid_is_taken_in_each_usual_spelling() {
    let engine = Engine::Classic;
    let file = engine.save("Save", &[engine.tag("Id", "Struct:Guid", [0; 16])]);
    let guid = "0a1b2c3d-0000-1111-2222-333344445555";
    let upper = guid.to_uppercase();
    for typed in [
        format!("{{{upper}}}"),
        format!(" ({guid}) "),
        upper.replace('-', ""),
    ] {
        let mut save = Save::open(&file[..]).unwrap();
        save.set_typed("/Id", &typed).unwrap();
        assert_eq!(get(&save, "/Id"), guid);
    }
    let mut save = Save::open(file).unwrap();
    assert!(save.set_typed("/Id", &format!("{{{guid}")).is_err());
}
