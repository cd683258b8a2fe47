//! Metadata in XML, as a schema and as a rule file.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| tercet_fuzz::file(
    &[b"<", input.strip_prefix(b"<").unwrap_or(input)].concat()
));
