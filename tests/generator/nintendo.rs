//! A made-up GameDataList, and its dictionary pack. The compression is the real zstd's.

use super::{gamedata::hash, word};
use crate::join;

#[derive(Clone)]
pub enum Byml {
    Text(&'static str),
    Bool(bool),
    Int(i32),
    UInt(u32),
    Float(f32),
    Long(u64),
    Array(Vec<Byml>),
    Dictionary(Vec<(&'static str, Byml)>),
}

use Byml::*;

struct Encoder {
    is_big_endian: bool,
    bytes: Vec<u8>,
    keys: Vec<&'static str>,
    texts: Vec<&'static str>,
}

fn index_in(table: &mut Vec<&'static str>, text: &'static str) -> u64 {
    if !table.contains(&text) {
        table.push(text);
    }
    table.iter().position(|known| *known == text).unwrap() as u64
}

impl Encoder {
    fn number(&self, number: u64, width: usize) -> Vec<u8> {
        if self.is_big_endian {
            number.to_be_bytes()[8 - width..].into()
        } else {
            number.to_le_bytes()[..width].into()
        }
    }

    fn append(&mut self, bytes: &[u8]) -> u64 {
        let at = self.bytes.len();
        self.bytes.extend(bytes);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        at as u64
    }

    /// A value's type and cell.
    fn value(&mut self, value: &Byml) -> (u8, Vec<u8>) {
        let (ty, cell) = match value {
            Text(text) => (0xA0, index_in(&mut self.texts, text)),
            Bool(truth) => (0xD0, (*truth).into()),
            Int(number) => (0xD1, (*number as u32).into()),
            Float(number) => (0xD2, number.to_bits().into()),
            UInt(number) => (0xD3, (*number).into()),
            Long(number) => (0xD5, self.append(&self.number(*number, 8))),
            Array(items) => {
                let (mut types, cells): (Vec<u8>, Vec<_>) =
                    items.iter().map(|item| self.value(item)).unzip();
                types.resize(items.len().next_multiple_of(4), 0);
                (
                    0xC0,
                    self.append(&join![
                        [0xC0],
                        self.number(items.len() as u64, 3),
                        types,
                        cells.concat()
                    ]),
                )
            }
            Dictionary(entries) => {
                let entry = |(key, value): &(&'static str, Byml)| {
                    let (key, (ty, cell)) = (index_in(&mut self.keys, key), self.value(value));
                    join![self.number(key, 3), [ty], cell]
                };
                let body: Vec<u8> = entries.iter().flat_map(entry).collect();
                (
                    0xC1,
                    self.append(&join![[0xC1], self.number(entries.len() as u64, 3), body]),
                )
            }
        };
        (ty, self.number(cell, 4))
    }

    fn table(&mut self, texts: &[&str]) -> Vec<u8> {
        let start = |index: usize| {
            8 + 4 * texts.len()
                + texts[..index]
                    .iter()
                    .map(|text| text.len() + 1)
                    .sum::<usize>()
        };
        let offsets: Vec<u8> = (0..=texts.len())
            .flat_map(|index| self.number(start(index) as u64, 4))
            .collect();
        let at = self.append(&join![
            [0xC2],
            self.number(texts.len() as u64, 3),
            offsets,
            texts.join("\0"),
            [0]
        ]);
        self.number(at, 4)
    }
}

pub fn byml(root: &Byml, is_big_endian: bool) -> Vec<u8> {
    let mut encoder = Encoder {
        is_big_endian,
        bytes: vec![0; 16],
        keys: Vec::new(),
        texts: Vec::new(),
    };
    let (_, root) = encoder.value(root);
    let tables = [encoder.keys.clone(), encoder.texts.clone()].map(|texts| encoder.table(&texts));
    join![
        if is_big_endian { b"BY" } else { b"YB" },
        encoder.number(7, 2),
        tables.concat(),
        root,
        encoder.bytes[16..]
    ]
}

pub fn game_data_list(is_big_endian: bool) -> Vec<u8> {
    let record = |id: Byml, resets, more: &[(&'static str, Byml)]| {
        Array(vec![Dictionary(
            [
                &[
                    ("Hash", id),
                    ("ResetTypeValue", Int(resets)),
                    ("SaveFileIndex", Int(0)),
                ],
                more,
            ]
            .concat(),
        )])
    };
    let flag =
        |name, resets, default| record(UInt(hash(name)), resets, &[("DefaultValue", default)]);
    let states = Array(
        ["Hidden", "Appear", "Open", "Enter", "Clear", "Sealed"]
            .map(Text)
            .into(),
    );
    let data = vec![
        ("Bool", flag("Sample.SecretDoorOpen", 0b1010, Bool(true))),
        ("Int", flag("PlayerStatus.CurrentRupee", 0b1_0000, Int(0))),
        (
            "IntArray",
            flag("Pouch.Weapon.ValidNum", 0, Array(vec![Int(8), Int(8)])),
        ),
        (
            "Vector3",
            flag(
                "PlayerStatus.SavePos",
                0,
                Dictionary(vec![
                    ("x", Float(1.5)),
                    ("y", Float(0.1)),
                    ("z", Float(0.0)),
                ]),
            ),
        ),
        (
            "Enum",
            record(
                UInt(hash("DungeonState.Dungeon000")),
                0,
                &[
                    ("DefaultValue", UInt(hash("Hidden"))),
                    ("RawValues", states),
                ],
            ),
        ),
        (
            "BinaryArray",
            flag("AutoBuilder.Draft.Content.CombinedActorInfo", 0, UInt(16)),
        ),
        (
            "Bool64bitKey",
            record(Long(100), 1 << 8, &[("ExtraByte", Int(46))]),
        ),
    ];
    byml(
        &Dictionary(vec![
            ("Data", Dictionary(data)),
            ("MetaData", Dictionary(Vec::new())),
        ]),
        is_big_endian,
    )
}

/// A big-endian list compressed with dictionary 1, and the pack that holds that dictionary.
pub fn compressed_list() -> (Vec<u8>, Vec<u8>) {
    let list = game_data_list(true);
    let samples: Vec<Vec<u8>> = (0..200)
        .map(|skipped| join![word(skipped * 7919), list[skipped..]])
        .collect();
    let mut dictionary = zstd::dict::from_samples(&samples, 2048).unwrap();
    dictionary[4..8].copy_from_slice(&word(1));
    let packed = zstd::bulk::Compressor::with_dictionary(19, &dictionary)
        .unwrap()
        .compress(&list)
        .unwrap();
    let files = join![
        b"SFAT",
        [0x0C, 0, 1, 0],
        word(0x65),
        word(hash("zs.zsdic") as usize),
        word(0),
        word(0),
        word(dictionary.len())
    ];
    let pack = join![
        b"SARC",
        [0x14, 0, 0xFF, 0xFE],
        word(0x30 + dictionary.len()),
        word(0x30),
        word(0x100),
        files,
        dictionary
    ];
    (packed, zstd::bulk::compress(&pack, 19).unwrap())
}

/// Yaz0, with the longest earlier copy at each step.
fn yaz0(data: &[u8]) -> Vec<u8> {
    let mut file = join![b"Yaz0", (data.len() as u32).to_be_bytes(), [0; 8]];
    let mut at = 0;
    while at < data.len() {
        let flags_at = file.len();
        file.push(0);
        for bit in (0..8).rev() {
            let matching = |distance: usize| {
                let pairs = data[at..].iter().zip(&data[at - distance..]);
                (
                    pairs.take(273).take_while(|(a, b)| a == b).count(),
                    distance,
                )
            };
            let (length, distance) = (1..=at.min(4096)).map(matching).max().unwrap_or_default();
            if length >= 18 {
                file.extend(join![
                    (distance as u16 - 1).to_be_bytes(),
                    [(length - 18) as u8]
                ]);
            } else if length >= 3 {
                file.extend((((length - 2) << 12 | (distance - 1)) as u16).to_be_bytes());
            } else if at < data.len() {
                file[flags_at] |= 1 << bit;
                file.push(data[at]);
            }
            at = data.len().min(at + if length >= 3 { length } else { 1 });
        }
    }
    file
}

/// The two halves of `data`, each in a zstd frame with a checksum.
fn two_frames(data: &[u8]) -> Vec<u8> {
    let mut compressor = zstd::bulk::Compressor::new(3).unwrap();
    compressor.include_checksum(true).unwrap();
    let (first, second) = data.split_at(data.len() / 2);
    join![
        compressor.compress(first).unwrap(),
        compressor.compress(second).unwrap()
    ]
}

/// A root of type 0x21, whose entries are a value, a hash and a spare word.
fn value_hash_map() -> Vec<u8> {
    let entries = [42, 0x1234, 0, 1, 0x5678, 0].map(word).concat();
    let header = join![b"YB\x07\0", word(0), word(0), word(16)];
    join![header, [0x21, 2, 0, 0], entries, [0xD3, 0xD0, 0, 0]]
}

/// An archive of one file, whose name is left out.
fn big_endian_sarc() -> Vec<u8> {
    let words = |numbers: &[u32]| -> Vec<u8> {
        numbers
            .iter()
            .flat_map(|number| number.to_be_bytes())
            .collect()
    };
    let header = join![
        b"SARC",
        [0, 0x14, 0xFE, 0xFF],
        words(&[0x34, 0x30, 0x0100_0000])
    ];
    join![
        header,
        b"SFAT",
        [0, 0x0C, 0, 1],
        words(&[0x65, 0x61, 0, 0, 4]),
        b"data"
    ]
}

pub fn fixtures() -> Vec<super::Fixture> {
    let (list, pack) = compressed_list();
    vec![
        ("companions/GameDataList.byml", game_data_list(false)),
        ("companions/GameDataList.byml.zs", list),
        ("companions/ZsDic.pack.zs", pack),
        (
            "companions/GameDataList.sbyml",
            yaz0(&game_data_list(false)),
        ),
        (
            "companions/two-frames.byml.zs",
            two_frames(&game_data_list(false)),
        ),
        ("companions/value-hash-map.byml", value_hash_map()),
        ("companions/big-endian.sarc", big_endian_sarc()),
    ]
}
