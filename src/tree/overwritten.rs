//! Plain bytes that were edited in place, as the bytes they began as and a list of writes.
//!
//! The history keeps many states, and a file that is opened as bytes is one value. So its states
//! share one whole copy: that of the state which was opened last.

use std::{cell::RefCell, rc::Rc};

use super::Value;
use crate::bytes::Span;

/// One state of the bytes.
#[derive(Clone)]
pub struct Overwritten {
    shared: Rc<Shared>,
    last: Rc<Write>,
}

struct Shared {
    original: Value,
    /// The last write of the state that was opened last, and its value.
    opened: RefCell<(Rc<Write>, Value)>,
}

struct Write {
    offset: usize,
    bytes: Vec<u8>,
    earlier: Option<Rc<Write>>,
}

/// A long list would overflow the stack if each write dropped the one before it.
impl Drop for Write {
    fn drop(&mut self) {
        let mut earlier = self.earlier.take();
        while let Some(mut write) = earlier.and_then(Rc::into_inner) {
            earlier = write.earlier.take();
        }
    }
}

impl Overwritten {
    /// The state after one more write, which made `new` of `old`. `before` is the state of `old`,
    /// unless this is the first write.
    pub fn new(before: Option<&Self>, old: Value, offset: usize, bytes: &[u8], new: Value) -> Self {
        let last = Rc::new(Write {
            offset,
            bytes: bytes.into(),
            earlier: before.map(|before| before.last.clone()),
        });
        let opened = (last.clone(), new);
        let shared = match before {
            Some(before) => {
                before.shared.opened.replace(opened);
                before.shared.clone()
            }
            None => Rc::new(Shared {
                original: old,
                opened: RefCell::new(opened),
            }),
        };
        Self { shared, last }
    }

    pub fn value(&self) -> Value {
        let mut opened = self.shared.opened.borrow_mut();
        if !Rc::ptr_eq(&opened.0, &self.last) {
            let latest_first = std::iter::successors(Some(&self.last), |it| it.earlier.as_ref());
            let writes: Vec<_> = latest_first.collect();
            let value = with_bytes_changed(&self.shared.original, &|bytes| {
                for write in writes.iter().rev() {
                    bytes[write.offset..][..write.bytes.len()].copy_from_slice(&write.bytes);
                }
            });
            *opened = (self.last.clone(), value);
        }
        opened.1.clone()
    }

    pub fn is_shared_with(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.last, &other.last)
    }
}

/// A copy of a blob or of undecoded bytes, after `change`.
pub fn with_bytes_changed(value: &Value, change: &dyn Fn(&mut [u8])) -> Value {
    let mut value = value.clone();
    if let Value::Bytes(span) | Value::Undecoded(span, _) = &mut value {
        let mut bytes = span.to_vec();
        change(&mut bytes);
        *span = Span::from(bytes);
    }
    value
}
