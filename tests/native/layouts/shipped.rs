//! The shipped lenses of games whose saves are plain bytes.

use savelens::{Code, Options, Save};
use serde_json::json;

use super::with_lens;
use crate::{
    generator::samples::layouts::{cartridges, pokemon_checksum, zelda_checksum},
    support::*,
};

const POKEMON: &[u8] = include_bytes!("../../../lenses/pokemon-red.json");
const ZELDA: &[u8] = include_bytes!("../../../lenses/a-link-to-the-past.json");

#[test]
fn a_lens_that_matches_opens_a_file_as_bytes() {
    for ((name, file), lens) in cartridges().into_iter().zip([POKEMON, ZELDA]) {
        assert!(
            fixture(name) == file,
            "{name}: cargo run --example generate"
        );
        refused(Save::open(&file[..]), Code::Unrecognised, "");
        let save = with_lens(file, lens).unwrap();
        assert_eq!(save.info().format, "bytes");
        assert!(save.info().cautions.is_empty() && save.lenses()[0].lacks.is_empty());
    }
    let mut file = fixture("layouts/pokemon-red.sav");
    refused(
        with_lens(&file[..], ZELDA),
        Code::Unrecognised,
        "is for saves that have",
    );
    file[0x2600] ^= 1;
    refused(
        with_lens(file, POKEMON),
        Code::Unrecognised,
        "checksum at 0x3523",
    );
    refused(
        with_lens(fixture("unreal/ue5.sav"), POKEMON),
        Code::InvalidValue,
        "is for saves",
    );
}

#[test]
fn a_payload_or_a_document_from_elsewhere_gives_the_same_file() {
    let file = fixture("layouts/pokemon-red.sav");
    let mut options = Options::default();
    options.companions.push(POKEMON.into());
    let mut payload = savelens::unpack_with(&file[..], &options).unwrap();
    payload[0x25F3] = 0x12;
    let mut expected = payload.clone();
    expected[0x3523] = pokemon_checksum(&payload[0x2598..0x3523]);
    assert!(savelens::pack_with(&file[..], &payload[..], &options).unwrap() == expected);

    let mut save = with_lens(file, POKEMON).unwrap();
    save.import_payload(&payload).unwrap();
    assert_eq!(get(&save, "@money"), 123_050);
    assert!(save.to_bytes().unwrap() == expected);

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("red.json"), save.to_json().unwrap()).unwrap();
    let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_savelens"));
    program
        .args(["from-json", "red.json", "-o", "red.sav"])
        .current_dir(&folder);
    assert!(program.status().unwrap().success());
    assert!(std::fs::read(folder.path().join("red.sav")).unwrap() == expected);
}

fn edit_pokemon(mut file: Vec<u8>) {
    let mut save = with_lens(&file[..], POKEMON).unwrap();
    save.set("@money", "999999").unwrap();
    save.set("@rival", "\"Ash\"").unwrap();
    save.set("@owned/[name=Mew]/done", "true").unwrap();
    save.set("@party/0/experience", "70000").unwrap();
    refused(
        save.set("@player", "\"Jonathan\""),
        Code::InvalidValue,
        "7 letters",
    );
    file[0x25F3..0x25F6].fill(0x99);
    file[0x25F6..0x2601].fill(0x50);
    file[0x25F6..0x25F9].copy_from_slice(&[0x80, 0xB2, 0xA7]);
    file[0x25A3 + 18] |= 0x40;
    file[0x2F42..0x2F45].copy_from_slice(&[0x01, 0x11, 0x70]);
    file[0x3523] = pokemon_checksum(&file[0x2598..0x3523]);
    let saved = save.save().unwrap();
    assert!(saved.bytes == file && saved.warnings.is_empty());
}

fn edit_zelda(mut file: Vec<u8>) {
    let mut save = with_lens(&file[..], ZELDA).unwrap();
    save.set("@files/0/rupees", "999").unwrap();
    save.set("@files/0/name", "\"Lin\"").unwrap();
    save.set("@files/0/wisdom", "true").unwrap();
    file[0x360..0x364].copy_from_slice(&[0xE7, 3, 0xE7, 3]);
    file[0x3DF] = 0xA9;
    file[0x374] |= 1;
    let checksum = zelda_checksum(&file);
    file[0x4FE..0x500].copy_from_slice(&checksum);
    file.copy_within(..0x500, 0xF00);
    let saved = save.save().unwrap();
    assert!(saved.bytes == file && saved.warnings.is_empty());
}

#[test]
fn an_edit_changes_its_own_bytes_the_checksum_and_the_mirror() {
    edit_pokemon(fixture("layouts/pokemon-red.sav"));
    edit_zelda(fixture("layouts/a-link-to-the-past.sav"));
}

#[test]
#[ignore = "needs the corpus"]
fn pokemon_red_on_a_real_save() {
    let file = corpus("other/pokemon-red.sav");
    assert_eq!(pokemon_checksum(&file[0x2598..0x3523]), 0x7D);
    let save = with_lens(&file[..], POKEMON).unwrap();
    let ids = [
        "player",
        "rival",
        "money",
        "trainer-id",
        "box",
        "hours",
        "minutes",
        "party-size",
    ];
    assert_eq!(
        json!(ids.map(|id| get(&save, &format!("@{id}")))),
        json!(["PASS", "BLUE", 2175, 51298, 5, 1, 40, 2])
    );
    let owned = get(&save, "@owned/*[done=true]/name");
    assert_eq!(owned, json!(["Squirtle", "Pidgey", "Rattata"]));
    for (row, values) in [[7, 335, 8], [13, 9, 2]].into_iter().enumerate() {
        let cell = |id| get(&save, &format!("@party/{row}/{id}"));
        assert_eq!(["health", "experience", "level"].map(cell), values);
    }
    assert_eq!(get(&save, "/Nicknames/1"), "PIDGEY");
    let check = save.check().unwrap();
    assert!(check.identical == Some(true) && check.checksums.iter().all(|it| it.is_right));
    edit_pokemon(file);
}

#[test]
#[ignore = "needs the corpus"]
fn a_link_to_the_past_on_a_real_save() {
    let file = corpus("other/zelda-a-link-to-the-past.sav");
    assert_eq!(zelda_checksum(&file), 0xE894_u16.to_le_bytes());
    let save = with_lens(&file[..], ZELDA).unwrap();
    let expected = json!([{
        "name": "Link", "rupees": 786, "bombs": 6, "hearts": 5, "most-hearts": 7, "sword": 1,
        "wisdom": false, "power": true, "courage": true,
    }]);
    assert_eq!(get(&save, "@files"), expected);
    let states = save.check().unwrap().checksums;
    let states = Vec::from_iter(states.iter().map(|it| it.is_right));
    assert_eq!(states, [true, false, false, true, true, true]);
    edit_zelda(file);
}
