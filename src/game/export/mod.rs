//! Tables and reports as text for other programs. A save's text stays text there: it never
//! becomes a spreadsheet's formula, nor markup.

mod checklist;

use std::str::FromStr;

use super::{Cell, Column, Display, Overview, Sheet, Table, TableRow};
use crate::{
    bytes::{Error, Result, bail},
    tree::Plain,
};

/// A report is for reading, so it gives only the start of a long table.
const REPORTED_ROWS: usize = 15;

/// What a table can be exported as.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum TextFormat {
    /// Comma-separated values, by RFC 4180.
    Csv,
    /// A table as GitHub's Markdown has them.
    Markdown,
    /// A sortable MediaWiki table.
    Wikitext,
    /// A checklist for an article, as a MediaWiki table whose rows tick themselves from a reader's
    /// save. It holds nothing of this save's progress.
    ChecklistWikitext,
    /// The same as an HTML table.
    ChecklistHtml,
}

impl FromStr for TextFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "csv" => Ok(Self::Csv),
            "markdown" | "md" => Ok(Self::Markdown),
            "wikitext" | "wiki" => Ok(Self::Wikitext),
            "checklist-wikitext" => Ok(Self::ChecklistWikitext),
            "checklist-html" => Ok(Self::ChecklistHtml),
            _ => bail!(
                InvalidValue,
                "expected csv, markdown or wikitext, or checklist-wikitext or checklist-html, \
                 found {name}"
            ),
        }
    }
}

impl TextFormat {
    fn escape(self, text: &str) -> String {
        match self {
            Self::Csv => escape_csv(text),
            Self::Markdown => escape_markdown(text),
            Self::Wikitext | Self::ChecklistWikitext => escape_wikitext(text),
            Self::ChecklistHtml => escape_html(text),
        }
    }

    /// The unit of a column's values, unless `cell` writes it into each.
    fn unit(self, column: &Column) -> Option<&str> {
        match (self, column.display) {
            (Self::Csv, Some(Display::Duration)) => Some("seconds"),
            (_, None | Some(Display::Id)) => column.unit.or(column.lens_text.get("unit")),
            _ => None,
        }
    }

    fn cell(self, column: &Column, cell: &Cell) -> String {
        if let Some(text) = &cell.full_text {
            return self.escape(text);
        }
        let is_amount = match column.display {
            None | Some(Display::Id) => true,
            // A spreadsheet must be able to add durations up.
            Some(Display::Duration) => self == Self::Csv,
            Some(_) => false,
        };
        let is_number = match &cell.value {
            Plain::Number(_) => true,
            Plain::Text(text) => text.parse::<i128>().is_ok() && !text.starts_with('+'),
            _ => false,
        };
        if is_amount && is_number && cell.name.is_none() {
            return cell.value.to_string();
        }
        self.escape(&column.show(cell))
    }

    /// `lines` are escaped already, and the first holds the headings.
    fn lay_out(self, lines: &[Vec<String>]) -> String {
        let mut text = String::new();
        for (index, line) in lines.iter().enumerate() {
            let is_heading = index == 0;
            text += &match self {
                Self::Csv => format!("{}\r\n", line.join(",")),
                Self::Markdown if is_heading => {
                    format!("| {} |\n|{}\n", line.join(" | "), "---|".repeat(line.len()))
                }
                Self::Markdown => format!("| {} |\n", line.join(" | ")),
                _ if is_heading => {
                    format!(
                        "{{| class=\"wikitable sortable\"\n! {}\n",
                        line.join(" !! ")
                    )
                }
                _ => format!("|-\n| {}\n", line.join(" || ")),
            };
        }
        if self == Self::Wikitext {
            text += "|}\n";
        }
        text
    }
}

/// A spreadsheet runs a cell that starts like a formula, quoted or not, unless it starts with `'`.
/// One that splits at semicolons or tabs must not find a formula after those either.
fn escape_csv(text: &str) -> String {
    let is_whole_number = text.parse::<i128>().is_ok() && !text.starts_with('+');
    let mut escaped = String::new();
    let mut is_at_start = !is_whole_number;
    for letter in text.chars() {
        if is_at_start && "=+-@＝＋－＠".contains(letter) {
            escaped.push('\'');
        }
        let is_break = matches!(letter, ';' | '\t' | '\r' | '\n');
        is_at_start = is_break || (is_at_start && (letter.is_whitespace() || letter == '"'));
        escaped.push(letter);
    }
    if escaped.contains([',', ';', '"', '\t', '\r', '\n']) {
        return format!("\"{}\"", escaped.replace('"', "\"\""));
    }
    escaped
}

/// Renderers find addresses after they have undone escapes, so an address is written as code.
fn escape_markdown(text: &str) -> String {
    // These cannot stand in code, or not in a table's.
    let ends_word =
        |letter: char| letter.is_whitespace() || letter.is_control() || "`|\\<>".contains(letter);
    let mut escaped = String::new();
    for mut piece in text.split_inclusive(ends_word) {
        let word = piece.trim_end_matches(ends_word);
        if is_address(word) {
            escaped += &format!("`{word}`");
            piece = &piece[word.len()..];
        }
        for letter in piece.chars() {
            match letter {
                '<' => escaped.push_str("&lt;"),
                '>' => escaped.push_str("&gt;"),
                '&' => escaped.push_str("&amp;"),
                // An escaped one would still close code that comes before it.
                '`' => escaped.push_str("&#96;"),
                _ if letter.is_control() => escaped.push(' '),
                _ if "\\*_[]|~#!$@".contains(letter) => escaped.extend(['\\', letter]),
                _ => escaped.push(letter),
            }
        }
    }
    escaped
}

/// Whether a renderer could take a word for a web or mail address.
fn is_address(word: &str) -> bool {
    let is_mail = word
        .split_once('@')
        .is_some_and(|(_, host)| host.contains('.'));
    is_mail || word.contains("://") || word.to_ascii_lowercase().contains("www.")
}

fn escape_wikitext(text: &str) -> String {
    let mut escaped = String::new();
    for (offset, letter) in text.char_indices() {
        // One of these by itself means nothing, and is common in names.
        let is_doubled = "'_!-".contains(letter) && text[offset + 1..].starts_with(letter);
        let is_after_twin = "'_!-".contains(letter) && text[..offset].ends_with(letter);
        if letter.is_control() {
            escaped.push(' ');
        } else if "<>&[]{}|~=:\"".contains(letter) || is_doubled || is_after_twin {
            escaped.push_str(&format!("&#{};", u32::from(letter)));
        } else {
            escaped.push(letter);
        }
    }
    escaped
}

fn escape_html(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('"', "&quot;");
    text.replace('<', "&lt;").replace('>', "&gt;")
}

fn table_text(head: &Table, rows: &[TableRow], format: TextFormat, with_details: bool) -> String {
    let is_wanted = |column: &Column| with_details || !column.detail;
    let heading = |column: &Column| match format.unit(column) {
        Some(unit) => format.escape(&format!("{} ({unit})", column.label)),
        None => format.escape(&column.label),
    };
    let headings = head
        .columns
        .iter()
        .filter(|column| is_wanted(column))
        .map(heading);
    let mut lines = vec![headings.collect()];
    for row in rows {
        let cells = head
            .columns
            .iter()
            .zip(&row.cells)
            .filter(|(column, _)| is_wanted(column));
        lines.push(
            cells
                .map(|(column, cell)| format.cell(column, cell))
                .collect(),
        );
    }
    format.lay_out(&lines)
}

pub fn export_table(sheet: &Sheet, id: &str, format: TextFormat) -> Result<String> {
    if matches!(
        format,
        TextFormat::ChecklistWikitext | TextFormat::ChecklistHtml
    ) {
        return checklist::export(sheet, id, format);
    }
    Ok(table_text(
        &sheet.table_head(id)?,
        &sheet.rows(id)?,
        format,
        true,
    ))
}

/// A save in a page or two of Markdown.
pub fn report(sheet: &Sheet, title: &str, damage: Option<&str>) -> Result<String> {
    let mut text = format!("# {}\n", escape_markdown(title));
    if let Some(damage) = damage {
        text += &format!("\n**Warning:** {}\n", escape_markdown(damage));
    }
    for section in sheet.sections() {
        let body = section_report(sheet, &sheet.section(&section.id)?)?;
        if !body.is_empty() {
            text += &format!("\n## {}\n{body}", escape_markdown(&section.label));
        }
    }
    Ok(text)
}

fn section_report(sheet: &Sheet, section: &Overview) -> Result<String> {
    let format = TextFormat::Markdown;
    let mut lines = vec![vec!["What".to_owned(), "Value".to_owned()]];
    for field in &section.fields {
        let mut value = format.cell(&field.column, &field.cell);
        if let Some(unit) = format.unit(&field.column) {
            value += &format!(" {}", format.escape(unit));
        }
        let mut label = field.column.label.clone();
        if !field.group.is_empty() && field.group != section.title {
            label = format!("{}: {label}", field.group);
        }
        lines.push(vec![format.escape(&label), value]);
    }
    for counter in &section.counters {
        let total = counter.done + counter.missing.len();
        lines.push(vec![
            format.escape(&counter.label),
            format!("{} of {total}", counter.done),
        ]);
    }
    let mut text = String::new();
    if lines.len() > 1 {
        text += &format!("\n{}", format.lay_out(&lines));
    }
    // A counter already says what its table would.
    let is_counted = |table: &Table| {
        section
            .counters
            .iter()
            .any(|counter| counter.table.as_ref() == Some(&table.id))
    };
    for table in section
        .tables
        .iter()
        .filter(|table| table.count > 0 && !is_counted(table))
    {
        let shown = sheet.rows_at(&table.id, &Vec::from_iter(0..REPORTED_ROWS))?;
        text += &format!(
            "\n### {} ({})\n\n",
            format.escape(&table.label),
            table.count
        );
        text += &table_text(table, &shown, format, false);
        if shown.len() < table.count {
            text += &format!("\n… and {} more.\n", table.count - shown.len());
        }
    }
    // With nothing to show, the notes say why.
    if text.is_empty() {
        for note in &section.notes {
            text += &format!("\n{}\n", format.escape(note));
        }
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_never_becomes_a_formula() {
        assert_eq!(escape_csv("=1+2"), "'=1+2");
        assert_eq!(escape_csv(" @SUM(A1)"), " '@SUM(A1)");
        assert_eq!(escape_csv("a;=b,\"c\""), "\"a;'=b,\"\"c\"\"\"");
        assert_eq!(escape_csv("Bow-of-Light"), "Bow-of-Light");
        assert_eq!(escape_csv("-9007199254740993"), "-9007199254740993");
    }

    #[test]
    fn a_duration_keeps_its_seconds_and_its_unit() {
        let column = Column::number("time", "Time").display(Display::Duration);
        let written =
            |format: TextFormat, seconds: f64| format.cell(&column, &Cell::fixed(seconds));
        assert_eq!(written(TextFormat::Markdown, 45.0), "45 s");
        assert_eq!(written(TextFormat::Wikitext, 7500.0), "2 h 5 min");
        assert_eq!(TextFormat::Markdown.unit(&column), None);
        assert_eq!(written(TextFormat::Csv, 45.0), "45");
        assert_eq!(TextFormat::Csv.unit(&column), Some("seconds"));
    }

    #[test]
    fn a_shortened_list_is_exported_whole() {
        let cell = Cell::list(&["A", "B", "C", "D", "E"].map(String::from));
        assert_eq!(cell.value, "A, B, C and 2 more".into());
        let column = Column::text("contents", "Contents");
        assert_eq!(TextFormat::Markdown.cell(&column, &cell), "A, B, C, D, E");
    }

    #[test]
    fn text_never_becomes_markup() {
        assert_eq!(
            escape_markdown("<b>*a*|[x](y)\n"),
            r"&lt;b&gt;\*a\*\|\[x\](y) "
        );
        assert_eq!(
            escape_markdown("see http://a.b/c_d, WWW.a.b`|me@a.b"),
            r"see `http://a.b/c_d,` `WWW.a.b`&#96;\|`me@a.b`"
        );
        assert_eq!(
            escape_wikitext("{{a|b}}"),
            "&#123;&#123;a&#124;b&#125;&#125;"
        );
        assert_eq!(escape_wikitext("''Link's''"), "&#39;&#39;Link's&#39;&#39;");
        assert_eq!(escape_wikitext("é-é"), "é-é");
    }
}
