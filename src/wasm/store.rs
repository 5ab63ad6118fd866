//! The bindings for Game Pass stores and backups. `pkg/src/store.ts` gives them their types.

use js_sys::{Function, Uint8Array};
use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

use super::convert::{Outcome, plain, take_file};
use crate::store::{self, Replacement, Source, Store};

fn open(sources: JsValue) -> Outcome<Store> {
    Ok(Store::open(&from_value::<Vec<Source>>(sources)?)?)
}

/// See [`store::locate`].
#[wasm_bindgen(js_name = locateStores)]
pub fn locate_stores(paths: Vec<String>) -> Outcome<JsValue> {
    plain(&store::locate(&paths))
}

/// See [`store::is_listing`].
#[wasm_bindgen(js_name = isListing)]
pub fn is_listing(path: &str) -> bool {
    store::is_listing(path)
}

/// See [`Store::open`].
#[wasm_bindgen(js_name = openStore)]
pub fn open_store(sources: JsValue) -> Outcome<JsValue> {
    plain(&open(sources)?)
}

/// See [`Store::name_for`].
#[wasm_bindgen(js_name = nameInStore)]
pub fn name_in_store(sources: JsValue, path: &str) -> Outcome<String> {
    Ok(open(sources)?.name_for(path)?)
}

/// See [`Store::rewrite`] and [`Store::rewrite_adding`].
#[wasm_bindgen(js_name = rewriteStore)]
pub fn rewrite_store(
    sources: JsValue,
    files: JsValue,
    stamp: JsValue,
    may_add: bool,
) -> Outcome<JsValue> {
    let store = open(sources)?;
    let files: Vec<Replacement> = from_value(files)?;
    let stamp = from_value(stamp)?;
    plain(&if may_add {
        store.rewrite_adding(&files, stamp)?
    } else {
        store.rewrite(&files, stamp)?
    })
}

/// Files that the caller holds. Each function takes a path, and gives `undefined` if it cannot say.
struct HeldFiles {
    read: Function,
    modified: Function,
}

impl store::Files for HeldFiles {
    fn read(&self, path: &str) -> Option<Vec<u8>> {
        let bytes = self.read.call1(&JsValue::NULL, &path.into()).ok()?;
        take_file(bytes.dyn_ref::<Uint8Array>()?).ok()
    }

    fn modified(&self, path: &str) -> Option<i64> {
        let time = self.modified.call1(&JsValue::NULL, &path.into()).ok()?;
        Some(time.as_f64()? as i64)
    }
}

/// See [`store::backups_of`].
#[wasm_bindgen(js_name = backupsOf)]
pub fn backups_of(path: &str, paths: Vec<String>) -> Vec<String> {
    store::backups_of(path, &paths)
}

/// See [`store::files_for_recovery`].
#[wasm_bindgen(js_name = filesForRecovery)]
pub fn files_for_recovery(path: &str, paths: Vec<String>) -> Vec<String> {
    store::files_for_recovery(path, &paths)
}

/// See [`store::best_backup`].
#[wasm_bindgen(js_name = bestBackup)]
pub fn best_backup(
    path: &str,
    paths: Vec<String>,
    read: Function,
    modified: Function,
) -> Outcome<JsValue> {
    let files = HeldFiles { read, modified };
    plain(&store::best_backup(path, &paths, &files))
}
