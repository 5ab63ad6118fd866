//! Tests that run both natively and in wasm, where `usize` has 32 bits and the stack is small.

#[path = "../support/exercise.rs"]
mod exercise;
#[path = "../support/mutate.rs"]
mod mutate;

use mutate::mutate;
use savelens::{Code, Save};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

macro_rules! fixtures {
    ($($name:literal),+) => { [$(include_bytes!(concat!("../../fixtures/", $name)).as_slice()),+] };
}

const SAVES: [&[u8]; 23] = fixtures![
    "unreal/every-type-ue4.sav",
    "unreal/every-type-ue5.sav",
    "unreal/ue4.sav",
    "unreal/ue5.sav",
    "unreal/awkward.sav",
    "unreal/extra-fields.sav",
    "containers/archive-v1-zlib.sav",
    "containers/archives-end-to-end.sav",
    "containers/days-gone.sav",
    "containers/blocks.sav",
    "containers/palworld-cnk.sav",
    "containers/palworld-plm.sav",
    "manor-lords/saveGame_0.sav",
    "state-of-decay-2/SaveGame_Vanilla_0.sav",
    "icarus/Mounts.json",
    "icarus/Prospect.json",
    "icarus/Characters.json",
    "brotherhood/ACBROTHERHOODSAVEGAME0.SAV",
    "brotherhood/OPTIONS",
    "tears-of-the-kingdom/progress.sav",
    "tears-of-the-kingdom/footprint.sav",
    "gamedata/every-type.sav",
    "companions/GameDataList.byml"
];
const COMPANIONS: [&[u8]; 4] = fixtures![
    "companions/ZsDic.pack.zs",
    "companions/GameDataList.byml.zs",
    "companions/GameDataList.byml",
    "companions/names.txt"
];

#[test]
fn every_format_survives_the_json_route() {
    for file in SAVES {
        assert!(!Save::open(file).unwrap().info().damaged);
        exercise::save(file);
    }
}

#[test]
fn damaged_saves_give_an_error_or_a_sound_save() {
    let mut random = fastrand::Rng::with_seed(1);
    for file in SAVES {
        for _ in 0..(600_000 / file.len()).clamp(20, 250) {
            exercise::save(&mutate(file, &mut random));
        }
    }
}

#[test]
fn damaged_documents_give_an_error_or_a_sound_save() {
    let mut random = fastrand::Rng::with_seed(2);
    for file in SAVES.into_iter().filter(|file| file.len() < 3000) {
        let document = savelens::parse(file).unwrap().into_bytes();
        for _ in 0..60 {
            exercise::document(&mutate(&document, &mut random));
            // A changed digit keeps the text valid JSON, and so reaches further.
            let mut edited = document.clone();
            let digits: Vec<usize> = (0..edited.len())
                .filter(|&at| edited[at].is_ascii_digit())
                .collect();
            let at = digits[random.usize(..digits.len())];
            edited.splice(
                at..=at,
                ["0", "9", "65536", "4294967295"][random.usize(..4)].bytes(),
            );
            exercise::document(&edited);
        }
    }
}

#[test]
fn damaged_companions_and_streams_never_panic() {
    let mut random = fastrand::Rng::with_seed(3);
    let [progress, world] = fixtures![
        "tears-of-the-kingdom/progress.sav",
        "manor-lords/saveGame_0.sav"
    ];
    let chunk = savelens::lzss::compress(&SAVES[2][..2000]);
    for _ in 0..200 {
        for file in COMPANIONS {
            exercise::companion(progress, COMPANIONS[0], &mutate(file, &mut random));
        }
        exercise::oodle_stream(&mutate(world, &mut random));
        exercise::oodle_round_trip(&mutate(SAVES[2], &mut random));
        exercise::lzss(&mutate(&chunk, &mut random));
    }
}

/// A save whose one property is `depth` structs within each other.
fn nested(depth: usize) -> Vec<u8> {
    let string = |text: &str| {
        [
            &(text.len() as u32 + 1).to_le_bytes(),
            text.as_bytes(),
            &[0],
        ]
        .concat()
    };
    let wrap = |inner: Vec<u8>, _| {
        let size = (inner.len() as u64).to_le_bytes();
        [
            &string("A")[..],
            &string("StructProperty"),
            &size,
            &string("S"),
            &[0; 17],
            &inner,
            &string("None"),
        ]
        .concat()
    };
    let header = Save::open(SAVES[2]).unwrap().bytes("/$header").unwrap();
    [header, (0..depth).fold(string("None"), wrap), vec![0; 4]].concat()
}

#[test]
fn nesting_up_to_the_limit_fits_the_stack_and_past_it_is_refused() {
    let file = nested(250);
    assert_eq!(
        savelens::write(savelens::parse(&file).unwrap().as_bytes()).unwrap(),
        file
    );
    let mut save = Save::open(file).unwrap();
    save.insert(
        &format!("{}/B", "/A".repeat(250)),
        Some(r#"{"type": "IntProperty"}"#),
    )
    .unwrap();
    assert_eq!(
        Save::open(save.to_bytes().unwrap())
            .unwrap()
            .diff(&save, 1)
            .unwrap(),
        []
    );

    let deep = Save::open(nested(3000)).unwrap();
    for error in [
        deep.check().unwrap_err(),
        deep.to_json().unwrap_err(),
        deep.get("").unwrap_err(),
        deep.search("x").advance(1).unwrap_err(),
    ] {
        assert!(
            error.code() == Code::Limit && error.cause().contains("256"),
            "{error}"
        );
    }
    let brackets = format!("{{\"savelens\": 1, \"root\": {}", "[".repeat(100_000));
    assert_eq!(
        savelens::write(brackets.as_bytes()).unwrap_err().code(),
        Code::Limit
    );
    let text = format!(
        "{{\"SavedMounts\": {}{}}}",
        "[".repeat(250),
        "]".repeat(250)
    );
    exercise::save(text.as_bytes());
}

#[test]
fn damaged_saves_and_layouts_give_errors_or_sound_saves() {
    let mut random = fastrand::Rng::with_seed(28);
    let cases: [(&[u8], &[u8]); 2] = [
        (
            include_bytes!("../../fixtures/layouts/workshop.sav"),
            include_bytes!("../../fuzz/seeds/layouts/workshop.json"),
        ),
        (
            include_bytes!("../../fixtures/layouts/a-link-to-the-past.sav"),
            include_bytes!("../../lenses/a-link-to-the-past.json"),
        ),
    ];
    for (file, lens) in cases {
        // Most other changes to a lens would only break its JSON.
        let digits = Vec::from_iter((0..lens.len()).filter(|&at| lens[at].is_ascii_digit()));
        let mut accepted = 0;
        for _ in 0..150 {
            let mut changed = lens.to_vec();
            changed[digits[random.usize(..digits.len())]] = random.u8(b'0'..=b'9');
            accepted += exercise::laid_out(file, &changed);
            accepted += exercise::laid_out(&mutate(file, &mut random), lens);
        }
        assert!(accepted > 300, "only {accepted} edits were accepted");
    }
}
