//! The bindings for Game Pass stores.
