#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| pelare2::fuzzing::irrbb_return(input));
