//! Makes the benchmark's inputs. They are the same on every run.

use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::Path;

use anyhow::Result;
use rust_xlsxwriter::{Workbook, Worksheet};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

pub const DETAILED_SHEET: &str = "Detaljerade_Kassaflöden_SEK";

const BUCKETS: [&str; 13] = [
    "0-1 mån",
    "1-3 mån",
    "3-6 mån",
    "6-12 mån",
    "1-2 år",
    "2-3 år",
    "3-4 år",
    "4-5 år",
    "5-7 år",
    "7-10 år",
    "10-15 år",
    "15-20 år",
    ">20 år",
];
const SECTIONS: [(&str, &[&str]); 3] = [
    ("Tillgångar", &["Utlåning till kreditinstitut", "Bolån", "Övrig utlåning", "Räntebärande värdepapper"]),
    (
        "Skulder",
        &[
            "Skulder till kreditinstitut",
            "Tidsbunden inlåning",
            "Emitterade värdepapper",
            "Efterställda skulder",
        ],
    ),
    ("Derivat", &["Ränteswappar"]),
];

/// A linear congruential generator, which is random enough for amounts.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: u64) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((self.0 >> 33) % limit) as f64
    }

    fn amount(&mut self) -> f64 {
        (1.0 + self.below(1_000_000)) / 100.0
    }
}

fn with_cover(number: u32, fields: &[[&str; 2]]) -> Result<Workbook> {
    let mut workbook = Workbook::new();
    let (name, number) = (format!("Påhittad bank {number}"), number.to_string());
    let usual = [
        ["Institut", &name],
        ["Institutnummer", &number],
        ["Rapportdatum", "2025-12-31"],
        ["Enhet", "Tusental"],
    ];
    workbook.add_worksheet().set_name("Uppgifter")?.write_row_matrix(
        0,
        0,
        usual.iter().chain(fields).copied(),
    )?;
    Ok(workbook)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Flows {
    /// At whole days over 30 years.
    Daily,
    AtDistinctTimes,
    /// As `Daily`, with a text on every row, which keeps the sheet from being thinned.
    Remarked,
}

/// A time and four amounts on every row.
pub fn detailed(path: &Path, rows: u32, flows: Flows) -> Result<()> {
    let (mut workbook, mut dice) = (with_cover(90_000, &[])?, Dice(1));
    let sheet = workbook.add_worksheet().set_name(DETAILED_SHEET)?;
    let liabilities = "Skulder, exklusive eget kapital och icke tidsbunden inlåning";
    sheet.write_row(
        0,
        0,
        ["Tid (år)", "Tillgångar", liabilities, "Skulder med modellerad duration", "Räntederivat"],
    )?;
    if flows == Flows::Remarked {
        sheet.write(0, 5, "Kommentar")?;
    }
    for row in 1..=rows {
        if flows == Flows::Remarked {
            sheet.write(row, 5, format!("Portfölj {}", row % 100))?;
        }
        let years = if flows == Flows::AtDistinctTimes {
            dice.below(2_000_000_000) * 1.5e-8
        } else {
            dice.below(30 * 365) / 365.0
        };
        sheet.write_row(
            row,
            0,
            [years, dice.amount(), dice.amount(), dice.amount(), dice.amount() - 5000.0],
        )?;
    }
    Ok(workbook.save(path)?)
}

/// An IRB firm's list of counterparties.
pub fn names(path: &Path, rows: u32) -> Result<()> {
    let (mut workbook, mut dice) = (with_cover(90_000, &[["Kreditriskmetod", "IRK"]])?, Dice(2));
    let sheet = workbook.add_worksheet().set_name("Namnkoncentration")?;
    sheet.write_row(
        0,
        0,
        ["Motpart", "Exponeringsklass", "Exponering", "LGD", "Förväntad förlust", "Oförväntad förlust"],
    )?;
    for row in 1..=rows {
        let exposure = dice.amount();
        sheet.write_row(row, 0, [format!("Motpart {row}").as_str(), "Företag"])?;
        sheet.write_row(row, 2, [exposure, 0.45, exposure / 500.0, exposure / 20.0])?;
    }
    Ok(workbook.save(path)?)
}

/// Bucket sheets alone, in four currencies, with nominal amounts and coupons in half of the cells.
pub fn plain(path: &Path, number: u32) -> Result<()> {
    let (mut workbook, mut dice) =
        (with_cover(number, &[["Storleksklass", "Medelstor"]])?, Dice(u64::from(number)));
    for currency in ["SEK", "EUR", "USD", "XXX"] {
        bucket_sheet(workbook.add_worksheet().set_name(currency)?, &mut dice)?;
    }
    Ok(workbook.save(path)?)
}

fn bucket_sheet(sheet: &mut Worksheet, dice: &mut Dice) -> Result<()> {
    let mut row = 0;
    for table in ["Nominella belopp", "Kupongbetalningar"] {
        sheet.write(row, 0, table)?.write_row(row, 1, BUCKETS)?;
        for (section, items) in SECTIONS {
            row += 1;
            sheet.write(row, 0, section)?;
            for item in items {
                row += 1;
                sheet.write(row, 0, *item)?;
                for column in (1 + row as u16 % 2..=13).step_by(2) {
                    sheet.write(row, column, dice.amount())?;
                }
            }
        }
        row += 2;
    }
    Ok(())
}

/// Mortgages with a fixed rate and monthly instalments for one to ten years.
pub fn loans(path: &Path, count: u32) -> Result<()> {
    write_loans(path, count, "", |_| String::new())
}

/// The same loans, each to a borrower of its own. Every fourth is a company.
pub fn loans_with_counterparties(path: &Path, count: u32) -> Result<()> {
    write_loans(path, count, ",Motpart,Exponeringsklass,SNI,Land,Riskvägt belopp", |number| {
        match number % 4 {
            0 => format!(
                ",Bolag {number} AB,Företag,{},NO,90000",
                ["68201", "47112", "41200"][number as usize % 3]
            ),
            _ => format!(",K{number},Hushåll,,SE,35000"),
        }
    })
}

fn write_loans(path: &Path, count: u32, more_headings: &str, more_cells: fn(u32) -> String) -> Result<()> {
    let (mut file, mut dice) = (BufWriter::new(File::create(path)?), Dice(3));
    writeln!(
        file,
        "Id,Post,Valuta,Nominellt belopp,Ränta,Förfallodag,Räntebindning,Betalningar per år,Amortering{more_headings}"
    )?;
    for number in 1..=count {
        let (nominal, rate) = (100_000.0 + dice.below(4_000_000), (150.0 + dice.below(300)) / 100.0);
        let (year, month, day) = (2027.0 + dice.below(9), 1.0 + dice.below(12), 1.0 + dice.below(28));
        let more = more_cells(number);
        writeln!(file, "L{number},Bolån,SEK,{nominal},{rate},{year}-{month:02}-{day:02},Fast,12,Rak{more}")?;
    }
    Ok(file.flush()?)
}

/// A medium-sized bank that has filled in the blank workbook.
pub fn medium(path: &Path, number: u32) -> Result<()> {
    renumbered_sample("91006", "sagobanken", path, number)
}

/// A bank that has every sheet filled in.
pub fn large(path: &Path, number: u32) -> Result<()> {
    renumbered_sample("91001", "exempelbanken", path, number)
}

fn renumbered_sample(own_number: &str, bank: &str, path: &Path, number: u32) -> Result<()> {
    let sample = format!("{}/sample_submissions/{own_number}-{bank}-2025.xlsx", env!("CARGO_MANIFEST_DIR"));
    let (mut sample, mut copy) = (ZipArchive::new(File::open(sample)?)?, ZipWriter::new(File::create(path)?));
    for name in sample.file_names().map(|name| Ok(name?.into_owned())).collect::<Result<Vec<String>>>()? {
        let mut xml = String::new();
        sample.by_name(&name)?.read_to_string(&mut xml)?;
        copy.start_file(name, SimpleFileOptions::default())?;
        copy.write_all(xml.replace(&format!("<v>{own_number}</v>"), &format!("<v>{number}</v>")).as_bytes())?;
    }
    copy.finish()?;
    Ok(())
}
