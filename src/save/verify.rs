//! Writing a save. No file leaves here before it has been opened again and compared with the tree.

use std::rc::Rc;

use super::{Save, info::damage, open::file_span};
use crate::{
    bytes::{Code, Error, Result, Span, bail, error},
    format::{self, Format, Loaded, Needs},
    tree::{self, Tree, Writer},
};

/// Room for what edits add, so that the output is not copied as it grows.
const HEADROOM: usize = 1 << 16;

fn write_payload(format: &dyn Format, tree: &Tree, size_hint: usize) -> Result<Vec<u8>> {
    let mut out = Writer::new(size_hint + HEADROOM, false)?;
    format
        .write_payload(tree.root().node(), &mut out)
        .map(|()| out.bytes)
}

/// Writes `tree` as a file, opens that again, and compares the two.
pub(super) fn encode(format: &dyn Format, tree: &Tree, size_hint: usize) -> Result<(Span, Loaded)> {
    let file =
        file_span(format.pack(tree.root().node(), write_payload(format, tree, size_hint)?)?)?;
    let unreadable = |cause: &str| {
        error!(
            Verification,
            "the written file does not open again: {cause}"
        )
    };
    let loaded = format::load(&file, &Needs::default()).map_err(|error| {
        if error.code() == Code::Limit {
            error
        } else {
            unreadable(error.cause())
        }
    })?;
    if let Some(loss) = &loaded.loss {
        return Err(unreadable(loss.cause()));
    }
    tree::verify(
        tree.root(),
        tree.with_root(loaded.parsed.root.clone()).root(),
    )?;
    Ok((file, loaded))
}

/// A file like `original` around another payload.
pub(super) fn pack(original: &Span, payload: &Span, needs: &Needs) -> Result<Span> {
    let old = format::load(original, needs)?;
    if let Some(loss) = old.loss {
        return Err(loss);
    }
    if let Some(reason) = old.read_only {
        bail!(ReadOnly, "{reason}");
    }
    let unfit = |error: Error| error.context("the payload does not fit this save");
    let mut parsed = old.parsed;
    let names = Rc::new(parsed.names.clone());
    let was_damaged = damage(&Tree::new(parsed.root.clone(), names.clone())).is_some();
    if old.payload == *original {
        let new = format::load(payload, needs).map_err(unfit)?.parsed;
        if new.format.id() != parsed.format.id() {
            let other = error!(InvalidValue, "it is of the format {}", new.format.id());
            return Err(unfit(other));
        }
        parsed = new;
    } else {
        let root = parsed.format.with_payload(&parsed.root, payload);
        parsed.root = root.map_err(unfit)?;
    }
    let tree = Tree::new(parsed.root, names);
    if !was_damaged && let Some(warning) = damage(&tree) {
        return Err(unfit(error!(InvalidValue, "{}", warning.message)));
    }
    Ok(encode(&*parsed.format, &tree, payload.len())?.0)
}

impl Save {
    pub(super) fn encode(&self) -> Result<(Span, Loaded)> {
        self.check_writable()?;
        encode(&*self.format, &self.tree, self.payload.len())
    }

    /// The edited save as it would open, for looking at. Packing is most of the time that writing takes.
    pub(super) fn reloaded(&self) -> Result<Loaded> {
        match self.format.payload_loader() {
            Some(load) => load(Span::payload(write_payload(
                &*self.format,
                &self.tree,
                self.payload.len(),
            )?)),
            None => self.encode().map(|(_, loaded)| loaded),
        }
    }
}
