//! Rules or records as CSV.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| tercet_fuzz::table(input));
