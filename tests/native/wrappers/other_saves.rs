//! Every row of `corpus/other/expected.tsv`. What is written is unwrapped and read by other code
//! than the crate's; tests/package/bytes.test.mjs does that for LZString and for the zip.

use base64::{Engine as _, prelude::BASE64_STANDARD};
use md5::{Digest, Md5};
use savelens::{Code, Save};

use super::{
    chains::{as_bytes, made::hex},
    every_format::paths_found,
    inflated,
};
use crate::support::*;

struct Expected<'a> {
    name: &'a str,
    should: &'a str,
    kind: &'a str,
    wrappers: &'a str,
    value: &'a str,
}

#[test]
#[ignore = "needs the corpus"]
fn each_real_save_is_named_or_has_its_value_found_changed_and_read_back() {
    let table = String::from_utf8(corpus("other/expected.tsv")).unwrap();
    assert!(table.lines().count() > 40);
    for line in table.lines().skip(1) {
        let cells = Vec::from_iter(line.split('\t'));
        let [name, should, kind, wrappers, _, value] = *cells.first_chunk().unwrap();
        println!("{name}");
        let file = corpus(&format!("other/{name}"));
        let row = Expected {
            name,
            should,
            kind,
            wrappers,
            value,
        };
        match kind {
            "renpy" => refused(Save::open(file), Code::Unrecognised, "Ren'Py"),
            "sqlite" => refused(Save::open(file), Code::Unrecognised, "SQLite"),
            "encrypted" => refused(Save::open(file), Code::Unrecognised, "will not help"),
            _ => row.check(&file),
        }
    }
}

impl Expected<'_> {
    fn open(&self, file: &[u8]) -> Save {
        if self.should == "tree" {
            return Save::open(file).unwrap();
        }
        assert!(Save::open(file).is_err());
        as_bytes(file)
    }

    /// A number keeps its length. A text in a tree grows enough to move every count around it.
    fn new_value(&self) -> String {
        let (kept, last) = self.value.split_at(self.value.len() - 1);
        let is_text = self.value.parse::<f64>().is_err();
        let times = if is_text && self.should == "tree" {
            40
        } else {
            1
        };
        kept.to_string() + &if last == "2" { "3" } else { "2" }.repeat(times)
    }

    fn check(&self, file: &[u8]) {
        let (old, mut save) = (self.open(file), self.open(file));
        let is_it = |path: &String| {
            let json = old.get(path).unwrap();
            json.contains(self.value) && !json.starts_with(['{', '['])
        };
        let path = paths_found(old.search(self.value)).into_iter().find(is_it);
        let path = path.expect("no hit has the value");
        let new_value = self.new_value();
        let new_json = old.get(&path).unwrap().replacen(self.value, &new_value, 1);
        save.set(&path, &new_json).unwrap();
        let saved = save.save().unwrap();
        assert_eq!(saved.warnings.is_empty(), self.should == "tree");

        let new = self.open(&saved.bytes);
        assert_eq!(new.get(&path).unwrap(), new_json);
        assert_eq!(new.info().container, old.info().container);
        // A changed key shows as one entry that went and one that came.
        let changes = if path.ends_with("/key") { 2 } else { 1 };
        assert_eq!(old.diff(&new, 9).unwrap().len(), changes);

        let [before, after] = [(file, &old), (&saved.bytes, &new)].map(|(file, save)| {
            let document = self
                .unwrapped(file)
                .unwrap_or_else(|| save.payload().unwrap().into());
            self.without_digest(document)
        });
        if self.wrappers.starts_with("padding") {
            assert_eq!(saved.bytes.len(), file.len());
        }
        // BinaryFormatter's string has its count before it.
        let most = if self.kind == "nrbf" {
            self.value.len() + 1
        } else {
            1
        };
        let most = if self.kind.starts_with("nbt") || self.should == "bytes" {
            2
        } else {
            most
        };
        assert!(differing_bytes(&before, &after) <= most, "{}", self.name);
        if let Some(read) = self.read_by_peer(&after) {
            assert!(read.contains(&new_value));
        }
    }

    /// The document, less the wrappers that the table lists. Padding stays unless a count ends it.
    fn unwrapped(&self, file: &[u8]) -> Option<Vec<u8>> {
        let mut bytes = file.to_vec();
        for wrapper in self.wrappers.split(" > ") {
            bytes = match wrapper {
                "lzstring" | "zip" => return None,
                "none" | "trailer" => bytes,
                "padding" if self.wrappers.contains("counted") => bytes,
                "padding" => bytes[..=bytes.iter().rposition(|&byte| byte != 0).unwrap()].into(),
                "gzip" | "zlib" => inflated(&bytes, wrapper == "gzip").unwrap().0,
                "base64" => BASE64_STANDARD.decode(bytes.trim_ascii()).unwrap(),
                "counted" => counted_strings(&bytes).concat(),
                "bytes-as-utf-8" => {
                    let text = String::from_utf8(bytes).unwrap();
                    text.chars().map(|it| it.try_into().unwrap()).collect()
                }
                prefix => bytes[prefix["prefix ".len()..].parse().unwrap()..].into(),
            };
        }
        Some(bytes)
    }

    /// Takes off the digest after the text, which must be right.
    fn without_digest(&self, mut document: Vec<u8>) -> Vec<u8> {
        let digest_of: fn(&[u8]) -> String = match self.kind {
            "json, MD5 after it" => |text| hex(&Md5::digest(text)),
            "json, CRC-32 after it" => |text| format!("{:08x}", crc32fast::hash(text)),
            _ => return document,
        };
        let digits = document.split_off(document.len() - digest_of(&[]).len());
        assert_eq!(digits, digest_of(&document).as_bytes());
        document
    }

    /// All the values that another reader finds, if there is one for this kind.
    fn read_by_peer(&self, document: &[u8]) -> Option<String> {
        let text = || {
            str::from_utf8(document)
                .unwrap()
                .trim_matches(['\u{FEFF}', '\0'])
        };
        Some(match self.kind {
            "xml" => {
                let options = roxmltree::ParsingOptions {
                    allow_dtd: true,
                    ..Default::default()
                };
                let xml = roxmltree::Document::parse_with_options(text(), options).unwrap();
                let attributes = xml.descendants().flat_map(|node| node.attributes());
                let texts = xml.descendants().filter_map(|node| node.text());
                texts.chain(attributes.map(|it| it.value())).collect()
            }
            "nbt" => format!(
                "{:?}",
                fastnbt::from_bytes::<fastnbt::Value>(document).unwrap()
            ),
            kind if kind.contains("bare") => return None,
            kind if ["json", "es3", "rpgmaker"]
                .iter()
                .any(|it| kind.starts_with(it)) =>
            {
                let values = serde_json::Deserializer::from_str(text()).into_iter();
                let values = values.collect::<Result<Vec<serde_json::Value>, _>>();
                serde_json::to_string(&values.unwrap()).unwrap()
            }
            _ => return None,
        })
    }
}

/// Every counted string of a file, which only padding may follow.
fn counted_strings(mut bytes: &[u8]) -> Vec<&[u8]> {
    let mut strings = Vec::new();
    while bytes.iter().any(|&byte| byte != 0) {
        let width = 1 + bytes.iter().position(|&byte| byte < 0x80).unwrap();
        let groups = bytes[..width].iter().rev();
        let count = groups.fold(0, |count, group| count << 7 | usize::from(group & 0x7F));
        strings.push(&bytes[width..][..count]);
        bytes = &bytes[width + count..];
    }
    strings
}

/// How much of `old` lies between the start and the end that it shares with `new`.
fn differing_bytes(old: &[u8], new: &[u8]) -> usize {
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let backwards = old[start..].iter().rev().zip(new[start..].iter().rev());
    old.len() - start - backwards.take_while(|(a, b)| a == b).count()
}
