//! Lists of flag names: one a line, or rows with a name column, in any usual encoding.

use rustc_hash::FxHashSet;

use super::is_text;
use crate::{
    bytes::{Result, bail, limits},
    codec::text::{self, Form},
};

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
const MAX_COLUMNS: usize = 32;

fn decode(file: &[u8]) -> Result<String> {
    Ok(text::from_narrow(&Form::of(file).decode(file)?).into())
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r'])
        .filter(|line| !line.trim().is_empty())
}

/// A row's cells. A row with no delimiter is split at spaces, since names have none.
fn cells(line: &str) -> impl Iterator<Item = &str> {
    let is_delimited = line.contains(DELIMITERS);
    let mut is_quoted = false;
    let splits = move |character: char| {
        is_quoted ^= character == '"';
        !is_quoted
            && if is_delimited {
                DELIMITERS.contains(&character)
            } else {
                character == ' '
            }
    };
    let trimmed = line.split(splits).map(|cell| {
        cell.trim_matches(|character: char| {
            character.is_whitespace() || "\"'\u{FEFF}\u{200B}\u{1A}".contains(character)
        })
    });
    trimmed
        .filter(move |cell| is_delimited || !cell.is_empty())
        .take(MAX_COLUMNS)
}

/// Whether most rows have something that could be a flag's name, which prose does not.
pub fn recognises(file: &[u8]) -> bool {
    let is_name = |cell: &str| {
        !cell.is_empty()
            && cell
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || b"._-[]".contains(&byte))
    };
    let is_flag = |cell: &str| is_name(cell) && cell.trim_matches('.').contains(['.', '_']);
    let is_row = |line: &&str| {
        is_name(line.trim())
            || cells(line).any(is_flag)
            || (line.contains(DELIMITERS) && !line.contains(' ') && cells(line).any(is_name))
    };
    let Ok(opening) = decode(&file[..file.len().min(1 << 16) & !1]) else {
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
    for (column, cell) in lines(&text).flat_map(|line| cells(line).enumerate()) {
        hits[column] += usize::from(wanted.contains(&hash(cell)));
    }
    let Some(column) = (0..MAX_COLUMNS)
        .rev()
        .filter(|&column| hits[column] > 0)
        .max_by_key(|&column| hits[column])
    else {
        bail!(
            InvalidValue,
            "no name in this list belongs to this save; it needs one name a line, or rows with a column of names"
        );
    };
    Ok(lines(&text)
        .filter_map(|line| cells(line).nth(column))
        .filter(|name| !name.is_empty())
        .map(String::from)
        .collect())
}
