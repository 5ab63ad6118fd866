//! Nested data counts towards the limits, and the scan is linear.

use savelens::{Save, limits};

use super::E;
use crate::{
    generator::{self, unreal::list, word},
    join,
    support::*,
};

/// An archive of a list that holds so many zeros.
fn packed_zeros(count: usize) -> Vec<u8> {
    let content = join![list(&[E.bytes("Zeros", &vec![0; count])]), word(0)];
    generator::containers::archive(&content, Some(2), 1 << 30, savelens::oodle::compress)
}

#[test]
fn compressed_arrays_stay_closed_past_their_limit() {
    const EACH: usize = 100 << 20;
    let packed = packed_zeros(EACH);
    let arrays = ["A", "B", "C"].map(|name| E.bytes(name, &packed));
    let mut save = Save::open(E.save("Save", &[arrays.concat(), E.int("Gold", 5)])).unwrap();
    assert!((2 * EACH..3 * EACH).contains(&limits::NESTED_BYTES));
    for path in ["/A/Zeros", "/B/Zeros"] {
        assert_eq!(save.row(path).unwrap().count, EACH);
    }
    let facts = save.details("/C").unwrap().facts;
    assert!(facts[0].1.contains("limit of 256 MiB"), "{facts:?}");
    save.set("/Gold", "6").unwrap();
    assert_eq!(changed_paths(&save), ["/Gold"]);
}

#[test]
fn saves_within_saves_end_at_the_limit_on_nesting() {
    let mut file = E.save("Save", &[E.int("Gold", 5)]);
    for _ in 0..2 * limits::NESTING {
        file = E.save("Save", &[E.bytes("Inner", &file)]);
    }
    let check = move || {
        refused(
            Save::open(file).unwrap().check(),
            savelens::Code::Limit,
            "nested",
        )
    };
    // An unoptimised build has far larger frames than a test's thread has room for.
    let thread = std::thread::Builder::new()
        .stack_size(16 << 20)
        .spawn(check);
    thread.unwrap().join().unwrap();
}

/// Walking from every tag to the end would take ten billion steps here.
#[test]
fn the_scan_walks_a_chain_of_tags_that_never_ends_only_once() {
    let chain = E.int("Count", 1).repeat(150_000);
    let whole = list(&[E.int("Gold", 5)]).repeat(10_000);
    let save = Save::open(join![[0xEE; 100], chain, [0xEE; 100], whole]).unwrap();
    assert_eq!(save.row("").unwrap().count, 10_000);
}

/// What `savelens check` says of `file` with 500,000 KiB of memory, where it must not abort.
#[cfg(target_os = "linux")]
fn checked_under_a_cap(file: &[u8]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large.sav");
    std::fs::write(&path, file).unwrap();
    let output = std::process::Command::new("sh")
        .args(["-c", r#"ulimit -v 500000; exec "$0" check "$1""#])
        .arg(env!("CARGO_BIN_EXE_savelens"))
        .arg(path)
        .output()
        .unwrap();
    let said = String::from_utf8(join![output.stdout, output.stderr]).unwrap();
    assert!(matches!(output.status.code(), Some(0 | 1)), "{said}");
    said
}

#[test]
#[cfg(target_os = "linux")]
fn sixty_million_empty_strings_do_not_abort() {
    const COUNT: usize = 60_000_000;
    let strings = E.tag("Names", "Array Str", join![word(COUNT), vec![0; 4 * COUNT]]);
    let file = generator::containers::palworld(&E.save("Save", &[strings]), b"PlM1");
    assert!(checked_under_a_cap(&file).contains("not enough memory"));
}

#[test]
#[cfg(target_os = "linux")]
fn compressed_arrays_do_not_abort() {
    let array = E.bytes("Data", &packed_zeros(200 << 20));
    let said = checked_under_a_cap(&E.save("Save", &[array.repeat(8)]));
    assert!(said.contains("memory"), "{said}");
}
