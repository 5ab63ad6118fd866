//! Checks JSON text and indexes its values, without recursion.

use super::Json;
use crate::{
    bytes::{Error, Result, bail, error, limits},
    codec::text::line_and_column,
};

/// A level of a save takes up to three levels of its document.
const NESTING: usize = 3 * limits::NESTING + 8;

/// A shorter element is read again sooner than it is compared.
const SHORTEST_SHARED: usize = 64;
/// The `end` of a token that stands for an earlier one, whose index is then its `start`.
const SHARED: u32 = u32::MAX;

pub(super) struct Token {
    pub start: u32,
    pub end: u32,
    /// The index of the first token after this value's own.
    pub next: u32,
}

/// Valid JSON text with the place of each value and key.
pub struct Document<'a> {
    pub(super) text: &'a [u8],
    pub(super) tokens: Vec<Token>,
    /// Whether it has anything that strict JSON does not allow.
    pub has_departures: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Grammar {
    Strict,
    /// Also keys without quotes, leading zeros, `NaN` and `Infinity`.
    Lenient,
    /// Odin Serializer's: also any word as a value, such as `$iref:15`, and members with no key.
    /// The key of such a member is an empty token.
    Odin,
}

/// Whether text may stand without quotes as a key.
pub fn is_bare_key(text: &[u8]) -> bool {
    !text.is_empty() && text.iter().all(|&byte| is_key_byte(byte))
}

/// Whether text may stand without quotes as a value, in some grammar.
pub fn is_bare_word(text: &[u8]) -> bool {
    !text.is_empty() && text.iter().all(|&byte| is_word_byte(byte))
}

fn is_key_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_$.+-".contains(&byte)
}

fn is_word_byte(byte: u8) -> bool {
    is_key_byte(byte) || byte == b':'
}

impl<'a> Document<'a> {
    pub fn parse(text: &'a [u8]) -> Result<Self> {
        Self::parse_with(text, Grammar::Strict, false)
    }

    pub fn parse_as(text: &'a [u8], grammar: Grammar) -> Result<Self> {
        Self::parse_with(text, grammar, false)
    }

    /// As `parse`, but an element that repeats the one before it is that same value, and so has no
    /// place of its own. Games fill their unused slots with such runs.
    pub fn parse_sharing_repeats(text: &'a [u8]) -> Result<Self> {
        Self::parse_with(text, Grammar::Strict, true)
    }

    fn parse_with(text: &'a [u8], grammar: Grammar, shares_repeats: bool) -> Result<Self> {
        if text.len() > limits::DOCUMENT_BYTES {
            bail!(Limit, "the JSON text is over the limit of 1 GiB");
        }
        let mut parser = Parser {
            text,
            at: 0,
            tokens: Vec::new(),
            open: Vec::new(),
            shares_repeats,
            grammar,
            has_departures: false,
        };
        while parser.value()? || parser.after_value()? {}
        Ok(Self {
            text,
            tokens: parser.tokens,
            has_departures: parser.has_departures,
        })
    }

    /// The value of the token at `index`.
    #[inline]
    pub(super) fn value(&self, index: usize) -> Json<'_> {
        let token = &self.tokens[index];
        Json {
            document: self,
            index: if token.end == SHARED {
                token.start as usize
            } else {
                index
            },
        }
    }

    pub fn root(&self) -> Json<'_> {
        self.value(0)
    }
}

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    tokens: Vec<Token>,
    open: Vec<Open>,
    shares_repeats: bool,
    grammar: Grammar,
    has_departures: bool,
}

/// An array or an object whose end is still to come.
#[derive(Clone, Copy)]
struct Open {
    token: usize,
    closer: u8,
}

impl Parser<'_> {
    /// Reads a scalar or an opening bracket. Returns whether a value must follow.
    fn value(&mut self) -> Result<bool> {
        let first = self.next_byte();
        let start = self.at;
        match first {
            Some(b'[') => return self.open(b']'),
            Some(b'{') => return self.open(b'}'),
            Some(b'"') => self.string()?,
            _ if self.grammar != Grammar::Strict && self.unusual_word() => {}
            Some(b'-' | b'0'..=b'9') => self.number()?,
            _ => match ["true", "false", "null"]
                .iter()
                .find(|word| self.text[start..].starts_with(word.as_bytes()))
            {
                Some(word) => self.at += word.len(),
                None => return Err(self.expected("a value")),
            },
        }
        self.push(start)?;
        Ok(false)
    }

    /// Steps over a value that only a grammar other than the strict one allows, if one is next.
    #[inline]
    fn unusual_word(&mut self) -> bool {
        let rest = &self.text[self.at..];
        let unsigned = rest.strip_prefix(b"-").unwrap_or(rest);
        let may_be_unusual = matches!(unsigned, [b'0', b'0'..=b'9', ..] | [b'N' | b'I', ..]);
        if !may_be_unusual && self.grammar != Grammar::Odin {
            return false;
        }
        let length = rest.iter().take_while(|&&byte| is_word_byte(byte)).count();
        let word = &rest[..length];
        let is_allowed = self.grammar == Grammar::Odin
            || word.iter().all(u8::is_ascii_digit)
            || matches!(word, b"NaN" | b"Infinity" | b"-Infinity");
        if length == 0 || !is_allowed {
            return false;
        }
        self.at += length;
        self.has_departures = true;
        true
    }

    fn open(&mut self, closer: u8) -> Result<bool> {
        if self.open.len() >= NESTING {
            bail!(
                Limit,
                "the JSON is nested deeper than the limit of {} levels allows",
                limits::NESTING
            );
        }
        self.open.push(Open {
            token: self.tokens.len(),
            closer,
        });
        self.push(self.at)?;
        self.at += 1;
        if self.next_byte() == Some(closer) {
            return Ok(false);
        }
        self.key_if(closer == b'}')
    }

    /// Reads closing brackets up to the next comma. Returns whether a value must follow.
    fn after_value(&mut self) -> Result<bool> {
        // The array or object that has just ended.
        let mut ended = None;
        while let Some(&Open { token, closer }) = self.open.last() {
            match self.next_byte() {
                Some(b',') => {
                    self.at += 1;
                    match ended {
                        Some(element) if closer == b']' && self.skip_repeat(element)? => {}
                        _ => return self.key_if(closer == b'}'),
                    }
                }
                Some(byte) if byte == closer => {
                    self.at += 1;
                    self.tokens[token].end = self.at as u32;
                    self.tokens[token].next = self.tokens.len() as u32;
                    self.open.pop();
                    ended = Some(token);
                }
                _ if closer == b'}' => return Err(self.expected("a comma or }")),
                _ => return Err(self.expected("a comma or ]")),
            }
        }
        match self.next_byte() {
            Some(_) => Err(self.expected("the end of the text")),
            None => Ok(false),
        }
    }

    /// Steps over the next value if it is the element at `previous` again.
    #[inline]
    fn skip_repeat(&mut self, previous: usize) -> Result<bool> {
        let Token { start, end, .. } = self.tokens[previous];
        let element = &self.text[start as usize..end as usize];
        if !self.shares_repeats || element.len() < SHORTEST_SHARED {
            return Ok(false);
        }
        self.next_byte();
        if !self.text[self.at..].starts_with(element) {
            return Ok(false);
        }
        self.at += element.len();
        self.push_token(previous as u32, SHARED)?;
        Ok(true)
    }

    fn key_if(&mut self, in_object: bool) -> Result<bool> {
        if !in_object {
            return Ok(true);
        }
        let is_quoted = self.next_byte() == Some(b'"');
        let start = self.at;
        if is_quoted {
            self.string()?;
        } else if self.grammar == Grammar::Lenient {
            self.skip_while(is_key_byte);
        }
        let end = self.at;
        if end > start && self.next_byte() == Some(b':') {
            self.at += 1;
            self.has_departures |= !is_quoted;
            self.push_token(start as u32, end as u32)?;
            return Ok(true);
        }
        if is_quoted && self.grammar != Grammar::Odin {
            return Err(self.expected("a colon"));
        }
        self.at = start;
        if self.grammar != Grammar::Odin {
            return Err(self.expected("a key in double quotes"));
        }
        self.has_departures = true;
        self.push(start)?;
        Ok(true)
    }

    fn string(&mut self) -> Result<()> {
        self.at += 1;
        loop {
            self.at += super::plain_length(&self.text[self.at..]);
            let escape = match &self.text[self.at..] {
                [b'"', ..] => break,
                [b'\\', b'u', digits @ ..]
                    if digits
                        .get(..4)
                        .is_some_and(|four| four.iter().all(u8::is_ascii_hexdigit)) =>
                {
                    6
                }
                [b'\\', letter, ..] if b"\"\\/bfnrt".contains(letter) => 2,
                [b'\\', ..] => return Err(self.expected("a valid escape")),
                _ => return Err(self.expected("a closing quote")),
            };
            self.at += escape;
        }
        self.at += 1;
        Ok(())
    }

    fn number(&mut self) -> Result<()> {
        self.eat(b"-");
        if !self.eat(b"0") {
            self.digits()?;
        }
        if self.eat(b".") {
            self.digits()?;
        }
        if self.eat(b"eE") {
            self.eat(b"+-");
            self.digits()?;
        }
        Ok(())
    }

    fn digits(&mut self) -> Result<()> {
        let start = self.at;
        self.skip_while(|byte| byte.is_ascii_digit());
        if self.at > start {
            Ok(())
        } else {
            Err(self.expected("a digit"))
        }
    }

    #[inline]
    fn eat(&mut self, one_of: &[u8]) -> bool {
        let found = self
            .text
            .get(self.at)
            .is_some_and(|byte| one_of.contains(byte));
        self.at += usize::from(found);
        found
    }

    #[inline]
    fn skip_while(&mut self, test: impl Fn(u8) -> bool) {
        let rest = &self.text[self.at..];
        self.at += rest
            .iter()
            .position(|&byte| !test(byte))
            .unwrap_or(rest.len());
    }

    #[inline]
    fn next_byte(&mut self) -> Option<u8> {
        self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
        self.text.get(self.at).copied()
    }

    #[inline]
    fn push(&mut self, start: usize) -> Result<()> {
        self.push_token(start as u32, self.at as u32)
    }

    #[inline]
    fn push_token(&mut self, start: u32, end: u32) -> Result<()> {
        if self.tokens.try_reserve(1).is_err() {
            bail!(
                Limit,
                "there is not enough memory for JSON with so many values"
            );
        }
        self.tokens.push(Token {
            start,
            end,
            next: self.tokens.len() as u32 + 1,
        });
        Ok(())
    }

    #[cold]
    fn expected(&self, what: &str) -> Error {
        let place = line_and_column(self.text, self.at);
        if self.at >= self.text.len() {
            return error!(Syntax, "{place}: the JSON is cut off; expected {what}");
        }
        error!(Syntax, "{place}: invalid JSON; expected {what}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_serde_on_what_is_json() {
        let texts = [
            "",
            "0",
            "-",
            "-0",
            "01",
            "1.",
            "1.5e+3",
            "1e",
            "[]",
            "[1,]",
            "[,1]",
            "{}",
            "{\"a\"}",
            "{\"a\":1,}",
            "{\"a\":[1,{\"b\":null}]} ",
            "[1]]",
            "[1}",
            "\"\\x\"",
            "\"\\u12g4\"",
            "\"a\nb\"",
            "tru",
            "1 2",
            "'a'",
        ];
        for text in texts {
            let theirs = serde_json::from_str::<serde_json::Value>(text).is_ok();
            assert_eq!(Document::parse(text.as_bytes()).is_ok(), theirs, "{text}");
        }
    }

    #[test]
    fn sharing_repeats_changes_no_value() {
        let slot = format!("{{\"id\": [\"{}\", 1]}}", "x".repeat(SHORTEST_SHARED));
        let other = slot.replace('1', "2");
        let text = format!("{{\"a\": [{slot},{slot}, {slot}, {other}, [{slot}, {slot}], {slot}]}}");
        let plain = Document::parse(text.as_bytes()).unwrap();
        let sharing = Document::parse_sharing_repeats(text.as_bytes()).unwrap();
        assert!(sharing.tokens.len() < plain.tokens.len());
        assert!(sharing.root().means_the_same_as(plain.root()));
        assert!(Document::parse_sharing_repeats(format!("[{slot},{slot}x]").as_bytes()).is_err());
    }

    #[test]
    fn an_error_gives_line_and_column() {
        let error = Document::parse("{\r\n\t\"é\": 1 2}".as_bytes())
            .err()
            .unwrap();
        assert_eq!(
            error.cause(),
            "line 2, column 9: invalid JSON; expected a comma or }"
        );
    }
}
