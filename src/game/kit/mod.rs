//! The editing kit: finding, making and changing the values of a save, in any format.
//!
//! A [`Place`](crate::tree::Place) is a node as it was when it was found, and a
//! [`Draft`](crate::tree::Draft) collects edits. Each function here that edits finds its place
//! again in the draft, by path, so it may follow other edits that did not move that place.
//!
//! | Module | Job |
//! |---|---|
//! | `find` | Reading values, and finding elements |
//! | `new` | Values that are not in the save yet: [`New`], [`Fields`] and [`List`] |
//! | `make` | Turning those into nodes of the save's format |
//! | `change` | Setting, adding and removing |
//! | `document` | Values that go into a file or a fix, or come from a file |

mod change;
mod document;
mod find;
mod make;
mod new;
#[cfg(test)]
mod tests;

pub use change::*;
pub use document::*;
pub use find::*;
pub use new::{Fields, List, New};
