//! Makes every file in `fixtures/`, byte by byte and without the crate's own writers, so that the
//! fixtures test those writers too. Only the compressed streams come from the crate.

pub mod brotherhood;
pub mod containers;
pub mod gamedata;
pub mod icarus;
pub mod manor_lords;
pub mod nintendo;
pub mod samples;
pub mod state_of_decay;
pub mod unreal;

/// Joins anything that can be seen as bytes.
#[macro_export]
macro_rules! join {
    ($($part:expr),* $(,)?) => { <[&[u8]]>::concat(&[$(AsRef::<[u8]>::as_ref(&$part)),*]) };
}

pub fn word(number: usize) -> [u8; 4] {
    (number as u32).to_le_bytes()
}

pub fn sized(bytes: &[u8]) -> Vec<u8> {
    join![word(bytes.len()), bytes]
}

pub fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

pub fn zlib(data: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    std::io::Write::write_all(&mut encoder, data).unwrap();
    encoder.finish().unwrap()
}

/// Each fixture's path and content.
pub fn all() -> Vec<(&'static str, Vec<u8>)> {
    let small = samples::adventure(unreal::Engine::Classic);
    let world = manor_lords::world(0);
    let (list, pack) = nintendo::compressed_list();
    vec![
        ("unreal/ue4.sav", small.clone()),
        (
            "unreal/ue5.sav",
            samples::adventure(unreal::Engine::Complete),
        ),
        (
            "unreal/every-type-ue4.sav",
            samples::every_type(unreal::Engine::Classic),
        ),
        (
            "unreal/every-type-ue5.sav",
            samples::every_type(unreal::Engine::Complete),
        ),
        ("unreal/awkward.sav", samples::awkward()),
        (
            "unreal/prefixed.sav",
            join![b"GSWU", word(7), word(522), word(0x1234_5678), small],
        ),
        ("unreal/extra-fields.sav", samples::with_length_field()),
        (
            "containers/archive-v1-zlib.sav",
            containers::archive(&small, None, 256, zlib),
        ),
        (
            "containers/archive-v2-oodle.sav",
            containers::archive(&small, Some(2), 1024, savelens::oodle::compress),
        ),
        (
            "containers/archives-end-to-end.sav",
            small
                .chunks(512)
                .flat_map(|part| containers::archive(part, Some(3), 512, zlib))
                .collect(),
        ),
        (
            "containers/days-gone.sav",
            join![
                b"pmOc",
                word(small.len()),
                containers::archive(&small, None, 1 << 17, savelens::oodle::compress)
            ],
        ),
        ("containers/blocks.sav", containers::blocks(&small, 1024)),
        (
            "containers/palworld-plz.sav",
            containers::palworld(&small, b"PlZ1"),
        ),
        (
            "containers/palworld-plz-double.sav",
            containers::palworld(&small, b"PlZ2"),
        ),
        (
            "containers/palworld-plm.sav",
            containers::palworld(&small, b"PlM1"),
        ),
        (
            "containers/palworld-cnk.sav",
            join![
                word(small.len()),
                word(0),
                b"CNK0",
                containers::palworld(&small, b"PlZ1")
            ],
        ),
        (
            "manor-lords/saveGame_0.sav",
            savelens::oodle::compress(&world),
        ),
        (
            "manor-lords/saveGame_0_descr.sav",
            manor_lords::descriptor(world.len()),
        ),
        (
            "state-of-decay-2/SaveGame_Vanilla_0.sav",
            state_of_decay::community(),
        ),
        ("state-of-decay-2/SaveUser.sav", state_of_decay::user()),
        ("icarus/Mounts.json", icarus::mounts().into()),
        ("icarus/Prospect.json", icarus::prospect().into()),
        ("icarus/Characters.json", icarus::characters().into()),
        ("icarus/Profile.json", icarus::profile().into()),
        (
            "brotherhood/ACBROTHERHOODSAVEGAME0.SAV",
            brotherhood::story(),
        ),
        ("brotherhood/OPTIONS", brotherhood::options()),
        ("tears-of-the-kingdom/progress.sav", gamedata::progress()),
        ("tears-of-the-kingdom/caption.sav", gamedata::caption(18)),
        ("tears-of-the-kingdom/footprint.sav", gamedata::footprint()),
        ("gamedata/every-type.sav", gamedata::every_type()),
        ("companions/names.txt", gamedata::name_list().into()),
        (
            "companions/GameDataList.byml",
            nintendo::game_data_list(false),
        ),
        ("companions/GameDataList.byml.zs", list),
        ("companions/ZsDic.pack.zs", pack),
    ]
}
