//! JSON text as Icarus lays it out.

/// Lays out compact JSON with tabs and CRLF. An object that is a key's value opens on the next
/// line, and an array on the key's own.
pub fn laid_out(compact: &str) -> String {
    let new_line = |depth: usize| format!("\r\n{}", "\t".repeat(depth));
    let mut text = String::new();
    let mut depth = 0;
    let mut letters = compact.chars().peekable();
    while let Some(letter) = letters.next() {
        match (letter, letters.peek()) {
            ('"', _) => {
                text.push('"');
                copy_string(&mut letters, &mut text);
            }
            ('[', Some(']')) | ('{', Some('}')) => {
                text.push(letter);
                text.extend(letters.next());
            }
            ('[' | '{', _) => {
                depth += 1;
                text += &format!("{letter}{}", new_line(depth));
            }
            (']' | '}', _) => {
                depth -= 1;
                text += &format!("{}{letter}", new_line(depth));
            }
            (':', Some('{')) => text += &format!(":{}", new_line(depth)),
            (':', _) => text += ": ",
            (',', _) => text += &format!(",{}", new_line(depth)),
            _ => text.push(letter),
        }
    }
    text
}

/// Copies the rest of a string, and its closing quote.
fn copy_string(letters: &mut impl Iterator<Item = char>, text: &mut String) {
    while let Some(letter) = letters.next() {
        text.push(letter);
        match letter {
            '\\' => text.extend(letters.next()),
            '"' => return,
            _ => {}
        }
    }
}

/// An object from keys and compact values, in this order.
pub fn object(members: &[(&str, &dyn ToString)]) -> String {
    let mut spelt = Vec::new();
    for (key, value) in members {
        spelt.push(format!("{}:{}", quoted(key), value.to_string()));
    }
    format!("{{{}}}", spelt.join(","))
}

pub fn array(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(","))
}

pub fn quoted(text: &str) -> String {
    serde_json::to_string(text).unwrap()
}
