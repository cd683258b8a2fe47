//! The prover, against brute force.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tercet_fuzz::proofs_hold(bytes, &mut Default::default()));
