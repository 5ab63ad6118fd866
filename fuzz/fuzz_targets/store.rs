#![no_main]

#[path = "../../tests/native/store/exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|input: &[u8]| exercise::store(input));
