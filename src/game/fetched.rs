//! The games' data files, for a wasm module that is built without them. A page then downloads only
//! those of the game that is opened.
//!
//! The host gives a game's files as one text, in which each starts with a form feed and a line
//! that has its name.

use std::cell::RefCell;

use crate::bytes::{Result, bail};

/// From a game's id to its files, if the host has them at hand.
type Source = Box<dyn Fn(&str) -> Option<String>>;

struct Fetched {
    game: &'static str,
    files: &'static str,
}

thread_local! {
    static SOURCE: RefCell<Option<Source>> = const { RefCell::new(None) };
    static FETCHED: RefCell<Vec<Fetched>> = const { RefCell::new(Vec::new()) };
}

pub fn set_source(source: Source) {
    SOURCE.set(Some(source));
}

/// Asks the host for a game's files. With no source at all it gives false, and the game's saves
/// open as plain trees.
pub fn load(id: &'static str, title: &str) -> Result<bool> {
    if FETCHED.with_borrow(|all| all.iter().any(|fetched| fetched.game == id)) {
        return Ok(true);
    }
    let Some(answer) = SOURCE.with_borrow(|source| Some(source.as_ref()?(id))) else {
        return Ok(false);
    };
    let Some(files) = answer else {
        bail!(Unsupported, "the data of {title} has not been loaded");
    };
    // Tables borrow from it for as long as the module lives.
    let files = files.leak();
    FETCHED.with_borrow_mut(|all| all.push(Fetched { game: id, files }));
    Ok(true)
}

pub fn file(name: &str) -> &'static str {
    FETCHED.with_borrow(|all| {
        let mut files = all.iter().flat_map(|fetched| fetched.files.split('\x0c'));
        files
            .find_map(|file| file.strip_prefix(name)?.strip_prefix('\n'))
            .unwrap_or_default()
    })
}
