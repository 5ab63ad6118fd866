//! Saves whose data is several runs of archives, or goes on after the first list.

use super::{
    super::{
        Fixture, sized,
        unreal::{Engine, list, string},
        word, zlib,
    },
    TAG, archive,
};
use crate::join;

const E: Engine = Engine::Classic;
const BLOCK: usize = 1 << 17;

/// One block in the archive of Unreal 3, whose numbers are all 32 bits wide.
pub fn unreal_3_archive(data: &[u8], packed: &[u8]) -> Vec<u8> {
    let sizes = join![word(packed.len()), word(data.len())];
    join![TAG, word(BLOCK), sizes, sizes, packed]
}

/// As Dishonored has it: a few fields, and then a counted archive for each section.
pub fn unreal_3(sections: &[&[u8]]) -> Vec<u8> {
    let mut file = join![word(334_700), word(24), string("3 - The Bridge"), [0]];
    for section in sections {
        file.extend(sized(&unreal_3_archive(section, &zlib(section))));
    }
    file
}

pub fn frame(name: &[u8; 4], content: &[u8]) -> Vec<u8> {
    join![name, sized(content)]
}

fn versioned_frame(name: &[u8; 4], content: &[u8]) -> Vec<u8> {
    join![name, word((content.len() + 1) | (1 << 31)), [2], content]
}

/// What the three sections of a Return to Moria save unpack to.
pub fn moria_sections(data: &[u8]) -> [Vec<u8>; 3] {
    let version = join![string("1.0.0"), word(7), string("Windows")];
    let name = join![string("SG_WN"), [6], string("Deep Hall")];
    let seed = join![string("SG_WS"), [2], word(4242)];
    [
        frame(b"MSAV", &version),
        frame(b"PSTR", &join![word(2), name, seed]),
        versioned_frame(b"SDCP", data),
    ]
    .map(|content| sized(&content))
}

/// Return to Moria: a header, and then nested frames around three runs of archives.
pub fn moria(data: &[u8]) -> Vec<u8> {
    let [info, properties, data] = moria_sections(data)
        .map(|section| frame(b"CSDC", &sized(&archive(&section, None, BLOCK, zlib))));
    join![
        E.versions(),
        string("/Script/Sample.CharacterSave"),
        frame(b"MSAV", &info),
        frame(b"SGPR", &properties),
        frame(b"CHSG", &versioned_frame(b"SDCP", &data)),
        frame(b"SGUO", &join![list(&[]), word(0)])
    ]
}

/// As The Talos Principle 2 has it: checkpoints after the first object, with no sizes.
pub fn further_objects(level: &str) -> Vec<u8> {
    let checkpoint = |level: &str| {
        let notes = E.str("Notes", &"a long note ".repeat(40));
        join![list(&[E.str("Level", level), notes]), word(0)]
    };
    join![
        E.save("/Script/Sample.Save", &[E.int("Count", 2)]),
        checkpoint(level),
        checkpoint("Harbour")
    ]
}

/// Gothic 1 Remake: a list that describes the slot, and an archive of one object with no header.
pub fn gothic(title: &str, name: &str, compress: impl Fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
    let engine = Engine::Complete;
    let properties = [engine.str("Name", name), engine.vector("Place", [1.5, 2.0])];
    let object = join![
        string("/Script/Sample.Game"),
        [0],
        list(&properties),
        word(0)
    ];
    let after_offset = join![
        sized(&list(&[engine.str("Title", title)])),
        (object.len() as u64).to_le_bytes(),
        string("Oodle"),
        archive(&object, Some(2), BLOCK, compress)
    ];
    let trailer = join![word(1), [0xA7; 16], word(0)];
    join![
        b"GSAV",
        [2],
        word(9 + after_offset.len()),
        after_offset,
        trailer
    ]
}

/// A character's data in Return to Moria: a name, and a list in a frame.
pub fn moria_character(health: i32) -> Vec<u8> {
    let stats = list(&[E.int("Health", health), E.str("Title", "Delver")]);
    join![[7; 16], string("Nar"), frame(b"STAT", &stats)]
}

pub fn fixtures() -> Vec<Fixture> {
    vec![
        ("wrappers/further-objects.sav", further_objects("Tower")),
        (
            "wrappers/gothic.sav",
            gothic("Day 1", "Ann", savelens::oodle::compress),
        ),
        ("wrappers/sections.sav", moria(&moria_character(80))),
    ]
}
