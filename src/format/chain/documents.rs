//! Several JSON documents in a row, each a counted string, as .NET's BinaryWriter leaves them.
//! They are shown as one array, so the first is `/0`.

use super::layer::{Layer, Peeled, counted_string, with_count};
use crate::{
    bytes::{Put, Result, bail},
    codec::json::{Document, Grammar, Json, Kind},
};

fn is_container(json: Json) -> bool {
    matches!(json.kind(), Kind::Object | Kind::Array)
}

pub fn peel(bytes: &[u8], _most: usize) -> Option<Peeled> {
    let (mut texts, mut length) = (Vec::new(), 0);
    while let Some((text, taken)) = counted_string(&bytes[length..]) {
        // A lone document is not parsed here, since it is about to be parsed as the save.
        let is_alone = texts.is_empty()
            && counted_string(&bytes[taken..]).is_none_or(|(next, _)| next.is_empty());
        let parse = || Document::parse_as(text, Grammar::Lenient);
        if is_alone || !parse().is_ok_and(|document| is_container(document.root())) {
            break;
        }
        texts.push(text);
        length += taken;
    }
    let count = Some(texts.len()).filter(|count| *count > 1)?;
    let array = [&b"["[..], &texts.join(&b','), b"]"].concat();
    Peeled::whole(Layer::Documents { count }, array, length)
}

/// Each element of `array`, with the white space around it, as a counted string.
pub fn wrap(array: &[u8], count: usize) -> Result<Vec<u8>> {
    let document = Document::parse_as(array, Grammar::Lenient)?;
    let (root, mut out) = (document.root(), Vec::new());
    if root.items()?.count() != count || !root.items()?.all(is_container) {
        bail!(
            InvalidValue,
            "the game reads {count} documents from this file, each an object or an array"
        );
    }
    let mut start = root.range().start + 1;
    for item in root.items()? {
        let rest = &array[item.range().end..];
        let end = array.len() - rest.trim_ascii_start().len();
        out.put(&with_count(&array[start..end]));
        start = end + 1;
    }
    Ok(out)
}
