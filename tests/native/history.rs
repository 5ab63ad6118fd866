//! Edits as data: apply, edits and revert.
