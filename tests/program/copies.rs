//! What people do to the output folder in a file manager.

use std::fs;

use crate::record::with_mortgages;
use crate::support::{Ran, Scratch};

const CURRENT: &str = "output/70001/2014-12-31";

/// Version 2 is current, and its market risk is returned.
fn with_two_versions() -> (Scratch, f64) {
    let scratch = Scratch::new();
    scratch.run(&with_mortgages(600), &[]).succeeded();
    let assessed = scratch.run(&with_mortgages(700), &[]).figure("/total");
    (scratch, assessed)
}

fn copy(scratch: &Scratch, from: &str, to: &str) {
    for (name, content) in scratch.files(from) {
        scratch.write(&format!("{to}/{name}"), content);
    }
}

fn edit(scratch: &Scratch, version: &str, number: u32) {
    let path = format!("{version}/record.json");
    let mut record = scratch.json(&path);
    (record["figures"]["amounts"]["market_risk"], record["version"]) = (1.into(), number.into());
    scratch.write(&path, record.to_string());
}

fn decide(scratch: &Scratch) -> Ran {
    scratch.pelare2(["decide", "70001", "2014-12-31", "--reason", "r", "--json"])
}

#[test]
fn an_edited_copy_of_a_version_never_counts() {
    for name in ["2014-12-31 - Copy", "2014-12-31-v3", "versions/2014-12-31", "versions/2014-12-31-v2 (2)"] {
        for number in [2, 3] {
            let (scratch, assessed) = with_two_versions();
            let folder = format!("output/70001/{name}");
            copy(&scratch, CURRENT, &folder);
            edit(&scratch, &folder, number);
            assert_eq!(decide(&scratch).succeeded().figure("/assessed/market_risk"), assessed, "{name}");
            assert!(
                scratch.read("output/index.html").contains(&format!("no part of the record: 70001/{name}"))
            );
        }
    }
}

#[test]
fn a_copy_of_an_institutions_folder_never_counts() {
    let (scratch, _) = with_two_versions();
    copy(&scratch, "output/70001", "output/70001 - kopia");
    decide(&scratch).succeeded();
    let index = scratch.read("output/index.html");
    assert_eq!(index.matches("/summary.html").count(), 2);
    assert!(index.contains("no part of the record: 70001 - kopia"));
}

#[test]
fn what_could_pass_for_a_version_stops_the_work_until_it_is_put_right() {
    for name in ["2015-12-31", "versions/2014-12-31-v3"] {
        let (scratch, _) = with_two_versions();
        let folder = format!("output/70001/{name}");
        copy(&scratch, CURRENT, &folder);
        edit(&scratch, &folder, if name.ends_with('3') { 3 } else { 2 });
        decide(&scratch).failed_with("out of the output folder");
    }

    let (scratch, assessed) = with_two_versions();
    let renamed = scratch.path("output/70001/2014-12-31 granskad");
    fs::rename(scratch.path(CURRENT), &renamed).unwrap();
    decide(&scratch).failed_with("workbook.xlsx is gone");
    fs::rename(renamed, scratch.path(CURRENT)).unwrap();
    assert_eq!(decide(&scratch).figure("/assessed/market_risk"), assessed);
}
