//! Standard output and error. Nothing from a save reaches them as a control character.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, StdoutLock, Write};

use serde::Serialize;

use super::Outcome;

const DELETE: u8 = 0x7F;
/// The first byte of U+0080 to U+00BF in UTF-8, of which those to U+009F are control characters.
const C1_LEAD: u8 = 0xC2;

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

    pub fn is_on_screen(&self) -> bool {
        self.out.get_ref().is_terminal()
    }

    pub fn line(&mut self, text: &str) -> Outcome {
        Ok(writeln!(self, "{}", printable(text))?)
    }

    /// Many lines, each with the ending that it has.
    pub fn text(&mut self, text: &str) -> Outcome {
        for line in text.split_inclusive('\n') {
            let content = line.trim_end_matches(['\r', '\n']);
            write!(self, "{}{}", printable(content), &line[content.len()..])?;
        }
        Ok(())
    }

    pub fn json(&mut self, value: &impl Serialize) -> Outcome {
        Ok(writeln!(self, "{}", serde_json::to_string_pretty(value)?)?)
    }

    /// A file as it is, which only a pipe or another file may have.
    pub fn bytes(&mut self, bytes: &[u8]) -> Outcome {
        if self.is_on_screen() {
            return Err("this file is not for a terminal: redirect it, or give -o a name".into());
        }
        let outcome = self.out.write_all(bytes);
        Ok(self.watch(outcome)?)
    }

    fn watch(&mut self, outcome: io::Result<()>) -> io::Result<()> {
        if let Err(error) = &outcome {
            self.is_closed |= error.kind() == ErrorKind::BrokenPipe;
        }
        outcome
    }

    fn write_escaped(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while let Some(at) = memchr::memchr2(DELETE, C1_LEAD, bytes) {
            self.out.write_all(&bytes[..at])?;
            match bytes[at..] {
                [control @ DELETE, ref rest @ ..]
                | [C1_LEAD, control @ 0x80..=0x9F, ref rest @ ..] => {
                    write!(self.out, "\\u{control:04x}")?;
                    bytes = rest;
                }
                _ => {
                    self.out.write_all(&[C1_LEAD])?;
                    bytes = &bytes[at + 1..];
                }
            }
        }
        self.out.write_all(bytes)
    }
}

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let outcome = self.write_escaped(bytes);
        self.watch(outcome)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let outcome = self.out.flush();
        self.watch(outcome)
    }
}

/// One line, with nothing that moves the cursor or reorders the text.
fn printable(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for character in text.chars() {
        let is_reordering = matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || is_reordering {
            line.extend(character.escape_default());
        } else {
            line.push(character);
        }
    }
    line
}

pub fn to_stderr(heading: &str, text: &str) {
    // With standard error gone there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{heading}: {}", printable(text));
}

pub fn warn(text: &str) {
    to_stderr("warning", text);
}
