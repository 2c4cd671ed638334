//! The same table, with the same oddities, gives the same figures in every kind of list, as CSV and as a workbook.

use chrono::NaiveDate;
use proptest::prelude::*;

use super::contracts::{self, ListReader, Recipient};
use super::csv;
use crate::language::Language;
use crate::model::{Code, ContractRow, Credit, Finding, Labels, Remarks, RowPlace, Severity};

/// The figures under a kind's last heading, and its findings.
type Read = (Vec<f64>, Vec<Finding>);

struct Kind {
    sheet: &'static str,
    /// The figures go under the last.
    headings: &'static str,
    /// A row's other cells, with `#` for its number.
    cells: &'static str,
    /// What a figure with no unit is multiplied by. `None` if it is a rate.
    usual_unit: Option<f64>,
    is_also_csv: bool,
    read: fn(&[u8]) -> Read,
}

const KINDS: [Kind; 8] = [
    Kind {
        sheet: "Marknad",
        headings: "Datum|Valuta|Växelkurs|1Y|10Y",
        cells: "2025-12-1#|EUR|11|2%",
        usual_unit: None,
        is_also_csv: true,
        read: market,
    },
    Kind {
        sheet: "Historik",
        headings: "Datum|SEK 5Y",
        cells: "2025-12-1#",
        usual_unit: None,
        is_also_csv: true,
        read: history,
    },
    Kind {
        sheet: "Kvartal",
        headings: "Kvartal|Institutnummer|rea|Kapitalbas|cet1|Storbank|Kontracyklisk buffert|Systemriskbuffert|total assets",
        cells: "2026Q3|9090#|50|20|10|Nej|2%|0%",
        usual_unit: Some(1e6),
        is_also_csv: true,
        read: quarterly,
    },
    Kind {
        sheet: "Avtal",
        headings: "Post|Valuta|Förfallodag|Nominellt belopp",
        cells: "Bolån|SEK|2027-12-2#",
        usual_unit: Some(1.0),
        is_also_csv: true,
        read: contract_list,
    },
    Kind {
        sheet: "Kreditspreadrisk",
        headings: "Instrument|Emittentkategori|Valuta|Spreadduration|Market value",
        cells: "Obligation #|Stater|SEK|3",
        usual_unit: Some(1.0),
        is_also_csv: false,
        read: on_a_sheet,
    },
    Kind {
        sheet: "Namnkoncentration",
        headings: "Motpart|Exponeringsklass|Exponering",
        cells: "Bolag #|Företag",
        usual_unit: Some(1.0),
        is_also_csv: false,
        read: on_a_sheet,
    },
    Kind {
        sheet: "Branschkoncentration",
        headings: "Bransch|Exponering",
        cells: "Handel",
        usual_unit: Some(1.0),
        is_also_csv: false,
        read: on_a_sheet,
    },
    Kind {
        sheet: "Riskviktsgolv",
        headings: "PD|LGD|Exponering",
        cells: "#%|10%",
        usual_unit: Some(1.0),
        is_also_csv: false,
        read: on_a_sheet,
    },
];

fn market(file: &[u8]) -> Read {
    let market = csv::market(file, &Labels::default()).unwrap();
    (market.rows.values().map(|row| row.quotes[1].rate).collect(), market.warnings)
}

fn history(file: &[u8]) -> Read {
    let (history, warnings) = csv::history(file, &Labels::default()).unwrap();
    (history[0].1.values().map(|percent| percent / 100.0).collect(), warnings)
}

fn quarterly(file: &[u8]) -> Read {
    let (rows, warnings) = csv::quarterly_figures(file, &Labels::default()).unwrap();
    (rows.iter().map(|row| row.total_assets).collect(), warnings)
}

impl Recipient for Vec<f64> {
    fn take(&mut self, row: ContractRow) {
        self.push(row.nominal);
    }

    fn take_without_flows(&mut self, _: RowPlace, _: Option<u64>, _: Credit) {}

    fn step(&mut self) {}
}

fn contract_list(file: &[u8]) -> Read {
    let (labels, mut amounts, mut remarks) = (Labels::default(), Vec::new(), Remarks::default());
    let mut reader = ListReader::new(&labels, NaiveDate::from_ymd_opt(2025, 12, 31).unwrap());
    contracts::read(&mut reader, ("list", file.len() as u64), file, &mut remarks, &mut amounts).unwrap();
    let faults = remarks.bad_rows.by_fault().map(|(finding, _)| finding);
    (amounts, faults.chain(remarks.findings.sorted()).collect())
}

fn on_a_sheet(file: &[u8]) -> Read {
    let (read, findings) = super::submission(file, &Labels::default(), None).unwrap();
    let amounts = (read.holdings.iter().map(|row| row.market_value))
        .chain(read.names.iter().map(|row| row.exposure))
        .chain(read.sectors.iter().map(|row| row.amount))
        .chain(read.mortgages.iter().map(|row| row.exposure));
    // The workbook has no cover.
    (amounts.collect(), findings.sorted().into_iter().filter(|finding| finding.cell().is_some()).collect())
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum UnitAt {
    Nowhere,
    Title,
    Heading,
    RowBelow,
}

#[derive(Clone, Debug)]
struct Oddities {
    unit_at: UnitAt,
    has_stacked_headings: bool,
    has_repeated_headings: bool,
    has_total: bool,
    has_notes: bool,
    has_row_numbers: bool,
    has_unread_column: bool,
    has_footer: bool,
    has_text_numbers: bool,
}

fn oddities() -> impl Strategy<Value = Oddities> {
    let units =
        prop::sample::select(&[UnitAt::Nowhere, UnitAt::Title, UnitAt::Heading, UnitAt::RowBelow][..]);
    (units, any::<[bool; 8]>()).prop_map(|(unit_at, has)| Oddities {
        unit_at,
        has_stacked_headings: has[0],
        has_repeated_headings: has[1],
        has_total: has[2],
        has_notes: has[3],
        has_row_numbers: has[4],
        has_unread_column: has[5],
        has_footer: has[6],
        has_text_numbers: has[7],
    })
}

impl Oddities {
    /// The unit of the figures, and what they are then multiplied by. No title gives a unit of rates.
    fn unit(&self, kind: &Kind) -> (UnitAt, &'static str, f64) {
        match (self.unit_at, kind.usual_unit) {
            (UnitAt::Nowhere | UnitAt::Title, None) => (UnitAt::Nowhere, "", 0.01),
            (UnitAt::Nowhere, Some(usual)) => (UnitAt::Nowhere, "", usual),
            (at, None) => (at, "bp", 0.0001),
            (at, Some(_)) => (at, "tkr", 1000.0),
        }
    }

    /// A row of the kind's own cells, between the added columns.
    fn row(&self, number: &str, own: &str, note: &str, unread: &str) -> String {
        let cells = [
            (self.has_row_numbers, number),
            (true, own),
            (self.has_notes, note),
            (self.has_unread_column, unread),
        ];
        cells
            .into_iter()
            .filter(|(is_there, _)| *is_there)
            .map(|(_, cell)| cell)
            .collect::<Vec<_>>()
            .join("|")
    }

    fn headings(&self, kind: &Kind) -> Vec<String> {
        let (unit_at, unit, _) = self.unit(kind);
        let gap = "|".repeat(kind.headings.matches('|').count());
        let mut own = kind.headings.to_owned();
        let mut rows = Vec::new();
        if self.has_stacked_headings {
            let (before, last) = kind.headings.rsplit_once('|').unwrap();
            let (upper, lower) = last.split_once(' ').unwrap_or(("Enligt huvudboken", last));
            rows.push(self.row("", &format!("{gap}{upper}"), "", ""));
            own = format!("{before}|{lower}");
        }
        if unit_at == UnitAt::Heading {
            own += &format!(" ({unit})");
        }
        rows.push(self.row("Nr", &own, "Källa", "Lång/kort"));
        rows.extend((unit_at == UnitAt::RowBelow).then(|| self.row("", &format!("{gap}{unit}"), "", "")));
        rows
    }

    fn table(&self, kind: &Kind, figures: &[f64]) -> Vec<String> {
        let typed =
            |figure: f64| figure.to_string().replace('.', if self.has_text_numbers { "," } else { "." });
        let title = if self.unit(kind).0 == UnitAt::Title { "Belopp i tkr" } else { "Utdrag" };
        let mut rows = [vec![title.to_owned(), String::new()], self.headings(kind)].concat();
        for (number, figure) in (1..).zip(figures) {
            let own = format!("{}|{}", kind.cells.replace('#', &number.to_string()), typed(*figure));
            rows.push(self.row(
                &number.to_string(),
                &own,
                ["Summa enligt Pelare 3", "Totalt"][number % 2],
                "Kort",
            ));
            if number == 1 && self.has_repeated_headings {
                rows.push(String::new());
                rows.extend(self.headings(kind));
            }
        }
        if self.has_total {
            let gap = "|".repeat(kind.headings.matches('|').count());
            rows.push(self.row("", &format!("Summa{gap}{}", typed(figures.iter().sum())), "", ""));
        }
        rows.extend(self.has_footer.then(|| "Utskriven av Ekonomi".to_owned()));
        rows
    }
}

fn as_workbook(name: &str, rows: &[String]) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet().set_name(name).unwrap();
    for (row, cells) in (0..).zip(rows) {
        for (column, typed) in (0..).zip(cells.split('|')) {
            match typed.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, typed).unwrap(),
            };
        }
    }
    workbook.save_to_buffer().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, ..crate::seeded() })]

    #[test]
    fn every_kind_of_list_reads_the_same_table_alike(
        oddities in oddities(), quarters in prop::collection::vec(1..360_u32, 2..6),
    ) {
        let figures: Vec<f64> = quarters.into_iter().map(|quarters| f64::from(quarters) / 4.0).collect();
        for kind in &KINDS {
            let (rows, (.., factor)) = (oddities.table(kind, &figures), oddities.unit(kind));
            let as_csv = kind.is_also_csv.then(|| rows.join("\r\n").replace('|', ";").into_bytes());
            for file in as_csv.into_iter().chain([as_workbook(kind.sheet, &rows)]) {
                let (read, findings) = (kind.read)(&file);
                let messages: Vec<String> = findings.iter().map(|it| it.one_line(Language::English)).collect();
                let about = format!("{}\n{read:?}\n{messages:?}", rows.join("\n"));
                let is_right = |(read, typed): (&f64, &f64)| (read / (typed * factor) - 1.0).abs() < 1e-12;
                prop_assert!(read.len() == figures.len() && read.iter().zip(&figures).all(is_right), "{about}");
                let unread: Vec<&String> = messages.iter().filter(|it| it.contains("was not read")).collect();
                prop_assert_eq!(unread.len(), usize::from(oddities.has_unread_column), "{}", about);
                prop_assert!(unread.iter().all(|it| it.contains("under “Lång/kort” was")), "{about}");
                let is_expected = |it: &Finding| {
                    it.severity() == Severity::Note
                        || [Code::ColumnNotRead, Code::OtherUnit, Code::OtherUnitInFile].into_iter().any(|code| it.is(code))
                };
                prop_assert!(findings.iter().all(is_expected), "{about}");
            }
        }
    }
}
