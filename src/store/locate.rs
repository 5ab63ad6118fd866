//! Finds the stores among a folder's files.

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::bytes::Order;

pub const INDEX_NAME: &str = "containers.index";
const GUID_DIGITS: usize = 32;
const ACCOUNT_DIGITS: usize = 16;
/// `<account>_<game>`
const STORE_NAME_BYTES: usize = ACCOUNT_DIGITS + 1 + GUID_DIGITS;

/// What [`locate`] found.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Located {
    /// The stores' folders. Each ends in `/`, or is empty for the top folder.
    pub stores: Vec<String>,
    /// The paths that are no part of a store, nor of a copy of one.
    pub loose: Vec<String>,
}

/// Sorts the paths of a folder's files. The copies that lie beside an account's store are left out.
pub fn locate(paths: &[String]) -> Located {
    let mut indexed = FxHashSet::default();
    let mut folders = FxHashSet::default();
    for path in paths.iter().filter(|path| is_listing(path)) {
        let folder = folder_of(path);
        if path[folder.len()..].eq_ignore_ascii_case(INDEX_NAME) {
            indexed.insert(folder);
            folders.insert(folder);
        } else if is_guid(name_of(folder)) {
            // A container tells its store, even where the index is lost.
            folders.insert(parent_of(folder));
        }
    }
    let beside_accounts = parents_of_accounts(&folders);
    // A copy is worth showing beside a store that has lost its index.
    let beside_indexed = parents_of_accounts(&indexed);
    let mut located = Located::default();
    for &folder in &folders {
        let is_copy = !is_account_folder(folder) && beside_indexed.contains(parent_of(folder));
        if !is_copy && !is_temporary(folder, &beside_accounts) {
            located.stores.push(folder.into());
        }
    }
    located.stores.order();
    for path in paths {
        let folder = folder_of(path);
        let is_index = folders.contains(folder) && is_listing(path);
        let is_in_container = is_guid(name_of(folder)) && folders.contains(parent_of(folder));
        if !is_index && !is_in_container && !is_temporary(folder, &beside_accounts) {
            located.loose.push(path.clone());
        }
    }
    located
}

fn parents_of_accounts<'a>(folders: &FxHashSet<&'a str>) -> FxHashSet<&'a str> {
    let mut parents = FxHashSet::default();
    for folder in folders.iter().filter(|folder| is_account_folder(folder)) {
        parents.insert(parent_of(folder));
    }
    parents
}

/// Whether a file is a `containers.index` or a `container.N`, whose content a store needs.
pub fn is_listing(path: &str) -> bool {
    let name = path[folder_of(path).len()..].to_ascii_lowercase();
    match name.strip_prefix("container.") {
        Some(number) => number.parse::<u8>().is_ok(),
        None => name == INDEX_NAME,
    }
}

/// Text without the account ids that stores' folders have in their names. Each identifies a person.
pub fn hide_account(text: &str) -> String {
    let mut hidden = String::new();
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        if rest.get(..STORE_NAME_BYTES).is_some_and(is_store_name) {
            hidden.push_str("account");
            rest = &rest[ACCOUNT_DIGITS..];
        } else {
            hidden.push(character);
            rest = &rest[character.len_utf8()..];
        }
    }
    hidden
}

pub fn is_guid(name: &str) -> bool {
    is_hex(name, GUID_DIGITS)
}

fn is_hex(text: &str, digits: usize) -> bool {
    text.len() == digits && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn is_store_name(name: &str) -> bool {
    let Some((account, game)) = name.split_once('_') else {
        return false;
    };
    is_hex(account, ACCOUNT_DIGITS) && is_guid(game)
}

fn is_account_folder(folder: &str) -> bool {
    is_store_name(name_of(folder))
}

/// Whether a folder is, or lies in, the `t` that the Xbox app keeps beside the stores.
fn is_temporary(mut folder: &str, beside_accounts: &FxHashSet<&str>) -> bool {
    while !folder.is_empty() {
        let parent = parent_of(folder);
        if name_of(folder).eq_ignore_ascii_case("t") && beside_accounts.contains(parent) {
            return true;
        }
        folder = parent;
    }
    false
}

/// A path up to and with its last `/`.
pub fn folder_of(path: &str) -> &str {
    match path.rfind('/') {
        Some(slash) => &path[..=slash],
        None => "",
    }
}

pub fn parent_of(folder: &str) -> &str {
    folder_of(folder.trim_end_matches('/'))
}

pub fn name_of(folder: &str) -> &str {
    folder[parent_of(folder).len()..].trim_end_matches('/')
}
