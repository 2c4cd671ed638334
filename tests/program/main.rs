//! The real program on real files. One binary, so that it is linked once.

mod architecture;
mod commands;
mod compatibility;
mod contracts;
mod csv_inputs;
mod decisions;
mod downloads;
mod dressed;
mod earlier;
mod faults;
mod file_formats;
mod methods;
mod pages;
mod properties;
mod publication;
mod reading;
mod record;
mod reference;
mod reports;
mod seen;
mod sense;
mod slips;
mod spreadsheets;
mod support;
mod today;
mod watching;
