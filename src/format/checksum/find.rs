//! Finds the checksums of an untouched file.

use std::ops::Range;

use super::{Checksum, Checksums, LENGTH_FLAG, Mark, Sum};
use crate::bytes::{Order, u32_at};

const WORD: usize = 4;
/// Checksums are looked for this near to either end of a stretch of the game's own bytes.
const EDGE: usize = 64;
/// A smaller number could match by chance, so it counts only where games put a length.
const SURE_LENGTH: usize = 1024;
/// How far before the data a small length may stand: room for two sizes of 64 bits.
const NEAR: usize = 16;
/// The most that is hashed in one search.
const HASHED_BYTES: usize = 1 << 30;

/// A body, and the bytes around it.
pub struct Surroundings<'a> {
    pub bytes: &'a [u8],
    /// The part that edits change. Every checksum covers all of it.
    pub body: Range<usize>,
    /// The stretches that hold bytes of the game's own.
    pub gaps: Vec<Range<usize>>,
    /// Positions up to this one keep their distance from the start, and later ones from the body.
    pub fixed_start: usize,
    /// Where else the data can be said to end.
    pub other_end: usize,
    /// What a compressed body unpacks to.
    pub unpacked: Option<&'a [u8]>,
}

pub struct Findings {
    pub checksums: Checksums,
    /// The gaps that still hold something that could be a size or a checksum.
    pub doubtful: Vec<Range<usize>>,
}

#[derive(Clone, PartialEq)]
struct Subject {
    range: Range<usize>,
    is_unpacked: bool,
}

struct Match {
    holds: Sum,
    at: usize,
    subject: Subject,
}

impl Match {
    fn place(&self) -> Range<usize> {
        self.at..self.at + self.holds.width()
    }
}

impl Surroundings<'_> {
    pub fn search(&self) -> Findings {
        let mut matches = Vec::new();
        let mut budget = HASHED_BYTES;
        for sum in [Sum::Sha1, Sum::Md5, Sum::Crc32] {
            self.find_digests(sum, &mut matches, &mut budget);
        }
        self.find_lengths(&mut matches);
        matches.order_by_key(|found| {
            let is_of_file = !found.holds.is_length() && !found.subject.is_unpacked;
            (is_of_file, found.subject.range.len())
        });
        let mut doubtful = self.gaps.clone();
        doubtful.retain(|gap| self.is_doubtful(gap, &matches));
        Findings {
            checksums: Checksums(matches.iter().map(|found| self.checksum(found)).collect()),
            doubtful,
        }
    }

    /// Where a value of this width could stand, apart from the places already explained.
    fn places(&self, width: usize, matches: &[Match]) -> Vec<usize> {
        let mut places = Vec::new();
        for gap in self.gaps.iter().filter(|gap| gap.len() >= width) {
            let last = gap.end - width;
            let early_end = last.min(gap.start + EDGE);
            places.extend(gap.start..=early_end);
            places.extend(last.saturating_sub(EDGE).max(early_end + 1)..=last);
        }
        places.retain(|&at| !is_taken(&(at..at + width), matches));
        places
    }

    /// What a checksum may cover: the body, and around it up to one of `starts` and one of `ends`.
    fn subjects(&self, starts: &[usize], ends: &[usize]) -> Vec<Subject> {
        let mut subjects = Vec::new();
        let mut add = |range, is_unpacked| {
            let subject = Subject { range, is_unpacked };
            if !subjects.contains(&subject) {
                subjects.push(subject);
            }
        };
        let usual_starts = [0, self.fixed_start, self.body.start];
        let usual_ends = [self.other_end, self.bytes.len(), self.body.end];
        for &start in starts.iter().chain(&usual_starts) {
            for &end in ends.iter().chain(&usual_ends) {
                if start <= self.body.start && end >= self.body.end {
                    add(start..end, false);
                }
            }
        }
        if let Some(unpacked) = self.unpacked {
            add(0..unpacked.len(), true);
            if u32_at(unpacked, 0).is_some_and(|count| count as usize == unpacked.len() - WORD) {
                add(WORD..unpacked.len(), true);
            }
        }
        subjects
    }

    fn find_digests(&self, sum: Sum, matches: &mut Vec<Match>, budget: &mut usize) {
        let width = sum.width();
        let mut places = self.places(width, matches);
        places.retain(|&at| could_be_digest(&self.bytes[at..at + width]));
        // A digest near either end may cover all that lies on its inner side.
        let mut starts = Vec::new();
        let mut ends = Vec::new();
        for distance in [0, WORD, 2 * WORD] {
            if places.contains(&distance) {
                starts.push(distance + width);
            }
            let from_end = self.bytes.len().wrapping_sub(distance + width);
            if places.contains(&from_end) {
                ends.push(from_end);
            }
        }
        for subject in self.subjects(&starts, &ends) {
            let is_beside = |at: &&usize| {
                subject.is_unpacked || !overlap(&subject.range, &(**at..**at + width))
            };
            if !places.iter().any(|at| is_beside(&at)) || subject.range.len() > *budget {
                continue;
            }
            *budget -= subject.range.len();
            let bytes = match self.unpacked {
                Some(unpacked) if subject.is_unpacked => unpacked,
                _ => self.bytes,
            };
            let digest = sum.of(&bytes[subject.range.clone()]);
            for &at in places.iter().filter(is_beside) {
                if self.bytes[at..].starts_with(&digest) && !is_taken(&(at..at + width), matches) {
                    matches.push(Match {
                        holds: sum,
                        at,
                        subject: subject.clone(),
                    });
                }
            }
        }
    }

    fn find_lengths(&self, matches: &mut Vec<Match>) {
        let digest_ends: Vec<usize> = matches.iter().map(|found| found.place().end).collect();
        let digest_starts: Vec<usize> = matches.iter().map(|found| found.at).collect();
        for at in self.places(WORD, matches) {
            let word = u32_at(self.bytes, at).unwrap_or_default();
            let length = (word & !LENGTH_FLAG) as usize;
            let holds = match word & LENGTH_FLAG {
                0 => Sum::Length,
                _ => Sum::FlaggedLength,
            };
            let is_credible = length >= SURE_LENGTH
                || (length >= Checksum::SMALLEST_LENGTH
                    && (self.is_usual_place(at) || self.is_length_of_frame(at, length)));
            if !is_credible || self.is_in_name_after_body(at) || is_taken(&(at..at + WORD), matches)
            {
                continue;
            }
            let starts = [&[at + WORD, at + 2 * WORD, at], &digest_ends[..]].concat();
            let ends = [&[at], &digest_starts[..]].concat();
            let mut subjects = self.subjects(&starts, &ends);
            subjects.retain(|subject| subject.range.len() == length);
            // There are many ranges of the file, so one of those is likelier to match by chance.
            subjects.order_by_key(|subject| !subject.is_unpacked);
            if let Some(subject) = subjects.into_iter().next() {
                matches.push(Match { holds, at, subject });
            }
        }
    }

    /// Whether a word follows a name of four capitals, and counts the rest up to the body's end.
    fn is_length_of_frame(&self, at: usize, length: usize) -> bool {
        at >= WORD && self.has_name_at(at - WORD) && at + WORD + length == self.body.end
    }

    /// The last letter of the next frame's name and its small length can equal a length by chance.
    fn is_in_name_after_body(&self, at: usize) -> bool {
        (self.body.end..self.body.end + WORD).contains(&at) && self.has_name_at(self.body.end)
    }

    fn has_name_at(&self, at: usize) -> bool {
        (self.bytes.get(at..at + WORD)).is_some_and(|name| name.iter().all(u8::is_ascii_uppercase))
    }

    /// Whether a word is one of the few next to the data, or at either end of the whole.
    fn is_usual_place(&self, at: usize) -> bool {
        let is_near = |from: usize, to: usize| {
            from <= to && to - from <= NEAR && (to - from).is_multiple_of(WORD)
        };
        is_near(0, at + WORD)
            || is_near(at, self.fixed_start)
            || is_near(at, self.body.start)
            || is_near(self.other_end, at + WORD)
            || is_near(at, self.bytes.len())
    }

    fn is_doubtful(&self, gap: &Range<usize>, matches: &[Match]) -> bool {
        let mut taken: Vec<_> = matches.iter().map(Match::place).collect();
        taken.retain(|place| overlap(place, gap));
        taken.order_by_key(|place| place.start);
        let mut start = gap.start;
        for place in taken {
            if looks_like_a_check(&self.bytes[start..place.start]) {
                return true;
            }
            start = place.end;
        }
        looks_like_a_check(&self.bytes[start..gap.end])
    }

    fn checksum(&self, found: &Match) -> Checksum {
        let Subject { range, is_unpacked } = &found.subject;
        let (from, to) = if *is_unpacked {
            (Mark::AfterStart(range.start), Mark::BeforeEnd(0))
        } else {
            (self.mark(range.start), self.mark(range.end))
        };
        Checksum {
            holds: found.holds,
            at: self.mark(found.at),
            from,
            to,
            of_unpacked: *is_unpacked,
        }
    }

    fn mark(&self, position: usize) -> Mark {
        if position <= self.fixed_start {
            Mark::AfterStart(position)
        } else if position <= self.body.start {
            Mark::BeforeBody(self.body.start - position)
        } else {
            Mark::BeforeEnd(self.bytes.len() - position)
        }
    }
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}

fn is_taken(place: &Range<usize>, matches: &[Match]) -> bool {
    matches.iter().any(|found| overlap(&found.place(), place))
}

/// Spares the hashing of a large file where the bytes beside it are plainly text or small numbers.
fn could_be_digest(bytes: &[u8]) -> bool {
    let zeros = bytes.iter().filter(|&&byte| byte == 0).count();
    zeros < WORD && (bytes.len() == WORD || !bytes.is_ascii())
}

/// Whether bytes of a game's own are more than magics and version numbers.
fn looks_like_a_check(bytes: &[u8]) -> bool {
    const SHORTEST_HEX_DIGEST: usize = 32;
    let is_plain = |word: &[u8]| match word {
        [first, rest @ ..] if rest.iter().all(|&byte| byte == 0) => {
            usize::from(*first) < Checksum::SMALLEST_LENGTH || word.len() < WORD
        }
        _ => word.iter().all(u8::is_ascii_graphic),
    };
    let mut hex_runs = bytes.split(|byte| !byte.is_ascii_hexdigit());
    !bytes.chunks(WORD).all(is_plain) || hex_runs.any(|run| run.len() >= SHORTEST_HEX_DIGEST)
}
