//! Where the games' data files come from.

use js_sys::Function;
use wasm_bindgen::prelude::*;

/// `source` takes a game's id, and gives its data or `undefined`.
#[wasm_bindgen(js_name = setGameDataSource)]
pub fn set_game_data_source(source: Function) {
    let ask = move |game: &str| source.call1(&JsValue::NULL, &game.into()).ok()?.as_string();
    crate::game::fetched::set_source(Box::new(ask));
}
