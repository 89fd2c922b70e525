//! A table, in each of the roles that it may have.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| weldlife_fuzz::targets::tables(data));
