//! A workbook, or the rows of its sheet.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| tercet_fuzz::sheet(input));
