//! The commands on a folder or a Game Pass store.
