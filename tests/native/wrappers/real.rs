//! The saves of shipped games that are not plain GVAS. Each is edited, and its sizes and sums are
//! checked here by its game's layout, with other libraries than the crate's.

use md5::{Digest, Md5};
use savelens::{Kind, Save};
use sha1::Sha1;

use super::inflated;
use crate::{generator::containers::wrappers::crc32, support::*};

const TAG: &[u8] = &[0xC1, 0x83, 0x2A, 0x9E];
const NONE_AND_NO_GUID: &[u8] = b"\x05\0\0\0None\0\0\0\0\0";

fn number(bytes: &[u8], at: usize) -> usize {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize
}

fn find(bytes: &[u8], wanted: &[u8]) -> usize {
    memchr::memmem::find(bytes, wanted).unwrap()
}

/// The content and the length of the one chunked archive that starts `bytes`.
fn read_archive(bytes: &[u8]) -> (Vec<u8>, usize) {
    let totals_at = if number(bytes, 4) == 0 { 16 } else { 17 };
    let total = number(bytes, totals_at + 8);
    let rows = total.div_ceil(number(bytes, 8));
    let mut at = totals_at + 16 * (rows + 1);
    let mut content = Vec::new();
    for row in (1..=rows).map(|row| totals_at + 16 * row) {
        let block = &bytes[at..at + number(bytes, row)];
        let mut plain = vec![0; number(bytes, row + 8)];
        match inflated(block, false) {
            Some((data, _)) => plain.copy_from_slice(&data),
            None => drop(
                oozextract::Extractor::new()
                    .read_from_slice(block, &mut plain)
                    .unwrap(),
            ),
        }
        content.extend(plain);
        at += block.len();
    }
    assert_eq!(content.len(), total);
    assert_eq!(at - totals_at - 16 * (rows + 1), number(bytes, totals_at));
    (content, at)
}

/// Reads the archives that lie end to end from the first one on, whose content starts with its own
/// count. Returns their range.
fn counted_archives(file: &[u8]) -> std::ops::Range<usize> {
    let start = find(file, TAG);
    let mut end = start;
    let mut content = Vec::new();
    while file[end..].starts_with(TAG) {
        let (part, length) = read_archive(&file[end..]);
        content.extend(part);
        end += length;
    }
    // Later versions of Satisfactory count in 64 bits.
    assert!([4, 8].contains(&(content.len() - number(&content, 0))));
    start..end
}

/// The bytes of the array that is called `name`.
fn byte_array<'a>(file: &'a [u8], name: &str) -> &'a [u8] {
    let tag = &file[find(file, name.as_bytes())..];
    let count_at = find(tag, b"ByteProperty\0") + b"ByteProperty\0\0".len();
    &tag[count_at + 4..][..number(tag, count_at)]
}

fn check_quarry(file: &[u8]) {
    let mut checkpoints = 0;
    for start in memchr::memmem::find_iter(file, TAG) {
        let (content, length) = read_archive(&file[start..]);
        assert_eq!(number(file, start - 8), length + 4);
        assert_eq!(number(file, start - 4), content.len());
        checkpoints += 1;
    }
    assert_eq!(checkpoints, 37);
}

fn check_sizes_and_sums(name: &str, file: &[u8]) {
    let all_but = |count: usize| file.split_at(file.len() - count);
    match name.split(['_', '-']).nth(1).unwrap() {
        "lordsofthefallen" => {
            let archives = counted_archives(file);
            assert_eq!(number(file, archives.start - 4), archives.len());
            assert_eq!(crc32(all_but(4).0), all_but(4).1);
        }
        "atomicheart" => {
            let archives = counted_archives(file);
            assert_eq!(number(file, archives.start - 4), archives.len());
            assert_eq!(Sha1::digest(all_but(20).0)[..], *all_but(20).1);
        }
        "ranchsimulator" | "satisfactory" => assert_eq!(counted_archives(file).end, file.len()),
        "nbaplaygrounds2" => {
            let save = &file[24..][..number(file, 20)];
            assert!(save.ends_with(NONE_AND_NO_GUID));
            assert_eq!(Sha1::digest(save)[..], file[..20]);
        }
        "observer" => {
            let list = find(file, b"\x0C\0\0\0SittingMode");
            assert!(file[list..][..number(file, list - 4)].ends_with(NONE_AND_NO_GUID));
        }
        "bravelydefault2" => {
            assert_eq!(
                inflated(&file[12..], false).unwrap().0.len(),
                number(file, 8)
            );
        }
        "kena" => {
            let block = &file[39..][..number(file, 35)];
            let content = lz4_flex::block::decompress(block, number(file, 31)).unwrap();
            assert_eq!(content.len(), number(file, 31));
        }
        "jedisurvivor" => {
            let (records, _) = inflated(byte_array(file, "CompressedActorRecords"), false).unwrap();
            let size_tag = &file[find(file, b"UncompressedActorRecordsSize")..];
            let value_at = find(size_tag, b"Property\0") + b"Property\0".len() + 9;
            assert_eq!(number(size_tag, value_at), records.len());
        }
        "quarry" => check_quarry(file),
        _ => {}
    }
}

/// The first value below `path` that is of this kind and can be set.
fn first_of_kind(save: &Save, path: &str, kind: Kind) -> Option<String> {
    for row in save.children(path, 0, 200).unwrap() {
        let is_free = !row.name.starts_with('$') && !row.computed && row.hint.is_none();
        if is_free && row.kind == kind {
            return Some(row.path);
        }
        if !row.name.starts_with('$')
            && let Some(found) = first_of_kind(save, &row.path, kind)
        {
            return Some(found);
        }
    }
    None
}

/// Changes the length of the save where that is allowed, and otherwise one number.
fn edit(save: &mut Save, name: &str) -> (String, serde_json::Value) {
    let within = match name {
        _ if name.contains("quarry") => save.children("", 36, 1).unwrap().remove(0).path,
        _ if name.contains("jedi") => "/CompressedActorRecords".into(),
        _ => String::new(),
    };
    let is_list = save.info().format == "gvas" && save.row(&within).unwrap().resizable;
    let path;
    if is_list {
        path = format!("{within}/AddedByTheTest");
        let property = r#"{"type": "IntProperty", "value": 77}"#;
        save.insert(&path, Some(property)).unwrap();
    } else if let Some(number) = [Kind::Integer, Kind::Float]
        .into_iter()
        .find_map(|kind| first_of_kind(save, &within, kind))
    {
        path = number;
        save.set(&path, "77").unwrap();
    } else {
        path = first_of_kind(save, &within, Kind::Text).unwrap();
        save.set(&path, "\"77\"").unwrap();
    }
    let value = get(save, &path);
    (path, value)
}

fn check_opened(name: &str, should: &str) {
    let file = corpus(&format!("unreal-wild/{name}"));
    let mut save = Save::open(&file[..]).unwrap_or_else(|error| panic!("{name}: {error}"));
    let check = save.check().unwrap();
    assert!(
        check.identical == Some(true) && !save.info().damaged,
        "{name}"
    );
    let share = |bytes: usize| bytes as f64 / check.total_bytes as f64;
    match should {
        // Supercross has the most in structs of its own: 5.1%.
        "whole" => assert!(share(check.undecoded_bytes) < 0.06, "{name}: {check:?}"),
        _ => assert!(share(check.understood_bytes) < 0.9, "{name}: {check:?}"),
    }
    check_sizes_and_sums(name, &file);

    let (path, value) = edit(&mut save, name);
    let edited = save.to_bytes().unwrap();
    check_sizes_and_sums(name, &edited);
    assert_eq!(get(&Save::open(edited).unwrap(), &path), value, "{name}");

    let written = savelens::write(save.to_json().unwrap().as_bytes()).unwrap();
    check_sizes_and_sums(name, &written);
    assert!(
        savelens::unpack(written).unwrap() == save.payload().unwrap(),
        "{name}"
    );
}

/// The files that are expected to open in this way.
fn expected(should: &str) -> Vec<String> {
    let table = String::from_utf8(corpus("unreal-wild/expected.tsv")).unwrap();
    let rows = table
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>());
    let names: Vec<String> = rows
        .filter(|row| row[1] == should)
        .map(|row| row[0].into())
        .collect();
    assert!(!names.is_empty());
    names
}

#[test]
#[ignore = "needs the corpus"]
fn those_that_should_open_whole_do() {
    for name in expected("whole") {
        check_opened(&name, "whole");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn those_that_should_open_in_part_do() {
    for name in expected("part") {
        check_opened(&name, "part");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_rest_stay_closed_and_are_not_called_damaged() {
    for name in expected("closed") {
        let error = Save::open(corpus(&format!("unreal-wild/{name}")))
            .err()
            .expect(&name);
        let said = error.to_string();
        let is_gunfires = name.contains("remnant") || name.contains("darksiders");
        let is_encrypted = name.contains("borderlands") || name.contains("talesofarise");
        assert!(!said.contains("damaged"), "{name}: {said}");
        assert_eq!(said.contains("Gunfire"), is_gunfires, "{name}: {said}");
        assert_eq!(said.contains("encrypted"), is_encrypted, "{name}: {said}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_list_straight_after_the_engine_version_keeps_its_first_property() {
    let file = corpus("unreal-wild/ue4.24_creedchampions-svraudiosettingsslot.sav");
    let rows = Save::open(file).unwrap().children("", 1, 1).unwrap();
    assert_eq!(
        (&*rows[0].name, rows[0].kind),
        ("AudioSettings", Kind::Struct)
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_database_of_hogwarts_legacy_is_replaced() {
    let mut save = Save::open(corpus("unreal-wild/ue4.27_hogwarts-slot-oodle.sav")).unwrap();
    let mut database = save.bytes("/RawDatabaseImage").unwrap();
    database.extend([7; 4096]);
    save.set_bytes("/RawDatabaseImage", &database).unwrap();
    let file = save.to_bytes().unwrap();
    let mut archives = byte_array(&file, "RawDatabaseImage");
    let mut content = Vec::new();
    while !archives.is_empty() {
        let (part, length) = read_archive(archives);
        content.extend(part);
        archives = &archives[length..];
    }
    assert_eq!(
        [number(&content, 0), number(&content, 4)],
        [database.len() + 4, database.len()]
    );
    assert!(content[8..] == database);
}

#[test]
#[ignore = "needs the corpus"]
fn the_md5_that_later_saves_of_satisfactory_keep_follows_an_edit() {
    let name = "satisfactory-release001_chunked.sav";
    let mut save = Save::open(corpus(&format!("unreal-other/{name}"))).unwrap();
    edit(&mut save, name);
    let edited = save.to_bytes().unwrap();
    for file in [save.original(), &edited] {
        let start = counted_archives(file).start;
        assert_eq!(Md5::digest(&file[start..])[..], file[start - 20..start - 4]);
    }
    assert!(edited != save.original());
}
