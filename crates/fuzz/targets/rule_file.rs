//! A rule file, a context, a schema or a case file, in any encoding.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| tercet_fuzz::file(input));
