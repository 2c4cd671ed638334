//! What users stored with a release must open in every later one.
//!
//! Each folder in `tests/stored` was made by the release that it is named after, and is never made again.

use std::collections::BTreeMap;

use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::support::{Scratch, assert_close, bank, flat_market, in_project};
use crate::watching::{Watcher, wait_for};

fn stored(release: &str) -> Scratch {
    let scratch = Scratch::new();
    for (name, content) in scratch.files(in_project("tests/stored").join(release).to_str().unwrap()) {
        scratch.write(&name, content);
    }
    scratch
}

/// Every file of every version and decision.
fn record(scratch: &Scratch) -> BTreeMap<String, Vec<u8>> {
    let mut files = scratch.files("output");
    files.retain(|name, _| {
        name.starts_with('9') && name.matches('/').count() > 1 && !name.ends_with("0001.html")
    });
    files
}

/// Later releases may add keys, and may word their findings differently.
#[track_caller]
fn assert_holds(fresh: &Value, stored: &Value) {
    match stored {
        Value::Object(keys) => {
            let figures = keys.iter().filter(|(key, _)| !["findings", "readings"].contains(&key.as_str()));
            figures.for_each(|(key, stored)| assert_holds(&fresh[key], stored));
        }
        Value::Array(items) => {
            assert_eq!(fresh.as_array().map(Vec::len), Some(items.len()));
            items.iter().enumerate().for_each(|(index, stored)| assert_holds(&fresh[index], stored));
        }
        Value::Number(number) => assert_close(fresh.as_f64().unwrap(), number.as_f64().unwrap()),
        _ => assert_eq!(fresh, stored),
    }
}

#[test]
fn a_filled_workbook_gives_the_result_that_was_stored() {
    for release in ["0.1", "0.2", "0.3"] {
        let scratch = stored(release);
        let ran = scratch.pelare2(["run", "filled.xlsx", "--out", "again", "--json"]).succeeded();
        assert_holds(&ran.json(), &scratch.json("filled.json"));
        assert!(ran.findings("warning").is_empty());
    }
}

#[test]
fn a_list_of_contracts_fills_the_workbook_as_it_did() {
    let scratch = stored("0.2");
    let options = ["--date", "2025-12-31", "--market", "market.csv", "--to", "from-contracts.xlsx", "--json"];
    let filled = scratch.pelare2(["fill", "contracts.xlsx"].iter().chain(&options)).succeeded();
    assert_holds(&filled.json(), &scratch.json("contracts.json"));
    let ran = scratch.pelare2(["run", "from-contracts.xlsx", "--out", "again", "--json"]).succeeded();
    // Release 0.2 gave too much basis risk to a swap that starts later, and the totals include that.
    let (fresh, stored) = (&ran.json()["market_risk"], &scratch.json("from-contracts.json")["market_risk"]);
    for key in ["gap", "scenarios", "outlier_test", "earnings_test"] {
        assert_holds(&fresh[key], &stored[key]);
    }
    assert!(fresh["basis_risk"].as_f64() < stored["basis_risk"].as_f64());
}

#[test]
fn a_raw_export_and_a_return_give_the_workbooks_that_were_stored() {
    let export = [
        "export.csv",
        "--date",
        "2025-12-31",
        "--labels",
        "labels.toml",
        "--cover",
        "Institut=Exportbanken AB",
    ];
    let of_return = ["return.zip", "--cover", "Institut=Övningsbanken AB"];
    for (name, options) in [("export", &export[..]), ("return", &of_return)] {
        let scratch = stored("0.3");
        let workbook = format!("from-{name}.xlsx");
        let result = scratch.json(&format!("from-{name}.json"));
        let run = |out: &str| scratch.pelare2(["run", &workbook, "--out", out, "--json"]).succeeded().json();
        assert_holds(&run("as-stored"), &result);

        let filled = scratch.pelare2(["fill", "--to", &workbook, "--force", "--json"].iter().chain(options));
        assert_holds(&filled.succeeded().json(), &scratch.json(&format!("{name}.json")));
        assert_holds(&run("filled-again"), &result);
    }
}

#[test]
fn a_stored_correction_still_replaces_its_decision() {
    let scratch = stored("0.3");
    let correct = |number| {
        scratch.pelare2([
            "decide",
            "91009",
            "2025-12-31",
            "--replaces",
            number,
            "--reason",
            "Again",
            "--json",
        ])
    };
    assert_eq!(correct("1").status, Some(2));
    assert_eq!(correct("2").succeeded().figure("/additions/0/amount"), 15e6);
}

#[test]
fn decisions_give_the_publication_that_was_stored() {
    for (release, quarter) in [("0.1-watched", "2015Q4"), ("0.2", "2026Q3"), ("0.3", "2026Q3")] {
        let scratch = stored(release);
        let before = record(&scratch);
        let ran = scratch.pelare2(["publish", quarter, "--figures", "quarterly.csv", "--json"]).succeeded();
        assert_holds(&ran.json(), &scratch.json("published.json"));
        assert!(record(&scratch) == before);
    }
}

#[test]
fn an_output_folder_can_be_published_from_decided_in_and_added_to() {
    let scratch = stored("0.1");
    let before = record(&scratch);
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
    let after = record(&scratch);
    assert!(before.len() > 15 && before.iter().all(|(name, content)| after.get(name) == Some(content)));
}

#[test]
fn a_stored_version_serves_as_the_previous_date() {
    for (release, number, date, next, code) in [
        ("0.1", "90101", "2014-12-31", "2015-12-31", "unlikely-row-change"),
        ("0.2", "91009", "2025-12-31", "2026-12-31", "unlikely-gone"),
        ("0.3", "91009", "2025-12-31", "2026-12-31", "unlikely-gone"),
    ] {
        let scratch = stored(release);
        scratch.write("market.csv", flat_market().replace("2022-12-31", "2026-12-31"));
        let record = scratch.json(&format!("output/{number}/{date}/record.json"));
        let book = bank()
            .dated(next)
            .field("Institutnummer", number)
            .field("Institut", record["name"].as_str().unwrap());
        let ran = scratch.run(&book, &[]);
        assert_eq!(ran.json()["compared_with"], date);
        assert!(ran.all_findings("warning").iter().any(|warning| warning.starts_with(code)), "{ran:?}");
    }
}

#[test]
fn the_same_workbooks_are_no_resubmissions_after_an_upgrade() {
    let scratch = stored("0.1");
    let before = record(&scratch);
    for (name, version) in
        [("1", "versions/2014-12-31-v1"), ("2", "2014-12-31"), ("3", "versions/2014-12-31-v3")]
    {
        scratch
            .write(&format!("sent/{name}.xlsx"), &before[&format!("90101/{version}/inputs/workbook.xlsx")]);
    }
    let ran = scratch.pelare2(["run", "sent", "--market", "market.csv"]);
    assert!(record(&scratch) == before, "{ran:?}");

    for release in ["0.2", "0.3"] {
        let scratch = stored(release);
        let before = record(&scratch);
        assert!(scratch.pelare2(["run", "filled.xlsx"]).succeeded().stdout.contains("unchanged"));
        assert!(record(&scratch) == before);
    }
}

/// 0.1 read 90101 and 90102 right, though 90102 lacks most of its liabilities. It passed over 90103's title,
/// "Belopp i tkr", and so gave 1,000 times the add-on of 90101, whose amounts are the same.
#[test]
fn an_upgrade_shows_what_it_finds_and_leaves_each_decision_its_version() {
    let scratch = stored("0.1-watched");
    let before = record(&scratch);
    let watcher = Watcher::start(&scratch, "en");
    for line in
        ["90101.xlsx: Accepted, unchanged", "90102.xlsx: Accepted, unchanged", "version 1 recalculated as 2"]
    {
        wait_for(&scratch, "log", line);
    }
    drop(watcher);

    let after = record(&scratch);
    for (name, content) in &before {
        assert!(
            after[&name.replace("90103/2014-12-31/", "90103/versions/2014-12-31-v1/")] == *content,
            "{name}"
        );
    }
    assert_eq!(after.keys().filter(|name| name.ends_with("record.json")).count(), 4);
    let total = |number: &str| {
        scratch.json(&format!("output/{number}/2014-12-31/result.json"))["total"].as_f64().unwrap()
    };
    assert_close(total("90103"), total("90101"));

    let index = scratch.read("output/index.html");
    assert_eq!(index.matches("Recalculated since decision").count(), 1);
    assert!(index.contains("unlikely-balance") && !index.contains("status caution\">Changed since decision"));
    let decision = scratch.pelare2(["decide", "90102", "2014-12-31", "--reason", "Again", "--json"]).json();
    assert_eq!(
        (&decision["version"], &decision["warnings"][0]["code"]),
        (&1.into(), &"unlikely-balance".into())
    );

    let again = scratch.pelare2(["run", "inbox", "--market", "market.csv"]).succeeded();
    assert_eq!(again.stdout.matches("unchanged").count(), 3);
}

/// The numbers of the groups that the publisher is told have been recalculated.
fn published_as_recalculated(scratch: &Scratch) -> Vec<&'static str> {
    let ran = scratch.pelare2(["publish", "2015Q4", "--figures", "quarterly.csv"]).succeeded();
    let output = [ran.stdout.as_str(), &ran.stderr].concat();
    let warnings: Vec<&str> = output.lines().filter(|line| line.contains("decision-recalculated")).collect();
    let is_named = |number: &&str| warnings.iter().any(|warning| warning.contains(number));
    ["90101", "90102", "90103"].into_iter().filter(is_named).collect()
}

#[test]
fn the_publisher_is_warned_of_a_recalculated_decision_until_there_is_a_new_one() {
    let scratch = stored("0.1-watched");
    let row = "2015Q4,90103,12000,8000,1600,1400,no,1,0,0,0,25\n";
    scratch.write("quarterly.csv", scratch.read("quarterly.csv") + row);
    assert!(published_as_recalculated(&scratch).is_empty());

    scratch.pelare2(["run", "inbox", "--market", "market.csv"]).succeeded();
    assert_eq!(published_as_recalculated(&scratch), ["90103"]);

    scratch
        .pelare2(["decide", "90103", "2014-12-31", "--effective", "2015-12-31", "--reason", "Again"])
        .succeeded();
    assert!(published_as_recalculated(&scratch).is_empty());
}

#[test]
fn a_workbook_that_an_upgrade_rejects_keeps_its_accepted_version() {
    let scratch = stored("0.1-watched");
    // The record is made to say that 0.1 accepted this one.
    let workbook = bank().field("Institutnummer", "90101").field("Enhet", "Dussin").bytes();
    let path = "output/90101/2014-12-31/record.json";
    let mut accepted = scratch.json(path);
    accepted["input_sha256"] =
        Sha256::digest(&workbook).iter().map(|byte| format!("{byte:02x}")).collect::<String>().into();
    scratch.write(path, accepted.to_string());
    scratch.write("inbox/90101.xlsx", workbook);

    scratch.pelare2(["run", "inbox/90101.xlsx", "--market", "market.csv"]);
    assert_eq!(scratch.json(path), accepted);
    let rejected = scratch.json("output/90101/versions/2014-12-31-v2/record.json");
    assert_eq!((&rejected["accepted"], &rejected["recalculates"]), (&false.into(), &1.into()));
    assert_eq!(scratch.read("output/index.html").matches("Rejected when read again").count(), 1);
    assert_eq!(published_as_recalculated(&scratch), ["90101"]);
}

#[test]
fn a_replaced_workbook_is_not_calculated_again_after_an_upgrade() {
    let scratch = stored("0.1-watched");
    let name = scratch.json("output/90103/2014-12-31/record.json")["name"].as_str().unwrap().to_owned();
    scratch
        .write("inbox/later.xlsx", bank().field("Institutnummer", "90103").field("Institut", &name).bytes());
    scratch.pelare2(["run", "inbox", "--market", "market.csv"]).succeeded();
    let current = scratch.json("output/90103/2014-12-31/record.json");
    assert_eq!((&current["file"], &current["version"]), (&"later.xlsx".into(), &2.into()));
}

#[test]
fn a_folder_is_adopted_when_something_is_written_and_only_its_format_file_changes() {
    for release in ["0.2", "0.3"] {
        let scratch = stored(release);
        let mut before = scratch.files("output");
        scratch.pelare2(["verify"]).succeeded();
        scratch.pelare2(["decide", "91009", "2020-12-31"]).failed_with("no accepted submission");
        assert!(
            !scratch.path("output/journal").exists() && scratch.json("output/pelare2.json")["format"] != 3
        );

        scratch.pelare2(["decide", "91009", "2025-12-31", "--reason", "Again"]).succeeded();
        assert_eq!(scratch.json("output/pelare2.json")["format"], 3);
        before.retain(|name, _| name.contains('/'));
        let after = scratch.files("output");
        assert!(before.iter().all(|(name, content)| after.get(name) == Some(content)));
        assert_eq!(scratch.pelare2(["verify", "--json"]).succeeded().figure("/entries"), 2.0);
    }
}

#[test]
fn other_rates_after_an_upgrade_are_not_blamed_on_it() {
    let scratch = stored("0.2");
    let rates = scratch.read("market.csv").replace("2025-12-31,SEK,1,", "2025-12-31,SEK,1,1");
    scratch.write("market.csv", rates);
    scratch.pelare2(["run", "filled.xlsx"]).succeeded();
    let record = scratch.json("output/91009/2025-12-31/record.json");
    assert_eq!(record["difference"]["ingredients"].to_string(), r#"["market_data","release"]"#);
    assert!(record["recalculates"].is_null());
}

#[test]
fn a_figure_beside_the_add_on_makes_a_new_version_across_an_upgrade() {
    let scratch = Scratch::new();
    scratch.run(&crate::support::book::sound_bank(), &[]).succeeded();
    // The record is made to say that an earlier release filed it.
    crate::record::as_an_older_folder(&scratch);
    let path = "output/70001/2022-12-31/record.json";
    let mut record = scratch.json(path);
    (record["program"], record["made_from"]) = ("pelare2 0.2.0".into(), Value::Null);
    scratch.write(path, record.to_string());
    scratch.pelare2(["run", "bank.xlsx"]).succeeded();
    assert_eq!(scratch.json(path)["version"], 1);

    let result = "output/70001/2022-12-31/result.json";
    let mut stored = scratch.json(result);
    stored["mortgage_floor"]["extra_rea"] = 1.into();
    scratch.write(result, format!("{stored}\n"));
    scratch.pelare2(["run", "bank.xlsx"]).succeeded();
    assert_eq!(scratch.json(path)["recalculates"], 1);
}

#[test]
fn what_an_older_folder_has_lost_or_would_now_get_otherwise_is_told() {
    let verified = stored("0.1-watched").pelare2(["verify", "--json"]);
    assert!(verified.stdout.contains("figures-upgraded"), "{verified:?}");

    let scratch = stored("0.1-watched");
    std::fs::remove_file(scratch.path("output/90101/decisions/0001.json")).unwrap();
    scratch.write("output/90101/decisions/0001.html", "");
    let decided = scratch.pelare2(["decide", "90101", "2014-12-31", "--reason", "r", "--json"]);
    assert!(decided.stdout.contains("decision-lost"), "{decided:?}");

    let scratch = stored("0.3");
    let files = scratch.files("output");
    let decided = files.keys().find_map(|name| name.strip_suffix("/decisions/0001.json")).unwrap();
    let record =
        files.keys().find(|name| name.starts_with(decided) && name.ends_with("record.json")).unwrap();
    scratch.write(&format!("output/{record}"), "{");
    let quarter =
        files.keys().find_map(|name| name.strip_prefix("publications/")?.split('/').next()).unwrap();
    let published = scratch.pelare2(["publish", quarter, "--figures", "quarterly.csv", "--json"]);
    assert!(published.stdout.contains("versions-unreadable"), "{published:?}");
}
