//! A zip archive, its manifest, and the project in it.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| weldlife_fuzz::targets::packages(data));
