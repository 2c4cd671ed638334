//! A thinned sheet must read as calamine reads the whole of it.

use proptest::prelude::*;
use rust_xlsxwriter::{Format, FormatScript};

use super::*;

const SHEET: &str = "xl/worksheets/sheet1.xml";
const STYLES: usize = 8;

/// A workbook with this in its only sheet, and with styles 1 to 7 that change what a number says.
fn workbook(rows: &str, after_rows: &str) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    let numbers =
        ["yyyy-mm-dd", "[h]:mm", "0%", "#,##0 SEK", "#,##0,"].map(|code| Format::new().set_num_format(code));
    let fonts =
        [Format::new().set_font_strikethrough(), Format::new().set_font_script(FormatScript::Superscript)];
    for (column, format) in (0..).zip(numbers.iter().chain(&fonts)) {
        sheet.write_with_format(0, column, "Text", format).unwrap();
    }
    let xml =
        format!(r#"<?xml version="1.0"?><worksheet><sheetData>{rows}</sheetData>{after_rows}</worksheet>"#);
    Archive::open(&book.save_to_buffer().unwrap()).unwrap().with_replaced(&[(SHEET, xml.as_bytes())]).unwrap()
}

fn seen(bytes: &[u8], thinned_above: u64) -> Result<Vec<String>, &'static str> {
    seen::cells_seen(bytes, thinned_above, &Labels::default())
}

fn cells_taken_out(bytes: &[u8]) -> u64 {
    let mut count = 0;
    thinning::thin(Archive::open(bytes).unwrap().whole_part(SHEET).unwrap(), &mut count).unwrap();
    count
}

fn plain_rows(numbers: impl IntoIterator<Item = u32>) -> String {
    let row =
        |n| format!(r#"<row r="{n}"><c r="A{n}" s="1"><v>4{n}000</v></c><c r="B{n}"><v>{n}.5</v></c></row>"#);
    numbers.into_iter().map(row).collect()
}

#[test]
fn rows_that_repeat_a_pattern_are_taken_out() {
    let bytes = workbook(&plain_rows(1..=9), "");
    // The first row comes with the start of the sheet, and the second is the model.
    assert_eq!(cells_taken_out(&bytes), 14);
    let cells = seen(&bytes, 0).unwrap();
    assert!(cells[10].contains("row: 5, column: 0 }, value: Date(Some(2025-12-09))"), "{}", cells[10]);
    assert!(cells[11].contains("row: 5, column: 1 }, value: Number(6.5)"), "{}", cells[11]);
}

#[test]
fn what_only_looks_like_a_row_is_not_read() {
    let (rows, others) = (plain_rows(1..=4), plain_rows(5..=9));
    let expected = seen(&workbook(&rows, ""), u64::MAX);
    for bytes in [
        workbook(&format!("{rows}<!--{others}-->"), ""),
        workbook(&format!("{rows}<?note {others}?>"), ""),
        workbook(&rows, &format!("<extLst>{others}</extLst>")),
    ] {
        assert_eq!(seen(&bytes, 0), expected);
    }
}

#[test]
fn a_row_that_comes_twice_is_damage() {
    assert_eq!(seen(&workbook(&plain_rows([1, 2, 3, 4, 5, 4]), ""), 0), Err("file-damaged"));
}

/// Each of a row's cells has a style, and may be empty. A row's attributes come first.
type Pattern = (&'static str, Vec<Option<(usize, bool)>>);

fn pattern() -> impl Strategy<Value = Pattern> {
    let style = prop_oneof![3 => Just(0), 2 => 0..STYLES];
    let cell = proptest::option::weighted(0.8, (style, proptest::bool::weighted(0.15)));
    let attributes = proptest::sample::select(&[
        "",
        r#" spans="1:4""#,
        r#" hidden="1""#,
        r#" ht="0""#,
        r#" hidden="false""#,
    ]);
    (attributes, proptest::collection::vec(cell, 4))
}

fn row(number: u32, (attributes, cells): &Pattern, value: &str, oddity: u8) -> String {
    let cell = |(column, cell): (char, &Option<(usize, bool)>)| match cell {
        None => String::new(),
        Some((style, true)) => format!(r#"<c r="{column}{number}" s="{style}"/>"#),
        Some((0, _)) => format!(r#"<c r="{column}{number}"><v>{value}</v></c>"#),
        Some((style, _)) => format!(r#"<c r="{column}{number}" s="{style}" t="n"><v>{number}</v></c>"#),
    };
    let cells: String = ('A'..).zip(cells).map(cell).collect();
    match oddity {
        0 => "<row><c><v>1</v></c><c><v>2</v></c></row>".to_owned(),
        1 => format!(r#"<row r="{number}">{cells}<c r="F{number}" t="s"><v>0</v></c></row>"#),
        2 => format!(r#"<row r="{number}">{cells}<c r="F{number}"><f>1+1</f></c></row>"#),
        3 => format!(r#"<row r="{number}"><c r="G{}"><v>3</v></c></row>"#, number.max(2) - 1),
        4 => format!(r#"<row r="{number}" hidden="1"/>"#),
        5 => String::new(),
        _ => format!("\n<row r=\"{number}\"{attributes}>{cells}</row>"),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: proptest::test_runner::RngSeed::Fixed(16), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn thinning_changes_nothing_that_is_read(
        patterns in proptest::collection::vec(pattern(), 3),
        rows in proptest::collection::vec(
            (0..3_usize, proptest::sample::select(&["0", "7", "-1.25", "1E-3", "45000.5", "+2", "1e999", " 3", "1,5", ""]), 0..60_u8),
            0..40,
        ),
        merge in proptest::option::weighted(0.3, (1..40_u32, 0..4_u32)),
    ) {
        let rows: String = (1..).zip(rows).map(|(number, (index, value, oddity))| row(number, &patterns[index], value, oddity)).collect();
        let merges = merge.map(|(top, more)| format!(r#"<mergeCells><mergeCell ref="A{top}:B{}"/></mergeCells>"#, top + more));
        let bytes = workbook(&rows, &merges.unwrap_or_default());
        prop_assert_eq!(seen(&bytes, 0), seen(&bytes, u64::MAX));
    }
}
