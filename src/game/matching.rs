//! How a filter matches text, and how names are sorted. `www/questions/matching.ts` matches in the
//! same way for the page's own lists.

use std::cmp::Ordering;

/// The plain letters for those from `à` (U+E0) to `ſ` (U+17F). A space keeps the letter as it is.
const WITHOUT_ACCENTS: &[u8; 160] = b"\
    aaaaaa ceeeeiiii nooooo ouuuuy yaaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiii\
    ii  jjkk llllllllllnnnnnn   oooooo  rrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
/// How far the full-width forms lie above ASCII.
const FULL_WIDTH: u32 = 0xfee0;

/// Text in lower case, without Latin accents or full-width forms.
pub fn fold(text: &str) -> String {
    let plain = |letter: char| match letter {
        '\u{300}'..='\u{36f}' => None,
        '’' => Some('\''),
        'à'..='ſ' => match WITHOUT_ACCENTS[letter as usize - 'à' as usize] {
            b' ' => Some(letter),
            plain => Some(plain.into()),
        },
        '！'..='～' => char::from_u32(u32::from(letter) - FULL_WIDTH),
        _ => Some(letter),
    };
    text.to_lowercase().chars().filter_map(plain).collect()
}

/// Folded text without punctuation, or a space before a number: `ak47` for `AK-47` and `AK 47`.
pub fn searchable(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for letter in fold(text)
        .chars()
        .filter(|letter| !letter.is_ascii_punctuation())
    {
        if letter.is_ascii_digit() && kept.ends_with(' ') {
            kept.pop();
        }
        kept.push(letter);
    }
    kept
}

/// What a filter looks in: the text folded, and then searchable.
pub fn haystack(text: &str) -> String {
    format!("{}\n{}", fold(text), searchable(text))
}

/// The words that a user typed, all of which must be found.
pub struct Filter(Vec<[String; 2]>);

impl Filter {
    pub fn new(typed: &str) -> Self {
        // The point and the sign of a number are not punctuation.
        let spellings = |word: &str| {
            let loosely = if word.contains(char::is_alphabetic) {
                searchable
            } else {
                fold
            };
            [fold(word), loosely(word)]
        };
        Self(typed.split_whitespace().map(spellings).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn matches(&self, haystack: &str) -> bool {
        let occurs = |spelling: &String| haystack.contains(spelling.as_str());
        self.0.iter().all(|spellings| spellings.iter().any(occurs))
    }
}

/// Puts `slot 9` before `slot 10`.
pub fn natural_order(one: &str, other: &str) -> Ordering {
    let (mut one, mut other) = (one.as_bytes(), other.as_bytes());
    let digits = |text: &[u8]| text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    while let ([first, ..], [second, ..]) = (one, other) {
        let (order, length) = match (digits(one), digits(other)) {
            (0, _) | (_, 0) => (first.cmp(second), 1),
            (length, others) => (
                (length, &one[..length]).cmp(&(others, &other[..others])),
                length,
            ),
        };
        if order.is_ne() {
            return order;
        }
        (one, other) = (&one[length..], &other[length..]);
    }
    one.len().cmp(&other.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn finds(typed: &str, text: &str) -> bool {
        Filter::new(typed).matches(&haystack(text))
    }

    #[test]
    fn a_filter_forgives_case_accents_and_punctuation() {
        assert_eq!(fold("Épée Łódź Șž Ａ1 æ"), "epee lodz șz a1 æ");
        assert!(finds("bow links", "Link’s Bow") && !finds("bow axe", "Link’s Bow"));
        for (typed, text) in [("AK-47", "AK47"), ("ak47", "AK-47"), ("ak-47", "AK 47")] {
            assert!(finds(typed, text), "{typed} in {text}");
        }
        assert!(!finds("1.5", "15") && !finds("rope", "Pro Pen"));
    }

    #[test]
    fn numbers_in_names_go_by_size() {
        let mut names = ["slot 10", "slot", "slot 9b", "slot 9a", "a"];
        names.sort_by(|one, other| natural_order(one, other));
        assert_eq!(names, ["a", "slot", "slot 9a", "slot 9b", "slot 10"]);
    }
}
