//! A workbook as people really type it gives the same figures as a clean one, with no complaint.

use rust_xlsxwriter::Format;

use crate::support::book::*;
use crate::support::{Ran, Scratch, assert_close, assess};

#[track_caller]
fn assert_same(ran: Ran, clean: &Book) {
    assert_eq!((ran.findings("error"), ran.findings("warning")), (vec![], vec![]));
    assert_close(ran.figure("/total"), assess(clean).figure("/total"));
}

fn moved(mut book: Book, place: impl Fn(u32, u16) -> (u32, u16)) -> Book {
    let cells = &mut book.sheets[1].1;
    *cells = cells.iter().map(|(&(row, column), typed)| (place(row, column), typed.clone())).collect();
    book
}

#[test]
fn amounts_as_text_and_as_formulas() {
    let variants = [
        bank().set("SEK!F6", "'600,0").set("SEK!B6", "–").set("SEK!E6", "' "),
        bank().set("SEK!F6", "=300+300→600"),
        bank()
            .field("Enhet", "tkr")
            .field("Balansomslutning", "'1 000\u{a0}000")
            .set("SEK!A6", "Bolån||'300,000|||'600,000.0\nÖvrig utlåning|||5e4|||||2e4")
            .set("SEK!A9", "Emitterade värdepapper|||4e5|||1e5")
            .set("SEK!A14", "Bolån||3e3||12e3|12e3")
            .set("SEK!D16", "2e3|1e3|1e3|1e3"),
    ];
    variants.into_iter().for_each(|book| assert_same(assess(&book), &bank()));
}

#[test]
fn an_amount_whose_format_looks_like_a_date_is_still_an_amount() {
    let bytes = bank().bytes_with("SEK", |sheet| {
        _ = sheet.write_with_format(5, 5, 600, &Format::new().set_num_format("#,##0 SEK"))
    });
    assert_same(Scratch::new().run_bytes(&bytes, &[]), &bank());
}

#[test]
fn rows_and_columns_that_are_no_positions() {
    let variants = [
        bank().insert("SEK", 7, "– varav rörlig ränta||300|||=1/0→#DIV/0!"),
        bank().insert("SEK", 8, "Summa tillgångar||=C6+C7|50.4||600"),
        bank().insert("SEK", 6, "Totalt||300|50||600|||20"),
        bank().set("SEK!B5", "|300|50||600|||20"),
        bank().set("SEK!O4", "Kommentar").set("SEK!O6", "Se not 12"),
        bank()
            .set("SEK!A18", "Avstämt mot huvudboken 2015-01-15|av ekonomiavdelningen")
            .set("SEK!XFD1048576", "klart"),
        bank().insert("SEK", 15, "varav kommersiella marginaler||1||4|4"),
        bank().sheet("EUR", &format!("Valuta|USD\nNominella belopp|{HEADINGS}\nTillgångar\nBolån|0|-")),
    ];
    variants.into_iter().for_each(|book| assert_same(assess(&book), &bank()));
}

#[test]
fn tables_may_lie_anywhere() {
    let title_above = bank().set("SEK!A4", "").set("SEK!A3", "Nominella belopp");
    let variants = [
        moved(bank(), |row, column| (row + 7, column + 3)),
        moved(bank(), |row, column| if row >= 11 { (row - 8, column + 16) } else { (row, column) }),
        moved(bank(), |row, column| (row, column + 1)).set("SEK!A6", "1\n2\n\n3\n4"),
        moved(bank(), |row, column| (row, column + u16::from(column > 0))),
        title_above,
        bank().set("SEK!B8", HEADINGS),
    ];
    variants.into_iter().for_each(|book| assert_same(assess(&book), &bank()));
}

#[test]
fn cover_fields_may_stand_on_a_currency_sheet() {
    let book =
        bank().without("Uppgifter").set("SEK!D1", "Enhet: MSEK|Rapportdatum|42004\nStorleksklass|medium");
    assert_same(assess(&book), &bank());
    assert_eq!(assess(&book).json()["institution"], serde_json::json!({"name": "bank"}));
}

#[test]
fn dates_give_the_same_as_years_once_the_column_settles_their_order() {
    let by_years =
        cover("2014-12-31").sheet(DETAILED, &format!("{FLOW_HEADINGS}\n2|100\n{}|50", 1.0 + 64.0 / 366.0));
    for dates in ["31/12/2016|100\n04/03/2016|50", "12/31/2016|100\n03/04/2016|50", "20161231|100\n42433|50"]
    {
        assert_same(
            assess(
                &cover("2014-12-31")
                    .sheet(DETAILED, &format!("Datum|Tillgångar\n{dates}\nKälla: huvudboken")),
            ),
            &by_years,
        );
    }
}

#[test]
fn a_counterparty_named_like_a_total_counts() {
    let list = |name: &str| {
        let book = cover("2014-12-31")
            .field("Kreditriskmetod", "Schablon")
            .field("Kapitalkrav för kreditrisk", "40");
        let rows = format!(
            "Motpart|Exponeringsklass|Exponering\n{name}|Företag|30\nB|Företag|10\nMotpart|Exponeringsklass|Exponering\nb|Institut|5\nSumma||45"
        );
        book.field("Total kreditexponering", "900").sheet("Namnkoncentration", &rows)
    };
    assert_same(assess(&list("Totalbygg AB")), &list("A"));
}

#[test]
fn the_line_that_the_error_shows_teaches_the_reader() {
    let (scratch, book) =
        (Scratch::new(), bank().set("SEK!A9", "Certifikat \"A\"").copy("SEK", "Kronor").without("SEK"));
    let sheets = "[sheets]\nSEK = ['Kronor']\n";
    scratch.write("labels.toml", sheets);
    let refused = scratch.run(&book, &["--labels", "labels.toml"]).json();
    let message = refused["findings"][0]["message"].as_str().unwrap();
    let line = &message[message.find("other_liabilities").unwrap()..message.find(" if the term").unwrap()];
    scratch.write("labels.toml", format!("\u{feff}{sheets}[rows]\r\n{line}\r\n"));
    assert_same(scratch.run(&book, &["--labels", "labels.toml"]), &bank());
    scratch.write("labels.toml", "[rows]\nloans = ['Lån']");
    scratch.run(&book, &["--labels", "labels.toml"]).failed_with("has no key loans");
}

#[test]
fn a_currency_code_beside_a_survey_row_starts_no_table() {
    let survey = |rows: &str| {
        later_bank().sheet("Basisriskenkät", &format!("SEK|0-12 mån|1-2 år|>2 år|Valuta\n{rows}"))
    };
    assert_same(
        assess(&survey("STIBOR 6M|900|800||SEK\nOBS\nSWESTR|700")),
        &survey("STIBOR 6M|900|800\nSWESTR|700"),
    );
}
