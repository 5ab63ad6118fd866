//! The LZSS compressor against liblzo2, which makes the same bytes as the game.

use savelens::lzss;

use crate::{liblzo::Liblzo, mutate::mutate, support::*};

#[test]
#[ignore = "needs liblzo2"]
fn it_agrees_with_liblzo2() {
    let peer = Liblzo::load().expect("liblzo2 is not installed");
    let mut random = fastrand::Rng::with_seed(4);
    let mut noise = |length: usize, symbols: u8| {
        std::iter::repeat_with(|| random.u8(..symbols))
            .take(length)
            .collect::<Vec<u8>>()
    };
    let mut chunks: Vec<Vec<u8>> = (1..60)
        .map(|index| noise(index * index * 9, [2, 4, 16, 255][index % 4]))
        .collect();
    for length in [2, 5, 6, 9, 10, 263, 264, 265, 519, 520, 2047, 2048, 2049] {
        let part = noise(length, 254);
        chunks.extend([
            vec![7; length + 1],
            [&part[..], &[254], &part, &[255]].concat(),
        ]);
    }
    let mut payloads =
        vec![savelens::unpack(fixture("brotherhood/ACBROTHERHOODSAVEGAME0.SAV")).unwrap()];
    payloads.extend(
        manifest("brotherhood/b6.SAV")
            .iter()
            .map(|listed| savelens::unpack(corpus(&listed.name)).unwrap()),
    );
    for chunk in payloads.iter().flat_map(|payload| payload.chunks(0x8000)) {
        chunks.extend((0..8).map(|_| mutate(chunk, &mut random)));
    }
    for chunk in chunks.iter().filter(|chunk| !chunk.is_empty()) {
        let theirs = peer.compress(chunk);
        assert!(
            lzss::compress(chunk) == theirs,
            "a chunk of {} bytes",
            chunk.len()
        );
        assert!(lzss::decompress(&theirs, chunk.len()).unwrap() == *chunk);
    }
}
