//! Lists of flag names: one a line, or rows with a name column, in any usual encoding.

use rustc_hash::FxHashSet;

use super::is_text;
use crate::{
    bytes::{Result, bail, limits},
    codec::text::{self, Form},
};

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
const MAX_COLUMNS: usize = 32;
const SAMPLE_BYTES: usize = 1 << 16;
/// What spreadsheets and editors leave around a cell: quotes, marks of no width and an old EOF.
const PADDING: &str = "\"'\u{FEFF}\u{200B}\u{1A}";

fn decode(file: &[u8]) -> Result<String> {
    Ok(text::from_narrow(&Form::of(file).decode(file)?).into())
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r'])
        .filter(|line| !line.trim().is_empty())
}

/// A row's cells. A row with no delimiter is split at spaces, since names have none.
fn cells(line: &str) -> Vec<&str> {
    let is_delimited = line.contains(DELIMITERS);
    let separators: &[char] = if is_delimited { &DELIMITERS } else { &[' '] };
    let is_padding = |character: char| character.is_whitespace() || PADDING.contains(character);
    let mut cells = Vec::new();
    let mut start = 0;
    let mut is_quoted = false;
    for (at, character) in line.char_indices().chain([(line.len(), separators[0])]) {
        is_quoted ^= character == '"';
        if at < line.len() && (is_quoted || !separators.contains(&character)) {
            continue;
        }
        let cell = line[start..at].trim_matches(is_padding);
        if is_delimited || !cell.is_empty() {
            cells.push(cell);
        }
        if cells.len() == MAX_COLUMNS {
            break;
        }
        start = at + 1;
    }
    cells
}

/// A longer word is data, such as hex digits.
const LONGEST_NAME: usize = 200;

/// Whether most rows have something that could be a flag's name, which prose does not.
pub fn recognises(file: &[u8]) -> bool {
    let is_name = |cell: &str| {
        (1..=LONGEST_NAME).contains(&cell.len())
            && cell
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || b"._-[]".contains(&byte))
    };
    let is_flag = |cell: &str| is_name(cell) && cell.trim_matches('.').contains(['.', '_']);
    let is_row = |line: &&str| {
        let is_table_row = line.contains(DELIMITERS) && !line.contains(' ');
        let is_wanted = |cell| is_flag(cell) || (is_table_row && is_name(cell));
        is_name(line.trim()) || cells(line).into_iter().any(is_wanted)
    };
    let Ok(opening) = decode(&file[..file.len().min(SAMPLE_BYTES) & !1]) else {
        return false;
    };
    is_text(file) && 2 * lines(&opening).filter(is_row).count() > lines(&opening).count()
}

/// The names in the column that names the most of `wanted`. Hashing other columns too would give
/// some flags a wrong name by chance.
pub fn read(
    file: &[u8],
    hash: impl Fn(&str) -> u32,
    wanted: &FxHashSet<u32>,
) -> Result<Vec<String>> {
    let text = decode(file)?;
    if lines(&text).count() > limits::FIELDS {
        bail!(
            Limit,
            "the name list has more than the limit of {} rows",
            limits::FIELDS
        );
    }
    let mut hits = [0usize; MAX_COLUMNS];
    for (column, cell) in lines(&text).flat_map(|line| cells(line).into_iter().enumerate()) {
        hits[column] += usize::from(wanted.contains(&hash(cell)));
    }
    let Some(column) = (0..MAX_COLUMNS)
        .rev()
        .filter(|&column| hits[column] > 0)
        .max_by_key(|&column| hits[column])
    else {
        bail!(
            InvalidValue,
            "no name in this list belongs to this save; it needs one name a line, or rows with a \
             column of names"
        );
    };
    Ok(lines(&text)
        .filter_map(|line| cells(line).get(column).copied())
        .filter(|name| !name.is_empty())
        .map(String::from)
        .collect())
}
