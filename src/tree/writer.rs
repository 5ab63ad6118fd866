//! The serialiser: writes a tree back to bytes, copying the spans of unedited nodes.

use super::{Children, Node, Value, children::Run, node::Body};
use crate::bytes::{Put, Result, limits};

/// How many of the bytes written were of each kind that is less than fully understood.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// Bytes that should have held a value, and could not be read.
    pub undecoded: usize,
    /// Bytes that are kept in their place, though nothing says what they are for.
    pub unexplained: usize,
    /// The content of blobs.
    pub opaque: usize,
    /// Bytes before or after the save proper.
    pub outside: usize,
    /// Bytes that stand, compressed, for others.
    pub packed: usize,
    /// How many values were read by a guessed layout.
    pub guesses: usize,
}

impl Tally {
    pub fn add(&mut self, other: Self) {
        self.undecoded += other.undecoded;
        self.unexplained += other.unexplained;
        self.opaque += other.opaque;
        self.outside += other.outside;
        self.packed += other.packed;
        self.guesses += other.guesses;
    }
}

/// Turns nodes back into bytes: it copies spans and asks shapes to encode the rest.
#[derive(Default)]
pub struct Writer {
    pub bytes: Vec<u8>,
    /// Decode and encode spans instead of copying them.
    recode: bool,
    pub tally: Tally,
    depth: usize,
}

impl Writer {
    /// A writer for about `size` bytes. One that recodes proves that every value can be read and
    /// written.
    pub fn new(size: usize, recode: bool) -> Result<Self> {
        let mut bytes = Vec::new();
        limits::reserve(&mut bytes, size.min(limits::PAYLOAD_BYTES))?;
        Ok(Self {
            bytes,
            recode,
            ..Self::default()
        })
    }

    /// What `write` writes, alone.
    pub fn collect(write: impl FnOnce(&mut Self) -> Result<()>) -> Result<Vec<u8>> {
        let mut out = Self::default();
        write(&mut out)?;
        Ok(out.bytes)
    }

    /// A second writer in the same mode, for a part that is to be appended later.
    pub fn fork(&self) -> Self {
        Self {
            recode: self.recode,
            depth: self.depth,
            ..Self::default()
        }
    }

    pub fn append(&mut self, fork: Self) {
        self.tally.add(fork.tally);
        self.put(&fork.bytes);
    }

    pub fn is_recoding(&self) -> bool {
        self.recode
    }

    #[inline]
    pub fn position(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub fn node(&mut self, node: &Node) -> Result<()> {
        match &node.body {
            Body::Stored(span, _) if !self.recode => self.copy(span),
            _ => node.peek(|shape, value| shape.write(value, self)),
        }
    }

    /// Writes a node together with a name that its parent would write for it.
    pub fn named_node(&mut self, node: &Node) -> Result<()> {
        node.shape.write_name(&node.name, self);
        self.node(node)
    }

    pub fn children(&mut self, children: &Children) -> Result<()> {
        self.nested(|out| {
            children.runs().try_for_each(|run| match run {
                // Packed plain data has no other form than its bytes.
                Run::Packed {
                    bytes, is_plain, ..
                } if is_plain || !out.recode => out.copy(bytes),
                Run::Nodes(nodes) if !out.recode => out.nodes(nodes),
                run => run.try_each(|node| out.node(node)),
            })
        })
    }

    /// An element that is a clone of the one before it gets that one's bytes again.
    fn nodes(&mut self, nodes: &[Node]) -> Result<()> {
        let mut written = 0..0;
        for (index, node) in nodes.iter().enumerate() {
            if index > 0 && node.repeats(&nodes[index - 1]) {
                limits::reserve(&mut self.bytes, written.len())?;
                self.bytes.extend_from_within(written.clone());
                continue;
            }
            let start = self.position();
            self.node(node)?;
            written = start..self.position();
        }
        Ok(())
    }

    #[inline]
    pub fn nested(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.depth += 1;
        limits::check_nesting(self.depth)?;
        write(self)?;
        self.depth -= 1;
        Ok(())
    }

    /// Writes an undecoded value as it is, and any other with `write`.
    #[inline]
    pub fn raw_or(
        &mut self,
        value: &Value,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let Value::Undecoded(bytes, _) = value else {
            return write(self);
        };
        self.tally.undecoded += bytes.len();
        self.copy(bytes)
    }

    /// Writes a 32-bit size, then what it counts.
    #[inline]
    pub fn sized(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let at = self.position();
        self.put_u32(0);
        write(self)?;
        self.patch_u32(at, self.position() - at - 4);
        Ok(())
    }

    fn copy(&mut self, bytes: &[u8]) -> Result<()> {
        limits::reserve(&mut self.bytes, bytes.len())?;
        self.put(bytes);
        Ok(())
    }
}

impl Put for Writer {
    #[inline]
    fn put(&mut self, bytes: &[u8]) {
        self.bytes.put(bytes);
    }

    #[inline]
    fn patch_u32(&mut self, at: usize, value: usize) {
        self.bytes.patch_u32(at, value);
    }
}
