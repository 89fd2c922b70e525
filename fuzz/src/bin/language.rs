//! A project's text, through to its results.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| weldlife_fuzz::targets::language(data));
