//! Correcting a decision, and the warnings that keep a wrong one from being published.

use std::fs;

use crate::support::book::sound_bank;
use crate::support::{Ran, Scratch, assert_close};

const HEADINGS: &str = "quarter,institution,total_assets,rea,own_funds,cet1,major_bank,countercyclical_buffer,systemic_buffer,level";
const FIGURES: &str = "10000,4000,900,700,no,0,0";

/// A bank with a risk exposure amount of 4,000 million.
fn filed() -> Scratch {
    let scratch = Scratch::new();
    scratch.run(&sound_bank(), &[]).succeeded();
    scratch
}

/// The options are parted by `|`.
fn decide(scratch: &Scratch, options: &str) -> Ran {
    let options = options.split('|').filter(|option| !option.is_empty());
    scratch.pelare2(["decide", "70001", "2022-12-31", "--json"].into_iter().chain(options))
}

fn publish_rows(scratch: &Scratch, quarter: &str, rows: &str, options: &[&str]) -> Ran {
    scratch.write("figures.csv", format!("{HEADINGS}\n{rows}"));
    scratch.pelare2(["publish", quarter, "--figures", "figures.csv", "--json"].iter().chain(options))
}

fn publish(scratch: &Scratch, quarter: &str) -> Ran {
    let rows =
        ["2023Q1", "2023Q2", "2023Q3", "2023Q4"].map(|quarter| format!("{quarter},70001,{FIGURES},\n"));
    publish_rows(scratch, quarter, &rows.concat(), &[])
}

fn warnings(ran: &Ran) -> Vec<String> {
    ran.all_findings("warning").into_iter().filter(|code| code != "few-groups").collect()
}

const WITH_TERMS: &str = "--effective|2023-03-31|--add|Models=40 mnkr|--guidance|1.5|--cet1-share|70|--reason|Old models|--reference|23-101";

#[test]
fn a_correction_changes_only_what_is_given_and_both_sheets_say_so() {
    let scratch = filed();
    decide(&scratch, WITH_TERMS).succeeded();
    let stored = scratch.read("output/70001/decisions/0001.json");
    scratch.run(&sound_bank().set("SEK!C3", "4100"), &[]).succeeded();

    let ran = decide(&scratch, "--replaces|1|--set|pension_risk=8 mnkr|--reason|Mistyped").succeeded();
    let corrected = ran.json();
    for key in ["effective", "version", "additions", "guidance", "cet1_share", "reference", "assessed"] {
        assert_eq!(corrected[key], serde_json::from_str::<serde_json::Value>(&stored).unwrap()[key], "{key}");
    }
    assert_eq!((ran.figure("/decided/pension_risk"), ran.figure("/replaces")), (8e6, 1.0));
    assert_eq!(ran.findings("note"), ["later-version"]);
    assert!(ran.stderr.contains("8,000,000  changes") && ran.stderr.contains("CET1 share"), "{ran:?}");

    assert_eq!(scratch.read("output/70001/decisions/0001.json"), stored);
    assert!(scratch.read("output/70001/decisions/0001.html").contains("has been replaced by decision 2"));
    let sheet = scratch.read("output/70001/decisions/0002.html");
    assert!(
        ["replaces decision 1", "23-101", "Mistyped", "Old models"].iter().all(|words| sheet.contains(words))
    );
    assert!(scratch.read("output/index.html").contains("Replaced by 2"));
    assert_eq!(warnings(&publish(&scratch, "2023Q1")), ["decision-outdated"]);

    decide(&scratch, "--replaces|2|--version|2|--reason|Resubmitted").succeeded();
    assert_eq!(warnings(&publish(&scratch, "2023Q1")), [""; 0]);
}

#[test]
fn a_correction_that_cannot_be_meant_is_refused() {
    let scratch = filed();
    scratch.run(&sound_bank().dated("2021-12-31"), &[]).succeeded();
    decide(&scratch, WITH_TERMS).succeeded();
    decide(&scratch, "--replaces|1|--reason|r").succeeded();
    decide(&scratch, "--replaces|2|--reason|r").succeeded();
    let cases = [
        ("--replaces|3", "--reason"),
        ("--replaces|9|--reason|r", "no decision 9"),
        ("--replaces|1|--reason|r", "replaced by decision 2. Correct decision 3"),
        ("--replaces|3|--reason|r|--add|Modells=0", "The decision has: Models"),
        ("--replaces|3|--reason|r|--version|2", "version 2 is no accepted version"),
        ("--replaces|3|--reason|r|--level|solo", "on the group submission"),
    ];
    cases.into_iter().for_each(|(options, cause)| decide(&scratch, options).failed_with(cause));
    scratch
        .pelare2(["decide", "70001", "2021-12-31", "--replaces", "3", "--reason", "r"])
        .failed_with("for 2022-12-31");
    assert_eq!(scratch.files("output/70001/decisions").len(), 6);
}

#[test]
fn a_higher_cet1_share_in_a_correction_takes_the_tier_1_share_along() {
    let scratch = filed();
    decide(&scratch, "--effective|2023-03-31").succeeded();
    assert_eq!(decide(&scratch, "--replaces|1|--cet1-share|80|--reason|r").figure("/tier1_share"), 80.0);
    assert_eq!(decide(&scratch, "--replaces|2|--cet1-share|70|--reason|r").figure("/tier1_share"), 75.0);
}

#[test]
fn a_new_decision_is_warned_of_what_it_leaves_out_and_not_of_what_it_ends() {
    let after_terms = |options: &str| {
        let scratch = filed();
        decide(&scratch, WITH_TERMS).succeeded();
        decide(&scratch, &format!("--effective|2023-06-30|--reason|r|{options}"))
    };
    let silent = after_terms("--guidance|1");
    assert_eq!(warnings(&silent), ["decision-drops-terms"]);
    assert!(silent.stdout.contains("Models SEK 40.0 million; CET1 share 70%."), "{silent:?}");
    assert_eq!(warnings(&after_terms("--guidance|0|--add|models=0|--cet1-share|56.25")), [""; 0]);
}

#[test]
fn amounts_in_the_wrong_unit_are_doubted_until_they_are_corrected() {
    for slip in [
        "--set|market_risk=95",
        "--add|Models=40",
        "--add|Models=40 mdkr",
        "--add|Models=2 mdkr",
        "--guidance|0.015",
        "--guidance|15",
        "--leverage-requirement|3.5",
        "--set|market_risk=2 mdkr",
    ] {
        let scratch = filed();
        let ran = decide(&scratch, &format!("--effective|2023-03-31|--reason|r|{slip}"));
        assert_eq!(warnings(&ran), ["unlikely-decided-amount"], "{slip}");
        assert!(
            warnings(&publish(&scratch, "2023Q1")).contains(&"unlikely-decided-amount".to_owned()),
            "{slip}"
        );
        let mended = "--replaces|1|--reason|r|--set|market_risk=0|--add|Models=40 mnkr|--guidance|1.5|--leverage-requirement|0";
        assert_eq!(warnings(&decide(&scratch, mended)), [""; 0]);
    }
}

#[test]
fn a_decision_that_takes_over_from_a_later_one_is_doubted_only_while_it_is_in_force() {
    let scratch = filed();
    decide(&scratch, "--effective|2023-09-30").succeeded();
    assert_eq!(warnings(&decide(&scratch, "--effective|2023-03-31")), ["decision-overridden"]);
    assert_eq!(warnings(&publish(&scratch, "2023Q2")), [""; 0]);
    assert_eq!(warnings(&publish(&scratch, "2023Q3")), ["decision-overridden"]);
    decide(&scratch, "--replaces|1|--reason|It stands").succeeded();
    decide(&scratch, "--replaces|2|--reason|Another case number|--reference|1").succeeded();
    assert_eq!(warnings(&publish(&scratch, "2023Q3")), [""; 0]);

    scratch.run(&sound_bank().dated("2021-12-31"), &[]).succeeded();
    scratch.pelare2(["decide", "70001", "2021-12-31", "--effective", "2023-12-31"]).succeeded();
    assert_eq!(warnings(&publish(&scratch, "2023Q4")), ["decision-older-figures"]);
}

#[test]
fn a_restated_quarter_is_marked_once() {
    let scratch = filed();
    let amounts = "--set|market_risk=40 mnkr|--set|concentration_risk=0|--set|pension_risk=0";
    decide(&scratch, &format!("--effective|2023-03-31|--reason|r|{amounts}")).succeeded();
    publish(&scratch, "2023Q1").succeeded();
    decide(&scratch, "--replaces|1|--reason|r|--set|market_risk=80 mnkr").succeeded();

    // 8 % and 2.5 %, with Pillar 2 at first 1 % and then 2 %.
    let ran = publish(&scratch, "2023Q2");
    assert_eq!(warnings(&ran), ["history-restated"]);
    assert!(ran.stdout.contains("published as 11.50%, and now comes out as 12.50%"), "{ran:?}");
    let page = scratch.read("output/publications/2023Q2/capital-requirements-2023Q2.html");
    assert!(page.contains("12.50% *") && page.contains(">11.50%<"));
    assert_eq!(warnings(&publish(&scratch, "2023Q3")), [""; 0]);

    scratch.write("output/publications/2023Q3/capital-requirements-2023Q3.csv", "saved;by;Excel");
    assert_eq!(warnings(&publish(&scratch, "2023Q4")), [""; 0]);
}

#[test]
fn a_decision_is_published_with_the_parameters_that_its_sheet_shows() {
    let scratch = filed();
    scratch.write("rules.toml", "[publication]\nminimum_leverage_percent = 4");
    decide(&scratch, "--effective|2023-03-31|--leverage-requirement|0.5").succeeded();
    let ran =
        publish_rows(&scratch, "2023Q1", &format!("2023Q1,70001,{FIGURES},"), &["--rules", "rules.toml"]);
    assert_close(ran.figure("/groups/0/leverage_requirement"), 3.5);
    assert_eq!(warnings(&ran), ["decision-keeps-parameters"]);

    decide(&scratch, "--replaces|1|--reason|r|--rules|rules.toml").succeeded();
    assert!(scratch.read("output/70001/decisions/0002.html").contains("minimum of 4%"));
    assert_close(publish(&scratch, "2023Q1").figure("/groups/0/leverage_requirement"), 4.5);
}

#[test]
fn the_quarterly_figures_may_choose_the_solo_decision() {
    let scratch = filed();
    scratch.run(&sound_bank().field("Nivå", "Solo"), &[]).succeeded();
    decide(&scratch, "--effective|2023-03-31|--level|solo|--guidance|2").succeeded();
    let at_level = |level: &str| {
        scratch.write("figures.csv", format!("{HEADINGS},published\n2023Q1,70001,{FIGURES},{level},yes"));
        scratch.pelare2(["publish", "2023Q1", "--figures", "figures.csv", "--json"])
    };
    assert_eq!(warnings(&at_level("")), ["group-undecided"]);
    at_level("Grupp").failed_with("no decision was in force");
    at_level("both").failed_with("column \"level\": “both” is not known here");
    decide(&scratch, "--effective|2023-01-31|--level|group|--guidance|1").succeeded();
    assert_eq!(["", "Solo"].map(|level| at_level(level).figure("/groups/0/guidance")), [1.0, 2.0]);
}

#[test]
fn a_leap_between_quarters_is_doubted_and_one_small_buffer_is_not() {
    let scratch = filed();
    // The rows change from one publication to the next, which has warnings of its own.
    let warnings =
        |ran: &Ran| Vec::from_iter(warnings(ran).into_iter().filter(|code| code.starts_with("unlikely-")));
    decide(&scratch, "--effective|2023-03-31").succeeded();
    let rows = format!("2023Q1,70001,16000,4000,900,700,no,0,0,\n2023Q2,70001,{FIGURES},");
    assert_eq!(warnings(&publish_rows(&scratch, "2023Q2", &rows, &[])), ["unlikely-quarter-change"]);

    let rows = format!("2023Q1,70001,10000,4000,900,700,no,0,3,\n2023Q2,70001,{FIGURES},");
    assert_eq!(warnings(&publish_rows(&scratch, "2023Q2", &rows, &[])), ["unlikely-quarter-change"]);
    assert_eq!(
        warnings(&publish_rows(&scratch, "2023Q1", "2023Q1,70001,10000,4000,900,700,no,18.5,0,", &[])),
        ["unlikely-shortfall"]
    );

    let beside = |other: &str| {
        let rows = format!("2023Q1,70001,10000,4000,900,700,no,0,0.03,\n2023Q1,2,10,4,1,1,no,0,{other},solo");
        warnings(&publish_rows(&scratch, "2023Q1", &rows, &[]))
    };
    assert_eq!(beside("3"), [""; 0]);
    assert_eq!(beside("0.02"), ["unlikely-fraction"]);
}

#[test]
fn a_decision_cannot_be_undone_or_made_in_a_file_manager() {
    let scratch = filed();
    decide(&scratch, "--effective|2023-03-31|--guidance|1").succeeded();
    decide(&scratch, "--effective|2023-03-31|--guidance|2").succeeded();
    let second = scratch.read("output/70001/decisions/0002.json");
    scratch
        .write("output/70001/decisions/0002 - Copy.json", second.replace("\"number\": 2", "\"number\": 3"));
    fs::remove_file(scratch.path("output/70001/decisions/0002.json")).unwrap();
    let ran = publish(&scratch, "2023Q1");
    assert_eq!((ran.figure("/groups/0/guidance"), warnings(&ran)), (2.0, vec!["record-differs".to_owned()]));
    assert_eq!(decide(&scratch, "--guidance|1").figure("/number"), 3.0);

    scratch.write("output/70001/decisions/0004.json", second);
    publish(&scratch, "2023Q1").failed_with("0004.json");
}

#[test]
fn the_case_handler_is_told_what_is_odd_about_the_version_and_the_sheet_words_its_warnings() {
    let scratch = Scratch::new();
    let book = sound_bank().without("Basisriskenkät").field("Riskvägt exponeringsbelopp", "");
    let warning = scratch.run(&book, &["--method", "2024"]).json()["findings"][0].clone();
    scratch.run(&book.set("SEK!C3", "x"), &[]);
    assert_eq!(
        decide(&scratch, "--effective|2022-06-30").findings("note"),
        ["effective-early", "stays-in-kronor", "later-version-rejected", "version-incomplete"]
    );
    assert!(warnings(&decide(&scratch, "--effective|2023-03-31")).contains(&"version-overridden".to_owned()));
    assert!(publish(&scratch, "2023Q1").findings("note").contains(&"decided-on-overrides".to_owned()));
    let sheet = scratch.read("output/70001/decisions/0001.html");
    assert!(sheet.contains("assessed with other parameters"));
    assert!(sheet.contains(&warning["message"].as_str().unwrap()[..20]));
    assert!(!sheet.contains(warning["code"].as_str().unwrap()));
}

#[test]
fn other_slips_in_a_decision_are_named() {
    let scratch = filed();
    assert_eq!(warnings(&decide(&scratch, "--effective|2032-03-31")), ["effective-late"]);
    let scratch = filed();
    decide(&scratch, "--effective|2023-03-31|--reason|r|--set|pension_risk=30 mnkr|--lang|sv").succeeded();
    assert_eq!(decide(&scratch, "--replaces|1|--reason|r").json()["language"], "sv");
    let again = decide(&scratch, "--effective|2023-06-30|--reason|r|--add|Marknadsrisk=30 mnkr");
    assert_eq!(warnings(&again), ["risk-added-again", "decision-drops-terms"]);
}

#[test]
fn a_workbook_with_a_mistyped_number_does_not_lend_its_name() {
    let scratch = filed();
    decide(&scratch, "--effective|2023-03-31").succeeded();
    scratch.run(&sound_bank().field("Institut", "Annan Bank"), &[]).succeeded();
    let ran = publish(&scratch, "2023Q1");
    assert_eq!(
        (&ran.json()["groups"][0]["name"], ran.findings("note")),
        (&"Annan Bank".into(), vec!["group-renamed".to_owned()])
    );

    scratch.run(&sound_bank().field("Institut", "Annan Bank").field("Institutnummer", "2"), &[]).succeeded();
    scratch.pelare2(["decide", "2", "2022-12-31"]).succeeded();
    let ran = publish(&scratch, "2023Q2");
    assert_eq!(
        (&ran.json()["groups"][0]["name"], warnings(&ran)),
        (&"Testbanken AB".into(), vec!["name-of-another".to_owned()])
    );
}

#[test]
fn a_smaller_resubmission_with_no_level_may_be_the_solo_banks() {
    let smaller = sound_bank().field("Riskvägt exponeringsbelopp", "3400");
    assert!(filed().run(&smaller, &[]).findings("warning")[0].starts_with("level-unstated"));
    assert_eq!(filed().run(&smaller.field("Nivå", "Grupp"), &[]).findings("warning"), [""; 0]);
}

#[test]
fn a_decided_workbook_that_is_rejected_once_a_word_is_undone_is_warned_of() {
    let scratch = Scratch::new();
    let book = sound_bank().insert("SEK", 9, "Guldkontot|||||5");
    scratch.write("taught.toml", "[rows]\nother_liabilities = ['Guldkontot']");
    assert_eq!(scratch.run(&book, &[]).status, Some(1));
    scratch.run(&book, &["--labels", "taught.toml"]).succeeded();
    let is_warned = |ran: Ran| warnings(&ran).contains(&"decided-workbook-rejected".to_owned());
    assert!(!is_warned(decide(&scratch, "--effective|2023-03-31|--reason|r")));

    scratch.run(&book, &[]);
    assert!(scratch.read("output/index.html").contains("Changed since decision"));
    assert!(is_warned(publish(&scratch, "2023Q1")));
    assert!(is_warned(decide(&scratch, "--replaces|1|--reason|r")));

    scratch.run(&book, &["--labels", "taught.toml"]).succeeded();
    assert!(!is_warned(publish(&scratch, "2023Q1")));
}
