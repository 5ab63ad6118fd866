//! What is said of a game, and of a save, before anything in it is shown.

use serde::Serialize;

/// A game that has named fields.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct GameInfo {
    /// What `info` reports as the game.
    pub id: &'static str,
    /// The name to show.
    pub title: &'static str,
    /// Where the game keeps its saves.
    pub locations: &'static [Location],
    /// What to do about cloud sync.
    pub cloud: &'static str,
    /// What was checked on real files, and what was not.
    pub evidence: &'static str,
    /// The files of a generated sample, relative to the samples folder.
    pub samples: &'static [&'static str],
}

/// A folder of saves.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Location {
    /// The store or system.
    pub platform: &'static str,
    /// The folder, in a form that can be pasted.
    pub path: &'static str,
}

/// What tells one save from others in a list.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Summary {
    /// The save's own name or place.
    pub title: Option<String>,
    /// When it was saved, as `2024-01-31 18:05:00`.
    pub date: Option<String>,
    /// The path of a JPEG thumbnail.
    pub thumbnail: Option<String>,
    /// Whether the file only describes the saves beside it.
    pub is_caption: bool,
    /// Whether it holds settings or the like, which a list shows after the saves.
    pub is_minor: bool,
    /// Whether the save in its folder takes it through [`Save::attach`](crate::Save::attach).
    pub is_companion: bool,
}
