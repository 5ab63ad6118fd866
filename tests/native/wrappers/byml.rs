//! The wrappers of BYML files, and its rarer nodes.

use savelens::{Code, Save};
use serde_json::json;

use crate::{generator::nintendo, support::*};

#[test]
fn yaz0_and_several_zstd_frames_give_the_whole_file() {
    for (name, container) in [
        ("GameDataList.sbyml", "yaz0"),
        ("two-frames.byml.zs", "zstd"),
    ] {
        let save = open(&format!("companions/{name}"));
        assert_eq!(save.payload().unwrap(), nintendo::game_data_list(false));
        assert_eq!(
            (&*save.info().container, save.info().warnings),
            (container, vec![])
        );
    }
    let yaz0 = fixture("companions/GameDataList.sbyml");
    assert!(yaz0.len() < nintendo::game_data_list(false).len());
    refused(Save::open(&yaz0[..100]), Code::Truncated, "cut off");
}

#[test]
fn a_wrong_zstd_checksum_is_a_warning() {
    let mut file = fixture("companions/two-frames.byml.zs");
    *file.last_mut().unwrap() ^= 1;
    let warnings = Save::open(file).unwrap().info().warnings;
    assert!(warnings[0].message.contains("checksum is wrong"));
}

#[test]
fn a_hash_map_with_its_values_first_is_read() {
    let save = open("companions/value-hash-map.byml");
    assert_eq!(
        get(&save, ""),
        json!({"0x00001234": 42, "0x00005678": true})
    );
}

#[test]
fn a_big_endian_sarc_is_named() {
    let file = fixture("companions/big-endian.sarc");
    refused(Save::open(file), Code::Unrecognised, "big-endian SARC");
}
