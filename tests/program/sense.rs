//! Each slip in a sound bank gives exactly its own warning, at its cell.

use crate::support::book::*;
use crate::support::{Ran, Scratch, assert_close, assess, flat_market, sample};

/// `expected` is every warning, and the first of them must hold `words`.
#[track_caller]
fn assert_warns(ran: Ran, expected: &str, words: &str) {
    let ran = ran.succeeded();
    assert_eq!(ran.all_findings("warning").join(", "), expected, "{ran:?}");
    assert!(ran.json()["findings"][0]["message"].as_str().unwrap().contains(words), "{ran:?}");
}

#[track_caller]
fn warns(book: Book, expected: &str, words: &str) {
    assert_warns(assess(&book), expected, words);
}

fn typing(address: &str, typed: &str) -> Book {
    sound_bank().set(address, typed)
}

/// With a tenth of its amounts in euros, or in another currency at the same rate.
fn with_sheet(currency: &str, assets: &str, liabilities: &str) -> Book {
    let rows = format!(
        "Nominella belopp|{HEADINGS}\nTillgångar\nBolån|{assets}\nSkulder\nTidsbunden inlåning|{liabilities}\n\nKupongbetalningar|{HEADINGS}\nTillgångar\nBolån|2\nSkulder\nTidsbunden inlåning|1"
    );
    sound_bank().sheet(currency, &rows)
}

#[test]
fn sound_banks_get_no_warning_and_are_told_what_they_were_checked_against() {
    assert_eq!(assess(&with_sheet("EUR", "100", "100")).all_findings("warning"), [""; 0]);
    let scratch = Scratch::new();
    scratch.run(&sound_bank(), &[]).succeeded();
    let page = scratch.read("output/70001/2022-12-31/summary.html");
    assert!(
        page.contains("Checked against: its own sheets, total assets, risk exposure amount, market data.")
    );
    assert!(page.contains("Not checked against: a previous reporting date.") && !page.contains("In doubt"));
    assert!(page.contains("Reconciliation") && page.contains("75% to 133%"));
}

#[test]
fn the_samples_have_one_warning_and_it_is_explained() {
    let ran = Scratch::new().pelare2(["run", &sample(""), "--json"]).succeeded();
    let results = ran.stdout.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let findings = results.flat_map(|result| result["findings"].as_array().unwrap().clone());
    let warnings: Vec<_> = findings.filter(|finding| finding["severity"] == "warning").collect();
    assert!(warnings.len() == 1 && warnings[0]["explanation"].is_string(), "{warnings:?}");
}

#[test]
fn the_currency_sheets() {
    warns(
        typing("SEK!C7", "2e6|||2e6|1e6"),
        "unlikely-balance SEK!F7",
        "this row, Debt securities issued, were 1,000 times",
    );
    warns(
        typing("SEK!C3", "40000"),
        "unlikely-balance SEK!C3, assets-implausible Uppgifter!B6",
        "this amount were 10 times",
    );
    warns(
        with_sheet("EUR", "450", "450").field("Balansomslutning", "10450"),
        "unlikely-assets EUR!B3",
        "typed in kronor",
    );
    warns(with_sheet("XXX", "400", "600"), "unlikely-pool XXX!B5", "6% of total assets");
    warns(typing("SEK!C4", "-1000|||-1000"), "unlikely-sign SEK!F4", "SEK −2,000.0 million");
    warns(typing("SEK!G12", "800"), "unlikely-legs SEK!G12", "received are SEK 1,600.0 million");
    warns(sound_bank().insert("SEK", 13, "FX-swappar|500"), "unlikely-legs SEK!B13", "FX");
    warns(typing("SEK!C21", "1e4||6e4|6e4|2e4"), "unlikely-coupons SEK!F21", "more than any interest rate");
    warns(typing("SEK!C21", "||||"), "unlikely-coupons SEK!F7", "next to no interest");
    warns(typing("SEK!G16", "1030"), "unlikely-coupons SEK!G16", "is the repayment included?");
    warns(typing("SEK!C4", "|||"), "unlikely-coupons SEK!F17", "typed on another row?");
    // The liabilities agree with total assets, so one of the assets is pointed at.
    warns(typing("SEK!C3", "||1001"), "unlikely-balance SEK!E3", "167% of assets");
    warns(typing("SEK!E19", "3000"), "unlikely-margins SEK!E19", "SEK 350.0 million");
    warns(typing("SEK!E3", "|||1000|1000|1000"), "unlikely-timing SEK!J3", "too far to the right");
}

/// A large bank with deposits of 200 in the first bucket, 40 in the fourth and 60 in the fifth, and margins of 4.
fn with_reliefs(modelled_and_margins: [&str; 3]) -> Book {
    let [at_once, in_a_year, in_two_years] = modelled_and_margins;
    let flows = format!(
        "{FLOW_HEADINGS}|Skulder med modellerad duration|varav kommersiella marginaler
        0.01||||{at_once}\n0.2|303\n0.4|50|402\n0.9|12|1||{in_a_year}\n1.9|612|1||{in_two_years}\n2.9||101\n4.9|20"
    );
    bank()
        .dated("2022-12-31")
        .set("SEK!A3", "Varaktig inlåning|100")
        .insert("SEK", 15, "varav kommersiella marginaler|||||4")
        .field("Storleksklass", "Stor")
        .field("Godkänd inlåningsmodell", "Ja")
        .field("Exkludera kommersiella marginaler", "Ja")
        .sheet(DETAILED, &flows)
}

#[test]
fn deposits_and_margins_must_agree_between_the_two_sheets() {
    let differences = |columns| {
        let ran = assess(&with_reliefs(columns)).succeeded();
        let findings = ran.json()["findings"].as_array().unwrap().clone();
        let found = findings.iter().filter(|finding| finding["code"] == "unlikely-relief");
        found.map(|finding| finding["message"].to_string()).collect::<String>()
    };
    assert_eq!(differences(["200", "40", "60|4"]), "");
    // The bucket sheet's model counts, so the column may be left empty.
    assert_eq!(differences(["", "", "|4"]), "");
    assert!(differences(["300", "", "|4"]).contains("Non-maturity deposits"));
    assert!(differences(["200", "40", "60|64"]).contains("margins”"));
}

#[test]
fn the_cover() {
    let field = |label, value| sound_bank().field(label, value);
    warns(field("Primärkapital", "700000"), "unlikely-cover Uppgifter!B8", "1,000 times smaller");
    warns(field("Riskvägt exponeringsbelopp", "4"), "unlikely-cover Uppgifter!B7", "1,000 times larger");
    warns(
        field("Kapitalkrav för kreditrisk", "3250"),
        "unlikely-requirement Uppgifter!B10",
        "8% of the risk exposure",
    );
    warns(field("Enhet", "tkr"), "unlikely-size-class Uppgifter!B5", "SEK 10.0 million");
    warns(field("VaR kreditspreadrisk", "0.01"), "unlikely-var Uppgifter!B12", "1,000 times larger");
    warns(field("VaR basisrisk", "500"), "unlikely-add-on Uppgifter!B7", "14-14414");
}

#[test]
fn one_slip_is_one_warning_with_its_consequences_after_it() {
    let book = sound_bank().field("Balansomslutning", "10");
    warns(
        book,
        "unlikely-assets Uppgifter!B6, assets-implausible Uppgifter!B6",
        "It may also explain this: risk exposure amount: 40,000%",
    );
}

#[test]
fn the_lists() {
    warns(
        typing("Kreditspreadrisk!G2", "6"),
        "unlikely-holdings Kreditspreadrisk!G3",
        "41% of debt securities",
    );
    warns(
        typing("Kreditspreadrisk!C2", "\n"),
        "unlikely-rating Kreditspreadrisk!C2",
        "The same goes for Kreditspreadrisk!C3",
    );
    for meant in ["NR", "Ej betygsatt", "Unrated"] {
        assert!(!assess(&typing("Kreditspreadrisk!C2", meant)).stdout.contains("unlikely-rating"));
    }
    warns(typing("Kreditspreadrisk!I2", "60"), "unlikely-term Kreditspreadrisk!I2", "months");
    warns(
        typing("Basisriskenkät!A2", "EURIBOR 6M"),
        "unlikely-reference-rate Basisriskenkät!A2",
        "table for EUR",
    );
    warns(typing("Basisriskenkät!B2", "3e5"), "unlikely-size Basisriskenkät!A2", "at most 300%");
    warns(typing("Branschkoncentration!B2", "700"), "unlikely-breakdown Branschkoncentration!B3", "34%");
    warns(typing("Namnkoncentration!C2", "2500"), "unlikely-names Namnkoncentration!C2", "Tier 1");
    warns(typing("Namnkoncentration!A31", "||"), "unlikely-few-names Namnkoncentration", "Names listed: 29");
    warns(typing("Riskviktsgolv!B2", "0.2"), "unlikely-mortgages Riskviktsgolv!A2", "14.57%");
}

#[test]
fn pensions() {
    warns(typing("Pensionsrisk!C3", "5"), "unlikely-funding Pensionsrisk!B3", "(S)");
    warns(
        typing("Pensionsrisk!A4", "S|Fastigheter|50"),
        "unlikely-pension-total Pensionsrisk!B3",
        "Both count",
    );
    let calculated = |duration, payment| {
        typing("Pensionsrisk!A3", &format!("S|Räntebärande tillgångar|50|SOBL|{duration}\nS|Dödlighetsrisk|2\nS|Långsiktig terminsränta|0.04"))
            .sheet("Pensionskassaflöden", &format!("Stiftelse|Tid (år)|Tillgångar|Förpliktelser\nS|5|55|{payment}"))
    };
    warns(calculated(60, 44), "unlikely-duration Pensionsrisk!E3", "months");
    // 22 / 1.02⁵ is 19.9, against obligations of 40.
    warns(
        calculated(5, 22),
        "unlikely-pension-flows Pensionskassaflöden!B2",
        "SEK 19.9 million, which is 50%",
    );
}

#[test]
fn market_data_is_checked_for_the_currencies_that_are_used() {
    let with_row = |old: &str, new: &str, book: &Book| {
        let scratch = Scratch::new();
        scratch.write(
            "market.csv",
            flat_market().replace(&format!("2022-12-31,{old}"), &format!("2022-12-31,{new}")),
        );
        scratch.run(book, &[])
    };
    let euros = with_sheet("EUR", "100", "100");
    assert_warns(
        with_row("EUR,10,1.0,1.0,1.0", "EUR,10,1.0,1.0,0.1", &euros),
        "unlikely-quote",
        "3-year rate for EUR",
    );
    assert_warns(with_row("SEK,1,2.0", "SEK,1,0.2", &euros), "unlikely-quote", "1-year rate for SEK");
    assert_warns(with_row("EUR,10,", "EUR,0.1,", &euros), "unlikely-exchange-rate", "one EUR");
    let curve = |rate| format!("EUR,10,{}", [rate; 13].join(","));
    assert_warns(with_row(&curve("1.0"), &curve("10"), &euros), "unlikely-curve", "10% on 2022-12-31");
    assert_eq!(with_row("EUR,10,", "EUR,0.1,", &sound_bank()).all_findings("warning"), [""; 0]);
}

#[test]
fn a_floor_that_hides_a_loss_is_shown_in_the_headline() {
    let scratch = Scratch::new();
    scratch.write("market.csv", flat_market().replace("2.0", "-0.5"));
    let debt = format!("Nominella belopp|{HEADINGS}\nSkulder\nEmitterade värdepapper|||||1000");
    let ran = scratch.run(&cover("2018-12-31").field("Storleksklass", "Medelstor").sheet("SEK", &debt), &[]);
    assert!(
        ran.all_findings("warning").contains(&"unlikely-floor".to_owned()) && ran.figure("/total") == 0.0
    );
    // Flat par rates of −0.5 and −2.1 %, and the mean of the factors at one and two years.
    let factor = |rate: f64| (1.0 / (1.0 + rate) + 1.0 / (1.0 + rate).powi(2)) / 2.0;
    assert_close(ran.figure("/market_risk/gap_without_floor"), 1e9 * (factor(-0.021) - factor(-0.005)));
    assert!(
        scratch.read("output/70001/2018-12-31/summary.html").contains("would be SEK 24.9 million without it")
    );
}

#[test]
fn an_explanation_stands_beside_its_warning_and_in_the_decision() {
    let scratch = Scratch::new();
    let answers =
        "Varningens kod|Förklaring\n[Unlikely-Term]|En <b>evig</b> obligation\nunlikely-trem|Felstavad";
    let ran = scratch.run(&typing("Kreditspreadrisk!I2", "60").sheet("Förklaringar", answers), &[]);
    assert_eq!(ran.json()["findings"][0]["explanation"], "En <b>evig</b> obligation");
    assert!(ran.findings("note").contains(&"unmatched-explanation Förklaringar!A3".to_owned()));
    let page = scratch.read("output/70001/2022-12-31/summary.html");
    assert!(page.contains("En &lt;b&gt;evig") && page.contains("of which the bank explains 1"));
    assert!(
        scratch.read("output/index.html").contains("In doubt. Warnings: 1, of which the bank explains 1")
    );

    let decided = scratch.pelare2(["decide", "70001", "2022-12-31", "--json"]).succeeded();
    assert!(decided.stderr.contains("Kreditspreadrisk!I2") && decided.stderr.contains("evig"));
    let stored = &scratch.json("output/70001/decisions/0001.json")["warnings"][0];
    assert_eq!(
        (&stored["code"], &stored["explanation"]),
        (&"unlikely-term".into(), &"En <b>evig</b> obligation".into())
    );
}

#[test]
fn a_sheet_of_the_banks_own_notes_under_that_name_is_only_noted() {
    let ran = assess(&sound_bank().sheet("Förklaringar", "Not|1|2|3\nBolån|4|5|6")).succeeded();
    assert!(ran.findings("note").contains(&"sheet-not-read Förklaringar".to_owned()));
}

#[test]
fn a_note_for_several_currencies_is_one() {
    let book = later_bank().field("Godkänd inlåningsmodell", "Ja").set("SEK!A3", "Varaktig inlåning|100");
    let ran = assess(&book.copy("SEK", "EUR").set("EUR!B1", "EUR\n10"));
    assert_eq!(ran.stdout.matches("deposit-volume-capped").count(), 1);
    assert!(ran.stdout.contains("deposits in SEK, EUR were scaled down"));
}

#[test]
fn a_negative_net_asset_counts_as_zero() {
    let with = |amount| {
        let rows = format!(
            "S|Förpliktelser|100|SEK real|15\nS|Dödlighetsrisk|5\nS|Avdragen nettotillgång IAS 19|{amount}"
        );
        assess(&bank().sheet("Pensionsrisk", &format!("{PENSION_HEADINGS}\n{rows}")))
    };
    assert_eq!(with(-30).figure("/pension_risk/total"), with(0).figure("/pension_risk/total"));
    assert!(with(-30).findings("note").contains(&"net-asset-below-zero Pensionsrisk!B4".to_owned()));
}

#[test]
fn a_guarantor_counts_only_if_it_lowers_the_spread() {
    let loss = |ratings: &str| {
        let book = later_bank().sheet(
            "Kreditspreadrisk",
            &format!("{HOLDING_HEADINGS}\nA|Kommuner och regioner|{ratings}|SEK|100|||1"),
        );
        assess(&book).figure("/market_risk/credit_spread")
    };
    assert_eq!(loss("NR||CCC"), loss("NR||").min(loss("CCC||")));
    assert!(loss("NR||") < loss("CCC||"));
    assert_eq!(loss("BB||AA"), loss("AA||"));
}

#[test]
fn a_detailed_sheet_is_held_to_its_buckets_as_a_bank_would_fill_them_in() {
    let at = |cell: &str| format!("{DETAILED}!{cell}");
    let flags = |book: &Book| Scratch::new().run(book, &[]).stdout.matches("\"detailed-").count();
    // Two days after two years is still "1-2 år" to a bank that counts months; five days is not.
    assert_eq!(flags(&large_bank().set(&at("A5"), "2.005")), 0);
    assert_eq!(flags(&large_bank().set(&at("A5"), "2.015")), 1);
    assert_eq!(flags(&large_bank().set(&at("A8"), "1.2|||5000\n1.7|||-5000")), 0);

    let in_kronor = format!("{FLOW_HEADINGS}\n0.2|3030\n0.4|500|4020\n1|120|10\n2|6120|10\n3||1010\n5|200");
    let book = large_bank()
        .copy("SEK", "EUR")
        .set("EUR!B1", "EUR\n10")
        .sheet("Detaljerade_Kassaflöden_EUR", &in_kronor);
    assert!(assess(&book).stdout.contains("differ by about the exchange rate, 10"));
}
