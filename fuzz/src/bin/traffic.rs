//! Recorded traffic, as a table and in each fixed-width format.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| weldlife_fuzz::targets::traffic(data));
