//! Units and numbers.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| weldlife_fuzz::targets::units(data));
