//! The longest common subsequence of two lists, by Myers's diff algorithm.

use std::ops::Range;

/// Lists that differ by more insertions and removals than this are taken to share only their ends.
const MOST_DIFFERENCES: usize = 1024;
/// The most comparisons that are spent on one list.
pub const MOST_COMPARISONS: usize = 1 << 24;

/// A stretch of each list between two runs of equal elements.
#[derive(Clone, Debug, PartialEq)]
pub struct Gap {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

/// The gaps that are left by a longest common subsequence, in order.
pub fn gaps<T: PartialEq>(old: &[T], new: &[T]) -> Vec<Gap> {
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
    let end = ends.take_while(|(a, b)| a == b).count();
    let whole = Gap {
        old: start..old.len() - end,
        new: start..new.len() - end,
    };
    let Some(mut gaps) = myers(&old[whole.old.clone()], &new[whole.new.clone()]) else {
        return vec![whole];
    };
    for gap in &mut gaps {
        gap.old = gap.old.start + start..gap.old.end + start;
        gap.new = gap.new.start + start..gap.new.end + start;
    }
    gaps
}

/// How far both lists can be followed with some number of removals and of insertions.
#[derive(Clone, Copy)]
struct Reach {
    /// How many elements of the old list lie behind.
    old: usize,
    /// Whether the last difference on the way was a removal, and not an insertion.
    by_removal: bool,
}

/// `rounds[d][r]` is the reach with `d` differences, of which `r` are removals.
fn myers<T: PartialEq>(old: &[T], new: &[T]) -> Option<Vec<Gap>> {
    let mut rounds: Vec<Vec<Reach>> = Vec::new();
    let mut comparisons = 0;
    for differences in 0..=MOST_DIFFERENCES {
        let mut round = Vec::with_capacity(differences + 1);
        for removals in 0..=differences {
            let before = rounds.last().map(Vec::as_slice).unwrap_or_default();
            let mut reach = match (before.get(removals.wrapping_sub(1)), before.get(removals)) {
                (Some(left), Some(above)) if left.old < above.old => Reach {
                    old: above.old,
                    by_removal: false,
                },
                (Some(left), _) => Reach {
                    old: left.old + 1,
                    by_removal: true,
                },
                (None, Some(above)) => Reach {
                    old: above.old,
                    by_removal: false,
                },
                (None, None) => Reach {
                    old: 0,
                    by_removal: false,
                },
            };
            let in_new = |in_old: usize| in_old + differences - 2 * removals;
            while reach.old < old.len() && new.get(in_new(reach.old)) == Some(&old[reach.old]) {
                reach.old += 1;
                comparisons += 1;
            }
            round.push(reach);
            if reach.old == old.len() && in_new(reach.old) == new.len() {
                rounds.push(round);
                return Some(trace_back(&rounds, removals));
            }
        }
        if comparisons > MOST_COMPARISONS {
            break;
        }
        rounds.push(round);
    }
    None
}

fn trace_back(rounds: &[Vec<Reach>], mut removals: usize) -> Vec<Gap> {
    let mut gaps: Vec<Gap> = Vec::new();
    for differences in (1..rounds.len()).rev() {
        let removed = usize::from(rounds[differences][removals].by_removal);
        removals -= removed;
        let old = rounds[differences - 1][removals].old;
        let new = old + (differences - 1) - 2 * removals;
        let gap = Gap {
            old: old..old + removed,
            new: new..new + 1 - removed,
        };
        match gaps.last_mut() {
            Some(next) if next.old.start == gap.old.end && next.new.start == gap.new.end => {
                (next.old.start, next.new.start) = (old, new);
            }
            _ => gaps.push(gap),
        }
    }
    gaps.reverse();
    gaps
}

#[cfg(test)]
mod tests {
    use super::*;

    fn longest_common(old: &[u8], new: &[u8]) -> usize {
        let mut table = vec![vec![0; new.len() + 1]; old.len() + 1];
        for (i, a) in old.iter().enumerate() {
            for (j, b) in new.iter().enumerate() {
                let skipping = table[i][j + 1].max(table[i + 1][j]);
                table[i + 1][j + 1] = skipping.max(table[i][j] + usize::from(a == b));
            }
        }
        table[old.len()][new.len()]
    }

    #[test]
    fn the_gaps_leave_a_longest_common_subsequence() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let [old, new] = [(); 2].map(|()| {
                let count = random.usize(..14);
                (0..count).map(|_| random.u8(..4)).collect::<Vec<_>>()
            });
            let (mut kept_old, mut kept_new) = (old.clone(), new.clone());
            for gap in gaps(&old, &new).into_iter().rev() {
                kept_old.drain(gap.old);
                kept_new.drain(gap.new);
            }
            assert_eq!(kept_old, kept_new);
            assert_eq!(kept_old.len(), longest_common(&old, &new));
        }
    }
}
