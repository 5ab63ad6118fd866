//! Saves whose values lie in bytes, for a lens's layouts to find.

use crate::{
    generator::{
        Fixture,
        unreal::{Engine, counted, list, string},
        word,
    },
    join,
};

const E: Engine = Engine::Complete;

pub fn slot(count: usize, item: &str, tags: &[[u8; 16]]) -> Vec<u8> {
    let tags: Vec<_> = tags.iter().map(|tag| tag.to_vec()).collect();
    join![word(count), string(item), counted(&tags), word(0)]
}

/// `fuzz/seeds/layouts/workshop.json` is its lens.
pub fn workshop() -> Vec<u8> {
    let thing = |kind, bytes: Vec<u8>, stamp: Option<&[u8]>| {
        let mut properties = vec![E.name("Kind", kind), E.bytes("RawData", &bytes)];
        properties.extend(stamp.map(|stamp| E.bytes("Stamp", stamp)));
        list(&properties)
    };
    let chests = [
        thing("Wood", slot(3, "Rope", &[[1; 16]]), None),
        thing("Wood", join![word(9), string("Nail")], None),
        thing("Iron", slot(5, "Gem", &[]), None),
        thing("Wood", vec![1, 2, 3], None),
        thing("Wood", Vec::new(), None),
    ];
    // An old weapon with nothing left has the very bytes of new armour.
    let gear = [
        thing("Held", vec![0; 12], None),
        thing("WornHat", vec![0; 12], Some(b"..NEW..")),
        thing("Held", vec![0; 12], Some(b"..OLD..")),
        thing("Spare", vec![0; 12], None),
    ];
    let pet = join![list(&[E.int("Level", 4), E.str("Name", "Pip")]), [2; 16]];
    let pets = [join![string("Cat"), list(&[E.bytes("RawData", &pet)])]];
    let banner = join![[2, 5], b"Onwar", [0xFF, 0, 1, 1, 0, 0x80, 0, 0], [9, 9]];
    let properties = [
        E.array("Chests", "Struct:Chest", chests),
        E.array("Gear", "Struct:Gear", gear),
        E.keyed("Pets", "Map Name Struct:Pet", &pets),
        E.tag(
            "BannerCrc",
            "UInt32",
            crc32fast::hash(&banner).to_le_bytes(),
        ),
        E.bytes("Banner", &banner),
    ];
    E.save("/Script/Sample.WorkshopSave", &properties)
}

fn put(file: &mut [u8], at: usize, bytes: &[u8]) {
    file[at..][..bytes.len()].copy_from_slice(bytes);
}

pub fn pokemon_checksum(bytes: &[u8]) -> u8 {
    !bytes.iter().fold(0_u8, |sum, byte| sum.wrapping_add(*byte))
}

fn pokemon_red() -> Vec<u8> {
    let name = |text: &str| {
        join![
            Vec::from_iter(text.bytes().map(|it| it - b'A' + 0x80)),
            [0x50]
        ]
    };
    let mut file = vec![0; 0x8000];
    put(&mut file, 0x2598, &name("ROWAN"));
    put(&mut file, 0x25A3, &[0b1001]);
    put(&mut file, 0x25B6, &[0b1011]);
    put(&mut file, 0x25F3, &[0x00, 0x30, 0x50]);
    put(&mut file, 0x25F6, &name("SLATE"));
    put(&mut file, 0x2605, &[0x30, 0x39]);
    put(&mut file, 0x2F2C, &[1, 0x99, 0xFF]);
    put(&mut file, 0x2F34, &[0x99, 0, 19]);
    put(&mut file, 0x2F34 + 14, &[0, 0, 135]);
    put(&mut file, 0x2F34 + 33, &[5, 0, 20]);
    for slot in 0..6 {
        put(
            &mut file,
            0x307E + 11 * slot,
            &name(if slot == 0 { "SPROUT" } else { "" }),
        );
    }
    for (from, to) in [(0x2598, 0x3523), (0x4000, 0x5A4C), (0x6000, 0x7A4C)] {
        file[to] = pokemon_checksum(&file[from..to]);
    }
    file
}

pub fn zelda_checksum(slot: &[u8]) -> [u8; 2] {
    let words = slot[..0x4FE].chunks(2);
    let words = words.map(|pair| u16::from_le_bytes([pair[0], pair[1]]));
    words.fold(0x5A5A, u16::wrapping_sub).to_le_bytes()
}

fn a_link_to_the_past() -> Vec<u8> {
    let mut slot = vec![0; 0x500];
    put(&mut slot, 0x343, &[4]);
    put(&mut slot, 0x360, &[120, 0, 120, 0]);
    put(&mut slot, 0x36C, &[32, 24]);
    let name = [0x0B, 0xC0, 0x47, 0x44, 0xA9, 0xA9].map(u16::to_le_bytes);
    put(&mut slot, 0x3D9, &join![name.concat(), [0xAA, 0x55]]);
    let checksum = zelda_checksum(&slot);
    put(&mut slot, 0x4FE, &checksum);
    let mut file = vec![0; 0x2000];
    put(&mut file, 0, &slot);
    put(&mut file, 0xF00, &slot);
    file
}

/// These open only with their lenses, so they are not among `generator::all`.
pub fn cartridges() -> Vec<Fixture> {
    vec![
        ("layouts/pokemon-red.sav", pokemon_red()),
        ("layouts/a-link-to-the-past.sav", a_link_to_the_past()),
    ]
}
