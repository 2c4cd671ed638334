//! Figures worked out by hand on flat curves, for what the reference workbooks do not cover.

use crate::support::book::*;
use crate::support::{Scratch, assert_close, assess};

fn flows(date: &str, rows: &str) -> Book {
    cover(date).sheet(DETAILED, &format!("{FLOW_HEADINGS}\n{rows}"))
}

/// The change in value of one krona at 2 % when the continuous rate rises by 200 basis points.
fn plus_200(years: f64) -> f64 {
    1.02_f64.powf(-years) * (-0.02 * years).exp_m1()
}

#[test]
fn own_credit_spread_leaves_out_derivatives() {
    let ran = assess(&flows("2014-12-31", "5|100||-100"));
    assert_eq!(ran.figure("/market_risk/gap"), 0.0);
    assert_eq!(ran.json()["market_risk"]["worst_scenario"], "parallel_up");
    assert_close(ran.figure("/total"), 1e8 * (1.02_f64.powi(-5) - 1.035_f64.powi(-5)));
    assert_close(ran.figure("/market_risk/by_method/2018"), 0.0);
}

#[test]
fn a_converted_sheet_keeps_its_own_curve_but_the_pool_takes_its_reporting_currencys() {
    let converted = |sheet: &str, to: &str| {
        let rows = format!("Rapporteringsvaluta|{to}\n{FLOW_HEADINGS}\n5|100");
        assess(&cover("2018-12-31").sheet(&format!("Detaljerade_Kassaflöden_{sheet}"), &rows))
            .figure("/total")
    };
    let on_euro_curve = 1e8 * (1.01_f64.powi(-5) - 1.026_f64.powi(-5));
    assert_close(converted("EUR", "SEK"), on_euro_curve);
    assert_close(converted("XXX", "EUR"), 10.0 * on_euro_curve);
}

#[test]
fn each_relief_is_reported_with_what_it_saved() {
    // A long loan keeps the same scenario the worst, with and without each relief.
    let book = later_bank()
        .set("SEK!K7", "200")
        .set("SEK!A3", "Varaktig inlåning|100")
        .field("Godkänd inlåningsmodell", "Ja");
    let ran = assess(
        &book
            .insert("SEK", 15, "varav kommersiella marginaler|||||4")
            .field("Exkludera kommersiella marginaler", "Ja"),
    );
    // 40 at 0.75 years and 60 at 1.5 have a mean of 1.2 years, and are halved to stay within 50.
    let deposits = 20e6 * plus_200(0.75 / 1.2) + 30e6 * plus_200(1.5 / 1.2);
    assert_close(ran.figure("/market_risk/reliefs/deposit_model/saved"), -deposits);
    assert_close(ran.figure("/market_risk/reliefs/exclude_margins/saved"), -4e6 * plus_200(1.5));
}

#[test]
fn a_var_replaces_its_own_risk_only_and_what_is_missing_is_absent() {
    let holdings = format!("{HOLDING_HEADINGS}\nA|Övriga||A1|AAA|EUR|10|||2\nB|Stater|CCC|||SEK|1|||3");
    let ran = assess(&later_bank().sheet("Kreditspreadrisk", &holdings).field("VaR kreditspreadrisk", "2"));
    assert_close(ran.figure("/market_risk/credit_spread"), 2e6);
    assert_close(ran.figure("/market_risk/reliefs/credit_spread_var/without"), 1e8 * 2.0 * 0.008 + 1e6);
    let result = ran.json();
    assert!(result["market_risk"].get("basis_risk").is_none());
    assert_eq!(result["market_risk"]["not_reported"], serde_json::json!(["basis_risk"]));
    assert_eq!(result["not_reported"], serde_json::json!(["concentration_risk", "pension_risk"]));
}

#[test]
fn the_outlier_test_counts_gains_at_half() {
    let euros = format!("Rapporteringsvaluta|EUR\n{FLOW_HEADINGS}\n5||5");
    let ran = assess(
        &flows("2021-12-31", "5|100")
            .sheet("Detaljerade_Kassaflöden_EUR", &euros)
            .field("Primärkapital", "40"),
    );
    let (loss, gain) = (-1e8 * plus_200(5.0), -5e7 * 1.01_f64.powi(-5) * (-0.1_f64).exp_m1());
    assert_close(ran.figure("/market_risk/gap"), loss - gain);
    assert_close(ran.figure("/market_risk/outlier_test/share_of_tier_one"), (loss - gain / 2.0) / 4e7);
    assert_eq!(ran.json()["market_risk"]["outlier_test"]["outlier"], true);
}

#[test]
fn a_portfolio_in_a_currency_with_no_sheet_gets_its_own_outcome() {
    let rows = format!("{PORTFOLIO_HEADINGS}\nP|EUR|100|0.01|1|1|121");
    let ran =
        assess(&later_bank().field("Förfallna exponeringar", "20").sheet("Förfallna_Exponeringar", &rows));
    // The yield is 10 %, so 121 less its margin is 100 grown for two years at 1 %.
    let expected = 10.0 * 102.01e6 / 1.01 * (-0.02_f64).exp_m1();
    assert_close(ran.figure("/market_risk/scenarios/plus_200/by_currency/EUR"), expected);
}

#[test]
fn a_rules_file_can_add_a_currency_and_is_listed_in_the_reports() {
    let scratch = Scratch::new();
    scratch.write("rules.toml", "[market_risk.shocks_bp]\nISK = [300, 400, 200]");
    let book = cover("2021-12-31").sheet("Detaljerade_Kassaflöden_ISK", &format!("{FLOW_HEADINGS}\n1|105"));
    let ran = scratch.run(&book, &["--rules", "rules.toml"]);
    assert_close(ran.figure("/market_risk/scenarios/parallel_up/total"), 1e8 * (-0.03_f64).exp_m1());
    assert!(
        scratch
            .read("output/70001/2021-12-31/summary.html")
            .contains("market_risk.shocks_bp.ISK = [300, 400, 200]")
    );
}

#[test]
fn the_flat_rate_is_the_memos_formula() {
    let rows =
        format!("{PENSION_HEADINGS}\nS|Förpliktelser IAS 19|40\nS|Pensionstillgångar|70\nS|Egna aktier|9");
    assert_close(
        assess(&cover("2021-12-31").sheet("Pensionsrisk", &rows)).figure("/total"),
        1.2 * 60e6 - 0.55 * 70e6,
    );
}

#[test]
fn a_red_light_is_said_in_words() {
    let scratch = Scratch::new();
    let book = cover("2018-12-31").sheet("Trafikljus", "Post|Belopp\nKapitalbuffert|30\nFastigheter|100");
    let ran =
        scratch.run(&book.sheet("Pensionskassaflöden", "Tid (år)|Tillgångar|Förpliktelser\n5|10|10"), &[]);
    assert_close(ran.figure("/traffic_light/ratio"), 30.0 / 35.0);
    assert!(ran.json().get("total").is_none() && ran.json()["traffic_light"]["red"] == true);
    assert!(scratch.read("output/70001/2018-12-31/summary.html").contains("<strong>Red</strong>"));
}

#[test]
fn many_times_are_shown_summed_but_discounted_exactly() {
    let times = || (1..=6000).map(|day| f64::from(day) / 365.0);
    let (scratch, rows) =
        (Scratch::new(), times().map(|years| format!("{years}|1")).collect::<Vec<_>>().join("\n"));
    let ran = scratch.run(&flows("2021-12-31", &rows), &[]);
    assert_close(
        ran.figure("/market_risk/scenarios/plus_200/total"),
        1e6 * times().map(plus_200).sum::<f64>(),
    );
    assert_eq!(scratch.read("output/70001/2021-12-31/positions.csv").lines().count(), 6001);
    assert!(std::fs::metadata(scratch.path("output/70001/2021-12-31/results.xlsx")).unwrap().len() < 200_000);
}
