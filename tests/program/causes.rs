//! Why the add-on has moved since the previous reporting date.

use pelare2::{Assessor, Language};
use proptest::prelude::*;
use serde_json::Value;

use crate::support::book::{HEADINGS, sound_bank};
use crate::support::{Book, Scratch, assert_close, bank, flat_market, seeded};

const CAUSES: [&str; 3] = ["rules", "market", "positions"];

fn causes(result: &Value, risk: &str) -> [f64; 3] {
    CAUSES.map(|cause| result["change"][risk][cause].as_f64().unwrap_or_else(|| panic!("{result}")))
}

/// The flat market, with these rates for kronor and this price of the euro at the end of 2022.
fn market_with(rate: f64, euro: f64) -> String {
    let moved = |line: &str| match line.split(',').take(2).collect::<Vec<_>>()[..] {
        ["2022-12-31", "SEK"] => line.replace("2.0", &rate.to_string()),
        ["2022-12-31", "EUR"] => line.replace("EUR,10", &format!("EUR,{euro}")),
        _ => line.to_owned(),
    };
    flat_market().lines().map(|line| moved(line) + "\n").collect()
}

fn euros(amount: u32, field: &str) -> String {
    format!("{field}\n\nNominella belopp|{HEADINGS}\nTillgångar\nBolån||||||{amount}")
}

#[test]
fn each_cause_alone_is_the_whole_change() {
    let change = |then: Book, now: Book, market: String| {
        let scratch = Scratch::new();
        scratch.write("market.csv", market);
        let before = scratch.run(&then, &[]).figure("/market_risk/total");
        let result = scratch.run(&now, &[]).json();
        let whole = result["market_risk"]["total"].as_f64().unwrap() - before;
        causes(&result, "market_risk").map(|cause| (1e6 * cause / whole).round() / 1e6)
    };
    let (then, now) = (bank().dated("2021-12-31"), bank().dated("2022-12-31"));
    assert_eq!(change(bank().dated("2018-12-31"), then.clone(), flat_market()), [1.0, 0.0, 0.0]);
    assert_eq!(change(then.clone(), now.clone(), market_with(4.0, 10.0)), [0.0, 1.0, 0.0]);
    assert_eq!(change(then.clone(), now.clone().set("SEK!F6", "700"), flat_market()), [0.0, 0.0, 1.0]);
    // Ten million euros, reported in kronor at each date's rate.
    let in_kronor = |book: Book, amount| book.sheet("EUR", &euros(amount, "Rapporteringsvaluta|SEK"));
    assert_eq!(change(in_kronor(then, 100), in_kronor(now, 120), market_with(2.0, 12.0)), [0.0, 1.0, 0.0]);
}

#[test]
fn the_summary_names_the_cause_the_row_and_its_cells() {
    let scratch = Scratch::new();
    scratch.run(&sound_bank().dated("2021-12-31").without("Pensionsrisk"), &[]).succeeded();
    let result = scratch.run(&sound_bank().set("SEK!C3", "3000").set("SEK!G3", "2000"), &[]).json();
    assert_eq!(
        causes(&result, "pension_risk"),
        [0.0, 0.0, result["pension_risk"]["total"].as_f64().unwrap()]
    );
    let page = scratch.read("output/70001/2022-12-31/summary.html");
    assert!(
        page.contains("The largest cause is changed positions, up by") && page.contains("“Mortgages” in SEK")
    );
    assert!(page.contains("SEK!G3, G16"));
    assert_eq!(page.matches("unconfirmed constants").count(), 1);
}

#[test]
fn the_summary_blames_a_row_only_for_gap_risk_and_names_a_cell_that_was_emptied() {
    let page = |now: Book| {
        let scratch = Scratch::new();
        scratch.run(&sound_bank().dated("2021-12-31").set("SEK!C3", "3990"), &[]).succeeded();
        scratch.run(&now, &[]).succeeded();
        scratch.read("output/70001/2022-12-31/summary.html")
    };
    let with_var = page(sound_bank().field("VaR basisrisk", "40"));
    assert!(with_var.contains("in basis risk.") && !with_var.contains("moved it most"), "{with_var}");
    assert!(page(sound_bank().set("SEK!G3", "")).contains("SEK!G16 (last time SEK!G3, G16)"));
}

#[test]
fn what_todays_rules_cannot_assess_stands_under_rules() {
    let scratch = Scratch::new();
    // The methods from 2020 have no shocks for the Icelandic króna.
    let before = scratch.run(&bank().dated("2018-12-31").sheet("ISK", &euros(10, "")), &[]).figure("/total");
    let result = scratch.run(&bank().dated("2021-12-31"), &[]).json();
    assert_eq!(causes(&result, "market_risk"), [result["total"].as_f64().unwrap() - before, 0.0, 0.0]);
    assert!(scratch.read("output/70001/2021-12-31/summary.html").contains("cannot be assessed under today"));
}

#[test]
fn without_the_earlier_rates_there_is_only_a_note() {
    let scratch = Scratch::new();
    scratch.write("then.xlsx", bank().dated("2021-06-30").bytes());
    scratch.write("now.xlsx", bank().dated("2021-12-31").bytes());
    let ran = scratch.pelare2(["check", "now.xlsx", "--previous", "then.xlsx", "--json"]);
    assert!(ran.json()["change"].is_null() && ran.findings("note").contains(&"change-not-split".to_owned()));
}

#[test]
fn a_medium_bank_with_detailed_sheets_sees_the_gap_at_exact_dates() {
    let scratch = Scratch::new();
    let large = crate::support::book::large_bank();
    let exact = scratch.run(&large, &[]).figure("/market_risk/gap");
    assert_close(
        scratch
            .run(&large.field("Storleksklass", "Medelstor"), &[])
            .figure("/market_risk/gap_at_exact_dates"),
        exact,
    );
}

#[test]
fn an_override_that_does_nothing_is_told_and_a_scenario_is_named_after_its_size() {
    let scratch = Scratch::new();
    scratch.write("rules.toml", "[market_risk]\nstress_bp = 300\n[market_risk.gap]\nuniform_shock_bp = 300");
    for (book, idle) in [(bank(), "uniform_shock_bp"), (bank().dated("2021-12-31"), "stress_bp")] {
        let ran = scratch.run(&book, &["--rules", "rules.toml"]);
        assert_eq!(ran.findings("warning"), ["idle-override"]);
        assert!(ran.stdout.contains(&format!("{idle}, which belongs")));
    }
    let page = scratch.read("output/70001/2021-12-31/summary.html");
    assert!(page.contains("+300 bp") && !page.contains("+200 bp"));
}

#[test]
fn a_long_loan_on_only_one_of_two_sheets_is_found_without_market_data() {
    let scratch = Scratch::new();
    scratch.write("own/bank.xlsx", crate::support::book::large_bank().set("SEK!L7", "10").bytes());
    let warnings = scratch.pelare2(["check", "own/bank.xlsx", "--json"]).findings("warning");
    assert!(warnings.iter().any(|warning| warning.starts_with("detailed-value-differs")), "{warnings:?}");
}

fn random_bank(date: &str, [short, long, funding, foreign]: [u32; 4]) -> Book {
    let book =
        bank().dated(date).set("SEK!C6", &format!("{short}|||{long}")).set("SEK!J9", &funding.to_string());
    let book = if foreign % 3 == 0 { book } else { book.sheet("EUR", &euros(foreign, "")) };
    if long % 2 == 0 {
        book
    } else {
        book.sheet("Branschkoncentration", &format!("Bransch|Exponering\nHandel|{long}\nTransport|{short}"))
            .field("Kapitalkrav för kreditrisk", "50")
            .field("Kreditriskmetod", "Schablon")
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_causes_add_up_to_the_change(
        then in prop::array::uniform4(1..900_u32),
        now in prop::array::uniform4(1..900_u32),
        rate in -0.5..6.0,
        euro in 8.0..13.0,
    ) {
        let scratch = Scratch::new();
        scratch.write("market.csv", market_with(rate, euro).replace("2018-12-31", "2021-09-30"));
        scratch.write("then.xlsx", random_bank("2021-09-30", then).bytes());
        scratch.write("now.xlsx", random_bank("2022-12-31", now).bytes());
        let assessor = Assessor::new().with_market(scratch.path("market.csv")).unwrap();
        let methods = [pelare2::Method::Of2014, pelare2::Method::Of2020];
        let earlier = assessor.clone().with_method(methods[then[0] as usize % 2]).assess(scratch.path("then.xlsx"));
        let mut assessment = assessor.assess(scratch.path("now.xlsx"));
        assessment.compare_with(&earlier);

        let [before, after] = [&earlier, &assessment].map(|it| serde_json::from_str::<Value>(&it.to_json(Language::English)).unwrap());
        assert_close(causes(&after, "total").iter().sum::<f64>() + earlier.total().unwrap(), assessment.total().unwrap());
        for risk in ["market_risk", "concentration_risk"].into_iter().filter(|risk| !after["change"][risk].is_null()) {
            let amount = |result: &Value| result[risk]["total"].as_f64().unwrap_or(0.0);
            prop_assert!((causes(&after, risk).iter().sum::<f64>() + amount(&before) - amount(&after)).abs() < 1.0);
        }
    }
}
