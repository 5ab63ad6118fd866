//! Turns Kraken's commands into plain lengths and distances, with no branch that depends on the
//! data.

use super::{
    CHUNK,
    copy::LIST,
    scratch::Scratch,
    simd::{Lanes, Order},
};

/// Some literals, then a match.
#[derive(Clone, Copy, Default)]
pub struct Sequence {
    pub literals: u32,
    pub length: u32,
    pub distance: u32,
}

/// What a command's low six bits say: the two lengths are `base` plus what `order` picks from the
/// list.
#[derive(Clone, Copy)]
struct Lengths {
    order: Order,
    base: Lanes,
    listed: usize,
}

static LENGTHS: [Lengths; 64] = {
    /// The lane that holds zero, after the next two lengths of the list.
    const NONE: u8 = 2;
    let mut table = [Lengths {
        order: Order::new([NONE; 4]),
        base: Lanes::new([0; 4]),
        listed: 0,
    }; 64];
    let mut bits = 0;
    while bits < 64 {
        let (sources, base, listed) = match (bits % 4, bits / 4) {
            (3, 15) => ([0, 1], [0, 14], 2),
            (3, length) => ([0, NONE], [0, length + 2], 1),
            (literals, 15) => ([NONE, 0], [literals, 14], 1),
            (literals, length) => ([NONE, NONE], [literals, length + 2], 0),
        };
        let order = Order::new([sources[0], sources[1], NONE, NONE]);
        table[bits as usize] = Lengths {
            order,
            base: Lanes::new([base[0], base[1], 0, 0]),
            listed,
        };
        bits += 1;
    }
    table
};

/// A command's top two bits move one of the three recent distances to the front, or else a new one.
static TO_FRONT: [Order; 4] = [
    Order::new([0, 1, 2, 3]),
    Order::new([1, 0, 2, 3]),
    Order::new([2, 0, 1, 3]),
    Order::new([3, 0, 1, 3]),
];

/// How far a chunk's commands are through its lists.
pub struct Resolver {
    recent: Lanes,
    pub distances_used: usize,
    pub lengths_used: usize,
}

impl Resolver {
    pub fn new() -> Self {
        Self {
            recent: Lanes::new([8; 4]),
            distances_used: 0,
            lengths_used: 0,
        }
    }

    /// A list that runs out gives stale numbers, so the caller must check the counts in the end.
    #[inline(never)]
    pub fn resolve(&mut self, commands: &[u8], scratch: &Scratch, out: &mut [Sequence]) {
        let (distances, lengths) = (&*scratch.distances, &*scratch.lengths);
        let Self {
            mut recent,
            mut distances_used,
            mut lengths_used,
        } = *self;
        for (&command, sequence) in commands.iter().zip(out) {
            let (choice, code) = (
                usize::from(command >> 6),
                &LENGTHS[usize::from(command % 64)],
            );
            recent = recent
                .with_last(distances[distances_used % LIST])
                .shuffled(TO_FRONT[choice]);
            let next = lengths_used % CHUNK;
            let both = Lanes::new([lengths[next], lengths[next + 1], 0, 0])
                .shuffled(code.order)
                .plus(code.base);
            *sequence = Sequence {
                literals: both.get::<0>(),
                length: both.get::<1>(),
                distance: recent.get::<0>(),
            };
            distances_used += usize::from(choice == 3);
            lengths_used += code.listed;
        }
        *self = Self {
            recent,
            distances_used,
            lengths_used,
        };
    }
}
