//! The workbooks in LibreOffice: formulas recalculate to their stored values, and the blank one reads back.

use std::fs;

use calamine::{Data, Reader, Xlsx, open_workbook};

use crate::support::book::{DETAILED, FLOW_HEADINGS, cover};
use crate::support::office::resave;
use crate::support::{Scratch, assert_close, bank, in_project, sample, tool, unzipped, with_replaced};

fn open(scratch: &Scratch, name: &str) -> Xlsx<std::io::BufReader<fs::File>> {
    open_workbook(scratch.path(name)).unwrap()
}

fn total_on_summary(scratch: &Scratch, name: &str) -> f64 {
    let summary = open(scratch, name).worksheet_range("Summary").unwrap();
    let Data::Float(total) = summary.rows().find(|row| row[0] == "Total").unwrap()[1] else {
        panic!("{name}")
    };
    total
}

#[test]
fn recalculation_agrees_with_the_stored_values_and_a_changed_flow_moves_capital() {
    let Some(office) = tool(&["soffice"], "recalculating the results workbooks") else { return };
    let scratch = Scratch::new();
    scratch.publish_samples("sv");
    let rows: Vec<String> = (1..=900).map(|day| format!("{}|2|1|-0.5", f64::from(day) / 365.0)).collect();
    scratch
        .run(&cover("2015-12-31").sheet(DETAILED, &format!("{FLOW_HEADINGS}\n{}", rows.join("\n"))), &[])
        .succeeded();
    let total = scratch.run(&bank(), &[]).figure("/total");
    let kinds = ["70001/", "91001/2014", "91001/2025", "91008/2025", "91012/", "91020/", "publications/"];
    for (name, content) in scratch.files("output") {
        if name.ends_with(".xlsx")
            && !name.contains("inputs")
            && kinds.iter().any(|kind| name.starts_with(kind))
        {
            scratch.write(&format!("before/{}", name.replace('/', "-")), content);
        }
    }
    let unchanged: Vec<String> = scratch.files("before").into_keys().collect();
    let results = fs::read(scratch.path("output/70001/2014-12-31/results.xlsx")).unwrap();
    let flows = open(&scratch, "output/70001/2014-12-31/results.xlsx")
        .sheet_names()
        .iter()
        .position(|name| name == "Flows SEK")
        .unwrap();
    scratch.write(
        "before/changed.xlsx",
        with_replaced(&results, &format!("sheet{}.xml", flows + 1), "<v>612000000", "<v>712000000"),
    );
    resave(&office, &scratch, "xlsx");

    assert_eq!(unchanged.len(), 9);
    for name in unchanged {
        let (mut stored, mut recalculated) =
            (open(&scratch, &format!("before/{name}")), open(&scratch, &format!("after/{name}")));
        let mut formulas = 0;
        for sheet in stored.sheet_names() {
            formulas += stored.worksheet_formula(&sheet).unwrap().used_cells().count();
            let (before, after) =
                (stored.worksheet_range(&sheet).unwrap(), recalculated.worksheet_range(&sheet).unwrap());
            for (row, column, value) in before.used_cells() {
                match (value, after.get((row, column))) {
                    (Data::Float(value), Some(Data::Float(other)))
                        if (value - other).abs()
                            <= 1e-9 * value.abs() + 1e-3 * f64::from(value.abs() > 10.0) => {}
                    (_, other) => assert_eq!(Some(value), other, "{name} {sheet} {row},{column}"),
                }
            }
        }
        assert!(formulas >= 10, "{name}");
    }
    assert_close(total_on_summary(&scratch, "after/70001-2014-12-31-results.xlsx"), total);
    let expected = scratch.run(&bank().set("SEK!F6", "700"), &[]).figure("/total");
    assert_close(total_on_summary(&scratch, "after/changed.xlsx"), expected);
    assert!(unzipped(&results).iter().any(|(name, _)| name.starts_with("xl/charts/")));
}

/// Types a value into an empty cell, in the blank workbook's own XML.
fn fill(template: Vec<u8>, sheet: usize, cell: &str, value: &str) -> Vec<u8> {
    let (part, start) = (format!("worksheets/sheet{sheet}.xml"), format!("<c r=\"{cell}\" "));
    let xml =
        String::from_utf8(unzipped(&template).into_iter().find(|(name, _)| name.ends_with(&part)).unwrap().1)
            .unwrap();
    let rest = &xml[xml.find(&start).unwrap()..];
    let blank = &rest[..rest.find("/>").unwrap()];
    let typed = if value.parse::<f64>().is_ok() {
        format!("><v>{value}</v>")
    } else {
        format!(" t=\"inlineStr\"><is><t>{value}</t></is>")
    };
    with_replaced(&template, &part, &format!("{blank}/>"), &format!("{blank}{typed}</c>"))
}

#[test]
fn the_blank_workbook_reads_back_once_filled_in_and_saved() {
    let Some(office) = tool(&["soffice"], "saving the filled blank workbook") else { return };
    let scratch = Scratch::new();
    for name in ["pelare2-mall", "pelare2-template"] {
        let typed = [
            (2, "B7", "43465"),
            (2, "B9", "Medelstor"),
            (2, "B10", "mkr"),
            (3, "G12", "100"),
            (3, "G41", "2"),
            (3, "G24", "90"),
        ];
        let blank = fs::read(in_project(&format!("templates/{name}.xlsx"))).unwrap();
        scratch.write(
            &format!("before/{name}.xlsx"),
            typed.iter().fold(blank, |book, (sheet, cell, value)| fill(book, *sheet, cell, value)),
        );
    }
    ["xlsx", "xls", "ods"].into_iter().for_each(|format| resave(&office, &scratch, format));
    let change = |years| 1.02_f64.powi(years) - 1.036_f64.powi(years);
    let ran = scratch.pelare2(["run", "before", "after", "--market", "market.csv", "--json"]).succeeded();
    assert!(
        ran.stdout.lines().count() == 8
            && !ran.stdout.contains("\"warning\"")
            && !ran.stdout.contains("not-read"),
        "{ran:?}"
    );
    for line in ran.stdout.lines() {
        assert_close(
            serde_json::from_str::<serde_json::Value>(line).unwrap()["total"].as_f64().unwrap(),
            102e6 * (change(-2) + change(-3)) / 2.0,
        );
    }
}

#[test]
fn a_large_banks_results_lead_to_the_cells_that_count() {
    let scratch = Scratch::new();
    scratch.pelare2(["run", &sample("91001-exempelbanken-2025.xlsx")]).succeeded();
    let mut results = open(&scratch, "output/91001/2025-12-31/results.xlsx");
    let mut has = |sheet: &str, words: &str| {
        results
            .worksheet_range(sheet)
            .unwrap()
            .used_cells()
            .any(|(_, _, cell)| cell.to_string().contains(words))
    };
    assert!(has("Flows SEK", "The modelled deposits are from SEK!E24, F24, G24"));
    assert!(has("Flows SEK", "summed at the middle of each month"));
    assert!(has("Positions", "Detaljerade_Kassaflöden_SEK!C:C"));
}
