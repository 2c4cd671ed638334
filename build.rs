//! Turns the phrases in `src/data` into Rust items, so that the compiler checks every use of one.
//!
//! `total = ["Total", "Summa"]` under `[word]` becomes the constant `phrase::word::TOTAL`. A phrase with
//! `{names}` in it becomes a struct with a field for each name.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

const FILES: [&str; 3] = ["src/data/phrases.toml", "src/data/instructions.toml", "src/data/desk.toml"];

/// Section, then key, then the English and the Swedish wording.
type PhraseFile = BTreeMap<String, BTreeMap<String, [String; 2]>>;

fn main() -> Result<(), Box<dyn Error>> {
    let mut code = String::new();
    for file in FILES {
        println!("cargo::rerun-if-changed={file}");
        let sections: PhraseFile = toml::from_str(&fs::read_to_string(file)?)?;
        for (section, phrases) in sections {
            writeln!(code, "pub mod {section} {{")?;
            for (key, [english, swedish]) in phrases {
                let names = placeholders(&english);
                if names != placeholders(&swedish) {
                    return Err(format!("{section}.{key} has other {{names}} in Swedish").into());
                }
                if names.is_empty() {
                    code += &constant(&key, &english, &swedish);
                } else {
                    code += &sentence(&key, &names, &english, &swedish);
                }
            }
            writeln!(code, "}}")?;
        }
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("phrases.rs"), code)?)
}

fn placeholders(wording: &str) -> BTreeSet<&str> {
    wording.split('{').skip(1).filter_map(|rest| rest.split_once('}')).map(|(name, _)| name).collect()
}

fn constant(key: &str, english: &str, swedish: &str) -> String {
    let name = key.to_uppercase();
    format!(
        "pub const {name}: super::Phrase = super::Phrase {{ english: {english:?}, swedish: {swedish:?} }};\n"
    )
}

fn sentence(key: &str, names: &BTreeSet<&str>, english: &str, swedish: &str) -> String {
    let name: String = key.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect();
    let fields: String = names.iter().map(|name| format!("pub {name}: &'a str, ")).collect();
    let bindings: String = names.iter().map(|name| format!("{name}, ")).collect();
    format!(
        "pub struct {name}<'a> {{ {fields} }}
        impl super::Sentence for {name}<'_> {{
            fn worded(&self, language: super::Language) -> String {{
                let Self {{ {bindings} }} = self;
                match language {{
                    super::Language::English => format!({english:?}),
                    super::Language::Swedish => format!({swedish:?}),
                }}
            }}
        }}\n"
    )
}
