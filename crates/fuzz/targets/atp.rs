//! An expression, and after a NUL byte the record to evaluate it on.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| tercet_fuzz::expression_and_record(
    tercet_toolkit::Dialect::Atp,
    input
));
