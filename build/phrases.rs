//! `total = ["Total", "Summa"]` under `[word]` becomes the constant `phrase::word::TOTAL`. A phrase with
//! `{names}` in it becomes a struct with a field for each name.

use std::collections::{BTreeMap, BTreeSet};

use crate::wording::{type_name, value_names};

/// Section, then key, then the English and the Swedish wording.
type PhraseFile = BTreeMap<String, BTreeMap<String, [String; 2]>>;

pub fn items(files: &[String]) -> Result<String, Box<dyn std::error::Error>> {
    let mut code = String::new();
    for file in files {
        for (section, phrases) in toml::from_str::<PhraseFile>(file)? {
            code += &format!("pub mod {section} {{\n");
            for (key, [english, swedish]) in phrases {
                let names = value_names(&format!("{section}.{key}"), &english, &swedish)?;
                if names.is_empty() {
                    code += &constant(&key, &english, &swedish);
                } else {
                    code += &sentence(&key, &names, &english, &swedish);
                }
            }
            code += "}\n";
        }
    }
    Ok(code)
}

fn constant(key: &str, english: &str, swedish: &str) -> String {
    let name = key.to_uppercase();
    format!(
        "pub const {name}: super::Phrase = super::Phrase {{ english: {english:?}, swedish: {swedish:?} }};\n"
    )
}

fn sentence(key: &str, names: &BTreeSet<String>, english: &str, swedish: &str) -> String {
    let name = type_name(key);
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
