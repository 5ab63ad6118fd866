//! Times the native codecs and the XML reader beside their peers, for `npm run bench`.
//!
//! `codecs oodle FILE OFFSET`, `codecs lzss FILE` and `codecs xml FILE` print each run's
//! milliseconds, ours first.

#[path = "../tests/support/liblzo.rs"]
mod liblzo;

use std::{error::Error, hint::black_box, time::Instant};

use quick_xml::events::Event;

const RUNS: usize = 11;
const LZSS_CHUNK: usize = 0x8000;

fn race(ours: impl Fn() -> Vec<u8>, theirs: impl Fn() -> Vec<u8>) {
    assert!(ours() == theirs(), "the outputs differ");
    let time = |work: &dyn Fn() -> Vec<u8>| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1e3
    };
    println!(
        "{:?}",
        (0..RUNS)
            .map(|_| [time(&ours), time(&theirs)])
            .collect::<Vec<_>>()
    );
}

/// Each side gives the name of the root element. Ours also gets its own copy of the file.
fn race_xml(file: &[u8]) {
    let ours = || {
        let save = savelens::Save::open(file).expect("the XML did not open");
        let labels = save.child_labels("").expect("it has no root");
        labels.concat().into_bytes()
    };
    let read = || {
        let mut reader = quick_xml::Reader::from_str(str::from_utf8(file).expect("not UTF-8"));
        let mut last_closed = None;
        loop {
            match reader.read_event().expect("quick-xml failed") {
                Event::End(tag) => last_closed = Some(tag),
                Event::Eof => return last_closed.expect("it has no root").as_bytes().to_vec(),
                _ => {}
            }
        }
    };
    race(ours, || {
        black_box(read());
        read()
    });
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [codec, path, rest @ ..] = &arguments[..] else {
        return Err("a codec and a file are needed".into());
    };
    let file = std::fs::read(path)?;
    if codec == "xml" {
        race_xml(&file);
        return Ok(());
    }
    let payload = savelens::unpack(file.clone())?;
    if codec == "lzss" {
        let peer = liblzo::Liblzo::load().ok_or("liblzo2 is not installed")?;
        let each = |compress: &dyn Fn(&[u8]) -> Vec<u8>| {
            payload
                .chunks(LZSS_CHUNK)
                .map(compress)
                .collect::<Vec<_>>()
                .concat()
        };
        race(
            || each(&savelens::lzss::compress),
            || each(&|chunk| peer.compress(chunk)),
        );
    } else {
        let stream = &file[rest.first().ok_or("an offset is needed")?.parse()?..];
        let theirs = || {
            let mut data = vec![0; payload.len()];
            oozextract::Extractor::new()
                .read_from_slice(stream, &mut data)
                .expect("oozextract failed");
            data
        };
        race(
            || savelens::unpack(file.clone()).expect("unpack failed"),
            theirs,
        );
    }
    Ok(())
}
