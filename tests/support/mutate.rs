/// A copy with a few of the faults that real damage and bad tools cause.
pub fn mutate(original: &[u8], random: &mut fastrand::Rng) -> Vec<u8> {
    const EXTREMES: [u32; 8] = [
        0,
        1,
        0xFFFF,
        0x4000_0000,
        0x7FFF_FFFF,
        0x8000_0000,
        0xFFFF_FFF0,
        u32::MAX,
    ];
    let mut bytes = original.to_vec();
    for _ in 0..random.usize(1..=3) {
        if bytes.is_empty() {
            break;
        }
        let at = random.usize(..bytes.len());
        let end = bytes.len().min(at + 4);
        match random.u8(..10) {
            0 => bytes.truncate(at),
            1 => drop(bytes.drain(at..end)),
            2 => bytes.insert(at, random.u8(..)),
            3 | 4 => bytes[at..end].copy_from_slice(
                &EXTREMES[random.usize(..EXTREMES.len())].to_le_bytes()[..end - at],
            ),
            5 => bytes[at] = random.u8(..),
            _ => bytes[at] ^= 1 << random.u8(..8),
        }
    }
    bytes
}
