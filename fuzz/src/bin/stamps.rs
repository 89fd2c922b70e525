//! Time stamps, alone and as the times of a record.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| weldlife_fuzz::targets::stamps(data));
