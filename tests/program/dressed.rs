//! A random clean workbook, dressed in several ways at once, gives the clean figures, and a finding where one is due.

use proptest::prelude::*;

use crate::support::book::*;
use crate::support::{Scratch, seeded};

const CATEGORIES: [&str; 3] = ["Övriga", "Kreditinstitut", "Stater"];
const RATINGS: [&str; 3] = ["AAA", "A", "BBB"];

/// A list as rows of typed cells, with the one column of amounts and the one of rates that it has.
#[derive(Clone, Debug)]
struct List {
    sheet: &'static str,
    headings: Vec<String>,
    rows: Vec<Vec<String>>,
    amounts: usize,
    rates: usize,
}

#[derive(Clone, Copy, Debug)]
enum UnitPlace {
    Title,
    Heading,
    Row,
}

#[derive(Clone, Debug)]
struct Dress {
    /// Where the unit stands, and whether it is thousands instead of the cover's millions.
    unit: Option<(UnitPlace, bool)>,
    percent_in_heading: bool,
    percent_in_format: bool,
    merges: bool,
    footnote: bool,
    codes: bool,
    index: bool,
    page_break: bool,
    total: Option<&'static str>,
    /// What the first amount gets, and the code that it must give.
    doubt: Option<(&'static str, &'static str)>,
}

prop_compose! {
    fn dress()(
        unit in prop::option::of((prop::sample::select(&[UnitPlace::Title, UnitPlace::Heading, UnitPlace::Row]), any::<bool>())),
        [percent_in_heading, percent_in_format, merges, footnote, codes, index, page_break] in any::<[bool; 7]>(),
        total in prop::option::of(prop::sample::select(&["Summa", "S:a", "Totalt", "Grand Total", "Innehav totalt"])),
        doubt in prop::option::weighted(0.3, prop::sample::select(&[("~", "struck-through"), ("⊘", "hidden-cells"), ("⟨0.0,⟩", "shown-differs")])),
    ) -> Dress {
        Dress { unit, percent_in_heading, percent_in_format, merges, footnote, codes, index, page_break, total, doubt }
    }
}

fn cells(line: &str) -> Vec<String> {
    line.split('|').map(str::to_owned).collect()
}

prop_compose! {
    fn holdings()(bonds in prop::collection::vec((0..3_usize, 0..3_usize, 1..900_u32, 1..60_u32, 1..10_u32), 3..8)) -> List {
        let row = |(index, &(category, rating, value, coupon, years)): (usize, &(usize, usize, u32, u32, u32))| {
            let coupon = f64::from(coupon) / 1000.0;
            cells(&format!("Obligation {index}|{}|{}|SEK|{value}|{coupon}|{years}", CATEGORIES[category], RATINGS[rating]))
        };
        let headings = cells("Instrument|Emittentkategori|Kreditbetyg|Valuta|Marknadsvärde|Kupong|Löptid (år)");
        List { sheet: "Kreditspreadrisk", headings, rows: bonds.iter().enumerate().map(row).collect(), amounts: 4, rates: 5 }
    }
}

prop_compose! {
    fn names()(names in prop::collection::vec((1..900_u32, 10..60_u32), 3..8)) -> List {
        let row = |(index, &(exposure, lgd)): (usize, &(u32, u32))| {
            cells(&format!("Bolag {index} AB|Företag|{exposure}|{}", f64::from(lgd) / 100.0))
        };
        let headings = cells("Motpart|Exponeringsklass|Exponering|LGD");
        List { sheet: "Namnkoncentration", headings, rows: names.iter().enumerate().map(row).collect(), amounts: 2, rates: 3 }
    }
}

impl List {
    fn scale(&mut self, column: usize, factor: f64, format: &str) {
        for row in &mut self.rows {
            row[column] = format!("{}{format}", row[column].parse::<f64>().unwrap() * factor);
        }
    }

    /// Merges the equal texts that follow each other in the second column, within each page.
    fn merge(rows: &mut [Vec<String>]) {
        for run in rows.chunk_by_mut(|upper, lower| upper[1] == lower[1]).filter(|run| run.len() > 1) {
            let merge = format!("↓{}", run.len());
            run[0][1] += &merge;
            run[1..].iter_mut().for_each(|row| row[1].clear());
        }
    }

    fn line_with(&self, column: usize, text: &str) -> Vec<String> {
        (0..self.headings.len())
            .map(|own| if own == column { text.to_owned() } else { String::new() })
            .collect()
    }

    /// The sheet's rows, and the findings that they must give.
    fn dressed(mut self, dress: &Dress) -> (String, Vec<String>) {
        let (amounts, shift) = (self.amounts, usize::from(dress.index));
        let sheet = self.sheet;
        let at = |code: &str, row: usize, column: usize| {
            format!("{code} {sheet}!{}{}", char::from(b'A' + column as u8), row + 1)
        };
        let (mut lines, mut due, mut below) = (Vec::new(), Vec::new(), Vec::new());
        if let Some((place, is_other)) = dress.unit {
            let unit = if is_other { "tkr" } else { "mkr" };
            match place {
                UnitPlace::Title => lines.push(format!("Belopp i {unit}")),
                UnitPlace::Heading => self.headings[amounts] += &format!(" ({unit})"),
                UnitPlace::Row => below.push(self.line_with(amounts, unit)),
            }
            if is_other {
                self.scale(amounts, 1000.0, "");
                due.push(match place {
                    UnitPlace::Title => at("other-unit", 0, 0),
                    UnitPlace::Heading => at("other-unit", 0, amounts + shift),
                    UnitPlace::Row => at("other-unit", 1, amounts + shift),
                });
            }
        }
        if dress.percent_in_heading || dress.percent_in_format {
            self.scale(self.rates, 100.0, if dress.percent_in_format { "⟨0.0\"%\"⟩" } else { "" });
            self.headings[self.rates] += if dress.percent_in_heading { " (%)" } else { "" };
        }
        if dress.codes {
            below.push((1..=self.headings.len()).map(|column| format!("'{:04}", column * 10)).collect());
        }
        let sum: f64 = self.rows.iter().map(|row| row[amounts].parse::<f64>().unwrap()).sum();
        if let Some((mark, code)) = dress.doubt {
            self.rows[0][amounts] += mark;
            due.push(at(code, lines.len() + 1 + below.len(), amounts + shift));
        }
        if dress.footnote {
            self.rows[1][amounts] += "^1";
            self.headings[1] += "^2)";
        }
        let line = |number: &str, cells: &[String]| {
            if dress.index { format!("{number}|{}", cells.join("|")) } else { cells.join("|") }
        };
        lines.extend([&self.headings].into_iter().chain(&below).map(|cells| line("", cells)));
        let per_page = if dress.page_break { 2 } else { usize::MAX };
        let mut numbers = 0..;
        for (page, rows) in self.rows.chunks_mut(per_page).enumerate() {
            if page > 0 {
                lines.extend([format!("Sida {page}"), line("", &self.headings)]);
            }
            if dress.merges {
                Self::merge(rows);
            }
            lines.extend(rows.iter().map(|row| line(&numbers.next().unwrap().to_string(), row)));
        }
        if let Some(label) = dress.total {
            let mut total = self.line_with(amounts, &sum.to_string());
            total[0] = label.to_owned();
            lines.push(line("", &total));
        }
        (lines.join("\n"), due)
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_dressed_workbook_gives_the_clean_figures(lists in (holdings(), names()), dresses in [dress(), dress()]) {
        let cover = later_bank().field("Kreditriskmetod", "Schablon").field("Kapitalkrav för kreditrisk", "700");
        let mut clean = cover.field("Total kreditexponering", "9000");
        let (mut dressed, mut due) = (clean.clone(), Vec::new());
        for (list, dress) in [lists.0, lists.1].into_iter().zip(&dresses) {
            let lines: Vec<String> = [&list.headings].into_iter().chain(&list.rows).map(|row| row.join("|")).collect();
            clean = clean.sheet(list.sheet, &lines.join("\n"));
            let (rows, findings) = list.clone().dressed(dress);
            dressed = dressed.sheet(list.sheet, &rows);
            due.extend(findings);
        }
        let scratch = Scratch::new();
        scratch.write("clean.xlsx", clean.bytes());
        scratch.write("dressed.xlsx", dressed.bytes());
        let (clean, dressed) = (scratch.assess("clean.xlsx"), scratch.assess("dressed.xlsx"));
                let mut found = dressed.flags_beyond(&clean);
found.sort();
        due.sort();
        prop_assert_eq!(found, due);
        prop_assert!(dressed.has_total_of(&clean), "{:?} and {:?}", dressed, clean);
    }
}
