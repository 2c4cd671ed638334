//! The capital stack from 2021, decisions under it, the outlier tests and shared foundations.

use serde_json::json;

use crate::support::book::*;
use crate::support::{Ran, Scratch, assert_close, assess};

const HEADINGS_OF_FIGURES: &str = "quarter,institution,total_assets,rea,own_funds,tier1,cet1,leverage_exposure,major_bank,\
    countercyclical_buffer,systemic_buffer,osii_buffer,systemic_pillar2";
const ROW: &str = "2023Q1,70001,10000,5000,1100,1000,900,20000,yes,2,3,1,";

/// 80 million on a REA of 4,000 is 2 %.
fn decide(scratch: &Scratch, effective: &str, options: &[&str]) -> Ran {
    let amounts =
        ["--set", "market_risk=80000000", "--set", "concentration_risk=0", "--set", "pension_risk=0"];
    let words = [
        "decide",
        "70001",
        "2022-12-31",
        "--json",
        "--reason",
        "Se <granskningen>",
        "--effective",
        effective,
    ];
    scratch.pelare2(words.iter().chain(&amounts).chain(options))
}

fn filed(book: &Book) -> Scratch {
    let scratch = Scratch::new();
    scratch.run(book, &[]).succeeded();
    scratch
}

fn publish(scratch: &Scratch, rows: &str) -> Ran {
    scratch.write("figures.csv", format!("{HEADINGS_OF_FIGURES}\n{rows}"));
    scratch.pelare2(["publish", "2023Q1", "--figures", "figures.csv", "--json"])
}

#[test]
fn pillar_two_is_a_percentage_and_guidance_comes_on_top() {
    let scratch = filed(&sound_bank());
    let terms = [
        "--guidance",
        "1,5 %",
        "--leverage-requirement",
        "0.2",
        "--leverage-guidance",
        "0.5",
        "--cet1-share",
        "80",
    ];
    decide(&scratch, "2022-12-31", &terms).succeeded();
    let ran =
        publish(&scratch, &format!("{ROW}\n{}", ROW.replace("2023Q1", "2022Q4").replace("yes,2", "yes,1")));
    let buffers = 2.5 + 2.0 + 3.0 + 1.0;
    let expected = [
        ("total_requirement", 8.0 + 2.0 + buffers),
        ("tier1_requirement", 6.0 + 0.8 * 2.0 + buffers),
        ("cet1_requirement", 4.5 + 0.8 * 2.0 + buffers),
        ("guidance", 1.5),
        ("leverage_requirement", 3.2),
        ("leverage_guidance", 0.5),
    ];
    expected
        .into_iter()
        .for_each(|(key, percent)| assert_close(ran.figure(&format!("/groups/0/{key}")), percent));
    let csv = scratch.read("output/publications/2023Q1/capital-requirements-2023Q1.csv");
    for line in [
        "2023Q1,70001,Testbanken AB,Total capital,With guidance,20.0000,1000.0",
        "2023Q1,70001,Testbanken AB,Total capital,\"Margin over guidance, pp\",2.0000,100.0",
        "2023Q1,70001,Testbanken AB,Leverage,\"Margin, pp\",1.8000,360.0",
        "2022Q4,70001,Testbanken AB,Total capital,Total requirement,17.5000,875.0",
    ] {
        assert!(csv.contains(line), "{line} is not in {csv}");
    }
}

#[test]
fn an_early_decision_and_one_without_rea_stay_in_kronor() {
    let scratch = filed(&sound_bank());
    decide(&scratch, "2020-12-28", &[]).succeeded();
    assert_close(publish(&scratch, ROW).figure("/groups/0/market_risk"), 1.6);
    decide(&scratch, "2020-12-29", &[]).succeeded();
    assert_close(publish(&scratch, ROW).figure("/groups/0/market_risk"), 2.0);

    let scratch = filed(&sound_bank().field("Riskvägt exponeringsbelopp", ""));
    assert!(decide(&scratch, "2022-12-31", &[]).stderr.contains("stays in kronor"));
    let ran = publish(&scratch, &ROW.replace(",1,", ",,2"));
    assert_close(ran.figure("/groups/0/total_requirement"), 8.0 + 1.6 + 7.5);
    assert_eq!(
        ran.findings("warning"),
        ["decision-in-kronor", "systemic-not-counted", "no-osii-buffer", "few-groups"]
    );
    publish(&scratch, &ROW.replace("1000,900", "800,900")).failed_with("institution 70001");
    publish(&scratch, &ROW.replace("20000", "20")).failed_with("leverage_exposure");
}

#[test]
fn a_decision_records_who_made_it_and_gets_a_sheet() {
    let scratch = filed(&sound_bank());
    decide(&scratch, "2023-09-30", &["--cet1-share", "50"]).failed_with("at least 56.25%");
    decide(&scratch, "2023-09-30", &["--cet1-share", "90", "--tier1-share", "80"])
        .failed_with("at least 90%");
    let stored = decide(&scratch, "2023-09-30", &["--by", "Handläggaren", "--guidance", "1"]).json();
    assert_eq!([&stored["made_by"], &stored["cet1_share"]], [&json!("Handläggaren"), &json!(56.25)]);
    let sheet = scratch.read("output/70001/decisions/0001.html");
    for words in
        ["<strong>2.00%", "Handläggaren", ">45.0<", "Guidance is 1%", "Se &lt;granskningen", "version 1 of"]
    {
        assert!(sheet.contains(words), "{words} is not in {sheet}");
    }
    assert!(scratch.read("output/index.html").contains("70001/decisions/0001.html"));
}

#[test]
fn the_earnings_test_counts_what_reprices_within_the_year() {
    let rows = format!(
        "Nominella belopp|{HEADINGS}\nTillgångar\nBolån|||1000||500\nSkulder\nIcke tidsbunden inlåning||||600\nEget kapital|100"
    );
    let scratch = Scratch::new();
    let ran = scratch
        .run(&cover("2022-12-31").field("Primärkapital", "100").sheet("SEK", &rows), &["--method", "2024"]);
    // 200 bp for what is left of the year after each bucket's midpoint.
    let up = 0.02 * (1000e6 * (1.0 - 4.5 / 12.0) - 600e6 * (1.0 - 9.0 / 12.0));
    assert_close(ran.figure("/market_risk/earnings_test/parallel_up"), up / 2.0);
    assert_close(ran.figure("/market_risk/earnings_test/loss"), up);
    assert_close(
        ran.figure("/market_risk/earnings_test/loss_with_deposits_at_once"),
        0.02 * (625e6 - 600e6 * 23.0 / 24.0),
    );
    assert!(
        scratch
            .read("output/70001/2022-12-31/summary.html")
            .contains("an outlier in the EU&#39;s test of net interest")
    );
    assert!(assess(&sound_bank()).json()["market_risk"]["earnings_test"].is_null());
}

#[test]
fn only_a_result_that_rests_on_an_unconfirmed_constant_says_so() {
    let readings = |book: Book, rate: &str| {
        let scratch = Scratch::new();
        scratch.write("market.csv", scratch.read("market.csv").replace("2022", "2023").replace(",2.0", rate));
        let result = scratch.run(&book.dated("2023-12-31"), &[]).json();
        assert_eq!(result["market_risk"]["method"], "2024");
        ["shock_table", "new_floor", "floor_level"].map(|key| result["readings"].get(key).is_some())
    };
    assert_eq!(readings(sound_bank(), ",2.0"), [false, false, false]);
    assert_eq!(readings(sound_bank().set("SEK!F7", "9000"), ",0.1"), [false, true, false]);
}

#[test]
fn a_shared_foundation_counts_by_the_banks_share() {
    let with = |rows: &str| {
        assess(&sound_bank().set(
            "Pensionsrisk!A2",
            &format!(
                "S|Förpliktelser|8000\nS|Pensionstillgångar|8500\nS|Riskkänsligt kapitalkrav|2500{rows}"
            ),
        ))
    };
    let shared = with("\nS|Andel av förpliktelserna|0.01");
    assert_close(shared.figure("/pension_risk/total"), 0.01 * (2500e6 - 500e6));
    assert_eq!(shared.all_findings("warning"), [""; 0]);
    assert_eq!(
        with("\nS|Andel av förpliktelserna|35").findings("error"),
        ["rate-out-of-range Pensionsrisk!C5"]
    );
}
