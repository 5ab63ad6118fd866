//! What the commands print. Nothing from a save reaches the terminal as a control character.

use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};

use savelens::{Change, ChangeKind, Check, Info, Save, Search, Warning};
use serde::Serialize;

use super::Outcome;

/// Standard output. JSON escapes the control characters below the space, and this escapes the rest:
/// DEL and the C1 range, which can only occur inside strings.
pub struct Terminal {
    out: BufWriter<StdoutLock<'static>>,
    is_closed: bool,
}

impl Terminal {
    pub fn new() -> Self {
        Self {
            out: BufWriter::new(io::stdout().lock()),
            is_closed: false,
        }
    }

    /// Whether the reader has stopped listening, as `head` does. That is no failure.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    fn watch(&mut self, outcome: io::Result<()>) -> io::Result<()> {
        outcome.inspect_err(|error| self.is_closed |= error.kind() == ErrorKind::BrokenPipe)
    }

    fn write_escaped(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while let Some(at) = memchr::memchr2(0x7F, 0xC2, bytes) {
            self.out.write_all(&bytes[..at])?;
            bytes = match bytes[at..] {
                [control @ 0x7F, ref rest @ ..] | [0xC2, control @ 0x80..=0x9F, ref rest @ ..] => {
                    write!(self.out, "\\u{control:04x}").map(|()| rest)?
                }
                _ => self.out.write_all(&[0xC2]).map(|()| &bytes[at + 1..])?,
            };
        }
        self.out.write_all(bytes)
    }

    pub fn line(&mut self, text: &str) -> Outcome {
        Ok(writeln!(self, "{}", printable(text))?)
    }

    pub fn json(&mut self, value: &impl Serialize) -> Outcome {
        Ok(writeln!(self, "{}", serde_json::to_string_pretty(value)?)?)
    }
}

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome = self.write_escaped(bytes);
        self.watch(outcome).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let outcome = self.out.flush();
        self.watch(outcome)
    }
}

/// One line, with nothing that moves the cursor or reorders the text.
fn printable(text: &str) -> String {
    let is_unsafe = |character: char| {
        character.is_control()
            || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    text.chars()
        .map(|character| {
            if is_unsafe(character) {
                character.escape_default().to_string()
            } else {
                character.into()
            }
        })
        .collect()
}

pub fn to_stderr(heading: &str, text: &str) {
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{heading}: {}", printable(text));
}

pub fn warn(text: &str) {
    to_stderr("warning", text);
}

pub fn warning_text(
    Warning {
        message,
        path,
        offset,
    }: &Warning,
) -> String {
    let path = path
        .as_ref()
        .map(|path| format!("{path}: "))
        .unwrap_or_default();
    format!(
        "{path}{message}{}",
        offset
            .map(|offset| format!(" (at byte {offset})"))
            .unwrap_or_default()
    )
}

fn warnings(terminal: &mut Terminal, warnings: &[Warning]) -> Outcome {
    warnings
        .iter()
        .try_for_each(|warning| terminal.line(&format!("Warning    {}", warning_text(warning))))
}

pub fn info(terminal: &mut Terminal, info: &Info, as_json: bool) -> Outcome {
    if as_json {
        return terminal.json(info);
    }
    let game = savelens::games()
        .into_iter()
        .find(|game| Some(game.id) == info.game);
    terminal.line(&format!("Format     {}", info.format))?;
    terminal.line(&format!(
        "Game       {}",
        game.map_or("none with named fields", |game| game.title)
    ))?;
    terminal.line(&format!("Container  {}", info.container))?;
    terminal.line(&format!("Payload    {} bytes", info.payload_bytes))?;
    info.named.map_or(Ok(()), |(named, total)| {
        terminal.line(&format!("Named      {named} of {total}"))
    })?;
    info.cautions
        .iter()
        .chain(&info.read_only)
        .try_for_each(|caution| terminal.line(&format!("Caution    {caution}")))?;
    warnings(terminal, &info.warnings)
}

pub fn check(terminal: &mut Terminal, check: &Check, as_json: bool) -> Outcome {
    if as_json {
        return terminal.json(check);
    }
    let identical =
        check
            .identical
            .map_or("not tried, since this file cannot be written", |same| {
                if same { "yes" } else { "NO" }
            });
    terminal.line(&format!("Identical  {identical}"))?;
    terminal.line(&format!("Undecoded  {} bytes", check.undecoded_bytes))?;
    warnings(terminal, &check.warnings)
}

pub fn fields(terminal: &mut Terminal, save: &Save, as_json: bool) -> Outcome {
    let fields = save.fields();
    if as_json {
        return terminal.json(&fields);
    }
    if fields.is_empty() {
        return terminal.line(
            "This save has no named fields. Use `get`, `search` or `to-json` to see its tree.",
        );
    }
    let width = fields
        .iter()
        .map(|field| field.column.id.len())
        .max()
        .unwrap_or(0);
    for field in fields {
        let (column, value) = (field.column, field.cell.value);
        let choice = column
            .choices
            .iter()
            .find(|choice| choice.value == value)
            .map(|choice| choice.label.as_str());
        let remark = choice
            .or(column.unit)
            .or((!column.choices.is_empty()).then_some("invalid or unknown"));
        terminal.line(&format!(
            "{:width$}  {}{}",
            column.id,
            value.to_json(),
            remark
                .map(|remark| format!("  ({remark})"))
                .unwrap_or_default()
        ))?;
    }
    let overview = save.overview();
    for counter in &overview.counters {
        terminal.line(&format!(
            "{}: {} of {}",
            counter.label,
            counter.done,
            counter.done + counter.missing.len()
        ))?;
    }
    let mut actions: Vec<_> = overview
        .actions
        .iter()
        .map(|action| action.id.clone())
        .collect();
    for table in &overview.tables {
        actions.extend(
            table
                .actions
                .iter()
                .map(|action| format!("{}/{}", table.id, action.id)),
        );
        actions.extend(
            table
                .row_actions
                .iter()
                .map(|action| format!("{}/N/{}", table.id, action.id)),
        );
    }
    if !actions.is_empty() {
        terminal.line(&format!("Actions: {}", actions.join(", ")))?;
    }
    overview
        .notes
        .iter()
        .try_for_each(|note| terminal.line(note))
}

pub fn search(terminal: &mut Terminal, mut search: Search, as_json: bool) -> Outcome {
    let mut rows = Vec::new();
    while !search.is_done() {
        rows.extend(search.advance(1000)?.rows);
        if !as_json {
            rows.drain(..)
                .try_for_each(|row| terminal.line(&format!("{}  {}", row.path, row.preview)))?;
        }
    }
    if as_json {
        terminal.json(&rows)
    } else {
        Ok(())
    }
}

pub fn diff(terminal: &mut Terminal, changes: &[Change], as_json: bool) -> Outcome {
    if as_json {
        return terminal.json(&changes);
    }
    if changes.is_empty() {
        return terminal.line("No differences.");
    }
    changes.iter().try_for_each(
        |Change {
             kind,
             path,
             old,
             new,
         }| {
            let [old, new] = [old, new].map(|side| side.as_deref().unwrap_or_default());
            terminal.line(&match kind {
                ChangeKind::Added => format!("+ {path}: {new}"),
                ChangeKind::Removed => format!("- {path}: {old}"),
                ChangeKind::Changed => format!("~ {path}: {old} -> {new}"),
            })
        },
    )
}
