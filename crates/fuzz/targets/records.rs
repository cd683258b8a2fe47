//! A feed of records, in any shape and encoding.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| tercet_fuzz::feed(input));
