//! The journal against files that have been edited, restored or lost, and what is withdrawn.

use std::fs;

use crate::record::with_mortgages;
use crate::support::{Ran, Scratch, assert_close, bank};
use crate::watching::{Watcher, wait_for};

const CURRENT: &str = "output/70001/2014-12-31";
const REA_MILLIONS: f64 = 500.0;

fn decide(scratch: &Scratch, options: &[&str]) -> Ran {
    let always = ["decide", "70001", "2014-12-31", "--effective", "2015-09-30", "--reason", "r", "--json"];
    scratch.pelare2(always.iter().chain(options))
}

fn withdraw(scratch: &Scratch, what: &[&str]) -> Ran {
    scratch.pelare2(["withdraw", "--reason", "A mistake", "--json"].iter().chain(what))
}

fn publish(scratch: &Scratch) -> Ran {
    let headings = "quarter,institution,total_assets,rea,own_funds,cet1,major_bank,countercyclical_buffer,\
        systemic_buffer,systemic_pillar2,mortgage_exposure,mortgage_risk_weight,published";
    scratch.write(
        "figures.csv",
        format!("{headings}\n2015Q4,70001,1000,{REA_MILLIONS},200,150,no,0,0,0,0,0,yes"),
    );
    scratch.pelare2(["publish", "2015Q4", "--figures", "figures.csv", "--json"])
}

/// The minimum, the conservation buffer and the decided amount.
fn requirement(kronor: f64) -> f64 {
    8.0 + 2.5 + 100.0 * kronor / 1e6 / REA_MILLIONS
}

fn exchange(scratch: &Scratch, folder: &str, files: &std::collections::BTreeMap<String, Vec<u8>>) {
    fs::remove_dir_all(scratch.path(folder)).unwrap();
    files.iter().for_each(|(name, content)| scratch.write(&format!("{folder}/{name}"), content));
}

#[test]
fn a_bank_restored_from_a_backup_is_published_as_decided_and_can_be_made_whole() {
    let scratch = Scratch::new();
    scratch.run(&with_mortgages(600), &[]).succeeded();
    decide(&scratch, &[]).succeeded();
    let backup = scratch.files("output/70001");
    let assessed = scratch.run(&with_mortgages(700), &[]).figure("/total");
    decide(&scratch, &[]).succeeded();
    exchange(&scratch, "output/70001", &backup);

    let published = publish(&scratch);
    assert_close(published.figure("/groups/0/total_requirement"), requirement(assessed));
    assert!(published.stdout.contains("0002.json is gone"));
    decide(&scratch, &[]).failed_with("workbook.xlsx");
    assert_eq!(scratch.pelare2(["verify", "--repair"]).status, Some(1));
    scratch.run(&with_mortgages(700), &[]).succeeded();
    scratch.pelare2(["verify"]).succeeded();
    let third = decide(&scratch, &[]);
    assert_eq!((third.figure("/number"), third.figure("/version")), (3.0, 2.0));
}

#[test]
fn a_journal_that_has_lost_its_end_stops_the_work_until_the_folder_is_adopted() {
    let scratch = Scratch::new();
    let first = scratch.run(&with_mortgages(600), &[]).figure("/total");
    decide(&scratch, &[]).succeeded();
    let (journal, noted) = (scratch.files("output/journal"), scratch.read("output/pelare2.json"));
    scratch.run(&with_mortgages(700), &[]).succeeded();
    decide(&scratch, &[]).succeeded();
    withdraw(&scratch, &["70001", "--decision", "2"]).succeeded();
    exchange(&scratch, "output/journal", &journal);
    publish(&scratch).failed_with("00000003.json");

    // Without the note, the files themselves show it.
    scratch.write("output/pelare2.json", noted);
    for ran in [publish(&scratch), decide(&scratch, &[]), scratch.run(&with_mortgages(800), &[])] {
        ran.failed_with("is not in the journal");
    }
    assert_eq!(scratch.pelare2(["verify"]).status, Some(1));
    let adopted = scratch.pelare2(["verify", "--adopt", "--reason", "No backup"]).succeeded();
    assert!(adopted.stdout.contains("Withdrew decision 2."), "{adopted:?}");
    assert_close(publish(&scratch).figure("/groups/0/total_requirement"), requirement(first));
    assert_eq!(decide(&scratch, &[]).figure("/number"), 3.0);
}

#[test]
fn the_head_that_a_decision_prints_begins_its_entry() {
    let scratch = Scratch::new();
    scratch.run(&bank(), &[]).succeeded();
    let head = decide(&scratch, &[]).json()["head"].take();
    assert_eq!(scratch.json("output/journal/00000002.json")["checksum"], head);
    assert_eq!(scratch.pelare2(["verify", "--json"]).json()["head"], head);
    scratch.write(
        "output/journal/00000002.json",
        scratch.read("output/journal/00000002.json").replace("09-30", "06-30"),
    );
    publish(&scratch).failed_with("00000002.json is missing or has been changed");
}

#[test]
fn a_withdrawal_is_refused_under_a_decision_and_is_undone_in_order() {
    let scratch = Scratch::new();
    scratch.run(&with_mortgages(600), &[]).succeeded();
    decide(&scratch, &[]).succeeded();
    decide(&scratch, &["--replaces", "1", "--guidance", "1"]).succeeded();
    withdraw(&scratch, &["70001", "2014-12-31"]).failed_with("decision 2 rests on version 1");
    assert_eq!(
        withdraw(&scratch, &["70001", "--decision", "2"]).findings("warning"),
        ["decision-stays-void"]
    );
    publish(&scratch).failed_with("no decision was in force");

    withdraw(&scratch, &["70001", "2014-12-31"]).succeeded();
    assert!(!scratch.path(CURRENT).exists());
    assert_eq!(scratch.json("output/70001/versions/2014-12-31-v1.withdrawn.json")["reason"], "A mistake");
    assert_eq!(scratch.run(&with_mortgages(600), &[]).findings("warning"), ["withdrawn"]);
    withdraw(&scratch, &["70001", "--decision", "2", "--undo"]).failed_with("which is withdrawn");
    assert_eq!(withdraw(&scratch, &["70001", "2014-12-31", "--undo"]).figure("/current_version"), 1.0);
    assert_eq!(decide(&scratch, &["--replaces", "1"]).figure("/number"), 3.0);
    scratch.pelare2(["verify"]).succeeded();
}

#[test]
fn a_quarter_that_has_been_published_since_is_not_restored() {
    let scratch = Scratch::new();
    scratch.run(&bank(), &[]).succeeded();
    decide(&scratch, &[]).succeeded();
    publish(&scratch).succeeded();
    withdraw(&scratch, &["--quarter", "2015Q4"]).succeeded();
    assert!(
        !scratch.path("output/publications/2015Q4").exists()
            && scratch.path("output/earlier-publications/2015Q4-v1").exists()
    );
    publish(&scratch).succeeded();
    withdraw(&scratch, &["--quarter", "2015Q4", "--undo"]).failed_with("has been published since");
    scratch.pelare2(["verify"]).succeeded();
}

#[test]
fn a_damaged_file_with_no_number_or_date_can_be_withdrawn() {
    let scratch = Scratch::new();
    scratch.run_bytes(b"no workbook", &[]);
    let folder = scratch
        .files("output")
        .into_keys()
        .find_map(|name| Some(name.split_once("/undated/")?.0.to_owned()))
        .unwrap();
    let cases = || scratch.pelare2(["status", "--json"]).json()["institutions"].clone();
    assert_eq!(cases()[0]["status"], "rejected");
    withdraw(&scratch, &[&folder, "undated"]).succeeded();
    assert_eq!(cases(), serde_json::json!([]));
}

#[test]
fn a_resubmission_is_held_against_the_one_that_it_replaces() {
    let scratch = Scratch::new();
    let with_euros = bank().sheet("EUR", "Valuta|EUR\nNominella belopp|0-1 år|>1 år\nTillgångar\nBolån||30");
    let codes = |ran: Ran| ran.all_findings("warning");
    scratch.run(&with_euros, &[]).succeeded();
    assert!(codes(scratch.run(&bank(), &[])).contains(&"unlikely-gone".to_owned()));
    assert!(codes(scratch.run(&with_euros, &[])).contains(&"goes-back".to_owned()));
    // The warning is the version's, and so reaches its decision.
    assert!(decide(&scratch, &[]).stdout.contains("goes-back"));
}

#[test]
fn two_files_are_warned_of_and_a_recycle_bin_is_passed_over() {
    let scratch = Scratch::new();
    for (name, millions) in
        [("in/a.xlsx", 600), ("in/b.xlsx", 700), ("in/#Recycle/c.xlsx", 800), ("in/@eaDir/d.xlsx", 900)]
    {
        scratch.write(name, with_mortgages(millions).bytes());
    }
    for _ in 0..2 {
        let ran = scratch.pelare2(["run", "in", "--market", "market.csv"]).succeeded();
        assert_eq!(ran.stdout.matches("b.xlsx and a.xlsx came together").count(), 2, "{ran:?}");
    }
    assert_eq!(scratch.json(&format!("{CURRENT}/record.json"))["file"], "b.xlsx");
}

#[test]
fn labels_that_do_not_concern_a_workbook_make_no_version() {
    let scratch = Scratch::new();
    scratch.run(&bank(), &[]).succeeded();
    scratch.write("output/labels.toml", "[rows]\nmortgages = [\"Huslån\"]");
    assert!(scratch.pelare2(["run", "bank.xlsx"]).stdout.contains("unchanged"));
}

#[test]
fn the_watcher_follows_the_folders_words_and_does_not_undo_a_correction() {
    let (scratch, worded) = (Scratch::new(), bank().set("SEK!A6", "Huslån"));
    let total = || scratch.json(&format!("{CURRENT}/result.json"))["total"].as_f64().unwrap();
    scratch.write("output/labels.toml", "[rows]\nnon_maturity_assets = [\"Huslån\"]");
    scratch.write("inbox/bank.xlsx", worded.bytes());
    let _watcher = Watcher::start(&scratch, "en");
    wait_for(&scratch, "log", "bank.xlsx: Accepted");
    let (wrong, right) = (total(), crate::support::assess(&bank()).figure("/total"));
    scratch.write("output/labels.toml", "[rows]\nmortgages = [\"Huslån\"]");
    wait_for(&scratch, "log", "version 2");

    scratch.write("market.csv", scratch.read("market.csv").replace("2018-12-31", "2019-12-31"));
    scratch.write("inbox/other.xlsx", bank().field("Institutnummer", "70002").bytes());
    let log = wait_for(&scratch, "log", "other.xlsx: Accepted");
    assert!(wrong != right && total() == right && log.matches("bank.xlsx").count() == 2, "{log}");
}

fn says(ran: &Ran, code: &str) -> bool {
    ["error", "warning", "note"]
        .iter()
        .any(|severity| ran.findings(severity).iter().any(|found| found == code))
}

#[test]
fn verify_names_a_journal_or_a_folder_that_cannot_be_read() {
    let scratch = Scratch::new();
    scratch.run(&bank(), &[]).succeeded();
    scratch.write("output/70001/decisions/0001.withdrawn.json/a folder", "");
    assert!(says(&scratch.pelare2(["verify", "--json"]), "record-unreadable"));
    scratch.write("output/journal/00000001.json", "edited");
    assert!(says(&scratch.pelare2(["verify", "--json"]), "journal-damaged"));
}

#[test]
fn two_files_for_one_date_and_a_workbook_that_still_counts_are_told_of() {
    let scratch = Scratch::new();
    scratch.write("sent/a.xlsx", with_mortgages(600).bytes());
    scratch.write("sent/b.xlsx", with_mortgages(700).bytes());
    assert!(
        scratch.pelare2(["run", "sent", "--market", "market.csv", "--json"]).stdout.contains("two-files")
    );
    scratch.pelare2(["run", "sent/b.xlsx", "--market", "market.csv", "--lang", "sv"]).succeeded();
    assert!(says(&withdraw(&scratch, &["70001", "2014-12-31", "--version", "3"]), "same-workbook-counts"));
}

#[test]
fn a_mistyped_year_is_doubted_in_a_decision() {
    let scratch = Scratch::new();
    scratch.write("market.csv", scratch.read("market.csv").replace("2022-12-31", "2092-12-31"));
    scratch.run(&bank().dated("2092-12-31"), &[]).succeeded();
    assert!(says(
        &scratch.pelare2(["decide", "70001", "2092-12-31", "--reason", "r", "--json"]),
        "date-in-future"
    ));
}

#[test]
fn a_later_quarter_keeps_what_it_showed() {
    let scratch = Scratch::new();
    scratch.run(&bank(), &[]).succeeded();
    decide(&scratch, &[]).succeeded();
    publish(&scratch).succeeded();
    for quarter in ["2023Q1", "2023Q2"] {
        scratch.write("next.csv", scratch.read("figures.csv").replace("2015Q4", quarter));
        scratch.pelare2(["publish", quarter, "--figures", "next.csv"]).succeeded();
    }
    scratch.run(&bank().dated("2015-12-31").field("Institut", "Nya Banken AB"), &[]).succeeded();
    assert!(says(&publish(&scratch), "name-kept"));
    assert!(says(&withdraw(&scratch, &["--quarter", "2023Q1"]), "withdrawn-quarter-shown"));
}
