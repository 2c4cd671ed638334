//! Adding a name to a labels file.

use std::path::Path;

use anyhow::Context;
use toml_edit::{Array, DocumentMut};

use super::Error;
use crate::model::Labels;
use crate::{disk, read};

/// The file keeps its comments. It is made if it is not there, and left as it is if the name clashes.
pub(crate) fn teach(file: &Path, group: &str, key: &str, name: &str) -> Result<(), Error> {
    let old = if disk::inspect(&disk::target_of(file))?.is_some() { disk::read(file)? } else { Vec::new() };
    let new = with_name(&read::decode(&old), group, key, name).map_err(Error::Label)?;
    Ok(disk::replace(&disk::target_of(file), new)?)
}

fn with_name(old: &str, group: &str, key: &str, name: &str) -> anyhow::Result<String> {
    let mut document: DocumentMut = old.parse()?;
    let table = document.entry(group).or_insert_with(toml_edit::table).as_table_like_mut();
    let names =
        table.and_then(|table| table.entry(key).or_insert(toml_edit::value(Array::new())).as_array_mut());
    names.with_context(|| format!("[{group}] {key} is no list of names"))?.push(name);
    let new = document.to_string();
    Labels::extended(&new)?;
    Ok(new)
}

#[cfg(test)]
mod tests {
    use super::with_name;

    #[test]
    fn a_name_is_added_as_text_and_comments_stay() {
        let new = with_name("# Ours\n[rows]\nequity = ['Fonder']\n", "rows", "equity", "A\"] = 1").unwrap();
        assert!(new.starts_with("# Ours\n"));
        assert_eq!(new.parse::<toml::Table>().unwrap()["rows"]["equity"], vec!["Fonder", "A\"] = 1"].into());
        assert!(with_name(&new, "rows", "mortgages", "Fonder").is_err());
    }
}
