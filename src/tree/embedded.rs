//! JSON within a string, which the step `$json` leads into.
//!
//! The string stays a string to `get`, to `children` and in the document. Its `$json` is no child
//! of it, but a second tree that is read from its text on demand. An edit in that tree writes the
//! text again.

use super::{Name, Node, Place, Value, Writer};
use crate::{
    bytes::Result,
    codec::json::{Document, quoted},
};

pub const JSON_STEP: &str = "$json";

/// A glance, which spares a walk over the whole save any work on other values.
#[inline]
pub fn may_hold_json(value: &Value) -> bool {
    let Value::Text(text) = value else {
        return false;
    };
    matches!(text.utf8.trim_ascii(), [b'{', .., b'}'] | [b'[', .., b']'])
}

impl Node {
    /// The root of the JSON that this string holds, if it does.
    pub(super) fn embedded(&self) -> Option<Node> {
        let opened = self.open().ok().filter(|it| may_hold_json(&it.value))?;
        let text = opened.value.expect_text().ok()?.as_str();
        // It stands for something that could not be decoded, which writing the text would lose.
        if text.contains(char::REPLACEMENT_CHARACTER) {
            return None;
        }
        let mut root = opened.shape.read_embedded(&text)?;
        root.name = Name::Fixed(JSON_STEP);
        Some(root)
    }

    /// This string with the text of `root`, which is refused as any text would be that it cannot
    /// hold.
    pub(super) fn with_embedded(&self, root: &Node) -> Result<Node> {
        let text = Writer::collect(|out| out.named_node(root))?;
        let literal = quoted(&String::from_utf8_lossy(&text));
        let shape = self.open()?.shape;
        let value = shape.import(Document::parse(literal.as_bytes())?.root())?;
        self.with_value(shape.settle(value)?)
    }
}

impl Place {
    /// Whether this is the `$json` of its parent.
    pub(super) fn is_embedded(&self) -> bool {
        self.node().name == Name::Fixed(JSON_STEP)
    }
}
