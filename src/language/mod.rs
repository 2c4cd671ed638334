//! The two report languages: their phrases and their number styles.

mod choice;
mod numbers;
pub(crate) mod phrase;
mod users_text;
mod wording;

pub use choice::Language;
pub(crate) use users_text::{file_name, printable, shortened};
pub(crate) use wording::{Phrase, Sentence};

/// Parses one of the data files that are compiled into the program.
pub(crate) fn built_in<T: serde::de::DeserializeOwned>(text: &str) -> T {
    toml::from_str(text).expect("the tests parse every built-in data file")
}
