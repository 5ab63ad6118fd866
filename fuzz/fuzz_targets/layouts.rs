#![no_main]
libfuzzer_sys::fuzz_target!(|input: &[u8]| savelens_fuzz::layouts(input));
