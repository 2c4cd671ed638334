//! Each kind of fault gives exactly its own finding, at its cell, in both languages.

use crate::support::book::*;
use crate::support::{Scratch, assess, in_project};

/// `expected` is every finding of that severity, separated by `, `.
#[track_caller]
fn gives(severity: &str, book: Book, expected: &str) {
    let ran = assess(&book);
    assert_eq!(ran.status, Some(i32::from(severity == "error")), "{ran:?}");
    match severity {
        "note" => {
            assert!(ran.findings("note").iter().any(|note| note == expected), "{:?}", ran.findings("note"))
        }
        _ => assert_eq!(ran.findings(severity).join(", "), expected),
    }
    assert!(severity != "error" || ran.json().get("total").is_none());
}

#[track_caller]
fn error(book: Book, expected: &str) {
    gives("error", book, expected);
}

#[track_caller]
fn warning(book: Book, expected: &str) {
    gives("warning", book, expected);
}

#[track_caller]
fn note(book: Book, expected: &str) {
    gives("note", book, expected);
}

fn holding(row: &str) -> Book {
    later_bank().sheet("Kreditspreadrisk", &format!("{HOLDING_HEADINGS}\n{row}"))
}

fn survey(rows: &str) -> Book {
    later_bank().sheet("Basisriskenkät", &format!("SEK|0-12 mån|1-2 år|>2 år\n{rows}"))
}

fn portfolio(rows: &str) -> Book {
    later_bank()
        .field("Förfallna exponeringar", "30")
        .sheet("Förfallna_Exponeringar", &format!("{PORTFOLIO_HEADINGS}\n{rows}"))
}

fn pension(book: Book, rows: &str) -> Book {
    book.sheet("Pensionsrisk", &format!("{PENSION_HEADINGS}\n{rows}"))
}

fn with_pension_flows(book: Book, foundation: &str) -> Book {
    book.sheet(
        "Pensionskassaflöden",
        &format!("Stiftelse|Tid (år)|Tillgångar|Förpliktelser\n{foundation}|5|10|20"),
    )
}

fn names(method: &str, rows: &str) -> Book {
    let book = bank()
        .field("Kreditriskmetod", method)
        .field("Kapitalkrav för kreditrisk", "40")
        .field("Total kreditexponering", "900");
    book.sheet(
        "Namnkoncentration",
        &format!("Motpart|Exponeringsklass|Exponering|LGD|Förväntad förlust|Oförväntad förlust\n{rows}"),
    )
}

#[test]
fn clean_workbooks_get_no_warning() {
    for book in [bank(), large_bank(), later_bank()] {
        warning(book, "");
    }
}

#[test]
fn what_stands_where_an_amount_belongs() {
    let cases = [
        ("=1/0→#DIV/0!", "error-value"),
        ("se bilaga", "not-a-number"),
        ("ca 600", "not-a-number"),
        ("'NaN", "not-a-number"),
        ("'5 %", "not-a-number"),
        ("TRUE", "not-a-number"),
        ("@2015-03-01", "date-for-number"),
        ("=300+300", "uncalculated-formula"),
        ("'1,234", "ambiguous-number"),
        ("'12.500", "ambiguous-number"),
        ("1e300", "out-of-range"),
    ];
    for (typed, code) in cases {
        error(bank().set("SEK!F6", typed), &format!("{code} SEK!F6"));
        error(large_bank().set(&format!("{DETAILED}!B5"), typed), &format!("{code} {DETAILED}!B5"));
    }
    error(
        bank().set("SEK!F6", "'1,234").set("SEK!C6", "'300,5").set("SEK!D7", "'50.5"),
        "ambiguous-number SEK!F6",
    );
}

#[test]
fn fields() {
    error(bank().field("Rapportdatum", "igår"), "not-a-date Uppgifter!B3");
    error(bank().field("Rapportdatum", "2014"), "not-a-date Uppgifter!B3");
    error(bank().field("Rapportdatum", "03/04/2014"), "ambiguous-date Uppgifter!B3");
    error(bank().field("Rapportdatum", ""), "no-reporting-date Uppgifter!B3");
    error(bank().field("Enhet", "Miljarder"), "unknown-value Uppgifter!B4");
    error(bank().field("Balansomslutning", "-5"), "negative-amount Uppgifter!B6");
    error(bank().set("SEK!A3", "Rapportdatum|@2015-12-31"), "conflicting-values SEK!B3");
    error(bank().set("SEK!A3", "Enhet|tkr"), "conflicting-values SEK!B3");
    error(
        holding("A|Stater|AAA|||SEK|10|||2").insert("Kreditspreadrisk", 1, "Enhet|tkr"),
        "conflicting-values Kreditspreadrisk!B1",
    );
    error(bank().set("SEK!B1", "EUR"), "currency-mismatch SEK!B1");
    error(bank().set("SEK!A3", "Rapporteringsvaluta|euro"), "unknown-currency SEK!B3");
    error(bank().set("SEK!A3", "Varaktig inlåning|301"), "exceeds-whole SEK!B3");
    error(bank().set("SEK!A18", "Varaktig inlåning|100"), "misplaced-field SEK!A18");
    error(bank().field("Varaktig inlåning", "100"), "misplaced-field Uppgifter!A7");
    warning(bank().field("Enhet", ""), "no-unit Uppgifter!B4");
    warning(bank().field("Godkänd inlåningsmodel", "Ja"), "misspelt-field Uppgifter!A7");
    warning(bank().set("SEK!B2", "1.01"), "conversion-factor-differs SEK!B2");
    note(bank().field("Kontaktperson", "Ekonomiavdelningen"), "unknown-field Uppgifter!A7");
    note(bank().field("Storleksklass", ""), "basis-assumed Uppgifter!B5");
    let undated =
        Scratch::new().run(&bank().field("Rapportdatum", ""), &["--date", "2014-12-31"]).succeeded();
    assert_eq!(undated.findings("note")[0], "date-from-command Uppgifter!B3");
}

#[test]
fn a_broken_heading_is_one_finding() {
    error(bank().set("SEK!C4", "@2015-01-03"), "not-a-bucket SEK!C4");
    error(bank().set("SEK!B4", "Kort"), "not-a-bucket SEK!B4");
    error(bank().set("SEK!F4", ""), "not-a-bucket SEK!F4");
    error(bank().set("SEK!K4", "7-10"), "not-a-bucket SEK!K4");
    error(bank().set("SEK!P6", "17"), "not-a-bucket SEK!P4");
    error(bank().set("SEK!B4", "1-2 veckor"), "first-bucket SEK!B4");
    error(bank().set("SEK!G4", "1-3 år"), "bucket-order SEK!G4");
    error(bank().set("SEK!A4", "Belopp"), "no-table SEK!A4");
    error(bank().set("SEK!A12", "Kuponger"), "no-table SEK!A12");
    error(bank().set("SEK!A4", &"|".repeat(13)), "no-table SEK!C6");
    error(bank().set("SEK!A18", "Kupongbetalningar|1|2"), "not-a-bucket SEK!B18");
    error(bank().set("SEK!A12", "Nominella belopp"), "duplicate-table SEK!A12");
    error(large_bank().set(&format!("{DETAILED}!B1"), "Tillgång"), &format!("unknown-column {DETAILED}!B1"));
    error(
        large_bank().set(&format!("{DETAILED}!D1"), "Tillgångar"),
        &format!("duplicate-column {DETAILED}!D1"),
    );
    error(large_bank().set(&format!("{DETAILED}!A1"), "Löptid"), &format!("unknown-column {DETAILED}!A1"));
    warning(bank().set("SEK!L4", "10-20 år||>20 år"), "coarse-bucket SEK!L4");
}

#[test]
fn rows() {
    error(bank().set("SEK!A7", ""), "no-row-label SEK!D7");
    error(bank().set("SEK!A13", ""), "no-section SEK!A14");
    error(bank().set("SEK!A15", ""), "wrong-section SEK!A16");
    error(bank().set("SEK!A10", "Sparkonton"), "unknown-liability SEK!A10");
    error(bank().insert("SEK", 10, "Notes issued|||5"), "unknown-liability SEK!A10");
    warning(bank().insert("SEK", 10, "Checkar|5"), "unknown-row SEK!A10");
    warning(bank().set("SEK!A7", "Leasing"), "unknown-row SEK!A7");
    warning(
        bank().insert("SEK", 8, "Summa tillgångar||300|51||601"),
        "wrong-total SEK!D8, wrong-total SEK!F8",
    );
    warning(bank().insert("SEK", 11, "Netto|-200|300|-350|-40|660"), "wrong-total SEK!F11");
    warning(bank().set("SEK!O4", "Totalt").set("SEK!O6", "800"), "wrong-total SEK!O6");
    warning(large_bank().set(&format!("{DETAILED}!A9"), "Summa|900"), &format!("wrong-total {DETAILED}!B9"));
    warning(bank().set("SEK!D16", "-2|-1|-1|-1"), "mixed-signs SEK!D16");
    let negated =
        bank().set("SEK!D9", "-400|||-100").set("SEK!B10", "-200|||-40|-60").set("SEK!D16", "-2|-1|-1|-1");
    warning(negated, "negative-liabilities SEK!D9");
}

#[test]
fn sheets() {
    error(cover("2014-12-31"), "no-amounts");
    error(
        cover("2014-12-31").sheet("Optionsenkät", "Optionstyp|Exponering finns\nInbäddade|Nej"),
        "no-amounts",
    );
    error(bank().copy("SEK", "SEK (2)"), "duplicate-sheet SEK (2)");
    error(bank().copy("SEK", "Euro"), "sheet-misnamed Euro");
    error(large_bank().copy(DETAILED, "Flöden EUR"), "sheet-misnamed Flöden EUR");
    error(bank().copy("SEK", "JPY").set("JPY!B1", "JPY").set("JPY!B2", ""), "no-market-data JPY");
    error(later_bank().copy("SEK", "ISK").set("ISK!B1", "ISK"), "no-shock-sizes ISK");
    note(bank().sheet("FAQ", "Fråga|3"), "sheet-not-read FAQ");
    warning(bank().field("Balansomslutning", "1000000"), "assets-implausible Uppgifter!B6");
    warning(
        bank().copy("SEK", "XXX").set("XXX!B1", "XXX").field("Balansomslutning", "2000"),
        "pool-too-large XXX",
    );
    warning(bank().set("SEK!B14", "||||").set("SEK!B16", "|||||"), "no-coupons SEK");
    warning(bank().field("Storleksklass", "Stor"), "no-detailed-sheet SEK");
    warning(large_bank().without("SEK"), "no-bucket-sheets Uppgifter!B5");
    let options = "Optionstyp|Exponering finns|Nominellt belopp, brutto|Nominellt belopp, netto\nInbäddade optioner|Ja|10";
    note(bank().sheet("Optionsenkät", options), "options-reported Optionsenkät!A2");
    error(bank().sheet("Optionsenkät", &format!("{options}|11")), "exceeds-whole Optionsenkät!D2");
}

#[test]
fn hidden_amounts_count_with_a_warning() {
    let clean = assess(&bank()).figure("/total");
    type Hide = fn(&mut rust_xlsxwriter::Worksheet);
    let cases: [(Hide, &str); 3] = [
        (|sheet| _ = sheet.set_row_hidden(5), "hidden-cells SEK!C6"),
        (|sheet| _ = sheet.set_column_hidden(5), "hidden-cells SEK!F6"),
        (|sheet| _ = sheet.set_hidden(true), "hidden-sheet SEK"),
    ];
    for (hide, expected) in cases {
        let ran = Scratch::new().run_bytes(&bank().bytes_with("SEK", hide), &[]);
        assert_eq!((ran.findings("warning"), ran.figure("/total")), (vec![expected.to_owned()], clean));
    }
}

#[test]
fn detailed_sheets() {
    let at = |cell: &str| format!("{DETAILED}!{cell}");
    error(large_bank().set(&at("A3"), "-0.4"), &format!("out-of-range {}", at("A3")));
    error(large_bank().set(&at("A3"), ""), &format!("missing-input {}", at("A3")));
    error(large_bank().set(&at("E1"), "Datum\n@2014-12-30"), &format!("past-cash-flow {}", at("E2")));
    error(large_bank().set(&at("E1"), "Datum\n@2016-12-31"), &format!("conflicting-values {}", at("E2")));
    error(large_bank().set(&at("E1"), "Datum\n03/04/2015"), &format!("ambiguous-date {}", at("E2")));
    error(large_bank().set(&at("B5"), "6120"), &format!("detailed-scale {DETAILED}"));
    error(
        large_bank().without("SEK").field("Storleksklass", "Medelstor"),
        &format!("detailed-only {DETAILED}"),
    );
    warning(large_bank().set(&at("A5"), "2.5"), &format!("detailed-differs {DETAILED}"));
    let euros = "Detaljerade_Kassaflöden_EUR";
    warning(
        large_bank().sheet(euros, &format!("{FLOW_HEADINGS}\n1|5")),
        &format!("detailed-currency-unstated {euros}"),
    );
}

#[test]
fn market_risk_from_2020() {
    error(holding("A|Stater|AAAA|||SEK|10|||2"), "unknown-rating Kreditspreadrisk!C2");
    error(holding("A|Fonder|AAA|||SEK|10|||2"), "unknown-value Kreditspreadrisk!B2");
    error(holding("A|Stater|AAA|||SEK|10|2.5|3"), "rate-out-of-range Kreditspreadrisk!H2");
    error(holding("A|Stater|AAA|||SEK|10|0.025"), "missing-input Kreditspreadrisk!I2");
    error(holding("A|Stater|AAA|||SEK||||2"), "missing-input Kreditspreadrisk!G2");
    error(
        holding("A|Stater|AAA|||SEK|10|||2\nB|Stater|AAA|||SEK|10|||2").set("Kreditspreadrisk!F1", ""),
        "missing-column Kreditspreadrisk!A1",
    );
    warning(
        holding("A|Stater|AAA|||SEK|10|||2").set("Kreditspreadrisk!C1", "Betyg"),
        "column-not-read Kreditspreadrisk!C1",
    );
    error(survey("WIBOR 3M|10"), "unknown-reference-rate Basisriskenkät!A2");
    error(survey("").set("Basisriskenkät!A1", "Kronor\nSTIBOR 6M|10"), "unknown-currency Basisriskenkät!A1");
    warning(survey("STIBOR 3M|10"), "stibor-without-prefix Basisriskenkät!A2");
    error(portfolio("P|SEK|30|0.01|1|1|0.001"), "no-yield Förfallna_Exponeringar!C2");
    error(portfolio("P|SEK||0.01|1|1|40"), "missing-input Förfallna_Exponeringar!C2");
    error(portfolio("P|SEK||||1|40\nP|EUR||||2|40"), "conflicting-values Förfallna_Exponeringar!B3");
    error(later_bank().field("Förfallna exponeringar", "20"), "missing-sheet Uppgifter!B7");
    note(portfolio("P|SEK||||1|40"), "portfolio-without-price Förfallna_Exponeringar!A2");
    note(
        portfolio("P|SEK||||1|40").field("Förfallna exponeringar", "19"),
        "non-performing-below-threshold Förfallna_Exponeringar",
    );
    warning(later_bank().set("SEK!A7", "Räntebärande värdepapper"), "no-credit-spread-sheet");
    warning(
        later_bank().insert("SEK", 11, "Derivat").insert("SEK", 12, "Ränteswappar|5||||-5"),
        "no-basis-survey",
    );
    warning(
        holding("A|Övriga|AAA|||SEK|10|||2").without("SEK").field("Storleksklass", ""),
        "gap-not-reported",
    );
    note(holding("A|Stater|AAA|||SEK|10|||2").dated("2018-12-31"), "not-used-by-method Kreditspreadrisk");
    note(
        later_bank().field("VaR basisrisk", "1").field("VaR kreditspread- och basisrisk", "2"),
        "var-replaced Uppgifter!B7",
    );
    let modelled = || later_bank().set("SEK!A3", "Varaktig inlåning|100");
    note(modelled(), "relief-not-applied SEK!B3");
    note(modelled().field("Godkänd inlåningsmodell", "Ja"), "deposit-volume-capped SEK!B3");
    note(modelled().field("Godkänd inlåningsmodell", "Ja"), "deposit-duration-capped SEK!B3");
    note(bank(), "method-replaced");
}

#[test]
fn concentration_and_mortgages() {
    error(names("", "A|Företag|10"), "missing-input Uppgifter!B7");
    error(names("Schablon", "A|Bolag|10"), "unknown-value Namnkoncentration!B2");
    error(names("Schablon", "A|Företag|-10"), "negative-amount Namnkoncentration!C2");
    error(names("Schablon", "A|Företag|1000"), "exceeds-whole Uppgifter!B9");
    error(names("Schablon", "A|Stater och centralbanker|10"), "nothing-to-measure Namnkoncentration");
    error(names("IRK", "A|Företag|10||0.1|1"), "missing-input Namnkoncentration!D2");
    error(names("IRK", "A|Företag|10|45|0.1|1"), "rate-out-of-range Namnkoncentration!D2");
    warning(names("IRK", "A|Företag|10|0.45|0.1|1\nB|Hushåll|5"), "few-names Namnkoncentration");
    note(names("Schablon", "A|Företag|10"), "concentration-incomplete");
    let regions = |rows: &str| {
        bank()
            .field("Kapitalkrav för kreditrisk", "40")
            .sheet("Geografisk_Koncentration", &format!("Region|Exponering\n{rows}"))
    };
    error(regions("Sverige|10\nSkåne|1\nAtlantis"), "unknown-value Geografisk_Koncentration!A3");
    error(regions("Sverige|10").field("Kapitalkrav för kreditrisk", ""), "missing-input Uppgifter!B7");
    note(regions("Sverige|91\nNorge|9"), "concentrated-in-sweden Geografisk_Koncentration");
    error(bank().sheet("Riskviktsgolv", "Exponering|PD|LGD\n100||0.1"), "missing-input Riskviktsgolv!B2");
}

#[test]
fn pensions() {
    let of_2014 =
        |rows: &str| pension(bank(), &format!("S|Förpliktelser|100|SEK real|15\nS|Dödlighetsrisk|5\n{rows}"));
    error(of_2014("S|Guld|5"), "unknown-value Pensionsrisk!B4");
    error(of_2014("S|Fastigheter"), "missing-input Pensionsrisk!C4");
    error(of_2014("S|Fastigheter|-5"), "negative-amount Pensionsrisk!C4");
    error(of_2014("S|Räntebärande tillgångar|5|EUR"), "missing-input Pensionsrisk!E4");
    error(of_2014("S|Räntebärande tillgångar|5|SOBL|3"), "unknown-value Pensionsrisk!D4");
    error(of_2014("S|Valutaexponering|5"), "missing-input Pensionsrisk!D4");
    error(pension(bank(), "S|Dödlighetsrisk|5"), "missing-item Pensionsrisk!B2");
    warning(of_2014("S|Aktier typ A|5"), "unused-item Pensionsrisk!B4");
    warning(pension(bank(), "S|Förpliktelser|100|SEK real|15"), "no-mortality-risk Pensionsrisk!B2");

    let of_2022 = |rows: &str| pension(later_bank(), rows);
    let calculated = |rows: &str| {
        with_pension_flows(of_2022(&format!("S|Förpliktelser|100\nS|Dödlighetsrisk|5\n{rows}")), "S")
    };
    error(calculated(""), "missing-item Pensionsrisk!B2");
    error(calculated("S|Långsiktig terminsränta|4.2"), "rate-out-of-range Pensionsrisk!C4");
    error(
        with_pension_flows(of_2022("S|Förpliktelser|10"), "T"),
        "unknown-foundation Pensionskassaflöden!A2",
    );
    error(with_pension_flows(of_2022("S|Förpliktelser|10"), ""), "missing-input Pensionskassaflöden!A2");
    error(of_2022("S|Förpliktelser IAS 19|10\nS|Riskkänsligt kapitalkrav|5"), "missing-item Pensionsrisk!B2");
    error(
        of_2022("S|Förpliktelser|10|Försäkrad\nS|Pensionstillgångar|5"),
        "insured-with-assets Pensionsrisk!D2",
    );
    note(of_2022("S|Förpliktelser|10|Kreditförsäkrad"), "foundation-out-of-scope Pensionsrisk!D2");
    warning(of_2022("S|Förpliktelser|100"), "flat-rate-not-allowed Pensionsrisk!B2");
    warning(
        calculated("S|Långsiktig terminsränta|4,2 %\nS|Pensionstillgångar|50"),
        "assets-taken-as-type-c Pensionsrisk!B5",
    );

    let light = |rows: &str| {
        cover("2018-12-31")
            .sheet("Trafikljus", &format!("Post|Belopp|Kategori|Duration\nDödlighetsrisk|5\n{rows}"))
    };
    error(light("Kapitalbuffert|10"), "missing-sheet Trafikljus");
    error(with_pension_flows(light(""), ""), "missing-item Trafikljus!A2");
    error(
        with_pension_flows(light("Kapitalbuffert|10\nKreditexponering|5|Bra|2"), ""),
        "unknown-rating Trafikljus!C4",
    );
}

#[test]
fn market_data() {
    let with_market = |rows: &str| {
        let scratch = Scratch::new();
        scratch.write("market.csv", format!("date,currency,fx,1Y,19Y,20Y\n{rows}"));
        scratch.run(&bank(), &[])
    };
    let has = |findings: Vec<String>, code: &str| findings.iter().any(|finding| finding == code);
    assert!(has(with_market("2014-12-26,SEK,1,1,2,2").findings("note"), "earlier-market-data"));
    assert!(has(with_market("2014-12-31,SEK,1,-0.1,2,2").findings("note"), "floor-raises-rates"));
    assert_eq!(with_market("2014-12-25,SEK,1,1,2,2").findings("error"), ["no-market-data SEK"]);
    assert_eq!(with_market("2014-12-31,SEK,1,0,0,10").findings("error"), ["no-curve"]);
    assert_eq!(
        with_market("2014-12-31,SEK,1,0.01,0.02,0.02").findings("warning"),
        ["other-tenors", "tiny-quotes"]
    );
}

#[test]
fn a_figure_that_is_not_finite_is_never_shown() {
    error(names("IRK", "A|Företag|10|0.45|0.1|1e-300"), "no-finite-result");
}

#[test]
fn every_problem_is_found_in_one_pass_and_repeats_are_counted() {
    let many =
        (0..50).fold(large_bank(), |book, row| book.set(&format!("{DETAILED}!A{}", 10 + row), "1|fel"));
    let book = many
        .set("SEK!F6", "TRUE")
        .field("Nivå", "Hög")
        .copy("SEK", "JPY")
        .set("JPY!B1", "JPY")
        .set("JPY!F6", "1");
    let ran = Scratch::new().run(&book, &["--lang", "sv"]);
    let errors = ran.findings("error");
    assert_eq!(errors.len(), 13, "{errors:?}");
    for expected in ["unknown-value Uppgifter!B7", "not-a-number SEK!F6", "no-market-data JPY"] {
        assert!(errors.iter().any(|error| error == expected), "{errors:?}");
    }
    assert!(ran.stdout.contains("ytterligare 40"));
}

#[test]
fn every_documented_code_has_a_test() {
    // Only a fault in the program raises these: a panic in a reader, or other figures from the same inputs.
    const UNTESTABLE: [&str; 2] = ["internal-error", "figures-differ"];
    // These stop a market, history or quarterly file, whose error has their words and no code.
    const TOLD_IN_WORDS: [&str; 2] = ["value-fault", "row-fault"];
    let sources = walkdir::WalkDir::new(in_project("tests/program")).into_iter();
    let tests: String =
        sources.filter_map(|file| std::fs::read_to_string(file.unwrap().path()).ok()).collect();
    let manual = std::fs::read_to_string(in_project("docs/findings.md")).unwrap();
    let codes: Vec<&str> =
        manual.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    assert!(UNTESTABLE.iter().all(|code| codes.contains(code)));
    let is_tested = |code: &str| {
        [format!("\"{code}"), format!("{code}\""), format!("[{code}]")]
            .iter()
            .any(|quoted| tests.contains(quoted))
    };
    let untested: Vec<&str> =
        codes.into_iter().filter(|code| !is_tested(code) && !TOLD_IN_WORDS.contains(code)).collect();
    assert!(untested.is_empty(), "{untested:?}");
}
