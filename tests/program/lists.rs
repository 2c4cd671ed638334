//! Holdings, names and the other lists, as people and their systems write them.

use rust_xlsxwriter::Format;

use crate::support::book::{HOLDING_HEADINGS, sound_bank};
use crate::support::{Book, Ran, Scratch, assert_close, assess, flat_market};

const SPREAD: &str = "/market_risk/credit_spread";
const NAMES: &str = "/concentration_risk/name";

/// The second holding has 400 million at step 1, and `terms` from its coupon on.
fn holding(terms: &str) -> Ran {
    assess(&with_holding(terms))
}

fn with_holding(terms: &str) -> Book {
    sound_bank()
        .set("Kreditspreadrisk!A1", &format!("{HOLDING_HEADINGS}|Förfallodag"))
        .set("Kreditspreadrisk!H3", "||")
        .set("Kreditspreadrisk!H3", terms)
}

fn warnings(ran: &Ran) -> Vec<String> {
    let usual = assess(&sound_bank()).all_findings("warning");
    ran.all_findings("warning").into_iter().filter(|warning| !usual.contains(warning)).collect()
}

#[test]
fn a_holding_takes_the_first_term_that_is_not_zero() {
    let (three_years, by_duration) = (holding("0.02|3").figure(SPREAD), holding("||4").figure(SPREAD));
    for terms in ["0.02|||@2025-12-31", "0.02|0||'2025-12-31", "0.02|3||Evig", "0.02|3|0"] {
        let ran = holding(terms);
        assert_close(ran.figure(SPREAD), three_years);
        assert_eq!(warnings(&ran), [""; 0], "{terms}");
    }
    for terms in ["0.02|0|4", "0.02||4|@2040-01-01"] {
        assert_close(holding(terms).figure(SPREAD), by_duration);
    }
    assert_eq!(warnings(&holding("0.02|0||Evig")), ["unlikely-term Kreditspreadrisk!I3"]);
    assert_eq!(holding("0.02|||@2020-01-01").findings("error"), ["past-cash-flow Kreditspreadrisk!K3"]);
}

#[test]
fn a_maturity_date_and_a_cover_in_millions_reach_a_filled_workbook() {
    let scratch = Scratch::new();
    scratch.write("old.xlsx", with_holding("0.02|||@2025-12-31").bytes());
    scratch.write("list.csv", "Post;Valuta;Nominellt belopp;Förfallodag\nBolån;SEK;9000000000;2024-06-30\n");
    let fill = ["fill", "list.csv", "--date", "2022-12-31", "--from", "old.xlsx", "--to", "new.xlsx"];
    scratch.pelare2(fill.iter().chain(&["--cover", "REA=26 000 mnkr"])).succeeded();
    let checked = scratch.pelare2(["check", "new.xlsx", "--json"]);
    assert_close(checked.figure(SPREAD), holding("0.02|3").figure(SPREAD));
    assert!(checked.stdout.contains("Risk exposure amount: SEK 26,000.0 million"), "{checked:?}");
}

#[test]
fn a_withdrawn_rating_is_none() {
    let rated = |rating| assess(&sound_bank().set("Kreditspreadrisk!C3", rating)).figure(SPREAD);
    assert_eq!([rated("WR"), rated("WD"), rated("WR/NR")], [rated("NR"); 3]);
    assert!(rated("NR") > rated("(P)Aa3"));
}

#[test]
fn every_column_that_is_not_read_is_named_but_for_the_harmless_ones() {
    let scratch = Scratch::new();
    scratch.write("ours.toml", "[columns]\nignored = ['Depå']");
    let book = sound_bank().set("Namnkoncentration!D1", "ISIN|Kommentar|Depå|Säkerhet|Tom\nSE01|Ny|7|Ja||x");
    let ran = scratch.run(&book, &["--labels", "ours.toml"]);
    assert_eq!(warnings(&ran), ["column-not-read Namnkoncentration!G1"]);
    assert!(ran.json().to_string().contains("under “Säkerhet”, “I” was not read"), "{ran:?}");
}

#[test]
fn a_market_column_that_is_not_read_is_named_in_the_result() {
    let scratch = Scratch::new();
    scratch.write("market.csv", flat_market().replace("20Y", "Lång ränta"));
    let ran = scratch.run(&sound_bank(), &[]);
    assert!(
        ran.json().to_string().contains("The market file, line 1: What stands under “Lång ränta”"),
        "{ran:?}"
    );
}

#[test]
fn two_spellings_are_one_name_or_get_a_warning() {
    let named = |one, other| {
        assess(&sound_bank().set("Namnkoncentration!A2", one).set("Namnkoncentration!A3", other))
    };
    let (one, two) = (named("Eken", "Eken").figure(NAMES), named("Eken", "Alen").figure(NAMES));
    assert!(one > two);
    assert_eq!(named("559900-0011", "5599000011").figure(NAMES), one);
    let similar = named("Eken AB (publ)", "Aktiebolaget Éken");
    assert_eq!(similar.figure(NAMES), two);
    assert_eq!(warnings(&similar), ["similar-names Namnkoncentration!A2"]);
}

#[test]
fn the_rows_that_a_pivot_table_adds_get_warnings() {
    let with = |rows| sound_bank().set("Namnkoncentration!A32", rows);
    assert_eq!(
        warnings(&assess(&with("(tom)|Företag|9\nTom|Företag|8"))),
        ["nameless-row Namnkoncentration!A32"]
    );

    let expected = ["sum-of-indented-rows Namnkoncentration!A32"];
    let spaced = with("Eken|Företag|9\n'  Lån 1|Företag|4\n'  Lån 2|Företag|5");
    assert_eq!(warnings(&assess(&spaced)), expected);
    let level = with("Eken|Företag|9\nLån 1|Företag|4\nLån 2|Företag|5");
    assert_eq!(warnings(&assess(&level)), [""; 0]);
    let indented = level.bytes_with("Namnkoncentration", |sheet| {
        sheet.set_range_format(32, 0, 33, 0, &Format::new().set_indent(1)).unwrap();
    });
    assert_eq!(warnings(&Scratch::new().run_bytes(&indented, &[])), expected);
}

#[test]
fn the_regions_are_compared_without_governments() {
    let is_doubted =
        |book: &Book| warnings(&assess(book)).iter().any(|it| it.starts_with("unlikely-breakdown"));
    let doubled = sound_bank().set("Geografisk_Koncentration!B2", "18000");
    assert!(is_doubted(&doubled));
    assert!(!is_doubted(&doubled.clone().set("Branschkoncentration!A4", "Stater och centralbanker|10000")));
    assert!(!is_doubted(&doubled.without("Branschkoncentration")));
    assert!(is_doubted(
        &sound_bank().set("Geografisk_Koncentration!B2", "80").without("Branschkoncentration")
    ));
}

#[test]
fn a_remainder_among_the_names_gets_a_warning() {
    let with =
        |name| warnings(&assess(&sound_bank().set("Namnkoncentration!A32", &format!("{name}|Företag|9"))));
    for name in
        ["Övriga motparter", "Övriga (1 234 st)", "Resterande", "Diverse kunder", "Okänd", "All others"]
    {
        assert_eq!(with(name), ["nameless-row Namnkoncentration!A32"], "{name}");
    }
    for name in ["Diverse Bygg AB", "Andra AP-fonden"] {
        assert_eq!(with(name), [""; 0], "{name}");
    }
}

#[test]
fn an_identity_number_is_one_name_in_all_its_forms() {
    let named = |one, other| {
        assess(&sound_bank().set("Namnkoncentration!A2", one).set("Namnkoncentration!A3", other))
            .figure(NAMES)
    };
    let as_one = named("Eken", "Eken");
    assert_eq!(named("559900-0011", "559900 0011"), as_one);
    assert_eq!(named("Eken AB 559900-0011", "Eken AB 5599000011"), as_one);
    assert_eq!(named("19121212-1212", "121212-1212"), as_one);
}

#[test]
fn an_of_which_row_among_names_or_holdings_is_not_added() {
    let parts = sound_bank()
        .set("Namnkoncentration!A32", "varav garantier|Företag|400")
        .set("Kreditspreadrisk!A4", "varav gröna|Kreditinstitut|A+|||SEK|100|0.02|3");
    let (found, expected) = (assess(&parts), assess(&sound_bank()));
    assert_eq!(
        [NAMES, SPREAD].map(|risk| found.figure(risk)),
        [NAMES, SPREAD].map(|risk| expected.figure(risk))
    );
}

#[test]
fn holdings_headed_in_kronor_get_a_warning_for_another_currency() {
    let in_kronor = sound_bank().set("Kreditspreadrisk!G1", "Marknadsvärde (SEK)");
    assert_eq!(warnings(&assess(&in_kronor)), [""; 0]);
    let found = warnings(&assess(&in_kronor.set("Kreditspreadrisk!F3", "EUR")));
    assert!(found.contains(&"amount-in-other-currency Kreditspreadrisk!G3".to_owned()), "{found:?}");
}
