//! SHA-1, which covers a prospect's whole world each time that it is opened or written.
//!
//! Natively the `sha1` crate uses the processor's own instructions. Wasm has none, and there the
//! crate is a third as fast as `vector`, which follows RFC 3174.

use crate::bytes::hex;

pub fn sha1_hex(bytes: &[u8]) -> String {
    hex(&digest(bytes), "")
}

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
pub fn digest(bytes: &[u8]) -> Vec<u8> {
    use sha1::Digest;
    sha1::Sha1::digest(bytes).to_vec()
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub use vector::digest;

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod vector {
    use std::arch::wasm32::*;

    const BLOCK: usize = 64;
    const END_MARK: u8 = 0x80;
    const INITIAL: [u32; 5] = [0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476, 0xC3D2E1F0];
    /// One for each twenty rounds.
    const CONSTANTS: [u32; 4] = [0x5A827999, 0x6ED9EBA1, 0x8F1BBCDC, 0xCA62C1D6];

    pub fn digest(bytes: &[u8]) -> Vec<u8> {
        let (blocks, rest) = bytes.as_chunks();
        let bit_count = (8 * bytes.len() as u64).to_be_bytes();
        let mut padded = [rest, &[END_MARK]].concat();
        let padded_size = (padded.len() + bit_count.len()).next_multiple_of(BLOCK);
        padded.resize(padded_size - bit_count.len(), 0);
        padded.extend(bit_count);

        let mut state = INITIAL;
        let mut words = [u32x4_splat(0); 20];
        for blocks in [blocks, padded.as_chunks().0] {
            for block in blocks {
                expand(block, &mut words);
                mix(&mut state, &words);
            }
        }
        state.iter().flat_map(|word| word.to_be_bytes()).collect()
    }

    #[inline(always)]
    fn rotate(words: v128, bits: u32) -> v128 {
        v128_or(u32x4_shl(words, bits), u32x4_shr(words, 32 - bits))
    }

    #[inline(always)]
    fn xor(a: v128, b: v128, c: v128, d: v128) -> v128 {
        v128_xor(v128_xor(a, b), v128_xor(c, d))
    }

    #[inline(always)]
    fn big_endian_words(bytes: [u8; 16]) -> v128 {
        let whole = u128::from_le_bytes(bytes);
        let backwards = u8x16(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
        u8x16_swizzle(u64x2(whole as u64, (whole >> 64) as u64), backwards)
    }

    /// The next four words, from the groups of four before them. The last needs the first, so it is
    /// worked out without that and then corrected.
    #[inline(always)]
    fn early_group(back_4: v128, back_3: v128, back_2: v128, back_1: v128) -> v128 {
        let zero = u32x4_splat(0);
        let fourteen_back = u32x4_shuffle::<2, 3, 4, 5>(back_4, back_3);
        let three_back = u32x4_shuffle::<1, 2, 3, 4>(back_1, zero);
        let group = rotate(xor(back_4, fourteen_back, back_2, three_back), 1);
        v128_xor(group, rotate(u32x4_shuffle::<1, 2, 3, 4>(zero, group), 1))
    }

    /// From word 32 on, the rule applied twice gives one in which no word needs its own group.
    #[inline(always)]
    fn late_group(back_8: v128, back_7: v128, back_4: v128, back_2: v128, back_1: v128) -> v128 {
        let six_back = u32x4_shuffle::<2, 3, 4, 5>(back_2, back_1);
        rotate(xor(back_8, back_7, back_4, six_back), 2)
    }

    /// The block's 80 words, each with its round's constant added. This and `mix` are written out
    /// by macros, because the wasm build does not unroll loops.
    #[inline(always)]
    fn expand(block: &[u8; BLOCK], out: &mut [v128; 20]) {
        let mut groups = [u32x4_splat(0); 20];
        macro_rules! groups {
            ($($index:literal)+) => {$(
                let back = |count: usize| groups[($index + 20 - count) % 20];
                groups[$index] = match $index {
                    0..4 => big_endian_words(block.as_chunks().0[$index % 4]),
                    4..8 => early_group(back(4), back(3), back(2), back(1)),
                    _ => late_group(back(8), back(7), back(4), back(2), back(1)),
                };
                let sums = u32x4_add(groups[$index], u32x4_splat(CONSTANTS[$index / 5]));
                out[$index] = sums;
            )+};
        }
        groups!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19);
    }

    #[inline(always)]
    fn lane(group: v128, index: usize) -> u32 {
        match index % 4 {
            0 => u32x4_extract_lane::<0>(group),
            1 => u32x4_extract_lane::<1>(group),
            2 => u32x4_extract_lane::<2>(group),
            _ => u32x4_extract_lane::<3>(group),
        }
    }

    #[inline(always)]
    fn mix(state: &mut [u32; 5], words: &[v128; 20]) {
        let [mut a, mut b, mut c, mut d, mut e] = *state;
        macro_rules! round {
            ($index:expr, $a:ident $b:ident $c:ident $d:ident $e:ident) => {
                let index: usize = $index;
                let chosen = match index / 20 {
                    0 => $d ^ ($b & ($c ^ $d)),
                    2 => ($b & $c) | ($d & ($b | $c)),
                    _ => $b ^ $c ^ $d,
                };
                $e = $e
                    .wrapping_add(lane(words[index / 4], index))
                    .wrapping_add(chosen);
                $e = $e.wrapping_add($a.rotate_left(5));
                $b = $b.rotate_left(30);
            };
        }
        macro_rules! five_rounds {
            ($($first:literal)+) => {$(
                round!($first, a b c d e);
                round!($first + 1, e a b c d);
                round!($first + 2, d e a b c);
                round!($first + 3, c d e a b);
                round!($first + 4, b c d e a);
            )+};
        }
        five_rounds!(0 5 10 15 20 25 30 35 40 45 50 55 60 65 70 75);
        let [old_a, old_b, old_c, old_d, old_e] = *state;
        *state = [
            a.wrapping_add(old_a),
            b.wrapping_add(old_b),
            c.wrapping_add(old_c),
            d.wrapping_add(old_d),
            e.wrapping_add(old_e),
        ];
    }
}
