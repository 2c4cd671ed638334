#![no_main]

// libFuzzer's own hook would abort at a panic in calamine, which the reader catches.
libfuzzer_sys::fuzz_target!(init: drop(std::panic::take_hook()), |input: &[u8]| pelare2::fuzzing::xlsb(input));
