//! Counts in messages, in the singular where there is one.

/// `1 item`, `3 items`, `2 memories`.
pub fn counted(count: usize, thing: &str) -> String {
    if count == 1 {
        return format!("1 {thing}");
    }
    match thing.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{count} {stem}ies"),
        _ => format!("{count} {thing}s"),
    }
}

/// `1 byte is`, `3 bytes are`.
pub fn bytes_are(count: u64) -> String {
    if count == 1 {
        return "1 byte is".into();
    }
    format!("{count} bytes are")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_one_is_singular() {
        assert_eq!(counted(0, "shrine"), "0 shrines");
        assert_eq!(counted(1, "memory"), "1 memory");
        assert_eq!(counted(2, "memory"), "2 memories");
        assert_eq!(counted(2, "key"), "2 keys");
        assert_eq!(bytes_are(1), "1 byte is");
        assert_eq!(bytes_are(2), "2 bytes are");
    }
}
