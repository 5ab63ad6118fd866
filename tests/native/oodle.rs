//! The Oodle decoder on bad input, and the encoder against the rules and an independent decoder.

use proptest::{prelude::*, test_runner::RngSeed};
use savelens::oodle::{compress, decompress};

use crate::{mutate::mutate, support::*};

const CHUNK: usize = 1 << 17;
const BLOCK: usize = 2 * CHUNK;

/// Stretches of noise, runs and repeats.
fn data(size: usize, seed: u64, noise: u8) -> Vec<u8> {
    let (mut random, mut data) = (fastrand::Rng::with_seed(seed), Vec::new());
    while data.len() < size {
        let length = 1 + random.usize(..1 << random.clone().u8(1..14));
        match random.u8(..8) {
            kind if kind < noise || data.is_empty() => {
                data.extend(std::iter::repeat_with(|| random.u8(..)).take(length))
            }
            7 => data.resize(data.len() + length, random.u8(..2)),
            _ => {
                let distance = 1 + random.usize(..data.len().min(1 << random.clone().u8(..20)));
                for _ in 0..length {
                    data.push(data[data.len() - distance]);
                }
            }
        }
    }
    data.truncate(size);
    data
}

fn take<'a>(input: &mut &'a [u8], count: usize) -> &'a [u8] {
    input.split_off(..count).unwrap()
}

fn u24(input: &mut &[u8]) -> usize {
    take(input, 3)
        .iter()
        .fold(0, |number, &byte| number << 8 | usize::from(byte))
}

/// One side of the side bits, highest bit first.
struct Side(std::vec::IntoIter<usize>);

impl Side {
    fn of<'a>(bytes: impl Iterator<Item = &'a u8>) -> Self {
        Self(
            bytes
                .flat_map(|&byte| (0..8).rev().map(move |bit| usize::from(byte >> bit & 1)))
                .collect::<Vec<_>>()
                .into_iter(),
        )
    }

    fn lead(&mut self, width: usize) -> usize {
        (&mut self.0)
            .take(width)
            .fold(1, |number, bit| number << 1 | bit)
    }

    fn exp_golomb(&mut self, order: usize) -> usize {
        let zeros = self.0.position(|bit| bit == 1).unwrap();
        self.lead(zeros + order) - (1 << order)
    }
}

fn decoded_by_peer(stream: &[u8], size: usize) -> Vec<u8> {
    let mut data = vec![0; size];
    oozextract::Extractor::new()
        .read_from_slice(stream, &mut data)
        .unwrap();
    data
}

/// Takes an array in one of the two forms that the games' own saves nearly always have.
fn array(body: &mut &[u8]) -> Vec<u8> {
    if body[0] >> 4 == 0 {
        let size = u24(body);
        return take(body, size).to_vec();
    }
    assert_eq!(body[0] >> 4, 2, "one Huffman group, with the long header");
    assert_eq!(body[5] >> 6, 2, "a table in the Rice form");
    let size = (u24(&mut &body[..]) >> 2) % BLOCK + 1;
    let length = 5 + u24(&mut &body[2..]) % BLOCK;
    assert!(length < size, "an array that did not shrink is raw");
    // An array may be a whole chunk, so it is decoded as a stream of its own.
    let quantum = &(length as u32 - 1).to_be_bytes()[1..];
    decoded_by_peer(&[&[0x8C, 6], quantum, take(body, length)].concat(), size)
}

fn assert_chunk_rules(mut body: &[u8], start: usize, size: usize) {
    let mut at = take(&mut body, if start == 0 { 8 } else { 0 }).len();
    let [_, commands, codes, length_codes] = [(); 4].map(|()| array(&mut body));
    let mut sides = [Side::of(body.iter()), Side::of(body.iter().rev())];
    assert!(sides[1].exp_golomb(0) <= 512 && length_codes.len() <= size / 4);
    for (index, &code) in codes.iter().enumerate() {
        assert!(
            code < 240
                && 16 * sides[index % 2].lead(usize::from(code / 16) + 4) + usize::from(code % 16)
                    - 248
                    >= 8
        );
    }
    let mut turns = 0..;
    let mut lengths = length_codes.iter().map(|&code| {
        usize::from(code)
            + 3
            + if code == 255 {
                sides[turns.next().unwrap() % 2].exp_golomb(6)
            } else {
                0
            }
    });
    for command in commands.iter().map(|&command| usize::from(command)) {
        at += if command & 3 == 3 {
            lengths.next().unwrap()
        } else {
            command & 3
        };
        assert!(at + 16 <= size, "a match starts too near the end");
        at += if command >> 2 & 15 == 15 {
            14 + lengths.next().unwrap()
        } else {
            (command >> 2 & 15) + 2
        };
        assert!(at + 8 <= size, "the last eight bytes are not literals");
    }
}

/// The games' library rejects streams that break these rules, although open decoders take them.
fn assert_rules(mut stream: &[u8], size: usize) {
    for start in (0..size).step_by(BLOCK) {
        let (header, block) = (take(&mut stream, 2), BLOCK.min(size - start));
        assert_eq!(
            [header[0] & !0x40, header[1]],
            [if start == 0 { 0x8C } else { 0x0C }, 6],
            "only the first block restarts"
        );
        if header[0] & 0x40 != 0 {
            take(&mut stream, block);
            continue;
        }
        let length = u24(&mut stream) + 1;
        assert!(length < block, "a block that did not shrink is stored");
        let mut payload = take(&mut stream, length);
        for offset in (0..block).step_by(CHUNK) {
            let (header, chunk) = (u24(&mut payload), CHUNK.min(block - offset));
            let body = take(&mut payload, header & 0x7_FFFF);
            assert_eq!(
                header >> 19,
                if body.len() < chunk { 0x11 } else { 0x10 },
                "a chunk that did not shrink is stored"
            );
            assert!(body.len() <= chunk);
            if body.len() < chunk {
                assert_chunk_rules(body, start + offset, chunk);
            }
        }
        assert!(payload.is_empty());
    }
    assert!(stream.is_empty());
}

fn assert_encodes(data: &[u8]) {
    let stream = compress(data);
    assert_rules(&stream, data.len());
    let theirs = decoded_by_peer(&stream, data.len());
    assert!(theirs == data && decompress(&stream, None).unwrap() == data);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_encoder_keeps_the_rules_around_every_edge(
        chunks in 0..5usize,
        past in -40..80isize,
        seed: u64,
        noise in 0..9u8,
    ) {
        let size = (chunks * CHUNK).saturating_add_signed(past).max(1);
        assert_encodes(&data(size, seed, noise));
    }
}

#[test]
fn the_encoder_keeps_the_rules_on_extremes_and_real_worlds() {
    for size in (1..70).chain([CHUNK, BLOCK + 1]) {
        assert_encodes(&vec![0; size]);
    }
    let far = data(300_000, 1, 8);
    assert_encodes(
        &[
            &far[..],
            &vec![0; 8_000_000],
            &far,
            &vec![1; 9_000_000],
            &far,
        ]
        .concat(),
    );
    for world in [
        "manor-lords/kraken/saveGame_1.sav",
        "unreal/ue5.1_palworld-level-relics_plm.sav",
    ] {
        for Listed { name, .. } in manifest(world) {
            assert_encodes(&savelens::unpack(corpus(&name)).unwrap());
        }
    }
}

#[test]
fn every_size_and_shape_of_alphabet_is_coded() {
    let mut random = fastrand::Rng::with_seed(3);
    for count in 1..=256 {
        let mut scattered: Vec<u8> = (0..=255).collect();
        random.shuffle(&mut scattered);
        let (lowest, highest) = ((0..=255).collect(), (0..=255).rev().collect());
        for symbols in [scattered, lowest, highest] {
            let mut data = symbols[..count].to_vec();
            // Some symbols are far rarer than others, so that codes reach their greatest length.
            data.extend((0..6000).map(|_| symbols[(random.f64().powi(4) * count as f64) as usize]));
            data.extend(
                (0..6000).map(|_| symbols[random.u32(..).leading_zeros() as usize % count]),
            );
            assert_encodes(&data);
        }
    }
}

#[test]
fn letters_in_random_order_shrink_to_near_their_entropy() {
    let mut random = fastrand::Rng::with_seed(5);
    let data: Vec<u8> = (0..CHUNK).map(|_| b'0' + random.u8(..64)).collect();
    assert!(compress(&data).len() < CHUNK * 6 / 8 + CHUNK / 100);
}

#[test]
#[ignore = "needs the corpus"]
fn a_real_archive_comes_within_a_tenth_of_the_size_that_oodle_gave_it() {
    let file = corpus("unreal-more/ue5_gothic1remake-start.sav");
    let payload = savelens::unpack(&file[..]).unwrap();
    let ours = crate::generator::containers::archive(&payload, Some(2), CHUNK, compress).len();
    assert!(ours * 10 <= file.len() * 11, "{ours} bytes");
}

#[test]
fn a_hundred_thousand_corruptions_give_an_error_or_bytes() {
    let real = manifest("oodle/")
        .into_iter()
        .map(|listed| (corpus(&listed.name), listed.payload_bytes));
    // Of a long stream, the first block stands for the rest.
    let first_block = |(stream, size): (Vec<u8>, usize)| match size {
        ..=BLOCK => (stream, size),
        _ => (
            stream[..stream.len().min(6 + u24(&mut &stream[2..]))].to_vec(),
            BLOCK,
        ),
    };
    let own = [40, 700, 9000].map(|size| (compress(&data(size, 2, 2)), size));
    let streams: Vec<_> = own.into_iter().chain(real.map(first_block)).collect();
    let (mut random, mut errors) = (fastrand::Rng::with_seed(11), 0);
    for round in 0..100_000 {
        // Long streams take a tenth of the turns, or they would take all the time.
        let (stream, size) = std::iter::repeat_with(|| &streams[random.usize(..streams.len())])
            .find(|(_, size)| *size < 20_000 || round % 10 == 0)
            .unwrap();
        let told = if random.bool() { Some(*size) } else { None };
        match decompress(&mutate(stream, &mut random), told) {
            Ok(data) => assert!(told.is_none_or(|size| size == data.len())),
            Err(_) => errors += 1,
        }
        assert!(
            decompress(&stream[..round % stream.len()], Some(*size)).is_err(),
            "a cut-off stream passed"
        );
    }
    // Our own streams are mostly literals of noise, and with no checksum a changed literal cannot
    // be noticed.
    let has_real_streams = streams.len() > 3;
    assert!(
        errors > 40_000 || !has_real_streams,
        "only {errors} were noticed"
    );
}

#[test]
fn a_huffman_array_of_one_symbol_fills() {
    assert_eq!(
        decompress(
            &[0x8C, 6, 0, 0, 7, 0x20, 0x01, 0x8C, 0, 3, 0x00, 0x50, 0x40],
            None
        )
        .unwrap(),
        [b'A'; 100]
    );
}
