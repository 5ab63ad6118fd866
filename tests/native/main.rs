//! The tests that need files, processes or native peers. They are one program, so they link once.
#![cfg(not(target_arch = "wasm32"))]

#[path = "../generator/mod.rs"]
mod generator;
#[path = "../support/liblzo.rs"]
mod liblzo;
#[path = "../support/mutate.rs"]
mod mutate;
#[path = "../support/shared.rs"]
mod shared;
mod support;

mod bad_input;
mod brotherhood;
mod cli;
mod containers;
mod corpus;
mod document;
mod edits;
mod fixtures;
mod guards;
mod history;
mod icarus;
mod layering;
mod layouts;
mod lenses;
mod lzss;
mod manor_lords;
mod model;
mod nrbf;
mod oodle;
mod palworld;
mod patches;
mod paths;
mod random_edits;
mod raw_bytes;
mod search;
mod serialisers;
mod sheet;
mod state_of_decay;
mod store;
mod surface;
mod tears_of_the_kingdom;
mod unreal;
mod worlds;
mod wrappers;
