//! What is not a save says what it is, and a damaged save loses nothing.

use savelens::{Code, Save};

use crate::{
    generator::{self, utf16, word},
    join,
    support::*,
};

#[test]
fn each_kind_of_wrong_file_is_named() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = [0xDE, 0xAD]
        .into_iter()
        .chain(std::iter::repeat_with(|| random.u8(..)).take(5000))
        .collect();
    let cases: [(Vec<u8>, Code, &str); 14] = [
        (vec![], Code::Unrecognised, "empty"),
        (vec![0; 2_307_656], Code::Unrecognised, "all zeros"),
        (b"GV".into(), Code::Truncated, "cut off"),
        (
            b"\x89PNG\r\n\x1A\n....".into(),
            Code::Unrecognised,
            "PNG picture",
        ),
        (
            b"Dear diary, today I lost my save.\nIt was a long day.\n".into(),
            Code::Unrecognised,
            "text file",
        ),
        (
            generator::containers::wrappers::gzip(&[b'a'; 500]),
            Code::Unrecognised,
            "gzip archive",
        ),
        (
            noise,
            Code::Unrecognised,
            "encrypted, or compressed in an unknown way. Its first bytes are de ad",
        ),
        (
            join![
                word(4),
                word(1),
                utf16("Release/v2/SaveUser"),
                [0; 90],
                [7; 32]
            ],
            Code::Unrecognised,
            "Game Pass",
        ),
        (
            join![
                word(14),
                word(2),
                word(0),
                word(38),
                utf16("Microsoft.Dayton_8wekyb3d8bbwe!Shipping")
            ],
            Code::Unrecognised,
            "Game Pass",
        ),
        (
            join![word(0x471E), [0xFF; 4], word(1), [9; 64]],
            Code::Unsupported,
            "Breath of the Wild",
        ),
        (
            fixture("companions/names.txt"),
            Code::Companion,
            "together with the save",
        ),
        (
            fixture("companions/ZsDic.pack.zs"),
            Code::Companion,
            "dictionary pack",
        ),
        (
            fixture("companions/GameDataList.byml.zs"),
            Code::NeedsCompanion,
            "ZsDic.pack.zs",
        ),
        (
            savelens::parse(&fixture("unreal/ue4.sav")).unwrap().into(),
            Code::Document,
            "from-json",
        ),
    ];
    for (file, code, text) in cases {
        refused(Save::open(file), code, text);
    }
}

#[test]
fn a_cut_off_save_says_so_and_never_passes_for_whole() {
    for (name, file) in generator::all()
        .into_iter()
        // Nothing in an INI file says where it should end.
        .filter(|(name, _)| !name.starts_with("companions/") && !name.ends_with(".ini"))
    {
        for kept in [file.len() / 2, file.len() * 3 / 4] {
            let said = match Save::open(&file[..kept]) {
                // Nothing says where a game's own records should end.
                Ok(_) if name.contains("records") => continue,
                Ok(save) if save.info().damaged || name.contains("several") => {
                    save.info().warnings.pop().unwrap().message
                }
                Ok(_) => panic!("{name} opened whole from {kept} bytes"),
                Err(error) => error.to_string(),
            };
            let is_text = name.ends_with(".json") || name.ends_with(".xml");
            let has_sizes = !is_text && !name.contains("records");
            assert!(
                said.contains("cut off") && (said.contains("missing") || !has_sizes),
                "{name}: {said}"
            );
        }
    }
    let file = fixture("containers/palworld-plm.sav");
    refused(
        savelens::unpack(&file[..file.len() - 123]),
        Code::Truncated,
        "123 bytes are missing",
    );
}

#[test]
fn a_damaged_save_opens_as_far_as_it_can_and_keeps_the_rest() {
    let mut file = fixture("unreal/ue5.sav");
    let at = file
        .windows(6)
        .position(|window| window == b"Quests")
        .unwrap()
        - 4;
    file[at..at + 30].fill(0xEE);
    let mut save = Save::open(&file[..]).unwrap();
    assert_eq!(save.info().warnings[0].offset, Some(at));
    refused(
        save.remove("/$rest"),
        Code::Unsupported,
        "cannot be removed",
    );
    save.set("/Player/Name", "\"A longer name\"").unwrap();
    assert!(save.to_bytes().unwrap().ends_with(&file[at..]));
    assert_eq!(
        savelens::write(savelens::parse(&file).unwrap().as_bytes()).unwrap(),
        file
    );
}

#[test]
fn a_save_that_could_not_be_unpacked_whole_cannot_be_written() {
    let file = fixture("containers/archive-v1-zlib.sav");
    let mut save = Save::open(&file[..file.len() - 100]).unwrap();
    assert_eq!(get(&save, "/SlotName"), "Before the bridge");
    refused(save.set("/SlotName", "\"x\""), Code::ReadOnly, "would drop");
    refused(save.to_json(), Code::Truncated, "missing");
}

#[test]
fn text_that_ends_in_or_after_its_byte_order_mark_is_refused() {
    for text in [
        &b"\xEF\xBB\xBF{\""[..],
        b"\xFF\xFE{\0\"\0",
        b"\xFE\xFF\0{\0\"",
    ] {
        for opening in (1..=text.len()).map(|length| &text[..length]) {
            assert!(Save::open(opening).is_err() && savelens::write(opening).is_err());
            assert!(
                open("tears-of-the-kingdom/progress.sav")
                    .attach(opening)
                    .is_err()
            );
        }
    }
}

#[test]
fn an_error_names_the_format_that_the_file_was_taken_for() {
    let format_of = |file: &[u8]| Save::open(file).err().unwrap().format();
    let start_of = |name| fixture(name)[..40].to_vec();
    assert_eq!(format_of(&start_of("unreal/ue5.sav")), Some("gvas"));
    assert_eq!(
        format_of(&start_of("containers/palworld-plm.sav")),
        Some("palworld")
    );
    assert_eq!(format_of(b"{\"Gold\": [1, "), Some("json"));
    assert_eq!(format_of(b"\x89PNG\r\n\x1A\n...."), None);
}

#[test]
fn what_was_not_unpacked_is_owned_up_to_everywhere() {
    let mut file = fixture("brotherhood/ACBROTHERHOODSAVEGAME0.SAV");
    let length = file.len();
    file[length - 100..].fill(0);
    let save = Save::open(&*file).unwrap();
    assert!(save.info().warnings[0].message.contains("damaged"));
    let check = save.check().unwrap();
    assert!(check.undecoded_bytes >= 100 && check.total_bytes > save.info().payload_bytes);
    assert!(save.report().unwrap().contains("damaged"));
    let payload = savelens::Payload::of(file, &Default::default()).unwrap();
    assert!(payload.warnings[0].contains("damaged"));
}
