//! A group and its bank, which share an institution number.

use crate::record::with_mortgages;
use crate::support::{Book, Scratch};

fn solo(millions: u32) -> Book {
    with_mortgages(millions).field("Nivå", "Solo")
}

fn version_in(scratch: &Scratch, folder: &str) -> (u64, String) {
    let record = scratch.json(&format!("output/70001/{folder}/record.json"));
    (record["version"].as_u64().unwrap(), record["level"].as_str().unwrap().to_owned())
}

#[test]
fn neither_level_displaces_the_other() {
    let scratch = Scratch::new();
    scratch.run(&solo(500), &[]).succeeded();
    assert_eq!(version_in(&scratch, "2014-12-31"), (1, "solo".to_owned()));

    let group = scratch.run(&with_mortgages(600), &[]);
    assert!(group.findings("note").iter().any(|note| note.starts_with("first-at-level")));
    assert!(group.findings("warning").is_empty());
    scratch.run(&solo(550), &[]).succeeded();
    assert_eq!(version_in(&scratch, "2014-12-31"), (2, "group".to_owned()));
    assert_eq!(version_in(&scratch, "2014-12-31-solo"), (3, "solo".to_owned()));
    assert!(scratch.read("output/70001/2014-12-31-solo/summary.html").contains(">Version 1<"));
    assert_eq!(scratch.read("output/index.html").matches("Testbanken AB (solo)").count(), 2);
}

#[test]
fn a_solo_bank_is_never_compared_with_its_group() {
    let scratch = Scratch::new();
    scratch.run(&with_mortgages(600), &[]).succeeded();
    assert!(scratch.run(&solo(500).dated("2015-12-31"), &[]).json()["compared_with"].is_null());
    assert_eq!(
        scratch.run(&with_mortgages(650).dated("2015-12-31"), &[]).json()["compared_with"],
        "2014-12-31"
    );
}

#[test]
fn a_workbook_whose_level_cannot_be_read_is_no_second_reporter() {
    let scratch = Scratch::new();
    scratch.run(&solo(500), &[]).succeeded();
    scratch.run(&solo(500).field("Nivå", "Sollo?!"), &[]);
    assert_eq!(version_in(&scratch, "versions/2014-12-31-v2"), (2, "solo".to_owned()));
}
