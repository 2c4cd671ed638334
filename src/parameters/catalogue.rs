//! The dated parameter data, and a rules file's overrides of it.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use anyhow::{Context, Result, anyhow, ensure};
use chrono::NaiveDate;
use serde::Deserialize;
use toml::{Table, Value};

use super::Parameters;
use crate::language::built_in;
use crate::model::{Currency, Mark, Method};

const METHOD: &str = "market_risk.method";
const SHOCKS: &str = "market_risk.shocks_bp.";

/// The limits of checks that no longer exist. The parameters that are kept with a version of release 0.2 have them.
const RETIRED: [&str; 7] = [
    "sense.change.row_factor",
    "sense.change.term_factor",
    "sense.change.term_years",
    "sense.change.line_factor",
    "sense.change.line_shock_bp",
    "sense.change.line_effect_of_add_on_percent",
    "sense.change.assumed_add_on_percent",
];

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct DatedValue {
    pub value: Value,
    pub from: Option<NaiveDate>,
    pub source: String,
    pub mark: Option<Mark>,
    min: Option<f64>,
    max: Option<f64>,
}

/// Each parameter's entries by rising start date, in the order of the data file.
static CATALOGUE: LazyLock<Vec<(String, Vec<DatedValue>)>> = LazyLock::new(|| {
    let is_parameter = |table: &Table| table.contains_key("value");
    let leaves = leaves("", built_in(include_str!("../data/parameters.toml")), &is_parameter);
    let entries = |value: Value| if value.is_array() { value } else { Value::Array(vec![value]) }.try_into();
    leaves
        .into_iter()
        .map(|(key, value)| (key, entries(value).expect("the tests parse the parameters")))
        .collect()
});

fn entry_on(entries: &[DatedValue], date: NaiveDate) -> Option<&DatedValue> {
    entries.iter().rfind(|entry| entry.from.is_none_or(|from| from <= date))
}

fn is_built_in(key: &str, value: &Value) -> bool {
    CATALOGUE.iter().any(|(known, entries)| known == key && entries.iter().any(|entry| entry.value == *value))
}

/// Flattens nested tables into dotted keys.
fn leaves(prefix: &str, table: Table, is_leaf: &dyn Fn(&Table) -> bool) -> Vec<(String, Value)> {
    let below = |(name, value)| match value {
        Value::Table(inner) if !is_leaf(&inner) => leaves(&format!("{prefix}{name}."), inner, is_leaf),
        leaf => vec![(format!("{prefix}{name}"), leaf)],
    };
    table.into_iter().flat_map(below).collect()
}

/// A parameter on one date.
#[derive(Clone, Debug)]
pub(crate) struct InForce {
    pub key: String,
    pub value: Value,
    /// `None` for a currency that a rules file adds.
    pub built_in: Option<&'static DatedValue>,
    pub is_overridden: bool,
}

impl std::fmt::Display for InForce {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} = {}", self.key, self.value)
    }
}

/// The built-in parameters with a user's overrides.
#[derive(Clone, Debug, Default)]
pub(crate) struct DatedParameters {
    overrides: BTreeMap<String, Value>,
}

impl DatedParameters {
    pub fn overridden_by(file: &str) -> Result<Self> {
        let mut overrides: BTreeMap<_, _> =
            leaves("", toml::from_str(file)?, &|_| false).into_iter().collect();
        overrides.retain(|key, _| !RETIRED.contains(&key.as_str()));
        for (key, value) in &overrides {
            check(key, value, model_for(key)?).with_context(|| format!("{key} = {value}"))?;
            // A version's kept parameters are hundreds of these, and each trial below builds the whole set.
            if is_built_in(key, value) {
                continue;
            }
            let alone = Self { overrides: [(key.clone(), value.clone())].into() };
            alone.on(NaiveDate::MAX).with_context(|| format!("{key} = {value}"))?;
        }
        Ok(Self { overrides })
    }

    pub fn override_with(&mut self, other: &Self) {
        self.overrides.extend(other.overrides.clone());
    }

    /// A method that the user chooses goes before a rules file.
    pub fn choose(&mut self, method: Method) {
        self.overrides.insert(METHOD.to_owned(), method.year().into());
    }

    /// The method that the date selects when nothing is overridden.
    pub fn built_in_method(date: NaiveDate) -> Option<Method> {
        let (_, entries) = CATALOGUE.iter().find(|(key, _)| key == METHOD)?;
        entry_on(entries, date)?.value.clone().try_into().ok()
    }

    pub fn is_unconfirmed(key: &str, date: NaiveDate) -> bool {
        let entries = CATALOGUE.iter().find(|(known, _)| known == key);
        entries.and_then(|(_, entries)| entry_on(entries, date)?.mark) == Some(Mark::Unconfirmed)
    }

    pub fn in_force(&self, date: NaiveDate) -> Vec<InForce> {
        let built_in = CATALOGUE.iter().filter_map(|(key, entries)| {
            let entry = entry_on(entries, date)?;
            let value = self.overrides.get(key).unwrap_or(&entry.value).clone();
            let is_overridden = value != entry.value;
            Some(InForce { key: key.clone(), value, built_in: Some(entry), is_overridden })
        });
        let mut all: Vec<InForce> = built_in.collect();
        let after_shocks =
            all.iter().rposition(|known| known.key.starts_with(SHOCKS)).map_or(0, |last| last + 1);
        let added = self.overrides.iter().filter(|(key, _)| CATALOGUE.iter().all(|(known, _)| known != *key));
        let added = added.map(|(key, value)| InForce {
            key: key.clone(),
            value: value.clone(),
            built_in: None,
            is_overridden: true,
        });
        all.splice(after_shocks..after_shocks, added);
        all
    }

    /// The typed parameters. One that is missing on that date is an error, never a default.
    pub fn on(&self, date: NaiveDate) -> Result<Parameters> {
        let mut root = Table::new();
        for InForce { key, value, .. } in self.in_force(date) {
            let (path, name) = key.rsplit_once('.').unwrap_or(("", &key));
            let table = path.split('.').try_fold(&mut root, |table, name| {
                table.entry(name).or_insert_with(|| Table::new().into()).as_table_mut()
            });
            table.ok_or_else(|| anyhow!("{key} is not in a table"))?.insert(name.to_owned(), value);
        }
        root.try_into().map_err(|error| anyhow!("{}", error.message()))
    }
}

/// The built-in entry whose shape an override must have.
fn model_for(key: &str) -> Result<&'static DatedValue> {
    let adds_currency = key.strip_prefix(SHOCKS).is_some_and(|code| {
        Currency::parse(code).is_some_and(|currency| currency.code() == code && currency != Currency::POOLED)
    });
    let found =
        CATALOGUE.iter().find(|(known, _)| known == key || adds_currency && known.starts_with(SHOCKS));
    found.and_then(|(_, entries)| entries.first()).ok_or_else(|| {
        let likeness = |known: &&String| strsim::normalized_levenshtein(known, key);
        let nearest =
            CATALOGUE.iter().map(|(known, _)| known).max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        anyhow!(
            "{key} is no parameter. The nearest is {}; `pelare2 rules` lists them all",
            nearest.map_or("", |key| key)
        )
    })
}

fn numbers(value: &Value) -> Vec<f64> {
    match value {
        Value::Integer(number) => vec![*number as f64],
        Value::Float(number) => vec![*number],
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        _ => Vec::new(),
    }
}

/// What the types do not check: the length of a list and the range of each number.
fn check(key: &str, value: &Value, model: &DatedValue) -> Result<()> {
    let given = numbers(value);
    let usual = numbers(&model.value);
    let is_free_list = key == "market_risk.tenors_years";
    ensure!(is_free_list || given.len() == usual.len(), "it must have the same form as {}", model.value);
    let is_signed = key.ends_with("correlations") || usual.iter().any(|number| *number < 0.0);
    let largest = match key {
        _ if key.ends_with("_percent") => 100.0,
        _ if key.contains("_bp") => 10_000.0,
        _ => 1e15,
    };
    let range = model.min.unwrap_or(if is_signed { -largest } else { 0.0 })..=model.max.unwrap_or(largest);
    ensure!(
        given.iter().all(|number| range.contains(number)),
        "it must be from {} to {}",
        range.start(),
        range.end()
    );
    ensure!(!key.ends_with("_years") || given.is_sorted_by(|a, b| a < b), "the years must rise");
    Ok(())
}

/// The built-in parameters on a date written like `2014-12-31`.
#[cfg(test)]
pub(crate) fn on(date: &str) -> Parameters {
    DatedParameters::default().on(date.parse().unwrap()).unwrap()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_method_changes_on_its_start_date() {
        let dates = ["2017-12-30", "2017-12-31", "2020-12-31", "2023-12-30", "2023-12-31"];
        let expected = [Method::Of2014, Method::Of2018, Method::Of2020, Method::Of2020, Method::Of2024];
        assert_eq!(dates.map(|date| on(date).market_risk.method), expected);
    }

    #[test]
    fn the_built_in_values_pass_the_checks_on_overrides() {
        for (key, entries) in CATALOGUE.iter() {
            assert!(entries.is_sorted_by_key(|entry| entry.from), "{key}");
            for entry in entries {
                check(key, &entry.value, &entries[0]).unwrap_or_else(|error| panic!("{key}: {error}"));
            }
        }
    }

    #[test]
    fn a_bad_override_is_refused_with_its_cause() {
        let cases = [
            ("[market_risk]\nstres_bp = 200", "nearest is market_risk.stress_bp"),
            ("[market_risk]\nstress_bp = -1", "from 0 to 10000"),
            ("[market_risk]\nstress_bp = nan", "from 0 to 10000"),
            ("[market_risk]\nstress_bp = '200'", "same form"),
            ("[market_risk]\nmethod = '2019'", "2019"),
            ("[market_risk.shocks_bp]\nISK = [1, 2]", "same form"),
            ("[calibration]\nrank = 2.5", "2.5"),
            ("[traffic_light]\nmove_tenors_years = [2, 7, 5, 10]", "must rise"),
            ("[traffic_light]\noverall_correlations = [[1, 0.2], [0.3, 1]]", "symmetric"),
            (
                "[pension_risk.calculated]\nequity_correlations = [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]",
                "positive semi-definite",
            ),
        ];
        for (file, cause) in cases {
            let error = format!("{:#}", DatedParameters::overridden_by(file).unwrap_err());
            assert!(error.contains(cause), "{error}");
        }
    }
}
