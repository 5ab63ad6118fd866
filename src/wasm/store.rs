//! The bindings for Game Pass stores. `pkg/src/store.ts` gives them their types.

use serde_wasm_bindgen::from_value;
use wasm_bindgen::prelude::*;

use super::convert::{Outcome, plain};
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
