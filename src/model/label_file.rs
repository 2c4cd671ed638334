//! The built-in labels, in the form of a labels file.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::language::{Language, built_in};

/// Group, then key, then names.
pub(super) type LabelFile = BTreeMap<String, BTreeMap<String, Vec<String>>>;

/// The words of release 0.3, which no labels file can give another meaning.
pub(super) static SETTLED: LazyLock<LabelFile> =
    LazyLock::new(|| built_in(include_str!("../data/labels.toml")));

pub(super) static BUILT_IN: LazyLock<LabelFile> = LazyLock::new(|| {
    let mut all = SETTLED.clone();
    for (group, keys) in built_in::<LabelFile>(include_str!("../data/newer_labels.toml")) {
        for (key, names) in keys {
            all.entry(group.clone()).or_default().entry(key).or_default().extend(names);
        }
    }
    all
});

/// The built-in label: each list holds the Swedish one and then the English one.
pub(super) fn label<'a>(group: &str, key: &'a str, language: Language) -> &'a str {
    let names = BUILT_IN.get(group).and_then(|keys| keys.get(key));
    names.and_then(|names| names.get(language.pick(1, 0))).map_or(key, String::as_str)
}
