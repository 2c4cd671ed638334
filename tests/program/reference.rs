//! Workbooks whose expected results come from a separate implementation of the same methods.
//!
//! A case has commands, the last one's exit status, and a part of its JSON in which null means absent. A `finding`
//! must be there, and one under `instead` does as well as the figures. `flows` are two files of
//! flows that must add up alike. `sensible` allows no warning but
//! the `expected` ones, and `quiet` only those of the sense checks. The institutions are invented, except that
//! `decisions/real-groups` has totals from nine real groups' Pillar 3 reports for 2025-12-31.

use serde_json::Value;

use crate::support::flows::assert_same_flows;
use crate::support::{Ran, Scratch, in_project};

fn compare(expected: &Value, found: &Value, path: &str, tolerance: f64) {
    match (expected, found) {
        (Value::Object(fields), Value::Object(_)) => fields
            .iter()
            .for_each(|(key, value)| compare(value, &found[key], &format!("{path}.{key}"), tolerance)),
        (Value::Array(items), Value::Array(others)) if items.len() == others.len() => {
            items.iter().zip(others).for_each(|(item, other)| compare(item, other, path, tolerance));
        }
        (Value::Number(expected), Value::Number(found)) => {
            let (expected, found) = (expected.as_f64().unwrap(), found.as_f64().unwrap());
            assert!(
                (expected - found).abs() <= tolerance * expected.abs().max(100.0),
                "{path} is {found}, expected {expected}"
            );
        }
        _ => assert_eq!(found, expected, "{path}"),
    }
}

fn is_unlikely(finding: &Value) -> bool {
    finding["code"].as_str().unwrap().starts_with("unlikely-")
}

fn has(finding: &Value, (key, expected): (&String, &Value)) -> bool {
    let lower = |text: &Value| text.as_str().unwrap().to_lowercase();
    match key.as_str() {
        "mentions" => lower(&finding["message"]).contains(&lower(expected)),
        "unlikely" => is_unlikely(finding) == *expected,
        "severity" if expected == "flag" => finding[key] != "note",
        _ => finding[key] == *expected,
    }
}

fn run_cases(group: &str) {
    let folder = in_project("tests/reference");
    let all: Vec<Value> = serde_json::from_slice(&std::fs::read(folder.join("cases.json")).unwrap()).unwrap();
    let cases: Vec<&Value> =
        all.iter().filter(|case| case["name"].as_str().unwrap().starts_with(group)).collect();
    assert!(!cases.is_empty());
    for case in cases {
        let (name, scratch) = (case["name"].as_str().unwrap(), Scratch::new());
        let output = scratch.path("output").display().to_string();
        let run = |step: &Value| {
            let words =
                step.as_array().unwrap().iter().map(|word| word.as_str().unwrap().replace("{out}", &output));
            Ran::of(scratch.command(words).current_dir(&folder))
        };
        let (last, earlier) = case["steps"].as_array().unwrap().split_last().unwrap();
        earlier.iter().for_each(|step| drop(run(step).succeeded()));
        let ran = run(last);
        assert_eq!(case["exit"], Value::from(ran.status), "{name}: {ran:?}");
        if let Some([found, expected]) = case["flows"].as_array().map(Vec::as_slice) {
            let text = |path: &Value| {
                std::fs::read_to_string(folder.join(path.as_str().unwrap().replace("{out}", &output)))
                    .unwrap()
            };
            assert_same_flows(&text(found), &text(expected), name);
        }
        if let Some(words) = case["says"].as_str() {
            ran.failed_with(words);
            continue;
        }
        let result = ran.json();
        let findings = result["findings"].as_array().cloned().unwrap_or_default();
        let is_found = |wanted: &Value| {
            wanted.as_object().is_some_and(|wanted| {
                findings.iter().any(|finding| wanted.iter().all(|field| has(finding, field)))
            })
        };
        if is_found(&case["instead"]) {
            continue;
        }
        compare(&case["expect"], &result, name, case["tolerance"].as_f64().unwrap_or(1e-9));
        assert!(case["finding"].is_null() || is_found(&case["finding"]), "{name}: {findings:?}");
        let is_false_alarm = |finding: &&Value| {
            finding["severity"] == "warning"
                && !case["expected"].as_array().is_some_and(|codes| codes.contains(&finding["code"]))
                && (case["sensible"] == true || case["quiet"] == true && !is_unlikely(finding))
        };
        assert_eq!(findings.iter().find(is_false_alarm), None, "{name}");
    }
}

#[test]
fn the_methods_of_2014_and_2018() {
    run_cases("core/");
}

#[test]
fn the_methods_of_2020_and_2024() {
    run_cases("market/");
}

#[test]
fn the_other_risks() {
    run_cases("pillar2/");
}

#[test]
fn files_as_banks_send_them() {
    run_cases("files/");
}

#[test]
fn files_that_must_be_refused() {
    run_cases("refused/");
}

#[test]
fn publications() {
    run_cases("publish/");
}

#[test]
fn what_a_person_sees() {
    run_cases("seen/");
}

#[test]
fn sound_banks_and_their_slips() {
    run_cases("sense/");
}

#[test]
fn the_rules_from_2021() {
    run_cases("today/");
}

#[test]
fn lists_of_contracts() {
    run_cases("contracts/");
}

#[test]
fn decisions_and_corrections() {
    run_cases("decisions/");
}

#[test]
fn changes_and_what_ifs() {
    run_cases("changes/");
}

#[test]
fn exports_as_banks_make_them() {
    run_cases("exports/");
}

#[test]
fn irrbb_returns() {
    run_cases("return/");
}
