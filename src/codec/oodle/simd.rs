//! The few vector operations that the wasm compiler does not find by itself, and their plain
//! equivalents.

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
pub use plain::*;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub use simd128::*;

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
mod plain {
    /// Four numbers that are worked on together.
    #[derive(Clone, Copy)]
    pub struct Lanes([u32; 4]);

    /// For each lane, which lane it is to be taken from.
    #[derive(Clone, Copy)]
    pub struct Order([u8; 4]);

    impl Order {
        pub const fn new(sources: [u8; 4]) -> Self {
            Self(sources)
        }
    }

    impl Lanes {
        pub const fn new(lanes: [u32; 4]) -> Self {
            Self(lanes)
        }

        pub fn get<const LANE: usize>(self) -> u32 {
            self.0[LANE]
        }

        pub fn with_last(self, last: u32) -> Self {
            Self([self.0[0], self.0[1], self.0[2], last])
        }

        pub fn plus(self, other: Self) -> Self {
            Self([0, 1, 2, 3].map(|lane| self.0[lane].wrapping_add(other.0[lane])))
        }

        pub fn shuffled(self, order: Order) -> Self {
            Self(order.0.map(|source| self.0[usize::from(source % 4)]))
        }
    }

    /// Eight additions, with no carry from one byte to the next.
    pub fn add_bytes(a: u64, b: u64) -> u64 {
        const HIGH: u64 = 0x8080_8080_8080_8080;
        ((a & !HIGH) + (b & !HIGH)) ^ ((a ^ b) & HIGH)
    }

    pub fn swap_bytes(word: u128) -> u128 {
        word.swap_bytes()
    }
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod simd128 {
    use std::arch::wasm32::*;

    #[derive(Clone, Copy)]
    pub struct Lanes(v128);

    #[derive(Clone, Copy)]
    pub struct Order(v128);

    impl Order {
        pub const fn new([a, b, c, d]: [u8; 4]) -> Self {
            const fn bytes_of(lane: u8) -> u32 {
                u32::from_le_bytes([4 * lane, 4 * lane + 1, 4 * lane + 2, 4 * lane + 3])
            }
            Self(u32x4(bytes_of(a), bytes_of(b), bytes_of(c), bytes_of(d)))
        }
    }

    impl Lanes {
        #[inline(always)]
        pub const fn new([a, b, c, d]: [u32; 4]) -> Self {
            Self(u32x4(a, b, c, d))
        }

        #[inline(always)]
        pub fn get<const LANE: usize>(self) -> u32 {
            u32x4_extract_lane::<LANE>(self.0)
        }

        #[inline(always)]
        pub fn with_last(self, last: u32) -> Self {
            Self(u32x4_replace_lane::<3>(self.0, last))
        }

        #[inline(always)]
        pub fn plus(self, other: Self) -> Self {
            Self(u32x4_add(self.0, other.0))
        }

        #[inline(always)]
        pub fn shuffled(self, order: Order) -> Self {
            Self(u8x16_swizzle(self.0, order.0))
        }
    }

    #[inline(always)]
    pub fn add_bytes(a: u64, b: u64) -> u64 {
        u64x2_extract_lane::<0>(u8x16_add(u64x2(a, 0), u64x2(b, 0)))
    }

    #[inline(always)]
    pub fn swap_bytes(word: u128) -> u128 {
        let backwards = u8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
        let swapped = u8x16_swizzle(u64x2(word as u64, (word >> 64) as u64), backwards);
        u128::from(u64x2_extract_lane::<1>(swapped)) << 64
            | u128::from(u64x2_extract_lane::<0>(swapped))
    }
}
