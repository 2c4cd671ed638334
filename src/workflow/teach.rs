//! Adding names to a labels file, listing them and taking them out again. The file keeps its comments.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Context;
use toml_edit::{Array, DocumentMut};

use super::Error;
use super::settings::lock_folder;
use crate::model::{Labels, Taught};
use crate::{disk, read};

/// The file is made if it is not there, and left as it is if a name clashes. `output` is locked meanwhile, so
/// that two desks do not lose each other's words.
pub(crate) fn teach(file: &Path, words: &[Taught], output: &Path) -> Result<(), Error> {
    replace(file, &[], words, output)
}

pub(crate) fn forget(file: &Path, word: &Taught, output: &Path) -> Result<(), Error> {
    replace(file, std::slice::from_ref(word), &[], output)
}

/// Takes out the `old` words and teaches the `new`, or else does neither.
pub(crate) fn replace(file: &Path, old: &[Taught], new: &[Taught], output: &Path) -> Result<(), Error> {
    let _lock = lock_folder(output)?;
    let without = old.iter().try_fold(text_of(file)?, |text, word| without_name(&text, word));
    let with = without.and_then(|text| new.iter().try_fold(text, |text, word| with_name(&text, word)));
    Ok(disk::replace(&disk::target_of(file), with.map_err(Error::Label)?)?)
}

pub(crate) fn taught(file: &Path) -> Result<Vec<Taught>, Error> {
    words_in(&text_of(file)?).map_err(Error::Label)
}

pub(super) fn words_in(file: &str) -> anyhow::Result<Vec<Taught>> {
    let groups: BTreeMap<String, BTreeMap<String, Vec<String>>> = toml::from_str(file)?;
    let mut words = Vec::new();
    for (group, keys) in groups {
        for (key, names) in keys {
            words.extend(names.into_iter().map(|name| Taught {
                group: group.clone(),
                key: key.clone(),
                name,
            }));
        }
    }
    Ok(words)
}

/// The labels file `first`, with those of the `other` file's words that it gives no other meaning.
pub(super) fn with_words_of(first: &str, other: &str, but: &[Taught]) -> String {
    let known = words_in(first).unwrap_or_default();
    if known.is_empty() && but.is_empty() {
        return other.to_owned();
    }
    let new = words_in(other)
        .unwrap_or_default()
        .into_iter()
        .filter(|word| !but.contains(word) && !known.contains(word));
    new.fold(first.to_owned(), |file, word| with_name(&file, &word).unwrap_or(file))
}

fn text_of(file: &Path) -> Result<String, Error> {
    let bytes = if disk::inspect(&disk::target_of(file))?.is_some() { disk::read(file)? } else { Vec::new() };
    Ok(read::decode(&bytes).to_string())
}

fn names_in<'a>(
    document: &'a mut DocumentMut,
    Taught { group, key, .. }: &Taught,
) -> anyhow::Result<&'a mut Array> {
    let table = document.entry(group).or_insert_with(toml_edit::table).as_table_like_mut();
    let names =
        table.and_then(|table| table.entry(key).or_insert(toml_edit::value(Array::new())).as_array_mut());
    names.with_context(|| format!("[{group}] {key} is no list of names"))
}

fn with_name(old: &str, word: &Taught) -> anyhow::Result<String> {
    let mut document: DocumentMut = old.parse()?;
    let names = names_in(&mut document, word)?;
    if names.iter().all(|known| known.as_str() != Some(&word.name)) {
        names.push(&word.name);
    }
    let new = document.to_string();
    Labels::extended(&new)?;
    Ok(new)
}

fn without_name(old: &str, word: &Taught) -> anyhow::Result<String> {
    let mut document: DocumentMut = old.parse()?;
    names_in(&mut document, word)?.retain(|known| known.as_str() != Some(&word.name));
    Ok(document.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(key: &str, name: &str) -> Taught {
        Taught { group: "rows".to_owned(), key: key.to_owned(), name: name.to_owned() }
    }

    #[test]
    fn a_name_is_added_once_as_text_and_comments_stay() {
        let (old, word) = ("# Ours\n[rows]\nequity = ['Fonder']\n", row("equity", "A\"] = 1"));
        let new = with_name(old, &word).unwrap();
        assert_eq!(new.parse::<toml::Table>().unwrap()["rows"]["equity"], vec!["Fonder", "A\"] = 1"].into());
        assert_eq!(with_name(&new, &word).unwrap(), new);
        assert_eq!(without_name(&new, &word).unwrap(), old);
        assert!(with_name(&new, &row("mortgages", "Fonder")).is_err());
    }
}
