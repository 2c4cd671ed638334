//! Turns the phrases and findings in `src/data` into Rust items, so that the compiler checks every use of one.

mod findings;
mod phrases;
mod wording;

use std::path::{Path, PathBuf};
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("phrases.rs"), phrases::items(&files_in("src/data/phrases")?)?)?;
    let findings = findings::parse(&files_in("src/data/findings")?)?;
    fs::write(out.join("codes.rs"), findings::codes(&findings))?;
    Ok(fs::write(out.join("messages.rs"), findings::messages(&findings))?)
}

/// The text of each TOML file, by name.
fn files_in(folder: &str) -> Result<Vec<String>> {
    println!("cargo::rerun-if-changed={folder}");
    let mut paths = Vec::new();
    for entry in Path::new(folder).read_dir()? {
        paths.push(entry?.path());
    }
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "toml"));
    paths.sort();
    paths.iter().map(|path| Ok(fs::read_to_string(path)?)).collect()
}
