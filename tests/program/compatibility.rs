//! What users stored with version 0.1 must open in every later version.
//!
//! Never remake `tests/stored/0.1`. A new format gets a folder of its own beside it.

use crate::support::{Scratch, assert_close, bank, flat_market, in_project};

fn stored() -> Scratch {
    let scratch = Scratch::new();
    for (name, content) in scratch.files(in_project("tests/stored/0.1").to_str().unwrap()) {
        scratch.write(&name, content);
    }
    scratch
}

#[test]
fn a_filled_workbook_gives_the_result_that_was_stored() {
    let scratch = stored();
    let ran = scratch.pelare2(["run", "filled.xlsx", "--out", "again", "--json"]).succeeded();
    let (stored, fresh) = (scratch.json("filled.json"), ran.json());
    for part in ["market_risk", "concentration_risk", "pension_risk"] {
        assert_close(fresh[part]["total"].as_f64().unwrap(), stored[part]["total"].as_f64().unwrap());
    }
    assert!(stored.as_object().unwrap().keys().all(|key| fresh.get(key).is_some()));
    assert!(ran.findings("warning").is_empty());
}

#[test]
fn an_output_folder_can_be_published_from_decided_in_and_added_to() {
    let scratch = stored();
    let mut before = scratch.files("output");
    let published = scratch.pelare2(["publish", "2015Q4", "--figures", "quarterly.csv", "--json"]);
    assert_close(published.figure("/groups/0/other"), 100.0 * 5e6 / 8e9);

    let decision = scratch.pelare2(["decide", "90101", "2014-12-31", "--reason", "Again", "--json"]);
    assert_eq!(["/number", "/version"].map(|key| decision.figure(key)), [2.0, 2.0]);
    assert_eq!(
        decision.json()["decided"]["market_risk"],
        scratch.json("output/90101/2014-12-31/result.json")["total"]
    );

    scratch.pelare2(["run", "filled.xlsx"]).succeeded();
    assert_eq!(scratch.read("output/index.html").matches("90101/versions/").count(), 3);
    before.retain(|name, _| name.starts_with("90101/"));
    let after = scratch.files("output");
    assert!(before.len() > 15 && before.iter().all(|(name, content)| after.get(name) == Some(content)));
}

#[test]
fn a_stored_version_serves_as_the_previous_date() {
    let scratch = stored();
    scratch.write("market.csv", flat_market());
    let name = scratch.json("output/90101/2014-12-31/record.json")["name"].as_str().unwrap().to_owned();
    let ran = scratch
        .run(&bank().dated("2015-12-31").field("Institutnummer", "90101").field("Institut", &name), &[]);
    assert_eq!(ran.json()["compared_with"], "2014-12-31");
    assert!(
        ran.all_findings("warning").iter().any(|warning| warning.starts_with("unlikely-row-change")),
        "{ran:?}"
    );
}
