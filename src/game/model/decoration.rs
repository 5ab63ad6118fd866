//! The link and the icon that a lens gives a thing: a row, a catalogue's entry or a map's feature.

use serde::Serialize;

/// A thing's article and picture.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Decoration {
    /// An `https` address, to be followed only on a click.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
    pub link: Option<String>,
    /// Its picture.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(all(test, not(target_arch = "wasm32")), ts(optional))]
    pub icon: Option<Icon>,
}

/// One picture of a lens's sheet of icons.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Icon {
    /// The id of the lens that has the sheet.
    pub sheet: String,
    /// Its position in the sheet, counted from 0 along each row in turn.
    pub index: u32,
}
