//! Files in the form of `fill --flows`.

use std::collections::BTreeMap;

/// The sum for each currency, item, kind of payment and day.
pub fn sums(file: &str) -> BTreeMap<String, f64> {
    let mut sums = BTreeMap::new();
    for record in csv::Reader::from_reader(file.as_bytes()).records() {
        let record = record.unwrap();
        let key: Vec<&str> = record.iter().skip(1).take(4).collect();
        *sums.entry(key.join(" ")).or_default() += record[5].parse::<f64>().unwrap();
    }
    sums
}

#[track_caller]
pub fn assert_same_flows(found: &str, expected: &str, what: &str) {
    let (found, expected) = (sums(found), sums(expected));
    assert!(!expected.is_empty(), "{what}");
    for key in found.keys().chain(expected.keys()) {
        let [found, expected] = [&found, &expected].map(|sums| sums.get(key).copied().unwrap_or(0.0));
        assert!((found - expected).abs() < 0.01, "{what}: {key} is {found}, expected {expected}");
    }
}
