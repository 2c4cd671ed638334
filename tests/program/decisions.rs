//! `decide`.

use crate::record::with_mortgages;
use crate::support::{Ran, Scratch, bank};

fn decide(scratch: &Scratch, options: &[&str]) -> Ran {
    scratch.pelare2(["decide", "70001", "2014-12-31", "--json"].iter().chain(options))
}

#[test]
fn a_decision_is_refused_until_it_is_complete() {
    let scratch = Scratch::new();
    decide(&scratch, &[]).failed_with("holds no results");
    scratch.run(&bank().set("SEK!F6", "fel"), &[]);
    decide(&scratch, &["--reason", "r"]).failed_with("no accepted submission");
    scratch.run(&bank(), &[]).succeeded();
    let cases: [(&[&str], &str); 7] = [
        (&[], "does not report concentration_risk or pension_risk"),
        (&["--add", "Options=5", "--reason", " "], "need --reason"),
        (&["--set", "credit_risk=5", "--reason", "r"], "the part must be"),
        (&["--add", "Options=-5", "--reason", "r"], "not below zero"),
        (&["--add", "Options=1,500", "--reason", "r"], "whole kronor"),
        (&["--add", "Options=1", "--add", "options=2", "--reason", "r"], "twice"),
        (&["--effective", "03/04/2015", "--reason", "r"], "2025-12-31"),
    ];
    cases.into_iter().for_each(|(options, cause)| decide(&scratch, options).failed_with(cause));
    assert!(!scratch.path("output/70001/decisions").exists());
}

#[test]
fn decisions_are_appended_and_later_runs_change_none() {
    let scratch = Scratch::new();
    let assessed = scratch.run(&bank(), &[]).figure("/total");
    let first = decide(
        &scratch,
        &["--add", "Options=1 500 000", "--set", "pension_risk=2000000", "--reason", "<b>Small</b>"],
    )
    .succeeded();
    assert_eq!(
        ["/decided/market_risk", "/decided/pension_risk", "/additions/0/amount"].map(|key| first.figure(key)),
        [assessed, 2e6, 1.5e6]
    );
    let index = scratch.read("output/index.html");
    assert!(index.contains(">Decided</span>") && index.contains("&lt;b&gt;Small"));

    let stored = scratch.read("output/70001/decisions/0001.json");
    let resubmitted = scratch.run(&with_mortgages(700), &[]).figure("/total");
    assert!(scratch.read("output/index.html").contains("Changed since decision"));
    assert_eq!(decide(&scratch, &["--reason", "Corrected"]).figure("/decided/market_risk"), resubmitted);
    assert_eq!(
        (scratch.read("output/70001/decisions/0001.json"), scratch.files("output/70001/decisions").len()),
        (stored, 4)
    );
}
