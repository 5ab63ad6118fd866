//! Writing a save. No file leaves here before it has been read again and compared with the tree.

use std::rc::Rc;

use super::{Save, info::unreadable_ends, open::file_span};
use crate::{
    bytes::{Code, Error, Result, Span, bail, error},
    format::{self, Format, Loaded, Needs, Parsed},
    tree::{self, Node, Tree, Writer},
};

/// Room for what edits add, so that the output is not copied as it grows.
const HEADROOM: usize = 1 << 16;

fn write_payload(format: &dyn Format, root: &Node, size_hint: usize) -> Result<Vec<u8>> {
    let mut out = Writer::new(size_hint + HEADROOM, false)?;
    format.write_payload(root, &mut out)?;
    Ok(out.bytes)
}

/// Writes `tree` as a file, reads that as the tree was read, and compares the two.
pub(super) fn encode(format: &dyn Format, tree: &Tree, size_hint: usize) -> Result<(Span, Loaded)> {
    let root = tree.root().node();
    let payload = write_payload(format, root, size_hint)?;
    let payload_bytes = payload.len();
    let file = file_span(format.pack(root, payload)?)?;
    let reopened = match format.reopen(root, &file, payload_bytes) {
        Some(reopened) => reopened,
        None => format::load(&file, &Needs::default()),
    };
    let loaded = reopened.map_err(unreadable)?;
    if let Some(loss) = loaded.loss {
        return Err(unreadable(loss));
    }
    let written = tree.with_root(tree.view().show(&loaded.parsed.root)?);
    tree::verify(tree.root(), written.root())?;
    Ok((file, loaded))
}

fn unreadable(error: Error) -> Error {
    if error.code() == Code::Limit {
        return error;
    }
    error!(
        Verification,
        "the written file does not open again: {}",
        error.cause()
    )
}

/// A file like `original` around another payload.
pub(super) fn pack(original: &Span, payload: &Span, needs: &Needs) -> Result<Span> {
    let old = match format::load(original, needs) {
        Ok(old) => old,
        Err(error) => return format::pack_unopened(original, payload, needs).ok_or(error)?,
    };
    Ok(pack_like(old, original, payload, needs)?.0)
}

/// [`pack`], where `old` is what `original` opened as.
fn pack_like(
    old: Loaded,
    original: &Span,
    payload: &Span,
    needs: &Needs,
) -> Result<(Span, Loaded)> {
    if let Some(loss) = old.loss {
        return Err(loss);
    }
    if let Some(reason) = old.read_only {
        bail!(ReadOnly, "{reason}");
    }
    let unfit = |error: Error| error.context("the payload does not fit this save");
    let mut parsed = old.parsed;
    let names = Rc::new(parsed.names.clone());
    let old_tree = Tree::new(parsed.root.clone(), names.clone());
    let was_whole = unreadable_ends(&*parsed.format, &old_tree).is_empty();
    match parsed.format.with_payload(&parsed.root, payload) {
        Ok(root) => parsed.root = root,
        Err(error) if error.code() == Code::Unsupported && old.payload == *original => {
            parsed = load_like(&parsed, payload, needs).map_err(unfit)?;
        }
        Err(error) => return Err(unfit(error)),
    }
    let tree = Tree::new(parsed.root, names);
    if was_whole && let Some(warning) = unreadable_ends(&*parsed.format, &tree).first() {
        return Err(unfit(error!(InvalidValue, "{}", warning.message)));
    }
    encode(&*parsed.format, &tree, payload.len())
}

/// A whole file of the same format as `old`.
fn load_like(old: &Parsed, file: &Span, needs: &Needs) -> Result<Parsed> {
    let new = format::load(file, needs)?.parsed;
    if new.format.row() != old.format.row() {
        bail!(InvalidValue, "it is of the format {}", new.format.id());
    }
    Ok(new)
}

impl Save {
    pub(super) fn encode(&self) -> Result<(Span, Loaded)> {
        self.check_writable()?;
        let (file, loaded) = encode(&*self.format, &self.own_tree, self.payload.len())?;
        let sums = self.sums();
        if sums.0.is_empty() {
            return Ok((file, loaded));
        }
        // The tree has the old checksums, so it is verified first, and they are rewritten then.
        let mut payload = loaded.payload.to_vec();
        sums.update(&self.payload, &mut payload)?;
        if payload == *loaded.payload {
            return Ok((file, loaded));
        }
        pack_like(loaded, &file, &Span::payload(payload), &self.needs)
    }

    /// The edited save as it would open, for looking at. Packing is most of the time that writing
    /// takes, so it is left out where it can be.
    pub(super) fn reloaded(&self) -> Result<Loaded> {
        let root = self.own_tree.root().node();
        let payload = || write_payload(&*self.format, root, self.payload.len());
        if self.sums().0.is_empty()
            && let Some(loaded) = self.format.reread(root, &payload)
        {
            return loaded;
        }
        Ok(self.encode()?.1)
    }
}
