//! Test workbooks, typed as text with `|` between the cells. [`Typed`] has the shorthand for a cell.

use std::collections::BTreeMap;

use rust_xlsxwriter::{ExcelDateTime, Workbook, Worksheet};

use super::typed::Typed;

/// What is typed, by row and column.
type Cells = BTreeMap<(u32, u16), String>;

#[derive(Clone, Debug, Default)]
pub struct Book {
    pub sheets: Vec<(String, Cells)>,
}

pub const HEADINGS: &str =
    "0-1 mån|1-3 mån|3-6 mån|6-12 mån|1-2 år|2-3 år|3-4 år|4-5 år|5-7 år|7-10 år|10-15 år|15-20 år|>20 år";

/// A clean medium-sized bank of 2014, with 600 million of mortgages in `SEK!F6`.
pub fn bank() -> Book {
    let kronor = format!(
        "Valuta|SEK
        Konverteringsfaktor|1

        Nominella belopp|{HEADINGS}
        Tillgångar
        Bolån||300|||600
        Övrig utlåning|||50|||||20
        Skulder
        Emitterade värdepapper|||400|||100
        Icke tidsbunden inlåning|200|||40|60

        Kupongbetalningar|{HEADINGS}
        Tillgångar
        Bolån||3||12|12
        Skulder
        Emitterade värdepapper|||2|1|1|1"
    );
    cover("2014-12-31")
        .field("Storleksklass", "Medelstor")
        .field("Balansomslutning", "1000")
        .sheet("SEK", &kronor)
}

/// Only a cover, in millions, with the date in `B3`.
pub fn cover(date: &str) -> Book {
    Book::default().sheet(
        "Uppgifter",
        &format!("Institut|Testbanken AB\nInstitutnummer|70001\nRapportdatum|@{date}\nEnhet|Miljoner"),
    )
}

fn position(address: &str) -> (u32, u16) {
    let (letters, digits) = address.split_at(address.find(|c: char| c.is_ascii_digit()).unwrap());
    let column = letters.bytes().fold(0, |column, letter| column * 26 + u16::from(letter - b'A' + 1));
    (digits.parse::<u32>().unwrap() - 1, column - 1)
}

impl Book {
    fn cells(&mut self, sheet: &str) -> &mut Cells {
        if self.sheets.iter().all(|(name, _)| name != sheet) {
            self.sheets.push((sheet.to_owned(), BTreeMap::new()));
        }
        &mut self.sheets.iter_mut().find(|(name, _)| name == sheet).unwrap().1
    }

    pub fn sheet(self, name: &str, rows: &str) -> Self {
        self.set(&format!("{name}!A1"), rows)
    }

    /// Types `rows` from an address like `SEK!F6`. An empty cell clears what is there.
    pub fn set(mut self, address: &str, rows: &str) -> Self {
        let (sheet, cell) = address.rsplit_once('!').unwrap();
        let ((top, left), cells) = (position(cell), self.cells(sheet));
        for (row, line) in (top..).zip(rows.split('\n')) {
            for (column, typed) in (left..).zip(line.trim_start_matches(' ').split('|')) {
                _ = if typed.is_empty() {
                    cells.remove(&(row, column))
                } else {
                    cells.insert((row, column), typed.to_owned())
                };
            }
        }
        self
    }

    /// Sets a field of the cover, or adds it at the end.
    pub fn field(mut self, label: &str, value: &str) -> Self {
        let cells = self.cells("Uppgifter");
        let known = cells.iter().find(|(_, typed)| *typed == label).map(|((row, _), _)| *row);
        let row = known.unwrap_or_else(|| cells.keys().last().map_or(0, |(row, _)| row + 1));
        self.set(&format!("Uppgifter!A{}", row + 1), &format!("{label}|{value}"))
    }

    pub fn dated(self, date: &str) -> Self {
        self.field("Rapportdatum", &format!("@{date}"))
    }

    /// Makes room for a row, counted from 1, and types it.
    pub fn insert(mut self, sheet: &str, row: u32, typed: &str) -> Self {
        let cells = self.cells(sheet);
        *cells = cells
            .iter()
            .map(|(&(own, column), typed)| ((own + u32::from(own + 1 >= row), column), typed.clone()))
            .collect();
        self.set(&format!("{sheet}!A{row}"), typed)
    }

    pub fn copy(mut self, from: &str, to: &str) -> Self {
        *self.cells(to) = self.cells(from).clone();
        self
    }

    pub fn without(mut self, sheet: &str) -> Self {
        self.sheets.retain(|(name, _)| name != sheet);
        self
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.bytes_with("", |_| {})
    }

    /// Lets `adjust` do to one sheet what cannot be typed.
    pub fn bytes_with(&self, adjusted: &str, adjust: impl Fn(&mut Worksheet)) -> Vec<u8> {
        let mut workbook = Workbook::new();
        let created = ExcelDateTime::from_ymd(2020, 1, 1).unwrap();
        workbook.set_properties(&rust_xlsxwriter::DocProperties::new().set_creation_datetime(&created));
        for (name, cells) in &self.sheets {
            let sheet = workbook.add_worksheet().set_name(name).unwrap();
            for (&(row, column), typed) in cells {
                Typed::parse(typed).write(sheet, row, column);
            }
            if name == adjusted {
                adjust(sheet);
            }
        }
        workbook.save_to_buffer().unwrap()
    }
}

pub const DETAILED: &str = "Detaljerade_Kassaflöden_SEK";
pub const FLOW_HEADINGS: &str =
    "Tid (år)|Tillgångar|Skulder, exklusive eget kapital och icke tidsbunden inlåning|Räntederivat";
pub const HOLDING_HEADINGS: &str = "Instrument|Emittentkategori|Kreditbetyg|Emittentens kreditbetyg|Garantens kreditbetyg|Valuta|Marknadsvärde|Kupong|Löptid (år)|Spreadduration";
pub const PORTFOLIO_HEADINGS: &str =
    "Portfölj|Valuta|Köpeskilling|Riskfri ränta vid köp|År sedan köp|Tid (år)|Kassaflöde";
pub const PENSION_HEADINGS: &str = "Stiftelse|Post|Belopp|Kategori|Duration|Kreditspread|Emittent";

/// [`bank`] as a large one, with the same flows at exact times.
pub fn large_bank() -> Book {
    let flows = format!("{FLOW_HEADINGS}\n0.2|303\n0.4|50|402\n1|12|1\n2|612|1\n3||101\n5|20");
    bank().field("Storleksklass", "Stor").sheet(DETAILED, &flows)
}

/// [`bank`] under the 2020 method and the 2022 pension method.
pub fn later_bank() -> Book {
    bank().dated("2021-12-31")
}

/// A bank of 2022 whose sheets all agree: 10,000 million of assets, and a risk exposure amount of 4,000.
pub fn sound_bank() -> Book {
    let kronor = format!(
        "Nominella belopp|{HEADINGS}
        Tillgångar
        Bolån||4000||1000|1000|1000
        Övrig utlåning||1000|||1000
        Räntebärande värdepapper|||||500|500
        Skulder
        Emitterade värdepapper||2000|||2000|1000
        Tidsbunden inlåning||1000
        Icke tidsbunden inlåning|3300
        Eget kapital|700
        Derivat
        Ränteswappar||800||||-800

        Kupongbetalningar|{HEADINGS}
        Tillgångar
        Bolån||30||90|60|30
        Övrig utlåning||10||40|40
        Räntebärande värdepapper||||20|20|10
        varav kommersiella marginaler||10||30|20|10
        Skulder
        Emitterade värdepapper||10||60|60|20"
    );
    let names: String = (1..=30).map(|number| format!("\nBolag {number}|Företag|{}", 20 + number)).collect();
    cover("2022-12-31")
        .set("Uppgifter!A5", "Storleksklass|Medelstor\nBalansomslutning|10000\nRiskvägt exponeringsbelopp|4000\nPrimärkapital|700")
        .set("Uppgifter!A9", "Kreditriskmetod|Schablon\nKapitalkrav för kreditrisk|260\nTotal kreditexponering|9500")
        .sheet("SEK", &kronor)
        .sheet("Kreditspreadrisk", &format!("{HOLDING_HEADINGS}\nA|Stater|AAA|||SEK|600|0.02|2\nB|Säkerställda obligationer|AAA|||SEK|400|0.02|3"))
        .sheet("Basisriskenkät", "SEK|0-12 mån|1-2 år|>2 år\nDerivat STIBOR 6M|300|200")
        .sheet("Namnkoncentration", &format!("Motpart|Exponeringsklass|Exponering{names}"))
        .sheet("Branschkoncentration", "Bransch|Exponering\nBostadskrediter|7000\nHandel|2500")
        .sheet("Geografisk_Koncentration", "Region|Exponering\nSverige|8000\nNorge|1500")
        .sheet("Pensionsrisk", &format!("{PENSION_HEADINGS}\nS|Förpliktelser|40\nS|Pensionstillgångar|50"))
        .sheet("Riskviktsgolv", "Exponering|PD|LGD\n5000|0.002|0.1\n2000|0.01|0.1")
}
