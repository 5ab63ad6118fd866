//! What games put around their lists, and inside their byte arrays.
//!
//! Each save has a string `Name` whose text is given, so a test can make the file that an edit of
//! that string has to give. The sums come from other code than the crate's.

use md5::{Digest, Md5};
use sha1::Sha1;

use super::{
    super::{
        Fixture, sized,
        unreal::{Engine, floats, list, string},
        word,
    },
    archive,
};
use crate::join;

const E: Engine = Engine::Classic;
const BLOCK: usize = 1 << 17;
/// Where the versions start in a header, after the magic and the save-game version.
const VERSIONS_AT: usize = 8;

type Compress<'a> = &'a dyn Fn(&[u8]) -> Vec<u8>;

/// The text of `Name`, and the compressors to use.
pub struct Wrappers<'a> {
    pub name: &'a str,
    pub zlib: Compress<'a>,
    pub gzip: Compress<'a>,
}

pub fn gzip(data: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    std::io::Write::write_all(&mut encoder, data).unwrap();
    encoder.finish().unwrap()
}

pub fn crc32(bytes: &[u8]) -> [u8; 4] {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum().to_le_bytes()
}

/// The header of an SQLite file, and so many pages filled with `filling`.
pub fn database(pages: usize, filling: u8) -> Vec<u8> {
    let mut file = join![b"SQLite format 3\0", 512u16.to_be_bytes()];
    file.resize(512 * pages, filling);
    file
}

/// A database as a game passes it through the engine's compressing writer.
pub fn packed_database(file: &[u8]) -> Vec<u8> {
    archive(&sized(&sized(file)), None, BLOCK, savelens::oodle::compress)
}

fn properties(name: &str) -> [Vec<u8>; 3] {
    [
        E.int("Gold", 5),
        E.str("Name", name),
        E.float("Health", 80.0),
    ]
}

fn object(name: &str) -> Vec<u8> {
    join![list(&properties(name)), word(0)]
}

fn save(name: &str) -> Vec<u8> {
    E.save("/Script/Sample.Save", &properties(name))
}

/// Two actors as a game's own table has them, each with the offset of its end.
fn records(name: &str) -> Vec<u8> {
    let mut table = word(2).to_vec();
    for (actor, name) in [("Hero_0", name), ("Door_7", "Gate")] {
        let place = floats(&[1.0, 2.0, 3.0]);
        let class = string("/Game/Actors/Actor.Actor_C");
        let body = join![string(actor), class, place, sized(&object(name))];
        table = join![table, word(table.len() + 4 + body.len()), body];
    }
    table
}

impl Wrappers<'_> {
    pub fn all(&self) -> Vec<Fixture> {
        [self.sealed(), self.headers(), self.packed(), self.nested()].concat()
    }

    fn sealed(&self) -> Vec<Fixture> {
        let save = save(self.name);
        let leftover = join![b"eftover\0", string("None"), word(0)];
        let counted = sized(&object(self.name));
        let fields = join![word(0xDEAD_B001), string("Untitled save")];
        let with_records = join![
            E.versions(),
            string("Save"),
            fields,
            counted,
            records("Ann")
        ];
        vec![
            ("wrappers/trailer-crc32.sav", join![save, crc32(&save)]),
            ("wrappers/trailer-size.sav", join![save, word(save.len())]),
            ("wrappers/trailer-md5.sav", join![save, Md5::digest(&save)]),
            (
                "wrappers/prefix-and-crc32.sav",
                join![b"CMTA", save, crc32(&save)],
            ),
            (
                "wrappers/prefix-sha1.sav",
                join![Sha1::digest(&save), sized(&save), leftover],
            ),
            ("wrappers/list-then-records.sav", with_records),
        ]
    }

    fn headers(&self) -> Vec<Fixture> {
        let object = object(self.name);
        let versions = &E.versions()[VERSIONS_AT..];
        let engine = join![word(518), [4, 0, 24, 0, 3, 0], word(0), string("++Studio")];
        let in_line = join![[0x90; 8], [0; 5], string("/Script/Sample.Profile"), object];
        let profile = list(&[E.tag("Profile", "Object", in_line)]);
        let settings = list(&[E.object("Settings", "Settings", &properties(self.name))]);
        vec![
            (
                "wrappers/other-magic.sav",
                join![b"mgvs", word(0), versions, string("Save"), profile, word(0)],
            ),
            (
                "wrappers/no-magic.sav",
                join![word(11), word(4), engine, string("Save"), object],
            ),
            (
                "wrappers/no-class.sav",
                join![b"GVAS", word(3), engine, settings, word(0)],
            ),
        ]
    }

    fn packed(&self) -> Vec<Fixture> {
        let save = save(self.name);
        let counted_list = sized(&object(self.name));
        let in_archive = |data: &[u8]| archive(data, Some(3), BLOCK, self.zlib);
        let body = join![
            E.versions(),
            string("Save"),
            sized(&in_archive(&counted_list))
        ];
        let checkpoint = |chapter: &str, save: &[u8]| {
            let packed = archive(save, None, BLOCK, self.zlib);
            let sizes = join![word(packed.len() + 4), word(save.len())];
            join![word(0), string(chapter), string("Act1"), sizes, packed]
        };
        let first = self::save("First");
        let table = records(self.name);
        let block = lz4_flex::block::compress(&table);
        let sizes = join![word(table.len()), word(block.len())];
        vec![
            ("wrappers/counted-list.sav", in_archive(&counted_list)),
            ("wrappers/counted-save.sav", in_archive(&sized(&save))),
            ("wrappers/compressed-body.sav", join![body, crc32(&body)]),
            (
                "wrappers/archive-gzip.sav",
                archive(&save, Some(4), BLOCK, self.gzip),
            ),
            (
                "wrappers/archive-lz4.sav",
                archive(&save, Some(5), BLOCK, lz4_flex::block::compress),
            ),
            (
                "wrappers/zlib.sav",
                join![b"SAVE", word(1), word(save.len()), (self.zlib)(&save)],
            ),
            ("wrappers/gzip.sav", (self.gzip)(&save)),
            (
                "wrappers/lz4-records.sav",
                join![
                    word(1),
                    string("Village"),
                    sizes,
                    block,
                    sized(&object("Bob"))
                ],
            ),
            ("wrappers/records.sav", table),
            (
                "wrappers/several.sav",
                join![
                    b"SLOT",
                    checkpoint("Road", &first),
                    checkpoint("Camp", &save)
                ],
            ),
            (
                "wrappers/several-plain.sav",
                join![sized(&first), sized(&save)],
            ),
        ]
    }

    fn nested(&self) -> Vec<Fixture> {
        let object = object(self.name);
        let holding = |properties: &[Vec<u8>]| E.save("/Script/Sample.Outer", properties);
        let size = |name| E.int(name, object.len() as i32);
        let packed = (self.zlib)(&object);
        let checksum = E.tag("DataCrc", "UInt32", crc32(&object));
        vec![
            (
                "wrappers/nested-save.sav",
                holding(&[E.bytes("Data", &save(self.name))]),
            ),
            (
                "wrappers/nested-list.sav",
                holding(&[E.bytes("Data", &object), size("DataSize"), checksum]),
            ),
            (
                "wrappers/nested-counted.sav",
                holding(&[E.bytes("Data", &sized(&object))]),
            ),
            (
                "wrappers/nested-zlib.sav",
                holding(&[E.bytes("Data", &packed), size("UnpackedSize")]),
            ),
        ]
    }
}

fn guesses() -> Vec<u8> {
    let ints = [12, 0, -1].map(i32::to_le_bytes).concat();
    let kills = E.keyed("Kills", "Map Name Struct", &[join![string("Wolf"), ints]]);
    let camp = join![string("Camp"), floats(&[1.5, -20.0, 0.0])];
    let places = E.keyed("Places", "Map Name Struct", &[camp]);
    E.save("/Script/Sample.Save", &[kills, places])
}

fn misspelt_type() -> Vec<u8> {
    let mut misspelt = E.object("B", "Foo", &[E.int("x", 1)]);
    let letter = string("B").len() + string("StructProper").len() - 1;
    misspelt[letter] = b'p';
    let properties = [E.int("A", 1), misspelt, E.int("C", 2)];
    E.save("/Script/Sample.Save", &properties)
}

pub fn fixtures() -> Vec<Fixture> {
    let wrappers = Wrappers {
        name: "Ann",
        zlib: &super::zlib,
        gzip: &gzip,
    };
    let image = E.bytes("Image", &packed_database(&database(2, 7)));
    let mut fixtures = wrappers.all();
    fixtures.extend([
        ("wrappers/guesses.sav", guesses()),
        ("wrappers/misspelt-type.sav", misspelt_type()),
        (
            "wrappers/database.sav",
            E.save("/Script/Sample.Save", &[E.int("Gold", 5), image]),
        ),
    ]);
    fixtures
}
